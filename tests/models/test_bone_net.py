from dataclasses import replace

import numpy as np
import pytest
import torch
from scipy.spatial.transform import Rotation

from gaitnb import GaitnbError, models, segment, simulate
from gaitnb.files import shipped
from gaitnb.io import Recording
from gaitnb.models import bone_net as nets

WALK = simulate.walk(patterns=simulate.Pattern("steppage", side="left"), duration_s=3)
SKELETON = simulate.skeleton(WALK, "kinect-v2", noise=0)
STILL = replace(nets.Augmentation().same_walker().same_camera(), mirror=False)


@pytest.fixture(scope="module")
def data():
    return simulate.cohort("jun", size="smoke").where(label=["normal", "steppage"])


@pytest.fixture(scope="module")
def model(data):
    return nets.BoneNet(schedule=nets.one_cycle(4), progress=False).fit(data)


def answer(model, data, skeleton):
    return model.predict_proba(data.take([0]).map(lambda _: Recording({"skeleton": skeleton})))[0]


def test_it_is_small_and_names_a_strangers_gait_from_another_camera(model, data):
    assert model.n_parameters_ < 100_000
    assert model.classes_[answer(model, data, SKELETON).argmax()] == "steppage"


def moved(degrees):
    turn = Rotation.from_euler("z", degrees, degrees=True).as_matrix()
    return replace(SKELETON, values=SKELETON.values @ turn + [3, -2, 0.4])


@pytest.mark.parametrize(
    "skeleton",
    [
        moved(0),
        moved(130),
        segment.mirror(Recording({"skeleton": SKELETON}))["skeleton"],
        segment.resample(SKELETON, 120),
    ],
    ids=["place", "heading", "side", "rate"],
)
def test_the_answer_does_not_depend_on(model, data, skeleton):
    assert answer(model, data, skeleton) == pytest.approx(answer(model, data, SKELETON), abs=0.01)


def test_lost_frames_and_a_very_short_walk_still_get_an_answer(model, data):
    values = SKELETON.values.copy()
    values[-6:], values[40:43, SKELETON.channels.index("knee_left")] = np.nan, np.nan
    whole = answer(model, data, SKELETON)
    assert answer(model, data, replace(SKELETON, values=values)) == pytest.approx(whole, abs=0.1)
    assert answer(model, data, replace(SKELETON, values=values[:5])).sum() == pytest.approx(1)


def test_a_missing_joint_is_named(model, data):
    with pytest.raises(GaitnbError, match="no neck"):
        answer(model, data, SKELETON.select([j for j in SKELETON.channels if j != "neck"]))


def test_mirroring_bones_is_mirroring_the_walk():
    walk = Recording({"skeleton": SKELETON})
    own, other = (nets.bone_vectors(r).values for r in (walk, segment.mirror(walk)))
    assert nets.mirrored(torch.tensor(own))[:, 1:].numpy() == pytest.approx(other[:, 1:], abs=1e-4)


def test_a_crop_stays_inside_its_own_walk(data):
    walks = nets.Walks(data.take([0, 1, 2]))
    walks.vectors[:] = torch.arange(len(walks.vectors))[:, None, None]
    rows = torch.ones(200, dtype=torch.long)
    crops = walks.crops(rows, 32, torch.linspace(0.3, 5, 200))
    assert walks.firsts[1] <= crops.min() + 1e-3 and crops.max() <= walks.firsts[2] - 0.999


def test_with_every_size_at_zero_augmentation_changes_nothing():
    crops = torch.randn(4, 32, 6, 3)
    assert torch.allclose(STILL(crops, nets.BONES), crops, atol=1e-6)
    turned = replace(STILL, turn_rad=1.0)(crops, nets.BONES)
    assert torch.allclose(turned.norm(dim=-1), crops.norm(dim=-1), atol=1e-4)
    assert torch.allclose(turned[..., 2], crops[..., 2], atol=1e-4)
    assert not torch.allclose(turned, crops, atol=0.1)


def test_the_credits_add_up_to_what_the_movement_changed(model):
    walk = Recording({"skeleton": simulate.skeleton(simulate.walk(duration_s=3))})
    vectors = torch.tensor(nets.bone_vectors(walk).values[::2])
    still = vectors.mean(dim=0).expand_as(vectors)
    with torch.no_grad():
        moving, resting = model.probabilities(torch.stack([vectors, still]))[:, 1]
    credit = nets.saliency(model, walk, "steppage")
    assert abs(moving - resting) > 0.05
    assert credit.sum(axis=None) == pytest.approx(float(moving - resting), abs=0.01)


def test_one_cycle_rises_to_its_rate_and_falls_to_nearly_nothing():
    rates = np.array([nets.one_cycle().rate(epoch, 0) for epoch in range(1, 41)]) / 3e-3
    assert rates.argmax() in (11, 12) and rates.max() == pytest.approx(1, abs=0.01)
    assert max(rates[0], rates[-1]) < 0.01


@pytest.mark.slow
def test_a_gait_that_it_never_saw_is_unfamiliar_and_a_new_person_is_not():
    cohort = simulate.cohort("jun").where(label=["normal", "steppage", "stiff-legged"])
    seen = cohort.where(subject=range(1, 10), label=["normal", "steppage"])
    model = nets.BoneNet(schedule=nets.one_cycle(5), progress=False).fit(seen)
    new = cohort.where(subject=range(10, 13))
    flags, is_known = model.unfamiliar(new), new.labels != "stiff-legged"
    assert flags[is_known].mean() <= 0.1 and flags[~is_known].mean() >= 0.75
    assert model.strangeness(new.map(segment.mirror)) == pytest.approx(model.strangeness(new), 0.02)


def test_a_saved_model_keeps_what_is_familiar_and_an_older_one_says_that_it_has_none(
    model, data, tmp_path
):
    loaded = models.load(models.save(model, tmp_path))
    assert loaded.strangeness(data) == pytest.approx(model.strangeness(data))
    with pytest.raises(GaitnbError, match="fit it again"):
        models.load(shipped("tests/formats/model-1/bone-net")).unfamiliar(data)
