"""Whether a new recording is plainly unlike those that a method was trained on.

A model answers anything, and with confidence. So each method keeps the range of a few plain figures
over its training examples, and refuses a recording that lies far outside one of them. That catches
noise, a dead sensor, another unit or a sensor that is turned round. It does not catch a new gait.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import wraps
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.models.cache.scoring import is_only_scored
from gaitnb.models.method import check_not_empty

MOST = 200  # of the training recordings are described
# For each figure: the least by which it may pass the training range, and what it means if it does.
FIGURES = {
    "side": (0.5, "is on the other side than in training", "Give the other leg's recording."),
    "size": (np.log(3), "varies far {} than in training", "Check its unit, and that it is alive."),
    "roughness": (np.log(1.5), "is far rougher than in training", "It may be noise."),
    "level": (0.5, "lies far {} from zero than in training", "Check that it holds gravity alike."),
    "mean": (0.75, "has a far {} mean than in training", "Check its gravity, zero and direction."),
    "skew": (1.0, "leans the other way than in training", "The sensor may be turned round."),
    "shape": (0.35, "has another shape than in training", "Check its sign, side and first frame."),
}
WORDS = {"size": ("more", "less"), "level": ("further", "less far")}
Figures = dict[str, float]  # by a name such as "size of acc_x"


@dataclass(frozen=True)
class Training:
    """The ``lowest`` and ``highest`` that each figure may be, and whether the data was simulated.

    For examples of one length, ``spread`` is each channel's usual deviation. ``curve`` is the mean
    cycle, if the examples are cycles.
    """

    lowest: Figures
    highest: Figures
    simulated: bool
    spread: np.ndarray | None = None
    curve: np.ndarray | None = None

    @classmethod
    def of(cls, method: Any, data: Dataset) -> "Training":
        """Its ranges run from the 2nd to the 98th percentile, widened by most of that again."""
        # At random, since every second recording might be all of one leg or of one label.
        data = data.take(sorted(np.random.default_rng(0).permutation(len(data))[:MOST]))
        spread = curve = None
        cutter = getattr(method, "cutter_", None)
        if cutter:
            values = cutter(data).values
            spread = values.std(axis=(0, 2)).clip(1e-9)
            curve = None if cutter.kind == "windows" else _standardised(values).mean(axis=0)

        table = pd.DataFrame(_figures(method, data, spread, curve))
        low = table.quantile(0.02)
        high = table.quantile(0.98)
        least = pd.Series({name: FIGURES[name.split()[0]][0] for name in table}, dtype=float)
        margin = np.maximum(0.75 * (high - low), least)
        for name in table.filter(regex="^shape|^roughness"):  # which are never too good
            margin[name] = max(0.25 * (high - low)[name], least[name])
            if name.startswith("shape"):
                high[name] = np.inf
            else:
                low[name] = -np.inf

        return cls(
            (low - margin).to_dict(), (high + margin).to_dict(), data.simulated, spread, curve
        )

    def check(self, method: Any, examples: Dataset) -> None:
        """Refuse the examples of one recording, with the first figure that is out of its range."""
        found = pd.DataFrame(_figures(method, examples, self.spread, self.curve)).median()
        for name, value in found.items():
            if value < self.lowest.get(name, -np.inf) or value > self.highest.get(name, np.inf):
                figure, _, channel = name.partition(" of ")
                _, fault, remedy = FIGURES[figure]
                more, less = WORDS.get(figure, ("higher", "lower"))
                fault = fault.format(more if value > self.highest[name] else less)
                raise GaitnbError(f"No answer is given, since {channel} {fault}. {remedy}")


def remembers_training(fit: Callable) -> Callable:
    """Let a method's ``fit`` also keep ``training_``, against which a new recording is checked."""

    @wraps(fit)
    def fit_and_remember(method: Any, data: Dataset, **options: Any) -> Any:
        check_not_empty(data)
        fitted = fit(method, data, **options)
        method.training_ = None if is_only_scored() else Training.of(method, data)
        return fitted

    return fit_and_remember


def _figures(
    method: Any, data: Dataset, spread: np.ndarray | None, curve: np.ndarray | None
) -> Iterator[Figures]:
    """For each recording. A cutter's channels have fixed directions, and are judged one by one."""
    if spread is None:
        for recording in data.recordings:
            parts = (part for name, s in recording.signals.items() for part in _parts(name, s))
            yield {k: v for name, values in parts for k, v in _pooled(name, values).items()}
        return

    examples = method.cutter_(data)
    for row in range(len(data)):
        values = examples.values[examples.rows == row]
        figures = _side_of(data[row])
        scaled = values / spread[:, None]
        standard = _standardised(values)
        for channel, name in enumerate(examples.channels):
            figures[f"size of {name}"] = np.log(scaled[:, channel].std() + 0.01)
            figures[f"mean of {name}"] = scaled[:, channel].mean()
            figures[f"skew of {name}"] = (standard[:, channel] ** 3).mean()
        figures["roughness of the signal"] = np.log(np.diff(standard).std() + 0.01)
        if curve is not None:  # in which the channels that are most alike in everyone count most
            figures["shape of the cycle"] = (standard * curve).mean() / (curve**2).mean().clip(0.05)
        yield figures


def _side_of(recording: Recording) -> Figures:
    """A lone worn sensor's side, if that is known. The other leg moves as its mirror image."""
    if list(recording.signals) == ["imu"] and recording["imu"].side:
        return {"side of the sensor": float(recording["imu"].side == "right")}
    return {}


def _standardised(values: np.ndarray) -> np.ndarray:
    """Each channel of each example, to a mean of 0 and a deviation of 1."""
    centred = values - values.mean(axis=-1, keepdims=True)
    return centred / centred.std(axis=-1, keepdims=True).clip(1e-9)


def _parts(name: str, signal: Signal) -> Iterator[tuple[str, np.ndarray]]:
    """A signal's channels of each unit, as (frames, channels). Points lose their travel."""
    values = signal.values
    if name == "video" or values.ndim < 2 or not values.size:
        return

    if values.ndim == 3:
        relative = values - values[:, :1]
        yield f"the {name}", relative.reshape(len(values), -1)
    elif isinstance(signal.unit, str):
        yield f"the {name}", values
    else:
        for unit in sorted(set(signal.unit)):
            yield f"the {name} in {unit}", values[:, np.array(signal.unit) == unit]


def _pooled(name: str, values: np.ndarray) -> Figures:
    """Figures that do not depend on which way the channels point."""
    values = values[np.isfinite(values).all(axis=1)].astype(float)
    if len(values) < 3:
        return {}

    size = np.sqrt(values.var(axis=0).mean()) + 1e-9
    level = np.sqrt((values.mean(axis=0) ** 2).mean())
    return {
        f"size of {name}": np.log(size),
        f"level of {name}": np.log(level + size),
        f"roughness of {name}": np.log(np.diff(values, axis=0).std() / size + 0.01),
    }
