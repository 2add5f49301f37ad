"""Strikes and offs from a table of their own, beside the recording that they belong to."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.labels import SIDE, SPELLING, events_from
from gaitnb.io.options import Reading
from gaitnb.io.recording import Event, Signal
from gaitnb.io.tabular.decoding import decode, read_bytes
from gaitnb.io.tabular.sheets import find_header
from gaitnb.io.tabular.text import MISSING, cells_of, lines_of

USUAL_NAMES = {
    "time": "time|t|seconds|onset",
    "frame": "frame|sample",
    "kind": "kind|event|type|label|name",
    "side": "side|foot|leg|limb|context",
}
UNIT = re.compile(r"(.+?)[\W_]+(s|ms|frames?|samples?)\W*", re.I)
REMEDY = (
    "Give it the columns time (or frame), side and kind; or one for each kind, such as "
    "left_strike. To map other names, add a column event_columns to the manifest, as in "
    "`time=Onset; side=Leg; kind=Type` or `strike=begin; off=end`."
)


def read_events(path: Path, mapped: str, signal: Signal, reading: Reading) -> tuple[Event, ...]:
    """From a row for each event, or from a column for each kind. Frames count from 0."""
    lines = lines_of(decode(read_bytes(path)), str(path))
    lines = [(number, line) for number, line in lines if not line.startswith("#")] or lines
    start, separator = find_header([line for _, line in lines], partial(_titles_in, mapped))
    lines = lines[start:]
    header = cells_of(lines[0][1], separator)
    roles, units = _roles(header, mapped, path)
    found = []
    for number, line in lines[1:]:
        row = dict(zip(roles, cells_of(line, separator), strict=False))
        for column, label in _labelled(row):
            try:
                found.append(
                    (label, row.get("side", ""), float(row[column].replace(",", ".")), column)
                )
            except ValueError:
                raise GaitnbError(
                    f"{path}, line {number}, has no number under {column}. Correct or empty it."
                ) from None

    if not found:
        raise GaitnbError(f"{path} lists no strike or off. {REMEDY}")
    labels, sides, numbers, columns = zip(*found, strict=True)
    odd = [side for side in sides if not re.fullmatch(f"({SIDE})([ _]?(foot|leg))?|", side, re.I)]
    if odd:
        raise GaitnbError(
            f"{path} has the side {odd[0]!r}, which could be either foot. Write left or right."
        )

    times = np.array(numbers)
    written_in = np.array([units[column] for column in columns])
    for unit in set(written_in):
        times[written_in == unit] = _seconds(times[written_in == unit], unit, signal, reading)

    if np.isnan(times[written_in == ""]).any():
        raise GaitnbError(
            f"{path} has whole numbers with no unit, and some lie beyond its recording's last "
            "frame. Name the unit in each heading, as in `left_strike (ms)` or `(frame)`."
        )
    if not ((times >= signal.times()[0]) & (times <= signal.times()[-1])).any():
        raise GaitnbError(
            f"No event of {path} lies within its recording. Give seconds on the recording's clock, "
            "or frames; or name the unit, as in `time (ms)`."
        )

    events = events_from(zip(labels, [side[:1] for side in sides], times, strict=True), reading)
    if not events:
        raise GaitnbError(f"{path} names no kind of event that we know. Write strike or off.")
    return events


def _titles_in(mapped: str, cells: list[str]) -> int:
    """How many of a line's cells could head a column. The header has the most."""
    given = {part.partition("=")[2].strip().casefold() for part in re.split("[;,]", mapped)} - {""}
    usual = re.compile(rf"({'|'.join(USUAL_NAMES.values())})([\W_]+(s|ms)\W*)?")
    cells = [cell.casefold() for cell in cells]
    kinds = (SPELLING.fullmatch(re.sub("[^a-z]", "", cell)) for cell in cells)
    return sum(map(bool, kinds)) + sum(
        2 for cell in cells if cell in given or usual.fullmatch(cell)
    )


def _roles(header: list[str], mapped: str, path: Path) -> tuple[list[str], dict[str, str]]:
    """What each column holds, in our words; and the unit that it names."""
    pairs = [part.partition("=") for part in re.split("[;,]", mapped) if part.strip()]
    given = {theirs.strip().casefold(): ours.strip().lower() for ours, _, theirs in pairs}
    if set(given) - {name.casefold() for name in header}:
        raise GaitnbError(
            f"{path} has the columns {', '.join(header)}, unlike `{mapped}`. {REMEDY}"
        )

    roles = []
    units = {}
    for name in header:
        bare, unit = match.groups() if (match := UNIT.fullmatch(name)) else (name, "")
        usual = [role for role, words in USUAL_NAMES.items() if re.fullmatch(words, bare, re.I)]
        usual = [role for role in usual if role not in given.values()]
        roles.append(given.get(name.casefold(), usual[0] if usual else f"{bare} "))
        units[roles[-1]] = {"time": unit or "s", "frame": "frame"}.get(roles[-1], unit).lower()
    return roles, units


def _labelled(row: dict[str, str]) -> Iterator[tuple[str, str]]:
    """The columns of a row that hold an event's time, each with the words for that event."""
    filled = [name for name, cell in row.items() if not MISSING.fullmatch(cell)]
    if "kind" in row and row.keys() & {"time", "frame"}:
        column = "time" if "time" in row else "frame"
        yield from [(column, row["kind"])] if column in filled else []
    else:
        yield from ((n, n) for n in filled if SPELLING.fullmatch(re.sub("[^a-z]", "", n.lower())))


def _seconds(numbers: np.ndarray, unit: str, signal: Signal, reading: Reading) -> np.ndarray:
    """Events' times on the signal's clock, from frames, milliseconds or seconds."""
    times = signal.times()
    if not unit and not (numbers % 1).any():
        unit = "frame"
        reading.note("The labelled events are whole numbers, and are taken as frames from 0.")

    if unit.startswith(("frame", "sample")):
        return np.interp(numbers, np.arange(len(times)), times, left=np.nan, right=np.nan)
    seconds = numbers / 1000 if unit == "ms" else numbers
    if seconds.min() > 1e8:
        return seconds - (reading.zero_s or 0)
    return seconds
