"""Motion capture as text: TRC, and the CSV that Vicon Nexus exports."""

import re
from collections import defaultdict

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.labels import events_from
from gaitnb.io.bodies.points import marker_signals, on_even_frames
from gaitnb.io.options import Reading, option
from gaitnb.io.recording import Event, Guess, Recording, Signal
from gaitnb.io.tabular.channels import Channel
from gaitnb.io.tabular.clocks import counted, stamped
from gaitnb.io.tabular.inertial import sensor_signals
from gaitnb.io.tabular.tables import Table, table_of
from gaitnb.io.tabular.text import Lines, cells_of, count_values
from gaitnb.io.tabular.units import Unit, unit_of

SECTION = re.compile(
    r"\W*(trajectories|devices|events|model outputs|joints|segments|gait cycle parameters"
    r"|trajectory count)\W*",
    re.I,
)


def _separator(line: str) -> str:
    if re.search("[\t;,]", line):
        return max("\t;,", key=line.count)
    return " "


def _first(lines: Lines, pattern: str) -> int | None:
    return next(
        (i for i, (_, line) in enumerate(lines[:200]) if re.match(pattern, line, re.I)), None
    )


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return np.nan


def _rate(text: str, place: str, reading: Reading) -> float:
    if not 1e-3 < (rate_hz := reading.rate(_number(text))) < 1e6:
        raise GaitnbError(f"{place} gives no frame rate. Set {option('rate_hz')}.")
    return rate_hz


def _frames_table(lines: Lines, header: int, place: str) -> Table:
    """The rows under a header, from the first that starts with numbers."""
    separator = _separator(lines[header][1])
    later = range(header + 1, min(header + 5, len(lines)))
    start = next(
        (i for i in later if count_values(cells_of(lines[i][1], separator)[:3])), len(lines)
    )
    table = table_of(lines, place, start=start, separator=separator)
    table.check_rows_are_whole(last_only=True)
    return table


def _points(table: Table, columns: list[int]) -> np.ndarray:
    values = [table.numbers(first + axis) for first in columns for axis in range(3)]
    return np.array(values).T.reshape(len(table.cells), len(columns), 3)


def is_trc(lines: Lines) -> bool:
    return _first(lines, r"\W*datarate\b") is not None


def read_trc(lines: Lines, place: str, reading: Reading) -> Recording:
    """Markers. The frame numbers place the rows, because the times are rounded."""
    at = _first(lines, r"\W*datarate\b")
    header = _first(lines, r"\W*frame")
    if at is None or header is None or header < at + 2:
        raise GaitnbError(f"{place} is cut short or lacks a TRC header. Copy or export it again.")

    table = _frames_table(lines, header, place)
    separator = _separator(lines[at][1])
    keys = cells_of(lines[at][1], separator)
    values = cells_of(lines[at + 1][1], separator)
    stated = dict(zip(map(str.lower, keys), values, strict=False))
    if len(table.cells) < _number(stated.get("numframes", "")):
        reading.note(
            Guess(
                f"The header promises {_number(stated['numframes']):,.0f} frames, and the file has "
                f"{len(table.cells):,}. If that is wrong, it was cut short: copy it again."
            )
        )

    names = [name for name in table.above[header][2:] if name]
    rate_hz = _rate(stated.get("datarate", ""), place, reading)
    clock = counted(table.numbers(0), rate_hz, table, reading)
    times = table.numbers(1)[clock.rows]
    if (
        not reading.rate_hz
        and abs(times[-1] - times[0] - clock.times_s[-1]) > 0.011 + 0.01 * clock.times_s[-1]
    ):
        clock = stamped(table, 1, Unit("s", 1), reading)
        reading.assume("DataRate disagrees with the column of times, which is used.", "rate_hz")

    if table.width > 2 + 3 * len(names):
        reading.note("Points with no name were left out.")
    elif table.widths.max() < 2 + 3 * len(names) and table.widths.min() == table.widths.max():
        reading.note("The header names more markers than there are columns.")

    signals = marker_signals(
        on_even_frames(_points(table, [2 + 3 * i for i in range(len(names))]), clock, place),
        names,
        rate_hz=clock.rate_hz,
        start_s=float(np.nan_to_num(times[0])),
        unit=unit_of(stated.get("units", "")),
        place=place,
        reading=reading,
    )
    return Recording(signals)


def qualisys_events(table: Table, reading: Reading) -> tuple[Event, ...]:
    """Above its table, Qualisys gives each event a line: EVENT, the name, the frame, the time."""
    rows = [row for row in table.above if len(row) > 3 and row[0].upper() == "EVENT"]
    if rows and reading.rate_hz:
        return events_from(
            [(r[1], "", (_number(r[2]) - 1) / reading.rate_hz) for r in rows], reading
        )
    return events_from([(row[1], "", _number(row[3])) for row in rows], reading)


def is_nexus(lines: Lines) -> bool:
    if _first(lines, SECTION.pattern + "$") is None:
        return False
    return any(re.match(r"\W*frame\W+sub ?frame", line[:40], re.I) for _, line in lines[:5000])


def read_nexus(lines: Lines, place: str, reading: Reading) -> Recording:
    """The sections Trajectories, Devices and Events. Time 0 is frame 1."""
    starts = [i for i, (_, line) in enumerate(lines) if SECTION.fullmatch(line)]
    sections: dict[str, list[Lines]] = defaultdict(list)  # Devices comes once for each rate
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=True):
        title = re.sub(r"^\W+|\W+$", "", lines[start][1]).lower()
        sections[title].append(lines[start + 1 : end])

    others = sorted(sections.keys() - {"trajectories", "devices", "events"})
    if others:
        reading.note(f"These sections were left out: {', '.join(others)}.")

    signals: dict[str, Signal] = {}
    for section in sections["trajectories"][:1]:
        signals |= _trajectories(section, place, reading)

    devices = [
        c for part in sections["devices"] if len(part) > 4 for c in _devices(part, place, reading)
    ]
    signals = signals | sensor_signals(devices, reading)
    if not signals:
        raise GaitnbError(
            f"{place} has no named marker or device. Export it from Nexus with Trajectories, and "
            "leave its header rows as they are."
        )

    if reading.rate_hz and (devices or sections["events"]):
        reading.note("rate_hz applies to the markers only. Devices and events keep their times.")
    listed = [line for section in sections["events"] for line in section]
    rows = [cells_of(line, _separator(listed[1][1])) for _, line in listed[2:]]  # under the header
    rows = [row for row in rows if len(row) > 3]
    own = [row for row in rows if f"{row[0]}:" == reading.owner] or rows
    labelled = [(r[2], r[1], _number(r[3])) for r in own]
    return Recording(signals, events_from(labelled, reading))


def _section(lines: Lines, place: str) -> tuple[Table, str, list[list[str]]]:
    """A section's table, its rate as text, and its rows of groups, names and units."""
    header = _first(lines, r"\W*frame\W+sub ?frame")
    if header is None or header < 2:
        raise GaitnbError(f"{place} is cut short or lacks a Nexus header. Export it again.")
    table = _frames_table(lines, header, place)

    # The header and the rows on either side of it, each with a cell for every column.
    width = len(table.above[header])
    rows = [*table.above[header - 1 :], []][:3]
    padded = [(row + [""] * width)[:width] for row in rows]
    return table, table.above[0][0], padded


def _trajectories(lines: Lines, place: str, reading: Reading) -> dict[str, Signal]:
    """The markers of a section Trajectories, and their skeleton if they have one."""
    table, rate, (groups, names, units) = _section(lines, place)
    rate_hz = _rate(rate, place, reading)
    frames = table.numbers(0)
    clock = counted(frames, rate_hz, table, reading)
    columns = [i for i, name in enumerate(names) if name.lower() == "x" and groups[i]]
    return marker_signals(
        on_even_frames(_points(table, columns), clock, place),
        [groups[i] for i in columns],
        rate_hz=rate_hz,
        start_s=float(frames[clock.rows[0]] - 1) / rate_hz,
        unit=unit_of(units[columns[0]]) if columns else None,
        place=place,
        reading=reading,
    )


def _devices(lines: Lines, place: str, reading: Reading) -> list[Channel]:
    """The channels of a section Devices, which has several samples to a frame."""
    table, rate, (groups, names, units) = _section(lines, place)
    rate_hz = _rate(rate, place, Reading())
    frames = table.numbers(0)
    parts = table.numbers(1)
    samples = (frames - 1) * (np.nan_to_num(parts).max() + 1) + parts
    clock = counted(samples, rate_hz, table, reading)
    times = clock.times_s + samples[clock.rows[0]] / rate_hz
    channels = []
    group = ""
    for i in range(2, len(names)):
        group = groups[i] or group
        if names[i]:
            values = table.numbers(i)[clock.rows]
            name = f"{group} {names[i]}" if len(names[i]) == 1 else names[i]
            channels.append(Channel(name, units[i], values, times, rate_hz, group))
    return channels
