"""Two methods with no network: the paper's SVM, and ours, which needs no anomalous walk."""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.neighbors import NearestNeighbors
from sklearn.svm import SVC

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import NORMAL
from gaitnb.errors import GaitnbError
from gaitnb.models.likeness import remembers_training
from gaitnb.models.phone_anomaly.cycles import scaled, scaler_of
from gaitnb.models.phone_anomaly.detector import AnomalyDetector, divide, is_anomalous


class CycleSVM(AnomalyDetector, BaseEstimator):
    """An untuned RBF support vector machine on whole cycles, with equal classes."""

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """As in the paper, it gets the same cycles as the CNN does."""
        usual, others = divide(data)
        self.scale_ = scaler_of(usual)
        self.svm_ = SVC(class_weight="balanced").fit(self._flat(others), is_anomalous(others))
        return self

    def decision_function(self, data: Dataset) -> np.ndarray:
        return self.svm_.decision_function(self._flat(data))

    def _flat(self, data: Dataset) -> np.ndarray:
        return scaled(data, self.scale_).reshape(len(data), -1)


class NearestNormal(AnomalyDetector, BaseEstimator):
    """A cycle is anomalous if it is far from its five nearest normal ones."""

    def __init__(self, *, false_alarms: float = 0.05) -> None:
        self.false_alarms = false_alarms

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """Remember some normal walks. The other normal ones say how far is far."""
        if not 0 <= self.false_alarms < 1:
            raise GaitnbError(f"false_alarms cannot be {self.false_alarms}. Give a share, as 0.05.")
        usual, others = divide(data.where(label=NORMAL))
        self.scale_ = scaler_of(usual)
        self.known_ = NearestNeighbors(n_neighbors=min(5, len(usual)))
        self.known_.fit(scaled(usual, self.scale_).reshape(len(usual), -1))
        self.threshold_ = np.quantile(self._distances(others), 1 - self.false_alarms)
        return self

    def decision_function(self, data: Dataset) -> np.ndarray:
        return np.log(self._distances(data) / self.threshold_)

    def _distances(self, data: Dataset) -> np.ndarray:
        distances, _ = self.known_.kneighbors(scaled(data, self.scale_).reshape(len(data), -1))
        return distances.mean(axis=1).clip(1e-9)
