"""What a camera worn on the chest sees of a room with mottled walls."""

from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter, map_coordinates

from gaitnb.errors import GaitnbError
from gaitnb.io import Signal
from gaitnb.segment.camera import intrinsics
from gaitnb.simulate.inertial import Mount, mount_of
from gaitnb.simulate.walker import Walk, check_range

RATE_HZ = 30.0
FOCAL = 0.8  # in image widths: a view 64 degrees wide
BLOTCHES_M = (0.03, 0.09, 0.3)  # the wall pattern has detail at each of these sizes
MAX_BYTES = 2 * 10**9


def camera_matrix(width: int = 160, height: int = 120) -> np.ndarray:
    """The intrinsics of ``video``, in OpenCV's convention. There is no lens distortion."""
    return intrinsics(width, height, FOCAL * width)


def video(
    walk: Walk,
    mount: str | Mount = "chest",
    *,
    width: int = 160,
    height: int = 120,
    noise: float = 1.0,
) -> Signal:
    """Grey frames at 30 Hz from a pinhole camera that looks along the mount's x, with z up.

    Frame ``i`` is taken from ``mount.pose(walk)`` at frame ``4 * i``. Faults: grain, flickering
    exposure, and a clock that runs late by the result's ``start_s``.
    """
    check_range("noise", noise, 0, 10)
    check_range("width", width, 16, 1920)
    check_range("height", height, 16, 1920)
    width = int(width)
    height = int(height)
    pose = mount_of(mount).pose(walk)
    (_, now) = walk._chance("video")
    origins = pose.origin[::4]
    rotations = pose.rotation[::4]
    if len(origins) * width * height > MAX_BYTES:
        raise GaitnbError("This video would need over 2 GB. Use a shorter walk or a smaller image.")

    row, column = np.mgrid[:height, :width].reshape(2, -1)
    right, down, ahead = np.linalg.solve(camera_matrix(width, height), [column, row, 1 + 0 * row])
    rays = np.column_stack([ahead, -right, -down])
    walls = np.array(
        [origins.min(axis=0) - [3, 1.5, 0], origins.max(axis=0) + np.array([3, 1.5, 0])]
    )
    floor_m = min(0, walls[0, 2] - 0.01)
    ceiling_m = max(2.8, walls[1, 2] + 0.3)
    walls[:, 2] = floor_m, ceiling_m
    frames = np.empty((len(origins), height, width), dtype=np.uint8)
    for frame, origin, rotation in zip(frames, origins, rotations, strict=True):
        light = _look(origin, rays @ rotation.T, walls, FOCAL * width)
        flicker = now.normal(1, 0.01 * noise)
        grain = now.normal(0, 2 * noise, len(light))
        light = light * flicker + grain
        frame[:] = light.reshape(height, width).clip(0, 255).round()

    return Signal(
        values=frames, unit="counts", rate_hz=RATE_HZ, start_s=noise * now.uniform(0.02, 0.1)
    )


def _look(origin: np.ndarray, rays: np.ndarray, walls: np.ndarray, focal: float) -> np.ndarray:
    """The brightness of the floor, ceiling or wall that each ray meets first."""
    gaps = np.where(rays > 0, walls[1] - origin, origin - walls[0])
    lengths = gaps / np.abs(rays).clip(1e-9)
    axis = lengths.argmin(axis=1)
    each = np.arange(len(rays))
    distance = lengths[each, axis]
    hit = origin + distance[:, None] * rays
    one_way = hit[each, (axis + 1) % 3]
    other_way = hit[each, (axis + 2) % 3]
    spot = np.array([one_way, other_way]) + 7 * axis
    pixel_m = distance / focal / np.sqrt(np.abs(rays[each, axis]))
    light = 110.0 + 15 * axis
    for size in BLOTCHES_M:  # detail finer than a pixel fades out, as it would through a lens
        blotches = map_coordinates(_texture(), 2 * spot / size, order=1, mode="grid-wrap")
        light += 26 * blotches * np.exp(-0.5 * (pixel_m / size) ** 2)
    return light


@cache
def _texture() -> np.ndarray:
    tile = gaussian_filter(np.random.default_rng(0).standard_normal((509, 509)), 1.5, mode="wrap")
    return tile / tile.std()
