"""A fetched data set on disk.

Its folder holds ``dataset.json`` (what was fetched), ``files/`` (the publisher's files, unchanged)
and ``parsed.safetensors`` (a cache, made again whenever it is missing or out of date).
"""

import hashlib
import json
from dataclasses import asdict, dataclass
from pathlib import Path

import pandas as pd

from gaitnb.datasets.audit import without_leaks
from gaitnb.datasets.dataset import Dataset, natural_order
from gaitnb.datasets.manifest import load_study, manifest_in
from gaitnb.datasets.parsed import read_parsed, write_parsed
from gaitnb.datasets.registry import Entry, entry_of, registry
from gaitnb.errors import GaitnbError, unknown
from gaitnb.files import PACKAGE, code_digest, data_home, write_atomically
from gaitnb.io import Recording

FORMAT = 1


@dataclass(frozen=True, kw_only=True)
class Receipt:
    """The content of ``dataset.json``."""

    format: int = FORMAT
    name: str
    digest: str
    files: int
    recordings: int
    partial: bool

    def write(self, folder: Path) -> None:
        write_atomically(folder / "dataset.json", json.dumps(asdict(self), indent=1).encode())


def receipt_of(name: str) -> Receipt | None:
    """What was fetched under ``name``, or ``None`` if nothing was."""
    path = data_home() / entry_of(name).name / "dataset.json"
    if not path.is_file():
        return None

    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] <= FORMAT:
            return Receipt(**stored)
    except (ValueError, KeyError, TypeError) as error:
        raise GaitnbError(
            f"{path} is damaged. Move {path.parent} elsewhere and fetch with --from that folder."
        ) from error
    raise GaitnbError(f"{path} was written by a newer gaitnb. Upgrade gaitnb to read it.")


def find_study(name: str | Path, *, also: tuple[str, ...] = ()) -> Path:
    """The manifest of the study at ``name``, which is not a registered data set."""
    if str(name) and (manifest := manifest_in(Path(name).expanduser())):
        return manifest
    known = unknown("dataset", str(name), [*also, *registry()])
    raise GaitnbError(f"{known} Or give a folder that holds a manifest.csv, saved as CSV.")


def load(name: str | Path) -> Dataset:
    """Load a registered data set that ``fetch`` has put on disk, or a folder with a manifest.

    A registered set loses any recording that it has under two people. Such a study is refused.

    Parameters
    ----------
    name
        One that ``gaitnb data list`` shows, or the path of a folder with a ``manifest.csv``.

    Returns
    -------
    Dataset
        With a row and a recording for each trial.

    Examples
    --------
    >>> from gaitnb import datasets
    >>> data = datasets.load("data/samples")
    >>> len(data), data.subjects
    (6, ['001', '002', '003'])
    """
    if not isinstance(name, str) or name not in registry():
        return load_study(find_study(name))
    entry = entry_of(name)
    receipt = receipt_of(name)
    folder = data_home() / name
    if receipt is None:
        raise GaitnbError(
            f"{name} is not in {data_home()}. Run `gaitnb data fetch {name}`, "
            "with `--from ARCHIVE_OR_FOLDER` if you have a copy."
        )

    parsed = read_parsed(folder / "parsed.safetensors", _cache_key(receipt.digest))
    if parsed is None:
        if content_digest(folder, entry) != receipt.digest:
            raise GaitnbError(
                f"The files in {folder} have changed since they were fetched. "
                f"Run `gaitnb data fetch {name}` again."
            )
        parsed = parse(folder, entry, progress=True)
        write_cache(folder, receipt.digest, *parsed)
    return without_leaks(Dataset(*parsed, name=name, partial=receipt.partial))


def state_of(name: str) -> str:
    """How much of a registered data set is on disk, in words."""
    entry = entry_of(name)
    receipt = receipt_of(name)
    if receipt is None:
        return f"not fetched (gaitnb data fetch {name})"
    if not receipt.partial:
        return f"complete, {receipt.recordings} recordings, digest {receipt.digest} (matches)"

    unused = entry.layout.unused(receipt.files, receipt.recordings)
    return (
        f"partial, {receipt.files} of {entry.files} files, {receipt.recordings} recordings"
        + (f" ({unused} more left out for a missing file)" if unused else "")
        + f", digest {receipt.digest} (a part cannot be checked)"
    )


def data_files(folder: Path, entry: Entry) -> list[str]:
    """The relative names of a data set's files, sorted."""
    names = (path.relative_to(folder / "files").as_posix() for path in folder.glob("files/**/*.*"))
    return sorted(name for name in names if entry.layout.relative_name(name) == name)


def content_digest(folder: Path, entry: Entry) -> str:
    """The digest of ``data/registry.yml``, which neither repacking nor line ends can change."""
    digest = hashlib.sha256()
    for name in data_files(folder, entry):
        content = (folder / "files" / name).read_bytes().replace(b"\r", b"")
        digest.update(f"{hashlib.sha256(content).hexdigest()}  {name}\n".encode())
    return digest.hexdigest()


def parse(folder: Path, entry: Entry, *, progress: bool) -> tuple[pd.DataFrame, list[Recording]]:
    """Read every recording that has all of its files."""
    names = sorted(data_files(folder, entry), key=natural_order)
    found = list(entry.layout.read({name: folder / "files" / name for name in names}, progress))
    return pd.DataFrame([row for row, _ in found]), [recording for _, recording in found]


def write_cache(
    folder: Path, digest: str, index: pd.DataFrame, recordings: list[Recording]
) -> None:
    """Store parsed recordings, marked with the files and the readers that they came from."""
    write_parsed(folder / "parsed.safetensors", _cache_key(digest), index, recordings)


def _cache_key(digest: str) -> str:
    """Changes with the readers' code, so a corrected reader never meets what an old one parsed."""
    return digest + code_digest(PACKAGE / "io", PACKAGE / "datasets")
