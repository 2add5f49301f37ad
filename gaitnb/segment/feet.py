"""Foot off and foot strike, from a gyroscope on the foot."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d

from gaitnb.io import Event, Recording, Signal
from gaitnb.io.bodies.gaps import stretches
from gaitnb.segment.inertial import ACC, GYR, unbroken
from gaitnb.segment.motion import SIDES
from gaitnb.segment.worn import place_of, stride_rhythm

RATE_HZ = 100.0
RESTING = 0.13  # as a share of how fast the foot turns at its fastest
STEPPING = 0.2  # as the same share
LEAST_SPIN_RAD_S = 0.7
SHORTEST_S = 0.2
LEAST_STEPS = 3
LEAST_LIFT_RAD = 0.2  # of the usual step
SHORTEST_REST_S = 0.1
PIVOT = 0.05  # a foot that lifts its toes by less than this share of the usual has only turned
MOST_DISAGREEMENT = 0.07  # between the events and the whole signal's rhythm
LEAST_COVER = 0.5  # the share of the walking that the events' strides cover
FLAT_S = 0.08  # the sole moves this much longer than the gyroscope shows it plainly


def detect_swings(source: Recording | Signal, *, flat: bool = False) -> tuple[Event, ...]:
    """Find the offs and strikes in each IMU that is on a foot, at any angle. Others give none.

    An event has a side if its sensor has one. A shank passes for a foot in a few slow steps, so
    events are given only if their strides have the rhythm of the whole signal and cover most.

    1. The **pitch** is the turning about the axis that turns most, with toes-up as positive.
    2. A **movement** lasts from one rest of the foot to the next.
    3. Its **swing** is where the toes rise most.
    4. The **off** is where they go down fastest before the swing, and the **strike** is half way
       from the swing's end to where they go down fastest after it.

    With ``flat``, the off is where the heel starts to rise, and the strike is where the sole has
    come down. Some data sets label those.
    """
    signals = [source] if isinstance(source, Signal) else source.signals.values()
    events = []
    for imu in (signal for signal in signals if set(GYR) <= set(signal.channels)):
        found = []
        for part in unbroken(imu.select(GYR), RATE_HZ):
            for frames in _swings(part.values.astype(float), flat):
                off, strike = (round(float(part.start_s + f / RATE_HZ), 6) for f in frames)
                found += [Event(off, imu.side, "off"), Event(strike, imu.side, "strike")]
        if found and _are_a_foots(found, imu):
            events += found
    return tuple(sorted(events, key=lambda event: event.time_s))


def swings_of_feet(recording: Recording) -> tuple[Event, ...]:
    """Of the first sensor on each side. With no sides, two sensors' events cannot be told apart."""
    found: dict[str | None, tuple[Event, ...]] = {}
    for signal in recording.signals.values():
        if not found.get(signal.side) and (swings := detect_swings(signal)):
            found[signal.side] = swings
    sided = [event for side in SIDES for event in found.get(side, ())]
    return tuple(sorted(sided, key=lambda event: event.time_s)) or found.get(None, ())


def _are_a_foots(events: list[Event], imu: Signal) -> bool:
    """Set the events against the signal's rhythm, which is found without them."""
    if not set(ACC) <= set(imu.channels):
        return True
    if place_of(imu) == "leg":
        return False

    rhythm = stride_rhythm(imu)
    if not rhythm:  # a few steps, or a halting walk
        return True

    strides = np.diff([event.time_s for event in events if event.kind == "strike"])
    steady = strides[np.abs(strides / rhythm.stride_s - 1) < 0.25]
    if steady.sum() < LEAST_COVER * (rhythm.walking_s - rhythm.stride_s) or not len(steady):
        return False
    return abs(steady.mean() / rhythm.stride_s - 1) < MOST_DISAGREEMENT


def _swings(spin: np.ndarray, flat: bool) -> Iterator[tuple[float, float]]:
    """The frames of each off and the next strike."""
    # Step 2, which also tells a foot from any other place: only a foot rests in every stride.
    size = gaussian_filter1d(np.linalg.norm(spin, axis=1), 0.04 * RATE_HZ)
    moving = size[size > LEAST_SPIN_RAD_S / 2]
    if not len(moving):
        return

    fastest = max(np.percentile(moving, 90), LEAST_SPIN_RAD_S)
    movements = []
    for part in stretches(size > RESTING * fastest):
        is_long = part.stop - part.start >= SHORTEST_S * RATE_HZ
        if is_long and size[part].max() > STEPPING * fastest:
            movements.append(part)

    if len(movements) < LEAST_STEPS:
        return
    pitch = _pitch(spin, movements)  # step 1
    swings = [_swing(pitch, movement) for movement in movements]  # step 3
    if not _are_steps(pitch, movements, swings):
        return

    least = PIVOT * np.median([pitch[swing].sum() for swing in swings])
    for movement, swing in zip(movements, swings, strict=True):  # step 4
        if pitch[swing].sum() > least and movement.start > 0 and movement.stop < len(pitch):
            pushed = movement.start + np.argmin(pitch[movement.start : swing.start + 1])
            landed = swing.stop - 1 + np.argmin(pitch[swing.stop - 1 : movement.stop])
            if flat:
                margin = FLAT_S * RATE_HZ
                rises = (3 * pushed + movement.start) / 4
                rests = (landed + 2 * movement.stop) / 3
                yield rises - margin, rests + margin
            else:
                yield pushed, (swing.stop + landed) / 2


def _pitch(spin: np.ndarray, movements: list[slice]) -> np.ndarray:
    """The rate of turning about the axis that turns most, with toes-up as positive.

    A step starts by lifting the heel, so on the whole the toes point down while it lasts. That
    settles the sign.
    """
    axis = np.linalg.eigh(spin.T @ spin)[1][:, -1]
    rate = gaussian_filter1d(spin @ axis, 0.02 * RATE_HZ)
    angles = [np.cumsum(rate[part] - rate[part].mean()).mean() for part in movements]
    return -rate if np.median(angles) > 0 else rate


def _swing(pitch: np.ndarray, movement: slice) -> slice:
    """The part of a movement in which the toes rise most."""
    rises = stretches(pitch[movement] > 0)
    rise = max(rises, key=lambda part: pitch[movement][part].sum(), default=slice(0, 0))
    return slice(movement.start + rise.start, movement.start + rise.stop)


def _are_steps(pitch: np.ndarray, movements: list[slice], swings: list[slice]) -> bool:
    """Whether the usual movement lifts the toes, ends at its first angle, and then rests."""
    lifts = np.array([pitch[swing].sum() for swing in swings]).clip(1e-9)
    ends = np.array([abs(pitch[part].sum()) for part in movements])
    rests = [later.start - earlier.stop for earlier, later in pairwise(movements)]
    return bool(
        np.median(lifts) > LEAST_LIFT_RAD * RATE_HZ
        and np.median(ends / lifts) < 0.3
        and np.median(rests) >= SHORTEST_REST_S * RATE_HZ
    )
