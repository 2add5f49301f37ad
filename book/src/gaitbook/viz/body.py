"""The parts of a walker, which ``portrait`` draws flat and ``animation`` in three dimensions."""

from dataclasses import dataclass

import numpy as np

from gaitbook.viz.theme import LEFT, RIGHT
from gaitnb.io import Signal
from gaitnb.models.disentangle.cycles import as_skeleton

TRUNK_M = 0.5
NECK_M = 0.17
HIPS_M = 0.18
SHOULDERS = 2.0  # in widths of the hips
HEAD_M = 0.1  # its radius
CHEST_M = 0.075  # half the depth of the trunk
DRAWN = "#CCCCCC"  # the colour of the arms, and of a trunk that was not measured
LIMBS = {"left arm": DRAWN, "left leg": LEFT, "right leg": RIGHT, "right arm": DRAWN}


@dataclass(frozen=True)
class Walker:
    """Each part is (frames, points, 3).

    The ``limbs`` are lines. The ``trunk`` is a box, whose first four corners are its outline from
    the side or the front. The ``neck`` runs to the middle of the head.
    """

    limbs: dict[str, np.ndarray]
    trunk: np.ndarray
    neck: np.ndarray
    has_trunk: bool


def walker_of(points: Signal) -> Walker:
    """Many laboratories put no marker above the waist. What is missing there is drawn upright."""
    body = as_skeleton(points)
    joints = dict(zip(body.channels, body.values.swapaxes(0, 1), strict=True))
    for side, sign in (("left", 1), ("right", -1)):
        joints.setdefault(f"hip_{side}", joints["pelvis"] + [0, sign * HIPS_M / 2, 0])
    neck = joints.setdefault("neck", joints["pelvis"] + [0, 0, TRUNK_M])
    across = SHOULDERS * (joints["hip_left"] - joints["hip_right"]) * [0.5, 0.5, 0]
    joints.setdefault("head", neck + np.array([0, 0, NECK_M]))
    joints.setdefault("shoulder_left", neck + across)
    joints.setdefault("shoulder_right", neck - across)

    def line(names: str, side: str) -> np.ndarray:
        sided = (f"{name}_{side}" for name in names.split())
        return np.stack([joints[name] for name in sided if name in joints], axis=1)

    limbs = {}
    for side in ("left", "right"):
        leg = limbs[f"{side} leg"] = line("hip knee ankle heel foot ankle", side)
        arm = line("shoulder elbow wrist", side)
        limbs[f"{side} arm"] = arm if arm.shape[1] == 3 else _drawn_arm(arm[:, :1], leg, side)
    corners = np.concatenate([line("hip shoulder", "left"), line("shoulder hip", "right")], axis=1)
    depth = CHEST_M * np.outer([1, 1, -1, -1], [1, 0, 0])
    trunk = np.concatenate([corners + depth, corners - depth], axis=1)
    head = np.stack([corners[:, 1:3].mean(axis=1), joints["head"]], axis=1)
    return Walker(limbs, trunk, head, has_trunk="neck" in body.channels)


def _drawn_arm(shoulder: np.ndarray, leg: np.ndarray, side: str) -> np.ndarray:
    """It swings against the thigh on its side."""
    thigh = np.nan_to_num(leg[:, 1:2] - leg[:, :1]) if leg.shape[1] > 1 else 0 * leg
    swing = 0.4 * (thigh.mean(axis=0) - thigh) * [1, 0, 0]
    out = 0.04 if side == "left" else -0.04
    reach = np.array([[0, 0, 0], [-0.02, out, -0.29], [0.07, out, -0.54]])
    return np.concatenate([shoulder + step + share * swing for share, step in enumerate(reach)], 1)
