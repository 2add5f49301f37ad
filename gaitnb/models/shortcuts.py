"""Methods that learn nothing about gait, to show what a score can be made of."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Self

import numpy as np
import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.metrics import pairwise_distances_argmin
from sklearn.utils.validation import check_is_fitted

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import (
    also_for_one,
    check_not_empty,
    classes_of,
    walk_like_training,
)
from gaitnb.segment import keep_walking


def cut_windows(data: Dataset, *, frames: int = 30, step: int = 5, most: int = 8) -> Dataset:
    """Overlapping windows from the middle of each walk, with positions relative to the pelvis.

    Each is ``step`` frames after the last, and a walk gives ``most`` at most. A short walk holds
    its last pose. The index gains ``walk``, which is equal for the same subject, label and trial.
    """
    if min(frames, step, most) < 1:
        raise GaitnbError("frames, step and most must each be 1 or more.")
    windows = []
    for recording in data.recordings:
        walk = keep_walking(recording["skeleton"])
        pose = walk.values - walk.select(["pelvis"]).values
        lacking = max(0, frames - len(pose))
        pose = np.pad(pose, [(0, lacking), (0, 0), (0, 0)], mode="edge")

        starts = range(0, len(pose) - frames + 1, step)
        middle = max(0, len(starts) - most) // 2
        own = []
        for start in starts[middle : middle + most]:
            start_s = walk.start_s + start / (walk.rate_hz or 1)
            part = replace(walk, values=pose[start : start + frames], start_s=start_s)
            own.append(Recording({"skeleton": part}))
        windows.append(own)

    walks = data.index.groupby(["subject", "label", "trial"]).ngroup()
    return replace(data, index=data.index.assign(walk=walks)).expanded(windows)


class NearestWindow(BaseEstimator):
    """Remembers every training window, and answers with the label of the most similar one."""

    def __init__(self, *, joints: Sequence[str] | None = None) -> None:
        self.joints = joints

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        self.classes_ = classes_of(data)
        self.index_ = data.index.filter(["subject", "label", "trial", "walk"])  # nothing personal
        self.joints_ = self.joints or data[0]["skeleton"].channels
        self.known_ = self._flat(data)
        return self

    @also_for_one
    def predict(self, data: Dataset) -> np.ndarray:
        return self.nearest(data)["label"].to_numpy(dtype=str)

    def examples_of(self, recording: Recording) -> Sequence[Recording]:
        return cut_windows(Dataset.of(walk_like_training(self, recording))).recordings

    def nearest(self, data: Dataset) -> pd.DataFrame:
        """For each window, the index row of the training window that it is most like."""
        check_is_fitted(self)
        rows = pairwise_distances_argmin(self._flat(data), self.known_)
        return self.index_.iloc[rows].reset_index(drop=True)

    def _flat(self, data: Dataset) -> np.ndarray:
        check_not_empty(data)
        poses = [r["skeleton"].select(self.joints_).values[::5] for r in data.recordings]
        if len({pose.shape for pose in poses}) > 1:
            raise GaitnbError("This method needs windows. Pass the data through `cut_windows`.")
        return np.reshape(poses, (len(data), -1))


class TrialLength(BaseEstimator):
    """Answers with the label whose recordings are, on average, nearest in duration."""

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        self.classes_, durations = classes_of(data), self._durations(data)
        self.typical_s_ = np.array([durations[data.labels == c].mean() for c in self.classes_])
        return self

    @also_for_one
    def predict(self, data: Dataset) -> np.ndarray:
        return self.classes_[np.abs(self._durations(data)[:, None] - self.typical_s_).argmin(1)]

    def _durations(self, data: Dataset) -> np.ndarray:
        return np.array([np.ptp(recording["skeleton"].times()) for recording in data.recordings])


class NoSignal(BaseEstimator):
    """Always answers with the training people's commonest label, or with their mean."""

    training_ = None  # so it refuses no recording

    def fit(self, data: Dataset) -> Self:
        targets = pd.Series(data.targets)
        self.answer_ = targets.mean() if data.numeric else targets.mode()[0]
        return self

    @also_for_one
    def predict(self, data: Dataset) -> np.ndarray:
        return np.full(len(data), self.answer_)
