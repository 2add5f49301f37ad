from dataclasses import replace

import numpy as np
import pytest

from gaitnb import GaitnbError, models, simulate
from gaitnb.io import Recording
from gaitnb.models.per_trial import NO_CYCLE
from tests import made


class Unsure:
    """Mildly for `a` in every cycle but the first, where it is sure of `b`."""

    classes_ = np.array(["a", "b"])

    def fit(self, cycles):
        self.seen = len(cycles)

    def predict_proba(self, cycles):
        return np.array([[0.0, 1.0]] + [[0.51, 0.49]] * (len(cycles) - 1))


def cut_short(recording):
    skeleton = recording["skeleton"]
    return Recording({"skeleton": replace(skeleton, values=skeleton.values[-15:])})


def test_a_trial_adds_up_its_cycles_and_one_with_none_gets_no_label():
    data = simulate.cohort("jun", size="smoke").where(label=["normal", "lurching"])
    method = models.PerTrial(method=Unsure()).fit(data)
    assert method.method_.seen > len(data)
    asked = data.take([0]).map(cut_short).join(data.take([1, 2]))
    assert list(method.predict(asked)) == [NO_CYCLE, "b", "a"]
    with pytest.raises(GaitnbError, match="No whole, straight gait cycle"):
        method.fit(data.map(cut_short))


def test_windows_overlap_and_remember_their_walk():
    windows = models.cut_windows(made.dataset(), frames=30, step=5, most=3)
    assert windows.index["walk"].value_counts().tolist() == [3] * 12
    first, second = (windows[i]["skeleton"].values for i in (0, 1))
    assert np.array_equal(first[5:], second[:-5]) and not first[:, 0].any()
    model = models.NearestWindow().fit(windows)
    assert model.nearest(windows)["walk"].tolist() == windows.index["walk"].tolist()


def test_trial_length_reads_the_duration_alone():
    data = made.dataset()
    frames = [40 if label == "antalgic" else 80 for label in data.labels]
    walks = [Recording({"skeleton": made.skeleton(made.walk(frames=n))}) for n in frames]
    timed = replace(data, recordings=walks)
    assert (models.TrialLength().fit(timed).predict(timed) == data.labels).all()
