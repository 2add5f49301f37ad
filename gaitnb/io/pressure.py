"""Footprints from a pressure plate."""

from pathlib import Path

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.recording import Signal
from gaitnb.io.text import read_numbers

ROWS, COLUMNS = 128, 48


def read_pressure(path: str | Path) -> Signal:
    """Read a GW1100 plate's 128 x 48 image of the mean pressure during one walk.

    The files give no calibration, so values stay in the plate's own counts.
    """
    image = read_numbers(Path(path), columns=COLUMNS, what="a pressure image")
    if len(image) != ROWS:
        raise GaitnbError(
            f"{path} has {len(image)} rows of numbers, but a pressure image has {ROWS} and no "
            "numbered header. Export or copy it again."
        )
    if len(bad := np.argwhere(~((image >= 0) & (image < 1e9)))):
        row, column = bad[0]
        raise GaitnbError(
            f"{path} has {image[row, column]} in row {row + 1}, column {column + 1} of the image. "
            "Every cell must hold a pressure of 0 or more: correct it, or export the file again."
        )
    return Signal(values=image.astype(np.float32), unit="counts")
