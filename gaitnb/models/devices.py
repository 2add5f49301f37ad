"""Choose where to train, and make training repeatable there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import torch

from gaitnb.errors import GaitnbError, unknown


def pick_device(name: str = "auto") -> torch.device:
    """Return the named device; ``auto`` takes CUDA, else Apple's MPS, else the CPU."""
    present = {
        "cuda": torch.cuda.is_available(),
        "mps": torch.backends.mps.is_available(),
        "cpu": True,
    }
    if name == "auto":
        name = next(device for device, found in present.items() if found)
    if name not in present:
        raise unknown("device", name, ["auto", *present])
    if not present[name]:
        raise GaitnbError(
            f"PyTorch finds no {name} device here. Set device to auto or cpu, "
            f"or install a build of PyTorch that supports {name}."
        )
    return torch.device(name)


@contextmanager
def seeded(seed: int, device: torch.device) -> Iterator[None]:
    """Make the block repeatable, and leave the caller's random numbers as they were."""
    os.environ.setdefault("CUBLAS_WORKSPACE_CONFIG", ":4096:8")  # what CUDA needs to be repeatable
    on_gpu = device.type != "cpu"
    cudnn = torch.backends.cudnn
    with (
        torch.random.fork_rng([device] if on_gpu else [], device_type=device.type),
        cudnn.flags(enabled=cudnn.enabled, benchmark=False, deterministic=True),
    ):
        torch.manual_seed(seed)
        yield
