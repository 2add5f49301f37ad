"""Each shared figure shows the numbers that it was given, in the units that it names."""

import numpy as np
import pandas as pd
import pytest
import torch

from gaitbook import viz
from gaitbook.chapters import primer
from gaitnb import simulate
from gaitnb.evaluation import Results
from gaitnb.io import Recording, Signal


def test_accuracy_has_a_dot_for_each_person_and_a_bar_at_their_mean():
    row = {"method": "<b>", "metric": "accuracy", "value": 0.6, "per_fold": {"a": 0.4, "b": 0.8}}
    figure = viz.accuracy_figure(Results({"results": [row]}), ["<b>"], chance=0.25)
    dots, bar = figure.data
    assert list(dots.x) == [40, 80] and bar.x == (60,) and figure.layout.shapes[0].x0 == 25
    assert (
        figure.layout.yaxis.ticktext == ("&lt;b&gt;",) and "(%)" in figure.layout.xaxis.title.text
    )


def test_a_confusion_matrix_is_in_percent_of_each_true_label():
    counts = pd.DataFrame([[3, 1], [0, 2]], ["limp", "normal"], ["limp", "normal"])
    (picture,) = viz.confusion_figure({"mine": counts}).data
    assert np.asarray(picture.z).tolist() == [[75, 25], [0, 100]]


def test_a_learning_curve_marks_the_epoch_that_was_kept():
    history = pd.DataFrame({"epoch": [1, 2, 3], "loss": [3.0, 2, 1], "kept": [False, True, False]})
    figure = viz.learning_curve(
        history.assign(validation_loss=[3.0, 2, 4], validation_accuracy=[0.2, 0.9, 0.5])
    )
    assert [list(line.y) for line in figure.data] == [[3, 2, 1], [3, 2, 4], [20, 90, 50]]
    assert {shape.x0 for shape in figure.layout.shapes} == {2}


def test_a_signals_line_breaks_at_a_gap():
    values = np.sin(np.arange(200) / 5)[:, None]
    values[90:100] = np.nan
    signal = Signal(values=values, unit="V", channels=("soleus",), rate_hz=100)
    (line,) = viz.signals_figure(Recording({"emg": signal})).data
    assert np.isnan(np.asarray(line.y, dtype=float)).sum() >= 10 and max(line.x) == pytest.approx(
        1.99
    )


def test_a_map_keeps_two_clusters_apart_for_arrays_and_tensors_alike():
    codes = (
        np.random.default_rng(0).normal(size=(40, 2, 3)) + 20 * np.repeat([0, 1], 20)[:, None, None]
    )
    groups, unseen = ["near"] * 20 + ["far"] * 20, np.zeros(40, bool)
    maps = [
        viz.code_maps({"": ({"": c}, groups)}, unseen=unseen) for c in (codes, torch.tensor(codes))
    ]
    near, far = (np.array([dots.x, dots.y]) for dots in maps[0].data if len(dots.x))
    assert np.linalg.norm(near.mean(1) - far.mean(1)) > 3 * max(near.std(1).max(), far.std(1).max())
    assert np.array_equal(maps[0].data[0].x, maps[1].data[0].x)


def test_shapes_are_printed_with_each_layers_weights(capsys):
    viz.print_shapes(torch.nn.Sequential(torch.nn.Conv1d(3, 8, 5)), torch.zeros(2, 3, 20))
    printed = capsys.readouterr().out
    assert "8, 16" in printed.replace(" x ", ", ") and "128" in printed  # 8 x (3 x 5 + 1)


def test_every_figure_of_a_walk_names_its_axes():
    walk = simulate.walk(duration_s=3)
    figure = viz.signals_figure(Recording({"imu": simulate.imu(walk), "emg": simulate.emg(walk)}))
    assert all("(" in axis.title.text for axis in figure.select_yaxes())


@pytest.mark.parametrize("weights", [[1.0, -1], [1.0, 2, 3], [0.0, 1, 0, -1]])
def test_the_primers_filter_is_drawn_over_just_the_points_that_it_reads(weights):
    curve = np.arange(101.0) ** 2
    covered, laid, answer, *_ = primer.filter_figure(curve, np.array(weights), [50]).data
    assert covered.x == laid.x and list(laid.y) == weights
    assert answer.y[0] == np.dot(covered.y, weights)
