"""What one function does and what it uses, read from its compiled code."""

import dis
import hashlib
import re
import sys
from contextlib import suppress
from functools import lru_cache
from inspect import ismodule
from types import CodeType, FunctionType
from typing import Any

OURS = ("gaitnb", "gaitbook")
LOADS_AN_ATTRIBUTE = ("LOAD_ATTR", "LOAD_METHOD")
# Libraries whose functions compute from their arguments, except for those that take a file.
CLOSED = {"torch", "numpy", "scipy", "sklearn", "pandas", "builtins", "math", "itertools", "typing"}
CLOSED |= {"functools", "operator", "collections", "dataclasses", "copy", "abc", "contextlib"}
CLOSED |= {"reprlib", "types", "warnings", "re"}
HOW_IT_WAS_COMPILED = re.compile("BEGIN|JUMP|FOR_ITER|PUSH_NULL")  # in a cell, or in a file
INSTALLED = re.compile(r"[/\\](site|dist)-packages[/\\]")
LOOKS_OUTSIDE = {"open", "input", "eval", "exec", "compile", "globals", "__import__"}


def is_ours(module: str) -> bool:
    return module.partition(".")[0] in OURS


@lru_cache(maxsize=4096)
def is_library(module: str) -> bool:
    """Whether a module is Python's or an installed one, and so not ours nor the reader's."""
    top = module.partition(".")[0]
    installed = bool(INSTALLED.search(getattr(sys.modules.get(top), "__file__", None) or ""))
    installed |= top.startswith("_cython")  # the types of compiled functions, which have no file
    return top not in (*OURS, "__main__") and (installed or top in sys.stdlib_module_names)


def home_of(function: FunctionType) -> str:
    """The module in which a function was written. A decorator can falsify ``__module__``."""
    return function.__globals__.get("__name__", "__main__")


@lru_cache(maxsize=4096)
def steps_of(code: CodeType) -> tuple[tuple[str, Any], ...]:
    """Each instruction, with inner functions written out in place. Line numbers are left out."""
    arguments = (code.co_argcount, code.co_kwonlyargcount, code.co_varnames)
    steps: list[tuple[str, Any]] = [("BEGIN", (*arguments, code.co_exceptiontable))]
    for step in dis.get_instructions(code):
        value = code.co_consts[step.arg or 0] if step.opcode in dis.hasconst else step.argval
        if isinstance(value, CodeType):
            steps += steps_of(value)
        elif isinstance(value, frozenset):  # whose order differs from process to process
            steps.append((step.opname, sorted(value, key=repr)))
        elif step.opname != "EXTENDED_ARG":
            steps.append((step.opname, value))
    return (*steps, ("END", None))


@lru_cache(maxsize=4096)
def digest_of(code: CodeType) -> str:
    return hashlib.sha256(repr(steps_of(code)).encode()).hexdigest()


def own_digest(definition: Any) -> str:
    """Of a function's instructions, or of a class's methods other than ``__init__``."""
    functions = _functions_of(definition)
    steps = {name: _portable(functions[name]) for name in sorted(functions.keys() - {"__init__"})}
    return hashlib.sha256(repr(steps).replace("LOAD_METHOD", "LOAD_ATTR").encode()).hexdigest()[:16]


def helpers_digest(definition: Any) -> str:
    """Of the reader's functions and plain values that a definition uses, however indirectly."""
    found: dict[str, Any] = {}
    waiting = [f for name, f in _functions_of(definition).items() if name != "__init__"]
    while waiting:
        for name, value in used_by(waiting.pop()).items():
            if name in found:
                continue
            if isinstance(value, bool | int | float | str):
                found[name] = value
            elif isinstance(value, FunctionType) and _is_the_readers(value):
                found[name] = own_digest(value)
                waiting.append(value)
    return hashlib.sha256(repr(sorted(found.items())).encode()).hexdigest()[:16]


def _is_the_readers(function: FunctionType) -> bool:
    return not (is_library(home_of(function)) or is_ours(home_of(function)))


def is_copy(copy: Any, original: Any, _asked: tuple = ()) -> bool:
    """Whether a cell's definition is ``original`` over again, and so is everything that it uses."""
    if copy is original or any(copy is earlier for earlier in _asked):
        return True
    if type(copy) is not type(original):
        return False
    if isinstance(copy, tuple):
        same = [is_copy(a, b, _asked) for a, b in zip(copy, original, strict=False)]
        return len(copy) == len(original) and all(same)
    if isinstance(copy, type | FunctionType):
        return is_copy(_parts_of(copy), _parts_of(original), (*_asked, copy))
    return isinstance(copy, str | int | float) and copy == original


def _parts_of(definition: Any) -> tuple:
    if isinstance(definition, type):
        members = vars(definition).items()
        own = [(n, m) for n, m in members if isinstance(m, FunctionType) or not n.startswith("__")]
        return (definition.__bases__, *own)
    steps = repr(_portable(definition)).replace("LOAD_METHOD", "LOAD_ATTR")
    defaults = (definition.__defaults__, *(definition.__kwdefaults__ or {}).items())
    # Where a jump lands depends on how it was compiled. Its kind, `if` or `if not`, does not.
    branches = tuple(action for action, _ in steps_of(definition.__code__) if "JUMP" in action)
    names = definition.__code__.co_varnames
    return (steps, branches, names, defaults, *used_by(definition).items())


def _functions_of(definition: Any) -> dict[str, FunctionType]:
    members = vars(definition) if isinstance(definition, type) else {"": definition}
    return {name: member for name, member in members.items() if isinstance(member, FunctionType)}


def _portable(function: FunctionType) -> list[tuple[str, Any]]:
    return [s for s in steps_of(function.__code__) if not HOW_IT_WAS_COMPILED.search(s[0])]


def enclosed_by(function: FunctionType) -> dict[str, Any]:
    """The variables that an inner function has from the one around it."""
    found = {}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # it has no value yet
            found[name] = cell.cell_contents
    return found


def _scopes(function: FunctionType) -> dict[str, dict[str, Any]]:
    """Where each instruction that loads an outside name looks for it."""
    module = function.__globals__
    return {"LOAD_GLOBAL": module, "LOAD_NAME": module, "LOAD_DEREF": enclosed_by(function)}


def used_by(function: FunctionType) -> dict[str, Any]:
    """What each outside name in a function means now, such as ``nn.ReLU`` or ``MARGIN``."""
    scopes, steps, used = _scopes(function), steps_of(function.__code__), {}
    for place, (action, name) in enumerate(steps):
        if action in scopes and name in scopes[action]:
            value, following = scopes[action][name], place + 1
            while ismodule(value) and steps[following][0] in LOADS_AN_ATTRIBUTE:
                module, attribute = value, steps[following][1]
                name, value = f"{name}.{attribute}", getattr(module, attribute, None)
                is_closed = module.__name__.partition(".")[0] in CLOSED
                if (is_closed or is_ours(home_of(function))) and is_library(module.__name__):
                    value = value if callable(value) or ismodule(value) else None  # such as np.r_
                following += 1
            used[name] = value
    return used


def looks_outside(function: FunctionType) -> str:
    """How a function's own instructions may reach what it does not name, if they can."""
    for action, name in steps_of(function.__code__):
        if action == "IMPORT_NAME":
            return f"imports {name} inside a function"
        if action == "LOAD_GLOBAL" and name in LOOKS_OUTSIDE:
            return f"calls {name}"
    return ""
