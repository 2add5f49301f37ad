"""What the chapter's methods have in common: one score, and two shares of the normal walks."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
import pandas as pd

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import NORMAL
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.models.method import also_for_one
from gaitnb.models.phone_anomaly.cycles import phone_cycles, stacked

ANOMALOUS = "anomalous"


def divide(cycles: Dataset) -> tuple[Dataset, Dataset]:
    """Five in eight normal walks, to learn what is usual, and all other walks, to learn a boundary.

    A model rebuilds its own training cycles too well, so those cannot show what a new normal cycle
    looks like. The shares are the paper's.
    """
    stacked(cycles.take(range(min(1, len(cycles)))))  # refuses anything but cycles
    walks = cycles.where(label=NORMAL).index["walk"].unique()
    if len(walks) < 2:
        raise GaitnbError("This method needs at least two walks labelled `normal`. Add some.")
    first = np.resize([True, False, True, True, False, True, False, True], len(walks))
    usual = cycles.index["walk"].isin(walks[first]).to_numpy()
    return cycles.take(np.flatnonzero(usual)), cycles.take(np.flatnonzero(~usual))


def is_anomalous(cycles: Dataset) -> np.ndarray:
    """The answer for each cycle of a classifier's training set, which must have both."""
    answers = cycles.labels != NORMAL
    if not answers.any():
        raise GaitnbError("This method needs anomalous walks too. Add some, or use `one-class`.")
    return answers


class AnomalyDetector(ABC):
    """A method for one person's ``phone_cycles``. Every label but ``normal`` is anomalous."""

    @abstractmethod
    def decision_function(self, data: Dataset) -> np.ndarray:
        """A score for each cycle, which is above 0 for an anomalous one."""

    def examples_of(self, recording: Recording) -> Sequence[Recording]:
        """One walk's cycles."""
        return phone_cycles(Dataset.of([recording])).recordings

    @also_for_one
    def predict(self, data: Dataset) -> np.ndarray:
        """``normal`` or ``anomalous`` for each cycle."""
        return np.where(self.decision_function(data) > 0, ANOMALOUS, NORMAL)

    def predict_details(self, data: Dataset) -> pd.DataFrame:
        """The column ``score``, for the evaluator."""
        return pd.DataFrame({"score": self.decision_function(data)}, dtype=float)
