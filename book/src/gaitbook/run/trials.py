"""Train each of the book's networks for a few steps, to compare one device with another."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import torch
from sklearn.utils.validation import has_fit_parameter
from torch import Tensor
from torch.optim.optimizer import register_optimizer_step_pre_hook
from torch.overrides import TorchFunctionMode

from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.runs import Run, start
from gaitnb.datasets import Dataset
from gaitnb.models import Schedule
from gaitnb.models.base import STEPS_PER_EPOCH, Trained
from gaitnb.models.method import methods_in

# So low a rate that rounding is not magnified from one step to the next.
BRIEF = Schedule(epochs=1, learning_rate=1e-7, batch_size=16)
DRAWS = ("rand", "randn", "randint", "randperm")
DRAWS_LIKE = ("rand_like", "randn_like")
DRAWS_IN_PLACE = ("uniform_", "normal_", "kaiming_uniform_")  # as a lazy layer's first weights are
Specimen = tuple[Any, Dataset]


def specimens() -> dict[str, Specimen]:
    """Each method that has a network, at its size in a chapter, with a few simulated walks."""
    found = {}
    for name, run, entry in recipes("quick"):
        method = entry.make(run)
        networks = list(networks_in(method))
        if networks:
            for network in networks:
                network.set_params(schedule=BRIEF, progress=False)
            found[name] = method, entry.examples(run)
    return found


def recipes(profile: str) -> Iterator[tuple[str, Run, Any]]:
    """A name, a run on a few simulated people, and the record of each method that has ``make``.

    Where a chapter has a choice of tasks, its baseline is also listed for each further one.
    """
    for chapter in CHAPTERS.values():
        made = {name: entry for name, entry in chapter.entries.items() if entry.make}
        if not made:
            continue
        run = start(chapter.name, {"dataset": "simulated", "profile": "smoke"})
        given = replace(run.parameters, profile=profile)
        for name, entry in made.items():
            yield f"{chapter.name}: {name}", replace(run, parameters=given), entry
        for parameter, kind in chapter.parameters.items():
            if isinstance(kind, list):
                for choice in kind[1:]:
                    other = replace(run, parameters=replace(given, **{parameter: choice}))
                    yield f"{chapter.name}: {choice}", other, made[chapter.words["baseline"]]


def networks_in(method: Any) -> Iterator[Trained]:
    """The method, if it is trained in epochs, and each such method inside it."""
    return (part for part in methods_in(method) if isinstance(part, Trained))


class SameDraws(TorchFunctionMode):
    """Draws every random number on the CPU, since a GPU would draw others from the same seed."""

    def __torch_function__(
        self, function: Callable, types: Any, args: tuple = (), kwargs: Any = None
    ) -> Any:
        name = getattr(function, "__name__", "")
        kwargs = dict(kwargs or {})
        if name in DRAWS:
            device = kwargs.pop("device", None) or "cpu"
            return function(*args, **kwargs).to(device)
        if name in DRAWS_LIKE:
            return function(torch.empty(args[0].shape), **kwargs).to(args[0].device)
        if name in DRAWS_IN_PLACE:
            tensor, *rest = args or [kwargs.pop("tensor")]
            drawn = function(torch.empty(tensor.shape), *rest, **kwargs)
            return tensor.data.copy_(drawn)
        if name in ("lstm", "gru"):  # whose dropout is drawn inside, where we cannot reach
            return function(*args[:5], 0.0, *args[6:], **kwargs)
        if name == "dropout":
            mask = function(torch.ones(args[0].shape), *args[1:], **kwargs)
            return args[0] * mask.to(args[0].device)
        return function(*args, **kwargs)


@dataclass
class Trial:
    """For each network that a method trains: its first ``gradients``, and when its steps ended."""

    gradients: list[Tensor] = field(default_factory=list)
    moments: dict[Any, list[float]] = field(default_factory=dict)

    @property
    def step_ms(self) -> float:
        """The median time of a step, for the slowest of the networks."""
        medians = [np.median(np.diff(times)) for times in self.moments.values() if len(times) > 1]
        return 1000 * float(max(medians, default=np.nan))

    def difference(self, other: "Trial") -> float:
        """How far its gradients are from the other's, as a share of their length."""
        pairs = zip(self.gradients, other.gradients, strict=True)
        return float(np.max([((a - b).norm() / b.norm()).item() for a, b in pairs]))


def trial(specimen: Specimen, device: str, *, same_draws: bool = False) -> Trial:
    """Fit and predict. ``same_draws`` makes two devices comparable, and spoils the timing."""
    method, data = specimen
    target = {"target": data} if has_fit_parameter(method, "target") else {}
    with _noting_steps() as noted, _comparable() if same_draws else nullcontext():
        method.set_params(device=device).fit(data, **target).predict(data.take([0]))
    return noted


def forecasts(device: str) -> Iterator[tuple[str, float, float]]:
    """For each record that ``is_slow``: a step at ``paper`` in seconds, and its fit in minutes."""
    for name, run, entry in recipes("paper"):
        if entry.is_slow:
            method = entry.make(run).set_params(device=device, progress=False)
            with _noting_steps(most=3) as noted, suppress(Enough):
                method.fit(entry.examples(run))
            steps = STEPS_PER_EPOCH * max(part.schedule.epochs for part in networks_in(method))
            yield name, noted.step_ms / 1000, steps * noted.step_ms / 60_000


class Enough(Exception):
    """Stops a fit whose first steps have been timed."""


@contextmanager
def _comparable() -> Iterator[None]:
    """The same random numbers, and every digit: with TF32 a GPU multiplies with only three."""
    cudnn = torch.backends.cudnn
    matmul = torch.backends.cuda.matmul
    before = cudnn.allow_tf32, matmul.allow_tf32
    cudnn.allow_tf32 = matmul.allow_tf32 = False
    try:
        with SameDraws():
            yield
    finally:
        cudnn.allow_tf32, matmul.allow_tf32 = before


@contextmanager
def _noting_steps(most: int | None = None) -> Iterator[Trial]:
    noted = Trial()

    def note(optimiser: torch.optim.Optimizer, *_: object) -> None:
        weights = [weight for group in optimiser.param_groups for weight in group["params"]]
        gradients = [weight.grad for weight in weights if weight.grad is not None]
        if optimiser not in noted.moments:
            noted.gradients.append(torch.cat([g.flatten().cpu() for g in gradients]))
        gradients[0].sum().item()  # which waits until a GPU has finished the step
        noted.moments.setdefault(optimiser, []).append(time.perf_counter())
        if len(noted.moments[optimiser]) == most:
            raise Enough

    with register_optimizer_step_pre_hook(note):
        yield noted
