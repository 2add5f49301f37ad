"""Work that a chapter would otherwise do twice is done once, with the same result."""

from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from threading import Event

import pandas as pd
import pytest
import torch

from gaitbook.run import cohorts
from gaitnb import evaluation, simulate
from gaitnb.evaluation.fits import Fit
from gaitnb.files import cache_home
from gaitnb.models.cache.weights import recall_or_train
from gaitnb.models.disentangle import Disentangler
from gaitnb.simulate import plate
from tests.models.every_method import METHODS


@pytest.mark.parametrize("name", ["jun", "clinic", "bonetto", "jeon", "schreiber"])
def test_the_parts_of_a_cohort_are_the_whole(name):
    first, second = (simulate.cohort(name, size="smoke", part=(i, 2)) for i in (0, 1))
    assert len(first) and first.join(second).digest == simulate.cohort(name, size="smoke").digest


@pytest.mark.parametrize("name", ["mu", "gu", "clinic"])
def test_a_cohort_is_read_back_whole(name):
    made, kept = (cohorts.cached_cohort(name, "smoke") for _ in range(2))
    assert made.digest == kept.digest and made.index.equals(kept.index)


def test_a_cohort_is_read_back_unless_the_simulator_has_changed(monkeypatch):
    made, kept = (cohorts.cached_cohort("jun", "smoke") for _ in range(2))
    with monkeypatch.context() as patch:
        patch.setattr(cohorts, "spread", None)
        assert cohorts.cached_cohort("jun", "smoke").source == made.source
    assert made.digest == kept.digest and made[0].events == kept[0].events
    monkeypatch.setattr(plate, "COUNTS_PER_KG_S", 90.0)
    assert cohorts.cached_cohort("jun", "smoke").digest != made.digest


def test_a_fold_that_was_watched_is_not_trained_again(monkeypatch):
    examples, method = METHODS["benchmark: bone-net"]
    data, curves = examples(), []
    folds = evaluation.leave_one_subject_out(data)[:1]
    wanted = evaluation.evaluate({"m": method}, data, folds, cache=False)
    for _ in range(2):  # the second time, the curve comes from the cache
        evaluation.fit_fold(method, data, folds[0], keep=True, on_epoch=curves.append)
    monkeypatch.setattr(Fit, "run", None)
    found = evaluation.evaluate({"m": method}, data, folds)
    assert found["loss"].equals(wanted["loss"]) and curves[0].equals(curves[1])


def test_a_second_worker_waits_for_the_weights_that_the_first_is_training():
    begun, may_end, trained = Event(), Event(), []

    def train():
        trained.append(begun.set())
        may_end.wait()
        torch.nn.init.ones_(methods[0].network_.weight)
        return pd.DataFrame({"loss": [1.0]})

    untrained = torch.nn.Linear(1, 1)
    methods = [Disentangler(cache_dir=cache_home()) for _ in range(2)]
    with ThreadPoolExecutor(2) as pool:
        running = []
        for method in methods:
            method.network_ = deepcopy(untrained)
            running.append(pool.submit(recall_or_train, method, [], train, None))
            assert begun.wait(60)
        Event().wait(0.5)
        may_end.set()
    assert [len(call.result()) for call in running] == [1, 1]
    assert len(trained) == 1 and methods[1].network_.weight == 1
