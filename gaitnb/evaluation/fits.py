"""A method on a fold: found in the cache, or else run here or by a worker."""

import json
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from gaitnb.datasets import Dataset
from gaitnb.evaluation.outcomes import Outcome, outcome_of, timed_fit
from gaitnb.evaluation.splits import Fold
from gaitnb.evaluation.workers import WorkersLost, spread
from gaitnb.files import digest_of, keep, recall
from gaitnb.models.cache.description import Description
from gaitnb.models.cache.keys import Key, key_of
from gaitnb.models.cache.opened import data_files_read
from gaitnb.models.cache.scoring import only_for_scoring
from gaitnb.models.fresh import fresh_copy


@dataclass(frozen=True)
class Candidate:
    """An unfitted method with its seed, and the cache's ``folder`` if it may be cached."""

    method: Any
    folder: Path | None

    @cached_property
    def key(self) -> Key:
        return key_of(self.method, timed_fit, outcome_of)


@dataclass(frozen=True)
class Fit:
    """A candidate on one fold."""

    candidate: Candidate
    fold: Fold

    def recalled(self, data: Dataset) -> Outcome | None:
        """The outcome, if the cache has it."""
        stored = recall(self._file(data))
        return json.loads(stored) if stored else None

    def keep(self, data: Dataset, outcome: Outcome) -> None:
        file = self._file(data)
        if file:
            keep(file, json.dumps(outcome).encode())

    def run(self, data: Dataset) -> Outcome:
        """Fit a copy and keep its outcome. If that may not be kept, it names its ``obstacle``."""
        folder = self.candidate.folder
        method = fresh_copy(self.candidate.method, **({"cache_dir": folder} if folder else {}))
        with data_files_read() as opened, warnings.catch_warnings(record=True) as caught:
            with only_for_scoring():
                seconds = timed_fit(data, method, self.fold)
            outcome = outcome_of(data, method, self.fold, seconds)
        outcome["warnings"] = []  # which neither a worker nor the cache may lose
        for each in caught:
            if issubclass(each.category, UserWarning):
                outcome["warnings"].append(str(each.message))
            else:
                warnings.showwarning(each.message, each.category, each.filename, each.lineno)

        if folder and (opened or self.candidate.key.obstacle):
            return outcome | {"obstacle": self.candidate.key.obstacle or f"it reads {opened[0]}"}
        self.keep(data, outcome)
        return outcome

    def _file(self, data: Dataset) -> Path | None:
        candidate = self.candidate
        if candidate.folder is None or candidate.key.obstacle:
            return None
        name = digest_of(candidate.key.whole, Description(self.fold).digest, data.digest)
        return candidate.folder / "folds" / name


def run_all(
    fits: Mapping[int, Fit], data: Dataset, jobs: int, scheduler: str | None
) -> Iterator[tuple[int, Outcome | WorkersLost]]:
    """Yield each fit's number with its outcome, as they finish.

    Workers are sent whatever a notebook defined, but import the rest for themselves. So they miss a
    patch to a module or a setting of PyTorch's, or have another version of a file. Such folds are
    run here.
    """
    here = list(fits)
    if scheduler or (jobs != 1 and len(fits) > 1):
        numbers = list(fits)
        # A cluster's machines may differ in their arithmetic, but not in their code.
        part = "code" if scheduler else "whole"
        orders = [(fit, getattr(fit.candidate.key, part)) for fit in fits.values()]
        for place, outcome in spread(_run_if_same, data, orders, jobs=jobs, scheduler=scheduler):
            if outcome is not None:
                here.remove(numbers[place])
                yield numbers[place], outcome
        if here:
            warnings.warn(
                "The workers' code differs from this process's, so the folds run here, one at a "
                "time. Restart after editing a file; pass a changed network or loss to its method "
                "instead of patching a module or PyTorch.",
                stacklevel=1,
            )

    for number in here:
        yield number, fits[number].run(data)


def _run_if_same(data: Dataset, order: tuple[Fit, str]) -> Outcome | None:
    """On a worker: the fit's outcome, or ``None`` if the code here is not the sender's."""
    sent, expected = order
    candidate = replace(sent.candidate)  # which works its key out anew, in this process
    fit = Fit(candidate, sent.fold)
    if expected not in (candidate.key.code, candidate.key.whole):
        return None
    return fit.recalled(data) or fit.run(data)  # a worker with a GPU has its own key
