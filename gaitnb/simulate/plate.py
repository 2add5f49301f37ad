"""A pressure plate: the weight on each foot, spread over the parts of the sole that are down."""

import numpy as np

from gaitnb.io import Signal
from gaitnb.io.formats.pressure import COLUMNS, ROWS
from gaitnb.simulate.body import RATE_HZ
from gaitnb.simulate.geometry import ease
from gaitnb.simulate.style import SIDES, SIGN
from gaitnb.simulate.walker import Walk, check_range

CELL_M = 0.01
COUNTS_PER_KG_S = 45.0  # puts an ordinary footprint in the range of the jun-azure plate
# Heel, outer arch, inner arch, three metatarsal heads and the big toe: forward and outward of the
# ankle, then the spread along and across the foot, all as shares of the foot's length.
PADS = np.array(
    [
        [-0.07, 0.0, 0.1, 0.085],
        [0.2, 0.08, 0.14, 0.06],
        [0.2, -0.05, 0.13, 0.055],
        [0.43, 0.13, 0.09, 0.06],
        [0.48, 0.01, 0.09, 0.075],
        [0.48, -0.11, 0.085, 0.06],
        [0.7, -0.11, 0.05, 0.045],
    ]
)


def pressure(walk: Walk, *, noise: float = 1.0) -> Signal:
    """A 128 x 48 image in counts, from a plate of 1 cm cells halfway along the walk.

    Each cell sums the load that it bore. A hasty or sore step leaves a fainter print, a toe
    landing has little heel, and a flat or rolled foot loads other parts of the sole. Faults:
    uneven gain, whole counts, and nothing below a threshold.
    """
    check_range("noise", noise, 0, 10)
    personal, now = walk._chance("pressure")
    path = walk.segments["pelvis"].origin[:, :2]
    weight = walk.support()
    halfway = (path[0] + path[-1]) / 2
    middle = path[np.linalg.norm(path - halfway, axis=1).argmin()]
    ahead = (path[-1] - path[0]) @ [1, 1j]
    if abs(ahead) > 0.3:
        ahead = ahead / abs(ahead)
    else:
        ahead = _direction(walk.segments["head"].rotation[0])

    # The plate lies along the path, a little off its middle.
    rows, columns = np.ogrid[:ROWS, :COLUMNS]
    cells = CELL_M * (rows - (ROWS - 1) / 2 + 1j * (columns - (COLUMNS - 1) / 2))
    misplaced = now.uniform(-0.1, 0.1) + 1j * now.normal(0, 0.02)
    centre = middle @ [1, 1j] + ahead * misplaced
    cells = centre + ahead * cells  # places on the floor, as x + iy

    image = np.zeros((ROWS, COLUMNS))
    length = walk.person.length("foot")
    shape = personal.lognormal(0, 0.2, len(PADS))
    for side, name in enumerate(SIDES):
        foot = walk.segments[f"foot_{name}"]
        cycle = walk._phase[side].astype(int)
        loads = weight[:, [side]] * pad_shares(walk, side, shape) / RATE_HZ  # (frames, pads)
        loads *= COUNTS_PER_KG_S * walk.person.mass_kg * np.exp(walk._style.legs[side].load)
        toes = walk.soles()[:, side, 1, :2] @ [1, 1j]
        for stance in np.unique(cycle):
            frames = np.flatnonzero((cycle == stance) & (weight[:, side] > 0))
            if not len(frames) or abs(toes[frames[-1]] - centre) > 1:
                continue

            # Each cell as the foot sees it: ahead of the ankle and beside it, in foot lengths.
            facing = _direction(foot.rotation[frames[-1]])
            from_toes = (cells - toes[frames[-1]]) / facing / length
            sole = from_toes + walk._sole[side, 1, 0] / length
            near = abs(sole - 0.3) < 0.7

            # A pad spreads its load over the cells as a bell does.
            forward, outward, long, wide = PADS.T[..., None]
            spread = ((sole[near].real - forward) / long) ** 2
            spread += ((SIGN[side] * sole[near].imag - outward) / wide) ** 2
            cell_area = (CELL_M / length) ** 2
            density = np.exp(-spread / 2) / (2 * np.pi * long * wide) * cell_area
            image[near] += loads[frames].sum(axis=0) @ density

    if noise:
        image *= now.lognormal(0, 0.1 * noise, image.shape)
        image = np.where(image < 1.5 * noise, 0, image.round())
    return Signal(values=image.astype(np.float32), unit="counts")


def _direction(rotation: np.ndarray) -> complex:
    """Where a segment points, seen from above."""
    return np.exp(1j * np.arctan2(rotation[1, 0], rotation[0, 0]))


def pad_shares(walk: Walk, side: int, shape: np.ndarray) -> np.ndarray:
    """How the load on a foot is divided between its pads in each frame."""
    leg = walk._style.legs[side]
    foot = walk.segments[f"foot_{SIDES[side]}"]
    toes_up = np.degrees(np.arcsin(foot.rotation[:, 2, 0]))
    heel = ease(1 + toes_up / 3)
    front = ease(1 - toes_up / 3)
    arch = 0.4 * heel * front * np.exp(-0.6 * leg.arch)
    fallen = np.clip(0.1 - 0.8 * leg.arch, 0, 1.2)
    ball = [0.25 * front, 0.42 * front, 0.33 * front]
    pads = np.column_stack([1.3 * heel, arch, arch * fallen, *ball, 0.5 * ease(-toes_up / 45)])
    inversion_deg = np.clip(leg.inversion_deg, -25, 25)
    pads *= shape * np.exp(0.45 * inversion_deg * PADS[:, 1])
    return pads / pads.sum(axis=1, keepdims=True)
