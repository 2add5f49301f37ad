"""Digests that say whether a finished report, or an executed chapter, is still up to date."""

import os
from importlib.metadata import version
from pathlib import Path

from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import receipt_of
from gaitnb.files import PACKAGE, code_digest, data_home, digest_of, files_digest, shipped

BOOKS_CODE = Path(__file__).parents[1]
OPENED = "opened.txt"  # in the folder of a batch's run


def package_digest() -> str:
    """Of both packages' code and templates, and of all that they ship in ``data/``."""
    others = files_digest([*BOOKS_CODE.rglob("*.j[2s]"), *shipped("data").rglob("*")])
    return digest_of(code_digest(PACKAGE, BOOKS_CODE), others, version("plotly"))


def fetched() -> dict[str, str]:
    """The digest of each registered data set that is on disk."""
    return {name: receipt.digest for name in registry() if (receipt := receipt_of(name))}


def with_opened_files(stamp: str, folder: Path) -> str:
    """A run's stamp, with a digest of the reader's files that it opened, as they are now."""
    names = set((folder / OPENED).read_bytes().splitlines())
    paths = [Path(os.fsdecode(name)) for name in names]
    ours = (folder, data_home(), shipped("data"), BOOKS_CODE)  # the stamp has what matters of these
    return digest_of(stamp, files_digest(p for p in paths if not any(map(p.is_relative_to, ours))))
