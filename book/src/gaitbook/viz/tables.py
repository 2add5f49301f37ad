"""Results as tables of text, ready for ``show``."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from gaitnb.evaluation import Results, per_class

Columns = Mapping[str, dict[str, Any]]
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


def score_text(
    results: Results, method: str, metric: str = "accuracy", *, people: int = 0, **tags: str
) -> str:
    """A share in percent, with its interval if enough people were scored; empty if it is absent.

    Give the number of ``people`` if the run has no score for each of them.
    """
    row = results.find(method, metric, **tags)
    if row is None:
        return ""
    text = f"{row['value']:.2f}" if metric == "auc" else percent(row["value"])
    if not row.get("ci"):
        return text
    people = people or len(results.per_person(method, metric, **tags))
    low, high = map(percent, row["ci"])
    if people >= ENOUGH_FOR_AN_INTERVAL:
        return f"{text} ({low} to {high})"
    return text


def score_columns(
    results: Results, columns: Columns, methods: Iterable[str] | None = None, **shared: Any
) -> pd.DataFrame:
    """A row for each method. Each column has a heading, and its arguments of ``score_text``."""
    table = {}
    for heading, own in columns.items():
        names = methods or results.methods
        table[heading] = {name: score_text(results, name, **shared | own) for name in names}
    return pd.DataFrame(table)


def by_row(rows: Mapping[Any, Mapping[Any, Any]]) -> pd.DataFrame:
    """A table from each row's cells."""
    return pd.DataFrame.from_dict(dict(rows), orient="index")


def score_table(results: Results, methods: Sequence[str] | None = None) -> pd.DataFrame:
    """Each method's accuracy, worst person, number of scored people and size."""
    rows = {}
    for method in (name for name in methods or results.methods if name in results.methods):
        scores = results.per_person(method)
        size = results.find(method, "parameters")
        rows[method] = {
            "accuracy (%)": score_text(results, method),
            "worst person (%)": percent(scores.min()),
            "people scored": len(scores),
            "parameters": f"{size['value']:,.0f}" if size else "",
        }
    return by_row(rows)


def class_table(counts: pd.DataFrame) -> pd.DataFrame:
    """The four per-class figures of a confusion matrix."""
    return per_class(counts).map(percent).rename(columns=CLASS_COLUMNS).rename_axis(index=None)
