"""An interval is over people however they were dealt, and a measurement is no class."""

import json
from contextlib import nullcontext
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gaitbook.reporting.findings import Findings
from gaitbook.run.declaring import declare
from gaitnb import GaitnbError, evaluation
from gaitnb.datasets import with_target
from gaitnb.evaluation import Results
from gaitnb.evaluation.results import result_rows
from gaitnb.models import NoSignal
from gaitnb.models.method import classes_of
from tests import made


def answers(right, folds, method="mine", trials=1):
    """People who are dealt in turn, so that the folds' means hardly differ."""
    table = pd.DataFrame({"subject": np.arange(len(right)).astype(str), "label": "a"})
    table = table.assign(
        predicted=np.where(right, "a", "b"), fold=(table.index % folds).astype(str)
    )
    table = table.assign(method=method, seed=0, loss=1.0 - right, parameters=1, seconds=1)
    return table.loc[table.index.repeat(trials)].reset_index(drop=True)


def results_of(*tables):
    about = {"people": 200, "labels": {"a": 200}}
    return Results({"dataset": about, "results": result_rows(pd.concat(tables, ignore_index=True))})


@pytest.mark.parametrize(("folds", "trials"), [(5, 1), (2, 1), (5, 10), (200, 3)])
def test_the_interval_is_that_of_200_coins(folds, trials):
    results = results_of(answers(np.arange(200) < 140, folds, trials=trials))
    margin = 1.96 * np.sqrt(0.7 * 0.3 / 200)
    for metric, mean in {"accuracy": 0.7, "loss": 0.3}.items():
        row = results.find("mine", metric)
        assert row["value"] == pytest.approx(mean) and len(row["per_fold"]) == folds
        assert row["ci"] == pytest.approx((mean - margin, mean + margin), abs=0.01)
    assert len(results.per_person("mine")) == 200


def test_one_persons_folds_give_no_interval_over_people():
    table = answers(np.arange(20) < 14, 4).assign(subject="me")
    assert results_of(table).find("mine", "accuracy")["ci"] is None


def test_a_lead_is_tested_person_by_person():
    """It is 5 points in every fold, but 40 people gain and 30 lose."""
    people = np.arange(200)
    results = results_of(
        answers(people < 140, 5), answers((people >= 40) & (people < 170), 5, "old")
    )
    test = evaluation.paired_tests(results, "old").loc["mine"]
    assert test["difference"] == pytest.approx(0.05) and test["low"] < 0 and test["p"] > 0.2
    chapter = declare("study", methods={"mine": "", "old": ""}, baseline="old")
    said = " ".join(Findings(chapter, results).sentences())
    assert "70.0% (95% interval 63.1" in said and "may be a tie" in said


@pytest.mark.parametrize(
    ("labels", "refused"),
    [
        (np.arange(24), True),
        (np.arange(24) % 6 / 2, True),
        ([f"{n},5" for n in range(24)], True),
        (np.arange(24) % 5, False),
        ([f"gait {n}" for n in range(24)], False),
    ],
)
def test_labels_that_look_measured_are_refused_as_classes(labels, refused):
    data = made.dataset(people=1).take([0] * 24)
    index = data.index.assign(subject=[f"p{n}" for n in range(24)], label=list(map(str, labels)))
    data = replace(data, index=index)

    def scored(data):
        return evaluation.evaluate({"blind": NoSignal()}, data, evaluation.folds_of_people(data, 2))

    for use in (classes_of, scored):
        with pytest.raises(GaitnbError, match="like measurements") if refused else nullcontext():
            use(data)
        assert len(use(with_target(data, numeric=False))) > 4


@pytest.mark.filterwarnings("error")
def test_speeds_at_which_everybody_walks_are_classes():
    data = made.dataset(people=1).take([0] * 20)
    index = data.index.assign(
        subject=list("abcd") * 5, label=np.repeat(["0.8", "1", "1.2", "1.4", "1.6"], 4)
    )
    assert len(classes_of(replace(data, index=index))) == 5


@pytest.mark.parametrize(
    "change",
    [{"method": None}, {"value": "1"}, {"ci": [1]}, {"per_fold": [1]}, {"predicted": {"a": []}}],
)
def test_a_malformed_row_is_refused_on_reading(change, saved):
    row = {"method": "mine", "metric": "accuracy", "value": 1}
    assert Results.read(saved(json.dumps({"format": 1, "results": [row]}))).methods == ["mine"]
    for bad in (row | change, [row]):
        with pytest.raises(GaitnbError, match="damaged"):
            Results.read(saved(json.dumps({"format": 1, "results": [row, bad]})))
