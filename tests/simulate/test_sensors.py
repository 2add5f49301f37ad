import numpy as np
import pytest
from scipy.ndimage import center_of_mass, map_coordinates

from gaitnb import simulate
from gaitnb.simulate import Mount, Pattern, Person
from gaitnb.simulate.inertial import MOUNTS
from scripts import validate_simulator as checks

WALK = simulate.walk(Person.random(1))


@pytest.mark.parametrize(
    ("layout", "shape"),
    [
        ("azure-kinect", (151, 32)),
        ("kinect-v2", (151, 25)),
        ("rgbd-12", (151, 12)),
        ("stick-19", (501, 19)),
    ],
)
def test_every_skeleton_shows_the_body_that_the_markers_are_on(layout, shape):
    skeleton, markers = simulate.skeleton(WALK, layout, noise=0), simulate.markers(WALK, noise=0)
    assert (skeleton.values.shape, markers.values.shape) == ((*shape, 3), (601, 16, 3))
    joint = skeleton.select(["knee_right"]).values[:: int(skeleton.rate_hz / 10), 0]
    offset = markers.select(["RKNE"]).values[::12, 0] - joint
    assert np.ptp(np.linalg.norm(offset, axis=1)) < 1e-4 and (offset[:, 1] < -0.04).all()


def test_a_depth_camera_is_worse_far_away_and_along_its_view_and_drops_joints():
    walks = [simulate.walk(duration_s=3.5, seed=seed) for seed in range(12)]
    noisy, true = (
        np.array([simulate.skeleton(w, "rgbd-12", noise=n).values for w in walks]) for n in (1, 0)
    )
    jitter = np.diff(noisy - true, axis=1)[:, :, 0]
    far, near = np.nanstd(jitter[:, 2:25], axis=(0, 1)), np.nanstd(jitter[:, -25:-2], axis=(0, 1))
    assert (far > 2 * near).all() and far[0] > 2 * far[1]
    assert 0.001 < np.isnan(noisy).mean() < 0.02 and not np.isnan(true).any()


@pytest.mark.parametrize(
    "mount", [*MOUNTS.values(), Mount("trunk", (-0.1, 0.05, 0.2), (130, -50, 75))]
)
def test_a_faultless_imu_integrates_back_to_its_path(mount):
    walk = simulate.walk(Person.random(2), "antalgic", turn_deg_per_m=10, heading_deg=40)
    assert checks.dead_reckoning_error_m(walk, mount) < 0.01


def test_an_imu_at_rest_feels_gravity_and_the_earths_field():
    standing = simulate.walk(stand_s=3, heading_deg=90)
    upright, upside_down = (
        simulate.imu(standing, Mount("head", angles_deg=(0, 0, roll)), noise=0).values[100]
        for roll in (0, 180)
    )
    np.testing.assert_allclose(upright[:6], [0, 0, 9.81, 0, 0, 0], atol=0.3)
    np.testing.assert_allclose(upright[6:], [0, -20e-6, -44e-6], atol=2e-6)  # north is to the right
    np.testing.assert_allclose(upside_down, upright * np.tile([1, -1, -1], 3), atol=1e-9)


def test_an_imu_has_a_bias_and_uneven_times():
    imu = simulate.imu(simulate.walk(stand_s=20, duration_s=20))
    gaps, spin = np.diff(imu.times()), imu.select(["gyr_x", "gyr_y", "gyr_z"])
    assert gaps.min() > 0 and gaps.std() > 0.001 and gaps.max() > 0.015
    assert 0.001 < np.linalg.norm(spin.values.mean(axis=0)) < 0.05 and spin.unit == ("rad/s",) * 3


def test_emg_envelopes_follow_real_ones(real_file):
    found = checks.emg_correlations(checks.normal_walks(12), real_file("schreiber.tar.xz"))
    assert min(found.values()) >= 0.8, found


def test_emg_is_raw_and_a_dropped_foot_silences_its_muscle():
    emg = simulate.emg(simulate.walk(patterns=Pattern("steppage", side="left")), noise=0)
    assert (emg.values.shape, emg.rate_hz) == ((6001, 8), 1200)
    assert (abs(emg.values.mean(axis=0)) < 0.05 * emg.values.std(axis=0)).all()
    weak, sound = emg.select(["tibialis_left", "tibialis_right"]).values.std(axis=0)
    assert weak < 0.4 * sound


def test_emg_has_cross_talk_and_a_gain_that_stays_with_the_person():
    def gains(person, seed):
        walk = simulate.walk(Person.random(person), seed=seed)
        noisy, true = (simulate.emg(walk, noise=noise).values for noise in (1, 0))
        assert np.corrcoef(noisy.T)[0, 1] > 0.1 > abs(np.corrcoef(true.T)[0, 1])
        return np.log(noisy.std(axis=0) / true.std(axis=0))

    assert 2 * np.std(gains(1, 0) - gains(1, 1)) < np.std(gains(1, 0) - gains(2, 0))


def test_footprints_are_where_the_feet_were():
    walk = simulate.walk(speed_m_s=0.5, duration_s=8)
    image = simulate.pressure(walk, noise=0).values
    right, left = center_of_mass(image[:, :24])[1], 24 + center_of_mass(image[:, 24:])[1]
    apart = (walk.soles()[:, 0] - walk.soles()[:, 1])[..., 1].mean()
    assert image.shape == (128, 48) and 0.01 * (left - right) == pytest.approx(apart, abs=0.02)


def test_a_sore_foot_prints_faintly_and_a_flat_one_broadly():
    def prints(pattern):
        walks = (simulate.walk(patterns=pattern, seed=seed) for seed in range(8))
        return np.array([simulate.pressure(walk).values for walk in walks])

    sore = prints(Pattern("antalgic", side="left"))
    assert sore[..., 24:].sum() < 0.75 * sore[..., :24].sum()
    assert (prints("pes-planus") > 3).sum() > 1.05 * (prints("normal") > 3).sum()


def test_the_video_moves_as_the_true_camera_does():
    """Carry a patch of floor from one frame to a later one by geometry alone."""
    walk = simulate.walk(duration_s=0.5, turn_deg_per_m=20)
    frames = simulate.video(walk, width=320, height=240, noise=0).values.astype(float)
    pose, lens = MOUNTS["chest"].pose(walk), simulate.camera_matrix(320, 240)
    to_camera = np.array([[0, -1, 0], [0, 0, -1], [1, 0, 0]])
    floor = np.mgrid[3.2:3.5:20j, -0.4:0.4:20j, 0:0:1j].reshape(3, -1).T

    def seen(frame, from_frame):
        local = (floor - pose.origin[4 * from_frame]) @ pose.rotation[4 * from_frame]
        column, row, depth = lens @ to_camera @ local.T
        return map_coordinates(frames[frame], [row / depth, column / depth], order=1, cval=np.nan)

    assert frames.shape == (16, 240, 320)
    views = np.array([seen(0, 0), seen(6, 6), seen(6, 0)])
    in_view = np.isfinite(views).all(axis=0)
    _, carried, unmoved = np.corrcoef(views[:, in_view])[0]
    assert in_view.sum() > 100 and carried > 0.95 and unmoved < 0.8
    assert simulate.video(walk, width=16, height=16).start_s > 0
