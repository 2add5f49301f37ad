"""Widgets that draw anew at each change, and a plain figure for where they cannot work."""

from collections.abc import Callable

import ipywidgets as widgets
import plotly.graph_objects as go
from IPython.display import display

from gaitbook.viz.display import PLOTLY, draw_in, figure_output, show, show_caption
from gaitbook.viz.frontends import widgets_work
from gaitnb.progress import is_live

WIDGET = "application/vnd.jupyter.widget-view+json"
# A saved notebook has no widgets, and JupyterLab then puts an error in their place.
RUN_AGAIN = """<style>
.gaitnb-run-again,
.jp-OutputArea:has(.gaitnb-run-again) .jupyter-widgets.jp-OutputArea-output:not(:has(*)) {
  display: none;
}
.jp-OutputArea-child:has(.jupyter-widgets):not(:has(.jupyter-widgets *)) + * .gaitnb-run-again {
  display: block;
}
</style>
<p class="gaitnb-run-again"><b>To bring this widget back, run the cells down to here.</b></p>"""
PLAIN_FORM = " This is the plain form of a widget, which has more controls in JupyterLab."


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
    widget: Callable[[], widgets.Widget],
    figure: Callable[[], go.Figure],
    caption: str,
    source: str,
    *,
    third_party: bool = False,
) -> None:
    """Show the widget to a person who can use it, and the figure to anyone else."""
    if widgets_work(third_party=third_party):
        view = {"version_major": 2, "version_minor": 0, "model_id": widget().model_id}
        plain = figure_output(figure())
        plain.pop(PLOTLY, None)  # what is left is chosen only where no widget can be shown
        display({WIDGET: view, **plain}, raw=True)
        show_caption(caption, source, RUN_AGAIN)
    else:
        show(figure(), caption + (PLAIN_FORM if is_live() else ""), source=source)
