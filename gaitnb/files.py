"""Where gaitnb finds its own files and keeps the user's."""

import hashlib
import os
import tempfile
import uuid
from collections.abc import Iterable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import platformdirs

from gaitnb.errors import GaitnbError

PACKAGE = Path(__file__).resolve().parent
CHECKSUM = 32  # bytes, at the start of every entry of a cache
LIBRARIES = ("torch", "numpy", "scipy", "scikit-learn", "pandas")  # on which results depend


def shipped(*parts: str) -> Path:
    """Locate something under ``book/`` or ``data/``, in a checkout or an installed wheel."""
    in_wheel = PACKAGE / "_shipped"
    return (in_wheel if in_wheel.is_dir() else PACKAGE.parent).joinpath(*parts)


def data_home() -> Path:
    """The folder of fetched data sets: ``$GAITNB_DATA``, else the user's cache folder."""
    home = os.environ.get("GAITNB_DATA") or platformdirs.user_cache_dir("gaitnb")
    return Path(home).expanduser().absolute()


def cache_home() -> Path:
    """The folder of finished folds: ``$GAITNB_CACHE``, else ``cache`` beside the data sets."""
    return Path(os.environ.get("GAITNB_CACHE") or data_home() / "cache").expanduser().absolute()


def write_atomically(path: Path, content: bytes) -> None:
    """Write a file so that a reader, or a run that is killed, sees all of it or none."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    except OSError as error:  # a full disk names no file, and the draft's name would not help
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def check_writable(folder: Path) -> None:
    """Refuse a folder for results before the work is done, and not after."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise GaitnbError(
            f"Cannot write results to {folder}: {error.strerror}. Choose another folder."
        ) from error


def digest_of(*things: object) -> str:
    """A short digest of plain values."""
    return hashlib.sha256(repr(things).encode()).hexdigest()[:32]


def files_digest(paths: Iterable[Path]) -> str:
    """A digest of the files' contents, in order of name."""
    digest = hashlib.sha256()
    for path in sorted(filter(Path.is_file, paths)):
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


def code_digest(*folders: Path) -> str:
    """A digest of the code in these folders, of the maps in ``data/``, and of the libraries."""
    files = list(shipped("data").glob("*.yml"))
    for folder in folders:
        files += folder.rglob("*.py")
    return digest_of(files_digest(files), [version(name) for name in LIBRARIES])


def keep(path: Path, content: bytes) -> None:
    """Store an entry of a cache. A folder that cannot be written to costs only time."""
    with suppress(OSError):
        write_atomically(path, hashlib.sha256(content).digest() + content)


def recall(path: Path | None) -> bytes | None:
    """An entry's content; ``None`` if it is absent or has changed since it was stored."""
    if path is None:
        return None
    with suppress(OSError), path.open("rb") as file:
        checksum = file.read(CHECKSUM)
        content = file.read()
        if checksum == hashlib.sha256(content).digest():
            return content
    return None
