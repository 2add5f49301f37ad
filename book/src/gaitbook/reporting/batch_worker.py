"""One run of a batch, as a program. It prints the cause of a failure, and nothing else."""

import json
import os
import sys
import time
from contextlib import suppress
from pathlib import Path
from threading import Thread

import psutil

from gaitnb.errors import GaitnbError
from gaitnb.files import write_atomically

GLANCE_S = 0.2


def _end_with_the_batch(batch: psutil.Process) -> None:
    """If the batch is killed, so is this run.

    Waiting for the end of a pipe would be simpler, but on Windows a thread that does so stops
    NumPy from being imported (numpy #24290).
    """
    with suppress(psutil.NoSuchProcess):
        while batch.is_running() and batch.status() != psutil.STATUS_ZOMBIE:
            time.sleep(GLANCE_S)
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            process.kill()
    os._exit(1)


def main() -> int:
    chapter, parameters, folder, stamp, lesson = json.loads(sys.argv[1])
    answer = os.dup(1)
    os.dup2(2, 1)  # whatever else is printed goes to the log
    batch = psutil.Process(int(sys.argv[2]))
    Thread(target=_end_with_the_batch, args=(batch,), daemon=True).start()
    from gaitbook.reporting.reports import report
    from gaitbook.reporting.stamps import OPENED, with_opened_files
    from gaitnb.models.cache.opened import LOG

    Path(folder, "finished").unlink(missing_ok=True)
    Path(folder, OPENED).write_bytes(b"")
    os.environ[LOG] = str(Path(folder, OPENED))
    try:
        report(chapter, parameters, out=folder, lesson=lesson)
    except (GaitnbError, OSError) as error:
        os.write(answer, str(error).encode(errors="replace"))
        return 1
    del os.environ[LOG]
    write_atomically(Path(folder, "finished"), with_opened_files(stamp, Path(folder)).encode())
    return 0


if __name__ == "__main__":
    sys.exit(main())
