"""Score methods that say yes or no to each of several features."""

import warnings
from collections.abc import Mapping

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score

from gaitnb.datasets.features import features_in
from gaitnb.evaluation.intervals import pooled
from gaitnb.evaluation.results import Row
from gaitnb.models.anomalous_features.detector import POINTS, operating_points

METRICS = ("sensitivity", "specificity", "balanced_accuracy", "precision")


def feature_answers(predictions: pd.DataFrame) -> pd.DataFrame:
    """One row for each method, cycle and feature, from ``evaluate``'s table.

    ``has`` is the truth and ``score`` the logit. The two operating points' columns hold the
    thresholds of the training people; under the protocol ``paper``, those of the scored people.
    """
    about = predictions[["method", "protocol", "fold", "seed", "subject", "label"]]
    features = [name[7:] for name in predictions if name.startswith("score: ")]
    tables = []
    for feature in features:
        has = [feature in features_in(label) for label in about["label"]]
        columns = {name: predictions[f"{name}: {feature}"] for name in ("score", *POINTS)}
        tables.append(about.assign(feature=feature, has=has, **columns))

    answers = pd.concat(tables, ignore_index=True).dropna(subset="score")

    for _, own in answers[answers["protocol"] == "paper"].groupby(["method", "feature"]):
        cuts = operating_points(own["has"].to_numpy(), own["score"].to_numpy())
        answers.loc[own.index, list(cuts)] = list(cuts.values())
    return answers


def feature_scores(
    answers: pd.DataFrame, threshold: str | float = 0.0, *, vote: bool = False
) -> pd.DataFrame:
    """One method's figures for each feature, over all its folds together.

    ``threshold`` is a logit or the name of an operating point. With ``vote``, a person's cycles
    of one label give one answer, which is yes if more than half of them say so.
    """
    cut = answers[threshold] if isinstance(threshold, str) else threshold
    said = answers.assign(yes=answers["score"] >= cut)
    if vote:
        walks = said.groupby(["feature", "subject", "label", "seed", "has"], sort=False)
        said = (walks["yes"].mean() > 0.5).reset_index()

    counts = _counts(said).groupby("feature", sort=False).sum()
    table = pd.DataFrame(_figures(counts))
    if not vote:
        table["auc"] = answers.groupby("feature")[["has", "score"]].apply(area_under_roc)
    return table


def predictive_value(sensitivity: float, specificity: float, prevalence: float) -> float:
    """The share of those who are flagged that have the feature, by Bayes' rule."""
    found = sensitivity * prevalence
    false = (1 - specificity) * (1 - prevalence)
    return found / (found + false) if found + false else np.nan


def feature_rows(answers: pd.DataFrame) -> list[Row]:
    """Rows of ``metrics.json``: each feature's figures as a ``class``, and their means."""
    rows: list[Row] = []
    if (answers.groupby(["method", "feature"])["has"].nunique() < 2).any():
        warnings.warn(
            "The scored people all have a feature, or all lack it, so some figures are "
            "missing. Score more folds.",
            stacklevel=2,
        )

    for method, own in answers.groupby("method", sort=False):
        tables: list[tuple[dict, pd.DataFrame]] = [({}, feature_scores(own))]
        tables += [({"threshold": point}, feature_scores(own, point)) for point in POINTS]
        tables += [({"task": "vote"}, feature_scores(own, vote=True))]
        for tags, table in tables:
            for metric, values in table.items():
                about = {"method": method, "metric": metric, **tags}
                rows.append({**about, "value": values.mean()})
                if metric == "balanced_accuracy" and not tags:
                    rows[-1] |= _spread(own)
                rows += [{**about, "class": name, "value": value} for name, value in values.items()]
    return rows


def _counts(said: pd.DataFrame) -> pd.DataFrame:
    """Which of the four outcomes each answer is, by feature and person."""
    has = said["has"]
    yes = said["yes"]
    counts = {
        "hit": has & yes,
        "miss": has & ~yes,
        "alarm": ~has & yes,
        "quiet": ~has & ~yes,
    }
    return pd.DataFrame(counts).set_index([said["feature"], said["subject"]])


def _figures(counts: Mapping) -> dict:
    """The four ``METRICS``, from the numbers of the four outcomes."""
    sensitivity = counts["hit"] / (counts["hit"] + counts["miss"])
    specificity = counts["quiet"] / (counts["quiet"] + counts["alarm"])
    precision = counts["hit"] / (counts["hit"] + counts["alarm"])
    values = (sensitivity, specificity, (sensitivity + specificity) / 2, precision)
    return dict(zip(METRICS, values, strict=True))


def area_under_roc(answers: pd.DataFrame) -> float:
    """The chance that a row that ``has`` a feature gets a higher ``score`` than one without."""
    if answers["has"].nunique() < 2:
        return np.nan
    return float(roc_auc_score(answers["has"], answers["score"]))


def _spread(answers: pd.DataFrame) -> Row:
    """The mean balanced accuracy of each fold, and its 95% interval over people."""

    def balanced_accuracy(sums: pd.DataFrame) -> pd.Series:
        return _figures(sums)["balanced_accuracy"].mean(axis=1)

    folds = answers.groupby("fold", sort=False)
    per_fold = {name: feature_scores(own)["balanced_accuracy"].mean() for name, own in folds}
    counts = _counts(answers.assign(yes=answers["score"] >= 0)).groupby(level=[0, 1]).sum()
    people = counts.unstack("feature", fill_value=0)
    return {
        "ci": pooled(balanced_accuracy, people, share=True)["ci"],
        "per_fold": pd.Series(per_fold).dropna().to_dict(),
    }
