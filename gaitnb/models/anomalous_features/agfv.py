"""The paper's method: a small classifier on the latent values, with a weight for each class."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.models.anomalous_features.detector import FeatureDetector, Scorer
from gaitnb.models.anomalous_features.losses import weighted_loss
from gaitnb.models.anomalous_features.networks import feature_head
from gaitnb.models.anomalous_features.vae import GaitEncoder, paper_schedule
from gaitnb.models.base import Trained, count_weights, size_lazy_layers
from gaitnb.models.devices import pick_device, seeded
from gaitnb.models.training import Schedule


@dataclass
class NetworkScorer:
    head: nn.Module
    device: torch.device

    def __call__(self, codes: np.ndarray) -> np.ndarray:
        return self.head(torch.as_tensor(codes, device=self.device)).detach().cpu().numpy()


@dataclass(kw_only=True, eq=False)
class AGFV(FeatureDetector, Trained):
    """An ``encoder``, trained first and then frozen, and layers of 256, 64 and one per feature.

    Without ``weighted``, every cycle counts the same. The fitted encoder is ``encoder_``.
    ``network`` and ``loss`` take the place of ``feature_head`` and ``weighted_loss``.
    """

    network: Callable[..., Any] | None = None
    loss: Callable[..., Tensor] | None = None
    encoder: GaitEncoder = field(default_factory=GaitEncoder)
    weighted: bool = True
    schedule: Schedule = field(default_factory=paper_schedule)

    def _fit_inputs(self, data: Dataset) -> None:
        self.encoder_: GaitEncoder = self._own(self.encoder).fit(data)

    def _inputs(self, data: Dataset) -> np.ndarray:
        return self.encoder_.transform(data)

    def _fit_scorer(self, inputs: np.ndarray, has: np.ndarray) -> Scorer:
        device = pick_device(self.device)
        x, y = (torch.tensor(v, dtype=torch.float32, device=device) for v in (inputs, has))
        gamma = 1 - y.mean(dim=0) if self.weighted else torch.full_like(y[0], 0.5)
        gamma = gamma.clamp(1e-3, 1 - 1e-3)  # else a feature that nobody has would weigh nothing

        def step() -> Tensor:
            rows = torch.randint(len(x), (self.schedule.batch_size,), device=device)
            return (self.loss or weighted_loss)(head(x[rows]), y[rows], gamma)

        with seeded(self.seed, device):
            head = (self.network or feature_head)(x.shape[1], y.shape[1]).to(device)
            size_lazy_layers(head, step)
            self.history_ = self._take_steps(head, step)
        self.n_parameters_ = self.encoder_.n_parameters_ + count_weights(head)
        return NetworkScorer(head, device)
