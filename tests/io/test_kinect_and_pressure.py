import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gaitnb import GaitnbError
from gaitnb.io import Signal, read, read_azure_kinect, read_kinect_v2, read_pressure
from tests import made

POINTS = made.walk(frames=6)
AZURE = made.azure_text(POINTS)
PRESSURE = made.pressure_text(made.footprints())


def test_camera_axes_become_forward_left_up(saved):
    signal = read_azure_kinect(saved("0.0," + "0.25,2.0,0.75," * 32))
    assert signal.values.shape == (1, 32, 3)
    assert signal.values[0, 0].tolist() == [2.0, -0.25, 0.75]
    assert (signal.rate_hz, signal.unit) == (30, "m")
    assert (signal.channels[19], signal.channels[24]) == ("knee_left", "ankle_right")


def test_kinect_v2_drops_its_joint_numbers(saved):
    points = made.walk(frames=4, layout="kinect-v2")
    signal = read_kinect_v2(saved(made.kinect2_text(points)))
    np.testing.assert_allclose(signal.values, points)
    assert signal.channels[13] == "knee_left"


SAVED_AS = {
    "bom": lambda t: t.encode("utf-8-sig"),
    "utf-16": lambda t: t.encode("utf-16"),
    "utf-16 with no mark": lambda t: t.encode("utf-16-be"),
    "old mac": lambda t: t.replace("\r\n", "\r"),
    "decimal commas": lambda t: t.replace(",", ";").replace(".", ","),
    "tabs": lambda t: t.replace(",", "\t"),
    "spaces": lambda t: t.replace(",", " , "),
    "quotes": lambda t: "\n".join('"' + r.replace(",", '","') + '"' for r in t.splitlines()),
    "empty rows": lambda t: "\n,,,\n" + t.replace("\r\n", "\r\n\r\n"),
    "title": lambda t: ("Séance 3, 2020\ntime,x1,y1\n" + t).encode("cp1252"),
}


@pytest.mark.parametrize("resave", SAVED_AS.values(), ids=SAVED_AS)
def test_a_resaved_file_reads_the_same(saved, resave):
    np.testing.assert_allclose(read_azure_kinect(saved(resave(AZURE))).values, POINTS, atol=1e-6)
    np.testing.assert_array_equal(read_pressure(saved(resave(PRESSURE))).values, made.footprints())


@pytest.mark.parametrize("garbage", ["nan", "-nan(ind)", "1e31", "2.4e+267", "6.9e-310", "inf", ""])
def test_one_impossible_coordinate_loses_its_frame_and_no_other(saved, garbage):
    rows = made.kinect2_text(made.walk(frames=4, layout="kinect-v2")).splitlines()
    cells = rows[2].split("\t")
    cells[7] = garbage
    rows[2] = "\t".join(cells)
    lost = np.isnan(read_kinect_v2(saved("\n".join(rows))).values)
    assert lost.all(axis=(1, 2)).tolist() == lost.any(axis=(1, 2)).tolist() == [0, 0, 1, 0]


def test_a_frame_of_zeros_is_lost(saved):
    values = read_azure_kinect(saved(AZURE + "0.2" + ",0" * 96)).values
    assert np.isnan(values[-1]).all() and np.isfinite(values[:-1]).all()


@pytest.mark.parametrize(
    ("reader", "content", "message"),
    [
        (read_azure_kinect, "", "is empty"),
        (read_azure_kinect, AZURE[:-300], "line 6, has .* values"),
        (read_azure_kinect, AZURE[600:], "line 1, has .* values"),
        (
            read_azure_kinect,
            AZURE.replace("411,", "411,oops", 1),
            "line 1, column 2, is not a number",
        ),
        (read_azure_kinect, made.azure_text(POINTS * 1000), "metres"),
        (read_azure_kinect, AZURE + "Total" + ",1" * 96, "line 7, does not start with a time"),
        (read_azure_kinect, PRESSURE, "a time and 96 numbers"),
        (read_kinect_v2, "0\t" + "1\t" * 100, "0 to 24"),
        (read_pressure, PRESSURE + PRESSURE, "256 rows"),
        (read_pressure, "-1" + PRESSURE[1:], "row 1, column 1"),
    ],
    ids=range(10),
)
def test_a_bad_file_is_refused_with_its_cause(saved, reader, content, message):
    with pytest.raises(GaitnbError, match=message):
        reader(saved(content))


def test_read_tells_the_layouts_apart(saved):
    second = made.walk(frames=6, layout="kinect-v2")
    np.testing.assert_allclose(read(saved(AZURE))["skeleton"].values, POINTS, atol=1e-6)
    np.testing.assert_allclose(read(saved(made.kinect2_text(second)))["skeleton"].values, second)
    np.testing.assert_array_equal(read(saved(PRESSURE))["pressure"].values, made.footprints())


@settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(at=st.integers(0, len(AZURE)), junk=st.binary(max_size=20))
def test_damage_gives_a_skeleton_or_our_error(saved, at, junk):
    content = AZURE.encode()
    try:
        values = read_azure_kinect(saved(content[:at] + junk + content[at:])).values
    except GaitnbError as error:
        assert "file.csv" in str(error)
    else:
        assert values.shape == POINTS.shape


def test_a_signal_checks_its_channels():
    with pytest.raises(GaitnbError, match="lacks tail"):
        made.skeleton(POINTS).select(["pelvis", "tail"])
    with pytest.raises(GaitnbError, match="do not fit"):
        Signal(values=POINTS, unit="m", channels=("pelvis",))
