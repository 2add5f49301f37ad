"""Put a set of files in the place of another: all of them, or none."""

import shutil
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from gaitnb.errors import GaitnbError
from gaitnb.files import write_atomically


def replace_files(folder: Path, new: Mapping[str, bytes], earlier: Iterable[str]) -> None:
    """Write the ``new`` files into ``folder``, and remove the ``earlier`` ones.

    Everything is first written into a hidden folder. Then the earlier files move out, and only
    then do the new ones move in, so that even a power cut cannot leave the two side by side.
    """
    old = [name for name in dict.fromkeys(earlier) if (folder / name).is_file()]
    for name in new:
        if name not in old and (folder / name).exists():
            raise GaitnbError(
                f"{folder / name} is in the way, and no earlier report lists it as its own. "
                "Move it, or choose another folder."
            )
    hidden = folder / f".replacing-{uuid.uuid4().hex[:8]}"
    moves = [(name, folder / name, hidden / "earlier" / name) for name in old]
    moves += [(name, hidden / "new" / name, folder / name) for name in new]
    done: list[tuple[Path, Path]] = []
    try:
        for name, content in new.items():
            write_atomically(hidden / "new" / name, content)
        for name, source, target in moves:  # noqa: B007  (the error names it)
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except BaseException as error:
        _undo(done, hidden)
        _tidy(folder, hidden, new)
        if not isinstance(error, OSError):
            raise
        raise GaitnbError(
            f"Cannot write {folder / name}: {error.strerror or error}. Nothing in that folder has "
            "changed. Make room, close the file if it is open, or choose another folder."
        ) from None
    _tidy(folder, hidden, old)


def _undo(done: list[tuple[Path, Path]], hidden: Path) -> None:
    try:
        for source, target in reversed(done):
            target.replace(source)
    except OSError as error:
        raise GaitnbError(
            f"The report could not be written, nor {source} put back: {error.strerror}. The "
            f"earlier files are safe in {hidden / 'earlier'}."
        ) from None


def _tidy(folder: Path, hidden: Path, names: Iterable[str]) -> None:
    shutil.rmtree(hidden, ignore_errors=True)
    for inner in {(folder / name).parent for name in names} - {folder}:
        with suppress(OSError):  # it is not empty
            inner.rmdir()
