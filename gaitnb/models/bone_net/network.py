"""``BoneCNN`` under the name by which older programs and saved models know it."""

from typing import Any

from torch import nn

from gaitnb.models.bone_net.networks import BoneCNN


class BoneNetwork(BoneCNN):
    """The same as ``BoneCNN``, and it also opens a model that was saved with 2-D layers."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if isinstance(self.layers[0], nn.BatchNorm2d):  # those read a picture one row high
            self.layers = nn.Sequential(nn.Unflatten(2, (1, -1)), *self.layers, nn.Flatten(2))
