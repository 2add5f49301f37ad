"""Methods, and the training loop behind them. Each paper has a subpackage of its own."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
