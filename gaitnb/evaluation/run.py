"""Run methods x folds x seeds, and remember each finished fold."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product
from typing import Any, Literal

import pandas as pd
from sklearn.base import is_regressor

from gaitnb.datasets import Dataset, with_target
from gaitnb.datasets.targets import settled, unlabelled
from gaitnb.errors import GaitnbError, unknown
from gaitnb.evaluation.fits import Candidate, Fit, run_all
from gaitnb.evaluation.outcomes import outcome_of, timed_fit
from gaitnb.evaluation.splits import Fold
from gaitnb.evaluation.workers import SCHEDULER, WorkersLost
from gaitnb.files import cache_home
from gaitnb.models import Method
from gaitnb.models.any_signal.arrays import as_method
from gaitnb.models.cache.code import is_ours
from gaitnb.models.cache.opened import data_files_read
from gaitnb.models.fresh import fresh_copy, kept_unfitted
from gaitnb.progress import progress_bar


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
        By name. Each is any object with ``fit`` and ``predict``. An estimator with
        ``fit(X, y)`` is wrapped in ``OnArrays``, and a regressor among them makes the label a
        number.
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
    _check(methods, data, folds, seeds, jobs)
    data = data_for(methods.values(), data)
    methods = {name: as_method(method) for name, method in methods.items()}

    # 1. List the fits, with the name and the seed of each.
    names = []
    fits = []
    for name, method in methods.items():
        is_cached = cache == "all" or (cache and is_ours(type(method).__module__))
        folder = cache_home() if is_cached else None
        own_seeds = [getattr(method, "seed", 0) or 0] if seeds is None else list(map(int, seeds))
        copies = {
            s: Candidate(fresh_copy(method, seed=s, progress=False), folder) for s in own_seeds
        }
        for fold, seed in product(folds, own_seeds):
            names.append((name, seed))
            fits.append(Fit(copies[seed], fold))

    # 2. Take from the cache those that have finished before, and run the others.
    outcomes = {number: found for number, fit in enumerate(fits) if (found := fit.recalled(data))}
    pending = {number: fit for number, fit in enumerate(fits) if number not in outcomes}
    finished = run_all(pending, data, jobs, scheduler or os.environ.get(SCHEDULER))
    hidden = not (progress and pending)
    uncached = {}
    with kept_unfitted(methods, _sample(folds[0].scored(data))):
        for number, outcome in progress_bar(
            finished, total=len(fits), initial=len(outcomes), unit="fold", disable=hidden
        ):
            name, _ = names[number]
            if isinstance(outcome, WorkersLost):
                raise GaitnbError(f"A fold of {name} failed. {outcome}")
            obstacle = outcome.pop("obstacle", "")
            if obstacle:
                uncached[name] = obstacle
            outcomes[number] = outcome

    for name, obstacle in uncached.items():
        text = f"Not cached, and so trained afresh each time: {name}. That is because {obstacle}."
        warnings.warn(text, NotCached, stacklevel=2)

    given = [text for outcome in outcomes.values() for text in outcome.pop("warnings", ())]
    for text in dict.fromkeys(given):
        warnings.warn(text, stacklevel=2)

    # 3. Set each fit's answers beside the index of the recordings that it scored.
    tables = []
    for number, ((name, seed), fit) in enumerate(zip(names, fits, strict=True)):
        about = {"method": name, "protocol": fit.fold.protocol, "fold": fit.fold.name, "seed": seed}
        tables.append(fit.fold.scored(data).index.assign(**about, **outcomes[number]))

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
    data = data_for([method], data)
    method = as_method(method)
    fit = Fit(Candidate(fresh_copy(method), cache_home()), fold)
    fitted = fresh_copy(method, progress=False, cache_dir=cache_home())
    options = {"on_epoch": on_epoch} if on_epoch else {}
    sample = _sample(fold.scored(data))
    with kept_unfitted({type(method).__name__: method}, sample), data_files_read() as opened:
        seconds = timed_fit(data, fitted, fold, **options)

    if keep and is_ours(type(method).__module__) and not (opened or fit.recalled(data)):
        fit.keep(data, outcome_of(data, fitted, fold, seconds))
    return fitted


def data_for(methods: Iterable[Method], data: Dataset) -> Dataset:
    """The data with its kind of target settled. A bare regressor makes the label a number."""
    if any(as_method(method) is not method and is_regressor(method) for method in methods):
        return with_target(data, numeric=True)
    return settled(data)


def _check(
    methods: Mapping[str, Method], data: Dataset, folds: Sequence[Fold], seeds: Any, jobs: int
) -> None:
    """Refuse arguments of ``evaluate`` that would fail only after some training."""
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
        named = {*fold.train, *fold.validation, *fold.test}
        known = fold.part_of(data, *named).index[fold.by].astype(str)
        strangers = named - set(known)
        if strangers:
            raise unknown(fold.by, min(strangers), data.index[fold.by].astype(str).unique())


def _sample(data: Dataset, most: int = 20) -> Dataset:
    """A few recordings from all through the data, without their labels."""
    return unlabelled(data.take(range(0, len(data), len(data) // most + 1)))
