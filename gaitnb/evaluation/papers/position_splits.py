"""Folds that hold out a sensor position, as well as some people or some moments."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.utils.validation import has_fit_parameter

from gaitnb.datasets import Dataset
from gaitnb.datasets.targets import unlabelled
from gaitnb.errors import GaitnbError
from gaitnb.evaluation.splits import Fold

TEST_SHARE = 0.3


@dataclass(frozen=True, kw_only=True)
class PositionFold(Fold):
    """Scores the ``test`` groups at the ``target`` position.

    A method learns from the ``train`` groups at the other positions. If its ``fit`` takes a
    ``target``, it gets those groups at the target position too, with no labels. With ``ceiling``
    it learns from the target's own labels instead, to show what could be reached.
    """

    target: str
    ceiling: bool = False

    def scored(self, data: Dataset) -> Dataset:
        return self.part_of(data, *self.test).where(position=self.target)

    def training(self, data: Dataset) -> tuple[Dataset, Dataset]:
        """The labelled examples, and the target's with nothing left that could name a label."""
        known = self.part_of(data, *self.train)
        at_target = (known.index["position"] == self.target).to_numpy()
        source, target = (known.take(np.flatnonzero(rows)) for rows in (~at_target, at_target))
        shuffled = unlabelled(target.take(np.random.default_rng(0).permutation(len(target))))
        blank = shuffled.index[["subject", "label", "position"]].assign(trial="")
        hidden = Dataset(blank, shuffled.recordings, name=data.name, simulated=data.simulated)
        return (target if self.ceiling else source), hidden

    def fit(self, method: Any, data: Dataset, **options: Any) -> None:
        source, target = self.training(data)
        if has_fit_parameter(method, "target"):
            method.fit(source, target=target, **options)
        else:
            method.fit(source, **options)


def leave_one_position_out(
    examples: Dataset, protocol: str = "subject", *, in_order: bool = False
) -> list[PositionFold]:
    """One fold for each position of ``cut_examples``, each scoring about 30% of it.

    ``subject`` scores 30% of the people, and other ones at each position. ``paper`` scores a random
    30% of the moments, or with ``in_order`` the last 30% of each person's walking in each pattern.
    """
    positions = list(dict.fromkeys(examples.index.get("position", [])))
    if len(positions) < 2:
        raise GaitnbError(
            f"Holding a position out needs at least two, but {examples.source} has "
            f"{len(positions)}. Give the manifest a column `position`."
        )

    folds = []
    by = "moment" if protocol == "paper" else "subject"
    for number, position in enumerate(positions):
        if protocol == "paper":
            everyone = examples.index[by].unique()
            test = _moments(examples, in_order)
        else:
            everyone = examples.subjects
            test = _people(examples.where(position=position), number)
        train = tuple(group for group in everyone if group not in test)
        sides = examples.index[examples.index[by].isin(train)]["position"] == position
        scored = examples.index[examples.index[by].isin(test)]["position"] == position
        if sides.all() or not sides.any() or not scored.any():
            raise GaitnbError(
                f"{examples.source} has too little to hold out {position}, which needs examples "
                "there and elsewhere to train on, and others there to score. Record at least two "
                "people at every position, with 20 s of walking each."
            )
        fold = PositionFold(
            name=position,
            target=position,
            train=train,
            validation=(),
            test=tuple(group for group in everyone if group in test),
            protocol=protocol,
            by=by,
        )
        labels = set(fold.scored(examples).labels)
        if len(labels) < 2 <= len(set(examples.labels)):
            raise GaitnbError(
                f"All that can be scored at {position} has the label {labels.pop()}, so one fixed "
                "answer would get 100%. Record at least two labels at every position."
            )
        folds.append(fold)
    return folds


def _people(examples: Dataset, turn: int) -> set[str]:
    """30% of the people, and other ones at each ``turn``.

    People who walk in other patterns are dealt apart, so that every pattern is scored.
    """

    def share_of(people: list[str]) -> set[str]:
        count = max(1, round(TEST_SHARE * len(people)))
        return set(np.roll(people, -turn * count)[:count])

    patterns = examples.index.get("pattern", examples.index["label"])
    chosen = share_of(examples.subjects)
    if set(patterns[examples.index["subject"].isin(chosen)]) == set(patterns):
        return chosen

    walked = patterns.groupby(examples.index["subject"]).agg(lambda own: str(sorted(set(own))))
    return {person for _, alike in walked.groupby(walked) for person in share_of(list(alike.index))}


def _moments(examples: Dataset, in_order: bool) -> set[str]:
    """30% of the moments: at random, or the last of each person's walking in each pattern."""
    moments = examples.index.drop_duplicates("moment")
    if in_order:
        walks = moments.groupby(["subject", "pattern"])["moment"]
        place = walks.cumcount() / walks.transform("size")
    else:
        place = np.random.default_rng(0).permutation(len(moments)) / len(moments)
    return set(moments["moment"][place >= 1 - TEST_SHARE - 1e-9])
