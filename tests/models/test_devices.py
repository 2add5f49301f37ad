"""Every network off the CPU, on stand-ins. `tests/test_gpu.py` has the tests for a real GPU."""

import os
import re
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd
import pytest
import torch
import torchgen
import yaml
from torch.overrides import TorchFunctionMode
from torch.utils._python_dispatch import TorchDispatchMode
from torch.utils._pytree import tree_leaves

import gaitbook
from gaitbook.run import runs
from gaitnb import GaitnbError, models
from gaitnb.models import base, devices, phone_anomaly
from gaitnb.models.bone_net import saliency
from gaitnb.models.bone_net.augmentation import rotations
from gaitnb.models.patients import Together
from gaitnb.models.skeleton_pressure import classifier as skeleton_classifier
from tests.models.every_method import METHODS, NETWORKS, answers, fitted

pytestmark = pytest.mark.slow


def briefly(recurrent, x, *settings):
    """`meta` takes a slow step in Python for every frame, and two use the same operators."""
    time = int(settings[-1])  # which is batch_first
    states, *last = recurrent(x.narrow(time, 0, 2), *settings)
    frames = torch.zeros(x.shape[time], dtype=torch.long, device=x.device)
    return states.index_select(time, frames), *last


class WithoutValues(TorchFunctionMode):
    """`meta` has shapes and no values, so this gives ones to whatever is read back from it."""

    def __torch_function__(self, function, types, args=(), kwargs=None):
        name = getattr(function, "__name__", "")
        if name in ("item", "cpu", "tolist") and args[0].is_meta:
            return function(torch.ones(args[0].shape, dtype=args[0].dtype))
        if name in ("lstm", "gru"):
            return briefly(function, *args)
        return function(*args, **(kwargs or {}))


class Operators(TorchDispatchMode):
    """Notes each operator that runs on `meta`, forward and backward."""

    def __init__(self):
        super().__init__()
        self.used = set()

    def __torch_dispatch__(self, operator, types, args=(), kwargs=None):
        result = operator(*args, **(kwargs or {}))
        if any(getattr(x, "is_meta", False) for x in tree_leaves([args, result])):
            self.used.add(operator.name().removeprefix("aten::"))
        return result

    def lacking(self, backend):
        return sorted(name for name in self.used if not has_kernel(name, backend))


@cache
def native_functions():
    path = Path(torchgen.__file__).parent / "packaged/ATen/native/native_functions.yaml"
    entries = yaml.load(path.read_bytes(), yaml.CSafeLoader)
    return {entry["func"].partition("(")[0]: entry for entry in entries}


def has_kernel(name, backend):
    """By PyTorch's own list. A composite operator is made of others, which we take on trust."""
    entry = native_functions()[name]
    keys = {key.strip() for listed in entry.get("dispatch", ()) for key in listed.split(",")}
    keys |= {"CPU", "CUDA"} if "ufunc_inner_loop" in entry else set()  # which are generated
    if backend in keys or any(re.match("Composite(?!.*Nested)", key) for key in keys):
        return True
    if "structured_delegate" in entry:
        return has_kernel(entry["structured_delegate"], backend)
    return not keys


@pytest.fixture
def meta(monkeypatch):
    real = models.pick_device
    for name, module in list(sys.modules.items()):
        if name.startswith("gaitnb.models.") and getattr(module, "pick_device", None) is real:
            monkeypatch.setattr(module, "pick_device", lambda _: torch.device("meta"))
    monkeypatch.setattr(base, "STEPS_PER_EPOCH", 3)
    return WithoutValues()


@pytest.mark.parametrize("name", NETWORKS)
def test_a_network_trains_and_predicts_on_a_card(name, card, monkeypatch):
    monkeypatch.setattr(base, "STEPS_PER_EPOCH", 3)
    method, examples = fitted(name)
    trained = len(card.copied)
    assert len(answers(method, examples)) == len(examples) and len(card.copied) > trained
    # Between the first two steps, nothing goes to the device and nothing comes back.
    assert card.steps >= 2 and not [size for step, size in card.copied if step == 1]
    assert not card.doubles  # which MPS does not have


@pytest.mark.parametrize("name", NETWORKS)
def test_pytorch_lists_each_operator_of_a_network_for_both_gpus(name, meta):
    METHODS[name][0]()
    with meta, Operators() as operators:
        answers(*fitted(name))
    # On a real GPU the optimiser, batch normalisation and an LSTM have kernels of their own.
    assert "addmm" in operators.used or "baddbmm" in operators.used
    assert not operators.lacking("MPS") and not operators.lacking("CUDA")


def test_the_list_knows_an_operator_that_mps_lacks():
    with Operators() as operators:
        torch.linalg.matrix_exp(torch.ones(3, 3, device="meta")).relu()
    assert (operators.lacking("MPS"), operators.lacking("CUDA")) == (["linalg_matrix_exp"], [])
    fused = ("_lstm_mps", "lstm_mps_backward", "native_batch_norm", "native_batch_norm_backward")
    assert all(has_kernel(name, "MPS") for name in fused) and has_kernel("_fused_adam_", "CUDA")


def test_rotations_off_the_cpu_are_those_on_it(monkeypatch):
    axes = torch.cat([torch.randn(20, 1, 3), torch.zeros(1, 1, 3)])
    exact = rotations(axes)
    monkeypatch.setattr(torch.Tensor, "is_cpu", False)
    monkeypatch.setattr(torch.linalg, "matrix_exp", None)
    torch.testing.assert_close(rotations(axes), exact, atol=1e-5, rtol=0)


@pytest.fixture
def mac(monkeypatch):
    """PyTorch says that there is an Apple GPU, and that every tensor is on it."""
    monkeypatch.setattr(torch.cuda, "is_available", lambda: False)
    monkeypatch.setattr(torch.backends.mps, "is_available", lambda: True)
    monkeypatch.setattr(torch.Tensor, "is_mps", True)
    yield
    torch.nn.modules.module._global_forward_pre_hooks.clear()
    devices._guard_every_layer.cache_clear()


def test_auto_takes_mps_only_for_heavy_steps_and_a_pytorch_that_we_checked(mac, monkeypatch):
    def device_of(chapter, **given):
        run = gaitbook.start(chapter, {"profile": "smoke"})
        run.parameters = replace(run.parameters, **given)
        return run.device.type, run.settings(next(iter(run.profile.epochs)))["device"]

    assert models.pick_device().type == "cpu"
    assert device_of("cross_subject", profile="paper") == ("mps", "mps")
    assert device_of("cross_subject", profile="quick") == ("cpu", "auto")
    assert device_of("benchmark", profile="paper") == ("cpu", "auto")
    assert device_of("benchmark", device="mps") == ("mps", "mps")
    monkeypatch.setattr(torch, "__version__", torch.torch_version.TorchVersion("2.9.1"))
    assert models.pick_device(heavy=True).type == "cpu"


@pytest.mark.parametrize(
    "name",
    [
        "skeleton_pressure: hybrid-3step",
        "benchmark: skeleton-inception",
        "benchmark: st-gcn",
        "benchmark: bone-net",
        "cross_subject: lstm-xyz",
        "phone_anomaly: seq2seq-cnn",
    ],
)
def test_on_mps_no_permuted_tensor_reaches_a_layer_that_gets_it_wrong(name, mac, monkeypatch):
    plain = []

    class Layouts(TorchFunctionMode):
        def __torch_function__(self, function, types, args=(), kwargs=None):
            if getattr(function, "__name__", "") in ("batch_norm", "lstm"):
                plain.append(args[0].is_contiguous() and args[0].storage_offset() == 0)
            return function(*args, **(kwargs or {}))

    layout = devices.picture_layout(models.pick_device("mps"))
    monkeypatch.setattr(skeleton_classifier, "picture_layout", lambda _: layout)
    with Layouts():
        fitted(name, device="cpu")
    assert plain and all(plain)


@pytest.mark.parametrize(("cores", "threads"), [(1, 1), (2, 1), (8, 4)])
def test_a_chapter_leaves_half_of_the_cores_free(cores, threads, monkeypatch):
    chosen = []
    monkeypatch.setattr(devices.joblib, "cpu_count", lambda **_: cores)
    monkeypatch.setattr(devices, "threadpool_limits", chosen.append)
    monkeypatch.setattr(torch, "set_num_threads", chosen.append)
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    devices.leave_cores_free()
    monkeypatch.delenv("OMP_NUM_THREADS")
    gaitbook.start("gait_data", {"profile": "smoke"})
    assert chosen == [threads, threads]


def test_the_peephole_lstm_trains_on_a_card(card):
    network = phone_anomaly.Seq2Seq(3, hidden=16).to("cuda")
    network(torch.zeros(2, 4, 3, device="cuda"))[0].sum().backward()
    assert network.onward.peepholes.grad.device.type == "cuda"


def test_the_stand_in_keeps_a_cards_rules(card):
    there = torch.ones(1, 2, 2, device="cuda")
    with pytest.raises(RuntimeError, match="same device"):
        torch.nn.Linear(2, 2)(there)
    with pytest.raises(TypeError, match="numpy"):
        there.numpy()
    with pytest.raises(RuntimeError, match="training mode"):
        torch.nn.GRU(2, 2).to("cuda").eval()(there)[0].sum().backward()
    drawn = [(torch.manual_seed(0), torch.rand(1, device=d).item())[1] for d in ("cpu", "cuda")]
    assert drawn[0] != drawn[1]
    assert torch.conv1d(there * (1 + 2**-12), there).item() == 4


@pytest.mark.parametrize(
    ("upload", "size"),
    [
        (lambda x: x.new_tensor([1, -1, 1]), 3),
        (lambda x: x[:, [1, 0]], 2),
        (lambda x: x[[1, 0, 1]], 3),
        (lambda x: x[..., torch.tensor([1, 0])], 2),
        (lambda x: x.__setitem__(([0], slice(None)), 2 * x[:1]), 1),
    ],
)
def test_the_stand_in_sees_an_upload(upload, size, card):
    there = torch.ones(2, 2, device="cuda")
    assert there[0, :1].device.type == "cuda" and not card.copied
    upload(there)
    assert card.copied == [(0, size)]


def test_training_leaves_the_readers_choice_of_tf32(card, monkeypatch):
    monkeypatch.setattr(torch.backends.cudnn, "allow_tf32", False)
    with devices.seeded(0, models.pick_device()):
        assert not torch.backends.cudnn.allow_tf32 and torch.backends.cudnn.deterministic
    assert not torch.backends.cudnn.deterministic


def test_saliency_works_through_a_readers_recurrent_network(card):
    class Recurrent(torch.nn.Module):
        def __init__(self, bones, classes, *_, **__):
            super().__init__()
            self.layers = torch.nn.GRU(3 * (bones + 1), classes, 2, dropout=0.5, batch_first=True)

        def forward(self, vectors):
            return self.layers(vectors.flatten(2))[0].mean(dim=1)

    model, walks = fitted("benchmark: bone-net", network=Recurrent)
    first, second = (saliency(model, walks[0]) for _ in range(2))
    assert first.equals(second) and first.to_numpy().any()
    assert not model.network_.layers.training and model.network_.layers.dropout == 0.5


def test_only_the_methods_on_a_card_take_turns(card, monkeypatch):
    def note(methods, *_, jobs, **__):
        given.update(dict.fromkeys(methods, jobs))
        return pd.DataFrame({"method": list(methods), "protocol": "", "fold": "1", "subject": "1"})

    given = {}
    monkeypatch.setattr(runs, "evaluate", note)
    monkeypatch.setattr(devices.joblib, "cpu_count", lambda **_: 4)
    run = gaitbook.start("honest_evaluation", {"profile": "smoke"})
    run.parameters = replace(run.parameters, profile="quick")
    network = METHODS["patients: cnn-adversary"][1]
    methods = {
        "plain": models.LinearBaseline(),
        "network": network,
        "inside": Together(methods={"cnn": network}),
        "kept off": replace(network, device="cpu"),
    }
    assert run.predict(methods, ["a fold"])["method"].tolist() == list(methods)
    assert given == {"plain": 4, "network": 1, "inside": 1, "kept off": 4}
    run.parameters = replace(run.parameters, jobs=7)
    run.predict(methods, ["a fold"])
    assert set(given.values()) == {7}


def test_folds_take_turns_on_a_macs_gpu(mac):
    assert devices.folds_at_once(torch.device("mps"), 4) == 1


def test_a_card_is_chosen_by_its_number(card):
    run = gaitbook.start("cross_subject", {"profile": "smoke", "device": "cuda:1"})
    assert run.device == torch.device("cuda", 1)
    assert run.settings("classifier")["device"] == "cuda:1"
    assert run.results.content["hardware"].endswith("trained on a stand-in")
    assert models.pick_device("cuda:0") == torch.device("cuda", 0)
    with pytest.raises(GaitnbError, match=r"Choose from: cuda:0, cuda:1\.$"):
        models.pick_device("cuda:2")


@pytest.mark.parametrize("name", ["cuda:", "cuda:-1", "cuda:01", "cuda:one", "cpu:0", "cuda0"])
def test_a_misspelt_card_is_refused(name, card):
    with pytest.raises(GaitnbError, match="Unknown device"):
        models.pick_device(name)


def test_a_loaded_lstm_is_flattened(tmp_path, monkeypatch):
    folder = models.save(fitted("cross_subject: lstm-xyz")[0], tmp_path)
    flattened = []
    monkeypatch.setattr(torch.nn.LSTM, "flatten_parameters", lambda own: flattened.append(own))
    assert flattened == [models.load(folder).network_.lstm]


def test_the_tests_see_no_real_card(request):
    assert os.environ.get("CUDA_VISIBLE_DEVICES") == "-1" or request.config.getoption("gpu")


@pytest.mark.parametrize("device", ["cuda", "mps"])
def test_an_absent_device_is_a_clear_error(device, monkeypatch):
    monkeypatch.setattr(torch.cuda, "is_available", lambda: False)
    monkeypatch.setattr(torch.backends.mps, "is_available", lambda: False)
    with pytest.raises(GaitnbError, match=f"no {device} device here. Set device to auto or cpu"):
        fitted("benchmark: bone-net", device=device)
