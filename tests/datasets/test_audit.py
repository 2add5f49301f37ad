import shutil

import numpy as np
import pandas as pd
import pytest

from gaitnb import datasets
from gaitnb.datasets import Dataset, fetch
from gaitnb.files import shipped
from gaitnb.io import Recording, Signal


def study(values, **columns):
    index = pd.DataFrame({"subject": list("abcdef")[: len(values)], "trial": 1, "label": "x"})
    signals = [Signal(values=np.full((2, 1), value), unit="N") for value in values]
    return Dataset(index.assign(**columns), [Recording({"force": signal}) for signal in signals])


def test_one_copy_is_kept_unless_the_labels_disagree():
    data = study([1, 2, 1, 3, 3, 4], label=list("xxxxyx"))
    assert datasets.repeated_recordings(data) == [[0, 2], [3, 4]]
    assert datasets.without_repeats(data).subjects == ["a", "b", "f"]


def test_lookalikes_chain_and_an_empty_cell_matches_nothing():
    data = study(range(6), test=["7.1"] * 4 + [""] * 2, age=["60", "61", "62,0", "70", "50", "50"])
    groups = datasets.lookalikes(data, same=["test"], within={"age": 1})
    assert groups == [["a", "b", "c"]]
    assert list(datasets.as_one_person(data, groups).index["subject"]) == list("aaadef")


def test_loading_a_study_warns_of_a_copy_under_another_name(saved, tmp_path):
    for name in ("one.csv", "two.csv"):
        shutil.copy(shipped("data/samples/simulated_kinect_001_normal.csv"), tmp_path / name)
    saved("file,subject,label\none.csv,1,normal\ntwo.csv,2,limp", "manifest.csv")
    with pytest.warns(UserWarning, match=r"more than once: one\.csv = two\.csv"):
        assert len(datasets.load(tmp_path)) == 2


def test_the_real_parkinsons_set_and_its_faults(real_file):
    fetch("gaitpdb", source=real_file("gaitpdb-usual-walks.tar.xz"), progress=False)
    with pytest.warns(UserWarning, match="JuCo26.*JuPt01"):
        data = datasets.load("gaitpdb")
    assert data.index["label"].value_counts().to_dict() == {"parkinson": 93, "control": 72}
    assert not data.partial and data.index["height_m"].dropna().between(1.4, 2).all()
    groups = datasets.lookalikes(data, same=["label", "up_and_go_s"], within={"age": 1})
    assert any({"JuPt20", "SiPt25"} <= set(group) for group in groups)


def test_the_real_orthopaedic_set(real_file):
    fetch("slijepcevic", source=real_file("slijepcevic.tar.xz"), progress=False)
    data = datasets.load("slijepcevic")
    people = data.index.groupby("pattern")["subject"].nunique().to_dict()
    assert people == {"ankle": 43, "control": 62, "hip": 37, "knee": 52} and len(data) == 970
    assert len(data.where(matched="yes").subjects) == 66
    forward = np.mean([r["force"].select(["forward_affected"]).values for r in data.recordings], 0)
    assert forward[:50].min() < -0.1 < 0.1 < forward[50:].max()  # it brakes, and then it pushes
