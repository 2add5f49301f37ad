"""A gait figure is right or it is withheld, by whichever call it is asked for."""

import shutil
from dataclasses import replace

import pytest

from gaitbook.chapters.gait_data.clinic.reference import reference_for, suited
from gaitbook.inspection import summarise
from gaitbook.run.studies import one_file
from gaitnb import read, segment, simulate
from gaitnb.files import shipped
from gaitnb.io import Recording
from gaitnb.segment.doubts import DOUBT, Doubt
from gaitnb.segment.measures import measure
from gaitnb.simulate import Mount
from tests import files

WALK = simulate.walk(speed_m_s=0.7, duration_s=20)
STRIDE_S = WALK.stride_m / WALK.speed_m_s


def test_real_shanks_give_their_feets_stride(real_file, tmp_path):
    shutil.unpack_archive(real_file("stroke-legs.tar.xz"), tmp_path, filter="data")
    shanks = sorted(tmp_path.rglob("*_shank.csv"))
    assert len(shanks) == 8
    for shank in shanks:
        foot = shank.with_name(shank.name.replace("shank", "foot"))
        ours, feets = (segment.gait_parameters(read(f))["both"] for f in (shank, foot))
        assert ours["stride_time_s"] == pytest.approx(feets["stride_time_s"], rel=0.04)


def test_a_shank_gives_no_foot_events_and_a_foot_no_stance():
    shank = simulate.imu(WALK, Mount("shank_left", (0.05, 0, -0.25)))
    foot = simulate.imu(WALK, "foot_left")
    assert segment.detect_swings(foot) and not segment.detect_swings(shank)
    for imu in (shank, foot):
        table = segment.gait_parameters(imu)
        assert table.loc["stride_time_s", "both"] == pytest.approx(STRIDE_S, rel=0.03)
        assert (
            table.loc["stance_share"].isna().all()
            and "rhythm" in table.attrs["missing"]["stance_share"]
        )


def test_one_legs_stance_is_not_the_walks():
    table = segment.gait_parameters([event for event in WALK.events if event.side == "left"])
    assert table.loc["stance_share"].notna().tolist() == [True, False, False, False]


def test_no_toes_give_no_stance_unless_the_events_are_labelled():
    markers = simulate.markers(WALK)
    toeless = markers.select([name for name in markers.channels if "TOE" not in name])
    for events in (None, segment.detect_events(toeless)):
        table = segment.gait_parameters(toeless, events)
        assert table.attrs["missing"]["stance_share"] == "no toes were found"
    assert segment.gait_parameters(toeless, WALK.events).loc["stance_share", "both"] > 0.6


@pytest.mark.parametrize("name", ["simulated_markers.c3d", "simulated_phone.csv"])
def test_the_library_and_inspect_agree(name):
    recording = read(shipped("data", "samples", name))
    summary, both = summarise(recording), segment.gait_parameters(recording)["both"].dropna()
    assert {key: summary["parameters"][key] for key in both.index} == pytest.approx(
        dict(both), rel=1e-5
    )
    assert len(both) >= 3 and not any(DOUBT in note for note in summary["notes"])


def test_a_body_at_an_impossible_rate_gives_nothing_and_says_why():
    markers = simulate.markers(simulate.walk())
    with pytest.warns(UserWarning, match="gait parameters"):
        table = segment.gait_parameters(replace(markers, rate_hz=4 * markers.rate_hz))
    assert table.isna().all(axis=None)


def test_a_doubted_recording_is_no_walk_for_a_mean():
    gait = measure(Recording({"imu": simulate.imu(WALK, "back")}))
    assert gait.is_a_walk and not replace(gait, notes=(Doubt("It is slow."),)).is_a_walk


def test_a_reference_is_shown_only_to_its_own_kind_of_sensor():
    reference = reference_for("simulated")
    assert suited(reference, [read(shipped("data/samples/simulated_markers.c3d"))])[0] is reference
    for name in ("simulated_phone.csv", "simulated_kinect_001_normal.csv"):
        shown, why = suited(reference, [read(shipped("data", "samples", name))])
        assert shown is None and "is from markers, and this is from a" in why


def test_a_files_name_does_not_make_it_simulated(saved):
    assert not one_file({"file": saved(files.imu_csv(), "simulated_limp_by_anna.csv")}).simulated
    ours = shipped("data/samples/simulated_phone.csv").read_bytes()
    assert one_file({"file": saved(ours, "renamed.csv")}).simulated
