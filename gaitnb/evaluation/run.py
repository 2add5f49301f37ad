"""Run methods x folds x seeds, and remember each finished fold."""

import json
import os
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd
import torch
from sklearn.base import is_regressor
from threadpoolctl import threadpool_limits

from gaitnb.datasets import Dataset, with_target
from gaitnb.datasets.cells import numbers_of
from gaitnb.datasets.targets import settled, unlabelled
from gaitnb.errors import GaitnbError, some, unknown
from gaitnb.evaluation.splits import Fold
from gaitnb.evaluation.workers import SCHEDULER, WorkersLost, spread
from gaitnb.files import cache_home, write_atomically
from gaitnb.models import Method
from gaitnb.models.any_signal.arrays import as_method
from gaitnb.models.fresh import kept_unfitted, unfitted
from gaitnb.models.introspection.bytecode import is_ours
from gaitnb.models.introspection.fingerprint import DATA_CLASSES, fingerprint
from gaitnb.models.introspection.inventory import Inventory
from gaitnb.models.levelling import slowest_curve
from gaitnb.progress import progress_bar

Outcome = dict[str, Any]


class NotCached(UserWarning):
    """A method is trained afresh, since the cache could not tell when it has changed."""


def evaluate(
    methods: Mapping[str, Method],
    data: Dataset,
    folds: Sequence[Fold],
    *,
    seeds: Sequence[int] | None = None,
    jobs: int = 1,
    cache: bool | Literal["all"] = True,
    progress: bool = True,
    scheduler: str | None = None,
    time_predictions: bool = False,
    curves: bool = False,
) -> pd.DataFrame:
    """Fit a fresh copy of each method on each fold, and predict that fold's test people.

    A method whose ``fit`` takes ``validation`` gets the fold's validation people for that. Any
    other trains on them too, unless they are being scored. ``predict`` never sees a label. A
    method that might keep what an earlier fit taught it is refused.

    Parameters
    ----------
    methods
        By name. Each is any object with ``fit`` and ``predict``. One of scikit-learn's own is
        wrapped in ``OnArrays``, and a regressor among them makes the label a number.
    data, folds
        The recordings, and who is trained on and scored in each fold.
    seeds
        Each replaces a method's ``seed`` in turn; by default it keeps its own.
    jobs
        How many folds run at once (-1 for one per core). The predictions do not depend on it.
    cache
        Keep each finished fold for the code that ran it, a notebook's networks and losses included.
        ``"all"`` does so for whole methods of your own too, which must then repeat their answers.
        Code that cannot be described whole is trained afresh, and a warning says why.
    progress
        Show a bar.
    scheduler
        The address of a Dask scheduler, whose workers run the folds; or set ``$GAITNB_SCHEDULER``.
    time_predictions, curves
        Add a fold's ``prediction_seconds``; and its ``curve``, which as JSON is the loss by epoch
        of its least finished network.

    Returns
    -------
    DataFrame
        One row per method, fold, seed and scored recording: the columns of ``data.index``, then
        ``method``, ``protocol``, ``fold``, ``seed``, ``predicted``, ``loss`` (cross-entropy),
        ``parameters``, ``seconds`` (to fit the fold, when it was first run), a column ``p: CLASS``
        for each class if a method gives probabilities, and any columns of its ``predict_details``.

    Examples
    --------
    >>> from gaitnb import datasets, evaluation, models
    >>> data = datasets.load("data/samples")
    >>> folds = evaluation.leave_one_subject_out(data)
    >>> answers = evaluation.evaluate({"linear": models.LinearBaseline()}, data, folds)
    >>> answers["fold"].tolist()
    ['001', '001', '002', '002', '003', '003']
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
    if any(as_method(m) is not m and is_regressor(m) for m in methods.values()):
        data = with_target(data, numeric=True)
    methods = {name: as_method(method) for name, method in methods.items()}
    for fold in folds:
        known = set(fold.part_of(data, *fold.train, *fold.validation, *fold.test).index[fold.by])
        if strangers := {*fold.train, *fold.validation, *fold.test} - set(map(str, known)):
            raise unknown(fold.by, min(strangers), data.index[fold.by].astype(str).unique())

    data = settled(data)

    folder = cache_home() if cache else None
    tasks = [
        (name, fold, int(seed))
        for name, fold in product(methods, folds)
        for seed in ([getattr(methods[name], "seed", 0) or 0] if seeds is None else seeds)
    ]
    fits = [
        _Fit(_copy(methods[name], seed=seed, progress=False), fold, folder, cache == "all")
        for name, fold, seed in tasks
    ]
    files = [fit.file(data) for fit in fits]
    if cache:
        unkept = {
            name: methods[name] for (name, *_), file in zip(tasks, files, strict=True) if not file
        }
        _say_why_not_cached(unkept, trusted=cache == "all")
    outcomes = {number: found for number, file in enumerate(files) if (found := _recall(file))}
    pending = {number: fit for number, fit in enumerate(fits) if number not in outcomes}
    finished = _run_all(pending, data, jobs, scheduler or os.environ.get(SCHEDULER))
    hidden = not (progress and pending)
    with kept_unfitted(methods, _sample(folds[0].scored(data))):
        for number, outcome in progress_bar(
            finished, total=len(tasks), initial=len(outcomes), unit="fold", disable=hidden
        ):
            if isinstance(outcome, WorkersLost):
                raise GaitnbError(f"A fold of {tasks[number][0]} failed. {outcome}")
            outcomes[number] = outcome

    tables = [
        fold.scored(data).index.assign(
            method=name, protocol=fold.protocol, fold=fold.name, seed=seed, **outcomes[number]
        )
        for number, (name, fold, seed) in enumerate(tasks)
    ]
    extras = {"prediction_seconds": time_predictions, "curve": curves}
    unwanted = [column for column, wanted in extras.items() if not wanted]
    predictions = pd.concat(tables, ignore_index=True).drop(columns=unwanted)
    # A class that a fold never trained on has no chance there.
    shares = predictions.filter(regex="^p: ").dropna(how="all")
    return predictions.fillna(shares.fillna(0))


def fit_fold(
    method: Method,
    data: Dataset,
    fold: Fold,
    *,
    keep: bool = False,
    on_epoch: Callable[[pd.DataFrame], None] | None = None,
) -> Any:
    """A copy of ``method`` fitted just as ``evaluate`` fits it, from its cached weights if any.

    Parameters
    ----------
    method
        It is left as it is.
    data, fold
        All of the recordings, and the fold that says which to train on.
    keep
        Score it too and keep the fold, so that ``evaluate`` need not train it again.
    on_epoch
        Receives a network's history so far, for example to draw it.

    Examples
    --------
    >>> from gaitnb import datasets, evaluation, models
    >>> data = datasets.load("data/samples")
    >>> fold = evaluation.leave_one_subject_out(data)[0]
    >>> evaluation.fit_fold(models.LinearBaseline(), data, fold).predict(fold.scored(data)).shape
    (2,)
    """
    data = settled(data)
    with kept_unfitted({type(method).__name__: method}, _sample(fold.scored(data))):
        path = _Fit(_copy(method), fold, cache_home(), trusted=False).file(data) if keep else None
        method = _copy(method, progress=False, cache_dir=cache_home())
        seconds = _timed_fit(data, method, fold, **({"on_epoch": on_epoch} if on_epoch else {}))
    if path and not _recall(path):
        write_atomically(path, json.dumps(_outcome(data, method, fold, seconds)).encode())
    return method


def _sample(data: Dataset, most: int = 20) -> Dataset:
    """A few recordings from all through the data, without their labels."""
    return unlabelled(data.take(range(0, len(data), len(data) // most + 1)))


@dataclass(frozen=True)
class _Fit:
    """A method on a fold, and the cache's ``folder`` if there is one."""

    method: Any
    fold: Fold
    folder: Path | None
    trusted: bool

    def file(self, data: Dataset) -> Path | None:
        """Where the outcome is kept, for the code and the libraries of the process that asks."""
        context = (data.digest, self.fold, _run_fold)
        key = self.folder and fingerprint(self.method, *context, trusted=self.trusted)
        return self.folder / "folds" / f"{key}.json" if self.folder and key else None

    def code(self) -> str:
        return Inventory(self.method, self.fold, _run_fold, *DATA_CLASSES).digest


def _say_why_not_cached(methods: Mapping[str, Method], *, trusted: bool) -> None:
    stopped: dict[str, list[str]] = {}
    for name, method in methods.items():
        if trusted or is_ours(type(method).__module__):
            stopped.setdefault(Inventory(method).obstacle, []).append(name)
    for obstacle, names in stopped.items():
        text = f"Not cached, and so trained afresh each time: {', '.join(names)}."
        warnings.warn(f"{text} That is because {obstacle}." if obstacle else text, NotCached, 3)


def _run_all(
    fits: Mapping[int, _Fit], data: Dataset, jobs: int, scheduler: str | None
) -> Iterator[tuple[int, Outcome | WorkersLost]]:
    """Workers are sent whatever a notebook defined, but import the rest for themselves.

    So they miss a patch to a module, or have another version of its file. Such folds are run here.
    """
    here = list(fits)
    if scheduler or (jobs != 1 and len(fits) > 1):
        numbers, sent = list(fits), [(fit, fit.code()) for fit in fits.values()]
        for place, outcome in spread(_run_if_same, data, sent, jobs=jobs, scheduler=scheduler):
            if outcome is not None:
                here.remove(numbers[place])
                yield numbers[place], outcome
        if here:
            warnings.warn(
                "The workers' code differs from this process's, so the folds run here, one at a "
                "time. Restart after editing a file; pass a changed network or loss to its method "
                "instead of patching a module.",
                stacklevel=1,
            )
    for number in here:
        yield number, _run_and_keep(data, fits[number])


def _run_if_same(data: Dataset, task: tuple[_Fit, str]) -> Outcome | None:
    fit, code = task
    return _run_and_keep(data, fit) if fit.code() == code else None


def _run_and_keep(data: Dataset, fit: _Fit) -> Outcome:
    path = fit.file(data)
    if (outcome := _recall(path)) is None:  # a worker with a GPU has its own key, and may find it
        method = _copy(fit.method, cache_dir=fit.folder) if path else fit.method
        outcome = _run_fold(data, method, fit.fold)
        if path:
            write_atomically(path, json.dumps(outcome).encode())
    return outcome


def _run_fold(data: Dataset, method: Any, fold: Fold) -> Outcome:
    method = deepcopy(method)  # so that the fitted model is freed when this fold ends
    return _outcome(data, method, fold, _timed_fit(data, method, fold))


def _timed_fit(data: Dataset, method: Any, fold: Fold, **options: Any) -> float:
    with one_thread():
        started = time.perf_counter()
        fold.fit(method, data, **options)
        return time.perf_counter() - started


def _outcome(data: Dataset, method: Any, fold: Fold, seconds: float) -> Outcome:
    test = fold.scored(data)
    blank = unlabelled(test)
    with one_thread():
        started = time.perf_counter()
        predicted = np.asarray(method.predict(blank))
        prediction_seconds = time.perf_counter() - started
        if predicted.shape != (len(test),):
            raise GaitnbError(
                f"{type(method).__name__}.predict returned shape {predicted.shape} for "
                f"{len(test)} recordings. Return one label for each."
            )
        predicted = predicted.astype(float) if data.numeric else _as_labels(predicted, data)
        loss, details = np.full(len(test), np.nan), {}
        if hasattr(method, "predict_proba") and hasattr(method, "classes_"):
            classes = _as_labels(np.asarray(method.classes_), data)
            shares = np.asarray(method.predict_proba(blank), dtype=float)
            loss = -np.log((shares * (test.labels[:, None] == classes)).sum(axis=1).clip(1e-7))
            details = pd.DataFrame(shares, columns=classes).add_prefix("p: ").to_dict("list")
        if hasattr(method, "predict_details"):
            details |= method.predict_details(blank).to_dict("list")

    return {
        "predicted": predicted.tolist(),
        "loss": loss.tolist(),
        "parameters": float(getattr(method, "n_parameters_", np.nan)),
        "seconds": seconds,
        "prediction_seconds": prediction_seconds,
        "curve": json.dumps(slowest_curve(method)),
        **details,
    }


def _as_labels(answers: np.ndarray, data: Dataset) -> np.ndarray:
    """Answers as the data spells them. Labels are text, so the answer 1 may mean ``1.0``."""
    labels = data.index["label"].drop_duplicates()
    spelling = dict(zip(numbers_of(labels), labels, strict=True))
    spelt = np.array([spelling.get(answer, answer) for answer in answers], dtype=str)
    if answers.dtype.kind in "biuf" and len(strangers := spelt[~np.isin(spelt, labels)]):
        raise GaitnbError(
            f"A method answered {strangers[0]}, which is none of the labels {some(labels, 5)}. "
            "Return labels; or to predict a number, pass the data through datasets.with_target."
        )
    return spelt


def _copy(method: Method, **settings: object) -> Method:
    """An unfitted copy of a method, with those of ``settings`` that it has."""
    method = unfitted(method)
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
def one_thread() -> Iterator[None]:
    """Threads add numbers in another order, and training magnifies the last digit."""
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        with threadpool_limits(1):
            yield
    finally:
        torch.set_num_threads(before)
