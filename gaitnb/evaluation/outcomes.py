"""Fit one method on one fold, and note what it answers."""

import json
import time
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.datasets import Dataset
from gaitnb.datasets.cells import numbers_of
from gaitnb.datasets.targets import unlabelled
from gaitnb.errors import GaitnbError, some
from gaitnb.evaluation.splits import Fold
from gaitnb.models.devices import one_thread
from gaitnb.models.levelling import slowest_curve
from gaitnb.models.method import gives_probabilities

Outcome = dict[str, Any]  # a fold's columns of the table of predictions


def timed_fit(data: Dataset, method: Any, fold: Fold, **options: Any) -> float:
    """Fit the method on the fold's training people, and return the seconds that it took."""
    with one_thread():
        started = time.perf_counter()
        fold.fit(method, data, **options)
        return time.perf_counter() - started


def outcome_of(data: Dataset, method: Any, fold: Fold, seconds: float) -> Outcome:
    """A fitted method's answers for the fold's scored recordings, whose labels it never sees."""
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

        # The loss is the surprise at the true label. A method with no probabilities has none.
        loss = np.full(len(test), np.nan)
        details = {}
        if gives_probabilities(method):
            classes = _as_labels(np.asarray(method.classes_), data)
            shares = np.asarray(method.predict_proba(blank), dtype=float)
            of_the_truth = (shares * (test.labels[:, None] == classes)).sum(axis=1)
            loss = -np.log(of_the_truth.clip(1e-7))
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
