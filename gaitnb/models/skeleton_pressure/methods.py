"""The paper's three classifiers: skeleton, pressure, and the two fused."""

from dataclasses import dataclass, field

from sklearn.base import clone

from gaitnb.datasets import Dataset
from gaitnb.errors import unknown
from gaitnb.models.skeleton_pressure.classifier import NetworkClassifier
from gaitnb.models.skeleton_pressure.inputs import LEGS_AND_SPINE
from gaitnb.models.skeleton_pressure.networks import (
    Encoder,
    PressureCNN,
    SkeletonCNN,
    SkeletonGRU,
    SkeletonInception,
)

SKELETON_ENCODERS: dict[str, type[SkeletonCNN | SkeletonGRU | SkeletonInception]] = {
    "cnn": SkeletonCNN,
    "gru": SkeletonGRU,
    "inception": SkeletonInception,
}


@dataclass(kw_only=True, eq=False)
class SkeletonClassifier(NetworkClassifier):
    """A ``cnn``, ``gru`` or ``inception`` encoder on 12 joints of legs and spine, or on all."""

    encoder: str = "cnn"
    all_joints: bool = False

    def _joints(self, data: Dataset) -> tuple[str, ...]:
        return data[0]["skeleton"].channels if self.all_joints else LEGS_AND_SPINE

    def _encoders(self, data: Dataset, validation: Dataset | None) -> dict[str, Encoder]:
        if self.encoder not in SKELETON_ENCODERS:
            raise unknown("encoder", self.encoder, SKELETON_ENCODERS)
        return {"skeleton": SKELETON_ENCODERS[self.encoder](len(self._joints(data)))}


@dataclass(kw_only=True, eq=False)
class PressureClassifier(NetworkClassifier):
    """The pressure CNN, with a code of ``size`` numbers."""

    size: int = 100

    def _encoders(self, data: Dataset, validation: Dataset | None) -> dict[str, Encoder]:
        return {"pressure": PressureCNN(self.size)}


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

    def _encoders(self, data: Dataset, validation: Dataset | None) -> dict[str, Encoder]:
        if self.steps not in (0, 1, 3):
            raise unknown("number of steps", self.steps, ["0", "1", "3"])
        shared = {k: getattr(self, k) for k in ("seed", "device", "progress", "cache_dir")}
        encoders = {}
        for single in (self.skeleton, self.pressure):
            if self.steps == 1:
                encoders.update(single._encoders(data, validation))
            else:
                trained = clone(single).set_params(**shared).fit(data, validation=validation)
                encoders.update(trained.network_.encoders)
        for encoder in encoders.values():
            encoder.requires_grad_(self.steps != 0)
        return encoders

    def _weights_file(self, data: Dataset, validation: Dataset | None) -> None:
        return None  # nothing builds on a fused network, so only its parts are worth the disk
