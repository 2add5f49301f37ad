"""The book's one 95% interval: Student's, with the person as the unit."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd
from scipy import stats

Interval = tuple[float, float] | None


def interval(scores: Iterable[float], *, share: bool = False) -> Interval:
    """Student's 95% interval for the mean of one score per person.

    People are the unit, since one person's trials are too alike to count as separate evidence.
    With five people it still holds the true mean about 95% of the time, where a percentile
    bootstrap manages 83%.

    Parameters
    ----------
    scores
        One for each person.
    share
        Whether the mean is a share, such as an accuracy. The ends then stay between 0 and 1. If
        every person is simply right or wrong, they are the exact ends for so many coins.

    Returns
    -------
    tuple or None
        The lower and the upper end. One person gives none, and nor does a missing score.

    Examples
    --------
    >>> from gaitnb import evaluation
    >>> [round(end, 2) for end in evaluation.interval([0.6, 0.7, 0.8])]
    [0.45, 0.95]
    """
    values = np.fromiter(scores, dtype=float)
    people = len(values)
    if people < 2 or not np.isfinite(values).all():
        return None
    if share and np.isin(values.round(9), [0, 1]).all():
        low, high = stats.binomtest(round(values.sum()), people).proportion_ci()
        return float(low), float(high)

    margin = stats.t.ppf(0.975, people - 1) * stats.sem(values)
    low = values.mean() - margin
    high = values.mean() + margin
    if share:
        low = max(low, 0)
        high = min(high, 1)
    return float(low), float(high)


def pooled(
    figure: Callable[[pd.DataFrame], pd.Series], people: pd.DataFrame, *, share: bool = False
) -> dict:
    """The ``value`` and the ``ci`` of a figure that is no plain mean, such as R².

    ``people`` has a row of sums for each person, and ``figure`` turns any row of sums into a
    number. A person's score is then how far the figure moves without them (Tukey's jackknife).
    """
    totals = people.sum()
    value = figure(totals.to_frame().T).iloc[0]
    without_each = figure(totals - people)
    return jackknife(value, without_each, share=share)


def jackknife(value: float, without_each: pd.Series, *, share: bool = False) -> dict:
    """A figure's ``value`` and ``ci``, from what it would be without each person in turn."""
    scores = value + (len(without_each) - 1) * (without_each.mean() - without_each)
    return {"value": value, "ci": interval(scores, share=share)}
