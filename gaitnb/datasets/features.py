"""Labels that name several things at once, as in ``toe-out+pes-planus``."""

import pandas as pd

from gaitnb.datasets.dataset import Dataset
from gaitnb.errors import GaitnbError, some

NORMAL = "normal"


def features_in(label: str) -> set[str]:
    """The features that a label names, in lower case. ``normal`` names none."""
    return {part.strip().lower() for part in label.split("+")} - {NORMAL, ""}


def feature_table(data: Dataset) -> pd.DataFrame:
    """Whether each recording has each feature, with the commonest feature first."""
    named = [features_in(label) for label in data.labels]
    features = sorted(set().union(*named))
    table = pd.DataFrame({feature: [feature in own for own in named] for feature in features})
    return table[sorted(features, key=lambda feature: -table[feature].sum())]


def deal_people(data: Dataset, k: int) -> list[tuple[str, ...]]:
    """``k`` groups of people, dealt like cards after sorting those with rare features first.

    If the target is a number they are sorted by that, so that every group spans its range.
    """
    if data.numeric:
        means = pd.Series(data.targets).groupby(data.index["subject"]).mean()[data.subjects]
        return [tuple(means.sort_values(kind="stable").index[first::k]) for first in range(k)]
    has = feature_table(data).groupby(data.index["subject"]).any()
    has = has.reindex(data.subjects).iloc[:, ::-1]
    people = [person for person, _ in sorted(has.iterrows(), key=lambda row: tuple(~row[1]))]
    return [tuple(people[first::k]) for first in range(k)]


def check_features(data: Dataset, *, people: int = 1) -> None:
    """Refuse a data set in which there is no feature to find, or nothing to set it against."""
    if len(data.subjects) < people:
        raise GaitnbError(
            f"{people} folds need at least {people} people, but {data.source} has "
            f"{len(data.subjects)}. Use a data set, or a fuller copy, with more people."
        )

    table = feature_table(data)
    if table.empty or table.any(axis=1).all():
        raise GaitnbError(
            f"{data.source} has the labels {some(sorted(set(data.labels)))}. Label the walks with "
            "no feature `normal`, and the others with their features, as in `toe-out+pes-planus`; "
            "or use jun-azure."
        )

    counts = table.assign(**{NORMAL: ~table.any(axis=1)}).groupby(data.index["subject"]).any().sum()
    if people > 1 and (rare := list(counts.index[counts < 2])):
        raise GaitnbError(
            f"Only one person in {data.source} has {some(rare)}, so it cannot be both learnt and "
            "scored. Add a second, or take it out of the labels."
        )
