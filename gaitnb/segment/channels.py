"""Any recording as plain channels, and the times of its cycles, whatever sensor made it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Recording, Signal
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.segment.angles import joint_angles
from gaitnb.segment.cycles import find_cycles, remove_heading
from gaitnb.segment.events import detect_events
from gaitnb.segment.feet import swings_of_feet
from gaitnb.segment.forces import force_events
from gaitnb.segment.inertial import ACC, low_pass
from gaitnb.segment.motion import Body, has_points
from gaitnb.segment.muscles import LEAST_EMG_HZ, emg_envelope
from gaitnb.segment.transforms import resample, widest_step_s
from gaitnb.segment.worn import stride_rhythm


def main_signals(recording: Recording) -> tuple[str, ...]:
    """A body's joint angles; or else every signal of the first kind, as ``imu`` and ``imu_2``."""
    if "skeleton" in recording:
        return ("angles",)
    kind = next(iter(recording.signals), "")
    return tuple(name for name in recording.signals if name.partition("_")[0] == kind)


def channels_in(recording: Recording, signals: Sequence[str]) -> Signal:
    """These signals side by side, as (frames, channels) on the clock of the first."""
    parts = [_plain(recording, name) for name in signals]
    first, *others = parts
    times = first.times()
    values = [first.values]
    for part in others:
        if np.array_equal(part.times(), times):
            values.append(part.values)
        else:
            gap_s = widest_step_s(part)
            values.append(interpolate(part.times(), part.values, times, max_gap_s=gap_s))

    # Among several sensors, a channel is named by its side; or if that is unclear, by its signal.
    sides = [part.side for part in parts]
    owners = sides if all(sides) and len(set(sides)) == len(sides) else signals
    names: list[str] = []
    units: list[str] = []
    for owner, part in zip(owners, parts, strict=True):
        names += [f"{owner} {name}" if others else name for name in part.channels]
        units += [part.unit] * len(part.channels) if isinstance(part.unit, str) else part.unit

    return replace(
        first,
        values=np.hstack(values),
        channels=tuple(names),
        unit=tuple(units),
        side=None if others else first.side,
    )


def _plain(recording: Recording, name: str) -> Signal:
    """One signal as (frames, channels): points lose their travel, and raw EMG its noise."""
    if name == "angles" and name not in recording and "skeleton" in recording:
        return joint_angles(recording)
    signal = recording[name]
    if not (signal.rate_hz and signal.channels):
        raise GaitnbError(f"Its {name} has no channels over time. Choose another signal.")
    if has_points(signal):  # on the spot, and walking along x
        signal = remove_heading(signal)
        values = signal.values - Body(signal).first_of("pelvis")[:, None] * [1, 1, 0]
        names = tuple(f"{point}_{axis}" for point in signal.channels for axis in "xyz")
        return replace(signal, values=values.reshape(len(values), -1), channels=names, layout=None)

    is_raw_emg = name.startswith("emg") and (signal.rate_hz or 0) >= LEAST_EMG_HZ
    return emg_envelope(signal) if is_raw_emg else signal


def detected_events(recording: Recording) -> tuple[Event, ...]:
    """From a body, from insoles or from a gyroscope on a foot. Anything else gives none."""
    with suppress(GaitnbError):
        if has_points(recording):
            return detect_events(recording)
        if "force" in recording:
            return force_events(recording)
        return swings_of_feet(recording)
    return ()


def events_of(recording: Recording, lag_s: float = 0.0) -> tuple[Event, ...]:
    """The recording's own events; or else detected ones, which are made ``lag_s`` later."""
    if recording.events:
        return recording.events
    return tuple(replace(e, time_s=e.time_s + lag_s) for e in detected_events(recording))


def cycle_times(
    recording: Recording, side: str | None = None, lag_s: float = 0.0
) -> list[tuple[float, float]]:
    """Each cycle's start and end: of this ``side`` or else the right, or of the only foot."""
    strikes = [event for event in events_of(recording, lag_s) if event.kind == "strike"]
    if not any(strike.side for strike in strikes):
        _check_one_foot(recording, strikes)
        strikes = [replace(strike, side="right") for strike in strikes]

    cycles = find_cycles(recording, strikes) if strikes else []
    if len({strike.side for strike in strikes}) > 1:  # or else a left cycle would pass for a right
        cycles = [cycle for cycle in cycles if cycle.side == (side or "right")]
    return [(cycle.start_s, cycle.end_s) for cycle in cycles]


def _check_one_foot(recording: Recording, strikes: Sequence[Event]) -> None:
    """Strikes with no side may be both feet's, and each cycle would then be half a stride."""
    imu = recording.signals.get("imu")
    if len(strikes) < 3 or not imu or not set(ACC) <= set(imu.channels):
        return

    rhythm = stride_rhythm(imu)
    apart_s = np.median(np.diff([strike.time_s for strike in strikes]))
    if rhythm and apart_s < 0.7 * rhythm.stride_s:
        raise GaitnbError(
            "Its strikes have no side, and come twice in a stride. Give the table of events a "
            "column `side` that says left or right."
        )


def window_moments(signal: Signal, window_s: float, frames: int) -> np.ndarray:
    """The times of windows that follow one another: (windows, frames)."""
    first, last = signal.times()[[0, -1]]
    starts = np.arange(first, last - window_s + 1e-6, window_s)
    return np.linspace(starts, starts + window_s, frames, axis=1)


def smoothed(signal: Signal, rate_hz: float) -> Signal:
    """Without what would turn into false slow waves at this rate."""
    assert signal.rate_hz
    faster = signal.rate_hz > 1.2 * rate_hz
    if faster:
        return low_pass(resample(signal, signal.rate_hz), 0.4 * rate_hz)
    return signal
