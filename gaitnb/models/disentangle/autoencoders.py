"""The autoencoders, as things that are fitted and then give codes and cycles."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import mse_loss

from gaitnb.datasets import Dataset
from gaitnb.errors import unknown
from gaitnb.models.base import Step, epoch_of
from gaitnb.models.devices import seeded
from gaitnb.models.disentangle.base import CycleNetwork
from gaitnb.models.disentangle.inputs import as_points, points_of, scaler_of, stacked
from gaitnb.models.disentangle.losses import (
    PATTERNS,
    PEOPLE,
    WEIGHTS,
    cascading,
    disentangling,
    triplet,
)
from gaitnb.models.disentangle.networks import (
    OneEncoderAutoencoder,
    TwoEncoderAutoencoder,
    cascade_of,
    over_batch,
)
from gaitnb.models.training import Schedule, train

Codes = dict[str, Tensor]  # each (cycles, channels, frames)


@dataclass(kw_only=True, eq=False)
class Retargeter(CycleNetwork):
    """An autoencoder with a code for who walks and one for how."""

    @abstractmethod
    def codes(self, cycles: Dataset) -> Codes:
        """The ``subject`` and the ``pattern`` code of each cycle."""

    @abstractmethod
    def decode(self, subject: Tensor, pattern: Tensor) -> np.ndarray:
        """Points in metres: (cycles, frames, points, 3)."""

    def retarget(
        self, body: Dataset, pattern: Dataset, *, blend: float = 1.0, keep_detail: bool = False
    ) -> np.ndarray:
        """Each person of ``body`` walking as in the matching cycle of ``pattern``.

        A ``blend`` of 0 keeps their own pattern, and values up to 1 lead to the other.
        ``keep_detail`` is not the paper's: it adds back whatever the decoder misses when it
        rebuilds the body's own cycle.
        """
        own = self.codes(body)
        other = self.codes(pattern)
        points = self.decode(own["subject"], torch.lerp(own["pattern"], other["pattern"], blend))
        if keep_detail:
            points += points_of(body, self.signal) - self.decode(**own)
        return points


@dataclass(kw_only=True, eq=False)
class Disentangler(Retargeter):
    """The paper's two-encoder autoencoder.

    Parameters
    ----------
    signal
        The signal of each cycle that it learns to rebuild.
    width
        A factor on the paper's numbers of channels.
    network, loss
        Your own ``TwoEncoderAutoencoder`` and ``disentangling``, called as those are.
    weights, without
        The weights of the terms ``self``, ``cross`` and ``triplet``; and one of them to set to 0.
    schedule, seed, device, progress, cache_dir
        How long and where to train, whether to show a bar, and where to keep the weights.

    Examples
    --------
    Person 1, with the gait of person 2. The result is (cycles, frames, joints, 3).

    >>> from gaitnb import datasets, models
    >>> from gaitnb.models.disentangle import Disentangler, cut_cycles
    >>> cycles = cut_cycles(datasets.load("data/samples"), frames=16)
    >>> brief = models.Schedule(epochs=1, batch_size=4)
    >>> model = Disentangler(width=0.125, schedule=brief, progress=False).fit(cycles)
    >>> body = cycles.where(subject="001", label="normal").take([0])
    >>> gait = cycles.where(subject="002", label="steppage").take([0])
    >>> model.retarget(body, gait).shape[:2]
    (1, 16)
    """

    network: Callable[..., Any] | None = None
    loss: Callable[..., tuple[Tensor, Tensor]] | None = None
    weights: Mapping[str, float] | None = None
    without: str | None = None

    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        weights = {**WEIGHTS, **(self.weights or {})}
        if self.loss is None and (strange := weights.keys() - WEIGHTS.keys()):
            raise unknown("loss", min(strange), WEIGHTS)
        if self.without not in (None, *weights):
            raise unknown("loss", self.without, weights)

        if self.without:
            weights |= {self.without: 0}
        build = self.network or TwoEncoderAutoencoder
        loss = self.loss or disentangling
        network = build(cycles.shape[1], cycles.shape[1], self.width)
        draw = self._groups_of_four(data)

        def step() -> Tensor:
            batch = cycles[draw()]
            return loss(network, batch, batch, weights)[0]

        return network, step

    @torch.no_grad()
    def codes(self, cycles: Dataset) -> Codes:
        """The ``subject`` and the ``pattern`` code of each cycle."""
        subject, pattern = self.network_.encode(self._scaled(cycles))
        return {"subject": subject, "pattern": pattern}

    @torch.no_grad()
    def decode(self, subject: Tensor, pattern: Tensor) -> np.ndarray:
        """Points in metres: (cycles, frames, points, 3)."""
        return as_points(self.scale_.undo(self.network_.decode(subject, pattern)))


@dataclass(kw_only=True, eq=False)
class PatternOnly(CycleNetwork):
    """One encoder, with self-reconstruction and the pattern's triplet loss."""

    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        network = OneEncoderAutoencoder(cycles.shape[1], self.width)
        draw = self._groups_of_four(data)

        def step() -> Tensor:
            batch = cycles[draw()]
            codes = over_batch(network.pattern, batch)
            apart = triplet(codes, ignores=PEOPLE, keeps=PATTERNS)
            return mse_loss(over_batch(network.decoder, codes), batch) + WEIGHTS["triplet"] * apart

        return network, step

    @torch.no_grad()
    def codes(self, cycles: Dataset) -> Codes:
        """The one code of each cycle, as ``pattern``."""
        return {"pattern": self.network_.pattern(self._scaled(cycles))}


@dataclass(kw_only=True, eq=False)
class Cascade(CycleNetwork):
    """One autoencoder generates the clean cycle from a noisy ``signal``, and a second refines it.

    With ``direct`` (the paper's CM-DM), the first learns from self-generation alone. ``network``
    and ``loss`` take the place of ``cascade_of`` and ``cascading``, and are called as those are.
    """

    network: Callable[..., Any] | None = None
    loss: Callable[..., Tensor] | None = None
    signal: str = "rgbd"
    direct: bool = False

    def _network_and_step(self, data: Dataset, cycles: Tensor) -> tuple[nn.Module, Step]:
        self.clean_ = scaler_of(self._tensor(stacked(data, "clean")))
        clean = self._clean(data)
        draw = self._groups_of_four(data)
        self.mean_cycle_ = as_points(self.clean_.undo(clean.mean(dim=0, keepdim=True)))
        build: Callable[..., Any] = self.network or cascade_of
        loss: Callable[..., Tensor] = self.loss or cascading
        network = build(cycles.shape[1], clean.shape[1], self.width)
        generator = network["generator"]
        refiner = network["refiner"]

        def step() -> Tensor:
            rows = draw()
            return loss(generator, refiner, cycles[rows], clean[rows], direct=self.direct)

        return network, step

    def _clean(self, cycles: Dataset) -> Tensor:
        return self.clean_(self._tensor(stacked(cycles, "clean"))).contiguous()

    @torch.no_grad()
    def _through(self, cycles: Dataset) -> Codes:
        """The pattern code and the cycle that each of the two stages makes."""
        generator = self.network_["generator"]
        refiner = self.network_["refiner"]
        first = generator.encode(self._scaled(cycles))
        second = refiner.encode(generated := generator.decode(*first))
        return {
            "c": first[1],
            "s": second[1],
            "generated": generated,
            "reconstructed": refiner.decode(*second),
        }

    def codes(self, cycles: Dataset) -> Codes:
        """The pattern codes of the cross-modal (``c``) and the single-modal (``s``) stage."""
        return {name: code for name, code in self._through(cycles).items() if name in ("c", "s")}

    def walks(self, cycles: Dataset) -> dict[str, np.ndarray]:
        """The ``generated`` and ``reconstructed`` points in metres, from the noisy signal alone."""
        stages = self._through(cycles)
        names = ("generated", "reconstructed")
        return {name: as_points(self.clean_.undo(stages[name])) for name in names}

    def fine_tuned(
        self, cycles: Dataset, schedule: Schedule, *, decoder_only: bool = False
    ) -> Self:
        """A copy whose generator has gone on learning self-generation. It needs no labels.

        Its codes move, which a classifier behind them is not told. So tune at a low rate.
        """
        tuned = deepcopy(self)
        generator: Any = tuned.network_["generator"]
        noisy = self._scaled(cycles)
        clean = self._clean(cycles)

        def step() -> Tensor:
            rows = torch.randint(len(cycles), (schedule.batch_size,), device=self.device_)
            return mse_loss(generator.decode(*generator.encode(noisy[rows])), clean[rows])

        with seeded(self.seed, self.device_):
            part = generator.decoder if decoder_only else generator
            train(part, partial(epoch_of, step), schedule, progress=False)
        return tuned
