"""Rotations and smooth shapes, for many frames at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class Segment:
    """A rigid part of the body. Upright and facing along x, its axes are the room's."""

    origin: np.ndarray  # (frames, 3), in metres
    rotation: np.ndarray  # (frames, 3, 3); the columns are its axes in the room

    def point(self, offset: ArrayLike) -> np.ndarray:
        """Where a point that is fixed on the segment is in each frame."""
        return self.origin + (self.rotation.reshape(-1, 3) @ offset).reshape(-1, 3)


def turn(axis: str, degrees: ArrayLike) -> np.ndarray:
    """Right-handed rotation matrices. About x lifts the left side, y bows, and z turns left."""
    angle = np.radians(degrees)
    k = "xyz".index(axis)
    i = (k + 1) % 3
    j = (k + 2) % 3
    matrix = np.zeros((*np.shape(angle), 3, 3))
    matrix[..., k, k] = 1
    matrix[..., i, i] = matrix[..., j, j] = np.cos(angle)
    matrix[..., j, i] = np.sin(angle)
    matrix[..., i, j] = -matrix[..., j, i]
    return matrix


def axes_along(up: np.ndarray, left: np.ndarray) -> np.ndarray:
    """Rotations whose z is along ``up`` and whose y is as near to ``left`` as that allows."""
    z = up / np.linalg.norm(up, axis=-1, keepdims=True)
    x = np.cross(left, z)
    x /= np.linalg.norm(x, axis=-1, keepdims=True)
    return np.stack([x, np.cross(z, x), z], axis=-1)


def ease(x: np.ndarray) -> np.ndarray:
    """0 below 0, 1 above 1, and smooth in between."""
    x = x.clip(0, 1)
    return x * x * (3 - 2 * x)


def bump(phase: np.ndarray, centre: float, half_width: float) -> np.ndarray:
    """1 at ``centre`` of every cycle, falling smoothly to 0 at ``half_width`` either side."""
    return ease(1 - np.abs((phase - centre + 0.5) % 1 - 0.5) / half_width)


def wave(phase: np.ndarray, peak: float, per_cycle: int = 1) -> np.ndarray:
    """A cosine over the cycle with a crest at ``peak``."""
    return np.cos(2 * np.pi * per_cycle * (phase - peak))
