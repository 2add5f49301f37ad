"""Make sure that a method starts each fold knowing nothing of the people who are scored."""

import io
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from copy import deepcopy
from dataclasses import replace
from inspect import signature
from typing import Any

import cloudpickle
import numpy as np
from sklearn.base import BaseEstimator, clone
from torch import nn

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.models.cache.code import is_ours
from gaitnb.models.method import methods_in

MOST_WRITES = 8  # to a weight while it is given its first values; each step of training adds one
REMEDY = "Give a new one, and make whatever learns inside its `fit`."


def unfitted(method: Any) -> Any:
    """A copy. By scikit-learn's convention, attributes that end in ``_`` hold what was learnt."""
    for part in methods_in(method):
        if isinstance(part, BaseEstimator) and hasattr(part, "predict") and _learnt(part):
            return clone(method, safe=False)
    return deepcopy(method)


def fresh_copy(method: Any, **settings: object) -> Any:
    """An unfitted copy of a method, with those of ``settings`` that it has."""
    copy = unfitted(method)
    for name, value in settings.items():
        if hasattr(copy, name):
            setattr(copy, name, value)
    return copy


def _learnt(estimator: BaseEstimator) -> set[str]:
    settings = signature(type(estimator)).parameters
    return {name for name in vars(estimator) if name.endswith("_") and name not in settings}


@contextmanager
def kept_unfitted(methods: Mapping[str, Any], sample: Dataset) -> Iterator[None]:
    """Refuse a method that has learnt something before the block, or whose copies teach it there.

    That happens if what learns belongs to its class or its notebook, and so is never copied.
    """
    before = {
        name: _unfitted_answers(name, method, sample, try_noise=True)
        for name, method in methods.items()
    }
    yield
    for name, method in methods.items():
        if _unfitted_answers(name, method, sample) != before[name]:
            raise GaitnbError(f"{name} carries what it learnt from one fold to the next. {REMEDY}")


def _unfitted_answers(name: str, method: Any, sample: Dataset, *, try_noise: bool = False) -> list:
    """What a reader's method, and each inside it, answers with no fit. Most cannot answer."""
    networks = _Networks(method).found
    if any(map(_is_trained, networks)):
        raise GaitnbError(
            f"{name} uses a network that was trained outside its fold, perhaps on the people who "
            f"are scored. {REMEDY} Load any weights from other data there too."
        )
    if networks:  # whose random weights answer differently in every new method
        return []

    answers = []
    for part in methods_in(unfitted(method)):
        if not is_ours(type(part).__module__) and (own := _answers(part, sample)):
            is_unlike_a_new_one = own != _answers(_made_anew(part), sample)
            if is_unlike_a_new_one or (try_noise and _shares_memory(part, sample, own)):
                raise GaitnbError(
                    f"{name} has been fitted already, and might keep what it learnt about the "
                    f"people who are scored. {REMEDY}"
                )
            answers.append(own)
    return answers


def _shares_memory(method: Any, sample: Dataset, answers: list) -> bool:
    """Tell a fixed rule from a method whose class or notebook remembers an earlier fit.

    Teach a copy about some noise, and see whether the method itself then answers differently.
    """
    if all(answer == answers[0] for answer in answers):  # it knows nothing of these people
        return False
    noise = sample.map(_as_noise)
    with warnings.catch_warnings(action="ignore"), suppress(Exception):
        before = _answers(method, noise)
        contrary = [next(other for other in answers if other != own) for own in before or answers]
        deepcopy(method).fit(replace(noise, index=noise.index.assign(label=contrary)))
        return _answers(method, noise) != before
    return False


def _as_noise(recording: Recording) -> Recording:
    """Large random numbers in place of its values, and other ones at each call."""
    rng = np.random.default_rng()
    signals = {}
    for name, signal in recording.signals.items():
        values = rng.normal(0, 1000, signal.values.shape).astype(signal.values.dtype)
        signals[name] = replace(signal, values=values)
    return replace(recording, signals=signals)


def _is_trained(network: nn.Module) -> bool:
    weights = [w for w in network.parameters(recurse=False) if not nn.parameter.is_lazy(w)]
    return any(weight.grad is not None or weight._version > MOST_WRITES for weight in weights)


def _answers(method: Any, sample: Dataset) -> list | None:
    """``None`` if it cannot answer before it is fitted, or answers at random."""
    with suppress(Exception):
        first, second = (np.asarray(deepcopy(method).predict(sample)).tolist() for _ in range(2))
        return first if first == second else None
    return None


def _made_anew(method: Any) -> Any:
    """Another of its class with the same settings. A fixed rule answers just as it does."""
    with suppress(Exception):
        settings = {}
        for name, parameter in signature(type(method)).parameters.items():
            is_filled_later = repr(parameter.default) == "<factory>"  # a dataclass's list or dict
            if hasattr(method, name) and not is_filled_later:
                settings[name] = unfitted(getattr(method, name))
        return type(method)(**settings)
    return None


class _Networks(cloudpickle.Pickler):
    """Finds the layers that a method can reach, also through its notebook's variables."""

    def __init__(self, method: Any) -> None:
        super().__init__(io.BytesIO())
        self.found: list[nn.Module] = []
        with suppress(Exception):  # an object that cannot be pickled may raise anything
            self.dump(method)

    def reducer_override(self, thing: Any) -> Any:
        if isinstance(thing, nn.Module):
            self.found += thing.modules()
        if isinstance(thing, nn.Module | Dataset):
            return int, ()
        if isinstance(thing, BaseEstimator):  # what it has learnt is left out of its copies
            settings = vars(thing).keys() - _learnt(thing)
            return list, ([type(thing), *(vars(thing)[name] for name in settings)],)
        return super().reducer_override(thing)
