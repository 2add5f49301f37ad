"""Get data files out of an archive or a folder, trusting neither."""

import lzma
import os
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from gaitnb.datasets.layouts import Layout
from gaitnb.errors import GaitnbError

MAX_BYTES = 200 * 10**6  # for one file
Files = Iterator[tuple[str, bytes]]  # the relative name and the content of each data file
DAMAGED = (tarfile.TarError, zipfile.BadZipFile, lzma.LZMAError, zlib.error, EOFError, OSError)
DAMAGED_OR_LOCKED = (*DAMAGED, RuntimeError, KeyError)  # a password, or a link that leads nowhere


def files_in_folder(folder: Path, layout: Layout) -> Files:
    """The data files anywhere under ``folder``, through links too."""
    visited = set()
    for parent, children, names in os.walk(folder.absolute(), followlinks=True):
        real = os.path.realpath(parent)
        if real in visited:
            children.clear()
            continue
        visited.add(real)
        children.sort()
        for path in sorted(Path(parent, name) for name in names):
            name = layout.relative_name(path.as_posix())
            if name:
                with path.open("rb") as file:
                    yield name, _read(file, name)


def files_in_archive(path: Path, layout: Layout, shown_as: str) -> Files:
    """The data files in a zip or tar archive. No name from the archive is ever used as a path."""
    with path.open("rb") as file:
        is_zip = file.read(2) == b"PK"
    try:
        yield from _zip_files(path, layout) if is_zip else _tar_files(path, layout)
    except DAMAGED_OR_LOCKED as error:
        raise GaitnbError(
            f"{shown_as} is cut short, damaged or not a plain zip or tar archive. "
            "Download or copy it again, or unpack it and pass the folder with --from."
        ) from error


def _zip_files(path: Path, layout: Layout) -> Files:
    with zipfile.ZipFile(path) as archive:
        for member in archive.infolist():
            name = layout.relative_name(member.filename.replace("\\", "/"))
            if name:
                with archive.open(member) as file:
                    yield name, _read(file, name)


def _tar_files(path: Path, layout: Layout) -> Files:
    with tarfile.open(path) as archive:
        for member in archive:
            name = layout.relative_name(member.name)
            if name and (file := archive.extractfile(member)):
                yield name, _read(file, name)


def _read(file: IO[bytes], name: str) -> bytes:
    content = file.read(MAX_BYTES + 1)
    if len(content) > MAX_BYTES:
        raise GaitnbError(f"{name} is far larger than any trial. Get the data from its publisher.")
    return content
