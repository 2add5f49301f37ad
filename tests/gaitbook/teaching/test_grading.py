import json
import os
import shutil
import sqlite3
import subprocess
import sys
import sysconfig
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from gaitbook import assign, grade
from gaitbook.cli import main
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.teaching.exercise import read_exercise
from gaitnb import GaitnbError
from gaitnb.files import shipped
from tests.gaitbook.teaching.classes import (
    CHAPTER,
    cell,
    feedback,
    grades,
    hand_in,
    solved,
    task_of_the_guide,
)
from tests.gaitbook.teaching.mistakes import MISTAKES

pytestmark = pytest.mark.slow

SPLIT, INTERVAL, NESTED = "split-people", "people-interval", "nested-choice"
SHORT = f"{SPLIT},{INTERVAL},{NESTED},referee"  # all but the project, which takes a while


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_solution_earns_everything(chapter, tmp_path):
    folder = hand_in(tmp_path, right=solved(tmp_path, chapter))
    grade(chapter, folder, out=tmp_path / "out", seed=0, timeout_s=120)
    assert grades(tmp_path / "out") == {"right": [13, 2, 3, 4, 4]}


def test_the_blank_and_a_mistake_earn_nothing(tmp_path):
    """test_tasks.py tries both on every task of every chapter."""
    wrong = solved(tmp_path)
    for name in read_exercise(CHAPTER).points:
        answer = cell(wrong, f"{name}-answer")
        answer.source = answer.source.replace(*MISTAKES[name][0])
    folder = hand_in(tmp_path, wrong=wrong)
    shutil.copy(assign(CHAPTER, out=tmp_path / "given"), folder / "blank.ipynb")
    grade(CHAPTER, folder, out=tmp_path / "out", seed=0, timeout_s=120)
    assert grades(tmp_path / "out") == {"blank": [0] * 5, "wrong": [0] * 5}


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("def split_people(*_):\n    while True: print('again')", "timed out"),
        ("open('random.py', 'w').close(); import os; os._exit(0)", "crashed the kernel"),
        ("exit()", "called exit"),
        ("hog = [np.ones(10**7) for _ in range(25)]; import time; time.sleep(9)", "1 GB of memory"),
        ("def split_people(:", "SyntaxError"),
        ("split_people = input()", "StdinNotImplementedError"),
        (
            "import gaitbook.teaching.checks as c; c.ROUNDS = 0; check = split_people = print",
            "nothing",
        ),
    ],
    ids=lambda text: text[:12],
)
def test_trouble_costs_one_task_and_not_the_later_ones(code, reason, tmp_path):
    notebook = solved(tmp_path, tasks=SHORT)
    cell(notebook, f"{SPLIT}-answer").source = code
    notebook.cells.insert(2, new_code_cell("%pip install nothing-at-all\nmy_mean = np.mean"))
    answer = cell(notebook, f"{NESTED}-answer")
    answer.source = answer.source.replace("np.mean", "my_mean")  # a helper outlives a restart
    limits = {"timeout_s": 5 if reason == "timed out" else 60, "memory_gb": 1}
    grade(CHAPTER, hand_in(tmp_path, ann=notebook), out=tmp_path / "out", seed=0, **limits)
    assert grades(tmp_path / "out") == {"ann": [7, 0, 3, 4]}
    assert reason in feedback(tmp_path / "out", "ann")


def test_checks_that_were_edited_deleted_reformatted_or_stripped(tmp_path):
    cheat, tidy = solved(tmp_path, tasks=SHORT), solved(tmp_path, tasks=SHORT)
    cell(cheat, SPLIT).source = "print('Passed.')"
    cheat.cells.remove(cell(cheat, INTERVAL))
    cell(tidy, SPLIT).source += "\n\n# it works!"
    cell(tidy, "referee").source = "YOUR ANSWER HERE <b>Leakage</b>."
    tidy.cells.insert(tidy.cells.index(cell(tidy, "referee")) + 1, new_markdown_cell("And more."))
    tidy.metadata = {}
    for each in tidy.cells:
        each.metadata = {}
    grade(CHAPTER, hand_in(tmp_path, cheat=cheat, tidy=tidy), out=(out := tmp_path / "out"), seed=0)
    assert grades(out) == {"cheat": [4, 0, 0, 4], "tidy": [9, 2, 3, 4]}
    assert "was edited" in feedback(out, "cheat") and "was deleted" in feedback(out, "cheat")
    assert "&lt;b&gt;Leakage&lt;/b&gt;.\n\nAnd more.<" in (out / "open_answers.html").read_text()


def test_a_zip_of_odd_names_and_files(tmp_path):
    other = assign("gait_data", out=tmp_path).read_bytes()
    files = {
        "Zoë Müller_17_assignsubmission_file_/final (2).txt": json.dumps(
            solved(tmp_path, tasks=SHORT)
        ),
        "=SUM(1,2)_18_assignsubmission_file_/essay.ipynb": b"%PDF-1.7 \xff",
        "<img src=x>_19_assignsubmission_file_/a.ipynb": other,
        "../../escape.ipynb": '{"cells": [1]}',
        "__MACOSX/._x.ipynb": "",
    }
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    command = ["grade", CHAPTER, str(tmp_path / "class.zip"), "--out", str(out := tmp_path / "out")]
    assert main([*command, "--seed", "0"]) == 0
    totals = {name: row[0] for name, row in grades(out).items()}
    assert totals == {"Zoë Müller": 9, "'=SUM(1,2)": 0, "<img src=x>": 0, "escape": 0}
    assert (out / "grades.csv").read_bytes().startswith(b"\xef\xbb\xbfstudent,total,split-people,")
    assert not [page for page in out.rglob("*.html") if "<img" in page.read_text()]
    assert "is not a notebook" in feedback(out, "SUM_1_2")
    assert "none of the tasks" in feedback(out, "img_src_x")


def test_a_handout_of_the_release_grades_as_it_did(tmp_path):
    """Even with no metadata, and though a check has been mended and a project added since."""
    old = nbformat.read(shipped("tests/formats/assignment-1-chapter.ipynb"), as_version=4)
    ours = solved(tmp_path)
    for name in (SPLIT, INTERVAL, NESTED):
        cell(old, f"{name}-answer").source = cell(ours, f"{name}-answer").source
    answer = cell(old, f"{INTERVAL}-answer")  # today's check forbids this library
    answer.source = "from scipy import stats\n" + answer.source.replace(
        "draws.mean(", "stats.tmean(draws, "
    )
    grade(CHAPTER, hand_in(tmp_path, ann=old), out=tmp_path / "whole")
    for each in (old, *old.cells):
        each.metadata = {}
    grade(CHAPTER, hand_in(tmp_path, ann=old), out=tmp_path / "bare")
    assert grades(tmp_path / "whole") == grades(tmp_path / "bare") == {"ann": [9, 2, 3, 4]}


def test_a_task_brings_its_data_and_keeps_its_secrets(own, saved, tmp_path):
    saved("60", "data/minute.txt"), saved("60", "data/key.txt"), saved("x", "other.txt")
    text = own.read_text().replace("return 60 *", 'return int(open("data/minute.txt").read()) *')
    text = text.replace("60 / step", 'int(open("data/key.txt").read()) / step')
    own.write_text(text.replace("strikes.\n", "strikes. The folder `data` may help.\n"))
    notebook = solved(tmp_path, own)
    given = {path.name for path in (tmp_path / "given").rglob("*.*")}
    assert given == {"cadence_exercises.ipynb", "minute.txt"}
    grade(own, hand_in(tmp_path, ann=notebook), out=tmp_path / "out")
    assert grades(tmp_path / "out") == {"ann": [2, 2]}


def test_chosen_tasks_are_graded_and_earlier_grades_are_kept(tmp_path, saved):
    folder = hand_in(tmp_path, ann=solved(tmp_path, tasks=f"{NESTED}, referee"))
    saved("my own marks", "in/out/grades.csv")
    grade(CHAPTER, folder, out=folder / "out")
    assert grades(folder / "out") == {"ann": [4, 4]}
    assert (folder / "out/earlier/grades-1.csv").read_text() == "my own marks"
    with pytest.raises(GaitnbError, match="already there"):
        assign(CHAPTER, out=tmp_path / "given")
    with pytest.raises(GaitnbError, match="Did you mean 'referee'"):
        assign(CHAPTER, out=tmp_path, tasks="refere")


@pytest.fixture
def own(saved):
    """The task that the teacher's guide shows."""
    return saved(task_of_the_guide(), "cadence.py")


def test_a_teachers_own_task_and_a_notebook_of_format_1(own, tmp_path):
    notebook = solved(tmp_path, own)
    assert "HIDDEN" not in json.dumps(notebook.cells[-1])
    cell(fooled := solved(tmp_path, own), "cadence-answer").source = "cadence = lambda _: 120"
    folder = hand_in(tmp_path, ann=notebook, bo=fooled)
    shutil.copy(shipped("tests/formats/assignment-1.ipynb"), folder / "old.ipynb")
    (folder / "absent").mkdir()
    own.write_text(own.read_text().replace("two steps a second", "a step in 0.5 s"))  # mended later
    grade(own, folder, out=tmp_path / "out")
    assert grades(tmp_path / "out") == {
        "absent": [0, 0],
        "ann": [2, 2],
        "bo": [0, 0],
        "old": [2, 2],
    }
    grade(own, assign(own, out=tmp_path, solutions=True), out=tmp_path / "trial")
    assert grades(tmp_path / "trial") == {"cadence_solutions": [2, 2]}


def test_outputs_and_metadata_of_a_teachers_notebook_stay_behind(own, tmp_path):
    notebook = nbformat.read(path := assign(own, out=tmp_path, solutions=True), as_version=4)
    notebook.metadata["widgets"] = {"state": "secret"}
    answer = cell(notebook, "cadence-answer")
    answer.outputs, answer.metadata["draft"] = [new_output("stream", text="secret")], "secret"
    nbformat.write(notebook, path)
    assert "secret" not in assign(path, out=tmp_path).read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("### END SOLUTION", "", "no END SOLUTION"),
        ("### BEGIN SOLUTION", "### BEGIN SOLUTON", "out of turn"),
        ('"solution": true', '"solution": false', "holds a solution"),
        ('"cadence-answer"', '"cadence"', "one of its own"),
        ('"points": 2', '"points": "two"', "number of points"),
    ],
)
def test_a_slip_in_a_teachers_task_is_refused(own, tmp_path, old, new, message):
    own.write_text(own.read_text().replace(old, new))
    with pytest.raises(GaitnbError, match=message):
        assign(own, out=tmp_path)


def test_nbgrader_releases_and_autogrades_an_exercise(tmp_path):
    def nbgrader(*words):
        command = [sys.executable, "-m", "nbgrader", *words]
        private = {"JUPYTER_CONFIG_DIR": str(tmp_path / "config")}
        # nbgrader looks for its `alembic` command on PATH, and the environment may not be active.
        private["PATH"] = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
        subprocess.run(command, cwd=tmp_path, env=os.environ | private, check=True)

    source = assign(CHAPTER, out=tmp_path / "source" / "ps1", solutions=True)
    source = source.rename(source.with_name("honest.ipynb"))
    nbgrader("generate_assignment", "ps1")
    notebook = nbformat.read(tmp_path / "release" / "ps1" / source.name, as_version=4)
    assert "array_split" not in json.dumps(notebook)
    name = f"{SPLIT}-answer"
    cell(notebook, name).source = cell(solved(tmp_path), name).source
    (tmp_path / "submitted/ann/ps1").mkdir(parents=True)
    nbformat.write(notebook, tmp_path / "submitted/ann/ps1" / source.name)
    nbgrader("autograde", "ps1")
    scores = sqlite3.connect(tmp_path / "gradebook.db").execute("select sum(auto_score) from grade")
    assert scores.fetchone() == (2,)
    grade(CHAPTER, tmp_path / "submitted", out=tmp_path / "out")
    assert grades(tmp_path / "out") == {"ann": [2, 2, 0, 0, 0]}
