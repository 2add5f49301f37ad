"""Score detected gait events against labelled ones."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from gaitnb.io import Event

COLUMNS = ["side", "kind", "labelled_s", "detected_s"]


def pair_up(
    first: np.ndarray,
    second: np.ndarray,
    tolerance: float,
    allowed: Callable[[int, int], bool] | None = None,
) -> list[tuple[int, int]]:
    """The places of one-to-one pairs of values within ``tolerance``, the closest first."""
    apart = np.abs(first[:, None] - second)
    pairs: dict[int, int] = {}
    for i, j in sorted(np.argwhere(apart <= tolerance).tolist(), key=lambda at: apart[*at]):
        if i not in pairs and j not in pairs.values() and (allowed is None or allowed(i, j)):
            pairs[i] = j
    return list(pairs.items())


def match_events(
    labelled: Iterable[Event], detected: Iterable[Event], *, tolerance_s: float = 0.1
) -> pd.DataFrame:
    """Pair events of one side and kind one to one, the closest first.

    A row with no ``detected_s`` is a miss, and one with no ``labelled_s`` a false detection.
    Laboratories label only part of a trial, so detections before a foot's first label or after
    its last are not judged. An event with no side matches either.
    """
    labels = list(labelled)
    found = list(detected)
    times = np.array([label.time_s for label in labels]), np.array([e.time_s for e in found])

    def alike(i: int, j: int) -> bool:
        return labels[i].kind == found[j].kind and _same_side(labels[i], found[j])

    partner = dict(pair_up(*times, tolerance_s, alike))
    rows = [
        (label.side, label.kind, label.time_s, found[partner[i]].time_s if i in partner else np.nan)
        for i, label in enumerate(labels)
    ]
    for j, event in enumerate(found):
        span = [label.time_s for label in labels if _same_side(label, event)]
        if j not in partner.values() and span and min(span) <= event.time_s <= max(span):
            rows.append((event.side, event.kind, np.nan, event.time_s))

    table = pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(COLUMNS[2:], float))
    return table.assign(error_s=table["detected_s"] - table["labelled_s"])


def _same_side(first: Event, second: Event) -> bool:
    return first.side == second.side or None in (first.side, second.side)


def event_scores(matches: pd.DataFrame) -> pd.DataFrame:
    """For strikes and for offs: the labels, the shares found and false, and the errors in time.

    ``bias_s`` is the median signed error, and is negative for a detector that is early.
    """
    scores = {}
    for kind in ("strike", "off"):
        rows = matches[matches["kind"] == kind]
        errors = rows["error_s"].dropna()
        labels = rows["labelled_s"].count()
        scores[kind] = {
            "labels": labels,
            "found": len(errors) / labels if labels else np.nan,
            "false": rows["labelled_s"][rows["detected_s"].notna()].isna().mean(),
            "bias_s": errors.median(),
            "median_error_s": errors.abs().median(),
            "p90_error_s": errors.abs().quantile(0.9),
        }
    return pd.DataFrame(scores).T
