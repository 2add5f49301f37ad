"""A chapter of the reader's own."""

import csv
import shlex
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

import gaitbook
from gaitbook.cli import main
from gaitbook.reporting.grids import combinations
from gaitbook.reporting.notebooks import find_chapter
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.parameters import check
from gaitnb import GaitnbError, evaluation, simulate
from gaitnb.evaluation import Results
from gaitnb.files import cache_home, shipped

SMOKE = {"profile": "smoke"}
KINDS = {"size": int, "rate": float, "flip": bool, "sensor": ["skeleton", 2], "table": Path}
TYPED = {"size": "010", "rate": "1e-3", "flip": "false", "sensor": "2", "table": "a.csv"}


def written(path, *sources, tagged=True):
    cells = [new_code_cell(source) for source in sources]
    cells[0].metadata["tags"] = ["parameters"] if tagged else []
    path.parent.mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=cells), path)
    return path


class Constant:
    def __init__(self, answer):
        self.answer = answer

    def fit(self, data):
        pass

    def predict(self, data):
        return [self.answer] * len(data)


def test_parameters_get_their_declared_kinds():
    given = gaitbook.start("mine", SMOKE | TYPED, parameters=KINDS).parameters
    assert [getattr(given, name) for name in KINDS] == [10, 0.001, False, 2, "a.csv"]


@pytest.mark.parametrize(
    ("name", "given", "declaration", "message"),
    [
        ("mine", TYPED | {"size": 1.5}, {"parameters": KINDS}, "size cannot be 1.5"),
        ("mine", TYPED | {"sensor": "skelton"}, {"parameters": KINDS}, "mean 'skeleton'"),
        ("mine", {}, {"parameters": {"size": int}}, "size has no value"),
        ("mine", {"size": 1}, {"parameters": {"size": 1}}, "a list of choices"),
        ("mine", {}, {"parameters": {"seed": int}}, "cannot be called 'seed'"),
        ("mine", {"methods": "b"}, {"methods": {"a": ""}}, "Unknown method 'b'"),
        ("mine", {}, {"methods": {"a": ""}, "baseline": "b"}, "Unknown baseline"),
        ("mine", {}, {"needs": ["emg"]}, "needs emg data"),
        ("mine", {}, {"limit": []}, "Did you mean 'limits'"),
        ("skeleton_presure", {}, {}, "Did you mean 'skeleton_pressure'"),
        ("benchmark", {}, {"question": "?"}, "another name"),
    ],
)
def test_a_mistake_is_refused_at_the_start(name, given, declaration, message):
    with pytest.raises(GaitnbError, match=message):
        gaitbook.start(name, SMOKE | given, **declaration)


def test_its_methods_are_cached_until_they_change():
    data = simulate.cohort("jun", size="smoke").where(label=["normal", "steppage"])
    run = gaitbook.start("mine", SMOKE, data=data, methods={"same": "One answer."})
    for answer, files, score in [("normal", 1, 0.5), ("normal", 1, 0.5), ("none", 2, 0)]:
        run.evaluate({"same": Constant(answer)}, evaluation.leave_one_subject_out(run.data)[:1])
        assert len(list(cache_home().glob("folds/*"))) == files
        assert run.results.value("same") == score


@pytest.mark.parametrize(
    ("cells", "given", "message"),
    [
        (["size = 1", "print(size)"], {}, "has no line run = gaitbook.start"),
        (["size = 1", "run = gaitbook.start('mine')"], {}, "sets size, which is not declared"),
        (["", "run = gaitbook.start('mine', methods=ours)"], {}, "write out the value of `ours`"),
        (["", "%time 1\nrun = start('mine', parameters={'n': int})"], {"n": "x"}, "n cannot be"),
        (
            ["", "run = gaitbook.start('mine', parameters={'size': int})"],
            {"sise": 1},
            "mean 'size'",
        ),
        (["", "run = gaitbook.start('mine')"], {}, "would replace .* itself"),
    ],
)
def test_a_notebooks_mistake_is_refused_from_its_text(cells, given, message, tmp_path):
    with pytest.raises(GaitnbError, match=message):
        gaitbook.report(written(tmp_path / "mine.ipynb", *cells), given, out=tmp_path)


def test_a_copy_of_a_chapter_keeps_its_parameters_and_a_path_counts_from_where_it_was_typed(
    saved, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    text = CHAPTERS["gait_data"].notebook.read_text().replace("file = None", "file = 'own.c3d'")
    chapter = find_chapter(saved(text, "book/copy.ipynb").relative_to(tmp_path))
    assert check(chapter, {}).file == str(tmp_path / "book" / "own.c3d")
    for name in ("10.c3d", "2.c3d", "._2.c3d", "2.txt"):
        saved("", f"walks/{name}")
    runs = combinations(chapter, {"file": "walks/*.c3d"}, {})
    assert [run["file"] for run in runs] == [str(tmp_path / f"walks/{n}.c3d") for n in (2, 10)]


@pytest.mark.slow
def test_the_template_runs_in_a_grid_and_its_command_runs_it_again(saved, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    gaitbook.init("my book")
    saved("trees: [1, 20]", "grid.yml")
    command = ["report", "my book/my_chapter.ipynb", "--grid", "grid.yml", "--out", "out"]
    assert main([*command, "-p", "dataset", str(shipped("data/samples"))]) == 0
    with Path("out/summary.csv").open(encoding="utf-8-sig", newline="") as file:
        *_, last = rows = list(csv.DictReader(file))
    assert [(r["trees"], r["method"]) for r in rows] == [
        (trees, method) for trees in ("1", "20") for method in ("linear", "forest")
    ]
    page = Path("out/runs", last["run"], "my_chapter.html").read_text()
    assert "Do the posture" in page and "linear (baseline)" in page and "no timing" in page
    assert "Look at the worst of them" in page and "A chapter of your own starts" not in page

    words = shlex.split(
        Results.read(Path("out/runs", last["run"], "metrics.json")).content["command"]
    )
    assert main(words[1:]) == 0
    assert Results.read(Path(words[-1], "metrics.json")).value("forest") == float(last["value"])


@pytest.mark.slow
def test_a_bare_notebook_runs_in_its_own_folder_and_its_lesson_only_if_asked(saved, tmp_path):
    saved("ANSWER = 'from beside it'", "own/helper.py")
    start = "import helper\nimport gaitbook\nmy = gaitbook.start('mine')"
    path = written(tmp_path / "own/mine.ipynb", start, "print(helper.ANSWER)", "1", tagged=False)
    notebook = nbformat.read(path, 4)
    notebook.cells[1].metadata["tags"], notebook.cells[2].metadata["tags"] = ["report"], ["lesson"]
    notebook.cells[2].source = "open('taught', 'w'); print('A lesson.')"
    nbformat.write(notebook, path)
    for lesson in (False, True):
        _, page, _, *whole = gaitbook.report(path, SMOKE, out=tmp_path / "out", lesson=lesson)
        assert "from beside it" in page.read_text() and "A lesson." not in page.read_text()
        assert (tmp_path / "own/taught").exists() == bool(whole) == lesson
    assert "A lesson." in whole[0].read_text()
