"""Find the walk in a recording that starts before it."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import make_interp_spline

from gaitnb.errors import GaitnbError
from gaitnb.io import Signal
from gaitnb.io.bodies.body import LAYOUT
from gaitnb.segment.cycles import remove_heading
from gaitnb.segment.transforms import resample

KINECT_HZ = 30.0


def keep_walking(skeleton: Signal, *, start_m: float = 0.2, max_gap_s: float = 0.2) -> Signal:
    """Drop lost frames, and the standing and stepping back that come before the walk.

    1. Gaps of up to ``max_gap_s`` are filled along straight lines. Longer ones are never
       bridged: the longest stretch between them is kept.
    2. The walk starts at the last frame where the pelvis is within ``start_m`` of its rearmost
       point. One that ends within twice that (a treadmill, or there and back) is kept whole.

    This is for one straight pass along x; ``remove_heading`` turns a walk that way.
    """
    if skeleton.values.shape[2:] != (3,) or skeleton.rate_hz is None:
        raise GaitnbError("This signal is not a skeleton. Pass (frames, joints, 3) with a rate.")
    tracked = np.flatnonzero(np.isfinite(skeleton.values).all(axis=(1, 2)))
    if len(tracked) == 0:
        raise GaitnbError("This signal has no tracked frames in time. Pass a recorded skeleton.")

    long_gaps = np.flatnonzero(np.diff(tracked) - 1 > max_gap_s * skeleton.rate_hz)
    tracked = max(np.split(tracked, long_gaps + 1), key=len)
    frames = np.arange(tracked[0], tracked[-1] + 1)
    points = skeleton.values[tracked]
    if len(frames) > len(tracked):
        points = make_interp_spline(tracked, points, k=1)(frames).astype(points.dtype)

    forward = replace(skeleton, values=points).select(["pelvis"]).values[:, 0, 0]
    start = int(np.flatnonzero(forward <= forward.min() + start_m)[-1])
    if forward[-1] <= forward.min() + 2 * start_m:
        start = 0

    start_s = skeleton.start_s + float(frames[start]) / skeleton.rate_hz
    return replace(skeleton, values=points[start:], start_s=start_s)


def one_pass(skeleton: Signal, rate_hz: float) -> Signal:
    """A walk along x at the rate in which a network counts its window."""
    if skeleton.layout == LAYOUT and np.isfinite(skeleton.values).all(axis=(1, 2)).any():
        skeleton = remove_heading(skeleton)
    return resample(skeleton, rate_hz)
