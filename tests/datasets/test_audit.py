import numpy as np
import pandas as pd
import pytest

from gaitnb import GaitnbError, datasets
from gaitnb.datasets import Dataset, fetch
from gaitnb.io import Recording, Signal
from gaitnb.models import from_arrays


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


@pytest.mark.parametrize(
    "copied",
    [
        lambda table: table,
        lambda table: table[150:-70],
        lambda table: table.round(3),
        lambda table: table[:300].round(3).iloc[:, [0, 3, 1, 2]],
    ],
    ids=["whole", "trimmed", "rounded", "all of those, in another order"],
)
def test_one_recording_under_two_people_is_refused_by_line(copied, saved, tmp_path):
    def walk(seed):
        times = np.arange(600) / 100
        noise = np.random.default_rng(seed).normal(0, 0.05, (600, 3))
        table = pd.DataFrame(np.sin(6 * times)[:, None] + [0, 0, 9.8] + noise)
        table.columns = [f"acc_{axis} (m/s^2)" for axis in "xyz"]
        return pd.concat([pd.Series(times, name="time (s)"), table], axis=1)

    for name, table in {"a": walk(0), "b": walk(1), "c": copied(walk(0))}.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    saved("file,subject,label\na.csv,1,limp\nb.csv,2,limp\nc.csv,3,limp", "manifest.csv")
    with pytest.raises(GaitnbError, match=r"two labels: a\.csv, line 2 = c\.csv, line 4\. A"):
        datasets.load(tmp_path)
    saved("file,subject,label\na.csv,1,limp\nb.csv,2,limp\nc.csv,1,limp", "manifest.csv")
    with pytest.warns(UserWarning, match="One person has the same recording twice"):
        assert len(datasets.load(tmp_path)) == 3


def test_smooth_curves_that_are_nearly_alike_are_no_copies():
    peaks = 60 + np.arange(30) / 1000
    curves = peaks[:, None, None] * np.sin(np.linspace(0, np.pi, 101)) ** 2
    assert len(from_arrays(curves, ["a", "b"] * 15, range(30))) == 30
    with pytest.raises(GaitnbError, match="example 0 = example 2"):
        from_arrays(curves[[0, 1, 0]], list("aba"), range(3))


def test_the_real_parkinsons_set_and_its_faults(real_file):
    fetch("gaitpdb", source=real_file("gaitpdb-usual-walks.tar.xz"), progress=False)
    data = datasets.load("gaitpdb")
    assert not {"JuCo26", "JuPt01"} & set(data.subjects) and not datasets.repeated_recordings(data)
    assert data.index["label"].value_counts().to_dict() == {"parkinson": 92, "control": 71}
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
