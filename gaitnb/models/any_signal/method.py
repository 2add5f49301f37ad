"""Networks for any signal, behind ``fit`` and ``predict``: the book's own, and a reader's."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import torch
from sklearn.base import BaseEstimator
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.any_signal.networks import SignalCNN, target_loss
from gaitnb.models.base import Step, Trained, count_weights
from gaitnb.models.bone_net import one_cycle
from gaitnb.models.devices import pick_device, seeded
from gaitnb.models.examples import Cutter, Examples
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import Learner, also_for_one
from gaitnb.models.scaling import Scaler
from gaitnb.models.training import Schedule


class OnExamples(Learner):
    """Cuts and scales recordings for a ``network_``, and turns its outputs into answers."""

    sensor: str | Cutter | None
    network_: Any

    def _training_examples(self, data: Dataset) -> Examples:
        """Every channel, and a numeric target, is scaled by its mean and spread in ``data``."""
        known = self._aim_at(data)
        self.cutter_ = Cutter.of(data, self.sensor)
        examples = self.cutter_(data)
        self.scaler_ = Scaler.of(examples.values, over=(0, 2))
        examples = replace(examples, values=self.scaler_(examples.values))
        if not data.numeric:
            return replace(examples, classes=tuple(self.classes_))

        self.middle_ = float(known.mean())
        self.scale_ = float(known.std()) or 1.0
        targets = (examples.targets - self.middle_) / self.scale_
        return replace(examples, targets=targets.astype(np.float32))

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
        device = next(self.network_.parameters()).device
        inputs = torch.as_tensor(self.scaler_(examples.values), device=device).contiguous()
        return examples, torch.cat([self.network_(batch) for batch in inputs.split(512)]).cpu()


@dataclass(kw_only=True, eq=False)
class SignalNet(OnExamples, Trained):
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
        examples = self._training_examples(data)
        answers = examples.targets
        if examples.classes:
            answers = np.searchsorted(self.classes_, answers)
        inputs = self._tensor(examples.values).contiguous()
        targets = self._tensor(answers)

        outputs = len(examples.classes) or 1
        network = (self.network or SignalCNN)(inputs.shape[1], outputs, self.width)
        loss = self.loss or target_loss

        def step() -> Tensor:
            rows = self._random_rows(len(inputs))
            return loss(network(inputs[rows]), targets[rows])

        return network, step


@dataclass(eq=False)
class OwnNetwork(OnExamples, BaseEstimator):
    """Your network and your training loop, as a method that can be scored, tuned and saved.

    Each ``fit`` scales the examples by its training people alone, builds a new network, and hands
    both to your loop.

    Parameters
    ----------
    network
        Your class, which is called as ``network(channels, outputs)``. It maps (batch, channels,
        frames) to (batch, outputs): a score for each class, or one number.
    loop
        Your function ``loop(network, examples)``. It may move the network to a GPU. To give
        either of these a setting, wrap it in ``functools.partial``.
    sensor
        A signal's name or a ``Cutter``; by default the main signal.
    seed
        For the first weights, and for whatever your loop draws with PyTorch.
    """

    network: Callable[[int, int], nn.Module]
    loop: Callable[[nn.Module, Examples], Any]
    sensor: str | Cutter | None = None
    seed: int = 0

    @remembers_training
    def fit(self, data: Dataset) -> Self:
        """Train a new network, ``network_``."""
        if isinstance(self.network, nn.Module):
            raise GaitnbError(
                "Give OwnNetwork your network's class, with no brackets, so that every fit can "
                "start from new weights."
            )

        examples = self._training_examples(data)
        outputs = len(examples.classes) or 1
        with seeded(self.seed, pick_device()):
            self.network_ = self.network(len(examples.channels), outputs)
            self.loop(self.network_, examples)
        self.network_.eval()
        self.n_parameters_ = count_weights(self.network_)

        _, found = self._outputs(data.take([0]))
        if found.shape[1:] != (outputs,):
            raise GaitnbError(
                f"Your network gives the shape {tuple(found.shape)}. It must give (batch, "
                f"{outputs}), with the number of outputs that it is built with."
            )
        return self
