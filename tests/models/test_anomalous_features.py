from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import torch
from scipy.spatial.transform import Rotation
from torch import nn

from gaitnb import GaitnbError, simulate
from gaitnb.datasets import Dataset, feature_table
from gaitnb.datasets.features import check_features
from gaitnb.io import Recording, skeleton_from_markers
from gaitnb.models import Schedule
from gaitnb.models import anomalous_features as nets

BRIEF = Schedule(epochs=1, batch_size=8)


@pytest.fixture(scope="module")
def walk():
    return simulate.walk(duration_s=4)


@pytest.fixture(scope="module")
def cycles():
    return nets.gait_vectors(simulate.cohort("jeon", size="smoke"))


def vectors(skeleton, events=()):
    index = pd.DataFrame([{"subject": 1, "trial": 1, "label": "normal"}])
    cycles = nets.gait_vectors(Dataset(index, [Recording({"skeleton": skeleton}, events)]))
    return np.stack([cycle["cosines"].values for cycle in cycles.recordings])


@pytest.mark.parametrize("labelled", [True, False], ids=["own events", "detected events"])
@pytest.mark.parametrize(
    "change",
    [
        lambda points: points + np.array([12.0, -7.0, 0.4]),
        lambda points: points @ Rotation.from_euler("z", 137, degrees=True).as_matrix(),
        lambda points: points * 0.7,
    ],
    ids=["position", "heading", "size"],
)
def test_the_gait_vector_does_not_change_with(walk, change, labelled):
    skeleton, events = simulate.skeleton(walk, "stick-19"), walk.events * labelled
    before = vectors(skeleton, events)
    assert before[0].size == 4848
    after = vectors(replace(skeleton, values=change(skeleton.values)), events)
    np.testing.assert_allclose(after, before, atol=1e-3)


def test_the_gait_vector_shows_toes_that_point_out():
    def outward(pattern):
        trial = simulate.walk(patterns=pattern, duration_s=4)
        cosines = vectors(simulate.skeleton(trial, "stick-19", noise=0), trial.events)
        return np.degrees(np.arcsin(cosines[0, 25, list(nets.SEGMENTS).index("foot_right"), 1]))

    assert outward("normal") - outward("toe-out") == pytest.approx(15, abs=2)


@pytest.mark.parametrize(
    ("layout", "unmeasured"),
    [("stick-19", 0), ("azure-kinect", 2), ("kinect-v2", 2), ("rgbd-12", 6), ("markers", 7)],
)
def test_any_skeleton_gives_19_points_and_16_segments(walk, layout, unmeasured):
    if layout == "markers":
        points = skeleton_from_markers(simulate.markers(walk, noise=0))
    else:
        points = simulate.skeleton(walk, layout, noise=0)
    stick = nets.stick_figure(points)
    lengths = np.linalg.norm(nets.direction_cosines(stick).values[10], axis=1)
    assert stick.values.shape[1] == 19
    np.testing.assert_allclose(np.sort(lengths), [0] * unmeasured + [1] * (16 - unmeasured))


def test_a_left_cycle_starts_at_the_right_strike(walk):
    strikes = [event for event in walk.events if event.kind == "strike"]
    first = next(i for i, event in enumerate(strikes) if event.side == "left")
    skeleton = simulate.skeleton(walk, "stick-19", noise=0)
    left, right = (vectors(skeleton, tuple(strikes[i : i + 3])) for i in (first, first + 1))
    assert np.abs(left - right).mean() < 0.02 < np.abs(np.roll(left, 50, axis=1) - right).mean()


def test_a_figure_posed_by_its_own_cosines_is_itself(cycles):
    stick, cosines = cycles[0]["stick"], cycles[0]["cosines"].values
    np.testing.assert_allclose(nets.posed(stick, cosines).values, stick.values, atol=1e-5)


def test_the_stacked_vaes_train_as_sixteen_separate_ones_do():
    torch.manual_seed(0)
    stack = nets.StackedVAE(16, 12, 8, 3).double()

    def alone(layers, i):
        own = [nn.Linear(*layers[k].weight.shape[1:]).double() for k in (0, 2)]
        for layer, k in zip(own, (0, 2), strict=True):
            layer.weight.data = layers[k].weight[i].detach().T.clone()
            layer.bias.data = layers[k].bias.view(16, -1)[i].detach().clone()
        return nn.Sequential(own[0], nn.ReLU(), own[1])

    vaes = [nn.ModuleList([alone(stack.encoder, i), alone(stack.decoder, i)]) for i in range(16)]
    together, *each = (torch.optim.Adam(vae.parameters(), 0.01) for vae in (stack, *vaes))
    for _ in range(5):
        x, noise = torch.randn(16, 6, 12).double(), torch.randn(16, 6, 3).double()
        together.zero_grad()
        nets.vae_loss(stack, x, noise).backward()
        together.step()
        for i, ((encoder, decoder), optimiser) in enumerate(zip(vaes, each, strict=True)):
            mean, log_variance = encoder(x[i]).chunk(2, dim=1)
            code = torch.distributions.Normal(mean, log_variance.exp().sqrt())
            divergence = torch.distributions.kl_divergence(code, torch.distributions.Normal(0, 1))
            made = torch.distributions.Normal(decoder(mean + noise[i] * code.scale), 1)
            optimiser.zero_grad()
            (divergence.sum(1) - made.log_prob(x[i]).sum(1)).mean().backward()
            optimiser.step()
    for i, (encoder, decoder) in enumerate(vaes):
        torch.testing.assert_close(stack.encoder(x)[i], encoder(x[i]))
        torch.testing.assert_close(stack.decoder(noise)[i], decoder(noise[i]))


def test_each_segment_has_its_own_sixteen_latent_values(cycles):
    encoder = nets.GaitEncoder(hidden=8, schedule=BRIEF, progress=False).fit(cycles)
    cosines = cycles[0]["cosines"]
    other = replace(
        cosines, values=cosines.values + 0.3 * (np.arange(16) == 5)[:, None].astype("f")
    )
    codes = encoder.transform(
        replace(cycles.take([0, 0]), recordings=[cycles[0], Recording({"cosines": other})])
    )
    assert set(np.flatnonzero(codes[0] != codes[1]) // 16) == {5}
    made = encoder.inverse_transform(codes)
    assert list(np.flatnonzero((made[0] != made[1]).any(axis=(0, 2)))) == [5]


def test_the_weighted_loss_by_hand():
    logits, has = torch.logit(torch.tensor([[0.8, 0.4]])), torch.tensor([[1.0, 0.0]])
    loss = nets.weighted_loss(logits, has, torch.tensor([0.9, 0.75]))
    assert loss.item() == pytest.approx(-0.9 * np.log(0.8) - 0.25 * np.log(0.6))


@pytest.mark.parametrize(("weighted", "expected"), [(True, 0.5), (False, 0.1)])
def test_with_nothing_to_go_on_the_weights_give_a_half_and_not_the_prevalence(weighted, expected):
    schedule = Schedule(epochs=15, learning_rate=0.01, batch_size=200, l2=0, halvings=3)
    method = nets.AGFV(weighted=weighted, schedule=schedule, progress=False)
    method.encoder_ = nets.GaitEncoder()
    method.encoder_.n_parameters_ = 0
    blank = np.zeros((100, 256), dtype="f")
    logit = method._fit_scorer(blank, np.arange(100)[:, None] < 10)(blank)[0, 0]
    assert 1 / (1 + np.exp(-logit)) == pytest.approx(expected, abs=0.03)


def test_the_operating_points_by_hand():
    scores = np.arange(40.0)
    has = (scores >= 22) | np.isin(scores, [0, 10])  # 20 cases, two of them far down
    assert nets.operating_points(has, scores) == {"95% sensitivity": 10, "equal error": 20}


@pytest.mark.parametrize(
    "method",
    [
        nets.LinearDetector(),
        nets.Nguyen(schedule=BRIEF, progress=False),
        nets.AGFV(
            encoder=nets.GaitEncoder(hidden=8, schedule=BRIEF), schedule=BRIEF, progress=False
        ),
    ],
    ids=lambda method: type(method).__name__,
)
def test_a_cycles_scores_and_thresholds_do_not_depend_on_who_else_is_scored(cycles, method):
    method.fit(cycles)
    alone, among = (method.predict_details(cycles.take(range(n))).iloc[0] for n in (1, 20))
    pd.testing.assert_series_equal(alone, among, atol=1e-4)
    said = {name for name in method.features_ if among[f"score: {name}"] >= 0}
    assert set(method.predict(cycles)[0].split("+")) == (said or {"normal"})


def test_nguyen_learns_from_normal_cycles_alone(cycles):
    has = feature_table(cycles).any(axis=1)
    fewer = cycles.take([*np.flatnonzero(~has), np.flatnonzero(has)[0]])
    first, second = (nets.Nguyen(schedule=BRIEF, progress=False).fit(d) for d in (cycles, fewer))
    torch.testing.assert_close(first.network_.state_dict(), second.network_.state_dict())


def test_the_cycles_index_does_not_give_the_features_away(cycles):
    assert list(cycles.index) == ["subject", "label", "trial"]


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["a", "b"] * 2, "Label the walks with no feature `normal`"),
        (["normal"] * 4, "Label the walks"),
        (["Normal", "normal", "a", "a + b"], "Only one person .* has b"),
        (["normal", "a"], "at least 4 people"),
    ],
)
def test_labels_that_cannot_be_learnt_are_refused(labels, message):
    index = pd.DataFrame({"subject": range(len(labels)), "trial": 1, "label": labels})
    with pytest.raises(GaitnbError, match=message):
        check_features(Dataset(index, [Recording({})] * len(labels)), people=4)


def test_two_features_train_whichever_is_the_commoner(cycles):
    labels = np.resize(["normal", "b", "a+b"], len(cycles))
    method = nets.AGFV(encoder=nets.GaitEncoder(hidden=8, schedule=BRIEF), schedule=BRIEF)
    assert method.fit(replace(cycles, index=cycles.index.assign(label=labels))).features_ == [
        "b",
        "a",
    ]


def test_a_label_with_no_cycle_is_not_lost_in_silence(walk):
    moving = simulate.skeleton(walk, "stick-19")
    still = replace(moving, values=moving.values[[0] * 300])
    index = pd.DataFrame({"subject": 1, "trial": 1, "label": ["normal", "stoop"]})
    with pytest.raises(GaitnbError, match="for the label stoop"):
        nets.gait_vectors(Dataset(index, [Recording({"skeleton": s}) for s in (moving, still)]))
