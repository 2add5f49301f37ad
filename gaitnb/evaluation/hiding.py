"""What any method looks at: hide a channel or a part of the cycle, and see what it loses."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.datasets import Dataset
from gaitnb.datasets.targets import unlabelled
from gaitnb.evaluation.intervals import interval
from gaitnb.evaluation.run import data_for, fit_fold
from gaitnb.evaluation.splits import Fold
from gaitnb.io import Recording, Signal
from gaitnb.io.formats.patients import STANCE
from gaitnb.io.recording import CYCLE
from gaitnb.models import Method
from gaitnb.models.examples import WINDOW_S
from gaitnb.models.method import gives_probabilities
from gaitnb.segment.channels import channels_in, cycle_times, events_of, main_signals
from gaitnb.segment.cycles import remove_heading
from gaitnb.segment.motion import Body, has_points

Span = tuple[float, float]  # the start and the end of a cycle, in seconds


@dataclass(frozen=True)
class Hidden:
    """Which of each signal's ``channels`` are hidden, and in which percentages of the cycle."""

    channels: Mapping[str, Sequence[str]]
    start: float = 0
    end: float = 100


def importance(
    method: Method,
    data: Dataset,
    folds: Sequence[Fold],
    *,
    signal: str | None = None,
    parts: int = 5,
) -> pd.DataFrame:
    """How much worse a method answers for held-out people when one thing is hidden from it.

    1. The method is fitted on each fold, with nothing hidden.
    2. In the scored recordings, one channel or one part of every cycle is replaced by the same of
       a random training recording. It then looks ordinary, and says nothing about its own person.
    3. The ``cost`` is the fall in the probability that is given to the true class, which is 1 or 0
       for a method that gives none. For a number it is the rise in the absolute error.

    Two channels that say the same can each be hidden at little cost, since the other is left.

    Parameters
    ----------
    method, data, folds
        As for ``evaluate``.
    signal
        The one to hide things in; by default those that the method cuts, or the main one. A
        skeleton's channels are its joints. Only their movement is hidden, and not their mean place.
    parts
        Into how many to divide the cycle, which starts at a strike of the sensor's side, or else
        of the right foot. Recordings with no cycles get no such rows.

    Returns
    -------
    DataFrame
        ``cost``, with the ``low`` and ``high`` ends of its 95% interval over people. The index says
        what was hidden, as in ``("channel", "acc_x")`` or ``("cycle", "60 to 80%")``.
    """
    data = data_for([method], data)
    costs = []
    for fold in folds:
        fitted = fit_fold(method, data, fold)
        signals = [signal] if signal else _signals_read(fitted, data[0])
        costs.append(_costs(fitted, data, fold, signals, parts))

    table = {}
    for hidden, people in pd.concat(costs).groupby(level=0).mean().items():
        low, high = interval(people) or (np.nan, np.nan)
        table[hidden] = {"cost": people.mean(), "low": low, "high": high}
    return pd.DataFrame(table).T.rename_axis(["hidden", "which"])


def _signals_read(fitted: Any, recording: Recording) -> Sequence[str]:
    cutter = getattr(fitted, "cutter_", None)
    if cutter:
        return cutter.signals
    return ["skeleton"] if "skeleton" in recording else main_signals(recording)


def _prepared(recording: Recording, names: Sequence[str], lag_s: float) -> Recording:
    """With its events fixed, since hiding would move them; with its angles; and walking along x."""
    signals = dict(recording.signals)
    for name in names:
        if name not in recording:
            signals[name] = channels_in(recording, [name])
        elif has_points(recording[name]):
            signals[name] = remove_heading(recording[name])
    return replace(recording, signals=signals, events=events_of(recording, lag_s))


def _costs(
    fitted: Any, data: Dataset, fold: Fold, signals: Sequence[str], parts: int
) -> pd.DataFrame:
    """One fold's costs, with a row for each scored recording, under its person."""
    lag_s = getattr(getattr(fitted, "cutter_", None), "lag_s", 0.0)
    prepared = partial(_prepared, names=signals, lag_s=lag_s)
    scored = fold.scored(data).map(prepared)
    training = fold.part_of(data, *fold.train)
    donors = training.take(np.random.default_rng(0).integers(len(training), size=len(scored)))
    pairs = zip(scored.recordings, donors.map(prepared).recordings, strict=True)
    swaps = [Swap.of(recording, donor, signals) for recording, donor in pairs]

    channels = {name: scored[0][name].channels for name in signals}
    choices = {}
    for name in signals:
        for channel in channels[name]:
            words = channel if len(signals) == 1 else f"{name} {channel}"
            choices["channel", words] = Hidden({name: [channel]})
    if all(swap.by_cycle for swap in swaps):
        for start, end in pairwise(np.linspace(0, 100, parts + 1).round()):
            choices["cycle", f"{start:g} to {end:g}%"] = Hidden(channels, start, end)

    before = _merit(fitted, scored)
    costs = {}
    for key, hidden in choices.items():
        changed = replace(scored, recordings=[swap.hiding(hidden) for swap in swaps])
        costs[key] = before - _merit(fitted, changed)
    return pd.DataFrame(costs, index=scored.index["subject"])


def _merit(fitted: Any, data: Dataset) -> np.ndarray:
    """How good the answer for each recording is. More is better."""
    blank = unlabelled(data)
    if data.numeric:
        return -np.abs(fitted.predict(blank) - data.targets)
    if not gives_probabilities(fitted):
        return 1.0 * (np.asarray(fitted.predict(blank), dtype=str) == data.labels)
    is_true = data.labels[:, None] == np.asarray(fitted.classes_, dtype=str)
    return (fitted.predict_proba(blank) * is_true).sum(axis=1)


@dataclass(frozen=True)
class Swap:
    """A ``recording``, with the ``phases`` of its frames and a donor's ``values`` there."""

    recording: Recording
    phases: dict[str, np.ndarray]
    values: dict[str, np.ndarray]
    by_cycle: bool

    @classmethod
    def of(cls, recording: Recording, donor: Recording, signals: Sequence[str]) -> "Swap":
        """The donor's middle cycle is repeated. If either has no cycles, its first seconds are."""
        own = _cycles(recording, signals)
        theirs = _cycles(donor, signals)
        by_cycle = bool(own and theirs)
        if not by_cycle:
            own = [_first_seconds(recording[signals[0]])]
            theirs = [_first_seconds(donor[signals[0]])]
        start, end = theirs[len(theirs) // 2]

        phases = {}
        values = {}
        for name in signals:
            phases[name] = _phases(recording[name].times(), own)
            moments = start + (end - start) * phases[name] / 100
            values[name] = _borrowed(recording[name], donor[name], moments)
        return cls(recording, phases, values, by_cycle)

    def hiding(self, hidden: Hidden) -> Recording:
        """The recording, with the donor's values in place of what is ``hidden``."""
        signals = dict(self.recording.signals)
        for name, channels in hidden.channels.items():
            frames = (hidden.start <= self.phases[name]) & (self.phases[name] < hidden.end)
            place = np.ix_(frames, np.isin(signals[name].channels, channels))
            values = signals[name].values.astype(float)
            values[place] = self.values[name][place]
            signals[name] = replace(signals[name], values=values)
        return replace(self.recording, signals=signals)


def _cycles(recording: Recording, signals: Sequence[str]) -> list[Span]:
    first = recording[signals[0]]
    if first.layout in (CYCLE, STANCE):  # which is one cycle already
        return [(first.start_s, first.times()[-1] + 1e-9)]
    return cycle_times(recording, first.side if len(signals) == 1 else None)


def _first_seconds(signal: Signal) -> Span:
    first, last = signal.times()[[0, -1]]
    return first, min(first + WINDOW_S, last)


def _phases(times: np.ndarray, cycles: Sequence[Span]) -> np.ndarray:
    """Each time as a percentage of its cycle. Outside the cycles, the nearest before it goes on."""
    starts, ends = np.transpose(cycles)
    which = (np.searchsorted(starts, times, side="right") - 1).clip(0)
    return 100 * ((times - starts[which]) / (ends - starts)[which] % 1)


def _borrowed(signal: Signal, donor: Signal, moments: np.ndarray) -> np.ndarray:
    """The donor's values at these moments. Where it has a gap, the signal keeps its own."""
    rows = np.searchsorted(donor.times(), moments - 1e-6).clip(max=len(donor.values) - 1)
    values = donor.select(signal.channels).values[rows].astype(float)
    if has_points(signal):  # which go along with their own pelvis, about their own mean place
        apart = Body(signal).first_of("pelvis") - Body(donor).first_of("pelvis")[rows]
        values += apart[:, None]
        values += np.nanmean(signal.values - values, axis=0)
    return np.where(np.isnan(values), signal.values, values)
