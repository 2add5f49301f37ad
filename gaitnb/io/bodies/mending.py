"""Faults of trackers that look like movement: a held frame, and legs that change names."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from gaitnb.io.bodies.body import MAX_GAP_S
from gaitnb.io.bodies.gaps import fill_short_gaps, stretches
from gaitnb.io.bodies.legs import APART_M, MOMENT_S, confusions
from gaitnb.io.options import Reading

# Points that a tracker exchanges together. The foot may go without the knee.
KNEE = ("knee", "knee_inner")
FOOT = ("ankle", "ankle_inner", "heel", "foot", "toe", "toe_inner", "toe_outer", "toe_tip")
MOVED_M = 0.005
JUMPED_M = 0.1


def mended(
    points: np.ndarray, roles: Mapping[str, int], rate_hz: float, reading: Reading
) -> np.ndarray:
    """Points in metres, (frames, points, 3), whose ``roles`` give the place of each known one."""
    points = points.copy()
    held = _held(points)
    if held.any():
        points[held] = np.nan
        reading.note(
            "A position that is repeated while the body moves on is taken as a gap. Frames: "
            f"{held.any(axis=1).sum()}."
        )

    feet = _pairs(FOOT, roles)
    knees = _pairs(KNEE, roles)
    if not feet.size:
        return points

    lines = points[:, feet[0]] - points[:, feet[1]]
    is_torn = np.vecdot(lines, lines[:, :1]) < -(APART_M**2)  # a foot's points go together
    frame, part = np.nonzero(is_torn & (is_torn.mean(axis=0) < 0.5))
    points[frame, feet[:, part]] = points[frame, feet[::-1, part]]
    half = max(2, round(MOMENT_S * rate_hz))
    exchanged, merged = _confused(points, feet, _pairs(["hip"], roles), rate_hz, half)
    for run in stretches(exchanged):
        points[run, feet] = points[run, feet[::-1]]

    if knees.size:
        for run in stretches(exchanged):
            if _knees_went_too(points[:, knees[:, 0]], points[:, feet[:, 0]], run, ~exchanged):
                points[run, knees] = points[run, knees[::-1]]

    count = len({*frame, *np.flatnonzero(exchanged)})
    if count:
        reading.note(f"Left and right were exchanged back in the legs. Frames: {count}.")

    if merged.any():
        paths = pd.DataFrame(points[:, feet].reshape(len(points), -1))
        usual = paths.rolling(2 * half + 1, center=True, min_periods=1).median()
        strays = np.nansum((paths - usual).abs().to_numpy().reshape(len(points), 2, -1), axis=2)
        points[np.flatnonzero(merged)[:, None], feet[strays[merged].argmax(axis=1)]] = np.nan
        reading.note(
            f"A foot that leapt on to the other is taken as a gap. Frames: {merged.sum()}."
        )
    return points


def _confused(
    points: np.ndarray, feet: np.ndarray, hips: np.ndarray, rate_hz: float, half: int
) -> tuple[np.ndarray, np.ndarray]:
    """The ``confusions`` of every stretch in which both feet are seen."""
    exchanged, merged = np.zeros((2, len(points)), dtype=bool)
    apart = points[:, feet[0]] - points[:, feet[1]]  # for each point of a foot
    line = np.ma.masked_invalid(apart).mean(axis=1, keepdims=True)
    filled = fill_short_gaps(line.filled(np.nan), rate_hz, MAX_GAP_S)[:, 0]
    for seen in stretches(np.isfinite(filled[:, 0])):
        if seen.stop - seen.start > 4 * half:
            exchanged[seen], merged[seen] = confusions(filled[seen], half)

    exchanged &= ~np.ma.getmaskarray(line)[:, 0, 0]
    if hips.size and np.nan_to_num(points[..., 1]).any():
        # With depth, the hips show the sides. Legs that stay uncrossed have their right names.
        across = points[:, hips[0, 0]] - points[:, hips[1, 0]]
        is_uncrossed = np.vecdot(filled, across) > 0
        for run in stretches(exchanged):
            exchanged[run] = run.stop - run.start <= 4 * half or is_uncrossed[run].mean() < 0.5
    return exchanged, merged


def _pairs(names: Sequence[str], roles: Mapping[str, int]) -> np.ndarray:
    """The places of those that both sides have: a row for the left, and one for the right."""
    paired = [name for name in names if {f"{name}_left", f"{name}_right"} <= roles.keys()]
    return np.array([[roles[f"{name}_{side}"] for name in paired] for side in ("left", "right")])


def _knees_went_too(knees: np.ndarray, feet: np.ndarray, run: slice, sound: np.ndarray) -> bool:
    """Whether, in this ``run``, exchanging them brings the shanks nearer to their usual length."""
    shanks = np.linalg.norm(knees - feet, axis=2)
    crossed = np.linalg.norm(knees[:, ::-1] - feet, axis=2)
    usual = pd.Series(shanks[sound].ravel()).median()
    error_as_named = np.abs(shanks[run] - usual)
    error_if_crossed = np.abs(crossed[run] - usual)
    return bool(np.nansum(error_if_crossed - error_as_named) < 0)


def _held(points: np.ndarray) -> np.ndarray:
    """Which points are only their last value again. A body at rest does not leap afterwards."""
    steps = np.linalg.norm(np.diff(points, axis=0), axis=2)  # from each frame to the next
    held = np.zeros(points.shape[:2], dtype=bool)
    largest = np.nan_to_num(steps).max(axis=1, initial=0)
    for run in stretches((largest == 0) & np.isfinite(steps).any(axis=1)):  # whole frames
        beside = run.stop if run.stop < len(steps) else run.start - 1
        held[run.start + 1 : run.stop + 1] = beside >= 0 and largest[beside] > MOVED_M

    for frame, point in np.argwhere((steps[:-1] == 0) & (steps[1:] > JUMPED_M)):
        first = np.flatnonzero(steps[:frame, point] != 0).max(initial=-1) + 2
        held[first : frame + 2, point] = True
    return held
