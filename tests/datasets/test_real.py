"""Facts about the real recordings that are known apart from our code."""

import numpy as np
import pytest

from gaitnb.datasets import load
from gaitnb.evaluation import accuracy_by_fold, evaluate, leave_one_subject_out
from gaitnb.models import LinearBaseline
from gaitnb.segment import keep_walking

pytestmark = pytest.mark.usefixtures("real_data")


def test_jun_azure_is_whole():
    data = load("jun-azure")
    assert not data.partial
    assert data.index.groupby(["subject", "label"]).size().tolist() == [20] * 72
    raw = [len(recording["skeleton"].values) for recording in data.recordings]
    kept = [len(keep_walking(recording["skeleton"]).values) for recording in data.recordings]
    assert (min(raw), max(raw), min(kept), max(kept)) == (118, 509, 51, 277)
    assert max(recording["pressure"].values.max() for recording in data.recordings) == 55


def test_the_kinect2_sample_is_partial():
    data = load("jun-kinect2")
    assert (len(data), data.partial, len(set(data.labels))) == (144, True, 6)


@pytest.mark.parametrize(("name", "stiff"), [("jun-azure", "left"), ("jun-kinect2", "right")])
def test_people_walk_forward_and_upright_and_swing_the_stiff_leg_out(name, stiff):
    sway = []
    for recording in load(name).where(label="stiff-legged").recordings:
        walk = keep_walking(recording["skeleton"])
        trunk = walk.select(["pelvis", "head", "hip_left", "hip_right"])
        pelvis, head, left, right = trunk.values.swapaxes(0, 1)
        assert pelvis[-1, 0] - pelvis[0, 0] > 1
        assert np.median(head - pelvis, axis=0)[2] > 0.4
        assert np.median(left - right, axis=0)[1] > 0.05
        sway.append(walk.select(["ankle_left", "ankle_right"]).values[..., 1].std(axis=0))
    assert ["left", "right"][np.median(sway, axis=0).argmax()] == stiff


def test_the_plate_and_the_camera_agree_on_left():
    data, agreement = load("jun-azure"), []
    for person in data.subjects:
        walks = data.where(subject=person).recordings
        ankles = [keep_walking(w["skeleton"]).select(["ankle_left", "ankle_right"]) for w in walks]
        camera = [signal.values[..., 1].mean() for signal in ankles]
        plate = [np.average(range(48), weights=w["pressure"].values.sum(axis=0)) for w in walks]
        agreement.append(np.corrcoef(camera, plate)[0, 1])
    assert np.median(agreement) > 0


def test_the_baseline_recognises_gaits_of_unseen_people():
    data = load("jun-azure")
    predictions = evaluate({"linear": LinearBaseline()}, data, leave_one_subject_out(data)[:3])
    assert accuracy_by_fold(predictions).mean(axis=None) > 0.8
