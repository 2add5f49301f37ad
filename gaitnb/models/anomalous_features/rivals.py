"""The paper's baseline, which knows only normal gait, and ours, which is plain regression."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import torch
from sklearn.base import BaseEstimator
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import StandardScaler
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import feature_table
from gaitnb.io.bodies.joints import parents
from gaitnb.models.anomalous_features.detector import FeatureDetector, Scorer, operating_points
from gaitnb.models.anomalous_features.sticks import LAYOUT, stacked
from gaitnb.models.anomalous_features.vae import StackedLinear, paper_schedule
from gaitnb.models.base import Step, Trained
from gaitnb.models.training import Schedule

SIZES = (17, 128, 32, 8, 32, 128, 17)
SPARSITY = 0.05
NOT_HEELS = [i for i, point in enumerate(parents(LAYOUT)) if not point.startswith("heel")]


@dataclass
class LinearScorer:
    weights: np.ndarray
    bias: np.ndarray

    def __call__(self, inputs: np.ndarray) -> np.ndarray:
        return inputs @ self.weights + self.bias


class LinearDetector(FeatureDetector, BaseEstimator):
    """An untuned logistic regression per feature, with equal classes, on every fifth frame."""

    def _fit_inputs(self, data: Dataset) -> None:
        self.scaler_ = StandardScaler().fit(self._frames(data))

    def _inputs(self, data: Dataset) -> np.ndarray:
        return self.scaler_.transform(self._frames(data))

    def _frames(self, data: Dataset) -> np.ndarray:
        return stacked(data, "cosines")[:, ::5].reshape(len(data), -1)

    def _fit_scorer(self, inputs: np.ndarray, has: np.ndarray) -> Scorer:
        weights = np.zeros((inputs.shape[1], has.shape[1]))
        bias = np.where(has.any(axis=0), 10.0, -10.0)  # stays so for a feature with one class
        for i in np.flatnonzero(has.any(axis=0) & ~has.all(axis=0)):
            fit = LogisticRegression(class_weight="balanced", max_iter=2000).fit(inputs, has[:, i])
            weights[:, i] = fit.coef_[0]
            bias[i] = fit.intercept_[0]
        self.n_parameters_ = weights.size + bias.size
        return LinearScorer(weights, bias)


class PostureAutoencoders(nn.Sequential):
    """One autoencoder for each axis, from the 17 points of one frame to 8 values and back."""

    def __init__(self) -> None:
        bends = [nn.Sigmoid, *[nn.Tanh] * 4, nn.Sigmoid]
        super().__init__()
        for (inputs, outputs), bend in zip(pairwise(SIZES), bends, strict=True):
            self.append(nn.Sequential(StackedLinear(3, inputs, outputs), bend()))

    def loss(self, x: Tensor) -> Tensor:  # (3, frames, 17)
        """The error, and a penalty unless each first-layer unit is 5% active on average."""
        first, *others = self
        made = first(x)
        active = made.mean(dim=1).clamp(1e-6, 1 - 1e-6)
        for layer in others:
            made = layer(made)
        sparse = torch.full_like(active, SPARSITY)
        divergence = sparse * (sparse / active).log()
        divergence += (1 - sparse) * ((1 - sparse) / (1 - active)).log()
        return (made - x).square().sum(dim=2).mean(dim=1).sum() + divergence.mean(dim=1).sum()


@dataclass(kw_only=True, eq=False)
class Nguyen(FeatureDetector, Trained):
    """Nguyen, Huynh and Meunier (2018): how badly autoencoders of normal postures rebuild a cycle.

    Each axis's error is divided by its mean on normal gait, and the three are summed. That one
    score serves for every feature, and its threshold is at the training cycles' equal error.
    """

    schedule: Schedule = field(default_factory=paper_schedule)

    def _fit_inputs(self, data: Dataset) -> None:
        normal = data.take(np.flatnonzero(~feature_table(data).any(axis=1)))
        self._fit_network(normal)
        self.usual_ = self._errors(normal).mean(axis=0)

    def _prepare(self, normal: Dataset) -> tuple[nn.Module, Step]:
        postures = self._postures(normal).flatten(1, 2)
        network = PostureAutoencoders()
        return network, lambda: network.loss(postures[:, self._random_rows(postures.shape[1])])

    def _postures(self, data: Dataset) -> Tensor:
        """Each axis of each frame stretched from 0 to 1: (3, cycles, frames, 17)."""
        points = np.moveaxis(stacked(data, "stick")[:, :, NOT_HEELS], 3, 0)
        scaled = points - points.min(axis=-1, keepdims=True)
        scaled /= scaled.max(axis=-1, keepdims=True).clip(1e-9)
        return self._tensor(scaled)

    @torch.no_grad()
    def _errors(self, data: Dataset) -> np.ndarray:
        errors = [
            (self.network_(x) - x).square().mean(dim=(1, 2)) for x in self._postures(data).unbind(1)
        ]
        return torch.stack(errors).cpu().numpy()

    def _inputs(self, data: Dataset) -> np.ndarray:
        return np.log((self._errors(data) / self.usual_).mean(axis=1, keepdims=True))

    def _fit_scorer(self, inputs: np.ndarray, has: np.ndarray) -> Scorer:
        cuts = [operating_points(column, inputs[:, 0])["equal error"] for column in has.T]
        return LinearScorer(np.ones((1, len(cuts))), -np.array(cuts))
