"""Insoles: the force on a few sensors under each foot, through a whole walk."""

import numpy as np
from scipy.ndimage import gaussian_filter1d

from gaitnb.io import Signal
from gaitnb.simulate.body import RATE_HZ
from gaitnb.simulate.plate import PADS, pad_shares
from gaitnb.simulate.style import SIDES
from gaitnb.simulate.walker import Walk, check_range

GRAVITY = 9.81
SMOOTH_S = 0.04  # the soft tissue between the pelvis and the floor


def insoles(walk: Walk, *, noise: float = 1.0) -> Signal:
    """The upward force in newtons on seven sensors under each foot, from the heel to the big toe.

    The feet share the body's weight, and what it takes to lift and lower the pelvis. Faults: each
    sensor has a gain of its own, and a little hiss.
    """
    check_range("noise", noise, 0, 10)
    personal, now = walk._chance("insoles")
    height = walk.segments["pelvis"].origin[:, 2]
    rising = np.gradient(np.gradient(height)) * RATE_HZ**2
    weight = walk.person.mass_kg * (GRAVITY + gaussian_filter1d(rising, SMOOTH_S * RATE_HZ))
    shape = personal.lognormal(0, 0.2, len(PADS))
    loads = weight[:, None] * walk.support()
    values = np.hstack([loads[:, [side]] * pad_shares(walk, side, shape) for side in (0, 1)])
    values *= personal.lognormal(0, 0.15 * noise, values.shape[1])
    values += now.normal(0, 2 * noise, values.shape)
    return Signal(
        values=values.clip(0).astype(np.float32),
        unit="N",
        channels=tuple(f"sensor{n + 1}_{side}" for side in SIDES for n in range(len(PADS))),
        rate_hz=RATE_HZ,
    )
