"""The four phases of a stride, and the four events that start them."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from gaitnb.io import Event

PHASES = ("double support 1", "right support", "double support 2", "left support")
EVENTS = ("right strike", "left off", "left strike", "right off")
LONGEST_PHASE_S = 1.5


def phases_of(events: Iterable[Event], times_s: np.ndarray) -> np.ndarray:
    """The number of the phase at each time; -1 unless it lies between two events that follow on."""
    phases = np.full(len(times_s), -1)
    named = sorted((e.time_s, EVENTS.index(f"{e.side} {e.kind}")) for e in events if e.side)
    for (start, phase), (end, following) in pairwise(named):
        if following == (phase + 1) % 4 and end - start <= LONGEST_PHASE_S:
            first, last = np.searchsorted(times_s, [start - 1e-6, end - 1e-6])
            phases[first:last] = phase
    return phases


def events_of(phases: np.ndarray) -> dict[str, np.ndarray]:
    """For each of ``EVENTS``, the frames at which its phase begins."""
    changes = np.flatnonzero(np.diff(phases)) + 1
    return {event: changes[phases[changes] == i] for i, event in enumerate(EVENTS)}


def as_label(phases: np.ndarray) -> str:
    """A window's label is its phases as digits, so that hiding the label hides them all."""
    return "".join(map(str, phases))


def from_labels(labels: Iterable[str]) -> np.ndarray:
    """The phases again: (windows, frames)."""
    return np.array([np.frombuffer(label.encode(), np.uint8) for label in labels]) - np.int64(48)
