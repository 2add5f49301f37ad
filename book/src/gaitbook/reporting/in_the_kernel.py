"""What a report's kernel does before its first cell."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from IPython import get_ipython

from gaitbook.run.warned import listen


def prepare() -> None:
    listen()
    import_module("gaitnb.models.cache.opened")  # which tells a batch what files are opened
    forms = get_ipython().display_formatter.mimebundle_formatter
    forms.for_type_by_name("ipywidgets.widgets.widget", "Widget", _without_a_kernel)


def _without_a_kernel(widget: Any) -> dict[str, str]:
    """A page cannot run a widget, so it gets the figures inside it as they stand."""
    from gaitbook.viz.display import figure_html

    figures = "".join(map(figure_html, _figures_in(widget)))
    words = "<p>Here is a widget, which works only in a running notebook.</p>"
    return {"text/html": figures or words, "text/plain": "A widget"}


def _figures_in(widget: Any) -> Iterator[Any]:
    if hasattr(widget, "to_plotly_json"):
        yield widget
    for child in getattr(widget, "children", ()):
        yield from _figures_in(child)
