"""The grades and the feedback, in the forms that Moodle and Canvas take back."""

import html
import io
import re
import textwrap
import zipfile
from collections.abc import Mapping, Sequence

import nbformat

from gaitbook.run.spreadsheets import csv_of
from gaitbook.teaching.exercise import Exercise
from gaitbook.teaching.marking import Marks
from gaitbook.teaching.platforms import ANONYMOUS
from gaitbook.teaching.roster import Roster, name_in
from gaitbook.teaching.sheets import Row
from gaitbook.teaching.worksheets import Worksheet, worksheet_of
from gaitnb.errors import GaitnbError, unknown

NAMES = ("moodle.csv", "moodle_feedback.zip", "canvas.csv", "canvas_feedback.zip")
AGAIN = (
    "Moodle skips a row whose grade has changed since the worksheet was downloaded, as after an "
    'earlier upload. To upload moodle.csv again, tick "Allow updating records that have been '
    'modified more recently in Moodle"; or download a new worksheet, and grade with that.'
)
SCALE = (
    "This assignment has a Scale, which takes no numbers, so moodle.csv holds no new grades. "
    "Choose them from grades.csv; or set the assignment to points, and download a new worksheet."
)
NO_WORKSHEET = (
    "No files for Moodle were written, since only its grading worksheet says who is in which "
    "group. Grade again, with that as --roster."
)
NAMELESS = "Canvas's anonymous grading hides whose these files are, so no grade can go back to it."
CANVAS_NAMES = ("student", "lastname", "firstname")
CANVAS_IDS = ("id", "sis user id", "sis login id", "integration id", "section")
CANVAS_COLUMN = re.compile(r"(.*) \(\d+\)")  # an assignment's title, and its number


def canvas_column(roster: Roster | None, wanted: str | None, otherwise: str) -> str:
    """The gradebook's column for these grades. One that is not there, Canvas offers to add."""
    if not roster or roster.platform != "Canvas":
        if wanted:
            raise GaitnbError("--column is for Canvas. Give its gradebook's export as --roster.")
        return otherwise
    titles = {name: m[1] for name in roster.rows[0] if (m := CANVAS_COLUMN.fullmatch(name))}
    found = [name for name, title in titles.items() if (wanted or otherwise) in (name, title)]
    if wanted and len(found) != 1:
        raise unknown("column", wanted, titles)
    return found[0] if len(found) == 1 else otherwise


def tables_for(
    roster: Roster | None, marks: Sequence[Marks], most: float, column: str
) -> dict[str, bytes]:
    """Whoever handed nothing in, or waits for points, is left out. No grade of theirs changes."""
    present = [own for own in marks if own.submission.member.row and own.has_a_grade]
    if roster and (worksheet := worksheet_of(roster.rows[0])):
        rows = [_for_moodle(own, most, worksheet) for own in present]
        return {"moodle.csv": csv_of([roster.rows[0], *(row.values() for row in rows)])}
    if roster and roster.platform == "Canvas":
        ids = [name for name in roster.rows[0] if name.casefold() in CANVAS_NAMES + CANVAS_IDS]
        stated = [row for row in roster.rows if name_in(row) == "Points Possible"]
        worth = _positive(stated[0].get(column, "") if stated else "") or most
        lines = [
            [*(own.submission.member.row[name] for name in ids), _scaled(own, most, worth)]
            for own in present
        ]
        possible = ["    Points Possible", *[""] * (len(ids) - 1), worth]
        return {"canvas.csv": csv_of([[*ids, column], possible, *lines])}
    return {}


def advice_for(roster: Roster | None, marks: Sequence[Marks]) -> list[str]:
    """What a teacher must know before they upload."""
    if roster and (worksheet := worksheet_of(roster.rows[0])):
        has_a_scale = any(_is_a_scale(row.get(worksheet.maximum, "")) for row in roster.rows)
        return [SCALE] * has_a_scale + [AGAIN]
    owners = [own.submission.owner for own in marks if own.submission.owner]
    advice = [NO_WORKSHEET] * any(owner.platform == "Moodle" for owner in owners)
    return advice + [NAMELESS] * any(ANONYMOUS.match(owner.name) for owner in owners)


def _is_a_scale(maximum: str) -> bool:
    return bool(maximum.strip()) and _positive(maximum) is None


def _for_moodle(own: Marks, most: float, worksheet: Worksheet) -> Row:
    row = dict(own.submission.member.row)
    maximum = row.get(worksheet.maximum, "")
    grade = f"{_scaled(own, most, _positive(maximum) or most):g}"
    if not _is_a_scale(maximum):
        row[worksheet.grade] = grade.replace(".", ",") if "," in maximum else grade
    comments = [html.escape(f"{q}: {text}") for q, text in own.comments.items() if text]
    if comments and worksheet.comments:
        row[worksheet.comments] = "<br>".join(comments)
    return row


def _scaled(own: Marks, most: float, worth: float) -> float:
    return round(min(own.total / (most or 1), 1) * worth, 2)


def _positive(text: str) -> float | None:
    if re.fullmatch(r"\d+([.,]\d+)?", text.strip()):
        return float(text.replace(",", "."))
    return None


def archives_for(
    roster: Roster | None, pages: Mapping[Marks, bytes], exercise: Exercise
) -> dict[str, bytes]:
    """Each platform finds the student by the numbers between the underscores of a name."""
    has_worksheet = roster and worksheet_of(roster.rows[0])
    archives: dict[str, dict[str, bytes]] = {}
    for own, page in pages.items():
        owner = own.attempt.owner if own.attempt else own.submission.owner
        if not owner or own.waiting:
            continue
        if owner.platform == "Moodle" and has_worksheet:
            name = f"{owner.name.replace('_', ' ')}_{owner.id}_assignsubmission_file_/feedback.html"
            archives.setdefault("moodle_feedback.zip", {})[name] = page
        elif owner.platform == "Canvas" and owner.attempt:
            # Canvas gives it the name of the student's own file, so it must be of the same kind.
            kind = "ipynb"
            content = _as_a_notebook(own, exercise)
            if own.attempt and any(p.lower().endswith(".zip") for p in own.attempt.file.path.parts):
                kind = "zip"
                content = _zipped({"feedback.html": page})
            name = f"{owner.name}_{owner.id}_{owner.attempt}_feedback.{kind}"
            archives.setdefault("canvas_feedback.zip", {})[name] = content
    return {name: _zipped(files) for name, files in archives.items()}


def _as_a_notebook(own: Marks, exercise: Exercise) -> bytes:
    """All that a person wrote is indented, so that Markdown shows it as it is."""
    points = own.points | own.entered
    worth = exercise.points | exercise.worth
    words = {name: reason or "Passed." for name, reason in own.reasons.items()} | own.comments
    parts = {f"{own.total:g} of {sum(worth.values()):g} points": "\n".join(own.about_files)}
    for name in dict.fromkeys([*worth, *points, *words]):
        given = f"{points[name]:g}" if name in points else "?"
        share = f": {given} of {worth[name]:g}" if name in worth else f": {points.get(name, 0):+g}"
        parts[name + share] = words.get(name, "")
    if own.notes:
        parts |= {"Notes": "\n".join(own.notes)}
    texts = (f"## {title}\n\n{textwrap.indent(text, '    ')}" for title, text in parts.items())
    cells = [nbformat.v4.new_markdown_cell(text, id=f"cell-{i}") for i, text in enumerate(texts)]
    return nbformat.writes(nbformat.v4.new_notebook(cells=cells)).encode()


def _zipped(files: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, page in files.items():
            archive.writestr(name, page)
    return content.getvalue()
