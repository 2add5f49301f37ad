"""Whose is this file? Course platforms say so in its name, or in a file of their own."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from itertools import takewhile
from pathlib import PurePosixPath

import pandas as pd
import yaml

from gaitbook.teaching.naming import is_a_version, is_unnamed, names_in, stem_of
from gaitbook.teaching.piles import File
from gaitnb.errors import GaitnbError
from gaitnb.io.tabular.decoding import decode

# Moodle's default group has no id.
MOODLE = re.compile(r"(?P<name>.+?)(_(?P<id>\d+))?_assignsubmission_")
BLACKBOARD = re.compile(r"(?P<head>.+?_.+?)_attempt_(?P<time>\d{4}(-\d\d){2,5})(?P<rest>.*)")
CANVAS = re.compile(
    r"(?P<name>[^_]+|\D+?)(?P<late>_LATE|_late)?_(?P<id>\d+)_((?P<file>\d{3,})_.|(text|link)\.)"
)
ANONYMOUS = re.compile(r"(LATE_)?anon_(LATE_)?[A-Za-z0-9]+_(\d+_.|(text|link)\.)")  # Canvas's
GRADESCOPE = "submission_metadata.yml"
NOBODYS = re.compile(r"(?i)read.?me.*|index\.html|.*\.(csv|tsv|xlsx?|ya?ml|md|npz|c3d|trc)")
Paths = dict[File, PurePosixPath]  # each within the folder that holds the class


@dataclass(frozen=True)
class Owner:
    """A student, as a ``platform`` names them. Only a later ``attempt`` has a greater one."""

    name: str
    id: str = ""
    platform: str = ""
    email: str = field(default="", compare=False)
    attempt: float = field(default=0, compare=False)
    time: datetime | None = field(default=None, compare=False)
    is_late: bool | None = field(default=None, compare=False)
    head: str = field(default="", compare=False)  # Blackboard's title and user name, joined
    aliases: tuple[str, ...] = field(default=(), compare=False)  # other names in the file's path


def owners_of(files: Sequence[File], handout: str) -> dict[File, list[Owner]]:
    """A group's file has several, a platform's own has none, and an unnamed one's has no name."""
    about = next((file for file in files if file.path.name == GRADESCOPE), None)
    if about:
        return _from_gradescope(about, files)
    paths = _unwrapped({file: file.path for file in files}, handout)
    attempts = {f: m for f, path in paths.items() if (m := BLACKBOARD.match(path.parts[0]))}
    owners = {file: [owner] for file, owner in _from_blackboard(attempts).items()}
    for file, path in paths.items():
        if file in owners:
            continue
        aliases = names_in(file.path, handout)
        owner = _by_name(path)
        if owner:
            owners[file] = [owner]
        elif path.parts[1:]:
            owners[file] = [Owner(path.parts[0], aliases=aliases)]
        elif is_unnamed(path, handout) and sum(map(_may_be_work, paths.values())) > 1:
            owners[file] = [Owner("", aliases=aliases)]
        elif NOBODYS.fullmatch(path.name):
            owners[file] = []
        else:
            owners[file] = [Owner(stem_of(path), aliases=aliases)]
    return owners


def unclear(file: File, why: str) -> GaitnbError:
    return GaitnbError(
        f"It is not clear whose {file.path} is: {why}. Nothing was graded. Put it in a folder "
        "under its student's name, or move it away."
    )


def _by_name(path: PurePosixPath) -> Owner | None:
    match = MOODLE.match(path.parts[0])
    if match:
        return Owner(match["name"], match["id"] or "", "Moodle")
    match = CANVAS.match(path.parts[0])
    if match and not ANONYMOUS.match(path.parts[0]):
        later = int(match["file"] or 0)
        is_late = bool(match["late"])  # files are numbered in turn
        return Owner(match["name"], match["id"], "Canvas", attempt=later, is_late=is_late)
    return None


def _from_blackboard(attempts: dict[File, re.Match]) -> dict[File, Owner]:
    """A name is TITLE_USER_attempt_TIME, and both the title and the user may have underscores.

    The receipt beside an attempt names its user. Failing that, the title is what all names share.
    """
    starts = (match["head"].split("_")[:-1] for match in attempts.values())
    shared = takewhile(lambda words: len(set(words)) == 1, zip(*starts, strict=False))
    title = "_".join(words[0] for words in shared)
    named = {}
    for file, match in attempts.items():
        if match["rest"] == ".txt" and (receipt := _receipt(file, match["head"])):
            named[match["head"]] = receipt
            title = match["head"].removesuffix(f"_{receipt[1]}")
    owners = {}
    for file, match in attempts.items():
        head = match["head"]
        user = match["head"].removeprefix(f"{title}_")
        if head == user:
            raise unclear(file, "these files are from several of Blackboard's assignments")
        try:
            time = datetime(*map(int, match["time"].split("-")))  # type: ignore[arg-type]
        except ValueError:
            raise unclear(file, "its time is impossible") from None
        name, user = named.get(head, (user, user))
        later = (time - datetime.min).total_seconds()
        owners[file] = Owner(name, user, "Blackboard", attempt=later, time=time, head=head)
    return owners


def _receipt(file: File, head: str) -> tuple[str, str] | None:
    with suppress(GaitnbError):
        match = re.match(r"[^:\n]+: *(.+) \((.+)\)\s*\n", decode(file.read(), None))
        if match and head.endswith(f"_{match[2]}"):
            return match[1], match[2]
    return None


def _from_gradescope(about: File, files: Sequence[File]) -> dict[File, list[Owner]]:
    by_folder = {}
    try:
        # This loader builds only text, lists and tables, and so the id 007 stays 007.
        for folder, entry in yaml.load(about.read(), yaml.BaseLoader).items():
            stamp = entry.get(":created_at")
            time = pd.Timestamp(stamp).to_pydatetime(warn=False) if stamp else None
            by_folder[folder] = [
                Owner(
                    person[":name"],
                    person.get(":sid") or person.get(":email", ""),
                    "Gradescope",
                    person.get(":email", ""),
                    time.timestamp() if time else 0,
                    time,
                )
                for person in entry[":submitters"]
            ]
    except (GaitnbError, yaml.YAMLError, LookupError, AttributeError, TypeError, ValueError):
        raise GaitnbError(
            f"{about.path} does not list each folder's submitters. Export the submissions again."
        ) from None
    owners = {}
    for file in files:
        owners[file] = next((by_folder[p] for p in file.path.parts if p in by_folder), [])
        if not owners[file] and file.path.suffix.lower() in (".ipynb", ".zip"):
            raise unclear(file, f"{GRADESCOPE} names nobody for it")
    return owners


def _unwrapped(paths: Paths, handout: str) -> Paths:
    """Drop a folder that holds the whole class, but not the folder of a class of one."""
    loose = {file: path for file, path in paths.items() if len(path.parts) == 1}
    deep = {file: path for file, path in paths.items() if file not in loose}
    folders = {PurePosixPath(path.parts[0]) for path in deep.values()}
    if len(folders) != 1 or any(p.suffix == ".ipynb" for p in loose.values()):
        return paths
    if _is_a_platforms(*folders):
        return paths
    inside = _unwrapped({f: PurePosixPath(*path.parts[1:]) for f, path in deep.items()}, handout)
    work = [path for path in inside.values() if _may_be_work(path)]
    names = {
        p.parts[0] if p.parts[1:] else stem_of(p) for p in work if not is_a_version(p, handout)
    }
    if len(names) > 1 or any(map(_is_a_platforms, work)):
        return loose | inside
    return paths


def _is_a_platforms(path: PurePosixPath) -> bool:
    return bool(_by_name(path) or BLACKBOARD.match(path.parts[0]))


def _may_be_work(path: PurePosixPath) -> bool:
    return path.suffix.lower() in (".ipynb", ".zip") or len(path.parts) > 1
