"""Which data files a fit reads. Such a fit is never kept, since the files may change."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from gaitnb.files import PACKAGE, cache_home, shipped

# Libraries and the system read their own files as they go, and those are no data.
NO_DATA: tuple[str | Path, ...] = (
    sys.prefix,
    sys.base_prefix,
    Path(np.__file__).parents[1],
    PACKAGE,
    "/proc",
    "/sys",
)
LOG = "GAITNB_LOG_OF_FILES"  # a batch names a file here, to learn what each of its runs has read
_watchers: list[list[str]] = []


@contextmanager
def data_files_read() -> Iterator[list[str]]:
    """Give a list of the files that the block reads, or that a block around it has read."""
    _watchers.append(_watchers[0] if _watchers else [])
    try:
        yield _watchers[0]
    finally:
        _watchers.pop()


def _note_opening(event: str, arguments: tuple) -> None:
    """Python calls this for each audited event, of which opening a file is one."""
    if event != "open" or not (_watchers or LOG in os.environ):
        return
    file, _, flags = arguments
    if isinstance(file, int) or flags & (os.O_WRONLY | os.O_CREAT):
        return
    path = Path(os.fsdecode(file)).absolute()
    is_code = path.suffix in (".py", ".pyc", ".pyi") or path.parent == shipped("data")
    if path.is_file() and not (is_code or any(map(path.is_relative_to, (*NO_DATA, cache_home())))):
        if _watchers:
            _watchers[0].append(str(path))
        if LOG in os.environ:
            with Path(os.environ[LOG]).open("ab") as log:
                log.write(os.fsencode(path) + b"\n")


sys.addaudithook(_note_opening)
