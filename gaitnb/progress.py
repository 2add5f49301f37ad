"""Progress bars: on standard error for a program, and in the cell's output for a person."""

import os
import sys
from collections.abc import Iterable
from typing import Any

from tqdm import tqdm

WATCHED = "GAITNB_WATCHED"  # tells a report's kernel that its standard error reaches a terminal
LOG_EVERY_S = 60


def is_watched() -> bool:
    """Whether standard error is a terminal. A log gets a bar only once a minute."""
    return WATCHED in os.environ or bool(sys.stderr and sys.stderr.isatty())


def is_live() -> bool:
    """Whether a person is at the notebook. Programs that run notebooks allow no typed input."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    kernel = getattr(shell, "kernel", None)
    return kernel is not None and bool(kernel.get_parent().get("content", {}).get("allow_stdin"))


class _Line:
    """A file for tqdm that rewrites one output. JupyterLab paints standard error pink for good."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self._handle: Any = None

    def write(self, text: str) -> None:
        from IPython.display import display

        shown = {"text/plain": text.strip()}
        if self._handle:
            self._handle.update(shown, raw=True)
        elif text.strip():
            self._handle = display(shown, raw=True, display_id=True)


def progress_bar(items: Iterable, name: str | None = None, **settings: Any) -> tqdm:
    """A tqdm bar with its ``settings``, which by default leaves nothing behind."""
    if is_live():
        settings = {"file": _Line(), "position": 0, **settings}
    elif not is_watched():
        settings |= dict.fromkeys(("delay", "mininterval", "maxinterval"), LOG_EVERY_S)
    return tqdm(items, name, **{"leave": False, **settings})
