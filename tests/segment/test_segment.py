import numpy as np
import pytest

from gaitnb import GaitnbError
from gaitnb.io import Event, Recording
from gaitnb.segment import centre_pressure, keep_walking, mirror, scale_to_unit
from tests import made


def moving(forward):
    points = np.ones((len(forward), 32, 3))
    points[..., 0] = np.array(forward)[:, None]
    return made.skeleton(points)


def forward_of(signal):
    return signal.values[:, 0, 0].tolist()


def test_the_walk_starts_after_standing_and_stepping_back():
    walk = keep_walking(moving([0, 0, -0.3, -0.5, -0.5, -0.35, -0.1, 0.4, 1]))
    assert forward_of(walk) == [-0.35, -0.1, 0.4, 1]
    assert walk.start_s == pytest.approx(5 / 30)


def test_a_treadmill_walk_is_kept_whole():
    assert len(keep_walking(moving([0, 0.05, 0, 0.05])).values) == 4


def test_short_gaps_are_filled_and_lost_ends_dropped():
    walk = keep_walking(moving([np.nan, 0, 1, np.nan, np.nan, 4, np.nan]))
    assert forward_of(walk) == pytest.approx([0, 1, 2, 3, 4])
    assert walk.start_s == pytest.approx(1 / 30)


def test_a_long_gap_is_never_bridged():
    assert forward_of(keep_walking(moving([0, 1, *[np.nan] * 7, 5, 6, 7]))) == [5, 6, 7]


def test_a_skeleton_with_no_frames_is_refused():
    with pytest.raises(GaitnbError, match="no tracked frames"):
        keep_walking(moving([np.nan]))


def test_each_axis_is_scaled_on_its_own():
    points = np.array([[[2.0, -1, 7]], [[3, 0, 7]], [[6, 1, 7]]])
    assert scale_to_unit(points)[:, 0].tolist() == [[0, 0, 0], [0.25, 0.5, 0], [1, 1, 0]]


def test_pressure_is_centred_and_peaks_at_one():
    image, expected = np.zeros((2, 128, 48))
    image[10:12, 2:4], expected[63:65, 23:25] = 40, 1
    np.testing.assert_array_equal(centre_pressure(image), expected)
    assert not centre_pressure(np.zeros((128, 48))).any()


def test_a_mirror_swaps_joints_footprints_and_events():
    before = Recording(made.dataset()[2].signals, (Event(1.0, "left", "strike"),))
    after = mirror(before)
    left, right = (
        before["skeleton"].select(["ankle_left"]),
        after["skeleton"].select(["ankle_right"]),
    )
    np.testing.assert_array_equal(right.values, left.values * [1, -1, 1])
    assert after["pressure"].values[70, 47 - 10] == before["pressure"].values[70, 10] == 25
    assert after.events == (Event(1.0, "right", "strike"),)
    np.testing.assert_array_equal(mirror(after)["skeleton"].values, before["skeleton"].values)
