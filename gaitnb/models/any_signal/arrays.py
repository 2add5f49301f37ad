"""Any of scikit-learn's classifiers or regressors, as a method."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, clone, is_regressor
from sklearn.utils.metaestimators import available_if
from sklearn.utils.validation import check_is_fitted

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.examples import Cutter, Examples
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import Likeliest, also_for_one


@dataclass(eq=False)
class OnArrays(Likeliest, BaseEstimator):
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
        self.cutter_ = (
            self.sensor if isinstance(self.sensor, Cutter) else Cutter.of(data, self.sensor)
        )
        examples, estimator = self.cutter_(data), clone(self.estimator)
        unset = [name for name, value in estimator.get_params().items() if value is None]
        estimator.set_params(**{name: self.seed for name in unset if name.endswith("random_state")})
        self.estimator_ = estimator.fit(self._inputs(examples), examples.targets)
        return self

    def predict(self, data: Any) -> np.ndarray:
        """The number; or the likeliest label, which with no probabilities is the commonest."""
        check_is_fitted(self)
        return self._numbers(data) if self.numeric_ else self.classes_[self._shares(data).argmax(1)]

    @available_if(lambda self: hasattr(self.estimator, "predict_proba"))
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The mean over each recording's examples, if the estimator gives probabilities."""
        check_is_fitted(self)
        return self._shares(data)

    @also_for_one
    def _shares(self, data: Dataset) -> np.ndarray:
        inputs = self._inputs(examples := self.cutter_(data))
        if hasattr(self.estimator_, "predict_proba"):
            return examples.by_recording(self.estimator_.predict_proba(inputs))
        return examples.by_recording(self.estimator_.predict(inputs)[:, None] == self.classes_)

    @also_for_one
    def _numbers(self, data: Dataset) -> np.ndarray:
        inputs = self._inputs(examples := self.cutter_(data))
        return examples.by_recording(self.estimator_.predict(inputs))[:, 0]

    def _inputs(self, examples: Examples) -> np.ndarray:
        values = examples.values.astype(float)
        return values.reshape(len(values), -1) if self.flat else values


def as_method(method: Any) -> Any:
    """One of scikit-learn's own estimators wrapped in ``OnArrays``, and anything else as it is."""
    return OnArrays(method) if type(method).__module__.startswith("sklearn.") else method
