"""The paper's two encoders, and the layer and the loss that adapt them."""

from itertools import pairwise
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn.functional import softplus


class GradientReversal(torch.autograd.Function):
    """Changes nothing on the way forward, and turns the gradient round on the way back."""

    @staticmethod
    def forward(context: Any, features: Tensor, strength: float) -> Tensor:
        context.strength = strength
        return features.view_as(features)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, None]:
        return -context.strength * gradient, None


def domain_loss(critics: nn.ModuleList, source: Tensor, target: Tensor, strength: float) -> Tensor:
    """The cross-entropy of critics that answer 1 for the target and 0 for their own source.

    ``source`` has the same number of examples from each position, in order. One critic gets them
    all (DANN); otherwise there is a critic for each position (MS-DANN).
    """
    source, target = (GradientReversal.apply(x, strength) for x in (source, target))
    losses = [
        (softplus(critic(own)).mean() + softplus(-critic(target)).mean()) / 2
        for critic, own in zip(critics, source.chunk(len(critics)), strict=True)
    ]
    return torch.stack(losses).mean()


class PatternEncoder(nn.Module):
    """Four convolutions, each of which halves the frames."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.layers, self.size = nn.Sequential(), 144 * 8
        for inputs, outputs in pairwise((channels, 18, 36, 72, 144)):
            self.layers.append(nn.Conv1d(inputs, outputs, 3, stride=2, padding=1))
            self.layers.append(nn.LeakyReLU(0.1))

    def forward(self, x: Tensor) -> Tensor:  # (batch, 128, channels)
        return self.layers(x.transpose(1, 2)).flatten(1)  # (batch, size)


class PhaseEncoder(nn.Module):
    """Three LSTM layers that read the window in both directions."""

    def __init__(self, channels: int, hidden: int = 128) -> None:
        super().__init__()
        self.lstm = nn.LSTM(channels, hidden, num_layers=3, bidirectional=True, batch_first=True)
        self.size = 2 * hidden

    def forward(self, x: Tensor) -> Tensor:  # (batch, 128, channels)
        return self.lstm(x)[0]  # (batch, 128, size): features for every frame


def three_layers(inputs: int, outputs: int, hidden: int = 64) -> nn.Sequential:
    """The classifier, and each critic."""
    layers = [nn.Linear(inputs, hidden), nn.LeakyReLU(0.1), nn.Linear(hidden, hidden // 2)]
    return nn.Sequential(*layers, nn.LeakyReLU(0.1), nn.Linear(hidden // 2, outputs))
