"""The losses. Each takes groups of four: (groups, 2 people, 2 patterns, channels, frames).

So ``flip(PEOPLE)`` puts in each place the other person's cycle of the same pattern, and
``flip(PATTERNS)`` the same person's cycle of the other pattern.
"""

from collections.abc import Mapping

import torch
from torch import Tensor
from torch.nn.functional import mse_loss, relu

from gaitnb.models.disentangle.networks import TwoEncoderAutoencoder

PEOPLE, PATTERNS = 1, 2  # the axes of a batch along which each changes
MARGIN = 1.0
WEIGHTS = {"self": 1.0, "cross": 1.0, "triplet": 0.5}


def distance(first: Tensor, second: Tensor) -> Tensor:
    """The Euclidean distance between codes."""
    return torch.linalg.vector_norm(first - second, dim=(-2, -1))


def triplet(codes: Tensor, *, ignores: int, keeps: int) -> Tensor:
    """A code must move less along the axis it ``ignores`` than the one it ``keeps``."""
    near = distance(codes, codes.flip(ignores))
    far = distance(codes, codes.flip(keeps))
    return relu(near - far + MARGIN).mean()


def disentangling(
    network: TwoEncoderAutoencoder,
    cycles: Tensor,
    targets: Tensor,
    weights: Mapping[str, float] = WEIGHTS,
) -> tuple[Tensor, Tensor]:
    """The weighted loss, and the rebuilt cycles."""
    subject, pattern = network.encode(cycles)
    rebuilt = network.decode(subject, pattern)
    loss = weights["self"] * mse_loss(rebuilt, targets)
    if weights["cross"]:  # who from my other walk, and how from the other person
        swapped = network.decode(subject.flip(PATTERNS), pattern.flip(PEOPLE))
        loss = loss + weights["cross"] * mse_loss(swapped, targets)
    who = triplet(subject, ignores=PATTERNS, keeps=PEOPLE)
    how = triplet(pattern, ignores=PEOPLE, keeps=PATTERNS)
    return loss + weights["triplet"] * (who + how), rebuilt


def cascading(
    generator: TwoEncoderAutoencoder,
    refiner: TwoEncoderAutoencoder,
    noisy: Tensor,
    clean: Tensor,
    *,
    direct: bool = False,
) -> Tensor:
    """The loss of the whole cascade. A ``direct`` generator has only self-generation."""
    weights = {"self": 1.0, "cross": 0.0, "triplet": 0.0} if direct else WEIGHTS
    generating, generated = disentangling(generator, noisy, clean, weights)
    refining, _ = disentangling(refiner, generated, clean)
    return generating + refining


def semantic_alignment(codes: Tensor) -> Tensor:
    """CCSA: across people, pull one pattern's codes together and push two patterns apart."""
    same = distance(codes, codes.flip(PEOPLE))
    different = distance(codes, codes.flip(PEOPLE, PATTERNS))
    return (same.square().mean() + relu(MARGIN - different).square().mean()) / 2
