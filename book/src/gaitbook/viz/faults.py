"""A picture of each abnormal gait, beside the same walker's normal one."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from gaitbook.viz.portrait import FRONT_DEG, SIDE_DEG, Portrait, at_frames, drawn
from gaitbook.viz.theme import GREY, plain, styled
from gaitnb import simulate
from gaitnb.io import Recording, Signal
from gaitnb.models.disentangle.cycles import cycles_of

VIEWS = {
    "antalgic": SIDE_DEG,
    "lurching": SIDE_DEG,
    "steppage": SIDE_DEG,
    "stiff-legged": FRONT_DEG,
    "trendelenburg": FRONT_DEG,
}
WIDTH_M = 1.1  # of one walker's panel


def limps_figure(gaits: Sequence[str] = tuple(VIEWS)) -> go.Figure:
    """Some simulated gaits, each at the moment and from the side at which it shows most."""
    views = {
        gait: VIEWS.get(gait, FRONT_DEG if gait == "hemiplegic" else SIDE_DEG) for gait in gaits
    }
    return row_of_walkers(
        simulated_cycle("normal"), {gait: simulated_cycle(gait) for gait in gaits}, views
    )


def row_of_walkers(
    normal: Signal, limps: Mapping[str, Signal], views: Mapping[str, float]
) -> go.Figure:
    """A panel for each limp. On a phone they stand three to a row."""
    figure = go.Figure()
    names = []
    for number, (gait, turn) in enumerate(views.items(), start=1):
        limp = limps[gait]
        seen = [1, 2] if turn == FRONT_DEG else [0, 2]
        apart = np.linalg.norm((limp.values - normal.values)[..., seen], axis=-1).mean(axis=1)
        own, usual = (Portrait(at_frames(c, [int(apart.argmax())]), turn) for c in (limp, normal))
        for look, lines in [*own.solid(GREY), usual.outline()]:
            figure.add_trace(drawn(look, lines[0], xaxis=f"x{number}", yaxis=f"y{number}"))
        names.append(f"<b>{plain(gait)}</b><br>from the {'front' if turn else 'side'}")

    narrow = _grid(names, across=min(len(names), 3))
    narrow["margin"] = {"l": 42, "r": 0, "t": 10, "b": 45}
    styled(figure).update_layout(_grid(names, across=len(names)), margin_t=10)
    return figure.update_layout(meta={"narrow": narrow})


def _grid(names: Sequence[str], across: int) -> dict:
    """The layout of panels with these names under them."""
    down = math.ceil(len(names) / across)
    layout: dict = {"height": 330 if down == 1 else 260 * down}
    shared = {"constrain": "domain", "fixedrange": True, "automargin": False}
    for place, name in enumerate(names):
        row, column = divmod(place, across)
        number = place + 1 if place else ""
        layout[f"xaxis{number}"] = shared | {
            "domain": [column / across, (column + 1) / across],
            "anchor": f"y{number}",
            "range": [-WIDTH_M / 2, WIDTH_M / 2],
            "tickvals": [0],
            "ticktext": [name],
            "showgrid": False,
        }
        top = 1 - row / down
        layout[f"yaxis{number}"] = shared | {
            "domain": [top - 1 / down + 0.1 * (row < down - 1), top - 0.05 * bool(row)],
            "anchor": f"x{number}",
            "scaleanchor": f"x{number}",
            "range": [0, 1.9],
            "showticklabels": not column,
            "title": {"text": "" if column else "height (m)"},
        }
    return layout


def simulated_cycle(gait: str) -> Signal:
    skeleton = simulate.skeleton(simulate.walk(patterns=gait, duration_s=5), "stick-19", noise=0)
    return cycles_of(Recording({"skeleton": skeleton}), frames=32)[0]["clean"]
