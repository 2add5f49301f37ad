"""What a report's page says, and which cells it runs."""

import re
import subprocess
import sys

import pytest

import gaitbook
from gaitbook.reporting.batch_summary import BatchRun, write_summary
from gaitbook.reporting.cells import notebook_to_run
from gaitbook.reporting.findings import Findings
from gaitbook.reporting.grids import combinations
from gaitbook.reporting.limits import limits_of
from gaitbook.reporting.pages import for_a_report
from gaitbook.run.catalogue import CHAPTERS
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Results

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS.values(), ids=CHAPTERS)
CHAPTER = CHAPTERS["skeleton_pressure"]
TEACHING = r"\.recorded|Recorded|recorded_runs|in_short|limps_figure|simulate\.|print_shapes"
ASIDES = r"scarce = run\.predict\(|score_table\((?=run)"  # which record nothing
RECORDS = (
    r"run\.(record|evaluate|predict|save)\(|\.enter\(|side_experiments|(score|measure)\w*\(run"
)


def code_of(chapter, methods="all", *, lesson=False):
    cells = notebook_to_run(chapter, methods, lesson=lesson).cells
    return "\n".join(cell.source for cell in cells if cell.cell_type == "code")


@each_chapter
def test_a_report_runs_no_lesson_and_lacks_nothing_that_it_needs(chapter):
    code, whole = code_of(chapter), code_of(chapter, lesson=True)
    assert not re.search(TEACHING, code) and re.search(TEACHING, whole)
    code, whole = (re.sub(ASIDES, "aside(", text) for text in (code, whole))
    assert re.findall(RECORDS, code) == re.findall(RECORDS, whole)
    undefined = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "F821", "-"]
    for text in {code, code_of(chapter, ["linear"])}:
        found = subprocess.run(undefined, input=text, capture_output=True, encoding="utf-8")
        assert found.returncode == 0, found.stdout
    assert not chapter.ranks_methods or chapter.words["baseline"] in chapter.methods


def results_of(scores, **parameters):
    rows = [
        {"method": name, "metric": "accuracy", "value": sum(own) / len(own), "ci": [0.5, 0.95]}
        | {"per_fold": dict(enumerate(own))}
        for name, own in scores.items()
    ]
    about = {"name": "clinic", "simulated": False, "registered": False, "labels": {"a": 3, "b": 1}}
    given = {"profile": "full", "protocol": "subject"} | parameters
    return Results(
        {"chapter": CHAPTER.name, "parameters": given, "dataset": about, "results": rows}
    )


@pytest.mark.parametrize(
    ("scores", "said", "not_said"),
    [
        ({"linear": [0.5] * 5, "skeleton-cnn": [0.9] * 5}, "40.0 points above the baseline", "tie"),
        (
            {"linear": [0.5] * 5, "skeleton-cnn": [0.4, 0.4, 0.5, 0.6, 0.7]},
            "may be a tie",
            "Nothing",
        ),
        ({"linear": [0.9] * 5, "skeleton-cnn": [0.5] * 5}, "Nothing scored above", "points"),
        ({"skeleton-cnn": [0.9] * 4}, "linear, was not scored.*75.0%.*no interval", "95%"),
    ],
)
def test_the_best_score_is_set_against_the_baseline(scores, said, not_said):
    text = " ".join(Findings(CHAPTER, results_of(scores)).sentences())
    assert re.search(said, text) and not_said not in text


def test_only_the_limits_that_apply_are_given():
    own = " ".join(limits_of(CHAPTER, results_of({"linear": [1]})))
    assert not re.search("acted|simulated|quote|picks the epoch", own)
    results = results_of({"linear": [1]}, profile="quick", protocol="paper")
    results.content["dataset"] |= {"name": "jun-azure", "registered": True}
    assert re.search("acted.*picks the epoch", " ".join(limits_of(CHAPTER, results)))


def test_a_grid_takes_a_pattern_and_a_name_that_looks_like_one(saved, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved("", "walk[1].c3d"), saved("", "a/manifest.csv"), saved("", "b/other.csv")
    chapter = CHAPTERS["gait_data"]
    assert combinations(chapter, {"file": "walk[1].c3d"}, {}) == [{"file": "walk[1].c3d"}]
    assert combinations(chapter, {"dataset": "?"}, {}) == [{"dataset": "a"}]
    with pytest.raises(GaitnbError, match=r"No file matches \*\.trc"):
        gaitbook.batch("gait_data", {"file": ["*.c3d", "*.trc"]}, out="out")


def test_a_tie_is_called_one():
    scores = {"linear": [0.5] * 2, "skeleton-cnn": [1] * 2, "skeleton-gru": [1] * 2}
    first = next(Findings(CHAPTER, results_of(scores)).sentences())
    assert first.startswith("skeleton-cnn shares the highest accuracy with 1 more")


def test_a_method_that_was_scored_on_fewer_people_cannot_win():
    findings = Findings(CHAPTER, results_of({"linear": [1, 0.6], "skeleton-gru": [0.9]}))
    assert findings.best.method == "linear"
    assert "not ranked: skeleton-gru" in " ".join(findings.sentences())


def test_a_profile_that_leaves_recordings_out_says_so():
    limits = limits_of(CHAPTERS["benchmark"], results_of({"linear": [1]}, profile="quick"))
    assert "at most 5 recordings of each kind" in " ".join(limits)


def test_a_report_advises_only_flags_that_it_takes(saved, tmp_path):
    file = saved("acc_x,acc_y,acc_z\n" + "0.1,0.2,9.8\n0.2,0.1,9.7\n" * 50)
    with pytest.raises(GaitnbError, match=r"the option rate_hz \(-p rate_hz\)"):
        gaitbook.report("gait_data", {"file": file}, out=tmp_path / "out")
    said = "If that is wrong, set the option height_m (--height-m)."
    assert for_a_report(said).endswith("height_m (-p height_m).")
    assert for_a_report(f"{said} In a manifest, options are columns.").count("-") == 0


def test_a_grid_of_walks_leads_with_their_gait_and_not_with_the_detectors(tmp_path):
    rows = [{"method": "zeni", "metric": "found", "class": "strike", "value": 1}]
    rows += [{"method": "sole-roll", "metric": "speed_m_s", "value": 1.2}]
    about = {"name": "walk.c3d", "simulated": False, "partial": False}
    results = Results({"chapter": "gait_data", "dataset": about, "results": rows})
    run = BatchRun(CHAPTERS["gait_data"], {"file": "walk.c3d"}, ["file"], tmp_path, "", results)
    page = write_summary("gait_data", [run], tmp_path)[0].read_text(encoding="utf-8")
    assert re.findall("<h2>(.*)</h2>", page) == ["speed (m/s)", "strike: found (%)"]
    assert "peeking" not in page and "<td>measured</td>" in page and "sole-roll" not in page


def test_a_batch_repeats_the_warning_that_goes_with_its_figures(tmp_path):
    for warnings in (["Too few strides."], []):
        results = results_of({"linear": [0.5, 0.7]})
        results.content["dataset"] |= {"partial": False}
        results.content["warnings"] = warnings
        run = BatchRun(CHAPTER, {"seed": 0}, ["seed"], tmp_path, "", results)
        page = write_summary(CHAPTER.name, [run], tmp_path)[0].read_text(encoding="utf-8")
        assert ("Too few strides." in page) == bool(warnings)
