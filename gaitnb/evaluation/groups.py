"""Compare a measurement between labels, with the person as the unit."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from gaitnb.evaluation.intervals import Interval, interval

SHUFFLES = 2000


@dataclass(frozen=True)
class Difference:
    """One label's mean less another's, and how many ``people`` of each it rests on."""

    value: float
    interval: Interval
    paired: bool
    people: tuple[int, int]


def difference(first: pd.Series, second: pd.Series) -> Difference | None:
    """``first`` less ``second``, each with one value for each person.

    People who have both are compared with themselves, and the others are left out. But if each
    label has more people of its own than the two share, those are compared as two groups by
    Welch's method, and the shared ones are left out.
    """
    first = first.dropna()
    second = second.dropna()
    if first.empty or second.empty:
        return None

    changes, apart = _paired_or_apart(first, second)
    if changes is not None:
        people = (len(changes), len(changes))
        return Difference(float(changes.mean()), interval(changes), True, people)

    ends = None
    if min(map(len, apart)) >= 2 and apart[0].std() + apart[1].std() > 0:
        low, high = np.array(stats.ttest_ind(*apart, equal_var=False).confidence_interval())
        ends = (float(low), float(high))

    value = float(apart[0].mean() - apart[1].mean())
    return Difference(value, ends, False, (len(apart[0]), len(apart[1])))


def _paired_or_apart(first: Any, second: Any) -> tuple[Any, tuple[Any, Any]]:
    """The changes of those with both labels, or ``None`` if they are too few; and the others."""
    changes = (first - second).dropna()
    apart = first.drop(changes.index), second.drop(changes.index)
    is_paired = len(changes) >= min(map(len, apart))
    return (changes if is_paired else None), apart


def differing_frames(first: pd.DataFrame, second: pd.DataFrame) -> np.ndarray:
    """Where two groups' curves differ, by a permutation test that allows for the whole curve.

    The labels are shuffled among the people, and each shuffle gives its largest t at any frame. A
    frame differs if under 5% of the shuffles reach its own t. So groups that are alike are marked
    anywhere in only one study of twenty. People who have both labels are compared with themselves,
    unless each label has more people of its own.

    Parameters
    ----------
    first, second
        A row for each person, with their name in the index, and a column for each frame.

    Returns
    -------
    ndarray
        True or false for each frame.
    """
    changes, apart = _paired_or_apart(first.dropna(), second.dropna())
    groups = [group.to_numpy() for group in (apart if changes is None else [changes])]
    if min(map(len, groups)) < 2:
        return np.zeros(first.shape[1], dtype=bool)

    def largest_t(*shuffled: np.ndarray, axis: int) -> np.ndarray:
        return _t_values(*map(curves_of, shuffled)).max(axis=-1)

    # SciPy shuffles numbers, so each curve stands as its row, from 1. A pair's sign is its order.
    curves = np.vstack(groups)
    numbers = np.arange(1, len(curves) + 1)
    rows = np.split(numbers, [len(groups[0])]) if changes is None else [numbers]

    def curves_of(own: np.ndarray) -> np.ndarray:
        return np.sign(own)[..., None] * curves[np.abs(own).astype(int) - 1]

    shuffles = stats.permutation_test(
        rows,
        largest_t,
        permutation_type="independent" if changes is None else "samples",
        n_resamples=SHUFFLES,
        batch=100,
        rng=np.random.default_rng(0),
    ).null_distribution
    reached = shuffles[:, None] >= _t_values(*groups) * (1 - 1e-9)
    return reached.mean(axis=0) < 0.05


def _t_values(*groups: np.ndarray) -> np.ndarray:
    """The size of t at each frame: of one group against zero, or of one against another."""
    means = [group.mean(axis=-2) for group in groups]
    variance = sum(group.var(axis=-2, ddof=1) / group.shape[-2] for group in groups)
    return np.abs(means[0] - sum(means[1:])) / np.sqrt(variance + 1e-12)
