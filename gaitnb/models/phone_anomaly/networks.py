"""The paper's autoencoder and classifier, and the predictor that it tried first."""

import math

import torch
from torch import Tensor, nn
from torch.nn.functional import linear, mse_loss

from gaitnb.errors import GaitnbError
from gaitnb.models.phone_anomaly.recurrence import Recurrence

DROPOUT = 0.2


class PeepholeLSTM(nn.Module):
    """Stacked LSTM layers whose gates also see the cell. It is called as ``nn.LSTM`` is."""

    def __init__(self, inputs: int, hidden: int, layers: int = 2) -> None:
        super().__init__()
        sizes = [inputs] + [hidden] * (layers - 1)
        self.gates = nn.ModuleList(nn.Linear(size + hidden, 4 * hidden) for size in sizes)
        self.peepholes = nn.Parameter(torch.zeros(layers, 3, hidden))
        self.dropout = nn.Dropout(DROPOUT)

    def forward(self, x: Tensor) -> tuple[Tensor, tuple[Tensor, Tensor]]:  # (batch, frames, inputs)
        last_outputs, last_cells = [], []
        for layer, (gates, peep) in enumerate(zip(self.gates, self.peepholes, strict=True)):
            weight, bias = gates.parameters()
            from_input, from_output = weight.split([x.shape[2], peep.shape[1]], dim=1)
            inputs = linear(self.dropout(x) if layer else x, from_input, bias)  # all frames at once
            x, cell = Recurrence.apply(inputs, from_output, peep)
            last_outputs.append(x[:, -1])
            last_cells.append(cell)
        return x, (torch.stack(last_outputs), torch.stack(last_cells))


def two_layers(inputs: int, hidden: int, peepholes: bool) -> nn.Module:
    """PyTorch's own LSTM has no peepholes, but is many times faster."""
    if peepholes:
        return PeepholeLSTM(inputs, hidden)
    return nn.LSTM(inputs, hidden, num_layers=2, dropout=DROPOUT, batch_first=True)


class Seq2Seq(nn.Module):
    """Reads a cycle forward and backward, and rebuilds each frame from both."""

    def __init__(self, channels: int, hidden: int = 512, peepholes: bool = True) -> None:
        super().__init__()
        self.onward = two_layers(channels, hidden, peepholes)
        self.backward = two_layers(channels, hidden, peepholes)
        self.decoder = nn.Sequential(nn.Dropout(DROPOUT), nn.Linear(2 * hidden, channels))

    def forward(self, x: Tensor) -> tuple[Tensor, Tensor]:  # (batch, 200, C)
        onward, onward_state = self.onward(x)
        backward, backward_state = self.backward(x.flip(1))
        rebuilt = self.decoder(torch.cat([onward, backward.flip(1)], dim=2))
        state = torch.cat([*onward_state, *backward_state])  # (8, batch, hidden)
        return rebuilt, state.transpose(0, 1)


class Predictor(nn.Module):
    """Guesses each frame from those before it."""

    def __init__(self, channels: int, hidden: int = 512, peepholes: bool = True) -> None:
        super().__init__()
        self.lstm = two_layers(channels, hidden, peepholes)
        self.decoder = nn.Linear(hidden, channels)

    def forward(self, x: Tensor) -> Tensor:
        states = self.lstm(x[:, :-1])[0]
        expected = self.decoder(states)  # each next frame
        return expected - x[:, 1:]  # the errors


def rebuilding_loss(rebuilt: Tensor, cycles: Tensor) -> Tensor:
    """The mean squared error, over every frame and channel."""
    return mse_loss(rebuilt, cycles)


def image_shape(hidden: int) -> tuple[int, int]:
    """The rows and columns into which so many numbers fold: 32 x 16 for 512."""
    if hidden < 16 or hidden & (hidden - 1):
        raise GaitnbError(f"hidden cannot be {hidden}. Give a power of two, from 16 up.")
    columns = 2 ** (int(math.log2(hidden)) // 2)
    return hidden // columns, columns


def state_classifier(hidden: int = 512) -> nn.Sequential:
    """Folds each of the 8 state vectors into an image. The shapes are for 512 cells."""
    return nn.Sequential(
        nn.Unflatten(2, image_shape(hidden)),  # (batch, 8, 32, 16)
        nn.Conv2d(8, 16, (10, 6), stride=2, padding=(4, 2)),  # (batch, 16, 16, 8)
        nn.ReLU(),
        nn.MaxPool2d(4, stride=2, padding=1),  # (batch, 16, 8, 4)
        nn.Flatten(),
        nn.Linear(hidden, 2),
    )
