"""The book's chapters, found by their pages. No shared code names one."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from pathlib import Path

from gaitbook.run.chapter import Chapter
from gaitnb.errors import GaitnbError, unknown
from gaitnb.files import shipped


def page_of(name: str) -> str:
    """The name of a chapter's page, without its ending."""
    return next((path.stem for path in shipped("book").glob(f"[0-9][0-9]_{name}.*")), name)


class Chapters(Mapping[str, Chapter]):
    """The chapters by name, in the book's order. Each is imported only when it is asked for."""

    def __init__(self) -> None:
        pages = sorted(shipped("book").glob("[0-9][0-9]_*.ipynb"))
        self._names = [page.stem.partition("_")[2] for page in pages]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __getitem__(self, name: str) -> Chapter:
        if name not in self:
            raise KeyError(name)
        return import_module(f"gaitbook.chapters.{name}").CHAPTER


CHAPTERS = Chapters()


def check_name(name: str | Path) -> None:
    """Refuse what is neither a chapter nor a notebook's file, before anything heavy is imported."""
    if Path(name).suffix != ".ipynb" and str(name) not in CHAPTERS:
        raise GaitnbError(f"{unknown('chapter', name, CHAPTERS)} Or give a notebook's .ipynb file.")


def chapter_of(name: str) -> Chapter:
    """The chapter whose report is called ``name``."""
    if name not in CHAPTERS:
        raise unknown("chapter", name, CHAPTERS)
    return CHAPTERS[name]
