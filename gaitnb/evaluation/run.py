"""Run methods x folds x seeds, and remember each finished fold."""

import json
import os
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import torch
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown
from gaitnb.evaluation.splits import Fold, unlabelled
from gaitnb.evaluation.workers import SCHEDULER, WorkersLost, spread
from gaitnb.files import cache_home, write_atomically
from gaitnb.models import Method
from gaitnb.models.fingerprint import fingerprint

Outcome = dict[str, Any]


def evaluate(
    methods: Mapping[str, Method],
    data: Dataset,
    folds: Sequence[Fold],
    *,
    seeds: Sequence[int] | None = None,
    jobs: int = 1,
    cache: bool = True,
    progress: bool = True,
    scheduler: str | None = None,
    time_predictions: bool = False,
) -> pd.DataFrame:
    """Fit a fresh copy of each method on each fold, and predict that fold's test people.

    A method whose ``fit`` takes ``validation`` gets the fold's validation people for that. Any
    other trains on them too, unless they are being scored. ``predict`` never sees a label.
    Each of ``seeds`` replaces a method's ``seed`` in turn; by default it keeps its own.
    ``jobs`` folds run at once (-1 for one per core); the predictions do not depend on it.
    With a Dask ``scheduler``'s address, here or in ``$GAITNB_SCHEDULER``, its workers run them.

    Returns
    -------
    One row per method, fold, seed and scored recording: the columns of ``data.index``, then
    ``method``, ``protocol``, ``fold``, ``seed``, ``predicted``, ``loss`` (cross-entropy),
    ``parameters``, ``seconds`` (to fit the fold, when it was first run), and any columns of a
    method's ``predict_details``. ``time_predictions`` adds the fold's ``prediction_seconds``.
    """
    if not methods or not folds or (seeds is not None and not len(seeds)):
        raise GaitnbError("There is nothing to evaluate. Give at least one method, fold and seed.")
    if jobs == 0:
        raise GaitnbError("jobs cannot be 0. Give 1 or more, or -1 for one per core.")
    for name, method in methods.items():
        if isinstance(method, type) or not (hasattr(method, "fit") and hasattr(method, "predict")):
            raise GaitnbError(
                f"{name} is not a method. Give an object with `fit` and `predict`, "
                "such as LinearBaseline() with its brackets."
            )
    for fold in folds:
        known = set(fold.part_of(data, *fold.train, *fold.validation, *fold.test).index[fold.by])
        if strangers := {*fold.train, *fold.validation, *fold.test} - set(map(str, known)):
            raise unknown(fold.by, min(strangers), data.index[fold.by].astype(str).unique())

    folder = cache_home() if cache else None
    tasks = [
        (name, fold, int(seed))
        for name, fold in product(methods, folds)
        for seed in ([getattr(methods[name], "seed", 0) or 0] if seeds is None else seeds)
    ]
    outcomes: dict[int, Outcome] = {}
    pending: dict[int, tuple[Method, Fold, Path | None]] = {}
    for number, (name, fold, seed) in enumerate(tasks):
        method = _copy(methods[name], seed=seed, progress=False)
        key = fingerprint(method, data.digest, repr(fold)) if folder else None
        path = folder / "folds" / f"{key}.json" if folder and key else None
        if path:
            method = _copy(method, cache_dir=folder)
        if outcome := _recall(path):
            outcomes[number] = outcome
        else:
            pending[number] = method, fold, path

    numbers, scheduler = list(pending), scheduler or os.environ.get(SCHEDULER)
    finished = spread(_run_fold, data, list(pending.values()), jobs=jobs, scheduler=scheduler)
    hidden = not (progress and pending)
    with tqdm(
        total=len(tasks), initial=len(outcomes), unit="fold", disable=hidden, leave=False
    ) as bar:
        for place, outcome in finished:
            if isinstance(outcome, WorkersLost):
                raise GaitnbError(f"A fold of {tasks[numbers[place]][0]} failed. {outcome}")
            outcomes[numbers[place]] = outcome
            bar.update()

    tables = [
        fold.scored(data).index.assign(
            method=name, protocol=fold.protocol, fold=fold.name, seed=seed, **outcomes[number]
        )
        for number, (name, fold, seed) in enumerate(tasks)
    ]
    predictions = pd.concat(tables, ignore_index=True)
    return predictions if time_predictions else predictions.drop(columns="prediction_seconds")


def fit_fold(method: Method, data: Dataset, fold: Fold) -> Any:
    """A copy of ``method`` fitted just as ``evaluate`` fits it, from its cached weights if any."""
    method = _copy(method, progress=False, cache_dir=cache_home())
    with _one_thread():
        fold.fit(method, data)
    return method


def _run_fold(data: Dataset, task: tuple[Any, Fold, Path | None]) -> Outcome:
    method, fold, path = task
    test = fold.scored(data)
    blank = unlabelled(test)
    method = deepcopy(method)  # so that the fitted model is freed when this fold ends
    with _one_thread():
        started = time.perf_counter()
        fold.fit(method, data)
        seconds = time.perf_counter() - started

        predicted = np.asarray(method.predict(blank), dtype=str)
        prediction_seconds = time.perf_counter() - started - seconds
        if predicted.shape != (len(test),):
            raise GaitnbError(
                f"{type(method).__name__}.predict returned shape {predicted.shape} for "
                f"{len(test)} recordings. Return one label for each."
            )
        loss = np.full(len(test), np.nan)
        if hasattr(method, "predict_proba") and hasattr(method, "classes_"):
            is_true = test.labels[:, None] == np.asarray(method.classes_, dtype=str)
            loss = -np.log((method.predict_proba(blank) * is_true).sum(axis=1).clip(1e-7))
        details = {}
        if hasattr(method, "predict_details"):
            details = method.predict_details(blank).to_dict("list")

    outcome = {
        "predicted": predicted.tolist(),
        "loss": loss.tolist(),
        "parameters": float(getattr(method, "n_parameters_", np.nan)),
        "seconds": seconds,
        "prediction_seconds": prediction_seconds,
        **details,
    }
    if path:
        write_atomically(path, json.dumps(outcome).encode())
    return outcome


def _copy(method: Method, **settings: object) -> Method:
    """Copy a method, giving it those of ``settings`` that it has."""
    method = deepcopy(method)
    for name, value in settings.items():
        if hasattr(method, name):
            setattr(method, name, value)
    return method


def _recall(path: Path | None) -> Outcome | None:
    try:
        return json.loads(path.read_bytes()) if path else None
    except (OSError, ValueError):  # absent or damaged: run the fold again
        return None


@contextmanager
def _one_thread() -> Iterator[None]:
    """Threads add numbers in another order, and training magnifies the last digit."""
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        with threadpool_limits(1):
            yield
    finally:
        torch.set_num_threads(before)
