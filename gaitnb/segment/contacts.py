"""Foot strike and foot off, from one accelerometer on the trunk."""

from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d, median_filter
from scipy.signal import find_peaks

from gaitnb.io import Event, Recording, Signal
from gaitnb.segment.inertial import ACC, unbroken, vertical_acceleration

RATE_HZ = 200.0
SHORTEST_STEP_S = 0.25
LONGEST_STEP_S = 2.25
LEAST_STEPS = 3
LEAST_BOUNCE_M_S2 = 0.15
LEAST_SHARE = 0.15
FIRM_SHARE = 0.25
LEAST_WALK_M_S2 = 2.5  # all its bounces together, so that a few faint ones are only swaying
MOST_CHANGE = 0.25  # in the length of a step, as a share of the usual one
STEADY_CHANGE = 0.1  # the same, in steady walking
IN_RHYTHM = 0.75  # this share of the steps, or the run is uneven
JERK_SHARE = 0.5
CLOSEST_S = 0.4
CLOSEST_SHARE = 0.8
LEAST_SHARPNESS = 0.4  # a jolt's size over its bounce's
LEAST_CONTRAST = 1.7  # a jolt's size over the calm between jolts
GENTLE_SHARE = 0.1
GENTLE_SCALE_S = 0.03


def wavelet(values: np.ndarray, scale_s: float, order: int) -> np.ndarray:
    """A 200 Hz signal's transform by a derivative of a Gaussian: smooth, then differentiate."""
    return gaussian_filter1d(values, scale_s * RATE_HZ, order=order) * RATE_HZ**order


def detect_contacts(
    source: Recording | Signal,
    *,
    scale_s: float = 0.1,
    lead_s: float = 0.05,
    gentle: bool = True,
    uneven: bool = True,
) -> tuple[Event, ...]:
    """Find strikes and offs in an IMU on the waist or chest, worn any way up. They have no side.

    The wavelet method of McCamley et al. (Gait & Posture 36, 2012) integrates the vertical
    acceleration and differentiates it again with a Gaussian wavelet, which comes to smoothing it.

    1. A **bounce** is a peak of the acceleration smoothed at ``scale_s``. It must stand 0.15 m/s^2
       above its surroundings, and reach 15% of the bounces beside it.
    2. **Walking** is at least three bounces in a rhythm, 0.25 to 2.25 s apart, or more if faint.
    3. A **strike** is ``lead_s`` before its bounce. The published method has no lead.
    4. A turning or closing step hardly bounces. With ``gentle``, where the rhythm lacks a step, a
       sudden rise a tenth as steep as usual is a strike too. This is also our addition.
    5. With ``uneven``, a run with pauses and turns in it is judged step by step. A short or
       sideways step hardly lifts the trunk, but still shakes it. So there the peaks of the **jerk**
       take the bounces' place: the acceleration's rate of change in any direction, where it is at
       least half of the run's usual size.
    6. The other foot's **off** is the steepest fall after each strike but the last.
    """
    imu = source["imu"] if isinstance(source, Recording) else source
    events = []
    for part in unbroken(imu.select(ACC), RATE_HZ):
        if len(part.values) < LEAST_STEPS * SHORTEST_STEP_S * RATE_HZ:
            continue
        upward = vertical_acceleration(part)
        fall = -wavelet(upward, scale_s, 1)
        rise = wavelet(upward, GENTLE_SCALE_S, 1)
        sizes = _bounces(wavelet(upward, scale_s, 0))  # step 1
        jolts = _jolts(upward)
        jerk = _jerk(part)
        lead = round(lead_s * RATE_HZ)
        for bounces in _walks(sizes):  # step 2
            is_rhythmic = _even(bounces)
            if uneven and is_rhythmic:
                is_rhythmic = _in_rhythm(bounces).mean() > IN_RHYTHM
            is_steady = is_rhythmic and _even(bounces, STEADY_CHANGE)

            if uneven and not is_steady and _has_heels(bounces, sizes, jolts):
                strikes = (_jerk_peaks(bounces, jerk) - lead).clip(0)  # step 5
            elif is_rhythmic:
                strikes = (bounces - lead).clip(0, len(upward) - 1)  # step 3
                if gentle:
                    strikes = _with_gentle_steps(strikes, rise)  # step 4
            else:
                continue
            if len(strikes) < LEAST_STEPS:
                continue

            # Step 6: an off comes in the first two thirds of a step.
            offs = []
            for strike, following in pairwise(strikes):
                latest = strike + 2 + (following - strike) * 2 / 3
                offs.append(_highest(fall, strike + 1, latest))

            events += [Event(_time(part, frame), None, "strike") for frame in strikes]
            events += [Event(_time(part, frame), None, "off") for frame in offs]
    return tuple(sorted(events, key=lambda event: event.time_s))


def unbroken_strides(steps_s: np.ndarray) -> np.ndarray:
    """Whether each two steps in a row make a stride, with no pause or missed step in it."""
    if len(steps_s) < 2:
        return np.zeros(0, dtype=bool)
    usual = median_filter(steps_s, 15, mode="reflect")
    whole = steps_s <= np.minimum(LONGEST_STEP_S, 1.7 * usual)
    return whole[1:] & whole[:-1]


def _bounces(smooth: np.ndarray) -> np.ndarray:
    """The size of each bounce at its frame, and 0 elsewhere."""
    peaks, about = find_peaks(
        smooth,
        height=0,
        distance=SHORTEST_STEP_S * RATE_HZ,
        prominence=LEAST_BOUNCE_M_S2,
        wlen=int(LONGEST_STEP_S * RATE_HZ),
    )
    sizes = np.zeros_like(smooth)
    sizes[peaks] = about["prominences"]
    return sizes * (sizes >= LEAST_SHARE * maximum_filter1d(sizes, int(1.2 * RATE_HZ)))


def _walks(sizes: np.ndarray) -> list[np.ndarray]:
    """Runs of bounces, broken by a step that is too long or has room for more than one other."""
    peaks = np.flatnonzero(sizes)
    walks = []
    for run in np.split(peaks, np.flatnonzero(np.diff(peaks) > LONGEST_STEP_S * RATE_HZ) + 1):
        if len(run) >= LEAST_STEPS:
            firm = np.flatnonzero(sizes[run] >= FIRM_SHARE * np.median(sizes[run]))
            run = run[firm[0] : firm[-1] + 1]  # without the swaying before and after a walk
            steps = np.diff(run)
            usual = median_filter(steps, 9, mode="reflect")
            walks += np.split(run, np.flatnonzero(steps > 2.4 * usual) + 1)

    walks = [walk for walk in walks if len(walk) >= LEAST_STEPS]
    return [walk for walk in walks if sizes[walk].sum() >= LEAST_WALK_M_S2]


def _even(bounces: np.ndarray, most_change: float = MOST_CHANGE) -> bool:
    """Whether most steps are about as long as the same foot's last, which a limp's are too."""
    steps = np.diff(bounces)
    changes = steps[2:] - steps[:-2]
    if not len(changes):  # two steps can only be set against each other
        changes = np.diff(steps) / 2
    return bool(np.median(np.abs(changes)) <= most_change * np.median(steps))


def _jolts(upward: np.ndarray) -> np.ndarray:
    """The size of the quickest changes within 0.15 s of each frame."""
    quick = np.abs(wavelet(upward, 0.01, 0) - wavelet(upward, 0.05, 0))
    return maximum_filter1d(quick, int(0.3 * RATE_HZ) + 1)


def _in_rhythm(bounces: np.ndarray) -> np.ndarray:
    """Whether each step is about as long as the usual one, or as the same foot's is in a limp."""
    steps = np.diff(bounces)
    one_foot = np.median(steps[0::2])
    other_foot = np.median(steps[1::2])
    by_foot = np.resize([one_foot, other_foot], len(steps))

    from_usual = np.abs(steps / np.median(steps) - 1)
    from_same_foot = np.abs(steps / by_foot - 1)
    return np.minimum(from_usual, from_same_foot) < MOST_CHANGE


def _has_heels(bounces: np.ndarray, sizes: np.ndarray, jolts: np.ndarray) -> bool:
    """Whether uneven bounces are steps. Swaying has no jolts, and vibration no calm between."""
    calm = np.percentile(jolts[bounces[0] : bounces[-1]], 10)
    is_sharp = np.median(jolts[bounces] / sizes[bounces]) >= LEAST_SHARPNESS
    return np.median(jolts[bounces]) >= LEAST_CONTRAST * calm and (is_sharp or _even(bounces))


def _jerk(imu: Signal) -> np.ndarray:
    """How fast the acceleration changes, in m/s^3, smoothed until an impact is a single peak."""
    rates = [wavelet(axis, 0.015, 1) for axis in imu.values.T.astype(float)]
    return wavelet(np.linalg.norm(rates, axis=0), 0.06, 0)


def _jerk_peaks(bounces: np.ndarray, jerk: np.ndarray) -> np.ndarray:
    """The jerk's peaks along a run of bounces. Of two that are too close, the weaker goes."""
    margin = round(SHORTEST_STEP_S * RATE_HZ)
    first = max(0, bounces[0] - margin)
    peaks, _ = find_peaks(
        jerk[first : bounces[-1] + margin],
        height=JERK_SHARE * np.median(jerk[bounces]),
        distance=min(CLOSEST_S * RATE_HZ, CLOSEST_SHARE * np.median(np.diff(bounces))),
    )
    return first + peaks


def _with_gentle_steps(strikes: np.ndarray, rise: np.ndarray) -> np.ndarray:
    """Add a strike wherever the rhythm lacks one and the trunk rises suddenly all the same."""
    step = np.median(np.diff(strikes))
    steepest = [_highest(rise, s - step / 4, s + step / 4) for s in strikes]
    usual = np.median(rise[steepest])

    # There is room for a step between two strikes that are far apart, and after the last.
    gaps = []
    for earlier, later in pairwise(strikes):
        if later - earlier > 1.55 * step:
            gaps.append((earlier + 0.6 * step, later - 0.6 * step))
    gaps.append((strikes[-1] + 0.55 * step, strikes[-1] + 1.2 * step))
    found = [_highest(rise, first, last) for first, last in gaps if last < len(rise)]
    gentle = [frame for frame in found if rise[frame] > GENTLE_SHARE * usual]
    return np.sort([*strikes, *gentle])


def _highest(values: np.ndarray, first: float, last: float) -> int:
    """The frame of the highest value between two frames."""
    start = max(0, int(first))
    return start + int(values[start : int(last)].argmax())


def _time(signal: Signal, frame: int) -> float:
    return round(float(signal.start_s + frame / RATE_HZ), 6)
