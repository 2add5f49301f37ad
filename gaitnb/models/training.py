"""The training loop that every network in the book shares."""

import math
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from itertools import count

import pandas as pd
import torch
from torch import Tensor, nn
from torch.optim import Optimizer

from gaitnb.errors import GaitnbError, unknown
from gaitnb.progress import progress_bar

OPTIMISERS = {"adam": torch.optim.Adam, "adamw": torch.optim.AdamW, "sgd": torch.optim.SGD}
WARM_UP = 0.3  # the share of a one-cycle schedule in which the rate rises


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """How long and how hard to train.

    Attributes
    ----------
    epochs, learning_rate, batch_size
        An epoch is a pass over the data, or 20 steps for a method that draws its batches.
    l2
        The strength of the penalty ``l2 / 2 * |W|^2`` on weight matrices, or AdamW's decay of
        them. Biases and normalisation layers get neither.
    patience
        Stop after this many epochs with no better validation score; ``None`` runs them all.
    halvings, halve_every
        How many times the learning rate halves, at even intervals; or after how many steps.
    optimiser
        ``adam``, ``adamw`` or ``sgd``.
    clip_norm
        A longer gradient is shortened to this.
    one_cycle
        The rate rises to ``learning_rate`` and falls again along two half cosines, epoch by epoch.

    Examples
    --------
    >>> from gaitnb.models import Schedule
    >>> schedule = Schedule(epochs=4, learning_rate=0.1, halvings=1)
    >>> [schedule.rate(epoch, step=0) for epoch in (1, 2, 3, 4)]
    [0.1, 0.1, 0.05, 0.05]
    """

    epochs: int = 20
    learning_rate: float = 1e-3
    batch_size: int = 30
    l2: float = 1e-4
    patience: int | None = None
    halvings: int = 0
    halve_every: int | None = None
    optimiser: str = "adam"
    clip_norm: float | None = None
    one_cycle: bool = False

    def __post_init__(self) -> None:
        if self.optimiser not in OPTIMISERS:
            raise unknown("optimiser", self.optimiser, OPTIMISERS)
        if self.epochs < 1 or self.batch_size < 2 or not self.learning_rate > 0:
            raise GaitnbError(
                f"Cannot train with {self}. Use at least 1 epoch, a batch of at least 2 "
                "and a positive learning rate."
            )

    def rate(self, epoch: int, step: int) -> float:
        """The learning rate in an ``epoch`` (from 1), after so many steps in all."""
        if self.one_cycle:
            done = (epoch - 0.5) / self.epochs
            from_peak = (done - WARM_UP) / (WARM_UP if done < WARM_UP else 1 - WARM_UP)
            return self.learning_rate * (1 + math.cos(math.pi * from_peak)) / 2
        if self.halve_every:
            halved = step // self.halve_every
        else:
            halved = (epoch - 1) * (self.halvings + 1) // self.epochs
        return self.learning_rate * 0.5**halved


def train(
    network: nn.Module,
    losses: Callable[[], Iterable[Tensor]],
    schedule: Schedule,
    *,
    validate: Callable[[], Mapping[str, float]] | None = None,
    on_epoch: Callable[[pd.DataFrame], None] | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """Train ``network`` in place and return one row per epoch.

    Parameters
    ----------
    network, schedule
        Any module, and how long and how hard to train it.
    losses
        Called once per epoch; yields the loss of each batch in turn.
    validate
        Returns ``validation_accuracy`` and ``validation_loss``. With it, the network ends with
        the weights of its most accurate epoch (the lower loss breaks a tie); without it, with
        those of the last. The column ``kept`` marks that epoch.
    on_epoch
        Receives the rows so far, for example to draw them.
    progress
        Show a bar.

    Examples
    --------
    >>> import torch
    >>> from gaitnb import models
    >>> line, x = torch.nn.Linear(1, 1), torch.linspace(-1, 1, 9)[:, None]
    >>> def losses():
    ...     yield (line(x) - 2 * x).square().mean()
    >>> schedule = models.Schedule(epochs=200, learning_rate=0.1)
    >>> history = models.train(line, losses, schedule, progress=False)
    >>> round(line.weight.item(), 1), len(history)
    (2.0, 200)
    """

    def one_epoch(optimiser: Optimizer) -> float:
        network.train()
        seen = []
        for loss in losses():
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            seen.append(loss.detach())
        return torch.stack(seen).mean().item()

    return run_epochs(
        network, one_epoch, schedule, validate=validate, on_epoch=on_epoch, progress=progress
    )


def run_epochs(
    network: nn.Module,
    one_epoch: Callable[[Optimizer], float],
    schedule: Schedule,
    *,
    validate: Callable[[], Mapping[str, float]] | None = None,
    on_epoch: Callable[[pd.DataFrame], None] | None = None,
    progress: bool = True,
) -> pd.DataFrame:
    """What ``train`` does around its loop, for a ``one_epoch`` that takes the steps itself."""
    # The penalty applies to weight matrices, and not to biases or normalisation layers.
    free = [p for p in network.parameters() if p.requires_grad]
    groups: list[dict] = [
        {"params": [p for p in free if p.ndim > 1], "weight_decay": schedule.l2},
        {"params": [p for p in free if p.ndim <= 1], "weight_decay": 0},
    ]
    fused = free[0].device.type in ("cpu", "cuda")
    optimiser = OPTIMISERS[schedule.optimiser](groups, lr=schedule.learning_rate, fused=fused)

    def follow_schedule(*_: object) -> None:
        """Before every step, whoever's loop takes it: set the rate, and shorten the gradient."""
        rate = schedule.rate(len(rows) + 1, next(steps))
        for group in optimiser.param_groups:
            group["lr"] = rate
        if schedule.clip_norm:
            nn.utils.clip_grad_norm_(free, schedule.clip_norm)

    optimiser.register_step_pre_hook(follow_schedule)
    rows: list[dict[str, float]] = []
    best_score = (-math.inf, -math.inf)
    best_weights = None
    kept = 0
    epochs = range(1, schedule.epochs + 1)
    steps = count()
    for epoch in (bar := progress_bar(epochs, unit="epoch", disable=not progress)):
        row = {"epoch": epoch, "loss": float(one_epoch(optimiser))}
        if not math.isfinite(row["loss"]):
            raise GaitnbError(
                f"The loss became {row['loss']} in epoch {epoch}. "
                "Lower the learning rate, and check the data for missing values."
            )

        # Which epoch's weights are to be kept?
        network.eval()
        if validate is None:
            kept = epoch
        else:
            row.update(validate())
            score = (row["validation_accuracy"], -row["validation_loss"])
            if score > best_score:
                best_score = score
                best_weights = deepcopy(network.state_dict())
                kept = epoch

        rows.append(row)
        history = pd.DataFrame(rows)
        history["kept"] = history["epoch"] == kept
        bar.set_postfix(loss=f"{row['loss']:.3f}", refresh=False)
        if on_epoch is not None:
            on_epoch(history)
        if schedule.patience is not None and epoch - kept >= schedule.patience:
            break

    bar.close()
    if best_weights is not None:
        network.load_state_dict(best_weights)
    return history
