"""Data sets: the type, fetching and loading the public ones, and auditing any."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
