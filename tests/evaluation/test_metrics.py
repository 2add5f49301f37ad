import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gaitnb import GaitnbError
from gaitnb.evaluation import Results, accuracy_by_fold, confusion, interval, per_class
from gaitnb.evaluation.results import result_rows

TABLE = pd.DataFrame(
    {"fold": list("111122"), "label": list("aabcab"), "predicted": list("abbaab")}
).assign(method="m", seed=0, loss=np.nan, parameters=7, seconds=2.0)


def test_metrics_by_hand():
    assert accuracy_by_fold(TABLE).loc["m"].to_dict() == {"1": 0.5, "2": 1.0}
    assert confusion(TABLE).to_numpy().tolist() == [[2, 1, 0], [0, 2, 0], [1, 0, 0]]
    expected = [[4 / 6, 2 / 3, 2 / 3, 2 / 3], [5 / 6, 1, 3 / 4, 2 / 3], [5 / 6, 0, 1, np.nan]]
    np.testing.assert_allclose(per_class(confusion(TABLE)), expected)


def test_methods_are_never_pooled_in_one_matrix():
    with pytest.raises(GaitnbError, match="several methods"):
        confusion(pd.concat([TABLE, TABLE.assign(method="other")]))


def test_the_interval_agrees_with_the_normal_one_for_many_people():
    scores = np.tile([0.6, 1.0], 200)  # mean 0.8, standard error 0.01
    assert interval(scores) == pytest.approx((0.8 - 0.0196, 0.8 + 0.0196), abs=0.0015)
    assert interval([0.9, 0.9]) == (0.9, 0.9)
    assert interval([0.9]) is None


def test_results_weigh_people_equally_and_survive_a_round_trip(tmp_path):
    rows = result_rows(TABLE) + result_rows(TABLE.head(4), task="final test")
    Results({"format": 1, "results": rows}).write(tmp_path / "metrics.json")
    json.loads((tmp_path / "metrics.json").read_text(), parse_constant=pytest.fail)
    results = Results.read(tmp_path / "metrics.json")
    assert (results.value("m"), results.value("m", task="final test")) == (0.75, 0.5)
    assert results.value("m", "training_seconds") == 4
    assert results.find("m", "precision", **{"class": "c"}) is None
    pd.testing.assert_frame_equal(results.confusion("m"), confusion(TABLE))
    with pytest.raises(GaitnbError, match="no loss for m"):
        results.value("m", "loss")


def test_format_1_opens():
    results = Results.read(Path(__file__).parent.parent / "formats" / "metrics-1.json")
    assert results.content["dataset"]["simulated"] is True
    assert results.per_fold("linear").to_dict() == {"1": 0.5, "2": 1.0}
    assert results.confusion("linear").to_numpy().tolist() == [[2, 0], [1, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [("{", "damaged"), ("[]", "damaged"), ('{"format": 999, "results": []}', "Upgrade")],
)
def test_other_files_are_refused(tmp_path, text, message):
    (tmp_path / "metrics.json").write_text(text)
    with pytest.raises(GaitnbError, match=message):
        Results.read(tmp_path / "metrics.json")
