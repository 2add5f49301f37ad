"""Figures of how well methods did."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.theme import AMOUNT, GREEN, GREY, INK, plain, styled
from gaitnb.evaluation import Results


def accuracy_figure(
    results: Results,
    methods: Sequence[str],
    *,
    chance: float,
    metric: str = "accuracy",
    each: str = "person",
) -> go.Figure:
    """A dot for ``each`` scored person or other fold, and a bar at each method's mean."""
    figure = go.Figure()
    for row, method in enumerate(methods):
        scores = 100 * results.per_fold(method, metric)
        shared = {"mode": "markers", "showlegend": row == 0}
        figure.add_scatter(
            x=scores,
            y=row + (np.arange(len(scores)) + 0.5) / len(scores) * 0.5 - 0.25,  # spread out ties
            text=[f"{each} {plain(name)}" for name in scores.index],
            hovertemplate="%{text}: %{x:.1f}%<extra></extra>",
            marker={"color": GREEN, "size": 8, "opacity": 0.7},
            name=f"one {each}",
            **shared,
        )
        bar = {"symbol": "line-ns", "size": 20, "line": {"color": INK, "width": 3}}
        figure.add_scatter(x=[scores.mean()], y=[row], marker=bar, name="mean", **shared)
    figure.add_vline(100 * chance, line={"dash": "dash", "color": GREY}, annotation_text="chance")
    figure.update_xaxes(title=f"{metric.replace('_', ' ')} (%)", range=[-2, 102])
    names = {"tickvals": list(range(len(methods))), "ticktext": [plain(m) for m in methods]}
    figure.update_yaxes(title="method", range=[len(methods) - 0.5, -0.8], **names)
    return styled(figure, height=140 + 38 * len(methods))


def confusion_figure(matrices: Mapping[str, pd.DataFrame]) -> go.Figure:
    """Confusion matrices, two to a row, each row of a matrix as a percentage of its label."""
    columns = min(2, len(matrices))
    rows = (len(matrices) + 1) // 2
    titles = [plain(title) for title in matrices]
    figure = make_subplots(
        rows, columns, subplot_titles=titles, shared_xaxes=True, shared_yaxes=True,
        horizontal_spacing=0.04, vertical_spacing=0.08,
    )  # fmt: skip
    for i, counts in enumerate(matrices.values()):
        figure.add_heatmap(
            z=(100 * counts.div(counts.sum(axis=1).clip(lower=1), axis=0)).to_numpy(),
            x=[plain(label) for label in counts.columns],
            y=[plain(label) for label in counts.index],
            texttemplate="%{z:.0f}",
            hovertemplate="%{y} called %{x}: %{z:.1f}%<extra></extra>",
            coloraxis="coloraxis",
            row=i // 2 + 1,
            col=i % 2 + 1,
        )
    bar = {
        "title": {"text": "share of the row (%)", "side": "right"},
        "thickness": 10,
    }
    figure.update_layout(coloraxis={"colorscale": AMOUNT, "cmin": 0, "cmax": 100, "colorbar": bar})
    figure.update_xaxes(type="category", tickangle=-40).update_xaxes(title="answer", row=rows)
    figure.update_yaxes(type="category", autorange="reversed").update_yaxes(title="truth", col=1)
    frame = {"showline": True, "mirror": True, "ticks": ""}
    figure.update_xaxes(frame).update_yaxes(frame)
    return styled(figure.update_annotations(font_size=14), height=150 + 250 * rows)
