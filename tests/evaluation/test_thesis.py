"""From a student's own network, or anybody's estimator, to the tables of a thesis."""

import runpy
import subprocess
import sys
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
import torch
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.ensemble import (
    BaggingClassifier,
    HistGradientBoostingClassifier,
    RandomForestClassifier,
)
from sklearn.feature_selection import SelectKBest
from sklearn.linear_model import LogisticRegression, Ridge, RidgeClassifierCV
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler
from torch import nn
from torch.utils.data import DataLoader

from gaitnb import GaitnbError, datasets, evaluation, models, simulate
from gaitnb.files import shipped
from gaitnb.io import Recording


@pytest.fixture(scope="module")
def study():
    return simulate.cohort("thesis", size="smoke")


class Tiny(nn.Module):
    def __init__(self, channels, outputs, width=4):
        super().__init__()
        self.first = nn.Conv1d(channels, width, 5, stride=4)
        self.last = nn.LazyLinear(outputs)

    def forward(self, x):
        return self.last(self.first(x).relu().flatten(1))


def loop(network, examples, epochs=3):
    loss_of = nn.CrossEntropyLoss() if examples.classes else nn.MSELoss()
    optimiser = torch.optim.Adam(network.parameters(), 0.01)
    for _ in range(epochs):
        for values, targets in DataLoader(examples, 16, shuffle=True):
            optimiser.zero_grad()
            loss_of(network(values), targets).backward()
            optimiser.step()


class MyRegression(LogisticRegression):
    pass


class MyRidge(Ridge):
    pass


class Centroids(ClassifierMixin, BaseEstimator):
    def fit(self, features, labels):
        self.classes_ = np.unique(labels)
        self.means_ = np.array([features[labels == c].mean(axis=0) for c in self.classes_])
        return self

    def predict(self, features):
        return self.classes_[np.abs(features[:, None] - self.means_).sum(axis=2).argmin(axis=1)]


def test_a_class_keeps_its_number_in_a_part_that_lacks_another(study):
    cutter = models.Cutter.of(study)
    _, targets = next(iter(DataLoader(cutter(study.where(label="orthopaedic")), 3)))
    assert targets.tolist() == [2, 2, 2]
    _, ages = next(iter(DataLoader(cutter(datasets.with_target(study, "age")), 3)))
    assert ages.shape == (3, 1) and ages[0, 0] == study.index["age"][0]


@pytest.mark.parametrize("target", ["label", "age"])
@pytest.mark.filterwarnings("error")
def test_a_network_and_a_loop_are_scored_tuned_and_saved(target, study, tmp_path):
    data = datasets.with_target(study, target)
    widths = {w: models.OwnNetwork(partial(Tiny, width=w), partial(loop, epochs=2)) for w in (1, 4)}
    tuned = models.BestOf(widths, parts=2).fit(data)
    assert tuned.errors_[tuned.choice_] == min(tuned.errors_.values())
    loaded = models.load(models.save(tuned, tmp_path), classes=[Tiny])
    assert loaded.choice_ == tuned.choice_ and list(loaded.methods) == [1, 4]
    assert loaded.predict(data).tolist() == tuned.predict(data).tolist()
    folds = evaluation.folds_of_people(data, 2)
    first, again = (evaluation.evaluate({"m": widths[4]}, data, folds, cache=False) for _ in "12")
    assert first["predicted"].equals(again["predicted"])


@pytest.mark.parametrize(
    ("network", "said"), [(Tiny(6, 3), "no brackets"), (lambda c, _: Tiny(c, 7), r"\(batch, 3\)")]
)
def test_a_network_that_cannot_be_right_is_refused(network, said, study):
    with pytest.raises(GaitnbError, match=said):
        models.OwnNetwork(network, loop).fit(study)


def answers(method, predicted, labels="aaab", **columns):
    people = list("1234")
    table = {"subject": people, "fold": people, "label": list(labels), "predicted": list(predicted)}
    rest = {"seed": 0, "loss": np.nan, "parameters": np.nan, "seconds": 0.0}
    return pd.DataFrame({"method": method, **table, **rest, **columns})


def test_the_summary_of_classes_worked_by_hand():
    shares = {"p: a": [0.9, 0.8, 0.2, 0.3], "p: b": [0.1, 0.2, 0.8, 0.7]}
    table = evaluation.summary(pd.concat([answers("base", "aaaa"), answers("m", "aabb", **shares)]))
    assert table.loc["base", ["accuracy", "balanced_accuracy"]].tolist() == [0.75, 0.5]
    own = table.loc["m", ["accuracy", "balanced_accuracy", "auc", "difference"]]
    assert own.tolist() == pytest.approx([0.75, 5 / 6, 2 / 3, 1 / 3])
    assert table.loc["base", ["auc", "difference"]].isna().all()


def test_the_summary_of_a_number_worked_by_hand():
    both = [answers("m", [2.0, 2, 4, 4], "1234"), answers("base", [2.5] * 4, "1234")]
    both = pd.concat(both, ignore_index=True)
    own = evaluation.summary(both, "base").loc["m"]
    assert own[["mae", "r2", "difference"]].tolist() == pytest.approx([0.5, 0.6, -0.5])
    ends = evaluation.interval([-0.5, -0.5, 0.5, -1.5])
    assert own[["difference_low", "difference_high"]].tolist() == pytest.approx(ends)
    assert evaluation.paired_tests(both).loc["base", "difference"] == 0.5
    with pytest.raises(GaitnbError, match="linear"):
        evaluation.summary(both, "linear")


def test_more_recordings_of_the_same_people_do_not_narrow_an_interval(study):
    methods = {"nothing": models.NoSignal(), "linear": models.LinearBaseline()}
    once = evaluation.evaluate(methods, study, evaluation.folds_of_people(study, 3))
    thrice = pd.concat([once] * 3, ignore_index=True)
    pd.testing.assert_frame_equal(evaluation.summary(once), evaluation.summary(thrice))
    assert evaluation.summary(once).loc["linear"].notna().all()
    assert list(evaluation.paired_tests(once).index) == ["linear"]


@pytest.mark.parametrize("estimator", [MyRegression(max_iter=999), Centroids(), MyRidge()], ids=str)
def test_an_estimator_from_anywhere_is_a_method(estimator, study):
    is_number = isinstance(estimator, Ridge)
    data = (
        replace(study, index=study.index.assign(label=study.index["age"])) if is_number else study
    )
    fold = evaluation.folds_of_people(study, 3)[0]
    found = evaluation.evaluate({"m": estimator}, data, [fold])["predicted"]
    fitted = evaluation.fit_fold(estimator, data, fold)
    assert fitted.predict(fold.scored(data)).tolist() == found.tolist()
    assert (found.dtype.kind == "f") == is_number


def identities(people=24, each=6):
    """Each person has a signature of their own. The label shows only faintly, in every example."""
    rng = np.random.default_rng(0)
    person = np.repeat(np.arange(people), each)
    values = rng.normal(size=(people, 1, 20))[person] + rng.normal(0, 0.05, (len(person), 1, 20))
    return models.from_arrays(values + 0.4 * (person % 2)[:, None, None], person % 2, person)


@pytest.mark.parametrize("cv", [None, 3, KFold(3, shuffle=True)], ids=str)
@pytest.mark.parametrize("inside", [False, True])
def test_an_inner_search_holds_out_people(cv, inside):
    search = GridSearchCV(KNeighborsClassifier(), {"n_neighbors": [1, 31]}, cv=cv)
    data = identities()
    fitted = models.OnArrays(make_pipeline(StandardScaler(), search) if inside else search).fit(
        data
    )
    found = fitted.estimator_[-1] if inside else fitted.estimator_
    people = data.index["subject"].to_numpy()
    assert not any(set(people[train]) & set(people[test]) for train, test in found.cv)
    assert found.best_score_ < 0.9  # a shuffled search finds each person's twins, and scores 1


def test_a_search_that_cannot_be_given_the_people_is_refused():
    with pytest.raises(GaitnbError, match="whole people inside a BaggingClassifier"):
        models.OnArrays(BaggingClassifier(RidgeClassifierCV())).fit(identities())


@pytest.mark.parametrize(
    "estimator",
    [
        RandomForestClassifier(5),
        HistGradientBoostingClassifier(max_iter=3),
        make_pipeline(SelectKBest(k=3), KNeighborsClassifier()),
        GridSearchCV(LogisticRegression(), {"C": [0.1, 1]}),
        Centroids(),
    ],
    ids=lambda estimator: type(estimator).__name__,
)
def test_any_estimator_is_saved_without_a_pickle(estimator, tmp_path):
    data = identities()
    fitted = models.OnArrays(estimator).fit(data)
    models.save(fitted, tmp_path)
    if isinstance(estimator, Centroids):
        with pytest.raises(GaitnbError, match="Centroids"):
            models.load(tmp_path)
    loaded = models.load(tmp_path, classes=[Centroids])
    assert loaded.predict(data).tolist() == fitted.predict(data).tolist()


def test_a_saved_estimator_cannot_name_just_any_function(tmp_path):
    from sklearn.datasets import clear_data_home

    fitted = models.OnArrays(RandomForestClassifier(2)).fit(identities())
    fitted.estimator_.extra_ = FunctionTransformer(clear_data_home)
    with pytest.raises(GaitnbError, match="clear_data_home"):
        models.load(models.save(fitted, tmp_path))


def test_a_few_random_people_have_every_class():
    data = identities()
    for small, large in zip(
        *(evaluation.random_people(data, train=n, test=5, repeats=30) for n in (2, 9)), strict=True
    ):
        assert len(set(data.where(subject=small.train).labels)) == 2
        assert large.train[:2] == small.train and large.test == small.test


def test_a_learning_curve_scores_everybody_and_trains_on_so_many():
    class Counts:
        def fit(self, data):
            self.seen = len(data.subjects)

        def predict(self, data):  # right for everybody, once it has met six people
            return [str(int(p) % 2 if self.seen == 6 else 0) for p in data.index["subject"]]

    data = identities()
    folds = evaluation.folds_of_people(data, 3)
    curve = evaluation.learning_curve(
        {"m": Counts(), "l": LogisticRegression()}, data, folds, [2, 6]
    )
    assert curve["balanced_accuracy"].xs("m", level="method").to_dict() == {2: 0.5, 6: 1}
    assert set(curve["people"]) == {24}
    with pytest.raises(GaitnbError, match="2 to 16 people"):
        evaluation.learning_curve({"m": Counts()}, data, folds, [20])


@pytest.fixture(scope="module")
def walkers():
    people = [simulate.Person.random(number) for number in range(16)]
    walks = [simulate.walk(person, duration_s=4, seed=n) for n, person in enumerate(people)]
    return pd.DataFrame({"subject": range(16), "trial": 1, "label": ["normal", "odd"] * 8}), walks


@pytest.mark.parametrize("method", [Centroids(), models.LinearBaseline(sensor="angles")], ids=str)
def test_hiding_finds_a_knee_that_stops_short_in_swing(method, walkers):
    """Only in mid-swing, at about 70% of the cycle, does a knee bend by over 35 degrees."""
    index, walks = walkers
    recordings = []
    for label, walk in zip(index["label"], walks, strict=True):
        angles = walk.angles()
        knee = angles.values[:, angles.channels.index("knee_right")]
        knee[:] = knee.clip(max=np.radians(35 if label == "odd" else 180))
        recordings.append(Recording({"angles": angles}, events=walk.events))
    data = datasets.Dataset(index, recordings)
    costs = evaluation.importance(method, data, evaluation.folds_of_people(data, 2))["cost"]
    assert costs["channel"].idxmax() == "knee_right" and costs["channel"].max() > 0
    assert costs["cycle"].idxmax() == "60 to 80%" and costs["cycle"].max() > 0


def test_hiding_in_a_skeleton_finds_the_joint_that_wobbles(walkers):
    index, walks = walkers
    recordings = []
    for label, walk in zip(index["label"], walks, strict=True):
        skeleton = simulate.skeleton(walk)
        wobble = 0.1 * (label == "odd") * np.sin(9 * skeleton.times())
        skeleton.values[:, skeleton.channels.index("knee_left")] += wobble[:, None]
        recordings.append(Recording({"skeleton": skeleton}, events=walk.events))
    data = datasets.Dataset(index, recordings)
    folds = evaluation.folds_of_people(data, 2)
    costs = evaluation.importance(models.LinearBaseline(), data, folds)["cost"]
    assert costs["channel"].idxmax() == "knee_left"
    angles = evaluation.importance(LogisticRegression(), data, folds)["cost"]  # which it cuts
    assert len(angles["channel"]) == 6


@pytest.mark.slow
def test_the_page_finds_its_planted_fault_and_reads_its_file():
    page = runpy.run_path(str(shipped("book", "own_network.py")), run_name="__main__")
    costs = page["found"]["cost"]
    assert (costs["channel"].idxmax(), costs["cycle"].idxmax()) == ("channel 2", "60 to 80%")
    from_file = models.answers_for(page["loaded"], page["folder"] / "walk.csv")["answer"][0]
    assert from_file == page["final"].predict(page["walks"])[0]
    assert page["walks"].index.loc[0, ["label", "sensor"]].tolist() == ["healthy", "B"]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the unit of ru_maxrss")
def test_minirocket_fits_long_walks_in_a_gigabyte():
    code = """
import resource, numpy as np, pandas as pd
from gaitnb import datasets, io
from gaitnb.models.rivals import MiniRocket
noise = np.random.default_rng(0).normal(size=(5, 60_000, 6))
signals = [io.Signal(values=v, unit="m", channels=tuple("abcdef"), rate_hz=100) for v in noise]
index = pd.DataFrame({"subject": range(5), "trial": 1, "label": list("ababa")})
data = datasets.Dataset(index, [io.Recording({"channels": s}) for s in signals])
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
MiniRocket(sensor="channels", thresholds=20).fit(data).predict(data)
print(before, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""
    before, after = map(int, subprocess.check_output([sys.executable, "-c", code]).split())
    assert after - before < 500_000  # kB, beside the 400 MB or so of the libraries


def test_a_cutter_leaves_out_channels_and_keeps_the_others_as_they_were():
    data = simulate.cohort("thesis", size="smoke")
    whole = models.Cutter.of(data)
    examples = whole.without("_y")(data)
    assert examples.channels == ("acc_x", "acc_z", "gyr_x", "gyr_z")
    assert np.array_equal(examples.values, whole(data).values[:, [0, 2, 3, 5]])
