"""A saved method answers a file like its study's, and gives a reason for one that is not."""

import json

import numpy as np
import pytest

from gaitbook.cli import main
from gaitnb import GaitnbError, datasets, models, simulate
from gaitnb.models.answering import remember_reading
from gaitnb.simulate import Mount
from scripts.validate_answers import SPOILT, is_answered
from tests import files
from tests.models import every_method
from tests.models.every_method import METHODS

# The first two read no signal, and the third has no answer for a whole walk.
UNCHECKED = ("own_study: commonest", "best of", "imu_position: phase")
FEET = simulate.cohort("thesis", size="quick")
BASELINE = models.LinearBaseline().fit(FEET.take(range(40)))


@pytest.mark.parametrize("task", SPOILT)
def test_only_walks_as_they_were_recorded_are_answered(task):
    answered = [is_answered(BASELINE, walk, SPOILT[task]) for walk in FEET.recordings[40:]]
    assert np.mean(answered) >= 0.95 if task == "as recorded" else not any(answered)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in METHODS if name not in UNCHECKED])
def test_no_saved_method_answers_a_recording_in_another_unit(name, tmp_path):
    method = models.load(models.save(every_method.fitted(name)[0], tmp_path))
    kind = every_method.FEW.get(name.partition(":")[0], "walks")
    walk = every_method.data(kind)[0]
    assert is_answered(method, walk, SPOILT["as recorded"])
    assert not is_answered(method, walk, SPOILT["57 times too small"])


def sensors(person, order=("back", "thigh"), unit="m/s^2", named=True, seconds=6):
    walk = simulate.walk(
        simulate.Person.random(person), ("normal", "stiff-legged")[person % 2], duration_s=seconds
    )
    mounts = {"back": "back", "thigh": Mount("thigh_left", (0.08, 0, -0.15)), "wrist": "chest"}
    imus = [simulate.imu(walk, mounts[place], noise=0) for place in order]
    names = [f"{place}_acc_{a}{f' ({unit})' * named}" for place in order for a in "xyz"]
    values = np.hstack([imu.values[:, :3] for imu in imus]) / (9.80665 if unit == "g" else 1)
    return files.table(",".join(["time (s)", *names]), imus[0].times(), *values.T)


@pytest.fixture
def model(saved, tmp_path):
    rows = ["file,subject,label,units,simulated"]
    for person in range(6):
        saved(sensors(person, unit="g", named=False), f"study/{person}.csv")
        rows.append(f"{person}.csv,{person},{'ab'[person % 2]},g,yes")
    study = datasets.load(saved("\n".join(rows), "study/manifest.csv").parent)
    method = models.LinearBaseline().fit(study)
    remember_reading(method, study)
    return models.save(method, tmp_path / "model")


def test_a_sensor_is_found_by_its_name_and_a_named_unit_beats_the_studys(model, saved, tmp_path):
    saved(sensors(1, unit="g", named=False), "new/a.csv")
    saved(sensors(1, order=("thigh", "back")), "new/b.csv")
    saved(sensors(1, order=("wrist", "thigh")), "new/c.csv")
    table = models.answers_for(models.load(model), tmp_path / "new")
    assert table["p: b"][1] == pytest.approx(table["p: b"][0], abs=1e-3)
    assert "no sensor called back" in table["reason"][2]
    assert "trained on simulated walkers" in table["notes"][0]


@pytest.mark.parametrize("sides", [("right", "right"), ("left", "right")])
def test_a_model_of_one_leg_does_not_answer_for_the_other(sides, saved, tmp_path):
    def worn(person, side):
        return sensors(person, order=("thigh",)).replace("thigh", f"{side}_thigh")

    rows = ["file,subject,label"]
    for person in range(6):
        saved(worn(person, sides[person // 3]), f"study/{person}.csv")
        rows.append(f"{person}.csv,{person},{'ab'[person % 2]}")
    study = datasets.load(saved("\n".join(rows), "study/manifest.csv").parent)
    model = models.save(models.LinearBaseline().fit(study), tmp_path / "model")
    for side in ("left", "right"):
        saved(worn(1, side), f"new/{side}.csv")
    table = models.answers_for(models.load(model), tmp_path / "new").fillna("")
    assert table["answer"].tolist() == ["b" if "left" in sides else "", "b"]
    assert ("other side" in table["reason"][0]) == ("left" not in sides)


def test_a_large_study_that_alternates_between_two_kinds_answers_both():
    values = np.random.default_rng(0).normal(size=(300, 1, 30))
    values[1::2] *= 10
    data = models.from_arrays(values, ["small", "large"] * 150, range(300))
    method = models.LinearBaseline().fit(data)
    assert all(is_answered(method, data[row], SPOILT["as recorded"]) for row in (0, 1))


def test_a_flag_beside_a_manifest_is_obeyed(model, saved, tmp_path):
    saved(sensors(1), "new/a.csv")
    saved("file\na.csv", "new/manifest.csv")
    table = models.answers_for(models.load(model), tmp_path / "new", units="g")
    assert "No answer is given" in table["reason"][0]


@pytest.mark.parametrize(
    "text", ["patient,reason,notes\nAnn,knee,\n", "\nfile,answer,reason,notes\n"]
)
def test_a_table_that_is_not_ours_is_never_replaced(text, model, saved):
    out, new = saved(text, "out.csv"), saved(sensors(1), "a.csv")
    assert main(["predict", str(model), str(new), "--out", str(out)]) == 1
    assert out.read_text() == text


def test_one_short_file_is_named_and_shrinks_no_window(model, saved, tmp_path):
    saved(sensors(0, unit="g", named=False).split("\n0.8")[0], "study/0.csv")
    study = datasets.load(tmp_path / "study")
    cutter = models.Cutter.of(study)
    assert cutter.window_s == 2
    with pytest.raises(GaitnbError, match=r"0\.csv: It has no 2 s"):
        cutter(study)


def test_a_linear_model_needs_only_its_coefficients(tmp_path):
    """As when another version of scikit-learn saved it, with other settings."""
    path = models.save(BASELINE, tmp_path) / "model.json"
    content = json.loads(path.read_text())
    for step in content["method"]["state"]["pipeline_"]["state"]["steps"]:
        state = step["tuple"][1]["state"]
        step["tuple"][1]["state"] = {k: v for k, v in state.items() if k.endswith("_")}
    path.write_text(json.dumps(content))
    assert np.array_equal(models.load(tmp_path).predict_proba(FEET), BASELINE.predict_proba(FEET))
