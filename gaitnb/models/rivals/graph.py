"""A small spatio-temporal graph network (ST-GCN), after Yan, Xiong and Lin, AAAI 2018.

Theirs has nine blocks of up to 256 channels, for tens of thousands of clips. This one has three.
"""

import torch
from torch import Tensor, nn

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.joints import parents
from gaitnb.models.skeleton_pressure import LEGS_AND_SPINE


def neighbours() -> Tensor:
    """Three (joints, joints) matrices, which pick each joint, its parent and its children."""
    joints = LEGS_AND_SPINE
    parent_of = parents("azure-kinect")
    to_parent = torch.tensor([[parent_of[a] == b for b in joints] for a in joints]).float()
    picks = torch.stack([torch.eye(len(joints)), to_parent, to_parent.T])
    return picks / picks.sum(dim=2, keepdim=True).clamp(min=1)  # several children are averaged


class GraphBlock(nn.Module):
    """Mixes each joint with its neighbours in the body, and then with its neighbours in time."""

    picks: Tensor

    def __init__(self, inputs: int, outputs: int, stride: int) -> None:
        super().__init__()
        self.register_buffer("picks", neighbours())
        self.importance = nn.Parameter(torch.ones_like(self.picks))  # of each bone
        self.layers = nn.Sequential(
            nn.Conv2d(3 * inputs, outputs, 1),
            nn.BatchNorm2d(outputs),
            nn.ReLU(),
            nn.Conv2d(outputs, outputs, (9, 1), (stride, 1), padding=(4, 0)),
            nn.BatchNorm2d(outputs),
        )
        # The shortcut skips frames by a slice. With a stride of its own, PyTorch's CPU code writes
        # out of bounds on some processors (github.com/uxlfoundation/oneDNN/issues/6035).
        self.shortcut = nn.Conv2d(inputs, outputs, 1)
        self.stride = stride

    def forward(self, x: Tensor) -> Tensor:  # (B, channels, frames, joints)
        gathered = torch.einsum("kij,bctj->bkcti", self.picks * self.importance, x)
        skipped = self.shortcut(x[:, :, :: self.stride])
        return (self.layers(gathered.flatten(1, 2)) + skipped).relu()


class SkeletonGraph(nn.Module):
    """An ``encoder`` for ``SkeletonClassifier``, on the 12 joints of the legs and the spine."""

    def __init__(self, joints: int = 12, size: int = 200) -> None:
        super().__init__()
        if joints != len(LEGS_AND_SPINE):
            raise GaitnbError("SkeletonGraph knows the legs and the spine. Leave all_joints off.")

        self.size = size
        self.blocks = nn.Sequential(
            GraphBlock(3, 16, stride=2),  # (B, 16, 25, 12)
            GraphBlock(16, 32, stride=2),  # (B, 32, 13, 12)
            GraphBlock(32, 64, stride=2),  # (B, 64, 7, 12)
        )
        self.code = nn.Linear(64 * joints, size)

    def forward(self, points: Tensor) -> Tensor:  # (B, 50, 12, 3)
        features = self.blocks(points.permute(0, 3, 1, 2))
        return self.code(features.mean(dim=2).flatten(1))  # a mean over time, joint by joint
