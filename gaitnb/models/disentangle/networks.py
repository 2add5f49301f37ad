"""The two encoders and the decoder. Cycles are (..., channels, frames).

The paper's layer sizes are in a supplement that we lack. ``width=1`` gives those of the model
that it adapts: Aberman et al., ACM Transactions on Graphics 38, 2019.
"""

import torch
from torch import Tensor, nn

PATTERN = (64, 96, 128)  # the channels of each layer, at a width of 1
SUBJECT = (32, 48, 64)
DECODER = (128, 64)
SLOPE = 0.2  # of the leaky ReLU, below zero
DROPOUT = 0.2


def scaled(sizes: tuple[int, ...], width: float) -> list[int]:
    return [max(1, round(size * width)) for size in sizes]


def pattern_encoder(channels: int, width: float) -> nn.Sequential:
    """Halves the frames three times, and so keeps a coarse time axis."""
    layers: list[nn.Module] = []
    for size in scaled(PATTERN, width):
        layers += [nn.Conv1d(channels, size, 8, stride=2, padding=3)]
        layers += [nn.LeakyReLU(SLOPE)]
        channels = size
    return nn.Sequential(*layers)


def subject_encoder(channels: int, width: float) -> nn.Sequential:
    """Ends with a maximum over time, so it cannot say *when* anything happened."""
    layers: list[nn.Module] = []
    for size in scaled(SUBJECT, width):
        layers += [nn.Conv1d(channels, size, 7, padding=3)]
        layers += [nn.LeakyReLU(SLOPE), nn.MaxPool1d(2)]
        channels = size
    return nn.Sequential(*layers, nn.AdaptiveMaxPool1d(1))


def decoder(code: int, channels: int, width: float) -> nn.Sequential:
    """Doubles the frames three times."""
    layers: list[nn.Module] = []
    for size in scaled(DECODER, width):
        layers += [nn.Upsample(scale_factor=2), nn.Conv1d(code, size, 7, padding=3)]
        layers += [nn.Dropout(DROPOUT), nn.LeakyReLU(SLOPE)]
        code = size
    layers += [nn.Upsample(scale_factor=2), nn.Conv1d(code, channels, 7, padding=3)]
    return nn.Sequential(*layers)


def over_batch(network: nn.Module, cycles: Tensor) -> Tensor:
    """Apply a network whatever axes stand before the channels and frames."""
    return network(cycles.flatten(0, -3)).unflatten(0, cycles.shape[:-2])


class TwoEncoderAutoencoder(nn.Module):
    """Splits a cycle into who and how, and builds a cycle from any two such codes."""

    def __init__(self, inputs: int, outputs: int, width: float = 1.0) -> None:
        super().__init__()
        self.subject = subject_encoder(inputs, width)
        self.pattern = pattern_encoder(inputs, width)
        code = scaled(SUBJECT, width)[-1] + scaled(PATTERN, width)[-1]
        self.decoder = decoder(code, outputs, width)

    def encode(self, cycles: Tensor) -> tuple[Tensor, Tensor]:
        return over_batch(self.subject, cycles), over_batch(self.pattern, cycles)

    def decode(self, subject: Tensor, pattern: Tensor) -> Tensor:
        at_every_moment = subject.expand(*subject.shape[:-1], pattern.shape[-1])
        both = torch.cat([at_every_moment, pattern], dim=-2)
        return over_batch(self.decoder, both)


def cascade_of(noisy: int, clean: int, width: float = 1.0) -> nn.ModuleDict:
    """Two autoencoders, for signals with these numbers of channels."""
    generator = TwoEncoderAutoencoder(noisy, clean, width)
    refiner = TwoEncoderAutoencoder(clean, clean, width)
    return nn.ModuleDict({"generator": generator, "refiner": refiner})


class OneEncoderAutoencoder(nn.Module):
    """The paper's Pattern Only: one code has to hold both the person and the pattern."""

    def __init__(self, channels: int, width: float = 1.0) -> None:
        super().__init__()
        self.pattern = pattern_encoder(channels, width)
        self.decoder = decoder(scaled(PATTERN, width)[-1], channels, width)


def code_size(frames: int, width: float) -> int:
    """The numbers in one pattern code."""
    return scaled(PATTERN, width)[-1] * frames // 8


def head(features: int, classes: int) -> nn.Sequential:
    """The classifier that reads a code."""
    return nn.Sequential(
        nn.Flatten(),
        nn.Dropout(DROPOUT),
        nn.Linear(features, 64),
        nn.LeakyReLU(SLOPE),
        nn.Linear(64, classes),
    )


class CycleLSTM(nn.Module):
    """Reads a cycle in both directions and classifies the two last states."""

    def __init__(self, channels: int, classes: int, width: float = 1.0) -> None:
        super().__init__()
        (size,) = scaled((128,), width)
        self.lstm = nn.LSTM(channels, size, batch_first=True, bidirectional=True)
        self.head = head(2 * size, classes)

    def forward(self, cycles: Tensor) -> Tensor:
        _, (last, _) = self.lstm(cycles.transpose(1, 2))  # (2 directions, batch, size)
        return self.head(last.transpose(0, 1))
