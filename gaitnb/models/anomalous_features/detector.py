"""What the chapter's methods have in common: a score for each feature, and where to cut it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import expit
from sklearn.metrics import roc_curve
from sklearn.utils.validation import check_is_fitted

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import NORMAL, check_features, deal_people, feature_table
from gaitnb.io import Recording
from gaitnb.models.anomalous_features.sticks import cycles_of
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import also_for_one

Scorer = Callable[[np.ndarray], np.ndarray]  # from the cycles' inputs to (cycles, features) logits
POINTS = ("95% sensitivity", "equal error")


def operating_points(has: np.ndarray, scores: np.ndarray) -> dict[str, float]:
    """Two thresholds for one feature. A score at or above a threshold counts as a yes."""
    if has.all() or not has.any():
        return dict.fromkeys(POINTS, 0.0)
    # The curve's first point is a threshold above every score, which says no to all.
    false, found, thresholds = (v[1:] for v in roc_curve(has, scores, drop_intermediate=False))
    finds_most = np.argmax(found >= 0.95)
    errs_equally = np.argmin(np.abs(found - (1 - false)))
    return dict(zip(POINTS, thresholds[[finds_most, errs_equally]].tolist(), strict=True))


class FeatureDetector(ABC):
    """A method whose labels name any number of features, joined by ``+``.

    After ``fit`` it has ``features_`` and ``thresholds_``. A classifier is overconfident about
    its own training people, so the thresholds come from three more, each of which scores a third
    of those people without having seen their labels.
    """

    @abstractmethod
    def _fit_inputs(self, data: Dataset) -> None:
        """Fit whatever turns cycles into inputs."""

    @abstractmethod
    def _inputs(self, data: Dataset) -> np.ndarray:
        """A row for each cycle."""

    @abstractmethod
    def _fit_scorer(self, inputs: np.ndarray, has: np.ndarray) -> Scorer:
        """Learn to score each feature, with 0 as the method's own threshold."""

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """Learn from the cycles of ``gait_vectors``."""
        check_features(data)
        table = feature_table(data)
        self._fit_inputs(data)
        inputs = self._inputs(data)
        has = table.to_numpy().copy()
        self.features_, self.scorer_ = list(table), self._fit_scorer(inputs, has)

        # The thresholds come from scores of people whose labels the scorer has not seen.
        scores = self.scorer_(inputs)
        if len(data.subjects) >= 3:
            for people in deal_people(data, 3):
                out = data.index["subject"].isin(people).to_numpy()
                scores[out] = self._fit_scorer(inputs[~out], has[~out])(inputs[out])

        self.thresholds_ = pd.DataFrame(
            {name: operating_points(has[:, i], scores[:, i]) for i, name in enumerate(table)}
        )
        return self

    def logits(self, data: Dataset) -> pd.DataFrame:
        """Each cycle's score for each feature, before the sigmoid."""
        check_is_fitted(self)
        return pd.DataFrame(self.scorer_(self._inputs(data)), columns=self.features_, dtype=float)

    def feature_vectors(self, data: Dataset) -> pd.DataFrame:
        """The same from 0 to 1: the paper's anomalous gait feature vector."""
        return expit(self.logits(data))

    def examples_of(self, recording: Recording) -> list[Recording]:
        """One walk's cycles."""
        return cycles_of(recording)

    @also_for_one
    def predict(self, data: Dataset) -> np.ndarray:
        """Each cycle's features that score 0.5 or more, joined by ``+``; or ``normal``."""
        found = (self.logits(data) >= 0).to_numpy()
        return np.array(["+".join(np.array(self.features_)[row]) or NORMAL for row in found])

    def predict_details(self, data: Dataset) -> pd.DataFrame:
        """Columns such as ``score: toe-out`` and ``equal error: toe-out``, for the evaluator."""
        cuts = {f"{point}: {name}": cut for (point, name), cut in self.thresholds_.stack().items()}
        return self.logits(data).add_prefix("score: ").assign(**cuts)
