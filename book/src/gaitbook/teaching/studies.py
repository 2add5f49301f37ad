"""The final project, as the teacher holds it: a study for each student, and its scoring."""

import hashlib
import io
import json
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gaitbook.teaching import project
from gaitbook.teaching.roster import Member
from gaitnb import simulate
from gaitnb.errors import GaitnbError
from gaitnb.simulate.style import SIDES

GAITS = ("normal", "antalgic", "steppage", "stiff-legged")
TRAINED = 100  # people
WALKS = 3  # of each of them
WITHHELD = 200  # people, with one walk each
SEVERITY = (0.15, 0.45)  # mild, so that the gaits overlap
SHORTEST_SECRET = 8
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


class Study:
    """One student's simulated people, who follow from the teacher's secret and nothing public."""

    def __init__(self, secret: str | None, member: Member) -> None:
        if len(secret or "") < SHORTEST_SECRET:
            raise GaitnbError(
                f"The project needs --secret, a phrase of at least {SHORTEST_SECRET} characters "
                "that no student can guess. Give the same one to assign and to grade."
            )
        who = (member.email or member.id or member.name).casefold().encode()
        self._key = hashlib.scrypt(str(secret).encode(), salt=who, n=2**14, r=8, p=1)

    @property
    def stamp(self) -> str:
        """It goes into the notebook, to show which study that was given."""
        return hashlib.sha256(self._key).hexdigest()[:12]

    @cached_property
    def walks(self) -> project.Walks:
        """With every label. The withheld people come last."""
        rng = np.random.default_rng(int.from_bytes(self._key))
        rows = []
        gaits = [rng.permutation(np.resize(GAITS, count)) for count in (TRAINED, WITHHELD)]
        for number, gait in enumerate(np.concatenate(gaits).tolist()):
            person = simulate.Person.random(int(rng.integers(2**62)))
            side = None if gait == "normal" else SIDES[rng.integers(2)]
            pattern = simulate.Pattern(gait, severity=rng.uniform(*SEVERITY), side=side)
            for _ in range(WALKS if number < TRAINED else 1):
                walk = simulate.walk(person, pattern, duration_s=3, seed=int(rng.integers(2**62)))
                skeleton = simulate.skeleton(walk, "rgbd-12")
                frames = pd.DataFrame(skeleton.values.reshape(len(skeleton.values), -1))
                filled = frames.interpolate(limit_direction="both").to_numpy()
                rows.append((filled.reshape(skeleton.values.shape), number + 1, gait))
        points, people, labels = map(np.array, zip(*rows, strict=True))
        return project.Walks(points.astype(np.float32), people, labels, skeleton.channels)

    @property
    def handed_out(self) -> bytes:
        walks = self.walks
        content = io.BytesIO()
        labels = np.where(walks.people > TRAINED, "", walks.labels)
        arrays: dict[str, Any] = vars(replace(walks, labels=labels))
        np.savez(content, format=project.FORMAT, **arrays)
        return content.getvalue()

    def score(self, folder: Path, *, baseline_counts: bool = True) -> Score | None:
        """From what the checks saved under a kernel's ``folder``, where the labels never were."""
        withheld = self.walks.people > TRAINED
        train = self.walks.take(~withheld)
        test = self.walks.take(withheld)
        answers = _saved(folder, project.ANSWERS)
        estimate = _saved(folder, project.ESTIMATE)
        if not isinstance(answers, list) or len(answers) != WITHHELD:
            return None
        supplied = project.baseline(train, test)
        shared = np.mean([a == b for a, b in zip(answers, supplied.tolist(), strict=True)])
        return Score(
            float(np.mean([a == b for a, b in zip(answers, test.labels.tolist(), strict=True)])),
            float(np.mean(supplied == test.labels)),
            estimate if isinstance(estimate, float) and 0 <= estimate <= 1 else None,
            is_copied=bool(shared >= COPIED and not baseline_counts),
        )


def _saved(folder: Path, name: str) -> Any:
    paths = sorted(folder.glob(f"*/{name}"), key=lambda path: path.stat().st_mtime)
    return json.loads(paths[-1].read_bytes()) if paths else None
