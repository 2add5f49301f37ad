from dataclasses import replace
from typing import ClassVar

import numpy as np
import pandas as pd
import pytest

from gaitnb import GaitnbError, simulate
from gaitnb.evaluation import Fold, evaluate, k_fold, leave_one_subject_out, random_people
from gaitnb.evaluation.fits import Fit
from gaitnb.evaluation.workers import spread
from gaitnb.files import code_digest
from gaitnb.models import LinearBaseline, Schedule
from gaitnb.models.cache import keys
from gaitnb.models.skeleton_pressure import SkeletonClassifier
from gaitnb.segment import mirror
from tests import made

DATA = made.dataset(people=4)
FOLDS = leave_one_subject_out(DATA)
CNN = SkeletonClassifier(schedule=Schedule(epochs=2), device="cpu")


def roles(fold):
    return "".join(fold.train), "".join(fold.validation), "".join(fold.test)


def test_the_protocols_differ_only_in_who_picks_the_epoch():
    honest = [("23", "4", "1"), ("13", "4", "2"), ("12", "4", "3"), ("12", "3", "4")]
    paper = [("23", "1", "1"), ("13", "2", "2"), ("12", "3", "3"), ("123", "4", "4")]
    assert [roles(fold) for fold in FOLDS] == honest
    assert [roles(fold) for fold in leave_one_subject_out(DATA, "paper")] == paper


def test_two_people_leave_nobody_to_validate_on_and_one_is_too_few():
    assert roles(leave_one_subject_out(DATA.where(subject=[1, 2]))[0]) == ("2", "", "1")
    with pytest.raises(GaitnbError, match="at least 2 people"):
        leave_one_subject_out(DATA.where(subject=1))


def test_a_leaking_fold_must_be_asked_for_by_name():
    with pytest.raises(GaitnbError, match="has seen: 1"):
        Fold(name="1", train=("2",), validation=("1",), test=("1",))


@pytest.mark.parametrize("test", ["12", 12, [12]])
def test_a_leak_is_found_however_the_people_are_written(test):
    with pytest.raises(GaitnbError, match="has seen: 12"):
        Fold(name="12", train=("3", "12"), validation=(), test=test)


def test_slips_of_the_hand_are_named():
    with pytest.raises(GaitnbError, match="brackets"):
        evaluate({"linear": LinearBaseline}, DATA, FOLDS)
    with pytest.raises(GaitnbError, match="jobs cannot be 0"):
        evaluate({"linear": LinearBaseline()}, DATA, FOLDS, jobs=0)
    with pytest.raises(GaitnbError, match="is empty"):
        LinearBaseline().fit(DATA).predict(DATA.where(subject=99))


class Spy:
    seen: ClassVar[list] = []

    def fit(self, data):
        self.seen.append(data.subjects)

    def predict(self, data):
        self.seen.append((data.subjects, set(data.labels)))
        return ["antalgic"] * len(data)


class ValidatingSpy(Spy):
    def fit(self, data, validation=None):
        self.seen.append((data.subjects, validation.subjects))


@pytest.mark.parametrize(
    ("spy", "protocol", "fitted_on"),
    [
        (Spy, "subject", ["2", "3", "4"]),
        (Spy, "paper", ["2", "3"]),
        (ValidatingSpy, "subject", (["2", "3"], ["4"])),
        (ValidatingSpy, "paper", (["2", "3"], ["1"])),
    ],
)
def test_a_method_sees_only_what_its_protocol_allows(home, spy, protocol, fitted_on):
    Spy.seen.clear()
    table = evaluate({"spy": spy()}, DATA, leave_one_subject_out(DATA, protocol)[:1])
    # It is asked before and after its fold too, to see whether it knows anything without a fit.
    assert [call for call in Spy.seen if call != (["1"], {""})] == [fitted_on]
    assert Spy.seen[Spy.seen.index(fitted_on) + 1] == (["1"], {""})
    assert table["label"].tolist() == ["antalgic"] * 2 + ["trendelenburg"] * 2
    assert not home.exists()  # a class that is not ours is never cached


def test_the_wrong_number_of_answers_is_refused(monkeypatch):
    monkeypatch.setattr(Spy, "predict", lambda self, data: "antalgic")
    with pytest.raises(GaitnbError, match="one label for each"):
        evaluate({"spy": Spy()}, DATA, FOLDS)


def test_figures_depend_on_the_seed_and_not_on_jobs():
    one, two = (
        evaluate({"cnn": CNN}, DATA, FOLDS[:1], seeds=[0, 1], jobs=jobs, cache=False)
        for jobs in (1, 2)
    )
    pd.testing.assert_frame_equal(
        *(t.drop(columns="seconds") for t in (one, two)), check_exact=True
    )
    assert one.groupby("seed")["loss"].sum().nunique() == 2
    own = evaluate({"cnn": replace(CNN, seed=1)}, DATA, FOLDS[:1])
    assert own["loss"].tolist() == one.query("seed == 1")["loss"].tolist()


def test_a_stopped_run_resumes_and_a_damaged_fold_is_run_again(home, monkeypatch):
    fits, run_and_keep = [], Fit.run

    def fit_until_stopped(fit, data):
        fits.append(fit.fold)
        if len(fits) == 3:
            raise KeyboardInterrupt
        return run_and_keep(fit, data)

    monkeypatch.setattr(Fit, "run", fit_until_stopped)
    with pytest.raises(KeyboardInterrupt):
        evaluate({"linear": LinearBaseline()}, DATA, FOLDS)
    resumed = evaluate({"linear": LinearBaseline()}, DATA, FOLDS)
    assert len(fits) == 3 + 2
    next(home.glob("cache/folds/*")).write_text('{"predi')
    again = evaluate({"linear": LinearBaseline()}, DATA, FOLDS)
    assert len(fits) == 3 + 2 + 1
    pd.testing.assert_series_equal(resumed["loss"], again["loss"])


def test_any_change_of_settings_data_fold_or_code_misses_the_cache(home, monkeypatch):
    def stored_after(method=CNN, data=DATA, fold=FOLDS[0]):
        evaluate({"cnn": method}, data, [fold])
        return [len(list(home.glob(f"cache/{kind}/*"))) for kind in ("folds", "weights")]

    assert stored_after() == stored_after(replace(CNN, progress=False)) == [1, 1]
    assert stored_after(replace(CNN, schedule=Schedule(epochs=2, l2=0))) == [2, 2]
    assert stored_after(data=DATA.map(mirror)) == [3, 3]
    assert stored_after(fold=leave_one_subject_out(DATA, "paper")[0]) == [4, 4]
    monkeypatch.setattr(keys, "LIBRARY_CODE", "edited")
    assert stored_after() == [5, 5]


@pytest.mark.parametrize("file", ["models/paper/network.py", "io/gaps.py"])
def test_the_code_digest_follows_the_packages_files(file, tmp_path):
    digests = []
    for code in (b"x = 1", b"x = 1", b"x = 2"):
        made.write(tmp_path, {file: code})
        digests.append(code_digest(tmp_path))
    assert digests[0] == digests[1] != digests[2]


def test_k_fold_scores_every_recording_once_and_must_be_asked_for():
    data = simulate.cohort("jun", size="smoke")
    dealt, folds = k_fold(data, 3)
    scored = evaluate({"linear": LinearBaseline()}, dealt, folds, progress=False)
    assert len(scored.drop_duplicates(["subject", "label"])) == len(scored) == len(data)
    assert scored.groupby("subject")["fold"].nunique().min() > 1
    with pytest.raises(GaitnbError, match="same people on both sides"):
        Fold(name="1", train=("2",), validation=(), test=("1",), by="part")


def test_more_random_training_people_keep_the_test_people():
    data = simulate.cohort("jun", size="smoke")
    (few,), (more,) = (random_people(data, train=n, test=1, repeats=1) for n in (1, 3))
    assert few.test == more.test and set(few.train) < set(more.train)
    assert sorted(more.train + more.test) == data.subjects


def test_workers_get_the_data_whole_and_cannot_change_it_for_each_other():
    def spoil(arrays, _):
        before = [array.tolist() for array in arrays]
        arrays[0][:] = 0
        return before

    arrays = [np.arange(3, dtype="u1"), np.empty((0, 2)), np.arange(6.0).reshape(2, 3).T]
    found = dict(spread(spoil, arrays, range(5), jobs=2))
    assert found == {i: [array.tolist() for array in arrays] for i in range(5)}
