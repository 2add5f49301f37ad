"""Results as tables of text, ready for ``show``."""

from collections.abc import Sequence, Sized

import pandas as pd

from gaitnb.evaluation import Results, per_class
from gaitnb.evaluation.results import Row

ENOUGH_FOR_AN_INTERVAL = 5  # with fewer people it is too wide to say anything
CLASS_COLUMNS = {
    "one_vs_rest_accuracy": "accuracy against the rest (%)",
    "sensitivity": "sensitivity (%)",
    "specificity": "specificity (%)",
    "precision": "precision (%)",
}


def percent(share: float) -> str:
    """A fraction as a percentage with one decimal; an undefined one as n/a."""
    return "n/a" if pd.isna(share) else f"{100 * share:.1f}"


def accuracy_text(results: Results, method: str, **tags: str) -> str:
    """An accuracy in percent, with its interval if enough people were scored; else empty."""
    row = results.find(method, "accuracy", **tags)
    return "" if row is None else with_interval(row, results.per_person(method, **tags))


def with_interval(row: Row, people: Sized | None = None) -> str:
    """A row's share in percent, with its interval if enough people were scored."""
    if len(row["per_fold"] if people is None else people) < ENOUGH_FOR_AN_INTERVAL or not row.get(
        "ci"
    ):
        return percent(row["value"])
    return f"{percent(row['value'])} ({percent(row['ci'][0])} to {percent(row['ci'][1])})"


def score_table(results: Results, methods: Sequence[str] | None = None) -> pd.DataFrame:
    """Each method's accuracy, worst person, number of scored people and size.

    A method that the results lack has no row: a chapter copied earlier may not know them all.
    """
    rows = {}
    for method in (name for name in methods or results.methods if name in results.methods):
        scores, size = results.per_person(method), results.find(method, "parameters")
        rows[method] = {
            "accuracy (%)": accuracy_text(results, method),
            "worst person (%)": percent(scores.min()),
            "people scored": len(scores),
            "parameters": f"{size['value']:,.0f}" if size else "",
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def class_table(counts: pd.DataFrame) -> pd.DataFrame:
    """The four per-class figures of a confusion matrix."""
    return per_class(counts).map(percent).rename(columns=CLASS_COLUMNS).rename_axis(index=None)
