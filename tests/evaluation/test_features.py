import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

from gaitnb import evaluation
from gaitnb.datasets import Dataset
from gaitnb.evaluation import Results
from gaitnb.io import Recording


def predictions(protocol="subject"):
    """Two people with the feature and two without, with four cycles each."""
    scores = [3, 2, 1, -1, 2, 1, -2, -3, 1, -1, -2, -4, -1, -2, -3, -5]
    return pd.DataFrame(
        {
            "subject": np.repeat(list("abcd"), 4),
            "label": np.repeat(["flat+bow", "flat", "bow", "normal"], 4),
            "score: flat": scores,
            "equal error: flat": 2.5,
            "95% sensitivity: flat": -10.0,
        }
    ).assign(method="m", protocol=protocol, fold="1", seed=0)


def test_the_figures_by_hand():
    answers = evaluation.feature_answers(predictions())
    assert evaluation.feature_scores(answers).loc["flat"].to_dict() == pytest.approx(
        {
            "sensitivity": 5 / 8,
            "specificity": 7 / 8,
            "balanced_accuracy": 0.75,
            "precision": 5 / 6,
            "auc": roc_auc_score(answers["has"], answers["score"]),
        }
    )


def test_two_cycles_of_four_lose_the_vote():
    voted = evaluation.feature_scores(evaluation.feature_answers(predictions()), vote=True)
    assert voted.loc["flat", ["sensitivity", "specificity"]].tolist() == [0.5, 1]


@pytest.mark.parametrize(("protocol", "sensitivity"), [("subject", 1 / 8), ("paper", 6 / 8)])
def test_only_the_papers_protocol_moves_the_threshold_to_suit_the_scored(protocol, sensitivity):
    answers = evaluation.feature_answers(predictions(protocol))
    results = Results({"results": evaluation.feature_rows(answers)})
    assert results.value("m", "sensitivity", threshold="equal error") == sensitivity
    assert results.value("m", "balanced_accuracy", **{"class": "flat"}) == 0.75


def test_a_perfect_sensitivity_at_the_papers_rarest_feature_is_mostly_false_alarms():
    assert evaluation.predictive_value(1, 0.868, 0.039) == pytest.approx(39 / (39 + 961 * 0.132))


def test_every_fold_gets_its_share_of_a_rare_feature_and_nobody_twice():
    labels = ["rare+common", "common", "normal", "normal"] * 4  # dealt in order, one fold has all
    index = pd.DataFrame({"subject": range(16), "trial": 1, "label": labels})
    data = Dataset(index, [Recording({})] * 16)
    folds = evaluation.folds_of_people(data)
    assert all(sorted(fold.scored(data).labels) == sorted(labels[:4]) for fold in folds)
    assert sorted(p for fold in folds for p in fold.test) == sorted(data.subjects)
