"""Barbiero and Zane: gait classes from a skeleton, from footprints, and from both."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
