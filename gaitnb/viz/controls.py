"""Widgets that draw a figure anew at each change, with a plain figure for pages with no kernel."""

from collections.abc import Callable

import ipywidgets as widgets
import plotly.graph_objects as go
from IPython.display import display

from gaitnb.viz.display import draw_in, is_live, show, show_caption


def steered(draw: Callable[..., go.Figure], *controls: widgets.ValueWidget) -> widgets.VBox:
    """The controls, above the figure that ``draw`` makes from their values."""
    picture = widgets.Output()

    def update(_: object = None) -> None:
        draw_in(picture, draw(*(control.value for control in controls)))

    update()
    for control in controls:
        if control.has_trait("continuous_update"):
            control.continuous_update = False
        control.observe(update, "value")
    return widgets.VBox([widgets.HBox(controls, layout={"flex_flow": "row wrap"}), picture])


def explore(
    widget: Callable[[], widgets.Widget], figure: Callable[[], go.Figure], caption: str, source: str
) -> None:
    """Show the widget to a person at a kernel, and the figure to anyone else."""
    if is_live():
        display(widget())
        show_caption(caption, source)
    else:
        show(figure(), caption, source=source)
