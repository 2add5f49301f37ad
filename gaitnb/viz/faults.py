"""A picture of each abnormal gait, beside the same walker's normal one."""

import numpy as np
import plotly.graph_objects as go

from gaitnb import simulate
from gaitnb.io import Recording, Signal
from gaitnb.models.disentangle.cycles import cycles_of
from gaitnb.viz.portrait import FRONT_DEG, SIDE_DEG, Portrait, at_frames, drawn
from gaitnb.viz.theme import GREY, styled

VIEWS = {
    "antalgic": SIDE_DEG,
    "lurching": SIDE_DEG,
    "steppage": SIDE_DEG,
    "stiff-legged": FRONT_DEG,
    "trendelenburg": FRONT_DEG,
}
SPACING_M = 1.05


def limps_figure() -> go.Figure:
    """Five simulated limps, each at the moment and from the side at which it shows most."""
    figure, normal = go.Figure(), _cycle("normal")
    for place, (gait, turn) in enumerate(VIEWS.items()):
        limp = _cycle(gait)
        seen = [1, 2] if turn == FRONT_DEG else [0, 2]
        apart = np.linalg.norm((limp.values - normal.values)[..., seen], axis=-1).mean(axis=1)
        own, usual = (
            Portrait(at_frames(cycle, [int(apart.argmax())]), turn, place * SPACING_M)
            for cycle in (limp, normal)
        )
        for look, lines in [*own.solid(GREY), usual.outline()]:
            figure.add_trace(drawn(look, lines[0]))
    names = [
        f"<b>{gait}</b><br>from the {'front' if turn else 'side'}" for gait, turn in VIEWS.items()
    ]
    figure.update_xaxes(tickvals=SPACING_M * np.arange(len(VIEWS)), ticktext=names, showgrid=False)
    figure.update_xaxes(range=[-0.6, len(VIEWS) * SPACING_M - 0.55], tickangle=0)
    figure.update_yaxes(title="height (m)", scaleanchor="x", range=[0, 1.9], constrain="domain")
    return styled(figure, height=330).update_layout(margin_t=10, xaxis_constrain="domain")


def _cycle(gait: str) -> Signal:
    skeleton = simulate.skeleton(simulate.walk(patterns=gait, duration_s=5), "stick-19", noise=0)
    return cycles_of(Recording({"skeleton": skeleton}), frames=32)[0]["clean"]
