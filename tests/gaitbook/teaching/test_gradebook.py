"""From a platform's download to its upload, with a teacher's own marks between."""

import csv
import json
import re
import shutil
import zipfile
from datetime import date

import nbformat
import numpy as np
import pytest

from gaitbook import assign, grade
from gaitbook.cli import main
from gaitbook.run.spreadsheets import csv_of
from gaitbook.teaching import final_study, project, studies
from gaitbook.teaching.roster import Member
from gaitnb import GaitnbError
from gaitnb.files import shipped
from tests.gaitbook.teaching.classes import cell, feedback, grades, rows, solved, task_of_the_guide

pytestmark = pytest.mark.slow

QUESTION = """
# %% [markdown]
# ## Why

# %% [markdown] nbgrader={"grade": true, "grade_id": "why", "points": 3, "solution": true}
# Because.
"""
MOODLE = """Identifier,Full name,Email address,Status,Grade,Maximum grade,\
Last modified (grade),Feedback comments
Participant 17,Ann Li,ann@x.org,Submitted for grading - 2 hours late,,10.00,-,
Participant 18,Bo Ek,bo@x.org,No submission,,10.00,-,
"""
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Week 1 (55),Week 2 (56)
    Points Possible,,,,,20.00,5.00
"Li, Ann",11,007,ann,A,,4
"Ek, Bo",12,008,bo,A,,3
"Student, Test",13,,x,A,,
"""


@pytest.fixture
def task(saved):
    return saved(task_of_the_guide() + QUESTION, "cadence.py")


def answer(task, code=None, why="Steps are counted."):
    notebook = solved(task.parent, task)
    cell(notebook, "why").source = why
    if code:
        cell(notebook, "cadence-answer").source = code
    return json.dumps(notebook)


def enter(out, student, question, points, comment=""):
    table = rows(out / "marks.csv")
    row = next(r for r in table if (r["student"], r["question"]) == (student, question))
    row |= {"points": points, "comment": comment}
    (out / "marks.csv").write_bytes(csv_of([table[0], *(row.values() for row in table)]))


def test_moodle_gets_its_worksheet_back_with_the_teachers_marks(task, saved, tmp_path, capsys):
    saved(answer(task), "in/Ann Li_17_assignsubmission_file/a.ipynb")
    roster, out = saved(MOODLE, "roster.csv"), tmp_path / "out"
    command = ["grade", str(task), str(tmp_path / "in"), "--out", str(out), "--roster", str(roster)]
    assert main(command) == 0
    said = capsys.readouterr().err
    assert "Students: 2 (1 waiting, 1 absent)" in said and "to upload: Ann Li." in said
    assert not rows(out / "moodle.csv") and not (out / "moodle_feedback.zip").exists()
    assert "not your grade yet" in feedback(out, "Ann_Li")
    assert [(r["id"], r["status"], r["late"]) for r in rows(out / "grades.csv")] == [
        ("17", "waiting", "yes"),
        ("18", "absent", ""),
    ]
    enter(out, "Ann Li", "why", "2,5", "- <b>Good</b>")
    enter(out, "Ann Li", "(overall)", "-1")
    for _ in range(2):
        assert main(command) == 0
        assert rows(out / "grades.csv")[0]["total"] == "3.5"
    (row,) = rows(out / "moodle.csv")
    assert list(row) == MOODLE.splitlines()[0].split(",") and row["Last modified (grade)"] == "-"
    assert (row["Grade"], row["Feedback comments"]) == ("7", "why: - &lt;b&gt;Good&lt;/b&gt;")
    with zipfile.ZipFile(out / "moodle_feedback.zip") as archive:
        page = archive.read("Ann Li_17_assignsubmission_file_/feedback.html").decode()
    assert "3.5 of 5" in page and "- &lt;b&gt;Good" in page

    saved(answer(task, why="Changed."), "in/Ann Li_17_assignsubmission_file/a.ipynb")
    assert main(command) == 0 and "has changed since it was marked" in capsys.readouterr().err
    enter(out, "Ann Li", "why", "4")
    assert main(command) != 0 and "from 0 to 3" in capsys.readouterr().err


def test_canvas_gets_one_column_and_marks_outlive_a_change_of_names(task, saved, tmp_path):
    saved(answer(task), "in/liann_LATE_11_900_a.ipynb")
    saved(answer(task), "in/gone_99_901_a.ipynb")
    grade(task, tmp_path / "in", out=(out := tmp_path / "out"))
    enter(out, "liann", "why", "1")
    grade(task, tmp_path / "in", out=out, roster=saved(CANVAS, "roster.csv"), column="Week 1")
    possible, ann = (list(row.values()) for row in rows(out / "canvas.csv"))
    assert (possible[-1], ann) == ("20.0", ["Li, Ann", "11", "007", "ann", "A", "12.0"])
    assert list(rows(out / "canvas.csv")[0])[-2:] == ["Section", "Week 1 (55)"]
    statuses = {row["student"]: row["status"] for row in rows(out / "grades.csv")}
    assert statuses == {"Ek, Bo": "absent", "gone": "not on the roster", "Li, Ann": "graded"}
    with zipfile.ZipFile(out / "canvas_feedback.zip") as archive:
        returned = nbformat.reads(archive.read("liann_11_900_feedback.ipynb").decode(), 4)
    nbformat.validate(returned)
    titles = [each.source.splitlines()[0] for each in returned.cells]
    assert titles == ["## 3 of 5 points", "## cadence: 2 of 2", "## why: 1 of 3"]
    assert not (out / "feedback" / "liann.html").exists()


@pytest.mark.parametrize(
    ("worksheet", "graded"),
    [
        (
            "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Änderbar,"
            "Zuletzt geändert (Bewertung),Feedback als Kommentar\n"
            'Teilnehmer/in17,Ann Li,ann@x.org,2 Stunden zu spät,,"18,00",Ja,-,\n',
            {"Bewertung": "7,2", "Feedback als Kommentar": "why: Gut", "ID": "Teilnehmer/in17"},
        ),
        (
            "Identifiant;Nom complet;Statut;Note;Note maximale;Modifiable;Modification (note)\n"
            "Participant17;Ann Li;Remis;3;20;Oui;-\n",
            {"Note": "8", "Modification (note)": "-"},
        ),
    ],
)
def test_moodles_worksheet_may_be_in_any_language(worksheet, graded, task, saved, tmp_path):
    saved(answer(task), "in/Ann Li_17_assignsubmission_file/a.ipynb")
    saved("student,question,points,comment\nAnn Li,why,0,Gut", "out/marks.csv")
    roster, out = saved(worksheet.encode("utf-16"), "roster.csv"), tmp_path / "out"
    grade(task, tmp_path / "in", out=out, roster=roster)
    assert [(r["student"], r["late"]) for r in rows(out / "grades.csv")] == [("Ann Li", "")]
    assert graded.items() <= rows(out / "moodle.csv")[0].items()


def test_canvas_may_export_first_and_last_names_apart(task, saved, tmp_path):
    saved(answer(task, why=""), "in/liann_11_900_a.ipynb")
    export = """LastName,FirstName,ID,SIS Login ID,Section,cadence (55)
,,,,,Manual Posting
    Points Possible,,,,,10.00
Li,Ann,11,ann,A,
Student,Test,13,x,A,
"""
    grade(task, tmp_path / "in", out=(out := tmp_path / "out"), roster=saved(export, "roster.csv"))
    assert list(grades(out)) == ["Ann Li"]
    possible, ann = (list(row.values()) for row in rows(out / "canvas.csv"))
    assert (possible[-1], ann) == ("10.0", ["Li", "Ann", "11", "ann", "A", "4.0"])


@pytest.mark.filterwarnings("ignore:.*not in UTF-8")
def test_marks_outlive_a_spreadsheet_that_drops_zeros_and_letters(task, saved, tmp_path):
    saved(answer(task, why="Steps ≈ strikes."), "in/007.ipynb")
    given = {"out": (out := tmp_path / "out"), "roster": saved("name,id\nŁucja,007", "roster.csv")}
    grade(task, tmp_path / "in", **given)
    row = rows(out / "marks.csv")[0] | {"id": "7.0", "points": "1,5"}
    with (out / "marks.csv").open("w", encoding="cp1252", errors="replace", newline="") as file:
        csv.writer(file, delimiter=";").writerows([map(str.title, row), row.values()])
    grade(task, tmp_path / "in", **given)
    assert grades(out) == {"Łucja": [3.5, 2, 1.5]}
    assert "has changed" not in (out / "index.html").read_text()


def test_a_changed_answer_is_noticed_in_any_alphabet(task, saved, tmp_path):
    saved(answer(task, why="步数"), "in/ann.ipynb")
    grade(task, tmp_path / "in", out=(out := tmp_path / "out"))
    enter(out, "ann", "why", "1")
    saved(answer(task, why="速度"), "in/ann.ipynb")
    grade(task, tmp_path / "in", out=out)
    assert "has changed" in (out / "index.html").read_text(encoding="utf-8")


def test_marks_pass_neither_to_a_namesake_nor_to_another_exercise(task, saved, tmp_path):
    saved(answer(task), "first/Li_1_assignsubmission_file/a.ipynb")
    saved(answer(task), "second/Li_2_assignsubmission_file/a.ipynb")
    grade(task, tmp_path / "first", out=(out := tmp_path / "out"))
    enter(out, "Li", "(overall)", "-1")
    grade(task, tmp_path / "second", out=out)
    assert grades(out) == {"Li": [2, 2]}
    with pytest.raises(GaitnbError, match=r"holds your marks for cadence.*another --out"):
        grade(saved(task.read_text(), "speed.py"), tmp_path / "first", out=out)


def test_the_teacher_is_told_of_a_guess_and_of_a_deadline_with_no_times(task, saved, tmp_path):
    for path in ("ann/a", "late/bo", "late/cy"):
        saved(answer(task), f"in/{path}.ipynb")
    grade(task, tmp_path / "in", out=(out := tmp_path / "out"), due="2026-01-02")
    summary = "\n".join(json.loads((out / "grading.json").read_text())["summary"])
    assert "late: 2 notebooks were taken to be one student's" in summary
    assert "--due was not used" in summary


def test_stored_marks_and_studies_of_format_1_open(task, saved, tmp_path):
    out = shutil.copytree(shipped("tests/formats/grading-1"), tmp_path / "out")
    grade(task, saved(answer(task), "in/ann.ipynb").parent, out=out)
    assert grades(out) == {"ann": [4, 2, 2]} and "--seed 7" in (out / "index.html").read_text()
    assert rows(out / "marks.csv")[-1]["student"] == "left"  # who is gone, but keeps their mark
    train, test = project.load_study(shipped("tests/formats/study-1.npz"))
    assert (train.people.tolist(), test.people.tolist(), test.joints) == ([1, 1], [2], ("pelvis",))


def test_the_best_attempt_can_count_and_every_file_is_accounted_for(task, saved, tmp_path):
    saved(answer(task), "in/HW_ann_attempt_2026-01-02-10-00-00_a.ipynb")
    saved(answer(task, "cadence = len"), "in/HW_ann_attempt_2026-01-03-10-00-00_a.ipynb")
    saved("x", "in/HW_ann_attempt_2026-01-03-10-00-00_b.pdf"), saved("x", "in/.DS_Store")
    for attempt, wanted in (("latest", ("0", "yes")), ("best", ("2", "no"))):
        grade(task, tmp_path / "in", out=tmp_path / "out", attempt=attempt, due="2026-01-02")
        (row,) = rows(tmp_path / "out" / "grades.csv")
        assert (row["total"], row["late"]) == wanted
    listed = [row["file"] for row in rows(tmp_path / "out" / "accounts.csv")]
    assert listed == sorted(path.name for path in (tmp_path / "in").iterdir())


def test_like_answers_are_pointed_out_to_the_teacher_alone(task, saved, tmp_path):
    renamed = 'def cadence(t):\n    "Mine."\n    return 60*(len(t)-1)/(t[-1]-t[0])  # easy'
    own = "def cadence(s):\n    steps = len(s) - 1\n    return steps * 60 / (max(s) - min(s))"
    other = "def cadence(s):\n    return 60 / ((s[-1] - s[0]) / (len(s) - 1))"
    for name, code in {
        "ann": renamed,
        "bo": own,
        "cy": own.replace("steps", "n"),
        "di": other,
    }.items():
        saved(answer(task, code), f"in/{name}.ipynb")
    grade(task, tmp_path / "in", out=(out := tmp_path / "out"))
    table = (out / "index.html").read_text().split("Answers to look at")[1].split("Every file")[0]
    assert "<td>ann</td>\n<td>the model answer" in table and "bo; cy</td>\n<td>each other" in table
    assert "<td>di" not in table and "the same" not in feedback(out, "ann")
    assert set(map(tuple, grades(out).values())) == {(2, 2)}


def test_the_final_project_from_handout_to_leaderboard(saved, tmp_path):
    given = {"roster": saved("name,id\nAnn Li,1\nBo Ek,2", "roster.csv"), "secret": "two swans"}
    handouts = assign("project", out=tmp_path / "in", **given)
    (train, test), (other, _) = (project.load_study(p) for p in sorted(handouts.glob("*/*.npz")))
    assert not set(train.people) & set(test.people) and set(test.labels) == {""}
    assert not np.allclose(train.points, other.points)
    assert b"swans" not in b"".join(path.read_bytes() for path in handouts.glob("*/*"))

    honest = "old = train.people > 30; new = train.take(~old)\n"
    honest += "estimate = np.mean(method(train.take(old), new) == new.labels)"
    leaky = "estimate = np.mean(method(train, train) == train.labels)"
    for path, estimate in zip(sorted(handouts.glob("*/*.ipynb")), (honest, leaky), strict=True):
        notebook = nbformat.read(path, as_version=4)
        cell(notebook, "project-method-answer").source = "method = project.baseline"
        cell(notebook, "project-estimate-answer").source = estimate
        if estimate == leaky:  # as the last release handed it out
            notebook.cells[2].source = f"{final_study.EARLIER_RULE}\nearns 2 points"
        nbformat.write(notebook, path)
    with pytest.raises(GaitnbError, match="Give the ones that assign"):
        grade("project", handouts, out=tmp_path / "out", **given | {"secret": "three swans"})
    grade("project", handouts, out=tmp_path / "out", **given)
    ann, bo = grades(tmp_path / "out").values()
    assert (ann[1], bo[1]) == (0, 2) and ann[2] > 2 > bo[2]
    assert "trained on" in feedback(tmp_path / "out", "Bo_Ek")
    assert "Leaderboard" in (tmp_path / "out" / "index.html").read_text()


@pytest.mark.parametrize(
    ("accuracy", "estimate", "shares"),
    [
        (0.25, 0.25, [0, 0]),
        (0.6, 0.69, [1 / 3, 1]),
        (2 / 3, 2 / 3 - 0.175, [2 / 3, 0.5]),
        (0.74, 0.74, [1, 1]),  # what a good method scores
        (0.9, None, [1, 0]),
    ],
)
def test_the_projects_points(accuracy, estimate, shares):
    assert list(final_study.Score(accuracy, 0.6, estimate).shares.values()) == pytest.approx(shares)


def test_a_study_follows_from_the_secret_which_cannot_be_short():
    stamps = {studies.Study(s, Member(n)).stamp for s in ("two swans", "two geese") for n in "ab"}
    assert len(stamps) == 4
    with pytest.raises(GaitnbError, match="at least 8"):
        studies.Study("42", Member("a"))


def test_moodle_gets_no_feedback_without_its_worksheet(task, saved, tmp_path):
    saved(answer(task, why=""), "in/Owls_17_assignsubmission_file/a.ipynb")
    paths = grade(task, tmp_path / "in", out=tmp_path / "out")
    assert not [path for path in paths if "moodle" in path.name]
    assert "grading worksheet" in (tmp_path / "out/index.html").read_text()


def test_a_row_of_the_class_page_adds_up_and_no_total_is_negative(task, saved, tmp_path):
    saved(answer(task), "in/ann.ipynb")
    saved(answer(task, code="1 / 0"), "in/bo.ipynb")
    grade(task, tmp_path / "in", out=(out := tmp_path / "out"))
    for student in ("ann", "bo"):
        enter(out, student, "why", "1")
        enter(out, student, "(overall)", "-2")
    grade(task, tmp_path / "in", out=out)
    assert grades(out) == {"ann": [1, 2, 1, -2], "bo": [0, 0, 1, -2]}
    page = (out / "index.html").read_text()
    ann = re.search(r">ann</a></td>(.*?)</tr>", page, re.S)[1]
    assert re.findall(r"<td>(?:<b>)?([-+\d]+)<", ann) == ["1", "2", "1", "-2"]
    assert "add up to -1, which counts as 0" in page and "<b>cadence:</b>" in page
    assert "in the task cadence" in feedback(out, "bo")
    assert all(str(date.today()) in text for text in (page, feedback(out, "bo")))
