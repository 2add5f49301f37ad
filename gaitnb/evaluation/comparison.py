"""Compare methods on the same people."""

import json
from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.stats import permutation_test

from gaitnb.evaluation.intervals import interval, pooled
from gaitnb.evaluation.metrics import counts_by_person, mean_share
from gaitnb.evaluation.results import Results, Row, mean_of_folds, result_rows
from gaitnb.models.levelling import late_fall


def person_rows(predictions: pd.DataFrame, **tags: str) -> list[Row]:
    """Rows of ``metrics.json`` with people as ``per_fold``, however the folds were drawn.

    A person's score is the mean over the seeds. With several seeds, each has rows of its own too.
    """
    by_person = predictions.assign(
        fold=predictions["subject"], right=predictions["label"] == predictions["predicted"]
    )
    rows = [row for row in result_rows(by_person) if row["metric"] != "training_seconds"]
    for method, table in predictions.groupby("method", sort=False):
        own = by_person.loc[table.index]
        scores = own.pivot_table(index="fold", columns="seed", values="right", sort=False)
        fits = table.groupby(["fold", "seed"])
        found: list[Row] = [
            {"metric": "worst_person", "value": scores.mean(axis=1).min()},
            {"metric": "training_seconds", "value": fits["seconds"].first().sum()},
            {"metric": "fit_seconds", "value": fits["seconds"].first().median()},
        ]
        if "prediction_seconds" in table:
            each = fits["prediction_seconds"].first() / fits.size()
            found.append({"metric": "prediction_seconds", "value": each.median()})
        if "curve" in table:
            found += _curve_rows([json.loads(curve) for curve in fits["curve"].first()])
        if scores.shape[1] > 1:
            for seed in scores:
                found.append({"seed": str(seed), **mean_of_folds("accuracy", scores[seed])})
        rows += [{"method": method, **row} for row in found]
    return [row | tags for row in rows]


def _curve_rows(curves: list[list[float]]) -> list[Row]:
    """The loss by epoch of the median fit, by how far each was from level at its end."""
    losses = sorted(curves, key=late_fall)[len(curves) // 2]
    if not losses:
        return []
    by_epoch = {str(epoch): loss for epoch, loss in enumerate(losses, start=1)}
    return [
        {"metric": "training_loss", "value": losses[-1], "per_fold": by_epoch},
        {"metric": "late_fall", "value": late_fall(losses)},
    ]


def paired_tests(
    results: Results | pd.DataFrame,
    against: str | None = None,
    methods: Sequence[str] | None = None,
) -> pd.DataFrame:
    """Each method's accuracy less that of ``against``, over the people on whom both were scored.

    ``results`` is a report's, or the table that ``evaluate`` returns. ``against`` is by default the
    first method. If the target is a number, the mean absolute errors are compared.

    ``p`` is the chance of so large a mean if each person's difference were as likely to have the
    other sign. ``p_holm`` allows for the number of methods in the table (Holm, 1979).
    """
    if isinstance(results, pd.DataFrame):
        results = Results({"results": result_rows(results)})
    against = against or results.methods[0]
    metric = "mae" if results.find(against, "mae") else "accuracy"
    baseline = results.per_person(against, metric)

    rows = {}
    for method in results.methods if methods is None else methods:
        if method != against:
            difference = (results.per_person(method, metric) - baseline).dropna()
            low, high = interval(difference) or (np.nan, np.nan)
            rows[method] = [difference.mean(), low, high, sign_flips(difference.to_numpy())]

    table = pd.DataFrame.from_dict(
        rows, orient="index", columns=["difference", "low", "high", "p"], dtype=float
    )
    ranked = table["p"].sort_values()
    return table.assign(p_holm=(ranked * np.arange(len(ranked), 0, -1)).cummax().clip(upper=1))


def sign_flips(differences: np.ndarray) -> float:
    """The p-value of a paired permutation test."""
    if len(differences) < 2:
        return 1.0
    rng = np.random.default_rng(0)  # it is used only for over 13 people: else every case is tried
    return permutation_test((differences,), np.mean, permutation_type="samples", rng=rng).pvalue


def is_numeric(predictions: pd.DataFrame) -> bool:
    return predictions["predicted"].dtype.kind == "f"


def gain(answers: pd.DataFrame, rival: pd.DataFrame) -> Row:
    """One method's balanced accuracy or mae less a rival's, on the people whom both scored."""
    if is_numeric(answers):
        return mean_of_folds("difference", (_errors(answers) - _errors(rival)).dropna())

    counts = {
        "own": counts_by_person(answers, answers["label"]),
        "rival": counts_by_person(rival, rival["label"]),
    }
    both = pd.concat(counts, axis=1, join="inner")
    return pooled(lambda sums: mean_share(sums["own"]) - mean_share(sums["rival"]), both)


def _errors(answers: pd.DataFrame) -> pd.Series:
    """Each person's mean absolute error."""
    errors = (answers["predicted"] - answers["label"].astype(float)).abs()
    return errors.groupby(answers["subject"], sort=False).mean()
