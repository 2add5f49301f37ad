"""Install a public data set: all of it is checked in a scratch folder, then moved into place."""

import os
import shutil
import time
import uuid
from pathlib import Path

from gaitnb.datasets import store
from gaitnb.datasets.registry import Entry, entry_of
from gaitnb.datasets.sources import Files, download, files_in_archive, files_in_folder
from gaitnb.datasets.store import Receipt
from gaitnb.errors import GaitnbError
from gaitnb.files import data_home
from gaitnb.progress import progress_bar

MAX_TOTAL_BYTES = 5 * 10**9  # the largest registered set unpacks to under 1 GB
ABANDONED_AFTER_S = 24 * 3600


def fetch(name: str, *, source: str | Path | None = None, progress: bool = True) -> Path:
    """Put a registered data set on disk, parse it, and return its folder.

    Parameters
    ----------
    source
        An archive, a folder or the address of an archive; by default the publisher's address.
        It may hold only part of the set, which is then added to what is already on disk and
        marked partial. A whole set must match the registered digest; a part cannot be checked.
    progress
        Show progress bars. The terms and the citation are always printed first.
    """
    entry, installed, target = entry_of(name), store.receipt_of(name), data_home() / name
    print(entry.notice, flush=True)
    if installed and store.content_digest(target, entry) == entry.digest:
        return target
    if not installed and target.exists() and (target.is_file() or any(target.iterdir())):
        raise GaitnbError(
            f"{target} exists but was not made by gaitnb, and fetching would replace it. "
            "Move it elsewhere (then pass it with --from if it holds the data)."
        )

    scratch = _scratch_folder(name)
    try:
        staged = scratch / "new"
        _stage(_files_from(entry, source, scratch, progress), staged, entry, progress)
        found = len(store.data_files(staged, entry))
        if not found:
            raise _no_data(entry, source)
        if source is None and found < entry.files:
            raise GaitnbError(
                f"The download holds {found} of the {entry.files} files of {name}. "
                f"Get the data from {entry.page} and pass it with --from."
            )
        if installed and found < entry.files:
            for kept in set(store.data_files(target, entry)) - set(store.data_files(staged, entry)):
                (staged / "files" / kept).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(target / "files" / kept, staged / "files" / kept)
        _check_and_parse(staged, entry, source, progress)
        _move_into_place(staged, target, scratch / "old")
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    return target


def _scratch_folder(name: str) -> Path:
    """Beside the target, so that moving is one rename. Clears up after fetches that were killed."""
    for earlier in data_home().glob(f".fetching-{name}-*"):
        if time.time() - earlier.stat().st_mtime > ABANDONED_AFTER_S:
            shutil.rmtree(earlier, ignore_errors=True)
    scratch = data_home() / f".fetching-{name}-{uuid.uuid4().hex[:8]}"
    try:
        scratch.mkdir(parents=True)
    except OSError as error:
        raise GaitnbError(
            f"Cannot write to {data_home()}: {error.strerror}. Set GAITNB_DATA to another folder."
        ) from error
    return scratch


def _files_from(entry: Entry, source: str | Path | None, scratch: Path, progress: bool) -> Files:
    if source is None and entry.members:
        return _each_member(entry, scratch / "download")
    address = entry.url if source is None else str(source)
    if address.startswith(("http://", "https://")):
        download(address, scratch / "download", progress=progress)
        return files_in_archive(scratch / "download", entry.layout, address)
    path = Path(os.path.normpath(Path(address).expanduser().absolute()))
    if not address or not path.exists():
        raise GaitnbError(f"{address!r} does not exist. Give --from an archive or a folder.")
    if path.is_dir():
        if next(files_in_folder(path, entry.layout), None):
            return files_in_folder(path, entry.layout)
        endings = (".zip", ".tar", ".tgz", ".tar.gz", ".tar.bz2", ".tar.xz")
        archives = sorted(p for p in path.glob(f"{entry.name}*") if p.name.endswith(endings))
        if not archives:
            raise _no_data(entry, source)
        if len(archives) > 1:
            names = ", ".join(archive.name for archive in archives)
            raise GaitnbError(f"{path} holds several archives: {names}. Give --from one of them.")
        path = archives[0]
    return files_in_archive(path, entry.layout, str(path))


def _each_member(entry: Entry, target: Path) -> Files:
    for name in entry.members:
        row, _ = entry.layout.describe(name)
        download(entry.url.format(name=name, **row), target, progress=False)
        yield name, target.read_bytes()


def _stage(files: Files, staged: Path, entry: Entry, progress: bool) -> None:
    total = 0
    for name, content in progress_bar(
        files, "Copying", total=entry.files, unit="file", leave=True, disable=not progress
    ):
        path = staged / "files" / name
        if path.exists() and path.read_bytes() != content:
            raise GaitnbError(
                f"The source holds two different files called {name}. "
                "Give --from a folder with one copy of the data."
            )
        if (total := total + len(content)) > MAX_TOTAL_BYTES:
            raise GaitnbError(f"The source is far larger than {entry.name}. See {entry.page}.")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def _check_and_parse(staged: Path, entry: Entry, source: str | Path | None, progress: bool) -> None:
    files, digest = len(store.data_files(staged, entry)), store.content_digest(staged, entry)
    partial = files < entry.files
    if not partial and digest != entry.digest:
        raise GaitnbError(
            f"These {files} files are not the published {entry.name}: their digest is {digest}, "
            f"not {entry.digest}. Get an unchanged copy (see {entry.page})."
        )
    try:
        index, recordings = store.parse(staged, entry, progress=progress)
    except GaitnbError as error:  # name the file as the user knows it, not by our scratch folder
        raise GaitnbError(str(error).replace(f"{staged / 'files'}{os.sep}", "")) from None
    if not recordings:
        raise _no_data(entry, source)
    store.write_cache(staged, digest, index, recordings)
    receipt = Receipt(
        name=entry.name, digest=digest, files=files, recordings=len(recordings), partial=partial
    )
    receipt.write(staged)


def _move_into_place(staged: Path, target: Path, aside: Path) -> None:
    if target.exists():
        target.rename(aside)
    try:
        staged.rename(target)
    finally:
        if aside.exists() and not target.exists():
            aside.rename(target)


def _no_data(entry: Entry, source: str | Path | None) -> GaitnbError:
    return GaitnbError(
        f"{source or entry.url} holds no recording of {entry.name}. Give --from an archive or "
        f"folder with files like {entry.layout.example}."
    )
