"""Save an estimator from any package with skops, which needs no pickle."""

from collections.abc import Mapping
from contextlib import suppress
from pkgutil import resolve_name
from typing import Any

import numpy as np

from gaitnb.errors import GaitnbError

SCORES = (
    "sklearn.metrics.",
    "sklearn.feature_selection.",
)  # whose functions only compute


def packed(estimator: Any) -> np.ndarray:
    """The bytes of its skops file."""
    import skops.io  # which takes a second

    try:
        content = skops.io.dumps(estimator)
    except Exception as error:  # an object that cannot be saved may raise anything
        raise GaitnbError(f"A {type(estimator).__name__} cannot be saved: {error}") from error

    if any("<" in name for name in skops.io.get_untrusted_types(data=content)):
        raise GaitnbError(
            f"This {type(estimator).__name__} holds a lambda, which has no name to load it by. "
            "Use `def`."
        )
    return np.frombuffer(content, dtype=np.uint8)


def unpacked(content: np.ndarray, given: Mapping[str, Any]) -> Any:
    """The estimator, if all its parts are scikit-learn's or among those ``given``."""
    import skops.io

    handed_over = {f"{each.__module__}.{each.__name__}" for each in given.values()}
    unusual = skops.io.get_untrusted_types(data=content.tobytes())
    strangers = [name for name in unusual if name not in handed_over and not _is_harmless(name)]
    if strangers:
        raise GaitnbError(
            f"This model is made with {', '.join(strangers)}. If you trust those, import or "
            "define them, and give them to `load` as classes."
        )
    return skops.io.loads(content.tobytes(), trusted=unusual)


def _is_harmless(name: str) -> bool:
    """Whether it is a class of scikit-learn's own, one of its scores, or NumPy's type of number."""
    if name.startswith("sklearn."):
        with suppress(ImportError, AttributeError, ValueError):
            thing = resolve_name(name)
            if isinstance(thing, type):
                return thing.__module__.startswith(("sklearn.", "_loss"))
            return thing.__module__.startswith(SCORES)
    return name == "numpy.dtype"
