"""Tell a fit that only its fold's outcome will be kept. That is no part of its key."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_is_only_scored = ContextVar("is_only_scored", default=False)


@contextmanager
def only_for_scoring() -> Iterator[None]:
    """A fit in this block is thrown away once its fold is scored, and so need check nothing."""
    before = _is_only_scored.set(True)
    try:
        yield
    finally:
        _is_only_scored.reset(before)


def is_only_scored() -> bool:
    return _is_only_scored.get()
