"""The changes to a walk that should not change its label."""

from dataclasses import dataclass, replace

import torch
from torch import Tensor
from torch.nn.functional import interpolate

from gaitnb.models.bone_net.bones import Bones, incidence, mirrored
from gaitnb.models.devices import constant


@dataclass(frozen=True, kw_only=True)
class Augmentation:
    """How far each change goes. Sizes are standard deviations, and 0 turns a change off.

    Attributes
    ----------
    mirror
        Whether half of the crops change sides, and predictions average both.
    tempo, swing
        Another *walker*: the logarithms of a factor on speed (uniform within this bound), and of
        one on how far the bones swing about their mean.
    turn_rad, tilt_rad, offset_m
        Another *camera*: turned, tilted, and placing each joint a little differently.
    noise, glitch
        A worse *tracker*: wobble, and brief slips of one bone, as shares of the bone's length.
    """

    mirror: bool = True
    tempo: float = 0.3
    swing: float = 0.2
    turn_rad: float = 0.15
    tilt_rad: float = 0.04
    offset_m: float = 0.02
    noise: float = 0.06
    glitch: float = 0.2

    def same_walker(self) -> "Augmentation":
        """The same without the changes of tempo and swing."""
        return replace(self, tempo=0, swing=0)

    def same_camera(self) -> "Augmentation":
        """The same without the faults of the camera and the tracker."""
        return replace(self, turn_rad=0, tilt_rad=0, offset_m=0, noise=0, glitch=0)

    def speeds(self, count: int, device: torch.device) -> Tensor:
        """A random factor on the speed of each of so many crops."""
        return (self.tempo * (2 * torch.rand(count, device=device) - 1)).exp()

    def __call__(self, crops: Tensor, bones: Bones) -> Tensor:  # (batch, frames, 1 + bones, 3)
        if self.mirror:  # the crops come in random order, so any half will do
            half = len(crops) // 2
            crops = torch.cat([mirrored(crops[:half], bones), crops[half:]])
        return self.disturb(crops, bones)

    def disturb(self, crops: Tensor, bones: Bones) -> Tensor:
        """Every change but the mirror and the tempo."""
        return self._track(self._film(self._exaggerate(crops), bones))

    def _exaggerate(self, crops: Tensor) -> Tensor:
        """One factor for the whole body, times a smaller one for each bone and axis."""
        mean = crops.mean(dim=1, keepdim=True)
        spread = torch.randn_like(mean[:, :, :1, :1]) + 0.75 * torch.randn_like(mean)
        return mean.lerp(crops, (self.swing * spread).exp())

    def _film(self, crops: Tensor, bones: Bones) -> Tensor:
        """Turn each crop a little, and shift each of its joints by a constant offset."""
        ends = constant(tuple(map(tuple, incidence(bones).tolist())), crops.device)
        spread = constant((self.tilt_rad, self.tilt_rad, self.turn_rad), crops.device)
        axes = spread * torch.randn(len(crops), 1, 3, device=crops.device)
        turned = (crops.flatten(1, 2) @ rotations(axes)).view_as(crops)
        offsets = torch.randn(len(crops), 1, ends.shape[1], 3, device=crops.device)
        return turned + ends @ (self.offset_m * offsets)

    def _track(self, crops: Tensor) -> Tensor:
        """Add a tracker's faults to the bones, in proportion to their lengths."""
        pelvis = crops[:, :, :1]
        bones = crops[:, :, 1:]
        batch, frames, count, _ = bones.shape

        # A wobble is noise at every second frame, joined by straight lines.
        knots = torch.randn(batch, count * 3, frames // 2, device=crops.device)
        wobble = interpolate(knots, frames, mode="linear").transpose(1, 2).unflatten(2, (count, 3))

        # A slip is a brief bump at a random moment, in about one bone of four.
        strength, chance, moment, width = torch.rand(4, batch, 1, count, 1, device=crops.device)
        times = torch.arange(frames, device=crops.device)[:, None, None]
        bump = (-(((times - frames * moment) / (1 + 2 * width)) ** 2).clamp(max=20)).exp()
        slip = (chance < 0.25) * bump * torch.randn_like(bones[:, :1])
        faults = self.noise * strength[:, :, :1] * wobble + self.glitch * slip
        scale = bones[:, :1].norm(dim=-1, keepdim=True)
        faulty = bones + scale * faults
        return torch.cat([pelvis, faulty], dim=2)


def rotations(axes: Tensor) -> Tensor:  # (batch, 1, 3) -> (batch, 3, 3)
    """For row vectors: a turn about each axis, by as many radians as it is long."""
    identity = torch.eye(3, device=axes.device)[None]
    skew = torch.linalg.cross(axes, identity)
    if axes.is_cpu:
        return torch.linalg.matrix_exp(skew)
    angle = axes.norm(dim=2, keepdim=True).clamp(min=1e-6)  # Rodrigues' formula for the same, since
    unit = skew / angle  # MPS has no matrix_exp
    return identity + angle.sin() * unit + (1 - angle.cos()) * unit @ unit
