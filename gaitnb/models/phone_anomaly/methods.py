"""The paper's two methods. Each first learns normal cycles, and then a boundary."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import torch
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.utils.validation import check_is_fitted
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from gaitnb.datasets import Dataset
from gaitnb.models.base import OnEpoch, Step, Trained
from gaitnb.models.likeness import remembers_training
from gaitnb.models.phone_anomaly.cycles import scaled, scaler_of
from gaitnb.models.phone_anomaly.detector import AnomalyDetector, divide, is_anomalous
from gaitnb.models.phone_anomaly.networks import (
    Predictor,
    Seq2Seq,
    rebuilding_loss,
    state_classifier,
)
from gaitnb.models.training import Schedule


def paper_schedule(epochs: int = 294) -> Schedule:
    """Plain SGD, as the paper has it. Its 21 passes are 294 of our epochs, and its 11 are 177."""
    return Schedule(
        epochs=epochs,
        optimiser="sgd",
        learning_rate=0.01,
        halve_every=1000,
        clip_norm=5,
        batch_size=16,
        l2=0,
    )


@dataclass(kw_only=True, eq=False)
class NormalModel(Trained, ABC):
    """An LSTM that learns from cycles alone, and then describes any cycle in its own terms."""

    hidden: int = 512
    peepholes: bool = True
    schedule: Schedule = field(default_factory=paper_schedule)

    @abstractmethod
    def _network(self, channels: int) -> nn.Module: ...

    @abstractmethod
    def _loss(self, x: Tensor) -> Tensor: ...

    @abstractmethod
    def _describe(self, x: Tensor) -> Tensor: ...

    def _prepare(self, data: Dataset) -> tuple[nn.Module, Step]:
        """For ``data`` that should be normal cycles."""
        self.scale_ = scaler_of(data)
        x = self._inputs(data)
        return self._network(x.shape[2]), lambda: self._loss(x[self._random_rows(len(x))])

    @torch.no_grad()
    def transform(self, data: Dataset) -> Tensor:
        """The description of each cycle."""
        check_is_fitted(self)
        return torch.cat([self._describe(batch) for batch in self._inputs(data).split(128)])

    def _inputs(self, data: Dataset) -> Tensor:
        return self._tensor(scaled(data, self.scale_))


@dataclass(kw_only=True, eq=False)
class CycleAutoencoder(NormalModel):
    """A ``Seq2Seq``. It describes a cycle by its last state: (8, hidden).

    ``network`` and ``loss`` take the place of ``Seq2Seq`` and ``rebuilding_loss``.
    """

    network: Callable[..., Any] | None = None
    loss: Callable[[Tensor, Tensor], Tensor] | None = None

    def _network(self, channels: int) -> nn.Module:
        return (self.network or Seq2Seq)(channels, self.hidden, self.peepholes)

    def _loss(self, x: Tensor) -> Tensor:
        return (self.loss or rebuilding_loss)(self.network_(x)[0], x)

    def _describe(self, x: Tensor) -> Tensor:
        return self.network_(x)[1]

    @torch.no_grad()
    def rebuild(self, data: Dataset) -> tuple[np.ndarray, np.ndarray]:
        """The scaled cycles and the network's copies of them, each (cycles, frames, channels)."""
        x = self._inputs(data)
        return x.cpu().numpy(), self.network_(x)[0].cpu().numpy()

    @torch.no_grad()
    def errors(self, data: Dataset) -> np.ndarray:
        """How badly each cycle is rebuilt, as a share of the training cycles' variance."""
        batches = self._inputs(data).split(128)
        errors = [(self.network_(x)[0] - x).square().mean(dim=(1, 2)) for x in batches]
        return torch.cat(errors).cpu().numpy()


@dataclass(kw_only=True, eq=False)
class NextSample(NormalModel):
    """A ``Predictor``. It describes a cycle by the size and spread of each channel's errors."""

    def _network(self, channels: int) -> nn.Module:
        return Predictor(channels, self.hidden, self.peepholes)

    def _loss(self, x: Tensor) -> Tensor:
        return self.network_(x).square().mean()

    def _describe(self, x: Tensor) -> Tensor:
        squared = self.network_(x).square()
        return torch.cat([squared.mean(dim=1), squared.std(dim=1)], dim=1).clamp(min=1e-12).log()


@dataclass(kw_only=True, eq=False)
class Seq2SeqCNN(AnomalyDetector, Trained):
    """An ``autoencoder`` of some normal walks, frozen, and a CNN on its state for the others.

    ``network`` takes the place of ``state_classifier``.
    """

    network: Callable[..., Any] | None = None
    autoencoder: CycleAutoencoder = field(default_factory=CycleAutoencoder)
    schedule: Schedule = field(default_factory=lambda: paper_schedule(177))

    def _prepare(self, data: Dataset) -> tuple[nn.Module, Step]:
        """Each of the CNN's batches is half normal and half anomalous."""
        usual, others = divide(data)
        answers = is_anomalous(others)
        network = (self.network or state_classifier)(self.autoencoder.hidden)
        self.autoencoder_: CycleAutoencoder = self._own(self.autoencoder).fit(usual)
        states = self.autoencoder_.transform(others)

        kinds = [self._tensor(np.flatnonzero(answers == kind)) for kind in (0, 1)]
        half = self.schedule.batch_size // 2
        wanted = self._tensor([0, 1]).repeat_interleave(half)

        def step() -> Tensor:
            rows = [own[torch.randint(len(own), (half,), device=self.device_)] for own in kinds]
            return cross_entropy(network(states[torch.cat(rows)]), wanted)

        return network, step

    def _used_in_predicting(self) -> list[nn.Module]:
        return [self.autoencoder_.network_, self.network_]

    @torch.no_grad()
    def decision_function(self, data: Dataset) -> np.ndarray:
        logits = self.network_(self.autoencoder_.transform(data))
        return (logits[:, 1] - logits[:, 0]).cpu().numpy()


@dataclass(kw_only=True, eq=False)
class PredictionError(AnomalyDetector, Trained):
    """A ``predictor`` of some normal walks, and an SVM on its errors for all the others."""

    predictor: NextSample = field(default_factory=NextSample)

    @remembers_training
    def fit(self, data: Dataset, *, on_epoch: OnEpoch | None = None) -> Self:
        """The predictor has its own schedule, and the SVM needs none."""
        usual, others = divide(data)
        answers = is_anomalous(others)
        self.predictor_: NextSample = self._own(self.predictor).fit(usual, on_epoch=on_epoch)
        self.svm_ = make_pipeline(StandardScaler(), SVC(class_weight="balanced"))
        self.svm_.fit(self.predictor_.transform(others).cpu().numpy(), answers)
        self.n_parameters_ = self.predictor_.n_parameters_
        return self

    def decision_function(self, data: Dataset) -> np.ndarray:
        return self.svm_.decision_function(self.predictor_.transform(data).cpu().numpy())
