"""The library under the book.

Data flows one way: ``io`` -> ``segment`` -> ``datasets`` -> ``models`` -> ``evaluation`` ->
``viz``. ``course`` runs the chapters. Import the part you need; this file stays light so that the
command line starts without PyTorch.
"""

from gaitnb.errors import GaitnbError

__version__ = "0.1.0"
__all__ = ["GaitnbError", "__version__"]
