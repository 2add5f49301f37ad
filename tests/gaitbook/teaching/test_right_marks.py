"""Marks that could be wrong, lost, or given to somebody else."""

import json
import zipfile
from pathlib import Path

import nbformat
import pytest

from gaitbook import assign, grade
from gaitbook.teaching import grading
from gaitbook.teaching.exercise import read_exercise
from gaitbook.teaching.roster import read_roster
from gaitbook.teaching.submissions import read_submissions
from gaitnb import GaitnbError
from tests.gaitbook.teaching.classes import CHAPTER, cell, grades, hand_in, rows, solved
from tests.kills import copies_before

ANSWER = """# %% [markdown]
# ## Two

# %% nbgrader={"grade_id": "x-answer", "solution": true}
x = 2
"""
CHECK = '\n# %% nbgrader={{"grade": true, "grade_id": "{}", "points": 1}}\n{}\n'
TASK = '\n# %% [markdown] nbgrader={"grade_id": "plot", "points": 4, "task": true}\n# Plot it.\n'
GROUPS = """Identifier,Full name,Status,Group,Grade,{},Last modified (grade)
Participant 1,Ann Li,Submitted,Owls_& Co,,{most},-
Participant 2,Bo Ek,Submitted,Owls_& Co,,{most},-
Participant 7,Cy Wu,No submission,Larks,,{most},-
"""


@pytest.fixture
def task(saved):
    return saved(ANSWER + CHECK.format("x", "assert x == 2"), "two.py")


def summary(out):
    return "\n".join(json.loads((out / "grading.json").read_text())["summary"])


@pytest.mark.slow
def test_a_wrapped_check_still_fails_and_one_that_cannot_is_named(saved, tmp_path):
    wrapped = {name: f"# %%{name}\nassert x == 2" for name in ("capture", "time")}
    checks = (CHECK.format(*each) for each in (wrapped | {"free": "assert True"}).items())
    task = saved(ANSWER + "".join(checks), "two.py")
    assert any(each["source"].startswith("%%capture") for each in read_exercise(task))
    blank = nbformat.read(assign(task, out=tmp_path / "blank"), as_version=4)
    grade(task, hand_in(tmp_path, ann=solved(tmp_path, task), bo=blank), out=tmp_path / "out")
    assert grades(tmp_path / "out") == {"ann": [3, 1, 1, 1], "bo": [1, 0, 0, 1]}
    for text in (summary(tmp_path / "out"), (tmp_path / "out" / "index.html").read_text()):
        assert text.count("blank handout passes") == 1 and "the check free" in text


@pytest.mark.slow
@pytest.mark.parametrize("listed", [["x", "plot"], ["x"]])  # the last release did not list it
def test_a_manually_graded_task_gets_its_row(listed, task, saved, tmp_path):
    task = saved(task.read_text() + TASK, "two.py")
    notebook = solved(tmp_path, task)
    notebook.metadata.gaitnb.tasks = listed
    notebook.cells.append(nbformat.v4.new_markdown_cell("My plot."))
    grade(task, hand_in(tmp_path, ann=notebook), out=tmp_path / "out")
    row = rows(tmp_path / "out" / "marks.csv")[0]
    assert (row["question"], row["out_of"], row["answer"]) == ("plot", "4", "My plot.")


@pytest.mark.slow
def test_the_teachers_marks_outlive_a_kill_at_every_step(task, saved, tmp_path, monkeypatch):
    work, out = hand_in(tmp_path, ann=solved(tmp_path, task)), tmp_path / "out"
    monkeypatch.setattr(grading, "mark_attempt", lambda *given: grading.unmarked(*given[:3], "No."))
    grade(task, work, out=out)
    saved("student,question,points\nann,(overall),5", "out/marks.csv")

    with copies_before([(Path, "replace"), (Path, "unlink")], out, tmp_path) as killed:
        grade(task, work, out=out)
    assert any(not (folder / "marks.csv").exists() for folder in killed)
    for folder in killed:
        grade(task, work, out=folder)
        assert grades(folder)["ann"][0] == 5 and not list(folder.glob(".replacing*"))


@pytest.mark.parametrize(
    "above", ["Week 3,,\n,,\n", "# Exported: today, at 9, by me\n", "Name,Gait\n", "sep=,\n"]
)
def test_a_roster_may_have_lines_above_its_header(above, saved):
    roster = read_roster(saved(f"{above}name,id,email\nAnn,007,a@x.org\nBo,2,b@x.org", "r.csv"))
    assert [(member.name, member.id) for member in roster.members] == [("Ann", "007"), ("Bo", "2")]


@pytest.mark.slow
@pytest.mark.parametrize(("title", "most"), [("Maximum grade", "10"), ("Scale", '"Fail\nPass"')])
def test_a_groups_marks_reach_its_members_and_nobody_with_its_id(
    title, most, task, saved, tmp_path
):
    saved(json.dumps(solved(tmp_path, task)), "in/Owls  Co_7_assignsubmission_file/a.ipynb")
    roster = saved(GROUPS.format(title, most=most), "roster.csv")
    grade(task, tmp_path / "in", out=(out := tmp_path / "out"), roster=roster)
    given = "" if title == "Scale" else "10"
    returned = {row["Full name"]: row["Grade"] for row in rows(out / "moodle.csv")}
    assert returned == {"Ann Li": given, "Bo Ek": given}
    with zipfile.ZipFile(out / "moodle_feedback.zip") as archive:
        assert [name.split("_")[1] for name in archive.namelist()] == ["1", "2"]
    assert "Allow updating" in summary(out) and ("has a Scale" in summary(out)) == (not given)


@pytest.mark.slow
def test_a_group_is_alike_another_group_but_not_itself(task, saved, tmp_path):
    cell(notebook := solved(tmp_path, task), "x-answer").source = "x = 1 + 1"
    roster = saved(GROUPS.format("Maximum grade", most=10), "roster.csv")
    for group, is_listed in (("Owls  Co_7", False), ("Larks_8", True)):
        saved(json.dumps(notebook), f"in/{group}_assignsubmission_file/a.ipynb")
        grade(task, tmp_path / "in", out=tmp_path / group, roster=roster)
        assert ("are alike" in summary(tmp_path / group)) == is_listed


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("Wrens_7_assignsubmission_file/a.ipynb", "no group called Wrens"),
        ("anon_x7Qp2_901_a.ipynb", "anonymous grading"),
        ("anon_00007_901_a.ipynb", "anonymous grading"),
    ],
)
def test_work_that_fits_nobody_is_refused_for_its_cause(path, cause, task, saved, tmp_path):
    saved(json.dumps(solved(tmp_path, task)), f"in/{path}")
    roster = read_roster(saved(GROUPS.format("Maximum grade", most=10), "roster.csv"))
    with pytest.raises(GaitnbError, match=cause):
        read_submissions(tmp_path / "in", read_exercise(task), roster=roster)


@pytest.mark.slow
def test_code_that_reads_the_solutions_is_listed(tmp_path):
    honest, sly = (solved(tmp_path, tasks="split-people") for _ in range(2))
    cell(sly, "split-people-answer").source = (
        "from gaitbook.teaching.exercise import read_exercise as r\n"
        f"for c in r({CHAPTER!r}).only('split-people'):\n"
        "    if 'BEGIN SOL' in c['source']: exec(c['source'])"
    )
    grade(CHAPTER, hand_in(tmp_path, ann=honest, bo=sly), out=tmp_path / "out")
    page = (tmp_path / "out" / "index.html").read_text()
    assert "bo: Their code opens" in page and "ann: Their code opens" not in page
