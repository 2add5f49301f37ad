"""The final project, as the teacher holds it: its people, and its scoring."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gaitbook.teaching import project
from gaitbook.teaching.walks import random_person, random_walk, without_gaps
from gaitnb import simulate
from gaitnb.simulate.style import SIDES

GAITS = ("normal", "antalgic", "steppage", "stiff-legged")
TRAINED = 100  # people
WALKS = 3  # of each of them
WITHHELD = 200  # people, with one walk each
SEVERITY = (0.15, 0.45)  # mild, so that the gaits overlap
CHANCE = 1 / len(GAITS)  # an accuracy
AT_BASELINE = 1 / 3  # the share of the points that the baseline's accuracy earns
CLOSE = 0.10  # an estimate that misses by less earns all of its points
FAR = 0.25  # and one that misses by more earns none
COPIED = 0.97  # of the baseline's answers; a method that shares so many is the baseline
EARLIER_RULE = "Guessing earns nothing, matching the baseline"  # such a handout keeps its points
METHOD = "project-method"
ESTIMATE = "project-estimate"


@dataclass(frozen=True)
class Score:
    """Accuracies on the withheld people: the method's, the baseline's, and what was expected."""

    accuracy: float
    baseline: float
    estimate: float | None
    is_copied: bool = False

    @property
    def gain(self) -> float:
        return self.accuracy - self.baseline

    @property
    def shares(self) -> dict[str, float]:
        """Of each check's points. The method earns all by a third fewer errors."""
        ends = np.maximum.accumulate(
            [CHANCE, self.baseline, self.baseline + (1 - self.baseline) / 3]
        )
        method = 0.0 if self.is_copied else np.interp(self.accuracy, ends, [0, AT_BASELINE, 1])
        if self.estimate is None or self.accuracy < CHANCE + CLOSE:  # anybody can foresee chance
            return {METHOD: float(method), ESTIMATE: 0}
        miss = abs(self.estimate - self.accuracy)
        return {METHOD: float(method), ESTIMATE: float(np.interp(miss, [CLOSE, FAR], [1, 0]))}

    @property
    def reasons(self) -> dict[str, str]:
        method = (
            f"On the {WITHHELD} withheld people it scores {self.accuracy:.0%}, and the baseline "
            f"{self.baseline:.0%}."
        )
        method += " Its answers are the baseline's own, which earn nothing." * self.is_copied
        if self.estimate is None:
            return {METHOD: method}
        estimate = f"You expected {self.estimate:.0%}, and got {self.accuracy:.0%}."
        if self.accuracy < CHANCE + CLOSE:
            estimate += " An estimate counts only for a method that beats guessing."
        elif self.estimate > self.accuracy + CLOSE:
            estimate += " Did you score people whom you had trained on, or keep your best try?"
        return {METHOD: method, ESTIMATE: estimate}


@dataclass(frozen=True)
class FinalStudy:
    """One student's ``walks``, with every label. The withheld people come last."""

    walks: project.Walks

    @classmethod
    def drawn(cls, rng: np.random.Generator) -> "FinalStudy":
        rows = []
        gaits = [rng.permutation(np.resize(GAITS, count)) for count in (TRAINED, WITHHELD)]
        for number, gait in enumerate(np.concatenate(gaits).tolist()):
            person = random_person(rng)
            side = None if gait == "normal" else SIDES[rng.integers(2)]
            pattern = simulate.Pattern(gait, severity=rng.uniform(*SEVERITY), side=side)
            for _ in range(WALKS if number < TRAINED else 1):
                skeleton = simulate.skeleton(
                    random_walk(rng, person, [pattern], duration_s=3), "rgbd-12"
                )
                rows.append((without_gaps(skeleton.values), number + 1, gait))
        points, people, labels = map(np.array, zip(*rows, strict=True))
        return cls(project.Walks(points.astype(np.float32), people, labels, skeleton.channels))

    @property
    def given(self) -> dict[str, Any]:
        labels = np.where(self.walks.people > TRAINED, "", self.walks.labels)
        return vars(replace(self.walks, labels=labels))

    def score(self, saved: Mapping[str, Any], handout: str) -> Score | None:
        withheld = self.walks.people > TRAINED
        train = self.walks.take(~withheld)
        test = self.walks.take(withheld)
        answers = saved.get(project.ANSWERS)
        estimate = saved.get(project.ESTIMATE)
        if not isinstance(answers, list) or len(answers) != WITHHELD:
            return None

        answers = np.array([str(answer) for answer in answers])
        supplied = project.baseline(train, test)
        return Score(
            float(np.mean(answers == test.labels)),
            float(np.mean(supplied == test.labels)),
            estimate if isinstance(estimate, float) and 0 <= estimate <= 1 else None,
            is_copied=bool(np.mean(answers == supplied) >= COPIED and EARLIER_RULE not in handout),
        )
