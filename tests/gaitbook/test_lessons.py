"""The chapters' helpers: what their tables and experiments say."""

from dataclasses import replace

import numpy as np
import pytest

import gaitbook
from gaitbook.chapters.benchmark import contest as benchmark
from gaitbook.chapters.cross_modal import gu_sensors
from gaitbook.chapters.cross_subject import gu
from gaitbook.chapters.cross_subject.methods import autoencoder_settings
from gaitbook.chapters.imu_position import mu_trials
from gaitnb.evaluation import Results
from gaitnb.models import disentangle


def test_an_unfinished_network_has_no_rank():
    rows = []
    for name, score, fall in (("proposed", 0.9, 0.2), ("linear", 0.8, None), ("agfv", 0.7, 0.01)):
        rows.append({"method": name, "metric": "accuracy", "value": score, "per_fold": {1: score}})
        rows += [{"method": name, "metric": "late_fall", "value": fall}] if fall else []
    table = benchmark.ranking(Results({"results": rows}))
    assert list(table["rank"].items()) == [
        ("linear", "1"),
        ("agfv", "2"),
        ("proposed", "unfinished"),
    ]
    assert table.loc["proposed", "what it is"].startswith("two-encoder autoencoder")


def test_a_sensor_that_has_moved_half_way_round_feels_the_push_backward():
    still, opposite = (mu_trials.moved_by(angle, "smoke") for angle in (0, 180))

    def agreement(walks):
        pair = (walks.where(position=p)[0]["imu"].values[:1500, 0] for p in ("moved", "back"))
        return np.corrcoef(*pair)[0, 1]

    assert agreement(still) > 0.99 and agreement(opposite) < -0.5


@pytest.fixture
def cascade_run():
    run = gaitbook.start("cross_modal", {"profile": "smoke"})

    def candidates(signal):
        shared = {"signal": signal, **autoencoder_settings(run)}
        return {
            "linear": disentangle.FlatClassifier(signal=signal),
            "sm-cs": gu.classifier(run, disentangle.Disentangler(**shared)),
            "proposed-cs": gu.classifier(run, disentangle.Cascade(**shared), "c", "s"),
        }

    return run, candidates


def test_tuning_goes_on_at_the_rate_at_which_training_ended(cascade_run):
    run = replace(cascade_run[0], parameters=replace(cascade_run[0].parameters, profile="full"))
    training, tuning = autoencoder_settings(run)["schedule"], gu.tuning_schedule(run)
    assert tuning.rate(1, 0) == training.rate(training.epochs, 0) == training.rate(1, 0) / 16


@pytest.mark.slow
def test_the_cascades_experiments_score_everyone_in_every_cell(cascade_run, monkeypatch):
    run, candidates = cascade_run
    monkeypatch.setattr(gu_sensors, "NOISE", {"rgbd": (3,)})
    monkeypatch.setattr(gu_sensors, "PEOPLE", (2,))
    gu_sensors.vary_noise_and_people(run, candidates, "smoke")
    gu_sensors.vary_tuning(run, candidates, "smoke")
    scores = run.results.per_fold("proposed-cs", modality="rgbd", noise="3", people="2")
    assert list(scores.index) == ["1", "2", "3", "4"]
    assert gu_sensors.teacher_table(run.results).shape == (1, 4)
    assert gu_sensors.tuning_table(run.results).shape == (2, 4)
