import pandas as pd
import pytest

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
