"""What a job that nobody watches must not lose, and must not get wrong."""

import csv
import json
import re
import warnings

import papermill
import pytest

import gaitbook
from gaitbook.chapters.gait_data.clinic.figures import QUANTITIES
from gaitbook.chapters.gait_data.clinic.study import _text
from gaitbook.reporting import executing
from gaitbook.reporting.findings import Findings
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.parameters import defaults
from gaitbook.viz.numbers import with_interval
from gaitnb import GaitnbError, evaluation, models
from gaitnb.evaluation import Results
from tests.gaitbook.test_compare import results
from tests.gaitbook.test_own import written

NOTEBOOK = """
import warnings, ipywidgets, plotly.graph_objects as go
from IPython.display import HTML, display
import gaitbook
from gaitnb import evaluation, models
warnings.warn("Said before the start.")
run = gaitbook.start("mine", globals(), parameters={"depth": int}, epochs={"n": 2})
run.evaluate({"linear": models.LinearBaseline()}, evaluation.leave_one_subject_out(run.data))
run.save()
warnings.warn("The table says " + open("table.txt").read())
"""
SHOWN = """
display(ipywidgets.VBox([go.FigureWidget(go.Scatter(y=[1, 2], name="in a widget"))]))
display(HTML('<script src="https://example.org/MathJax.js"></script>'))
"""


@pytest.fixture
def notebook(tmp_path):
    path = written(tmp_path / "mine.ipynb", "depth = 3\nprofile = 'smoke'", NOTEBOOK, SHOWN)
    content = json.loads(path.read_text())
    content["cells"][-1]["metadata"]["tags"] = ["report"]
    path.write_text(json.dumps(content))
    (tmp_path / "table.txt").write_text("one.")
    return path


@pytest.mark.slow
def test_a_batch_hands_over_its_warnings_answers_and_widgets_and_sees_its_files(notebook, capsys):
    out = notebook.parent / "out"
    index, _ = gaitbook.batch(notebook, {"seed": [0]}, out=out)
    (folder,) = (out / "runs").iterdir()
    found = Results.read(folder / "metrics.json")
    page = (folder / "mine.html").read_text()
    top = page[page.index("Read this first") : page.index("<h2>Data</h2>")]
    assert len(found.content["warnings"]) == 3
    for text in ("scores mean nothing", "Said before the start.", "The table says one."):
        assert text in top and text in index.read_text()
    assert '"name":"in a widget"' in page and not re.search("<script[^>]* src=", page)

    with (folder / "predictions.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == found.content["dataset"]["recordings"]
    right = [row["label"] == row["predicted"] for row in rows]
    assert sum(right) / len(right) == pytest.approx(found.value("linear"))
    assert all(float(row[f"p: {row['predicted']}"]) >= 1 / 6 for row in rows)

    gaitbook.batch(notebook, {"seed": [0]}, out=out)
    assert "0 are still to do" in capsys.readouterr().err
    (notebook.parent / "table.txt").write_text("two.")
    gaitbook.batch(notebook, {"seed": [0]}, out=out)
    assert "The table says two." in index.read_text()


class Grumbles(models.NoSignal):
    def fit(self, data):
        warnings.warn("Too few strides.", stacklevel=1)
        return super().fit(data)


def test_a_warning_inside_a_fold_outlives_the_cache(tmp_path):
    for _ in range(2):
        with warnings.catch_warnings(record=True, action="always"):
            run = gaitbook.start("mine", {"profile": "smoke"})
            folds = evaluation.leave_one_subject_out(run.data)[:1]
            run.evaluate({"m": Grumbles()}, folds)
        assert run.results.content["warnings"].count("Too few strides.") == 1


def test_auto_never_replaces_a_result_on_other_data(tmp_path):
    real = gaitbook.recorded("skeleton_pressure_jun-azure_subject")
    real.write(path := tmp_path / "metrics.json")
    given = {"profile": "smoke", "output_dir": tmp_path}
    with pytest.raises(GaitnbError, match=r"jun-azure .* auto now means simulated"):
        gaitbook.start("skeleton_pressure", given)
    assert Results.read(path) == real
    gaitbook.start("skeleton_pressure", given | {"dataset": "simulated"}).save()
    gaitbook.start("skeleton_pressure", given).save()


@pytest.mark.slow
def test_nor_does_a_report(tmp_path):
    gaitbook.recorded("honest_evaluation_jun-azure_subject").write(tmp_path / "metrics.json")
    with pytest.raises(GaitnbError, match="auto now means"):
        gaitbook.report("honest_evaluation", {"profile": "smoke"}, out=tmp_path)
    assert not Results.read(tmp_path / "metrics.json").content["dataset"]["simulated"]


def test_a_parameter_that_a_later_cell_overrules_is_refused(notebook):
    content = json.loads(notebook.read_text())
    content["cells"][-1]["metadata"]["tags"] = ["parameters"]
    notebook.write_text(json.dumps(content))
    with pytest.raises(GaitnbError, match="2 cells tagged parameters"):
        gaitbook.report(notebook, {"depth": 9}, out=notebook.parent / "out")

    under_papermill = {"In": ["# Parameters\ndepth = 9\n"], "depth": 9, "profile": "smoke"}
    run = gaitbook.start("mine", under_papermill, parameters={"depth": int})
    under_papermill["depth"] = 3
    with pytest.raises(GaitnbError, match="given as 9, but a later cell"):
        run.save()


@pytest.mark.parametrize("chapter", CHAPTERS.values(), ids=CHAPTERS)
def test_papermill_can_read_every_parameter(chapter):
    assert set(papermill.inspect_notebook(chapter.notebook)) == set(vars(defaults(chapter)))


def test_a_silent_kernel_is_waited_for_and_then_named(notebook, monkeypatch):
    def gives_up(*_, iopub_timeout, **__):
        assert iopub_timeout > 60
        raise TimeoutError("Timeout waiting for IOPub output")

    monkeypatch.setattr(executing.papermill, "execute_notebook", gives_up)
    with pytest.raises(GaitnbError, match="stopped sending its output"):
        gaitbook.report(notebook, {}, out=notebook.parent / "out")


def test_rounding_hides_no_sign_no_side_and_no_gap():
    speed = QUANTITIES["speed_m_s"]
    assert _text(speed, -0.003, (-0.004, -0.002), "+") == "-0.003 (-0.004 to -0.002)"
    finer = speed.beside((0.481, 0.75), 0.478)
    assert (finer.text(0.478), finer.between((0.481, 0.75))) == ("0.478", "0.481 to 0.750")
    assert speed.beside((0.481, 0.75), 0.482).text(0.482) == "0.48"  # which is inside
    assert with_interval(1e-17, (-1.5, 1.5)) == "0.00 (-1.50 to 1.50)"
    close = results("mae", linear=[12.4686] * 2, cnn=[12.44] * 2)
    close.content["dataset"]["people"] = 2
    said = " ".join(Findings(CHAPTERS["own_study"], close).sentences())
    assert "12.44. That is 0.03 below the baseline, linear, which has 12.47" in said


@pytest.mark.slow
@pytest.mark.parametrize("own", [True, False])
def test_a_readers_own_predictions_stay_and_those_of_an_earlier_run_are_replaced(own, tmp_path):
    if own:
        (tmp_path / "predictions.csv").write_text("file,answer\n")
    given = {"profile": "smoke", "dataset": "simulated"}
    run = gaitbook.start("honest_evaluation", given | {"output_dir": tmp_path})
    run.evaluate({"m": models.NoSignal()}, evaluation.leave_one_subject_out(run.data)[:1])
    run.save()
    gaitbook.report("honest_evaluation", given, out=tmp_path)

    ours = tmp_path / ("gaitnb_predictions.csv" if own else "predictions.csv")
    assert "\nnearest-window," in ours.read_text()
    assert not own or (tmp_path / "predictions.csv").read_text() == "file,answer\n"
