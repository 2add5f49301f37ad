"""The package as a wheel, away from the checkout. The dependencies are this environment's."""

import os
import subprocess
import sys

import pytest

from gaitbook import init
from gaitbook.run.catalogue import CHAPTERS
from gaitnb.evaluation import Results
from gaitnb.files import PACKAGE


def as_a_git_url(folder):
    """A repository of what is in the checkout now, whether or not that has been committed."""
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    subprocess.run([*git, "init", "--quiet", folder], check=True)
    git += ["--git-dir", folder / ".git", "--work-tree", PACKAGE.parent]
    subprocess.run([*git, "add", "--all"], check=True)
    subprocess.run([*git, "commit", "--quiet", "--no-gpg-sign", "--message", "All"], check=True)
    return f"git+{folder.as_uri()}"


@pytest.mark.slow
def test_a_wheel_copies_its_chapters_and_runs_a_report(tmp_path):
    def python(*words):
        only_the_wheel = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        command = [sys.executable, *words]
        return subprocess.check_output(command, cwd=tmp_path, env=only_the_wheel, text=True)

    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--disable-pip-version-check")
    python("-m", "pip", "install", *offline, "--target", "site", as_a_git_url(tmp_path / "origin"))
    assert str(tmp_path) in python("-c", "from gaitnb.files import shipped; print(shipped())")
    assert str(tmp_path) in python("-c", "import gaitbook; print(gaitbook.__file__)")
    assert not list(tmp_path.glob("site/gaitnb/_shipped/**/gaitbook"))
    python("-m", "gaitnb", "init", "mine")
    assert all((tmp_path / "mine" / c.notebook.name).is_file() for c in CHAPTERS.values())
    sample = "mine/data/samples/simulated_phone.csv"
    python("-m", "gaitnb", "report", "gait_data", "-p", "file", sample, "--out", "out")
    assert Results.read(tmp_path / "out" / "metrics.json").content["dataset"]["simulated"]


def test_init_replaces_nothing_and_copies_no_solution(saved, tmp_path):
    own = saved("my work", "01_gait_data.ipynb")
    assert init(tmp_path) == init(tmp_path) == [own] and own.read_text() == "my work"
    exercises = list(tmp_path.glob("exercises/*.ipynb"))
    assert len(exercises) == len(CHAPTERS) + 1  # and the primer
    assert not [path for path in exercises if "BEGIN SOLUTION" in path.read_text()]
