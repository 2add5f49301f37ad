"""The rhythm of a walk from a sensor that is worn anywhere, and where it seems to be.

Whatever a sensor is fixed to, its signal repeats with every stride. On the trunk it nearly repeats
with every step too, but the sway from side to side is then reversed. So we weigh every direction
alike, however little it moves, and look for the shortest delay at which all of them agree.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d, uniform_filter1d
from scipy.signal import correlate, find_peaks

from gaitnb.io import Signal
from gaitnb.io.tabular.units import G
from gaitnb.segment.inertial import ACC, GYR, unbroken

RATE_HZ = 50
WINDOW_S = 6.0
HOP_S = 1.0
SHORTEST_S = 0.55  # of a stride
LONGEST_S = 2.6
QUICKEST_WALK_S = 0.75  # a shorter period is a step, unless it holds two bounces
LEAST_MOTION = 0.25  # m/s^2, below which the wearer is still
LEAST_LIKENESS = 0.45  # the correlation of one stride with the next
PLACES = {
    "trunk": "on the trunk, or in a bag or a hand that moves with it",
    "arm": "in a swinging hand or bag, or on an arm",
    "leg": "in a trouser pocket, or on a leg",
    "foot": "on a foot",
    "unknown": "anywhere, since its acceleration holds no gravity to judge by",
}


@dataclass(frozen=True)
class Rhythm:
    """The mean time of a stride, and for how long the sensor showed that rhythm."""

    stride_s: float
    walking_s: float


def motion_of(imu: Signal) -> list[np.ndarray]:
    """Each unbroken stretch at 50 Hz: the acceleration, and then any angular velocity."""
    has_gyroscope = set(GYR) <= set(imu.channels) and "counts" not in imu.select(GYR).unit
    has_gyroscope = has_gyroscope and np.isfinite(imu.select(GYR).values).mean() > 0.5
    fine = 4 * RATE_HZ  # smoothed there first, so that a heel's jolt is not aliased
    parts = unbroken(imu.select([*ACC, *GYR] if has_gyroscope else ACC), fine)
    parts_si = [gaussian_filter1d(part.values.astype(float), 2, axis=0)[::4] for part in parts]
    if "counts" in imu.select(ACC).unit:  # gravity gives the scale
        for part in parts_si:
            gravity_size = np.median(np.linalg.norm(part[:, :3], axis=1))
            part[:, :3] *= G / gravity_size
    return parts_si


def stride_rhythm(imu: Signal) -> Rhythm | None:
    """From the windows of six seconds in which one stride is like the next, if there are any."""
    parts = motion_of(imu)
    periods, seconds = periods_of(parts)
    if not periods:
        return None

    found = np.array(periods)
    usual = np.abs(np.log(found / np.quantile(found, 0.5, method="lower"))) < 0.3
    walking_s = float(np.array(seconds)[usual].sum())
    is_alone = usual.sum() < 3 and walking_s < 0.2 * sum(map(len, parts)) / RATE_HZ
    if usual.mean() < 0.6 or is_alone:  # either is chance
        return None
    return Rhythm(float(found[usual].mean()), walking_s)


def periods_of(parts: list[np.ndarray]) -> tuple[list[float], list[float]]:
    """The period of each window that repeats itself, and the seconds for which it stands."""
    periods = []
    seconds = []
    window = round(WINDOW_S * RATE_HZ)
    hop = round(HOP_S * RATE_HZ)
    for part in parts:
        starts = range(0, max(len(part) - window, 0) + 1, hop)
        for start in starts:
            period = _period(part[start : start + window])
            if period:
                periods.append(period)
                seconds.append(len(part) / RATE_HZ / len(starts))
    return periods, seconds


def _period(window: np.ndarray) -> float | None:
    """The seconds after which a window's motion repeats itself, if it does."""
    if len(window) < 2.5 * RATE_HZ:
        return None

    # 1. Keep what is quicker than a change of posture, and slower than a jolt.
    smooth = gaussian_filter1d(window, 0.04 * RATE_HZ, axis=0)
    moving = smooth - gaussian_filter1d(smooth, 0.8 * RATE_HZ, axis=0)
    if np.linalg.norm(moving[:, :3].std(axis=0)) < LEAST_MOTION:
        return None

    # 2. Find the delays at which it is like itself, and take the shortest of the good ones.
    sensors = np.split(moving, moving.shape[1] // 3, axis=1)
    likeness = np.mean([_likeness(_evened(sensor)) for sensor in sensors], axis=0)
    longest = min(LONGEST_S * RATE_HZ, 0.55 * len(window))
    lags = [lag for lag in find_peaks(likeness)[0] if SHORTEST_S * RATE_HZ <= lag <= longest]
    if not lags or likeness[lags].max() < LEAST_LIKENESS:
        return None

    lag = next(lag for lag in lags if likeness[lag] > 0.7 * likeness[lags].max())

    # 3. A short period with a single bounce in it is a step. The stride is twice that.
    size = np.linalg.norm(smooth[:, :3], axis=1, keepdims=True)
    at_half = _likeness(size - size.mean())[lag // 2]
    is_one_bounce = at_half < 0 and size.std() < 0.45 * G
    if lag < QUICKEST_WALK_S * RATE_HZ and is_one_bounce:
        doubles = [other for other in lags if abs(other / lag - 2) < 0.2]
        if not doubles:
            return None
        lag = doubles[0]

    # 4. The true period lies between two frames, at the top of a parabola through three.
    before, at, after = likeness[lag - 1 : lag + 2]
    bend = min(before - 2 * at + after, -1e-12)
    return float(lag + (before - after) / (2 * bend)) / RATE_HZ


def _evened(axes: np.ndarray) -> np.ndarray:
    """Along its principal directions, each of about the same size."""
    variances, directions = np.linalg.eigh(np.cov(axes.T))
    return axes @ directions / np.sqrt(variances + 0.03 * variances.max() + 1e-12)


def _likeness(values: np.ndarray) -> np.ndarray:
    """The correlation of some channels with themselves, at each delay from 0."""
    products = sum(correlate(column, column)[len(column) - 1 :] for column in values.T)
    energy = (values**2).sum(axis=1)
    early = np.cumsum(energy)[::-1]
    late = np.cumsum(energy[::-1])[::-1]
    return products / np.sqrt(early * late + 1e-12)


def holds_gravity(parts: list[np.ndarray]) -> bool:
    """Whether the acceleration has gravity in it. Some loggers take it out."""
    steady = [np.linalg.norm(part[:, :3].mean(axis=0)) for part in parts]
    return bool(steady and np.median(steady) >= G / 4)


def place_of(imu: Signal) -> str:
    """The key of ``PLACES`` that the sensor's motion is most like. It is a guess.

    A foot rests once in each stride. A leg is jolted more from the side than from below. An arm
    swings slowly and widely. The limits were read off ``dsads``, ``voisard`` and simulated walks.
    """
    parts = [part for part in motion_of(imu) if len(part) > RATE_HZ]
    if not holds_gravity(parts):
        return "unknown"

    moving = np.concatenate([sizes_of(part) for part in parts])
    if not len(moving):
        return "trunk"

    upward, swing, jolt = np.sqrt((moving[:, :3] ** 2).mean(axis=0))  # m/s^2
    jerk = moving[:, 3]
    tipping = moving[:, 4].mean()  # with no gyroscope, the tipping is 0
    if np.percentile(jerk, 15) < 0.14 * jerk.mean() and swing > 1.5:
        return "foot"

    # A limb tips as it swings. With no gyroscope to show that, the swing itself has to.
    if tipping:
        swings_widely = tipping > 0.5
        swings = tipping > 0.45
    else:
        swings_widely = swing > 0.87
        swings = swing > max(1.0, 0.8 * upward)

    if swings_widely and jolt > 0.85 * upward:
        return "arm" if swing > 1.2 * jolt else "leg"
    return "arm" if swings else "trunk"


def sizes_of(part: np.ndarray) -> np.ndarray:
    """For each frame of motion: upward, slow level and quick level acceleration; jerk; tipping."""
    acc = part[:, :3]

    # What changes slowly is gravity, which shows the way up.
    gravity = gaussian_filter1d(acc, 0.7 * RATE_HZ, axis=0)
    moving = acc - gravity
    up = gravity / np.linalg.norm(gravity, axis=1, keepdims=True).clip(1e-9)

    # The rest is upward or level; and the level part is a slow swing or a quick jolt.
    upward = np.vecdot(moving, up)
    level = moving - upward[:, None] * up
    slow = gaussian_filter1d(level, 0.12 * RATE_HZ, axis=0)

    # Tipping is any turning but that about the upright.
    tipping = part[:, 3:]  # which is empty if there is no gyroscope
    if tipping.size:
        tipping = np.cross(tipping, up)
    tipping = gaussian_filter1d(tipping, 0.08 * RATE_HZ, axis=0)
    parts = [slow, level - slow, np.gradient(acc, axis=0), tipping]
    swing, jolt, jerk, tipping = (np.linalg.norm(each, axis=1) for each in parts)
    sizes = np.column_stack([upward, swing, jolt, uniform_filter1d(jerk, 7), tipping])
    is_moving = uniform_filter1d((moving**2).sum(axis=1), RATE_HZ) > 0.4**2
    return sizes[is_moving]
