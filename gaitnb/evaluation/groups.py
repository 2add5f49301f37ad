"""Compare a measurement between labels, with the person as the unit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from gaitnb.evaluation.intervals import Interval, interval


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

    changes = (first - second).dropna()
    apart = first.drop(changes.index), second.drop(changes.index)
    if len(changes) >= min(map(len, apart)):
        people = (len(changes), len(changes))
        return Difference(float(changes.mean()), interval(changes), True, people)

    ends = None
    if min(map(len, apart)) >= 2 and apart[0].std() + apart[1].std() > 0:
        low, high = np.array(stats.ttest_ind(*apart, equal_var=False).confidence_interval())
        ends = (float(low), float(high))

    value = float(apart[0].mean() - apart[1].mean())
    return Difference(value, ends, False, (len(apart[0]), len(apart[1])))
