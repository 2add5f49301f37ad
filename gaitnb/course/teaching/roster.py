"""Who is in the class: a platform's own export, or any table with names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from gaitnb.course.teaching.platforms import Owner
from gaitnb.course.teaching.sheets import Row, column_of, read_sheet, value_of
from gaitnb.errors import GaitnbError

NAMES = ("full name", "name", "student", "student name")
FIRST, LAST = ("first name", "given name"), ("last name", "surname", "family name")
EMAILS = ("email address", "email", "e-mail")
IDS = ("id", "username", "sid", "student id", "id number", "sis user id", "sis login id")
CANVAS_ROWS = ("Points Possible", "Student, Test", "Test Student", "")  # which are nobody's


@dataclass(frozen=True)
class Member:
    """A student, with their ``row`` if they are on the roster."""

    name: str
    id: str = ""
    email: str = ""
    row: Row = field(default_factory=dict, compare=False)

    @property
    def label(self) -> str:
        """For a folder of theirs."""
        return f"{self.name} {self.id}".strip()

    @property
    def keys(self) -> set[str]:
        """All else by which a file may name them."""
        known = (self.email, self.email.partition("@")[0], *(value_of(self.row, n) for n in IDS))
        return {key.casefold() for key in known if key}


@dataclass(frozen=True)
class Roster:
    """``platform`` is Moodle or Canvas if that can take these ``rows`` back, and else empty."""

    members: list[Member]
    rows: list[Row]
    platform: str

    def find(self, owner: Owner) -> list[Member]:
        """Those whom ``owner`` could be: by the platform's own id, by another, or else by name."""
        if owner.platform and owner.platform == self.platform:
            return [member for member in self.members if member.id == owner.id]
        if owner.platform == "Blackboard":
            parts = owner.head.casefold().split("_")
            guesses = ["_".join(parts[start:]) for start in range(1, len(parts))]
        else:
            own_id = owner.id if owner.platform == "Gradescope" else ""
            guesses = [key.casefold() for key in (owner.email, own_id, owner.name) if key]
        for guess in guesses:
            if found := [member for member in self.members if guess in member.keys]:
                return found
        return [
            member
            for member in self.members
            if _is_same_name(member.name, owner.name)
            or _words(member.label) == _words(owner.name) != []
        ]


def read_roster(path: str | Path) -> Roster:
    rows = read_sheet(Path(path).expanduser())
    first, platform = next(iter(rows), {}), ""
    if column_of(first, "identifier") and column_of(first, "grade"):
        platform = "Moodle"
    elif column_of(first, "student") and column_of(first, "id") and column_of(first, "section"):
        platform = "Canvas"
    listed = [r for r in rows if platform != "Canvas" or value_of(r, "student") not in CANVAS_ROWS]
    members = [_member(row, platform) for row in listed]
    if not members or not all(member.name for member in members):
        raise GaitnbError(
            f"{path} does not name a student in every row. Give the platform's export in English, "
            "or a table with the column name, and if you have them id and email."
        )
    keys = Counter(member.id or member.email or member.name for member in members)
    if twice := [key for key, rows_with_it in keys.items() if rows_with_it > 1]:
        raise GaitnbError(f"{path} lists {twice[0]} twice. Give each student one row, and an id.")
    return Roster(members, rows, platform)


def slugs_of(names: Iterable[str]) -> list[str]:
    """Names that are safe for files, and differ even where letter case does not count."""
    slugs: list[str] = []
    for name in names:
        stem = re.sub(r"[^\w-]+", "_", name).strip("_-")[:50] or "student"
        choices = (f"{stem}-{i}" if i > 1 else stem for i in count(1))
        slugs.append(next(c for c in choices if c.casefold() not in map(str.casefold, slugs)))
    return slugs


def _member(row: Row, platform: str) -> Member:
    own_id, email = value_of(row, *IDS), value_of(row, *EMAILS)
    name = value_of(row, *NAMES) or f"{value_of(row, *FIRST)} {value_of(row, *LAST)}".strip()
    if platform == "Moodle":  # as in Participant 123, which is all there is in blind marking
        own_id = re.sub(r"\D", "", value_of(row, "identifier"))
        name = name or value_of(row, "identifier")
    return Member(name or own_id or email, own_id, email, row)


def _is_same_name(listed: str, given: str) -> bool:
    """Whatever the order, accents and spaces: Canvas writes Zoë Müller as mullerzoe."""
    words, letters = _words(listed), "".join(_words(given))
    turns = ("".join(words[start:] + words[:start]) for start in range(len(words)))
    return bool(letters) and letters in turns


def _words(name: str) -> list[str]:
    plain = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(plain).casefold())
