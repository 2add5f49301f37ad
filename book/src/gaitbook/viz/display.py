"""Put figures, tables, sentences and source code into a notebook's output."""

import inspect
import json
import os
import re
import uuid
from html import escape
from pathlib import Path
from string import Template
from textwrap import dedent
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from IPython.display import HTML, Markdown, display
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs_version

BUILDING_THE_BOOK = "GAITNB_BUILDING_THE_BOOK"
PLOTLY = "application/vnd.plotly.v1+json"
NOT_MATHS = "tex2jax_ignore mathjax_ignore"
CONFIG = {
    "responsive": True,
    "scrollZoom": False,
    "displaylogo": False,
    "modeBarButtons": [["toImage"]],
    "toImageButtonOptions": {"format": "svg", "filename": "figure"},
}
TABLE_STYLE = """<style>
.gaitnb-table { overflow-x: auto; }
div.gaitnb-table table.dataframe { font-size: 0.85rem; margin: 0; }
div.gaitnb-table table.dataframe :is(th, td) { text-align: left; padding: 0.2em 0.6em; }
div.gaitnb-table table.dataframe tbody :is(th, td) { white-space: nowrap; }
div.gaitnb-table.wrap table.dataframe tbody :is(th, td) { white-space: normal; }
div.gaitnb-table.wrap table.dataframe tbody th { min-width: 11em; }
</style>"""
# In a dark theme, the site's or JupyterLab's, light and dark change places and each hue stays.
DARK_STYLE = """<style>
:is(html[data-theme="dark"], body[data-jp-theme-light="false"]) .js-plotly-plot {
  filter: invert(0.93) hue-rotate(180deg);
}
@media print { .js-plotly-plot { filter: none !important; } }
</style>"""
# Our own pages bring Plotly and reporting/templates/figures.js. Anywhere else, as in a deck of
# slides or on Colab, a figure fetches Plotly for itself.
FIGURE = Template("""<div class="gaitnb-figure">
<div id="$name" class="plotly-graph-div" style="height: ${height}px"></div></div><script>
(async figure => {
  if (window.gaitnbDraw) return gaitnbDraw("$name", figure);
  try {
    await (window.gaitnbPlotly ??= new Promise((onload, onerror) => document.head.append(
      Object.assign(document.createElement("script"), {src: "$script", onload, onerror}))));
  } catch {
    window.gaitnbPlotly = undefined;
    return document.getElementById("$name").append(
      "This figure needs Plotly's JupyterLab extension, or a connection to cdn.plot.ly.");
  }
  Plotly.newPlot("$name", figure);
})($figure);
</script>""")
BEHAVIOUR = f"<script>{Path(__file__).with_name('behaviour.js').read_text('utf-8')}</script>"
PLOTLY_SCRIPT = f"https://cdn.plot.ly/plotly-{get_plotlyjs_version()}.min.js"


def figure_output(figure: go.Figure, *, play: bool = False) -> dict[str, Any]:
    """A figure in the forms that will be read: JSON for JupyterLab and VS Code, and HTML."""
    output: dict[str, Any] = {"text/plain": "A Plotly figure"}
    if BUILDING_THE_BOOK not in os.environ:  # Sphinx warns about a form that it cannot show
        # In JupyterLab a responsive figure loses its whole height when the window is resized.
        content = json.loads(figure.to_json())
        output[PLOTLY] = {**content, "config": _config_of(content) | {"responsive": False}}
    output["text/html"] = figure_html(figure, play=play)
    return output


def figure_html(figure: go.Figure | dict, *, play: bool = False, name: str = "") -> str:
    """A figure as HTML."""
    content = figure if isinstance(figure, dict) else json.loads(figure.to_json())
    return FIGURE.substitute(
        name=name or f"gaitnb-{uuid.uuid4().hex}",
        height=content["layout"].get("height", 450),
        script=PLOTLY_SCRIPT,
        figure=to_json_plotly(
            {**content, "config": _config_of(content), "play": play}
        ),  # escapes </script>
    )


def _config_of(content: dict) -> dict:
    """A figure in 3-D also gets a button that turns it back."""
    if "scene" in content["layout"]:
        return CONFIG | {"modeBarButtons": [["resetCameraDefault3d", "toImage"]]}
    return CONFIG


def html_of(item: go.Figure | pd.DataFrame, caption: str, *, source: str | None = None) -> str:
    """What ``show`` shows, for such a page."""
    body = _table_html(item, wrap=False) if isinstance(item, pd.DataFrame) else figure_html(item)
    return body + caption_html(caption, source)


def _table_html(table: pd.DataFrame, *, wrap: bool) -> str:
    cells = table.to_html(border=0, na_rep="", index_names=False)
    kind = "gaitnb-table wrap" if wrap else "gaitnb-table"
    return f'{TABLE_STYLE}<div class="{kind} {NOT_MATHS}">{cells}</div>'


def caption_html(caption: str, source: str | None = None) -> str:
    text = f"{caption} Data: {source}." if source else caption
    style = "font-size: 0.9em; margin-top: 0.5em"
    return f'<p class="gaitnb-caption {NOT_MATHS}" style="{style}"><em>{escape(text)}</em></p>'


def draw_in(area: Any, figure: go.Figure) -> None:
    """Replace what an ``ipywidgets.Output`` shows."""
    area.outputs = ({"output_type": "display_data", "data": figure_output(figure), "metadata": {}},)


def show(
    item: go.Figure | pd.DataFrame,
    caption: str,
    *,
    source: str | None = None,
    wrap: bool = False,
    play: bool = False,
) -> None:
    """Show a figure or a table, with a caption that says what to look at and on what data.

    Parameters
    ----------
    item
        A Plotly figure or a DataFrame.
    caption, source
        Plain text. ``source`` is usually ``data.source``.
    wrap
        For a table of sentences.
    play
        An animation on a page starts by itself.

    Examples
    --------
    >>> from gaitbook import viz
    >>> figure = viz.flow_diagram({"walk": (0, 0), "label": (1, 0)}, arrows=[(0, 1)])
    >>> viz.show(figure, "What a classifier does.")  # doctest: +ELLIPSIS
    {'text/plain': 'A Plotly figure', ...
    """
    if isinstance(item, pd.DataFrame):
        display(HTML(_table_html(item, wrap=wrap)))
    else:
        display(figure_output(item, play=play), raw=True)
    show_caption(caption, source)


def show_caption(caption: str, source: str | None, more_html: str = "") -> None:
    """Show the small print under a figure. Each has one, so it carries their style and script."""
    display(HTML(more_html + caption_html(caption, source) + DARK_STYLE + BEHAVIOUR))


def say(markdown: str) -> None:
    """Show prose whose numbers were computed."""
    display(Markdown(markdown))


def literal(text: object) -> str:
    """Text for ``say`` that stays as it is, even if it looks like Markdown, HTML or mathematics."""
    safe = re.sub(r"[^\w ,.]|_", lambda mark: f"&#{ord(mark[0])};", " ".join(str(text).split()))
    return f'<span class="{NOT_MATHS}">{safe}</span>'


def show_source(*definitions: Any) -> None:
    """Show the package's own code for some functions or classes."""
    code = "\n\n".join(dedent(inspect.getsource(definition)) for definition in definitions)
    say(f"```python\n{code}```")
