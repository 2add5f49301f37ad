"""Train on one data set and score on another."""

import hashlib
from dataclasses import replace

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, some
from gaitnb.evaluation.splits import Fold
from gaitnb.io import Recording
from gaitnb.io.bodies.joints import twin_of


def across_datasets(
    train: Dataset, test: Dataset, protocol: str = "subject"
) -> tuple[Dataset, list[Fold]]:
    """Both sets as one, and the single fold that trains on the first and scores the second.

    Skeletons keep the joints that all of them have, matched by name. Training people are renamed,
    since person 1 of one study is not person 1 of another. The last of them validates; or, under
    the protocol ``paper``, the scored people do.
    """
    check_apart(train, test)
    prefix = "training "
    while any(person.startswith(prefix) for person in test.subjects):
        prefix += "set "

    renamed = replace(train, index=train.index.assign(subject=prefix + train.index["subject"]))
    both = renamed.join(test)
    both = replace(both, index=both.index.fillna(""))
    people = tuple(renamed.subjects)
    scored = tuple(test.subjects)
    if protocol == "paper":
        validation = scored
    elif len(people) > 1:
        validation = people[-1:]
        people = people[:-1]
    else:
        validation = ()

    fold = Fold(name=test.name, train=people, validation=validation, test=scored, protocol=protocol)
    return (_shared_joints(both) if both.has("skeleton") else both), [fold]


def check_apart(train: Dataset, test: Dataset) -> None:
    """Refuse two sets that share a recording, or no label."""
    shared = {*map(_content, train.recordings)} & {*map(_content, test.recordings)}
    if shared:
        raise GaitnbError(
            f"{train.source} and {test.source} have recordings in common ({len(shared)}), so the "
            "scored people would be trained on. Train on another data set than the one you score."
        )
    if not set(train.labels) & set(test.labels):
        raise GaitnbError(
            f"{train.source} has the labels {some(sorted(set(train.labels)))}, and {test.source} "
            f"has {some(sorted(set(test.labels)))}. Spell the same gaits the same way in both."
        )


def _content(recording: Recording) -> bytes:
    signals = [recording["skeleton"]] if "skeleton" in recording else recording.signals.values()
    return hashlib.sha256(b"".join(signal.values.tobytes() for signal in signals)).digest()


def _shared_joints(data: Dataset) -> Dataset:
    """Every skeleton with only the joints that all of them have, on both sides."""
    shared = set.intersection(*(set(r["skeleton"].channels) for r in data.recordings))
    joints = [j for j in data[0]["skeleton"].channels if {j, twin_of(j)} <= shared]
    return data.map(
        lambda r: replace(r, signals={**r.signals, "skeleton": r["skeleton"].select(joints)})
    )
