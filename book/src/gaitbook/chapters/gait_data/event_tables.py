"""A detector's scores, as rows of ``metrics.json`` and as a table."""

import pandas as pd

from gaitnb.evaluation import Results, event_scores
from gaitnb.evaluation.results import Row

SCORES = {  # each metric's heading, and what to multiply it by
    "labels": ("labels", 1),
    "found": ("found (%)", 100),
    "found_closely": ("within 0.1 s (%)", 100),
    "false": ("false (%)", 100),
    "bias_s": ("bias (ms)", 1000),
    "median_error_s": ("median (ms)", 1000),
    "p90_error_s": ("90% within (ms)", 1000),
}


def event_rows(method: str, matches: pd.DataFrame, **tags: str) -> list[Row]:
    """``event_scores`` as rows of ``metrics.json``, with the kind of event as the ``class``."""
    return [
        {"method": method, **tags, "class": kind, "metric": metric, "value": float(value)}
        for (kind, metric), value in event_scores(matches).stack().dropna().items()
    ]


def event_table(results: Results, by: str | list[str] = "method", **tags: str) -> pd.DataFrame:
    """The rows of ``event_rows`` that have these tags, for each value of the keys ``by``."""
    if not results.rows("labels", **tags):
        return pd.DataFrame()
    keys = [by] if isinstance(by, str) else by
    values = results.table(None, [*keys, "class"], "metric", **tags)
    table = {}
    for metric, (heading, scale) in SCORES.items():
        if metric in values:
            form = "{:z.1f}" if scale == 100 else "{:z,.0f}"
            table[heading] = (scale * values[metric]).map(form.format, na_action="ignore")
    return pd.DataFrame(table).dropna(how="all")
