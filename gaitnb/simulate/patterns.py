"""Gait patterns, read from ``data/patterns.yml``."""

from dataclasses import KW_ONLY, dataclass
from functools import cache
from numbers import Real
from typing import Any

import yaml

from gaitnb.errors import GaitnbError, unknown
from gaitnb.files import shipped
from gaitnb.simulate.style import SIDES, Style

MAX_SEVERITY = 1.5


@cache
def _table() -> dict[str, dict[str, Any]]:
    return yaml.safe_load(shipped("data", "patterns.yml").read_bytes())


def pattern_meanings() -> dict[str, str]:
    """The name of every pattern, with what it means clinically."""
    return {name: entry["meaning"] for name, entry in _table().items()}


@dataclass(frozen=True)
class Pattern:
    """A change to the way someone walks.

    Attributes
    ----------
    name
        One of ``pattern_meanings()``.
    severity
        0 changes nothing, 1 is plain to see, and 1.5 is the most.
    side
        ``left``, ``right`` or ``both``. Left out, it becomes the pattern's usual side, or stays
        ``None`` for a pattern that has no side.
    """

    name: str
    _: KW_ONLY
    severity: float = 1.0
    side: str | None = None

    def __post_init__(self) -> None:
        if self.name not in list(_table()):
            raise unknown("pattern", self.name, _table())
        if not (isinstance(self.severity, Real) and 0 <= self.severity <= MAX_SEVERITY):
            raise GaitnbError(
                f"severity cannot be {self.severity!r}. Give a number from 0 to {MAX_SEVERITY}."
            )

        usual = _table()[self.name].get("side")
        if self.side is None:
            object.__setattr__(self, "side", usual)
        elif usual is None:
            raise GaitnbError(f"The pattern {self.name} has no side. Leave `side` out.")
        elif self.side not in (*SIDES, "both"):
            raise unknown("side", self.side, (*SIDES, "both"))

    def applied_to(self, style: Style) -> Style:
        """``style`` with this pattern added."""
        entry = _table()[self.name]
        own = entry.get("leg", {})
        other = entry.get("other_leg", {})
        style = style.plus(entry.get("body", {}), self.severity)
        if self.side in ("left", "both"):
            style = style.with_legs(own, other, self.severity)
        if self.side in ("right", "both"):
            style = style.with_legs(other, own, self.severity)
        return style
