"""The values of the setting ``device``. Checking one needs no PyTorch, so it is done at once."""

import re

from gaitnb.errors import unknown


def check_device_name(name: object) -> None:
    """Refuse a name that is no device on any machine."""
    if not re.fullmatch(r"auto|cpu|mps|cuda(:[1-9]?[0-9])?", str(name)):
        raise unknown("device", name, ["auto", "cpu", "cuda", "mps", "cuda:0", "cuda:1"])
