"""Turn a column of time stamps or frame numbers into seconds that always increase."""

import re
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import median_filter

from gaitnb.errors import GaitnbError
from gaitnb.io.options import Reading, option
from gaitnb.io.tabular.tables import Table
from gaitnb.io.tabular.text import STAMP
from gaitnb.io.tabular.units import Unit

GAP_S = 0.25  # a longer silence is a gap in the recording, not a slow sample
DAY_S = 86_400
CLOCK = (
    r"(?P<day>.*?)[ T_]*(?P<h>\d{1,2}):(?P<m>\d\d)(?::(?P<s>\d\d))?"
    r"(?:[.,:](?P<part>\d+))?(?P<end>.*)"
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Clock:
    """The times of some of a table's ``rows``."""

    rows: np.ndarray
    times_s: np.ndarray
    rate_hz: float


def counted(count: np.ndarray, rate_hz: float, table: Table, reading: Reading) -> Clock:
    """From a frame or packet counter, which shows dropped packets and may wrap."""
    rows = np.flatnonzero(np.isfinite(count))
    if len(rows) < len(count):
        reading.note(f"Rows with no frame number were left out: {len(count) - len(rows)}.")
    count = count[rows]
    for bits in (8, 12, 16, 24, 32):
        count = _unwrapped(count, 2**bits, 0.9 if bits in (8, 16) else 0.999)
    clock = _increasing(rows, (count - count[:1]) / rate_hz, table, reading)
    return replace(clock, rate_hz=rate_hz)


def stamped(table: Table, column: int, unit: Unit | None, reading: Reading) -> Clock:
    """From a column of seconds, milliseconds and the like, or of dates and times of day."""
    on_the_wall = table.share(column, STAMP) > 0.5
    stamps = _wall_clock(table, column) if on_the_wall else table.numbers(column)
    rows = np.flatnonzero(np.isfinite(stamps))
    if len(rows) > 2 and stamps[rows[-1]] == 0 and stamps[rows[0]] < stamps[rows[1]]:  # Delsys pads
        rows = rows[: np.flatnonzero(stamps[rows])[-1] + 1]

    strays = _strays(stamps[rows])
    if strays.any():
        rows = rows[~strays]
        reading.note(f"Rows with a stamp far from their neighbours' were left out: {strays.sum()}.")

    times = stamps[rows]
    if not on_the_wall and len(rows) > 1:
        if unit and reading.units.get("s", unit) != unit:
            reading.overrule("The file names another unit of time", "units")
        unit = reading.units.get("s", unit) or _time_unit(times, table, reading)
        for bits in (16, 24, 31, 32):
            times = _unwrapped(times, 2**bits, 0.99)
        if times[-1] != stamps[rows[-1]]:
            reading.note("The clock starts again when its counter is full. It is counted on.")
        times = times * unit.factor

    if len(rows) and (on_the_wall or times[0] > 1e8):
        reading.zero_s = times[0] if reading.zero_s is None else reading.zero_s
        times = np.round(times - reading.zero_s, 6)
        reading.note("The time stamps are clock times. They are counted from the first.")
    return _increasing(rows, times, table, reading)


def rate_of_stamps(table: Table, column: int, unit: Unit | None) -> float | None:
    """The rate that a column of times shows, unless it is no usable clock."""
    try:
        return stamped(table, column, unit, Reading()).rate_hz
    except GaitnbError:
        return None


def _strays(stamps: np.ndarray) -> np.ndarray:
    """A stamp that was lost or garbled, as a zero is, while those around it run on."""
    steps = np.abs(np.diff(stamps))
    if len(stamps) < 10 or not steps.any():
        return np.zeros(len(stamps), dtype=bool)
    off = np.abs(stamps - median_filter(stamps, 5, mode="mirror"))
    is_far = off > 100 * np.median(steps[steps > 0])
    ends = [0, -1]  # there a true gap or a wrap looks the same, so only a zero counts
    is_far[ends] &= stamps[ends] == 0
    return is_far & ((stamps == 0) | (np.convolve(is_far, np.ones(7), "same") == 1))


def _unwrapped(count: np.ndarray, period: float, share: float = 0.9) -> np.ndarray:
    """Counted on wherever it falls by over this ``share`` of the period."""
    wraps = np.diff(count, prepend=count[:1]) < -share * period
    if count.max(initial=0) < period:
        return count + period * np.cumsum(wraps)
    return count


def _time_unit(stamps: np.ndarray, table: Table, reading: Reading) -> Unit:
    """Gait is sampled at 5 to 5,000 Hz, a range that only one of s, ms, us and ns can fit."""
    steps = np.diff(stamps)
    if not steps.any():
        return Unit("s", 1)

    step = np.median(np.abs(steps[steps != 0])) * np.mean(steps != 0)
    if 2e4 < stamps[0] < 8e4 and 2e-4 < step * DAY_S < 0.22:  # a spreadsheet's dates
        return Unit("s", DAY_S)

    for name, factor in (("", 1), ("milli", 1e-3), ("micro", 1e-6), ("nano", 1e-9)):
        # Counted since 1970? A phone counts nanoseconds since it started, which can look the same.
        if 1e9 < stamps[0] * factor < 4e9 and step * factor < 1.1:
            return Unit("s", factor)
        if 2e-4 < step * factor <= 0.22 and not (steps == 1).all():  # 5 Hz, with some jitter
            if name:
                reading.assume(f"The times name no unit; their steps fit {name}seconds.", "units")
            return Unit("s", factor)

    if 1e-5 < step <= 2e-4:
        reading.assume("The times name no unit, and are taken as seconds.", "units")
        return Unit("s", 1)

    raise GaitnbError(
        f"{table.place} has times with no unit, in steps of {step:g}. Set {option('units')} to "
        f"their unit, as s or ms; or, if they count frames, set {option('rate_hz')}."
    )


def _wall_clock(table: Table, column: int) -> np.ndarray:
    """Seconds from stamps such as 2022-12-08 18:23:02.844, 18:23:02:844 or 23:02.8."""
    text = table.cells[column].fillna("").astype(str).str.strip()
    parts = text.str.slice(0, 60).str.extract(f"^{CLOCK}$")
    bad = np.flatnonzero(parts["h"].isna() & (text != ""))
    if len(bad):
        raise GaitnbError(
            f"{table.place}, line {table.lines[bad[0]]}, column {column + 1}, is not a time. "
            "Correct it, or remove the row if it is not a frame."
        )

    hour, minute, second = (parts[name].astype(float).to_numpy() for name in "hms")
    part = ("0." + parts["part"].fillna("0")).astype(float).to_numpy()
    if text.str.contains(r"\d:\d\d:\d\d:\d{1,3}$").any():  # 18:23:02:44 has 44 ms
        part = parts["part"].fillna("0").astype(float).to_numpy() / 1000

    known = np.isfinite(hour)
    if np.isnan(second[known]).all() and not parts["day"][known].any():
        seconds = 60 * hour + minute + part
        period = 3600  # minutes and seconds, as Excel shows
        if not part.any() and np.unique(seconds[known], return_counts=True)[1].max() > 600:
            seconds = 60 * seconds
            period = DAY_S  # so many rows share an hour and a minute
    else:
        half = parts["end"].fillna("").str.strip().str.lower().str[:2].to_numpy()
        has_half = np.isin(half, ["am", "pm"])
        of_the_day = hour % 12 + 12 * (half == "pm")
        hour = np.where(has_half, of_the_day, hour)
        seconds = 3600 * hour + 60 * minute + np.nan_to_num(second) + part
        period = DAY_S

    seconds[known] = _unwrapped(seconds[known], period)
    days = parts["day"][known]
    if (days != days.shift()).sum() - 1 > seconds[known][-1] // DAY_S:
        raise GaitnbError(f"{table.place} holds more than one day's recordings. Split it by trial.")
    return seconds


def _increasing(rows: np.ndarray, times: np.ndarray, table: Table, reading: Reading) -> Clock:
    """A clock whose times only rise, with the usual rate between them."""
    if len(rows) < 2 or times.min() == times.max():
        raise GaitnbError(
            f"{table.place} has fewer than two different times. Export a longer recording, "
            f"or set {option('rate_hz')} to count rows instead."
        )

    # 1. Put the rows in order, with one for each time.
    behind = np.maximum.accumulate(times) - times
    if (np.diff(times) <= 0).all():
        rows = rows[::-1]
        times = times[::-1]
        reading.note("The rows ran from newest to oldest, and were reversed.")
    elif behind.max() > GAP_S:
        raise GaitnbError(
            f"{table.place}, line {table.lines[rows[np.argmax(behind > GAP_S)]]}: time goes back. "
            f"Split the recordings, sort the rows, or set {option('rate_hz')} to count rows."
        )
    elif behind.any():
        order = np.argsort(times, kind="stable")
        rows = rows[order]
        times = times[order]
        reading.note(f"Rows that were out of order were sorted: {np.count_nonzero(behind):,}.")

    if (np.diff(times) == 0).any():
        rows, times = _without_repeats(rows, times, table, reading)

    # 2. The rate comes from the regular steps alone.
    steps = np.diff(times)
    usual = np.median(steps)
    regular = (steps > 0.45 * usual) & (steps < 1.6 * usual)  # leaves out dropped packets
    if regular.mean() < 0.97:  # too many to be losses: the stamps are rounded, or come in bursts
        regular = steps < max(GAP_S, 10 * usual)

    lost = np.count_nonzero(~regular & (steps > usual) & (steps <= GAP_S))
    if lost:
        reading.note(f"Frames seem to be missing, and the times allow for it. Places: {lost:,}.")

    gaps = steps[steps > max(GAP_S, 5 * usual)]
    if len(gaps):
        reading.note(f"Gaps in time are kept: {len(gaps)}, the longest of {gaps.max():.2f} s.")

    rate_hz = 1 / steps[regular].mean() if usual > 1e-7 else np.inf
    if not rate_hz < 1e6:
        raise GaitnbError(
            f"{table.place} has times too close together to be seconds. Set {option('rate_hz')}."
        )
    return Clock(rows=rows, times_s=times, rate_hz=float(f"{rate_hz:.7g}"))


def _without_repeats(
    rows: np.ndarray, times: np.ndarray, table: Table, reading: Reading
) -> tuple[np.ndarray, np.ndarray]:
    """Drop rows that were written twice, and spread rows that merely share a coarse stamp."""
    copies = table.cells.iloc[rows].duplicated().to_numpy()
    steps = np.diff(times)
    is_coarse = steps[steps > 0].min() >= 1 and np.mean(steps > 0) < 0.25
    if copies.any() and not is_coarse:  # within a whole second, a sensor may well repeat itself
        rows = rows[~copies]
        times = times[~copies]
        reading.note(f"Exact copies of an earlier row were dropped: {copies.sum():,}.")

    ticks, first, which, counts = np.unique(times, True, True, True)
    if len(ticks) == 2 and counts.max() > 2 and np.ptp(ticks) > 1:
        raise GaitnbError(
            f"{table.place} has stamps so coarse that only two differ, which cannot show its "
            f"rate. Set {option('rate_hz')}."
        )

    if len(ticks) < len(times):
        reading.note(
            f"Rows that repeat a time stamp are spread evenly up to the next: "
            f"{len(times) - len(ticks):,}."
        )
        tick = np.median(np.diff(ticks))
        room = np.minimum(np.diff(ticks, append=ticks[-1] + tick), 2 * tick)
        full = counts.astype(float)
        if len(ticks) > 2:  # the first and last ticks may be partly recorded
            usual_count = np.median(counts[1:-1])
            full[[0, -1]] = np.maximum(full[[0, -1]], usual_count)

        # Each row's place among those of its tick. The first tick lacks its earliest rows.
        place = np.arange(len(times), dtype=float) - first[which]
        place[which == 0] += full[0] - counts[0]
        times = times + place * (room / full)[which]
    return rows, times


def stated_rate(table: Table) -> float | None:
    """The rate that the lines above a table give, as in ``// Update Rate: 100.0Hz``."""
    gap = "," if table.decimal == "," else " "
    titles = "\n".join(gap.join(row) for row in table.above)
    pattern = (
        r"(?:(?:sampl\w*|measurement|update|frame|data|acquisition)[ _]?(?:rate|freq\w*)"
        r"|^\W*(?:rate|frequency|fs)|\bat(?= \d+ hz))"
        r"(?:\W*hz)?[\s:=,)\]]*(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?) ?(k?)"
    )
    found = re.findall(pattern, titles, re.I | re.M)
    rates = {float(number.replace(",", ".")) * (1000 if kilo else 1) for number, kilo in found}
    if len(rates) == 1 and 0 < min(rates) < 1e6:
        return rates.pop()
    return None
