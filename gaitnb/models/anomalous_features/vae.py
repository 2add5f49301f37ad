"""Sixteen variational autoencoders that share no weight, computed as one."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import torch
from sklearn.utils.validation import check_is_fitted
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.anomalous_features.losses import vae_loss
from gaitnb.models.anomalous_features.sticks import FRAMES, SEGMENTS, stacked
from gaitnb.models.base import Step, Trained
from gaitnb.models.scaling import Scaler
from gaitnb.models.training import Schedule

LATENT = 256
LEAST_SPREAD = 0.01  # about half a degree; scaling up a smaller one would only magnify noise


class StackedLinear(nn.Module):
    """``count`` separate linear layers, as one batched matrix product."""

    def __init__(self, count: int, inputs: int, outputs: int) -> None:
        super().__init__()
        bound = inputs**-0.5  # as nn.Linear starts
        weight = torch.empty(count, inputs, outputs).uniform_(-bound, bound)
        self.weight = nn.Parameter(weight)
        self.bias = nn.Parameter(torch.empty(count * outputs).uniform_(-bound, bound))

    def forward(self, x: Tensor) -> Tensor:  # (count, batch, inputs)
        return torch.baddbmm(self.bias.view(len(x), 1, -1), x, self.weight)


class StackedVAE(nn.Module):
    """``count`` VAEs, each from ``size`` numbers to ``latent`` and back."""

    def __init__(
        self, count: int = 16, size: int = 303, hidden: int = 128, latent: int = 16
    ) -> None:
        super().__init__()
        self.encoder = nn.Sequential(
            StackedLinear(count, size, hidden), nn.ReLU(), StackedLinear(count, hidden, 2 * latent)
        )
        self.decoder = nn.Sequential(
            StackedLinear(count, latent, hidden), nn.ReLU(), StackedLinear(count, hidden, size)
        )

    def encode(self, x: Tensor) -> tuple[Tensor, Tensor]:  # each (count, batch, latent)
        mean, log_variance = self.encoder(x).chunk(2, dim=-1)
        return mean, log_variance.clamp(max=4)  # or its exponential could overflow


def paper_schedule(epochs: int = 5000) -> Schedule:
    """Adam at the paper's rate, for its 100,000 steps at most. The batch and penalty are ours."""
    return Schedule(epochs=epochs, learning_rate=5e-4, batch_size=64, l2=1e-3)


@dataclass(kw_only=True, eq=False)
class GaitEncoder(Trained):
    """A gait vector to 256 latent values, through ``count`` VAEs that divide its segments.

    It learns from no labels. Each segment and axis is scaled by the training cycles' spread.
    ``network`` and ``loss`` take the place of ``StackedVAE`` and ``vae_loss``, and are called as
    those are.
    """

    network: Callable[..., Any] | None = None
    loss: Callable[..., Tensor] | None = None
    count: int = 16
    hidden: int = 128
    schedule: Schedule = field(default_factory=paper_schedule)

    def _prepare(self, data: Dataset) -> tuple[nn.Module, Step]:
        if self.count not in (1, 2, 4, 8, 16):
            raise GaitnbError(f"count cannot be {self.count}. Give 1, 2, 4, 8 or 16.")
        cosines = stacked(data, "cosines")
        mean_cycle = cosines.mean(axis=0)
        spread = (cosines - mean_cycle).std(axis=(0, 1))
        self.scaler_ = Scaler(mean_cycle, spread.clip(LEAST_SPREAD))
        x = self._inputs(data)

        # The VAEs share the latent numbers out among them.
        build: Callable[..., Any] = self.network or StackedVAE
        vae = build(self.count, x.shape[2], self.hidden, LATENT // self.count)
        loss: Callable[..., Tensor] = self.loss or vae_loss

        def step() -> Tensor:
            rows = self._random_rows(len(data))
            return loss(vae, x.index_select(1, rows))  # ten times as fast as x[:, rows]

        return vae, step

    def _used_in_predicting(self) -> list[nn.Module]:
        return [self.network_.encoder]

    @torch.no_grad()
    def transform(self, data: Dataset) -> np.ndarray:
        """The latent means, segment after segment: (cycles, 256)."""
        check_is_fitted(self)
        mean, _ = self.network_.encode(self._inputs(data))
        return mean.transpose(0, 1).flatten(1).cpu().numpy()

    @torch.no_grad()
    def inverse_transform(self, codes: np.ndarray) -> np.ndarray:
        """The cosines that latent values decode to: (cycles, 101, 16, 3)."""
        latent = torch.as_tensor(codes, dtype=torch.float32, device=self.device_)
        x = self.network_.decoder(latent.reshape(len(codes), self.count, -1).transpose(0, 1))
        by_segment = x.transpose(0, 1).reshape(len(codes), len(SEGMENTS), FRAMES, 3)
        return self.scaler_.undo(by_segment.transpose(1, 2).cpu().numpy())

    def error_deg(self, data: Dataset, *, baseline: bool = False) -> float:
        """The mean angle between a segment and its reconstruction, or the mean training cycle's."""
        true = stacked(data, "cosines")
        made = self.scaler_.mean if baseline else self.inverse_transform(self.transform(data))
        angles = np.arctan2(np.linalg.norm(np.cross(true, made), axis=-1), np.vecdot(true, made))
        return float(np.degrees(angles[true.any(axis=-1)]).mean())

    def _inputs(self, data: Dataset) -> Tensor:
        scaled = self.scaler_(stacked(data, "cosines"))
        parts = scaled.swapaxes(1, 2).reshape(len(data), self.count, -1).swapaxes(0, 1)
        return self._tensor(np.ascontiguousarray(parts))
