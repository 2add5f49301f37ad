"""The paper's two encoders, and the layer and the loss that adapt them."""

from typing import Any

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, softplus


class GradientReversal(torch.autograd.Function):
    """Changes nothing on the way forward, and turns the gradient round."""

    @staticmethod
    def forward(context: Any, features: Tensor, strength: float) -> Tensor:
        context.strength = strength
        return features.view_as(features)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, None]:
        return -context.strength * gradient, None


def domain_loss(critics: nn.ModuleList, source: Tensor, target: Tensor, strength: float) -> Tensor:
    """The cross-entropy of critics that should say yes to the target's features."""
    source = GradientReversal.apply(source, strength)
    target = GradientReversal.apply(target, strength)
    shares = source.chunk(len(critics))  # a batch lists its positions one after another
    losses = []
    for critic, own in zip(critics, shares, strict=True):
        false_yes = softplus(critic(own)).mean()  # -log(1 - p)
        false_no = softplus(-critic(target)).mean()  # -log(p)
        losses.append((false_yes + false_no) / 2)
    return torch.stack(losses).mean()


def adversarial_loss(
    network: Any, source: Tensor, labels: Tensor, target: Tensor | None, strength: float
) -> Tensor:
    """The classifier's loss on the sources, plus the critics' if there is a target."""
    both = source if target is None else torch.cat([source, target])
    features = network["encoder"](both)
    known, unknown = features[: len(source)], features[len(source) :]
    scores = network["classifier"](known)
    loss = cross_entropy(scores.flatten(0, -2), labels.flatten())
    if target is None:
        return loss
    return loss + domain_loss(network["critics"], known, unknown, strength)


class PatternEncoder(nn.Module):
    """Four convolutions, each of which halves the frames."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.layers, frames = nn.Sequential(), 128
        for outputs in (18, 36, 72, 144):
            self.layers.append(nn.Conv1d(channels, outputs, 3, stride=2, padding=1))
            self.layers.append(nn.LeakyReLU(0.1))
            channels, frames = outputs, frames // 2
        self.size = channels * frames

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
    return nn.Sequential(
        nn.Linear(inputs, hidden),
        nn.LeakyReLU(0.1),
        nn.Linear(hidden, hidden // 2),
        nn.LeakyReLU(0.1),
        nn.Linear(hidden // 2, outputs),
    )


def with_critics(encoder: Any, classes: int, critics: int) -> nn.ModuleDict:
    """An encoder, the classifier that reads its features, and so many critics."""
    classifier = three_layers(encoder.size, classes)
    judges = nn.ModuleList(three_layers(encoder.size, 1) for _ in range(critics))
    return nn.ModuleDict({"encoder": encoder, "classifier": classifier, "critics": judges})
