"""Every warning about a run reaches its ``metrics.json``, whoever gave it."""

import warnings
from dataclasses import replace
from typing import Any

from gaitbook.run.chapter import Chapter

HEARD: list[str] = []  # in this process, since it began to listen
PROFILES = {
    "smoke": "The profile smoke only tests that the code runs. Its scores mean nothing.",
    "quick": "The profile quick cuts the work short, so do not quote these scores. Use full.",
}
_starts: list[int] = []


def listen() -> None:
    """Note each warning as it is shown. One about the cache says nothing of a score."""
    show = warnings.showwarning

    def note_and_show(message: Any, category: type[Warning], *place: Any, **more: Any) -> None:
        if issubclass(category, UserWarning) and category.__name__ != "NotCached":
            HEARD.append(str(message))
        show(message, category, *place, **more)

    if show.__module__ != __name__:
        warnings.showwarning = note_and_show


def first_of_a_new_run() -> int:
    """Its place in ``HEARD``. A process's first run also gets those from before it started."""
    listen()
    _starts.append(len(HEARD) if _starts else 0)
    return _starts[-1]


def of_the_profile(chapter: Chapter, name: str) -> list[str]:
    """The warning for a profile that does less work than ``full``."""
    is_short = replace(chapter.profiles[name], cohort_size="full") != chapter.profiles["full"]
    if name in PROFILES and is_short and chapter.ranks_methods:
        return [PROFILES[name]]
    return []
