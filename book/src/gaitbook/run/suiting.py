"""Which of the book's chapters can use a data set."""

import warnings
from contextlib import suppress
from dataclasses import replace

from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.chapter import Chapter
from gaitbook.run.data import Request
from gaitbook.run.parameters import check
from gaitnb.datasets import Dataset, load
from gaitnb.errors import GaitnbError
from gaitnb.segment.measures import measure

FEW = 5  # recordings, which are enough to see whether a study's walks can be measured


def check_signals(chapter: Chapter, data: Dataset) -> None:
    if not all(map(data.has, chapter.signals)):
        raise GaitnbError(
            f"{chapter.name} needs {' and '.join(chapter.signals)} data in every recording, which "
            f"{data.source} does not have. Give another dataset."
        )


def other_chapters(chapter: Chapter, dataset: str) -> str:
    """A sentence to add to a refusal; or nothing, if no chapter can use that data set."""
    with suppress(GaitnbError), warnings.catch_warnings(action="ignore"):
        if dataset not in ("auto", *chapter.cohorts):
            data = load(dataset)
            others = [name for name in CHAPTERS if name != chapter.name]
            able = [name for name in others if _can_use(CHAPTERS[name], data)]
            if able:
                return f" Chapters that can use this study: {', '.join(able)}."
    return ""


def _can_use(chapter: Chapter, data: Dataset) -> bool:
    if not chapter.ranks_methods:
        return any(not measure(recording).means.empty for recording in data.recordings[:FEW])
    with suppress(GaitnbError):
        check_signals(chapter, data)
        chapter.prepare(Request(replace(chapter, data=data), check(chapter, {})))
        return True
    return False
