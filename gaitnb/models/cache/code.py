"""What a function does and what it uses. A notebook has no file, so we read its compiled code."""

import dis
import sys
from bisect import bisect_left
from functools import cache
from importlib.util import find_spec
from inspect import ismodule
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any


def is_ours(module: str) -> bool:
    return module.partition(".")[0] in ("gaitnb", "gaitbook")


@cache
def is_library(module: str) -> bool:
    """Whether a module is Python's or an installed one, and so neither ours nor the reader's."""
    top = module.partition(".")[0]
    if top in sys.stdlib_module_names or top.startswith("_cython"):
        return True
    if top == "__main__" or is_ours(top):
        return False

    spec = getattr(sys.modules[top], "__spec__", None) if top in sys.modules else find_spec(top)
    if spec is None or spec.origin is None:
        return False

    # pip leaves its records beside what it installs, whatever that folder is called.
    folder = Path(spec.origin).parents[1 if spec.submodule_search_locations else 0]
    return any(folder.glob("*.dist-info"))


def home_of(definition: Any) -> str:
    """The module in which a function or a class was written."""
    if isinstance(definition, FunctionType):  # whose `__module__` a decorator can falsify
        return definition.__globals__.get("__name__", "__main__")
    return definition.__module__


def is_the_readers(module: str) -> bool:
    return not (is_library(module) or is_ours(module))


@cache
def steps_of(code: CodeType) -> tuple[tuple[str, Any], ...]:
    """A function's instructions, with those of inner functions in place and no line numbers.

    Python compiles a call in two ways, depending on whether it sees the import beside it. Both
    give the same steps here.
    """
    padding = ("PUSH_NULL", "EXTENDED_ARG")
    instructions = [each for each in dis.get_instructions(code) if each.opname not in padding]
    offsets = [each.offset for each in instructions]
    steps: list[tuple[str, Any]] = [("BEGIN", (code.co_argcount, code.co_varnames))]
    for each in instructions:
        value = each.argval
        if each.opcode in dis.hasconst:
            value = code.co_consts[each.arg or 0]
        if each.opcode in dis.hasjrel:
            value = bisect_left(offsets, value)
        if isinstance(value, frozenset):  # whose order differs from process to process
            value = sorted(value, key=repr)
        if isinstance(value, CodeType):
            steps += steps_of(value)
        else:
            steps.append((each.opname.replace("LOAD_METHOD", "LOAD_ATTR"), value))
    return (*steps, ("END", None))


def used_by(function: FunctionType) -> dict[str, Any]:
    """What each global name in a function means now, such as ``MARGIN`` or ``nn.ReLU``."""
    used: dict[str, Any] = {}
    name = ""
    for action, word in steps_of(function.__code__):
        module = used.get(name)
        name = f"{name}.{word}"
        if action in ("LOAD_GLOBAL", "LOAD_NAME") and word in function.__globals__:
            name = word
            used[name] = function.__globals__[word]
        elif action == "LOAD_ATTR" and ismodule(module):
            value = getattr(module, word, None)
            # A library's other values, such as sys.stdout, are its own affair.
            if callable(value) or ismodule(value) or not is_library(module.__name__):
                used[name] = value
        else:
            name = ""
    return used
