"""The book's own code, which stands on the library ``gaitnb``.

``chapters/`` has a folder for each chapter, ``run/`` runs one, and ``viz/`` draws what several of
them show. ``reporting/`` makes pages of runs, and ``teaching/`` assigns and grades. The
command ``gaitnb``, which stands above both packages, is ``cli.py``.

Each name is imported when it is first used, so that an exercise's checks start without PyTorch.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
