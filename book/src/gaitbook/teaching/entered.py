"""marks.csv, in which a teacher enters points and comments. Grading again keeps them."""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path

from gaitbook.run.spreadsheets import FORMULA_MARKS, csv_of
from gaitbook.teaching.exercise import Exercise
from gaitbook.teaching.marking import Marks
from gaitbook.teaching.roster import is_same_id
from gaitbook.teaching.sheets import Row, column_of, read_sheet, value_of
from gaitnb.errors import GaitnbError

OVERALL = "(overall)"  # the row for a comment on the whole, and for points to add or take away
COLUMNS = ("student", "id", "question", "out_of", "points", "comment", "answer")
MOST_CHARACTERS = 5000  # of an answer; the page of open answers has all of it


def read_entered(path: Path, exercise: Exercise) -> list[Row]:
    """The rows that have been filled in. A slip is refused now, before any notebook runs."""
    rows = read_sheet(path, COLUMNS) if path.exists() else []
    needed = ("student", "question", "points") if rows else ()
    lacking = [name for name in needed if not column_of(rows[0], name)]
    if lacking:
        raise GaitnbError(f"{path} has no column {lacking[0]}. Restore it, or move the file away.")
    tidy = [{name: _as_typed(value_of(row, name)) for name in COLUMNS} for row in rows]
    filled = [row for row in tidy if row["points"] or row["comment"]]
    seen = set()
    for row in filled:
        where = f"{row['student']} in {row['question']}"
        most = exercise.worth.get(row["question"], math.inf)
        least = 0 if row["question"] in exercise.worth else -math.inf
        if row["points"] and not least <= _number(row["points"]) <= most:
            wanted = f"from 0 to {most:g}" if least == 0 else "such as 1.5 or -2"
            raise GaitnbError(f"{path} gives {row['points']!r} to {where}. Give a number {wanted}.")
        key = (row["student"], row["id"], row["question"])
        if key in seen:
            raise GaitnbError(f"{path} has two rows for {where}. Keep one.")
        seen.add(key)
    return filled


def enter(rows: list[Row], marks: Sequence[Marks], exercise: Exercise) -> list[Row]:
    """Add the teacher's points and comments to ``marks``, and return the rows that fit nobody."""
    left = []
    questions = [*exercise.worth, OVERALL]
    for row in rows:
        owners = _owners(row, marks)
        if len(owners) != 1 or (question := row["question"]) not in questions:
            left.append(row)
            continue
        own = owners[0]
        own.comments[question] = row["comment"]
        if row["points"]:
            own.entered[question] = _number(row["points"])
            if question != OVERALL and not _is_as_saved(_shown(own, question), row["answer"]):
                own.to_check.append(f"The answer to {question} has changed since it was marked.")

    for own in marks:
        answered = [name for name, most in exercise.worth.items() if most and own.answers[name]]
        own.waiting = [name for name in answered if name not in own.entered]
    return left


def sheet_of(marks: Sequence[Marks], exercise: Exercise, left: list[Row]) -> bytes:
    """A question at a time, which is the fairest order in which to mark."""
    rows = [
        [
            *(own.student, own.submission.member.id, question, most),
            *(own.entered.get(question, ""), own.comments.get(question, ""), _shown(own, question)),
        ]
        for question, most in [*exercise.worth.items(), (OVERALL, "")]
        for own in marks
    ]
    return csv_of([COLUMNS, *rows, *(row.values() for row in left)])


def _owners(row: Row, marks: Sequence[Marks]) -> list[Marks]:
    """By name, unless the ids show a namesake; and by id where a name has changed."""
    given = "" if re.fullmatch(r"[\d.,]+E\+\d+", row["id"]) else row["id"]  # rounded by Excel
    with_id = [own for own in marks if any(is_same_id(given, known) for known in own.ids)]
    possible = [own for own in marks if not given or not any(own.ids) or own in with_id]
    return (
        [own for own in possible if own.student == row["student"]]
        or with_id
        or [own for own in possible if own.named == row["student"]]
    )


def _is_as_saved(answer: str, saved: str) -> bool:
    """Some spreadsheets save a letter that their encoding lacks as a question mark."""
    now = " ".join(answer.split())
    then = " ".join(saved.split())
    pairs = zip_longest(now, then, fillvalue="")
    return all(new == old or (old == "?" and not new.isascii()) for new, old in pairs)


def _shown(own: Marks, question: str) -> str:
    return own.answers.get(question, "")[:MOST_CHARACTERS]


def _number(text: str) -> float:
    try:
        number = float(text.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def _as_typed(text: str) -> str:
    """Without the quote that kept a spreadsheet from taking it as a formula."""
    is_guarded = text.startswith("'") and text[1:].lstrip().startswith(FORMULA_MARKS)
    return text[is_guarded:].strip()
