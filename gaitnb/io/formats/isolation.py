"""Open binary files in another process, where a corrupt one cannot crash or hang a notebook."""

import multiprocessing
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

# Unlike Python's own pool, this one does not run the reader's script again in its worker.
from joblib.externals.loky import ProcessPoolExecutor

from gaitnb.errors import GaitnbError
from gaitnb.io.formats.worker import confined

LEAST_MEMORY = 2 * 10**9  # bytes
LEAST_TIME_S = 20
IDLE_S = 5  # for which the process waits for another file, since starting it is slow


def isolated(job: Callable[[str], Any], path: Path, *, size: int, what: str) -> Any:
    """Run a function of ``worker.py`` on a file, with time and memory to suit its ``size``."""
    multiprocessing.current_process().daemon = False  # or a pool's worker could not start one
    pool = _pool(os.getpid())
    try:
        answer = pool.submit(confined, job, str(path.absolute()), LEAST_MEMORY + 100 * size)
        return answer.result(timeout=LEAST_TIME_S + size / 2e5)
    except ImportError as error:
        raise GaitnbError(f"Cannot open {what}: {error}. Install gaitnb again.") from None
    except Exception:  # a crash, the time limit, or whatever the library raised
        _pool.cache_clear()
        pool.shutdown(kill_workers=True)
        raise GaitnbError(
            f"{path} is damaged, cut short or not {what}. Copy or export it again."
        ) from None


@cache
def _pool(process: int) -> ProcessPoolExecutor:
    """One for each process, since a forked one cannot use its parent's."""
    return ProcessPoolExecutor(1, timeout=IDLE_S, env={"OPENBLAS_NUM_THREADS": "1"})
