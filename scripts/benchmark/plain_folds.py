"""A fold of chapters 3, 5 and 6 as a PyTorch tutorial would train it on a card.

The layers, the losses and the number of steps are the book's. The data stays on the CPU, a
DataLoader makes one example at a time, and each batch is sent to the card. Each function prepares
its data once, and returns another that trains on a fold and gives the accuracy.
"""

import random
from collections.abc import Callable
from copy import deepcopy
from itertools import combinations
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy
from torch.utils.data import DataLoader, RandomSampler, Subset, TensorDataset

from gaitnb.datasets import Dataset
from gaitnb.evaluation import Fold
from gaitnb.models import Schedule, base
from gaitnb.models import disentangle as gu
from gaitnb.models import skeleton_pressure as nets
from gaitnb.models.disentangle.inputs import stacked
from gaitnb.models.disentangle.networks import head

CARD = "cuda"
Trainer = Callable[[Fold], float]


def rows_of(data: Dataset, *people: str) -> list[int]:
    return np.flatnonzero(data.index["subject"].isin(people)).tolist()


def labels_of(data: Dataset) -> Tensor:
    return torch.as_tensor(np.unique(data.labels, return_inverse=True)[1])


class Walks(torch.utils.data.Dataset):
    """Chapter 3's window and footprints, cut and flipped for one walk at a time."""

    def __init__(self, inputs: nets.Inputs, labels: Tensor, sensors: Any, augment: bool) -> None:
        self.walks = inputs.frames.split(inputs.lengths.tolist())
        self.inputs, self.labels, self.sensors, self.augment = inputs, labels, sensors, augment

    def __getitem__(self, row: int) -> tuple[dict[str, Tensor], Tensor]:
        flip = self.augment and random.random() < 0.5
        example = {}
        if "skeleton" in self.sensors:
            position = random.random() if self.augment else 0.5
            start = round(position * (len(self.walks[row]) - nets.FRAMES))
            window = self.walks[row][start : start + nets.FRAMES]
            if flip:
                window = window[:, self.inputs.twins]
                window[..., 1] = 1 - window[..., 1]
            example["skeleton"] = window
        if "pressure" in self.sensors:
            image = self.inputs.images[row]
            example["pressure"] = image.flip(-1) if flip else image
        return example, self.labels[row]


def fusion(method: nets.HybridClassifier, data: Dataset) -> Trainer:
    """Each encoder on its own and then both, keeping the best epoch of each stage."""
    inputs, labels = nets.Inputs(data), labels_of(data)

    def batches(network: Any, people: tuple[str, ...], augment: bool = False) -> Any:
        walks = Subset(Walks(inputs, labels, network.encoders, augment), rows_of(data, *people))
        size = min(method.schedule.batch_size, len(walks))
        loader = DataLoader(walks, size, shuffle=augment, drop_last=augment)
        for batch, targets in loader:
            yield {sensor: x.to(CARD) for sensor, x in batch.items()}, targets.to(CARD)

    @torch.no_grad()
    def accuracy(network: nn.Module, people: tuple[str, ...]) -> float:
        network.eval()
        right = [network(x).argmax(dim=1) == y for x, y in batches(network, people)]
        return torch.cat(right).float().mean().item()

    def fitted(encoders: dict[str, nn.Module], schedule: Schedule, fold: Fold) -> nn.Module:
        network = nets.GaitNetwork(encoders).to(CARD)
        weights = network.parameters()
        optimiser = torch.optim.Adam(weights, schedule.learning_rate, weight_decay=schedule.l2)
        best, kept = -1.0, {}
        for _ in range(schedule.epochs):
            nets.train_epoch(network, batches(network, fold.train, True), cross_entropy, optimiser)
            score = accuracy(network, fold.validation)
            if score > best:
                best, kept = score, deepcopy(network.state_dict())
        network.load_state_dict(kept)
        return network

    def train(fold: Fold) -> float:
        skeleton, pressure = {"skeleton": nets.SkeletonCNN()}, {"pressure": nets.PressureCNN()}
        fitted(skeleton, method.skeleton.schedule, fold)
        fitted(pressure, method.pressure.schedule, fold)
        return accuracy(fitted(skeleton | pressure, method.schedule, fold), fold.test)

    return train


class Squares(torch.utils.data.Dataset):
    """Two people in two patterns: four noisy cycles, and their clean twins."""

    def __init__(self, data: Dataset, people: list[str], noisy: Tensor, clean: Tensor) -> None:
        self.cells = data.index.groupby(["subject", "label"]).indices
        self.noisy, self.clean = noisy, clean
        self.squares = []
        for pair in combinations(people, 2):
            for patterns in combinations(sorted(set(data.labels)), 2):
                cells = [(person, pattern) for person in pair for pattern in patterns]
                if all(cell in self.cells for cell in cells):
                    self.squares.append(cells)

    def __len__(self) -> int:
        return len(self.squares)

    def __getitem__(self, number: int) -> tuple[Tensor, Tensor]:
        rows = [random.choice(self.cells[cell]) for cell in self.squares[number]]
        return self.noisy[rows].unflatten(0, (2, 2)), self.clean[rows].unflatten(0, (2, 2))


def take_steps(
    network: nn.Module, examples: Any, batch_size: int, loss: Callable, schedule: Schedule
) -> None:
    steps = schedule.epochs * base.STEPS_PER_EPOCH
    sampler = RandomSampler(examples, replacement=True, num_samples=steps * batch_size)
    optimiser = torch.optim.Adam(network.parameters(), schedule.learning_rate)
    halving = torch.optim.lr_scheduler.StepLR(optimiser, steps // (schedule.halvings + 1), 0.5)
    network.train()
    for x, y in DataLoader(examples, batch_size, sampler=sampler):
        optimiser.zero_grad()
        loss(x.to(CARD), y.to(CARD)).backward()
        optimiser.step()
        halving.step()
    network.eval()


def autoencoders(method: gu.CodeClassifier, data: Dataset) -> Trainer:
    """Chapter 5's autoencoder or chapter 6's cascade, and then a classifier on its codes."""
    inner, labels = method.autoencoder, labels_of(data)
    signals = [torch.tensor(stacked(data, name)).contiguous() for name in (inner.signal, "clean")]

    def train(fold: Fold) -> float:
        people = [*fold.train, *fold.validation]
        training, test = rows_of(data, *people), rows_of(data, *fold.test)
        noisy, clean = (standardised(cycles, training) for cycles in signals)
        network = gu.cascade_of(noisy.shape[1], clean.shape[1], inner.width).to(CARD)
        if not isinstance(inner, gu.Cascade):
            del network["refiner"]

        def loss(x: Tensor, y: Tensor) -> Tensor:
            if "refiner" in network:
                return gu.cascading(network["generator"], network["refiner"], x, y)
            return gu.disentangling(network["generator"], x, y)[0]

        squares = Squares(data, people, noisy, clean)
        take_steps(network, squares, inner.schedule.batch_size // 4, loss, inner.schedule)

        codes = pattern_codes(network, noisy)
        classifier = head(codes.shape[1], len(labels.unique())).to(CARD)
        take_steps(
            classifier,
            TensorDataset(codes[training], labels[training]),
            method.schedule.batch_size,
            lambda x, y: cross_entropy(classifier(x), y),
            method.schedule,
        )
        answers = classifier(codes[test].to(CARD)).argmax(dim=1).cpu()
        return (answers == labels[test]).float().mean().item()

    return train


def standardised(cycles: Tensor, training: list[int]) -> Tensor:
    spread, mean = torch.std_mean(cycles[training], dim=(0, 2), keepdim=True)
    return (cycles - mean) / spread.clamp(min=1e-4)


@torch.no_grad()
def pattern_codes(stages: nn.ModuleDict, cycles: Tensor) -> Tensor:
    codes, cycles = [], cycles.to(CARD)
    for stage in stages.values():
        subject, pattern = stage.encode(cycles)
        cycles = stage.decode(subject, pattern)
        codes.append(pattern.flatten(1))
    return torch.cat(codes, dim=1).cpu()
