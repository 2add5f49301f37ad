"""MiniRocket, after Dempster, Schmidt and Webb, KDD 2021: convolutions that are never trained.

It is written here because the libraries that have it bring a compiler with them. We depart from
the paper in three ways, since walks differ in length: the dilations are fixed, every walk is
padded, and the thresholds come from a few walks together and not from one.
"""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Self

import numpy as np
import torch
from sklearn.base import BaseEstimator
from sklearn.linear_model import Ridge
from sklearn.preprocessing import StandardScaler, label_binarize
from torch import Tensor
from torch.nn.functional import conv1d

from gaitnb.datasets import Dataset
from gaitnb.io.bodies.joints import opposite_order
from gaitnb.models.examples import Cutter
from gaitnb.models.likeness import remembers_training
from gaitnb.models.linear import cutter_for
from gaitnb.models.method import (
    Learner,
    also_for_one,
    skeleton_rate,
    walk_like_training,
)
from gaitnb.models.penalties import best_penalty
from gaitnb.models.skeleton_pressure import LEGS_AND_SPINE
from gaitnb.models.skeleton_pressure.inputs import about_the_pelvis
from gaitnb.segment import keep_walking

DILATIONS = (1, 2, 3, 4, 5, 6)  # the widest kernel spans 1.6 s at 30 Hz
MOST_CHANNELS = 9  # that one kernel reads
SAMPLE = 8  # the walks that set the thresholds
MOST_FRAMES = 6000  # that each of those gives, evenly spaced, so that long walks fit in memory


def kernels() -> Tensor:
    """All 84 ways to put three weights of 2 among six of -1: (84, 1, 9). Each sums to zero."""
    weights = torch.full((84, 1, 9), -1.0)
    for row, places in enumerate(combinations(range(9), 3)):
        weights[row, 0, list(places)] = 2
    return weights


KERNELS = kernels()


@dataclass(kw_only=True, eq=False)
class MiniRocket(Learner, BaseEstimator):
    """Ridge regression on how often each of 504 convolutions lies above each of its ``thresholds``.

    Each convolution reads the sum of a few random channels. Of a skeleton those are coordinates of
    the legs and the spine, and it learns each walk's mirror image too. Any other ``sensor``, as
    for ``LinearBaseline``, is read as its examples end to end. The penalty is chosen by leaving
    out each training person in turn.
    """

    thresholds: int = 20
    seed: int = 0
    sensor: str | Cutter = "skeleton"

    examples_of = walk_like_training

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """Draw the channels and the thresholds, and fit the regression."""
        targets = self._aim_at(data)
        rng = np.random.default_rng(self.seed)
        self.cutter_ = cutter_for(data, self.sensor)
        self.rate_hz_ = skeleton_rate(data)
        walks = self._walks(data)
        people = data.index["subject"].to_numpy()
        if not self.cutter_:
            twins = opposite_order(LEGS_AND_SPINE)
            walks += [walk[:, twins] * [1, -1, 1] for walk in walks]
            targets = np.tile(targets, 2)
            people = np.tile(people, 2)

        spread = np.concatenate(walks).std(axis=0)
        self.spread_ = np.where(spread > 0, spread, 1) if self.cutter_ else spread.clip(1e-3)

        # 1. Each convolution reads between one and nine channels, drawn at random.
        shape = (len(DILATIONS), len(KERNELS))
        counts = 2 ** rng.uniform(0, np.log2(MOST_CHANNELS + 1), (*shape, 1))
        order = rng.random((*shape, self.spread_.size)).argsort(axis=-1)
        self.channels_ = (order < counts.astype(int)).astype(np.float32)

        # 2. Its thresholds are evenly spaced quantiles of its output, on a few walks.
        sample = []
        for number in rng.choice(len(walks), SAMPLE):
            step = math.ceil(len(walks[number]) / MOST_FRAMES)
            sample.append(self._convolved(walks[number])[:, ::step].copy())
        quantiles = (np.arange(self.thresholds) + 0.5) / self.thresholds
        self.levels_ = np.quantile(np.hstack(sample), quantiles, axis=1).astype(np.float32)

        # 3. The only thing that learns from the labels is a ridge regression.
        self.scaler_ = StandardScaler()
        features = self.scaler_.fit_transform(self._features(walks)).astype(float)
        if not data.numeric:
            targets = label_binarize(targets, classes=self.classes_, neg_label=-1)

        penalty = best_penalty(features, targets, people, np.logspace(-3, 5, 9))
        ridge = Ridge(penalty).fit(features, targets)
        self.weights_ = np.atleast_2d(ridge.coef_)
        self.bias_ = np.atleast_1d(ridge.intercept_)
        self.n_parameters_ = self.weights_.size + self.bias_.size
        return self

    @also_for_one
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """Rough ones: ridge regression aims at 1 for the right class and at -1 for the others."""
        scores = self._scores(data)
        if len(self.classes_) == 2:  # which need only one score
            scores = np.hstack([-scores, scores])
        shares = (scores + 1).clip(1e-3)
        return shares / shares.sum(axis=1, keepdims=True)

    @also_for_one
    def _answers(self, data: Dataset) -> np.ndarray:
        return self._scores(data)[:, 0]

    def _scores(self, data: Dataset) -> np.ndarray:
        features = self.scaler_.transform(self._features(self._walks(data)))
        return features @ self.weights_.T + self.bias_

    def _walks(self, data: Dataset) -> list[np.ndarray]:
        """Each recording as one array, with its frames first."""
        if self.cutter_:
            examples = self.cutter_(data)
            return [
                np.hstack([*examples.values[examples.rows == row]]).T for row in range(len(data))
            ]
        walks = [keep_walking(r["skeleton"]).select(LEGS_AND_SPINE) for r in data.recordings]
        return [about_the_pelvis(walk.values) for walk in walks]

    def _convolved(self, walk: np.ndarray) -> np.ndarray:
        """(frames, joints, 3) or (frames, channels) to (convolutions, frames)."""
        coordinates = (walk / self.spread_).reshape(len(walk), -1).T.astype(np.float32)
        sums = torch.as_tensor(self.channels_ @ coordinates)  # (dilations, kernels, frames)
        outputs = [
            conv1d(own, KERNELS, padding="same", dilation=dilation, groups=len(KERNELS))
            for own, dilation in zip(sums, DILATIONS, strict=True)
        ]
        return torch.cat(outputs).numpy()

    def _features(self, walks: list[np.ndarray]) -> np.ndarray:
        """The share of each walk's frames in which each convolution is above each threshold."""
        features = []
        for walk in walks:
            outputs = self._convolved(walk)
            above = (outputs > level[:, None] for level in self.levels_)  # one at a time
            features.append(np.ravel([each.mean(axis=1, dtype=np.float32) for each in above]))
        return np.array(features)
