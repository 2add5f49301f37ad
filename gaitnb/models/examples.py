"""From any signal of channels to examples of one length: cycles if it has events, else windows."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from gaitnb.datasets import Dataset
from gaitnb.datasets.audit import check_leaks, name_of
from gaitnb.datasets.targets import FEWEST_VALUES
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.io.formats.patients import STANCE
from gaitnb.io.recording import CYCLE
from gaitnb.models.cache.memory import remembering
from gaitnb.models.method import check_not_empty
from gaitnb.segment.channels import (
    channels_in,
    cycle_times,
    detected_events,
    main_signals,
    smoothed,
    window_moments,
)
from gaitnb.segment.transforms import widest_step_s

FRAMES = 101
WINDOW_S = 2.0
SHORTEST_WINDOW_S = 0.5
WHOLE = "whole"
CYCLES = "cycles"
WINDOWS = "windows"


@dataclass(frozen=True, eq=False)
class Examples:
    """Plain arrays, with an entry for each example. A ``DataLoader`` takes them as they are.

    ``values`` is (examples, channels, frames). ``rows`` says which recording each is from, and
    ``seconds`` how long it lasted. ``classes`` is empty if the target is a number.

    Examples
    --------
    >>> from torch.utils.data import DataLoader
    >>> from gaitnb import models, simulate
    >>> data = simulate.cohort("thesis", size="smoke")
    >>> examples = models.Cutter.of(data)(data)
    >>> values, targets = next(iter(DataLoader(examples, batch_size=2)))
    >>> tuple(values.shape), examples.classes[targets[0]] == str(examples.targets[0])
    ((2, 6, 101), True)
    """

    values: np.ndarray
    targets: np.ndarray
    people: np.ndarray
    rows: np.ndarray
    seconds: np.ndarray
    channels: tuple[str, ...]
    classes: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, number: int) -> tuple[np.ndarray, np.ndarray | int]:
        """An example, and its place among the ``classes``; or its number, as an array of one."""
        if self.classes:
            return self.values[number], self.classes.index(self.targets[number])
        return self.values[number], np.array([self.targets[number]], dtype=np.float32)

    def by_recording(self, answers: np.ndarray) -> np.ndarray:
        """The mean of each recording's answers, from one for each example."""
        return pd.DataFrame(answers).groupby(self.rows).mean().to_numpy(dtype=float)


@dataclass(frozen=True, kw_only=True)
class Cutter:
    """How a study's recordings are cut. A method keeps it, and so cuts a new one in the same way.

    Attributes
    ----------
    signals, channels, units
        What is read, with every signal's channels side by side.
    kind
        ``whole`` for recordings that are one cycle already, ``cycles`` or ``windows``.
    frames, window_s
        The length of every example, and the time that a window covers.
    lag_s
        How much later the study's labelled strikes are than those that we would detect.
    devices
        The name of each signal's sensor, by which it is found in a file that has another order.
    classes
        The study's labels, so that each keeps its number in a part of the study that lacks some.

    Examples
    --------
    >>> from gaitnb import models, simulate
    >>> data = simulate.cohort("thesis", size="smoke")
    >>> cutter = models.Cutter.of(data)
    >>> cutter.kind, cutter(data).values.shape[1:]  # channels and frames, after the examples
    ('cycles', (6, 101))
    """

    signals: tuple[str, ...]
    channels: tuple[str, ...]
    units: tuple[str, ...]
    kind: str
    frames: int = FRAMES
    window_s: float = WINDOW_S
    lag_s: float = 0.0
    devices: tuple[str, ...] = ()
    classes: tuple[str, ...] = field(default=(), compare=False, repr=False)

    @classmethod
    def of(cls, data: Dataset, signal: "str | Cutter | None" = None) -> "Cutter":
        """Choose how to cut, by the recordings alone. Commas separate several signals."""
        if isinstance(signal, Cutter):
            return signal
        check_not_empty(data)
        if signal:
            signals = tuple(name.strip() for name in signal.split(","))
        else:
            signals = main_signals(data[0])

        devices = tuple(getattr(data[0].signals.get(name), "device", "") for name in signals)
        found = []
        for row, recording in enumerate(data.recordings):
            try:
                found.append(channels_in(_in_order(recording, signals, devices), signals))
            except GaitnbError as error:
                raise GaitnbError(f"{name_of(data, row)}: {error}") from None

        _check_alike(data, found)
        first = found[0]
        units = tuple(first.unit)
        cutter = cls(
            signals=signals,
            channels=first.channels,
            units=units,
            kind=WINDOWS,
            devices=devices,
            classes=_classes_in(data),
        )

        # Recordings that are one cycle already stay whole.
        if first.layout in (CYCLE, STANCE):
            return replace(cutter, kind=WHOLE, frames=len(first.values))

        # Others are cut into cycles, if every one of them has some.
        by_cycle = replace(cutter, kind=CYCLES, lag_s=_lag_s(data))
        with suppress(GaitnbError):
            by_cycle(data)
            return by_cycle

        # Or else into windows that even the shorter recordings can fill.
        durations = np.array([np.ptp(each.times()) for each in found])
        usual_s = min(np.median(durations), WINDOW_S)
        shortest_s = durations[durations > 0.75 * usual_s].min()  # an odd one is named as it is cut
        return replace(cutter, window_s=float(np.clip(shortest_s, SHORTEST_WINDOW_S, WINDOW_S)))

    def without(self, ending: str) -> "Cutter":
        """The same cut, leaving out any channel whose name has this ending, such as ``gyr_x``."""
        kept = [i for i, name in enumerate(self.channels) if not name.endswith(ending)]
        channels = tuple(self.channels[i] for i in kept)
        units = tuple(self.units[i] for i in kept)
        return replace(self, channels=channels, units=units)

    def __call__(self, data: Dataset) -> Examples:
        """The examples of every recording. One with a gap in it is left out."""
        check_not_empty(data)
        cut = remembering(self._cut)
        found = []
        for row, recording in enumerate(data.recordings):
            try:
                found.append(cut(_in_order(recording, self.signals, self.devices)))
            except GaitnbError as error:
                raise GaitnbError(
                    f"{name_of(data, row)}: {error}" if len(data) > 1 else error
                ) from None

        rows = np.repeat(np.arange(len(data)), [len(values) for values, _ in found])
        values, seconds = (np.concatenate(parts) for parts in zip(*found, strict=True))
        people = data.index["subject"].to_numpy(dtype=str)
        classes = _classes_in(data)
        if classes and set(classes) <= set(self.classes):
            classes = self.classes
        targets = data.targets[rows]
        return Examples(values, targets, people[rows], rows, seconds, self.channels, classes)

    def _cut(self, recording: Recording) -> tuple[np.ndarray, np.ndarray]:
        """One recording's examples, as (examples, channels, frames), and the seconds of each."""
        signal = channels_in(recording, self.signals).select(self.channels)
        for name, unit, wanted in zip(self.channels, signal.unit, self.units, strict=True):
            if unit != wanted:
                raise GaitnbError(f"{name} has the unit {unit}, and the study's has {wanted}.")

        moments = self._moments(recording, signal)
        if not len(moments):
            needs = "whole gait cycle" if self.kind == CYCLES else f"{self.window_s:g} s of signal"
            raise GaitnbError(f"It has no {needs}. Give a longer walk, or its events.")

        seconds = np.ptp(moments, axis=1)
        signal = smoothed(signal, self.frames / float(np.median(seconds)))
        gap_s = widest_step_s(signal)
        values = interpolate(signal.times(), signal.values, moments.ravel(), max_gap_s=gap_s)
        values = values.reshape(*moments.shape, -1).swapaxes(1, 2).astype(np.float32)
        whole = np.isfinite(values).all(axis=(1, 2))
        if not whole.any():
            worst = self.channels[np.isnan(values).sum(axis=(0, 2)).argmax()]
            raise GaitnbError(f"It has gaps all through, most of all in {worst}. Fill them.")
        return values[whole], seconds[whole]

    def _moments(self, recording: Recording, signal: Signal) -> np.ndarray:
        """The time of each frame of each example."""
        if (signal.layout in (CYCLE, STANCE)) != (self.kind == WHOLE):
            raise GaitnbError("One normalised cycle and a recording in time cannot be compared.")
        if self.kind == WINDOWS:
            return window_moments(signal, self.window_s, self.frames)
        if self.kind == CYCLES:
            spans = cycle_times(recording, signal.side, self.lag_s)
            return np.array([np.linspace(start, end, self.frames) for start, end in spans])
        if len(signal.values) != self.frames:
            raise GaitnbError(
                f"It has {len(signal.values)} rows, and the study's cycles have {self.frames}. "
                "Export it with as many."
            )
        return signal.times()[None]


def _classes_in(data: Dataset) -> tuple[str, ...]:
    return () if data.numeric else tuple(np.unique(data.labels).tolist())


def _in_order(recording: Recording, signals: Sequence[str], devices: Sequence[str]) -> Recording:
    """With each of the named ``devices`` as the signal that it was in the study."""
    found = {signal.device: signal for signal in recording.signals.values() if signal.device}
    sensors = [name for name in recording.signals if name.startswith("imu")]
    named = {name: device for name, device in zip(signals, devices, strict=False) if device}
    if len(sensors) < 2 or len(set(named.values())) < len(named):  # no order, or no names to go by
        return recording

    lacking = [device for device in named.values() if device not in found]
    if lacking:
        if all(recording[name].side for name in sensors):  # their sides name the channels
            return recording
        raise GaitnbError(
            f"It has no sensor called {lacking[0]}, as the study has. Name its columns alike."
        )

    ordered = {name: found[device] for name, device in named.items()}
    return replace(recording, signals={**recording.signals, **ordered})


def _check_alike(data: Dataset, signals: Sequence[Signal]) -> None:
    """Name the first recording that differs from most of the others."""
    forms = pd.Series([frozenset(zip(s.channels, s.unit, strict=True)) for s in signals])
    usual = forms.value_counts().index[0]
    for row in np.flatnonzero([form != usual for form in forms]):
        differences = [
            f"{verb} {', '.join(f'{name} ({unit})' for name, unit in sorted(own)[:5])}"
            for verb, own in (("lacks", usual - forms[row]), ("has", forms[row] - usual))
            if own
        ]
        raise GaitnbError(
            f"The recordings have mixed channels: unlike most, {name_of(data, row)} "
            f"{' and '.join(differences)}. Give every file the same channels, or leave it out."
        )

    lengths = pd.Series([len(s.values) if s.layout in (CYCLE, STANCE) else 0 for s in signals])
    for row in np.flatnonzero(lengths != (length := lengths.mode()[0])):
        own, others = (f"{n} rows of one cycle" if n else "times" for n in (lengths[row], length))
        raise GaitnbError(
            f"The recordings have mixed lengths: {name_of(data, row)} has {own}, and most have "
            f"{others}. Export them all alike, or leave it out."
        )


def _lag_s(data: Dataset) -> float:
    """How much later the study's labelled strikes are than those that we detect, as a median."""
    lags = []
    for recording in [recording for recording in data.recordings if recording.events][:10]:
        labels = np.array([e.time_s for e in recording.events if e.kind == "strike"])
        for event in detected_events(recording) if len(labels) else ():  # perhaps of one foot only
            if event.kind == "strike":
                lags.append(labels[np.abs(labels - event.time_s).argmin()] - event.time_s)
    return round(float(np.median(lags)), 3) if lags else 0.0


def from_arrays(values: np.ndarray, targets: Sequence, people: Sequence) -> Dataset:
    """A data set with a recording for each example.

    Parameters
    ----------
    values
        Of shape (examples, channels, frames).
    targets, people
        One for each example. Floats are taken as measured numbers, except for the codes -1.0 to
        2.0. All else is taken as classes.

    Examples
    --------
    >>> import numpy as np
    >>> from gaitnb import models
    >>> data = models.from_arrays(np.random.rand(2, 3, 50), [61.0, 34.0], ["Ann", "Bo"])
    >>> examples = models.Cutter.of(data)(data)
    >>> examples.values.shape, examples.targets.tolist()
    ((2, 3, 50), [61.0, 34.0])
    """
    values = np.asarray(values, dtype=np.float32)
    labels = np.asarray(targets)
    if values.ndim != 3 or values.shape[2] < 2 or not len(values) == len(labels) == len(people):
        raise GaitnbError(
            f"Got values of shape {values.shape}, {len(labels)} targets and {len(people)} people. "
            "Give (examples, channels, frames), and a target and a person for each example."
        )

    names = tuple(f"channel {number + 1}" for number in range(values.shape[1]))
    form = Signal(values=values[0].T, unit="unknown", channels=names, layout=CYCLE)
    signals = [replace(form, values=own.T, rate_hz=values.shape[2] - 1.0) for own in values]
    index = pd.DataFrame(
        {"subject": list(people), "trial": range(1, len(values) + 1), "label": labels}
    )
    recordings = [Recording({"channels": signal}) for signal in signals]
    are_codes = labels.dtype.kind != "f" or set(labels) <= set(range(-1, FEWEST_VALUES - 1))
    data = Dataset(index, recordings, name="your arrays", numeric=not are_codes)
    return check_leaks(data, [f"example {row}" for row in range(len(data))])
