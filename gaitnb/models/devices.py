"""Choose where to train, and make training safe and repeatable there."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import joblib
import torch
from threadpoolctl import threadpool_limits
from torch import Tensor, nn

from gaitnb.errors import GaitnbError, unknown
from gaitnb.models.device_names import check_device_name
from gaitnb.models.method import methods_in

MPS_CHECKED = "2.13"  # the PyTorch against whose list of MPS operators the networks are tested
FOLD_BYTES = 2 * 10**9  # of a card, for one worker: CUDA's own share, the data and the network
NEED_PLAIN_LAYOUT = (nn.Conv2d, nn.BatchNorm1d, nn.BatchNorm2d, nn.LSTM)


def found_devices() -> list[str]:
    """The devices that PyTorch can use here, with the CPU last."""
    gpus = {"cuda": torch.cuda.is_available(), "mps": torch.backends.mps.is_available()}
    return [*(name for name, found in gpus.items() if found), "cpu"]


def pick_device(name: str = "auto", *, heavy: bool = False) -> torch.device:
    """Turn the setting ``device`` into a PyTorch device.

    Parameters
    ----------
    name
        ``cpu``, ``cuda``, ``mps`` for a Mac's GPU, or ``auto``, which takes CUDA if it is there.
        ``cuda:0`` and ``cuda:1`` choose among several cards.
    heavy
        Whether a training step is large. Only then does ``auto`` take MPS: a small step takes
        longer to send to that GPU than to compute, and the CPU can run several folds at once.

    Examples
    --------
    >>> from gaitnb import models
    >>> models.pick_device("cpu")
    device(type='cpu')
    """
    found = found_devices()
    if name == "auto":
        mps_pays = heavy and torch.__version__ >= MPS_CHECKED
        name = next(device for device in found if device != "mps" or mps_pays)

    check_device_name(name)
    kind, _, number = str(name).partition(":")
    if kind not in found:
        raise GaitnbError(
            f"PyTorch finds no {kind} device here. Set device to auto or cpu, "
            f"or install a build of PyTorch that supports {kind}."
        )
    if number and int(number) >= torch.cuda.device_count():
        cards = [f"cuda:{card}" for card in range(torch.cuda.device_count())]
        raise unknown("card", name, cards)

    if name == "mps":
        _guard_every_layer()
    return torch.device(name)


def device_of(method: Any) -> torch.device:
    """The GPU that a method, or one inside it, is set to train on; or else the CPU."""
    for part in methods_in(method):
        name = str(getattr(part, "device", "cpu"))
        if name.startswith(("cuda", "mps")):
            return pick_device(name)
        if name == "auto" and "cuda" in found_devices():
            return pick_device("cuda")
    return torch.device("cpu")


def folds_at_once(device: torch.device, workers: int) -> int:
    """How many of the ``workers`` can share a device.

    One fold leaves a card idle while it prepares its data and sends its steps, so several gain.
    """
    if device.type == "cuda":
        return max(1, min(workers, free_bytes(device) // FOLD_BYTES))
    return 1 if device.type == "mps" else workers


@cache
def free_bytes(card: torch.device) -> int:
    """Asked only once, since our own workers keep their share from one evaluation to the next."""
    free, _ = torch.cuda.mem_get_info(card)
    return free


@cache
def constant(values: tuple, device: torch.device) -> Tensor:
    """A small tensor that a training step needs. Uploading it in every step would stall a card."""
    with torch.inference_mode(False):  # or a later gradient could not pass through it
        return torch.tensor(values, device=device)


def picture_layout(device: torch.device) -> torch.memory_format:
    """Convolutions are quickest with a pixel's channels side by side, which MPS gets wrong."""
    if device.type == "mps":
        return torch.contiguous_format
    return torch.channels_last


@cache
def _guard_every_layer() -> None:
    """On MPS a permuted input can give wrong gradients, or a crash (PyTorch #175189, #188371).

    One hook for all modules also covers the layers that a reader writes.
    """
    nn.modules.module.register_module_forward_pre_hook(_in_plain_layout)


def _in_plain_layout(layer: nn.Module, inputs: tuple[Any, ...]) -> Any:
    x = inputs[0] if inputs else None
    if isinstance(layer, NEED_PLAIN_LAYOUT) and isinstance(x, Tensor) and x.is_mps:
        return x.clone(memory_format=torch.contiguous_format), *inputs[1:]
    return None


def leave_cores_free() -> None:
    """Compute on half of the cores, unless ``OMP_NUM_THREADS`` says how many.

    PyTorch's threads wait for each other many times in a step, so all of them stall whenever
    another program takes one core. Networks as small as ours gain little from more threads.
    """
    if "OMP_NUM_THREADS" not in os.environ:
        threads = max(1, joblib.cpu_count(only_physical_cores=True) // 2)
        threadpool_limits(threads)
        torch.set_num_threads(threads)


@contextmanager
def one_thread() -> Iterator[None]:
    """Threads add numbers in another order, and training magnifies the last digit."""
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        with threadpool_limits(1):
            yield
    finally:
        torch.set_num_threads(before)


@contextmanager
def seeded(seed: int, device: torch.device) -> Iterator[None]:
    """Make the block repeatable, and leave the caller's random numbers as they were."""
    os.environ.setdefault("CUBLAS_WORKSPACE_CONFIG", ":4096:8")  # what CUDA needs to be repeatable
    on_gpu = device.type != "cpu"
    cudnn = torch.backends.cudnn  # whose own `flags` would also reset the reader's choice of TF32
    before = cudnn.benchmark, cudnn.deterministic
    cudnn.benchmark = False
    cudnn.deterministic = True
    try:
        with torch.random.fork_rng([device] if on_gpu else [], device_type=device.type):
            torch.manual_seed(seed)
            yield
    finally:
        cudnn.benchmark, cudnn.deterministic = before
