"""Let a method that reads gait cycles answer for whole trials, so that all can be compared."""

import hashlib
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import features_in
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.models.anomalous_features import FeatureDetector, sticks
from gaitnb.models.disentangle import cycles as gu
from gaitnb.models.introspection.inventory import Inventory, Memo
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import (
    also_for_one,
    check_not_empty,
    classes_of,
)

NO_CYCLE = "no whole cycle"
MOST_REMEMBERED = 5000
_remembered = Memo()  # every fold trains on nearly the same walks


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
        self.classes_, self.joints_ = classes_of(data), data[0]["skeleton"].channels
        cycles, _ = self._cycles(data, remember=True)
        if not len(cycles):
            raise GaitnbError(
                f"No whole, straight gait cycle was found in {data.source}. Look at its walks "
                "with `gaitnb inspect`, or choose a method that needs no cycles."
            )
        self.method_ = deepcopy(self.method)
        for name in {"seed", "progress"} & vars(self.method_).keys():
            setattr(self.method_, name, getattr(self, name))
        self.method_.fit(cycles)
        self.n_parameters_ = getattr(self.method_, "n_parameters_", np.nan)
        return self

    @also_for_one
    def predict(self, data: Dataset) -> np.ndarray:
        """A label for each recording."""
        check_is_fitted(self)
        check_not_empty(data)
        cycles, trials = self._cycles(data, remember=False)  # so that a timing counts the cutting
        answers = np.full(len(data), NO_CYCLE, dtype=object)
        if len(cycles):
            best = self._scores(cycles).groupby(trials).sum().idxmax(axis=1)
            answers[best.index] = best
        return answers.astype(str)

    def _scores(self, cycles: Dataset) -> pd.DataFrame:
        method = self.method_
        if isinstance(method, FeatureDetector):
            logits = method.logits(cycles)
            known = [c for c in self.classes_ if features_in(c) <= set(logits)]
            return pd.DataFrame({c: logits[sorted(features_in(c))].sum(axis=1) for c in known})
        if hasattr(method, "predict_proba"):
            return pd.DataFrame(method.predict_proba(cycles), columns=method.classes_)
        return pd.get_dummies(method.predict(cycles))

    def _cycles(self, data: Dataset, *, remember: bool) -> tuple[Dataset, np.ndarray]:
        """The cycles, and the row of the trial that each is from."""
        cut = partial(self._recall, code=Inventory(PerTrial._cut).digest) if remember else self._cut
        found = [cut(recording["skeleton"].select(self.joints_)) for recording in data.recordings]
        trials = np.repeat(np.arange(len(data)), [len(cycles) for cycles in found])
        recordings = [cycle for cycles in found for cycle in cycles]
        return replace(data, index=data.index.iloc[trials], recordings=recordings), trials

    def _cut(self, skeleton: Signal) -> list[Recording]:
        walk = Recording({"skeleton": skeleton})
        if isinstance(self.method, FeatureDetector):
            return sticks.cycles_of(walk)
        return gu.cycles_of(walk, self.frames)

    def _recall(self, skeleton: Signal, code: str) -> list[Recording]:
        content = hashlib.sha256(skeleton.values.tobytes() + skeleton.times().tobytes()).digest()
        key = (isinstance(self.method, FeatureDetector), self.frames, repr(skeleton), content, code)
        if key not in _remembered:
            if len(_remembered) >= MOST_REMEMBERED:
                return self._cut(skeleton)
            _remembered[key] = self._cut(skeleton)
        return _remembered[key]
