"""Plain models: on a person's speed or age, on their strides, and on their stance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.utils.validation import check_is_fitted

from gaitnb.datasets import Dataset
from gaitnb.datasets.cells import numbers_of
from gaitnb.errors import GaitnbError, unknown
from gaitnb.io import Recording
from gaitnb.models.introspection.inventory import Memo
from gaitnb.models.likeness import remembers_training
from gaitnb.models.linear import fitted_pipeline, linear_model
from gaitnb.models.method import (
    Likeliest,
    also_for_one,
    check_not_empty,
)
from gaitnb.segment.forces import foot_forces, force_strides, is_one_stance, mean_stance, rhythm

RHYTHM, HUMPS = 5, 3  # how many numbers describe each
MEASURED = Memo()


class Regression(Likeliest, BaseEstimator):
    """Standardised ``features`` and scikit-learn's default penalty, untuned.

    A missing value becomes the training people's median.
    """

    def features(self, data: Dataset) -> np.ndarray:
        raise NotImplementedError

    def classifier(self) -> Any:
        return linear_model(numeric=self.numeric_)

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        self._aim_at(data)
        features = self.features(data)
        self.medians_ = pd.DataFrame(features).median().fillna(0).to_numpy()
        self.pipeline_ = fitted_pipeline(self.classifier(), self._filled(features), data)
        if hasattr(last := self.pipeline_[-1], "coef_"):
            self.n_parameters_ = last.coef_.size + last.intercept_.size
        return self

    @also_for_one
    def predict_proba(self, data: Dataset) -> np.ndarray:
        check_is_fitted(self)
        check_not_empty(data)
        return self.pipeline_.predict_proba(self._filled(self.features(data)))

    @also_for_one
    def _numbers(self, data: Dataset) -> np.ndarray:
        return self.pipeline_.predict(self._filled(self.features(data)))

    def _filled(self, features: np.ndarray) -> np.ndarray:
        return np.where(np.isnan(features), self.medians_, features)


@dataclass(eq=False)
class FromIndex(Regression):
    """Sees no signal, but only these ``columns`` of the index: a stopwatch, or a birth date.

    With ``kinds``, each value is a kind of its own, as the make of a sensor is, and not an amount.
    With ``balanced``, a rare class counts for as much as a common one.
    """

    columns: Sequence[str] = ("speed_m_s",)
    kinds: bool = False
    balanced: bool = False

    def classifier(self) -> Any:
        model = super().classifier()
        if self.balanced and not self.numeric_:
            model.set_params(class_weight="balanced")
        return model

    def fit(self, data: Dataset) -> Self:
        self.seen_ = {
            c: sorted(set(map(str, data.index.get(c, ())))) for c in self.columns if self.kinds
        }
        return super().fit(data)

    def features(self, data: Dataset) -> np.ndarray:
        if lacking := [name for name in self.columns if name not in data.index]:
            raise unknown("column", lacking[0], data.index.columns)
        if self.kinds:
            words = {name: np.array([*map(str, data.index[name])]) for name in self.columns}
            return 1.0 * np.hstack([words[name][:, None] == self.seen_[name] for name in words])
        return np.column_stack([numbers_of(data.index[name]) for name in self.columns])


@dataclass(kw_only=True, eq=False)
class ForceBaseline(Regression):
    """Reads a walk's rhythm and each sensor's load; or, from plates, every point of the stance.

    With some ``trees``, a forest of them takes the regression's place.
    """

    trees: int = 0
    seed: int = 0

    def classifier(self) -> Any:
        if self.trees and self.numeric_:
            raise GaitnbError("This forest names classes. For a number, set trees to 0.")
        if self.trees:
            return ExtraTreesClassifier(self.trees, random_state=self.seed)
        return super().classifier()

    def features(self, data: Dataset) -> np.ndarray:
        return _of_each(data, described).astype(float)


def _of_each(data: Dataset, measure: Callable[[Recording], np.ndarray]) -> np.ndarray:
    """Every fold asks about the same recordings, so each is measured once."""
    found = []
    for recording in data.recordings:
        force = recording["force"]
        key = (measure, repr(force), hash(force.values.tobytes()), hash(force.times().tobytes()))
        if key not in MEASURED:
            MEASURED[key] = measure(recording)
        found.append(MEASURED[key])
    return np.array(found)


def described(recording: Recording) -> np.ndarray:
    """What ``ForceBaseline`` reads. The two feet of a walk are averaged."""
    if is_one_stance(recording):
        return mean_stance(recording).ravel()
    try:
        strides = force_strides(recording)
    except GaitnbError:  # as in a window of turning
        return np.full(RHYTHM + HUMPS + 2 * foot_forces(recording).shape[2], np.nan)
    stance = mean_stance(recording, strides)  # (101, two feet, sensors)
    total = stance.sum(axis=2)
    humps = [total[:50].max(axis=0), total[35:65].min(axis=0), total[50:].max(axis=0)]
    loads = np.vstack([*humps, stance.max(axis=0).T, stance.mean(axis=0).T])
    return np.concatenate([rhythm(strides), loads.mean(axis=1)])


class StanceBaseline(Regression):
    """Reads only ``curves``, so that each of its weights belongs to one moment of the stance."""

    @staticmethod
    def curves(data: Dataset) -> np.ndarray:
        """As (recordings, 101, curves): a plate's six forces, or the insoles' mean total."""
        stances = _of_each(data, mean_stance)
        if is_one_stance(data[0]):
            return stances.reshape(len(data), 101, -1)
        return stances.sum(axis=3).mean(axis=2, keepdims=True)

    def features(self, data: Dataset) -> np.ndarray:
        return self.curves(data).reshape(len(data), -1)

    def evidence(self, data: Dataset) -> np.ndarray:
        """What each point adds to the log-odds of the last of two classes, shaped as ``curves``."""
        scaler, regression = self.pipeline_
        added = scaler.transform(self.features(data)) * regression.coef_[0]
        return added.reshape(len(data), 101, -1)
