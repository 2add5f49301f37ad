"""The loss and the training loop of the chapter on Barbiero and Zane."""

from collections.abc import Callable, Iterable

import torch
from torch import Tensor, nn


def gait_loss(scores: Tensor, targets: Tensor) -> Tensor:
    """The cross-entropy of (B, classes) scores, given the number of each true gait."""
    log_probabilities = scores.log_softmax(dim=1)  # of every gait
    of_the_truth = log_probabilities.gather(1, targets[:, None])  # of the true one
    return -of_the_truth.mean()


def train_epoch(
    network: nn.Module, batches: Iterable, loss: Callable, optimiser: torch.optim.Optimizer
) -> float:
    """Take one step downhill for each batch, and return the mean loss."""
    network.train()  # turns dropout on
    seen = []
    for batch, targets in batches:
        error = loss(network(batch), targets)  # 1. answer, and measure how wrong
        optimiser.zero_grad()  # 2. forget the last batch's gradient
        error.backward()  # 3. find how each weight moves the loss
        optimiser.step()  # 4. move each a little the other way
        seen.append(error.detach())
    return torch.stack(seen).mean().item()
