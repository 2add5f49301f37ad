"""Where gaitnb finds its own files and keeps the user's."""

import os
import tempfile
import uuid
from pathlib import Path

import platformdirs

from gaitnb.errors import GaitnbError

PACKAGE = Path(__file__).resolve().parent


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
