"""Put a set of files in the place of another: all of them, or none."""

import json
import shutil
import tempfile
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PureWindowsPath

from filelock import FileLock

from gaitnb.errors import GaitnbError
from gaitnb.files import digest_of, write_atomically

PLAN = "plan.json"  # while this is in the hidden folder, the earlier files can be put back


def replace_files(folder: Path, new: Mapping[str, bytes | Path], earlier: Iterable[str]) -> None:
    """Write the ``new`` files into ``folder``, and remove the ``earlier`` ones.

    Call it while the folder is ``locked``. A new one may be the path of a whole folder to move in.

    Everything is first written into a hidden folder. Then the earlier files move out, and only
    then do the new ones move in, so that even a kill cannot leave the two side by side.
    """
    old = [name for name in dict.fromkeys(earlier) if (folder / name).exists()]
    old = [name for name in old if (folder / name).is_file() or isinstance(new.get(name), Path)]
    for name in new:
        if name not in old and (folder / name).exists():
            raise in_the_way(folder / name)

    hidden = folder / f".replacing-{uuid.uuid4().hex[:8]}"
    try:
        for name, content in new.items():
            if isinstance(content, Path):
                (hidden / "new").mkdir(parents=True, exist_ok=True)
                shutil.move(content, hidden / "new" / name)
            else:
                write_atomically(hidden / "new" / name, content)
        write_atomically(hidden / PLAN, json.dumps([old, list(new)]).encode())
        for name, source, target in _moves(hidden, old, new):  # noqa: B007  (the error names it)
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
        (hidden / PLAN).unlink()
    except BaseException as error:
        _undo(hidden)
        if not isinstance(error, OSError):
            raise
        raise GaitnbError(
            f"Cannot write {folder / name}: {error.strerror or error}. Nothing in that folder has "
            "changed. Make room, close the file if it is open, or choose another folder."
        ) from None
    _tidy(hidden, old)


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep your other programs out of a folder, and undo any replacing that a kill cut short."""
    name = digest_of(Path.home(), folder.resolve())
    with FileLock(Path(tempfile.gettempdir(), f"gaitnb-{name}.lock"), is_singleton=True):
        for hidden in folder.glob(".replacing-*"):
            _undo(hidden)
        yield


def in_the_way(path: Path) -> GaitnbError:
    return GaitnbError(
        f"{path} is in the way, and no earlier report lists it as its own. "
        "Move it, or choose another folder."
    )


def inside(names: Iterable[str]) -> list[str]:
    """Those of a stored list of files that cannot lead out of its folder."""
    paths = {name: PureWindowsPath(name) for name in names}  # which knows both kinds of slash
    return [name for name, path in paths.items() if not path.anchor and ".." not in path.parts]


def _moves(hidden: Path, old: Iterable[str], new: Iterable[str]) -> list[tuple[str, Path, Path]]:
    away = [(name, hidden.parent / name, hidden / "earlier" / name) for name in old]
    return away + [(name, hidden / "new" / name, hidden.parent / name) for name in new]


def _undo(hidden: Path) -> None:
    """The files themselves show how far the moves got, so this too may be cut short."""
    old: list[str] = []
    new: list[str] = []
    try:
        if (hidden / PLAN).is_file():
            old, new = map(inside, json.loads((hidden / PLAN).read_bytes()))
            for _, source, target in reversed(_moves(hidden, old, new)):
                if target.exists() and not source.exists():
                    source.parent.mkdir(parents=True, exist_ok=True)
                    target.replace(source)
            (hidden / PLAN).unlink()
    except (OSError, ValueError) as error:
        raise GaitnbError(
            f"The earlier files could not be put back: {error}. They are safe in "
            f"{hidden / 'earlier'}. Move that hidden folder away, or choose another folder."
        ) from None
    _tidy(hidden, new)


def _tidy(hidden: Path, names: Iterable[str]) -> None:
    shutil.rmtree(hidden, ignore_errors=True)
    for inner in {(hidden.parent / name).parent for name in names} - {hidden.parent}:
        with suppress(OSError):  # it is not empty
            inner.rmdir()
