"""Changes to one trial that need nothing from any other, and so cannot leak between people."""

from dataclasses import replace

import numpy as np
from scipy import ndimage

from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.io.bodies.joints import opposite_order
from gaitnb.io.tabular.clocks import GAP_S


def resample(signal: Signal, rate_hz: float) -> Signal:
    """The signal at even times, along straight lines between its frames. Gaps stay NaN.

    Nothing is filtered, so smooth a signal first if it has much above half of the new rate.
    """
    if not 0 < rate_hz < 1e6:
        raise GaitnbError(f"rate_hz cannot be {rate_hz}. Give frames per second, as 100.")
    if signal.times_s is None and signal.rate_hz == rate_hz:
        return signal
    times = signal.times()
    even = even_times(times, rate_hz)
    values = interpolate(times, signal.values, even, max_gap_s=widest_step_s(signal))
    return replace(signal, values=values.astype(np.float32), rate_hz=rate_hz, times_s=None)


def even_times(times: np.ndarray, rate_hz: float) -> np.ndarray:
    """Times at this rate, from the first of ``times`` to no later than the last."""
    seconds = times[-1] - times[0]
    frames = int(seconds * rate_hz + 1e-6) + 1
    return times[0] + np.arange(frames) / rate_hz


def widest_step_s(signal: Signal) -> float:
    """Frames that are further apart than this have a gap between them."""
    step_s = 1.5 / (signal.rate_hz or 1)
    return step_s if signal.times_s is None else max(step_s, GAP_S)


def scale_to_unit(points: np.ndarray) -> np.ndarray:
    """Stretch each axis of (frames, joints, 3) points to fill 0 to 1."""
    low = points.min(axis=(0, 1))
    high = points.max(axis=(0, 1))
    return (points - low) / np.where(high > low, high - low, 1)


def centre_pressure(image: np.ndarray) -> np.ndarray:
    """Scale an image to peak at 1 and move its centre of pressure to the middle.

    The shift is by whole cells, and what it pushes over the edge is lost.
    """
    if not image.any():
        return image
    middle = (np.array(image.shape) - 1) / 2
    shift = np.round(middle - ndimage.center_of_mass(image))
    return ndimage.shift(image / image.max(), shift, order=0)


def mirror(recording: Recording) -> Recording:
    """The same walk with left and right exchanged, in every signal and event."""
    signals = {}
    for name, signal in recording.signals.items():
        if name == "pressure":
            values = signal.values[:, ::-1].copy()
        elif signal.layout:
            values = signal.values[:, opposite_order(signal.channels)]  # swap the joints' names
            values[..., 1] *= -1  # and reflect their positions
        else:
            raise GaitnbError(f"Only skeletons and pressure can be mirrored. Leave out {name}.")
        signals[name] = replace(signal, values=values)

    events = tuple(
        replace(event, side="left" if event.side == "right" else "right") if event.side else event
        for event in recording.events
    )
    return replace(recording, signals=signals, events=events)
