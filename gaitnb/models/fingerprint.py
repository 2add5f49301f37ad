"""Cache keys: a result may be reused only for the same code, settings and data."""

import ast
import hashlib
import json
from dataclasses import asdict, is_dataclass
from functools import cache
from importlib.metadata import version
from typing import Any

from sklearn.base import BaseEstimator

from gaitnb.files import PACKAGE
from gaitnb.models.devices import pick_device

CODE = ["io/joints.py", "io/recording.py", "segment/*.py", "models/**/*.py"]
CODE += [
    "datasets/dataset.py",
    "datasets/features.py",
    "evaluation/run.py",
    "evaluation/*splits.py",
]
NOT_SETTINGS = ("progress", "cache_dir")  # these cannot change a result


class _Foreign(Exception):
    """Something whose code the key does not cover."""


def fingerprint(method: object, *context: str) -> str | None:
    """A key for ``method`` in ``context``, or ``None`` if it is not safe to cache.

    A class of the reader's own can call code that we cannot see, so it is never cached.
    """
    try:
        text = json.dumps([code_digest(), method, context], default=_describe, sort_keys=True)
    except _Foreign:
        return None
    return hashlib.sha256(text.encode()).hexdigest()[:32]


def _describe(thing: Any) -> dict[str, Any]:
    kind = type(thing)
    if not kind.__module__.startswith("gaitnb."):
        raise _Foreign
    if isinstance(thing, BaseEstimator):
        settings = {k: v for k, v in thing.get_params(deep=False).items() if k not in NOT_SETTINGS}
        if "device" in settings:
            settings["device"] = pick_device(settings["device"]).type
    elif is_dataclass(thing) and not isinstance(thing, type):
        settings = asdict(thing)
    else:
        raise _Foreign
    return {"class": f"{kind.__module__}.{kind.__qualname__}", **settings}


@cache
def code_digest() -> str:
    """A digest of the code that turns data into predictions, without comments and docstrings."""
    libraries = [version(name) for name in ("torch", "numpy", "scipy", "scikit-learn")]
    digest = hashlib.sha256(repr(libraries).encode())
    for path in sorted(path for pattern in CODE for path in PACKAGE.glob(pattern)):
        tree = ast.parse(path.read_bytes())
        for node in ast.walk(tree):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
                node.value = ast.Constant("")
        digest.update(ast.dump(tree).encode())
    return digest.hexdigest()


code_digest()  # now, so that the key describes the code in memory even if a file is edited later
