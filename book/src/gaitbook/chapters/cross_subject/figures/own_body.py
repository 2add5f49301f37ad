"""A reader's own body in each of the gaits."""

from collections.abc import Mapping

import numpy as np
import plotly.graph_objects as go

from gaitbook.viz.animation import controls
from gaitbook.viz.faults import VIEWS, row_of_walkers
from gaitbook.viz.portrait import FRONT_DEG, SIDE_DEG, Portrait, xy
from gaitbook.viz.theme import GREY
from gaitnb.io import Signal

SPACING_M = 1.05


def retargeted_figure(stride: Signal, gaits: Mapping[str, Signal]) -> go.Figure:
    """One body in several ``gaits``, each under its own ``stride`` in green. It can be played."""
    views = {}
    lines = []
    for place, (gait, cycle) in enumerate(gaits.items()):
        forward, sideways, _ = np.abs(cycle.values - stride.values).mean(axis=(0, 1))
        views[gait] = VIEWS.get(gait, FRONT_DEG if sideways > forward else SIDE_DEG)
        own, usual = (Portrait(c, views[gait], place * SPACING_M) for c in (cycle, stride))
        lines += [line for _, line in [*own.solid(GREY), usual.outline()]]
    figure = row_of_walkers(stride, gaits, views)
    count = len(stride.values)
    shown = range(0, count, max(1, count // 32))
    names = [f"{100 * frame / count:.0f}" for frame in shown]
    figure.frames = [
        {"name": name, "data": [xy(line[frame]) for line in lines]}
        for frame, name in zip(shown, names, strict=True)
    ]
    return figure.update_layout(**controls(names, "cycle: ", "%"), height=440)
