"""Run calls side by side: on this machine through joblib, or on a Dask cluster."""

import pickle
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any

import numpy as np
from cloudpickle import dumps
from joblib import Parallel, delayed, effective_n_jobs
from joblib.externals.loky import process_executor

from gaitnb.errors import GaitnbError

SCHEDULER = "GAITNB_SCHEDULER"  # how a report tells its chapter's kernel about a cluster
CONNECT_S = 10
MOST_GROWTH = 2 * 10**9  # bytes
_one_at_a_time = Lock()


class WorkersLost(GaitnbError):
    """Given in place of the result of a call on which worker after worker died."""


class _Packed:
    """An object whose arrays are in one file, which all the workers map into their memory.

    joblib would send a data set's many small arrays anew with every task.
    """

    def __init__(self, thing: Any, path: Path) -> None:
        buffers: list[pickle.PickleBuffer] = []
        self.rest = dumps(thing, protocol=5, buffer_callback=buffers.append)
        self.path = path
        self.spans = []
        with path.open("wb") as file:
            for buffer in buffers:
                start = file.tell()
                file.write(buffer.raw())
                self.spans.append(slice(start, file.tell()))
                file.write(bytes(64 - file.tell() % 64))  # so that the next one is aligned

    def unpacked(self) -> Any:
        """A method may write to these arrays: it changes only its own copy."""
        whole = np.memmap(self.path, mode="c").data if self.spans else memoryview(b"")
        return pickle.loads(self.rest, buffers=[whole[span] for span in self.spans])


def spread(
    function: Callable[[Any, Any], Any],
    shared: Any,
    tasks: Sequence[Any],
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    threads: bool = False,
) -> Iterator[tuple[int, Any]]:
    """Yield each task's place in the list with ``function(shared, task)``, as they finish.

    ``threads`` is for a function that only waits for another process.
    """
    if not tasks:
        return
    if scheduler:
        yield from _on_cluster(function, shared, tasks, scheduler)
        return

    # The number of workers stays the same from call to call, or joblib would start them anew.
    workers = effective_n_jobs(jobs) if len(tasks) > 1 else 1
    backend = "threading" if threads else None
    parallel = Parallel(workers, backend, return_as="generator_unordered", batch_size=1)
    if workers == 1 or threads:
        yield from parallel(
            delayed(_here)(i, function, shared, task) for i, task in enumerate(tasks)
        )
        return

    with TemporaryDirectory(prefix="gaitnb-", ignore_cleanup_errors=True) as scratch:
        packed = _Packed(shared, Path(scratch, "arrays"))
        calls = [dumps((function, task)) for task in tasks]
        yield from parallel(delayed(_in_worker)(i, call, packed) for i, call in enumerate(calls))


@contextmanager
def cluster(scheduler: str) -> Iterator[Any]:
    """A client of the Dask scheduler at this address."""
    try:
        from distributed import Client
    except ImportError:
        raise GaitnbError(
            'A scheduler needs Dask. Install it with `pip install "dask[distributed]"`.'
        ) from None

    try:
        client = Client(scheduler, timeout=CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise GaitnbError(
            f"No Dask scheduler answers at {scheduler}. Start one with `dask scheduler`, and give "
            "the address that it prints."
        ) from error

    with client:
        yield client


def _on_cluster(
    function: Callable, shared: Any, tasks: Sequence[Any], scheduler: str
) -> Iterator[tuple[int, Any]]:
    """``spread`` over a Dask cluster's workers."""
    with cluster(scheduler) as client:
        from distributed import KilledWorker, as_completed

        if not client.nthreads():
            print(f"Waiting for a worker to join {scheduler}.", file=sys.stderr)
        # joblib's own Dask backend scatters the data, which is then lost with the worker that holds
        # it. As the result of a task, the scheduler can make it again.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            kept = client.submit(pickle.loads, dumps(shared), pure=False)
        places = {
            client.submit(_alone, function, kept, dumps(task), pure=False): place
            for place, task in enumerate(tasks)
        }
        for future in as_completed(places, loop=client.loop):
            place = places.pop(future)
            try:
                yield place, future.result()
            except KilledWorker:
                yield place, WorkersLost("Several workers died on it. Give each more memory.")
            except CancelledError:
                raise GaitnbError(
                    f"The cluster at {scheduler} went away. Run the same command again; what has "
                    "finished is kept."
                ) from None
            future.release()  # or Dask would run it again if its worker died later


def _here(place: int, function: Callable, shared: Any, task: Any) -> tuple[int, Any]:
    return place, function(shared, task)


def _in_worker(place: int, call: bytes, shared: _Packed) -> tuple[int, Any]:
    # joblib replaces a worker that has grown by 300 MB, which importing PyTorch alone comes near.
    process_executor._MAX_MEMORY_LEAK_SIZE = MOST_GROWTH
    function, task = pickle.loads(call)
    return place, function(shared.unpacked(), task)


def _alone(function: Callable, shared: Any, task: bytes) -> Any:
    """Run one task on a Dask worker.

    Its threads share PyTorch's random numbers, so they take turns.
    """
    with _one_at_a_time:
        return function(shared, pickle.loads(task))
