"""Methods made of methods: their mean, and the best of them on the training people alone."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.utils.metaestimators import available_if

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import deal_people
from gaitnb.datasets.targets import unlabelled
from gaitnb.models.any_signal.arrays import as_method
from gaitnb.models.fresh import fresh_copy
from gaitnb.models.method import Learner, classes_of, gives_probabilities


@dataclass(eq=False)
class Committee(Learner, BaseEstimator):
    """Its ``methods`` get its seed and its cache."""

    methods: Mapping[Any, Any]
    _: KW_ONLY
    seed: int = 0
    cache_dir: Path | None = None

    def _fitted(self, name: str, data: Dataset) -> Any:
        """A new copy of one of the methods, fitted on ``data``."""
        method = as_method(self.methods[name])
        method = fresh_copy(method, seed=self.seed, cache_dir=self.cache_dir, progress=False)
        method.fit(data)
        return method


class Together(Committee):
    """The mean of the probabilities of its ``methods``."""

    def fit(self, data: Dataset) -> Self:
        """Fit a copy of each method."""
        self.classes_ = classes_of(data)
        self.fitted_ = [self._fitted(name, data) for name in self.methods]
        self.n_parameters_ = sum(getattr(each, "n_parameters_", np.nan) for each in self.fitted_)
        return self

    def predict_proba(self, data: Dataset) -> np.ndarray:
        return np.mean([method.predict_proba(data) for method in self.fitted_], axis=0)


@dataclass(kw_only=True, eq=False)
class BestOf(Committee):
    """Whichever of its ``methods`` does best when ``parts`` of the training people are held out.

    Best is the least squared error of the probabilities, which is steadier than a count of right
    answers; for a number, the least absolute error. The people who are scored have no say, so its
    score needs no discount for luck. To tune a setting, give it a method for each value.

    After ``fit``, ``choice_`` is the winner's name and ``errors_`` has the error of each, per
    recording.
    """

    parts: int = 3

    def fit(self, data: Dataset) -> Self:
        """Choose ``choice_`` among the methods, and fit it on all of ``data`` as ``fitted_``."""
        self._aim_at(data)
        self.choice_ = next(iter(self.methods))
        if len(self.methods) > 1:
            self.errors_ = self._errors(data)
            self.choice_ = min(self.errors_, key=lambda name: self.errors_[name])

        self.fitted_ = self._fitted(self.choice_, data)
        self.n_parameters_ = getattr(self.fitted_, "n_parameters_", np.nan)
        if gives_probabilities(self.fitted_):
            self.classes_ = self.fitted_.classes_  # in the order of its probabilities
        return self

    def _errors(self, data: Dataset) -> dict[str, float]:
        """Each method's error on the training people, each of whom is held out once."""
        errors = dict.fromkeys(self.methods, 0.0)
        for people in deal_people(data, self.parts):
            rest = data.where(subject=set(data.subjects) - set(people))
            if people and len(set(rest.labels)) > 1:
                for name in self.methods:
                    errors[name] += _error(self._fitted(name, rest), data.where(subject=people))
        return {name: float(error) / len(data) for name, error in errors.items()}

    def predict(self, data: Any) -> np.ndarray:
        return self.fitted_.predict(data)

    @available_if(lambda self: gives_probabilities(self.fitted_))
    def predict_proba(self, data: Dataset) -> np.ndarray:
        return self.fitted_.predict_proba(data)

    def predict_details(self, data: Dataset) -> pd.DataFrame:
        return pd.DataFrame({"choice": [self.choice_] * len(data)})


def _error(method: Any, held_out: Dataset) -> float:
    """The summed error of a fitted method: absolute for a number, and else Brier's."""
    blank = unlabelled(held_out)
    if held_out.numeric:
        return float(np.abs(method.predict(blank) - held_out.targets).sum())
    if not gives_probabilities(method):  # a wrong answer is off by 1 in two classes
        return 2.0 * np.sum(np.asarray(method.predict(blank), dtype=str) != held_out.labels)
    truth = held_out.labels[:, None] == np.asarray(method.classes_, dtype=str)
    return float(((method.predict_proba(blank) - truth) ** 2).sum())
