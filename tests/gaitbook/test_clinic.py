"""The reports on a walk and on a study, without a kernel."""

import csv
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import gaitbook
from gaitbook import viz
from gaitbook.chapters.gait_data import headline
from gaitbook.chapters.gait_data.clinic import study as study_report
from gaitbook.chapters.gait_data.clinic import walk as walk_report
from gaitbook.chapters.gait_data.clinic.figures import QUANTITIES
from gaitbook.chapters.gait_data.clinic.reference import reference_for
from gaitbook.chapters.gait_data.clinic.walk import parameter_table
from gaitbook.chapters.gait_data.lesson import show_report
from gaitbook.inspection import summarise
from gaitnb import GaitnbError, read, simulate
from gaitnb.files import shipped
from gaitnb.io import Recording
from gaitnb.segment.measures import PIECED, Gait, measure
from gaitnb.segment.parameters import PARAMETERS, means_of


def table_of(markers):
    names = [f"{name}_{axis} (m)" for name in markers.channels for axis in "xyz"]
    table = pd.DataFrame(markers.values.reshape(len(markers.values), -1), columns=names)
    return table.assign(time=markers.times()).to_csv(index=False)


def walk_file(speed, *, seed=0, duration_s=3.5):
    walk = simulate.walk(speed_m_s=speed, duration_s=duration_s, seed=seed)
    return table_of(simulate.markers(walk))


@pytest.fixture
def reported(monkeypatch):
    """Runs the report's cell, and gives the run with all that it showed, as text."""

    def run_with(**parameters):
        shown = []
        monkeypatch.setattr(viz, "say", shown.append)
        monkeypatch.setattr(viz, "show", lambda *both, **_: shown.extend(map(as_text, both)))
        show_report(run := gaitbook.start("gait_data", parameters))
        return run, "\n".join(shown)

    def as_text(item):
        if isinstance(item, pd.DataFrame):
            return item.to_string()
        return item if isinstance(item, str) else " ".join(str(trace.name) for trace in item.data)

    return run_with


def test_a_parameter_has_its_mean_and_spread_by_side():
    strides = pd.DataFrame({"side": ["left"] * 3 + ["right"]}).reindex(
        columns=["side", *PARAMETERS]
    )
    strides["stance_share"] = [0.64, 0.66, 0.68, 0.54]
    table, caption = parameter_table([Gait((), strides, means_of(strides))], None)
    assert table.loc["stance (% of cycle)"].tolist() == ["66.0 ± 2.0", "54.0", "60.0", "+20.0"]
    assert "Not measured" in caption and "step width" in caption


def test_a_walk_is_shown_in_words_against_the_reference_that_was_named(reported, saved):
    file = saved(walk_file(1.2))
    run, text = reported(file=file, reference="simulated")
    assert run.results.value("sole-roll", "speed_m_s") == pytest.approx(1.2, abs=0.03)
    assert "18 people of simulated walkers, labelled comfortable" in text
    assert (
        "no diagnosis" in text and "reference reference reference" in text
    )  # a band for each joint
    assert not [name for name in PARAMETERS if name in text]
    assert "There is no reference band" in reported(file=file)[1]
    with pytest.raises(GaitnbError, match="gaitnb data fetch schreiber"):
        reported(file=file, reference="schreiber")


def test_a_value_outside_the_reference_is_marked():
    reference = reference_for("simulated")
    for speed, mark in ((0.5, "▼"), (1.25, "")):
        gait = measure(Recording({"markers": simulate.markers(simulate.walk(speed_m_s=speed))}))
        cell = parameter_table([gait], reference)[0].loc["speed (m/s)", "both"]
        assert cell.lstrip("0123456789. ±") == mark


def test_an_interval_that_leaves_out_zero_does_not_read_as_zero():
    ends = (-0.45, -0.002)
    assert QUANTITIES["speed_m_s"].suited_to(*ends).between(ends, "+") == "-0.450 to -0.002"


def test_a_band_is_two_deviations_of_people_and_needs_the_same_zero():
    reference = reference_for("simulated")
    people = simulate.cohort("schreiber").where(label="comfortable").recordings
    speeds = np.array([measure(r).means.loc["speed_m_s", "both"] for r in people])
    ends = speeds.mean() + np.array([-2, 2]) * speeds.std(ddof=1)
    assert reference.range_of("speed_m_s") == pytest.approx(ends)
    assert set(reference.bands(people[0])) == {"hip", "knee", "ankle"}
    assert set(reference.bands(Recording({"skeleton": simulate.skeleton(simulate.walk())}))) == {
        "knee"
    }


def test_no_stride_leads_the_report_and_nobody_stands_in(reported, saved):
    run, text = reported(file=saved(walk_file(1.2, duration_s=0.9)), reference="simulated")
    assert run.results.content["warnings"][0].startswith("There is no whole, straight stride")
    assert not run.results.methods and "speed" not in text and "simulated" not in text


def test_a_study_has_a_row_for_each_recording_and_counts_each_person_once(
    reported, saved, tmp_path
):
    speeds = {("a", "before"): [1.0, 1.0, 1.0], ("a", "after"): [1.1], ("<b>", "before"): [1.4]}
    speeds |= {("<b>", "after"): [1.7], ("c", "before"): [0.8], ("c", "after"): [1.0]}
    lines = ["file,subject,label,notes,slope"]
    for (person, label), own in speeds.items():
        for speed in own:
            saved(walk_file(speed, seed=len(lines)), f"{len(lines)}.csv")
            lines.append(f"{len(lines)}.csv,{person},{label},=1+1,-2.5")
    saved(walk_file(1.2, duration_s=0.9), "short.csv"), saved("no walk", "bad.c3d")
    saved("\n".join([*lines, "short.csv,c,after,,", "bad.c3d,d,after,,"]), "manifest.csv")
    run, text = reported(dataset=tmp_path, output_dir=tmp_path / "out")

    with (tmp_path / "out/recordings.csv").open(encoding="utf-8-sig", newline="") as file:
        first, *_, short, bad = rows = list(csv.DictReader(file))
    inspected = summarise(read(tmp_path / "1.csv"))["parameters"]
    assert len(rows) == 10 and all(float(first[name]) == inspected[name] for name in PARAMETERS)
    assert (first["manifest_notes"], first["slope"], first["missing"]) == ("'=1+1", "-2.5", "")
    assert short["speed_m_s"] == "" and "no whole, straight stride" in short["missing"]
    assert "not read" in bad["missing"] and "bad.c3d" in run.results.content["warnings"][0]

    tags = {"label": "after", "against": "before", "design": "paired"}
    change = run.results.find("sole-roll", "speed_m_s", **tags)
    assert change["value"] == pytest.approx(0.2, abs=0.02) and change["ci"][0] < 0 < change["ci"][1]
    before = run.results.value("sole-roll", "speed_m_s", label="before")
    assert before == pytest.approx((1.0 + 1.4 + 0.8) / 3, abs=0.02) and "3 paired" in text
    (speed,) = [figure for figure in headline(run.results) if figure.metric == "speed_m_s"]
    assert speed.value == pytest.approx(7 / 6, abs=0.02) and speed.title == "speed (m/s)"

    pages = [page.read_text() for page in sorted((tmp_path / "out/people").glob("*.html"))]
    assert len(pages) == 4 and "Person &lt;b&gt; of" in pages[0] and "Person <b>" not in pages[0]
    assert "before (recordings: 3)" in pages[1] and "No recording of this person" in pages[3]
    assert "Few whole strides" in pages[0] and 'href="../gait_data.html"' in pages[0]


def test_a_worn_sensor_gives_its_rhythm_and_says_why_no_more(reported):
    phone = read(shipped("data/samples/simulated_phone.csv"))
    assert measure(phone).missing["speed_m_s"] == "one worn sensor gives only the rhythm"
    still = replace(
        phone["imu"], values=phone["imu"].values[:1].repeat(len(phone["imu"].values), 0)
    )
    assert "No walking" in measure(Recording({"imu": still})).missing["cadence_steps_min"]
    run, text = reported(file=shipped("data/samples/simulated_phone.csv"))
    cadence = summarise(phone)["parameters"]["cadence_steps_min"]
    assert run.results.value("worn-sensor", "cadence_steps_min") == pytest.approx(cadence, 1e-5)
    assert f"{cadence:.1f} ±" in text


def study_of(saved, files):
    """Writes each (person, label, trial) with its text, as 1.csv, 2.csv and so on."""
    lines = ["file,subject,label,trial"]
    for about, text in files:
        saved(text, f"{len(lines)}.csv")
        lines.append(f"{len(lines)}.csv,{about}")
    return saved("\n".join(lines), "manifest.csv").parent


def sample(name):
    return shipped(f"data/samples/simulated_{name}.csv").read_text()


def test_a_page_promises_no_events_or_spread_that_it_lacks(reported, monkeypatch):
    file = shipped("data/samples/simulated_phone.csv")
    gait = measure(read(file))
    rhythm = replace(gait, events=(), strides=gait.strides * np.nan)  # as in a swinging hand
    monkeypatch.setattr(walk_report, "measure", lambda _: rhythm)
    _, text = reported(file=file)
    assert "cadence" in text and "about " in text
    assert not [word for word in ("Empty DataFrame", "lands", "events", "±") if word in text]


def test_a_body_is_no_worn_sensor_when_its_stride_is_pieced_together(reported, saved, monkeypatch):
    gait = measure(read(file := saved(walk_file(1.2))))
    pieced = Gait(gait.events, gait.strides.drop(columns="side"), gait.means[["both"]], (PIECED,))
    for module in (walk_report, study_report):
        monkeypatch.setattr(module, "measure", lambda _: pieced)
    assert reported(file=file)[0].results.methods == ["sole-roll"]

    folder = study_of(saved, [("a,normal,1", walk_file(1.2))])
    run, _ = reported(dataset=folder, output_dir=folder / "out")
    assert "worn-sensor" not in run.results.methods
    assert PIECED in run.results.content["warnings"][0]
    assert PIECED in (folder / "out/recordings.csv").read_text()


def test_a_picture_has_no_axis_in_metres(monkeypatch, saved):
    body = read(saved(walk_file(1.2)))["skeleton"]
    picture = Recording({"skeleton": replace(body, unit="picture")})
    figure = walk_report.moving_figure(picture, measure(Recording({"skeleton": body})))
    assert figure.layout.scene.zaxis.showticklabels is False


def test_an_unread_file_is_not_lost_in_another_of_its_trial(reported, saved):
    files = [(f"{who},normal,1", walk_file(1 + n / 10)) for n, who in enumerate("abc")]
    folder = study_of(saved, [("a,normal,1", "no walk"), *files, ("c,normal,1", "nor this")])
    run, text = reported(dataset=folder, reference=folder)
    assert "2 of the 5 recordings could not be read" in run.results.content["warnings"][0]
    assert "They are this study's own people" in text.replace("\\", "").replace("&#39;", "'")


def test_a_study_says_how_it_compared_and_whom_each_mean_counts(reported, saved):
    files = [(f"{who},post-op,1", walk_file(1 + n / 10)) for n, who in enumerate("ab")]
    files += [(f"{who},pre-op,1", walk_file(0.8 + n / 10)) for n, who in enumerate("cd")]
    files += [("e,pre-op,1", sample("phone")), ("f,post-op,1", sample("kinect_001_normal"))]
    run, text = reported(dataset=study_of(saved, files), reference="simulated")
    assert run.results.find(
        "sole-roll", "speed_m_s", label="post-op", against="pre-op", design="two groups"
    )
    assert "Welch" in text and "2 people" in next(
        x for x in text.splitlines() if "speed (m/s)" in x
    )
    assert "There is no reference range, since" in text  # the study mixes three kinds of sensor
