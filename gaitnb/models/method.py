"""What the evaluator asks of a method."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from typing import Any, Protocol

import numpy as np
import pandas as pd
from sklearn.utils.validation import check_is_fitted

from gaitnb.datasets import Dataset
from gaitnb.datasets.targets import settled
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.segment.motion import check_depth
from gaitnb.segment.walking import KINECT_HZ, one_pass


class Method(Protocol):
    """Anything with ``fit`` and ``predict``, which does its own preprocessing.

    Optional extras, which the evaluator uses when it finds them:

    - ``fit(data, validation=...)`` to receive people on whom to choose an epoch;
    - ``predict_proba`` and ``classes_``, as in scikit-learn, to have those and a loss reported;
    - ``fit(data, target=...)`` to receive unlabelled recordings from a held-out sensor position;
    - ``predict_details``, a table with a row per recording, whose columns join the predictions;
    - ``examples_of(recording)``, which cuts a new walk as its training data was cut;
    - ``n_parameters_``, and an attribute ``seed``.
    """

    def fit(self, data: Dataset) -> Any:
        """Learn from the recordings and labels of ``data``."""

    def predict(self, data: Dataset) -> np.ndarray:
        """Return a label, or a number, for each recording."""


def also_for_one(predict: Callable[[Any, Dataset], np.ndarray]) -> Callable[..., np.ndarray]:
    """Let a method answer for one recording too, with the mean or the vote of its examples.

    It refuses one that is plainly unlike its training.
    """

    @wraps(predict)
    def answer(method: Any, data: Dataset | Recording) -> np.ndarray:
        check_is_fitted(method)
        if not isinstance(data, Recording):
            check_not_empty(data)
            return predict(method, data)

        examples = method.examples_of(data) if hasattr(method, "examples_of") else [data]
        if not examples:
            raise GaitnbError("It has no whole, straight gait cycle. Give a longer walk.")

        answers = predict(method, Dataset.of(examples))
        if method.training_:
            method.training_.check(method, Dataset.of(examples))

        if answers.dtype.kind == "f":
            return answers.mean(axis=0, keepdims=True)
        return pd.Series(answers).mode().to_numpy(dtype=str)[:1]

    return answer


def walk_like_training(method: Any, recording: Recording) -> list[Recording]:
    """``examples_of`` for a method that counts a skeleton's frames: one pass, at its own rate."""
    if "skeleton" not in recording or getattr(method, "cutter_", None):
        return [recording]
    check_depth(recording["skeleton"], "The recording")
    walk = one_pass(recording["skeleton"], getattr(method, "rate_hz_", None) or KINECT_HZ)
    return [replace(recording, signals={**recording.signals, "skeleton": walk})]


def skeleton_rate(data: Dataset) -> float | None:
    return data[0]["skeleton"].rate_hz if "skeleton" in data[0] else None


class Learner:
    """``predict`` for a method with ``predict_proba`` and ``classes_``, or else ``_answers``."""

    def predict(self: Any, data: Any) -> np.ndarray:
        """The likeliest label for each recording, or the number if that was the target."""
        if getattr(self, "numeric_", False) or not hasattr(self, "predict_proba"):
            return self._answers(data)
        likeliest = self.predict_proba(data).argmax(axis=1)
        return self.classes_[likeliest]

    def _aim_at(self, data: Dataset) -> np.ndarray:
        """The targets, for a method that can learn classes or a number."""
        self.numeric_ = data.numeric
        vars(self).pop("classes_", None)
        if not data.numeric:
            self.classes_ = classes_of(data)
        return data.targets


def gives_probabilities(method: Any) -> bool:
    return hasattr(method, "predict_proba") and hasattr(method, "classes_")


def methods_in(method: Any) -> Iterator[Any]:
    """A method, and each one among its settings, however deep."""
    yield method
    for value in getattr(method, "__dict__", {}).values():
        parts = value.values() if isinstance(value, dict) else [value]
        for part in value if isinstance(value, list | tuple) else parts:
            if hasattr(part, "fit") and not isinstance(part, type):
                yield from methods_in(part)


def check_not_empty(data: Dataset) -> None:
    """Refuse a data set with no recordings, which a mistaken ``where`` gives."""
    if not len(data):
        raise GaitnbError("The data set is empty. Check the values given to `where`.")


def classes_of(data: Dataset) -> np.ndarray:
    """The sorted labels of a training set, which must have at least two."""
    if data.numeric:
        raise GaitnbError(
            "This method names classes, and the target is a number. Use LinearBaseline, "
            "MiniRocket, SignalNet or any of scikit-learn's regressors."
        )

    classes = np.unique(data.labels)
    if len(classes) < 2:
        raise GaitnbError(
            f"A classifier needs at least two labels to tell apart, but the training people have "
            f"{', '.join(classes) or 'no recordings'}. Add recordings with another label, "
            "from at least two people."
        )

    settled(data)
    return classes
