"""A method's key: its description, the state of PyTorch, and the versions of all that it runs."""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from torch import nn

from gaitnb.datasets import Dataset
from gaitnb.files import PACKAGE, code_digest, digest_of
from gaitnb.io import Event, Recording, Signal
from gaitnb.models.cache.description import Description, patches
from gaitnb.models.devices import one_thread, pick_device

DATA_CLASSES = (Dataset, Recording, Signal, Event)  # which a method calls without naming them
PATCHABLE = (np, torch, nn, nn.functional, nn.init, torch.optim, torch.Tensor)
# For what is imported late, and the maps in data/. It is taken now, in case a file is edited later.
LIBRARY_CODE = code_digest(PACKAGE)


@dataclass(frozen=True)
class Key:
    """``code`` is the same on any machine with this code. ``whole`` also covers the arithmetic.

    If there is an ``obstacle``, neither covers everything, and nothing may be kept under them.
    """

    code: str
    whole: str
    obstacle: str


def key_of(method: object, *context: object) -> Key:
    """The key of a method, with whatever else a result depends on as its ``context``."""
    own = Description(method)
    rest = Description(context, DATA_CLASSES, [patches(each) for each in PATCHABLE])
    code = digest_of(own.digest, rest.digest)
    versions = [getattr(sys.modules[name], "__version__", "") for name in sorted(own.libraries)]
    arithmetic = _state_of_pytorch() if "torch" in own.libraries else None
    whole = digest_of(code, LIBRARY_CODE, versions, arithmetic)
    return Key(code, whole, own.obstacle or rest.obstacle)


def _state_of_pytorch() -> Any:
    """A trial on the CPU, and the switches that only a GPU obeys."""
    matmul = torch.backends.cuda.matmul
    cudnn = torch.backends.cudnn
    if hasattr(matmul, "fp32_precision"):
        precision = matmul.fp32_precision, cudnn.conv.fp32_precision, cudnn.rnn.fp32_precision  # type: ignore[attr-defined]
    else:
        precision = matmul.allow_tf32, cudnn.allow_tf32, None
    autocast = torch.is_autocast_enabled("cuda") and torch.get_autocast_dtype("cuda")
    return _trial_weights(), pick_device().type, precision, autocast


@one_thread()  # as every fold is trained, here or by a worker
def _trial_weights() -> list[list[float]]:
    """Train a tiny fixed network for two steps with each optimiser.

    Its weights show a global hook, ``autocast`` or a changed default, which no pickle holds.
    """
    with torch.random.fork_rng([]), torch.enable_grad(), torch.device("cpu"):
        torch.default_generator.manual_seed(0)
        network = nn.Sequential(
            nn.Conv1d(2, 3, 3),
            nn.BatchNorm1d(3),
            nn.LeakyReLU(),
            nn.Dropout(),
            nn.Linear(4, 8),
            nn.ReLU(),
            nn.Flatten(),
        )
        for kind in (torch.optim.Adam, torch.optim.AdamW, torch.optim.SGD):
            optimiser = kind(network.parameters())
            for _ in range(2):
                network(torch.randn(4, 2, 6)).square().mean().backward()
                optimiser.step()
    return [weights.flatten().tolist() for weights in network.parameters()]
