"""From a recording of force to what the network reads: crops, their changes, and windows."""

from dataclasses import replace

import numpy as np
import torch
from scipy.ndimage import gaussian_filter1d
from torch import Tensor

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.segment.forces import foot_forces, is_one_stance

RATE_HZ = 50
CROP_S = 3


def network_input(recording: Recording) -> np.ndarray:
    """``foot_forces``: a walk at 50 Hz, or a stance as it is."""
    forces = foot_forces(recording)
    if is_one_stance(recording):
        return forces

    signal = recording["force"]
    times = signal.times()
    step = (signal.rate_hz or RATE_HZ) / RATE_HZ
    smooth = gaussian_filter1d(forces.reshape(len(forces), -1), step / 3, axis=0, mode="nearest")
    moments = np.arange(times[0], times[-1], 1 / RATE_HZ)
    columns = [np.interp(moments, times, column) for column in smooth.T]
    return np.column_stack(columns).reshape(-1, *forces.shape[1:]).astype(np.float32)


class Crops:
    """A data set's forces, end to end on the device, from which random parts are cut."""

    def __init__(self, data: Dataset, device: torch.device | str = "cpu") -> None:
        walks = [network_input(recording) for recording in data.recordings]
        if len({walk.shape[1:] for walk in walks}) > 1:
            raise GaitnbError("These recordings have different sensors. Keep those of one kind.")
        self.frames = min(CROP_S * RATE_HZ, *map(len, walks))
        self.forces = torch.as_tensor(np.concatenate(walks), device=device)
        self.lengths = torch.tensor([len(walk) for walk in walks], device=device)
        self.firsts = self.lengths.cumsum(0) - self.lengths

    def __call__(self, rows: Tensor) -> Tensor:  # (batch, frames, 2, sensors)
        """Three seconds from anywhere in each of these recordings; of a stance, the whole."""
        spare = self.lengths[rows] - self.frames
        starts = self.firsts[rows] + (torch.rand(len(rows), device=rows.device) * spare).long()
        return self.forces[starts[:, None] + torch.arange(self.frames, device=rows.device)]


def augmented(crops: Tensor, *, gain: float, mirror: bool = True) -> Tensor:
    """With the feet exchanged in half of the crops, and each sensor off by about ``gain``."""
    if mirror:  # the crops come in random order, so any half will do
        half = len(crops) // 2
        crops = torch.cat([crops[:half].flip(2), crops[half:]])
    return crops * (gain * torch.randn_like(crops[:, :1])).exp()


def force_windows(data: Dataset, seconds: float = 10) -> Dataset:
    """Each walk cut into parts, as a data set. Stances, and shorter walks, stay whole."""
    return data.expanded([_windows_of(recording, seconds) for recording in data.recordings])


def _windows_of(recording: Recording, seconds: float) -> list[Recording]:
    """One walk in equal parts of at least so many seconds."""
    force = recording["force"]
    times = force.times()
    count = 1 if is_one_stance(recording) else max(1, round(np.ptp(times)) // seconds)
    windows = []
    for part in np.array_split(np.arange(len(times)), int(count)):
        own_times = None if force.times_s is None else times[part]
        cut = replace(force, values=force.values[part], start_s=times[part[0]], times_s=own_times)
        windows.append(Recording({"force": cut}))
    return windows
