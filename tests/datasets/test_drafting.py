import csv
import shutil

import pytest

from gaitnb import GaitnbError, datasets
from gaitnb.cli import main
from gaitnb.datasets.drafting import draft_manifest
from gaitnb.files import shipped


def drafted(folder):
    draft_manifest(folder)
    with (folder / "manifest.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("form", "people"),
    [
        ("{who}/{label}/trial{n}.c3d", ["P01", "P02"]),
        ("{label}/{who}_{n}.c3d", ["S1", "S2"]),
        ("{label}/{who}/walk {n}.trc", ["anna", "Zoë"]),
        ("{who}_{label}_{n}.csv", ["anna", "ben"]),
        ("{who}-{label}-{n}.c3d", ["anna", "ben"]),
        ("{who}-{label}-{n}.c3d", ["P01", "P02"]),
        ("{who}_{label}{n}.c3d", ["P01", "P02"]),
        ("{who}/{label}_0{n}.c3d", ["P01", "P02"]),
        ("{who}/{label}0{n}.c3d", ["anna", "ben"]),
        ("walks/{who}/{who}_{label}_run-{n}.c3d", ["sub-01", "sub-02"]),
        ("gait2024_{who}_{label}_{n}.c3d", ["007", "010"]),
        ("{who}/{label}/{n}.c3d", ["1", "2"]),
        ("{who}_{label}_T0{n}.c3d", ["HC002", "PD014"]),
        ("{who}/{label}/trial{n}/Accelerometer.csv", ["subject1", "subject2"]),
    ],
)
def test_the_person_label_and_trial_come_from_the_names(form, people, saved, tmp_path):
    walks = [(who, label, n) for who in people for label in ("normal", "stiff") for n in (1, 2)]
    for who, label, n in walks:
        saved("", form.format(who=who, label=label, n=n))
    for stray in ("README.txt", "._P01.c3d", ".git/x.csv", "report/recordings.csv", "photo.jpg"):
        saved("", stray)
    rows = drafted(tmp_path)
    assert sorted((r["subject"], r["label"], int(r["trial"])) for r in rows) == sorted(walks)
    assert all((tmp_path / row["file"]).exists() for row in rows)


def test_a_group_may_be_in_the_persons_code(saved, tmp_path):
    saved("", "HC01.c3d"), saved("", "PD01.c3d")
    assert [(r["subject"], r["label"]) for r in drafted(tmp_path)] == [
        ("HC01", "HC"),
        ("PD01", "PD"),
    ]


def test_a_person_is_not_guessed_from_a_walks_number(saved, tmp_path):
    for name in ("walk01.c3d", "walk02.c3d", "=cmd.c3d"):
        saved("", name)
    rows = drafted(tmp_path)
    assert {row["subject"] for row in rows} == {""}
    assert not [cell for row in rows for cell in row.values() if cell.startswith("=")]
    with pytest.raises(GaitnbError, match="has no subject"):
        datasets.load(tmp_path)


def test_a_draft_loads_and_replaces_nothing(tmp_path, capsys):
    for file in shipped("data/samples").glob("*kinect*"):
        shutil.copy(file, tmp_path)
    assert main(["manifest", str(tmp_path)]) == 0
    assert "People: 001, 002, 003" in capsys.readouterr().out
    data, known = datasets.load(tmp_path), datasets.load(shipped("data/samples"))
    columns = ["file", "subject", "label"]
    assert data.simulated and data.index[columns].equals(known.index[columns])
    (tmp_path / "manifest.csv").write_text("edited")
    assert main(["manifest", str(tmp_path)]) == 1
    assert (tmp_path / "manifest.csv").read_text() == "edited"
