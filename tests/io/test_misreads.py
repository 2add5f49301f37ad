"""Files that were once read wrongly without a word, or refused for no good cause."""

import ezc3d
import numpy as np
import pandas as pd
import pytest

from gaitnb import GaitnbError, datasets, models, read, segment, simulate
from gaitnb.evaluation import match_events
from gaitnb.segment import forces
from tests import files

pytestmark = pytest.mark.filterwarnings("ignore:.*If that is wrong")
TURN = np.linspace(0, 2 * np.pi, 51)


@pytest.fixture
def with_events(saved, tmp_path):
    def load(table):
        foot = simulate.imu(simulate.walk(duration_s=12), "foot_right", noise=0)
        names = [f"{s}_{a} ({u})" for s, u in (("acc", "m/s^2"), ("gyr", "rad/s")) for a in "xyz"]
        saved(
            files.table(",".join(["time (s)", *names]), foot.times(), *foot.values.T[:6]), "a.csv"
        )
        saved(table, "a.ev1")
        saved("file,subject,label,events\na.csv,1,x,a.ev1", "manifest.csv")
        return datasets.load(tmp_path)

    return load


@pytest.mark.parametrize(
    "table",
    [
        "time,limb,kind\n0.5,Left,strike\n1.1,right foot,strike",
        "left_strike (s),right_strike (ms)\n0.5,1100",
    ],
)
def test_an_events_table_however_it_names_sides_and_units(table, with_events):
    events = with_events(table)[0].events
    assert [(event.time_s, event.side) for event in events] == [(0.5, "left"), (1.1, "right")]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("time,side,kind\n0.5,0,strike\n1.1,1,strike", "side '0', which could be either"),
        ("left_strike,right_strike\n500,1100\n1600,2200", "whole numbers with no unit"),
    ],
)
def test_an_ambiguous_events_table_is_refused(table, cause, with_events):
    with pytest.raises(GaitnbError, match=cause):
        with_events(table)


def test_both_feets_strikes_with_no_side_are_not_cut_as_cycles(with_events):
    strikes = [e for e in simulate.walk(duration_s=12).events if e.kind == "strike"]
    study = with_events(
        "time,which,kind\n" + "".join(f"{e.time_s},{e.side[1]},strike\n" for e in strikes)
    )
    cutter = models.Cutter.of(with_events("time,side,kind\n1.5,right,strike\n2.6,right,strike"))
    with pytest.raises(GaitnbError, match="twice in a stride"):
        cutter(study)


def test_a_plate_is_calibrated_whatever_unit_it_names(tmp_path):
    file = ezc3d.c3d(str(files.c3d(tmp_path / "markers.c3d") or tmp_path / "markers.c3d"))
    frames, analog = file["data"]["points"].shape[2], file["parameters"]["ANALOG"]
    analog["RATE"]["value"] = file["parameters"]["POINT"]["RATE"]["value"]
    analog["LABELS"]["value"], analog["UNITS"]["value"] = list("ABCDEF"), ["N"] * 6
    file["data"]["analogs"] = np.zeros((1, 6, frames))
    file["data"]["analogs"][0, 2, 20:80] = -1.4
    corners = np.array([[600, 400, 0], [600, 0, 0], [0, 0, 0], [0, 400, 0]], float).T[..., None]
    plate = {"USED": np.array([1]), "TYPE": np.array([4]), "CHANNEL": np.arange(1, 7)[:, None]}
    plate |= {
        "CORNERS": corners,
        "ORIGIN": np.zeros((3, 1)),
        "CAL_MATRIX": 500 * np.eye(6)[..., None],
    }
    for name, value in plate.items():
        file["parameters"]["FORCE_PLATFORM"][name]["value"] = value
    del file["data"]["meta_points"]
    file.write(str(tmp_path / "plate.c3d"))
    assert np.abs(read(tmp_path / "plate.c3d")["force"].values).max() == pytest.approx(700)


def test_the_real_plates_give_each_foots_stance(real_file):
    datasets.fetch("schreiber", source=real_file("schreiber.tar.xz"), progress=False)
    for walk in datasets.load("schreiber").recordings:
        found = forces.force_events(walk)
        assert len(found) == match_events(walk.events, found)["error_s"].count() == 4
        assert 1 < forces.mean_stance(walk).max() < 1.5  # body weights


@pytest.mark.parametrize(
    ("platform", "standardised", "sign"),
    [("android", "false", 1), ("ios", "false", -1), ("ios", "true", 1)],
)
def test_an_iphones_acceleration_is_given_the_usual_sign(platform, standardised, sign, saved):
    times = np.arange(50) / 100
    table = files.table(
        "seconds_elapsed,z,y,x", times, sign * 9.8 + 0 * times, 0 * times, 0 * times
    )
    one = saved(table, "export/TotalAcceleration.csv")
    saved(f"version,platform,standardisation\n3,{platform},{standardised}", "export/Metadata.csv")
    for place in (one, one.parent):
        assert read(place)["imu"].select(["acc_z"]).values.mean() == pytest.approx(9.8)


def test_only_opensims_angles_are_in_degrees(saved):
    names = ["knee_angle_r", "knee_angle_r_beta", "add_long_r", "/forceset/hip_r/activation"]
    rows = "".join(f"{n / 100}\t0.5\t0.5\t0.5\t0.5\n" for n in range(5))
    path = saved("inDegrees=yes\nendheader\n" + "\t".join(["time", *names]) + "\n" + rows, "a.mot")
    found = {
        c: s.values[0, i] for s in read(path).signals.values() for i, c in enumerate(s.channels)
    }
    assert [found[name] for name in names] == pytest.approx([np.radians(0.5), 0.5, 0.5, 0.5])


def test_volts_that_burst_beside_a_named_muscle_are_emg(saved):
    times, hiss = np.arange(2000) / 1000, np.random.default_rng(0).normal(0, 1e-5, (3, 2000))
    bursts = 1 + 30 * (times % 1 < 0.2)
    header = "X [s],Gast Med [V],T Ant [V],Aux [V]"
    recording = read(saved(files.table(header, times, *(hiss[:2] * bursts), hiss[2], digits=8)))
    assert recording["emg"].channels == ("Gast Med", "T Ant")


def test_a_cycle_keeps_a_rising_curve_and_a_header_that_starts_with_percent(saved):
    table = files.table("%,knee (deg),cop (mm)", np.linspace(0, 100, 51), np.sin(TURN), 40 * TURN)
    assert read(saved(table), cycle=True)["channels"].channels == ("knee", "cop")


@pytest.mark.parametrize("first", ["subject_id", "percent"])
def test_many_cycles_in_one_table_are_refused(first, saved):
    counter = np.repeat([1, 2], 51) if first == "subject_id" else np.tile(np.arange(51), 2)
    with pytest.raises(GaitnbError, match="several cycles"):
        read(saved(files.table(f"{first},knee", counter, np.tile(np.sin(TURN), 2))), cycle=True)


def test_a_workbook_of_several_recordings_is_refused(tmp_path):
    table = pd.DataFrame({"time (s)": TURN, "knee (deg)": np.sin(TURN)})
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        for sheet in ("left", "right"):
            table.to_excel(book, sheet_name=sheet, index=False)
    with pytest.raises(GaitnbError, match="2 sheets of numbers"):
        read(tmp_path / "book.xlsx")


@pytest.mark.parametrize(
    ("mount", "speed_m_s", "factor"), [("chest", 0.6, 57.3), ("foot_left", 1.3, 1)]
)
def test_gravity_tells_a_gyroscopes_unit(mount, speed_m_s, factor, saved):
    imu = simulate.imu(simulate.walk(speed_m_s=speed_m_s, duration_s=10), mount, noise=0)
    spin = imu.values[:, 3:6] * (
        0.26 / np.linalg.norm(imu.values[:, 3:6], axis=1).max() if factor > 1 else 1
    )
    header = "time (s),acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z"
    found = read(saved(files.table(header, imu.times(), *imu.values.T[:3], *(factor * spin.T))))
    np.testing.assert_allclose(found["imu"].values[:, 3:], spin, atol=1e-3)
    with pytest.raises(GaitnbError, match="fits deg/s on a trunk as well as rad/s"):
        read(saved(files.table("time (s),gyr_x,gyr_y,gyr_z", imu.times(), *(factor * spin.T))))


def test_numbered_marker_names(saved):
    names = [f"{n} - {name}" for n, name in enumerate(files.markers().channels, start=1)]
    numbered, plain = (read(saved(files.trc(names=each), "a.trc")) for each in (names, None))
    assert segment.gait_parameters(numbered).equals(segment.gait_parameters(plain))


def test_times_in_days_and_rows_longer_than_their_header(saved):
    times, values = files.imu()
    days = files.table(
        "date,acc_x,acc_y,acc_z".replace("date", "time"),
        45700.4 + times / 86400,
        *values.T[:3],
        digits=11,
    )
    assert read(saved(days))["imu"].rate_hz == pytest.approx(100, rel=1e-3)
    longer = files.table("time,acc_x,acc_y,acc_z", times, *values.T[:5])
    np.testing.assert_allclose(read(saved(longer))["imu"].values, values[:, :3], atol=1e-5)


@pytest.mark.parametrize(
    ("start", "name"),
    [
        ("#!DST-0.1 GCD\n!Cadence\n101", "a GCD file"),
        ("\ta.c3d\ta.c3d\n\tLASI\tLASI\n", "Visual3D"),
    ],
)
def test_a_format_that_we_do_not_read_is_named(start, name, saved):
    with pytest.raises(GaitnbError, match=name):
        read(saved(start))


def test_a_foots_acceleration_without_gravity_keeps_the_unit_that_it_names(saved):
    times = np.arange(1000) / 100
    swings = 20 * np.sin(2 * np.pi * times) ** 8  # between which the foot rests
    values = np.outer(swings, [0.8, 0, 0.6])
    header = "time (s),acc_x (m/s^2),acc_y (m/s^2),acc_z (m/s^2)"
    recording = read(saved(files.table(header, times, *values.T), "foot.csv"))
    assert recording["imu"].values == pytest.approx(values, abs=0.01)
