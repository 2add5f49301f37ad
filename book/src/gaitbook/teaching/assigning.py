"""Write the notebook that a student gets."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import nbformat

from gaitbook.teaching.cells import Cell, digest, is_check, mark, released
from gaitbook.teaching.exercise import Exercise, read_exercise
from gaitbook.teaching.roster import read_roster, slugs_of
from gaitbook.teaching.studies import Study
from gaitnb.errors import GaitnbError
from gaitnb.files import write_atomically
from gaitnb.progress import progress_bar

FORMAT = 1
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
MARKS = ("grade", "grade_id", "locked", "points", "schema_version", "solution", "task")


def assign(
    chapter: str | Path,
    *,
    out: str | Path,
    tasks: str | Sequence[str] | None = None,
    solutions: bool = False,
    roster: str | Path | None = None,
    secret: str | None = None,
) -> Path:
    """Write a chapter's student notebook into the folder ``out``, and return its path.

    ``chapter`` may be the path of a solution notebook of your own. ``tasks`` chooses among its
    tasks and questions by name. With ``solutions``, you get the teacher's copy instead. A file
    that is already there, and differs, is never replaced: it may be somebody's work. Any data
    files that your own notebook names are copied too.

    ``week1`` to ``week5`` and ``project`` need a ``roster`` and a ``secret``. They write a folder
    for each student, with their own study, and returns ``out``. Their teacher's copy has only the
    marking scheme.
    """
    exercise = read_exercise(chapter).only(tasks)
    out = Path(out).expanduser()
    name = file_name(exercise.name, solutions=solutions)
    if solutions or not exercise.is_personal:
        if (roster or secret) and not exercise.is_personal:
            raise GaitnbError(
                f"{exercise.name} is the same for every student. Drop --roster and --secret."
            )
        notebook = notebook_of(exercise, solutions=solutions)
        _write_new(out, {name: notebook, **exercise.files(secrets=solutions)})
        return out / name
    if not roster:
        raise GaitnbError(
            f"{exercise.name} needs --roster, since each student gets a study of their own."
        )
    members = read_roster(roster).members
    folders = slugs_of(member.label for member in members)
    for member, folder in progress_bar(list(zip(members, folders, strict=True)), unit="student"):
        study = Study(secret, member, exercise.name)
        notebook = notebook_of(exercise, study=study.stamp)
        _write_new(out / folder, {name: notebook, **study.files})
    return out


def _write_new(folder: Path, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        path = folder / name
        if path.exists() and path.read_bytes() != content:
            raise GaitnbError(
                f"{path} is already there, and differs. Move it, or give another --out."
            )
    for name, content in files.items():
        write_atomically(folder / name, content)


def file_name(exercise: str, *, solutions: bool = False) -> str:
    return f"{exercise}_{'solutions' if solutions else 'exercises'}.ipynb"


def notebook_of(exercise: Exercise, *, solutions: bool = False, study: str = "") -> bytes:
    """A new notebook, into which only what is known to be harmless is copied."""
    metadata: dict[str, Any] = {"kernelspec": KERNEL}
    if not solutions:
        names = [task.name for task in exercise.tasks]
        metadata["gaitnb"] = {"format": FORMAT, "exercise": exercise.name, "tasks": names}
        if study:
            metadata["gaitnb"] |= {"study": study}
    cells = [_copied(cell, f"cell-{i}", solutions) for i, cell in enumerate(exercise)]
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=metadata)
    return f"{nbformat.writes(notebook)}\n".encode()


def _copied(cell: Cell, name: str, solutions: bool) -> Cell:
    new = getattr(nbformat.v4, f"new_{cell['cell_type']}_cell")
    source = cell["source"] if solutions else released(cell)
    marks = {key: mark(cell, key) for key in MARKS if mark(cell, key) is not None}
    metadata: dict[str, Any] = {"nbgrader": marks} if marks else {}
    if marks and not solutions:
        metadata |= {"deletable": False, "editable": bool(mark(cell, "solution"))}
    if is_check(cell) and not solutions:  # the tag lets "Run All" go on to the next task
        metadata |= {"tags": ["raises-exception"], "gaitnb": {"checksum": digest(source)}}
    is_long_check = is_check(cell) and not solutions and source.count("\n") > 2
    if is_long_check or {"install", "hide-input"} & set(cell["metadata"].get("tags", ())):
        metadata["jupyter"] = {"source_hidden": True}
    pictures = {
        file: picture
        for file, picture in cell.get("attachments", {}).items()
        if f"attachment:{file}" in source or f"attachment:{file.replace(' ', '%20')}" in source
    }
    return new(
        source, id=name, metadata=metadata, **({"attachments": pictures} if pictures else {})
    )
