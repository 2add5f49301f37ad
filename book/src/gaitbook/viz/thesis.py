"""Draw what ``summary``, ``learning_curve`` and ``importance`` return."""

import pandas as pd
import plotly.graph_objects as go

from gaitbook.viz.codes import lines_figure
from gaitbook.viz.numbers import with_interval
from gaitbook.viz.theme import GREEN, PURPLE, plain, styled

TITLES = {"balanced_accuracy": "balanced accuracy (share)", "mae": "mean absolute error"}


def summary_table(scores: pd.DataFrame) -> pd.DataFrame:
    """``evaluation.summary`` as text, with each interval in brackets."""
    least = None if "mae" in scores else 2  # decimals
    table = {}
    for name in scores.filter(like="_low").columns.str.removesuffix("_low"):
        figures = scores[[name, f"{name}_low", f"{name}_high"]].dropna(subset=name)
        table[name.replace("_", " ")] = {
            method: with_interval(value, (low, high), least, sign=name == "difference")
            for method, value, low, high in figures.itertuples()
        }
    return pd.DataFrame(table, index=list(scores.index)).fillna("")


def people_figure(curve: pd.DataFrame) -> go.Figure:
    """``evaluation.learning_curve``, with a line for each method."""
    metric = "mae" if "mae" in curve else "balanced_accuracy"
    values = curve[metric].unstack(sort=False)
    figure = lines_figure(values, x_title="training people", y_title=TITLES[metric])
    for line, method in zip(figure.data, values, strict=False):
        own = curve.xs(method, level="method")
        line.error_y = _bars(own[metric], own[f"{metric}_low"], own[f"{metric}_high"])
    return figure


def importance_figure(costs: pd.DataFrame) -> go.Figure:
    """``evaluation.importance``, with a bar for each thing that was hidden."""
    figure = go.Figure()
    for (kind, own), colour in zip(costs.groupby(level=0), (GREEN, PURPLE), strict=False):
        figure.add_bar(
            x=own["cost"],
            y=[plain(name) for name in own.index.get_level_values(1)],
            error_x=_bars(own["cost"], own["low"], own["high"]),
            name="a channel" if kind == "channel" else "a part of the cycle",
            orientation="h",
            marker_color=colour,
        )
    figure.update_xaxes(title="cost of hiding it")
    figure.update_yaxes(title="hidden", autorange="reversed", dtick=1)
    return styled(figure, height=140 + 24 * len(costs))


def _bars(values: pd.Series, low: pd.Series, high: pd.Series) -> dict:
    return {"array": high - values, "arrayminus": values - low, "thickness": 1}
