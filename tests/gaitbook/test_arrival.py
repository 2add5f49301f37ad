"""Every parameter of every chapter reaches what it should, or is said to change nothing."""

import contextlib
import io
from dataclasses import dataclass, field

import jupytext
import pytest

import gaitbook
from gaitbook import start, viz
from gaitbook.chapters.honest_evaluation import honesty
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.parameters import Parameters, defaults
from gaitbook.run.trials import networks_in
from gaitnb.evaluation import Results
from gaitnb.evaluation import run as evaluator
from gaitnb.evaluation.fits import Fit
from gaitnb.io.options import OPTIONS
from gaitnb.models import NoSignal, base
from tests.kernel import FEW_STEPS

pytestmark = pytest.mark.slow

METHOD = {
    "gait_data": "zeni",
    "honest_evaluation": "nearest-window",
    "skeleton_pressure": "pressure-cnn",
    "anomalous_features": "agfv",
    "cross_subject": "ccsa",
    "cross_modal": "sm-cs",
    "imu_position": "dann",
    "phone_anomaly": "seq2seq-cnn",
    "benchmark": "proposed",
    "patients": "cnn",
    "own_study": "cnn",
}
ALWAYS = {"sole-roll", "proposed", "commonest", "chosen"}  # they teach, or the others need them
GIVEN = {"dataset": "simulated", "profile": "smoke", "protocol": "paper", "folds": 3}
GIVEN |= {"epochs": 2, "seed": 7, "device": "cpu", "jobs": 3}


@dataclass
class Seen:
    jobs: set = field(default_factory=set)
    folds: list = field(default_factory=list)
    networks: list = field(default_factory=list)
    methods: list = field(default_factory=list)
    seeds: set = field(default_factory=set)
    said: str = ""


@pytest.fixture(autouse=True)
def briefly(monkeypatch):
    monkeypatch.setattr(base, "STEPS_PER_EPOCH", FEW_STEPS)


@pytest.fixture
def seen(monkeypatch):
    """What reaches the evaluator, which then runs it here."""
    seen, run_all, joint_sets = Seen(), evaluator.run_all, honesty.joint_sets

    def watched(fits, data, jobs, scheduler):
        if not all(isinstance(fit.candidate.method, NoSignal) for fit in fits.values()):
            seen.jobs.add(jobs)
        seen.methods += [fit.candidate.method for fit in fits.values()]
        seen.folds.append({fit.fold for fit in fits.values()})
        seen.networks += [n for fit in fits.values() for n in networks_in(fit.candidate.method)]
        return run_all(fits, data, 1, scheduler)

    def drawn(data, count, seed):
        seen.seeds.add(seed)
        return joint_sets(data, count, seed)

    monkeypatch.setattr(evaluator, "run_all", watched)
    monkeypatch.setattr(honesty, "joint_sets", drawn)
    monkeypatch.setattr(viz, "say", lambda text: setattr(seen, "said", seen.said + text))
    return seen


def run_cells(chapter, given, *, until):
    variables = {"__name__": "__main__"}
    for cell in jupytext.read(chapter.notebook).cells:
        if cell.cell_type == "code":
            with contextlib.redirect_stdout(io.StringIO()):
                exec(cell.source, variables)
            variables |= given if "parameters" in cell.metadata.get("tags", ()) else {}
            if until in cell.source:
                return


@pytest.mark.parametrize("chapter", CHAPTERS.values(), ids=CHAPTERS)
def test_every_shared_parameter_arrives(chapter, seen, tmp_path, shared_folds):
    method = METHOD[chapter.name]
    run_cells(chapter, GIVEN | {"methods": method, "output_dir": str(tmp_path)}, until="run.save()")
    results = Results.read(tmp_path / "metrics.json")
    rows = [row for row in results.content["results"] if row["method"] == method]
    protocols = {fold.protocol for folds in seen.folds for fold in folds}
    by_window = results.find(method, "accuracy", split="window")
    arrived = {
        "output_dir": bool(rows),
        "dataset": results.content["dataset"]["name"] == "simulated",
        "profile": results.content["dataset"]["recordings"] < 80,
        "methods": set(results.methods) & set(chapter.methods) <= {method, *ALWAYS},
        "protocol": "paper" in protocols,
        "folds": 3 in map(len, seen.folds),
        "epochs": {network.schedule.epochs for network in seen.networks} == {2},
        "seed": {network.seed for network in seen.networks} | seen.seeds == {7},
        "device": {network.device for network in seen.networks} == {"cpu"},
        "jobs": seen.jobs == {3},
    }
    if chapter.name == "gait_data":  # which scores two people unless it is told otherwise
        arrived["folds"] = results.value(method, "labels", **{"class": "strike"}) > 40
    if by_window:  # these two run both protocols, and it picks the overall figure
        arrived["protocol"] = results.value(method) == by_window["value"]
    if chapter.name == "phone_anomaly":
        arrived["protocol"] = {row.get("protocol") for row in rows} == {None, "subject"}
    if chapter.name in ("cross_subject", "cross_modal"):
        arrived["protocol"] = "paper" in {fold.protocol for fold in seen.folds[0]}
    assert arrived.keys() == vars(Parameters()).keys()
    assert {name for name, did in arrived.items() if not did} == set(chapter.idle)
    assert all(f"`{name}` changes nothing" in seen.said for name in chapter.idle)


@pytest.mark.parametrize("chapter", CHAPTERS.values(), ids=CHAPTERS)
def test_a_chapters_own_parameters_arrive(chapter, monkeypatch):
    """Whole reports with a `file`, a `task` and `train_on` are run with the book's tests."""
    own = vars(defaults(chapter)).keys() - vars(Parameters()).keys()
    assert own <= {
        "file",
        "task",
        "train_on",
        "reference",
        *OPTIONS,
        "target",
        "signal",
        "numeric",
        "only",
    }
    assert ("file" in own) == (own >= {*OPTIONS})
    if "file" in own:
        options = {"rate_hz": 50, "units": "mm", "up": "y", "person": 2, "height_m": 1.7}
        asked = []

        def refuse(**given):
            asked.append(given)
            if len(asked) == 2:  # the first only checks them
                raise InterruptedError

        monkeypatch.setattr("gaitnb.io.options.Reading.with_options", refuse)
        with pytest.raises(InterruptedError):
            gaitbook.start(chapter.name, {"file": "walk.c3d", **options, "marker_map": "map.yml"})
        assert asked[1] == options | {"marker_map": "map.yml"}


def plain_settings(method):
    """Without what a page hands over from its cells or its data, or the evaluator sets."""
    left_out = ("network", "loss", "loop", "encoder", "weights", "sensor", "progress", "seed")
    settings = {k: v for k, v in method.get_params().items() if not hasattr(v, "fit")}
    return type(method), {k: v for k, v in settings.items() if not k.endswith(left_out)}


@pytest.mark.slow
@pytest.mark.parametrize("chapter", list(CHAPTERS.values())[2:], ids=lambda chapter: chapter.name)
def test_a_methods_record_makes_what_its_page_trains(chapter, seen, tmp_path, monkeypatch):
    monkeypatch.setattr(Fit, "recalled", lambda *_: None)  # or a kept fold would go unseen
    made = [name for name, entry in chapter.entries.items() if entry.make and not entry.variant]
    made = ["bone-net"] if chapter.name == "benchmark" else made  # the others come from records
    given = {"dataset": "simulated", "profile": "smoke", "methods": ",".join(made)}
    run_cells(chapter, given | {"output_dir": str(tmp_path)}, until="run.save()")
    trained = [plain_settings(method) for method in seen.methods]
    run = start(chapter.name, given)
    for name in made:
        assert plain_settings(chapter.entries[name].make(run)) in trained, name
