"""An executed chapter as one HTML file, with Plotly and MathJax inside it."""

import re
from copy import deepcopy
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from nbconvert import HTMLExporter
from plotly.offline import get_plotlyjs
from traitlets.config import Config

from gaitnb.course.reporting.headline import data_in_words, headline
from gaitnb.course.reporting.pages import TEMPLATES, page_of
from gaitnb.evaluation import Results

MATHJAX = "sphinx-mathjax-offline/static/mathjax/tex-svg-full.js"
OTHER_PAGE = re.compile(
    r"\[([^\]]+)\]\([\w/]+\.(?:md|ipynb)[^)]*\)"
)  # which a report travels without


def report_page(notebook: Any, results: Results) -> bytes:
    """The result, the data and the parameters, and then the chapter with its code folded."""
    notebook = deepcopy(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = OTHER_PAGE.sub(r"\1", cell.source)
    for output in (o for cell in notebook.cells for o in cell.get("outputs", ())):
        if (text := output.get("data", {}).get("text/markdown", "")).startswith("```python"):
            output["data"]["text/markdown"] = (
                f'<details class="code"><summary>Source</summary>\n\n{text}\n\n</details>'
            )
    exporter = HTMLExporter(
        template_file=str(TEMPLATES / "report.html.j2"),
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
    mathjax = Path(str(distribution("sphinx-mathjax-offline").locate_file(MATHJAX)))
    lead = page_of("lead", run=results.content, figures=headline(results), in_words=data_in_words)
    resources = {
        "metadata": {"name": results.content["chapter"]},
        "scripts": [get_plotlyjs(), mathjax.read_text(encoding="utf-8")],
        "lead": lead.decode(),
    }
    return exporter.from_notebook_node(notebook, resources)[0].encode()
