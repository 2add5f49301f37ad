"""The package as a wheel, away from the checkout. The dependencies are this environment's."""

import os
import subprocess
import sys

import pytest

from gaitnb.course import init
from gaitnb.course.chapters import CHAPTERS
from gaitnb.evaluation import Results
from gaitnb.files import PACKAGE


@pytest.mark.slow
def test_a_wheel_copies_its_chapters_and_runs_a_report(tmp_path):
    def python(*words):
        only_the_wheel = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        command = [sys.executable, *words]
        return subprocess.check_output(command, cwd=tmp_path, env=only_the_wheel, text=True)

    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--disable-pip-version-check")
    python("-m", "pip", "install", *offline, "--target", "site", PACKAGE.parent)
    assert str(tmp_path) in python("-c", "from gaitnb.files import shipped; print(shipped())")
    python("-m", "gaitnb", "init", "mine")
    assert all((tmp_path / "mine" / c.notebook.name).is_file() for c in CHAPTERS.values())
    sample = "mine/data/samples/simulated_phone.csv"
    python("-m", "gaitnb", "report", "gait_data", "-p", "file", sample, "--out", "out")
    assert Results.read(tmp_path / "out" / "metrics.json").content["dataset"]["simulated"]


def test_init_replaces_nothing_and_copies_no_solution(saved, tmp_path):
    own = saved("my work", "01_gait_data.ipynb")
    assert init(tmp_path) == init(tmp_path) == [own] and own.read_text() == "my work"
    exercises = list(tmp_path.glob("exercises/*.ipynb"))
    assert len(exercises) == len(CHAPTERS)
    assert not [path for path in exercises if "BEGIN SOLUTION" in path.read_text()]
