"""One network for both tasks, trained with no adaptation, as DANN, or as MS-DANN."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any, Self

import numpy as np
import torch
from sklearn.utils.validation import check_is_fitted
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown
from gaitnb.models.base import (
    STEPS_PER_EPOCH,
    OnEpoch,
    Step,
    Trained,
)
from gaitnb.models.imu_position.examples import TASKS, are_cycles, examples_of, stacked
from gaitnb.models.imu_position.invariant import MIRROR, upright
from gaitnb.models.imu_position.networks import (
    PatternEncoder,
    PhaseEncoder,
    adversarial_loss,
    with_critics,
)
from gaitnb.models.imu_position.phases import PHASES, as_label, from_labels
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import also_for_one, classes_of
from gaitnb.models.scaling import Scaler

ADAPTATIONS = ("none", "dann", "ms-dann")


@dataclass(kw_only=True, eq=False)
class PositionNetwork(Trained):
    """An encoder and a classifier for the examples of ``cut_examples``.

    Attributes
    ----------
    task, hidden
        ``pattern`` uses the CNN, and ``phase`` the BiLSTM with this many cells.
    adaptation, strength
        ``none``, ``dann`` or ``ms-dann``. The reversed gradient rises from 0 to ``strength``.
    invariant
        Read the ``upright`` channels in place of the sensor's own, and their mirror images too.
    encoder, network, loss
        These take the place of the task's encoder class, ``with_critics`` and ``adversarial_loss``,
        and are called as those are.
    """

    encoder: Callable[..., Any] | None = None
    network: Callable[..., Any] | None = None
    loss: Callable[..., Tensor] | None = None
    task: str = "pattern"
    hidden: int = 128
    adaptation: str = "none"
    strength: float = 1.0
    invariant: bool = False

    examples_of = examples_of

    @remembers_training
    def fit(
        self, data: Dataset, *, target: Dataset | None = None, on_epoch: OnEpoch | None = None
    ) -> Self:
        """Learn from the labels of ``data``. Of ``target``, only the signals are read."""
        for name, choices in (("task", TASKS), ("adaptation", ADAPTATIONS)):
            if getattr(self, name) not in choices:
                raise unknown(name, getattr(self, name), choices)
        if self.adaptation == "none":
            target = None
        elif target is None:
            raise GaitnbError(f"{self.adaptation} needs examples to adapt to. Pass `target=`.")
        return self._fit_network(data, target, on_epoch=on_epoch)

    def _prepare(self, data: Dataset, target: Dataset | None) -> tuple[nn.Module, Step]:
        x, y, positions = self._sources(data)
        self.by_cycle_ = are_cycles(data)
        self.scaler_ = Scaler.of(x, over=(0, 1))
        groups = [np.flatnonzero(positions == name) for name in dict.fromkeys(positions)]
        critics = {"none": 0, "dann": 1, "ms-dann": len(groups)}[self.adaptation]
        unlabelled = None if target is None else self._scaled(self._both_ways(target))
        return self._network(x.shape[2], critics), self._step(
            self._scaled(x), y, groups, unlabelled
        )

    def _used_in_predicting(self) -> list[nn.Module]:
        return [self.network_["encoder"], self.network_["classifier"]]

    @torch.no_grad()
    def features(self, data: Dataset) -> Tensor:
        """What the encoder makes of each example, or of each of its frames."""
        check_is_fitted(self)
        batches = self._scaled(self._channels(data)).split(256)
        return torch.cat([self.network_["encoder"](batch) for batch in batches])

    @also_for_one
    @torch.no_grad()
    def predict(self, data: Dataset) -> np.ndarray:
        """A pattern for each example, or its phases as a digit per frame."""
        features = self.features(data)
        answers = self.network_["classifier"](features).argmax(dim=-1).cpu().numpy()
        if self.task == "pattern":
            return self.classes_[answers]
        return np.array([as_label(phases) for phases in answers])

    def _network(self, channels: int, critics: int) -> nn.ModuleDict:
        if self.task == "phase":
            encoder = (self.encoder or PhaseEncoder)(channels, self.hidden)
        else:
            encoder = (self.encoder or PatternEncoder)(channels)
        return (self.network or with_critics)(encoder, len(self.classes_), critics)

    def _step(
        self, x: Tensor, labels: np.ndarray, groups: list[np.ndarray], target: Tensor | None
    ) -> Step:
        """A function that draws equally from each position, and returns that batch's loss.

        The critics' pull starts at 0, while the features still mean nothing, and rises to its full
        strength in the first half of training.
        """
        loss: Callable[..., Tensor] = self.loss or adversarial_loss
        y = self._tensor(labels)
        rows_of = [self._tensor(group) for group in groups]
        each = math.ceil(self.schedule.batch_size / len(groups))  # from every position
        steps = count()

        def some(rows: Tensor, size: int) -> Tensor:
            return rows[torch.randint(len(rows), (size,), device=x.device)]

        def step() -> Tensor:
            rows = torch.cat([some(own, each) for own in rows_of])
            unlabelled = None if target is None else some(target, len(rows))
            done = next(steps) / (self.schedule.epochs * STEPS_PER_EPOCH)
            strength = self.strength * math.tanh(5 * done)
            return loss(self.network_, x[rows], y[rows], unlabelled, strength)

        return step

    def _sources(self, data: Dataset) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The inputs, the number of each answer, and the position of each example."""
        x = self._both_ways(data)
        positions = np.asarray(data.index.get("position", [""] * len(data)), dtype=str)
        if self.task == "pattern":
            self.classes_ = classes_of(data)
            y = mirrored = np.searchsorted(self.classes_, data.labels)
        elif data.index["label"].str.fullmatch(f"[0-3]{{{x.shape[1]}}}").all():
            self.classes_ = np.array(PHASES)
            y = from_labels(data.labels)
            mirrored = (y + 2) % 4  # the other foot's events
        else:
            raise GaitnbError('These examples have no phases. Use cut_examples(data, "phase").')

        if not self.invariant:
            return x, y, positions
        return x, np.concatenate([y, mirrored]), np.tile(positions, 2)

    def _both_ways(self, data: Dataset) -> np.ndarray:
        x = self._channels(data)
        return np.vstack([x, x * MIRROR]) if self.invariant else x

    def _channels(self, data: Dataset) -> np.ndarray:
        return upright(stacked(data)) if self.invariant else stacked(data)

    def _scaled(self, channels: np.ndarray) -> Tensor:
        return self._tensor(self.scaler_(channels))
