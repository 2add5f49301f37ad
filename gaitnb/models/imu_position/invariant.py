"""Our answer to a moved sensor: leave out whatever depends on how it is turned."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.pipeline import make_pipeline

from gaitnb.datasets import Dataset
from gaitnb.models.imu_position.examples import are_cycles, examples_of, stacked
from gaitnb.models.linear import OnFeatures
from gaitnb.models.method import (
    classes_of,
)

MIRROR = np.array([1, 1, -1, 1, -1, 1], dtype=np.float32)  # what a mirror does to `upright`
BANDS = [1, 3, 6, 10, 14, 20, 30]  # where each starts, in waves per example


def upright(imu: np.ndarray) -> np.ndarray:
    """Six channels that no turn of the sensor changes, from (..., frames, acc and gyr)."""
    acc = imu[..., :3]
    gyr = imu[..., 3:6]
    up = acc.mean(axis=-2, keepdims=True)  # the body's pushes cancel, and gravity is left
    up = up / np.linalg.norm(up, axis=-1, keepdims=True).clip(1e-9)
    bounce = np.vecdot(acc, up)
    twist = np.vecdot(gyr, up)
    sway = acc - bounce[..., None] * up
    tilt = gyr - twist[..., None] * up  # the level parts
    sizes = np.linalg.norm(sway, axis=-1), np.linalg.norm(tilt, axis=-1)
    along = np.vecdot(sway, tilt)
    across = np.vecdot(np.cross(sway, tilt), up)
    return np.stack([bounce, sizes[0], twist, sizes[1], along, across], axis=-1)


def summaries(channels: np.ndarray) -> np.ndarray:
    """The level, the shape and the spectrum of each channel of (examples, frames, channels)."""
    shape = _standard(channels)
    slope = np.diff(shape, axis=1)

    # The ends fade out, or their jump would show at every frequency.
    faded = shape * np.hanning(shape.shape[1])[:, None]
    power = np.abs(np.fft.rfft(faded, axis=1)) ** 2
    bands = np.add.reduceat(power, BANDS, axis=1) / power.sum(axis=1, keepdims=True).clip(1e-9)
    level = [channels.mean(axis=1), channels.std(axis=1), *np.percentile(channels, [5, 50, 95], 1)]
    square = shape * shape
    rising = _standard(slope)
    moments = [(square * shape).mean(axis=1), (square * square).mean(axis=1)]
    moments += [slope.std(axis=1), (rising * rising * rising).mean(axis=1)]
    return np.hstack([*level, *moments, bands.reshape(len(bands), -1)])


def _standard(values: np.ndarray) -> np.ndarray:
    centred = values - values.mean(axis=1, keepdims=True)
    return centred / centred.std(axis=1, keepdims=True).clip(1e-9)


@dataclass(kw_only=True, eq=False)
class InvariantTrees(OnFeatures):
    """Extra trees on summaries of the ``upright`` channels. It needs nothing from the target.

    With ``mirror`` it also learns each example's mirror image, so that a left limb teaches the
    right. Turn that off if a label names a side.
    """

    trees: int = 100
    mirror: bool = True
    seed: int = 0

    examples_of = examples_of

    def features(self, data: Dataset) -> np.ndarray:
        return summaries(upright(stacked(data)))

    def _fitted_pipeline(self, data: Dataset) -> Any:
        self.classes_ = classes_of(data)
        self.by_cycle_ = are_cycles(data)
        features = self.features(data)
        labels = data.labels
        if self.mirror:
            features = np.vstack([features, summaries(upright(stacked(data)) * MIRROR)])
            labels = np.tile(labels, 2)
        forest = ExtraTreesClassifier(self.trees, min_samples_leaf=2, random_state=self.seed)
        return make_pipeline(forest).fit(features, labels)
