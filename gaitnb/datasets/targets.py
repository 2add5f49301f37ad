"""Choose the column that a method has to predict, as a class or as a number."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gaitnb.datasets.audit import name_of
from gaitnb.datasets.cells import as_classes, has_hundreds, is_gap, may_group_thousands, numbers_of
from gaitnb.datasets.dataset import Dataset
from gaitnb.errors import GaitnbError, some, unknown

FEWEST_VALUES = 4  # fewer numbers than this are codes, such as 0 and 1
MOST_GRADES = 10  # a scale with more steps is hardly a set of classes
FORMER_LABEL = "given_label"


def with_target(data: Dataset, column: str = "label", *, numeric: bool | None = None) -> Dataset:
    """The same recordings with this column as their label, which no method sees when it predicts.

    The column leaves the index, and the former label stays as ``given_label``.

    Parameters
    ----------
    data, column
        The column must have a value for every recording.
    numeric
        Whether it is a measured number. By default it is if it holds four different numbers or
        more, unless it is ``label`` and those look like the codes of some classes.

    Examples
    --------
    >>> from gaitnb import datasets, simulate
    >>> ages = datasets.with_target(simulate.cohort("clinic", size="smoke"), "age")
    >>> ages.numeric, "age" in ages.index, ages.targets.dtype.name
    (True, False, 'float64')
    """
    column = column if column in data.index else as_column(column)
    if column not in data.index:
        raise unknown("target", column, data.index.columns)

    words = data.index[column].astype(object).fillna("").astype(str).str.strip()
    words = words.mask(words.map(is_gap), "")
    numbers = numbers_of(words)
    is_number = np.isfinite(numbers)
    if numeric is None:
        numeric = is_number.sum() > (words != "").sum() / 2
        numeric &= len(set(numbers[is_number])) >= FEWEST_VALUES
        numeric &= column != "label" or look_measured(data.take(np.flatnonzero(is_number)))

    bad = np.flatnonzero(~is_number if numeric else words == "")
    if len(bad):
        cells = some((f"{name_of(data, row)} has {words[row] or 'a gap'}" for row in bad), 5)
        raise GaitnbError(
            f"The target {column} needs a {'number' if numeric else 'value'} for every recording, "
            f"but {cells}. Fill those in, or leave those recordings out."
        )

    if numeric:
        _check_marks(words, column)
    index = data.index
    if column != "label":
        index = index.assign(**{FORMER_LABEL: index["label"]})
        index = index if column in ("subject", "trial") else index.drop(columns=column)

    labels = [f"{number:.12g}" for number in numbers] if numeric else as_classes(words)
    return replace(data, index=index.assign(label=labels), numeric=bool(numeric), is_settled=True)


def as_column(name: str) -> str:
    """A name as a manifest's columns are spelt in the index."""
    return "_".join(name.lower().replace("-", " ").split())


def _check_marks(words: pd.Series, column: str) -> None:
    """Beside 850, ``1,100`` can only be 1100. Alone it may be 1.1, as ``1.100`` always may."""
    mark = "." if has_hundreds(words) else ","
    if may_group_thousands(words, mark):
        cell = words[words.str.contains(mark, regex=False)].iloc[0]
        raise GaitnbError(
            f"The target {column} has {cell}, whose {mark!r} may mark decimals or thousands. Write "
            "it with no mark between thousands, and with a point and two or four decimals."
        )


def settled(data: Dataset) -> Dataset:
    """Refuse labels that look measured, unless ``with_target`` was told that they are classes."""
    if not (data.numeric or data.is_settled) and look_measured(data):
        raise GaitnbError(
            f"The labels of {data.source} look like measurements: {some(np.unique(data.labels), 4)}"
            ". As classes, a near miss would count as wrong. To predict the number, pass the data "
            "through datasets.with_target, or use the chapter own_study. If they are classes, give "
            "with_target numeric=False, or write them as words."
        )
    return replace(data, is_settled=True)


def look_measured(data: Dataset) -> bool:
    """Whether the labels are numbers that look measured, and not like the codes of some classes."""
    numbers = pd.Series(numbers_of(data.index["label"]))
    people = data.index.groupby("label")["subject"].nunique()  # who have each label
    are_names = data.index["label"].equals(data.index["subject"])
    if numbers.isna().any() or len(people) < FEWEST_VALUES or are_names:
        return False
    are_conditions = people.mean() > max(1, len(data.subjects) / 2)  # which most people walk in
    are_fine = len(people) > MOST_GRADES or (numbers % 1 != 0).any() or people.mean() < 2
    return bool(are_fine and not are_conditions)


def unlabelled(data: Dataset) -> Dataset:
    """The same recordings with blank labels. A column ``pattern`` is a finer label."""
    blank = {column: "" for column in ("label", "pattern") if column in data.index}
    return replace(data, index=data.index.assign(**blank), numeric=False)
