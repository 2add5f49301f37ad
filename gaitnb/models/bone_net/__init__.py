"""The book's own model: a small network on the directions of five bones."""

import sys

from gaitnb.models.bone_net.augmentation import Augmentation
from gaitnb.models.bone_net.bones import ALL_BONES, BONES, Walks, bone_vectors, mirrored
from gaitnb.models.bone_net.method import BoneNet, one_cycle
from gaitnb.models.bone_net.network import BoneNetwork
from gaitnb.models.bone_net.networks import BoneCNN, smoothed_loss
from gaitnb.models.bone_net.saliency import saliency
from gaitnb.models.replacing import WarnsWhenReplaced

__all__ = [
    "ALL_BONES",
    "BONES",
    "Augmentation",
    "BoneCNN",
    "BoneNet",
    "BoneNetwork",
    "Walks",
    "bone_vectors",
    "mirrored",
    "one_cycle",
    "saliency",
    "smoothed_loss",
]

sys.modules[__name__].__class__ = WarnsWhenReplaced
