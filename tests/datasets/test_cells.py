"""A manifest's cells as targets, and those that must reach no page."""

import numpy as np
import pandas as pd
import pytest

from gaitnb import GaitnbError
from gaitnb.datasets import Dataset, with_target
from gaitnb.datasets.privacy import without_personal_details
from gaitnb.io import Recording


def study(**columns):
    index = pd.DataFrame(columns).astype(str)
    index = index.assign(
        **{"subject": "P" + index.index.astype(str), "trial": 1, "label": "x"} | columns
    )
    return Dataset(index, [Recording({})] * len(index))


@pytest.mark.parametrize(
    ("cells", "targets"),
    [
        (["850", "1,100", "2,300", "12,000"], [850, 1100, 2300, 12000]),
        (["850.5", "1,100.25", "900", "1,000,000"], [850.5, 1100.25, 900, 1e6]),
        (["0,950", "1,100", "1,250", "1,3"], [0.95, 1.1, 1.25, 1.3]),
        (["1.100", "1.250", "1.300", "2"], [1.1, 1.25, 1.3, 2]),
        (["control", "Control", "control ", "none"], ["control"] * 3 + ["none"]),
        (["0", "1.0", "1", "0.0"], ["0", "1", "1", "0"]),
    ],
)
def test_a_target_however_it_was_typed(cells, targets):
    assert with_target(study(goal=cells), "goal").targets.tolist() == targets


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["1,100", "1,250", "1,300", "2,400"], "1,100, whose ','"),
        (["850", "1.100", "1.300", "2.400"], "1.100, whose '.'"),
        *((["yes", "no", "no", gap], "P3.* has a gap") for gap in ("NA", "n/a", "#N/A", "?")),
    ],
)
def test_a_doubtful_target_is_refused(cells, cause):
    with pytest.raises(GaitnbError, match=cause):
        with_target(study(goal=cells), "goal")


def test_what_could_identify_somebody_is_left_out():
    people = np.arange(12)
    personal = {
        "patient": [f"Ann {letter}ee" for letter in "ABCDEFGHIJKL"],
        "nachname": [f"{letter}ee" for letter in "ABCDEFGHIJKL"],
        "surname": ["Lee", "Kim"] * 6,
        "date_of_birth": 1950 + people,
        "geb": [f"03.0{n % 9 + 1}.19{50 + n}" for n in people],
        "as_excel_keeps_it": 20000 + 371 * people,
        "where": [f"{n} High Road" for n in people],
        "contact": [f"0770090{n:04}" for n in people],
        "hospital_no": 1000 + people,
        "remarks": ["lives with Dr Kim"] + [""] * 11,
    }
    harmless = {
        "age": 50 + people,
        "steps": 7000 + 500 * people,
        "site_id": people % 4,
        "sensor_name": ["xsens", "tcon"] * 6,
        "empty": [""] * 12,
    }
    data = study(**{k: list(map(str, v)) for k, v in (personal | harmless).items()})
    with pytest.warns(UserWarning, match="left out: patient, nachname, surname"):
        kept = without_personal_details(data)
    assert kept.index.equals(data.index.drop(columns=list(personal)))
    with pytest.warns(UserWarning):
        assert "hospital_no" in without_personal_details(data, keep=["hospital_no"]).index


def test_a_rare_word_and_a_full_name_are_replaced():
    data = study(aid=["none"] * 3 + ["Ann's own cane"], subject=["Ann Lee", "Bo", "Cy", "Ann Lee"])
    with pytest.warns(UserWarning, match="people are numbered"):
        index = without_personal_details(data).index
    assert index["aid"].tolist() == ["none"] * 3 + ["other"]
    assert index["subject"].tolist() == ["1", "2", "3", "1"]
