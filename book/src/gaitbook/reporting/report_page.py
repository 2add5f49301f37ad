"""A run's own page: its question, warnings, data, result, figures, limits and command."""

from typing import Any

from nbconvert import HTMLExporter
from plotly.offline import get_plotlyjs

from gaitbook.reporting.cells import is_shown
from gaitbook.reporting.findings import Findings
from gaitbook.reporting.lesson_page import mathjax, standing_alone
from gaitbook.reporting.limits import limits_of
from gaitbook.reporting.pages import page_of
from gaitbook.run.chapter import Chapter
from gaitbook.run.headline import data_in_words
from gaitbook.viz.display import html_of
from gaitnb.errors import some
from gaitnb.evaluation import Results


def report_page(chapter: Chapter, notebook: Any, results: Results) -> bytes:
    """One file, which opens with no network."""
    run = results.content
    methods = run["parameters"]["methods"]
    shown = standing_alone(notebook, [cell for cell in notebook.cells if is_shown(cell, methods)])
    for cell in (cell for cell in shown.cells if cell.cell_type == "code"):
        cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
    exporter = HTMLExporter(
        template_name="basic",
        exclude_input=True,
        exclude_output_prompt=True,
        exclude_input_prompt=True,
        exclude_anchor_links=True,
    )
    findings = Findings(chapter, results) if chapter.ranks_methods else None
    source = data_in_words(run["dataset"])
    return page_of(
        "report",
        words={"title": chapter.name, **chapter.words},
        run=run,
        warnings=run.get("warnings", ()),
        findings=findings,
        figures=[html_of(*f, source=source) for f in findings.figures()] if findings else [],
        cells=exporter.from_notebook_node(shown)[0].strip(),
        limits=limits_of(chapter, results),
        scripts=[get_plotlyjs(), *([mathjax()] if any(map(_has_maths, shown.cells)) else [])],
        in_words=data_in_words,
        counted=lambda labels: some((f"{name} ({n:,})" for name, n in labels.items()), 12),
    )


def _has_maths(cell: Any) -> bool:
    said = [output.get("data", {}).get("text/markdown", "") for output in cell.get("outputs", ())]
    return "$" in (cell.source if cell.cell_type == "markdown" else "".join(said))
