import numpy as np
import pandas as pd
import pytest

from gaitnb.evaluation import differing_frames
from gaitnb.evaluation.groups import difference
from gaitnb.evaluation.intervals import interval


def people(**values):
    return pd.Series(values, dtype=float)


def test_an_interval_is_students():
    assert interval(people(a=1, b=2, c=3)) == pytest.approx((2 - 2.4841, 2 + 2.4841), abs=1e-3)
    assert interval(people(a=1)) is None


def test_people_with_both_labels_are_compared_with_themselves():
    found = difference(people(c=33, b=22, a=11, alone=900), people(a=10, b=20, c=30))
    assert (found.paired, found.people, found.value) == (True, (3, 3), 2)
    assert found.interval == pytest.approx(interval(people(a=1, b=2, c=3)))


def test_two_groups_are_compared_without_the_one_person_who_is_in_both():
    found = difference(people(a=4, b=5, c=6, both=99), people(d=1, e=2, f=3, both=0))
    assert (found.paired, found.people, found.value) == (False, (3, 3), 3)
    margin = 2.7764 * (2 / 3) ** 0.5  # four degrees of freedom
    assert found.interval == pytest.approx((3 - margin, 3 + margin), abs=1e-3)


def test_one_person_gives_a_difference_and_no_interval():
    assert difference(people(a=3), people(a=1)).interval is None
    assert difference(people(a=3), people(b=1, c=2)).interval is None
    assert difference(people(a=float("nan")), people(a=1)) is None


def smooth_curves(rng, people, first=0):
    """Each person has a level and a wave of their own, so that neighbouring frames agree."""
    frames = np.linspace(0, 2 * np.pi, 21)
    waves = rng.normal(size=(people, 4)) @ np.cos(np.outer(np.arange(4), frames))
    return pd.DataFrame(waves + rng.normal(0, 0.3, (people, 21)), range(first, first + people))


@pytest.mark.parametrize("first", [0, 100], ids=["paired", "two groups"])
def test_curves_that_are_alike_are_seldom_marked_and_a_bump_is(first):
    rng = np.random.default_rng(0)
    pairs = [(smooth_curves(rng, 6), smooth_curves(rng, 6, first)) for _ in range(200)]
    assert 0.005 < np.mean([differing_frames(*pair).any() for pair in pairs]) < 0.09
    usual, bumped = smooth_curves(rng, 12), smooth_curves(rng, 12, first)
    bumped.loc[:, 12:15] += 6
    assert np.flatnonzero(differing_frames(bumped, usual)).tolist() == [12, 13, 14, 15]
    assert not differing_frames(bumped[:2], usual[:2]).any()  # two people can show nothing
