"""Has a network finished learning? A ranking of half-trained networks says nothing."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

STAGES = ("method_", "autoencoder_", "encoder_")  # where a method keeps others that it has fitted
LEVEL = 0.05


def late_fall(losses: Sequence[float]) -> float:
    """How far the loss fell from the last fifth of training but one to the last, as a share.

    The share is of its whole fall. Below ``LEVEL`` we call a curve level. One that is too short to
    judge, or that never lost a tenth of its height, gets 1.
    """
    if len(losses) < 5:
        return 1.0
    *_, before, last = (part.mean() for part in np.array_split(np.asarray(losses), 5))
    whole = losses[0] - last
    if whole > 0.1 * abs(losses[0]):
        return float((before - last) / whole)
    return 1.0


def slowest_curve(method: Any) -> list[float]:
    """The loss by epoch of a fitted method's least finished network; empty if it has none."""
    return max(_curves(method), key=late_fall, default=[])


def _curves(method: Any) -> Iterator[list[float]]:
    """The loss by epoch of each network in a fitted method."""
    history = getattr(method, "history_", None)
    if "loss" in getattr(history, "columns", ()):
        yield method.history_["loss"].astype(float).tolist()
    for stage in STAGES:
        if hasattr(method, stage):
            yield from _curves(getattr(method, stage))
