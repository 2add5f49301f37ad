"""A cycle as bones: their lengths are the walker's own, and their directions are the walk."""

from typing import Self

import numpy as np
import torch
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree
from torch import Tensor, nn
from torch.nn.functional import normalize

from gaitnb.datasets import Dataset
from gaitnb.errors import unknown
from gaitnb.io import Signal
from gaitnb.io.bodies.joints import opposite_order, parents
from gaitnb.models.bone_net.bones import reflected
from gaitnb.models.disentangle.inputs import points_of


class Body(nn.Module):
    """Turns points, (..., frames, points, 3), into bones of the same shape, and back.

    Each bone ends at its point. The first is no real bone: it runs from the floor to the pelvis.
    """

    to_bones: Tensor
    to_points: Tensor

    def __init__(self, cycle: Signal) -> None:
        super().__init__()
        starts = _parent_joints(cycle) if cycle.layout else _rigid_neighbours(cycle)
        names = cycle.channels
        self.links = [(names[start], names[end]) for end, start in starts.items()]
        self.twins = opposite_order(names) if cycle.layout else _opposite_markers(cycle)
        matrix = torch.eye(len(names))
        matrix[list(starts), list(starts.values())] = -1
        self.register_buffer("to_bones", matrix)
        self.register_buffer("to_points", matrix.inverse())

    def split(self, points: Tensor) -> tuple[Tensor, Tensor]:
        """Each bone's mean length, (..., 1, points, 1), and its direction in every frame."""
        bones = self.to_bones @ points
        lengths = bones.norm(dim=-1, keepdim=True).mean(dim=-3, keepdim=True)
        return lengths, _as_directions(bones / lengths.clamp(min=1e-6))

    def join(self, lengths: Tensor, directions: Tensor) -> Tensor:
        """The points of a body with exactly these ``lengths``."""
        return self.to_points @ (lengths * _as_directions(directions))

    def mirrored(self, points: Tensor) -> Tensor:
        """The other leg limps. Exchanging the halves makes it start with the right foot again."""
        return reflected(points, self.twins).roll(points.shape[-3] // 2, dims=-3)


class Animator:
    """Retargeting with no network: the training people's mean directions, on A's own bones.

    It is told the label of B's cycle, and looks at nothing else of B's.
    """

    def fit(self, cycles: Dataset) -> Self:
        """Find how the bones point in each pattern's mean cycle. Every person counts alike."""
        self.body_ = Body(cycles[0]["clean"])
        points = torch.as_tensor(points_of(cycles))
        by_person: dict[str, list[Tensor]] = {}
        for (label, _), rows in cycles.index.groupby(["label", "subject"]).indices.items():
            by_person.setdefault(label, []).append(points[rows].mean(dim=0))
        means = {label: torch.stack(each).mean(dim=0) for label, each in by_person.items()}
        self.means_ = {label: self.body_.split(mean)[1] for label, mean in means.items()}
        return self

    def retarget(self, body: Dataset, pattern: Dataset) -> np.ndarray:
        """Each person of ``body`` in the pattern of the matching cycle of ``pattern``."""
        strange = set(map(str, pattern.labels)) - self.means_.keys()
        if strange:
            raise unknown("pattern", min(strange), self.means_)
        lengths, _ = self.body_.split(torch.as_tensor(points_of(body)))
        directions = torch.stack([self.means_[label] for label in pattern.labels])
        return self.body_.join(lengths, directions).numpy()


def _as_directions(bones: Tensor) -> Tensor:
    """Length 1 for all but the first, since the pelvis rises and falls."""
    pelvis = bones[..., :1, :]
    directions = normalize(bones[..., 1:, :], dim=-1)
    return torch.cat([pelvis, directions], dim=-2)


def _parent_joints(cycle: Signal) -> dict[int, int]:
    """For each joint but the pelvis, the nearest one in the cycle that it hangs from."""
    tree = parents(str(cycle.layout))
    starts = {}
    for end, joint in enumerate(cycle.channels):
        parent = tree[joint]
        while parent and parent not in cycle.channels:
            parent = tree[parent]
        if parent:
            starts[end] = cycle.channels.index(parent)
    return starts


def _rigid_neighbours(cycle: Signal) -> dict[int, int]:
    """Markers have no bones, so we link near ones, and above all those that keep their distance."""
    between = cycle.values[:, :, None] - cycle.values[:, None]
    apart = np.linalg.norm(between, axis=-1)
    tree = minimum_spanning_tree(apart.mean(axis=0) + 10 * apart.std(axis=0))
    _, starts = breadth_first_order(tree, 0, directed=False)
    return {end: int(start) for end, start in enumerate(starts) if end}


def _opposite_markers(cycle: Signal) -> list[int]:
    """Each marker's twin is where its mirror image is, on average."""
    mean = cycle.values.mean(axis=0)
    apart = np.linalg.norm(mean[:, None] * [1, -1, 1] - mean, axis=-1)
    return linear_sum_assignment(apart**2)[1].tolist()
