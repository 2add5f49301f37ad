"""The paper's method: a small classifier on the latent values, with a weight for each class."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.models.anomalous_features.detector import FeatureDetector, Scorer
from gaitnb.models.anomalous_features.losses import weighted_loss
from gaitnb.models.anomalous_features.networks import feature_head
from gaitnb.models.anomalous_features.vae import GaitEncoder, paper_schedule
from gaitnb.models.base import Step, Trained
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
        head = replace(self, cache_dir=None)._fit_network(
            inputs, has
        )  # too quick to be worth keeping
        self.history_ = head.history_
        self.n_parameters_ = self.encoder_.n_parameters_ + head.n_parameters_
        return NetworkScorer(head.network_, head.device_)

    def _prepare(self, inputs: np.ndarray, has: np.ndarray) -> tuple[nn.Module, Step]:
        x = self._tensor(inputs).float()
        y = self._tensor(has).float()
        gamma = 1 - y.mean(dim=0) if self.weighted else torch.full_like(y[0], 0.5)
        gamma = gamma.clamp(1e-3, 1 - 1e-3)  # else a feature that nobody has would weigh nothing
        head = (self.network or feature_head)(x.shape[1], y.shape[1])
        loss = self.loss or weighted_loss

        def step() -> Tensor:
            rows = self._random_rows(len(x))
            return loss(head(x[rows]), y[rows], gamma)

        return head, step
