"""An IMU's channels at an even rate, without noise, and seen from gravity's direction."""

from dataclasses import replace

import numpy as np
from scipy.signal import butter, oaconvolve, sosfiltfilt, windows

from gaitnb.errors import GaitnbError
from gaitnb.io import Signal
from gaitnb.io.bodies.gaps import stretches
from gaitnb.io.tabular.units import G
from gaitnb.segment.transforms import even_times

ACC, GYR = (tuple(f"{sensor}_{axis}" for axis in "xyz") for sensor in ("acc", "gyr"))
GRAVITY_S = 0.7


def low_pass(signal: Signal, cutoff_hz: float) -> Signal:
    """A fourth-order Butterworth filter, run forward and backward so that it delays nothing.

    Each stretch between gaps is filtered alone. A signal too slow to hold the cut-off is kept.
    """
    if signal.times_s is not None or not signal.rate_hz or not cutoff_hz > 0:
        raise GaitnbError("A filter needs even frames and a cut-off above 0. Call resample first.")
    if cutoff_hz >= signal.rate_hz / 2:
        return signal

    sections = butter(4, cutoff_hz, fs=signal.rate_hz, output="sos")
    columns = signal.values.reshape(len(signal.values), -1).astype(np.float32)
    for column in columns.T:
        for part in stretches(np.isfinite(column)):
            padding = min(part.stop - part.start - 1, int(3 * signal.rate_hz / cutoff_hz))
            column[part] = sosfiltfilt(sections, column[part], padlen=padding)
    return replace(signal, values=columns.reshape(signal.values.shape))


def unbroken(signal: Signal, rate_hz: float, *, max_gap_s: float = 0.25) -> list[Signal]:
    """Each stretch with no longer gap, at even times along straight lines between its frames.

    A row of zeros is a gap too: loggers write those before the sensor has woken up.
    """
    whole = np.isfinite(signal.values).all(axis=1) & signal.values.any(axis=1)
    times = signal.times()[whole]
    values = signal.values[whole]
    parts = []
    for rows in np.split(np.arange(len(times)), np.flatnonzero(np.diff(times) > max_gap_s) + 1):
        if len(rows) > 1:
            even = even_times(times[rows], rate_hz)
            columns = [np.interp(even, times[rows], column) for column in values[rows].T]
            part = replace(signal, values=np.column_stack(columns).astype(np.float32), times_s=None)
            parts.append(replace(part, rate_hz=rate_hz, start_s=float(even[0])))
    return parts


def vertical_acceleration(imu: Signal) -> np.ndarray:
    """Upward acceleration without gravity, in m/s^2, for an even signal worn any way up.

    Whatever changes more slowly than a stride is taken for gravity, which also sets the scale.
    """
    acc = imu.select(ACC).values.astype(float)
    assert imu.rate_hz
    width = GRAVITY_S * imu.rate_hz
    weights = windows.gaussian(2 * int(4 * width) + 1, width)[:, None]
    gravity = oaconvolve(acc, weights, "same") / oaconvolve(np.ones_like(acc), weights, "same")
    size = np.linalg.norm(gravity, axis=1)
    if not np.median(size) > 0.5 * np.median(np.linalg.norm(acc, axis=1)) > 0.3:
        raise GaitnbError(
            "The acceleration holds no gravity, so it cannot show which way is up. Record the "
            "acceleration with g."
        )
    return (np.vecdot(acc, gravity) / size.clip(1e-9) - size) * G / np.median(size)
