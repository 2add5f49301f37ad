"""The paper's three classifiers: skeleton, pressure, and the two fused."""

from collections.abc import Callable
from dataclasses import dataclass, field

from torch import nn

from gaitnb.datasets import Dataset
from gaitnb.errors import unknown
from gaitnb.models.skeleton_pressure.classifier import NetworkClassifier
from gaitnb.models.skeleton_pressure.inputs import LEGS_AND_SPINE
from gaitnb.models.skeleton_pressure.networks import (
    PressureCNN,
    SkeletonCNN,
    SkeletonGRU,
    SkeletonInception,
    Standardised,
)

SKELETON_ENCODERS: dict[str, Callable[[int], nn.Module]] = {
    "cnn": SkeletonCNN,
    "gru": SkeletonGRU,
    "inception": SkeletonInception,
}


@dataclass(kw_only=True, eq=False)
class SkeletonClassifier(NetworkClassifier):
    """A ``cnn``, ``gru`` or ``inception`` encoder on 12 joints of legs and spine, or on all.

    Parameters
    ----------
    encoder
        One of those names, or a class like ``SkeletonCNN``. It is given the number of joints, and
        turns (batch, 50 frames, joints, 3) into (batch, size).
    all_joints
        Use every joint that the data has.
    scale_over
        What shares a scale: the ``walk``, each ``joint``, or the ``training`` set. See ``Inputs``.
    network, loss, loop
        Your own ``GaitNetwork``, ``gait_loss`` and ``train_epoch``.
    schedule, seed, device, progress, cache_dir
        How long and where to train, whether to show a bar, and where to keep the weights.

    Examples
    --------
    >>> from gaitnb import datasets, models
    >>> from gaitnb.models.skeleton_pressure import SkeletonClassifier
    >>> data = datasets.load("data/samples")
    >>> cnn = SkeletonClassifier(schedule=models.Schedule(epochs=2), progress=False)
    >>> cnn.fit(data.where(subject=["001", "002"])).predict_proba(data.where(subject="003")).shape
    (2, 2)
    """

    encoder: str | Callable[[int], nn.Module] = "cnn"
    all_joints: bool = False
    scale_over: str = "walk"

    def _scale_over(self) -> str:
        return self.scale_over

    def _joints(self, data: Dataset) -> tuple[str, ...]:
        if self.all_joints:
            return data[0]["skeleton"].channels
        return LEGS_AND_SPINE

    def _encoders(self, data: Dataset, validation: Dataset | None) -> dict[str, nn.Module]:
        encoder = self.encoder if callable(self.encoder) else SKELETON_ENCODERS.get(self.encoder)
        if encoder is None:
            raise unknown("encoder", self.encoder, SKELETON_ENCODERS)
        joints = len(self._joints(data))
        if self.scale_over == "training":
            return {"skeleton": Standardised(encoder(joints), joints)}
        return {"skeleton": encoder(joints)}


@dataclass(kw_only=True, eq=False)
class PressureClassifier(NetworkClassifier):
    """``PressureCNN``, or an ``encoder`` class like it, with a code of ``size`` numbers."""

    size: int = 100
    encoder: Callable[[int], nn.Module] | None = None

    def _encoders(self, data: Dataset, validation: Dataset | None) -> dict[str, nn.Module]:
        return {"pressure": (self.encoder or PressureCNN)(self.size)}


@dataclass(kw_only=True, eq=False)
class HybridClassifier(NetworkClassifier):
    """Both encoders under a new classifier, trained in one of the paper's three ways.

    ``steps=1`` trains everything together from random weights. ``steps=0`` and ``steps=3`` first
    train ``skeleton`` and ``pressure`` on their own; 0 then freezes their encoders, 3 does not.
    """

    steps: int = 3
    skeleton: SkeletonClassifier = field(default_factory=SkeletonClassifier)
    pressure: PressureClassifier = field(default_factory=PressureClassifier)

    def _joints(self, data: Dataset) -> tuple[str, ...]:
        return self.skeleton._joints(data)

    def _scale_over(self) -> str:
        return self.skeleton.scale_over

    def _encoders(self, data: Dataset, validation: Dataset | None) -> dict[str, nn.Module]:
        if self.steps not in (0, 1, 3):
            raise unknown("number of steps", self.steps, ["0", "1", "3"])
        encoders = {}
        for single in (self.skeleton, self.pressure):
            if self.steps == 1:
                encoders.update(single._encoders(data, validation))
            else:
                trained = self._own(single).fit(data, validation=validation)
                encoders.update(trained.network_.encoders)

        for encoder in encoders.values():
            encoder.requires_grad_(self.steps != 0)
        return encoders
