"""The code that the reader gave is the code that trains, and a cached fold answers for no other."""

import shutil
import subprocess
import sys
import warnings
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace

import pytest
import torch

from gaitnb import models
from gaitnb.evaluation import evaluate, leave_one_subject_out
from gaitnb.evaluation.run import NotCached
from gaitnb.files import PACKAGE
from gaitnb.io import Signal
from gaitnb.io.bodies import gaps
from gaitnb.models import disentangle
from gaitnb.models import skeleton_pressure as nets
from gaitnb.models.cache import keys
from gaitnb.models.cache.code import is_library
from gaitnb.models.disentangle import cycles, losses
from tests import made
from tests.cells import NETWORK, method_of, run_cell
from tests.models.every_method import BRIEF, METHODS, data

pytestmark = pytest.mark.slow

DATA = made.dataset(people=4)
FOLDS = leave_one_subject_out(DATA)[:2]
EDITS = {
    "a layer": ("size = 8", "size = 9"),
    "forward": ("mean(dim=1)", "amax(dim=1)"),
    "a global": ("GAIN = 1.0", "GAIN = 3.0"),
    "a helper's default": ("bias=True", "bias=False"),
    "an activation": ("torch.tanh", "torch.relu"),
    "a decorator": ("    def forward", "    @torch.no_grad()\n    def forward"),
    "the loss": ("smoothing=0.0", "smoothing=0.5"),
}


def scored(method, **settings):
    return evaluate({"m": method}, DATA, FOLDS, progress=False, **settings)["loss"].tolist()


def fingerprint(method):
    key = keys.key_of(method)
    return None if key.obstacle else key.whole


def key_of(source):
    return fingerprint(method_of(run_cell(source)))


@pytest.mark.parametrize("edit", EDITS.values(), ids=EDITS)
def test_an_edited_cell_changes_the_score_and_undoing_it_finds_the_old_fold(edit, home):
    before = scored(method_of(run_cell(NETWORK)))
    assert scored(method_of(run_cell(NETWORK.replace(*edit)))) != before
    assert scored(method_of(run_cell(NETWORK))) == before
    assert len(list(home.glob("cache/folds/*"))) == 2 * len(FOLDS)


def test_comments_and_docstrings_do_not_count():
    reworded = "# A note.\n" + NETWORK.replace("A small one.", "Another.")
    assert key_of(reworded) == key_of(NETWORK) is not None


def test_a_variable_of_the_notebook_is_not_mistaken_for_a_local_of_the_same_name():
    source = NETWORK.replace("points.flatten(2)", "[points.flatten(2) for _ in 'x'][0]")
    assert key_of(f"{source}\npoints = 1") == key_of(source)


@pytest.mark.parametrize("value", ["torch.ones(3)", "np.ones(3)", "{'a': [1]}", "nn.Dropout(0.1)"])
def test_a_value_that_the_code_reads_counts(value):
    source = "import numpy as np\n" + NETWORK.replace("GAIN = 1.0", f"GAIN = {value}")
    other = source.replace(value, value.replace("ones", "zeros").replace("1", "2"))
    assert key_of(source) == key_of(source) != key_of(other)


@pytest.mark.parametrize("line", ["import helpers", "os.environ['W']", "globals()['GAIN']"])
def test_code_that_may_depend_on_what_we_cannot_see_is_not_cached(line):
    edited = NETWORK.replace("super().__init__()", f"super().__init__(); {line}")
    assert key_of(f"import os\n{edited}") is None


@pytest.mark.parametrize("place", ["super().__init__()", "def forward(self, points):"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_neither_a_fold_nor_its_weights_are_kept_if_it_read_a_file(place, jobs, tmp_path, home):
    source = NETWORK.replace("GAIN * ", "self.gain * ")
    source = source.replace(
        place, f"{place}\n        self.gain = torch.load({str(tmp_path / 'w')!r})"
    )
    seen = []
    for gain in (1.0, 3.0):
        torch.save(gain, tmp_path / "w")
        with pytest.warns(NotCached, match="it reads .*w"):
            seen.append(scored(method_of(run_cell(source)), jobs=jobs))
    assert seen[0] != seen[1] and not list(home.glob("cache/[fw]*/*"))


@contextmanager
def other_betas():
    defaults = torch.optim.Adam.__init__.__defaults__
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(torch.optim.Adam.__init__, "__defaults__", (1e-3, (0.5, 0.9), *defaults[2:]))
        yield


@contextmanager
def with_tf32():
    matmul = torch.backends.cuda.matmul
    before, matmul.fp32_precision = matmul.fp32_precision, "tf32"
    yield
    matmul.fp32_precision = before


STATES = {
    "hook": lambda: torch.nn.modules.module.register_module_forward_hook(lambda _, x, y: y / 2),
    "autocast": lambda: torch.autocast("cpu", torch.float16),
    "Adam": other_betas,
    "TF32": with_tf32,
}


@pytest.mark.filterwarnings("ignore:The workers' code differs")
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("state", STATES)
def test_a_change_to_pytorchs_own_state_trains_anew(state, jobs, home):
    method = method_of(run_cell(NETWORK))
    before = scored(method, jobs=jobs)
    with STATES[state]():
        changed = scored(method, jobs=jobs)
        assert changed == scored(method, cache=False)
    assert len(list(home.glob("cache/folds/*"))) == 2 * len(FOLDS)
    assert changed != before or state == "TF32"  # which only a card obeys
    assert scored(method, jobs=jobs) == before


@pytest.mark.parametrize("kind", ["folds", "weights"])
def test_an_entry_with_one_changed_digit_is_not_believed(kind, home):
    before = scored(method_of(run_cell(NETWORK)))
    for entry in home.glob(f"cache/{kind}/*"):
        content = bytearray(entry.read_bytes())
        content[content.index(b'"loss": [') + 12 if kind == "folds" else -1] ^= 1
        entry.write_bytes(content)
    if kind == "weights":
        shutil.rmtree(home / "cache" / "folds")
    assert scored(method_of(run_cell(NETWORK))) == before


def test_a_cache_that_cannot_be_written_stops_nothing(saved, monkeypatch):
    monkeypatch.setenv("GAITNB_CACHE", str(saved("a file, and no folder") / "cache"))
    assert scored(method_of(run_cell(NETWORK))) == scored(method_of(run_cell(NETWORK)), cache=False)


def test_a_library_is_known_in_a_folder_of_any_name(saved, monkeypatch):
    saved("", "libs/installed-1.0.dist-info/METADATA")
    monkeypatch.syspath_prepend(saved("", "libs/installed/__init__.py").parents[1])
    monkeypatch.syspath_prepend(saved("", "work/written.py").parent)
    assert is_library("installed.part") and not is_library("written")


USUAL = {
    "an import inside": "import math; x = x * math.pi",
    "a submodule": "import torch.nn.functional as F; x = F.gelu(x)",
    "a print": "print(x.shape, file=sys.stderr) if False else None",
    "a logger": "logging.getLogger('mine').debug('%s', x.shape)",
    "a clock": "time.perf_counter()",
    "a bar": "list(tqdm([], disable=True))",
    "a default dictionary": "x = x * SIZES['a']",
    "an enumeration": "x = x * Level.TOP.value",
    "a remembered function": "x = x * half()",
    "a distribution": "x = torch.distributions.Normal(x, 1).mean",
    "a random choice": "random.Random(0).random()",
}
NAMES = """
import collections, enum, functools, logging, random, sys, time
from tqdm import tqdm
SIZES, Level = collections.defaultdict(int, a=2), enum.Enum("Level", "TOP")
@functools.cache
def half(): return 0.5
"""


@pytest.mark.parametrize("line", USUAL.values(), ids=USUAL)
def test_an_ordinary_network_is_cached(line, home):
    forward = f"        x = points\n        {line}\n        return self.bend(GAIN"
    source = NAMES + NETWORK.replace("        return self.bend(GAIN", forward)
    with warnings.catch_warnings(action="error", category=NotCached):
        assert scored(method_of(run_cell(source))) == scored(method_of(run_cell(source)))
    assert len(list(home.glob("cache/folds/*"))) == len(FOLDS)


@pytest.mark.filterwarnings("error")  # so the folds did not fall back to this process
@pytest.mark.parametrize("where", ["jobs", "dask"])
def test_workers_train_the_cells_own_objects(where, request):
    if where == "dask":
        elsewhere = {"scheduler": request.getfixturevalue("dask_cluster").scheduler_address}
    else:
        elsewhere = {"jobs": 2}
    cell = run_cell(NETWORK)
    method, seen = method_of(cell), []
    for gain in (1.0, 3.0):  # the second time, the workers have met the class before
        cell["GAIN"] = gain
        seen.append(scored(method, **elsewhere))
        assert seen[-1] == scored(method, cache=False)
    assert seen[0] != seen[1]


def test_the_readers_number_of_threads_changes_no_key_and_so_idles_no_worker(recwarn):
    cnn, threads, found = nets.SkeletonClassifier(**BRIEF), torch.get_num_threads(), set()
    try:
        for count in (1, 2, 4):
            torch.set_num_threads(count)
            found.add(keys.key_of(cnn))
        scored(cnn, jobs=2)
    finally:
        torch.set_num_threads(threads)
    assert len(found) == 1
    assert not any("workers' code differs" in str(w.message) for w in recwarn)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_patched_forward_is_trained_and_poisons_nothing(jobs, recwarn):
    cnn, forward = nets.SkeletonClassifier(**BRIEF), nets.SkeletonCNN.forward
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(nets.SkeletonCNN, "forward", lambda self, x: forward(self, x.flip(1)))
        patched = scored(cnn, jobs=jobs)
        assert patched == scored(cnn, cache=False)
    assert scored(cnn, jobs=jobs) == scored(cnn, cache=False) != patched
    assert any("workers' code differs" in str(w.message) for w in recwarn) == (jobs == 2)


@pytest.mark.parametrize(
    ("name", "owner", "attribute", "value"),
    [
        ("cross_subject: proposed", losses, "MARGIN", 2.0),
        ("cross_subject: proposed", losses, "distance", lambda first, second: first - second),
        ("cross_subject: proposed", torch.nn.LeakyReLU, "forward", lambda self, x: x),
        ("cross_subject: proposed", torch.nn.functional, "leaky_relu", lambda x, *_: x),
        ("skeleton_pressure: linear", Signal, "select", lambda self, names: self),
        ("per trial", cycles, "fill_short_gaps", lambda values, *_: values),
        ("per trial", gaps.interpolate, "__code__", (lambda *_, **__: 0).__code__),
    ],
)
def test_a_patch_anywhere_on_the_way_changes_the_key(name, owner, attribute, value, monkeypatch):
    before = fingerprint(METHODS[name][1])
    monkeypatch.setattr(owner, attribute, value)
    assert fingerprint(METHODS[name][1]) not in (before, None)


def test_remembered_cycles_are_cut_again_by_patched_code(monkeypatch):
    method = models.PerTrial(method=disentangle.FlatClassifier())
    deepcopy(method).fit(data("walks"))
    monkeypatch.setattr(cycles, "cycles_of", lambda *_, **__: [])
    with pytest.raises(ValueError, match="No whole, straight gait cycle"):
        method.fit(data("walks"))


def test_every_method_has_a_key_that_another_process_finds_too():
    """This process has trained and copied them; the other has only imported them."""
    keys = [fingerprint(method) for _, method in METHODS.values()]
    fitted = [
        deepcopy(METHODS[name][1]).fit(data("walks"))
        for name in ("skeleton_pressure: hybrid-3step", "benchmark: bone-net", "per trial")
    ]
    assert None not in keys and {fingerprint(method) for method in fitted} < set(keys)
    code = "from tests.evaluation.test_cache import *\n"
    code += "print([fingerprint(method) for _, method in METHODS.values()], key_of(NETWORK))"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=PACKAGE.parent, text=True)
    assert printed.strip() == f"{keys} {key_of(NETWORK)}"


def test_the_loop_and_the_network_are_the_ones_given():
    def standing_still(network, batches, loss, optimiser):
        return 7.0

    class Mine(nets.GaitNetwork):
        pass

    method = replace(method_of(run_cell(NETWORK)), loop=standing_still, network=Mine).fit(DATA)
    assert type(method.network_) is Mine and method.history_["loss"].tolist() == [7, 7]


def test_lazy_layers_train_and_are_cached(home, tmp_path):
    cell = run_cell(NETWORK.replace("nn.Linear(inputs, outputs", "nn.LazyLinear(outputs"))
    assert scored(method_of(cell)) == scored(method_of(cell)) and any(home.glob("cache/folds/*"))
    models.load(models.save(method_of(cell).fit(DATA), tmp_path), classes=[cell["Encoder"]])

    def lazy(*sizes):
        network = disentangle.TwoEncoderAutoencoder(*sizes)
        network.decoder.append(torch.nn.LazyConv1d(sizes[1], 1))
        return network

    assert disentangle.Disentangler(network=lazy, width=0.125, **BRIEF).fit(
        METHODS["cross_subject: proposed"][0]()
    )


def test_a_method_of_the_readers_that_uses_a_subpackage_runs_on_workers():
    cell = run_cell("""
from gaitnb.models import bone_net as nets

class Mine:
    def fit(self, data): pass
    def predict(self, data): return [nets.BONES[0][0]] * len(data)
""")
    folds = leave_one_subject_out(DATA)[:2]
    assert set(evaluate({"mine": cell["Mine"]()}, DATA, folds, jobs=2)["predicted"]) == {"pelvis"}
