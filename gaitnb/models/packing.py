"""A fitted method as plain JSON and named tensors, and back.

A pickle can name any function, which then runs. Here a file can name only classes: the package's
models, PyTorch's layers and a few of scikit-learn's estimators. Each gets its attributes back.
"""

import math
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.neighbors import NearestNeighbors
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.tree import ExtraTreeClassifier
from sklearn.tree._tree import NODE_DTYPE, Tree
from torch import Tensor, nn

from gaitnb.errors import GaitnbError

ESTIMATORS = [ExtraTreeClassifier, ExtraTreesClassifier, LogisticRegression, NearestNeighbors]
ESTIMATORS += [Pipeline, StandardScaler, SVC, Tree]
LAYERS = [c for c in vars(nn).values() if isinstance(c, type) and issubclass(c, nn.Module)]
BORROWED = {f"sklearn.{c.__name__}": c for c in ESTIMATORS}
BORROWED |= {f"torch.nn.{c.__name__}": c for c in LAYERS}
NAMES = {kind: name for name, kind in BORROWED.items()}
OURS = "gaitnb.models."


class Packer:
    """``pack`` returns JSON, in which a dictionary always says what kind of thing it stands for."""

    def __init__(self) -> None:
        self.tensors: dict[str, Tensor] = {}
        self._keys: dict[Tensor, str] = {}  # by identity: a recurrent layer lists a weight twice

    def pack(self, thing: Any, at: str = "method") -> Any:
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
        if array.dtype.names:
            return {"nodes": self.pack({name: array[name] for name in array.dtype.names}, at)}
        if array.dtype.kind in "UO":
            return {"words": array.tolist()}
        self.tensors[at] = torch.from_numpy(array.copy())
        return {"array": at}

    def _object(self, thing: Any, at: str) -> dict[str, Any]:
        kind = type(thing)
        name = NAMES.get(kind, f"{kind.__module__}.{kind.__qualname__}")
        if kind not in NAMES and not name.startswith(OURS):
            raise GaitnbError(
                f"Only the book's own methods can be saved, and {at} is a {kind.__name__}. "
                "Save the weights of a class of your own with safetensors."
            )
        state = dict(thing.__getstate__() or {})
        if isinstance(thing, nn.Module):  # leave out PyTorch's empty tables of hooks
            blank = vars(nn.Module())
            state = {k: v for k, v in state.items() if k not in blank or v != blank[k]}
        if isinstance(thing, Tree):
            state["sizes"] = thing.__reduce__()[1]
        return {"class": name, "state": self.pack(state, at)["dict"]}


class Unpacker:
    """Rebuilds what ``Packer`` described, with its tensors on a ``device``."""

    def __init__(self, tensors: dict[str, Tensor], device: torch.device, asked_for: str) -> None:
        self.tensors, self.device, self.asked_for = tensors, device, asked_for
        self._made: dict[str, Tensor] = {}

    def unpack(self, packed: Any) -> Any:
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
            case {"dict": items}:
                return {key: self.unpack(value) for key, value in items.items()}
            case {"table": parts}:
                return pd.DataFrame(**self.unpack(parts))
            case {"words": words}:
                return np.array(words, dtype=str)
            case {"array": key}:
                return self.tensors[key].numpy()
            case {"nodes": fields}:
                fields = self.unpack(fields)
                columns = [fields[name] for name in NODE_DTYPE.names]
                return np.asarray(np.rec.fromarrays(columns, dtype=NODE_DTYPE))
            case {"tensor": key} | {"parameter": key}:
                tensor = self.tensors[key].to(self.device)
                if packed.get("channels_last"):
                    tensor = tensor.to(memory_format=torch.channels_last)
                made = nn.Parameter(tensor) if "parameter" in packed else tensor
                return self._made.setdefault(key, made)
        return self._object(_class_of(packed["class"]), self.unpack({"dict": packed["state"]}))

    def _object(self, kind: Any, state: dict[str, Any]) -> Any:
        thing = Tree(*state.pop("sizes")) if kind is Tree else object.__new__(kind)
        if isinstance(thing, nn.Module):
            state = vars(nn.Module()) | state
        if isinstance(state.get("device"), str):
            state["device"] = self.asked_for
        if hasattr(thing, "__setstate__"):
            thing.__setstate__(state)
        else:
            vars(thing).update(state)
        return thing


def _class_of(name: str) -> type:
    if name in BORROWED:
        return BORROWED[name]
    module, _, short = name.rpartition(".")
    with suppress(ImportError, AttributeError):
        if module.startswith(OURS):
            kind = getattr(import_module(module), short)
            if isinstance(kind, type) and kind.__module__.startswith(OURS):
                return kind
    raise GaitnbError(
        f"This model names {name!r}, which is no part of the book's methods. If a newer gaitnb "
        "saved it, upgrade; otherwise do not trust the file."
    )
