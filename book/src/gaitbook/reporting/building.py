"""Run the book's pages side by side, before Sphinx looks for them in its cache."""

import os
import sys
import tempfile
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import Any

import nbformat
from joblib import cpu_count
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.util import run_sync

from gaitbook.reporting.kernels import kernel_settings
from gaitbook.run.recorded import recorded

MOST_KERNELS = 4  # each holds up to 2 GB
AFRESH = "%reset -f\n__import__('os').chdir({folder!r})"


def run_pages(paths: Sequence[Path], cache_folder: str) -> None:
    """Each core has one kernel, which imports PyTorch once and takes page after page.

    A page that fails is left out of the cache, so that Sphinx runs it and reports the error.
    """
    cache = get_cache(cache_folder)
    waiting = deque[Any]()
    finished = SimpleQueue[Any]()
    for path in sorted(paths, key=_usual_seconds, reverse=True):
        notebook = nbformat.read(path, as_version=4)
        try:
            cache.match_cache_notebook(notebook)
        except KeyError:
            waiting.append((path, notebook))
    total = len(waiting)
    kernels = min(cpu_count(), MOST_KERNELS, total)
    lanes = [
        Thread(target=_take_pages, args=(waiting, finished, cpu_count() // kernels), daemon=True)
        for _ in range(kernels)
    ]
    for lane in lanes:
        lane.start()
    done = 0
    for _ in lanes:  # each says None as it ends
        for path, notebook, seconds in iter(finished.get, None):
            done += 1
            print(
                f"[{done}/{total}] {path.stem} ran in {seconds:.0f} s", file=sys.stderr, flush=True
            )
            bundle = CacheBundleIn(notebook, str(path), data={"execution_seconds": seconds})
            cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)


def _usual_seconds(path: Path) -> float:
    """The longest pages start first, so that no core is left waiting at the end."""
    row = recorded("speed").find("chapters", f"{path.stem[3:]}_run_s")
    if row:
        return row["value"]
    is_training = "from torch import" in path.read_text(encoding="utf-8")
    return 20 if is_training else 0


def _take_pages(waiting: deque, finished: SimpleQueue, cores: int) -> None:
    """Run pages until there are none left, or one fails."""
    threads = {"OMP_NUM_THREADS": "1", "LOKY_MAX_CPU_COUNT": str(cores)}
    with tempfile.TemporaryDirectory() as scratch:
        manager = AsyncKernelManager(**kernel_settings(Path(scratch)))
        client = NotebookClient(nbformat.v4.new_notebook(), km=manager, record_timing=False)
        with suppress(Exception):  # whatever it was, Sphinx will meet it too
            while waiting:
                path, notebook = waiting.popleft()
                started = time.monotonic()
                afresh = nbformat.v4.new_code_cell(AFRESH.format(folder=str(path.parent)))
                notebook.cells.insert(0, afresh)
                client.nb = notebook
                client.execute(env=os.environ | threads, cleanup_kc=False)
                notebook.cells.remove(afresh)
                finished.put((path, notebook, time.monotonic() - started))
        with suppress(RuntimeError):  # it never started
            run_sync(manager.shutdown_kernel)(now=True)
    finished.put(None)
