"""Tell whether a reader's network still does what it did when its weights were saved."""

from collections.abc import Iterator
from inspect import unwrap
from types import FunctionType
from typing import Any

import numpy as np
from torch import Tensor

from gaitnb.files import digest_of
from gaitnb.models.cache.code import home_of, is_the_readers, steps_of, used_by


def forward_digest(definition: Any) -> str:
    """A digest of what a reader's class or function does once its layers are built.

    That includes their functions, classes and values that it uses. Of a library's only the name
    counts, so that an upgrade changes nothing.
    """
    waiting = [("", definition)]
    found: dict[str, Any] = {}
    while waiting:
        name, value = waiting.pop()
        if name in found:
            continue

        # Look through `@property`, `@staticmethod`, `@torch.no_grad()` and the like.
        value = unwrap(getattr(value, "fget", value))
        found[name] = getattr(value, "__name__", None)
        if isinstance(value, FunctionType) and is_the_readers(home_of(value)):
            found[name] = steps_of(value.__code__)
            waiting += used_by(value).items()
            waiting.append((f"{name} defaults", [value.__defaults__, value.__kwdefaults__]))
        elif isinstance(value, type):
            waiting += _members(value)
        elif isinstance(value, list | tuple | dict):
            items = value.items() if isinstance(value, dict) else enumerate(value)
            waiting += [(f"{name}[{key}]", item) for key, item in items]
        elif isinstance(value, Tensor | np.ndarray | np.generic):
            found[name] = value.tolist()
        elif isinstance(value, int | float | str):
            found[name] = value
    return digest_of(sorted(found.items()))


def _members(kind: type) -> Iterator[tuple[str, Any]]:
    """The methods and the values of a reader's class and its parents, but for ``__init__``."""
    for parent in kind.__mro__:
        if is_the_readers(parent.__module__):
            for name, member in vars(parent).items():
                if name == "__call__" or not name.startswith("__"):
                    yield f"{parent.__name__}.{name}", member
