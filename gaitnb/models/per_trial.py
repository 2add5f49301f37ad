"""Let a method that reads gait cycles answer for whole trials, so that all can be compared."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import features_in
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.models.anomalous_features import FeatureDetector, sticks
from gaitnb.models.cache.memory import remembering
from gaitnb.models.disentangle import cycles as gu
from gaitnb.models.fresh import fresh_copy
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import (
    also_for_one,
    classes_of,
)

NO_CYCLE = "no whole cycle"


@dataclass(kw_only=True, eq=False)
class PerTrial(BaseEstimator):
    """Cuts each skeleton's cycles, as the paper of ``method`` does, and adds up their answers.

    Probabilities are added where the method has them, and else votes. For a ``FeatureDetector``, a
    label scores the sum of its features' logits, and so ``normal`` scores 0. A trial with no whole
    cycle gets the answer ``no whole cycle``. ``frames`` is for the methods of Gu et al.
    """

    method: Any
    frames: int = 32
    seed: int = 0
    progress: bool = True

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """Fit a copy of the method, ``method_``, on the cycles of ``data``."""
        self.classes_ = classes_of(data)
        self.joints_ = data[0]["skeleton"].channels
        cut = remembering(self._cutter())
        cycles = data.expanded([cut(walk) for walk in self._skeletons(data)])
        if not len(cycles):
            raise GaitnbError(
                f"No whole, straight gait cycle was found in {data.source}. Look at its walks "
                "with `gaitnb inspect`, or choose a method that needs no cycles."
            )

        self.method_ = fresh_copy(self.method, seed=self.seed, progress=self.progress)
        self.method_.fit(cycles)
        self.n_parameters_ = getattr(self.method_, "n_parameters_", np.nan)
        return self

    @also_for_one
    def predict(self, data: Dataset) -> np.ndarray:
        """A label for each recording."""
        found = list(map(self._cutter(), self._skeletons(data)))  # afresh, so that it is timed too
        cycles = data.expanded(found)
        trials = np.repeat(np.arange(len(data)), [len(own) for own in found])
        answers = np.full(len(data), NO_CYCLE, dtype=object)
        if len(cycles):
            best = self._scores(cycles).groupby(trials).sum().idxmax(axis=1)
            answers[best.index] = best
        return answers.astype(str)

    def _scores(self, cycles: Dataset) -> pd.DataFrame:
        """A score for each cycle and label, of a kind that can be added up over a trial."""
        method = self.method_
        if isinstance(method, FeatureDetector):
            logits = method.logits(cycles)
            known = [c for c in self.classes_ if features_in(c) <= set(logits)]
            return pd.DataFrame({c: logits[sorted(features_in(c))].sum(axis=1) for c in known})
        if hasattr(method, "predict_proba"):
            return pd.DataFrame(method.predict_proba(cycles), columns=method.classes_)
        return pd.get_dummies(method.predict(cycles))

    def _cutter(self) -> Callable[[Recording], list[Recording]]:
        if isinstance(self.method, FeatureDetector):
            return sticks.cycles_of
        return partial(gu.cycles_of, frames=self.frames)

    def _skeletons(self, data: Dataset) -> list[Recording]:
        return [
            Recording({"skeleton": r["skeleton"].select(self.joints_)}) for r in data.recordings
        ]
