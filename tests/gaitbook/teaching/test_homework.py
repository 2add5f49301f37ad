"""Work that carries marks. No way to its answers may stand here, or anywhere in the repository."""

import io
import json
import os
import re
import subprocess
import sys
from functools import cache

import nbformat
import numpy as np
import pytest

from gaitbook import assign
from gaitbook.teaching import project
from gaitbook.teaching.cells import CODE_STUB, mark
from gaitbook.teaching.checks import CheckFailed
from gaitbook.teaching.exercise import personal_exercises, read_exercise
from gaitbook.teaching.roster import Member
from gaitbook.teaching.studies import DESIGNS, Study
from gaitbook.teaching.weeks import WEEKS
from tests.gaitbook.teaching.classes import cell, feedback, grades

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("homework")]
SECRET = "two swans"


@cache
def study_of(week, student, secret=SECRET):
    return Study(secret, Member(student), week).drawn


def best_answer(homework, task):
    return homework.keys[task].merit.args[0]


def earned(homework, answers):
    saved = {f"{task}.json": np.asarray(answer).tolist() for task, answer in answers.items()}
    return np.mean(list(homework.score(saved, "").shares.values()))


@pytest.mark.parametrize("week", WEEKS)
def test_right_answers_earn_all_and_a_friends_or_a_guess_next_to_nothing(week):
    own, friends = study_of(week, "ann"), study_of(week, "bo")
    assert list(own.keys) == list(read_exercise(week).points)
    assert sum(read_exercise(week).points.values()) == 10
    right = {task: best_answer(own, task) for task in own.keys}
    assert earned(own, right) == 1
    assert earned(friends, right) <= 0.25
    rng = np.random.default_rng(0)
    guesses = [{task: rng.permutation(x) for task, x in right.items()} for _ in range(200)]
    assert np.mean([earned(friends, guess) for guess in guesses]) < 0.1


@pytest.mark.parametrize("name", personal_exercises())
def test_no_solution_is_shipped_even_to_the_teacher(name, tmp_path):
    assert name in DESIGNS
    notebook = nbformat.read(assign(name, out=tmp_path, solutions=True), as_version=4)
    answers = [c.source for c in notebook.cells if mark(c, "solution") and c.cell_type == "code"]
    for source in answers:
        (only,) = [
            line for line in source.splitlines() if not line.strip().startswith(("#", "def"))
        ]
        assert CODE_STUB[1] in only
    assert len(answers) >= 2


@pytest.mark.parametrize("week", WEEKS)
def test_a_handout_draws_its_plot_and_its_checks_fit_the_keys(week, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    own = study_of(week, "ann")
    np.savez(f"{week}.npz", format=1, **own.given)
    variables = {}
    for each in (c for c in read_exercise(week) if c["cell_type"] == "code"):
        task = mark(each, "grade_id")
        if task in own.keys:
            name = each["source"].split(",")[1].strip()
            variables[name] = best_answer(own, task)
        if not mark(each, "solution"):
            exec(each["source"], variables)
    saved = {path.name: json.loads(path.read_text()) for path in tmp_path.glob("*.json")}
    assert own.score(saved, "").shares == dict.fromkeys(own.keys, 1)
    assert "A Plotly figure" in capsys.readouterr().out


@pytest.mark.parametrize("answer", [[1, 2], [1, 2, None], [1, 2, np.nan], "abc", ["1", "2", "3"]])
def test_an_answer_of_the_wrong_form_is_not_saved(answer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(CheckFailed, match="Hint"):
        project.hand_in("places", answer, (3,))
    assert not list(tmp_path.iterdir())


def test_the_final_study_is_the_one_that_earlier_releases_handed_out():
    study = Study(SECRET, Member("ann"))
    assert study.stamp == "5a198ea7daa4"
    with np.load(io.BytesIO(study.files["study.npz"])) as stored:
        assert stored["points"][-1, 0, 0].tolist() == pytest.approx(
            [0.2446, 0.082, 0.9037], abs=1e-4
        )


SPY = """
import os, psutil
lines = [" ".join(p.cmdline()) for p in psutil.Process().parents()]
assert not any("two sw" + "ans" in line for line in lines), "the secret"
assert "TEACHERS_TOKEN" not in os.environ, "the environment"
"""


def test_a_week_from_handout_to_marks_with_the_secret_out_of_reach(saved, tmp_path):
    roster = saved("name\nann\nbo\ncy", "roster.csv")
    handouts = assign("week1", out=tmp_path / "in", roster=roster, secret=SECRET)
    right = best_answer(study_of("week1", "ann"), "cadence").tolist()
    for student in ("ann", "bo"):  # who copies from her; and cy hands in the blank
        path = handouts / student / "week1_exercises.ipynb"
        notebook = nbformat.read(path, as_version=4)
        cell(notebook, "cadence-answer").source = f"{SPY}\ncadences = {right}"
        nbformat.write(notebook, path)

    command = [sys.executable, "-m", "gaitnb", "grade", "week1", handouts, "--roster", roster]
    command += ["--out", tmp_path / "out"]
    environment = os.environ | {"TEACHERS_TOKEN": "1"}
    subprocess.run([*command, "--secret", SECRET], env=environment, check=True)
    assert grades(tmp_path / "out") == {"ann": [3, 3, 0, 0], "bo": [0] * 4, "cy": [0] * 4}
    assert "100% of your answers are right" in feedback(tmp_path / "out", "ann")
    page = (tmp_path / "out" / "index.html").read_text()
    assert "It holds data" in page and not re.search("damaged|open answers", page)

    typed = subprocess.run(command, input="three swans\n", capture_output=True, text=True)
    assert "Give the ones that assign was given" in typed.stderr
    wrapper = [sys.executable, "-c", "import subprocess, sys; subprocess.run(sys.argv[1:])"]
    wrapped = subprocess.run([*wrapper, *command, "--secret", SECRET], capture_output=True)
    assert b"Leave out --secret" in wrapped.stderr
