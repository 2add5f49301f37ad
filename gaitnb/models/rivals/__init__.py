"""Two well-known methods that none of the five papers tried, for the benchmark."""

from gaitnb.models.rivals.graph import SkeletonGraph
from gaitnb.models.rivals.rocket import MiniRocket

__all__ = ["MiniRocket", "SkeletonGraph"]
