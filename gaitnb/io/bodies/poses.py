"""A pose tracker's points: which joint each is, and how far to trust it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import yaml
from scipy.ndimage import gaussian_filter1d

from gaitnb.errors import GaitnbError
from gaitnb.files import shipped
from gaitnb.io.bodies.people import LEAST_CONFIDENCE
from gaitnb.io.bodies.points import marker_signals
from gaitnb.io.options import Reading, option
from gaitnb.io.recording import Signal
from gaitnb.io.tabular.units import Unit

SMOOTH_S = 0.025  # a tracker guesses each frame anew, and so it trembles


@cache
def layouts() -> dict[str, list[str]]:
    return yaml.safe_load(shipped("data", "poses.yml").read_bytes())


def pose_signals(
    values: np.ndarray,
    names: Sequence[str] | None,
    *,
    rate_hz: float | None,
    place: str,
    reading: Reading,
    start_s: float = 0.0,
    unit: Unit | None = None,
) -> dict[str, Signal]:
    """From (frames, points, 4) of x, y, z and confidence. A picture has 0 for z."""
    rate_hz = reading.rate_hz or rate_hz
    if not rate_hz:
        raise GaitnbError(
            f"{place} does not give the video's frames per second. Set {option('rate_hz')}."
        )

    unsure = values[..., 3] < LEAST_CONFIDENCE
    points = np.where(unsure[..., None], np.nan, values[..., :3])
    if (unsure & (values[..., 3] > 0)).any():
        reading.note(f"Points with a confidence under {LEAST_CONFIDENCE} are taken as gaps.")

    if not np.isfinite(points).any():
        raise GaitnbError(f"{place} has no frame in which a person was found. Check the video.")
    names = names or _layout_of(points, place, reading)
    signals = marker_signals(
        points, names, rate_hz=rate_hz, start_s=start_s, unit=unit, place=place, reading=reading
    )
    return signals | ({"skeleton": _smoothed(signals["skeleton"])} if "skeleton" in signals else {})


def with_confidence(values: np.ndarray) -> np.ndarray:
    """As ``pose_signals`` wants them, from 2 to 5 numbers for each point.

    Of three, the last is a confidence if it stays between 0 and 1 as no depth would.
    """
    x, y, *rest = np.moveaxis(values.astype(float), -1, 0)
    if len(rest) == 1 and not ((rest[0] < 0) | (rest[0] > 1.2)).any():
        rest.insert(0, 0 * x)
    z = rest[0] if rest else 0 * x
    confidence = rest[1] if len(rest) > 1 else 1 + 0 * x
    return np.stack([x, y, z, confidence], axis=-1)


def _layout_of(points: np.ndarray, place: str, reading: Reading) -> list[str]:
    """Names for points that have none: those of the known order that fits them best."""
    fitting = {name: own for name, own in layouts().items() if len(own) == points.shape[1]}
    faults = {name: _fault(points, own) for name, own in fitting.items()}
    if not faults or (len(faults) > 1 and min(faults.values()) > 0.8):
        raise GaitnbError(
            f"{place} has {points.shape[1]} points, in none of the orders that gaitnb knows "
            f"({', '.join(layouts())}). Save them as a table with columns such as left_hip_x."
        )

    best = min(faults, key=lambda name: faults[name])
    reading.note(f"The points have no names. They are read in the order of {best}.")
    return fitting[best]


def _fault(points: np.ndarray, names: list[str]) -> float:
    """In a walker, the trunk, the thigh and the shank point nearly the same way."""
    chain = ("shoulder", "hip", "knee", "ankle")
    joints = points[
        :, [[names.index(f"{s}_{joint}") for joint in chain] for s in ("left", "right")]
    ]
    bones = np.diff(joints, axis=2)  # (frames, two sides, three bones, 3)
    bones = bones[np.isfinite(bones).all(axis=(1, 2, 3))]
    if not len(bones):
        return np.inf

    usual = np.median(bones, axis=0).reshape(-1, 3)
    return float(
        np.linalg.norm(usual - usual.mean(axis=0), axis=1).max()
        / np.linalg.norm(usual.mean(axis=0))
    )


def _smoothed(skeleton: Signal) -> Signal:
    """The skeleton with less jitter. Its gaps stay, and pull no neighbour towards 0."""
    seen = np.isfinite(skeleton.values)
    width = SMOOTH_S * (skeleton.rate_hz or 1)
    sums, weights = (
        gaussian_filter1d(values, width, axis=0, mode="nearest")
        for values in (np.nan_to_num(skeleton.values), seen.astype(np.float32))
    )
    return replace(skeleton, values=np.where(seen, sums / weights.clip(1e-6), np.nan))
