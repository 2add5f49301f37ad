"""Find each student's notebook in a folder, or in a course platform's zip. Nothing is unpacked."""

import io
import json
import re
import unicodedata
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from gaitnb.course.teaching.assigning import FORMAT, file_name
from gaitnb.course.teaching.cells import CODE_STUB, TEXT_STUB, Cell, digest, mark, name_of, released
from gaitnb.course.teaching.exercise import Exercise
from gaitnb.errors import GaitnbError

Files = dict[PurePosixPath, Callable[[], IO[bytes]]]

MOST_MB = 50
LITTER = ("__macosx", "__pycache__", "thumbs.db", "desktop.ini")
PLATFORMS = (
    re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_"),  # Moodle
    re.compile(r".+_(?P<id>(?P<name>[^_]+))_attempt_\d{4}-\d\d-\d\d"),  # Blackboard
    re.compile(r"(?P<name>[^_]+)(?:_LATE|_late)?_(?P<id>\d+)_\d{3,}_."),  # Canvas
)


@dataclass
class Submission:
    """One student's ``cells``; or none, with the reason among the ``notes``."""

    student: str
    cells: list[Cell] = field(default_factory=list)
    tasks: tuple[str, ...] = ()  # those that the notebook says were assigned
    notes: list[str] = field(default_factory=list)


def read_submissions(
    source: Path, exercise: Exercise, *, skip: Collection[Path] = ()
) -> list[Submission]:
    """A ``Submission`` for each student, in order of name. ``skip`` holds the teacher's paths."""
    with ExitStack() as stack:
        files = _unwrapped(_listed(source, stack, skip), file_name(exercise.name))
        groups: dict[tuple[str, str], Files] = defaultdict(dict)
        for path in sorted(files):
            groups[_owner(path)][path] = files[path]
        if not groups:
            raise GaitnbError(f"{source} holds no submissions. Give the folder or zip with them.")
        names = Counter(name for name, _ in groups)
        found = [
            _chosen(f"{name} ({number})" if names[name] > 1 and number else name, own, exercise)
            for (name, number), own in groups.items()
        ]
    return sorted(found, key=lambda submission: submission.student.casefold())


def _listed(source: Path, stack: ExitStack, skip: Collection[Path]) -> Files:
    if source.is_dir():
        mine = {path.resolve() for path in skip} - {source.resolve(), *source.resolve().parents}
        files: dict[str, Any] = {}
        for path in source.rglob("*"):
            if not mine & {path.resolve(), *path.resolve().parents}:
                name = path.relative_to(source).as_posix()
                if path.is_file():
                    files[name] = partial(path.open, "rb")
                elif path.is_dir() and path.parent == source and not any(path.iterdir()):
                    files[f"{name}/The folder"] = io.BytesIO  # its student still gets a row
        return _tidied(files)
    if source.is_file() and source.suffix.lower() == ".ipynb":
        return _tidied({source.name: partial(source.open, "rb")})
    try:
        return _members(stack.enter_context(zipfile.ZipFile(source)))
    except (OSError, ValueError, zipfile.BadZipFile) as error:
        raise GaitnbError(
            f"{source} is not a folder or a whole zip. Check the path, or download it again."
        ) from error


def _members(archive: zipfile.ZipFile) -> Files:
    files: dict[str, Any] = {}
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & 0x800:  # many programs write UTF-8 and do not say so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        if not member.is_dir():
            files[name.replace("\\", "/")] = partial(archive.open, member)
    return _tidied(files)


def _tidied(files: dict[str, Any]) -> Files:
    kept = {}
    for name, opener in files.items():
        text = unicodedata.normalize("NFC", _printable(name))
        parts = [part for part in text.split("/") if part not in ("", ".", "..")]
        if parts and not any(part.startswith(".") or part.lower() in LITTER for part in parts):
            kept[PurePosixPath(*parts)] = opener
    return kept


def _unwrapped(files: Files, handed_out: str) -> Files:
    """Drop a folder that holds the whole class, but not the folder of a class of one."""
    loose = {path: opener for path, opener in files.items() if len(path.parts) == 1}
    deep = [path for path in files if path not in loose]
    if len({path.parts[0] for path in deep}) != 1 or any(p.suffix == ".ipynb" for p in loose):
        return files
    inside = {PurePosixPath(*path.parts[1:]): files[path] for path in deep}
    if _owner(deep[0])[1] or PurePosixPath(handed_out) in inside:
        return files
    inside = _unwrapped(inside, handed_out)
    owners = {_owner(p) for p in inside if p.suffix in (".ipynb", ".zip") or len(p.parts) > 1}
    return loose | inside if len(owners) > 1 or any(number for _, number in owners) else files


def _owner(path: PurePosixPath) -> tuple[str, str]:
    """A student's name, and their number on the platform if it gives one."""
    for pattern in PLATFORMS:
        if match := pattern.match(path.parts[0]):
            return match["name"], match["id"]
    return (path.parts[0] if path.parts[1:] else path.stem.removesuffix(".ipynb")), ""


def _chosen(student: str, files: Files, exercise: Exercise) -> Submission:
    """Of a student's notebooks for this exercise: the one with the fewest blanks, or the last."""
    found, faults = {}, []
    for path, opener in (queue := list(files.items())):
        try:
            content = _bytes(opener)
            if path in files and path.suffix.lower() == ".zip":
                members = _members(zipfile.ZipFile(io.BytesIO(content)))
                queue += [(path / name, member) for name, member in members.items()]
            else:
                found[path] = _notebook(student, content, exercise)
        except GaitnbError as error:
            faults.append(f"{path.name} {error}")
        except Exception:  # one student's file, however broken, must not stop the class
            faults.append(f"{path.name} is not a notebook, or is damaged. Hand in the .ipynb file.")
    if not found:
        return Submission(student, notes=faults[:5] or ["No notebook was handed in."])
    path = min(reversed(found), key=lambda path: _blanks(found[path].cells))
    if len(found) > 1:
        found[path].notes.append(f"Of {len(found)} notebooks, this one was graded: {path}.")
    return found[path]


def _bytes(opener: Callable[[], IO[bytes]]) -> bytes:
    with opener() as file:
        content = file.read(MOST_MB * 2**20 + 1)
    if len(content) > MOST_MB * 2**20:
        raise GaitnbError(f"is over {MOST_MB} MB. Clear its outputs, and hand it in again.")
    if not content:
        raise GaitnbError("is empty. Hand in the .ipynb file.")
    return content


def _notebook(student: str, content: bytes, exercise: Exercise) -> Submission:
    """A notebook is known by what is in it, whatever its file is called."""
    notebook = json.loads(content)
    cells = [
        {
            "cell_type": cell["cell_type"],
            "source": _printable("".join(cell.get("source") or "")).replace("\r\n", "\n"),
            "metadata": cell.get("metadata"),
        }
        for cell in notebook["cells"]
    ]
    if isinstance(form := mark(notebook, "format", "gaitnb"), int) and form > FORMAT:
        raise GaitnbError("was assigned with a later gaitnb than this one. Upgrade gaitnb.")
    graded = [cell for cell in exercise if mark(cell, "grade")]
    names, digests = {name_of(c) for c in graded}, {digest(released(c)) for c in graded}
    is_ours = mark(notebook, "exercise", "gaitnb") == exercise.name
    digests.discard(digest(TEXT_STUB[0]))
    if not (is_ours or any(name_of(c) in names or digest(c["source"]) in digests for c in cells)):
        raise GaitnbError(f"has none of the tasks of {exercise.name}. Hand in that notebook.")
    tasks = mark(notebook, "tasks", "gaitnb")
    return Submission(student, cells, tuple(map(str, tasks)) if isinstance(tasks, list) else ())


def _blanks(cells: list[Cell]) -> int:
    return sum(CODE_STUB[1] in c["source"] or c["source"].strip() in TEXT_STUB for c in cells)


def _printable(text: str) -> str:
    return text.encode(errors="replace").decode()
