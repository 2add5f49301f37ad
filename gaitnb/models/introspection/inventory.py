"""A digest of everything that an object could run, read from memory and not from files.

A notebook has no file, and a patched class no longer matches the one it has. So we start at an
object and follow its class, that class's functions, and every global or enclosed name that those
functions load. The trail stops at the libraries. Comments and docstrings do not count.

A value counts only if ``kinds`` knows how to describe all of it. Any other is an obstacle.
"""

import hashlib
import inspect
import operator
from collections.abc import Hashable
from types import FunctionType, ModuleType
from typing import Any

import torch
from sklearn.base import BaseEstimator

from gaitnb.models.introspection import bytecode, kinds
from gaitnb.models.introspection.bytecode import is_library, is_ours

NOT_SETTINGS = ("progress", "cache_dir")  # these cannot change a result, and nor can these modules:
BOOKKEEPING = (
    "gaitnb.files",
    "gaitnb.progress",
    "gaitnb.models.introspection.fingerprint",
    __name__,
)
PYTORCH = (torch, torch.nn, torch.nn.functional, torch.nn.init, torch.optim)
_looked_at: dict[Any, tuple[list, dict]] = {}  # each one's members, and the patches among them


class Memo(dict):
    """A module's store of answers, which grows as it runs and is no part of its code."""


class Inventory:
    """The ``digest`` of a method's code and settings, and of any ``other`` definitions.

    It can be relied on only if there is no ``obstacle``, which otherwise says what was in the way.
    """

    def __init__(self, method: object, *others: object) -> None:
        self.obstacle = ""
        self._definitions: list[Any] = []  # functions and classes, in the order first met
        self._numbers: dict[int, int] = {}
        self._inside: list[int] = []  # the objects being described, since one may hold itself
        self._name = "the method"  # the last one on the trail
        self._is_readers = True  # we know which files our own code reads, but not the reader's
        lines = [self._settings(method), self._value(others)]
        self._is_readers = False
        lines.append(self._value([_patches(module) for module in PYTORCH]))
        for definition in self._definitions:  # the list grows as we go
            describe = self._class if isinstance(definition, type) else self._function
            lines.append(describe(definition))
        self.digest = hashlib.sha256(repr(lines).encode()).hexdigest()

    def _stop(self, reason: str) -> None:
        self.obstacle = self.obstacle or reason

    def _settings(self, thing: Any) -> Any:
        """One of our methods, without what an earlier ``fit`` left on it. Another's is whole."""
        if not (isinstance(thing, BaseEstimator) and is_ours(type(thing).__module__)):
            return self._value(thing)
        settings = {}
        for name in sorted(vars(thing)):
            if not name.endswith("_") and name not in NOT_SETTINGS:
                self._name = name
                settings[name] = self._settings(vars(thing)[name])
        return self._value(type(thing)), settings

    def _value(self, thing: Any) -> Any:
        if thing is None or type(thing) in (bool, int, float, str):
            return thing
        if type(thing) is bytes:
            return "bytes", hashlib.sha256(thing).hexdigest()
        is_named = callable(thing) and isinstance(thing, Hashable) and hasattr(thing, "__name__")
        if self._is_readers and is_named and kinds.may_read(thing):
            self._stop(f"it uses {self._name}, which may depend on a file or the like")
        if isinstance(thing, type | FunctionType):
            return self._number(thing)
        if id(thing) in self._inside:
            return "enclosing", self._inside.index(id(thing))
        self._inside.append(id(thing))
        described = self._number(type(thing)), self._content(thing)
        self._inside.pop()
        return described

    def _number(self, definition: Any) -> tuple[str, int]:
        """A function or a class is described once, later, and stands here as its place in line."""
        if isinstance(definition, FunctionType) and _from_a_library(definition):
            inner = inspect.unwrap(definition)  # PyTorch wraps its functions as it first needs to
            definition = (
                inner if isinstance(inner, FunctionType) and _from_a_library(inner) else definition
            )
        if id(definition) not in self._numbers:
            self._numbers[id(definition)] = len(self._definitions)
            self._definitions.append(definition)
        return "definition", self._numbers[id(definition)]

    def _content(self, thing: Any) -> Any:
        if isinstance(thing, ModuleType) and is_library(thing.__name__) and not self._is_readers:
            return thing.__name__
        parts = kinds.parts_of(thing)
        if parts is None:
            return self._stop(f"the cache cannot see inside {self._name} ({type(thing).__name__})")
        if isinstance(parts, list):
            return [self._value(part) for part in parts]
        described = []
        for key, part in parts.items():
            self._name = key if isinstance(key, str) else self._name
            described.append((self._value(key), self._value(part)))
        return described

    def _class(self, kind: type) -> Any:
        self._is_readers = not (is_library(kind.__module__) or is_ours(kind.__module__))
        if is_library(kind.__module__):
            members = _patches(kind)
        else:  # Python keeps its own notes on a class, and adds to them as it runs
            fields = getattr(kind, "_fields", ())  # of a named tuple, whose order is among them
            members = {
                name: member
                for name, member in sorted(vars(kind).items())
                if name not in fields and (_is_code(member) or not _is_note(name))
            }
        return kind.__module__, kind.__name__, self._value([kind.__bases__, members])

    def _function(self, function: FunctionType) -> Any:
        home = bytecode.home_of(function)
        self._is_readers = not (is_library(home) or is_ours(home))
        if is_library(home) or home in BOOKKEEPING:  # which may be a decorator around other code
            return home, function.__qualname__, self._value(bytecode.enclosed_by(function))
        used = bytecode.used_by(function)
        if not self._is_readers:
            used = {name: value for name, value in used.items() if not isinstance(value, Memo)}
        elif how := bytecode.looks_outside(function):
            self._stop(f"{function.__qualname__} {how}")
        attributes = {k: v for k, v in vars(function).items() if not _is_note(k)}
        values = [used, function.__defaults__, function.__kwdefaults__, attributes]
        return bytecode.digest_of(function.__code__), self._value(values)


def _patches(namespace: type | ModuleType) -> dict[str, Any]:
    """What can be called in a library's class or module, but was not defined under that name."""
    members = list(vars(namespace).values())
    before, found = _looked_at.get(namespace, ([], {}))
    if len(members) != len(before) or not all(map(operator.is_, members, before)):
        _looked_at[namespace] = members, (found := _misnamed(namespace))
    return found


def _misnamed(namespace: type | ModuleType) -> dict[str, Any]:
    prefix = f"{namespace.__name__}." if isinstance(namespace, type) else ""
    found = {}
    for name, member in sorted(vars(namespace).items()):
        if not callable(member) or isinstance(member, ModuleType):
            continue
        is_named_so = getattr(member, "__name__", None) == name
        if isinstance(member, FunctionType):
            # At its first use, an optimiser gets a wrapper round the step that it had inherited.
            is_own = member.__qualname__.startswith(prefix) or getattr(member, "hooked", False)
            is_named_so &= _from_a_library(member) and is_own
        elif isinstance(member, type):
            is_named_so &= is_library(member.__module__)
        if not is_named_so:
            found[name] = member
    return found


def _is_code(member: Any) -> bool:
    return callable(member) or inspect.isroutine(member)


def _from_a_library(function: FunctionType) -> bool:
    return is_library(bytecode.home_of(function))


def _is_note(name: str) -> bool:
    return name.startswith(("__", "_abc_"))
