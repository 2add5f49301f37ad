from .graph import SkeletonGraph as SkeletonGraph
from .rocket import MiniRocket as MiniRocket
