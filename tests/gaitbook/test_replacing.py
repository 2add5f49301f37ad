"""A report replaces an earlier one whole, or not at all."""

import errno
import itertools
import json
import os
import shutil
from pathlib import Path

import nbformat
import pytest

from gaitbook import report
from gaitbook.reporting import executing, report_page
from gaitnb import GaitnbError
from gaitnb.files import shipped, write_atomically
from gaitnb.replacing import replace_files
from tests.kills import copies_before

EARLIER = {"a.html": b"old", "metrics.json": b"old", "people/1.html": b"old", "a.lesson": b"old"}
NEW = {"metrics.json": b"new", "people/2.html": b"new", "a.html": b"new", "a.ipynb": b"new"}


def content_of(folder):
    """Folders count too, so that nothing hidden can be left behind."""
    paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    return {name: path.read_bytes() if path.is_file() else None for name, path in paths.items()}


def failing(real, at, error):
    calls = itertools.count()

    def maybe(*arguments):
        if next(calls) == at:
            raise error
        return real(*arguments)

    return maybe


@pytest.mark.parametrize("error", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()])
@pytest.mark.parametrize(("step", "steps"), [("write_bytes", 5), ("replace", 13)])
def test_a_failure_at_any_step_changes_nothing(step, steps, error, tmp_path, monkeypatch):
    for name, content in (EARLIER | {"people/mine.txt": b"mine"}).items():
        write_atomically(tmp_path / name, content)
    before, named = content_of(tmp_path), set()
    for at in range(steps):
        with monkeypatch.context() as patch, pytest.raises((GaitnbError, KeyboardInterrupt)) as end:
            patch.setattr(Path, step, failing(getattr(Path, step), at, error))
            replace_files(tmp_path, NEW, EARLIER)
        assert content_of(tmp_path) == before
        named |= {name for name in NEW if f"{tmp_path / name}: No space" in str(end.value)}
    assert named == (set(NEW) if isinstance(error, OSError) else set())
    replace_files(tmp_path, NEW, EARLIER)
    assert content_of(tmp_path) == NEW | {"people": None, "people/mine.txt": b"mine"}


def test_a_file_that_is_no_reports_is_not_replaced(saved, tmp_path):
    own = saved("mine", "recordings.csv")
    with pytest.raises(GaitnbError, match=r"recordings\.csv is in the way"):
        replace_files(tmp_path, {"recordings.csv": b""}, ["metrics.json"])
    assert own.read_text() == "mine"


@pytest.mark.parametrize(
    ("start", "megabytes"), [(b"time,x", 1001), (b"\x02\x50" + bytes(30), 501)]
)
@pytest.mark.parametrize("parameter", ["file", "dataset"])
def test_an_oversized_file_is_refused_before_a_kernel_starts(
    start, megabytes, parameter, saved, tmp_path, monkeypatch
):
    os.truncate(file := saved(start, "large"), megabytes * 10**6)  # which takes no room on disk
    saved("file,subject,label\nlarge,1,normal", "manifest.csv")
    monkeypatch.setattr(executing, "execute", lambda *_, **__: pytest.fail("A kernel started."))
    with pytest.raises(GaitnbError, match=f"large holds {megabytes:,} MB, over the limit"):
        report("gait_data", {parameter: file if parameter == "file" else tmp_path}, out=tmp_path)


@pytest.mark.slow
def test_a_second_report_leaves_nothing_of_the_first(tmp_path, monkeypatch):
    walk = {"file": shipped("data/samples/simulated_markers.c3d")}
    report("gait_data", {"dataset": shipped("data/samples")}, out=tmp_path)
    first = content_of(tmp_path)
    assert {"recordings.csv", "people/3-003.html"} < set(first)

    def full_at_the_page(path, content):
        if "gait_data.html" in path.name:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, content)

    write_bytes = Path.write_bytes
    with monkeypatch.context() as patch, pytest.raises(GaitnbError, match=r"gait_data\.html: No"):
        patch.setattr(Path, "write_bytes", full_at_the_page)
        report("gait_data", walk, out=tmp_path)
    assert content_of(tmp_path) == first
    paths = report("gait_data", walk, out=tmp_path)
    assert set(tmp_path.iterdir()) == set(paths)
    assert f"output_dir = '{tmp_path}'" in paths[0].read_text()


@pytest.fixture
def quickly(monkeypatch):
    """Reports with no kernel: a chapter writes its seed as its metrics, and one more file."""

    def run(chapter, seed, out):
        def execute(notebook, parameters, **_):
            if seed is None:
                raise GaitnbError("It failed.")
            content = {"format": 1, "chapter": chapter, "parameters": {"seed": seed}, "results": []}
            made = Path(parameters["output_dir"])
            write_atomically(made / "metrics.json", json.dumps(content).encode())
            write_atomically(made / "more" / f"{chapter}{seed}.csv", b"")
            return nbformat.v4.new_notebook(metadata={"papermill": {"parameters": {}}})

        monkeypatch.setattr(executing, "execute", execute)
        monkeypatch.setattr(report_page, "report_page", lambda *_: f"page {seed}".encode())
        return report(chapter, {}, out=out)

    return run


def test_two_chapters_in_one_folder_each_keep_their_figures(quickly, tmp_path, capsys):
    def seeds():
        files = tmp_path.glob("*.json")
        return {file.name: json.loads(file.read_text())["parameters"]["seed"] for file in files}

    quickly("gait_data", 1, tmp_path), quickly("benchmark", 2, tmp_path)
    assert seeds() == {"gait_data.metrics.json": 1, "metrics.json": 2}
    assert "gait_data.metrics.json" in capsys.readouterr().err
    quickly("gait_data", 3, tmp_path), quickly("gait_data", 4, tmp_path)
    assert seeds() == {"benchmark.metrics.json": 2, "metrics.json": 4}


@pytest.mark.parametrize(
    ("name", "text"), [("gait_data.ipynb", '{"metadata": {}}'), ("metrics.json", '{"loss": 1}')]
)
def test_a_readers_own_notebook_or_metrics_are_not_replaced(name, text, quickly, saved, tmp_path):
    own = saved(text, name)
    with pytest.raises(GaitnbError, match=f"{name} is in the way"):
        quickly("gait_data", 1, tmp_path)
    assert own.read_text() == text


def test_the_run_after_a_kill_starts_from_one_whole_report(quickly, tmp_path):
    out = tmp_path / "out"
    quickly("gait_data", 1, out)
    first = content_of(out)

    steps = [(Path, "replace"), (Path, "unlink"), (shutil, "rmtree")]
    with copies_before(steps, out, tmp_path) as killed:
        quickly("gait_data", 2, out)
    assert len(killed) > 12
    for folder in killed:
        with pytest.raises(GaitnbError, match="It failed"):
            quickly("gait_data", None, folder)
        assert content_of(folder) in (first, content_of(out))
