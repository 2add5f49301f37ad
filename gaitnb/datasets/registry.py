"""The public data sets that gaitnb knows, read from ``data/registry.yml``."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import yaml

from gaitnb.datasets.layouts import LAYOUTS, Layout
from gaitnb.errors import unknown
from gaitnb.files import shipped


@dataclass(frozen=True, kw_only=True)
class Entry:
    """Where a data set is published, on what terms, and what a whole copy holds."""

    name: str
    summary: str
    citation: str
    terms: str
    page: str
    url: str
    files: int
    digest: str
    download_mb: int = 0
    who: str = "described on its page"
    limit: str = ""
    members: Sequence[str] = ()

    @property
    def layout(self) -> Layout:
        return replace(LAYOUTS[self.name], members=self.members)

    @property
    def notice(self) -> str:
        """What to read before using the data."""
        return (
            f"{self.name}: {self.summary}\n"
            f"  Cite:  {self.citation}\n  Terms: {self.terms}\n  Page:  {self.page}"
        )


@cache
def registry() -> dict[str, Entry]:
    """Every registered data set, by name."""
    entries = yaml.safe_load(shipped("data", "registry.yml").read_text(encoding="utf-8"))
    return {name: Entry(name=name, **fields) for name, fields in entries.items()}


def entry_of(name: str) -> Entry:
    """The entry called ``name``."""
    if name not in registry():
        raise unknown("data set", name, registry())
    return registry()[name]
