"""Score detected gait events against labelled ones."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from gaitnb.io import Event

COLUMNS = ["side", "kind", "labelled_s", "detected_s"]


def match_events(
    labelled: Iterable[Event], detected: Iterable[Event], *, tolerance_s: float = 0.1
) -> pd.DataFrame:
    """Pair events of one side and kind one to one, the closest first.

    A row with no ``detected_s`` is a miss, and one with no ``labelled_s`` a false detection.
    Laboratories label only part of a trial, so detections before a foot's first label or after
    its last are not judged. A label with no side matches either.
    """
    labels, found = list(labelled), list(detected)
    pairs = sorted(
        (abs(event.time_s - label.time_s), i, j)
        for i, label in enumerate(labels)
        for j, event in enumerate(found)
        if abs(event.time_s - label.time_s) <= tolerance_s
        and label.kind == event.kind
        and label.side in (event.side, None)
    )
    partner: dict[int, int] = {}
    for _, i, j in pairs:
        if i not in partner and j not in partner.values():
            partner[i] = j
    rows = [
        (label.side, label.kind, label.time_s, found[partner[i]].time_s if i in partner else np.nan)
        for i, label in enumerate(labels)
    ]
    for j, event in enumerate(found):
        times = [label.time_s for label in labels if label.side in (event.side, None)]
        if j not in partner.values() and times and min(times) <= event.time_s <= max(times):
            rows.append((event.side, event.kind, np.nan, event.time_s))
    table = pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(COLUMNS[2:], float))
    return table.assign(error_s=table["detected_s"] - table["labelled_s"])


def event_scores(matches: pd.DataFrame) -> pd.DataFrame:
    """For strikes and for offs: the labels, the shares found and false, and the errors in time.

    ``bias_s`` is the median signed error, and is negative for a detector that is early.
    """
    scores = {}
    for kind in ("strike", "off"):
        rows = matches[matches["kind"] == kind]
        errors, labels = rows["error_s"].dropna(), rows["labelled_s"].count()
        scores[kind] = {
            "labels": labels,
            "found": len(errors) / labels if labels else np.nan,
            "false": rows["labelled_s"][rows["detected_s"].notna()].isna().mean(),
            "bias_s": errors.median(),
            "median_error_s": errors.abs().median(),
            "p90_error_s": errors.abs().quantile(0.9),
        }
    return pd.DataFrame(scores).T
