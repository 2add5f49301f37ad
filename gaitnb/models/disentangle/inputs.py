"""Cycles as tensors, and the groups of four from which the losses are computed."""

from itertools import combinations

import numpy as np
import torch
from torch import Tensor

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models.cutting import stacked_signal
from gaitnb.models.scaling import Scaler


def stacked(cycles: Dataset, signal: str) -> np.ndarray:
    """One signal of every cycle: (cycles, channels, frames)."""
    values = stacked_signal(cycles, signal, made_by="cut_cycles")
    return values.reshape(*values.shape[:2], -1).swapaxes(1, 2)


def points_of(cycles: Dataset, signal: str = "clean") -> np.ndarray:
    """The points of every cycle, in metres: (cycles, frames, points, 3)."""
    frames = stacked(cycles, signal).swapaxes(1, 2)
    return frames.reshape(*frames.shape[:2], -1, 3)


def scaler_of(cycles: Tensor) -> Scaler:
    """For (cycles, channels, frames). A channel that hardly moves gets the usual deviation.

    The paper scales each cycle on its own, which would erase a turned-in foot and a long leg.
    """
    deviation = cycles.std(dim=(0, 2), keepdim=True)
    usual = deviation.median()
    deviation = torch.where(deviation > 1e-3 * usual, deviation, usual)
    return Scaler(cycles.mean(dim=(0, 2), keepdim=True), deviation)


def as_points(cycles: Tensor) -> np.ndarray:
    """From (cycles, channels, frames) to (cycles, frames, points, 3)."""
    return cycles.transpose(1, 2).unflatten(2, (-1, 3)).cpu().numpy()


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
