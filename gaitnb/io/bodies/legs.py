"""Which foot is which, from the line that runs from one to the other.

A tracker that exchanges the legs reverses that line, but leaves its length alone. The length rises
and falls once in each step, and so it shows the steps with no need of sides. Within a step, one
foot leads throughout. Between two, feet that meet at speed must pass: they cannot bounce. No
cadence is assumed, and a lame foot that only catches up with the other is left as it is.
"""

from itertools import pairwise

import numpy as np
from scipy.ndimage import gaussian_filter1d, median_filter
from scipy.signal import find_peaks, savgol_filter

from gaitnb.io.bodies.gaps import stretches

MOMENT_S = 0.15  # a fault that is over in this time is outvoted by the frames around it
CLOSE = 0.3  # feet that are within this share of a step are resting,
LINGERING = 0.3  # if they stay so for this share of its time
PASSING = 6  # the steps whose names one clear passing outweighs
NOISE_M = 0.05
APART_M = 0.25


def confusions(line: np.ndarray, half: int) -> tuple[np.ndarray, np.ndarray]:
    """The frames in which the feet are exchanged, and those in which both lie on one leg.

    ``line`` is (frames, 3) with no gap, and ``half`` is the frames of ``MOMENT_S``.
    """
    level = line[:, 0] + 1j * line[:, 1]
    way = np.unwrap(np.angle(gaussian_filter1d(level**2, 5 * half))) / 2  # squared, it has no sign
    ahead = (level * np.exp(-1j * way)).real
    signs = np.where(ahead * _leaders(ahead, half) < 0, -1, 1)[:, None]
    signs[np.vecdot(signs * line, _course(signs * line, half // 3)) < 0] *= -1  # as the feet meet

    for run in stretches(signs[:, 0] < 0):  # each repair shows its worth, or is undone
        near = slice(max(run.start - 3 * half, 0), run.stop + 3 * half)
        repaired = _roughness((signs * line)[near], half)
        signs[run] = 1
        signs[run] = -1 if repaired + NOISE_M**2 < _roughness((signs * line)[near], half) else 1

    lengths, usual = np.linalg.norm([line, _course(signs * line, half)], axis=2)
    return signs[:, 0] < 0, (usual > APART_M) & (lengths < 0.4 * usual)


def _leaders(ahead: np.ndarray, half: int) -> np.ndarray:
    """For each frame, 1 or -1 for the foot that leads in its step."""
    apart = median_filter(np.abs(ahead), half // 3 | 1, mode="nearest")
    slow = gaussian_filter1d(median_filter(np.abs(ahead), half | 1, mode="nearest"), half / 3)
    meetings = find_peaks(-slow, prominence=max(NOISE_M, 0.2 * np.percentile(slow, 90)))[0]
    steps = [slice(*ends) for ends in pairwise([0, *meetings, len(ahead)])]
    votes = [ahead[step].sum() / np.abs(ahead[step]).sum().clip(1e-9) for step in steps]
    widest = [step.start + slow[step].argmax() for step in steps]

    # The best leaders so far that end with each foot, by Viterbi's method, and their scores.
    best = {sign: (sign * votes[0] / 2, [sign]) for sign in (1, -1)}
    for vote, (first, last) in zip(votes[1:], pairwise(widest), strict=True):
        close = np.mean(apart[first:last] < CLOSE * min(slow[first], slow[last]))
        passing = PASSING * (0 < close < LINGERING)
        before = best
        best = {}
        for sign in (1, -1):
            other_score, other_path = before[-sign]
            score, path = max(before[sign], (other_score + passing, other_path))
            best[sign] = (score + sign * vote / 2, [*path, sign])
    return np.repeat(max(best.values())[1], [step.stop - step.start for step in steps])


def _course(line: np.ndarray, half: int) -> np.ndarray:
    return median_filter(line, (2 * half + 1, 1), mode="nearest")


def _roughness(line: np.ndarray, half: int) -> float:
    smooth = savgol_filter(line, min(3 * half | 1, len(line)), 3, axis=0)
    return float(np.square(line - smooth).sum())
