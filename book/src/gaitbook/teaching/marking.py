"""Run one submission, with the original checks in the places of the student's copies."""

import re
from collections import Counter
from dataclasses import dataclass, field

from gaitbook.teaching.cells import (
    TEXT_STUB,
    Cell,
    digest,
    is_check,
    is_question,
    mark,
    name_of,
    released,
    statements,
)
from gaitbook.teaching.exercise import Exercise, Task
from gaitbook.teaching.final_study import Score
from gaitbook.teaching.kernel import Kernel
from gaitbook.teaching.submissions import Attempt, Submission
from gaitbook.upgrading import earlier_digests

MOST_STOPS = 3  # after so many, the cells that a student added are skipped
SETTING_UP = 6  # projects, and the opening cells, get so many times the usual limit
INSTALLING = re.compile(r"^(\s*)[!%]\s*(pip3?|conda|mamba|uv|apt|\S*python\S* -m pip)\b.*", re.M)
FRESH_CHECKS = "import importlib, gaitbook.teaching.checks as _c; importlib.reload(_c)"
# %%capture and the like show an error and go on. Python still keeps the last one that was shown.
FORGET_ERRORS = "import sys as _sys; _sys.last_value = None"
RAISE_ERROR = "import sys as _sys\nif _sys.last_value: raise _sys.last_value"
WATCH = """
import sys as _sys
def _watch(event, given, seen=_sys.__dict__, real=__import__("os").path.realpath):
    if event == "open" and not isinstance(given[0], int) and real(given[0]) in {solutions!r}:
        seen["read_solutions"] = True
_sys.addaudithook(_watch)
"""


@dataclass(eq=False)
class Marks:
    """For each check of one ``attempt``, the ``points`` and the ``reasons`` for any that were lost.

    ``about_files`` is on what was handed in, and ``notes`` on how its cells ran. The teacher gives
    ``entered`` and ``comments``, and alone sees ``to_check``. The questions in ``waiting`` have an
    answer and no points yet.
    """

    submission: Submission
    attempt: Attempt | None
    points: dict[str, float]
    reasons: dict[str, str]
    answers: dict[str, str]
    about_files: list[str]
    notes: list[str] = field(default_factory=list)
    entered: dict[str, float] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)
    to_check: list[str] = field(default_factory=list)
    waiting: list[str] = field(default_factory=list)
    score: Score | None = None  # of the final project

    @property
    def student(self) -> str:
        return self.submission.student

    @property
    def named(self) -> str:
        """What their files call them, which a roster may spell otherwise."""
        return self.submission.owner.name if self.submission.owner else ""

    @property
    def ids(self) -> set[str]:
        return {each.id for each in (self.submission.member, self.submission.owner) if each}

    @property
    def cells(self) -> list[Cell]:
        return self.attempt.cells if self.attempt else []

    @property
    def sum(self) -> float:
        return round(sum([*self.points.values(), *self.entered.values()]), 6)

    @property
    def total(self) -> float:
        """Points that the teacher takes away cannot bring it below 0."""
        return max(self.sum, 0)

    @property
    def has_a_grade(self) -> bool:
        """Whether there is one to upload."""
        return bool(self.submission.owner or self.entered) and not self.waiting


def unmarked(
    submission: Submission, attempt: Attempt | None, exercise: Exercise, reason: str
) -> Marks:
    """No points, for one reason."""
    points: dict[str, float] = dict.fromkeys(exercise.points, 0)
    reasons = dict.fromkeys(exercise.points, reason)
    cells = attempt.cells if attempt else []
    answers = {task.name: _answer(task, cells) for task in exercise.questions}
    return Marks(submission, attempt, points, reasons, answers, [*submission.notes])


def mark_attempt(
    submission: Submission, attempt: Attempt, exercise: Exercise, kernel: Kernel, timeout_s: float
) -> Marks:
    """Run the student's code from top to bottom. Whatever fails, the next cell is still run."""
    deleted = "Its check was deleted, so it earns no points."
    marks = unmarked(submission, attempt, exercise, deleted)
    checks = [cell for cell in exercise if is_check(cell)]
    opening = [c for c in exercise.opening if c["cell_type"] == "code" and not mark(c, "solution")]
    for cell in opening:
        problem = kernel.run(cell["source"], SETTING_UP * timeout_s)
        if problem:
            marks.notes.append(f"The exercise's own opening cell failed. {problem}")
    solutions = {str(path.resolve()) for path in exercise.solutions}
    kernel.run(WATCH.format(solutions=solutions), timeout_s)
    # A student may have used the name of a checking function for something else.
    imports = (line for cell in opening for line in _imports(cell))
    prelude = "\n".join([FRESH_CHECKS, *imports, FORGET_ERRORS])
    slots = Counter(name_of(c) for c in attempt.cells if mark(c, "solution"))
    marks.notes += [
        f"{n} is there {k} times. Each copy replaces the last." for n, k in slots.items() if k > 1
    ]
    already_run = {digest(c["source"]) for c in opening}
    intact = set()
    trouble = ""
    usual_s = timeout_s * (SETTING_UP if exercise.is_personal else 1)

    for number, cell in enumerate(attempt.cells, start=1):
        if cell["cell_type"] != "code" or digest(cell["source"]) in already_run:
            continue
        original = _original(cell, checks)
        if original:
            name = name_of(original)
            is_intact = _is_intact(cell, original)
            if is_intact or name not in intact:
                problem = kernel.run(prelude, SETTING_UP * timeout_s, replay=False)
                limit_s = timeout_s * (SETTING_UP if name.startswith("project-") else 1)
                problem = problem or kernel.run(_as_given(cell, original), limit_s, replay=False)
                problem = problem or kernel.run(RAISE_ERROR, limit_s, replay=False)
                marks.points[name] = exercise.points[name] if is_intact and not problem else 0
                marks.reasons[name] = _reason(problem and trouble + problem, is_intact)
                intact |= {name} if is_intact else set()
                trouble = ""
        elif kernel.stops >= MOST_STOPS and not name_of(cell):
            marks.notes.append(f"Cell {number} was skipped, after {MOST_STOPS} had to be stopped.")
        elif problem := kernel.run(INSTALLING.sub(r"\1pass", cell["source"]), usual_s):
            marks.notes.append(
                f"Cell {number}{_in_task(attempt, number, checks)} failed. {problem}"
            )
            trouble = f"{marks.notes[-1]}\nThen the check failed. "
    looked = kernel.run("assert 'read_solutions' not in vars(__import__('sys'))", timeout_s)
    if looked == "AssertionError":
        marks.to_check.append("Their code opens the file that holds the solutions.")
    return marks


def _in_task(attempt: Attempt, number: int, checks: list[Cell]) -> str:
    """Words for the task of a student's cell, which is that of the next check."""
    for cell in attempt.cells[number:]:
        original = _original(cell, checks) if cell["cell_type"] == "code" else None
        if original:
            return f", in the task {name_of(original)},"
    return ""


def _original(cell: Cell, checks: list[Cell]) -> Cell | None:
    """The check that a student's cell is a copy of: by its code, or else by its metadata."""
    own = digest(cell["source"])
    same = [c for c in checks if own in _handed_out(c) and own != digest("")]
    named = [c for c in checks if name_of(c) == name_of(cell)]
    return next(iter([c for c in named if c in same] or same or named), None)


def _handed_out(check: Cell) -> list[str]:
    """The digests of a check as students get it, and as earlier releases gave it."""
    return [digest(released(check)), *earlier_digests(name_of(check))]


def _as_given(cell: Cell, original: Cell) -> str:
    """The check to run. A handout of an earlier release is held to the one that it came with."""
    own = digest(cell["source"])
    is_earlier = own in earlier_digests(name_of(original))
    is_theirs = mark(cell, "checksum", "gaitnb") in (own, None)
    return str((cell if is_earlier and is_theirs else original)["source"])


def _is_intact(cell: Cell, original: Cell) -> bool:
    """The checksum clears a student whose copy is from before the check was improved."""
    ours = (*_handed_out(original), digest(original["source"]))
    return digest(cell["source"]) in (*ours, mark(cell, "checksum", "gaitnb"))


def _reason(problem: str | None, is_intact: bool) -> str:
    if problem and "NameError" in problem:
        problem += "\nCells run from top to bottom, so define a name above where it is used."
    if is_intact:
        return problem or ""
    outcome = f"says: {problem}" if problem else "would have passed."
    return f"Its check was edited, so it earns no points. The original check {outcome}"


def _imports(cell: Cell) -> list[str]:
    lines = statements(re.sub(r"^[%!].*", "", cell["source"], flags=re.M)) or []
    return [line for line in lines if line.startswith(("import ", "from "))]


def _answer(question: Task, cells: list[Cell]) -> str:
    """All that stands between a question and the next statement, since students add cells."""
    statement = question.cells[0]
    slot = next(filter(is_question, question.cells))
    starts = [i for i, c in enumerate(cells) if name_of(c) == name_of(slot)]
    starts += [i + 1 for i, c in enumerate(cells) if c["source"] == statement["source"]]
    parts = []
    if starts:
        for cell in cells[starts[0] :]:
            is_next = name_of(cell) or (
                cell["cell_type"] != "code" and cell["source"].startswith("## ")
            )
            if is_next and name_of(cell) != name_of(slot):
                break
            parts.append("" if mark(cell, "task") else cell["source"].replace(TEXT_STUB[0], ""))
    return "\n\n".join(parts).strip()
