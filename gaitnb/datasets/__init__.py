"""Data sets: the type, and fetching and loading the public ones."""

from gaitnb.datasets.dataset import Dataset
from gaitnb.datasets.features import feature_table
from gaitnb.datasets.fetching import fetch
from gaitnb.datasets.store import load

__all__ = ["Dataset", "feature_table", "fetch", "load"]
