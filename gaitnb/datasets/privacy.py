"""Take out of a study's index whatever could identify somebody."""

import re
import warnings
from collections.abc import Collection
from dataclasses import replace

import pandas as pd

from gaitnb.datasets.cells import is_gap, numbers_of
from gaitnb.datasets.dataset import Dataset
from gaitnb.datasets.manifest import READING
from gaitnb.errors import some

CROWD = 3  # a word that fewer people share points to them
OURS = ("file", "subject", "label", "trial", "position", "pattern", "study", "simulated", *READING)
# In a column's name. These may be shared by a family or a street, or may look like measurements.
PERSONAL = re.compile(
    r"birth|geburt|naissance|nacimiento|surname|initials|address|street|post_?(al_?)?code"
    r"|(first|last|family|given|full|patient)_?name|^name$"
    r"|(^|_)(dob|yob|born|zip|zipcode|mrn|nhs|ssn|latitude|longitude)($|_)"
)
SERIAL = re.compile(r"(^|_)(id|no|nr|number|code)$")
FULL_NAME = r"@|^[^\W\d_]{2,}[\s,._]\D*[^\W\d_]{2}$"  # an e-mail address, or two words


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
