"""Digests that say whether a finished report, or an executed chapter, is still up to date."""

from importlib.metadata import version
from pathlib import Path

from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import receipt_of
from gaitnb.files import PACKAGE, code_digest, digest_of, files_digest, shipped

BOOKS_CODE = Path(__file__).parents[1]


def package_digest() -> str:
    """Of both packages' code and templates, and of all that they ship in ``data/``."""
    others = files_digest([*BOOKS_CODE.rglob("*.j2"), *shipped("data").rglob("*")])
    return digest_of(code_digest(PACKAGE, BOOKS_CODE), others, version("plotly"))


def fetched() -> dict[str, str]:
    """The digest of each registered data set that is on disk."""
    return {name: receipt.digest for name in registry() if (receipt := receipt_of(name))}
