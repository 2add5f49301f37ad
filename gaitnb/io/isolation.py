"""Open binary files in another process, where a corrupt one cannot crash or hang a notebook.

The process is kept for the next file, because starting it takes longer than reading a trial.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from gaitnb.errors import GaitnbError

_workers: dict[int, subprocess.Popen] = {}  # by our own process number, so a fork starts another
_lock = threading.Lock()


def isolated(job: str, path: Path, *, size: int, what: str) -> Any:
    """Run a function of ``worker.py`` on a file, with time and memory to suit its ``size``."""
    request = (job, str(path.absolute()), 20 + size / 2e5, 2 * 10**9 + 100 * size)
    with _lock:
        worker = _workers.get(os.getpid())
        if worker is None or worker.poll() is not None:
            _stop()
            worker = _workers[os.getpid()] = subprocess.Popen(
                [sys.executable, "-P", str(Path(__file__).with_name("worker.py"))],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )
        assert worker.stdin and worker.stdout
        try:
            pickle.dump(request, worker.stdin)
            worker.stdin.flush()
            answer = pickle.load(worker.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            _stop()
            raise GaitnbError(
                f"{path} is damaged, cut short or not {what}. Copy or export it again."
            ) from None
        except BaseException:  # interrupted: the answer on its way must not reach the next file
            _stop()
            raise
    if isinstance(answer, ImportError):
        raise GaitnbError(f"Cannot open {what}: {answer}. Install gaitnb again.")
    return answer


@atexit.register
def _stop() -> None:
    if worker := _workers.pop(os.getpid(), None):
        with suppress(OSError), worker:
            worker.kill()
