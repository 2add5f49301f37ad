"""The paper's method: a classifier on the frozen pattern code of an autoencoder."""

from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any, Self

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from gaitnb.datasets import Dataset
from gaitnb.models.base import Step
from gaitnb.models.cache.opened import data_files_read
from gaitnb.models.disentangle.autoencoders import Cascade, Disentangler, PatternOnly, Retargeter
from gaitnb.models.disentangle.base import CycleClassifier, paper_schedule
from gaitnb.models.disentangle.networks import head
from gaitnb.models.training import Schedule


@dataclass(kw_only=True, eq=False)
class CodeClassifier(CycleClassifier):
    """Fits the ``autoencoder``, then a classifier on those of its codes that it ``reads``.

    The schedule is the classifier's own: by default the paper's 300 steps. The fitted
    autoencoder is ``autoencoder_``; it takes this method's seed, device and cache.
    """

    autoencoder: Retargeter | PatternOnly | Cascade = field(default_factory=Disentangler)
    reads: tuple[str, ...] = ("pattern",)
    schedule: Schedule = field(
        default_factory=lambda: replace(paper_schedule(), epochs=15, halvings=2)
    )

    def __post_init__(self) -> None:
        self.signal = self.autoencoder.signal

    def fit(self, data: Dataset, *, on_epoch: Any = None) -> Self:
        """``on_epoch`` follows the autoencoder, which is already ``autoencoder_`` by then."""
        self.autoencoder_ = self._own(self.autoencoder)
        with data_files_read():  # a file that the autoencoder reads changes the classifier too
            self.autoencoder_.fit(data, on_epoch=on_epoch)
            super().fit(data)
        self.n_parameters_ += self.autoencoder_.n_parameters_
        return self

    def _features(self, data: Dataset) -> Tensor:
        codes = self.autoencoder_.codes(data)
        return torch.cat([codes[name].flatten(1) for name in self.reads], dim=1)

    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        features = self._features(data)
        network = head(features.shape[1], len(self.classes_))

        def step() -> Tensor:
            rows = self._any_rows()
            return cross_entropy(network(features[rows]), self.targets_[rows])

        return network, step

    def _scores(self, data: Dataset) -> Tensor:
        return self.network_(self._features(data))

    def using(self, autoencoder: Cascade) -> Self:
        """The same classifier behind another autoencoder, such as a fine-tuned one."""
        other = copy(self)
        other.autoencoder_ = autoencoder
        return other
