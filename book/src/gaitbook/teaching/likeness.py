"""Answers that are the same as ours, or as each other's. That proves nothing."""

import ast
import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from gaitbook.teaching.cells import CODE_STUB, Cell, mark, name_of, parsed
from gaitbook.teaching.exercise import Exercise, Task
from gaitbook.teaching.marking import Marks

FEWEST_WORDS = 8  # shorter answers agree by chance


@dataclass(frozen=True)
class Likeness:
    """These ``students`` gave one answer to a ``task``, which may be ``ours`` too."""

    task: str
    students: list[str]
    ours: bool


def likenesses(marks: list[Marks], exercise: Exercise) -> list[Likeness]:
    """Comments, layout, and the names that the code gives to things make no difference."""
    found = []
    for task in exercise.tasks:
        slots = [cell for cell in task.cells if mark(cell, "solution")]
        ours = _essence(task, slots, {task.name: slots[-1]["source"]} if slots else {})
        groups = defaultdict(list)
        for own in marks:
            essence = _essence(task, own.cells, own.answers)
            if essence:
                groups[essence].append(own)
        found += [
            Likeness(task.name, [own.student for own in alike], essence == ours)
            for essence, alike in groups.items()
            # The members of a group hand in one file between them.
            if essence == ours or len({own.attempt.file.name for own in alike if own.attempt}) > 1
        ]
    return found


def _essence(task: Task, cells: list[Cell], answers: Mapping[str, str]) -> str:
    slots = [c for c in task.cells if mark(c, "solution") and c["cell_type"] == "code"]
    if not slots:
        words = re.findall(r"\w+", answers.get(task.name, "").casefold())
        return " ".join(words) if len(words) >= FEWEST_WORDS else ""
    own = [cell for cell in cells if name_of(cell) in map(name_of, slots)]
    if not own:  # some editors drop the metadata
        start = re.search(r"(?m)^(def|class) \w+", slots[0]["source"])
        own = [cell for cell in cells if start and start[0] in cell["source"]][-1:]
    source = "\n".join(cell["source"] for cell in own)
    tree = parsed(source)
    if tree and tree.body and CODE_STUB[1] not in source:
        return _without_names(tree)
    return ""


def _without_names(tree: ast.Module) -> str:
    """Each name that the code defines becomes its number, and docstrings go."""
    places = {ast.Name: "id", ast.arg: "arg", ast.FunctionDef: "name"}
    nodes = [node for node in ast.walk(tree) if type(node) in places]
    defining = [n for n in nodes if not isinstance(getattr(n, "ctx", None), ast.Load)]
    names = list(dict.fromkeys(getattr(node, places[type(node)]) for node in defining))
    for node in nodes:
        name = getattr(node, places[type(node)])
        if name in names:
            setattr(node, places[type(node)], str(names.index(name)))
        if isinstance(node, ast.FunctionDef) and ast.get_docstring(node):
            node.body = node.body[1:]
    return ast.dump(tree)
