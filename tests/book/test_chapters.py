import re
import subprocess
import sys

import jupytext
import papermill
import pytest

from gaitnb.course import report
from gaitnb.course.chapters import CHAPTERS
from gaitnb.course.parameters import defaults
from gaitnb.evaluation import Results
from gaitnb.files import shipped

PAGES = [
    *(chapter.notebook for chapter in CHAPTERS.values()),
    *shipped("book").glob("guide/*.ipynb"),
]
each_chapter = pytest.mark.parametrize("chapter", CHAPTERS.values(), ids=CHAPTERS)


def cells(path):
    return [(c.cell_type, c.source, c.metadata.get("tags")) for c in jupytext.read(path).cells]


def test_every_notebook_is_a_registered_chapter():
    found = {
        path.stem for ending in ("py", "ipynb") for path in shipped("book").glob(f"*.{ending}")
    }
    assert found == {chapter.file for chapter in CHAPTERS.values()}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_the_notebook_is_its_script_without_outputs(page):
    assert cells(page) == cells(page.with_suffix(".py")), "make notebooks"
    assert not any(c.get("outputs") for c in jupytext.read(page).cells), "make notebooks"


@each_chapter
def test_the_parameters_cell_holds_the_defaults(chapter):
    (source,) = [source for _, source, tags in cells(chapter.notebook) if tags == ["parameters"]]
    values = {}
    exec(source, {}, values)
    assert values == vars(defaults(chapter))


@each_chapter
def test_the_chapter_runs_under_nbval(chapter, tmp_path):
    parameters = {"profile": "smoke", "output_dir": str(tmp_path)}
    papermill.execute_notebook(
        chapter.notebook, tmp_path / "c.ipynb", parameters, prepare_only=True
    )
    command = [sys.executable, "-m", "pytest", "--nbval-lax", "--nbval-current-env", "c.ipynb"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    results = Results.read(tmp_path / "metrics.json")
    assert set(results.methods) == set(chapter.needs)
    assert results.content["dataset"]["simulated"] is True


@pytest.mark.parametrize(("name", "has_legs"), [("markers.c3d", True), ("phone.csv", False)])
def test_the_first_chapter_runs_on_a_file(name, has_legs, tmp_path):
    file = shipped("data", "samples", f"simulated_{name}")
    _, page, metrics = report("gait_data", {"file": file}, out=tmp_path)
    results = Results.read(metrics)
    assert results.content["dataset"]["name"] == file.name
    assert (results.find("sole-roll", "speed_m_s") is not None) == has_legs
    assert ("<strong>a simulated walker stands in" in page.read_text()) != has_legs


def test_a_study_of_three_people_runs_with_one_method(tmp_path):
    settings = {"dataset": shipped("data", "samples"), "profile": "smoke", "methods": "linear"}
    results = Results.read(report("cross_subject", settings, out=tmp_path)[2])
    assert list(results.per_fold("linear").index) == ["001"]


def test_the_guides_example_runs(made_up_data):
    (code,) = re.findall(r"```python\n(.*?)```", shipped("book/guide/api.md").read_text(), re.S)
    variables = {}
    exec(code, variables)
    assert set(variables["predictions"]["method"]) == {"length", "linear"}
