"""The baseline that every network has to beat: logistic regression on summary statistics."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.metaestimators import available_if

from gaitnb.datasets import Dataset
from gaitnb.io import Signal
from gaitnb.models.examples import WINDOWS, Cutter, Examples
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import (
    Learner,
    also_for_one,
    skeleton_rate,
    walk_like_training,
)
from gaitnb.models.penalties import best_penalty
from gaitnb.segment import keep_walking

MOMENTS = 20  # at which a mean cycle is read


def skeleton_statistics(skeleton: Signal) -> np.ndarray:
    """Where each joint is relative to the pelvis, how far it ranges and how fast it moves."""
    walk = keep_walking(skeleton)
    pose = walk.values - walk.select(["pelvis"]).values  # (frames, joints, 3)
    motion = np.diff(walk.values, axis=0, prepend=walk.values[:1])
    summaries = [
        pose.mean(0),
        pose.std(0),
        pose.min(0),
        pose.max(0),
        motion.std(0),
    ]
    return np.concatenate(summaries, axis=None)


def pressure_statistics(pressure: Signal) -> np.ndarray:
    """For each side of the centre of pressure: the load, the area, and how the load is spread."""
    image = pressure.values
    rows, columns = np.mgrid[: image.shape[0], : image.shape[1]]
    middle = (image * columns).sum() / max(image.sum(), 1e-9)
    summaries = []
    for side in (columns < middle, columns >= middle):
        loaded = side & (image > 0)
        if not loaded.any():
            summaries += [0.0] * 10
            continue
        load = image[loaded]
        summaries += [load.sum() / image.sum(), load.sum(), load.size, load.std()]
        summaries += [*np.percentile(load, [25, 50, 75, 100])]
        summaries += [rows[loaded].std(), columns[loaded].std()]
    return np.array(summaries)


STATISTICS = {"skeleton": skeleton_statistics, "pressure": pressure_statistics}


def example_statistics(examples: Examples, *, aligned: bool) -> np.ndarray:
    """A row for each recording, from the means and spreads of its examples.

    If they are ``aligned``, with a frame at the same moment in each, their mean curve counts too.
    """
    rows = []
    for row in np.unique(examples.rows):
        values = examples.values[examples.rows == row]
        seconds = examples.seconds[examples.rows == row]
        each = [  # of every example and channel
            values.mean(2),
            values.std(2),
            values.min(2),
            values.max(2),
            np.diff(values).std(2),  # how fast it changes
        ]
        summaries = [
            np.mean(each, axis=1),
            values.std(0).mean(1),  # how much the examples differ from each other
            seconds.mean(),
            seconds.std(),
        ]
        if aligned:
            parts = np.array_split(values.mean(0), min(MOMENTS, values.shape[2]), axis=1)
            summaries += [part.mean(1) for part in parts]
        rows.append(np.concatenate(summaries, axis=None))
    return np.array(rows, dtype=float)


def linear_model(*, numeric: bool) -> Any:
    """Ridge regression for a number, and logistic regression for classes."""
    return Ridge() if numeric else LogisticRegression(max_iter=2000)


def fitted_pipeline(model: Any, features: np.ndarray, data: Dataset) -> Any:
    """A scaler and then ``model``. A ridge takes its penalty from left-out training people."""
    if isinstance(model, Ridge):
        scaled = StandardScaler().fit_transform(features)
        people = data.index["subject"].to_numpy()
        model.alpha = best_penalty(scaled, data.targets, people, np.logspace(-2, 5, 15))
    return make_pipeline(StandardScaler(), model).fit(features, data.targets)


def cutter_for(data: Dataset, signal: str | Cutter) -> Cutter | None:
    """None for a method's own way with skeletons, which is the default wherever there are any."""
    if signal != "skeleton":
        return Cutter.of(data, signal)
    if any("skeleton" in r for r in data.recordings):
        return None
    return Cutter.of(data)


class OnFeatures(Learner, BaseEstimator):
    """One of scikit-learn's models, on a row of ``features`` for each recording."""

    gives_probabilities = True

    def features(self, data: Dataset) -> np.ndarray:
        raise NotImplementedError

    def _fitted_pipeline(self, data: Dataset) -> Any:
        """Note whatever ``features`` needs from the training data, and fit the model."""
        raise NotImplementedError

    def _inputs(self, data: Dataset) -> np.ndarray:
        return self.features(data)

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """Fit the scaler and the model on ``data`` alone."""
        self._aim_at(data)
        self.pipeline_ = self._fitted_pipeline(data)
        model = self.pipeline_[-1]
        if hasattr(model, "coef_"):
            self.n_parameters_ = model.coef_.size + model.intercept_.size
        return self

    @available_if(lambda self: self.gives_probabilities)
    @also_for_one
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_`` for each recording."""
        return self.pipeline_.predict_proba(self._inputs(data))

    @also_for_one
    def _answers(self, data: Dataset) -> np.ndarray:
        return self.pipeline_.predict(self._inputs(data))


@dataclass(kw_only=True, eq=False)
class LinearBaseline(OnFeatures):
    """Standardised statistics of one ``sensor``, and a ``linear_model`` of classes or a number.

    Parameters
    ----------
    sensor
        ``skeleton``, ``pressure``, the name of any signal of channels, or a ``Cutter``. With data
        that has no skeletons, the default reads its main signal.

    Examples
    --------
    >>> from gaitnb import models, simulate
    >>> data = simulate.cohort("jun", size="smoke")
    >>> baseline = models.LinearBaseline().fit(data.where(subject=[1, 2]))
    >>> baseline.predict_proba(data.take([-1])).shape  # recordings, labels
    (1, 6)
    """

    sensor: str | Cutter = "skeleton"

    examples_of = walk_like_training

    def _fitted_pipeline(self, data: Dataset) -> Any:
        self.rate_hz_ = skeleton_rate(data)
        self.cutter_ = None if self.sensor == "pressure" else cutter_for(data, self.sensor)
        reads_joints = self.sensor == "skeleton" and not self.cutter_
        self.joints_ = data[0]["skeleton"].channels if reads_joints else ()
        return fitted_pipeline(linear_model(numeric=data.numeric), self.features(data), data)

    def features(self, data: Dataset) -> np.ndarray:
        """The statistics of each recording."""
        if self.cutter_:
            return example_statistics(self.cutter_(data), aligned=self.cutter_.kind != WINDOWS)
        sensor = str(self.sensor)
        signals = [recording[sensor] for recording in data.recordings]
        if self.joints_:  # by name, since another camera lists them in another order
            signals = [s if s.channels == self.joints_ else s.select(self.joints_) for s in signals]
        return np.array([STATISTICS[sensor](signal) for signal in signals], dtype=float)
