"""Mu et al.: recognise gait patterns and phases from an IMU worn in a new place."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
