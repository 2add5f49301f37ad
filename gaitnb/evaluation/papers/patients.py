"""Score a test for patients with one answer for each person, as a clinic would use it."""

import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from gaitnb.datasets import Dataset
from gaitnb.evaluation.metrics import balanced_accuracy, share_right
from gaitnb.evaluation.papers.features import area_under_roc
from gaitnb.evaluation.results import Row, by_person, result_rows
from gaitnb.evaluation.splits import Fold

CONTROL = "control"


def leave_one_study_out(data: Dataset) -> list[Fold]:
    """A fold for each ``study``. Someone who is in two is never trained on and scored at once."""
    folds = []
    for study, rows in data.index.groupby("study"):
        test = tuple(dict.fromkeys(rows["subject"]))
        train = tuple(person for person in data.subjects if person not in test)
        if len(set(data.where(subject=train).labels)) > 1:
            folds.append(Fold(name=str(study), train=train, validation=(), test=test))
    return folds


def person_answers(predictions: pd.DataFrame) -> pd.DataFrame:
    """``evaluate``'s table with one row for each method and person, from all their recordings.

    ``predicted`` is the label with the highest mean probability, or with the most votes if the
    method gives none. ``risk`` is the probability of not being a control. Votes give no risk.
    """
    names = ["method", "subject", "label"]
    keys = [predictions[name] for name in names]
    people = predictions.groupby(names, sort=False).first()
    probabilities = predictions.filter(regex="^p: ").groupby(keys, sort=False).mean()
    people[probabilities.columns] = probabilities

    votes = pd.get_dummies(predictions["predicted"], dtype=float).add_prefix("p: ")
    shares = votes.groupby(keys, sort=False).mean()
    shares = probabilities.dropna(how="all").combine_first(shares)
    people["predicted"] = shares.idxmax(axis=1).str.removeprefix("p: ")
    people["risk"] = 1 - people.get(f"p: {CONTROL}", np.nan)
    return people.reset_index()


def patient_rows(answers: pd.DataFrame, **tags: str) -> list[Row]:
    """Rows of ``metrics.json`` over all of these answers together. Intervals are over people."""
    kept = ("count", "sensitivity", "specificity", "parameters")
    rows = [row for row in result_rows(answers, **tags) if row["metric"] in kept]
    for method, own in answers.groupby("method", sort=False):
        right = own["label"] == own["predicted"]
        found = [
            {"metric": "accuracy", **share_right(own, by=pd.Series("all", own.index))},
            {"metric": "balanced_accuracy", **balanced_accuracy(own)},
        ]
        if not tags:  # for a paired test. The rarer a label, the more that its people weigh.
            weights = (
                len(own) / own["label"].nunique() / right.groupby(own["label"]).transform("size")
            )
            found.append(by_person("accuracy", right, own["subject"]))
            found.append(by_person("balanced_accuracy", weights * right, own["subject"]))
        risk = own.get("risk", 1 - own.get(f"p: {CONTROL}", np.nan))
        if np.isfinite(risk).all():  # an AUC from hard answers would be too low
            has = own["label"] != CONTROL
            found += [
                {"metric": "auc", "value": area_under_roc(own.assign(has=has, score=risk))},
                {"metric": "brier", "value": ((risk - has) ** 2).mean()},
            ]
        rows += [{"method": method, **tags, **row} for row in found]
    return rows


def matched_pairs(values: pd.Series, is_patient: pd.Series, *, within: float) -> pd.Index:
    """As many pairs of a patient and a control as differ by no more than ``within``.

    Both series have a row for each person. Returns the index of those who found a partner.
    """
    patients = values[is_patient].dropna()
    controls = values[~is_patient].dropna()
    gaps = np.abs(patients.to_numpy()[:, None] - controls.to_numpy())
    too_far = within * (1 + gaps.size)  # worse than any number of close pairs
    rows, columns = linear_sum_assignment(np.where(gaps <= within, gaps, too_far))
    close = gaps[rows, columns] <= within
    return patients.index[rows[close]].append(controls.index[columns[close]])


def calibration(answers: pd.DataFrame, bins: int = 5) -> pd.DataFrame:
    """For one method's people, in bins of equal width: their mean ``risk``, and the true share."""
    answers = answers.dropna(subset="risk")
    has = answers["label"] != CONTROL
    places = (answers["risk"] * bins).astype(int).clip(0, bins - 1)
    groups = answers.assign(has=has).groupby(places)
    return groups.agg(risk=("risk", "mean"), share=("has", "mean"), people=("has", "size"))
