"""The columns of Moodle's grading worksheet, whose titles are in the teacher's language."""

import re
from dataclasses import dataclass

from gaitbook.teaching.sheets import Row, column_of


@dataclass(frozen=True)
class Worksheet:
    """The titles of the columns that we use. One that the worksheet lacks is empty.

    ``groups`` are those that may hold a group's name. ``maximum`` holds a scale, if there is one.
    """

    id: str
    name: str
    grade: str
    maximum: str
    comments: str
    groups: tuple[str, ...]


def worksheet_of(row: Row) -> Worksheet | None:
    """In English by its titles, and otherwise by their order, which is the same everywhere."""
    if column_of(row, "identifier") and column_of(row, "grade"):
        english = ("identifier", "full name", "grade", "feedback comments")
        who, name, grade, comments = (column_of(row, title) or "" for title in english)
        maximum = column_of(row, "maximum grade", "scale")
        group = column_of(row, "group")
        return Worksheet(who, name, grade, maximum or "", comments, (group,) if group else ())
    titles = [*row, ""]
    if not re.fullmatch(r"\D+\d+", row.get(titles[0], "")):  # as in Participant 123
        return None
    # The grade's title comes again in brackets, in that of the time when it was last changed.
    for at, grade in enumerate(titles[1:-1], start=1):
        for changed in range(at + 2, len(row)):
            if titles[changed].casefold().endswith(f"({grade.casefold()})"):
                name = titles[1] if at > 2 else ""  # blind marking has only a status before it
                maximum = titles[at + 1]
                comments = titles[changed + 1]
                return Worksheet(titles[0], name, grade, maximum, comments, tuple(titles[2:at]))
    return None
