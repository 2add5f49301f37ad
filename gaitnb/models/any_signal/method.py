"""The network for any signal, behind ``fit`` and ``predict``."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import torch
from sklearn.utils.validation import check_is_fitted
from torch import Tensor

from gaitnb.datasets import Dataset
from gaitnb.models.any_signal.networks import SignalCNN, target_loss
from gaitnb.models.base import OnEpoch, Trained, count_weights, size_lazy_layers
from gaitnb.models.bone_net import one_cycle
from gaitnb.models.devices import pick_device, seeded
from gaitnb.models.examples import Cutter, Examples
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import Likeliest, also_for_one
from gaitnb.models.training import Schedule


@dataclass(kw_only=True, eq=False)
class SignalNet(Likeliest, Trained):
    """A 1D CNN on the examples of any ``sensor``, for a class or a number.

    ``sensor`` is a signal's name or a ``Cutter``; by default the main signal. ``network`` and
    ``loss`` may be your own ``SignalCNN`` and ``target_loss``.
    """

    sensor: str | Cutter | None = None
    network: Callable[..., Any] | None = None
    loss: Callable[[Tensor, Tensor], Tensor] | None = None
    width: int = 32
    schedule: Schedule = field(default_factory=lambda: one_cycle(20))

    @remembers_training
    def fit(self, data: Dataset, *, on_epoch: OnEpoch | None = None) -> Self:
        """Every channel, and a numeric target, is scaled by its mean and spread in ``data``."""
        known, self.device_ = self._aim_at(data), pick_device(self.device)
        self.cutter_ = (
            self.sensor if isinstance(self.sensor, Cutter) else Cutter.of(data, self.sensor)
        )
        examples = self.cutter_(data)
        self.mean_, self.spread_ = (
            examples.values.mean(axis=(0, 2)),
            examples.values.std(axis=(0, 2)),
        )
        if data.numeric:
            self.middle_, self.scale_ = float(known.mean()), float(known.std()) or 1.0
            answers = ((examples.targets - self.middle_) / self.scale_).astype(np.float32)
        else:
            answers = np.searchsorted(self.classes_, examples.targets)
        inputs, targets = self._scaled(examples), torch.as_tensor(answers, device=self.device_)
        build: Callable[..., Any] = self.network or SignalCNN
        loss = self.loss or target_loss

        def step() -> Tensor:
            rows = torch.randint(len(inputs), (self.schedule.batch_size,), device=self.device_)
            return loss(self.network_(inputs[rows]), targets[rows])

        with seeded(self.seed, self.device_):
            outputs = 1 if data.numeric else len(self.classes_)
            self.network_ = build(inputs.shape[1], outputs, self.width).to(self.device_)
            size_lazy_layers(self.network_, step)
            self.n_parameters_ = count_weights(self.network_)
            self.history_ = self._take_steps(self.network_, step, data.digest, on_epoch=on_epoch)
        return self

    @also_for_one
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_``: the mean over each recording's examples."""
        examples, outputs = self._outputs(data)
        return examples.by_recording(outputs.softmax(dim=1).numpy())

    @also_for_one
    def _numbers(self, data: Dataset) -> np.ndarray:
        examples, outputs = self._outputs(data)
        return self.middle_ + self.scale_ * examples.by_recording(outputs.numpy())[:, 0]

    @torch.no_grad()
    def _outputs(self, data: Dataset) -> tuple[Examples, Tensor]:
        check_is_fitted(self)
        examples = self.cutter_(data)
        batches = self._scaled(examples).split(512)
        return examples, torch.cat([self.network_(batch) for batch in batches]).cpu()

    def _scaled(self, examples: Examples) -> Tensor:
        spread = np.where(self.spread_ > 0, self.spread_, 1)
        values = (examples.values - self.mean_[:, None]) / spread[:, None]
        return torch.as_tensor(values, device=self.device_).contiguous()
