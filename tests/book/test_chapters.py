import ast
import re
import runpy
import subprocess
import sys
import zipfile

import jupytext
import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from gaitbook import report, show_checklist, start, viz
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.parameters import defaults
from gaitbook.site import anchor_of
from gaitbook.viz.display import PLOTLY
from gaitnb import GaitnbError, models, simulate
from gaitnb.evaluation import Results
from gaitnb.files import shipped
from gaitnb.models import base
from scripts import make_notebooks
from tests.kernel import FEW_STEPS, at_smoke

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS.values(), ids=CHAPTERS)
SOMETIMES = {"mean", "sensor-only", "age-only", "mass_kg-only"}  # as the data allows
LOSS = "run.results.value(methods, 'loss')"
EVALUATES = re.compile(
    r"run\.(evaluate|predict)\(|mu_trials\.score\(|contest\.enter\(rivals|answers = pat"
)


def cells(path):
    return [
        (c.cell_type, c.source, c.metadata.get("tags") or c.metadata.get("nbgrader"))
        for c in jupytext.read(path).cells
    ]


def test_every_notebook_is_a_registered_chapter():
    found = {
        path.stem for ending in ("py", "ipynb") for path in shipped("book").glob(f"*.{ending}")
    }
    assert found == {
        "index",
        "primer",
        "own_network",
        *(chapter.file for chapter in CHAPTERS.values()),
    }


def test_whatever_is_generated_is_up_to_date():
    """So a notebook is its script without outputs, and a `from:` cell is the package's own code."""
    stale = [path.name for path, text in make_notebooks.generated() if path.read_text() != text]
    assert not stale, "make notebooks"


def test_a_cell_that_has_drifted_from_the_package_is_written_again():
    script = CHAPTERS["cross_subject"].notebook.with_suffix(".py").read_text()
    drifted = script.replace("relu(near - far + MARGIN)", "relu(near - far)")
    assert make_notebooks.with_definitions(drifted) == script != drifted


def test_every_link_in_the_book_has_its_page_and_heading():
    def prose(path):
        if path.suffix == ".md":
            return path.read_text()
        return "\n".join(source for kind, source, _ in cells(path) if kind == "markdown")

    links = 0
    for page in (*shipped("book").rglob("*.md"), *shipped("book").rglob("*.ipynb")):
        assert not re.search(r"\{(cite|ref|doc|bibliography)\}", prose(page)), (
            "only Sphinx reads it"
        )
        for file, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", prose(page)):
            target, links = page.parent / file if file else page, links + 1
            headings = re.findall(r"^#+ (.*)", prose(target), re.M)
            assert not anchor or anchor in map(anchor_of, headings), (page.name, file, anchor)
    assert links > 100


@pytest.mark.parametrize(
    ("name", "method", "score", "edits"),
    [
        (
            "skeleton_pressure",
            "hybrid-3step",
            LOSS,
            [
                ("conv_block(3, 16, kernel=3)", "conv_block(3, 16, kernel=5)"),
                ("conv_block(1, 16, kernel=3", "conv_block(1, 16, kernel=2"),
                ("nn.Dropout(0.5)", "nn.Dropout(0.1)"),
                ("-of_the_truth.mean()", "-of_the_truth.exp().mean()"),
                ("        optimiser.step()", "        pass"),
                ('"batch_size": 30', '"batch_size": 4'),
            ],
        ),
        (
            "cross_subject",
            "proposed",
            LOSS,
            [
                ("SUBJECT = (32, 48, 64)", "SUBJECT = (32, 48, 16)"),
                ("nn.MaxPool1d(2)", "nn.AvgPool1d(2)"),
                ("relu(near - far + MARGIN)", "relu(near + MARGIN)"),
                ('"cross": 1.0', '"cross": 0.0'),
                ("if short else 2e-3", "if short else 1e-3"),
            ],
        ),
        (
            "anomalous_features",
            "agfv",
            "answers['score'].sum()",
            [
                ("bound = inputs**-0.5", "bound = 0.1"),
                ("misfit + divergence", "misfit + 20 * divergence"),
                ("64), nn.ReLU()", "64), nn.Tanh()"),
                ("positives = gamma *", "positives = 2 * gamma *"),
            ],
        ),
        (
            "cross_modal",
            "proposed-cs",
            "run.results.value(methods, 'loss', modality='emg')",
            [("nn.MaxPool1d(2)", "nn.AvgPool1d(2)"), ("generating + refining", "generating")],
        ),
        (
            "imu_position",
            "dann",
            "run.results.confusion(methods).to_csv()",
            [
                ("(18, 36, 72, 144)", "(18, 36, 72)"),
                ("-context.strength * gradient", "1e4 * context.strength * gradient"),
                ("loss = cross_entropy(", "loss = -cross_entropy("),
                ("hidden: int = 64", "hidden: int = 16"),
            ],
        ),
        (
            "phone_anomaly",
            "seq2seq-cnn",
            "answers['subject']['score'].sum()",
            [
                ("self.backward(x.flip(1))", "self.backward(x)"),
                ("mse_loss(rebuilt, cycles)", "mse_loss(rebuilt, -cycles)"),
                ("nn.MaxPool2d(4", "nn.AvgPool2d(4"),
            ],
        ),
        (
            "benchmark",
            "bone-net",
            LOSS,
            [("x.mean(dim=2)", "x.amax(dim=2)"), ("SMOOTHING = 0.1", "SMOOTHING = 0.5")],
        ),
        (
            "patients",
            "cnn-adversary",
            "answers['risk'].sum()",
            [("x.diff(dim=1)]", "-x.diff(dim=1)]"), ("loss = loss + cross", "loss = loss - cross")],
        ),
        ("own_study", "cnn", LOSS, [(".mean(dim=2)", ".amax(dim=2)"), ("ing=0.1", "ing=0.5")]),
    ],
    ids=[f"chapter {number}" for number in (3, 5, 4, 6, 7, 8, 9, 10, 11)],
)
def test_editing_a_cell_changes_the_score(name, method, score, edits, kernel, shared_folds):
    """One kernel runs the chapter again and again, as a reader's does, with a cache."""
    notebook = jupytext.read(CHAPTERS[name].notebook)
    given, opening, *lesson = (c for c in notebook.cells if c.cell_type == "code" and is_taught(c))
    last = max(i for i, cell in enumerate(lesson) if EVALUATES.search(cell.source))
    code = "\n".join(cell.source for cell in lesson[: last + 1])
    assert all(code.count(old) == 1 for old, _ in edits)

    def started(folds, jobs):
        settings = f"profile, methods, folds, jobs = 'smoke', {method!r}, {folds}, {jobs}"
        return f"{given.source}\n{settings}\n{opening.source}\nlosses = []"

    runs = [f"{code.replace(*e)}\nlosses.append({score})" for e in [("", ""), *edits, ("", "")]]
    differ = "assert len(set(losses)) == len(losses) - 1 and losses[0] == losses[-1], losses"
    # A table of counts needs more training than a loss does, before an edit moves it.
    folds, steps = (2, base.STEPS_PER_EPOCH) if "confusion" in score else (1, FEW_STEPS)
    kernel([started(folds, jobs=1), *runs, differ], steps=steps)
    with_workers = kernel([started(2, jobs=2), runs[1]], steps=base.STEPS_PER_EPOCH)
    assert "The workers' code differs" not in str(with_workers)


def is_taught(cell):
    is_folded = cell.metadata.get("jupyter", {}).get("source_hidden", False)
    return not is_folded or cell.metadata["tags"][0].startswith("from:")


@each_chapter
def test_a_chapter_has_the_form_and_leaves_the_audit_to_its_reproduction_page(chapter):
    text, number = chapter.notebook.with_suffix(".py").read_text(), int(chapter.file[:2])
    assert re.search(rf"^# # {number}\. ", text, re.M) and "# ## Summary" in text
    assert "# ## The clinical question" in text and "Where we depart" not in text
    if number >= 3:
        assert all(part in text for part in ("print_shapes", "LiveCurve", "](reproduction/"))


@pytest.mark.parametrize("name", [*(chapter.file for chapter in CHAPTERS.values()), "primer"])
def test_a_chapter_is_a_deck_and_ends_with_five_questions(name):
    notebook = nbformat.read(shipped("book", f"{name}.ipynb"), as_version=4)
    kinds = [cell.metadata["slideshow"]["slide_type"] for cell in notebook.cells]
    assert 12 <= kinds.count("slide") <= 20 and kinds[0] == "slide" and kinds.count("notes") > 10
    shown = [c for c, kind in zip(notebook.cells, kinds, strict=True) if kind in ("slide", "-")]
    assert shown[-2].source == "## Summary" and shown[-1].source.startswith("- ")
    assert any(re.search("^(def|class) ", cell.source, re.M) for cell in shown)
    (questions,) = [cell.source for cell in notebook.cells if "<details>" in cell.source]
    assert questions.count("<summary>") == questions.count("</details>") == 5


@each_chapter
def test_the_parameters_cell_holds_the_defaults(chapter):
    (source,) = [source for _, source, tags in cells(chapter.notebook) if tags == ["parameters"]]
    values = {}
    exec(source, {}, values)
    assert values == vars(defaults(chapter))


@each_chapter
def test_a_chapter_asks_its_run_for_the_profile_since_the_parameter_may_be_auto(chapter):
    steps = ast.parse(chapter.notebook.with_suffix(".py").read_text()).body
    outside_functions = [step for step in steps if not isinstance(step, ast.FunctionDef)]
    names = [n for step in outside_functions for n in ast.walk(step) if isinstance(n, ast.Name)]
    assert [type(name.ctx) for name in names if name.id == "profile"] == [ast.Store]


ON_A_CARD = f"""
import warnings
from gaitnb import evaluation
from gaitnb.models import base
from tests import cuda
base.STEPS_PER_EPOCH = {FEW_STEPS}
warnings.simplefilter("error", evaluation.NotCached)
plugged_in = cuda.a_card()
card = plugged_in.__enter__()
"""
AFTERWARDS = """
assert bool(card.steps and card.copied) == ("device" not in run.chapter.idle)
plugged_in.__exit__(None, None, None)
"""


@pytest.mark.slow
def test_the_chapters_run_under_nbval_on_a_card_and_are_cached(tmp_path, shared_folds):
    codes = []
    for name, chapter in CHAPTERS.items():
        codes += ["%reset -f", ON_A_CARD, *at_smoke(chapter.notebook, tmp_path / name), AFTERWARDS]
    nbformat.write(new_notebook(cells=[*map(new_code_cell, codes)]), tmp_path / "all.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "all.ipynb"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


@each_chapter
def test_a_reader_gets_every_method_the_curve_and_no_warning(
    chapter, kernel, tmp_path, shared_folds
):
    """The reader then runs it again from the first cell that defines a network, as pages advise."""
    codes = at_smoke(chapter.notebook, tmp_path)
    first = next((i for i, code in enumerate(codes) if "nn." in code), len(codes))
    messages = kernel([*codes, *codes[first:]], live=True)
    results = Results.read(tmp_path / "metrics.json")
    assert set(results.methods) - SOMETIMES == set(chapter.needs) - SOMETIMES
    assert results.content["dataset"]["simulated"] is True
    limps = results.content["dataset"]["name"] == "simulated-limps"
    assert limps == (chapter.name in ("cross_subject", "cross_modal", "imu_position"))
    contents = [message["content"] for message in messages]
    pink = [c["text"] for c in contents if c.get("name") == "stderr"]
    assert not [text for text in pink if "Score more folds" not in text]  # true of `smoke`
    assert "".join(pink).count("Score more folds") <= 2
    assert any(re.search("Found (no|a|Apple's) GPU", c.get("text", "")) for c in contents)
    assert all("text/html" in c["data"] for c in contents if PLOTLY in c.get("data", ()))
    last = {c["transient"]["display_id"]: c["data"] for c in contents if c.get("transient")}
    assert not [data for data in last.values() if re.search(r"\d+%\|", data["text/plain"])]
    curves = [data[PLOTLY]["data"][0]["name"] for data in last.values() if PLOTLY in data]
    assert ("training" in curves) == (int(chapter.file[:2]) >= 3)


@pytest.mark.parametrize(("name", "has_legs"), [("markers.c3d", True), ("phone.csv", False)])
@pytest.mark.slow
def test_the_first_chapter_runs_on_a_file(name, has_legs, tmp_path):
    file = shipped("data", "samples", f"simulated_{name}")
    _, page, metrics = report("gait_data", {"file": file}, out=tmp_path)
    results = Results.read(metrics)
    assert results.content["dataset"]["name"] == file.name
    assert (results.find("sole-roll", "speed_m_s") is not None) == has_legs
    text = re.sub(r"(?s)<(script|style).*?</\1>", "", page.read_text())
    assert ("Joint angles" in text) == has_legs and "cadence (steps/min)" in text
    assert not re.search("walker|Exercises|recorded run|_m_s|_time_s", text)


@pytest.mark.slow
def test_a_study_of_three_people_runs_with_one_method(tmp_path):
    settings = {"dataset": shipped("data", "samples"), "profile": "smoke", "methods": "linear"}
    results = Results.read(report("cross_subject", settings, out=tmp_path)[2])
    assert list(results.per_fold("linear").index) == ["001"]


def test_the_guides_example_runs(made_up_data):
    (code,) = re.findall(r"```python\n(.*?)```", shipped("book/guide/api.md").read_text(), re.S)
    variables = {}
    exec(code, variables)
    assert set(variables["predictions"]["method"]) == {"length", "linear"}


@pytest.mark.slow
def test_the_phase_task_runs_as_a_report(tmp_path):
    settings = {"task": "phase", "profile": "smoke", "protocol": "paper", "methods": "dann"}
    results = Results.read(report("imu_position", settings, out=tmp_path)[2])
    assert results.content["parameters"]["task"] == "phase" and results.methods == ["dann"]
    assert results.value("dann", "found_events") + results.value("dann", "missed_events") > 100


@pytest.mark.slow
def test_the_phone_lab_runs_on_phyphox_exports(tmp_path):
    rows = ["file,subject,label"]
    for number, label in enumerate(["Normal"] * 4 + ["<b>short</b> steps"] * 2):
        walk = simulate.walk(
            patterns="normal" if number < 4 else "shuffling", duration_s=6, seed=number
        )
        imu = simulate.imu(walk, "chest")
        with zipfile.ZipFile(tmp_path / f"{number}.zip", "w") as export:
            for i, (name, unit) in enumerate([("Accelerometer", "m/s^2"), ("Gyroscope", "rad/s")]):
                columns = {f"{a} ({unit})": imu.values[:, 3 * i + k] for k, a in enumerate("XYZ")}
                table = pd.DataFrame({"Time (s)": imu.times(), **columns})
                export.writestr(f"{name}.csv", table.to_csv(index=False))
        rows.append(f"{number}.zip,me,{label}")
    (tmp_path / "manifest.csv").write_text("\n".join(rows))
    settings = {"dataset": tmp_path, "profile": "smoke", "folds": 4, "methods": "svm,one-class"}
    _, page, metrics = report("phone_anomaly", settings, out=tmp_path / "out")
    assert Results.read(metrics).value("svm", "balanced_accuracy") > 0.9
    assert "<b>short" not in page.read_text()


@pytest.mark.slow
def test_the_benchmark_trains_on_one_set_scores_another_and_reads_a_file(made_up_data, tmp_path):
    settings = {"dataset": "jun-kinect2", "train_on": "jun-azure", "profile": "smoke"}
    settings |= {
        "methods": "bone-net,linear",
        "file": shipped("data/samples/simulated_kinect_003_steppage.csv"),
    }
    results = Results.read(report("benchmark", settings, out=tmp_path)[2])
    assert results.content["train_on"]["name"] == "jun-azure"
    assert list(results.per_fold("linear").index) == ["1", "2"]
    answer = [row["value"] for row in results.content["results"] if row.get("task") == "file"]
    assert len(answer) == 6 and sum(answer) == pytest.approx(1)
    assert len(models.load(tmp_path / "bone-net").classes_) == 6


@pytest.mark.slow
def test_the_benchmark_refuses_markers_without_a_trunk(tmp_path):
    legs_only = {"file": shipped("data/samples/simulated_markers.c3d"), "profile": "smoke"}
    with pytest.raises(GaitnbError, match="has no neck"):
        report("benchmark", legs_only, out=tmp_path)


@pytest.mark.slow
def test_a_page_that_only_reads_recorded_runs_needs_no_pytorch():
    pages = [*shipped("book").glob("*/*.py"), shipped("book", "index.py")]
    pages = [str(page) for page in pages if page.parent.name in ("book", "guide", "reproduction")]
    code = f"""
import runpy, sys
for page in {pages}:
    runpy.run_path(page)
    assert "torch" not in sys.modules, page
"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert len(pages) >= 12 and run.returncode == 0, run.stderr


@pytest.mark.slow
def test_the_primer_shows_what_its_prose_says():
    page = runpy.run_path(str(shipped("book", "primer.py")))
    assert page["cnn_right"] > 0.7 and page["epochs"][-1][1] < 0.6
    by_hand = (page["probability"](page["x"], page["start"], 0) - page["y"]) @ page["x"] / 100
    assert page["weights"].grad.tolist() == pytest.approx(by_hand, abs=1e-5)
    assert page["line"].layer.weight[0].tolist() == pytest.approx(page["w"], abs=0.1)
    ends, few = page["ends"]["held out"], page["runs"]["12 people"]
    assert few["training"].iloc[-1] < 0.01 and few["held out"].min() < 0.69 < ends["12 people"]
    assert max(ends["100 people"], ends["12, with a penalty"]) < 0.69
    assert page["right"].mean() > page["ends"]["share right"]["12, with a penalty"]


def test_every_term_of_the_glossary_is_linked_from_a_page():
    terms = re.findall(r"^### (.*)", shipped("book", "glossary.md").read_text(), re.M)
    pages = "".join(page.read_text() for page in shipped("book").glob("*.py"))
    assert len(terms) > 50
    assert not [term for term in terms if f"(glossary.md#{anchor_of(term)})" not in pages]


@pytest.mark.parametrize(("methods", "said"), [("all", "Yes: linear"), ("skeleton-cnn", "No. ")])
def test_the_checklist_names_only_the_baselines_that_ran(methods, said, monkeypatch):
    shown = []
    monkeypatch.setattr(viz, "show", lambda table, *_, **__: shown.append(table))
    show_checklist(start("skeleton_pressure", {"profile": "smoke", "methods": methods}))
    assert shown[0].iloc[2, 0].startswith(said)
