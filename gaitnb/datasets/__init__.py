"""Data sets: the type, fetching and loading the public ones, and auditing any."""

from gaitnb.datasets.audit import as_one_person, lookalikes, without_repeats
from gaitnb.datasets.copies import repeated_recordings
from gaitnb.datasets.dataset import Dataset
from gaitnb.datasets.features import feature_table
from gaitnb.datasets.fetching import fetch
from gaitnb.datasets.store import load
from gaitnb.datasets.targets import with_target

__all__ = [
    "Dataset",
    "as_one_person",
    "feature_table",
    "fetch",
    "load",
    "lookalikes",
    "repeated_recordings",
    "with_target",
    "without_repeats",
]
