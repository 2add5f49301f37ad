"""Runs that differ only in their seed, taken together: each person's mean over the seeds."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from gaitbook.run.headline import SHARES, Figure
from gaitnb.evaluation import Results, interval


def has_people(runs: Sequence[Results], figure: Figure) -> bool:
    """Whether all of them keep each person's score apart from that of the folds."""
    return all(run.find(figure.method, f"person_{figure.metric}") for run in runs)


def mean_scores(runs: Sequence[Results], figure: Figure, *, by_person: bool) -> pd.Series:
    """The score of each person, or else each fold, that all of the runs have."""
    metric = f"person_{figure.metric}" if by_person else figure.metric
    rows = [run.find(figure.method, metric) or {} for run in runs]
    table = pd.DataFrame([row.get("per_fold", {}) for row in rows], dtype=float)
    return table.dropna(axis="columns").mean()


def pooled_figure(runs: Sequence[Results], figures: Sequence[Figure]) -> Figure:
    """One method's figure over several seeds, with its interval over people."""
    first = figures[0]
    if len(figures) == 1:
        return first

    value = sum(figure.value for figure in figures) / len(figures)
    scores = mean_scores(runs, first, by_person=has_people(runs, first))
    ends = None
    if first.interval:  # about the mean of the runs' own values, whose people may weigh differently
        ends = interval(scores - scores.mean() + value, share=first.metric in SHARES)
    return replace(first, value=value, interval=ends)
