"""Run one submission, with the original checks in the places of the student's copies."""

import re
from collections import Counter
from dataclasses import dataclass, field

from gaitnb.course.teaching.cells import (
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
from gaitnb.course.teaching.exercise import Exercise, Task
from gaitnb.course.teaching.kernel import Kernel
from gaitnb.course.teaching.submissions import Submission

MOST_STOPS = 3  # after so many, the cells that a student added are skipped
SETTING_UP = 6  # the opening cells, which import PyTorch, get so many times the usual limit
INSTALLING = re.compile(r"^(\s*)[!%]\s*(pip3?|conda|mamba|uv|apt|\S*python\S* -m pip)\b.*", re.M)
FRESH_CHECKS = "import importlib, gaitnb.course.teaching.checks as _c; importlib.reload(_c)"


@dataclass
class Marks:
    """For each check, the student's ``points`` and the ``reasons`` for any that were lost.

    ``about_files`` is on what was handed in, and ``notes`` on how its cells ran.
    """

    student: str
    points: dict[str, float]
    reasons: dict[str, str]
    answers: dict[str, str] = field(default_factory=dict)
    about_files: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def total(self) -> float:
        return sum(self.points.values())


def unmarked(submission: Submission, exercise: Exercise, reason: str) -> Marks:
    """No points, for one reason."""
    checks = exercise.points
    answers = {task.name: _answer(task, submission.cells) for task in exercise.questions}
    reasons = dict.fromkeys(checks, reason)
    return Marks(
        submission.student, dict.fromkeys(checks, 0), reasons, answers, [*submission.notes]
    )


def mark_submission(
    submission: Submission, exercise: Exercise, kernel: Kernel, timeout_s: float
) -> Marks:
    """Run the student's code from top to bottom. Whatever fails, the next cell is still run."""
    marks = unmarked(submission, exercise, "Its check was deleted, so it earns no points.")
    checks = [cell for cell in exercise if is_check(cell)]
    opening = [c for c in exercise.opening if c["cell_type"] == "code" and not mark(c, "solution")]
    for cell in opening:
        if problem := kernel.run(cell["source"], SETTING_UP * timeout_s):
            marks.notes.append(f"The exercise's own opening cell failed. {problem}")
    # A student may have used the name of a checking function for something else.
    prelude = "\n".join([FRESH_CHECKS, *(line for cell in opening for line in _imports(cell))])
    slots = Counter(name_of(c) for c in submission.cells if mark(c, "solution"))
    marks.notes += [
        f"{n} is there {k} times. Each copy replaces the last." for n, k in slots.items() if k > 1
    ]
    already_run, intact, trouble = {digest(c["source"]) for c in opening}, set(), ""

    for number, cell in enumerate(submission.cells, start=1):
        if cell["cell_type"] != "code" or digest(cell["source"]) in already_run:
            continue
        if original := _original(cell, checks):
            name, is_intact = name_of(original), _is_intact(cell, original)
            if is_intact or name not in intact:
                problem = kernel.run(prelude, SETTING_UP * timeout_s, replay=False)
                problem = problem or kernel.run(original["source"], timeout_s, replay=False)
                marks.points[name] = exercise.points[name] if is_intact and not problem else 0
                marks.reasons[name] = _reason(problem and trouble + problem, is_intact)
                intact |= {name} if is_intact else set()
                trouble = ""
        elif kernel.stops >= MOST_STOPS and not name_of(cell):
            marks.notes.append(f"Cell {number} was skipped, after {MOST_STOPS} had to be stopped.")
        elif problem := kernel.run(INSTALLING.sub(r"\1pass", cell["source"]), timeout_s):
            marks.notes.append(f"Cell {number} failed. {problem}")
            trouble = f"{marks.notes[-1]}\nThen the check failed. "
    return marks


def _original(cell: Cell, checks: list[Cell]) -> Cell | None:
    """The check that a student's cell is a copy of: by its code, or else by its metadata."""
    same = [c for c in checks if digest(released(c)) == digest(cell["source"]) != digest("")]
    named = [c for c in checks if name_of(c) == name_of(cell)]
    return next(iter([c for c in named if c in same] or same or named), None)


def _is_intact(cell: Cell, original: Cell) -> bool:
    """The checksum clears a student whose copy is from before the check was improved."""
    ours = (digest(released(original)), digest(original["source"]))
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
    statement, slot = question.cells[0], next(filter(is_question, question.cells))
    starts = [i for i, c in enumerate(cells) if name_of(c) == name_of(slot)]
    starts += [i + 1 for i, c in enumerate(cells) if c["source"] == statement["source"]]
    parts = []
    for cell in cells[starts[0] :] if starts else ():
        is_next = name_of(cell) or (
            cell["cell_type"] != "code" and cell["source"].startswith("## ")
        )
        if is_next and name_of(cell) != name_of(slot):
            break
        parts.append(cell["source"].replace(TEXT_STUB[0], ""))
    return "\n\n".join(parts).strip()
