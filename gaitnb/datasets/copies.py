"""Find one recording that is listed twice, even if a copy was trimmed or saved again."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from gaitnb.datasets.dataset import Dataset
from gaitnb.io import Recording

EXCERPT = 24  # frames
JOLTS = 4  # of each recording, at which an excerpt is taken


def repeated_recordings(data: Dataset, *, exact: bool = False) -> list[list[int]]:
    """The groups of rows whose recordings hold the same numbers, whatever their files' names.

    Unless only ``exact`` ones are wanted, a copy is found even if it was trimmed, or rounded by far
    less than its own noise. One that was filtered or resampled is not.
    """
    pairs = [(row, row) for row in range(len(data))]
    first_with: dict[tuple, int] = {}
    for row, recording in enumerate(data.recordings):
        content = tuple(hash(s.values.tobytes()) for s in recording.signals.values())
        if content:
            pairs.append((row, first_with.setdefault(content, row)))

    if not exact:
        pairs += _overlapping([_trace(recording) for recording in data.recordings])

    # A copy of a copy is in the same group.
    ends = np.reshape(pairs, (-1, 2)).T
    links = coo_array((np.ones(len(pairs)), ends), shape=(len(data), len(data)))
    _, group_of = connected_components(links.tocsr(), directed=False)
    groups = data.index.groupby(group_of).indices.values()
    return [rows.tolist() for rows in groups if len(rows) > 1]


def _trace(recording: Recording) -> np.ndarray:
    """One number for each frame: the sum of every channel of the first signal."""
    for signal in recording.signals.values():
        return np.nansum(signal.values.reshape(len(signal.values), -1), axis=1, dtype=float)
    return np.empty(0)


def _overlapping(traces: list[np.ndarray]) -> list[tuple[int, int]]:
    """Line traces up at their sharpest jolts, and give the pairs that then agree all along."""
    places = []
    excerpts = []
    margins = []
    for row, trace in enumerate(traces):
        jolts = np.abs(np.diff(trace, 2))[: max(0, len(trace) - EXCERPT)]
        margin = _rounding(trace) if len(jolts) else 0
        for start in np.argsort(-jolts)[:JOLTS]:
            excerpt = trace[start : start + EXCERPT]
            if len(set(excerpt)) > EXCERPT / 2:  # a switch or a flat line is alike in everyone
                places.append((row, start))
                excerpts.append(excerpt)
                margins.append(margin)

    if not places:
        return []

    pairs = []
    alike = KDTree(excerpts).query_ball_point(excerpts, margins, p=np.inf)
    for (row, start), margin, others in zip(places, margins, alike, strict=True):
        for other, other_start in (places[i] for i in others if places[i][0] != row):
            before = min(start, other_start)
            first = traces[row][start - before :]
            second = traces[other][other_start - before :]
            shared = min(len(first), len(second))
            if np.abs(first[:shared] - second[:shared]).max() <= margin:
                pairs.append((row, other))
    return pairs


def _rounding(trace: np.ndarray) -> float:
    """How far a copy may differ. Smooth curves can be close by chance, and noise cannot."""
    bends, jitter = (np.median(np.abs(np.diff(trace, order))) for order in (2, 4))
    return 0.1 * bends if jitter > bends / 2 else 1e-6 * trace.std()
