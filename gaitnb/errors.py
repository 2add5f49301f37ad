"""The one exception for mistakes that a user can mend."""

from collections.abc import Iterable
from difflib import get_close_matches


class GaitnbError(ValueError):
    """Bad input. The message names the cause and the remedy."""


def unknown(what: str, value: object, choices: Iterable[str]) -> GaitnbError:
    """Build the error for a value that is not among ``choices``."""
    names = list(choices)
    close = get_close_matches(str(value).lower(), names, n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    return GaitnbError(f"Unknown {what} {value!r}.{hint} Choose from: {', '.join(names)}.")


def some(names: Iterable[str], most: int = 10, between: str = ", ") -> str:
    """A list for a message, cut short if it is long."""
    listed = list(names)
    more = f" and {len(listed) - most} more" if listed[most:] else ""
    return between.join(listed[:most]) + more
