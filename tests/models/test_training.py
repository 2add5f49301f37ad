import pytest
import torch
from torch import nn

from gaitnb import GaitnbError
from gaitnb.models import Schedule, pick_device, train
from gaitnb.progress import WATCHED


def sliding(schedule, scores=None):
    """Minimise w from 0. Adam moves it by the learning rate at each step, one step an epoch."""
    network = nn.Linear(1, 1, bias=False)
    nn.init.zeros_(network.weight)
    names, script = ("validation_accuracy", "validation_loss"), iter(scores or [])
    validate = (lambda: dict(zip(names, next(script), strict=True))) if scores else None
    history = train(network, lambda: [network.weight.sum()], schedule, validate=validate)
    return network.weight.item(), history


def test_without_validation_the_last_epoch_is_kept(capsys, monkeypatch):
    monkeypatch.setenv(WATCHED, "1")
    weight, history = sliding(Schedule(epochs=3, learning_rate=0.1, l2=0))
    assert weight == pytest.approx(-0.3)
    assert history["loss"].tolist() == pytest.approx([0, -0.1, -0.2])
    assert history["kept"].tolist() == [False, False, True]
    assert "epoch" in capsys.readouterr().err


def test_the_rate_halves_at_even_intervals():
    weight, _ = sliding(Schedule(epochs=6, learning_rate=0.4, l2=0, halvings=2))
    assert weight == pytest.approx(-2 * (0.4 + 0.2 + 0.1))


def test_the_most_accurate_epoch_is_restored_and_loss_breaks_a_tie():
    scores = [(0.5, 0.1), (0.9, 0.8), (0.9, 0.7), (0.6, 0.2), (0.9, 0.9), (1.0, 0.0)]
    weight, history = sliding(Schedule(epochs=6, learning_rate=0.1, l2=0, patience=2), scores)
    assert weight == pytest.approx(-0.3)
    assert history["kept"].tolist() == [False, False, True, False, False]


def test_the_penalty_is_half_lambda_w_squared():
    weight, _ = sliding(Schedule(epochs=200, learning_rate=0.02, l2=4))
    assert weight == pytest.approx(-1 / 4, abs=1e-3)  # the minimum of w + 2 w^2


def test_a_loss_of_nan_stops_training():
    network = nn.Linear(1, 1)
    with pytest.raises(GaitnbError, match="became nan in epoch 1"):
        train(network, lambda: [network.weight.sum() * torch.nan], Schedule())


@pytest.mark.parametrize(
    ("cuda", "mps", "expected"), [(1, 1, "cuda"), (0, 1, "cpu"), (0, 0, "cpu")]
)
def test_auto_takes_cuda_and_leaves_small_networks_off_mps(monkeypatch, cuda, mps, expected):
    monkeypatch.setattr(torch.cuda, "is_available", lambda: cuda)
    monkeypatch.setattr(torch.backends.mps, "is_available", lambda: mps)
    assert pick_device().type == expected


def test_an_absent_device_is_refused(monkeypatch):
    monkeypatch.setattr(torch.cuda, "is_available", lambda: False)
    with pytest.raises(GaitnbError, match="no cuda device"):
        pick_device("cuda")


def test_sgd_clips_and_halves_by_steps():
    weight = torch.nn.Linear(1, 1, bias=False)
    weight.weight.data[:] = 0
    schedule = Schedule(
        epochs=2, optimiser="sgd", learning_rate=1, l2=0, clip_norm=2, halve_every=3
    )
    train(weight, lambda: (100 * weight.weight.sum() for _ in range(2)), schedule, progress=False)
    assert weight.weight.item() == pytest.approx(-(2 + 2 + 2 + 1))
