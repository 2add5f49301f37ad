"""Gu et al.: the cycles, the groups of four, each loss by hand, and what a method may see."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import torch

from gaitnb import GaitnbError, evaluation, simulate
from gaitnb.datasets import Dataset
from gaitnb.io import Recording
from gaitnb.models import Schedule
from gaitnb.models import disentangle as nets
from gaitnb.models.disentangle.inputs import as_points, scaler_of, stacked
from gaitnb.models.disentangle.losses import PATTERNS, PEOPLE

TINY = {"width": 0.125, "progress": False, "schedule": Schedule(epochs=2, batch_size=8)}


@pytest.fixture(scope="module")
def walks():
    return simulate.cohort("gu", size="smoke")


@pytest.fixture(scope="module")
def cycles(walks):
    return nets.cut_cycles(walks, frames=16)


@pytest.fixture(scope="module")
def paired(walks):
    return nets.cut_cycles(walks, frames=16, paired=True)


def one_walk(**path):
    walk = simulate.walk(duration_s=4, **path)
    recording = Recording({"skeleton": simulate.skeleton(walk, "stick-19", noise=0)})
    return Dataset(pd.DataFrame([{"subject": 1, "trial": 1, "label": "normal"}]), [recording])


def test_a_cycle_runs_from_right_off_through_left_off_wherever_one_walks():
    cycle = nets.cut_cycles(one_walk(), frames=64)[0]["clean"]
    forward = cycle.select(["foot_right", "foot_left", "pelvis"]).values[..., 0]
    assert forward[:, 0].argmin() in (63, 0, 1) and forward[:, 1].argmin() in (31, 32, 33)
    assert not forward[:, 2].any()
    turned = nets.cut_cycles(one_walk(heading_deg=140), frames=64)[0]["clean"]
    np.testing.assert_allclose(turned.values, cycle.values, atol=2e-3)


def test_a_walk_with_only_a_left_cycle_gives_the_same_picture():
    data = one_walk()
    whole = nets.cut_cycles(data, frames=32)[0]["clean"].values
    skeleton = data[0]["skeleton"]
    start = round(
        100
        * next(
            e.time_s
            for e in simulate.walk().events
            if (e.side, e.kind) == ("left", "off") and e.time_s > 0.3
        )
    )
    short = replace(skeleton, values=skeleton.values[start - 15 : start + 140])
    (cycle,) = nets.cut_cycles(
        replace(data, recordings=[Recording({"skeleton": short})]), frames=32
    ).recordings
    assert np.abs(cycle["clean"].values - whole).mean() < 0.01


def test_scaling_keeps_what_tells_people_apart_and_can_be_undone(cycles):
    def of(people):
        return torch.as_tensor(stacked(cycles.where(subject=people), "clean"))

    scale = scaler_of(of(["1", "2"]))
    assert scale(of(["1", "2"])).mean(dim=(0, 2)).abs().max() < 1e-3
    assert scale(of("3")).mean(dim=(0, 2)).abs().max() > 0.5
    undone = as_points(scale.undo(scale(of("1"))))
    np.testing.assert_allclose(undone[5], cycles[5]["clean"].values, atol=1e-5)


def test_groups_are_two_people_by_two_patterns_even_with_cells_missing(cycles):
    index = cycles.index
    some = cycles.take(
        np.flatnonzero((index["subject"] != "2") | index["label"].isin(["normal", "toe-in"]))
    )
    torch.manual_seed(0)
    rows = nets.Groups(some).draw(2000).numpy()
    who, how = (some.index[column].to_numpy()[rows] for column in ("subject", "label"))
    assert (who[:, :, 0] == who[:, :, 1]).all() and (who[:, 0] != who[:, 1]).all()
    assert (how[:, 0] == how[:, 1]).all() and (how[:, :, 0] != how[:, :, 1]).all()
    assert set(rows.flat) == set(range(len(some)))
    with pytest.raises(GaitnbError, match="same two patterns"):
        nets.Groups(cycles.where(label="normal"))


def square(rows):
    """One group of four with a single number for each cycle or code."""
    return torch.tensor(rows, dtype=torch.float32).reshape(1, 2, 2, 1, 1)


class Digits:
    """A cycle is 10 x person + pattern. The pattern code may leak some of the person."""

    def __init__(self, leak=0.0):
        self.leak = leak

    def encode(self, cycles):
        tens = cycles - cycles % 10
        return (1 - self.leak) * tens, cycles % 10 + self.leak * tens

    def decode(self, subject, pattern):
        return subject + pattern


CYCLES = square([[11, 14], [31, 34]])


def loss(network, targets=CYCLES, **weights):
    return nets.disentangling(
        network, CYCLES, targets, {"self": 0, "cross": 0, "triplet": 0} | weights
    )[0].item()


def test_a_perfect_split_costs_nothing():
    assert nets.disentangling(Digits(), CYCLES, CYCLES)[0].item() == 0


def test_only_cross_reconstruction_and_triplets_notice_a_leak():
    leaky = Digits(leak=0.25)  # people are 20 apart, so a swapped code is off by 5
    assert [loss(leaky, **{name: 1}) for name in ("self", "cross", "triplet")] == [0, 25, 5 - 3 + 1]
    assert nets.disentangling(leaky, CYCLES, CYCLES)[0].item() == 25 + 0.5 * 3


def test_each_swapped_cycle_is_built_from_two_others():
    seen = []

    class Watching(Digits):
        def encode(self, cycles):
            return cycles, cycles

        def decode(self, subject, pattern):
            seen.append((subject.flatten().tolist(), pattern.flatten().tolist()))
            return subject

    loss(Watching(), cross=1)
    assert seen[1] == ([14, 11, 34, 31], [31, 34, 11, 14])  # for the targets 11, 14, 31, 34


def test_triplets_have_a_hinge():
    codes = square([[0, 2], [0.5, 10]])  # across people: 0.5 and 8; across patterns: 2 and 9.5
    assert nets.triplet(codes, ignores=PEOPLE, keeps=PATTERNS).item() == (8 - 2 + 1) / 4
    assert nets.triplet(codes, ignores=PATTERNS, keeps=PEOPLE).item() == (2.5 + 0 + 10 + 2.5) / 4


def test_semantic_alignment_by_hand():
    codes = square([[0, 3], [2, 0.5]])  # same pattern: 2 and 2.5; different: 0.5 and 1
    assert nets.semantic_alignment(codes).item() == ((4 + 6.25) / 2 + (0.25 + 0) / 2) / 2


def test_the_cascade_scores_both_stages_against_the_clean_cycles():
    clean = CYCLES + 2  # each stage is off by 2, itself and crossed
    assert nets.cascading(Digits(), Digits(), CYCLES, clean).item() == 4 * 4
    assert nets.cascading(Digits(), Digits(), CYCLES, clean, direct=True).item() == 3 * 4


def test_the_papers_sizes():
    subject, pattern = nets.TwoEncoderAutoencoder(48, 48).encode(torch.zeros(3, 48, 128))
    assert (subject.shape, pattern.shape) == ((3, 64, 1), (3, 128, 16))


def coded(autoencoder, *reads):
    return nets.CodeClassifier(autoencoder=autoencoder, reads=reads or ("pattern",), progress=False)


LONGER = TINY | {"width": 0.25, "schedule": Schedule(epochs=8, learning_rate=2e-3, batch_size=16)}
METHODS = {
    "linear": nets.FlatClassifier(),
    "svm": nets.FlatClassifier(signal="angles", model="svm"),
    "lstm": nets.LSTMClassifier(**LONGER),
    "ccsa": nets.CCSA(**LONGER),
    "epi-fcr": nets.EpiFCR(**LONGER),
    "pattern-only": coded(nets.PatternOnly(**LONGER)),
    "proposed": coded(nets.Disentangler(**LONGER)),
}


@pytest.fixture(scope="module")
def two():
    rows = [
        {"subject": i, "trial": 1, "label": g} for i in range(10) for g in ("normal", "steppage")
    ]
    walks = [
        simulate.walk(simulate.Person.random(r["subject"]), r["label"], duration_s=6) for r in rows
    ]
    recordings = [Recording({"skeleton": simulate.skeleton(walk, "stick-19")}) for walk in walks]
    return nets.cut_cycles(Dataset(pd.DataFrame(rows), recordings), frames=16)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_every_method_tells_steppage_from_normal_in_a_new_person(two, method):
    folds = evaluation.leave_one_subject_out(two)[:1]
    scored = evaluation.evaluate({"m": method}, two, folds, cache=False, progress=False)
    assert (scored["predicted"] == scored["label"]).all()


def test_a_cascade_predicts_without_the_clean_signal_and_tuning_leaves_it_alone(paired):
    method = coded(nets.Cascade(signal="emg", **TINY), "c", "s").fit(
        paired.where(subject=["1", "2", "3"])
    )
    person = paired.where(subject="4")
    before = method.predict_proba(person)
    alone = person.map(lambda cycle: Recording({"emg": cycle["emg"]}))
    tuned = method.autoencoder_.fine_tuned(
        person, Schedule(epochs=3, learning_rate=5e-3, batch_size=8)
    )
    np.testing.assert_array_equal(method.predict_proba(alone), before)
    old, new = (
        evaluation.generation_errors(c, person)["generated"] for c in (method.autoencoder_, tuned)
    )
    assert new < old


def test_noisy_cycles_do_not_depend_on_the_markers(walks, paired):
    def later(recording):
        markers = recording["markers"]
        return replace(
            recording, signals={**recording.signals, "markers": replace(markers, start_s=0.02)}
        )

    shifted = nets.cut_cycles(walks.take([0]).map(later), frames=16, paired=True)
    for name in ("emg", "rgbd"):
        np.testing.assert_array_equal(shifted[0][name].values, paired[0][name].values)


def test_fit_fold_gives_the_model_that_was_scored(cycles):
    method, fold = coded(nets.Disentangler(**TINY)), evaluation.leave_one_subject_out(cycles)[0]
    scored = evaluation.evaluate({"m": method}, cycles, [fold], progress=False)
    again = evaluation.fit_fold(method, cycles, fold).predict(cycles.where(subject="1"))
    assert list(again) == list(scored["predicted"])


def test_retargeting_pairs_and_kept_detail(cycles):
    rows = evaluation.retargeting_pairs(cycles, ["4"])
    who, how = (cycles.index[column].to_numpy()[rows] for column in ("subject", "label"))
    assert (who[:, [0, 2, 3]] == "4").all() and (who[:, 1] != "4").all()
    assert (how[:, 0] != how[:, 1]).all() and (how[:, [2, 3]] == how[:, [1]]).all()
    model, body, donor = nets.Disentangler(**TINY).fit(cycles), cycles.take([0]), cycles.take([9])
    unchanged = model.retarget(body, donor, blend=0, keep_detail=True)[0]
    np.testing.assert_allclose(unchanged, body[0]["clean"].values, atol=1e-5)
