"""What the paper's networks have in common: training by steps, with a cache of the weights."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
import torch
from sklearn.base import BaseEstimator
from sklearn.utils.validation import check_is_fitted
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.models.devices import pick_device, seeded
from gaitnb.models.disentangle.inputs import Scaler
from gaitnb.models.method import classes_of
from gaitnb.models.training import Schedule, train
from gaitnb.models.weights import recall_or_train, weights_file

STEPS_PER_EPOCH = 20  # the paper counts steps, and draws every batch at random
Step = Callable[[], Tensor]


def paper_schedule() -> Schedule:
    """1,000 steps from a rate of 0.002, which halves after every 200."""
    return Schedule(epochs=50, learning_rate=2e-3, batch_size=64, l2=0, halvings=4)


@dataclass(kw_only=True, eq=False)
class CycleNetwork(BaseEstimator, ABC):
    """A network for one ``signal`` of the cycles that ``cut_cycles`` makes.

    ``width`` scales its layers. After ``fit`` it has ``network_``, ``history_`` and
    ``n_parameters_``. With a ``cache_dir``, a fit of the same code, settings and data is read back.
    """

    signal: str = "clean"
    width: float = 1.0
    schedule: Schedule = field(default_factory=paper_schedule)
    seed: int = 0
    device: str = "auto"
    progress: bool = True
    cache_dir: Path | None = None

    @abstractmethod
    def _prepare(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        """A new network, and a function that draws a batch and returns its loss."""

    def fit(self, data: Dataset, *, on_epoch: Callable[[pd.DataFrame], None] | None = None) -> Self:
        """Train for the whole schedule. No epoch is chosen, so nobody is needed for validation."""
        self.classes_, self.device_ = classes_of(data), pick_device(self.device)
        self.scale_ = Scaler(data, self.signal, self.device_)
        self.targets_ = torch.as_tensor(
            np.searchsorted(self.classes_, data.labels), device=self.device_
        )
        with seeded(self.seed, self.device_):
            network, step = self._prepare(data, self.scale_(data))
            self.network_: Any = network.to(self.device_).eval()
            self.n_parameters_ = sum(p.numel() for p in network.parameters())

            def losses() -> Iterator[Tensor]:
                return (step() for _ in range(STEPS_PER_EPOCH))

            self.history_ = recall_or_train(
                weights_file(self, self.cache_dir, data.digest),
                network,
                lambda: train(
                    network, losses, self.schedule, on_epoch=on_epoch, progress=self.progress
                ),
            )
        return self

    def _any_rows(self, rows: Tensor | None = None, share: float = 1.0) -> Tensor:
        """A ``share`` of a batch, drawn from ``rows`` or from all the training cycles."""
        count = len(self.targets_ if rows is None else rows)
        size = max(1, round(share * self.schedule.batch_size))
        drawn = torch.randint(count, (size,), device=self.device_)
        return drawn if rows is None else rows[drawn]


@dataclass(kw_only=True, eq=False)
class CycleClassifier(CycleNetwork, ABC):
    """One that answers with a pattern."""

    def _scores(self, data: Dataset) -> Tensor:
        return self.network_(self.scale_(data))

    @torch.no_grad()
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_`` for each cycle."""
        check_is_fitted(self)
        return self._scores(data).softmax(dim=1).cpu().numpy()

    def predict(self, data: Dataset) -> np.ndarray:
        """The likeliest pattern for each cycle."""
        likeliest = self.predict_proba(data).argmax(axis=1)
        return self.classes_[likeliest]
