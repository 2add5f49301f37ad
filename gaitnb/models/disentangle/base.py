"""What the paper's networks have in common: training by steps, with a cache of the weights."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import torch
from sklearn.utils.validation import check_is_fitted
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.models.base import OnEpoch, Step, Trained, count_weights
from gaitnb.models.devices import pick_device, seeded
from gaitnb.models.disentangle.cycles import examples_of, form_of
from gaitnb.models.disentangle.inputs import Scaler
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import (
    Likeliest,
    also_for_one,
    classes_of,
)
from gaitnb.models.training import Schedule


def paper_schedule() -> Schedule:
    """1,000 steps from a rate of 0.002, which halves after every 200."""
    return Schedule(epochs=50, learning_rate=2e-3, batch_size=64, l2=0, halvings=4)


@dataclass(kw_only=True, eq=False)
class CycleNetwork(Trained, ABC):
    """A network for one ``signal`` of the cycles that ``cut_cycles`` makes.

    ``width`` scales its layers. After ``fit`` it has ``network_``, ``history_`` and
    ``n_parameters_``.
    """

    signal: str = "clean"
    width: float = 1.0
    schedule: Schedule = field(default_factory=paper_schedule)

    @abstractmethod
    def _prepare(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        """A new network, and a function that draws a batch and returns its loss."""

    @remembers_training
    def fit(self, data: Dataset, *, on_epoch: OnEpoch | None = None) -> Self:
        """Train for the whole schedule. No epoch is chosen, so nobody is needed for validation."""
        self.classes_, self.device_ = classes_of(data), pick_device(self.device)
        self.scale_ = Scaler(data, self.signal, self.device_)
        self.form_ = form_of(data, self.signal)
        self.targets_ = torch.as_tensor(
            np.searchsorted(self.classes_, data.labels), device=self.device_
        )
        with seeded(self.seed, self.device_):
            network, step = self._prepare(data, self.scale_(data))
            self.network_: Any = network.to(self.device_).eval()
            self.n_parameters_ = count_weights(network)
            self.history_ = self._take_steps(network, step, data.digest, on_epoch=on_epoch)
        return self

    def _any_rows(self, rows: Tensor | None = None, share: float = 1.0) -> Tensor:
        """A ``share`` of a batch, drawn from ``rows`` or from all the training cycles."""
        count = len(self.targets_ if rows is None else rows)
        size = max(1, round(share * self.schedule.batch_size))
        drawn = torch.randint(count, (size,), device=self.device_)
        return drawn if rows is None else rows[drawn]


@dataclass(kw_only=True, eq=False)
class CycleClassifier(Likeliest, CycleNetwork, ABC):
    """One that answers with a pattern."""

    examples_of = examples_of

    def _scores(self, data: Dataset) -> Tensor:
        return self.network_(self.scale_(data))

    @also_for_one
    @torch.no_grad()
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_`` for each cycle."""
        check_is_fitted(self)
        return self._scores(data).softmax(dim=1).cpu().numpy()
