"""Who trains a model, who decides when it stops, and who scores it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
from sklearn.utils.validation import has_fit_parameter

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import deal_people
from gaitnb.errors import GaitnbError, unknown

PROTOCOLS = ("subject", "paper")


@dataclass(frozen=True, kw_only=True)
class Fold:
    """Three groups of people. Only the protocol ``paper`` may validate on those it scores.

    ``by`` names the column of the index that the groups come from. Any other than ``subject``
    puts people on both sides, and so also needs the protocol ``paper``.
    """

    name: str
    train: tuple[str, ...]
    validation: tuple[str, ...]
    test: tuple[str, ...]
    protocol: str = "subject"
    by: str = "subject"
    held_out: ClassVar[str] = "subject"  # the only ``by`` that the protocol ``subject`` allows

    def part_of(self, data: Dataset, *groups: str) -> Dataset:
        """The recordings of these groups."""
        return data.where(**{self.by: groups})

    def scored(self, data: Dataset) -> Dataset:
        """The recordings that a method is tested on."""
        return self.part_of(data, *self.test)

    def fit(self, method: Any, data: Dataset, **options: Any) -> None:
        """Give a method what it may learn from."""
        if self.validation and has_fit_parameter(method, "validation"):
            validation = self.part_of(data, *self.validation)
            method.fit(self.part_of(data, *self.train), validation=validation, **options)
        else:
            spare = set(self.validation) - set(self.test)
            method.fit(self.part_of(data, *self.train, *spare), **options)

    def __post_init__(self) -> None:
        for role in ("train", "validation", "test"):
            people = getattr(self, role)
            people = [people] if isinstance(people, str | int) else people  # ("12") is no tuple
            object.__setattr__(self, role, tuple(map(str, people)))

        if self.protocol not in PROTOCOLS:
            raise unknown("protocol", self.protocol, PROTOCOLS)
        if self.by != self.held_out and self.protocol != "paper":
            raise GaitnbError(
                f"Fold {self.name} splits by {self.by}, which puts the same "
                f"{'people' if self.held_out == 'subject' else 'walks'} on both sides. "
                f"Split by {self.held_out}, or ask for the protocol `paper`."
            )

        seen = {*self.train, *self.validation} & set(self.test)
        if seen and self.protocol != "paper":
            raise GaitnbError(
                f"Fold {self.name} scores people that the model has seen: "
                f"{', '.join(sorted(seen))}. Hold them out, or ask for the protocol `paper`."
            )


def leave_one_subject_out(data: Dataset, protocol: str = "subject") -> list[Fold]:
    """One fold for each person, in order.

    Both protocols keep the last person out of training, as Barbiero and Zane keep their
    subject 12. They differ in who chooses the epoch: ``subject`` asks that last person, and
    ``paper`` asks the person being scored. The training people are the same, so a difference
    in score is the worth of the peek alone.

    The final fold scores the last person. There ``paper`` trains on everyone else (the paper's
    "subject 12 test"), and ``subject`` validates on the last but one. With only two people,
    nobody is left to validate on, and ``subject`` keeps the last epoch.

    Parameters
    ----------
    data
        Of at least two people.
    protocol
        ``subject`` or ``paper``.

    Returns
    -------
    list of Fold
        Each names its ``train``, ``validation`` and ``test`` people.

    Examples
    --------
    >>> from gaitnb import datasets, evaluation
    >>> first = evaluation.leave_one_subject_out(datasets.load("data/samples"))[0]
    >>> first.train, first.validation, first.test
    (('002',), ('003',), ('001',))
    """
    people = data.subjects
    if len(people) < 2:
        raise GaitnbError(
            f"Holding a person out needs at least 2 people, but {data.source} has {len(people)}. "
            "Use a data set, or a fuller copy, with more people."
        )

    folds = []
    for person in people:
        others = tuple(other for other in people if other != person)
        train = others
        validation: tuple[str, ...] = ()
        if len(others) > 1:
            train = others[:-1]
            validation = others[-1:]
        if protocol == "paper":
            validation = (person,)
            if person == people[-1]:
                train = others
        folds.append(
            Fold(name=person, train=train, validation=validation, test=(person,), protocol=protocol)
        )
    return folds


def folds_of_people(data: Dataset, k: int = 4, protocol: str = "subject") -> list[Fold]:
    """Deal the people into ``k`` groups that share the rare labels, and hold each group out."""
    if not 2 <= k <= len(data.subjects):
        raise GaitnbError(
            f"k cannot be {k}. Give a number from 2 to the {len(data.subjects)} people."
        )

    groups = deal_people(data, k)
    folds = []
    for number, test in enumerate(groups, start=1):
        train = tuple(person for group in groups if group is not test for person in group)
        folds.append(
            Fold(name=str(number), train=train, validation=(), test=test, protocol=protocol)
        )
    return folds


def k_fold(
    data: Dataset, k: int = 10, *, together: Sequence[str] = ()
) -> tuple[Dataset, list[Fold]]:
    """Deal the recordings into ``k`` random parts, whoever they are of, and hold each out.

    This leaks, and is here to show by how much. The data set comes back with a column ``part``.
    Recordings that agree in the columns ``together`` go to the same part.
    """
    strangers = [column for column in together if column not in data.index]
    if strangers:
        raise unknown("column", strangers[0], data.index.columns)

    # With no columns to go by, each recording is a group of its own.
    groups = data.index.groupby(list(together) or data.index.index, dropna=False).ngroup()
    if not 2 <= k <= (count := groups.nunique()):
        kind = "groups of recordings" if together else "recordings"
        raise GaitnbError(f"k cannot be {k}. Give a number from 2 to the {count} {kind}.")

    parts = [str(number) for number in range(1, k + 1)]
    dealt = np.random.default_rng(0).permutation(np.resize(parts, count))[groups]
    folds = [
        Fold(
            name=part,
            train=tuple(p for p in parts if p != part),
            validation=(),
            test=(part,),
            protocol="paper",
            by="part",
        )
        for part in parts
    ]
    return replace(data, index=data.index.assign(part=dealt)), folds


def random_people(data: Dataset, *, train: int, test: int, repeats: int) -> list[Fold]:
    """Folds of so many training and test people, each with its share of every label.

    A larger ``train`` keeps the others the same.
    """
    if min(train, test) < 1 or train + test > len(data.subjects):
        raise GaitnbError(
            f"{data.source} has {len(data.subjects)} people, which cannot give {train} to train "
            f"on and {test} to score. Ask for fewer, and at least one of each."
        )

    folds = []
    for draw in range(repeats):
        people = mixed(data, np.random.default_rng(draw).permutation(data.subjects))
        others = mixed(data, people[test:])
        folds.append(
            Fold(name=f"draw {draw + 1}", train=others[:train], validation=(), test=people[:test])
        )
    return folds


def mixed(data: Dataset, people: Iterable[str]) -> tuple[str, ...]:
    """The people in an order whose first few, however many, have their share of every label."""
    if data.numeric:
        return tuple(people)
    labels = data.index.groupby("subject")["label"].agg(frozenset)[list(people)]
    alike = labels.groupby(labels, sort=False)
    place_among_alike = alike.cumcount() / alike.transform("size")
    return tuple(place_among_alike.sort_values(kind="stable").index)
