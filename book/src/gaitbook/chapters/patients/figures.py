"""Figures of the force under the feet, and of a test that tells patients from controls."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.codes import COLOURS, SHAPES
from gaitbook.viz.theme import GREEN, GREY, INK, ORANGE, PURPLE, SIDES, plain, styled
from gaitnb.io import Recording
from gaitnb.segment.forces import DOWN, foot_forces, force_events, is_one_stance

SHOWN_S = 4


def force_figure(walks: Mapping[str, Recording]) -> go.Figure:
    """A panel for each: both feet's load in the middle of a walk, with its strikes; or a stance."""
    figure = make_subplots(len(walks), subplot_titles=[*map(plain, walks)], vertical_spacing=0.22)
    for row, recording in enumerate(walks.values(), start=1):
        place = {"row": row, "col": 1, "showlegend": row == 1}
        forces = foot_forces(recording)
        times = recording["force"].times()
        if is_one_stance(recording):
            for foot, (name, colour) in enumerate({"affected": PURPLE, "other": INK}.items()):
                figure.add_scatter(y=forces[:, foot, -1], name=name, line_color=colour, **place)
            figure.update_xaxes(title="stance (%)", row=len(walks))
            continue
        shown = np.abs(times - np.median(times)) <= SHOWN_S / 2
        for foot, side in enumerate(("left", "right")):
            load = forces[shown, foot].sum(axis=1)
            figure.add_scatter(x=times[shown], y=load, name=side, line_color=SIDES[side], **place)
        first, last = times[shown][[0, -1]]
        strikes = [e.time_s for e in force_events(recording) if e.kind == "strike"]
        strikes = [time_s for time_s in strikes if first < time_s < last]
        marks = {"mode": "markers", "marker": {"symbol": "triangle-down", "size": 10, "color": INK}}
        figure.add_scatter(x=strikes, y=[DOWN] * len(strikes), name="strike", **marks, **place)
        figure.update_xaxes(title="time (s)", row=len(walks))
    figure.update_yaxes(title="force<br>(body weights)").update_annotations(font_size=13)
    return styled(figure, height=100 + 170 * len(walks)).update_layout(legend_y=1.1, margin_t=70)


def groups_figure(people: pd.DataFrame, titles: Mapping[str, str]) -> go.Figure:
    """A panel for each column in ``titles``, with a dot for each person above their ``label``."""
    figure = make_subplots(cols=len(titles), horizontal_spacing=0.4 / len(titles))
    for column, (name, title) in enumerate(titles.items(), start=1):
        for (label, own), colour in zip(people.groupby("label"), (GREEN, ORANGE), strict=False):
            look = {"marker": {"color": colour, "size": 3}, "line_width": 1.2, "showlegend": False}
            figure.add_box(y=own[name], name=plain(label), row=1, col=column, **look)
        figure.update_yaxes(title=title, col=column)
    figure.update_traces(boxpoints="all", pointpos=0, jitter=0.7).update_xaxes(title="group")
    return styled(figure, height=320).update_layout(margin_t=15)


def calibration_figure(curves: Mapping[str, pd.DataFrame]) -> go.Figure:
    """Each method's ``calibration``. A mark's area follows its number of people."""
    figure = go.Figure()
    figure.add_scatter(x=[0, 100], y=[0, 100], mode="lines", line={"color": GREY, "dash": "dash"})
    figure.update_traces(name="as often as it says")
    for (name, curve), colour, shape in zip(curves.items(), COLOURS, SHAPES, strict=False):
        sizes = 5 + 25 * np.sqrt(curve["people"] / curve["people"].sum())
        marker = {"color": colour, "symbol": shape, "size": sizes}
        figure.add_scatter(
            x=100 * curve["risk"], y=100 * curve["share"], name=plain(name), marker=marker
        )
    figure.update_xaxes(title="the probability that it gave (%)")
    return styled(figure.update_yaxes(title="patients among them (%)"))


def evidence_figure(difference: pd.DataFrame, evidence: pd.DataFrame) -> go.Figure:
    """Two rows of panels over the stance, from tables with a column for each curve.

    Columns such as ``vertical_affected`` and ``vertical_unaffected`` share a panel.
    """
    axes = list(dict.fromkeys(name.partition("_")[0] for name in difference))
    figure = make_subplots(2, len(axes), column_titles=axes, shared_xaxes=True, shared_yaxes="rows")
    for row, table in enumerate((difference, evidence), start=1):
        for name, curve in table.items():
            axis, _, foot = str(name).partition("_")
            figure.add_scatter(
                y=curve,
                name=f"{foot or 'either'} foot",
                line_color=INK if foot == "unaffected" else PURPLE,
                showlegend=row == 1 and axis == axes[0],
                row=row,
                col=axes.index(axis) + 1,
            )
    figure.update_yaxes(zeroline=True, zerolinecolor=GREY).update_xaxes(title="stance (%)", row=2)
    figure.update_yaxes(title="patients less controls<br>(body weights)", row=1, col=1)
    figure.update_yaxes(title="evidence<br>(log-odds)", row=2, col=1)
    figure.update_annotations(font_size=13)
    return styled(figure, height=440).update_layout(legend_y=1.08, margin_t=70)
