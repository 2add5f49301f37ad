"""From a phone's walks to gait cycles of 200 frames, with six channels or nine."""

from dataclasses import replace

import numpy as np
from scipy.signal import detrend

from gaitnb.datasets import Dataset
from gaitnb.datasets.audit import name_of
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.models.cutting import stacked_signal, warn_of_lost_files
from gaitnb.models.scaling import Scaler
from gaitnb.progress import progress_bar
from gaitnb.segment import camera_rotation, detect_contacts, low_pass, remove_spikes, video_delay
from gaitnb.segment.contacts import RATE_HZ, unbroken_strides
from gaitnb.segment.inertial import ACC, GYR, unbroken

FRAMES = 200
CUTOFF_HZ = 40.0
UNITS: tuple[str, ...] = ("m/s^2",) * 3 + ("rad/s",) * 3
LONGEST_BLIND_S = 0.15
LEAST_MATCH = 0.5


def inertial_channels(recording: Recording) -> list[Signal]:
    """Acceleration and turning at 200 Hz and below 40 Hz, in one piece between each two gaps."""
    parts = unbroken(recording["imu"].select(ACC + GYR), RATE_HZ)
    return [low_pass(part, CUTOFF_HZ) for part in parts]


def is_filmed(recording: Recording) -> bool:
    """Whether it has a ``video``, or a ``camera`` that ``camera_rotation`` has made from one."""
    return "video" in recording or "camera" in recording


def camera_rates(recording: Recording) -> Signal:
    """The camera's turning without its spikes, on the clock of the IMU."""
    rates = recording["camera"] if "camera" in recording else camera_rotation(recording["video"])
    # A video's clock starts at 0, and a logger's anywhere.
    rates = replace(rates, times_s=rates.times() + recording["imu"].times()[0])
    delay_s, match = video_delay(rates, recording["imu"])
    if match < LEAST_MATCH:
        raise GaitnbError(
            f"The video and the gyroscope do not show the same movement (they match by {match:.2f} "
            "at best). Check that they are of one walk, or leave the video out."
        )

    times = rates.times() - delay_s
    return replace(remove_spikes(rates), times_s=times, start_s=float(times[0]))


def camera_angles(rates: Signal, moments_s: np.ndarray) -> np.ndarray:
    """Roll, pitch and yaw over one cycle, less the straight line that fits each. NaN at a gap."""
    values = interpolate(rates.times(), rates.values, moments_s, max_gap_s=LONGEST_BLIND_S)
    angles = np.cumsum(values, axis=0) * (moments_s[1] - moments_s[0])
    if np.isfinite(angles).all():
        return detrend(angles, axis=0)
    return angles * np.nan


def phone_cycles(data: Dataset, *, camera: bool | None = None) -> Dataset:
    """One recording for each cycle, from every detected strike to the next but one.

    With ``camera`` a cycle has the three angles too; by default, if every walk was filmed. The
    index gains ``walk`` and ``cycle``, which number them, and ``start_s``.
    """
    camera = all(map(is_filmed, data.recordings)) if camera is None else camera
    found = []
    for row, recording in enumerate(progress_bar(data.recordings, "Cutting", delay=2)):
        try:
            signals = _cycles(recording, camera_rates(recording) if camera else None)
        except GaitnbError as error:
            raise GaitnbError(f"{name_of(data, row)}: {error}") from None
        found.append([Recording({"cycle": signal}) for signal in signals])

    numbered = replace(data, index=data.index.assign(walk=data.index.index.astype(str)))
    cycles = numbered.expanded(found)
    if not len(cycles):
        raise GaitnbError(
            f"No walking was found in {data.source}. Look at a file with `gaitnb inspect`."
        )

    warn_of_lost_files(data, cycles)
    starts_s = [cycle["cycle"].start_s for cycle in cycles.recordings]
    index = cycles.index.assign(cycle=cycles.index.index.astype(str), start_s=starts_s)
    return replace(cycles, index=index)


def _cycles(recording: Recording, rates: Signal | None) -> list[Signal]:
    """One walk's cycles, with the camera's angles if its ``rates`` are given."""
    cycles = []
    for part in inertial_channels(recording):
        events = detect_contacts(part, uneven=False)  # a pause or a turn is no anomaly of gait
        strikes = np.array([event.time_s for event in events if event.kind == "strike"])
        times = part.times()
        for i in np.flatnonzero(unbroken_strides(np.diff(strikes))):
            moments = np.linspace(strikes[i], strikes[i + 2], FRAMES)
            values = np.column_stack([np.interp(moments, times, own) for own in part.values.T])
            channels = part.channels
            units = UNITS
            if rates:
                values = np.hstack([values, camera_angles(rates, moments)])
                channels = channels + rates.channels
                units = UNITS + ("rad",) * 3
            if np.isfinite(values).all():
                timing = {"rate_hz": 1 / (moments[1] - moments[0]), "start_s": float(moments[0])}
                values = values.astype(np.float32)
                cycles.append(Signal(values=values, unit=units, channels=channels, **timing))
    return cycles


def stacked(cycles: Dataset) -> np.ndarray:
    """Every cycle: (cycles, 200, channels)."""
    return stacked_signal(cycles, "cycle", made_by="phone_cycles")


def scaler_of(training: Dataset) -> Scaler:
    """What brings each channel to mean 0 and deviation 1 over these cycles."""
    return Scaler.of(stacked(training).astype(float), over=(0, 1))


def scaled(cycles: Dataset, scaler: Scaler) -> np.ndarray:
    """Every cycle, with each channel on the training cycles' scale."""
    values = stacked(cycles)
    if values.shape[2] != scaler.mean.size:
        raise GaitnbError(
            f"These cycles have {values.shape[2]} channels, and the training cycles had "
            f"{scaler.mean.size}. Cut both with the same `camera`."
        )
    return scaler(values).astype(np.float32)
