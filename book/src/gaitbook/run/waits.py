"""How long a reader waits for a method's folds, to compare one device with another."""

import time
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from gaitbook.run.runs import start
from gaitbook.run.trials import networks_in
from gaitnb.datasets import Dataset
from gaitnb.evaluation import Fold, evaluate, leave_one_subject_out


@dataclass(frozen=True)
class Wait:
    """The ``seconds`` for some folds, with so many ``jobs`` at once, and what they predicted."""

    seconds: float
    jobs: int
    predictions: pd.DataFrame

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s with {self.jobs} at once"


def wait_for(method: Any, data: Dataset, folds: Sequence[Fold], jobs: int) -> Wait:
    """Train and score every fold afresh. One epoch beforehand starts the workers, untimed."""
    brief = deepcopy(method)
    for network in networks_in(brief):
        network.schedule = replace(network.schedule, epochs=1)
    evaluate({"brief": brief}, data, folds[:jobs], jobs=jobs, cache=False, progress=False)

    started = time.perf_counter()
    predictions = evaluate({"timed": method}, data, folds, jobs=jobs, cache=False, progress=False)
    return Wait(time.perf_counter() - started, jobs, predictions)


def default_wait(chapter: str, name: str, device: str, profile: str = "quick") -> Wait:
    """For one of a chapter's methods, on the folds and the workers of a run with these settings."""
    run = start(chapter, {"dataset": "simulated", "profile": profile, "device": device})
    entry = run.chapter.entries[name]
    assert entry.make
    method = entry.make(run)
    data = entry.examples(run)
    folds = leave_one_subject_out(data)[: run.folds]
    return wait_for(method, data, folds, run.jobs_for(method))
