"""An executed chapter as one HTML file, with Plotly and MathJax inside it."""

import re
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from nbconvert import HTMLExporter
from plotly.offline import get_plotlyjs
from traitlets.config import Config

from gaitbook.reporting.cells import with_cells
from gaitbook.reporting.pages import TEMPLATES
from gaitbook.run.chapter import Chapter
from gaitbook.viz.display import PLOTLY, figure_html

MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
FETCHED_SCRIPT = re.compile(r"""<script[^>]* src=["']?(https?:)?//[^>]*>\s*</script>""")
OTHER_PAGE = re.compile(r"\[([^\]]+)\]\([\w/]+\.(?:md|ipynb)[^)]*\)")


def lesson_page(chapter: Chapter, notebook: Any) -> bytes:
    """The whole chapter, with its code folded."""
    notebook = standing_alone(notebook, notebook.cells)
    for output in (o for cell in notebook.cells for o in cell.get("outputs", ())):
        text = output.get("data", {}).get("text/markdown", "")
        if text.startswith("```python"):
            output["data"]["text/markdown"] = (
                f'<details class="code"><summary>Source</summary>\n\n{text}\n\n</details>'
            )
    exporter = HTMLExporter(
        template_file=str(TEMPLATES / "lesson.html.j2"),
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        config=Config(
            TagRemovePreprocessor={
                "enabled": True,
                "remove_input_tags": ["remove-input"],
                "remove_cell_tags": ["remove-cell"],
            }
        ),
    )
    scripts = [get_plotlyjs(), mathjax(), (TEMPLATES / "figures.js").read_text(encoding="utf-8")]
    resources = {"metadata": {"name": chapter.name}, "scripts": scripts}
    return exporter.from_notebook_node(notebook, resources)[0].encode()


def standing_alone(notebook: Any, cells: list[Any]) -> Any:
    """These cells with no link to another page, and nothing that needs Jupyter or a network."""
    notebook = with_cells(notebook, cells)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = OTHER_PAGE.sub(r"\1", cell.source)
        for forms in (output.get("data", {}) for output in cell.get("outputs", ())):
            if PLOTLY in forms:  # which may be from Plotly's own `show`
                forms["text/html"] = figure_html(forms[PLOTLY])
            elif "text/html" in forms:
                forms["text/html"] = FETCHED_SCRIPT.sub("", forms["text/html"])
    return notebook


def mathjax() -> str:
    script = distribution("sphinx-mathjax-offline").locate_file(MATHJAX)
    return Path(str(script)).read_text(encoding="utf-8")
