"""Score anomaly detectors, person by person."""

import numpy as np
import pandas as pd

from gaitnb.datasets.features import NORMAL
from gaitnb.evaluation.papers.features import area_under_roc
from gaitnb.evaluation.results import Row, mean_of_folds


def anomaly_rows(predictions: pd.DataFrame, **tags: str) -> list[Row]:
    """Rows of ``metrics.json``. A person's folds are pooled, and ``per_fold`` is by person."""
    rows: list[Row] = []
    for method, table in predictions.groupby("method", sort=False):
        people = table.groupby("subject", sort=False)
        scores = pd.DataFrame({person: _figures(own) for person, own in people})
        found = [mean_of_folds(str(name), values.dropna()) for name, values in scores.iterrows()]
        right = (table["label"] == NORMAL) == (table["predicted"] == NORMAL)
        kinds = right.groupby([table.get("pattern", table["label"]), table["subject"]]).mean()
        for kind, shares in kinds.groupby(level=0):
            found.append({"class": kind, **mean_of_folds("recall", shares.droplevel(0))})
        found.append({"metric": "count", "value": len(table)})
        rows += [{"method": method, **tags, **row} for row in found]
    return rows


def _figures(table: pd.DataFrame) -> dict[str, float]:
    """One person's scores, with any label but ``normal`` counting as an anomaly."""
    has = table["label"] != NORMAL
    yes = table["predicted"] != NORMAL
    sensitivity = yes[has].mean()
    specificity = (~yes)[~has].mean()
    scored = "score" in table and table["score"].notna().all()
    return {
        "accuracy": (has == yes).mean(),
        "balanced_accuracy": (sensitivity + specificity) / 2,
        "sensitivity": sensitivity,
        "specificity": specificity,
        "auc": area_under_roc(table.assign(has=has)) if scored else np.nan,
    }
