"""Interpolation that fills short gaps and never bridges long ones."""

import numpy as np


def interpolate(
    times_s: np.ndarray, values: np.ndarray, at_s: np.ndarray, *, max_gap_s: float
) -> np.ndarray:
    """``values`` (frames, ...) at other times, along straight lines.

    The answer is NaN outside the known frames, and between two that are over ``max_gap_s`` apart.
    """
    columns = values.reshape(len(values), -1)
    result = np.full((len(at_s), columns.shape[1]), np.nan)
    finite = np.isfinite(columns)
    whole = finite.all(axis=0)  # these share their frames, and go together
    for group in [np.flatnonzero(whole), *np.flatnonzero(~whole)[:, None]]:
        if len(group) and len(rows := np.flatnonzero(finite[:, group[0]])):
            known = times_s[rows]
            before = np.searchsorted(known, at_s + 1e-9, side="right") - 1
            after = np.searchsorted(known, at_s - 1e-9).clip(max=len(known) - 1)
            span = known[after] - known[before]
            near = (before >= 0) & (at_s <= known[-1] + 1e-9) & (span <= max_gap_s + 1e-9)
            early, late = (columns[np.ix_(rows[i[near]], group)] for i in (before, after))
            share = (at_s - known[before])[near] / np.where(span > 0, span, np.inf)[near]
            result[np.ix_(near, group)] = early + share[:, None] * (late - early)
    return result.reshape(len(at_s), *values.shape[1:])


def stretches(mask: np.ndarray) -> list[slice]:
    """The runs of true values."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [slice(int(start), int(stop)) for start, stop in edges.reshape(-1, 2)]


def fill_short_gaps(values: np.ndarray, rate_hz: float, max_gap_s: float) -> np.ndarray:
    """Fill gaps of up to ``max_gap_s`` with the cubic that meets both ends at their own speed.

    A straight line would cut the corner where a foot lands.
    """
    filled = values.reshape(len(values), -1).copy()
    for index in np.flatnonzero(np.isnan(filled).any(axis=0)):
        column = filled[:, index]
        for gap in stretches(np.isnan(column)):
            before = gap.start - 1
            after = gap.stop
            if before < 0 or after == len(column) or after - gap.start > max_gap_s * rate_hz + 1e-6:
                continue
            span = after - before
            rise = column[after] - column[before]
            slopes = np.array(
                [
                    column[before] - column[before - 1] if before else np.nan,
                    column[after + 1] - column[after] if after + 1 < len(column) else np.nan,
                ]
            )

            # A straight line, and a bend that gives each end the slope of the frames beside it.
            early, late = np.nan_to_num(slopes * span - rise)
            t = np.arange(1, span) / span
            bend = t * (1 - t) * (early * (1 - t) - late * t)
            column[gap] = column[before] + t * rise + bend
    return filled.reshape(values.shape)
