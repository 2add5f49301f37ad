"""Train each of the book's networks for a few steps, to compare one device with another."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import torch
from torch import Tensor
from torch.optim.optimizer import register_optimizer_step_pre_hook
from torch.overrides import TorchFunctionMode

from gaitnb import simulate
from gaitnb.datasets import Dataset
from gaitnb.models import Schedule, disentangle, imu_position, phone_anomaly, skeleton_pressure
from gaitnb.models import anomalous_features as features
from gaitnb.models.bone_net import Augmentation, BoneNet
from gaitnb.models.patients import ForceNet
from gaitnb.models.rivals import SkeletonGraph

DRAWS = ("rand", "randn", "randint", "randperm")
DRAWS_LIKE = ("rand_like", "randn_like")
Specimen = tuple[Any, Dataset]


def specimens() -> dict[str, Specimen]:
    """Each kind of network, at about its size in a chapter, and a few simulated walks for it."""
    # So low a rate that rounding is not magnified from one step to the next.
    brief: dict[str, Any] = {"progress": False}
    brief["schedule"] = Schedule(epochs=1, learning_rate=1e-7, batch_size=16)
    half = {"width": 0.5, **brief}
    walks = simulate.cohort("jun", size="smoke")
    vectors = features.gait_vectors(walks)
    cycles = disentangle.cut_cycles(walks, frames=32, paired=True)
    waist = simulate.cohort("mu", size="smoke")
    patterns, phases = (imu_position.cut_examples(waist, task) for task in ("pattern", "phase"))
    strides = phone_anomaly.phone_cycles(simulate.cohort("bonetto", size="smoke"))

    def skeleton(encoder: Any, **more: Any) -> Any:
        return skeleton_pressure.SkeletonClassifier(encoder=encoder, **more, **brief)

    def coded(autoencoder: Any, **more: Any) -> Specimen:
        return disentangle.CodeClassifier(autoencoder=autoencoder, **more, **half), cycles

    pressure = skeleton_pressure.PressureClassifier(**brief)
    hybrid = skeleton_pressure.HybridClassifier(
        skeleton=skeleton("cnn"), pressure=pressure, **brief
    )
    lstm = phone_anomaly.CycleAutoencoder(hidden=16, peepholes=False, **brief)
    guesser = phone_anomaly.NextSample(hidden=16, peepholes=False, **brief)
    on_bones = disentangle.BoneDisentangler(augmentation=Augmentation(), all_bones=False, **half)
    return {
        "skeleton and pressure CNNs": (hybrid, walks),
        "skeleton GRU": (skeleton("gru"), walks),
        "skeleton Inception": (skeleton("inception"), walks),
        "graph network": (skeleton(SkeletonGraph, scale_over="training"), walks),
        "sixteen VAEs": (features.AGFV(encoder=features.GaitEncoder(**brief), **brief), vectors),
        "sparse autoencoders": (features.Nguyen(**brief), vectors),
        "two encoders": coded(disentangle.Disentangler(**half)),
        "two encoders on bones": coded(on_bones),
        "one encoder": coded(disentangle.PatternOnly(**half)),
        "cascade": coded(disentangle.Cascade(signal="pressure", **half), reads=("c", "s")),
        "LSTM on cycles": (disentangle.LSTMClassifier(**half), cycles),
        "CCSA": (disentangle.CCSA(**half), cycles),
        "Epi-FCR": (disentangle.EpiFCR(**half), cycles),
        "CNN with critics": (imu_position.PositionNetwork(adaptation="ms-dann", **brief), patterns),
        "LSTM for phases": (imu_position.PositionNetwork(task="phase", hidden=24, **brief), phases),
        "LSTM autoencoder": (phone_anomaly.Seq2SeqCNN(autoencoder=lstm, **brief), strides),
        "LSTM predictor": (phone_anomaly.PredictionError(predictor=guesser, **brief), strides),
        "bone-net": (BoneNet(**brief), walks),
        "CNN on forces": (ForceNet(strength=0.3, **brief), simulate.cohort("clinic", size="smoke")),
    }


class SameDraws(TorchFunctionMode):
    """Draws every random number on the CPU, since a GPU would draw others from the same seed."""

    def __torch_function__(
        self, function: Callable, types: Any, args: tuple = (), kwargs: Any = None
    ) -> Any:
        name, kwargs = getattr(function, "__name__", ""), dict(kwargs or {})
        if name in DRAWS:
            device = kwargs.pop("device", None) or "cpu"
            return function(*args, **kwargs).to(device)
        if name in DRAWS_LIKE:
            return function(torch.empty(args[0].shape), **kwargs).to(args[0].device)
        if name == "dropout":
            mask = function(torch.ones(args[0].shape), *args[1:], **kwargs)
            return args[0] * mask.to(args[0].device)
        return function(*args, **kwargs)


@dataclass
class Trial:
    """For each network that a method trains: its first ``gradients``, and when its steps ended."""

    gradients: list[Tensor] = field(default_factory=list)
    moments: dict[Any, list[float]] = field(default_factory=dict)

    @property
    def step_ms(self) -> float:
        """The median time of a step, for the slowest of the networks."""
        medians = [np.median(np.diff(times)) for times in self.moments.values() if len(times) > 1]
        return 1000 * float(max(medians, default=np.nan))

    def difference(self, other: "Trial") -> float:
        """How far its gradients are from the other's, as a share of their length."""
        pairs = zip(self.gradients, other.gradients, strict=True)
        return float(np.max([((a - b).norm() / b.norm()).item() for a, b in pairs]))


def trial(specimen: Specimen, device: str, *, same_draws: bool = False) -> Trial:
    """Fit and predict. ``same_draws`` makes two devices comparable, and spoils the timing."""
    method, data = specimen
    target = {"target": data} if getattr(method, "adaptation", None) == "ms-dann" else {}
    with _noting_steps() as noted, SameDraws() if same_draws else nullcontext():
        method.set_params(device=device).fit(data, **target).predict(data.take([0]))
    return noted


@contextmanager
def _noting_steps() -> Iterator[Trial]:
    noted = Trial()

    def note(optimiser: torch.optim.Optimizer, *_: object) -> None:
        weights = [weight for group in optimiser.param_groups for weight in group["params"]]
        gradients = [weight.grad for weight in weights if weight.grad is not None]
        if optimiser not in noted.moments:
            noted.gradients.append(torch.cat([g.flatten().cpu() for g in gradients]))
        gradients[0].sum().item()  # which waits until a GPU has finished the step
        noted.moments.setdefault(optimiser, []).append(time.perf_counter())

    with register_optimizer_step_pre_hook(note):
        yield noted
