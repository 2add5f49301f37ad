"""Points that a tracker found in a picture. They have no depth, and no size unless we are told."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.axes import Parts
from gaitnb.io.options import Reading, option
from gaitnb.io.tabular.units import Unit

UNIT = "picture"  # the body is drawn at an adult's size, so that no length in it is a measurement
ADULT_M = 1.72
LEG_SHARE = 0.491  # from the hip to the ankle, as a share of the height (Winter)
TOPS = ("hip", "asis")  # of a leg, from the best
BONES = (("hip", "knee"), ("knee", "ankle"), ("heel", "toe"), ("heel", "toe_tip"))


def side_view(
    points: np.ndarray, roles: dict[str, int], stated: Unit | None, reading: Reading
) -> tuple[np.ndarray, str] | None:
    """A picture's points in the plane of x and z, with their unit; ``None`` if in 3-D."""
    is_on_its_side = reading.up in ("x", "-x")
    points = points[..., [1, 0, 2]] if is_on_its_side else points
    parts = {role: points[:, i] for role, i in roles.items()}
    spans = (_joined(parts, [ends]) for ends in product(TOPS, ("ankle", "heel")))
    legs = next((span for span in spans if len(span)), None)
    if legs is None:
        return None

    is_flat = np.nanmax(np.abs(points[..., 2])) == 0 or _has_fixed_depth(points)
    if not (is_flat or _has_relative_depth(points, parts, legs, stated or reading.units.get("m"))):
        return None

    is_down = np.median(legs[:, 1]) > 0
    aspect = _aspect(parts) if is_down and _are_shares(points) else 1.0
    leg_lengths = np.hypot(aspect * legs[:, 0], legs[:, 1])
    leg = float(np.percentile(leg_lengths, 90))
    unit = reading.units.get("m") or stated
    height_m = reading.height()
    if height_m is not None:
        scale = LEG_SHARE * height_m / leg
        name = "m"
        reading.note(
            "These points are a side view. Its lengths are scaled from the leg to your height."
        )
    elif unit and unit.si == "m" and 0.3 < leg * unit.factor < 1.3 and (is_flat and not is_down):
        scale = unit.factor
        name = "m"
        reading.note(
            "These points are a side view. Its lengths are as good as the tracker's scale."
        )
    else:
        scale = LEG_SHARE * ADULT_M / leg
        name = UNIT
        reading.note(
            "These points are places in a picture, which give times and angles but no lengths. "
            f"For those, set {option('height_m')}."
        )

    if not np.isfinite(scale):
        raise GaitnbError("The hips and the ankles of this file are in one place. Export it again.")
    along = aspect * points[..., 0]
    up = points[..., 1] * (-1 if is_down else 1)
    up = up - np.nanpercentile(up, 0.5) if is_down else up
    return scale * np.stack([along, 0 * along, up], axis=-1), name


def _joined(parts: Parts, bones: list[tuple[str, str]]) -> np.ndarray:
    """These bones on both sides, in every frame that shows them."""
    return np.concatenate([np.empty((0, 3)), *_bones(parts, bones)])


def _bones(parts: Parts, bones: list[tuple[str, str]]) -> Iterator[np.ndarray]:
    for start, end in ((f"{a}_{s}", f"{b}_{s}") for a, b in bones for s in ("left", "right")):
        if start in parts and end in parts:
            bone = parts[end] - parts[start]
            yield bone[np.isfinite(bone).all(axis=1)]


def _has_fixed_depth(points: np.ndarray) -> bool:
    """As Sports2D's have in metres: it gives each point a usual z, which it has not measured."""
    ranges = np.fmax.reduce(points, axis=0) - np.fmin.reduce(points, axis=0)
    x, y, z = np.fmax.reduce(ranges, axis=0)
    return bool(z == 0 and min(x, y) > 0)


def _has_relative_depth(
    points: np.ndarray, parts: Parts, legs: np.ndarray, unit: Unit | None
) -> bool:
    """As MediaPipe's have: y runs down the picture, and z is a guess that counts from the hips."""
    if unit or not {"hip_left", "hip_right"} <= parts.keys():
        return False
    x, y, z = np.nanmedian(np.abs(parts["hip_left"] + parts["hip_right"]) / 2, axis=0)
    down = np.median(legs[:, 1])
    is_in_view = np.nanmedian(points[..., :2]) > 0 and min(x, y) > 0.05 * down
    return bool(
        down > 0.5 * np.median(np.linalg.norm(legs, axis=1)) and z < 0.1 * down and is_in_view
    )


def _are_shares(points: np.ndarray) -> bool:
    return bool(np.nanpercentile(np.abs(points[..., :2]), 95) < 1.5)


def _aspect(parts: Parts) -> float:
    """The picture's width over its height: the one at which bones keep their length best."""
    bones = [bone for bone in _bones(parts, list(BONES)) if len(bone) > 5]
    if not bones:
        return 1.0
    aspects = np.geomspace(0.4, 2.5, 93)
    lengths = [np.hypot(aspects[:, None] * bone[:, 0], bone[:, 1]) for bone in bones]
    unsteady = sum(own.std(axis=1) / own.mean(axis=1).clip(1e-9) for own in lengths)
    return float(aspects[np.argmin(unsteady)])
