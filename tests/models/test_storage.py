import json
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from gaitnb import GaitnbError, models
from gaitnb.models.bone_net import BoneNet
from tests.models.every_method import BRIEF, METHODS, answers, data

SAMPLE = Path(__file__).parent.parent / "formats" / "model-1"


@pytest.mark.parametrize("name", METHODS)
def test_a_loaded_method_answers_as_it_did(name, tmp_path):
    kind, method = METHODS[name]
    method.fit(data(kind), **({"target": data(kind)} if "dann" in name else {}))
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
