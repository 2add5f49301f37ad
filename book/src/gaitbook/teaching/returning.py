"""Write what grading found: the table, the pages, and the files for a gradebook."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from gaitbook.reporting.pages import page_of
from gaitbook.run.spreadsheets import csv_of
from gaitbook.teaching import accounts, entered, gradebooks
from gaitbook.teaching.exercise import Exercise
from gaitbook.teaching.likeness import likenesses
from gaitbook.teaching.marking import Marks
from gaitbook.teaching.roster import Roster, slugs_of
from gaitnb.errors import GaitnbError
from gaitnb.replacing import locked, replace_files

FORMAT = 1
RECORD = "grading.json"
USUAL = ("grades.csv", "index.html", "open_answers.html", "feedback", "marks.csv", "accounts.csv")
OUTPUTS = (*USUAL, *gradebooks.NAMES, RECORD, "earlier")
ABOUT = ("id", "email", "status", "submitted", "late")


@dataclass(frozen=True, kw_only=True)
class Course:
    """All but the marks that the outputs depend on."""

    exercise: Exercise
    out: Path
    seed: int
    roster: Roster | None
    due: datetime | None
    column: str
    strays: Mapping[str, str]
    free: Sequence[str] = ()  # the checks that the blank handout passes


def record_of(out: Path) -> dict:
    """What the last grading into this folder left for the next: its seed, pages and summary."""
    try:
        record = json.loads((out / RECORD).read_bytes())
        is_later = record["format"] > FORMAT
    except (OSError, ValueError, LookupError, TypeError):
        return {}
    if is_later:
        raise GaitnbError(f"{out} was written by a later gaitnb than this one. Upgrade gaitnb.")
    return record


def write_grades(marks: list[Marks], course: Course) -> list[Path]:
    """Replace the earlier outputs whole, and keep a copy of any table that a teacher may edit."""
    exercise = course.exercise
    out = course.out
    has_roster = course.roster is not None
    left = entered.enter(entered.read_entered(out / "marks.csv", exercise), marks, exercise)
    alike = likenesses(marks, exercise)
    summary = accounts.summary_of(marks, course.strays, has_roster)
    summary += [f"The blank handout passes the check {name}. Mend it." for name in course.free]
    summary += gradebooks.advice_for(course.roster, marks)
    summary += [f"Rows at the end of marks.csv that fit nobody here: {len(left)}."] * bool(left)
    summary += [f"Answers that are alike, to look at in index.html: {len(alike)}."] * bool(alike)
    if course.due and not any(own.attempt and own.attempt.owner.time for own in marks):
        summary.append("--due was not used: only Blackboard's and Gradescope's files have times.")

    most = sum([*exercise.points.values(), *exercise.worth.values()])
    slugs = dict(zip(marks, slugs_of(own.student for own in marks), strict=True))
    about = {own: _about(own, course) for own in marks}
    shared = {"exercise": exercise, "most": most, "slugs": slugs, "overall": entered.OVERALL}
    pages = {own: page_of("feedback", marks=own, **shared) for own in marks}
    fates = accounts.fates_of(marks, course.strays)
    found = {"summary": summary, "alike": alike, "about": about, "fates": fates}
    files = {
        "grades.csv": _table(marks, about, course),
        "index.html": page_of("class", seed=course.seed, **found, **shared),
        "open_answers.html": page_of("open_answers", **shared),
        "marks.csv": entered.sheet_of(marks, exercise, left),
        "accounts.csv": csv_of([("file", "student", "fate"), *fates]),
        **gradebooks.tables_for(course.roster, marks, most, course.column),
        **gradebooks.archives_for(course.roster, pages, exercise),
        **{f"feedback/{slugs[own]}.html": page for own, page in pages.items()},
    }
    record = {
        "format": FORMAT,
        "exercise": exercise.name,
        "seed": course.seed,
        "files": list(files),
        "summary": summary,
    }
    with locked(out):
        listed = [name for name in record_of(out).get("files", ()) if _is_ours(str(name))]
        earlier = [*listed, *files, RECORD]
        for name in ("grades", "marks"):
            path = out / f"{name}.csv"
            if path.is_file() and path.read_bytes() != files[path.name]:
                spare = (f"earlier/{name}-{i}.csv" for i in count(1))
                files[next(n for n in spare if not (out / n).exists())] = path.read_bytes()
        replace_files(out, files | {RECORD: json.dumps(record, indent=1).encode()}, earlier)
    return [out / name for name in (*USUAL, *(n for n in gradebooks.NAMES if n in files))]


def _is_ours(name: str) -> bool:
    return name in gradebooks.NAMES or bool(re.fullmatch(r"feedback/[\w-]+\.html", name))


def _about(own: Marks, course: Course) -> dict[str, str]:
    member = own.submission.member
    status = accounts.status_of(own, course.roster is not None)
    values = (member.id, member.email, status, *accounts.timing_of(own, course.due))
    return dict(zip(ABOUT, values, strict=True))


def _table(marks: list[Marks], about: Mapping[Marks, dict[str, str]], course: Course) -> bytes:
    """After the checks come the teacher's points, and who and when, where there are any."""
    checks = list(course.exercise.points)
    asked = [*course.exercise.worth, entered.OVERALL]
    questions = [q for q in asked if any(q in own.entered for own in marks)]
    more = ABOUT if course.roster or any(own["id"] for own in about.values()) else ()
    titles = [f"student_{name}" if name in (*checks, *questions) else name for name in more]
    rows = [
        [
            *(own.student, own.total, *own.points.values()),
            *(own.entered.get(question, "") for question in questions),
            *(about[own][name] for name in more),
        ]
        for own in marks
    ]
    return csv_of([["student", "total", *checks, *questions, *titles], *rows])
