"""A picture of each abnormal gait, beside the same walker's normal one."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitnb import simulate
from gaitnb.io import Recording, Signal
from gaitnb.models.disentangle.cycles import cycles_of
from gaitnb.viz.animation import controls
from gaitnb.viz.portrait import FRONT_DEG, SIDE_DEG, Portrait, at_frames, drawn, xy
from gaitnb.viz.theme import GREEN, GREY, RIGHT, plain, styled

VIEWS = {
    "antalgic": SIDE_DEG,
    "lurching": SIDE_DEG,
    "steppage": SIDE_DEG,
    "stiff-legged": FRONT_DEG,
    "trendelenburg": FRONT_DEG,
}
SPACING_M = 1.05
FEATURES = {  # the view, its two axes, and the joints to join, of which the first is the origin
    "toe-out": ("foot, from above", [1, 0], ["heel_right", "foot_right"]),
    "hindfoot-valgus": ("heel, from the front", [1, 2], ["ankle_right", "heel_right"]),
    "pes-planus": ("foot, from the side", [0, 2], ["heel_right", "ankle_right", "foot_right"]),
    "genu-varum": ("leg, from the front", [1, 2], ["ankle_right", "knee_right", "hip_right"]),
    "forward-head": ("trunk, from the side", [0, 2], ["pelvis", "neck", "head"]),
}
MID_STANCE = 21  # of the right foot, in a cycle of 32 frames from its off


def limps_figure(gaits: Sequence[str] = tuple(VIEWS)) -> go.Figure:
    """Some simulated gaits, each at the moment and from the side at which it shows most."""
    views = {
        gait: VIEWS.get(gait, FRONT_DEG if gait == "hemiplegic" else SIDE_DEG) for gait in gaits
    }
    return _row(_cycle("normal"), {gait: _cycle(gait) for gait in gaits}, views)


def retargeted_figure(stride: Signal, gaits: Mapping[str, Signal]) -> go.Figure:
    """One body in several ``gaits``, each under its own ``stride`` in green. It can be played."""
    views, lines = {}, []
    for place, (gait, cycle) in enumerate(gaits.items()):
        forward, sideways, _ = np.abs(cycle.values - stride.values).mean(axis=(0, 1))
        views[gait] = VIEWS.get(gait, FRONT_DEG if sideways > forward else SIDE_DEG)
        own, usual = (Portrait(c, views[gait], place * SPACING_M) for c in (cycle, stride))
        lines += [line for _, line in [*own.solid(GREY), usual.outline()]]
    figure, count = _row(stride, gaits, views), len(stride.values)
    shown = range(0, count, max(1, count // 32))
    names = [f"{100 * frame / count:.0f}" for frame in shown]
    figure.frames = [
        {"name": name, "data": [xy(line[frame]) for line in lines]}
        for frame, name in zip(shown, names, strict=True)
    ]
    return figure.update_layout(**controls(names, "cycle: ", "%"), height=440)


def _row(normal: Signal, limps: Mapping[str, Signal], views: Mapping[str, float]) -> go.Figure:
    figure = go.Figure()
    for place, (gait, turn) in enumerate(views.items()):
        limp = limps[gait]
        seen = [1, 2] if turn == FRONT_DEG else [0, 2]
        apart = np.linalg.norm((limp.values - normal.values)[..., seen], axis=-1).mean(axis=1)
        own, usual = (
            Portrait(at_frames(cycle, [int(apart.argmax())]), turn, place * SPACING_M)
            for cycle in (limp, normal)
        )
        for look, lines in [*own.solid(GREY), usual.outline()]:
            figure.add_trace(drawn(look, lines[0]))
    names = [
        f"<b>{plain(gait)}</b><br>from the {'front' if turn else 'side'}"
        for gait, turn in views.items()
    ]
    figure.update_xaxes(tickvals=SPACING_M * np.arange(len(views)), ticktext=names, showgrid=False)
    figure.update_xaxes(range=[-0.6, len(views) * SPACING_M - 0.55], tickangle=0)
    figure.update_yaxes(title="height (m)", scaleanchor="x", range=[0, 1.9], constrain="domain")
    return styled(figure, height=330).update_layout(margin_t=10, xaxis_constrain="domain")


def features_figure() -> go.Figure:
    """The five features of Jeon, Lee and Koo at mid-stance, each from where it shows."""
    titles = [f"<b>{feature}</b><br>{view}" for feature, (view, *_) in FEATURES.items()]
    figure = make_subplots(cols=len(FEATURES), subplot_titles=titles, horizontal_spacing=0.055)
    normal = at_frames(_cycle("normal"), [MID_STANCE])
    for column, (feature, (_, plane, joints)) in enumerate(FEATURES.items(), start=1):
        own = at_frames(_cycle(feature), [MID_STANCE])
        colour = GREY if "head" in joints else RIGHT
        for body, line in ((own, {"color": colour, "width": 7}), (normal, {"color": GREEN})):
            points = body.select(joints).values[0]
            x, y = 100 * (points - points[0])[:, plane].T
            look = {"mode": "lines+markers", "line": line, "hoverinfo": "text", "text": joints}
            figure.add_scatter(x=x, y=y, showlegend=False, row=1, col=column, **look)
        figure.update_yaxes(scaleanchor=f"x{column}", col=column)
    figure.update_xaxes(title="cm", tickangle=0, nticks=3).update_yaxes(title="cm", col=1)
    return styled(figure.update_annotations(font_size=12), height=330).update_layout(margin_t=55)


def _cycle(gait: str) -> Signal:
    skeleton = simulate.skeleton(simulate.walk(patterns=gait, duration_s=5), "stick-19", noise=0)
    return cycles_of(Recording({"skeleton": skeleton}), frames=32)[0]["clean"]
