import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaitnb import GaitnbError, simulate
from gaitnb.simulate import Pattern, Person
from scripts import validate_simulator as checks
from scripts.norms import cycles, moments, read_norms

NAMES = list(simulate.pattern_meanings())


@pytest.fixture(scope="module")
def walks():
    return checks.normal_walks()


def test_mean_angles_lie_within_the_norms(walks, real_file):
    shares = checks.share_within_norms(walks, real_file("bovi2011_adult_norms.csv"))
    assert min(shares.values()) >= 0.9, shares


def test_the_knee_measured_from_markers_does_too(walks, real_file):
    mean, sd = read_norms(real_file("bovi2011_adult_norms.csv"))
    curves = []
    for walk in walks:
        points = simulate.markers(walk).select(["LTHI", "LKNE", "LANK"]).values
        thigh, knee, ankle = points.transpose(1, 2, 0)
        upper, lower = (np.arctan2(v[0], -v[2]) for v in (knee - thigh, ankle - knee))
        curves += cycles(walk.times_s, np.degrees(upper - lower)[:, None], moments(walk, "left"))
    assert (abs(np.mean(curves, axis=0)[:, 0] - mean[:, 1]) <= sd[:, 1]).mean() >= 0.9


def test_stance_takes_about_six_tenths(walks):
    assert all(0.58 <= checks.stance_share(walk) <= 0.65 for walk in walks)


def test_people_differ_and_so_do_their_strides(walks):
    assert 0.05 < np.std([walk.speed_m_s for walk in walks]) < 0.25
    strides = np.diff(moments(simulate.walk(duration_s=60), "left"))
    assert 0.005 < strides.std() / strides.mean() < 0.04


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    person=st.builds(Person.random, st.integers(0, 10**6)),
    patterns=st.lists(
        st.builds(Pattern, st.sampled_from(NAMES), severity=st.floats(0, 1.5)), max_size=4
    ),
    speed=st.none() | st.floats(0.2, 2.2),
    stand=st.sampled_from([0, 0.7]),
    turning=st.floats(-30, 30),
)
def test_any_walk_keeps_its_bones_and_its_footing(person, patterns, speed, stand, turning):
    walk = simulate.walk(person, patterns, speed_m_s=speed, stand_s=stand, turn_deg_per_m=turning)
    assert checks.bone_change_m(walk, "kinect-v2") < 1e-5  # Azure's ankle is not at the joint
    assert checks.slip_m(walk) < 0.02
    assert walk.soles()[..., 2].min() > -1e-6
    np.testing.assert_allclose(walk.support().sum(axis=1), 1)


def test_the_slip_check_notices_a_sliding_foot():
    walk = simulate.walk()
    walk.segments["foot_left"].origin[:, 0] += 0.1 * walk.times_s
    assert checks.slip_m(walk) > 0.02


@pytest.mark.parametrize("name", NAMES)
def test_events_are_when_the_foot_meets_and_leaves_the_floor(name):
    walk = simulate.walk(Person.random(1), name)
    order = [("left", "strike"), ("right", "off"), ("right", "strike"), ("left", "off")]
    assert set(np.diff([order.index((e.side, e.kind)) for e in walk.events]) % 4) == {1}
    for event in walk.events:
        height = walk.soles()[:, ("left", "right").index(event.side), :, 2].min(axis=1)
        outwards = 0.04 if event.kind == "off" else -0.04
        if 0.05 < event.time_s < 4.95:
            down, up = np.interp(
                event.time_s + outwards * np.array([-0.25, 1]), walk.times_s, height
            )
            assert down == pytest.approx(height.min(), abs=1e-6) and up > down + 1e-4


@pytest.mark.parametrize("speed", [0.4, 1.2, 2.0])
def test_the_walker_goes_where_and_as_fast_as_asked(speed):
    walk = simulate.walk(speed_m_s=speed, duration_s=30, heading_deg=90)
    x, y, _ = walk.segments["pelvis"].origin[-1]
    assert y / 30 == pytest.approx(speed, rel=0.03) and abs(x) < 0.1


def test_a_turn_follows_a_circle():
    path = simulate.walk(duration_s=10, turn_deg_per_m=np.degrees(1 / 4)).segments["pelvis"].origin
    np.testing.assert_allclose(np.linalg.norm(path[:, :2] - [0, 4], axis=1), 4, atol=0.06)


@pytest.mark.parametrize("stand_s", [0.01, 2, 4.5])
def test_nothing_happens_while_the_person_stands(stand_s):
    walk = simulate.walk(stand_s=stand_s)
    still = simulate.markers(walk, noise=0).values[walk.times_s < stand_s - 0.2]
    assert abs(still - still[:1]).max(initial=0) < 1e-4
    assert walk.events[0].kind == "off" and stand_s < walk.events[0].time_s < stand_s + 0.3


def test_a_seed_fixes_a_walk():
    first, again, other = (simulate.walk(Person.random(1), seed=seed) for seed in (4, 4, 5))
    np.testing.assert_array_equal(simulate.emg(first).values, simulate.emg(again).values)
    assert first.events == again.events != other.events


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: simulate.walk(patterns="stepage"), "Did you mean 'steppage'"),
        (lambda: simulate.walk("steppage"), "not a Person"),
        (lambda: simulate.walk(speed_m_s=5), "from 0.2 to 2.2"),
        (lambda: simulate.walk(duration_s=float("nan")), "duration_s"),
        (lambda: simulate.walk(seed=-1), "whole number"),
        (lambda: Pattern("antalgic", severity=2), "from 0 to 1.5"),
        (lambda: Pattern("antalgic", side="L"), "left, right, both"),
        (lambda: Pattern("forward-head", side="left"), "no side"),
        (lambda: Person(proportions={"thigh": 0.45}), "within a quarter"),
        (lambda: simulate.cohort("jun", extra=simulate.imu), "name its signals"),
        (lambda: Person(height_m=172), "from 1 to 2.3"),
        (lambda: simulate.imu(simulate.walk(), "wrist"), "foot_left"),
        (lambda: simulate.imu(simulate.walk(), simulate.Mount("tail")), "pelvis"),
        (lambda: simulate.Mount("trunk", (0, 0, 30)), "offset_m"),
        (lambda: simulate.skeleton(simulate.walk(), "kinect"), "kinect-v2"),
        (lambda: simulate.cohort("mu", size="big"), "smoke, quick, full"),
    ],
)
def test_bad_input_is_refused_with_the_choices(make, message):
    with pytest.raises(GaitnbError, match=message):
        make()
