from dataclasses import replace

import pandas as pd
import pytest

from gaitnb import GaitnbError, evaluation, models
from gaitnb.io import Recording
from tests import made


def test_paired_tests_by_hand():
    scores = {
        "best": [0.9] * 5,
        "behind": [0.8, 0.7, 0.8, 0.6, 0.85],
        "even": [1, 0.8, 1, 0.8, 0.9],
    }
    rows = [
        {"method": name, "metric": "accuracy", "per_fold": dict(enumerate(own))}
        for name, own in scores.items()
    ]
    tests = evaluation.paired_tests(evaluation.Results({"results": rows}), "best")
    assert tests["difference"].tolist() == pytest.approx([-0.15, 0])
    assert tests["p"].tolist() == pytest.approx([2 / 2**5, 1])  # all five signs agree
    assert tests["p_holm"].tolist() == pytest.approx([2 * 2 / 2**5, 1])


def test_people_count_equally_whatever_their_number_of_trials():
    table = pd.DataFrame(
        {"subject": list("1112") * 2, "seed": [0] * 4 + [1] * 4, "predicted": list("aaabaaaa")}
    ).assign(label="a", method="m", fold="all", loss=0, parameters=1, seconds=3)
    rows = evaluation.person_rows(table.assign(prediction_seconds=2))
    results = evaluation.Results({"results": rows})
    assert (results.value("m"), results.value("m", "worst_person")) == (0.75, 0.5)
    assert (results.value("m", seed="0"), results.value("m", seed="1")) == (0.5, 1)
    assert (results.value("m", "fit_seconds"), results.value("m", "prediction_seconds")) == (3, 0.5)


def test_across_datasets_keeps_namesakes_apart_and_matches_joints_by_name():
    train = made.dataset()
    walks = [
        Recording({"skeleton": made.skeleton(made.walk(gait, 99, layout="kinect-v2"), "kinect-v2")})
        for gait in (0, 0, 5, 5)
    ]
    test = replace(train.where(subject="1"), recordings=walks, name="other")
    both, (fold,) = evaluation.across_datasets(train, test)
    assert len(fold.scored(both)) == 4 and len(both.subjects) == 4
    assert both[0]["skeleton"].channels == both[-1]["skeleton"].channels
    knees = [r["skeleton"].select(["knee_left"]).values for r in (both[-1], walks[-1])]
    assert (knees[0] == knees[1]).all()
    assert len(evaluation.evaluate({"m": models.LinearBaseline()}, both, [fold])) == 4
    with pytest.raises(GaitnbError, match="recordings in common"):
        evaluation.across_datasets(train, train.where(subject="2"))
    with pytest.raises(GaitnbError, match="Spell the same gaits"):
        evaluation.across_datasets(train, replace(test, index=test.index.assign(label="x")))


def test_k_fold_keeps_groups_together_and_admits_its_protocol():
    dealt, folds = evaluation.k_fold(models.cut_windows(made.dataset()), 4, together=["walk"])
    assert (dealt.index.groupby("walk")["part"].nunique() == 1).all()
    assert dealt.index["part"].nunique() == 4 and {f.protocol for f in folds} == {"paper"}
