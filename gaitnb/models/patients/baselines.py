"""Plain models: on a person's speed or age, on their strides, and on their stance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.ensemble import ExtraTreesClassifier

from gaitnb.datasets import Dataset
from gaitnb.datasets.cells import numbers_of
from gaitnb.errors import GaitnbError, unknown
from gaitnb.io import Recording
from gaitnb.models.cache.memory import remembering
from gaitnb.models.linear import OnFeatures, fitted_pipeline, linear_model
from gaitnb.segment.forces import foot_forces, force_strides, is_one_stance, mean_stance, rhythm

RHYTHM = 5  # numbers that describe it
HUMPS = 3  # the two peaks of a stance, and the valley between them


class Regression(OnFeatures):
    """Standardised ``features`` and scikit-learn's default penalty, untuned.

    A missing value becomes the training people's median.
    """

    def classifier(self) -> Any:
        return linear_model(numeric=self.numeric_)

    def _fitted_pipeline(self, data: Dataset) -> Any:
        self.medians_ = pd.DataFrame(self.features(data)).median().fillna(0).to_numpy()
        return fitted_pipeline(self.classifier(), self._inputs(data), data)

    def _inputs(self, data: Dataset) -> np.ndarray:
        features = self.features(data)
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
        """The columns as numbers; or with ``kinds``, a 0 or 1 for each value that training met."""
        lacking = [name for name in self.columns if name not in data.index]
        if lacking:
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
    return np.array(list(map(remembering(measure), data.recordings)))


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
    humps = [
        total[:50].max(axis=0),  # as the foot takes the weight
        total[35:65].min(axis=0),  # as the body passes over it
        total[50:].max(axis=0),  # as it pushes off
    ]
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
