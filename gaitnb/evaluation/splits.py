"""Who trains a model, who decides when it stops, and who scores it."""

from dataclasses import dataclass

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown

PROTOCOLS = ("subject", "paper")


@dataclass(frozen=True, kw_only=True)
class Fold:
    """Three groups of people. Only the protocol ``paper`` may validate on those it scores."""

    name: str
    train: tuple[str, ...]
    validation: tuple[str, ...]
    test: tuple[str, ...]
    protocol: str = "subject"

    def __post_init__(self) -> None:
        for role in ("train", "validation", "test"):
            people = getattr(self, role)
            people = [people] if isinstance(people, str | int) else people  # ("12") is no tuple
            object.__setattr__(self, role, tuple(map(str, people)))
        if self.protocol not in PROTOCOLS:
            raise unknown("protocol", self.protocol, PROTOCOLS)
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
        train, validation = (others[:-1], others[-1:]) if len(others) > 1 else (others, ())
        if protocol == "paper":
            train, validation = (others if person == people[-1] else train), (person,)
        folds.append(
            Fold(name=person, train=train, validation=validation, test=(person,), protocol=protocol)
        )
    return folds
