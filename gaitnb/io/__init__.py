"""Recordings, and the readers that make them from files.

``detect.read`` tells the format, and hands the file to its reader in ``formats/``. Text becomes
columns with a clock in ``tabular/``, and points become a skeleton in ``bodies/``.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
