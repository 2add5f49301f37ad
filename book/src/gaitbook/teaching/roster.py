"""Who is in the class: a platform's own export, or any table with names."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from pathlib import Path

from gaitbook.teaching.platforms import Owner
from gaitbook.teaching.sheets import Row, column_of, read_sheet, value_of
from gaitbook.teaching.worksheets import Worksheet, worksheet_of
from gaitnb.errors import GaitnbError

NAMES = ("full name", "name", "student", "student name")
FIRST = ("first name", "firstname", "given name")
LAST = ("last name", "lastname", "surname", "family name")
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
        return f"{self.name} {self.id or self.email}".strip()

    @property
    def longer_name(self) -> str:
        """To tell them from a namesake."""
        if self.id or self.email:
            return f"{self.name} ({self.id or self.email})"
        return self.name

    @cached_property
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

    @cached_property
    def _index(self) -> dict[tuple[str, str], list[Member]]:
        """The members by each way of naming them, so that no search goes through the class."""
        index = defaultdict(list)
        for member in self.members:
            ways = {("id", member.id), ("number", _as_a_number(member.id))}
            ways |= {("label", " ".join(_words(member.label)))}
            ways |= {("key", key) for key in member.keys} | {
                ("name", n) for n in _turns(member.name)
            }
            for way in ways:
                index[way].append(member)
        return index

    def _by(self, way: str, text: str) -> list[Member]:
        return self._index.get((way, text), [])

    def team(self, owner: Owner) -> list[Owner]:
        """The members, if ``owner`` is a group in Moodle, whose id is no participant's."""
        worksheet = worksheet_of(self.rows[0])
        if not worksheet or owner.platform != "Moodle":
            return [owner]
        team = [
            Owner(member.name, member.id, "Moodle")
            for member in self.members
            if _as_a_file(owner.name) in (_as_a_file(member.row[c]) for c in worksheet.groups)
        ]
        if team or not column_of(self.rows[0], "group"):
            return team or [owner]
        # Before version 4.1, each member had a folder, called Group-Name, with their own id.
        known = (_as_a_file(m.row[c]) for m in self._by("id", owner.id) for c in worksheet.groups)
        own = (_as_a_file(member.name) for member in self._by("id", owner.id))
        if _as_a_file(owner.name).startswith((*(f"{group}-" for group in known), *own)):
            return [owner]
        raise GaitnbError(
            f"Moodle's worksheet has no group called {owner.name}, so nothing was graded. Download "
            "the worksheet and the submissions again, at the same time."
        )

    def find(self, owner: Owner) -> list[Member]:
        """Those whom ``owner`` could be: by the platform's own id, by another, or else by name."""
        if owner.platform and owner.platform == self.platform:
            return self._by("id", owner.id)
        words = _words(owner.name)
        named = [*self._by("name", "".join(words)), *self._by("label", " ".join(words))]
        named = list(dict.fromkeys(named)) if words else []
        if not owner.platform:
            known = list(dict.fromkeys([*named, *self._by("key", owner.name.casefold())]))
            numbered = self._by("number", _as_a_number(owner.name))
            return known or [member for member in numbered if is_same_id(member.id, owner.name)]
        if owner.platform == "Blackboard":
            parts = owner.head.casefold().split("_")
            ends = ["_".join(parts[start:]) for start in range(1, len(parts))]
            guesses = [end for end in ends if len(end) >= len(owner.id)]
        else:
            own_id = owner.id if owner.platform == "Gradescope" else ""
            guesses = [key.casefold() for key in (owner.email, own_id, owner.name) if key]
        for guess in guesses:
            found = self._by("key", guess)
            if found:
                return found
        return [member for member in named if not _is_another(member, owner)]


def read_roster(path: str | Path) -> Roster:
    rows = read_sheet(Path(path).expanduser(), (*NAMES, *FIRST, *LAST, *EMAILS, *IDS))
    first = next(iter(rows), {})
    worksheet = worksheet_of(first)
    if worksheet:
        platform = "Moodle"
        members = [_participant(row, worksheet) for row in rows]
    elif all(column_of(first, *names) for names in (("student", "lastname"), ["id"], ["section"])):
        platform = "Canvas"
        members = [_member(r) for r in rows if name_in(r) not in CANVAS_ROWS]
    else:
        platform = ""
        members = [_member(row) for row in rows]
    if not members or not all(member.name for member in members):
        raise GaitnbError(
            f"{path} does not name a student in every row. Give the platform's export in English, "
            "or a table with the column name, and if you have them id and email."
        )
    keys = Counter(member.id or member.email or member.name for member in members)
    twice = [key for key, rows_with_it in keys.items() if rows_with_it > 1]
    if twice:
        raise GaitnbError(f"{path} lists {twice[0]} twice. Give each student one row, and an id.")
    return Roster(members, rows, platform)


def slugs_of(names: Iterable[str]) -> list[str]:
    """Names that are safe for files, and differ even where letter case does not count."""
    slugs: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"[^\w-]+", "_", name).strip("_-")[:50] or "student"
        choices = (f"{stem}-{i}" if i > 1 else stem for i in count(1))
        slug = next(choice for choice in choices if choice.casefold() not in slugs)
        slugs[slug.casefold()] = slug
    return list(slugs.values())


def name_in(row: Row) -> str:
    return value_of(row, *NAMES) or f"{value_of(row, *FIRST)} {value_of(row, *LAST)}".strip()


def is_same_id(one: str, other: str) -> bool:
    """Even after a spreadsheet has written 007 as 7, or as 7.0."""
    return bool(one and other) and _as_a_number(one) == _as_a_number(other)


def _as_a_number(text: str) -> str:
    return text.removesuffix(".0").lstrip("0")


def _member(row: Row) -> Member:
    own_id = value_of(row, *IDS)
    email = value_of(row, *EMAILS)
    return Member(name_in(row) or own_id or email, own_id, email, row)


def _participant(row: Row, worksheet: Worksheet) -> Member:
    """Known as in Participant 123, which is all there is in blind marking."""
    known_as = row[worksheet.id].strip()
    emails = (value for value in row.values() if re.fullmatch(r"[^\s@]+@[^\s@]+", value))
    name = row.get(worksheet.name, "").strip() or known_as
    return Member(name, re.sub(r"\D", "", known_as), next(emails, ""), row)


def _is_another(member: Member, owner: Owner) -> bool:
    """Where the platform and the roster both say more than a name, a like name is not enough."""
    if owner.platform == "Blackboard":
        return bool(value_of(member.row, "username"))
    return bool(owner.email and member.email)


def _as_a_file(name: str) -> str:
    """As Moodle writes a name into that of a folder."""
    plain = re.sub(r"""[&<>"`|':\\/]""", "", unicodedata.normalize("NFC", name).replace("_", " "))
    return " ".join(plain.split())


def _turns(name: str) -> list[str]:
    """Whatever the order, accents and spaces: Canvas writes Zoë Müller as mullerzoe."""
    words = _words(name)
    return ["".join(words[start:] + words[:start]) for start in range(len(words))]


def _words(name: str) -> list[str]:
    plain = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", "".join(plain).casefold())
