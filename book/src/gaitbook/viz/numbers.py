"""The book's one way to round numbers that are read together."""

import math
from collections.abc import Sequence

import numpy as np

MORE = 4  # decimals at most. What differs only beyond those is the dust of arithmetic.


def decimals_for(values: Sequence[float], least: int | None = None) -> int:
    """The fewest decimals with which no two values read alike, and none reads as zero.

    It starts from ``least``, or else from what gives the largest value three digits.
    """
    known = np.array([0, *filter(math.isfinite, values)])
    if least is None:
        largest = np.abs(known).max() or 1
        least = max(0, 2 - math.floor(math.log10(largest)))

    different = len(set(known.round(least + MORE)))
    for decimals in range(least, least + MORE):
        if len({f"{value:z.{decimals}f}" for value in known}) >= different:
            return decimals
    return least + MORE


def written(values: Sequence[float], least: int | None = None, *, sign: bool = False) -> list[str]:
    """The values as text, all with those decimals."""
    form = f"{'+' if sign else ''}z.{decimals_for(values, least)}f"
    return [format(value, form) for value in values]


def with_interval(
    value: float, ends: Sequence[float] | None, least: int | None = None, *, sign: bool = False
) -> str:
    """As in ``0.48 (0.41 to 0.55)``; or the value alone, if it has no interval."""
    if ends is None or np.isnan(ends).any():
        return written([value], least, sign=sign)[0]
    return "{} ({} to {})".format(*written([value, *ends], least, sign=sign))
