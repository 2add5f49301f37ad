"""What the paper's networks have in common: how they are fitted and how they predict."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import ceil
from typing import Any, Self

import numpy as np
import pandas as pd
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.base import OnEpoch, Step, Trained, size_lazy_layers
from gaitnb.models.devices import picture_layout
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import (
    Learner,
    also_for_one,
    check_not_empty,
    classes_of,
    skeleton_rate,
    walk_like_training,
)
from gaitnb.models.skeleton_pressure.inputs import LEGS_AND_SPINE, Inputs
from gaitnb.models.skeleton_pressure.learning import gait_loss, train_epoch
from gaitnb.models.skeleton_pressure.networks import GaitNetwork
from gaitnb.models.training import run_epochs


@dataclass(kw_only=True, eq=False)
class NetworkClassifier(Learner, Trained, ABC):
    """A ``GaitNetwork`` with its preprocessing. Subclasses say which encoders it has.

    ``network``, ``loss`` and ``loop`` take the place of ``GaitNetwork``, ``gait_loss`` and
    ``train_epoch``, and are called as those are. After ``fit`` it has ``network_``, ``history_``,
    ``classes_`` and ``n_parameters_``.
    """

    network: Callable[..., Any] | None = None
    loss: Callable[[Tensor, Tensor], Tensor] | None = None
    loop: Callable[..., float] | None = None

    examples_of = walk_like_training

    @abstractmethod
    def _encoders(self, data: Dataset, validation: Dataset | None) -> dict[str, nn.Module]:
        """The encoder of each sensor, as training should find it."""

    def _joints(self, data: Dataset) -> tuple[str, ...]:
        return LEGS_AND_SPINE

    def _scale_over(self) -> str:
        return "walk"

    @remembers_training
    def fit(
        self, data: Dataset, *, validation: Dataset | None = None, on_epoch: OnEpoch | None = None
    ) -> Self:
        """Train on ``data``; keep the epoch that does best on ``validation``, else the last."""
        return self._fit_network(data, validation, on_epoch=on_epoch)

    def _prepare(self, data: Dataset, validation: Dataset | None) -> tuple[nn.Module, Any]:
        """Build the network. It has no single step, since ``_train`` runs the ``loop``."""
        self.classes_ = classes_of(data)
        self.joints_ = self._joints(data)
        self.rate_hz_ = skeleton_rate(data)
        build: Callable[..., Any] = self.network or GaitNetwork
        network = build(self._encoders(data, validation), len(self.classes_))
        self.network_ = network.to(self.device_).eval()
        size_lazy_layers(network, lambda: self._scores(self._inputs(data.take([0]))))
        return network.to(memory_format=picture_layout(self.device_)), None

    @also_for_one
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_`` for each recording."""
        return self._scores(self._inputs(data)).softmax(dim=1).cpu().numpy()

    def _train(self, inputs: tuple, step: Step, on_epoch: OnEpoch | None) -> pd.DataFrame:
        """An epoch is a pass over the data, by the ``loop``."""
        data, validation = inputs
        walks = self._inputs(data)
        targets = self._targets(data)
        # Batches of nearly equal size, since batch normalisation cannot train on one example.
        count = min(ceil(len(data) / self.schedule.batch_size), len(data) // 2)

        def batches() -> Iterator[tuple[dict[str, Tensor], Tensor]]:
            for encoder in self.network_.encoders.values():
                if not any(p.requires_grad for p in encoder.parameters()):
                    encoder.eval()  # frozen means its batch statistics too
            for rows in torch.randperm(len(data), device=self.device_).tensor_split(count):
                yield walks.augmented(rows), targets[rows]

        validate = None if validation is None else self._validator(validation)
        loop = self.loop or train_epoch
        loss = self.loss or gait_loss
        return run_epochs(
            self.network_,
            lambda optimiser: loop(self.network_, batches(), loss, optimiser),
            self.schedule,
            validate=validate,
            on_epoch=on_epoch,
            progress=self.progress,
        )

    def _validator(self, validation: Dataset) -> Callable[[], dict[str, float]]:
        """A function that scores the network, as it then is, on the validation people."""
        known = validation.where(label=self.classes_)  # no epoch can get an unseen label right
        if not len(known):
            raise GaitnbError(
                "The validation people have none of the training labels. "
                "Validate on people with the same labels, or pass no validation set."
            )

        inputs = self._inputs(known)
        targets = self._targets(known)

        def validate() -> dict[str, float]:
            scores = self._scores(inputs)
            return {
                "validation_accuracy": (scores.argmax(dim=1) == targets).float().mean().item(),
                "validation_loss": cross_entropy(scores, targets).item(),
            }

        return validate

    @torch.no_grad()
    def _scores(self, inputs: Inputs) -> Tensor:
        batches = torch.arange(inputs.count, device=self.device_).split(self.schedule.batch_size)
        return torch.cat([self.network_(inputs.middle(rows)) for rows in batches])

    def _inputs(self, data: Dataset) -> Inputs:
        check_not_empty(data)
        sensors = list(self.network_.encoders)
        return Inputs(data, sensors, self.joints_, self.device_, scale_over=self._scale_over())

    def _targets(self, data: Dataset) -> Tensor:
        return self._tensor(np.searchsorted(self.classes_, data.labels))
