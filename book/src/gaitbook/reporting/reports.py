"""Run a chapter as a report: a page of its results, the notebook that ran, and its figures."""

import json
import shlex
import sys
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import nbformat

from gaitbook.reporting.cells import notebook_to_run
from gaitbook.reporting.notebooks import find_chapter
from gaitbook.reporting.pages import for_a_report
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.chapter import Chapter
from gaitbook.run.parameters import Parameters, anchored, check, data_of, is_path, takes_file
from gaitbook.run.provenance import check_same_data, command_of
from gaitbook.run.runs import OUR_HEADER, PREDICTIONS, predictions_name
from gaitbook.run.studies import one_file
from gaitbook.upgrading import unlisted_files
from gaitnb.datasets.manifest import listed_files
from gaitnb.datasets.store import find_study
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Results
from gaitnb.evaluation.workers import cluster
from gaitnb.files import check_writable
from gaitnb.replacing import in_the_way, inside, locked, replace_files

SHARED = ("metrics.json", PREDICTIONS)  # whose names do not say which chapter wrote them


def report(
    chapter: str | Path,
    parameters: Mapping[str, Any],
    *,
    out: str | Path,
    scheduler: str | None = None,
    lesson: bool = False,
) -> list[Path]:
    """Run a chapter and return the paths of its executed notebook, HTML page and metrics.

    ``chapter`` is a name, or the path of a notebook of your own. With ``lesson``, all of it is
    run, and a fourth path is the whole chapter as a page. An earlier report in ``out`` is replaced
    whole or not at all. With the address of a Dask ``scheduler``, its workers run the folds.
    """
    spec = find_chapter(chapter)
    out = Path(out).expanduser()
    if "output_dir" in parameters:
        raise GaitnbError("A report's output_dir is its --out folder. Leave out -p output_dir.")
    checked = check(spec, {**anchored(spec, parameters, Path.cwd()), "output_dir": out})
    _check_inputs(spec, checked)
    names = [f"{spec.name}.ipynb", f"{spec.name}.html", "metrics.json"]
    whole = f"{spec.name}.lesson.html"
    failed = f"{spec.name}.failed.ipynb"
    if (out / names[0]).exists() and (out / names[0]).samefile(spec.notebook):
        raise GaitnbError(f"The report would replace {chapter} itself. Give another --out folder.")
    if scheduler:
        with cluster(scheduler):  # which refuses a wrong address before the chapter starts
            pass
    check_writable(out)
    with locked(out):
        _check_ours(out / names[0], out / names[2])

    from gaitbook.reporting.executing import execute  # slow to import, so mistakes come first
    from gaitbook.reporting.lesson_page import lesson_page
    from gaitbook.reporting.report_page import report_page

    given = {k: _for_papermill(v) for k, v in vars(checked).items() if k in parameters}
    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch, "report")  # the kernel never writes into `out`
        notebook = execute(
            notebook_to_run(spec, checked.methods, lesson=lesson),
            given | {"output_dir": str(made)},
            folder=spec.notebook.parent if spec.typed else Path.cwd(),
            scratch=Path(scratch),
            failed=out / failed,
            scheduler=scheduler,
        )
        results = _results(spec, checked, made / "metrics.json")
        written = sorted(path for path in made.rglob("*") if path.is_file())
        files = {path.relative_to(made).as_posix(): path.read_bytes() for path in written}

    answers = predictions_name(out)
    if files.get(PREDICTIONS, b"").startswith(OUR_HEADER):
        files[answers] = files.pop(PREDICTIONS)
    _name_the_folder(notebook, out.absolute() if spec.typed else out)
    files[names[1]] = report_page(spec, notebook, results)
    if lesson:
        files[whole] = lesson_page(spec, notebook)
    notebook.metadata["gaitnb"] = {"format": 1, "files": list(files)}
    files[names[0]] = nbformat.writes(notebook).encode()
    earlier = [*names, whole, failed, answers, *(f"{spec.name}.{name}" for name in SHARED)]
    with locked(out):
        kept = _files_of_another(out, spec.name)
        moved = SHARED if kept else ()
        if not kept:
            check_same_data(out / "metrics.json", results)
        replace_files(
            out, kept | files, [*earlier, *kept, *moved, *_listed_by(out / names[0], files)]
        )
    for name in kept:
        print(f"Another chapter's file is kept as {out / name}.", file=sys.stderr)
    return [out / name for name in (*names, whole) if name in files]


def _check_inputs(chapter: Chapter, parameters: Parameters) -> None:
    """Refuse a file that is missing, too large or unreadable, without waiting for a kernel."""
    if takes_file(chapter) and vars(parameters)["file"]:
        try:
            one_file(vars(parameters))
        except GaitnbError as error:
            raise GaitnbError(for_a_report(str(error))) from None
    for name in sorted(data_of(chapter)):
        if is_path(chapter, name, place := getattr(parameters, name)):
            listed_files(find_study(str(place)))


def _for_papermill(value: object) -> object:
    return list(value) if isinstance(value, tuple) else value


def _results(chapter: Chapter, checked: Parameters, path: Path) -> Results:
    """A reader's notebook knows neither its own path nor its defaults, so we write its command."""
    if not path.is_file():
        raise GaitnbError(
            f"{chapter.notebook} saved no results. Set output_dir only in its parameters cell."
        )
    results = Results.read(path)
    if chapter.typed:
        results = replace(
            results, content={**results.content, "command": command_of(chapter, vars(checked))}
        )
        results.write(path)
    return results


def _name_the_folder(notebook: Any, out: Path) -> None:
    """In place of the kernel's own, so that the notebook can be run again."""
    about = notebook.metadata.papermill
    about.parameters["output_dir"] = str(out)
    about.input_path = about.output_path = None
    lines = [f"{name} = {value!r}\n" for name, value in about.parameters.items()]
    for cell in notebook.cells:
        if "injected-parameters" in cell.metadata.get("tags", ()):
            cell.source = f"# Parameters\n{''.join(lines)}"


def _json_in(path: Path) -> dict[str, Any]:
    """Nothing, if the file is missing or damaged."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(path.read_bytes()))
    return {}


def _check_ours(notebook: Path, metrics: Path) -> None:
    """A reader's own work may have the name of a report's file."""
    content = _json_in(notebook)
    if content and "papermill" not in content.get("metadata", ()):
        raise in_the_way(notebook)
    content = _json_in(metrics)
    if content and "chapter" not in content:
        raise in_the_way(metrics)


def _files_of_another(folder: Path, name: str) -> dict[str, bytes]:
    """Chapters in one folder would share some files, so the earlier one's get longer names."""
    content = _json_in(folder / "metrics.json")
    owner = content.get("chapter", name)
    if owner not in CHAPTERS and "command" in content:  # a reader's is called as its notebook is
        owner = Path(shlex.split(content["command"])[2]).stem
    if owner == name:
        return {}
    paths = filter(Path.is_file, (folder / shared for shared in SHARED))
    return {f"{Path(owner).name}.{path.name}": path.read_bytes() for path in paths}


def _listed_by(notebook: Path, new: Mapping[str, bytes]) -> list[str]:
    """The other files of an earlier report, which its notebook lists."""
    names = unlisted_files(new)
    with suppress(LookupError, TypeError):
        names += inside(_json_in(notebook)["metadata"]["gaitnb"]["files"])
    return names
