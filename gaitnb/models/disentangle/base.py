"""What the paper's networks have in common: training by steps, with a cache of the weights."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import torch
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.models.base import Step, Trained
from gaitnb.models.disentangle.cycles import examples_of, form_of
from gaitnb.models.disentangle.inputs import Groups, scaler_of, stacked
from gaitnb.models.method import (
    Learner,
    also_for_one,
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
    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        """What ``_prepare`` gives, for the scaled training ``cycles``."""

    def _prepare(self, data: Dataset) -> tuple[nn.Module, Step]:
        self.targets_ = self._class_numbers(data)
        self.form_ = form_of(data, self.signal)
        self.scale_ = scaler_of(self._tensor(stacked(data, self.signal)))
        return self._network_and_step(data, self._scaled(data))

    def _scaled(self, cycles: Dataset) -> Tensor:
        return self.scale_(self._tensor(stacked(cycles, self.signal))).contiguous()

    def _groups_of_four(self, data: Dataset) -> Callable[[], Tensor]:
        """A function that draws a batch's rows, as (groups, 2 people, 2 patterns)."""
        return partial(Groups(data, self.device_).draw, self.schedule.batch_size // 4 or 1)

    def _any_rows(self, rows: Tensor | None = None, share: float = 1.0) -> Tensor:
        """A ``share`` of a batch, drawn from ``rows`` or from all the training cycles."""
        count = len(self.targets_ if rows is None else rows)
        size = max(1, round(share * self.schedule.batch_size))
        drawn = torch.randint(count, (size,), device=self.device_)
        return drawn if rows is None else rows[drawn]


@dataclass(kw_only=True, eq=False)
class CycleClassifier(Learner, CycleNetwork, ABC):
    """One that answers with a pattern."""

    examples_of = examples_of

    def _scores(self, data: Dataset) -> Tensor:
        return self.network_(self._scaled(data))

    @also_for_one
    @torch.no_grad()
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_`` for each cycle."""
        return self._scores(data).softmax(dim=1).cpu().numpy()
