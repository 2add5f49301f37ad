"""An exercise is a solution notebook, cut into tasks and open questions."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import jupytext

from gaitbook.teaching.attachments import attached
from gaitbook.teaching.cells import Cell, is_check, is_graded, is_question, mark, name_of, released
from gaitnb.errors import GaitnbError, unknown
from gaitnb.files import shipped

RESERVED = ("student", "total")  # the other columns of grades.csv


@dataclass(frozen=True)
class Task:
    """A statement, the cells to answer in, and any checks. Its first graded cell names it."""

    cells: tuple[Cell, ...]

    @property
    def name(self) -> str:
        return next(name_of(cell) for cell in self.cells if is_graded(cell))


@dataclass(frozen=True)
class Exercise:
    """The ``opening`` and ``closing`` cells stay, whichever ``tasks`` are chosen.

    ``path`` is that of a teacher's own notebook, beside which its data files lie.
    """

    name: str
    opening: tuple[Cell, ...]
    tasks: tuple[Task, ...]
    closing: tuple[Cell, ...]
    path: Path | None = None

    def __iter__(self) -> Iterator[Cell]:
        yield from (*self.opening, *(c for task in self.tasks for c in task.cells), *self.closing)

    @property
    def points(self) -> dict[str, float]:
        """What each check is worth."""
        return {name_of(cell): mark(cell, "points") for cell in self if is_check(cell)}

    @property
    def questions(self) -> list[Task]:
        return [task for task in self.tasks if any(map(is_question, task.cells))]

    @property
    def worth(self) -> dict[str, float]:
        """What each open question is worth."""
        given = {t.name: mark(next(filter(is_question, t.cells)), "points") for t in self.questions}
        return {name: n if isinstance(n, int | float) else 0 for name, n in given.items()}

    @property
    def is_personal(self) -> bool:
        """Whether each student gets a study of their own."""
        return self.name in personal_exercises() and self.path is None

    @property
    def solutions(self) -> list[Path]:
        """Every file on this computer that is known to hold some."""
        ours = shipped("book", "exercises").glob("[0-9]*.*")
        return [*ours, *filter(None, [self.path])]

    def files(self, *, secrets: bool) -> dict[str, bytes]:
        """Its data files; with ``secrets``, also those that no student sees named."""
        if self.path:
            return attached(self, self.path, secrets=secrets)
        return {}

    def only(self, names: str | Sequence[str] | None) -> "Exercise":
        """With just these tasks: a list of names, or one text with commas."""
        if names is None:
            return self
        wanted = [n.strip() for n in (names.split(",") if isinstance(names, str) else names)]
        known = [task.name for task in self.tasks]
        for name in wanted or [""]:
            if name not in known:
                raise unknown("task", name, known)
        return replace(self, tasks=tuple(task for task in self.tasks if task.name in wanted))


def shipped_exercises() -> dict[str, Path]:
    """The solution notebook of each chapter, in the book's order."""
    paths = sorted(shipped("book", "exercises").glob("[0-9]*.ipynb"))
    return {path.stem.partition("_")[2]: path for path in paths}


def personal_exercises() -> dict[str, Path]:
    """The homework of each week, and the final project. These hold no solutions."""
    return {path.stem: path for path in sorted(shipped("data", "marked").glob("*.py"))}


def read_exercise(chapter: str | Path) -> Exercise:
    """A chapter's exercise by its name, or a teacher's own from an ``.ipynb`` or a ``.py``."""
    ours = shipped_exercises() | personal_exercises()
    path = Path(chapter).expanduser()
    if str(chapter) in ours:
        name = str(chapter)
        path = ours[str(chapter)]
    elif path.suffix.lower() in (".ipynb", ".py"):
        name = path.stem.removesuffix("_solutions")
    else:
        raise unknown("chapter", str(chapter), [*ours, "or the path of a solution notebook"])
    try:
        form = "ipynb" if path.suffix.lower() == ".ipynb" else "py:percent"
        text = path.read_text(encoding="utf-8-sig")
        cells: list[Cell] = list(jupytext.reads(text, form).cells)
    except UnicodeDecodeError:
        raise GaitnbError(f"{path} is not text in UTF-8. Save it in that encoding.") from None
    except Exception as error:  # nbformat and jupytext raise many kinds
        raise GaitnbError(
            f"{path} is missing, or is not a notebook. Give a solution notebook, as "
            "`gaitnb assign CHAPTER --solutions --out DIR` writes."
        ) from error
    _check_marks(cells, path)
    return replace(_cut(name, cells), path=None if str(chapter) in ours else path)


def _check_marks(cells: list[Cell], path: Path) -> None:
    names = [name_of(cell) for cell in cells if is_graded(cell) or mark(cell, "solution")]
    for cell in cells:
        released(cell)  # which refuses markers that do not pair
        points = mark(cell, "points")
        if is_check(cell) and not (isinstance(points, int | float) and 0 <= points < math.inf):
            raise GaitnbError(f"The check {name_of(cell)!r} in {path} needs a number of points.")
        if mark(cell, "checksum", "gaitnb"):
            raise GaitnbError(f"{path} is a student's copy. Give the notebook with the solutions.")
    for name in names:
        if not name or name in RESERVED or "," in name or names.count(name) > 1:
            raise GaitnbError(
                f"{path} has the grade_id {name!r}. Give every answer and check one of its own, "
                f"with no comma, and other than {' and '.join(RESERVED)}."
            )
    if not any(map(is_graded, cells)) or not any(map(_asks_for_work, cells)):
        raise GaitnbError(
            f"{path} has no task. Mark an answer and its check with nbgrader's metadata, as the "
            "guide's page on teaching shows."
        )


def _asks_for_work(cell: Cell) -> bool:
    return bool(mark(cell, "solution") or mark(cell, "task"))


def _cut(name: str, cells: list[Cell]) -> Exercise:
    """A task ends with a graded cell. The first begins at the text above the first answer."""
    first = next(i for i, c in enumerate(cells) if mark(c, "solution") or is_graded(c))
    start = max((i for i in range(1, first) if cells[i]["cell_type"] == "markdown"), default=first)
    start = first if mark(cells[first], "task") else start  # which is its own statement
    tasks: list[Task] = []
    waiting: tuple[Cell, ...] = ()
    for cell in cells[start:]:
        waiting += (cell,)
        if is_graded(cell):
            is_another_check = tasks and not any(map(_asks_for_work, waiting))
            tasks.append(Task(tasks.pop().cells + waiting if is_another_check else waiting))
            waiting = ()
    return Exercise(name, tuple(cells[:start]), tuple(tasks), waiting)
