"""The network and the loss of ``bone-net``."""

import torch
from torch import Tensor, nn
from torch.nn.functional import normalize

SMOOTHING = 0.1


def time_block(inputs: int, outputs: int, stride: int = 1, gap: int = 1) -> nn.Sequential:
    """A convolution over five frames that are ``gap`` apart."""
    return nn.Sequential(
        nn.Conv1d(inputs, outputs, 5, stride, 2 * gap, dilation=gap, bias=False),
        nn.BatchNorm1d(outputs),
        nn.ReLU(),
    )


class BoneCNN(nn.Module):
    """Three convolutions over time, and their mean."""

    def __init__(
        self, bones: int, classes: int, width: int = 64, *, unit: bool = True, motion: bool = True
    ) -> None:
        super().__init__()
        self.unit, self.motion = unit, motion
        channels = 6 * bones + 3 if motion else 3 * bones
        self.layers = nn.Sequential(
            nn.BatchNorm1d(channels, affine=False),  # scales the inputs
            time_block(channels, width),
            time_block(width, width, stride=2),
            time_block(width, width, gap=2),
        )
        self.classifier = nn.Linear(width, classes)

    def forward(self, vectors: Tensor) -> Tensor:  # (batch, frames, 1 + bones, 3)
        pelvis, bones = vectors[:, :, 0], vectors[:, :, 1:]
        x = (normalize(bones, dim=3) if self.unit else bones).flatten(2)
        if self.motion:  # add the change from each frame to the next
            x = torch.cat([x[:, 1:], x.diff(dim=1), pelvis.diff(dim=1)], dim=2)
        x = self.layers(x.transpose(1, 2))  # (batch, width, frames / 2)
        return self.classifier(x.mean(dim=2))  # (batch, classes)


def smoothed_loss(scores: Tensor, targets: Tensor) -> Tensor:
    """Cross-entropy, with a little of each label shared out among all the gaits."""
    surprise = -scores.log_softmax(dim=1)  # (batch, classes)
    at_the_truth = surprise.gather(1, targets[:, None]).mean()
    return (1 - SMOOTHING) * at_the_truth + SMOOTHING * surprise.mean()
