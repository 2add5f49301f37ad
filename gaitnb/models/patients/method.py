"""The network on forces, behind ``fit`` and ``predict``."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import pandas as pd
import torch
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.base import OnEpoch, Step, Trained, count_weights
from gaitnb.models.bone_net import one_cycle
from gaitnb.models.method import (
    Learner,
    also_for_one,
)
from gaitnb.models.patients.inputs import Crops, augmented, network_input
from gaitnb.models.patients.networks import ForceCNN, patient_loss
from gaitnb.models.training import Schedule
from gaitnb.segment.forces import is_one_stance


@dataclass(kw_only=True, eq=False)
class ForceNet(Learner, Trained):
    """Names the label of a walk on insoles, or of a stance on force plates.

    ``network`` and ``loss`` may be your own ``ForceCNN`` and ``patient_loss``. ``gain`` and
    ``mirror`` go to ``augmented``; a plate is calibrated, so it gets no ``gain``. With a
    ``strength``, a critic tries to name the index's ``study``, and the network to prevent that.
    """

    network: Callable[..., Any] | None = None
    loss: Callable[..., Tensor] | None = None
    width: int = 32
    gain: float = 0.15
    mirror: bool = True
    strength: float = 0.0
    schedule: Schedule = field(default_factory=lambda: one_cycle(20))

    def _prepare(self, data: Dataset) -> tuple[nn.Module, Step]:
        if self.strength and "study" not in data.index:
            raise GaitnbError("A critic needs the column `study`. Add it, or set strength to 0.")
        labels = self._class_numbers(data)
        codes, names = pd.factorize(data.index.get("study", data.index["label"]))
        studies = self._tensor(codes)
        crops = Crops(data, self.device_)
        gain = 0 if is_one_stance(data[0]) else self.gain

        self.sensors_ = crops.forces.shape[2]
        network: Any = (self.network or ForceCNN)(self.sensors_, len(self.classes_), self.width)
        critic = nn.LazyLinear(len(names), device=self.device_) if self.strength else nn.Identity()
        loss = self.loss or patient_loss

        def step() -> Tensor:
            rows = self._random_rows(len(data))
            forces = augmented(crops(rows), gain=gain, mirror=self.mirror)
            batch = {"forces": forces, "label": labels[rows], "study": studies[rows]}
            return loss(network, critic, batch, self.strength)

        return nn.ModuleList([network, critic]), step

    def fit(self, data: Dataset, *, on_epoch: OnEpoch | None = None) -> Self:
        """Train the network beside its critic, and keep only the network."""
        super().fit(data, on_epoch=on_epoch)
        self.network_, _ = self.network_
        self.n_parameters_ = count_weights(self.network_)
        return self

    @also_for_one
    @torch.no_grad()
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_``, from each whole recording and its mirror."""
        answers = []
        for recording in data.recordings:
            forces = self._tensor(network_input(recording)[None])
            if forces.shape[3] != self.sensors_:
                raise GaitnbError(
                    f"This model learnt from {self.sensors_} sensors under a foot, and was given "
                    f"{forces.shape[3]}. Train one on recordings like these."
                )
            views = torch.cat([forces, forces.flip(2)]) if self.mirror else forces
            answers.append(self.network_(views).softmax(dim=1).mean(dim=0))
        return torch.stack(answers).cpu().numpy()
