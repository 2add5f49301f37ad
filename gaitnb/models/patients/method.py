"""The network on forces, behind ``fit`` and ``predict``."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import pandas as pd
import torch
from sklearn.utils.validation import check_is_fitted
from torch import Tensor, nn

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.base import OnEpoch, Trained, count_weights, size_lazy_layers
from gaitnb.models.bone_net import one_cycle
from gaitnb.models.devices import pick_device, seeded
from gaitnb.models.likeness import remembers_training
from gaitnb.models.method import (
    Likeliest,
    also_for_one,
    check_not_empty,
    classes_of,
)
from gaitnb.models.patients.inputs import Crops, augmented, network_input
from gaitnb.models.patients.networks import ForceCNN, patient_loss
from gaitnb.models.training import Schedule
from gaitnb.segment.forces import is_one_stance


@dataclass(kw_only=True, eq=False)
class ForceNet(Likeliest, Trained):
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

    @remembers_training
    def fit(self, data: Dataset, *, on_epoch: OnEpoch | None = None) -> Self:
        """Train for the whole schedule. No epoch is chosen, so nobody is needed for validation."""
        if self.strength and "study" not in data.index:
            raise GaitnbError("A critic needs the column `study`. Add it, or set strength to 0.")
        self.classes_, self.device_ = classes_of(data), pick_device(self.device)
        crops, gain = Crops(data, self.device_), 0 if is_one_stance(data[0]) else self.gain
        labels = torch.as_tensor(np.searchsorted(self.classes_, data.labels), device=self.device_)
        codes, names = pd.factorize(data.index.get("study", data.index["label"]))
        studies = torch.as_tensor(codes, device=self.device_)
        build: Callable[..., Any] = self.network or ForceCNN
        loss = self.loss or patient_loss

        def step() -> Tensor:
            rows = torch.randint(len(data), (self.schedule.batch_size,), device=self.device_)
            forces = augmented(crops(rows), gain=gain, mirror=self.mirror)
            batch = {"forces": forces, "label": labels[rows], "study": studies[rows]}
            return loss(self.network_, critic, batch, self.strength)

        with seeded(self.seed, self.device_):
            self.sensors_ = crops.forces.shape[2]
            self.network_ = build(self.sensors_, len(self.classes_), self.width).to(self.device_)
            critic = (
                nn.LazyLinear(len(names), device=self.device_) if self.strength else nn.Identity()
            )
            both = nn.ModuleList([self.network_, critic])
            size_lazy_layers(both, step)
            self.n_parameters_ = count_weights(self.network_)
            self.history_ = self._take_steps(both, step, data.digest, on_epoch=on_epoch)
        return self

    @also_for_one
    @torch.no_grad()
    def predict_proba(self, data: Dataset) -> np.ndarray:
        """The probability of each of ``classes_``, from each whole recording and its mirror."""
        check_is_fitted(self)
        check_not_empty(data)
        answers = []
        for recording in data.recordings:
            forces = torch.as_tensor(network_input(recording)[None], device=self.device_)
            if forces.shape[3] != self.sensors_:
                raise GaitnbError(
                    f"This model learnt from {self.sensors_} sensors under a foot, and was given "
                    f"{forces.shape[3]}. Train one on recordings like these."
                )
            views = torch.cat([forces, forces.flip(2)]) if self.mirror else forces
            answers.append(self.network_(views).softmax(dim=1).mean(dim=0))
        return torch.stack(answers).cpu().numpy()
