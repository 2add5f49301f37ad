"""Any classifier or regressor that follows scikit-learn's contract, as a method."""

from dataclasses import dataclass
from inspect import signature
from typing import Any, Self

import numpy as np
from sklearn.base import (
    BaseEstimator,
    ClassifierMixin,
    RegressorMixin,
    clone,
    is_classifier,
    is_regressor,
)
from sklearn.utils.metaestimators import available_if

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.any_signal.searches import hold_out_people
from gaitnb.models.examples import Cutter, Examples
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import Learner, also_for_one


@dataclass(eq=False)
class OnArrays(Learner, BaseEstimator):
    """Fits an estimator on each example, and answers with the mean over a recording's examples.

    Parameters
    ----------
    estimator
        A classifier, a regressor or a pipeline. ``evaluate`` wraps a bare one. If it has a
        ``cv``, as a grid search has, that is made to hold out whole people.
    sensor
        A signal's name or a ``Cutter``; by default the main signal.
    flat
        Whether it gets each example as one row, or else (examples, channels, frames).
    seed
        For any ``random_state`` that is not set.

    Examples
    --------
    >>> from sklearn.linear_model import Ridge
    >>> from gaitnb import datasets, models, simulate
    >>> ages = datasets.with_target(simulate.cohort("thesis", size="smoke"), "age")
    >>> models.OnArrays(Ridge()).fit(ages).predict(ages[0]).shape
    (1,)
    """

    estimator: Any
    sensor: str | Cutter | None = None
    flat: bool = True
    seed: int = 0

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """Fit a copy of the estimator, ``estimator_``."""
        is_other_kind = is_classifier if data.numeric else is_regressor
        if is_other_kind(self.estimator):
            raise GaitnbError(
                "A regressor needs a number as its target, and a classifier needs classes. Say "
                "which the target is with datasets.with_target, or use the other kind."
            )

        self._aim_at(data)
        self.cutter_ = Cutter.of(data, self.sensor)
        examples = self.cutter_(data)
        estimator = clone(self.estimator)
        unset = [name for name, value in estimator.get_params().items() if value is None]
        estimator.set_params(**{name: self.seed for name in unset if name.endswith("random_state")})
        hold_out_people(estimator, examples)
        estimator.fit(self._inputs(examples), examples.targets)
        self.estimator_ = estimator
        return self

    @available_if(lambda self: hasattr(self.estimator, "predict_proba"))
    @also_for_one
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The mean over each recording's examples, if the estimator gives probabilities."""
        examples = self.cutter_(data)
        return examples.by_recording(self.estimator_.predict_proba(self._inputs(examples)))

    @also_for_one
    def _answers(self, data: Dataset) -> np.ndarray:
        """The mean of the examples' numbers, or the commonest of their labels."""
        examples = self.cutter_(data)
        answers = self.estimator_.predict(self._inputs(examples))
        if self.numeric_:
            return examples.by_recording(answers)[:, 0]
        votes = examples.by_recording(answers[:, None] == self.classes_)
        return self.classes_[votes.argmax(axis=1)]

    def _inputs(self, examples: Examples) -> np.ndarray:
        values = examples.values.astype(float)
        return values.reshape(len(values), -1) if self.flat else values


def as_method(method: Any) -> Any:
    """An estimator of arrays wrapped in ``OnArrays``, and anything else as it is."""
    if not _takes_arrays(method):
        return method
    if not hasattr(method, "__sklearn_tags__"):
        raise GaitnbError(
            f"The fit of {type(method).__name__} takes X and y. Let its class inherit from "
            "sklearn.base.BaseEstimator, so that every fold can make a new one."
        )
    return OnArrays(method)


def _takes_arrays(method: Any) -> bool:
    """Whether it has scikit-learn's ``fit(X, y)``, and not our ``fit(data)``."""
    first, second, *_ = (*signature(method.fit).parameters, "", "")
    if first == "data" or second in ("", "validation"):
        return False
    is_marked = isinstance(method, ClassifierMixin | RegressorMixin)
    return second.lower() == "y" or is_marked
