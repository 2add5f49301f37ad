"""Each student's notebooks, with the one that counts first; and what became of every file."""

import io
import json
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from gaitbook.teaching.assigning import FORMAT, file_name
from gaitbook.teaching.cells import (
    CODE_STUB,
    TEXT_STUB,
    Cell,
    digest,
    is_graded,
    mark,
    name_of,
    released,
)
from gaitbook.teaching.exercise import Exercise
from gaitbook.teaching.naming import stem_of, words_in
from gaitbook.teaching.piles import File, files_in, members, printable
from gaitbook.teaching.platforms import ANONYMOUS, Owner, owners_of, unclear
from gaitbook.teaching.roster import Member, Roster
from gaitnb.errors import GaitnbError

SAME_TIME_S = 60  # files that were copied together say nothing about which is later


@dataclass
class Attempt:
    """A notebook of this exercise, with the ``tasks`` and the ``study`` that it records."""

    file: File
    owner: Owner
    cells: list[Cell]
    tasks: tuple[str, ...] = ()
    study: str = ""


@dataclass
class Submission:
    """One student's ``attempts``, the latest first; or none, with the reason among the ``notes``.

    ``student`` is their name, with their id if another has that name too. ``others`` gives the
    reason for each of their files that is no attempt. It ``is_guessed`` if their folder might
    hold the work of several.
    """

    student: str
    member: Member
    owner: Owner | None = None
    attempts: list[Attempt] = field(default_factory=list)
    others: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    is_guessed: bool = False

    @property
    def cells(self) -> list[Cell]:
        return self.attempts[0].cells if self.attempts else []


class Lateness(NamedTuple):
    """What decides which attempt is the latest. The first field that differs wins.

    So a handout in which nothing was answered is never later than the work that came with it.
    """

    submitted: float  # the platform's time, if it gives one
    is_begun: bool
    upload: float  # Canvas numbers each file, even within one attempt
    numbers: list[int]  # in names that differ in nothing else
    changed_s: float
    answered: int
    name: str


def read_submissions(
    source: Path,
    exercise: Exercise,
    *,
    skip: Collection[Path] = (),
    roster: Roster | None = None,
    strays: dict[str, str] | None = None,
) -> list[Submission]:
    """One for each student, in order of name. Files that are nobody's go into ``strays``."""
    strays = {} if strays is None else strays
    with ExitStack() as stack:
        files = files_in(source, stack, skip)
        strays |= {printable(f.name): "A hidden or a system file." for f in files if f.is_litter}
        handout = file_name(exercise.name).removesuffix(".ipynb")
        owners = owners_of([file for file in files if not file.is_litter], handout)
        groups = _files_by_student(owners, roster, strays)
        if not groups:
            raise GaitnbError(f"{source} holds no submissions. Give the folder or zip with them.")
        everybody = dict.fromkeys([*groups, *(roster.members if roster else ())])
        names = Counter(member.name for member in everybody)
        found = []
        for member in everybody:
            name = member.name if names[member.name] == 1 else member.longer_name
            found.append(_read(name, member, groups[member], exercise))
    if not roster:
        _check_folders(found, exercise, handout)
    return sorted(found, key=lambda submission: submission.student.casefold())


def _files_by_student(
    owners: Mapping[File, Sequence[Owner]], roster: Roster | None, strays: dict[str, str]
) -> dict[Member, dict[File, Owner]]:
    """Deal the files out. A team's file goes to each of its members, and nobody's to ``strays``."""
    groups: dict[Member, dict[File, Owner]] = defaultdict(dict)
    for file, named in owners.items():
        if roster:
            if any(map(ANONYMOUS.match, file.path.parts)):
                raise GaitnbError(
                    f"{file.path} is from Canvas's anonymous grading, whose names fit nobody. "
                    "Turn that off and download the submissions again, or grade with no roster."
                )
            named = [teammate for owner in named for teammate in roster.team(owner)]
        students = {_member(file, owner, roster, groups): owner for owner in named}
        for member, owner in students.items():
            if member:
                groups[member][file] = owner
        if not any(students):
            strays[str(file.path)] = "It is no student's work."
    if groups and roster and not any(member.row for member in groups):
        raise GaitnbError(
            f"Nobody who handed in work is on the roster, not even {next(iter(groups)).name}. "
            "Give the one of this class and, for Moodle, of this assignment."
        )
    return groups


def _member(
    file: File, owner: Owner, roster: Roster | None, so_far: dict[Member, dict[File, Owner]]
) -> Member | None:
    """The student whom a file's ``owner`` names; ``None`` if it is no work and names nobody."""
    is_work = file.path.suffix.lower() in (".ipynb", ".zip")
    found = roster.find(owner) if roster else []
    if len(found) > 1:
        raise unclear(file, f"{len(found)} students on the roster could be {owner.name}")
    if roster and is_work:
        named = (member for alias in owner.aliases for member in roster.find(Owner(alias)))
        found = list(dict.fromkeys([*found, *named]))
    if len(found) > 1:
        raise unclear(file, f"its path names several students, {found[0].name} and {found[1].name}")
    if found:
        ids = {other.id for other in so_far.get(found[0], {}).values()} | {owner.id}
        if len(ids - {""}) > 1:
            raise unclear(file, f"two students are called {owner.name}, and the roster has one")
        return found[0]
    if owner.name and (not roster or owner.platform):
        return Member(owner.name, owner.id, owner.email)
    if is_work:
        why = f"{owner.name} is not on the roster" if owner.name else "it has no student's name"
        raise unclear(file, why)
    return None


def _check_folders(found: list[Submission], exercise: Exercise, handout: str) -> None:
    """Answers under unlike names may be a group of students' rather than one student's attempts.

    A name that others have too is nobody's. One plain folder shows that folders are students.
    """
    names = [
        {words_in(a.file.path, handout, s.student) for a in s.attempts if _is_begun(a, exercise)}
        for s in found
    ]
    uses = Counter(words for own in names for words in own)
    for submission, own in zip(found, names, strict=True):
        unshared = [words for words in own if uses[words] == 1 or not words]
        submission.is_guessed = len(unshared) > 1 and not submission.member.id
    guessed = [s for s in found if s.is_guessed]
    plain = (s for s in found if s.attempts and not s.is_guessed)
    if guessed and all(stem_of(s.attempts[0].file.path) == s.student for s in plain):
        why = f"{guessed[0].student} may be one student's, or several, which --roster would settle"
        raise unclear(guessed[0].attempts[0].file, why)


def _read(student: str, member: Member, files: dict[File, Owner], exercise: Exercise) -> Submission:
    """Open each of a student's files, and those inside their zips."""
    latest = max(files.values(), key=lambda owner: owner.attempt, default=None)
    found = Submission(student, member, latest)
    queue = list(files.items())
    for file, owner in queue:  # which grows as zips are opened
        try:
            if file in files and file.path.suffix.lower() == ".zip":
                inside = members(zipfile.ZipFile(io.BytesIO(file.read())), f"{file.name}/")
                queue += [(each, owner) for each in inside if not each.is_litter]
                found.others[str(file.path)] = "is a zip, which was opened."
            elif file.path.suffix == ".npz":
                found.others[str(file.path)] = "holds data, and no work. Hand in the .ipynb file."
            else:
                found.attempts.append(_notebook(file, owner, exercise))
        except GaitnbError as error:
            found.others[str(file.path)] = str(error)
        except Exception:  # one student's file, however broken, must not stop the class
            found.others[str(file.path)] = (
                "is not a notebook, or is damaged. Hand in the .ipynb file."
            )
    found.attempts = _latest_first(found.attempts, exercise)
    if not found.attempts:
        faults = [f"{Path(path).name} {why}" for path, why in found.others.items()]
        found.notes = faults[:5] or ["Nothing was handed in."]
    elif found.owner and found.owner.time and found.owner.attempt > found.attempts[0].owner.attempt:
        found.notes = ["The latest attempt holds no notebook of this exercise."]
    return found


def _latest_first(attempts: list[Attempt], exercise: Exercise) -> list[Attempt]:
    """Sort a student's attempts by their ``Lateness``."""
    names = [str(attempt.file.path).casefold() for attempt in attempts]
    are_numbered = len({re.sub(r"[\W\d_]|copy", "", name) for name in names}) == 1
    newest_s = max((attempt.file.changed_s for attempt in attempts), default=0)

    def lateness(attempt: Attempt) -> Lateness:
        numbers = re.findall(r"\d{1,18}", attempt.file.name) if are_numbered else []
        return Lateness(
            submitted=attempt.owner.attempt if attempt.owner.time else 0,
            is_begun=_is_begun(attempt, exercise),
            upload=attempt.owner.attempt,
            numbers=[int(number) for number in numbers],
            changed_s=min(attempt.file.changed_s, newest_s - SAME_TIME_S),
            answered=-_blanks(attempt),
            name=attempt.file.name,
        )

    return sorted(attempts, key=lateness, reverse=True)


def _notebook(file: File, owner: Owner, exercise: Exercise) -> Attempt:
    """A notebook is known by what is in it, whatever its file is called."""
    notebook = json.loads(file.read())
    cells = [
        {
            "cell_type": cell["cell_type"],
            "source": printable("".join(cell.get("source") or "")).replace("\r\n", "\n"),
            "metadata": cell.get("metadata"),
        }
        for cell in notebook["cells"]
    ]
    form = mark(notebook, "format", "gaitnb")
    if isinstance(form, int) and form > FORMAT:
        raise GaitnbError("was assigned with a later gaitnb than this one. Upgrade gaitnb.")
    graded = [cell for cell in exercise if is_graded(cell)]
    names = {name_of(c) for c in graded}
    digests = {digest(released(c)) for c in graded}
    is_ours = mark(notebook, "exercise", "gaitnb") == exercise.name
    digests.discard(digest(TEXT_STUB[0]))
    if not (is_ours or any(name_of(c) in names or digest(c["source"]) in digests for c in cells)):
        raise GaitnbError(f"has none of the tasks of {exercise.name}. Hand in that notebook.")
    listed = mark(notebook, "tasks", "gaitnb")
    tasks = tuple(map(str, listed)) if isinstance(listed, list) else ()
    return Attempt(file, owner, cells, tasks, str(mark(notebook, "study", "gaitnb") or ""))


def _is_begun(attempt: Attempt, exercise: Exercise) -> bool:
    return _blanks(attempt) < sum(bool(mark(cell, "solution")) for cell in exercise)


def _blanks(attempt: Attempt) -> int:
    sources = [cell["source"] for cell in attempt.cells]
    return sum(CODE_STUB[1] in source or source.strip() in TEXT_STUB for source in sources)
