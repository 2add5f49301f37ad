"""The options that settle an ambiguous file, and the notes on what was assumed without them."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from gaitnb.errors import GaitnbError, unknown
from gaitnb.io.recording import Guess
from gaitnb.io.tabular.units import Unit, unit_of

OPTIONS = ("rate_hz", "units", "up", "marker_map", "person", "height_m")
YES = ("true", "yes", "y", "1")
NO = ("false", "no", "n", "0", "")
AXES = ("x", "y", "z", "-x", "-y", "-z")


def option(name: str) -> str:
    """How a message names an option, for Python and for the command line."""
    return f"the option {name} (--{name.replace('_', '-')})"


@dataclass(kw_only=True)
class Reading:
    """One reading of one file: the options of ``gaitnb.read``, checked, and the notes so far."""

    rate_hz: float | None = None
    units: dict[str, Unit] = field(default_factory=dict)  # by SI unit
    up: str | None = None
    marker_map: Path | None = None
    person: int | None = None
    height_m: object = None  # checked only if it is needed: a manifest may hold anything there
    cycle: bool = False
    notes: list[str] = field(default_factory=list)
    overruled: set[str] = field(default_factory=set)  # the options that the file speaks against
    zero_s: float | None = None  # the first wall-clock time, which all of the file's clocks share
    owner: str = ""  # the prefix of the chosen person's markers: never to be shown

    @classmethod
    def with_options(cls, **given: Any) -> "Reading":
        """Check options that may have been typed as text. An empty one is not given."""
        given = {name: value for name, value in given.items() if value not in (None, "")}
        reading = cls(height_m=given.get("height_m"), cycle=is_yes("cycle", given.get("cycle", "")))
        if "rate_hz" in given:
            reading.rate_hz = _positive("rate_hz", given["rate_hz"], "frames per second, as 100")

        if "person" in given:
            number = _positive("person", given["person"], "a place in the file, as 1 or 2")
            reading.person = math.ceil(number)

        if "up" in given:
            reading.up = str(given["up"]).strip().lower().removeprefix("+")
            if reading.up not in AXES:
                raise unknown("up axis", given["up"], AXES)

        if "marker_map" in given:
            reading.marker_map = Path(str(given["marker_map"])).expanduser()
        units = given.get("units", "")
        for word in re.findall(
            r"[^\s,;]+", " ".join(units) if isinstance(units, list | tuple) else str(units)
        ):
            unit = unit_of(word)
            if unit is None:
                raise unknown("unit", word, ["m", "mm", "s", "ms", "g", "m/s^2", "deg/s", "rad/s"])
            if reading.units.setdefault(unit.si, unit) != unit:
                raise GaitnbError(f"units names two units for {unit.si}. Keep one of them.")
        return reading

    def height(self) -> float | None:
        """The person's height in metres, if it was given; over 50 it was in centimetres."""
        if self.height_m is None:
            return None
        height = _positive("height_m", self.height_m, "the person's height in metres, as 1.72")
        if not 0.6 < (height := height / 100 if height > 50 else height) < 2.5:
            raise GaitnbError(f"height_m cannot be {self.height_m!r}. Give metres, as 1.72.")
        return height

    def rate(self, stated_hz: float | None) -> float:
        """The option's rate, or else the file's own; NaN if there is neither."""
        if self.rate_hz and stated_hz and abs(self.rate_hz / stated_hz - 1) > 0.02:
            self.overrule(f"The file's own rate is {stated_hz:.4g} Hz", "rate_hz", self.rate_hz)
        return self.rate_hz or stated_hz or math.nan

    def overrule(self, evidence: str, name: str, value: float | None = None) -> None:
        """Note that an option was obeyed against what the file shows. It is warned of, too."""
        said = "says otherwise" if value is None else f"says {value:g}"
        text = f"{evidence}, but {option(name)} {said} and is obeyed."
        self.note(Guess(f"{text} If that is wrong, leave it out."))
        self.overruled.add(name)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def assume(self, text: str, settled_by: str) -> None:
        """Note a guess. ``gaitnb.read`` also warns of it."""
        self.note(Guess(f"{text} If that is wrong, set {option(settled_by)}."))


def is_yes(name: str, value: object) -> bool:
    word = str(value).strip().lower()
    if word not in (*YES, *NO):
        raise GaitnbError(f"{name} cannot be {value!r}. Write yes or no.")
    return word in YES


def is_guess(note: str) -> bool:
    return isinstance(note, Guess)


def _positive(name: str, value: Any, remedy: str) -> float:
    try:
        if 1e-3 <= (number := float(str(value).replace(",", "."))) <= 1e6:
            return number
    except ValueError:
        pass
    raise GaitnbError(f"{name} cannot be {value!r}. Give {remedy}.")
