"""A stand-in for CUDA. Its tensors hold real values on the CPU, and carry a mark on their storage.

It refuses what a card refuses, draws its own random numbers, and rounds as TF32 does. It cannot
show a card's speed or memory, replay a CUDA graph, or find a fault in one of its kernels.
"""

from contextlib import contextmanager
from functools import partial

import numpy as np
import pytest
import torch
from torch import Tensor
from torch.overrides import TorchFunctionMode

from gaitnb.models import devices

CUDA = torch.device("cuda", 0)
DRAWS = {"rand", "randn", "randint", "randperm", "rand_like", "randn_like", "dropout"}
DRAWS |= {"uniform_", "normal_", "kaiming_uniform_", "lstm", "gru"}
# These take only a shape, or only values, from their other tensor.
CROSS_DEVICES = {"copy_", "__set__", "view_as", "expand_as", "_has_compatible_shallow_copy_type"}
READ_BACK = {"item", "tolist", "__bool__", "__float__"}


def tensors_in(things):
    for thing in things:
        if isinstance(thing, Tensor):
            yield thing
        elif isinstance(thing, list | tuple):
            yield from tensors_in(thing)


def is_on_card(tensor):
    with torch._C.DisableTorchFunction():
        return hasattr(tensor.untyped_storage(), "on_card")


def put_on_card(result):
    for tensor in tensors_in([result]):
        with torch._C.DisableTorchFunction():
            tensor.untyped_storage().on_card = True
    return result


def as_tf32(tensor):
    """With 10 binary places in place of 23, and the gradient of the whole number."""
    fraction, exponent = torch.frexp(tensor.detach())
    return tensor + (torch.ldexp((fraction * 2**11).round() / 2**11, exponent) - tensor.detach())


def refuse_backward(_):
    raise RuntimeError("cudnn RNN backward can only be called in training mode")


class Card(TorchFunctionMode):
    """`copied` has the step and the size of each copy, either way. `doubles` is for MPS's sake."""

    def __init__(self):
        super().__init__()
        self.generator = torch.Generator()
        self.steps, self.copied, self.doubles = 0, [], set()
        self.free_bytes = 16 * 10**9

    def note_copy(self, size):
        self.copied.append((self.steps, size))

    def note_indices(self, index):
        """A card is sent any list, array or CPU tensor that picks from one of its tensors."""
        for part in index if isinstance(index, tuple) else [index]:
            if isinstance(part, list | np.ndarray):
                self.note_copy(np.size(part))
            elif isinstance(part, Tensor) and part.ndim and not is_on_card(part):
                self.note_copy(part.numel())

    def __torch_function__(self, function, types, args=(), kwargs=None):
        name, kwargs = getattr(function, "__name__", ""), dict(kwargs or {})
        if name == "__get__":
            return self.attribute(function, args[0])
        if name in ("to", "cpu", "cuda"):
            return self.move(name, *args, **kwargs)
        if name == "_parse_to":
            return function(*args, **kwargs)
        self.steps += name == "backward"
        tensors = list(tensors_in([*args, *kwargs.values()]))
        on_card = self.place_of(name, tensors)
        if kwargs.get("device") is not None:  # a new tensor, or a copy of some numbers
            wanted = torch.device(kwargs["device"]).type == "cuda"
            if name in ("tensor", "as_tensor"):
                made = function(*args, **kwargs | {"device": None})
                return self.move("to", put_on_card(made) if on_card else made, kwargs["device"])
            on_card, kwargs["device"] = wanted, "cpu" if wanted else kwargs["device"]
        if not on_card:
            return function(*args, **kwargs)
        return put_on_card(self.compute(name, function, args, kwargs))

    def attribute(self, getter, tensor):
        name, value = getattr(getter.__self__, "__name__", ""), getter(tensor)
        if name not in ("device", "is_cpu", "grad") or not is_on_card(tensor):
            return value
        return put_on_card(value) if name == "grad" else {"device": CUDA, "is_cpu": False}[name]

    def move(self, name, tensor, *args, **kwargs):
        device, dtype, *_ = (
            torch._C._nn._parse_to(*args, **kwargs) if name == "to" else (name, None)
        )
        was_there = is_on_card(tensor)
        if args and isinstance(args[0], Tensor):
            goes_there = is_on_card(args[0])
        else:
            goes_there = was_there if device is None else str(device).startswith("cuda")
        layout = kwargs.get("memory_format", torch.preserve_format)
        moved = tensor.to(dtype or tensor.dtype, copy=goes_there != was_there, memory_format=layout)
        if goes_there != was_there:
            self.note_copy(tensor.numel())
        return put_on_card(moved) if goes_there else moved

    def place_of(self, name, tensors):
        """Whether a call runs on the card. A single number may be anywhere."""
        places = [is_on_card(tensor) for tensor in tensors]
        if name in CROSS_DEVICES or not any(places):
            return name != "__set__" and any(places[:1])
        if name in ("__getitem__", "__setitem__") and places[0]:  # which takes indices from the CPU
            return True
        if any(
            not there and t.ndim and t.numel() for t, there in zip(tensors, places, strict=True)
        ):
            raise RuntimeError(f"{name} expected all tensors to be on the same device")
        return True

    def compute(self, name, function, args, kwargs):
        if name in ("numpy", "__array__"):
            raise TypeError("can't convert cuda:0 device type tensor to numpy")
        if name in READ_BACK:
            self.note_copy(args[0].numel())
        if name == "new_tensor":
            self.note_copy(np.size(args[1]))
        if name in ("__getitem__", "__setitem__"):
            self.note_indices(args[1])
        if name in ("conv1d", "conv2d") and torch.backends.cudnn.allow_tf32:
            args = (as_tf32(args[0]), as_tf32(args[1]), *args[2:])
        with self.own_random_numbers(name in DRAWS):
            result = function(*args, **kwargs)
        if name in ("lstm", "gru") and not args[6] and result[0].requires_grad:  # 6 is `train`
            result[0].register_hook(refuse_backward)
        if getattr(result, "dtype", None) == torch.float64:
            self.doubles.add(name)
        return result

    @contextmanager
    def own_random_numbers(self, needed):
        if not needed:
            yield
            return
        of_the_cpu = torch.get_rng_state()
        torch.set_rng_state(self.generator.get_state())
        yield
        self.generator.set_state(torch.get_rng_state())
        torch.set_rng_state(of_the_cpu)


def _fork_the_cpu(fork_rng, devices=None, **_):
    return fork_rng([])


@contextmanager
def a_card():
    """Within this, PyTorch finds CUDA."""
    card = Card()
    with pytest.MonkeyPatch.context() as patch, card:
        patch.setattr(torch.cuda, "is_available", lambda: True)
        patch.setattr(torch.cuda, "device_count", lambda: 2)
        patch.setattr(torch.cuda, "mem_get_info", lambda _: (card.free_bytes, card.free_bytes))
        patch.setattr(torch.cuda, "synchronize", lambda *_: None)
        # An optimiser asks whether it is being recorded, which a CUDA build passes to the driver.
        patch.setattr(torch.cuda, "is_current_stream_capturing", lambda: False)
        patch.setattr(torch.accelerator, "current_accelerator", lambda *_, **__: None)
        patch.setattr(torch.cuda, "get_device_name", lambda *_: "a stand-in")
        patch.setattr(torch.cuda, "manual_seed_all", lambda n: card.generator.manual_seed(n + 1))
        patch.setattr(torch.random, "fork_rng", partial(_fork_the_cpu, torch.random.fork_rng))
        yield card
    devices.constant.cache_clear()
    devices.free_bytes.cache_clear()
