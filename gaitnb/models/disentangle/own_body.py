"""A model's gaits on a body from any sensor, which need not have the points that it trained on."""

from dataclasses import replace

import numpy as np
import pandas as pd
import torch

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.io.bodies.joints import twin_of
from gaitnb.models.disentangle.autoencoders import Retargeter
from gaitnb.models.disentangle.body import Body
from gaitnb.models.disentangle.cycles import JOINTS, as_skeleton, cycles_of
from gaitnb.models.disentangle.inputs import points_of
from gaitnb.segment.motion import check_depth

ANKLE_M = 0.07  # above the floor, which a camera does not know
NEEDED = (
    "pelvis",
    *(f"{j}_{side}" for side in ("left", "right") for j in ("hip", "knee", "ankle")),
)


def own_stride(walk: Recording, frames: int, name: str = "This file") -> Signal:
    """The mean of a walk's cycles, in the joints that were well tracked."""
    if "skeleton" in walk:
        check_depth(walk["skeleton"], name)
    if "skeleton" not in walk or not set(NEEDED) <= set(walk["skeleton"].channels):
        raise GaitnbError(
            f"{name} has no hips, knees and ankles with known names. Give a tracker's or a "
            "laboratory's file, or map its markers with the parameter marker_map."
        )

    skeleton = walk["skeleton"]
    shares = np.isfinite(skeleton.values[..., 0]).mean(axis=0)
    seen = dict(zip(skeleton.channels, shares, strict=True))
    enough = 0.9 * min(seen[joint] for joint in NEEDED)

    # A joint is kept only together with its twin on the other side.
    tracked = {joint for joint, share in seen.items() if share >= enough}
    joints = [joint for joint in JOINTS if {joint, twin_of(joint)} <= tracked]
    cycles = cycles_of(Recording({"skeleton": skeleton.select(joints)}), frames)
    if not cycles:
        raise GaitnbError(f"{name} has no whole, straight stride. Record a longer walk.")

    mean = replace(cycles[0]["clean"], values=np.mean([c["clean"].values for c in cycles], axis=0))
    floor = mean.select(["ankle_left", "ankle_right"]).values[..., 2].min() - ANKLE_M
    return replace(mean, values=mean.values - np.array([0, 0, floor], dtype=np.float32))


def gaits_on(stride: Signal, model: Retargeter, training: Dataset) -> dict[str, Signal]:
    """An ``own_stride`` in each of the ``training`` cycles' gaits, with its own bone lengths.

    The decoder draws this person twice, in a gait and in normal walking, and we add the difference
    to their stride. With no label ``normal``, the second drawing is of the stride itself.
    """
    usual = replace(training[0]["clean"], values=points_of(training).mean(axis=0))
    usual_joints = as_skeleton(usual)
    shared = [joint for joint in stride.channels if joint in usual_joints.channels]

    def moved(points: Signal, joints: Signal, before: Signal, after: Signal) -> Signal:
        """Each point moves as the nearest of its body's shared ``joints`` does."""
        offsets = points.values[:, :, None] - joints.select(shared).values[:, None]
        nearest = np.linalg.norm(offsets, axis=-1).mean(axis=0).argmin(axis=1)
        change = after.select(shared).values - before.select(shared).values
        return replace(points, values=points.values + change[:, nearest])

    index = pd.DataFrame([{"subject": "1", "trial": "1", "label": "unknown"}])
    as_trained = Recording({"clean": moved(usual, usual_joints, usual_joints, stride)})
    own = model.codes(replace(training, index=index, recordings=[as_trained]))

    def drawn(pattern: torch.Tensor) -> Signal:
        return as_skeleton(replace(usual, values=model.decode(own["subject"], pattern)[0]))

    gaits = {
        label: drawn(model.codes(training.where(label=label))["pattern"].mean(0, keepdim=True))
        for label in sorted(set(map(str, training.labels)))
    }
    start = gaits.pop("normal", None) or drawn(own["pattern"])
    changed = {label: moved(stride, stride, start, gait) for label, gait in gaits.items()}
    return {label: _with_lengths_of(stride, points) for label, points in changed.items()}


def _with_lengths_of(stride: Signal, points: Signal) -> Signal:
    body = Body(stride)
    own, new = (
        body.split(torch.as_tensor(s.values, dtype=torch.float32)) for s in (stride, points)
    )
    return replace(points, values=body.join(own[0], new[1]).numpy())
