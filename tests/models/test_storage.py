import json
import shutil
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from gaitnb import GaitnbError, models, simulate
from gaitnb.models import Schedule, disentangle, imu_position, phone_anomaly, skeleton_pressure
from gaitnb.models import anomalous_features as features
from gaitnb.models.bone_net import BoneNet

BRIEF = {"schedule": Schedule(epochs=1, batch_size=8), "progress": False}
THIN = {"width": 0.125, **BRIEF}
SAMPLE = Path(__file__).parent.parent / "formats" / "model-1"


@cache
def data(kind):
    if kind == "walks":
        return simulate.cohort("jun", size="smoke").where(trial=1, label=["normal", "steppage"])
    if kind == "windows":
        return models.cut_windows(data("walks"))
    if kind == "vectors":
        return features.gait_vectors(data("walks"))
    if kind == "cycles":
        return disentangle.cut_cycles(data("walks"), frames=16, paired=True)
    if kind == "phone":
        return phone_anomaly.phone_cycles(simulate.cohort("bonetto", size="smoke"))
    waist = simulate.cohort("mu", size="smoke").where(label=["normal", "asymmetric"], subject=1)
    return imu_position.cut_examples(waist, kind)


def coded(autoencoder, **more):
    return disentangle.CodeClassifier(autoencoder=autoencoder, **THIN, **more)


SINGLE = {
    "skeleton": skeleton_pressure.SkeletonClassifier(**BRIEF),
    "pressure": skeleton_pressure.PressureClassifier(**BRIEF),
}
METHODS = {
    "bone-net": ("walks", BoneNet(width=8, **BRIEF)),
    "linear": ("walks", models.LinearBaseline()),
    "length": ("walks", models.TrialLength()),
    "nearest": ("windows", models.NearestWindow()),
    "gru": ("walks", skeleton_pressure.SkeletonClassifier(encoder="gru", **BRIEF)),
    "inception": ("walks", skeleton_pressure.SkeletonClassifier(encoder="inception", **BRIEF)),
    "hybrid": ("walks", skeleton_pressure.HybridClassifier(**SINGLE, **BRIEF)),
    "per trial": ("walks", models.PerTrial(method=disentangle.FlatClassifier(model="svm"))),
    "agfv": ("vectors", features.AGFV(encoder=features.GaitEncoder(hidden=4, **BRIEF), **BRIEF)),
    "nguyen": ("vectors", features.Nguyen(**BRIEF)),
    "detector": ("vectors", features.LinearDetector()),
    "lstm": ("cycles", disentangle.LSTMClassifier(**THIN)),
    "ccsa": ("cycles", disentangle.CCSA(**THIN)),
    "epi-fcr": ("cycles", disentangle.EpiFCR(**THIN)),
    "proposed": ("cycles", coded(disentangle.Disentangler(**THIN))),
    "cascade": ("cycles", coded(disentangle.Cascade(signal="pressure", **THIN), reads=("c", "s"))),
    "position": ("pattern", imu_position.PositionNetwork(**BRIEF)),
    "phase": ("phase", imu_position.PositionNetwork(task="phase", hidden=4, **BRIEF)),
    "trees": ("pattern", imu_position.InvariantTrees(trees=3)),
    "svm": ("phone", phone_anomaly.CycleSVM()),
    "one-class": ("phone", phone_anomaly.NearestNormal()),
    "seq2seq": (
        "phone",
        phone_anomaly.Seq2SeqCNN(
            autoencoder=phone_anomaly.CycleAutoencoder(hidden=16, peepholes=False, **BRIEF), **BRIEF
        ),
    ),
}


def answers(method, examples):
    for name in ("predict_proba", "decision_function", "logits", "predict"):
        if hasattr(method, name):
            return np.asarray(getattr(method, name)(examples))


@pytest.mark.parametrize("name", METHODS)
def test_a_loaded_method_answers_as_it_did(name, tmp_path):
    kind, method = METHODS[name]
    method.fit(data(kind))
    loaded = models.load(models.save(method, tmp_path))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["model.json", "weights.safetensors"]
    assert type(loaded) is type(method)
    np.testing.assert_array_equal(answers(loaded, data(kind)), answers(method, data(kind)))


@pytest.mark.parametrize("name", ["bone-net", "linear"])
def test_format_1_still_opens(name):
    """Both were trained on the two gaits of people 1 and 2 in data/samples."""
    from gaitnb.datasets import load
    from gaitnb.files import shipped

    walks = load(shipped("data", "samples")).where(subject=["001", "002"])
    assert list(models.load(SAMPLE / name).predict(walks)) == list(walks.labels)


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(SAMPLE / "bone-net", tmp_path / "model"))


def test_a_loaded_method_can_train_again_and_names_no_folder(tmp_path):
    method = BoneNet(width=8, cache_dir=tmp_path / "private", **BRIEF).fit(data("walks"))
    path = models.save(method, tmp_path / "model") / "model.json"
    assert "private" not in path.read_text()
    again = replace(models.load(path), seed=1).fit(data("walks"))
    models.save(again, path.parent)
    assert models.load(path.parent).seed == 1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": 2}, "Upgrade"),
        ({"weights_sha256": "0"}, "another model's"),
        ({"method": {"class": "subprocess.Popen", "state": {}}}, "do not trust"),
        ({"method": {"class": "gaitnb.models.storage.Path", "state": {}}}, "do not trust"),
        ({"method": {"tensor": "absent"}}, "damaged"),
        ({"method": 3}, "damaged"),
    ],
)
def test_a_changed_description_is_refused(folder, change, message):
    path = folder / "model.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(GaitnbError, match=message):
        models.load(folder)


@pytest.mark.parametrize("name", ["model.json", "weights.safetensors"])
def test_a_cut_or_missing_file_is_named(folder, name):
    (folder / name).write_bytes((folder / name).read_bytes()[:100])
    with pytest.raises(GaitnbError, match=name):
        models.load(folder)
    (folder / name).unlink()
    with pytest.raises(GaitnbError, match=name):
        models.load(folder)


def test_saving_refuses_what_it_cannot_keep_and_harms_nothing(tmp_path, folder):
    class Mine(models.LinearBaseline):
        pass

    with pytest.raises(GaitnbError, match="not been trained"):
        models.save(BoneNet(), folder)
    with pytest.raises(GaitnbError, match="book's own methods"):
        models.save(Mine().fit(data("walks")), folder)
    (tmp_path / "model.json").write_text('{"theirs": 1}')
    with pytest.raises(GaitnbError, match="another folder"):
        models.save(models.load(folder), tmp_path)
    assert (tmp_path / "model.json").read_text() == '{"theirs": 1}'
