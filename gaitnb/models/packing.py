"""A fitted method as plain JSON and named tensors, and back.

A pickle can name any function, which then runs. Here a file can name only classes: the package's
models, PyTorch's layers, a few of scikit-learn's estimators, and those that the reader hands over
when loading. Each gets its attributes back. Any other estimator is left to skops.
"""

import math
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from types import BuiltinFunctionType, FunctionType
from typing import Any, NoReturn

import numpy as np
import pandas as pd
import sklearn
import torch
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.linear_model import LogisticRegression, Ridge, RidgeCV
from sklearn.neighbors import NearestNeighbors
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.tree import ExtraTreeClassifier
from torch import Tensor, nn

from gaitnb.errors import GaitnbError
from gaitnb.models import estimators
from gaitnb.models.cache.code import is_the_readers
from gaitnb.models.cache.description import Description
from gaitnb.models.changes import forward_digest
from gaitnb.models.devices import picture_layout
from gaitnb.upgrading import RENAMED, upgraded_state

ESTIMATORS = [ExtraTreeClassifier, ExtraTreesClassifier, LogisticRegression, NearestNeighbors]
ESTIMATORS += [Pipeline, Ridge, RidgeCV, StandardScaler, SVC]
LAYERS = [c for c in vars(nn).values() if isinstance(c, type) and issubclass(c, nn.Module)]
BORROWED: dict[str, Any] = {f"sklearn.{c.__name__}": c for c in ESTIMATORS}
BORROWED |= {f"torch.nn.{c.__name__}": c for c in LAYERS}
OURS = "gaitnb.models."
TREE = "sklearn.Tree"  # which is private to scikit-learn, and so imported only for a forest
TAUGHT = (".networks", ".losses", ".learning")  # modules whose functions a method can be given
# What a network may keep as an attribute, as in `self.activation = torch.relu`.
ACTIVATIONS = ("elu", "gelu", "leaky_relu", "mish", "relu", "sigmoid", "silu", "softplus", "tanh")
BORROWED |= {
    f"{home.__name__}.{name}": getattr(home, name)
    for home in (torch, nn.functional)
    for name in ACTIVATIONS
    if hasattr(home, name)
}
NAMES = {kind: name for name, kind in BORROWED.items()}


class Packer:
    """``pack`` returns JSON, in which a dictionary always says what kind of thing it stands for."""

    def __init__(self) -> None:
        self.tensors: dict[str, Tensor] = {}
        self._keys: dict[Tensor, str] = {}  # by identity: a recurrent layer lists a weight twice
        self.yours: dict[str, str] = {}  # the reader's definitions, each with a digest of its code

    def pack(self, thing: Any, at: str = "method") -> Any:
        """Describe a thing. ``at`` is the path to it, which names its tensors and any error."""
        match thing:
            case np.generic():
                return self.pack(thing.item())
            case float() if not math.isfinite(thing):
                return {"float": str(thing)}
            case None | bool() | int() | float() | str():
                return thing
            case Path():  # a cache folder, which belongs to this machine
                return None
            case torch.device():
                return {"device": None}
            case list():
                return [self.pack(item, f"{at}.{i}") for i, item in enumerate(thing)]
            case tuple():
                return {"tuple": self.pack(list(thing), at)}
            case set():
                return {"set": self.pack(sorted(thing), at)}
            case NotGiven():
                return {"definition": thing.__name__}
            case type() | FunctionType() | BuiltinFunctionType():
                return {"definition": self._name(thing, at)}
            case partial():
                return {"partial": self.pack([thing.func, thing.args, thing.keywords], at)}
            case dict() if not all(isinstance(key, str) for key in thing):  # as JSON's keys are
                return {"pairs": self.pack(list(thing.items()), at)}
            case dict():
                return {"dict": {key: self.pack(v, f"{at}.{key}") for key, v in thing.items()}}
            case pd.DataFrame():
                return {"table": self.pack(thing.to_dict("split"), at)}
            case np.ndarray():
                return self._array(thing, at)
            case Tensor():
                key = self._keys.setdefault(thing, at)
                self.tensors[key] = thing.detach().cpu().contiguous().clone()
                kind = "parameter" if isinstance(thing, nn.Parameter) else "tensor"
                last = thing.is_contiguous(memory_format=torch.channels_last)
                return {kind: key, **({"channels_last": True} if last else {})}
        return self._object(thing, at)

    def _array(self, array: np.ndarray, at: str) -> dict[str, Any]:
        """Numbers go among the tensors. Text, and the nodes of a tree, have forms of their own."""
        if array.dtype.names:
            return {"nodes": self.pack({name: array[name] for name in array.dtype.names}, at)}
        if array.dtype.kind in "UO":
            return {"words": array.tolist()}
        self.tensors[at] = torch.from_numpy(array.copy())
        return {"array": at}

    def _object(self, thing: Any, at: str) -> dict[str, Any]:
        """An instance as its class's name and its attributes."""
        kind = type(thing)
        is_known = kind in NAMES or _is_tree(kind) or kind.__module__.startswith(OURS)
        if not (is_known or isinstance(thing, nn.Module)):
            if ".estimator" in at:
                return {"skops": self._array(estimators.packed(thing), at)}
            raise GaitnbError(
                f"Only the book's own methods can be saved, and {at} is a {kind.__name__}. Put "
                "a network of yours in models.OwnNetwork, or an estimator in models.OnArrays. "
                "Keep only numbers, tensors and layers in a network."
            )

        state = dict(thing.__getstate__() or {})
        if isinstance(thing, nn.Module):  # leave out PyTorch's empty tables of hooks
            blank = vars(nn.Module())
            state = {k: v for k, v in state.items() if k not in blank or v != blank[k]}

        if _is_tree(kind):
            state["sizes"] = thing.__reduce__()[1]
        return {"class": self._name(kind, at), "state": self.pack(state, at)["dict"]}

    def _name(self, definition: Any, at: str) -> str:
        """The reader's definitions have a bare name, since a notebook is no module."""
        if _is_tree(definition):
            return TREE
        if definition in NAMES:
            return NAMES[definition]

        definition = _as_in_the_package(definition)
        if (definition.__module__ or "").startswith(OURS):
            return f"{definition.__module__}.{definition.__qualname__}"
        if definition.__name__ == "<lambda>" and ".network_" in at:
            raise GaitnbError(f"{at} is a lambda, which has no name to load it by. Use `def`.")

        self.yours[definition.__name__] = forward_digest(definition)
        return definition.__name__


class Unpacker:
    """Rebuilds what ``Packer`` described, with its tensors on a ``device``."""

    def __init__(
        self,
        tensors: dict[str, Tensor],
        device: torch.device,
        asked_for: str,
        given: Mapping[str, Any],
    ) -> None:
        self.tensors = tensors
        self.device = device
        self.asked_for = asked_for
        self.given = given
        self.lacking: set[str] = set()  # the reader's, without which it cannot predict
        self._made: dict[str, Tensor] = {}

    def unpack(self, packed: Any) -> Any:
        """The thing that ``Packer.pack`` described."""
        match packed:
            case None | bool() | int() | float() | str():
                return packed
            case list():
                return [self.unpack(item) for item in packed]
            case {"float": text}:
                return float(text)
            case {"device": _}:
                return self.device
            case {"tuple": items}:
                return tuple(self.unpack(items))
            case {"set": items}:
                return set(self.unpack(items))
            case {"definition": name}:
                return self._definition(name)
            case {"dict": items}:
                return {key: self.unpack(value) for key, value in items.items()}
            case {"pairs": items}:
                return dict(self.unpack(items))
            case {"partial": parts}:
                function, arguments, settings = self.unpack(parts)
                return partial(function, *arguments, **settings)
            case {"skops": content}:
                return estimators.unpacked(self.unpack(content), self.given)
            case {"table": parts}:
                return pd.DataFrame(**self.unpack(parts))
            case {"words": words}:
                return np.array(words, dtype=str)
            case {"array": key}:
                return self.tensors[key].numpy()
            case {"nodes": fields}:
                from sklearn.tree._tree import NODE_DTYPE

                fields = self.unpack(fields)
                columns = [fields[name] for name in NODE_DTYPE.names]
                return np.asarray(np.rec.fromarrays(columns, dtype=NODE_DTYPE))
            case {"tensor": key} | {"parameter": key}:
                tensor = self.tensors[key].to(self.device)
                if packed.get("channels_last"):
                    tensor = tensor.to(memory_format=picture_layout(self.device))
                made = nn.Parameter(tensor) if "parameter" in packed else tensor
                return self._made.setdefault(key, made)
        kind = self._definition(packed["class"])
        state = self.unpack({"dict": packed["state"]})
        if isinstance(kind, NotGiven):
            self.lacking.add(kind.__name__)
            kind = nn.Module  # so as to go on, and name all that are lacking at once
        return self._object(kind, state)

    def _definition(self, name: str) -> Any:
        """The class or function of a name. One with no dot is the reader's."""
        if "." not in name:
            return self.given.get(name) or NotGiven(name)
        if name == TREE:
            from sklearn.tree._tree import Tree

            return Tree
        return BORROWED.get(name) or _ours(RENAMED.get(name, name))

    def _object(self, kind: Any, state: dict[str, Any]) -> Any:
        """An instance with these attributes. Its ``__init__`` is not run."""
        thing = kind(*state.pop("sizes")) if _is_tree(kind) else object.__new__(kind)
        if kind.__module__.startswith(OURS):
            state = upgraded_state(kind, state)

        if isinstance(thing, nn.Module):
            state = vars(nn.Module()) | state
            self.lacking |= {v.__name__ for v in state.values() if isinstance(v, NotGiven)}

        if kind in (LogisticRegression, Ridge, RidgeCV, StandardScaler):
            # Only their coefficients matter. Any setting that this version has and the saving one
            # lacked takes its default.
            state = vars(kind()) | state | {"_sklearn_version": sklearn.__version__}

        if isinstance(state.get("device"), str):
            state["device"] = self.asked_for
        if hasattr(thing, "__setstate__"):
            thing.__setstate__(state)
        else:
            vars(thing).update(state)

        if isinstance(thing, nn.RNNBase):  # cuDNN wants its weights in one block
            thing.flatten_parameters()
        return thing


class NotGiven:
    """Stands for a loss, or other code of the reader's, that only training would call."""

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __call__(self, *_: Any, **__: Any) -> NoReturn:
        raise GaitnbError(
            f"Training this method again needs your {self.__name__}. Load it with "
            f"classes=[{self.__name__}, ...]."
        )


def _as_in_the_package(definition: Any) -> Any:
    """A chapter's cell that the reader has not changed is saved as ours, which any program has."""
    if not is_the_readers(definition.__module__ or ""):
        return definition
    for name, module in list(sys.modules.items()):
        if name.startswith(OURS):
            ours = vars(module).get(definition.__name__)
            can_load = isinstance(ours, type) or name.endswith(TAUGHT)
            is_there = can_load and getattr(ours, "__module__", None) == name
            if is_there and Description(definition).digest == Description(ours).digest:
                return ours
    return definition


def _ours(name: str) -> Any:
    """A class of the package's models, or one of their functions that only computes."""
    module, _, short = name.rpartition(".")
    with suppress(ImportError, AttributeError):
        if module.startswith(OURS):
            kind = getattr(import_module(module), short)
            is_part = isinstance(kind, FunctionType) and module.endswith(TAUGHT)
            if (isinstance(kind, type) or is_part) and kind.__module__ == module:
                return kind

    raise GaitnbError(
        f"This model names {name!r}, which is no part of the book's methods. If a newer gaitnb "
        "saved it, upgrade; otherwise do not trust the file."
    )


def _is_tree(kind: Any) -> bool:
    return getattr(kind, "__name__", "") == "Tree" and kind.__module__.startswith("sklearn.")
