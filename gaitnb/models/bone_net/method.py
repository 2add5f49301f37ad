"""``bone-net`` behind ``fit`` and ``predict``."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.base import Step, Trained
from gaitnb.models.bone_net.augmentation import Augmentation
from gaitnb.models.bone_net.bones import (
    BONES,
    STRIDE,
    Bones,
    Walks,
    bone_vectors,
    joints_of,
    mirrored,
)
from gaitnb.models.bone_net.familiarity import Familiarity
from gaitnb.models.bone_net.networks import BoneCNN, smoothed_loss
from gaitnb.models.method import (
    Learner,
    also_for_one,
)
from gaitnb.models.training import Schedule

CROP = 32  # frames at 15 Hz


def one_cycle(epochs: int = 40) -> Schedule:
    """800 steps of AdamW, at a rate that rises and then falls to nearly nothing."""
    return Schedule(
        epochs=epochs, learning_rate=3e-3, batch_size=64, l2=0.05, optimiser="adamw", one_cycle=True
    )


@dataclass(kw_only=True, eq=False)
class BoneNet(Learner, Trained):
    """Names the gait of one straight pass, from any skeleton that has these ``bones``.

    ``fit`` gives it ``network_``, ``history_``, ``classes_``, ``n_parameters_``, and the
    ``familiarity_`` that ``unfamiliar`` asks.

    Parameters
    ----------
    bones
        Pairs of joints. The network gets (batch, frames, 1 + bones, 3), with the pelvis first.
    augmentation
        How the training crops are changed.
    width
        The channels of each convolution.
    unit, motion
        Whether each bone is cut to length 1, and whether frame differences are added.
    network, loss
        Your own ``BoneCNN`` and ``smoothed_loss``, called as those are.
    schedule, seed, device, progress, cache_dir
        How long and where to train, whether to show a bar, and where to keep the weights.

    Examples
    --------
    >>> from gaitnb import datasets, models
    >>> from gaitnb.models.bone_net import BoneNet
    >>> data = datasets.load("data/samples")
    >>> net = BoneNet(width=8, schedule=models.Schedule(epochs=1), progress=False).fit(data)
    >>> net.classes_.tolist(), net.predict_proba(data).shape
    (['normal', 'steppage'], (6, 2))
    """

    network: Callable[..., Any] | None = None
    loss: Callable[[Tensor, Tensor], Tensor] | None = None
    bones: Bones = BONES
    augmentation: Augmentation = field(default_factory=Augmentation)
    width: int = 64
    unit: bool = True
    motion: bool = True
    schedule: Schedule = field(default_factory=one_cycle)

    def _prepare(self, data: Dataset) -> tuple[nn.Module, Step]:
        targets = self._class_numbers(data)
        walks = Walks(data, self.bones, self.device_)
        self.familiarity_ = self._familiarity(data, walks)
        build: Callable[..., Any] = self.network or BoneCNN
        network = build(
            len(self.bones), len(self.classes_), self.width, unit=self.unit, motion=self.motion
        )
        loss = self.loss or smoothed_loss

        def step() -> Tensor:
            rows = self._random_rows(len(data))
            speeds = self.augmentation.speeds(len(rows), self.device_)
            crops = self.augmentation(walks.crops(rows, CROP, speeds), self.bones)
            return loss(network(crops), targets[rows])

        return network, step

    def _familiarity(self, data: Dataset, walks: Walks) -> Familiarity | None:
        """It reads the usual five bones, whichever the network does."""
        if any(set(joints_of(BONES)) - set(r["skeleton"].channels) for r in data.recordings):
            return None
        usual = walks if self.bones == BONES else Walks(data)
        return Familiarity.of(usual.arrays, data.labels, data.index["subject"].to_numpy())

    def unfamiliar(self, data: Dataset) -> np.ndarray:
        """True for each walk that is unlike those of training, so that its label means little.

        False is no promise: a mild new gait passes for a known one. Chapter 10 measures how often.
        """
        return self.strangeness(data) > 1

    def strangeness(self, data: Dataset) -> np.ndarray:
        """How far each walk is from the training walks of its answer. Over 1 is ``unfamiliar``."""
        answers = self.predict_proba(data)
        if self.familiarity_ is None:
            raise GaitnbError(
                "This model kept no description of its training walks: an earlier gaitnb saved "
                "it, or they lacked the trunk or a leg. It still predicts. For this, fit it again."
            )
        walks = (bone_vectors(recording).values for recording in data.recordings)
        return np.array([*map(self.familiarity_.strangeness, walks, answers)])

    def probabilities(self, vectors: Tensor) -> Tensor:
        """For walks as the network reads them: the mean of its answers to each and its mirror."""
        views = [vectors, mirrored(vectors, self.bones)] if self.augmentation.mirror else [vectors]
        answers = self.network_(torch.cat(views)).softmax(dim=1)
        return answers.unflatten(0, (len(views), -1)).mean(dim=0)

    @also_for_one
    @torch.no_grad()
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_`` for each recording, from its whole walk."""
        walks = (bone_vectors(r, self.bones).values[None, ::STRIDE] for r in data.recordings)
        answers = [self.probabilities(self._tensor(w)) for w in walks]
        return torch.cat(answers).cpu().numpy()
