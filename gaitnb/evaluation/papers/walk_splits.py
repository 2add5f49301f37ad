"""Folds for a method that belongs to one person, and so is scored on that person's other walks."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import NORMAL
from gaitnb.errors import GaitnbError
from gaitnb.evaluation.splits import Fold
from gaitnb.models.phone_anomaly.detector import divide

PARTS = 4


@dataclass(frozen=True, kw_only=True)
class WalkFold(Fold):
    """Its groups are one person's walks. Only the protocol ``paper`` may split a walk."""

    by: str = "walk"
    held_out: ClassVar[str] = "walk"


def held_out_walks(cycles: Dataset, *, folds: int = PARTS) -> list[WalkFold]:
    """For each person, the first ``folds`` quarters of their walks, each held out in turn.

    A quarter is a run of consecutive walks of each kind, since neighbours are the most alike.
    """
    return [
        _fold(f"{person}, quarter {part + 1}", walks, walks["part"] == part)
        for person, walks in _walks(cycles).items()
        for part in range(folds)
        if (walks["part"] == part).any()
    ]


def unseen_anomalies(cycles: Dataset) -> list[WalkFold]:
    """For each person with several kinds of anomaly: all of one kind, and some normal walks."""
    folds = []
    for person, walks in _walks(cycles).items():
        normal = walks["label"] == NORMAL
        kinds = walks["kind"][~normal].unique()
        if len(kinds) > 1:
            for kind in kinds:
                scored = np.where(normal, walks["part"] == 0, walks["kind"] == kind)
                folds.append(_fold(f"{person}, {kind}", walks, scored))
    return folds


def shuffled_cycles(cycles: Dataset) -> list[WalkFold]:
    """For each person, a random tenth of the cycles that a classifier would learn from.

    This leaks, and is the paper's split. The walks that its autoencoder learns are not scored.
    """
    folds = []
    for person in cycles.subjects:
        theirs = cycles.where(subject=person)
        own = theirs.index
        mixed = divide(theirs)[1].index.sample(frac=1, random_state=0)
        scored = own["cycle"].isin(mixed["cycle"][mixed.groupby("label").cumcount() % 10 == 0])
        train, test = (tuple(own["cycle"][side]) for side in (~scored, scored))
        split = {"train": train, "validation": (), "test": test}
        folds.append(WalkFold(name=f"{person}, shuffled", protocol="paper", by="cycle", **split))
    return folds


def check_walks(walks: Dataset) -> None:
    """Refuse a person who has too few walks for every quarter to be both learnt and scored."""
    for person, labels in walks.index.groupby("subject", sort=False)["label"]:
        normal = int((labels == NORMAL).sum())
        others = int((labels != NORMAL).sum())
        if normal < PARTS or others < 2:
            raise GaitnbError(
                f"Person {person} of {walks.source} has {normal} usable walks labelled `normal` "
                f"and {others} others. Each person needs at least {PARTS} and 2: record more, or "
                "leave that person out."
            )


def _fold(name: str, walks: pd.DataFrame, scored: np.ndarray) -> WalkFold:
    train, test = (tuple(walks["walk"][side]) for side in (~scored, scored))
    return WalkFold(name=name, train=train, validation=(), test=test)


def _walks(cycles: Dataset) -> dict[str, pd.DataFrame]:
    """Each person's walks, with their ``kind`` and the ``part`` that each is dealt to."""
    if "walk" not in cycles.index:
        raise GaitnbError("These folds need gait cycles. Pass the data through `phone_cycles`.")
    walks = cycles.index.drop_duplicates("walk")
    dealt = {}
    check_walks(cycles.take(walks.index))
    for person, own in walks.assign(kind=walks.get("pattern", walks["label"])).groupby(
        "subject", sort=False
    ):
        kinds = own.groupby("kind", sort=False)
        count = kinds["walk"].transform("size")
        few = count < PARTS  # too few for a run in each part, so they take turns
        turn = few.groupby(own["label"] == NORMAL).cumsum() - 1
        part = np.where(few, turn % PARTS, PARTS * kinds.cumcount() // count)
        dealt[str(person)] = own.assign(part=part)
    return dealt
