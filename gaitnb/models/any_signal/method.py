"""The network for any signal, behind ``fit`` and ``predict``."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.models.any_signal.networks import SignalCNN, target_loss
from gaitnb.models.base import Step, Trained
from gaitnb.models.bone_net import one_cycle
from gaitnb.models.examples import Cutter, Examples
from gaitnb.models.method import Learner, also_for_one
from gaitnb.models.scaling import Scaler
from gaitnb.models.training import Schedule


@dataclass(kw_only=True, eq=False)
class SignalNet(Learner, Trained):
    """A 1D CNN on the examples of any ``sensor``, for a class or a number.

    ``sensor`` is a signal's name or a ``Cutter``; by default the main signal. ``network`` and
    ``loss`` may be your own ``SignalCNN`` and ``target_loss``.
    """

    sensor: str | Cutter | None = None
    network: Callable[..., Any] | None = None
    loss: Callable[[Tensor, Tensor], Tensor] | None = None
    width: int = 32
    schedule: Schedule = field(default_factory=lambda: one_cycle(20))

    def _prepare(self, data: Dataset) -> tuple[nn.Module, Step]:
        """Every channel, and a numeric target, is scaled by its mean and spread in ``data``."""
        known = self._aim_at(data)
        self.cutter_ = Cutter.of(data, self.sensor)
        examples = self.cutter_(data)
        self.scaler_ = Scaler.of(examples.values, over=(0, 2))
        if data.numeric:
            self.middle_ = float(known.mean())
            self.scale_ = float(known.std()) or 1.0
            answers = ((examples.targets - self.middle_) / self.scale_).astype(np.float32)
        else:
            answers = np.searchsorted(self.classes_, examples.targets)

        inputs = self._scaled(examples)
        targets = self._tensor(answers)

        outputs = 1 if data.numeric else len(self.classes_)
        network = (self.network or SignalCNN)(inputs.shape[1], outputs, self.width)
        loss = self.loss or target_loss

        def step() -> Tensor:
            rows = self._random_rows(len(inputs))
            return loss(network(inputs[rows]), targets[rows])

        return network, step

    @also_for_one
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_``: the mean over each recording's examples."""
        examples, outputs = self._outputs(data)
        return examples.by_recording(outputs.softmax(dim=1).numpy())

    @also_for_one
    def _answers(self, data: Dataset) -> np.ndarray:
        examples, outputs = self._outputs(data)
        return self.middle_ + self.scale_ * examples.by_recording(outputs.numpy())[:, 0]

    @torch.no_grad()
    def _outputs(self, data: Dataset) -> tuple[Examples, Tensor]:
        examples = self.cutter_(data)
        batches = self._scaled(examples).split(512)
        return examples, torch.cat([self.network_(batch) for batch in batches]).cpu()

    def _scaled(self, examples: Examples) -> Tensor:
        return self._tensor(self.scaler_(examples.values)).contiguous()
