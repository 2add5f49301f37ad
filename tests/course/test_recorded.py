import pandas as pd
import pytest

from gaitnb.course import recorded
from gaitnb.course.barbiero_zane import Comparison
from gaitnb.course.chapters import CHAPTERS, CROSS_MODAL, CROSS_SUBJECT, SKELETON_PRESSURE
from gaitnb.course.gu_subjects import retargeting_by_person
from gaitnb.course.scoreboard import entries
from gaitnb.course.verdicts import gap, verdict
from gaitnb.datasets.registry import registry
from gaitnb.evaluation import Results


@pytest.mark.parametrize(("protocol", "people"), [("paper", 11), ("subject", 12)])
def test_the_recorded_runs_are_full_runs_on_all_the_real_data(protocol, people):
    results = recorded(f"skeleton_pressure_jun-azure_{protocol}")
    parameters, dataset = results.content["parameters"], results.content["dataset"]
    assert (parameters["profile"], parameters["protocol"]) == ("full", protocol)
    assert (parameters["epochs"], parameters["folds"]) == (None, None)
    assert (dataset["digest"], dataset["recordings"]) == (registry()["jun-azure"].digest, 1440)
    for method in SKELETON_PRESSURE.methods:
        counts = results.confusion(method).to_numpy()
        assert counts.sum() == 120 * people
        assert results.value(method) == pytest.approx(counts.trace() / counts.sum())


def test_the_two_recorded_runs_nearly_agree_where_they_overlap():
    """They come from two machines, whose rounding acts like another seed."""
    book, cnn = Comparison(), "skeleton-cnn"
    assert abs(book.honest.value(cnn, protocol="paper") - book.paper.value(cnn)) < 0.02
    honest = book.honest.per_fold(cnn)[:11].mean()
    assert abs(book.paper.value(cnn, protocol="subject") - honest) < 0.02


@pytest.mark.parametrize("dataset", ["simulated", "jun-azure"])
def test_the_short_recipe_is_recorded_on_everyone(dataset):
    results = recorded(f"skeleton_pressure_{dataset}_subject_quick")
    given = results.content["parameters"]
    assert (given["profile"], given["epochs"], given["dataset"]) == ("quick", None, dataset)
    assert len(results.per_fold("hybrid-3step")) == 12


def scoring(**methods):
    return Results(
        {
            "results": [
                {
                    "method": m,
                    "metric": "accuracy",
                    "value": sum(s) / 4,
                    "per_fold": dict(enumerate(s)),
                }
                for m, s in methods.items()
            ]
        }
    )


def test_a_verdict_names_the_winner_even_if_it_is_the_baseline():
    results = scoring(net=[0.8] * 4, linear=[0.9] * 4, lucky=[1, 1, 0.7, 0.7])
    assert verdict(results, "net", "linear").startswith(
        "`linear` (90.0%) beats `net` (80.0%) by 10"
    )
    assert "cannot tell from a tie" in verdict(results, "lucky", "net")


def test_a_gap_pairs_people():
    first, second = pd.Series({"1": 0.9, "2": 0.6}), pd.Series({"2": 0.5, "1": 0.8, "3": 0.0})
    assert gap(first, second) == "+10.0 points (95% interval +10.0 to +10.0)"


@pytest.mark.parametrize("chapter", [CROSS_SUBJECT, CROSS_MODAL], ids=lambda chapter: chapter.name)
@pytest.mark.parametrize("dataset", ["simulated", "jun-azure"])
def test_the_runs_on_gu_et_al_are_full_and_cover_every_method(chapter, dataset):
    results = recorded(f"{chapter.name}_{dataset}_subject")
    parameters, data = results.content["parameters"], results.content["dataset"]
    assert (parameters["profile"], parameters["epochs"], data["name"]) == ("full", None, dataset)
    assert set(results.methods) == set(chapter.needs)
    for method in chapter.methods:
        assert len(results.per_fold(method)) == (parameters["folds"] or data["people"])


LATER_RUNS = [
    "honest_evaluation_jun-azure_subject",
    "benchmark_jun-azure_subject",
    *(f"anomalous_features_{data}_subject" for data in ("simulated", "jun-azure")),
    *(
        f"imu_position_{task}_{protocol}"
        for task in ("pattern_simulated", "pattern_dsads", "phase_simulated", "phase_voisard")
        for protocol in ("paper", "subject")
    ),
    *(f"phone_anomaly_{data}_subject" for data in ("simulated", "dsads")),
]


@pytest.mark.parametrize("name", LATER_RUNS)
def test_a_recorded_run_is_what_its_name_says(name):
    results = recorded(name)
    chapter, given, data = (results.content[key] for key in ("chapter", "parameters", "dataset"))
    assert name == "_".join(
        filter(None, [chapter, given.get("task"), data["name"], given["protocol"]])
    )
    assert (given["profile"], given["epochs"], given["folds"]) == ("full", None, None)
    assert data["simulated"] or data["digest"] == registry()[data["name"]].digest
    assert set(results.methods) == set(CHAPTERS[chapter].needs)


def test_bone_net_meets_its_targets_in_the_recorded_runs():
    within, across = (recorded(f"benchmark_{n}_subject") for n in ("jun-azure", "jun-kinect2"))
    assert within.value("bone-net", "parameters") < 100_000
    seeds = [within.value("bone-net", seed=seed) for seed in "012"]
    assert within.value("bone-net") == pytest.approx(sum(seeds) / 3) and sum(seeds) / 3 >= 0.98
    assert within.value("bone-net", "worst_person") >= 0.9
    assert across.content["train_on"]["digest"] == registry()["jun-azure"].digest
    assert across.value("bone-net") >= 0.88
    assert set(across.methods) == set(within.methods)


def test_our_variants_beat_the_animator_and_the_papers_classifier_in_the_recorded_run():
    real = recorded("cross_subject_jun-azure_subject")
    far = retargeting_by_person(real).mean(axis=1)
    assert far["another recorded cycle"] < far["proposed-bones"] < far["animator"] < far["proposed"]
    assert real.value("proposed-augmented") >= 0.92 > real.value("proposed")


def test_the_scoreboard_says_which_data_each_figure_is_from():
    rows = {(e.method, row["Data"], row["Protocol"]): row for e in entries() for row in e.rows()}
    fused = rows["hybrid-3step", "real: jun-azure", "paper"]
    run = recorded("skeleton_pressure_jun-azure_paper")
    assert fused["Ours (%)"] == f"{100 * run.value('hybrid-3step'):.1f}"
    assert "-p dataset jun-azure" in fused["command"] and "-p protocol paper" in fused["command"]
    for (_, data, _), row in rows.items():
        assert (data == "simulated") == ("-p dataset simulated" in row["command"])
    assert ("bone-net", "real: jun-kinect2 (a sample)", "subject, trained on jun-azure") in rows
