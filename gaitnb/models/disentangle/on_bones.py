"""Our variant of the autoencoder, which is not the paper's: it borrows only how bones point."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from gaitnb.datasets import Dataset
from gaitnb.models.base import Step
from gaitnb.models.bone_net.augmentation import Augmentation
from gaitnb.models.disentangle.autoencoders import Codes, Retargeter
from gaitnb.models.disentangle.body import Body
from gaitnb.models.disentangle.inputs import points_of
from gaitnb.models.disentangle.losses import PATTERNS, PEOPLE
from gaitnb.models.disentangle.networks import (
    PATTERN,
    code_size,
    decoder,
    head,
    over_batch,
    pattern_encoder,
    scaled,
)

METRES_TO_NATS = 20  # an error of 5 cm costs as much as a cross-entropy of 1
STEADY = ("knee", "ankle", "spine", "neck")  # the ends of the bones that a camera tracks best
SHIFT = 1 / 16  # the deviation of a cycle's start, as a share of the cycle


class BoneAutoencoder(nn.Module):
    """The pattern code is learned. The subject code is measured: bone lengths, and a posture.

    The posture is how each bone leans, on average, beyond what the pattern explains. The decoder
    learns what share of it carries over into another pattern.
    """

    mean: Tensor
    deviation: Tensor
    reads: Tensor

    def __init__(self, body: Body, examples: Tensor, reads: Tensor, width: float) -> None:
        super().__init__()
        self.body = body
        channels = 3 * len(reads)
        _, directions = body.split(examples)
        self.register_buffer("mean", directions.mean(dim=(0, 1)))
        self.register_buffer("deviation", directions.std(dim=(0, 1)).clamp(min=0.05))
        self.register_buffer("reads", reads[:, None])
        self.pattern = nn.Sequential()
        for layer in pattern_encoder(channels, width):
            self.pattern.append(layer)
            if isinstance(layer, nn.Conv1d):
                self.pattern.append(nn.BatchNorm1d(layer.out_channels))

        self.decoder = decoder(scaled(PATTERN, width)[-1], channels, width)
        self.share = nn.Parameter(torch.full((channels,), 0.3))

    def encode(self, points: Tensor) -> tuple[Tensor, Tensor]:  # (..., frames, points, 3)
        """The measured subject code and the learned pattern code."""
        lengths, directions = self.body.split(points)
        inputs = self.reads * (directions - self.mean) / self.deviation
        pattern = over_batch(self.pattern, inputs.flatten(-2).transpose(-1, -2))
        with torch.no_grad():
            posture = (directions - self._directions(pattern)).mean(dim=-3, keepdim=True)
        return torch.cat([lengths, posture], dim=-1).squeeze(-3), pattern  # (..., points, 4)

    def decode(self, subject: Tensor, pattern: Tensor) -> Tensor:
        lengths, posture = subject.unsqueeze(-3).split([1, 3], dim=-1)
        carried = self.share.view(-1, 3) * posture
        return self.body.join(lengths, self._directions(pattern) + carried)

    def _directions(self, pattern: Tensor) -> Tensor:
        outputs = over_batch(self.decoder, pattern).transpose(-1, -2).unflatten(-1, (-1, 3))
        return self.mean + self.deviation * outputs


@dataclass(kw_only=True, eq=False)
class BoneDisentangler(Retargeter):
    """A ``BoneAutoencoder`` that learns from the swap, and from naming each cycle's pattern.

    The ``augmentation`` is ``bone-net``'s, and also moves each cycle's start a little. Without
    ``all_bones``, the pattern encoder reads only the thighs, shanks and spine, much as ``bone-net``
    does. The decoder still draws them all.
    """

    augmentation: Augmentation | None = None
    all_bones: bool = True

    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        """An autoencoder that learns from the swap, and a classifier of its pattern code."""
        example = data[0][self.signal]
        points = self._points(data)
        body = Body(example).to(self.device_)
        draw = self._groups_of_four(data)

        # The network is told which bones to read, and is scaled on all that it will be shown.
        whole = self.all_bones or not example.layout  # markers have no bones to choose from
        is_read = [whole or name.startswith(STEADY) for name in example.channels]
        mirror = self.augmentation is not None and self.augmentation.mirror
        examples = torch.cat([points, body.mirrored(points)]) if mirror else points
        network = BoneAutoencoder(body, examples, points.new_tensor(is_read), self.width)
        classifier = head(code_size(points.shape[1], self.width), len(self.classes_))

        def step() -> Tensor:
            rows = draw()
            truth = points[rows]  # (groups, 2 people, 2 patterns, frames, points, 3)
            if mirror:  # whole groups, so that each keeps to one side
                half = len(rows) // 2
                truth = torch.cat([body.mirrored(truth[:half]), truth[half:]])

            # Rebuild each cycle from the codes of two others: the same person's with the other
            # pattern, and the same pattern's from the other person.
            subject, pattern = network.encode(self._disturbed(truth, body))
            swapped = network.decode(subject.flip(PATTERNS), pattern.flip(PEOPLE))
            error_m = (swapped - truth).norm(dim=-1).mean()

            # The pattern code must also name the pattern.
            scores = classifier(pattern.flatten(0, 2))
            targets = self.targets_[rows.flatten()]
            return METRES_TO_NATS * error_m + cross_entropy(scores, targets, label_smoothing=0.1)

        return nn.ModuleDict({"autoencoder": network, "classifier": classifier}), step

    def _disturbed(self, points: Tensor, body: Body) -> Tensor:
        """The cycles with a camera's faults, each starting at a slightly different moment."""
        if self.augmentation is None:
            return points
        bones = self.augmentation.disturb(body.to_bones @ points.flatten(0, 2), body.links)
        count, frames = bones.shape[:2]
        starts = (SHIFT * frames * torch.randn(count, 1, device=self.device_)).round().long()
        moments = (starts + torch.arange(frames, device=self.device_)) % frames
        shifted = bones.gather(1, moments[..., None, None].expand_as(bones))
        return (body.to_points @ shifted).view_as(points)

    def _points(self, cycles: Dataset) -> Tensor:
        return self._tensor(points_of(cycles, self.signal))

    @torch.no_grad()
    def codes(self, cycles: Dataset) -> Codes:
        """The ``subject`` and the ``pattern`` code of each cycle."""
        subject, pattern = self.network_["autoencoder"].encode(self._points(cycles))
        return {"subject": subject, "pattern": pattern}

    @torch.no_grad()
    def decode(self, subject: Tensor, pattern: Tensor) -> np.ndarray:
        """Points in metres: (cycles, frames, points, 3)."""
        return self.network_["autoencoder"].decode(subject, pattern).cpu().numpy()
