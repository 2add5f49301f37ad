"""Take out of a study's index whatever could identify somebody."""

import re
import warnings
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache

import pandas as pd

from gaitnb.datasets.cells import is_gap, numbers_of
from gaitnb.datasets.dataset import Dataset
from gaitnb.datasets.manifest import READING
from gaitnb.errors import some

CROWD = 3  # a word that fewer people share points to them
OURS = ("file", "subject", "label", "trial", "position", "pattern", "study", "simulated", *READING)
FILES = ["file", "events"]  # the columns that name files
# In a column's name. These may be shared by a family or a street, or may look like measurements.
PERSONAL = re.compile(
    r"birth|geburt|naissance|nacimiento|surname|initials|address|street|post_?(al_?)?code"
    r"|(first|last|family|given|full|patient)_?name|^name$"
    r"|(^|_)(dob|yob|born|zip|zipcode|mrn|nhs|ssn|latitude|longitude)($|_)"
)
SERIAL = re.compile(r"(^|_)(id|no|nr|number|code)$")
FULL_NAME = r"@|^[^\W\d_]{2,}[\s,._]\D*[^\W\d_]{2}$"  # an e-mail address, or two words
WORD = re.compile(r"[^\W\d_]{3,}")


def read_privately(read: Callable[[], Dataset], *, keep: Collection[str] = ()) -> Dataset:
    """Read a study so that neither it nor its warnings could identify somebody."""
    with warnings.catch_warnings(record=True) as caught:
        whole = read()
    data = without_personal_details(whole, keep=keep)
    aliases = _aliases_of_files(whole.index, data.index)

    # A message may write a path with the other slash, or in another letter case. The longest
    # come first, since one name may be part of another.
    patterns = {
        re.compile(r"[\\/]".join(map(re.escape, re.split(r"[\\/]", file))), re.I): aliases[file]
        for file in sorted(aliases, key=len, reverse=True)
    }

    @cache  # most recordings have the same notes
    def renamed(text: str) -> str:
        for pattern, alias in patterns.items():
            text = alias.join(pattern.split(text))
        return text

    for warning in caught:
        warnings.warn(renamed(str(warning.message)), warning.category, stacklevel=2)
    if not aliases:
        return data
    index = data.index.replace({"file": aliases}).drop(columns="events", errors="ignore")
    recordings = [replace(r, notes=tuple(map(renamed, r.notes))) for r in data.recordings]
    return replace(data, index=index, recordings=recordings)


def _aliases_of_files(whole: pd.DataFrame, shown: pd.DataFrame) -> dict[str, str]:
    """What to call each file that may be named after its person.

    Such a name has a rare word that is not shown anyway. That word starts with a capital and is
    not everybody's, or it is also in a cell that was left out.
    """
    if "file" not in whole:
        return {}
    words = whole["file"].str.findall(WORD).explode().dropna()
    sharing = whole["subject"][words.index].groupby(words.to_numpy()).nunique()
    rare = words[words.map(sharing) < CROWD]
    everybody = whole["subject"].nunique()

    aliases = {}
    for row, word in rare.items():
        if word.lower() in _words_in(shown.loc[row].drop(FILES, errors="ignore")):
            continue
        is_a_name = word[0].isupper() and sharing[word] < everybody
        was_left_out = word.lower() in _words_in(whole.loc[row].drop(FILES, errors="ignore"))
        if is_a_name or was_left_out:
            person, label, trial = shown.loc[row, ["subject", "label", "trial"]]
            aliases[whole.at[row, "file"]] = f"person {person}'s {label} trial {trial}"
    return aliases


def _words_in(cells: pd.Series) -> list[str]:
    return WORD.findall(" ".join(map(str, cells)).lower())


def without_personal_details(data: Dataset, *, keep: Collection[str] = ()) -> Dataset:
    """Drop each column that could identify somebody, except those to ``keep``.

    In the others, a word that under three people share becomes ``other``. People who are listed
    by their full names get numbers, in the order of the rows.
    """
    index = data.index.copy()
    people = data.index["subject"]
    dropped = []
    for name in index.columns.difference([*OURS, *keep], sort=False):
        cells = index[name][~index[name].map(is_gap)]
        sharing = cells.map(people.groupby(cells).nunique())
        is_rare = sharing < min(CROWD, people.nunique())
        is_word = pd.Series(numbers_of(cells), cells.index).isna()
        points_to_people = is_rare.mean() > 0.5 and (is_word.mean() > 0.5 or _are_serials(cells))
        if points_to_people or PERSONAL.search(name):
            dropped.append(name)
        else:
            index.loc[cells.index[is_rare & is_word], name] = "other"

    index = index.drop(columns=dropped)

    if people.str.contains(FULL_NAME).any():
        index["subject"] = pd.factorize(people)[0] + 1
        dropped.append("subject (people are numbered in the manifest's order)")

    if dropped:
        text = f"These columns could identify somebody, and are left out: {some(dropped, 20)}."
        warnings.warn(text, stacklevel=2)
    return replace(data, index=index)


def _are_serials(cells: pd.Series) -> bool:
    """A record's number, a telephone or a date has many digits, and as many for everyone."""
    digits = cells.str.extract(r"^\+?(\d{5,})(?:\.0)?$")[0].str.len()
    is_long = digits.notna().all() and (digits.nunique() == 1 or digits.min() > 5)
    return bool(is_long or SERIAL.search(str(cells.name)))
