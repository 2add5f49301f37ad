"""Kinect skeletons, in the two layouts that Jun and colleagues published."""

from pathlib import Path

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.joints import parents
from gaitnb.io.recording import Signal
from gaitnb.io.text import read_numbers

RATE_HZ = 30.0  # the files' time stamps come in bursts and wrap, so frames are counted instead
MAX_RANGE_M = 20.0  # well past the reach of either camera


def read_azure_kinect(path: str | Path) -> Signal:
    """Read rows of a time stamp and 32 x (x, y, z), in metres with x right, y forward, z up."""
    table = read_numbers(Path(path), columns=96, what="an Azure Kinect skeleton", stamped=True)
    return _skeleton(table.reshape(-1, 32, 3), "azure-kinect", path)


def read_kinect_v2(path: str | Path) -> Signal:
    """Read rows of a time and 25 x (joint number, x, y, z), on the same axes as Azure Kinect."""
    table = read_numbers(Path(path), columns=100, what="a Kinect v2 skeleton", stamped=True)
    table = table.reshape(-1, 25, 4)
    in_order = (table[..., 0] == np.arange(25)).all(axis=1)
    if not in_order.any():
        raise GaitnbError(
            f"{path} does not number its joints 0 to 24. A Kinect v2 row is a time, then "
            "(joint number, x, y, z) for each joint in that order: check the export."
        )
    table[~in_order] = np.nan
    return _skeleton(table[..., 1:], "kinect-v2", path)


def _skeleton(points: np.ndarray, layout: str, path: str | Path) -> Signal:
    """Turn camera axes into the book's, and frames of garbage into gaps.

    When it loses the walker, the recorder writes whatever was in memory: NaN, huge numbers,
    zeros or numbers like 1e-310. The rest of such a frame may look fine but cannot be trusted.
    """
    size = np.abs(points)
    impossible = ~(size < MAX_RANGE_M) | ((size > 0) & (size < 1e-30))
    garbage = impossible.any(axis=(1, 2)) | (size == 0).all(axis=2).any(axis=1)
    if garbage.all():
        raise GaitnbError(
            f"{path} has no frame with every joint tracked within {MAX_RANGE_M:.0f} m. "
            "Check that no column is empty and that positions are in metres."
        )
    right, forward, up = np.moveaxis(np.where(garbage[:, None, None], np.nan, points), -1, 0)
    return Signal(
        values=np.stack([forward, -right, up], axis=-1).astype(np.float32),
        unit="m",
        channels=tuple(parents(layout)),
        rate_hz=RATE_HZ,
        layout=layout,
    )
