"""Pedals, oars and engines have rhythms too. Does a worn sensor's look like a walk's?

A walker falls on to each foot in turn, so they bounce twice in a stride, and each landing jolts
them. The limits were read off ``dsads`` and ``voisard``.
"""

import numpy as np
from scipy.ndimage import uniform_filter1d
from scipy.signal import periodogram

from gaitnb.io import Signal
from gaitnb.io.bodies.gaps import stretches
from gaitnb.segment.worn import RATE_HZ, holds_gravity, motion_of, periods_of, sizes_of

DOUBT = "This may not be walking"
TRUST = "Trust the figures only if you know that it is."
SMOOTHEST = 0.6  # the share of the acceleration's power that comes once in a stride
LEAST_BOUNCE_M = 0.5  # upward acceleration times the stride's time squared; a walk has about 2.5
SLOWEST_S = 2.0  # of a stride
CALM = 0.1  # a rest has this share of the jerk of a busy moment
LEAST_RESTS = 4
ENOUGH_S = 12  # in this time, a walk at an ordinary pace repeats itself at least once


class Doubt(str):
    """A note that the figures may not be a walk's. They then join no mean."""


def is_noise(imu: Signal, stride_s: float) -> bool:
    """Whether quick jolts go on for long, never repeat and never rest, as a day's walking does."""
    parts = motion_of(imu)
    if stride_s >= 1.6 or _moving_s(parts) <= ENOUGH_S or periods_of(parts)[0]:
        return False
    jerk = np.linalg.norm(np.diff(np.concatenate(parts)[:, :3], axis=0), axis=1)
    is_calm = uniform_filter1d(jerk, RATE_HZ) < CALM * np.percentile(jerk, 90)
    return len(stretches(is_calm)) < LEAST_RESTS


def doubts(imu: Signal, stride_s: float, measured_s: float, *, repeats: bool) -> list[str]:
    """Notes on a stride's time that was found in ``measured_s`` seconds, the gravest last."""
    parts = [part for part in motion_of(imu) if len(part) > RATE_HZ]
    notes = []
    moving_s = _moving_s(parts)
    if moving_s - measured_s > max(5, 0.2 * moving_s):
        notes.append(
            f"The figures are from {measured_s:.0f} s of the {moving_s:.0f} s of movement. The "
            "rest has another pace or none, and is left out. Cut the file to measure it alone."
        )

    repeats = repeats or len(periods_of(parts)[0]) > 2  # though not at one pace
    if not repeats:
        notes.append(Doubt(f"{DOUBT}: no stride is like the next. {TRUST}"))
    elif stride_s > SLOWEST_S:
        notes.append(
            Doubt(f"{DOUBT}: it is as slow as rowing, which looks like a very slow walk. {TRUST}")
        )
    return notes


def _moving_s(parts: list[np.ndarray]) -> float:
    return sum(len(sizes_of(part)) for part in parts if len(part) > RATE_HZ) / RATE_HZ


def unlike_a_walk(imu: Signal, stride_s: float) -> str | None:
    """Why this rhythm is unlikely to be a walk's, if there is a reason."""
    longest = max(motion_of(imu), key=len)
    acceleration = longest[:, :3]
    upward = sizes_of(longest)[:, 0]
    bounce_m = upward.std() * stride_s**2 if len(upward) else np.inf
    # A walker's trunk may sway smoothly from side to side. That hardly shows in the whole size.
    size = np.linalg.norm(acceleration, axis=1)
    only_sways = _once_a_stride(size, stride_s) < SMOOTHEST / 2 and bounce_m > 1.5 * LEAST_BOUNCE_M
    if _once_a_stride(acceleration, stride_s) > SMOOTHEST and not only_sways:
        return f"{DOUBT}: it swings smoothly to and fro, as on pedals or oars, with little jolt."
    if holds_gravity([longest]) and bounce_m < LEAST_BOUNCE_M:
        return f"{DOUBT}: it hardly bounces, as when someone sits."
    return None


def _once_a_stride(values: np.ndarray, stride_s: float) -> float:
    """The share of the power that comes once in a stride, of all that comes so often or more."""
    rates_hz, power = periodogram(values, RATE_HZ, "hann", axis=0)
    per_stride = rates_hz * stride_s
    return power[np.abs(per_stride - 1) < 0.5].sum() / power[per_stride > 0.5].sum()
