"""Bones and their lengths: the animator's baseline, our variants, and when the swap fails."""

from dataclasses import replace

import numpy as np
import pytest
import torch

from gaitnb import GaitnbError, evaluation, segment, simulate
from gaitnb.io import Recording
from gaitnb.models import Schedule
from gaitnb.models import disentangle as nets
from gaitnb.models.disentangle.body import Body
from gaitnb.models.disentangle.inputs import points_of


@pytest.fixture(scope="module")
def cycles():
    return nets.cut_cycles(simulate.cohort("gu-limps", size="smoke"), frames=16)


def shank(points, cycle):
    knee, ankle = (cycle.channels.index(f"{joint}_left") for joint in ("knee", "ankle"))
    return np.linalg.norm(points[..., knee, :] - points[..., ankle, :], axis=-1)


def test_the_limps_are_the_six_large_gaits_on_a_whole_body_with_gus_sensors():
    data = simulate.cohort("gu-limps", size="smoke")
    assert set(data.labels) == set(simulate.cohort("jun", size="smoke").labels)
    assert list(nets.modalities(data)) == ["clean", "rgbd", "emg"]
    assert "head" in data[0]["markers"].channels
    assert (data.name, data.source) == ("simulated-limps", "simulated walkers with limps")


def test_the_animator_lends_directions_and_keeps_lengths(cycles):
    def taller(recording):
        return Recording(
            {"clean": replace(recording["clean"], values=1.5 * recording["clean"].values)}
        )

    two = cycles.take(cycles.index.drop_duplicates("label").index[:2])  # one person, two gaits
    made = nets.Animator().fit(two).retarget(two.take([0]).map(taller), two.take([1]))
    assert np.abs(made - 1.5 * points_of(two.take([1]))).mean() < 0.01
    with pytest.raises(GaitnbError, match="Unknown pattern"):
        nets.Animator().fit(two.take([0])).retarget(two, two)


def test_the_animator_never_sees_the_person_that_it_is_scored_on(cycles, monkeypatch):
    seen, fit = [], nets.Animator.fit
    monkeypatch.setattr(nets.Animator, "fit", lambda a, c: seen.append(c.subjects) or fit(a, c))
    model = nets.Disentangler(width=0.125, schedule=Schedule(epochs=1), progress=False)
    evaluation.retargeting_errors(model.fit(cycles), cycles, ["4"])
    assert seen == [["1", "2", "3"]]


def test_a_mirrored_cycle_is_the_cycle_of_the_mirrored_walk():
    walk = simulate.walk(patterns="steppage", duration_s=6)
    recording = Recording({"skeleton": simulate.skeleton(walk, "stick-19", noise=0)})
    own, image = (
        nets.cycles.cycles_of(r, 32)[1]["clean"] for r in (recording, segment.mirror(recording))
    )
    mirrored = Body(own).mirrored(torch.as_tensor(own.values)).numpy()
    assert np.abs(mirrored - image.values).mean() < 0.005 < np.abs(own.values - image.values).mean()


def test_markers_are_linked_within_a_leg_and_paired_across():
    cycle = nets.cut_cycles(simulate.cohort("gu", size="smoke").take([0]), frames=16)[0]["clean"]
    body, names = Body(cycle), cycle.channels
    assert [names[twin] for twin in body.twins] == ["RL"[n[0] == "R"] + n[1:] for n in names]
    across = [link for link in body.links if link[0][0] != link[1][0]]
    assert across and all(name[1:] in ("ASI", "PSI") for link in across for name in link)


def test_our_decoder_keeps_the_bodys_bone_lengths(cycles):
    model = nets.BoneDisentangler(width=0.125, schedule=Schedule(epochs=1), progress=False)
    body, donor = cycles.take([0]), cycles.take([-1])
    made = model.fit(cycles).retarget(body, donor, blend=2)
    own = shank(points_of(body), body[0]["clean"]).mean()
    np.testing.assert_allclose(shank(made, body[0]["clean"]), own, atol=1e-5)


def test_the_weights_are_checked(cycles):
    with pytest.raises(GaitnbError, match="Did you mean 'triplet'"):
        nets.Disentangler(weights={"tripplet": 0}).fit(cycles)


@pytest.mark.slow
def test_the_swap_works_on_strangers_and_fails_without_the_two_losses_that_part_the_codes():
    """The chapter's model at its default size, and its first exercise."""
    cycles = nets.cut_cycles(simulate.cohort("gu-limps"), frames=32)
    schedule = Schedule(epochs=25, learning_rate=2e-3, batch_size=32, l2=0, halvings=4)
    shares = []
    for weights in ({}, {"cross": 0, "triplet": 0}):
        model = nets.Disentangler(weights=weights, width=0.5, schedule=schedule, progress=False)
        model.fit(cycles.where(subject=cycles.subjects[:14]))
        errors = evaluation.retargeting_errors(model, cycles, cycles.subjects[14:])
        shares.append(errors["decoded"] / min(errors["input A"], errors["input B"]))
    assert shares[0] < 0.85 and shares[1] > 0.9


def test_the_floor_never_compares_a_cycle_with_itself(cycles):
    model = nets.Disentangler(width=0.125, schedule=Schedule(epochs=1), progress=False).fit(cycles)
    cells = cycles.where(trial=1).index.groupby(["subject", "label"])
    two, one = (cycles.where(trial=1).take(cells.head(count).index) for count in (2, 1))
    pairs = evaluation.retargeting_pairs(two, ["4"])
    assert (pairs[:, 2] != pairs[:, 3]).any()
    assert evaluation.retargeting_errors(model, two, ["4"])["another real cycle"] > 0.001
    assert "another real cycle" not in evaluation.retargeting_errors(model, one, ["4"])
