"""Any of scikit-learn's classifiers or regressors, as a method."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, clone, is_regressor
from sklearn.utils.metaestimators import available_if

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.examples import Cutter, Examples
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import Learner, also_for_one


@dataclass(eq=False)
class OnArrays(Learner, BaseEstimator):
    """Fits an estimator on each example, and answers with the mean over a recording's examples.

    Parameters
    ----------
    estimator
        A classifier, a regressor or a pipeline. ``evaluate`` wraps a bare one of scikit-learn's.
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
        if is_regressor(self.estimator) != data.numeric:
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
        self.estimator_ = estimator.fit(self._inputs(examples), examples.targets)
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
    """One of scikit-learn's own estimators wrapped in ``OnArrays``, and anything else as it is."""
    if type(method).__module__.startswith("sklearn."):
        return OnArrays(method)
    return method
