"""What became of every student and every file."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import datetime

from gaitbook.teaching.marking import Marks
from gaitbook.teaching.platforms import Owner
from gaitbook.teaching.sheets import Row, value_of


def status_of(student_marks: Marks, has_roster: bool) -> str:
    """A student's word in the column ``status``."""
    if not student_marks.submission.owner:
        return "absent"
    if has_roster and not student_marks.submission.member.row:
        return "not on the roster"
    if student_marks.waiting:
        return "waiting"
    return "graded" if student_marks.attempt else "no notebook"


def timing_of(marks: Marks, due: datetime | None) -> tuple[str, str]:
    """When the graded attempt came, and ``yes`` or ``no`` for late. Each is empty if unknown."""
    owner = marks.attempt.owner if marks.attempt else marks.submission.owner
    if not owner:
        return "", ""
    row = marks.submission.member.row
    late = {True: "yes", False: "no", None: ""}[_is_late(owner, row, due)]
    if owner.time:
        return f"{owner.time:%Y-%m-%d %H:%M:%S %z}".strip(), late
    return value_of(row, "last modified (submission)"), late


def _is_late(owner: Owner, row: Row, due: datetime | None) -> bool | None:
    """By the deadline if one was given, and else by what the platform says."""
    if owner.time and due:
        # Blackboard's times have no zone, and are taken to be in the deadline's.
        time = owner.time.replace(tzinfo=owner.time.tzinfo or due.tzinfo)
        return time.timestamp() > due.timestamp()
    delay = value_of(row, "lateness (h:m:s)")
    if delay:  # Gradescope
        return bool(delay.strip("0:"))
    if value_of(row, "identifier") and value_of(row, "status"):  # Moodle, in English
        return "late" in value_of(row, "status").split()
    return owner.is_late


def fates_of(marks: Sequence[Marks], strays: Mapping[str, str]) -> list[tuple[str, str, str]]:
    """Each file's path, its student, and what was done with it."""
    rows = [(path, "", why) for path, why in strays.items()]
    for student_marks in marks:
        for attempt in student_marks.submission.attempts:
            if attempt is student_marks.attempt:
                fate = "Graded."
            else:
                fate = "Another of their notebooks counts."
            rows.append((str(attempt.file.path), student_marks.student, fate))
        for path, why in student_marks.submission.others.items():
            rows.append((path, student_marks.student, f"It {why.partition('. ')[0].rstrip('.')}."))
    return sorted(rows)


def summary_of(marks: Sequence[Marks], strays: Mapping[str, str], has_roster: bool) -> list[str]:
    """The lines that count the students and the files, and name what the teacher should check."""
    statuses = Counter(status_of(each, has_roster) for each in marks)
    by_status = ", ".join(f"{count} {status}" for status, count in statuses.items())
    files = {path for path, _, _ in fates_of(marks, strays)}
    graded = {each.attempt.file.path for each in marks if each.attempt}
    others = len(files) - len(graded) - len(strays)
    lines = [
        f"Students: {len(marks)} ({by_status}).",
        f"Files: {len(files)} ({len(graded)} graded, {others} not graded, {len(strays)} nobody's).",
    ]
    waiting = [each.student for each in marks if each.waiting]
    if waiting:
        lines.append(
            "Waiting for your points in marks.csv, and so left out of the files to upload: "
            f"{'; '.join(waiting)}."
        )
    for each in marks:
        lines += [f"{each.student}: {text}" for text in each.to_check]
    return lines
