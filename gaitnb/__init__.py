"""The library under the book.

Data flows one way: ``io`` -> ``segment`` -> ``datasets`` -> ``simulate`` -> ``models`` ->
``evaluation``. The book's own code, with every figure, is the package ``gaitbook``. Import the part
you need; this file stays light so that the command line starts without PyTorch.
"""

import lazy_loader

__version__ = "0.2.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
