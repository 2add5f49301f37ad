"""Notebooks to hand in, and what grading made of them."""

import csv
import json
from html import unescape

import nbformat

from gaitbook import assign
from gaitbook.teaching.cells import name_of
from gaitbook.teaching.exercise import read_exercise
from gaitnb.files import shipped

CHAPTER = "honest_evaluation"


def solved(folder, chapter=CHAPTER, tasks=None):
    """The student's notebook, with our answers typed into it."""
    notebook = nbformat.read(assign(chapter, out=folder / "given", tasks=tasks), as_version=4)
    for cell, own in zip(notebook.cells, read_exercise(chapter).only(tasks), strict=True):
        if cell.metadata.get("editable"):
            cell.source = own["source"]
    return notebook


def cell(notebook, name):
    return next(c for c in notebook.cells if name_of(c) == name)


def hand_in(folder, **notebooks):
    (folder / "in").mkdir(exist_ok=True)
    for name, notebook in notebooks.items():
        (folder / "in" / f"{name}.ipynb").write_text(json.dumps(notebook))
    return folder / "in"


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def grades(out):
    """Each student's total, and their points for each check."""
    numbers = {row.pop("student"): row for row in rows(out / "grades.csv")}
    about = ("id", "email", "status", "submitted", "late")
    return {s: [float(x) for k, x in row.items() if k not in about] for s, row in numbers.items()}


def feedback(out, student):
    return unescape((out / "feedback" / f"{student}.html").read_text())


def task_of_the_guide():
    return shipped("book/guide/tasks.md").read_text().split("```python\n")[1].split("```")[0]
