"""A table of time and channels: which column is which, in what unit, on what clock."""

import re

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.channels import Channel
from gaitnb.io.clocks import Clock, counted, stamped, stated_rate
from gaitnb.io.options import Reading, option
from gaitnb.io.tables import Table
from gaitnb.io.text import NUMBER, STAMP
from gaitnb.io.units import Unit, unit_of

TIME = re.compile(
    r"time|elapsed|epoch|zeit|temps|tiempo|^(t|ts|s|ms|sec(ond)?s|millis|tempo)$", re.I
)
NOT_TIME = re.compile(r"(stride|step|stance|swing|contact)[\W_]*time|zone", re.I)
COUNTER = re.compile(
    r"(packet|sample|frame)s?[\W_]*(count(er)?|n(o|r|um(ber)?)|index)?|counter|index", re.I
)
PERSONAL = re.compile(
    r"(?<![a-z])(subject|patient|participant|person|user|name|id|age|dob|birth\w*|sex|gender|height"
    r"|weight|mass|bmi|mrn|phone|zip|postcode)(id|no|nr|number|code)?[\W_]*(id|no|nr|number|code)?$"
    r"|latitude|longitude|^(lat|lon|lng)$|birth",
    re.I,
)
# What loggers mean by a column that names no unit.
XSENS = {"acc_": "m/s^2", "freeacc_": "m/s^2", "gyr_": "rad/s", "velinc_": "m/s"}
XSENS |= dict.fromkeys(("roll", "pitch", "yaw"), "deg")
TOOLBOX = {"gf": "g", "a": "m/s^2", "w": "rad/s", "b": "uT"}
Column = tuple[str, str]  # name and unit


def channels_of(table: Table, reading: Reading, about: str = "") -> list[Channel]:
    """Each column of numbers with its times. ``about`` is the name of the file or sheet."""
    columns = _header(table, reading)
    times = [i for i, column in enumerate(columns) if _is_time(table, i, column)]
    own_clocks = len(times) > 1 and len({columns[i][0].casefold() for i in times}) == 1
    own_clocks |= sum("time series" in columns[i][0].casefold() for i in times) > 1  # both Delsys
    table.check_rows_are_whole(last_only=own_clocks)
    counters = [i for i, (name, _) in enumerate(columns) if COUNTER.fullmatch(name)]
    if columns[0][0] in ("", "column 1") and not times:  # no header, or no name for the first
        first = table.numbers(0) if table.share(0, NUMBER) > 0.5 else np.zeros(2)
        if (
            len(columns) > 1
            and (np.diff(first) >= 0).all()
            and len(np.unique(first)) > len(first) / 2
        ):
            (counters if (np.diff(first) == 1).all() else times).append(0)
    counters += [0] if columns[0][0] == "" and table.share(0, NUMBER) > 0.5 else []

    clock = None if own_clocks else _shared_clock(table, columns, times, counters, reading)
    channels, left_out = [], 0
    for i, (name, unit) in enumerate(columns):
        if i in times and own_clocks:
            clock = stamped(table, i, unit_of(unit), reading)
        elif i not in times and i not in counters and table.cells[i].notna().any():
            if clock is None or PERSONAL.search(name) or table.share(i, NUMBER) < 0.5:
                left_out += 1
                continue
            values = table.numbers(i)
            if own_clocks is False and len(
                lost := np.setdiff1d(np.flatnonzero(np.isfinite(values)), clock.rows)
            ):
                _note_untimed(table, lost, times, reading)
            name = name or f"column {i + 1}"
            channels.append(
                Channel(name, unit, values[clock.rows], clock.times_s, clock.rate_hz, about)
            )
    if left_out:
        reading.note(f"Columns of text or personal details were left out: {left_out}.")
    return channels


def _note_untimed(table: Table, rows: np.ndarray, times: list[int], reading: Reading) -> None:
    if times and table.cells.iloc[rows][times].isna().all(axis=1).any():
        reading.note("Rows with no time were left out.")


def _is_time(table: Table, i: int, column: Column) -> bool:
    name, unit = column
    if table.share(i, STAMP) > 0.5:
        return True
    parsed = unit_of(unit)
    by_name = TIME.search(name) and not NOT_TIME.search(name) and (not parsed or parsed.si == "s")
    return bool(by_name or (parsed and parsed.si == "s" and (i == 0 or name.casefold() == "x")))


def _shared_clock(
    table: Table, columns: list[Column], times: list[int], counters: list[int], reading: Reading
) -> Clock:
    """Stamps if there are any, else a counter or the rows at a known rate."""
    usable = [i for i in times if table.cells[i].nunique() > 1]
    usable = [i for i in usable if max(table.share(i, NUMBER), table.share(i, STAMP)) > 0.5]
    if usable and not reading.rate_hz:
        # The finest column wins; among equals, one that counts from the start of the recording.
        best = max(
            usable, key=lambda i: (table.cells[i].nunique(), "elapsed" in columns[i][0].lower())
        )
        name, unit = columns[best][0].casefold(), unit_of(columns[best][1])
        if name == "sampletimefine":  # Xsens: ticks of 100 us, but of 1 us on the DOT
            ticks = np.nanmedian(np.diff(table.numbers(best)))
            unit = Unit("s", 1e-6 if ticks > 1000 else 1e-4)
        counts_frames = table.share(best, NUMBER) == 1 and (np.diff(table.numbers(best)) == 1).all()
        if unit or not (counts_frames and stated_rate(table)):
            return stamped(table, best, unit, reading)
    rate_hz = reading.rate_hz or stated_rate(table) or _xsens_rate(table, columns, reading)
    if not rate_hz:
        raise GaitnbError(
            f"{table.place} has no column of times and does not give its sampling rate. "
            f"Set {option('rate_hz')}."
        )
    rising = [i for i in counters if table.share(i, NUMBER) > 0.5 and table.cells[i].nunique() > 1]
    count = table.numbers(rising[-1]) if rising else np.arange(float(len(table.cells)))
    if rising and (lost := int(np.nansum(np.diff(count).clip(1, None) - 1))):
        reading.note(f"The counter skips {lost:,} frames. The times allow for them.")
    return counted(count, rate_hz, table, reading)


def _xsens_rate(table: Table, columns: list[Column], reading: Reading) -> float | None:
    """A velocity increment is the acceleration times one sample's duration."""
    names = [name.casefold() for name, _ in columns]
    wanted = [[f"{sensor}_{axis}" for axis in "xyz"] for sensor in ("acc", "velinc")]
    if not {*wanted[0], *wanted[1]} <= set(names):
        return None
    acc, step = (np.nansum([abs(table.numbers(names.index(n))) for n in xyz]) for xyz in wanted)
    if not step < acc < 1e4 * step:
        return None
    reading.assume(f"The file gives no rate; VelInc over Acc fits {acc / step:.0f} Hz.", "rate_hz")
    return float(round(acc / step))


def _header(table: Table, reading: Reading) -> list[Column]:
    """The name and unit of each column, from the rows just above the values."""
    width = table.width
    rows = [[re.sub(r"^(#|//|%)\s*", "", row[0]), *row[1:]] for row in table.above]
    units = [""] * width
    if len(rows) > 1 and _is_row_of_units(rows[-1]) and sum(map(bool, rows[-2])) >= width / 2:
        units = [cell.strip("()[]") for cell in rows.pop()] + units
    names = rows[-1] if rows else []
    if sum(map(bool, names)) < max(width / 2, min(width, 2)):
        reading.note("The table has no header, so its columns are numbered.")
        return [(f"column {i + 1}", "") for i in range(width)]
    if len(names) < width or np.bincount(table.widths).argmax() < len(_trimmed(names)) - 1:
        raise GaitnbError(
            f"{table.place} has a header of {len(_trimmed(names))} names over rows of up to "
            f"{width} values. Give every column a name, and separate decimal commas by semicolons."
        )
    if len(rows) > 1 and [name.casefold() for name in names].count("x") > 1:
        over = ""  # a marker's name stands once, above its x, y and z
        for i, cell in enumerate(rows[-2][: len(names)] + [""] * (len(names) - len(rows[-2]))):
            over = cell or over
            names[i] = (
                f"{over} {names[i]}" if names[i].casefold() in ("x", "y", "z") else names[i] or cell
            )
    implied = _implied_units(table, names)
    columns = [_split_unit(name) for name in names[:width]]
    return [
        (name, unit or units[i] or implied.get(name.casefold(), ""))
        for i, (name, unit) in enumerate(columns)
    ]


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: max((i + 1 for i, cell in enumerate(cells) if cell), default=0)]


def _is_row_of_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(bool(unit_of(cell)) for cell in filled) > len(filled)


def _split_unit(header: str) -> Column:
    """From ``Time (s)``, ``X[s]``, ``time in ms`` or ``acc_x_g``."""
    if match := re.fullmatch(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", header[:300]):
        if match[2].casefold() not in ("x", "y", "z"):
            return match[1], match[2].strip()
        return f"{match[1]} {match[2]}", ""
    for gap in re.finditer(r"_| in | ?/ ?| ", header[:300]):
        name, unit = header[: gap.start()], header[gap.end() :]
        sure = len(unit) > 1 or TIME.search(name) or re.search(r"(?i)[xyz]$", name)
        if name and sure and unit_of(unit) and unit.casefold() not in ("in", "mt", "min", "mg"):
            return name, unit
    return header, ""


def _implied_units(table: Table, names: list[str]) -> dict[str, str]:
    lower = [name.casefold() for name in names]
    implied = {"seconds_elapsed": "s", "seconds": "s", "ms": "ms", "millis": "ms"}
    if "packetcounter" in lower or "sampletimefine" in lower:
        implied |= {n: unit for n in lower for start, unit in XSENS.items() if n.startswith(start)}
    if "gfx" in lower:
        implied |= {start + axis: unit for start, unit in TOOLBOX.items() for axis in "xyz"}
    for row in table.above[:-1]:  # Delsys lists its channels above the table
        line = " ".join(row)[:1000]
        if match := re.search(r"(?i)label: (.*?) +sampling frequency:.*? unit: (\S+)", line):
            implied[match[1].casefold()] = match[2]
    return implied
