"""After any edit of a reader's cell, a cached evaluation answers as an uncached one does."""

import tempfile
import warnings

import numpy as np
import pytest
import torch
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gaitnb.evaluation import evaluate, leave_one_subject_out
from gaitnb.evaluation.run import NotCached
from tests import made
from tests.cells import run_cell

DATA = made.dataset(people=2)
FOLDS = leave_one_subject_out(DATA)[:1]
CELL = """
import collections, dataclasses, enum, functools, pathlib, types
import numpy as np, pandas as pd, torch
from sklearn.base import BaseEstimator
from sklearn.preprocessing import StandardScaler
from torch import nn
from torch.nn import functional as F
from gaitnb.models import LinearBaseline

class Box: pass
class Slots: __slots__ = ("inside",)
class Table(dict): pass
class Row(list): pass
class Number(float): pass
Pair = collections.namedtuple("Pair", "inside other")
def holding(kind, value):
    box = kind()
    box.inside = value
    return box
def enclosing(value):
    return lambda: value
def first(value): return value

{before}

class Mine(BaseEstimator):
    def __init__(self, lambda_=None):
        self.lambda_ = lambda_
    def fit(self, data): pass
    def predict(self, data):
        return [str(float({answer}))] * len(data)

method = Mine({setting})
"""
# Ways to put a value away and to take it out, and whether the cache should see through them.
HOLDERS = [
    ("[{}]", "{}[0]", True),
    ("{{'key': {}}}", "{}['key']", True),
    ("Pair({}, 0)", "{}.inside", True),
    ("holding(Box, {})", "{}.inside", True),
    ("holding(nn.Identity, {})", "{}.inside", True),
    ("holding(types.SimpleNamespace, {})", "{}.inside", True),
    ("enclosing({})", "{}()", True),
    ("functools.partial(first, {})", "{}()", True),
    ("holding(Slots, {})", "{}.inside", True),
    ("holding(Table, {})", "{}.inside", True),
    ("holding(Row, {})", "{}.inside", True),
    ("holding(Number, {})", "{}.inside", True),
    ("collections.deque([{}])", "{}[0]", True),
    ("collections.defaultdict(enclosing({}))", "{}.copy()['key']", True),
    ("functools.cache(enclosing({}))", "{}()", True),
]
NUMBERS = [
    ("{}", "{}", True),
    ("np.full(3, {})", "{}[0]", True),
    ("np.float32({})", "{}", True),
    ("torch.tensor({})", "{}", True),
    ("pd.Series([{}])", "{}.sum()", True),
    ("pd.Series([0], name={})", "{}.name", True),
    ("nn.LeakyReLU({})", "{}(-torch.ones(1))", True),
    ("StandardScaler().fit([[{}]])", "{}.mean_[0]", True),
    ("(lambda: {})", "{}()", True),
    ("np.vectorize(lambda x: {})", "{}(0)", True),
    ("np.frompyfunc(lambda x: {}, 1, 1)", "{}(0)", False),
    ("np.ma.masked_array([0.0], True, fill_value={})", "{}.filled()[0]", True),
    ("enum.Enum('Level', {{'TOP': {}}})", "{}.TOP.value", True),
]


def answer_of(method, cache):
    """What it answers, and what was said about the cache."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        table = evaluate({"mine": method}, DATA, FOLDS, cache=cache, progress=False)
    return table["predicted"][0], [str(w.message) for w in caught if w.category is NotCached]


def method_with(answer, before="", setting=""):
    return run_cell(CELL.format(before=before, answer=answer, setting=setting))["method"]


def check_an_edit(layers, is_setting):
    """The number is put into each layer in turn, and the last is a setting or a variable."""
    answers = []
    for number in ("2.0", "3.0"):
        held, taken = number, "self.lambda_" if is_setting else "HELD"
        for (put, _, _), (_, take, _) in zip(layers, reversed(layers), strict=True):
            held, taken = put.format(held), take.format(taken)
        place = {"setting": held} if is_setting else {"before": f"HELD = {held}"}
        cached, said = answer_of(method_with(taken, **place), "all")
        assert cached == answer_of(method_with(taken, **place), False)[0]
        assert len(said) == (not all(is_seen for _, _, is_seen in layers)), said
        answers.append(cached)
    assert answers[0] != answers[1]


@pytest.mark.parametrize("layer", [*NUMBERS, *HOLDERS], ids=lambda layer: layer[0])
def test_an_edit_inside_each_kind_of_value(layer):
    check_an_edit([layer], is_setting=False)


@pytest.mark.slow
@settings(max_examples=60, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(NUMBERS), st.lists(st.sampled_from(HOLDERS), max_size=3), st.booleans())
def test_any_generated_edit(monkeypatch, number, holders, is_setting):
    with tempfile.TemporaryDirectory() as folder:
        monkeypatch.setenv("GAITNB_CACHE", folder)
        check_an_edit([number, *holders], is_setting)


def test_a_setting_whose_name_ends_as_a_fitted_ones_does(home):
    check_an_edit(NUMBERS[:1], is_setting=True)
    assert len(list(home.glob("cache/folds/*"))) == 2


@pytest.mark.parametrize(
    "reading",
    [
        "np.memmap(FILE, dtype=float)[0]",
        "np.fromfile(FILE)[0]",
        "READERS[0](FILE, dtype=float)[0]",
        "getattr(np, 'mem' + 'map')(FILE, dtype=float)[0]",
        "np.frombuffer(pathlib.Path(FILE).read_bytes())[0]",
        "torch.from_file(FILE, size=1, dtype=torch.float64)",
    ],
)
def test_a_file_is_read_afresh_and_one_line_says_so(reading, tmp_path):
    before = f"FILE, READERS = {str(tmp_path / 'number')!r}, [np.memmap]"
    for number in (2.0, 3.0):
        np.array([number]).tofile(tmp_path / "number")
        answer, (said,) = answer_of(method_with(reading, before), "all")
        assert answer == str(number) and "mine. That is because" in said and "\n" not in said


def test_a_scripted_helper_is_not_cached():
    for number in (2.0, 3.0):
        script = f"def scaled(x):\n  return {number} * x\n"
        before = f"scaled = torch.jit.CompilationUnit({script!r}).scaled"
        answer, (said,) = answer_of(method_with("scaled(torch.ones(1))", before), "all")
        assert answer == str(number) and "ScriptFunction" in said


@pytest.mark.parametrize(
    ("owner", "name", "other"),
    [
        (torch.nn.functional, "relu", torch.nn.functional.leaky_relu),
        (torch.nn.ReLU, "forward", torch.nn.Tanh.forward),
    ],
)
def test_one_of_pytorchs_names_is_given_to_another_of_its_functions(owner, name, other):
    method = method_with("nn.ReLU()(-torch.ones(1))")
    assert answer_of(method, "all") == ("0.0", [])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(owner, name, other)
        assert answer_of(method, "all")[0] == answer_of(method, False)[0] != "0.0"


def test_an_attribute_may_be_called_readout(home):
    method = method_with("LAYERS.readout", "LAYERS = types.SimpleNamespace(readout=1)")
    assert answer_of(method, "all") == ("1.0", []) and any(home.glob("cache/folds/*"))


def test_what_readers_usually_write_stays_cached():
    before = """
from scipy import signal, special
from sklearn.ensemble import RandomForestClassifier
from sklearn.pipeline import make_pipeline
from torch.utils.data import DataLoader
from gaitnb import segment

@dataclasses.dataclass(frozen=True)
class Settings:
    sizes: list = dataclasses.field(default_factory=list)

@torch.no_grad()
def usual(data):
    np.random.default_rng(0), np.r_, np.pi, np.mean, np.tanh, torch.optim.Adam, torch.manual_seed
    signal.butter, special.expit, DataLoader, pd.concat, segment.detect_events, segment.joint_angles
    return len([make_pipeline, Settings(), BASELINE, FOREST])

BASELINE, FOREST = LinearBaseline(), make_pipeline(StandardScaler(), RandomForestClassifier())
"""
    assert answer_of(method_with("usual(data)", before), "all") == ("4.0", [])
