"""Run a notebook through papermill, and turn what can go wrong into one clear error."""

import logging
import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError

from gaitbook.reporting.kernels import kernel_settings
from gaitnb.errors import GaitnbError
from gaitnb.evaluation.workers import SCHEDULER
from gaitnb.files import cache_home, data_home, write_atomically
from gaitnb.progress import WATCHED, is_watched

PREPARE = "__import__('pkgutil').resolve_name('gaitbook.reporting.in_the_kernel:prepare')()"
PATIENCE_S = 600  # for a cell's last output. papermill's own 4 s are too few on a busy machine.


def execute(
    notebook: Any,
    parameters: Mapping[str, Any],
    *,
    folder: Path,
    scratch: Path,
    failed: Path,
    scheduler: str | None,
) -> Any:
    """The notebook with its outputs, run in ``folder``.

    If it stops with an error that gaitnb has no words for, what it had done is kept as ``failed``.
    """
    environment = {"GAITNB_DATA": str(data_home()), "GAITNB_CACHE": str(cache_home())}
    environment["PLOTLY_RENDERER"] = "plotly_mimetype"  # the others fetch scripts
    if scheduler:
        environment |= {SCHEDULER: scheduler}
    if is_watched():
        environment |= {WATCHED: "1"}

    class Manager(AsyncKernelManager):
        def __init__(self, **settings: Any) -> None:
            super().__init__(**settings, **kernel_settings(scratch))

        async def start_kernel(self, **settings: Any) -> None:  # type: ignore[override]
            place = {"cwd": str(folder), "env": os.environ | environment}
            # Shutting down interrupts a kernel, which would report that as an error.
            arguments = [*settings.pop("extra_arguments", ()), "--IPKernelApp.log_level=CRITICAL"]
            arguments += [f"--IPKernelApp.exec_lines={PREPARE}"]
            await super().start_kernel(**settings | place, extra_arguments=arguments)

    logging.getLogger("papermill").setLevel(logging.ERROR)  # it would repeat the progress bars
    draft = scratch / "draft.ipynb"
    write_atomically(draft, nbformat.writes(notebook).encode())
    try:
        notebook = papermill.execute_notebook(
            draft,
            draft,
            parameters=dict(parameters),
            kernel_name="python3",
            language="python",
            kernel_manager_class=Manager,
            progress_bar=False,
            iopub_timeout=PATIENCE_S,
            stderr_file=sys.stderr,
            request_save_on_cell_execute=False,
        )
    except papermill.PapermillExecutionError as error:
        if error.ename == GaitnbError.__name__:
            raise GaitnbError(error.evalue) from None
        cause = f"The chapter stopped with {error.ename}: {error.evalue}."
        with suppress(OSError):  # a full disk may be the very cause
            write_atomically(failed, draft.read_bytes())
            cause += f" See {failed}."
        raise GaitnbError(cause) from None
    except DeadKernelError:
        raise GaitnbError(
            "The kernel died, most likely for lack of memory. Run again with -p jobs 1; "
            "finished folds are kept."
        ) from None
    except TimeoutError:
        raise GaitnbError(
            "The kernel stopped sending its output, perhaps because the computer is overloaded. "
            "Run the same command again; finished folds are kept."
        ) from None
    except OSError as error:
        raise OSError(error.errno, error.strerror, error.filename or str(draft)) from None
    if any(cell.metadata.papermill.status != "completed" for cell in notebook.cells):
        raise KeyboardInterrupt  # papermill returns quietly from an interrupted run

    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if not _is_progress_bar(output)]
    return notebook


def _is_progress_bar(output: Mapping[str, Any]) -> bool:
    text = output.get("text", "")
    return output.get("name") == "stderr" and ("\r" in text or not text.strip())
