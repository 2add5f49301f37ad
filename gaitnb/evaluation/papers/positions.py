"""Score patterns or phases at held-out positions, and the events that the phases imply."""

import numpy as np
import pandas as pd
from sklearn.metrics import precision_recall_fscore_support

from gaitnb.evaluation.events import pair_up
from gaitnb.evaluation.metrics import confusion
from gaitnb.evaluation.results import Row
from gaitnb.models.imu_position.phases import EVENTS, PHASES, events_of, from_labels

TOLERANCE = 20  # frames, within which two events are the same
MARGIN = 5  # frames from a window's edge


def frame_shifts(predictions: pd.DataFrame) -> pd.DataFrame:
    """For one method's windows: each event's ``outcome``, and its ``shift`` in frames if found.

    Events pair up one to one within 20 frames. One that is left over is ``missed`` or ``extra``,
    unless it is within 5 frames of the window's edge, where its partner may lie outside.
    """
    rows = []
    windows = (from_labels(predictions[column]) for column in ("label", "predicted"))
    for fold, truth, answer in zip(predictions["fold"], *windows, strict=True):
        true = events_of(truth)
        found = events_of(answer)
        for event in EVENTS:
            pairs = pair_up(true[event], found[event], TOLERANCE)
            rows += [(fold, event, "found", found[event][j] - true[event][i]) for i, j in pairs]
            for side, (outcome, frames) in enumerate({"missed": true, "extra": found}.items()):
                left = np.delete(frames[event], [pair[side] for pair in pairs])
                inside = (left >= MARGIN) & (left <= len(truth) - MARGIN)
                rows += [(fold, event, outcome, np.nan)] * int(inside.sum())
    return pd.DataFrame(rows, columns=["fold", "event", "outcome", "shift"])


def position_rows(predictions: pd.DataFrame, task: str, /, **tags: str) -> list[Row]:
    """Rows of ``metrics.json``. A fold is a position, and phases are scored frame by frame."""
    rows: list[Row] = []
    for method, table in predictions.groupby("method", sort=False):
        answers = _by_frame(table) if task == "phase" else table
        folds = {fold: _figures(own) for fold, own in answers.groupby("fold", sort=False)}
        found = [_over(str(metric), values) for metric, values in pd.DataFrame(folds).iterrows()]
        right = answers["label"] == answers["predicted"]
        found.append(_over("person_accuracy", right.groupby(answers["subject"], sort=False).mean()))
        found += [
            {"metric": "count", "class": label, "value": sum(row), "predicted": row.to_dict()}
            for label, row in confusion(answers).iterrows()
        ]
        if task == "phase":
            found += _event_rows(frame_shifts(table))
        rows += [{"method": method, **tags, **row} for row in found]
    return rows


def _by_frame(windows: pd.DataFrame) -> pd.DataFrame:
    """A row for each frame of each window, with its true and its predicted phase."""
    phases = {column: from_labels(windows[column]) for column in ("label", "predicted")}
    about = windows[["fold", "subject"]].loc[windows.index.repeat(phases["label"].shape[1])]
    named = {column: np.array(PHASES)[numbers.ravel()] for column, numbers in phases.items()}
    return about.reset_index(drop=True).assign(**named)


def _figures(answers: pd.DataFrame) -> dict[str, float]:
    """Means over the true classes. A class that is never the answer has a precision of 0."""
    truth = answers["label"]
    predicted = answers["predicted"]
    precision, recall, f1, _ = precision_recall_fscore_support(
        truth, predicted, labels=truth.unique(), average="macro", zero_division=0
    )
    accuracy = (truth == predicted).mean()
    return {"accuracy": accuracy, "recall": recall, "precision": precision, "f1": f1}


def _event_rows(events: pd.DataFrame) -> list[Row]:
    """How many events were found, missed or extra, and how far off the found ones are."""
    counts = pd.crosstab(events["fold"], events["outcome"]).reindex(
        index=events["fold"].unique(), columns=["found", "missed", "extra"], fill_value=0
    )
    rows = [
        {**_over(f"{outcome}_events", values), "value": int(values.sum())}
        for outcome, values in counts.items()
    ]
    sizes = events.assign(shift=events["shift"].abs()).dropna()
    rows.append(_over("shift_frames", sizes.groupby("fold", sort=False)["shift"].mean()))
    for event, own in sizes.groupby("event"):
        shifts = own.groupby("fold", sort=False)["shift"].mean()
        rows.append({"class": event, **_over("shift_frames", shifts)})
    return rows


def _over(metric: str, values: pd.Series) -> Row:
    """A row with the mean of some figures, and each of them."""
    return {"metric": metric, "value": float(values.mean()), "per_fold": values.to_dict()}
