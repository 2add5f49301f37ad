"""Figures of how well methods did."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitnb.evaluation import Results
from gaitnb.viz.theme import AMOUNT, GREEN, GREY, INK, ORANGE, plain, styled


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
    columns, rows = min(2, len(matrices)), (len(matrices) + 1) // 2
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


def protocol_figure(paper: pd.Series, honest: pd.Series) -> go.Figure:
    """Each person's accuracy under the two protocols, joined by a line."""
    both = 100 * pd.concat({"paper": paper, "subject": honest}, axis=1, join="inner")
    people = [plain(name) for name in both.index]
    figure = go.Figure()
    for person, pair in zip(people, both.to_numpy(), strict=True):
        figure.add_scatter(x=[person] * 2, y=pair, mode="lines", line_color=GREY, showlegend=False)
    for protocol, name, marker in [
        (
            "paper",
            "paper: the scored person picks the epoch",
            {"color": ORANGE, "symbol": "diamond"},
        ),
        ("subject", "subject: someone else does", {"color": GREEN}),
    ]:
        figure.add_scatter(
            x=people, y=both[protocol], mode="markers", name=name, marker={**marker, "size": 11}
        )
    figure.update_xaxes(title="scored person", type="category")
    return styled(figure.update_yaxes(title="accuracy (%)"))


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


def scoreboard_figure(scores: pd.DataFrame) -> go.Figure:
    """A row for each claim, with the columns ``paper``, ``ours`` and ``baseline`` in percent."""
    figure, rows = go.Figure(), ["<br>".join(map(plain, r.split("\n"))) for r in scores.index]
    marks = {
        "paper": ("the paper's claim", {"symbol": "diamond", "color": ORANGE, "size": 13}),
        "ours": ("this book", {"symbol": "circle", "color": GREEN, "size": 13}),
        "baseline": ("a plain baseline", {"symbol": "line-ns", "size": 16, "line_width": 2.5}),
    }
    for column, (name, marker) in marks.items():
        hover = f"{name}: %{{x:.1f}}%<extra></extra>"
        dots = {"mode": "markers", "marker": marker, "hovertemplate": hover}
        figure.add_scatter(x=scores[column], y=rows, name=name, **dots)
    figure.update_traces(marker_line_color=INK, selector={"name": "a plain baseline"})
    figure.update_xaxes(title="the paper's own measure (%)", range=[0, 103])
    figure.update_yaxes(autorange="reversed", tickfont_size=12)
    return styled(figure, height=110 + 44 * len(scores)).update_layout(
        legend={"x": 1, "xanchor": "right"}
    )
