"""Assigning to ``nets.triplet`` changes a name, and not what any method trains. So we say that."""

import warnings
from importlib import import_module
from types import ModuleType
from typing import Any


class WarnsWhenReplaced(ModuleType):
    """The class of a subpackage whose methods take their network and loss as arguments."""

    def __reduce__(self) -> tuple[Any, ...]:
        """A reader's class that uses ``nets`` is sent to the workers, which import it by name."""
        return import_module, (self.__name__,)

    def __setattr__(self, name: str, value: Any) -> None:
        old = getattr(self, name) if name in getattr(self, "__all__", ()) else value
        home = getattr(value, "__module__", None) or ""
        if old is not value and not home.startswith(self.__name__):
            warnings.warn(
                f"Replacing {name} here does not change what the book's methods train. Give yours "
                "to the method as its `encoder`, `network` or `loss`, as the chapter does.",
                stacklevel=2,
            )
        super().__setattr__(name, value)
