"""Whose each file is, and which of a student's counts. No notebook is run."""

import json
import os
import shutil

import pytest

from gaitbook import assign
from gaitbook.teaching.exercise import read_exercise
from gaitbook.teaching.roster import read_roster
from gaitbook.teaching.submissions import read_submissions
from gaitnb import GaitnbError
from tests.gaitbook.teaching.classes import CHAPTER, cell, solved

HANDOUT, AT = f"{CHAPTER}_exercises.ipynb", "attempt_2026-01-02-10-00-00"
GRADESCOPE = """submission_71:
  :submitters:
  - :name: Ann Li
    :sid: 007
    :email: ann@example.org
  - :name: Bo Ek
    :sid:
    :email: bo@example.org
  :created_at: 2026-01-05 10:00:00.123456000 Z
  :score: !ruby/object:BigDecimal 18:0.0
"""


@pytest.fixture
def found(tmp_path, saved):
    """Hands in a notebook under each path, and reads them from a folder and from a zip."""
    notebook, exercise = json.dumps(solved(tmp_path)), read_exercise(CHAPTER)

    def read(paths, roster=None, strays=None, **texts):
        for path in paths:
            saved(notebook if path.endswith(".ipynb") else texts.get("text", "x"), f"in/{path}")
        listed = read_roster(saved(roster, "roster.csv")) if roster else None
        packed = tmp_path / shutil.make_archive(tmp_path / "packed", "zip", tmp_path / "in")
        loose, zipped = (
            read_submissions(source, exercise, roster=listed, strays=strays)
            for source in (tmp_path / "in", packed)
        )
        assert [s.student for s in loose] == [s.student for s in zipped]
        return loose

    return read


@pytest.mark.parametrize(
    ("paths", "students"),
    [
        (["ann.ipynb", "ann.pdf", "bo.b.ipynb", ".ipynb_checkpoints/x.ipynb"], ["ann", "bo.b"]),
        (["all/ann/ps1/a.ipynb", "all/bo/a.ipynb", "all/bo/b.ipynb"], ["ann", "bo"]),
        (["all/ann.ipynb", "all/bo.ipynb"], ["ann", "bo"]),
        (["ann/work.ipynb"], ["ann"]),
        (["ann/ps1/work.ipynb"], ["ann"]),
        (["read me.txt", "x/all/ann.ipynb", "x/all/bo.ipynb"], ["ann", "bo"]),
        ([f"ann/{HANDOUT}", "ann/final.ipynb", f"bo/{HANDOUT}"], ["ann", "bo"]),
        ([f"ann/{HANDOUT}", "ann/Untitled.ipynb"], ["ann"]),
        ([f"ann/{HANDOUT}", "ann/final.ipynb", "ann/ann v2.ipynb"], ["ann"]),
        (["ann/a.ipynb", "ann/b.ipynb", "bo/a.ipynb", "bo/b.ipynb"], ["ann", "bo"]),
        (["Li_1_assignsubmission_file/a.ipynb", "Li/a.ipynb"], ["Li", "Li (1)"]),
        (["li_11_9001_a.ipynb", "li_LATE_12_9002_a.ipynb"], ["li (11)", "li (12)"]),
        (
            ["de_la_cruz_11_9001_a.ipynb", "de_la_rosa_12_9002_a.ipynb"],
            ["de_la_cruz", "de_la_rosa"],
        ),
        (
            ["Li_1_assignsubmission_file/a.ipynb", "Li_2_assignsubmission_file_a.ipynb"],
            ["Li (1)", "Li (2)"],
        ),
        ([f"Week 1_ab12_{AT}_a.ipynb"], ["ab12"]),
        ([f"Week_1_a_x_{AT}_a.ipynb", f"Week_1_b_x_{AT}_a.ipynb"], ["a_x", "b_x"]),
    ],
)
def test_students_are_found_in_each_layout(paths, students, found):
    everybody = found(paths)
    assert [s.student for s in everybody] == students and all(s.cells for s in everybody)


def test_blackboards_receipt_names_the_user(found):
    receipt = "Name: Ann Li (s_1)\nAssignment: HW\n"
    paths = [f"HW_s_1_{AT}.txt", f"HW_s_1_{AT}_a.ipynb", f"HW_s_2_{AT}_a.ipynb"]
    assert [(s.student, s.member.id) for s in found(paths, text=receipt)] == [
        ("Ann Li", "s_1"),
        ("s_2", "s_2"),
    ]


def test_gradescopes_list_gives_the_names_and_is_nobody(found):
    paths, strays = ["export/submission_metadata.yml", "export/submission_71/a.ipynb"], {}
    everybody = found(paths, strays=strays, text=GRADESCOPE)
    assert [(s.student, s.member.id) for s in everybody] == [
        ("Ann Li", "007"),
        ("Bo Ek", "bo@example.org"),
    ]
    assert list(strays) == paths[:1] and everybody[0].owner.time.hour == 10
    with pytest.raises(GaitnbError, match="whose export/submission_72"):
        found(["export/submission_72/a.ipynb"])


@pytest.mark.parametrize(
    ("paths", "roster", "why"),
    [
        (["all/ann.ipynb", "all/bo.ipynb", f"all/{HANDOUT}"], None, "no student's name"),
        (["ann.ipynb", "Untitled2.ipynb"], None, "no student's name"),
        ([f"HW1_a_{AT}_a.ipynb", f"HW2_b_{AT}_a.ipynb"], None, "several of Blackboard's"),
        ([f"all/{HANDOUT}", "all/bo.ipynb"], None, "one student's, or several"),
        (["A/ann.ipynb", "A/bo.ipynb", "B/cy.ipynb", "B/di.ipynb"], None, "or several"),
        (["ann.ipynb", "late/cy.ipynb", "late/di.ipynb"], None, "or several"),
        (["ann.ipynb", "cy/1.ipynb"], "name,id\nann,2\nbo,1", "not on the roster"),
        ([f"all/{HANDOUT}", "all/bo.ipynb"], "name\nann\nbo", "not on the roster"),
        (["ann/bo.ipynb"], "name\nann\nbo", "names several students"),
        (["ann/a.ipynb"], "name,email\nAnn Li,ann@x.org\nAnn,b@x.org", "2 students on the"),
        (["ann.ipynb"], "name\nBo Ek", "not on the roster"),
        (["li ann.ipynb"], "name,id\nAnn Li,1\nAnn Li,2", "2 students on the roster"),
        (["liann_1_901_a.ipynb", "liann_2_902_a.ipynb"], "name\nAnn Li", "two students are called"),
    ],
)
def test_a_file_of_unclear_owner_stops_the_grading(paths, roster, why, found):
    with pytest.raises(GaitnbError, match=f"not clear whose .*{why}"):
        found(paths, roster)


@pytest.mark.parametrize(
    "paths",
    [
        ["A/ann li.ipynb", "A/Ek_Bo.ipynb"],
        ["Ann Li/draft.ipynb", "Ann Li/final.ipynb", "late/bo/a.ipynb"],
        [f"Ann Li_{HANDOUT}", f"{CHAPTER}_exercises-bo@x.org.ipynb"],
        ["ann li (1).ipynb", "ann li.ipynb", "bo.ipynb"],
        ["7.ipynb", "0008.ipynb"],  # a spreadsheet drops the zeros of an id
    ],
)
def test_a_roster_finds_a_student_in_any_part_of_a_path(paths, found):
    everybody = found(paths, "name,id,email\nAnn Li,007,\nBo Ek,8,bo@x.org")
    assert [(s.student, len(s.attempts)) for s in everybody] == [
        ("Ann Li", len(paths) - 1),
        ("Bo Ek", 1),
    ]


def test_a_roster_tells_a_class_of_one_from_a_folder_of_two(found):
    (ann,) = found(["ann/draft.ipynb", "ann/final.ipynb"], "name\nAnn")
    assert len(ann.attempts) == 2 and not ann.is_guessed


def test_an_untouched_handout_beside_the_work_is_no_second_student(found, saved, tmp_path):
    for student in ("ann", "bo"):
        assign(CHAPTER, out=tmp_path / "in" / student)
    assert [s.student for s in found(["ann/a.ipynb", "bo/a.ipynb"])] == ["ann", "bo"]


@pytest.mark.parametrize(
    ("paths", "text", "roster", "absent"),
    [
        (
            [f"HW_b_x_{AT}_a.ipynb", f"HW_c_{AT}_a.ipynb"],
            "",
            "name,username\nXavier,x\nCy,c",
            "Xavier",
        ),
        (
            [f"HW_li2_{AT}.txt", f"HW_li2_{AT}_a.ipynb", f"HW_c_{AT}_a.ipynb"],
            "Name: Ann Li (li2)\n",
            "name,username\nAnn Li,li1\nCy,c",
            "Ann Li (li1)",
        ),
        (
            ["submission_metadata.yml", "submission_71/a.ipynb"],
            GRADESCOPE,
            "Name,SID,Email\nAnn Li,9,li@example.org\nBo Ek,,bo@example.org",
            "Ann Li (9)",
        ),
    ],
)
def test_a_strangers_work_is_not_given_to_a_namesake(paths, text, roster, absent, found):
    assert [s.student for s in found(paths, roster, text=text) if not s.cells] == [absent]


@pytest.mark.parametrize(
    "roster", ["Identifier,Full name,Grade\nParticipant 5,Ann Li,", "Vorname,Nachname,ID\nAnn,Li,5"]
)
def test_a_roster_that_fits_nobody_is_refused(roster, found):
    with pytest.raises(GaitnbError, match="Nobody who handed in work is on the roster"):
        found(["Ann Li_1_assignsubmission_file/a.ipynb"], roster)


def test_namesakes_get_folders_that_say_whose_they_are(saved):
    members = read_roster(saved("name,email\nLi,a@x.org\nLi,b@x.org", "roster.csv")).members
    assert [member.label for member in members] == ["Li a@x.org", "Li b@x.org"]


@pytest.mark.parametrize(
    ("older", "later"),
    [
        (f"HW_a_{AT}_z.ipynb", "HW_a_attempt_2026-01-03-09-00-00_a.ipynb"),
        ("li_11_999_z.ipynb", "li_LATE_11_1000_a.ipynb"),
        ("ann/try9.ipynb", "ann/try10.ipynb"),
        ("ann/work.ipynb", "ann/work (1).ipynb"),
        ("ann/sunday.ipynb", "ann/monday.ipynb"),
    ],
)
def test_the_latest_attempt_counts_even_with_more_blanks(older, later, found, saved, tmp_path):
    worse = solved(tmp_path)
    cell(worse, "referee").source = "YOUR ANSWER HERE"
    path = saved(json.dumps(worse), f"in/{later}")
    if "monday" in later:  # only its time tells
        os.utime(path, (path.stat().st_mtime + 86400,) * 2)
    own, _ = found([older, "zoe/a.ipynb"])
    assert [attempt.file.name for attempt in own.attempts] == [later, older]


@pytest.mark.parametrize(
    ("roster", "path"),
    [
        (
            "First name,Last name,Email address\nZoë,Müller,z@x.org\nBo,Ek,",
            "mullerzoe_1_900_a.ipynb",
        ),
        ("Name;SID;Email\nZoë Müller;07;z@x.org\nBo Ek;7;".encode("cp1252"), "07/a.ipynb"),
        (
            '"Last Name"\t"First Name"\t"Username"\nMüller\tZoë\ta_x\nEk\tBo\tx'.encode("utf-16"),
            f"HW_a_x_{AT}_a.ipynb",
        ),
    ],
)
def test_a_roster_names_the_students_and_adds_the_absent(roster, path, found):
    assert {s.student: bool(s.cells) for s in found([path], roster)} == {
        "Bo Ek": False,
        "Zoë Müller": True,
    }


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("", "name a student"),
        ("age\n20", "name a student"),
        ("name\nLi\nLi", "Li twice"),
        ("name\nLi,Ann", "quotation marks"),
    ],
)
def test_a_roster_that_names_nobody_or_somebody_twice_is_refused(text, why, saved):
    with pytest.raises(GaitnbError, match=why):
        read_roster(saved(text, "roster.csv"))
