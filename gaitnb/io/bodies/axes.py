"""Bring points into metres with x forward, y left and z up. The body itself shows how."""

from collections.abc import Mapping

import numpy as np
from scipy.spatial.transform import Rotation

from gaitnb.errors import GaitnbError
from gaitnb.io.options import AXES, Reading, option
from gaitnb.io.tabular.units import Unit

DIRECTIONS = dict(zip(AXES, [*np.eye(3), *-np.eye(3)], strict=True))
# Levels of the body from the top down, each with its roles and its usual height in metres.
LEVELS = (
    (("neck", "shoulder"), 1.4),
    (("asis", "psis", "sacrum", "pelvis", "hip"), 0.95),
    (("knee",), 0.5),
    (("ankle", "heel"), 0.07),
)
LEAST_TILT_DEG = 5
LEAST_TRAVEL_M = 1.0
Parts = Mapping[str, np.ndarray]  # (frames, 3) for each role or joint


def to_book_axes(parts: Parts, stated: Unit | None, place: str, reading: Reading) -> np.ndarray:
    """The matrix ``m`` for which ``points @ m`` is in the book's axes and in metres.

    It exchanges and scales axes, and levels a tilted camera. ``segment.remove_heading`` turns a
    walk by any angle.
    """
    upward, size = _upward(parts)
    scale = _scale(size, stated, place, reading)
    up = reading.up or ("z" if upward is None else _nearest(upward))
    if upward is None and not reading.up:
        reading.assume("No markers show which way is up, so z is taken.", "up")

    z = DIRECTIONS[up]
    if upward is not None and reading.up and z @ upward < 0.5 * np.linalg.norm(upward):
        reading.overrule(f"The body stands along {_nearest(upward)}", "up")

    leftward = _between(parts, [(f"{r}_right", f"{r}_left") for r in ("asis", "hip", "shoulder")])
    toes = ("toe", "toe_inner", "toe_outer", "toe_tip", "foot")
    pairs = [
        (f"{a}_{s}", f"{b}_{s}") for a in ("heel", "ankle") for b in toes for s in ("left", "right")
    ]
    ahead = _between(parts, pairs)
    mirrored = False
    if leftward is not None and ahead is not None:
        agree = np.einsum("ij,ij->i", np.cross(leftward, z), ahead)
        mirrored = (agree < 0).sum() > 0.9 * np.isfinite(agree).sum() > 0

    if leftward is not None:
        ahead = np.cross(leftward, z) * (-1 if mirrored else 1)
    forward = "y" if "x" in up else "x"
    if ahead is not None:
        level = ahead[np.isfinite(ahead).all(axis=1)] * (z == 0)
        if np.linalg.norm(level.mean(axis=0)) < 0.5 * np.linalg.norm(level, axis=1).mean():
            level = level[: len(level) // 4 + 1]  # there and back: the way out counts
        forward = _nearest(level.mean(axis=0)) if level.mean(axis=0).any() else forward

    x = DIRECTIONS[forward]
    if (forward, up) != ("x", "z"):
        reading.note(f"The axes were turned: in the file, {forward} is forward and {up} is up.")

    if mirrored:
        reading.note(
            "Left markers lie on the right, so the axes were taken as left-handed and mirrored. "
            f"If the names are swapped instead, correct them with {option('marker_map')}."
        )

    turn = scale * np.column_stack([x, np.cross(z, x) * (-1 if mirrored else 1), z])
    if upward is None or reading.up:
        return turn
    return turn @ _levelling(parts, turn, upward @ turn, reading)


def _levelling(parts: Parts, turn: np.ndarray, upward: np.ndarray, reading: Reading) -> np.ndarray:
    """The rotation that undoes a camera's tilt; none for a ramp, on which a body stays upright.

    The way that the hips travel should be level. With no travel the body alone has to say, and is
    believed only if its legs are straight, as a cyclist's or a squatter's are not.
    """
    body = upward / np.linalg.norm(upward)
    hips = [point for role, point in parts.items() if role.split("_")[0] in LEVELS[1][0]]
    path = np.mean(hips, axis=0) @ turn if hips else np.empty((0, 3))
    path = path[np.isfinite(path).all(axis=1)]
    if len(path) < 2:
        return np.eye(3)

    along = np.linalg.svd(path - path.mean(axis=0), full_matrices=False)[2][0]
    if np.ptp(path @ along) > LEAST_TRAVEL_M:
        aside = np.cross(along, body)
        is_rolled = abs(aside[2]) >= np.sin(np.radians(LEAST_TILT_DEG))  # to one side of the path
        level = body if is_rolled else np.array([0, 0, 1])
        up = level - (level @ along) * along
        least_deg = float(LEAST_TILT_DEG)
    else:
        up = body if _stands_tall(parts) else np.array([0, 0, 1])
        least_deg = 2.5 * LEAST_TILT_DEG

    up = up / np.linalg.norm(up)
    tilt_deg = np.degrees(np.arccos(up[2].clip(-1, 1)))
    if not tilt_deg > least_deg or up @ body < body[2]:
        return np.eye(3)

    reading.assume(
        f"The axes lean by {tilt_deg:.0f} degrees, as a tilted camera's do, and were levelled.",
        "up",
    )
    return Rotation.align_vectors([[0, 0, 1]], [up])[0].as_matrix().T


def _stands_tall(parts: Parts) -> bool:
    """Whether the trunk, the thigh and the shank are usually in line."""
    chain = [f"{role}_left" for role in ("shoulder", "hip", "knee", "ankle")]
    if not set(chain) <= parts.keys():
        return False
    bones = np.diff([parts[role] for role in chain], axis=0)
    bones = bones[:, np.isfinite(bones).all(axis=(0, 2))]
    straight = np.linalg.norm(bones.sum(axis=0), axis=1) / np.linalg.norm(bones, axis=2).sum(axis=0)
    return bool(len(straight) and np.median(straight) > 0.96)


def _nearest(direction: np.ndarray) -> str:
    return max(AXES, key=lambda axis: DIRECTIONS[axis] @ direction)


def _between(parts: Parts, pairs: list[tuple[str, str]]) -> np.ndarray | None:
    """The vector along the first pair of roles that is ever seen."""
    for start, end in pairs:
        if start in parts and end in parts and np.isfinite(parts[end] - parts[start]).any():
            return parts[end] - parts[start]
    return None


def _upward(parts: Parts) -> tuple[np.ndarray | None, float | None]:
    """The usual vector up the body, and the body's size as a multiple of an adult's."""
    for high, low in ((1, 3), (0, 3), (2, 3), (1, 2), (0, 1)):
        upper, lower = (
            [p for r, p in parts.items() if r.split("_")[0] in LEVELS[i][0]] for i in (high, low)
        )
        rises = np.concatenate([np.empty((0, 3)), *(a - b for a in upper for b in lower)])
        rises = rises[np.isfinite(rises).all(axis=1)]
        if len(rises):
            length = float(np.median(np.linalg.norm(rises, axis=1)))
            return np.median(rises, axis=0), length / (LEVELS[high][1] - LEVELS[low][1])
    return None, None


def _scale(size: float | None, stated: Unit | None, place: str, reading: Reading) -> float:
    """The factor to metres: the option's, the file's, or one that makes the body a person's."""
    stated = stated if stated and stated.si == "m" else None
    given = reading.units.get("m")
    if given:
        if size and not 0.2 < size * given.factor < 1.8:
            reading.overrule(f"The body comes to {size * given.factor:.2g} of an adult", "units")
        elif stated and stated != given:
            reading.overrule("The file names another unit of length", "units")
        return given.factor
    if stated and (size is None or 0.2 < size * stated.factor < 1.8):  # a toddler to a giant
        return stated.factor

    for name, factor in (("metres", 1), ("centimetres", 1e-2), ("millimetres", 1e-3)):
        if size and 0.2 < size * factor < 1.8:
            says = "The file's unit does not fit a person" if stated else "The file names no unit"
            reading.assume(f"{says}; the size of the body fits {name}.", "units")
            return factor

    raise GaitnbError(
        f"{place} has points in no unit that it names or that fits a person. "
        f"Set {option('units')} to m, cm or mm."
    )
