import json
import shutil

import numpy as np
import pytest

import gaitbook
from gaitbook.cli import main
from gaitnb import GaitnbError
from gaitnb.datasets import load
from gaitnb.files import shipped
from gaitnb.io.tabular.decoding import decode
from tests import files

SAMPLES = shipped("data", "samples")
CLEAN = "file,subject,label\nwalks/café.csv,007,normal\nb.csv,NA,très lent\n"


@pytest.fixture
def study(saved, tmp_path):
    def write(manifest, name="manifest.csv"):
        saved(files.imu_csv(), "study/walks/café.csv")
        saved(files.imu_csv(size=0.9), "study/b.csv")
        return saved(manifest, f"study/{name}").parent

    return write


@pytest.mark.filterwarnings("ignore:.*not in UTF-8")
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
        CLEAN.encode("mac_roman"),
        "My study, 2024\n\n" + CLEAN.replace("\n", ",\n,,,\n"),
        CLEAN.replace(",", " , ").replace("file", "FILE").replace("walks/caf", "Walks\\CAF"),
        CLEAN.replace("007", '="007"').replace("é", "e\N{COMBINING ACUTE ACCENT}"),
    ],
    ids=range(8),
)
def test_a_manifest_reads_the_same_however_it_was_saved(study, text):
    data = load(study(text, "Manifest.CSV"))
    assert data.index[["subject", "label", "trial"]].to_numpy().tolist() == [
        ["007", "normal", "1"],
        ["NA", "très lent", "1"],
    ]
    assert (data.has("imu"), data.source) == (True, "study (real data)")


def test_valid_utf_8_is_never_read_in_a_code_page():
    text = shipped("data/samples/manifest.csv").read_text().replace(",normal", ",驾竿括槽驾竿")
    assert decode(text.encode()) == decode(text.encode(), None) == text
    assert decode(CLEAN.encode("utf-16-le")) == CLEAN


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN + "c.csv,1,x\nd.csv,1,x", r"not there: c.csv \(line 4\), d.csv \(line 5\)"),
        (CLEAN + "./b.csv,1,x", "lines 3 and 4"),
        (CLEAN.replace("007", ""), "line 2, has no subject"),
        (CLEAN.replace("normal", "a,b"), "line 2, has more cells"),
        (CLEAN.replace("normal", '"normal'), "quotation mark"),
        (CLEAN.replace("subject", "who"), "file, subject and label"),
        ("file,subject,label\n", "lists no files"),
        ("file,subject,label,rate_hz\nb.csv,1,x,fast", "line 2: rate_hz cannot be"),
    ],
    ids=range(8),
)
def test_a_mistake_in_a_manifest_is_named(study, text, message):
    with pytest.raises(GaitnbError, match=message):
        load(study(text))


def test_one_person_in_two_letter_cases_is_one_person(study):
    with pytest.warns(UserWarning, match="'P1' is read as 'p1'"):
        assert load(study(CLEAN.replace("007", "p1").replace("NA", "P1"))).subjects == ["p1"]


def test_columns_give_options_and_join_the_sensors_of_a_trial(study, saved):
    saved(files.trc(), "study/a.trc")
    data = load(study("file,subject,label,trial,Rate Hz\na.trc,1,x,4,\nb.csv,1,x,4,50"))
    assert (len(data), data[0]["imu"].rate_hz, data[0]["markers"].rate_hz) == (1, 50, 120)


def start(folder):
    return gaitbook.start("skeleton_pressure", {"dataset": str(folder), "profile": "smoke"})


def test_what_a_study_lacks_is_named_before_training(tmp_path, saved):
    folder = shutil.copytree(SAMPLES, tmp_path / "s")
    header, *rows = (folder / "manifest.csv").read_text().splitlines()
    for kept, message in (
        (
            [*rows, "simulated_markers.trc,004,normal,yes"],
            "markers.trc lacks spine_mid, spine_top, neck",
        ),
        ([*rows, "simulated_phone.csv,004,normal,yes"], "none in simulated_phone.csv"),
        (rows[:2], "at least 2 people"),
        ([rows[0], rows[3], rows[4]], "too few people for the protocol"),
    ):
        saved("\n".join([header, *kept]), "s/manifest.csv")
        with pytest.raises(GaitnbError, match=message):
            start(folder)


def test_markers_and_kinects_mix_at_one_rate_with_their_shared_joints(tmp_path, saved):
    folder = shutil.copytree(SAMPLES, tmp_path / "s")
    points = 1000 * files.markers().values
    neck = points[:, :1] + [-100, -120, 500]
    saved(files.trc(np.hstack([points, neck]), [*files.markers().channels, "C7"]), "s/a.trc")
    saved((folder / "manifest.csv").read_text() + "a.trc,003,slow,yes", "s/manifest.csv")
    skeletons = [recording["skeleton"] for recording in start(folder).data.recordings]
    assert {(s.rate_hz, s.values.shape) for s in skeletons} == {(30, (91, 12, 3))}


@pytest.mark.slow
def test_a_study_runs_as_a_report_and_its_text_stays_text(tmp_path, saved):
    folder = shutil.copytree(SAMPLES, tmp_path / "my _a_ study")
    manifest = (folder / "manifest.csv").read_text().replace(",steppage", ",<u id=x>high</u>")
    (folder / "manifest.csv").write_text(manifest)
    settings = {"dataset": str(folder), "profile": "smoke", "methods": "linear,skeleton-cnn"}
    words = [word for pair in settings.items() for word in ("-p", *pair)]
    assert main(["report", "skeleton_pressure", *words, "--out", str(tmp_path / "out")]) == 0
    metrics = json.loads((tmp_path / "out" / "metrics.json").read_text())
    assert metrics["dataset"]["simulated"] is True
    assert list(metrics["results"][0]["per_fold"]) == ["001", "002"]
    page = (tmp_path / "out" / "skeleton_pressure.html").read_text()
    assert "<u id=" not in page and "<em>a</em>" not in page


def test_trials_are_counted_at_each_position(tmp_path):
    rows = ["file,subject,label,position"]
    for i, position in enumerate(["front", "back", "front", "Back", "back"]):
        (tmp_path / f"{i}.csv").write_text(
            "time (s),acc_x,acc_y,acc_z (m/s^2)\n0,0,0,9.8\n0.01,0,0,9.8\n"
        )
        rows.append(f"{i}.csv,1,normal,{position}")
    (tmp_path / "manifest.csv").write_text("\n".join(rows))
    with pytest.warns(UserWarning, match="position 'Back' is read as 'back'"):
        assert load(tmp_path).index["trial"].tolist() == ["1", "1", "2", "2", "3"]


@pytest.mark.parametrize(
    ("first", "second"),
    [("7", "007"), ("S07", "S_07"), ("1", "1.0"), ("P-1", "p 01"), ("José", "Jose"), ("A B", "AB")],
)
def test_one_person_spelt_in_two_ways_is_refused_by_line(first, second, study):
    with pytest.raises(GaitnbError, match=r"two ways: .*line 2\) and .*b.csv, line 3"):
        load(study(CLEAN.replace("007", first).replace("NA", second)))


@pytest.mark.parametrize(
    ("first", "second"), [("1", "10"), ("1-1", "11"), ("1.1", "1.10"), ("C7", "P7"), ("王", "李")]
)
def test_two_people_with_similar_names_stay_two(first, second, study):
    assert len(load(study(CLEAN.replace("007", first).replace("NA", second))).subjects) == 2


def test_a_guess_names_every_file_that_it_was_made_for(study, saved):
    folder = study(CLEAN)
    for period, file in enumerate(("walks/café.csv", "b.csv"), start=7):
        rows = [f"{n / 100},0.{n % period},0.2,9.8" for n in range(200)]
        saved("\n".join(["time,acc_x,acc_y,acc_z", *rows]), f"study/{file}")
    with pytest.warns(UserWarning, match=r"walks/café\.csv, b\.csv: .*If that is wrong"):
        load(folder)
