"""Methods, and the training loop behind them. Each paper has a subpackage of its own."""

from gaitnb.models.devices import pick_device
from gaitnb.models.linear import LinearBaseline
from gaitnb.models.method import Method
from gaitnb.models.training import Schedule, train

__all__ = ["LinearBaseline", "Method", "Schedule", "pick_device", "train"]
