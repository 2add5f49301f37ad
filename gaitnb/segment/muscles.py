"""From raw EMG to how hard a muscle works."""

from dataclasses import replace

import numpy as np
from scipy.signal import butter, sosfiltfilt

from gaitnb.errors import GaitnbError
from gaitnb.io import Signal
from gaitnb.io.bodies.gaps import stretches

LEAST_EMG_HZ = 200
BAND_HZ = (30, 300)  # below lies the movement of skin and cables, above little but noise


def emg_envelope(emg: Signal, *, smooth_hz: float = 6.0) -> Signal:
    """Keep 30 to 300 Hz, take the absolute value, and smooth it.

    Each filter is a second-order Butterworth, run forwards and backwards so that it adds no delay.
    """
    if emg.values.ndim != 2 or (emg.rate_hz or 0) < LEAST_EMG_HZ or not 0 < smooth_hz < 100:
        raise GaitnbError(
            "An envelope needs raw EMG at 200 Hz or more, and smooth_hz between 0 and 100. "
            "A slower signal is probably an envelope already."
        )

    assert emg.rate_hz
    edges = (BAND_HZ[0], min(BAND_HZ[1], 0.45 * emg.rate_hz))
    band = butter(2, edges, "bandpass", fs=emg.rate_hz, output="sos")
    smooth = butter(2, smooth_hz, fs=emg.rate_hz, output="sos")
    envelope = np.full(emg.values.shape, np.nan, dtype=np.float32)
    for raw, out in zip(emg.values.T, envelope.T, strict=True):
        for part in stretches(np.isfinite(raw)):
            if part.stop - part.start > 0.1 * emg.rate_hz:
                rectified = np.abs(sosfiltfilt(band, raw[part]))
                mirrored = min(len(rectified) - 1, round(emg.rate_hz / smooth_hz))
                out[part] = sosfiltfilt(smooth, rectified, padtype="even", padlen=mirrored).clip(0)
    return replace(emg, values=envelope)
