"""Run a chapter through papermill, and keep it as a notebook, a page and ``metrics.json``."""

import logging
import os
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gaitnb.course.chapters import chapter_of
from gaitnb.course.parameters import check
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Results
from gaitnb.evaluation.workers import SCHEDULER, cluster
from gaitnb.files import write_atomically
from gaitnb.progress import WATCHED, is_watched


def report(
    chapter: str, parameters: Mapping[str, Any], *, out: str | Path, scheduler: str | None = None
) -> list[Path]:
    """Run a chapter and return the paths of its executed notebook, HTML page and metrics.

    A run that fails leaves an earlier report in ``out`` as it was. With the address of a Dask
    ``scheduler``, the folds are run on its workers.
    """
    spec, out = chapter_of(chapter), Path(out).expanduser()
    if "output_dir" in parameters:
        raise GaitnbError("A report's output_dir is its --out folder. Leave out -p output_dir.")
    checked = vars(check(spec, {**parameters, "output_dir": out}))
    if isinstance(checked["methods"], tuple):
        checked = {**checked, "methods": list(checked["methods"])}

    import nbformat  # these are slow to import, so mistakes are refused first
    import papermill
    from jupyter_client.manager import AsyncKernelManager
    from nbclient.exceptions import DeadKernelError

    from gaitnb.course.reporting.kernels import kernel_settings
    from gaitnb.course.reporting.report_page import report_page

    class Manager(AsyncKernelManager):
        def __init__(self, **settings: Any) -> None:
            super().__init__(**settings, **kernel_settings(Path(scratch)))

        async def start_kernel(self, **settings: Any) -> None:  # type: ignore[override]
            on_cluster = {SCHEDULER: scheduler} if scheduler else {}
            watched = {WATCHED: "1"} if is_watched() else {}
            await super().start_kernel(**settings, env=os.environ | on_cluster | watched)

    if scheduler:
        with cluster(scheduler):  # which refuses a wrong address before the chapter starts
            pass

    logging.getLogger("papermill").setLevel(logging.ERROR)  # it would repeat the progress bars
    failed = out / f"{spec.name}.failed.ipynb"
    with tempfile.TemporaryDirectory() as scratch:
        draft = Path(scratch, "draft.ipynb")
        try:
            notebook = papermill.execute_notebook(
                spec.notebook,
                draft,
                parameters={name: checked[name] for name in [*parameters, "output_dir"]},
                kernel_manager_class=Manager,
                progress_bar=False,
                stderr_file=sys.stderr,
                request_save_on_cell_execute=False,
            )
        except papermill.PapermillExecutionError as error:
            if error.ename == GaitnbError.__name__:
                raise GaitnbError(error.evalue) from None
            write_atomically(failed, draft.read_bytes())
            raise GaitnbError(
                f"The chapter stopped with {error.ename}: {error.evalue}. See {failed}."
            ) from None
        except DeadKernelError:
            raise GaitnbError(
                "The kernel died, most likely for lack of memory. Run again with -p jobs 1; "
                "finished folds are kept."
            ) from None
    if any(cell.metadata.papermill.status != "completed" for cell in notebook.cells):
        raise KeyboardInterrupt  # papermill returns quietly from an interrupted run

    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if not _is_progress_bar(output)]
    paths = [out / f"{spec.name}.ipynb", out / f"{spec.name}.html", out / "metrics.json"]
    write_atomically(paths[0], nbformat.writes(notebook).encode())
    write_atomically(paths[1], report_page(notebook, Results.read(paths[2])))
    failed.unlink(missing_ok=True)
    return paths


def _is_progress_bar(output: Mapping[str, Any]) -> bool:
    text = output.get("text", "")
    return output.get("name") == "stderr" and ("\r" in text or not text.strip())
