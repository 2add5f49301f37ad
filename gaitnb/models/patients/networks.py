"""The network that reads the force under the feet, and its loss."""

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from gaitnb.models.bone_net.networks import time_block
from gaitnb.models.imu_position.networks import GradientReversal


class ForceCNN(nn.Module):
    """Three convolutions over time, and their mean."""

    def __init__(self, sensors: int, classes: int, width: int = 32) -> None:
        super().__init__()
        channels = 4 * sensors  # two feet; the forces and their changes
        self.layers = nn.Sequential(
            nn.BatchNorm1d(channels, affine=False),  # scales the inputs
            time_block(channels, width, stride=2),
            time_block(width, width, stride=2),
            time_block(width, width, gap=2),
        )
        self.classifier = nn.Linear(width, classes)

    def features(self, forces: Tensor) -> Tensor:  # (batch, frames, 2, sensors)
        x = forces.flatten(2)
        x = torch.cat([x[:, 1:], x.diff(dim=1)], dim=2)
        return self.layers(x.transpose(1, 2)).mean(dim=2)  # (batch, width)

    def forward(self, forces: Tensor) -> Tensor:
        return self.classifier(self.features(forces))  # (batch, classes)


def patient_loss(network: ForceCNN, critic: nn.Module, batch: dict, strength: float) -> Tensor:
    """Name the label; and, with some ``strength``, hide the study from a critic."""
    features = network.features(batch["forces"])
    loss = cross_entropy(network.classifier(features), batch["label"], label_smoothing=0.1)
    if strength:
        guesses = critic(GradientReversal.apply(features, strength))
        loss = loss + cross_entropy(guesses, batch["study"])
    return loss
