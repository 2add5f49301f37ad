"""From recordings to the batches that the networks read."""

from collections.abc import Collection, Sequence

import numpy as np
import torch
from torch import Tensor

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown
from gaitnb.io.bodies.joints import opposite_order
from gaitnb.io.formats.pressure import COLUMNS, ROWS
from gaitnb.models.skeleton_pressure.networks import FRAMES
from gaitnb.segment import centre_pressure, keep_walking, scale_to_unit

LEGS_AND_SPINE = (
    *("pelvis", "spine_mid", "spine_top", "neck"),
    *("hip_left", "knee_left", "ankle_left", "foot_left"),
    *("hip_right", "knee_right", "ankle_right", "foot_right"),
)


def _scale_each_joint(walk: np.ndarray) -> np.ndarray:
    """The first joint is the pelvis. What never moves lies at 0.5, which a flip leaves alone."""
    pose = walk - walk[:, :1] * [1, 1, 0]
    middle = (pose.max(axis=0) + pose.min(axis=0)) / 2
    extent = np.ptp(pose, axis=0)
    return 0.5 + (pose - middle) / np.where(extent > 0, extent, 1)


def about_the_pelvis(walk: np.ndarray) -> np.ndarray:
    """Metres from the pelvis, which is the first joint. Its rise and fall are kept."""
    travel = walk[:, :1] * [1, 1, 0]
    height = walk[:, 0].mean(axis=0) * [0, 0, 1]
    return walk - travel - height


def _centre(walk: np.ndarray) -> np.ndarray:
    return 0.5 + about_the_pelvis(walk)


SCALINGS = {"walk": scale_to_unit, "joint": _scale_each_joint, "training": _centre}


class Inputs:
    """A data set, cleaned and scaled once and kept on the device, from which batches are cut.

    A skeleton is scaled to run from 0 to 1 along each axis. ``scale_over`` says what shares a
    range: the whole ``walk``, or each ``joint`` on its own once the pelvis's travel is taken away.
    With ``training`` it is only centred, and ``SkeletonClassifier`` standardises it.
    """

    def __init__(
        self,
        data: Dataset,
        sensors: Collection[str] = ("skeleton", "pressure"),
        joints: Sequence[str] = LEGS_AND_SPINE,
        device: torch.device | str = "cpu",
        *,
        scale_over: str = "walk",
    ) -> None:
        if scale_over not in SCALINGS:
            raise unknown("scale_over", scale_over, SCALINGS)
        self.sensors = sensors
        self.device = device
        self.count = len(data)
        if "skeleton" in sensors:
            walks = [keep_walking(r["skeleton"]).select(joints).values for r in data.recordings]
            walks = [_at_least_one_window(SCALINGS[scale_over](walk)) for walk in walks]
            self.frames = self._tensor(np.concatenate(walks))  # all walks, end to end
            self.lengths = torch.tensor([len(walk) for walk in walks], device=device)
            self.firsts = self.lengths.cumsum(0) - self.lengths
            self.twins = torch.tensor(opposite_order(joints), device=device)

        if "pressure" in sensors:
            images = [recording["pressure"].values for recording in data.recordings]
            odd = {image.shape for image in images} - {(ROWS, COLUMNS)}
            if odd:
                raise GaitnbError(f"Resample pressure images of {odd.pop()} to {ROWS, COLUMNS}.")
            self.images = self._tensor(np.stack([centre_pressure(image) for image in images]))

    def _tensor(self, values: np.ndarray) -> Tensor:
        return torch.as_tensor(values, dtype=torch.float32, device=self.device)

    def cut(self, rows: Tensor, position: Tensor, flip: Tensor) -> dict[str, Tensor]:
        """Cut each walk at a ``position`` from 0 (its start) to 1, and mirror where ``flip``."""
        batch = {}
        if "skeleton" in self.sensors:
            starts = self.firsts[rows] + (position * (self.lengths[rows] - FRAMES)).round().long()
            points = self.frames[starts[:, None] + torch.arange(FRAMES, device=self.device)]
            mirrored = points[:, :, self.twins]  # left and right joints change places
            mirrored[..., 1] = 1 - mirrored[..., 1]  # and the sideways axis is reversed
            batch["skeleton"] = torch.where(flip[:, None, None, None], mirrored, points)

        if "pressure" in self.sensors:
            images = self.images[rows]
            batch["pressure"] = torch.where(flip[:, None, None], images.flip(-1), images)
        return batch

    def augmented(self, rows: Tensor) -> dict[str, Tensor]:
        """For training: a random window, and one coin toss that flips both sensors or neither."""
        position, coin = torch.rand(2, len(rows), device=self.device)
        return self.cut(rows, position, flip=coin < 0.5)

    def middle(self, rows: Tensor) -> dict[str, Tensor]:
        """For prediction: the middle of each walk, as recorded."""
        half = torch.full((len(rows),), 0.5, device=self.device)
        return self.cut(rows, half, flip=torch.zeros_like(half, dtype=torch.bool))


def _at_least_one_window(walk: np.ndarray) -> np.ndarray:
    """Hold the last pose of a walk that is shorter than the window."""
    lacking = max(0, FRAMES - len(walk))
    return np.pad(walk, [(0, lacking), (0, 0), (0, 0)], mode="edge")
