"""What the papers' ways of cutting walks into cycles have in common."""

import warnings

import numpy as np

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, some
from gaitnb.models.method import check_not_empty


def check_nobody_lost(walks: Dataset, cycles: Dataset, column: str) -> None:
    """Refuse cycles among which a ``subject`` or a ``label`` of the walks is missing."""
    lost = sorted(set(walks.index[column]) - set(cycles.index[column]))
    if lost:
        what = "person" if column == "subject" else "the label"
        raise GaitnbError(
            f"No whole, straight gait cycle was found for {what} {some(lost)} of {walks.source}. "
            "Look at those walks with `gaitnb inspect`, or leave them out."
        )


def warn_of_lost_files(walks: Dataset, cycles: Dataset) -> None:
    """Name the files of a reader's study that gave no cycle."""
    if "file" in walks.index:
        files = walks.index["file"]
        empty = files[~files.isin(cycles.index["file"])]
        if len(empty):
            warnings.warn(f"Left out for having no whole cycle: {some(empty)}.", stacklevel=3)


def stacked_signal(cycles: Dataset, signal: str, *, made_by: str) -> np.ndarray:
    """One signal of every cycle, as one array. Whole walks are refused."""
    check_not_empty(cycles)
    if not cycles.has(signal) or len({r[signal].values.shape for r in cycles.recordings}) > 1:
        raise GaitnbError(
            f"This method needs gait cycles of one shape with the signal `{signal}`. "
            f"Pass the data through `{made_by}` first."
        )
    return np.stack([cycle[signal].values for cycle in cycles.recordings])
