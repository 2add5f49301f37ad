from copy import deepcopy
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.transform import Rotation
from sklearn.linear_model import Ridge
from sklearn.svm import SVC

from gaitnb import GaitnbError, datasets, evaluation, models, segment, simulate
from gaitnb.evaluation import Results
from gaitnb.io import Event, Recording, Signal
from gaitnb.models.rivals import MiniRocket
from gaitnb.segment.measures import measure
from tests.models import every_method

ON_A_WALK = [name for name in every_method.METHODS if not name.endswith(("phase", "best of"))]


@cache
def feet():
    return simulate.cohort("thesis", size="smoke")


def waves(count=40):
    """Each example's height is its target."""
    heights = np.random.default_rng(0).uniform(1, 3, count)
    values = heights[:, None, None] * np.sin(np.linspace([0, 1], [12, 13], 40).T)
    return values, heights, np.arange(count) // 2


def test_arrays_come_back_as_they_went_in():
    values, heights, people = waves()
    data = models.from_arrays(values, heights, people)
    examples = models.Cutter.of(data)(data)
    assert examples.values == pytest.approx(values, abs=1e-5)
    assert examples.targets == pytest.approx(heights) and list(examples.people[:3]) == [
        "0",
        "0",
        "1",
    ]


@pytest.mark.parametrize(
    "method",
    [
        Ridge(),
        models.LinearBaseline(),
        MiniRocket(thresholds=4),
        models.SignalNet(width=8, schedule=models.Schedule(epochs=5, learning_rate=0.01)),
    ],
    ids=lambda method: type(method).__name__,
)
def test_a_number_is_learnt(method):
    data = models.from_arrays(*waves())
    answers = evaluation.evaluate(
        {"it": method}, data, evaluation.folds_of_people(data, 2), cache=False
    )
    assert Results({"results": evaluation.result_rows(answers)}).value("it", "r2") > 0.8


def test_a_classifier_with_no_probabilities_is_scored_and_refuses_a_number():
    values, heights, people = waves()
    data = models.from_arrays(values, heights > 2, people)
    answers = evaluation.evaluate({"svm": SVC()}, data, evaluation.folds_of_people(data, 2))
    assert (answers["label"] == answers["predicted"]).mean() > 0.9
    with pytest.raises(GaitnbError, match="classifier needs classes"):
        models.OnArrays(SVC()).fit(models.from_arrays(values, heights, people))


def test_errors_count_each_person_once():
    answers = pd.DataFrame({"subject": [*"aaab"], "label": ["10"] * 3 + ["20"]})
    answers = answers.assign(predicted=[11.0] * 3 + [17.0], method="m", fold="1", seed=0)
    results = Results({"results": evaluation.result_rows(answers.assign(parameters=1, seconds=1))})
    assert [results.value("m", name) for name in ("mae", "bias", "r2")] == [2, -1, 1 - 5 / 25]


def test_a_signal_is_cut_at_its_events_or_else_into_windows():
    ramp = Signal(values=np.arange(500.0)[:, None], unit="V", channels=("a",), rate_hz=100)
    events = tuple(Event(time_s, "right", "strike") for time_s in (1, 2, 3.2))
    for own, ends in {events: [[100, 200], [200, 320]], (): [[0, 200], [200, 400]]}.items():
        data = datasets.Dataset.of([Recording({"channels": ramp}, own)])
        assert models.Cutter.of(data)(data).values[:, 0, [0, -1]] == pytest.approx(
            np.array(ends), abs=1
        )


def test_a_new_walk_with_no_labels_is_cut_where_the_labels_would_be():
    late = feet().map(
        lambda r: replace(r, events=tuple(replace(e, time_s=e.time_s + 0.2) for e in r.events))
    )
    cutter = models.Cutter.of(late)
    labelled, found = (
        cutter(datasets.Dataset.of([walk])).values.mean(axis=0)[4]
        for walk in (late[0], replace(late[0], events=()))
    )
    assert np.corrcoef(labelled, found)[0, 1] > 0.9


@pytest.mark.parametrize("name", ON_A_WALK)
def test_every_saved_method_answers_for_one_recording(name, tmp_path):
    examples, method = deepcopy(every_method.METHODS[name])
    target = {"target": examples()} if getattr(method, "adaptation", "none") != "none" else {}
    loaded = models.load(models.save(method.fit(examples(), **target), tmp_path))
    kind = every_method.FEW.get(name.partition(":")[0], "walks")
    walks = every_method.data(kind)
    (answer,) = loaded.predict(walks[-1])
    assert answer in {*walks.labels, "normal"}


@pytest.mark.parametrize("gravity", [True, False])
def test_a_gyroscope_on_a_foot_gives_its_events_at_any_angle(gravity):
    walk = simulate.walk(duration_s=10)
    imu = simulate.imu(walk, "foot_left").select(
        [f"{s}_{a}" for s in ("acc", "gyr") for a in "xyz"]
    )
    turned = Rotation.random(rng=int(gravity)).apply(imu.values.reshape(-1, 3)).reshape(-1, 6)
    turned[:, :3] -= 0 if gravity else turned[:, :3].mean(axis=0)
    gait = measure(Recording({"imu": replace(imu, values=turned)}))
    truth = [event for event in walk.events if event.side == "left"][2:-2]
    scores = evaluation.event_scores(evaluation.match_events(truth, gait.events))
    assert scores["found"].min() == 1 and scores["false"].max() == 0
    assert not segment.detect_swings(simulate.imu(walk, "back"))


def test_events_alone_give_the_times():
    cycle = [
        (0, "left", "strike"),
        (0.1, "right", "off"),
        (0.5, "right", "strike"),
        (0.6, "left", "off"),
    ]
    events = [Event(n + time_s, side, kind) for n in range(4) for time_s, side, kind in cycle]
    both = segment.gait_parameters(events)["both"]
    times = ["cadence_steps_min", "stance_share", "double_support_share"]
    assert both[times].tolist() == pytest.approx([120, 0.6, 0.2]) and np.isnan(both["speed_m_s"])


@pytest.mark.parametrize(
    ("table", "mapped"),
    [
        ("time,side,kind\n1.0,left,strike\n1.6,L,toe off", ""),
        ("Onset (ms);Leg;What\n1000;Left;HS\n1600;Left;TO", "time=Onset (ms); kind=What"),
        ("Walk 3, events\n\nsep=,\ntime,side,kind\n1.0,left,strike\n1.6,left,off", ""),
        ("left_strike,LTO\n100,\n,160", ""),
        ("foot;begin;end\nleft;1,0;1,6", "strike=begin; off=end"),
    ],
)
def test_a_table_of_events_reads_the_same_in_each_form(table, mapped, tmp_path):
    pd.DataFrame({"time": np.arange(300) / 100, "load": 1.0}).to_csv(
        tmp_path / "a.csv", index=False
    )
    (tmp_path / "e.csv").write_text(table)
    (tmp_path / "manifest.csv").write_text(
        f"file,subject,events,event_columns\na.csv,1,e.csv,{mapped}"
    )
    assert datasets.load(tmp_path)[0].events == (
        Event(1, "left", "strike"),
        Event(1.6, "left", "off"),
    )
