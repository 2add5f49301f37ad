"""Is this a body, and is that a gait? A stride that fails either question gives no figures."""

import numpy as np
import pandas as pd
from scipy.signal import find_peaks

from gaitnb.io.tabular.units import G
from gaitnb.segment.motion import SIDES, Body

FASTEST_M_S = 15  # of a foot, relative to the pelvis; a sprinter's reaches about ten
STRETCH = 0.35  # the share by which a bone's length may stray, as a depth camera's do
FROM_THE_FRONT = 0.17  # the hips' width in a picture, as a share of the leg
SHORTEST_STANCE = 0.47  # of a walk, allowing for the events' errors
BEHIND_M = 0.25  # a lame foot may land beside the other, or a little short of it
PINNED_M = 0.003  # a pelvis sways by centimetres, on a treadmill too
PINNED = (
    "The pelvis never moves, as in MediaPipe's world landmarks, so only times and angles are "
    "given. For lengths, give the landmarks in the picture, and the option height_m (--height-m)."
)
MOST_GROWTH = 0.15  # of a walker in a picture, from one end of their path to the other
ASKEW = (
    "The walker comes nearer to the camera or goes away, so the picture shortens their steps, and "
    "only times are given. Angles are distorted too. For lengths, film square to the path."
)
RUNNING = (
    "This is running: both feet leave the floor. Only its rhythm is given, since the rest is "
    "measured by rules for walking."
)


def body_fault(body: Body) -> str | None:
    """What is wrong with the recording as a whole, if anything."""
    rise = _median(body.first_of("pelvis")[:, 2] - body.heel("left")[:, 2])
    tops = [body.joints[name] for name in ("head", "neck") if name in body.joints]
    is_lying = rise < 0.5 * leg_length(body)
    pelvis_height = body.joints["pelvis"][:, 2]
    is_upside_down = tops and _median(tops[0][:, 2] - pelvis_height) < 0
    if is_lying or is_upside_down:
        return (
            "This body is not upright: its head, pelvis and feet are not above one another. If it "
            "walks, check the option up (--up), and the names of its points."
        )
    if _faces_the_camera(body, slice(None), leg_length(body)):
        return "This walker is seen from the front or from behind. Film from the side."
    return None


def _faces_the_camera(body: Body, during: slice, leg_m: float) -> bool:
    """Whether a picture shows the hips side by side, where from the side one hides the other."""
    if not (body.is_side_view and {"hip_left", "hip_right"} <= body.joints.keys()):
        return False
    left_hip = body.joints["hip_left"][during, 0]
    right_hip = body.joints["hip_right"][during, 0]
    widths = np.abs(left_hip - right_hip)
    return _median(widths) > FROM_THE_FRONT * leg_m


def leg_length(body: Body) -> float:
    """The usual distance from the pelvis to the heel, in metres, for the longer leg."""
    legs = [body.joints["pelvis"] - body.heel(side) for side in SIDES]
    return max(_median(np.linalg.norm(leg, axis=1)) for leg in legs)


def stride_faults(body: Body, strides: pd.DataFrame) -> pd.Series:
    """What is impossible in each of ``stride_table``'s strides, if anything."""
    # 1. What every stride is set against is measured once, over the whole trial.
    usual_s = strides["stride_time_s"].median()
    leg_m = leg_length(body)
    strays = {}
    for side in SIDES:
        for upper, lower in ((f"hip_{side}", f"knee_{side}"), (f"knee_{side}", f"ankle_{side}")):
            if {upper, lower} <= body.joints.keys():
                lengths = np.linalg.norm(body.joints[upper] - body.joints[lower], axis=1)
                strays[side, upper] = np.abs(lengths / _median(lengths) - 1) > STRETCH

    soonest_s = (0.82 if body.is_side_view else 0.7) * usual_s  # a picture shows fewer other faults
    # 2. Each stride looks only at its own frames.
    faults = []
    for _, stride in strides.iterrows():
        first = np.searchsorted(body.times_s, stride["start_s"])
        last = np.searchsorted(body.times_s, stride["start_s"] + stride["stride_time_s"], "right")
        fault = _fault_of_the_points(body, slice(first, last), strays, leg_m)
        faults.append(fault or _fault_of_the_steps(stride, soonest_s))
    return pd.Series(faults, strides.index)


def _fault_of_the_points(body: Body, during: slice, strays: dict, leg_m: float) -> str | None:
    """What no body does, in these frames. ``strays`` marks each bone's frames of wrong length."""
    for side in SIDES:
        foot = body.heel(side)[during] - body.joints["pelvis"][during]
        moves = np.linalg.norm(np.diff(foot, axis=0), axis=1)
        if (moves > max(FASTEST_M_S / body.rate_hz, 0.15)).any():
            return "a foot jumps"
        if any(stray[during].mean() > 0.2 for (leg, _), stray in strays.items() if leg == side):
            return "a leg's bones change their length"

    if _faces_the_camera(body, during, leg_m):
        return "the walker is not seen from the side"
    if body.is_side_view and not _keeps_the_rhythm(body, during):
        return "the feet part more often than they step, or less"
    return None


def _keeps_the_rhythm(body: Body, stride: slice) -> bool:
    """The feet part once for each foot that gets ahead. Counting that needs no left and right."""
    left_heel = body.heel("left")[stride, 0]
    right_heel = body.heel("right")[stride, 0]
    ahead = pd.Series(left_heel - right_heel)
    ahead = ahead.interpolate(limit_direction="both").to_numpy()
    apart = np.abs(ahead)
    ring = np.roll(apart, -apart.argmin())  # a stride ends as it began
    partings = len(find_peaks([*ring, 0], prominence=0.4 * apart.max())[0])
    both_lead = min(ahead.max(), -ahead.min()) > 0.6 * apart.max()
    return partings == 2 or (partings == 1 and not both_lead)


def _fault_of_the_steps(stride: pd.Series, soonest_s: float) -> str | None:
    """What no walk has, among one stride's parameters."""
    if not 0.15 < stride["step_time_s"] / stride["stride_time_s"] < 0.85:
        return "the legs do not take turns"
    step_m = stride["step_length_m"]
    if min(step_m, stride["stride_length_m"] - step_m) < -BEHIND_M:
        return "a foot lands far behind the other"
    if stride["stride_time_s"] < soonest_s:
        return "a foot comes down far too soon"
    return None


def is_askew(body: Body) -> bool:
    """Whether a walker grows or shrinks in the picture. Their path is then not square to it."""
    if not body.is_side_view:
        return False
    top = body.first_of("neck", "head", "pelvis")[:, 2]
    lower_heel = np.minimum(body.heel("left")[:, 2], body.heel("right")[:, 2])
    heights = top - lower_heel
    heights = heights[np.isfinite(heights)]
    if len(heights) < 6:
        return False
    thirds = [np.median(third) for third in np.array_split(heights, 3)]
    return bool(1.5 * np.ptp(thirds) > MOST_GROWTH * np.median(heights))


def is_pinned(body: Body) -> bool:
    """Whether the points are measured from the pelvis, so that its travel is lost."""
    pelvis = body.joints["pelvis"]
    return _median(np.linalg.norm(pelvis - np.nanmedian(pelvis, axis=0), axis=1)) < PINNED_M


def is_running(body: Body, strides: pd.DataFrame) -> bool:
    """Whether both feet leave the floor, in a rhythm.

    A runner's stance is short, and their pelvis is highest when their feet are apart.
    """
    stance = strides["stance_share"].median()
    apart = np.linalg.norm((body.heel("left") - body.heel("right"))[:, :2], axis=1)
    rising = pd.Series(body.joints["pelvis"][:, 2]).diff()
    parting = pd.Series(apart).diff()
    bounce = rising.corr(parting)
    is_slow = strides["speed_m_s"].median() < 1.6
    flies = (stance < SHORTEST_STANCE and not is_slow) or (stance < 0.56 and bounce > 0.3)
    times = strides["stride_time_s"]
    return bool(flies and times.std(ddof=0) < 0.15 * times.mean())  # leaping about has no rhythm


def gait_fault(means: pd.Series, leg_m: float) -> str | None:
    """Whether a walk's mean figures are possible, and agree with each other.

    Legs swing like pendulums, so rates and speeds are judged against the leg's length (Hof 1996).
    """
    swing_s = np.sqrt(leg_m / G)
    cadence = means["cadence_steps_min"] / 60 * swing_s
    speed = means["speed_m_s"] / (leg_m / swing_s)
    stance = means["stance_share"]
    remedy = "Check the rate of the frames (--rate-hz), and the unit (--units)."
    if cadence > 0.95 or speed > 1 or means["stride_length_m"] > 2.6 * leg_m:
        return f"Nobody walks with steps so quick or so long. {remedy}"
    if cadence < 0.23 and stance < 0.63:
        return f"The steps are very slow, but the stance is a brisk walker's. {remedy}"
    if stance < SHORTEST_STANCE or stance > 0.92 or (stance > 0.76 and speed > 0.35):
        return "The stance does not fit this speed, so the events are wrong. Look at their plot."
    return None


def _median(values: np.ndarray) -> float:
    return float(pd.Series(values).median())
