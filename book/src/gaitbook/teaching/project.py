"""The homework and the final project, as a student meets them: their study, and the checks."""

import json
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from gaitbook.teaching.checks import check, expect
from gaitnb.errors import GaitnbError

__all__ = [
    "Walks",
    "baseline",
    "check_estimate",
    "check_method",
    "hand_in",
    "load_arrays",
    "load_study",
]

FORMAT = 1
STUDY = "study.npz"
ANSWERS = "answers.json"
ESTIMATE = "estimate.json"


@dataclass(frozen=True)
class Walks:
    """Simulated ``points`` (walks, frames, joints, 3) in metres, at 30 Hz with z up.

    ``people`` and ``labels`` have an entry for each walk. A withheld label is empty.
    """

    points: np.ndarray
    people: np.ndarray
    labels: np.ndarray
    joints: tuple[str, ...]

    def take(self, rows: Any) -> "Walks":
        """Some of the walks, by their numbers or by a mask."""
        return Walks(self.points[rows], self.people[rows], self.labels[rows], self.joints)


def load_arrays(path: str | Path) -> SimpleNamespace:
    """Every array of the file that came with your notebook, by its name."""
    if not Path(path).is_file():
        raise GaitnbError(
            f"{path} is missing. Put the one that you were given beside the notebook."
        )
    with np.load(path) as stored:
        arrays = dict(stored)
    if arrays.pop("format") > FORMAT:
        raise GaitnbError(f"{path} is from a later gaitnb than this one. Upgrade gaitnb.")
    return SimpleNamespace(**arrays)


def load_study(path: str | Path = STUDY) -> tuple[Walks, Walks]:
    """The final project's walks to train on, and those whose labels are withheld."""
    study = load_arrays(path)
    joints = tuple(study.joints.tolist())
    walks = Walks(study.points.astype(float), study.people, study.labels, joints)
    return walks.take(walks.labels != ""), walks.take(walks.labels == "")


def hand_in(task: str, answer: Any, shape: tuple[int, ...], choices: Iterable = ()) -> None:
    """Check the form of a homework's answer, and save it. Only the teacher can score it."""
    found = np.asarray(answer.detach().cpu() if hasattr(answer, "detach") else answer)
    problem = f"Your answer has the shape {found.shape}."
    expect(found.shape == shape, problem, hint=f"Give one of the shape {shape}.")

    allowed = np.unique(list(choices)).tolist()
    for value in found.ravel().tolist():
        is_number = isinstance(value, int | float) and math.isfinite(value)
        expect(
            value in allowed if allowed else is_number,
            f"Your answer has {value!r}.",
            hint=f"Choose among {allowed}." if allowed else "Give only finite numbers.",
        )
    Path(f"{task}.json").write_text(json.dumps(found.tolist()))
    print("Saved. Its form is right; your teacher's grading will say whether it is true.")


def baseline(train: Walks, test: Walks) -> np.ndarray:
    """Logistic regression on the mean and the deviation of each joint's place beside the body."""

    def features(walks: Walks) -> np.ndarray:
        points = walks.points - walks.points.mean(axis=2, keepdims=True)
        return np.hstack([points.mean(axis=1), points.std(axis=1)]).reshape(len(points), -1)

    model = make_pipeline(StandardScaler(), LogisticRegression(max_iter=1000))
    return model.fit(features(train), train.labels).predict(features(test))


def check_method(method: Callable) -> None:
    """Run it on the study, and save its answers. Only the teacher can score them."""

    @check(method, project=True)
    def _(answer: Callable, rng: np.random.Generator) -> None:
        train, test = load_study()
        labels = np.asarray(answer(train, test)).astype(str)
        expect(
            labels.shape == test.labels.shape and set(labels.flat) <= set(train.labels),
            f"Your method gave {labels.size} answers, such as {labels.ravel()[:3].tolist()}.",
            hint=f"Return one of the labels in train for each of the {len(test.labels)} walks.",
        )
        Path(ANSWERS).write_text(json.dumps(labels.tolist()))


def check_estimate(estimate: Any) -> None:
    """Save the accuracy that you expect."""
    expect(
        isinstance(estimate, int | float | np.floating) and 0 <= estimate <= 1,
        f"Your estimate is {estimate!r}.",
        hint="Give one number from 0 to 1, such as 0.7 for 70%.",
    )
    Path(ESTIMATE).write_text(json.dumps(float(estimate)))
    print("Passed.")
