"""Labels that mean nothing are never scored well, and right answers never badly."""

import numpy as np
import pytest
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import Ridge
from sklearn.svm import SVC

from gaitnb import GaitnbError, evaluation, models
from gaitnb.datasets import with_target
from gaitnb.models.patients import BestOf
from gaitnb.models.penalties import best_penalty
from tests.cells import run_cell

NOISE = np.random.default_rng(0).normal(size=(40, 1, 30))
DATA = models.from_arrays(NOISE, ["control", "ill"] * 20, range(40))
FOLDS = evaluation.folds_of_people(DATA, 4)
CELL = """
import dataclasses
import numpy as np, torch
from sklearn.base import BaseEstimator
from sklearn.ensemble import RandomForestClassifier

def x(data):
    return np.array([recording["channels"].values[:, 0] for recording in data.recordings])

class Network:
    def __init__(self, network=None):
        self.network = network or torch.nn.Linear(30, 2)
    def layers(self):
        return self.network
    def fit(self, data):
        optimiser = torch.optim.Adam(self.layers().parameters(), 0.1)
        for _ in range(30):
            scores = self.layers()(torch.tensor(x(data)))
            targets = torch.tensor(data.labels == "ill").long()
            torch.nn.functional.cross_entropy(scores, targets).backward()
            optimiser.step()
            optimiser.zero_grad()
    def predict(self, data):
        return np.array(["control", "ill"])[self.layers()(torch.tensor(x(data))).argmax(1)]

shared = torch.nn.Linear(30, 2)
class SharedNetwork(Network):
    def layers(self):
        return shared

class Memory:
    def __init__(self):
        self.seen = {}
    def fit(self, data):
        self.seen.update(zip(x(data)[:, 0], data.labels))
    def predict(self, data):
        return [self.seen.get(first, "ill") for first in x(data)[:, 0]]

@dataclasses.dataclass
class FieldMemory(Memory):
    seen: dict = dataclasses.field(default_factory=dict)

class ClassMemory(Memory):
    seen = {}
    def __init__(self): pass

rows, labels = [], []
class NotebookNeighbour:
    def fit(self, data):
        rows.extend(x(data))
        labels.extend(data.labels)
    def predict(self, data):
        return [labels[np.abs(rows - row).sum(axis=1).argmin()] for row in x(data)]

class ClassSums:
    sums = {"control": 0, "ill": 0}
    def fit(self, data):
        for row, label in zip(x(data), data.labels):
            self.sums[label] = self.sums[label] + row
    def predict(self, data):
        return np.where(x(data) @ (self.sums["ill"] - self.sums["control"]) > 0, "ill", "control")

class Forest:
    def __init__(self, forest):
        self.forest = forest
    def fit(self, data):
        self.forest.fit(x(data), data.labels)
    def predict(self, data):
        return self.forest.predict(x(data))

class Conventional(BaseEstimator):
    def fit(self, data):
        self.seen_ = getattr(self, "seen_", {}) | dict(zip(x(data)[:, 0], data.labels))
    def predict(self, data):
        return [self.seen_.get(first, "ill") for first in x(data)[:, 0]]

class Rule:
    def __init__(self, limits):
        self.limits = limits
    def fit(self, data): pass
    def predict(self, data):
        return np.where(x(data)[:, 0] > self.limits[0], "ill", "control")

warm = RandomForestClassifier(20, warm_start=True, random_state=0)
"""


def method_of(code):
    return run_cell(f"{CELL}\nmethod = {code}")["method"]


def accuracy(method, data=DATA):
    table = evaluation.evaluate({"mine": method}, data, FOLDS, cache=False, progress=False)
    return (table["label"] == table["predicted"]).mean()


@pytest.mark.parametrize("code", ["Network()", "Memory()", "FieldMemory()", "Forest(warm)"])
def test_a_method_that_was_fitted_once_is_refused(code):
    method = method_of(code)
    assert accuracy(method) < 0.75
    method.fit(DATA)
    for wrapped in (method, BestOf(methods={"mine": method})):
        with pytest.raises(GaitnbError, match="inside its `fit`"):
            accuracy(wrapped)
    with pytest.raises(GaitnbError, match="inside its `fit`"):
        evaluation.fit_fold(method, DATA, FOLDS[0])


@pytest.mark.parametrize("code", ["SharedNetwork()", "ClassMemory()"])
def test_what_one_fold_teaches_the_next_is_refused(code):
    with pytest.raises(GaitnbError, match="inside its `fit`"):
        accuracy(method_of(code))


def test_a_method_that_came_unfitted_is_not_said_to_have_been_fitted():
    with pytest.raises(GaitnbError, match="from one fold to the next"):
        accuracy(method_of("ClassMemory()"))


@pytest.mark.parametrize("code", ["ClassMemory()", "NotebookNeighbour()", "ClassSums()"])
def test_what_an_earlier_fit_left_in_a_class_or_a_notebook_is_refused(code):
    method = method_of(code)
    method.fit(DATA)
    for _ in range(2):  # as a reader runs the cell again
        with pytest.raises(GaitnbError, match="fitted already"):
            accuracy(type(method)())


def test_an_estimator_that_keeps_the_convention_starts_clean():
    for method in (method_of("Conventional()"), models.LinearBaseline()):
        unfitted = accuracy(method)
        method.fit(DATA)
        assert accuracy(method) == unfitted < 0.75
    warm = RandomForestClassifier(20, warm_start=True).fit(NOISE[:, 0], DATA.labels)
    assert accuracy(warm) < 0.75


def test_a_fixed_rule_is_scored():
    labelled = models.from_arrays(NOISE, np.where(NOISE[:, 0, 0] > 0, "ill", "control"), range(40))
    assert accuracy(method_of("Rule([0])"), labelled) == 1


@pytest.mark.parametrize("labels", [["0.0", "1.0"], ["0", "1"], [0.0, 1.0]])
@pytest.mark.parametrize("kind", [int, float, bool])
def test_an_answer_is_right_however_its_number_is_spelt(labels, kind):
    class Perfect:
        def fit(self, data):
            pass

        def predict(self, data):
            return [kind(int(person) % 2) for person in data.index["subject"]]

    assert accuracy(Perfect(), models.from_arrays(NOISE, labels * 20, range(40))) == 1
    with pytest.raises(GaitnbError, match="none of the labels control, ill"):
        accuracy(Perfect())


def test_probabilities_are_kept_and_votes_give_no_auc():
    hinted = models.from_arrays(
        NOISE + 0.2 * (np.arange(40) % 2)[:, None, None], DATA.labels, range(40)
    )
    methods = {"linear": models.LinearBaseline(), "votes": SVC()}
    table = evaluation.evaluate(methods, hinted, FOLDS, progress=False)
    linear = table[table["method"] == "linear"]
    np.testing.assert_allclose(linear["p: control"] + linear["p: ill"], 1)
    assert table.loc[table["method"] == "votes", "p: ill"].isna().all()

    ill, well = (linear.loc[linear["label"] == label, "p: ill"] for label in ("ill", "control"))
    for answers in (table, evaluation.person_answers(table)):
        aucs = {
            r["method"]: r["value"]
            for r in evaluation.patient_rows(answers)
            if r["metric"] == "auc"
        }
        assert aucs == {"linear": pytest.approx(np.mean(ill.to_numpy()[:, None] > well.to_numpy()))}


@pytest.mark.parametrize("features", [5, 100])
def test_the_penalty_is_the_one_that_fitting_without_each_person_finds(features):
    rng, people = np.random.default_rng(1), np.arange(48) // 4
    bodies = rng.normal(size=(12, features))
    x = bodies[people] + rng.normal(0, 0.1, (48, features))
    y = (bodies[:, 0] + rng.normal(size=12))[people]
    penalties = np.logspace(-2, 4, 25)

    def error(penalty):
        fits = {p: Ridge(penalty).fit(x[people != p], y[people != p]) for p in set(people)}
        return sum(
            ((m.predict(x[people == p]) - y[people == p]) ** 2).sum() for p, m in fits.items()
        )

    best = best_penalty(x, y, people, penalties)
    assert best == min(penalties, key=error) != best_penalty(x, y, np.arange(48), penalties)


def test_the_baseline_does_not_learn_an_age_by_recognising_its_person():
    rng, people = np.random.default_rng(0), np.arange(60) // 6
    walks = rng.normal(size=(10, 2, 30))[people] + rng.normal(0, 0.01, (60, 2, 30))
    ages = models.from_arrays(walks, rng.uniform(20, 80, 10)[people], people)
    assert models.LinearBaseline().fit(with_target(ages)).pipeline_[-1].alpha > 100
