"""Compare simulated walks with the adult norms of Bovi et al., Gait & Posture 33, 2011."""

from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

from gaitnb.simulate.walker import Walk

CURVES = {
    "hip": "Hip Flex/Extension",
    "knee": "Knee Flex/Extension",
    "ankle": "Ankle Dorsi/Plantarflexion",
}
ANKLE_ZERO_DEG = 22  # the table's ankle reads this much lower than one that is zero when standing


def read_norms(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """The mean and SD in degrees, each (101, hip and knee and ankle)."""
    table = pd.read_csv(path).pivot(index="cycle_percent", columns="curve")
    mean, sd = (table[column][list(CURVES.values())].to_numpy() for column in ("mean", "sd"))
    return mean + np.array([0, 0, ANKLE_ZERO_DEG]), sd


def cycles(times: np.ndarray, values: np.ndarray, strikes: Iterable[float]) -> list[np.ndarray]:
    """Each stretch of (frames, channels) from one strike to the next, as (101, channels)."""
    return [
        np.column_stack([np.interp(np.linspace(a, b, 101), times, column) for column in values.T])
        for a, b in pairwise(strikes)
    ]


def moments(walk: Walk, side: str, kind: str = "strike") -> list[float]:
    """The times of one kind of event."""
    return [event.time_s for event in walk.events if (event.side, event.kind) == (side, kind)]


def mean_angles(walks: Iterable[Walk]) -> np.ndarray:
    """Hip, knee and ankle over the cycle in degrees, averaged over both legs of every walk."""
    curves = []
    for walk in walks:
        for side in ("left", "right"):
            angles = walk.angles().select([f"{joint}_{side}" for joint in CURVES]).values
            curves.append(np.mean(cycles(walk.times_s, angles, moments(walk, side)), axis=0))
    return np.degrees(np.mean(curves, axis=0))
