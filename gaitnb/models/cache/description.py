"""A pickle of an object with all the code that it could run, which is the same in every process.

It is only ever hashed. A function stands in it by its instructions and by all that it uses, so a
network in a notebook and a patched class both count. The trail stops at the libraries.
"""

import hashlib
import inspect
from functools import cache, cached_property
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import cloudpickle
import torch
from sklearn.base import BaseEstimator

from gaitnb.datasets import Dataset
from gaitnb.models.cache.code import home_of, is_library, is_ours, is_the_readers, steps_of, used_by

# Neither these settings nor these modules can change a result.
NOT_SETTINGS = ("progress", "cache_dir")
BOOKKEEPING = ("gaitnb.files", "gaitnb.progress", "gaitnb.models.cache")
# Ways to reach what is neither in the pickle nor seen being opened.
UNSEEN = "environ getenv globals eval exec input __import__ exists listdir glob"
UNSEEN += " from_file imread load_file safe_open File"
CACHED_FUNCTION = type(cache(print))


class Description(cloudpickle.Pickler):
    """The ``digest`` of some ``things``, and the ``libraries`` that they use.

    The digest can be relied on only if there is no ``obstacle``, which says what was in the way.
    """

    def __init__(self, *things: object) -> None:
        digest = hashlib.sha256()
        super().__init__(SimpleNamespace(write=digest.update))
        self.fast = True  # or the bytes would depend on which equal values are one object
        self.obstacle = ""
        self.libraries: set[str] = set()
        self._numbers: dict[Any, int] = {}
        self._waiting: list[Any] = []
        try:
            self.dump(things)
            while self._waiting:
                self.dump(self._parts_of(self._waiting.pop()))
        except Exception as error:  # an object that cannot be pickled may raise anything
            self.obstacle = f"it holds something that cannot be described ({error})"
        self.digest = digest.hexdigest()

    def persistent_id(self, thing: Any) -> Any:
        """What stands in the pickle in place of a thing; ``None`` leaves it as it is."""
        if isinstance(thing, type | FunctionType | ModuleType):
            if thing not in self._numbers:  # each is described once, since they name each other
                self._numbers[thing] = len(self._numbers)
                self._waiting.append(thing)
            return self._numbers[thing]
        if isinstance(thing, set | frozenset):
            return sorted(thing, key=repr)
        if isinstance(thing, CACHED_FUNCTION):
            return [thing.__wrapped__]
        if isinstance(thing, cached_property):
            return [thing.func]
        if isinstance(thing, Dataset):
            return thing.digest
        if isinstance(thing, torch.Tensor):  # whose own pickle holds its address
            numbers = thing.detach().cpu().flatten().contiguous().view(torch.uint8).numpy()
            return thing.dtype, thing.shape, thing.requires_grad, numbers
        if isinstance(thing, BaseEstimator) and is_ours(type(thing).__module__):
            names = [name for name in sorted(vars(thing)) if _is_a_setting(name)]
            return type(thing), {name: vars(thing)[name] for name in names}
        return None

    def _parts_of(self, thing: Any) -> Any:
        """The simpler values that stand for a module, a class or a function."""
        home = thing.__name__ if isinstance(thing, ModuleType) else home_of(thing)
        if is_library(home):
            self.libraries.add(home.partition(".")[0])

        if isinstance(thing, ModuleType):
            return _members(thing) if is_the_readers(home) else home
        if isinstance(thing, type):
            if is_library(home):
                return home, thing.__qualname__, thing.__bases__, patches(thing)
            return thing.__name__, thing.__bases__, _members(thing)

        enclosed = [cell.cell_contents for cell in thing.__closure__ or ()]
        if is_library(home) or home.startswith(BOOKKEEPING):
            inner = inspect.unwrap(thing)
            if is_library(inner.__module__ or "") and "<locals>" not in inner.__qualname__:
                return inner.__module__, inner.__qualname__
            return home, thing.__qualname__, enclosed  # such as a decorator round other code

        if is_the_readers(home):
            self._check_reach(thing)
        defaults = thing.__defaults__, thing.__kwdefaults__
        return repr(steps_of(thing.__code__)), used_by(thing), enclosed, defaults, _members(thing)

    def _check_reach(self, function: FunctionType) -> None:
        """Note an obstacle if a reader's function may depend on what no key covers."""
        for action, word in steps_of(function.__code__):
            is_unseen = action in ("LOAD_GLOBAL", "LOAD_ATTR") and word in UNSEEN.split()
            if is_unseen or (action == "IMPORT_NAME" and is_the_readers(word)):
                self.obstacle = f"{function.__qualname__} uses {word}, which the cache cannot see"


def patches(namespace: Any) -> dict[str, Any]:
    """The functions and classes that were assigned into a library's module or class."""
    return {
        name: member
        for name, member in vars(namespace).items()
        if issubclass(type(member), type | FunctionType) and not is_library(home_of(member))
    }


def _is_a_setting(name: str) -> bool:
    """What a ``fit`` left on one of our methods ends in ``_``, and is no part of the next fit."""
    return not name.endswith("_") and name not in NOT_SETTINGS


def _members(namespace: Any) -> dict[str, Any]:
    """Without the docstring and the other notes that Python keeps, and adds to as it runs."""
    return {
        name: member
        for name, member in sorted(vars(namespace).items())
        if inspect.isroutine(member) or not name.startswith(("__", "_abc_"))
    }
