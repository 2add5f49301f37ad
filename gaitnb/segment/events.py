"""Foot strike and foot off, from the movement of the feet relative to the pelvis."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from math import ceil
from typing import Literal

import numpy as np

from gaitnb.io import Event, Recording, Signal
from gaitnb.io.bodies.gaps import stretches
from gaitnb.segment.motion import SIDES, Body

SMOOTH_S = 0.012
LEAST_SWING_M = 0.04  # a smaller movement is no step
LEAST_SWING_M_S = 0.3  # and nor is a slower one
LEAST_ROLL_RAD = 0.09  # a foot that turns by less has landed flat, or toes first
ROLL_S = 0.1  # the sole comes down fastest within this time of the heel's stopping
NEAR_S = 0.25  # a foot lands, or leaves, within this time of reversing its direction


@dataclass(frozen=True, kw_only=True, eq=False)
class FootMotion:
    """One foot in each frame. Speeds are forward and relative to the pelvis, in m/s."""

    heel: np.ndarray
    toes: np.ndarray
    ahead_m: np.ndarray
    carried: np.ndarray  # the pelvis's own forward speed
    roll_rad_s: np.ndarray  # positive while the toes rise relative to the heel

    @property
    def speed(self) -> np.ndarray:
        return (self.heel + self.toes) / 2


def foot_motion(body: Body, side: str) -> FootMotion:
    """The signals in which ``detect_events`` looks. Where a point is hidden, another stands in."""
    pelvis = body.first_of("pelvis")
    forward = body.forward()
    heel, ankle, toes = (point - pelvis for point in body.foot(side))
    speeds = [np.vecdot(body.velocity(point, SMOOTH_S), forward) for point in (heel, ankle, toes)]
    sole = toes - heel
    level_length = np.hypot(sole[:, 0], sole[:, 1])
    pitch = np.arctan2(sole[:, 2], level_length)
    return FootMotion(
        heel=_first_known(speeds),
        toes=_first_known(speeds[::-1]),
        ahead_m=np.vecdot(_first_known([(heel + toes) / 2, ankle, heel, toes]), forward),
        carried=np.vecdot(body.velocity(pelvis, SMOOTH_S), forward),
        roll_rad_s=np.nan_to_num(body.velocity(pitch[:, None], 0.75 * SMOOTH_S)[:, 0]),
    )


def _first_known(choices: list[np.ndarray]) -> np.ndarray:
    """In each frame, the first of these signals that has a value."""
    return reduce(lambda known, other: np.where(np.isnan(known), other, known), choices)


def detect_events(
    source: Recording | Signal, *, heel_share: float = 0.7, roll_share: float = 0.8
) -> tuple[Event, ...]:
    """Find each foot's strikes and offs in markers or a skeleton. Labels are never looked at.

    Seen from the pelvis, a foot goes forward in the air and backward on the floor, on a treadmill
    and round a corner too. Zeni, Richards and Higginson (Gait & Posture 27, 2008) put the events
    where it reverses. That suits the off, but the heel reverses while it is still in the air.

    1. A **swing** is a stretch in which a foot gains 4 cm on the pelvis, or 8 cm for the
       noisier joints of a depth camera (under 50 Hz).
    2. Its **off** is where the toes turn forward.
    3. Its **strike** is where the heel goes backward at ``heel_share`` of the floor's speed,
    4. or, if later, where the sole rolls down at ``roll_share`` of its fastest, as the body's
       weight comes on to the heel. A foot that lands flat or toes first skips this step.

    With both shares at 0 this is the rule of Zeni and colleagues. No event is placed in a gap.

    Parameters
    ----------
    source
        Markers or a skeleton, of shape (frames, points, 3); or a recording that has one.
    heel_share, roll_share
        The thresholds of steps 3 and 4, from 0 to 1.

    Returns
    -------
    tuple of Event
        In order of time, each with its ``time_s``, ``side`` and ``kind``.

    Examples
    --------
    >>> from gaitnb import segment, simulate
    >>> events = segment.detect_events(simulate.skeleton(simulate.walk(), noise=0))
    >>> sides = [event.side for event in events if event.kind == "strike"]
    >>> all(this != that for this, that in zip(sides, sides[1:]))  # the feet take turns
    True
    """
    body = Body(source)
    feet = [foot_motion(body, side) for side in SIDES]
    speeds = np.array([foot.speed for foot in feet])
    events = []
    for side, foot, other in zip(SIDES, feet, speeds[::-1], strict=True):
        for seen in stretches(np.isfinite(foot.speed)):
            swings = _swings(foot, other, seen, body.rate_hz)  # step 1
            found = _events_of(swings, foot, speeds, seen, body.rate_hz, heel_share, roll_share)
            events += [Event(body.time_of(frame), side, kind) for frame, kind in found]
    return tuple(sorted(events, key=lambda event: event.time_s))


def _events_of(
    swings: list[slice],
    foot: FootMotion,
    both_speeds: np.ndarray,
    seen: slice,
    rate_hz: float,
    heel_share: float,
    roll_share: float,
) -> Iterator[tuple[float, Literal["strike", "off"]]]:
    """The frame and the kind of each swing's events, among the frames that are ``seen``."""
    near = ceil(NEAR_S * rate_hz)
    limits = [*(swing.start for swing in swings[1:]), seen.stop]  # by which each has landed
    for swing, limit in zip(swings, limits, strict=False):
        # Step 2: the toes turn forward.
        leaving = slice(max(swing.start - near, seen.start), min(swing.start + near, swing.stop))
        off = _crossing(foot.toes, leaving, 0, cut=leaving.start == seen.start, backward=True)
        if off is not None:
            yield off, "off"

        # Step 3: the heel goes backward with the floor.
        landing = slice(max(swing.stop - near, swing.start), min(swing.stop + near, limit))
        around = slice(max(swing.start - 2 * near, 0), swing.stop + 2 * near)
        floor = _floor_speed(both_speeds[:, around])
        stopped = _crossing(foot.heel, landing, -heel_share * floor, cut=landing.stop == seen.stop)

        # Step 4: the sole rolls down.
        first = swing.stop - 1 if stopped is None else int(stopped)
        last = min(first + round(ROLL_S * rate_hz) + 1, limit)
        rolled = _rolled(foot.roll_rad_s[first:last] / rate_hz, roll_share)
        if rolled:
            yield max(stopped or 0, first + rolled), "strike"
        elif stopped:
            yield stopped, "strike"


def _swings(foot: FootMotion, other: np.ndarray, seen: slice, rate_hz: float) -> list[slice]:
    """The swings among frames with no gap, including those that their ends cut short."""
    speed = foot.speed
    swings = list[slice]()
    moment = round(0.15 * rate_hz)
    least_m = LEAST_SWING_M * (2 if rate_hz < 50 else 1)

    # The foot goes forward faster than the pelvis, for long enough to gain on it.
    for run in stretches(speed[seen] > 0):
        run = slice(seen.start + run.start, seen.start + run.stop)
        on_other = speed[run] - np.nan_to_num(other[run])  # swaying back moves both feet alike
        gained_m = min(speed[run].sum(), on_other.sum()) / rate_hz
        planted = foot.carried[run].sum() < -0.5 * speed[run].sum()  # as in walking backward
        if not planted and gained_m > least_m and speed[run].max() > LEAST_SWING_M_S:
            if swings and run.start - swings[-1].stop < moment:  # one swing with a hitch in it
                run = slice(swings.pop().start, run.stop)
            swings.append(run)

    first = seen.start
    last = seen.stop - 1
    if last - first <= moment:
        return swings

    # The first frame may catch a foot as it lands: it is ahead, and slowing down.
    is_slowing = np.ptp(speed[first : first + moment]) > LEAST_SWING_M_S
    is_known = swings and swings[0].start < first + moment
    if foot.ahead_m[first] > 0.1 and is_slowing and not is_known:
        swings.insert(0, slice(first, first + 1))

    # The last may catch one as it leaves: it is behind, and gaining speed.
    is_gaining = speed[last] - speed[last - moment] > LEAST_SWING_M_S
    is_known = swings and swings[-1].stop > last - moment
    if foot.ahead_m[last] < 0 and is_gaining and not is_known:
        swings.append(slice(last, last + 1))
    return swings


def _floor_speed(speeds: np.ndarray) -> float:
    """How fast the floor passes under the pelvis: the usual speed of a foot that goes backward."""
    backward = speeds[speeds < 0]
    return -float(np.median(backward)) if len(backward) else 0.0


def _crossing(
    speed: np.ndarray, part: slice, level: float, *, cut: bool, backward: bool = False
) -> float | None:
    """The frame, with its fraction, in which a speed falls from its peak to below ``level``.

    Someone who starts or stops never gets so far, and then most of the fall will do; but not if
    the recording is ``cut`` there, since the event may lie beyond it.
    """
    frames = np.arange(part.start, part.stop)[:: -1 if backward else 1]
    frames = frames[np.argmax(speed[frames]) :]
    values = speed[frames]
    if not cut and values.min() >= level:
        level = values.min() + 0.05 * np.ptp(values)
    i = int(np.argmax(values < level))
    if i == 0:
        return None
    return float(np.interp(level, values[[i, i - 1]], frames[[i, i - 1]]))


def _rolled(roll: np.ndarray, share: float) -> float | None:
    """The frame in which the sole starts to come down at ``share`` of its fastest."""
    i = int(np.argmax(roll <= share * roll.min()))
    if not share or roll.clip(max=0).sum() > -LEAST_ROLL_RAD or i == 0:
        return None
    either_side = [i, i - 1]
    return float(np.interp(share * roll.min(), roll[either_side], either_side))
