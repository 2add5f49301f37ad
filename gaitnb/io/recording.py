"""A recording: one trial, as every reader returns it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from gaitnb.errors import GaitnbError


@dataclass(frozen=True, eq=False, kw_only=True)
class Signal:
    """What one sensor measured during a trial.

    Attributes
    ----------
    values
        Points are (frames, channels, 3), with x forward, y left and z up; NaN marks a gap.
        An image is (rows, columns), with rows running forward and columns to the left.
    unit
        An SI unit, or ``"counts"`` for a sensor with no known calibration.
    channels
        The name of each channel. An image has none.
    rate_hz
        Frames per second; ``None`` for an image that sums up the whole trial.
    start_s
        The time of the first frame.
    layout
        For a skeleton, the entry of ``data/joints.yml`` that says how its joints connect.
    """

    values: np.ndarray = field(repr=False)
    unit: str
    channels: tuple[str, ...] = ()
    rate_hz: float | None = None
    start_s: float = 0.0
    layout: str | None = None

    def __post_init__(self) -> None:
        if self.channels and self.values.shape[1:2] != (len(self.channels),):
            raise GaitnbError(
                f"{len(self.channels)} channel names do not fit values of shape "
                f"{self.values.shape}. Put frames on the first axis and channels on the second."
            )

    def select(self, channels: Sequence[str]) -> "Signal":
        """Keep the named channels, in the order given."""
        if missing := [name for name in channels if name not in self.channels]:
            raise GaitnbError(
                f"This signal lacks {', '.join(missing)}. Choose from: {', '.join(self.channels)}."
            )
        columns = [self.channels.index(name) for name in channels]
        return replace(self, values=self.values[:, columns], channels=tuple(channels))


@dataclass(frozen=True)
class Event:
    """A foot striking or leaving the ground, on the clock of ``Signal.start_s``."""

    time_s: float
    side: Literal["left", "right"] | None
    kind: Literal["strike", "off"]


@dataclass(frozen=True, eq=False)
class Recording:
    """One trial: a signal per sensor, as in ``recording["skeleton"]``, and any known events."""

    signals: Mapping[str, Signal]
    events: tuple[Event, ...] = ()

    def __contains__(self, name: str) -> bool:
        return name in self.signals

    def __getitem__(self, name: str) -> Signal:
        if name not in self.signals:
            raise GaitnbError(
                f"This recording has no {name} signal, only {', '.join(self.signals)}. "
                f"Use a data set that has {name}, or a method that does without it."
            )
        return self.signals[name]
