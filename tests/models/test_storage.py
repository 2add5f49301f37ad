import inspect
import json
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from gaitnb import GaitnbError, models
from gaitnb.datasets import load
from gaitnb.files import shipped
from gaitnb.models import bone_net, disentangle
from gaitnb.models.bone_net import BoneNet
from tests.cells import NETWORK, method_of, run_cell
from tests.kills import copies_before
from tests.models.every_method import BRIEF, METHODS, answers, data

SAMPLE = Path(__file__).parent.parent / "formats" / "model-1"


@pytest.mark.parametrize("name", METHODS)
def test_a_loaded_method_answers_as_it_did(name, tmp_path):
    examples, method = METHODS[name]
    method.fit(examples(), **({"target": examples()} if "dann" in name else {}))
    loaded = models.load(models.save(method, tmp_path))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["model.json", "weights.safetensors"]
    assert type(loaded) is type(method)
    np.testing.assert_array_equal(answers(loaded, examples()), answers(method, examples()))


@pytest.mark.parametrize("name", ["bone-net", "linear"])
def test_format_1_still_opens(name):
    """Both were trained on the two gaits of people 1 and 2 in data/samples."""
    walks = load(shipped("data", "samples")).where(subject=["001", "002"])
    assert list(models.load(SAMPLE / name).predict(walks)) == list(walks.labels)


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(SAMPLE / "bone-net", tmp_path / "model"))


def test_a_kill_while_saving_leaves_the_old_method_or_the_new(folder, tmp_path):
    new = models.load(SAMPLE / "linear")
    with copies_before([(Path, "replace"), (shutil, "rmtree")], folder, tmp_path) as killed:
        models.save(new, folder)
    assert {type(models.load(left)) for left in killed} == {BoneNet, type(new)}
    assert not [path for left in killed for path in left.glob(".*")]


def test_saves_into_one_folder_at_once_leave_a_whole_model(folder):
    both = [models.load(SAMPLE / name) for name in ("linear", "bone-net")]

    def save_and_load(turn):
        return type(models.load(models.save(both[turn % 2], folder)))

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(save_and_load, range(30))) <= set(map(type, both))


def test_a_model_whose_saving_an_earlier_release_did_not_finish_opens(folder):
    sha256 = json.loads((folder / "model.json").read_text())["weights_sha256"]
    (folder / "weights.safetensors").rename(folder / f".weights.safetensors.{sha256}")
    assert isinstance(models.load(folder), BoneNet)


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
        ({"format": 4}, "Upgrade"),
        ({"weights_sha256": "0"}, "another model's"),
        ({"method": {"class": "subprocess.Popen", "state": {}}}, "do not trust"),
        ({"method": {"class": "gaitnb.models.storage.Path", "state": {}}}, "do not trust"),
        ({"method": {"definition": "gaitnb.models.storage.save"}}, "do not trust"),
        ({"method": {"definition": "os.system"}}, "do not trust"),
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


@pytest.mark.parametrize("number", [1, 2])
def test_an_autoencoder_of_each_format_retargets_as_it_did_and_trains_again(number):
    """Both were trained on data/samples. Format 2 has a network of the reader's own."""
    folder = SAMPLE.parent / f"model-{number}" / "autoencoder"
    cycles = disentangle.cut_cycles(load(shipped("data", "samples")), frames=16)
    model = models.load(folder, classes=[run_cell(OWN_AUTOENCODER)["Halved"]])
    made = model.retarget(cycles.take([0]), cycles.take([-1]))[0, 0]
    np.testing.assert_allclose(made, np.loadtxt(folder / "first_frame.txt"), atol=1e-4)
    assert len(model.fit(cycles).history_) == 1
    if number == 2 and sys.version_info[:2] == (3, 11):  # which saved it
        with pytest.raises(GaitnbError, match="has changed"):
            models.load(folder, classes=[run_cell(OWN_AUTOENCODER.replace("/ 2", "/ 3"))["Halved"]])


OWN_AUTOENCODER = """
from gaitnb.models.disentangle import TwoEncoderAutoencoder

class Halved(TwoEncoderAutoencoder):
    def decode(self, subject, pattern):
        return super().decode(subject, pattern) / 2
"""


def test_a_readers_network_loads_given_its_class(tmp_path):
    method = method_of(run_cell(NETWORK)).fit(data("walks"))
    models.save(method, tmp_path)
    with pytest.raises(GaitnbError, match=r"classes=\[Encoder\]"):
        models.load(tmp_path)
    with pytest.raises(GaitnbError, match="no quotes"):
        models.load(tmp_path, classes=["Encoder"])

    restarted = run_cell(NETWORK)
    loaded = models.load(tmp_path, classes=[restarted["Encoder"]])
    assert type(loaded.network_.encoders["skeleton"]) is restarted["Encoder"]
    np.testing.assert_array_equal(answers(loaded, data("walks")), answers(method, data("walks")))
    models.save(loaded, tmp_path)  # which loses nothing, though the loss was not given
    with pytest.raises(GaitnbError, match="needs your my_loss"):
        loaded.fit(data("walks"))
    whole = models.load(tmp_path, classes=[restarted["Encoder"], restarted["my_loss"]])
    assert whole.fit(data("walks")).history_.equals(method.history_)


@pytest.mark.parametrize(
    ("old", "new", "needed"),
    [
        ("Three convolutions", "Some words", None),
        ("x.mean(dim=2)", "x.amax(dim=2)", "BoneCNN"),
        ("import normalize", "import softmax as normalize", "BoneCNN"),
        ("if self.unit else", "if not self.unit else", "BoneCNN"),
        ("nn.ReLU()", "nn.Tanh()", "BoneCNN"),
        ("width: int = 64", "width: int = 32", "BoneCNN"),
    ],
)
def test_a_chapters_cell_is_ours_until_it_is_edited(old, new, needed, tmp_path):
    source = inspect.getsource(bone_net.networks)
    assert old in source
    cell = run_cell(source.replace(old, new))
    method = bone_net.BoneNet(network=cell["BoneCNN"], schedule=models.Schedule(epochs=1))
    models.save(method.fit(data("walks")), tmp_path)
    if needed:
        with pytest.raises(GaitnbError, match=f"your own {needed}"):
            models.load(tmp_path)
    else:
        assert type(models.load(tmp_path).network_) is bone_net.BoneCNN


HELPERS = """
from torch import tanh as squash
GAIN, ORDER, SHIFT = 2.0, [0, 1, 2], torch.tensor(0.25)

class Parent(nn.Module):
    gain = 5.0
    @staticmethod
    def halved(x, by=2): return x / by
    @property
    def offset(self): return 7.0

@torch.no_grad()
def louder(x): return squash(GAIN * x)[..., ORDER] + SHIFT

class Encoder(Parent):"""


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("mean(dim=1)", "amax(dim=1)"),
        ("GAIN * x", "GAIN + x"),
        ("= 2.0", "= 3.0"),
        ("[0, 1, 2]", "[2, 1, 0]"),
        ("0.25", "0.75"),
        ("tanh as", "sigmoid as"),
        ("gain = 5.0", "gain = 6.0"),
        ("x / by", "x * by"),
        ("by=2", "by=3"),
        ("return 7.0", "return 8.0"),
    ],
)
def test_loading_with_a_changed_class_or_helper_is_refused(old, new, tmp_path):
    heard = "self.halved(louder(points) * self.gain + self.offset).flatten(2)"
    cell = NETWORK.replace("points.flatten(2)", heard).replace("class Encoder(nn.Module):", HELPERS)
    models.save(method_of(run_cell(cell)).fit(data("walks")), tmp_path)
    models.load(tmp_path, classes=[run_cell(cell)["Encoder"]])
    with pytest.raises(GaitnbError, match="Encoder, or of something that it uses, has changed"):
        models.load(tmp_path, classes=[run_cell(cell.replace(old, new))["Encoder"]])


@pytest.mark.filterwarnings("error")
def test_a_class_that_moved_from_a_cell_to_a_file_has_not_changed(tmp_path):
    """Python compiles `torch.abs(x)` in another way if it sees the import beside it."""
    imports, rest = NETWORK.replace("points.flatten(2)", "torch.flatten(points, 2)").split(
        "\n\n", 1
    )
    exec(rest, cell := run_cell(imports))
    models.save(method_of(cell).fit(data("walks")), tmp_path)
    assert models.load(tmp_path, classes=[run_cell(f"{imports}\n{rest}")["Encoder"]])


def test_a_lambda_in_a_network_is_refused_when_saving(tmp_path):
    cell = run_cell(NETWORK.replace("torch.tanh", "lambda x: x"))
    with pytest.raises(GaitnbError, match="Use `def`"):
        models.save(method_of(cell).fit(data("walks")), tmp_path)
