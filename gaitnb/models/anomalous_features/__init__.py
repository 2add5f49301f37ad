"""Jeon, Lee and Koo: a score for each of several gait features, from sixteen small VAEs."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
