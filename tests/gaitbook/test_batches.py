import csv
import shutil
import subprocess
import sys
import time

import psutil
import pytest

from gaitbook import batch
from gaitbook.cli import main
from gaitbook.reporting.grids import combinations, read_grid
from gaitbook.run.catalogue import CHAPTERS
from gaitnb import GaitnbError
from gaitnb.evaluation import Results
from gaitnb.files import shipped

pytestmark = pytest.mark.slow

CHAPTER = "honest_evaluation"


def summary(out):
    with (out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def until(condition):
    for _ in range(3000):
        if found := condition():
            return found
        time.sleep(0.1)
    pytest.fail("It never happened.")


def test_a_grid_gives_every_distinct_combination_with_its_values_as_typed(saved):
    text = "\ufeffformat: 1\r\nseed: [010, 10, 1]\nfolds:\nmethods:\n- linear\n- [linear, agfv]\n"
    runs = combinations(CHAPTERS["anomalous_features"], read_grid(saved(text)), {"jobs": "1"})
    assert [(run["seed"], run["methods"]) for run in runs] == [
        (seed, methods) for seed in (10, 1) for methods in (("linear",), ("linear", "agfv"))
    ]
    assert {(run["jobs"], run["folds"]) for run in runs} == {(1, None)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: [0, 1, x]\nprofile: [smoke, fast]", "(?s)profile 'fast'.*seed cannot be 'x'"),
        ("seeds: [0]", "Did you mean 'seed'"),
        ("seed: 0\nseed: 1", "seed twice"),
        ("seed: []", "no values for seed"),
        ("seed: [0", "not YAML near line 1"),
        ("- seed", "names no parameters"),
        ("seed: {a: 1}", "nested too deeply"),
        ("dataset: [simulated, jun-azure]", "gaitnb data fetch jun-azure"),
        ("output_dir: x", "its own output_dir"),
        ("format: 2", "Upgrade gaitnb"),
    ],
)
def test_a_mistake_anywhere_in_the_grid_is_refused_before_any_run(text, message, saved, tmp_path):
    with pytest.raises(GaitnbError, match=message):
        batch(CHAPTER, saved(text, "grid.yml"), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_failed_run_is_listed_and_mended_data_is_run_again(saved, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(shipped("data/samples/simulated_markers.c3d"), "=simulated <b>&.c3d")
    saved("no walk", "walk.c3d")
    grid = saved("file: [walk.c3d, '=simulated <b>&.c3d']", "grid.yml")
    command = ["report", "gait_data", "--grid", str(grid), "--out", "out"]
    assert main(command) == 1
    assert "1 of 2 runs failed" in capsys.readouterr().err
    failed, *rows = summary(out := tmp_path / "out")
    assert failed["status"] == "failed" and "walk.c3d" in failed["error"]
    assert {row["file"] for row in rows} == {"'=simulated <b>&.c3d"}
    results = Results.read(out / "runs" / rows[0]["run"] / "metrics.json")
    speed = next(row for row in rows if row["metric"] == "speed_m_s")
    assert float(speed["value"]) == results.value(speed["method"], "speed_m_s")
    for page in out.rglob("*.html"):
        assert "simulated &lt;b&gt;&amp;" in page.read_text() and "<b>&.c3d" not in page.read_text()

    shutil.copy("=simulated <b>&.c3d", "walk.c3d")
    assert main(command) == 0
    assert "1 are still to do" in capsys.readouterr().err


def test_a_killed_batch_goes_on_and_a_cluster_gives_the_same_figures(saved, tmp_path, dask_cluster):
    grid, out = saved("profile: smoke\nseed: [0, 1]", "grid.yml"), tmp_path / "out"
    command = ["report", CHAPTER, "--grid", str(grid), "--out"]
    with subprocess.Popen([sys.executable, "-m", "gaitnb", *command, out, "--jobs", "1"]) as first:
        (done,) = until(lambda: list(out.glob("runs/*/finished")))
        time.sleep(1)
        started = until(lambda: psutil.Process(first.pid).children(recursive=True))
        first.kill()
    until(lambda: not [p for p in started if p.is_running() and p.status() != "zombie"])
    written = done.stat().st_mtime_ns
    assert main([*command, str(out)]) == 0
    assert done.stat().st_mtime_ns == written

    there = [*command, str(tmp_path / "there"), "--scheduler", dask_cluster.scheduler_address]
    assert main(there) == 0
    assert summary(out) == summary(tmp_path / "there")
    assert [row["seed"] for row in summary(out)] == ["0", "0", "1", "1"]


def test_a_grid_of_format_1_opens():
    grid = read_grid(shipped("tests/formats/grid-1.yml"))
    assert len(combinations(CHAPTERS["skeleton_pressure"], grid, {})) == 4
