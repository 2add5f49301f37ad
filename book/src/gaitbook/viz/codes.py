"""Maps of what an encoder keeps, and spreads of scores over people."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import sklearn  # which imports its parts as they are used
from plotly.subplots import make_subplots
from threadpoolctl import threadpool_limits

from gaitbook.viz.theme import GREEN, GREY, INK, ORANGE, PURPLE, SKY, plain, styled

if TYPE_CHECKING:
    from torch import Tensor

COLOURS = (GREEN, ORANGE, PURPLE, SKY, INK, GREY)
SHAPES = ("circle", "square", "diamond", "triangle-up", "triangle-down", "star")


def code_maps(
    rows: Mapping[str, tuple[Mapping[str, Tensor | np.ndarray], Sequence[str]]],
    *,
    unseen: np.ndarray,
    across: bool = False,
) -> go.Figure:
    """t-SNE of codes. A row has some named sets of codes and the group of each cycle.

    Each group has a colour and a shape, and the ``unseen`` cycles are large and outlined.
    The legend is the first row's. ``across`` lays the rows side by side.
    """
    titles = [plain(f"{row}{name}") for row, (codes, _) in rows.items() for name in codes]
    down = 1 if across else len(rows)
    wide = len(titles) // down
    figure = make_subplots(
        down, wide, subplot_titles=titles, vertical_spacing=0.14, horizontal_spacing=0.05
    )
    panels = [(codes, groups) for named, groups in rows.values() for codes in named.values()]
    for number, (codes, groups) in enumerate(panels):
        row = number // wide + 1
        column = number % wide + 1
        numbers = codes if isinstance(codes, np.ndarray) else codes.cpu().numpy()
        numbers = numbers.reshape(len(numbers), -1).astype(np.float32)
        x, y = _map(numbers.tobytes(), len(numbers)).T
        for i, group in enumerate(dict.fromkeys(groups)):
            own = np.asarray(groups) == group
            marker = {
                "color": COLOURS[i % 6],
                "symbol": SHAPES[(i + i // 6) % 6],
                "size": np.where(unseen[own], 9, 5),
                "opacity": np.where(unseen[own], 1, 0.8),
                "line": {"color": INK, "width": np.where(unseen[own], 1, 0)},
            }
            figure.add_scatter(
                x=x[own],
                y=y[own],
                mode="markers",
                marker=marker,
                name=plain(group),
                hoverinfo="name",
                showlegend=row == column == 1,
                row=row,
                col=column,
            )
    frame = {"showticklabels": False, "showgrid": False, "showline": True, "mirror": True}
    figure.update_xaxes(frame).update_yaxes(frame).update_annotations(font_size=12)
    figure.update_xaxes(title="t-SNE 1", row=down).update_yaxes(title="t-SNE 2", col=1)
    legend = {"y": 1 + 0.12 / down, "itemsizing": "constant"}
    return styled(figure, height=130 + 240 * down).update_layout(legend=legend, margin_t=70)


@lru_cache(maxsize=4)  # the same codes are often coloured in two ways
def _map(codes: bytes, count: int) -> np.ndarray:
    tsne = sklearn.manifold.TSNE(perplexity=min(20, (count - 1) / 3), max_iter=400, random_state=0)
    with threadpool_limits(1):  # so few points that threads only wait for each other
        return tsne.fit_transform(np.frombuffer(codes, np.float32).reshape(count, -1).copy())


def box_figure(
    scores: Mapping[str, pd.Series], *, title: str, notes: Mapping[str, str] | None = None
) -> go.Figure:
    """A box and a dot for each person, with ``notes`` such as p-values at the right."""
    figure = go.Figure()
    for name, values in scores.items():
        figure.add_box(
            x=values,
            name=plain(name),
            text=[f"person {plain(p)}" for p in values.index],
            hoverinfo="text+x",
        )
    figure.update_traces(
        boxpoints="all",
        pointpos=0,
        jitter=0.6,
        marker={"color": GREEN, "size": 5},
        line_width=1.2,
        boxmean=True,
    )
    for name, note in (notes or {}).items():
        figure.add_annotation(
            x=1, xref="paper", xanchor="left", y=plain(name), text=plain(note), showarrow=False
        )
    figure.update_xaxes(title=title).update_yaxes(autorange="reversed")
    figure.update_layout(showlegend=False, margin={"r": 90 if notes else 20, "t": 15})
    return styled(figure, height=90 + 38 * len(scores))


def lines_figure(table: pd.DataFrame, *, x_title: str, y_title: str) -> go.Figure:
    """A line for each column over the index."""
    figure = go.Figure()
    for (name, column), shape, colour in zip(table.items(), SHAPES, COLOURS, strict=False):
        values = column.dropna()
        figure.add_scatter(
            x=values.index,
            y=values,
            name=plain(name),
            marker={"symbol": shape, "size": 9, "color": colour},
        )
    return styled(figure, height=320).update_layout(
        xaxis={"title": x_title, "tickvals": table.index}, yaxis_title=y_title
    )
