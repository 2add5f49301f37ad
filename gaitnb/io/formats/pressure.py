"""Footprints from a pressure plate."""

from pathlib import Path

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.recording import Signal
from gaitnb.io.tabular.tables import Table, read_table

ROWS = 128
COLUMNS = 48


def read_pressure(path: str | Path) -> Signal:
    """Read a GW1100 plate's 128 x 48 image of the mean pressure during one walk.

    The files give no calibration, so values stay in the plate's own counts.
    """
    return image_in(read_table(Path(path)))


def is_image(table: Table) -> bool:
    """48 columns, of which the first is no clock, and no names or else just 128 rows."""
    if table.width != COLUMNS or table.cells[0].nunique() > 0.9 * len(table.cells):
        return False
    return not table.has_header or len(table.cells) == ROWS


def image_in(table: Table) -> Signal:
    """The pressure image in a table, every cell of which must be a pressure."""
    image = table.grid(COLUMNS, what="a pressure image")
    if len(image) != ROWS:
        raise GaitnbError(
            f"{table.place} has {len(image)} rows of numbers, but a pressure image has {ROWS} and "
            "no numbered header. Export or copy it again."
        )

    bad = np.argwhere(~((image >= 0) & (image < 1e9)))
    if len(bad):
        row, column = bad[0]
        raise GaitnbError(
            f"{table.place} has {image[row, column]} in row {row + 1}, column {column + 1} of the "
            "image. Every cell must hold a pressure of 0 or more: correct it, or export the file "
            "again."
        )
    return Signal(values=image.astype(np.float32), unit="counts")
