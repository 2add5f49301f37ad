"""Gu et al.: split a gait cycle into who walks and how, and carry that across sensors."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
