from . import datasets as datasets
from . import evaluation as evaluation
from . import io as io
from . import models as models
from . import segment as segment
from . import simulate as simulate
from .errors import GaitnbError as GaitnbError
from .io import read as read

__version__: str
