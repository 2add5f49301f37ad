"""Find what would sit on both sides of a split: a repeated recording, or one person as two."""

import re
import unicodedata
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components

from gaitnb.datasets.cells import numbers_of
from gaitnb.datasets.copies import repeated_recordings
from gaitnb.datasets.dataset import Dataset, natural_order
from gaitnb.errors import GaitnbError, some, unknown

MOST_NAMED = 5


def check_leaks(data: Dataset, places: Sequence[str]) -> Dataset:
    """Refuse a study that no split by person could keep apart. ``places`` names each row."""
    first_rows = data.index.drop_duplicates("subject")["subject"]
    clashes = []
    for _, spellings in first_rows.groupby(first_rows.map(_without_spelling)):
        if len(spellings) > 1:
            listed = [f"{spelling!r} ({places[row]})" for row, spelling in spellings.items()]
            clashes.append(" and ".join(listed))

    if clashes:
        raise GaitnbError(
            f"{data.name} may spell one person in two ways: {some(clashes, MOST_NAMED, '; ')}. A "
            "model would be scored on someone whom it has seen. Spell each person alike, and give "
            "two people clearly different names."
        )

    for rows in repeated_recordings(data):
        copies = " = ".join(places[row] for row in rows)
        if len(data.index.loc[rows, ["subject", "label"]].drop_duplicates()) > 1:
            clashes.append(copies)
        else:
            warnings.warn(f"One person has the same recording twice: {copies}.", stacklevel=2)

    if clashes:
        raise GaitnbError(
            f"{data.name} holds one recording under two people or two labels: "
            f"{some(clashes, MOST_NAMED, '; ')}. A model would be scored on what it has seen. "
            "Keep the right row of each, or neither."
        )
    return data


def without_leaks(data: Dataset) -> Dataset:
    """A public set, which nobody can mend, loses any file that it lists under two people."""
    leaking = set()
    for rows in repeated_recordings(data, exact=True):
        if data.index.loc[rows, "subject"].nunique() > 1:
            leaking.update(rows)
    return data.take(row for row in range(len(data)) if row not in leaking)


def _without_spelling(person: str) -> str:
    """What stays when case, accents, separators, leading zeros and a final ``.0`` are ignored."""
    plain = unicodedata.normalize("NFKD", person).casefold()
    plain = re.sub(r"(?<=\d)[.,]0+$", "", plain)
    plain = re.sub(r"\d+", lambda digits: f"<{int(digits[0])}>", plain)
    return re.sub(r"[^\w<>]|_", "", plain)


def without_repeats(data: Dataset) -> Dataset:
    """With one copy of each; or with none, if the copies disagree on the label."""
    dropped = set()
    for rows in repeated_recordings(data):
        dropped |= set(rows[1:] if len(set(data.labels[rows])) == 1 else rows)
    return data.take(row for row in range(len(data)) if row not in dropped)


def lookalikes(
    data: Dataset, *, same: Sequence[str], within: Mapping[str, float] | None = None
) -> list[list[str]]:
    """The groups of people who may be one person, by what the index says of them.

    Two are alike if they agree in every column of ``same``, and differ by no more than each
    amount of ``within``. An empty cell agrees with nothing.
    """
    within = within or {}
    strangers = [name for name in (*same, *within) if name not in data.index]
    if strangers:
        raise unknown("column", strangers[0], data.index.columns)

    people = data.index.drop_duplicates("subject")
    alike = np.ones((len(people), len(people)), dtype=bool)
    for name in same:
        codes = pd.factorize(people[name].mask(people[name] == ""))[0]
        alike &= (codes[:, None] == codes) & (codes >= 0)

    for name, amount in within.items():
        values = numbers_of(people[name])
        alike &= np.abs(values[:, None] - values) <= amount

    groups = people["subject"].groupby(connected_components(alike)[1])
    return [sorted(group, key=natural_order) for _, group in groups if len(group) > 1]


def as_one_person(data: Dataset, groups: Iterable[Sequence[str]]) -> Dataset:
    """Each group gets its first member's name, so that no split by person can part it."""
    names = {member: group[0] for group in groups for member in group}
    return replace(data, index=data.index.replace({"subject": names}))


def name_of(data: Dataset, row: int | np.integer) -> str:
    """A recording as its user knows it."""
    about = data.index.iloc[row]
    return (
        about.get("file") or f"person {about['subject']}, {about['label']}, trial {about['trial']}"
    )
