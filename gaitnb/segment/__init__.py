"""From a raw recording to its events and cycles, and to the part that a model should see."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
