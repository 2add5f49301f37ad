"""Cells with nbgrader's metadata: what each is for, and what a student may see of it."""

import ast
import hashlib
import re
from threading import Lock
from typing import Any

from gaitnb.errors import GaitnbError

Cell = dict[str, Any]

CODE_STUB = ("# YOUR CODE HERE", "raise NotImplementedError()")
TEXT_STUB = ("YOUR ANSWER HERE",)
MARKER = re.compile(r"\b(BEGIN|END)[ _]+(SOLUTION|HIDDEN TESTS|MARK SCHEME)", re.IGNORECASE)
_parsing = Lock()  # Python 3.11's parser can fail when two threads are in it


def mark(cell: Cell, key: str, space: str = "nbgrader") -> Any:
    """One value of a cell's metadata, which in a submission can be anything."""
    metadata = cell.get("metadata")
    marks = metadata.get(space) if isinstance(metadata, dict) else None
    return marks.get(key) if isinstance(marks, dict) else None


def name_of(cell: Cell) -> str:
    return str(mark(cell, "grade_id") or "")


def is_graded(cell: Cell) -> bool:
    return bool(mark(cell, "grade") or mark(cell, "task"))


def is_check(cell: Cell) -> bool:
    return cell["cell_type"] == "code" and is_graded(cell) and not is_question(cell)


def is_question(cell: Cell) -> bool:
    """Whether a person has to mark this cell; or, for nbgrader's "task", the work below it."""
    return bool(mark(cell, "task") or (mark(cell, "solution") and mark(cell, "grade")))


def released(cell: Cell) -> str:
    """A cell's text without its solution, its hidden tests and its marking scheme."""
    is_code = cell["cell_type"] == "code"
    is_answer = mark(cell, "solution")
    stub = CODE_STUB if is_code else TEXT_STUB
    where = f"The cell {name_of(cell) or cell['source'][:40]!r}"
    lines: list[str] = []
    inside = None
    solved = False
    for line in cell["source"].split("\n"):
        marker = MARKER.search(line)
        if not marker or not (marker[0].isupper() or line.lstrip().startswith(("#", "="))):
            lines += [] if inside else [line]
            continue
        edge = marker[1].upper()
        kind = marker[2].upper()
        if inside != (None if edge == "BEGIN" else kind):
            raise GaitnbError(f"{where} has {edge} {kind} out of turn. Give each BEGIN one END.")
        inside = kind if edge == "BEGIN" else None
        if inside == "SOLUTION":
            if not is_answer:
                raise GaitnbError(
                    f'{where} holds a solution. Give it nbgrader\'s "solution": true.'
                )
            indent = line[: len(line) - len(line.lstrip())]
            lines = lines + [indent + part for part in stub]
            solved = True
    if inside:
        raise GaitnbError(f"{where} has BEGIN {inside} with no END {inside}. Add that line.")
    return "\n".join(stub if is_answer and not solved else lines)


def parsed(source: str) -> ast.Module | None:
    """A cell's code as a tree; ``None`` if it is not plain Python."""
    try:
        with _parsing:
            tree = ast.parse(source)
        ast.unparse(tree)  # which fails now, and not later, if it is nested too deeply
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    return tree


def statements(source: str) -> list[str] | None:
    """A cell's statements in one layout, with no comments; ``None`` if it is not plain Python."""
    tree = parsed(source)
    if tree is None:
        return None
    return [ast.unparse(statement) for statement in tree.body]


def digest(source: str) -> str:
    """The same for two cells that differ only in their layout and comments."""
    parts = statements(source)
    meaning = " ".join(source.split()) if parts is None else "\n".join(parts)
    return hashlib.sha256(meaning.encode(errors="replace")).hexdigest()[:16]
