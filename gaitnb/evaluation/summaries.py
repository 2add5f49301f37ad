"""The tables of a thesis: every method's scores, and how they grow with the number of people."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown
from gaitnb.evaluation.comparison import gain, is_numeric
from gaitnb.evaluation.intervals import jackknife
from gaitnb.evaluation.metrics import balanced_accuracy
from gaitnb.evaluation.results import Row, result_rows
from gaitnb.evaluation.run import data_for, evaluate
from gaitnb.evaluation.splits import Fold, mixed
from gaitnb.models import Method

NONE: Row = {"value": np.nan, "ci": None}


def summary(predictions: pd.DataFrame, baseline: str | None = None) -> pd.DataFrame:
    """A row for each method, with its scores and their 95% intervals over people.

    Parameters
    ----------
    predictions
        The table that ``evaluate`` returns.
    baseline
        The method that the others are set against; by default the first.

    Returns
    -------
    DataFrame
        For classes: ``accuracy``, ``balanced_accuracy`` and ``auc``, which is the mean over the
        classes of each against the rest, and needs probabilities. For a number: ``mae`` and ``r2``.
        ``difference`` is the balanced accuracy, or the mae, less the baseline's on the same people.
        Each has the ends of its interval beside it, as ``auc_low`` and ``auc_high``.

    Examples
    --------
    >>> from gaitnb import datasets, evaluation, models
    >>> data = datasets.load("data/samples")
    >>> folds = evaluation.leave_one_subject_out(data)
    >>> methods = {"nothing": models.NoSignal(), "linear": models.LinearBaseline()}
    >>> table = evaluation.summary(evaluation.evaluate(methods, data, folds))
    >>> table.loc["nothing", ["balanced_accuracy", "people"]].tolist()
    [0.5, 3.0]
    """
    methods = dict(iter(predictions.groupby("method", sort=False)))
    baseline = next(iter(methods)) if baseline is None else baseline
    if baseline not in methods:
        raise unknown("baseline", baseline, methods)

    table = {}
    for name, answers in methods.items():
        figures = _scores(answers)
        figures["difference"] = NONE if name == baseline else gain(answers, methods[baseline])
        row = {"people": answers["subject"].nunique()}
        for metric, figure in figures.items():
            low, high = figure["ci"] or (np.nan, np.nan)
            row |= {metric: figure["value"], f"{metric}_low": low, f"{metric}_high": high}
        table[name] = row
    return pd.DataFrame.from_dict(table, orient="index").rename_axis("method")


def _scores(answers: pd.DataFrame) -> dict[str, Row]:
    """One method's figures, as a report has them."""
    recorded = {row["metric"]: row for row in result_rows(answers)}
    if is_numeric(answers):
        return {"mae": recorded["mae"], "r2": recorded.get("r2", NONE)}
    return {
        "accuracy": recorded["accuracy"],
        "balanced_accuracy": balanced_accuracy(answers),
        "auc": _auc(answers),
    }


def _auc(answers: pd.DataFrame) -> Row:
    """The mean AUC of each class against the rest, with a jackknife's interval over people."""
    truth = pd.get_dummies(answers["label"]).add_prefix("p: ")
    shares = answers.reindex(columns=truth.columns)
    if len(truth.columns) < 2 or shares.isna().all(axis=None):
        return NONE

    shares = shares.fillna(0)  # for a class that no fold trained on
    value = roc_auc_score(truth, shares)
    people = answers["subject"]
    if people.groupby(answers["label"]).nunique().min() < 2:  # one of whom could not be left out
        return NONE | {"value": value}

    without_each = []
    for person in people.unique():
        others = people != person
        without_each.append(roc_auc_score(truth[others], shares[others]))
    return jackknife(value, pd.Series(without_each), share=True)


def learning_curve(
    methods: Mapping[str, Method],
    data: Dataset,
    folds: Sequence[Fold],
    people: Sequence[int] = (4, 8, 16),
    **options: Any,
) -> pd.DataFrame:
    """The ``summary`` of methods that may learn from only so many ``people`` of each fold.

    The same people are scored at every size. Each size adds people to the one before, and has its
    share of every label. The intervals allow for who is scored, but not for who was drawn to learn
    from, which matters most at the smallest sizes.

    Parameters
    ----------
    methods, data, folds, options
        As for ``evaluate``.
    people
        The numbers of training people to try.

    Returns
    -------
    DataFrame
        With the index ``training_people`` and ``method``.
    """
    data = data_for(methods.values(), data)
    most = min(len(fold.train) for fold in folds)
    if min(people) < 2 or max(people) > most:
        raise GaitnbError(f"These folds can train on 2 to {most} people. Ask for numbers between.")

    orders = [
        mixed(data, np.random.default_rng(i).permutation(f.train)) for i, f in enumerate(folds)
    ]
    tables = {}
    for count in people:
        smaller = []
        for fold, order in zip(folds, orders, strict=True):
            smaller.append(replace(fold, train=order[:count], validation=()))
        tables[count] = summary(evaluate(methods, data, smaller, **options))
    return pd.concat(tables, names=["training_people"])
