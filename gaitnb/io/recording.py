"""A recording: one trial, as every reader returns it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from gaitnb.errors import GaitnbError

Side = Literal["left", "right"]
CYCLE = "cycle"  # the layout of channels whose frames run from 0 to 100% of one gait cycle


@dataclass(frozen=True, eq=False, kw_only=True)
class Signal:
    """What one sensor measured during a trial.

    Attributes
    ----------
    values
        Points are (frames, channels, 3), with x forward, y left and z up; NaN marks a gap.
        An image is (rows, columns), with rows running forward and columns to the left.
        Other signals are (frames, channels), and a video is (frames, height, width).
    unit
        An SI unit, or ``"counts"`` for a sensor with no known calibration; or one per channel.
    channels
        The name of each channel. An image has none.
    rate_hz
        Frames per second; ``None`` for an image that sums up the whole trial.
    start_s
        The time of the first frame.
    layout
        For a skeleton, the entry of ``data/joints.yml`` that says how its joints connect.
        Channels with the layout ``cycle`` are one normalised gait cycle.
    times_s
        The time of every frame, for a sensor that samples unevenly around ``rate_hz``.
    side, device
        For a worn sensor: ``left`` or ``right``, and its name such as ``thigh``, if its file says.

    Examples
    --------
    >>> import numpy as np
    >>> from gaitnb.io import Signal
    >>> still = np.zeros((3, 2, 3))  # frames, joints, axes
    >>> signal = Signal(values=still, unit="m", channels=("pelvis", "neck"), rate_hz=10)
    >>> signal.select(["neck"]).values.shape
    (3, 1, 3)
    >>> signal.times()
    array([0. , 0.1, 0.2])
    """

    values: np.ndarray = field(repr=False)
    unit: str | tuple[str, ...]
    channels: tuple[str, ...] = ()
    rate_hz: float | None = None
    start_s: float = 0.0
    layout: str | None = None
    times_s: np.ndarray | None = field(default=None, repr=False)
    side: Side | None = field(default=None, repr=False)
    device: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        if self.channels and self.values.shape[1:2] != (len(self.channels),):
            raise GaitnbError(
                f"{len(self.channels)} channel names do not fit values of shape "
                f"{self.values.shape}. Put frames on the first axis and channels on the second."
            )

    def times(self) -> np.ndarray:
        """The time of every frame, in seconds."""
        if self.times_s is not None:
            return self.times_s
        if self.rate_hz is None:
            raise GaitnbError("This signal has no frames in time. Read its `values` as one image.")
        return self.start_s + np.arange(len(self.values)) / self.rate_hz

    def select(self, channels: Sequence[str]) -> "Signal":
        """Keep the named channels, in the order given."""
        missing = [name for name in channels if name not in self.channels]
        if missing:
            raise GaitnbError(
                f"This signal lacks {', '.join(missing)}. Choose from: {', '.join(self.channels)}."
            )
        columns = [self.channels.index(name) for name in channels]
        unit = self.unit if isinstance(self.unit, str) else tuple(self.unit[i] for i in columns)
        return replace(self, values=self.values[:, columns], channels=tuple(channels), unit=unit)


@dataclass(frozen=True)
class Event:
    """A foot striking or leaving the ground, on the clock of ``Signal.start_s``."""

    time_s: float
    side: Side | None
    kind: Literal["strike", "off"]


class Guess(str):
    """A note on something that may have been read wrongly. It is also given as a warning."""


@dataclass(frozen=True, eq=False)
class Recording:
    """One trial: a signal per sensor, as in ``recording["skeleton"]``.

    Attributes
    ----------
    signals
        Each sensor's ``Signal``, by a name such as ``skeleton``, ``markers``, ``imu`` or ``emg``.
    events
        The strikes and offs that came with it, from a laboratory's labels or the simulator.
    notes
        What was assumed or left out when it was read.

    Examples
    --------
    >>> from gaitnb import io, simulate
    >>> recording = io.Recording({"skeleton": simulate.skeleton(simulate.walk())})
    >>> recording["skeleton"].values.shape[1:]  # joints and axes, after the frames
    (32, 3)
    """

    signals: Mapping[str, Signal]
    events: tuple[Event, ...] = ()
    notes: tuple[str, ...] = ()

    def __contains__(self, name: str) -> bool:
        return name in self.signals

    def __getitem__(self, name: str) -> Signal:
        if name not in self.signals:
            raise GaitnbError(
                f"This recording has no {name} signal, only {', '.join(self.signals)}. "
                f"Use a data set that has {name}, or a method that does without it."
            )
        return self.signals[name]
