"""The book's page of exercises, which is made from the students' notebooks and nothing else."""

import re

import nbformat

from gaitbook.teaching.assigning import file_name, notebook_of
from gaitbook.teaching.cells import mark
from gaitbook.teaching.exercise import read_exercise, shipped_exercises


def student_notebooks() -> dict[str, bytes]:
    """Each chapter's, by its file name."""
    return {file_name(name): notebook_of(read_exercise(name)) for name in shipped_exercises()}


def listing() -> str:
    """Markdown with a section for each chapter: its download, and each task's statement."""
    parts = []
    for file, content in student_notebooks().items():
        notebook = nbformat.reads(content.decode(), as_version=4)
        opening, *cells = notebook.cells
        name = mark(notebook, "exercise", "gaitnb")
        tasks = mark(notebook, "tasks", "gaitnb")
        parts += [
            f"## {opening.source.splitlines()[0].removeprefix('# Exercises: ')}",
            f'<a href="{file}" download>Download the notebook</a>, '
            f'<span class="in-jupyter"><a href="{file}">open it here</a>, </span>or run '
            f"`gaitnb assign {name} --out .`",
        ]
        statements = [c.source for c in cells if c.cell_type == "markdown" and "## " in c.source]
        for task, statement in zip(tasks, statements, strict=True):
            parts.append(re.sub(r"^## (.*)", rf"**\1** `{task}`", statement))
    return "\n\n".join(parts)
