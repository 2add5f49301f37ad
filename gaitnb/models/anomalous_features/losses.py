"""The losses of the VAEs and of the classifier."""

from typing import Any

import torch
from torch import Tensor
from torch.nn.functional import logsigmoid, mse_loss


def vae_loss(vae: Any, x: Tensor, noise: Tensor | None = None) -> Tensor:
    """The sum of the VAEs' losses, so each gets the gradient that it would get alone."""
    mean, log_variance = vae.encode(x)
    noise = torch.randn_like(mean) if noise is None else noise
    code = mean + noise * (log_variance / 2).exp()
    misfit = mse_loss(vae.decoder(code), x, reduction="none").sum(dim=-1) / 2
    divergence = (mean.square() + log_variance.exp() - log_variance - 1).sum(dim=-1) / 2
    return (misfit + divergence).mean(dim=1).sum()


def weighted_loss(logits: Tensor, has: Tensor, gamma: Tensor) -> Tensor:
    """``gamma`` is each feature's share of negatives, so its two classes weigh the same."""
    positives = gamma * has * logsigmoid(logits)
    negatives = (1 - gamma) * (1 - has) * logsigmoid(-logits)
    return -(positives + negatives).sum(dim=1).mean()
