"""A walk as vectors: the path of the pelvis, then each bone from its first joint to its second."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import torch
from scipy.ndimage import gaussian_filter1d
from torch import Tensor

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.io.bodies.joints import twin_of
from gaitnb.models.devices import constant
from gaitnb.segment import keep_walking, resample
from gaitnb.segment.motion import SIDES

Bones = Sequence[tuple[str, str]]

BONES: Bones = (
    ("pelvis", "neck"),
    ("hip_left", "knee_left"),
    ("knee_left", "ankle_left"),
    ("hip_right", "knee_right"),
    ("knee_right", "ankle_right"),
)
ALL_BONES: Bones = (
    *(("pelvis", "spine_mid"), ("spine_mid", "spine_top"), ("spine_top", "neck"), ("neck", "head")),
    *(("spine_top", "shoulder_left"), ("pelvis", "hip_left"), ("ankle_left", "foot_left")),
    *(("spine_top", "shoulder_right"), ("pelvis", "hip_right"), ("ankle_right", "foot_right")),
    *BONES[1:],
)
RATE_HZ = 30.0  # at which walks are kept
STRIDE = 2  # the network reads every second frame
SMOOTH_S = 1 / 30
LEAST_FRAMES = 8


def joints_of(bones: Bones) -> list[str]:
    """The pelvis, and every joint at which one of these bones starts or ends."""
    return list(dict.fromkeys(["pelvis", *(joint for bone in bones for joint in bone)]))


def incidence(bones: Bones) -> np.ndarray:
    """The matrix that turns ``joints_of(bones)`` into the pelvis and the bones."""
    pick = dict(zip(joints := joints_of(bones), np.eye(len(joints), dtype="f"), strict=True))
    return np.array([pick["pelvis"], *(pick[end] - pick[start] for start, end in bones)])


def bone_vectors(recording: Recording, bones: Bones = BONES) -> Signal:
    """The walking part of one straight pass, turned along x and smoothed: (frames, 1 + bones, 3).

    Each bone's channel has the name of the joint at its end.
    """
    skeleton = recording["skeleton"]
    lacking = [joint for joint in joints_of(bones) if joint not in skeleton.channels]
    if lacking:
        raise GaitnbError(
            f"This skeleton has no {', '.join(lacking)}. If its file has markers there under other "
            "names, map them with the option marker_map; or train a model on other bones."
        )

    skeleton = resample(skeleton.select(joints_of(bones)), RATE_HZ)
    walk = _along_x(keep_walking(_along_x(skeleton)))
    vectors = gaussian_filter1d(
        incidence(bones) @ walk.values, SMOOTH_S * RATE_HZ, axis=0, mode="nearest"
    )
    held = [(0, max(0, LEAST_FRAMES - len(vectors))), (0, 0), (0, 0)]
    names = ("pelvis", *(end for _, end in bones))
    return replace(walk, values=np.pad(vectors, held, mode="edge"), channels=names, layout=None)


def _along_x(skeleton: Signal) -> Signal:
    """Turn the pelvis's travel along x. On a treadmill, where it has none, go by the hips."""
    seen = skeleton.values[np.isfinite(skeleton.values).all(axis=(1, 2))]
    if not len(seen):
        return skeleton

    # Medians, since a tracker is at its worst as it finds and loses the walker.
    pelvis = seen[:, 0, :2]
    start = np.median(pelvis[:9], axis=0) @ [1, 1j]
    end = np.median(pelvis[-9:], axis=0) @ [1, 1j]
    line = end - start
    if abs(line) < 0.5 and {"hip_left", "hip_right"} <= set(skeleton.channels):
        left, right = (seen[:, skeleton.channels.index(f"hip_{side}"), :2] for side in SIDES)
        line = (left - right).mean(axis=0) @ [1, 1j] / 1j

    cos = np.cos(np.angle(line))
    sin = np.sin(np.angle(line))
    turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]], dtype=np.float32)
    return replace(skeleton, values=skeleton.values.astype(np.float32) @ turn)


def mirrored(vectors: Tensor, bones: Bones = BONES) -> Tensor:
    """Left and right bones change places, and the sideways axis is reversed."""
    listed = [(start, end) for start, end in bones]
    twins = [(twin_of(start), twin_of(end)) for start, end in listed]
    lone = [twin for twin in twins if twin not in listed]
    if lone:
        raise GaitnbError(f"A mirror image needs both sides. Add the bone {lone[0]}.")
    return reflected(vectors, [0, *(1 + listed.index(twin) for twin in twins)])


def reflected(points: Tensor, order: Sequence[int]) -> Tensor:  # (..., points, 3)
    """The points in another ``order``, with the sideways axis reversed."""
    exchanged = points[..., constant(tuple(order), points.device), :]
    return exchanged * constant((1, -1, 1), points.device)


class Walks:
    """A data set's bone vectors, end to end on the device, from which crops are cut."""

    def __init__(
        self, data: Dataset, bones: Bones = BONES, device: torch.device | str = "cpu"
    ) -> None:
        self.arrays = walks = [bone_vectors(r, bones).values for r in data.recordings]
        self.vectors = torch.as_tensor(np.concatenate(walks), device=device)
        self.lengths = torch.tensor([len(walk) for walk in walks], device=device)
        self.firsts = self.lengths.cumsum(0) - self.lengths

    def crops(self, rows: Tensor, frames: int, speed: Tensor) -> Tensor:
        """A random part of each walk, played at a ``speed``; a short walk is slowed to fill it."""
        # The place of each frame of each crop in its walk, with a fraction.
        span = self.lengths[rows] - 1
        step = torch.minimum(STRIDE * speed, span / (frames - 1))
        start = torch.rand_like(step) * (span - step * (frames - 1))
        places = start[:, None] + step[:, None] * torch.arange(frames, device=rows.device)

        # A straight line joins the frames before and after that place.
        before = torch.minimum(places.long(), span[:, None] - 1)
        at = self.firsts[rows, None] + before
        return self.vectors[at].lerp(self.vectors[at + 1], (places - before)[..., None, None])
