"""Markers as a motion-capture system sees them, and joints as a depth camera does."""

from functools import cache

import numpy as np
import yaml
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d

from gaitnb.errors import unknown
from gaitnb.files import shipped
from gaitnb.io import Signal
from gaitnb.io.bodies.joints import parents, side_of
from gaitnb.simulate.body import RATE_HZ
from gaitnb.simulate.walker import Walk, check_range

# For each layout: frames per second, then in metres how far a joint is misplaced for a person and
# how much it jitters (at 3 m, for a camera), then how often per second a joint drops out.
TRACKERS = {
    "azure-kinect": (30.0, 0.01, 0.006, 0.001),
    "kinect-v2": (30.0, 0.018, 0.014, 0.003),
    "rgbd-12": (30.0, 0.014, 0.02, 0.08),
    "stick-19": (100.0, 0.005, 0.001, 0.0),
}


def markers(walk: Walk, *, noise: float = 1.0) -> Signal:
    """The 16 lower-limb markers of Plug-in Gait at 120 Hz.

    Each is stuck on a few millimetres from its place, wobbles with the skin and jitters.
    ``noise`` scales these faults here and in every other sensor; 0 gives the truth.
    """
    check_range("noise", noise, 0, 10)
    personal, now = walk._chance("markers")
    names = []
    points = []
    for side in ("left", "right"):
        for name, place in _landmarks()["markers"].items():
            names.append(side[0].upper() + name)
            points.append(_track(walk, place, side, noise * personal.normal(0, 0.004, 3)))

    values = np.stack(points, axis=1)
    values += noise * (0.0015 * _drift(now, values.shape, 6) + now.normal(0, 3e-4, values.shape))
    return Signal(
        values=values.astype(np.float32), unit="m", channels=tuple(names), rate_hz=RATE_HZ
    )


def skeleton(
    walk: Walk, layout: str = "azure-kinect", *, camera_deg: float = 0.0, noise: float = 1.0
) -> Signal:
    """Joints in the layout ``azure-kinect``, ``kinect-v2``, ``rgbd-12`` or ``stick-19``.

    The first three come from a depth camera at 30 Hz, which stands 1.5 m beyond the end of the
    walk, ``camera_deg`` to the left of x. It misplaces each joint in the same way all the time,
    rounds off quick movements, and its jitter grows with distance and is largest along its line of
    sight. Now and then it loses a joint for a few frames, which are NaN. ``stick-19`` is motion
    capture at 100 Hz.

    Parameters
    ----------
    walk
        From ``simulate.walk``.
    layout, camera_deg
        The sensor, and where it stands.
    noise
        Scales its faults; 0 measures perfectly.

    Returns
    -------
    Signal
        Of shape (frames, joints, 3), in metres, with x forward, y left and z up.

    Examples
    --------
    >>> from gaitnb import simulate
    >>> joints = simulate.skeleton(simulate.walk(), "stick-19")
    >>> joints.values.shape[1:], joints.rate_hz
    ((19, 3), 100.0)
    """
    if layout not in TRACKERS:
        raise unknown("skeleton layout", layout, TRACKERS)
    check_range("noise", noise, 0, 10)
    check_range("camera_deg", camera_deg, -360, 360)
    rate_hz, misplaced, jitter, dropouts_hz = TRACKERS[layout]
    personal, now = walk._chance(layout)
    places = _landmarks()["joints"] | _landmarks().get(layout, {})
    joints = tuple(parents(layout))
    points = []
    for joint in joints:
        side = side_of(joint)
        error = noise * misplaced * (personal.normal(0, 0.8, 3) + now.normal(0, 0.4, 3))
        points.append(_track(walk, places[joint.removesuffix(f"_{side}")], side, error))

    values = _resampled(np.stack(points, axis=1), walk.times_s, rate_hz)

    error = jitter * _drift(now, values.shape, 1.2)
    if layout != "stick-19":
        if noise:  # the tracker smooths, which rounds off quick movements
            values = gaussian_filter1d(values, min(noise, 2), axis=0, mode="nearest")
        towards = np.array([np.cos(np.radians(camera_deg)), np.sin(np.radians(camera_deg)), 0])
        error += jitter * _drift(now, values.shape, 8)  # and it stays wrong for a while
        sight = values - (values[-1, 0] + 1.5 * towards)
        distance = np.linalg.norm(sight, axis=-1, keepdims=True)
        along = sight * (error * sight).sum(axis=-1, keepdims=True) / distance**2
        error = (0.5 * error + along) * (distance.clip(1, 6) / 3) ** 1.5

    values += noise * error
    for frame, joint in np.argwhere(now.random(values.shape[:2]) < noise * dropouts_hz / rate_hz):
        values[frame : frame + now.integers(1, 4), joint] = np.nan

    return Signal(
        values=values.astype(np.float32), unit="m", channels=joints, rate_hz=rate_hz, layout=layout
    )


@cache
def _landmarks() -> dict[str, dict[str, list]]:
    return yaml.safe_load(shipped("data", "landmarks.yml").read_bytes())


def _track(walk: Walk, place: list, side: str | None, error: np.ndarray) -> np.ndarray:
    name, forward, outward, up = place
    segment = walk.segments.get(name) or walk.segments[f"{name}_{side}"]
    offset = np.array([forward, -outward if side == "right" else outward, up])
    return segment.point(walk.person.height_m * offset + error)


def _resampled(values: np.ndarray, times: np.ndarray, rate_hz: float) -> np.ndarray:
    if RATE_HZ % rate_hz == 0:
        return values[:: int(RATE_HZ / rate_hz)]
    return CubicSpline(times, values)(np.arange(0, times[-1] + 1e-9, 1 / rate_hz))


def _drift(rng: np.random.Generator, shape: tuple[int, ...], frames: float) -> np.ndarray:
    """Noise with a standard deviation of 1 that changes over about so many frames."""
    smooth = gaussian_filter1d(rng.standard_normal(shape), frames, axis=0, mode="wrap")
    return smooth * np.sqrt(2 * np.sqrt(np.pi) * frames)
