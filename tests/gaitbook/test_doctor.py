import re
from functools import partial

import joblib
import pytest
import torch
from torch.overrides import TorchFunctionMode

from gaitbook.cli import main
from gaitbook.run import doctor, trials, waits
from gaitbook.run.trials import networks_in
from gaitnb.models import base
from tests.models.every_method import METHODS

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def specimens():
    return trials.specimens()


@pytest.fixture(autouse=True)
def briefly(monkeypatch, specimens):
    monkeypatch.setattr(base, "STEPS_PER_EPOCH", 2)
    monkeypatch.setattr(doctor, "specimens", lambda: specimens)
    monkeypatch.setattr(doctor, "default_wait", partial(waits.default_wait, profile="smoke"))


def test_a_healthy_card_passes_with_every_kind_of_network(specimens, card, made_up_data, capsys):
    tried = {type(n) for method, _ in specimens.values() for n in networks_in(method)}
    assert tried >= {type(n) for _, method in METHODS.values() for n in networks_in(method)}
    assert main(["doctor"]) == 0
    said = capsys.readouterr().out
    differences = [float(found) for found in re.findall(r"([\d.]+)%  ok", said)]
    assert len(differences) == len(specimens) and max(differences) < 0.5 and "nan" not in said
    assert f"torch {torch.__version__}" in said and "jun-azure: partial" in said
    assert re.search(r"seq2seq-cnn takes [\d.]+ s a step", said) and torch.backends.cudnn.allow_tf32
    assert re.search(r"So cuda is [\d.]+ times as fast", said)


def test_the_race_is_between_all_the_folds_as_a_run_shares_them_out(card, monkeypatch, capsys):
    def wait_for(method, data, folds, jobs):
        assert len(folds) > 1
        return waits.Wait({"cpu": 12.0, "cuda": 8.0}[method.device], jobs, None)

    monkeypatch.setattr(joblib, "cpu_count", lambda **_: 16)
    monkeypatch.setattr(waits, "wait_for", wait_for)
    monkeypatch.setattr(doctor, "default_wait", waits.default_wait)
    doctor._race("cuda")
    said = capsys.readouterr().out
    assert "12.0 s with 4 at once on the CPU, and 8.0 s with 1 at once on cuda" in said
    assert "So cuda is 1.5 times as fast" in said


class Faulty(TorchFunctionMode):
    """A device whose batch normalisation is right going forward, and not going back."""

    def __init__(self, crashes):
        super().__init__()
        self.crashes = crashes

    def __torch_function__(self, function, types, args=(), kwargs=None):
        result = function(*args, **(kwargs or {}))
        if getattr(function, "__name__", "") == "batch_norm" and result.requires_grad:
            if self.crashes:
                raise NotImplementedError("no such operator")
            result.register_hook(lambda gradient: 1.5 * gradient)
        return result


@pytest.mark.parametrize(("crashes", "words"), [(False, "DIFFERS"), (True, "no such operator")])
def test_a_faulty_device_is_found_out(crashes, words, specimens, monkeypatch, capsys):
    def trial(specimen, device, **settings):
        if device == "cpu":
            return trials.trial(specimen, "cpu", **settings)
        with Faulty(crashes):
            return trials.trial(specimen, "cpu", **settings)

    two = {name: specimens[name] for name in ("benchmark: bone-net", "anomalous_features: nguyen")}
    monkeypatch.setattr(doctor, "specimens", lambda: two)
    monkeypatch.setattr(doctor, "trial", trial)
    monkeypatch.setattr(doctor, "pick_device", torch.device)
    assert main(["doctor", "--device", "cuda"]) == 1
    said = capsys.readouterr()
    assert words in said.out and "times as fast" not in said.out
    assert 'on cuda: benchmark: bone-net. Set device = "cpu"' in said.err


def test_no_random_number_is_drawn_on_the_device():
    torch.manual_seed(0)
    with trials.SameDraws():
        x = torch.randint(9, (4,), device="meta") + torch.rand(4, device="meta")
        x = torch.nn.Dropout()(torch.randn_like(x))
    after = torch.rand(1)
    torch.manual_seed(0)
    torch.nn.Dropout()(torch.randn_like(torch.randint(9, (4,)) + torch.rand(4)))
    assert x.is_meta and after == torch.rand(1)
