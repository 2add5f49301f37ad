"""The plain way to turn a noisy cycle into a clean one, which the cascade has to beat."""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.linear_model import Ridge, RidgeCV
from sklearn.model_selection import GroupKFold
from sklearn.preprocessing import StandardScaler
from sklearn.utils.validation import check_is_fitted

from gaitnb.datasets import Dataset
from gaitnb.models.disentangle.inputs import points_of, stacked

PENALTIES = (1e1, 1e2, 1e3, 1e4, 1e5)


class RidgeGenerator(BaseEstimator):
    """One linear map from all of a noisy ``signal``'s cycle to all of the clean one.

    Half of the training people choose the penalty for the other half, and the other way round.
    """

    def __init__(self, *, signal: str = "rgbd") -> None:
        self.signal = signal

    def fit(self, data: Dataset) -> Self:
        """Learn from the paired cycles of ``cut_cycles``. It needs no labels."""
        clean = points_of(data)
        self.scaler_ = StandardScaler()
        x = self.scaler_.fit_transform(self._flat(data))
        y = clean.reshape(len(data), -1)
        ridge = Ridge(PENALTIES[2])  # one person cannot show what suits another
        if len(data.subjects) > 1:
            halves = list(GroupKFold(2).split(x, groups=data.index["subject"]))
            ridge = RidgeCV(PENALTIES, cv=halves, scoring="neg_mean_squared_error")

        ridge.fit(x, y)
        self.weights_ = ridge.coef_
        self.bias_ = ridge.intercept_
        self.shape_ = clean.shape[1:]
        return self

    def walks(self, cycles: Dataset) -> dict[str, np.ndarray]:
        """The points in metres, from the noisy signal alone, named as ``Cascade.walks`` does."""
        check_is_fitted(self)
        flat = self.scaler_.transform(self._flat(cycles)) @ self.weights_.T + self.bias_
        return {"ridge regression": flat.reshape(-1, *self.shape_)}

    def _flat(self, cycles: Dataset) -> np.ndarray:
        return stacked(cycles, self.signal).reshape(len(cycles), -1)
