"""The library under the book.

Data flows one way: ``io`` -> ``segment`` -> ``datasets`` -> ``simulate`` -> ``models`` ->
``evaluation``. The book's own code, with every figure, is the package ``gaitbook``. Import the part
you need; this file stays light so that the command line starts without PyTorch.
"""

import sys
from typing import TYPE_CHECKING

from gaitnb.errors import GaitnbError
from gaitnb.moved import OldNames
from gaitnb.on_demand import on_demand

if TYPE_CHECKING:
    from gaitnb.io import read
else:
    __getattr__, __dir__ = on_demand(__name__)

__version__ = "0.2.0"
__all__ = ["GaitnbError", "__version__", "read"]

sys.meta_path.insert(0, OldNames())
