"""Cycles as tensors, and the groups of four from which the losses are computed."""

from itertools import combinations

import numpy as np
import torch
from torch import Tensor

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.method import check_not_empty


def stacked(cycles: Dataset, signal: str) -> np.ndarray:
    """One signal of every cycle: (cycles, channels, frames)."""
    check_not_empty(cycles)
    if not cycles.has(signal) or len({r[signal].values.shape for r in cycles.recordings}) > 1:
        raise GaitnbError(
            f"This method needs gait cycles of one shape with the signal `{signal}`. "
            "Pass the data through `cut_cycles` first."
        )
    values = np.stack([recording[signal].values for recording in cycles.recordings])
    return values.reshape(*values.shape[:2], -1).swapaxes(1, 2)


def points_of(cycles: Dataset, signal: str = "clean") -> np.ndarray:
    """The points of every cycle, in metres: (cycles, frames, points, 3)."""
    frames = stacked(cycles, signal).swapaxes(1, 2)
    return frames.reshape(*frames.shape[:2], -1, 3)


class Scaler:
    """Each channel to mean 0 and deviation 1 over the *training* cycles.

    The paper scales each cycle on its own, which would erase a turned-in foot and a long leg.
    """

    def __init__(self, training: Dataset, signal: str, device: torch.device) -> None:
        values = torch.as_tensor(stacked(training, signal), device=device)
        self.signal, self.mean = signal, values.mean(dim=(0, 2), keepdim=True)
        deviation = values.std(dim=(0, 2), keepdim=True)
        self.deviation = torch.where(
            deviation > 1e-3 * deviation.median(), deviation, deviation.median()
        )

    def __call__(self, cycles: Dataset) -> Tensor:
        values = torch.as_tensor(stacked(cycles, self.signal), device=self.mean.device)
        return ((values - self.mean) / self.deviation).contiguous()

    def undo(self, scaled: Tensor) -> np.ndarray:
        """Back to points in metres: (cycles, frames, points, 3)."""
        values = (scaled * self.deviation + self.mean).transpose(1, 2)
        return values.unflatten(2, (-1, 3)).cpu().numpy()


class Groups:
    """Draws two people and two patterns that both have, and a cycle for each combination."""

    def __init__(self, cycles: Dataset, device: torch.device | str = "cpu") -> None:
        cells = cycles.index.groupby(["subject", "label"]).indices
        number = {cell: i for i, cell in enumerate(cells)}
        has = {person: {label for p, label in cells if p == person} for person in cycles.subjects}
        squares = [
            [[number[person, label] for label in labels] for person in people]
            for people in combinations(has, 2)
            for labels in combinations(sorted(has[people[0]] & has[people[1]]), 2)
        ]
        if not squares:
            raise GaitnbError(
                "Swapping patterns needs two training people who both walk the same two patterns. "
                "Use a study in which at least three people walk in more than one way."
            )
        self.squares = torch.tensor(squares, device=device)
        self.rows = torch.as_tensor(np.concatenate(list(cells.values())), device=device)
        self.counts = torch.tensor([len(rows) for rows in cells.values()], device=device)
        self.firsts = self.counts.cumsum(0) - self.counts

    def draw(self, groups: int) -> Tensor:
        """Rows of the data set, as (groups, 2 people, 2 patterns)."""
        device = self.rows.device
        cells = self.squares[torch.randint(len(self.squares), (groups,), device=device)]
        within = torch.rand(cells.shape, device=device) * self.counts[cells]
        return self.rows[self.firsts[cells] + within.long()]
