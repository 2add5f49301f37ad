"""What the book's trained methods have in common: their settings, and a cache of their weights."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd
import torch
from sklearn.base import BaseEstimator
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.models.cache.opened import data_files_read
from gaitnb.models.cache.weights import recall_or_train
from gaitnb.models.devices import pick_device, seeded
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import classes_of
from gaitnb.models.training import Schedule, train

STEPS_PER_EPOCH = 20  # for methods that count steps, and draw every batch at random
Step = Callable[[], Tensor]
OnEpoch = Callable[[pd.DataFrame], None]


@dataclass(kw_only=True, eq=False)
class Trained(BaseEstimator):
    """A method with a network. A subclass says in ``_prepare`` what that is, and what it learns.

    After ``fit`` it has ``network_``, ``history_`` and ``n_parameters_``. With a ``cache_dir``, a
    fit of the same code, settings and data is read back from there.
    """

    schedule: Schedule = field(default_factory=Schedule)
    seed: int = 0
    device: str = "auto"
    progress: bool = True
    cache_dir: Path | None = None

    @remembers_training
    def fit(self, data: Dataset, *, on_epoch: OnEpoch | None = None) -> Self:
        """Train for the whole schedule. No epoch is chosen, so nobody is needed for validation."""
        return self._fit_network(data, on_epoch=on_epoch)

    def _prepare(self, *args: Any, **kwargs: Any) -> tuple[nn.Module, Step]:
        """A new network, and a function that draws a batch and returns its loss."""
        raise NotImplementedError

    def _fit_network(self, *inputs: Any, on_epoch: OnEpoch | None = None) -> Self:
        """Prepare ``network_`` for the ``inputs``, and train it or find it in the cache."""
        self.device_ = pick_device(self.device)
        with seeded(self.seed, self.device_), data_files_read():
            network, step = self._prepare(*inputs)
            self.network_: Any = network.to(self.device_).eval()
            size_lazy_layers(network, step)
            self.n_parameters_ = count_weights(*self._used_in_predicting())
            training = partial(self._train, inputs, step, on_epoch)
            self.history_ = recall_or_train(self, inputs, training, on_epoch)
        return self

    def _train(self, inputs: tuple, step: Step, on_epoch: OnEpoch | None) -> pd.DataFrame:
        losses = partial(epoch_of, step)
        return train(
            self.network_, losses, self.schedule, on_epoch=on_epoch, progress=self.progress
        )

    def _used_in_predicting(self) -> list[nn.Module]:
        """The parts of the network whose weights count as its size."""
        return [self.network_]

    def _random_rows(self, count: int) -> Tensor:
        """A batch of places among so many examples."""
        return torch.randint(count, (self.schedule.batch_size,), device=self.device_)

    def _tensor(self, values: Any) -> Tensor:
        return torch.as_tensor(values, device=self.device_)

    def _class_numbers(self, data: Dataset) -> Tensor:
        """Note ``classes_``, and give each recording's place among them."""
        self.classes_ = classes_of(data)
        return self._tensor(np.searchsorted(self.classes_, data.labels))

    def _own(self, part: "Trained") -> Any:
        """A copy of a method inside this one, with this one's seed, device and cache."""
        return replace(
            part,
            seed=self.seed,
            device=self.device,
            progress=self.progress,
            cache_dir=self.cache_dir,
        )


def epoch_of(step: Step) -> Iterator[Tensor]:
    """The losses of one epoch."""
    for _ in range(STEPS_PER_EPOCH):
        yield step()


def size_lazy_layers(network: nn.Module, run: Callable[[], object]) -> None:
    """A layer such as ``nn.LazyLinear`` has no weights until something has passed through it."""
    if any(map(nn.parameter.is_lazy, network.parameters())):
        with torch.no_grad():
            run()


def count_weights(*networks: nn.Module) -> int:
    return sum(p.numel() for network in networks for p in network.parameters())
