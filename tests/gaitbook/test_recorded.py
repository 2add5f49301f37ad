import json
import shlex
from pathlib import Path

import pandas as pd
import pytest
from nbformat.v4 import new_notebook

from gaitbook import recorded
from gaitbook.chapters.benchmark import contest as benchmark
from gaitbook.chapters.cross_modal import CHAPTER as CROSS_MODAL
from gaitbook.chapters.cross_modal import gu_sensors
from gaitbook.chapters.cross_subject import CHAPTER as CROSS_SUBJECT
from gaitbook.chapters.cross_subject.gu_subjects import retargeting_by_person
from gaitbook.chapters.imu_position import mu
from gaitbook.chapters.patients import patient_tables
from gaitbook.chapters.skeleton_pressure import CHAPTER as SKELETON_PRESSURE
from gaitbook.chapters.skeleton_pressure.barbiero_zane import Comparison
from gaitbook.reporting.batch_summary import BatchRun, write_summary
from gaitbook.reporting.report_page import report_page
from gaitbook.reporting.scoreboard import scores
from gaitbook.reporting.verdicts import gap, verdict
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.provenance import with_own_folder
from gaitnb.datasets.registry import registry
from gaitnb.evaluation import Results, interval
from gaitnb.evaluation.results import SHARES
from gaitnb.files import shipped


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
                    "value": sum(s) / len(s),
                    "per_fold": dict(enumerate(s)),
                }
                for m, s in methods.items()
            ]
        }
    )


def test_a_verdict_names_the_winner_even_if_it_is_the_baseline():
    results = scoring(net=[0.8] * 6, linear=[0.9] * 6, lucky=[1, 0.7] * 3)
    assert verdict(results, "net", "linear").startswith(
        "`linear` (90.0%) beats `net` (80.0%) by 10"
    )
    assert "is ahead of" in verdict(results, "lucky", "net")


def test_no_method_beats_another_above_a_p_of_five_percent():
    """Resampling four people leaves out 0 here, but the t-test's p is 0.11."""
    results = scoring(net=[0.81, 0.82, 0.9, 0.95], linear=[0.8] * 4)
    assert "is ahead of" in verdict(results, "net", "linear")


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
    "patients_gaitpdb_subject",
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


def test_the_runs_on_patients_count_each_person_once_and_show_no_leak():
    book = patient_tables.Recorded()
    for run, people in ((book.parkinson, 156), (book.injuries, 194)):
        counts = run.confusion("chosen").to_numpy()
        assert counts.sum() == people and len(run.per_fold("chosen")) == 10
        assert run.value("chosen") == pytest.approx(counts.trace() / people)
    assert max(map(book.parkinson.value, book.parkinson.methods)) < 0.92
    low, high = book.injuries.find("linear", "accuracy", split="person", unit="recording")["ci"]
    assert low < book.published["slijepcevic"]["SVM"] / 100 < high


def test_our_variants_beat_the_animator_and_the_papers_classifier_in_the_recorded_run():
    real = recorded("cross_subject_jun-azure_subject")
    far = retargeting_by_person(real).mean(axis=1)
    assert far["another recorded cycle"] < far["proposed-bones"] < far["animator"] < far["proposed"]
    assert real.value("proposed-augmented") >= 0.92 > real.value("proposed")


def test_the_scoreboard_says_which_data_each_figure_is_from():
    table = scores()
    fused = table.loc["3. Barbiero and Zane\nlimps, real"]
    run = recorded("skeleton_pressure_jun-azure_subject")
    assert list(fused) == [86.9, 100 * run.value("hybrid-3step"), 100 * run.value("linear")]
    assert all(title.endswith((", real", ", simulated")) for title in table.index)


def test_every_ranked_rival_has_levelled_off_and_the_whole_set_is_given():
    book = benchmark.Recorded()
    ranks = benchmark.ranking(book.within)["rank"]
    assert list(ranks.index[ranks == "unfinished"]) == ["skeleton-gru"]
    assert min(book.within.value(f"skeleton-{name}") for name in ("gru", "inception")) > 0.75
    assert "7,200 files" in book.whole_set() and "97.5 (95.2 to 99.8)" in book.whole_set()


def test_the_critic_helps_on_the_limps_with_each_of_three_seeds():
    run = mu.Recorded().limps
    for seed in "012":
        assert run.value("dann", seed=seed) > run.value("source-only", seed=seed) + 0.05
    assert list(mu.by_angle(run).index) == [0, 20, 45, 70, 90, 135, 180]


def test_the_cascade_is_recorded_on_everyone_beside_ridge_regression():
    for run, modality in gu_sensors.recorded_runs().values():
        far = run.per_fold("proposed-cs", "distance_m", modality=modality, of="ridge regression")
        assert len(far) == run.content["dataset"]["people"]


COMMANDS = {
    path.stem: json.loads(path.read_bytes())["command"]
    for path in sorted(shipped("data", "results").glob("*.json"))
}
REPORTS = [name for name, command in COMMANDS.items() if command.startswith("gaitnb report")]


def test_a_recorded_command_has_a_folder_of_its_own():
    assert all(COMMANDS[n].startswith("python -m scripts.") for n in COMMANDS.keys() - REPORTS)
    words = [shlex.split(COMMANDS[name]) for name in REPORTS]
    assert len({own[-1] for own in words}) == len(REPORTS) > 20
    assert all(with_own_folder(own[:-2]) == shlex.join(own) for own in words)


@pytest.mark.parametrize("name", REPORTS)
def test_a_recorded_run_renders_as_a_report_and_in_a_batch_summary(name, tmp_path):
    results = recorded(name)
    chapter = CHAPTERS[results.content["chapter"]]
    first = chapter.headline(results)[0]
    page = report_page(chapter, new_notebook(), results).decode()
    assert f">{first.text}</td>" in page
    run = BatchRun(
        chapter,
        results.content["parameters"] | {"methods": "all"},
        ["seed"],
        Path(name),
        "",
        results,
    )
    page, table = write_summary(results.content["chapter"], [run], tmp_path)
    assert first.text in page.read_text()
    assert pd.read_csv(table)["value"][0] == pytest.approx(first.value)


@pytest.mark.parametrize("name", REPORTS)
def test_a_recorded_interval_over_people_is_the_one_that_they_give_today(name):
    run = recorded(name).content
    for row in run["results"]:
        if row.get("ci") and len(row.get("per_fold", ())) == run["dataset"]["people"]:
            today = interval(row["per_fold"].values(), share=row["metric"] in SHARES)
            assert row["ci"] == pytest.approx(today), row
