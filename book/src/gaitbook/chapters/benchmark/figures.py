"""A walk beside a map of what a model made of it, and a walk as ``bone-net`` trains on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from math import ceil
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.animation import animation
from gaitbook.viz.theme import GREEN, PURPLE, SIDES, plain, styled
from gaitnb.io import Signal
from gaitnb.io.bodies.joints import side_of
from gaitnb.segment import remove_heading

if TYPE_CHECKING:
    from torch import Tensor

    from gaitnb.models.bone_net.bones import Bones


LONGEST_S = 8


def saliency_figure(skeleton: Signal, credit: pd.DataFrame) -> go.Figure:
    """Animate a skeleton with a cursor on its ``saliency``; of a long walk, the weightiest part."""
    peak_s = credit.abs().sum(axis=1).idxmax()
    first_s = max(credit.index[0], min(peak_s - LONGEST_S / 2, credit.index[-1] - LONGEST_S))
    credit = credit.loc[first_s : first_s + LONGEST_S]
    times = skeleton.times()
    pelvis = skeleton.select(["pelvis"]).values[:, 0, 0]
    seen = np.flatnonzero((times >= credit.index[0] - 1e-6) & np.isfinite(pelvis))
    shown = slice(seen[0], np.searchsorted(times, credit.index[-1]) + 1)
    walk = remove_heading(replace(skeleton, values=skeleton.values[shown], times_s=None))
    bar = {"title": {"text": "credit (points of probability)", "side": "right"}, "thickness": 10}
    heat = go.Heatmap(
        x=credit.index - credit.index[0],
        y=[plain(joint) for joint in credit],
        z=100 * credit.to_numpy().T,
        zmid=0,
        colorscale=[[0, PURPLE], [0.5, "white"], [1, GREEN]],
        colorbar=bar,
        hovertemplate="%{y} at %{x:.1f} s: %{z:+.2f}<extra></extra>",
    )
    figure = animation({"": walk}, {"": [heat]}, panels=["joint"])
    return figure.update_layout(
        scene_domain_x=[0, 0.5],
        xaxis={"domain": [0.64, 1], "title": f"time (s) from {credit.index[0]:.1f} s"},
        yaxis={"domain": [0.1, 0.9], "autorange": "reversed", "title": ""},
        legend_x=0,
    )


def crops_figure(crops: Mapping[str, Tensor], bones: Bones) -> go.Figure:
    """How far each bone points forward, in several crops of (frames, 1 + bones, 3)."""
    from gaitnb.models.bone_net.bones import RATE_HZ, STRIDE

    titles = [plain(title) for title in crops]
    figure = make_subplots(cols=len(crops), shared_yaxes=True, subplot_titles=titles)
    for column, crop in enumerate(crops.values(), start=1):
        vectors = crop[:, 1:].cpu().numpy()
        forward = vectors[..., 0] / np.linalg.norm(vectors, axis=-1).clip(1e-9)
        for (start, end), values in zip(bones, forward.T, strict=True):
            figure.add_scatter(
                x=np.arange(len(values)) * STRIDE / RATE_HZ,
                y=values,
                line={"color": SIDES[side_of(end)], "dash": "dot" if "knee" in start else "solid"},
                mode="lines",
                name=plain(f"to {end}"),
                showlegend=column == 1,
                row=1,
                col=column,
            )
    figure.update_xaxes(title="time (s)").update_yaxes(title="forward part of direction", col=1)
    return styled(figure.update_annotations(font_size=13)).update_layout(legend_y=1.12)


def curves_figure(losses: Mapping[str, pd.Series]) -> go.Figure:
    """A small panel for each network's loss by epoch."""
    rows = ceil(len(losses) / 4)
    figure = make_subplots(
        rows, 4, subplot_titles=[*map(plain, losses)], horizontal_spacing=0.07
    ).update_annotations(font_size=13)
    for i, loss in enumerate(losses.values()):
        line = {"mode": "lines", "line_color": GREEN, "row": i // 4 + 1, "col": i % 4 + 1}
        figure.add_scatter(x=loss.index.astype(int), y=loss, showlegend=False, **line)
    figure.update_xaxes(title="epoch", row=rows).update_yaxes(title="loss", col=1)
    return styled(figure.update_yaxes(rangemode="tozero"), height=80 + 160 * rows)
