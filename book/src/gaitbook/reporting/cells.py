"""Which of a notebook's cells a report runs and shows. Their tags say so.

- ``lesson``: it only teaches, and is not run.
- ``report``: its text, or its output, is on the page.
- ``if:NAME``: it is a ``lesson`` cell unless the run has the method ``NAME``.

Any other code is run and not shown, and any other text is left out.
"""

from collections.abc import Sequence
from copy import deepcopy
from typing import Any

from nbformat.v4 import new_code_cell

from gaitbook.reporting.notebooks import read_notebook, start_of
from gaitbook.run.chapter import Chapter

Methods = str | Sequence[str]  # the parameter


def is_run(cell: Any, methods: Methods) -> bool:
    tags = cell.metadata.get("tags", ())
    needed = {tag.removeprefix("if:") for tag in tags if tag.startswith("if:")}
    if "lesson" in tags or not (methods == "all" or needed <= set(methods)):
        return False
    return cell.cell_type == "code" or "report" in tags


def is_shown(cell: Any, methods: Methods) -> bool:
    return is_run(cell, methods) and "report" in cell.metadata.get("tags", ())


def notebook_to_run(chapter: Chapter, methods: Methods, *, lesson: bool) -> Any:
    """A reader's notebook need not have a parameters cell, or end by saving.

    Every notebook saves once more at its end, with any warning that came late.
    """
    notebook = read_notebook(chapter.notebook)
    found = start_of(notebook.cells)
    if found:
        number, variable, _ = found
        if not any("parameters" in cell.metadata.get("tags", ()) for cell in notebook.cells):
            notebook.cells.insert(number, new_code_cell(metadata={"tags": ["parameters"]}))
        notebook.cells.append(new_code_cell(f"{variable}.save()"))
    notebook.cells = [cell for cell in notebook.cells if lesson or is_run(cell, methods)]
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # new cells have an id
    for number, cell in enumerate(notebook.cells):
        cell.setdefault("id", f"cell-{number}")
    return notebook


def with_cells(notebook: Any, cells: Sequence[Any]) -> Any:
    """A copy of a notebook that has only these cells."""
    return deepcopy(type(notebook)(notebook, cells=list(cells)))
