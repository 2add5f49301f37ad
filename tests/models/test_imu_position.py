from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import torch
from scipy.spatial.transform import Rotation
from torch import nn

from gaitnb import GaitnbError, evaluation, simulate
from gaitnb.datasets import Dataset
from gaitnb.io import Event, Recording
from gaitnb.models import Schedule
from gaitnb.models import imu_position as nets
from gaitnb.models.imu_position.examples import stacked
from gaitnb.models.imu_position.invariant import MIRROR
from gaitnb.models.imu_position.phases import from_labels

TINY = {"hidden": 4, "schedule": Schedule(epochs=1, batch_size=6), "progress": False}


@pytest.fixture(scope="module")
def cohort():
    return simulate.cohort("mu", size="smoke").where(label=["normal", "asymmetric"])


@pytest.fixture(scope="module", params=["pattern", "phase"])
def task(request, cohort):
    return request.param, nets.cut_examples(cohort, request.param)


def test_the_reversal_changes_only_the_gradient():
    x = torch.tensor([1.0, -2.0], requires_grad=True)
    y = nets.GradientReversal.apply(x, 0.5)
    (y * torch.tensor([3.0, 4.0])).sum().backward()
    assert y.tolist() == [1, -2] and x.grad.tolist() == [-1.5, -2]


def test_a_step_helps_the_critic_and_moves_the_features_to_fool_it():
    critic = nn.Linear(1, 1)
    critic.weight.data[:], critic.bias.data[:] = 1, 0
    source, target = (torch.tensor([[x]], requires_grad=True) for x in (-1.0, 1.0))
    loss = nets.domain_loss(nn.ModuleList([critic]), source, target, 1.0)
    loss.backward()
    assert loss.item() == pytest.approx(np.log(1 + np.exp(-1)))
    assert critic.weight.grad < 0  # descent sharpens the critic,
    assert source.grad < 0 < target.grad  # and brings the two together


def test_each_of_several_critics_sees_one_source():
    critics, seen = nn.ModuleList(nn.Linear(1, 1) for _ in range(3)), []
    for critic in critics:
        critic.register_forward_hook(lambda _, x, __: seen.append(x[0].flatten().tolist()))
    nets.domain_loss(critics, torch.arange(6.0)[:, None], torch.tensor([[9.0]]), 1.0)
    assert seen == [[0, 1], [9], [2, 3], [9], [4, 5], [9]]


@pytest.mark.parametrize("protocol", ["subject", "paper"])
@pytest.mark.parametrize("adaptation", ["none", "dann", "ms-dann"])
def test_no_method_sees_a_target_label(task, adaptation, protocol):
    """Other labels at the target give the same weights; at a source, or as the ceiling, others."""
    name, examples = task
    fold = evaluation.leave_one_position_out(examples, protocol)[0]

    def weights(shuffled_at=None, fold=fold):
        labels, rows = examples.labels.copy(), examples.index["position"] == shuffled_at
        labels[rows] = np.random.default_rng(0).permutation(labels[rows])
        method = nets.PositionNetwork(task=name, adaptation=adaptation, **TINY)
        fold.fit(method, replace(examples, index=examples.index.assign(label=labels)))
        return nn.utils.parameters_to_vector(method.network_.parameters())

    usual = weights()
    assert torch.equal(usual, weights(fold.target))
    if protocol == "paper":
        assert not torch.equal(usual, weights("back"))
    elif adaptation == "none":
        ceiling = replace(fold, ceiling=True)
        assert not torch.equal(weights(fold=ceiling), weights(fold.target, ceiling))


@pytest.mark.parametrize("protocol", ["subject", "paper"])
def test_a_readers_method_gets_no_label_person_or_moment_that_it_should_not(task, protocol):
    _, examples = task
    for fold in evaluation.leave_one_position_out(examples, protocol):
        (source, target), scored = fold.training(examples), fold.scored(examples)
        assert set(target.index["position"]) == set(scored.index["position"]) == {fold.target}
        assert fold.target not in set(source.index["position"])
        assert set(target.index.drop(columns=["subject", "position"]).to_numpy().ravel()) == {""}
        assert not any(example.events for example in target.recordings)
        assert not set(scored.index["moment"]) & set(source.index["moment"])
        assert not set(map(id, scored.recordings)) & set(map(id, target.recordings))
        assert bool(set(scored.subjects) & set(source.subjects)) == (protocol == "paper")
        assert len(scored) / (len(scored) + len(target)) == pytest.approx(0.3, abs=0.06)


def test_adapting_uses_the_targets_signals(task):
    name, examples = task
    source, target = evaluation.leave_one_position_out(examples)[0].training(examples)
    method = nets.PositionNetwork(task=name, adaptation="dann", **TINY)
    first, second = (method.fit(source, target=t).features(source) for t in (target, source))
    assert not torch.allclose(first, second)
    with pytest.raises(GaitnbError, match="Pass `target=`"):
        method.fit(source)


def test_the_encoders_have_the_papers_sizes():
    lstm = nets.PhaseEncoder(9).lstm
    assert (lstm.num_layers, lstm.hidden_size, lstm.bidirectional) == (3, 128, True)
    layers = nets.PatternEncoder(9).layers[::2]
    assert [layer.out_channels for layer in layers] == [18, 36, 72, 144]


def test_phases_by_hand_and_back_to_events():
    events = [(0.1, "right", "strike"), (0.2, "left", "off"), (0.5, "left", "strike")]
    events += [(0.6, "right", "off"), (0.8, "left", "strike")]  # the right strike is missing
    phases = nets.phases_of([Event(*event) for event in events], np.arange(9) / 10)
    assert phases.tolist() == [-1, 0, 1, 1, 1, 2, -1, -1, -1]
    found = nets.events_of(np.array([3, 0, 0, 1, 1, 2, 3]))
    assert {event: frames.tolist() for event, frames in found.items()} == {
        "right strike": [1],
        "left off": [3],
        "left strike": [5],
        "right off": [6],
    }


def test_a_windows_phases_agree_with_the_simulators_feet():
    walk = simulate.walk(duration_s=6)
    index = pd.DataFrame([{"subject": 1, "trial": 1, "label": "normal"}])
    data = Dataset(index, [Recording({"imu": simulate.imu(walk)}, walk.events)])
    windows = nets.cut_examples(data, "phase")
    for window, phases in zip(windows.recordings, from_labels(windows.labels), strict=True):
        right = np.interp(window["imu"].times(), walk.times_s, walk.support()[:, 1])
        assert right[phases == 1].min() > 0.95 and right[phases == 3].max() < 0.05


def test_shifts_misses_and_extras_by_hand():
    truth = "3" * 10 + "0" * 20 + "1" * 40 + "2" * 56 + "3" * 2
    answer = "3" * 13 + "0" * 15 + "1" * 72 + "0" * 28
    table = pd.DataFrame([{"fold": "back", "label": truth, "predicted": answer}])
    assert evaluation.frame_shifts(table).fillna(99).to_numpy()[:, 1:].tolist() == [
        ["right strike", "found", 3],
        ["right strike", "extra", 99],
        ["left off", "found", -2],
        ["left strike", "missed", 99],
    ]  # the right off is too near the edge to count


def test_a_pattern_that_is_never_the_answer_scores_nothing():
    table = pd.DataFrame({"label": list("aabb"), "predicted": list("aaaa")})
    rows = evaluation.position_rows(table.assign(method="m", fold="back", subject="1"), "pattern")
    results = evaluation.Results({"results": rows})
    assert [results.value("m", m) for m in ("recall", "precision", "f1")] == [0.5, 0.25, 1 / 3]


def test_upright_channels_ignore_a_turn_and_know_a_mirror(cohort):
    imu = cohort[0]["imu"].values[:128, :6]
    turned = (imu.reshape(-1, 3) @ Rotation.random(rng=1).as_matrix()).reshape(imu.shape)
    np.testing.assert_allclose(nets.upright(turned), nets.upright(imu), atol=1e-9)
    mirrored = imu * [1, -1, 1, -1, 1, -1]  # turning is an axial vector
    np.testing.assert_allclose(nets.upright(mirrored), nets.upright(imu) * MIRROR, atol=1e-9)


def test_remounting_turns_the_axes_and_says_so(cohort):
    front = nets.cut_examples(cohort.where(position="front"))
    turned = nets.remounted(front)
    half = stacked(turned.where(position="turned 180"))
    assert np.corrcoef(half[..., 4].ravel(), stacked(front)[..., 4].ravel())[0, 1] < -0.8
    np.testing.assert_allclose(nets.upright(half), nets.upright(stacked(front)), atol=1e-3)
    assert "turned in software" in turned.source


def test_the_phase_task_names_what_it_lacks(cohort):
    with pytest.raises(GaitnbError, match="labelled strikes and offs"):
        nets.cut_examples(cohort.map(lambda r: replace(r, events=())), "phase")


def test_a_position_is_never_scored_on_one_class():
    """Five patients are listed before five controls, so any three in a row may be alike."""
    index = pd.DataFrame({"subject": np.arange(20) // 2, "position": ["hip", "foot"] * 10})
    index = index.assign(trial=1, label=np.repeat(["patient", "control"], 10))
    examples = Dataset(index, [Recording({})] * 20)
    for fold in evaluation.leave_one_position_out(examples):
        for part in (fold.scored(examples), fold.training(examples)[0]):
            assert set(part.labels) == {"patient", "control"}
    lopsided = examples.take(np.flatnonzero((index["position"] == "hip") | (index.index < 10)))
    with pytest.raises(GaitnbError, match="at foot has the label patient"):
        evaluation.leave_one_position_out(lopsided)
