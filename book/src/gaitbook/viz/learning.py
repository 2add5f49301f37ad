"""Loss curves, during training and after it, and what an autoencoder makes of a cycle."""

import time
from collections.abc import Mapping
from typing import Any, Self

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from IPython.display import display
from plotly.subplots import make_subplots

from gaitbook.viz.display import figure_output, show, show_caption
from gaitbook.viz.theme import GREEN, GREY, INK, ORANGE, plain, styled
from gaitnb.progress import is_live

REDRAW_S = 1.0


def learning_curve(history: pd.DataFrame, loss: str = "cross-entropy (nats)") -> go.Figure:
    """Loss and validation accuracy by epoch, with a dashed line at the epoch that was kept."""
    validated = "validation_loss" in history
    figure = make_subplots(cols=2 if validated else 1, horizontal_spacing=0.14)
    line = {"x": history["epoch"], "mode": "lines+markers", "row": 1}
    figure.add_scatter(**line, y=history["loss"], name="training", line_color=GREEN, col=1)
    if validated:
        line |= {"name": "validation", "line_color": ORANGE}
        figure.add_scatter(**line, y=history["validation_loss"], col=1)
        figure.add_scatter(**line, y=100 * history["validation_accuracy"], showlegend=False, col=2)
        figure.update_yaxes(title="accuracy (%)", range=[0, 104], col=2)
    if "kept" in history and validated:
        kept = history["epoch"][history["kept"]].item()
        figure.add_vline(kept, line={"dash": "dash", "color": GREY})
    figure.update_yaxes(title=loss, rangemode="tozero", col=1)
    return styled(figure.update_xaxes(title="epoch", dtick=max(1, len(history) // 6)))


def rebuilt_figure(pairs: Mapping[str, tuple[np.ndarray, np.ndarray]], y_title: str) -> go.Figure:
    """A panel for each pair of a curve over the cycle and an autoencoder's copy of it."""
    titles = [*map(plain, pairs)]
    figure = make_subplots(cols=len(pairs), subplot_titles=titles, shared_yaxes=True)
    for column, curves in enumerate(pairs.values(), start=1):
        for name, colour, y in zip(("recorded", "rebuilt"), (GREEN, INK), curves, strict=True):
            look = {"name": name, "line_color": colour, "showlegend": column == 1}
            figure.add_scatter(x=np.linspace(0, 100, len(y)), y=y, row=1, col=column, **look)
    figure.update_xaxes(title="cycle (%)").update_yaxes(title=y_title, col=1)
    figure.update_annotations(font_size=13)
    return styled(figure, height=320).update_layout(legend_y=1.14, margin_t=70)


class LiveCurve:
    """Draws the curve while a network trains, and leaves it there.

    Use it as ``with LiveCurve() as curve: method.fit(data, on_epoch=curve)``. With a ``caption``
    and the data's ``source``, a page with no kernel gets the finished curve too.
    """

    def __init__(
        self,
        loss: str = "cross-entropy (nats)",
        *,
        caption: str | None = None,
        source: str | None = None,
    ) -> None:
        self._loss, self._caption, self._source = loss, caption, source
        self._handle: Any = None
        self._history: pd.DataFrame | None = None
        self._drawn_at = 0.0

    def __enter__(self) -> Self:
        if is_live():
            self._handle = display({"text/plain": ""}, raw=True, display_id=True)
        return self

    def __call__(self, history: pd.DataFrame) -> None:
        self._history = history
        if self._handle and time.monotonic() - self._drawn_at > REDRAW_S:
            self._draw(history)

    def __exit__(self, *_: object) -> None:
        if self._history is None:
            return
        if self._handle:
            self._draw(self._history)
            if self._caption:
                show_caption(self._caption, self._source)
        elif self._caption:
            show(learning_curve(self._history, self._loss), self._caption, source=self._source)

    def _draw(self, history: pd.DataFrame) -> None:
        self._handle.update(figure_output(learning_curve(history, self._loss)), raw=True)
        self._drawn_at = time.monotonic()
