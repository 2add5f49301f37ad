"""A table of time and channels: which column is which, and what clock each is on."""

import re
from dataclasses import replace

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.options import Reading, option
from gaitnb.io.recording import CYCLE, Signal
from gaitnb.io.tabular.channels import Channel, timed
from gaitnb.io.tabular.clocks import Clock, counted, rate_of_stamps, stamped, stated_rate
from gaitnb.io.tabular.headers import COUNTER, TIME, Column, columns_of
from gaitnb.io.tabular.tables import Table
from gaitnb.io.tabular.text import NUMBER, STAMP
from gaitnb.io.tabular.units import unit_of

FEWEST_MOMENTS = 11
MOMENT = re.compile(r"%|percent|pct|cycle|time|frame|sample|index|^t$", re.I)
IDENTIFYING = re.compile(
    r"(subject|patient|participant|proband|person|user|sensor|device|marker|(?<![a-z])id)[\W_]*(id|no|nr|number|code)?$"
    r"|latitude|longitude|(gps|location)[\W_]*(lat|lon|lng)|^(lat|lon|lng|mrn|dob)$|birth|geburt",
    re.I,
)
# These describe the person if they never change; heel_height is a signal.
MEASUREMENT = re.compile(
    r"(?<!volt)(?<!aver)age|sex|gender|height|weight|mass|bmi|phone|zip|post|name|year"
    r"|alter|gewicht|grö|poids|taille|edad|peso|altura",
    re.I,
)


def channels_of(table: Table, reading: Reading, about: str = "") -> list[Channel]:
    """Each column of numbers with its times. ``about`` is the name of the file or sheet."""
    columns = columns_of(table, reading)
    times = [i for i, column in enumerate(columns) if _is_time(table, i, column)]
    counters = [i for i, column in enumerate(columns) if COUNTER.fullmatch(column.name)]
    if columns[0].name in ("", "column 1") and not times and len(columns) > 1:
        steps = _steps(table, 0)
        if (steps == 1).all():
            counters.append(0)
        elif (steps >= 0).all() and steps.astype(bool).mean() > 0.5 and not stated_rate(table):
            times.append(0)

    own_clocks = _has_own_clocks(table, columns, times)
    table.check_rows_are_whole(last_only=own_clocks)
    if own_clocks and reading.rate_hz:
        reading.note("The channels have times of their own, so rate_hz was not used.")

    clock = None if own_clocks else _shared_clock(table, columns, times, counters, reading)
    channels = []
    left_out = 0
    for i, (name, unit, rate_hz) in enumerate(columns):
        if i in times and own_clocks:
            clock = stamped(table, i, unit_of(unit), reading)
        elif i in times or i in counters or not table.cells[i].count():
            continue
        elif _is_not_a_signal(table, i, name):
            _refuse_if_interleaved(table, i)
            left_out += 1
        else:
            values = table.numbers(i)
            if own_clocks and rate_hz and not times:
                rows = np.arange(float(np.flatnonzero(np.isfinite(values)).max(initial=0) + 1))
                clock = counted(rows, rate_hz, table, reading)
            assert clock
            name = name or f"column {i + 1}"
            channels.append(
                Channel(name, unit, values[clock.rows], clock.times_s, clock.rate_hz, about)
            )

    if left_out:
        reading.note(f"Columns of text or personal details were left out: {left_out}.")
    return channels


def cycle_in(table: Table, reading: Reading) -> Signal:
    """A table whose rows run from 0 to 100% of a gait cycle. That cycle is given one second."""
    table.check_rows_are_whole()
    count = len(table.cells)
    if count < FEWEST_MOMENTS:
        raise GaitnbError(
            f"{table.place} has only {count} rows, which cannot be a cycle. Give it a row for each "
            "moment, and a column for each curve."
        )

    names = []
    units = []
    curves = []
    for i, (name, written, _) in enumerate(columns_of(table, reading)):
        steps = _steps(table, i)
        rises = steps[steps > 0]
        may_count = (i == 0 and not written) or written in ("%", "s") or bool(MOMENT.search(name))
        mostly_rises = len(rises) > 0.8 * len(steps)
        is_even = may_count and mostly_rises and np.ptp(rises) < 0.2 * rises.mean()
        starts_again = is_even and (steps < -5 * rises.mean()).any()
        if starts_again or (IDENTIFYING.search(name) and table.cells[i].nunique() > 1):
            raise GaitnbError(
                f"{table.place} holds several cycles, as its column {i + 1} shows. Give each its "
                "own file. The guide page 'Your own data' has the few lines that split it."
            )
        counts_the_rows = is_even and steps.min() > 0
        if table.cells[i].count() and not (counts_the_rows or _is_not_a_signal(table, i, name)):
            unit, factor = unit_of(written) or (written or "unknown", 1.0)
            names.append(name or f"column {i + 1}")
            units.append(unit)
            curves.append(table.numbers(i) * factor)

    if not curves:
        raise GaitnbError(f"{table.place} has no curve. Give it a column of numbers for each.")
    clock = Channel("", "", curves[0], np.linspace(0, 1, count), count - 1.0)
    return replace(timed(np.column_stack(curves), names, units, clock), layout=CYCLE)


def _steps(table: Table, i: int) -> np.ndarray:
    """From each number of a column to the next; NaN if it has none."""
    values = table.numbers(i) if table.share(i, NUMBER) > 0.5 else np.zeros(0)
    steps = np.diff(values[np.isfinite(values)])
    return steps if len(steps) else np.array([np.nan])


def _is_time(table: Table, i: int, column: Column) -> bool:
    """Its name or unit says so, and it runs one way, which a column of reaction times does not."""
    if table.share(i, STAMP) > 0.5:
        return True
    unit = unit_of(column.unit)
    in_seconds = bool(unit and unit.si == "s")
    named = TIME.search(column.name) and (in_seconds or not unit) and column.unit != "%"
    if not (named or (in_seconds and (i == 0 or column.name.casefold() == "x"))):
        return False
    steps = _steps(table, i)
    against_the_flow = min((steps < 0).sum(), (steps > 0).sum())
    return i == 0 or against_the_flow <= 0.1 * np.count_nonzero(steps) + 1


def _has_own_clocks(table: Table, columns: list[Column], times: list[int]) -> bool:
    """Whether each group of channels follows its own times, or has its own rate, as from Delsys."""
    if not times:
        return all(column.rate_hz for column in columns)
    runs = len(times) > 1 and all(np.nansum(np.abs(_steps(table, i))) for i in times)
    leads = times[0] == 0 and all(i + 1 not in (*times, len(columns)) for i in times)
    if not (runs and leads) and len(times) > 1 == len({columns[i].name for i in times}):
        raise GaitnbError(
            f"{table.place} has several columns of times. Each must be numbers before its channels."
        )
    return runs and leads


def _is_not_a_signal(table: Table, i: int, name: str) -> bool:
    if IDENTIFYING.search(name) or table.share(i, NUMBER) < 0.5:
        return True
    beside_words = i > 0 and table.share(i - 1, NUMBER) + table.share(i - 1, STAMP) < 0.5
    if beside_words and table.cells[i].count() < 0.2 * len(table.cells):  # notes in a margin
        return True
    return bool(MEASUREMENT.search(name)) and table.cells[i].nunique() == 1


def _refuse_if_interleaved(table: Table, i: int) -> None:
    """Refuse a table whose column ``i`` names another sensor or marker from row to row."""
    names = table.cells[i].dropna()
    are_few = 1 < names.nunique() < min(500, len(names) / 4)
    changes = (names != names.shift()).sum()
    if are_few and changes > 0.45 * len(table.cells):
        raise GaitnbError(
            f"{table.place} takes turns between several sensors or markers, which column {i + 1} "
            "names. Give each its own columns or its own file; or remove that column if it means "
            "something else."
        )


def _shared_clock(
    table: Table, columns: list[Column], times: list[int], counters: list[int], reading: Reading
) -> Clock:
    """Stamps if there are any, else a counter or the rows at a known rate."""
    usable = [i for i in times if table.cells[i].nunique() > 1]
    usable = [i for i in usable if max(table.share(i, NUMBER), table.share(i, STAMP)) > 0.5]
    stated_hz = stated_rate(table)
    if usable and reading.rate_hz and not stated_hz:
        stated_hz = rate_of_stamps(table, usable[0], unit_of(columns[usable[0]].unit))

    if usable and not reading.rate_hz:
        # The finest column wins; among equals, one that counts from the start of the recording.
        best = max(
            usable, key=lambda i: (table.cells[i].nunique(), "elapsed" in columns[i].name.lower())
        )
        unit = unit_of(columns[best].unit)
        if unit or not ((_steps(table, best) == 1).all() and stated_hz):
            clock = stamped(table, best, unit, reading)
            untimed = len(table.cells) - table.cells[best].count()
            if untimed:
                reading.note(f"Rows with no time were left out: {untimed}.")
            return clock

    if not (reading.rate_hz or stated_hz):
        stated_hz = _xsens_rate(table, columns, reading)
    if np.isnan(rate_hz := reading.rate(stated_hz)):
        raise GaitnbError(
            f"{table.place} has no column of times and does not give its sampling rate. "
            f"Set {option('rate_hz')}. If it is one normalised gait cycle, which needs no rate, "
            "give its manifest a column `cycle` that says yes, or inspect it with --cycle."
        )

    for i in counters:  # one that counts these rows shows where some were lost
        steps = _steps(table, i)
        if (steps == 1).mean() > 0.8 and (steps == 0).mean() < 0.01:
            return counted(table.numbers(i), rate_hz, table, reading)
    return counted(np.arange(float(len(table.cells))), rate_hz, table, reading)


def _xsens_rate(table: Table, columns: list[Column], reading: Reading) -> float | None:
    """A velocity increment is the acceleration times one sample's duration."""
    names = [column.name.casefold() for column in columns]
    wanted = [[f"{sensor}_{axis}" for axis in "xyz"] for sensor in ("acc", "velinc")]
    if not {*wanted[0], *wanted[1]} <= set(names):
        return None

    acc, step = (sum(abs(table.numbers(names.index(name))) for name in xyz) for xyz in wanted)
    rates = np.asarray(acc / step)
    rates = rates[np.isfinite(rates)]
    if not len(rates) or not 1 < (rate_hz := round(np.median(rates))) < 1e4:
        return None

    reading.assume(f"The file gives no rate; VelInc over Acc fits {rate_hz} Hz.", "rate_hz")
    return float(rate_hz)
