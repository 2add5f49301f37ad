"""Every network off the CPU: on `meta` anywhere, and on CUDA where there is one."""

import sys
from copy import deepcopy

import numpy as np
import pytest
import torch
from torch.overrides import TorchFunctionMode
from torch.utils._pytree import tree_leaves

from gaitnb import GaitnbError, models
from gaitnb.models import base, phone_anomaly
from gaitnb.models.base import Trained
from tests.models.every_method import METHODS, answers, data

NETWORKS = [name for name, (_, method) in METHODS.items() if isinstance(method, Trained)]
MAY_MIX = ("to", "copy_", "_has_compatible_shallow_copy_type")


class LikeAGPU(TorchFunctionMode):
    """`meta` has shapes and no values, so this gives ones to whatever is read back from it.

    It also refuses any mix of devices, which `meta` alone does only for some operations.
    """

    def __init__(self):
        super().__init__()
        self.steps, self.moved = 0, []

    def __torch_function__(self, function, types, args=(), kwargs=None):
        name, kwargs = getattr(function, "__name__", ""), kwargs or {}
        tensors = [x for x in tree_leaves([args, kwargs]) if isinstance(x, torch.Tensor)]
        if name in ("item", "cpu", "tolist") and args[0].is_meta:
            self.moved.append((self.steps, args[0].numel()))
            return function(torch.ones(args[0].shape, dtype=args[0].dtype))
        assert name in MAY_MIX or len({x.device for x in tensors if x.ndim}) < 2, f"{name} mixes"
        self.steps += name == "backward"
        result = function(*args, **kwargs)
        if name in ("to", "tensor", "as_tensor") and result.is_meta and result is not args[0]:
            self.moved.append((self.steps, result.numel()))
        return result


@pytest.fixture
def meta(monkeypatch):
    real = models.pick_device
    for name, module in list(sys.modules.items()):
        if name.startswith("gaitnb.models.") and getattr(module, "pick_device", None) is real:
            monkeypatch.setattr(module, "pick_device", lambda _: torch.device("meta"))
    monkeypatch.setattr(base, "STEPS_PER_EPOCH", 3)
    return LikeAGPU()


def fitted(name, **settings):
    kind, method = METHODS[name]
    target = {"target": data(kind)} if "dann" in name else {}
    return deepcopy(method).set_params(**settings).fit(data(kind), **target), data(kind)


@pytest.mark.parametrize("name", NETWORKS)
def test_a_network_trains_and_predicts_on_meta(name, meta):
    data(METHODS[name][0])
    with meta:
        method, examples = fitted(name)
        trained = len(meta.moved)
        assert len(answers(method, examples)) == len(examples)
    assert len(meta.moved) > trained
    # Between the first two steps, no data goes to the device and none comes back.
    assert meta.steps >= 2 and not [n for step, n in meta.moved if step == 1 and n > 64]


def test_the_peephole_lstm_trains_on_meta():
    network = phone_anomaly.Seq2Seq(3, hidden=16).to("meta")
    with LikeAGPU():
        network(torch.zeros(2, 4, 3, device="meta"))[0].sum().backward()
    assert network.onward.peepholes.grad.is_meta


def test_the_stand_in_notices_a_stray_tensor():
    with LikeAGPU(), pytest.raises(AssertionError, match="linear mixes"):
        torch.nn.Linear(2, 2, device="meta")(torch.ones(1, 2))


@pytest.mark.skipif(not torch.cuda.is_available(), reason="there is no CUDA device")
@pytest.mark.parametrize("name", NETWORKS)
def test_a_network_trained_on_cuda_answers_alike_on_the_cpu(name, tmp_path):
    method, examples = fitted(name, device="cuda")
    there = answers(method, examples)
    here = answers(models.load(models.save(method, tmp_path), device="cpu"), examples)
    if there.dtype.kind == "f":
        np.testing.assert_allclose(here, there, atol=0.05)
    else:  # labels, or for phases a digit per frame
        parts = [np.array([list(a) for a in x]) if name == "phase" else x for x in (here, there)]
        assert np.mean(parts[0] == parts[1]) > 0.9


@pytest.mark.parametrize("device", ["cuda", "mps"])
def test_an_absent_device_is_a_clear_error(device, monkeypatch):
    monkeypatch.setattr(torch.cuda, "is_available", lambda: False)
    monkeypatch.setattr(torch.backends.mps, "is_available", lambda: False)
    with pytest.raises(GaitnbError, match=f"no {device} device here. Set device to auto or cpu"):
        fitted("bone-net", device=device)
