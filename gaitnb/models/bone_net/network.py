"""Three convolutions over time, and their average."""

import torch
from torch import Tensor, nn
from torch.nn.functional import normalize


class BoneNetwork(nn.Module):
    def __init__(
        self, bones: int, classes: int, width: int = 64, *, unit: bool = True, motion: bool = True
    ) -> None:
        super().__init__()
        self.unit, self.motion = unit, motion
        channels = 6 * bones + 3 if motion else 3 * bones
        self.layers = nn.Sequential(nn.BatchNorm2d(channels, affine=False))  # scales the inputs
        for inputs, stride, gap in ((channels, 1, 1), (width, 2, 1), (width, 1, 2)):
            # A 1-D convolution, written for a picture one row high: a CPU runs that faster.
            conv = nn.Conv2d(inputs, width, (1, 5), stride, (0, 2 * gap), (1, gap), bias=False)
            self.layers.extend([conv, nn.BatchNorm2d(width), nn.ReLU()])
        self.classifier = nn.Linear(width, classes)

    def forward(self, vectors: Tensor) -> Tensor:  # (batch, frames, 1 + bones, 3)
        pelvis, bones = vectors[:, :, 0], vectors[:, :, 1:]
        x = (normalize(bones, dim=3) if self.unit else bones).flatten(2)
        if self.motion:
            x = torch.cat([x[:, 1:], x.diff(dim=1), pelvis.diff(dim=1)], dim=2)
        x = self.layers(x[:, None].permute(0, 3, 1, 2))  # (batch, width, 1, frames / 2)
        return self.classifier(x.mean(dim=(2, 3)))  # (batch, classes)
