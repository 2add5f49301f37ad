"""Figures of how much a score depends on the split, and on what it counts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gaitbook.viz.theme import GREEN, plain, styled


def intervals_figure(rows: Mapping[str, tuple[float, float, float]], *, y_title: str) -> go.Figure:
    """A dot and a whisker for each (accuracy, low, high)."""
    value, low, high = 100 * np.array(list(rows.values())).T
    whiskers = {"array": high - value, "arrayminus": value - low, "thickness": 3, "width": 6}
    dots = {"mode": "markers", "marker": {"color": GREEN, "size": 11}}
    figure = go.Figure(go.Scatter(x=value, y=[*map(plain, rows)], error_x=whiskers, **dots))
    figure.update_xaxes(title="accuracy (%)").update_yaxes(title=y_title, autorange="reversed")
    return styled(figure, height=110 + 45 * len(rows)).update_layout(margin_t=15)


def shares_figure(shares: pd.DataFrame, *, x_title: str, y_title: str) -> go.Figure:
    """A bar for each row, divided into its columns' shares."""
    figure = go.Figure()
    for name, column in shares.items():
        figure.add_bar(
            x=100 * column,
            y=[*map(plain, shares.index)],
            name=plain(name),
            orientation="h",
            texttemplate="%{x:.0f}",
            textposition="inside",
        )
    figure.update_xaxes(title=x_title).update_yaxes(title=y_title, autorange="reversed")
    figure.update_layout(barmode="stack", legend_traceorder="normal")
    return styled(figure, height=130 + 45 * len(shares))
