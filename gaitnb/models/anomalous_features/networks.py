"""The classifier's layers. The VAEs' are in ``vae.py``, where saved models look for them."""

from torch import nn


def feature_head(latent: int, features: int) -> nn.Sequential:
    """From the latent values to a score for each feature, before its sigmoid."""
    return nn.Sequential(nn.Linear(latent, 64), nn.ReLU(), nn.Linear(64, features))
