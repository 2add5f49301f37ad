"""Surface EMG: noise whose strength follows each muscle's activity over the cycle.

The walker has no forces, so activity comes from its phase, pace and pattern. The bursts follow
the adult means of Bovi et al., Gait & Posture 33, 2011.
"""

import numpy as np
from scipy.signal import butter, sosfilt

from gaitnb.io import Signal
from gaitnb.simulate.style import SIDES
from gaitnb.simulate.walker import Walk, check_range

RATE_HZ = 1200.0
VOLTS = 5e-4  # the root mean square at full activity
# The resting level, then each burst's phase, width and height.
MUSCLES = {
    "tibialis": (
        0.03,
        [(0.02, 0.05, 0.15), (0.2, 0.09, 0.04), (0.67, 0.07, 0.13), (0.93, 0.06, 0.07)],
    ),
    "peroneus": (0.04, [(0.41, 0.06, 0.16), (0.2, 0.14, 0.05)]),
    "gastrocnemius": (0.025, [(0.39, 0.055, 0.19), (0.24, 0.09, 0.1)]),
    "rectus": (0.03, [(0.04, 0.08, 0.055), (0.58, 0.04, 0.03)]),
}
# How much each electrode hears of the other muscles of its leg. The thigh is far from the shin.
CROSS_TALK = np.array([[0, 2, 1, 0], [2, 0, 2, 0], [1, 2, 0, 0], [0.3, 0.3, 0.3, 0]]) * 0.07
BAND = butter(2, (20, 250), "bandpass", fs=RATE_HZ, output="sos")


def emg(walk: Walk, *, noise: float = 1.0) -> Signal:
    """Raw EMG in volts at 1,200 Hz, from four muscles of each leg.

    The channels are ``tibialis`` (anterior), ``peroneus`` (longus), ``gastrocnemius`` and
    ``rectus`` (femoris), with ``_left`` or ``_right``. Faults: a gain for each person and
    electrode, cross-talk from neighbouring muscles, the amplifier's hiss and 50 Hz hum.
    """
    check_range("noise", noise, 0, 10)
    personal, now = walk._chance("emg")
    times = np.arange(round(walk.times_s[-1] * RATE_HZ) + 1) / RATE_HZ
    legs = []
    for side in (0, 1):
        slow = _activity(walk, side, personal, now)
        activity = np.column_stack([np.interp(times, walk.times_s, muscle) for muscle in slow])
        carrier = sosfilt(BAND, now.standard_normal(activity.shape), axis=0)
        own = VOLTS * activity * carrier / carrier.std(axis=0)
        heard = own + own @ (noise * CROSS_TALK * personal.uniform(0.5, 1.5, (4, 4))).T
        log_gain = personal.normal(0, 0.35, 4) + now.normal(0, 0.05, 4)
        legs.append(heard * np.exp(noise * log_gain))

    values = np.hstack(legs)
    hum_volts = now.uniform(0, 3e-6, 8)
    mains_turns = 50 * times[:, None] + now.random()
    hum = hum_volts * np.sin(2 * np.pi * mains_turns)
    values += noise * (now.normal(0, 3e-6, values.shape) + hum)
    channels = tuple(f"{muscle}_{side}" for side in SIDES for muscle in MUSCLES)
    return Signal(values=values.astype(np.float32), unit="V", channels=channels, rate_hz=RATE_HZ)


def _activity(
    walk: Walk, side: int, personal: np.random.Generator, now: np.random.Generator
) -> list[np.ndarray]:
    """Each muscle's share of its maximum. Bursts differ between people and between strides."""
    phase = walk._phase[side]
    effort = walk._moving * (walk.speed_m_s / 1.25) ** 0.7
    strides = np.arange(phase[0] - 1, phase[-1] + 1, 0.5)
    muscles = []
    for name, (rest, bursts) in MUSCLES.items():
        active = np.zeros_like(phase)
        for centre, width, height in bursts:
            away = (phase - centre - personal.normal(0, 0.015) + 0.5) % 1 - 0.5
            active += height * personal.lognormal(0, 0.2) * np.exp(-0.5 * (away / width) ** 2)
        active *= np.interp(phase, strides, now.lognormal(0, 0.15, len(strides)))
        muscles.append((rest + effort * active) * np.exp(getattr(walk._style.legs[side], name)))
    return muscles
