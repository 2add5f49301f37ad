"""Install a public data set: all of it is checked in a scratch folder, then moved into place."""

import os
import shutil
from pathlib import Path

from gaitnb.datasets import store
from gaitnb.datasets.registry import Entry, entry_of
from gaitnb.datasets.sources import Files, files_in_archive, files_in_folder
from gaitnb.datasets.store import Receipt
from gaitnb.errors import GaitnbError, some
from gaitnb.files import check_writable, data_home, digest_of
from gaitnb.progress import progress_bar
from gaitnb.replacing import locked, replace_files

MAX_TOTAL_BYTES = 5 * 10**9  # the largest registered set unpacks to under 1 GB
ARCHIVES = (".zip", ".tar", ".tgz", ".tar.gz", ".tar.bz2", ".tar.xz")
WEB = ("http://", "https://")


def fetch(name: str, *, source: str | Path | None = None, progress: bool = True) -> Path:
    """Put a registered data set on disk, parse it, and return its folder.

    Parameters
    ----------
    source
        An archive, a folder or the address of an archive; by default the publisher's address.
        It may hold only part of the set, which is then added to what is already on disk and
        marked partial. A whole set must match the registered digest; a part cannot be checked.
    progress
        Show progress bars. The terms, the citation and the size are always printed first.

    Notes
    -----
    A download that fails or is interrupted keeps each whole file, and the next call goes on.
    """
    entry = entry_of(name)
    target = data_home() / name
    print(entry.notice, flush=True)
    with locked(target):
        installed = store.receipt_of(name)
        if installed and store.content_digest(target, entry) == entry.digest:
            return target
        if not installed and target.exists() and (target.is_file() or any(target.iterdir())):
            raise GaitnbError(
                f"{target} exists but was not made by gaitnb, and fetching would replace it. "
                "Move it elsewhere (then pass it with --from if it holds the data)."
            )
        check_writable(data_home())
        downloads = data_home() / f".downloads-{name}"
        files = _files_from(entry, source, downloads, progress)
        try:
            _install(files, entry, source, downloads, progress)
        except GaitnbError:
            if source is None or str(source).startswith(WEB):  # what arrived is wrong
                shutil.rmtree(downloads, ignore_errors=True)
            raise
        shutil.rmtree(downloads, ignore_errors=True)
    return target


def _install(
    files: Files, entry: Entry, source: str | Path | None, downloads: Path, progress: bool
) -> None:
    """Copy, check and parse everything beside the data set's folder, and only then move it in."""
    target = data_home() / entry.name
    staged = data_home() / f".fetching-{entry.name}"
    shutil.rmtree(staged, ignore_errors=True)  # which a kill may have left
    try:
        _stage(files, staged, entry, progress)
        found = len(store.data_files(staged, entry))
        if not found:
            raise _no_data(entry, source)
        if found < entry.files:
            if source is None:
                raise GaitnbError(
                    f"The download holds {found} of the {entry.files} files of {entry.name}. "
                    f"Get the data from {entry.page} and pass it with --from."
                )
            _add_missing(downloads, staged, entry)
            _add_missing(target, staged, entry)
        _check_and_parse(staged, entry, source, progress)
        parts = {path.name: path for path in staged.iterdir()}
        replace_files(target, parts, earlier=parts)
    finally:
        shutil.rmtree(staged, ignore_errors=True)


def _files_from(entry: Entry, source: str | Path | None, downloads: Path, progress: bool) -> Files:
    """The data files of a source, which is first downloaded if it is an address."""
    if source is None:
        print(f"  Size:  {entry.download_mb} MB or more to download", flush=True)
    if source is None and entry.members:
        urls = {}
        for name in entry.members:
            row, _ = entry.layout.describe(name)
            urls[name] = entry.url.format(name=name, **row)
        _download(urls, downloads / "files", entry, progress)
        return files_in_folder(downloads / "files", entry.layout)

    address = entry.url if source is None else str(source)
    if address.startswith(WEB):
        _download({digest_of(address): address}, downloads, entry, progress)
        return files_in_archive(downloads / digest_of(address), entry.layout, address)

    path = Path(os.path.normpath(Path(address).expanduser().absolute()))
    if not address or not path.exists():
        raise GaitnbError(f"{address!r} does not exist. Give --from an archive or a folder.")

    if path.is_dir():
        if next(files_in_folder(path, entry.layout), None):
            return files_in_folder(path, entry.layout)
        archives = sorted(p for p in path.glob(f"{entry.name}*") if p.name.endswith(ARCHIVES))
        if not archives:
            raise _no_data(entry, source)
        if len(archives) > 1:
            names = ", ".join(archive.name for archive in archives)
            raise GaitnbError(f"{path} holds several archives: {names}. Give --from one of them.")
        path = archives[0]
    return files_in_archive(path, entry.layout, str(path))


def _download(urls: dict[str, str], folder: Path, entry: Entry, progress: bool) -> None:
    """``download_all``, whose error then says which files are still needed."""
    from gaitnb.datasets.downloads import download_all  # which is slow to import

    try:
        download_all(urls, folder, progress=progress)
    except GaitnbError as error:
        missing = [name for name in urls if not (folder / name).exists()]
        needed = f"{entry.files} files like {entry.layout.example}"
        if missing[0] in entry.members:
            needed = f"{len(missing)} more of its {entry.files} files: {some(missing)}"
        raise GaitnbError(
            f"{error} The files that have arrived are kept. {entry.name} needs {needed}. You can "
            f"also get them from {entry.page}, and pass the copy with --from."
        ) from error


def _add_missing(earlier: Path, staged: Path, entry: Entry) -> None:
    """Copy in the files that an earlier fetch brought, and this one lacks."""
    for name in set(store.data_files(earlier, entry)) - set(store.data_files(staged, entry)):
        (staged / "files" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(earlier / "files" / name, staged / "files" / name)


def _stage(files: Files, staged: Path, entry: Entry, progress: bool) -> None:
    """Write the files into the folder ``staged``, under the names of the published set."""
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
        total = total + len(content)
        if total > MAX_TOTAL_BYTES:
            raise GaitnbError(f"The source is far larger than {entry.name}. See {entry.page}.")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def _check_and_parse(staged: Path, entry: Entry, source: str | Path | None, progress: bool) -> None:
    """Check a whole set against its digest, read every file, and write the receipt."""
    files = len(store.data_files(staged, entry))
    digest = store.content_digest(staged, entry)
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


def _no_data(entry: Entry, source: str | Path | None) -> GaitnbError:
    return GaitnbError(
        f"{source or entry.url} holds no recording of {entry.name}. Give --from an archive or "
        f"folder with files like {entry.layout.example}."
    )
