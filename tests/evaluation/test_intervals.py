"""A 95% interval holds the truth about that often, with as few people as a study has."""

import numpy as np
import pandas as pd
import pytest

from gaitnb.evaluation import accuracy_by_person, interval
from gaitnb.evaluation.intervals import pooled
from gaitnb.evaluation.papers.patients import balanced_accuracy

SCORES = {  # a person's score, whose true mean is 0.8
    "bell-shaped": lambda rng, size: rng.normal(0.8, 0.05, size),
    "of twenty trials": lambda rng, size: rng.binomial(20, rng.beta(12, 3, size)) / 20,
    "of one trial": lambda rng, size: rng.binomial(1, 0.8, size),
}


@pytest.mark.parametrize("people", [5, 12])
@pytest.mark.parametrize("kind", SCORES)
def test_it_holds_the_true_mean(kind, people):
    studies = SCORES[kind](np.random.default_rng(0), (1000, people))
    ends = np.array([interval(scores, share=True) for scores in studies])
    assert np.mean((ends[:, 0] <= 0.8) & (ends[:, 1] >= 0.8)) >= 0.92


def test_by_hand():
    assert interval([1, 2, 3]) == pytest.approx((2 - 2.4841, 2 + 2.4841), abs=1e-3)
    assert interval([0.9, 1, 0.95], share=True) == pytest.approx((0.8258, 1), abs=1e-3)
    assert interval([1] * 20, share=True) == pytest.approx((0.025 ** (1 / 20), 1))
    assert interval([1]) is None and interval([1, np.nan]) is None


def test_the_jackknife_of_a_plain_mean_is_students_interval():
    people = pd.DataFrame({"total": [3.0, 1, 4, 1, 5], "count": 1})
    found = pooled(lambda sums: sums["total"] / sums["count"], people)
    assert found["value"] == 2.8 and found["ci"] == pytest.approx(interval(people["total"]))


def test_a_balanced_accuracy_is_as_unsure_as_its_rarest_class():
    table = pd.DataFrame({"label": ["ill"] * 4 + ["well"] * 96, "fold": "1"})
    table = table.assign(subject=table.index, predicted=["ill"] * 2 + ["well"] * 98)
    found = balanced_accuracy(table)
    assert found["value"] == 0.75 and found["ci"][0] < 0.5


def test_people_are_kept_apart_within_a_fold():
    table = pd.DataFrame({"subject": list("aabc"), "predicted": list("xyxy"), "fold": "1"})
    by_person = accuracy_by_person(table.assign(method="mine", label="x"))
    assert by_person.loc["mine"].to_dict() == {"a": 0.5, "b": 1, "c": 0}
