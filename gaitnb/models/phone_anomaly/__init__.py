"""Bonetto et al.: learn one person's usual stride from a phone, and notice any other."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
