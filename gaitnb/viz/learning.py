"""Loss curves, during training and after it."""

from typing import Any, Self

import pandas as pd
import plotly.graph_objects as go
from IPython.display import display
from plotly.subplots import make_subplots

from gaitnb.viz.display import figure_output, is_live
from gaitnb.viz.theme import GREEN, GREY, ORANGE, styled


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
    figure.add_vline(history["epoch"][history["kept"]].item(), line={"dash": "dash", "color": GREY})
    figure.update_yaxes(title=loss, rangemode="tozero", col=1)
    return styled(figure.update_xaxes(title="epoch", dtick=max(1, len(history) // 6)))


class LiveCurve:
    """Draws the curve while a network trains, and clears it afterwards.

    Use it as ``with LiveCurve() as curve: method.fit(data, on_epoch=curve)``.
    """

    def __init__(self, loss: str = "cross-entropy (nats)") -> None:
        self._loss = loss
        self._handle: Any = None

    def __enter__(self) -> Self:
        if is_live():
            self._handle = display({"text/plain": ""}, raw=True, display_id=True)
        return self

    def __call__(self, history: pd.DataFrame) -> None:
        if self._handle:
            self._handle.update(figure_output(learning_curve(history, self._loss)), raw=True)

    def __exit__(self, *_: object) -> None:
        if self._handle:
            self._handle.update({"text/plain": ""}, raw=True)
