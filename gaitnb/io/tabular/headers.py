"""The name and unit of each column, from the rows above a table's values."""

import re
from typing import NamedTuple

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.options import Reading
from gaitnb.io.tabular.tables import Table
from gaitnb.io.tabular.units import unit_of

TIME = re.compile(
    r"time|elapsed|epoch|zeit|temps|tiempo|^(t|ts|s|ms|sec(ond)?s|millis|tempo)$", re.I
)
COUNTER = re.compile(
    r"(packet|sample|frame)s?[\W_]*(count(er)?|n(o|r|um(ber)?)|index)?|counter|index", re.I
)
PERSON = re.compile(r"subject|patient|participant|proband|person|name", re.I)
AXIS = re.compile(r"[a-z]{2,}_[xyz]$", re.I)  # as in acc_x
RATE = re.compile(r"(\d+(?:[.,]\d+)?) ?(hz|s)", re.I)  # Delsys puts rows of these under the names
# What loggers mean by a column that names no unit.
XSENS = {
    "acc_": "m/s^2",
    "freeacc_": "m/s^2",
    "velinc_": "m/s",
    "roll": "deg",
    "pitch": "deg",
    "yaw": "deg",
}
MOTIVE = {  # each bone, and the joint at which it starts
    **{"Hip": "Pelvis", "Thigh": "Hip", "Shin": "Knee", "Foot": "Ankle", "Shoulder": "Collar"},
    **{"UArm": "Shoulder", "Arm": "Shoulder", "FArm": "Elbow", "ForeArm": "Elbow", "Hand": "Wrist"},
}
TOOLBOX = {"gf": "g", "a": "m/s^2", "w": "rad/s", "b": "uT"}


class Column(NamedTuple):
    name: str
    unit: str = ""
    rate_hz: float | None = None


def columns_of(table: Table, reading: Reading) -> list[Column]:
    """Under the names may stand rows of units or rates, and above them the names of markers."""
    width = table.width
    rows = [[re.sub(r"^(#|//|%(?!$))\s*", "", row[0]), *row[1:]] for row in table.above]
    units = [""] * width
    rates = dict[int, float]()
    while len(rows) > 1 and _describes(rows[-1], rows[-2]):
        for i, cell in enumerate(rows.pop()[:width]):
            rate = RATE.fullmatch(cell)
            if not rate:
                units[i] = cell.strip("()[]-")
            elif rate[2].lower() == "hz":
                rates[i] = float(rate[1].replace(",", "."))

    names = _names(rows, table)
    if not names:
        reading.note("The table has no header, so its columns are numbered.")
        return [Column(f"column {i + 1}") for i in range(width)]

    if len(names) < width:
        reading.note(f"Columns beyond the header's last were left out: {width - len(names)}.")
    implied = _implied_units(table, names)
    split = map(_split_unit, names[:width])
    return [
        Column(name, unit or implied.get(name.casefold()) or units[i], rates.get(i))
        for i, (name, unit) in enumerate(split)
    ]


def _names_a_clock(row: list[str]) -> bool:
    return any(len(cell) > 2 and (TIME.search(cell) or COUNTER.fullmatch(cell)) for cell in row)


def _describes(row: list[str], above: list[str]) -> bool:
    """Whether a row holds the units or rates of the names above it, and not names itself."""
    filled = [cell for cell in row if cell]
    if sum(map(bool, above)) < len(filled):
        return False

    units = [cell for cell in filled if unit_of(cell) or RATE.fullmatch(cell) or cell in ("-", "%")]
    if 2 * len(units) > len(filled):
        return True
    if 2 * sum(map(bool, map(AXIS.search, filled))) > len(filled):
        return False

    short = max(map(len, filled), default=0) <= 8 and "x" not in map(str.casefold, filled)
    repeats = len(set(filled)) < len(filled)
    return (
        short
        and (repeats or (_names_a_clock(above) and len(above) == len(row)))
        and not _names_a_clock(row)
    )


def _names(rows: list[list[str]], table: Table) -> list[str]:
    """Empty if the last row is only a title."""
    names = list(rows[-1]) if rows else []
    width = table.width
    listed = next((row[1:] for row in rows if row[0].upper() == "MARKER_NAMES"), None)
    if listed and sum(map(bool, names)) < width:  # Qualisys, with no header of its own
        axes = [f"{marker} {axis}" for marker in filter(None, listed) for axis in "xyz"]
        return ["frame", "time"][: max(width - len(axes), 0)] + axes

    named = max((i + 1 for i, name in enumerate(names) if name), default=0)
    about_a_person = names and PERSON.match(names[0]) and re.search(r"\d{4}|\w: ", " ".join(names))
    if sum(map(bool, names)) < max(width / 2, min(width, 2)) or (
        about_a_person and not _names_a_clock(names)
    ):
        return []

    # Decimal commas would have split every number, and a row's number may stand first, unnamed.
    has_decimals = (table.cells.select_dtypes("float") % 1 > 0).any(axis=None)
    is_shifted = width == len(names) + 1 and not COUNTER.fullmatch(names[0])
    is_shifted = is_shifted and table.cells[0].dtype.kind != "f"
    is_ambiguous = len(names) < width and (is_shifted or not has_decimals)
    if is_ambiguous or np.bincount(table.widths).argmax() < named - 1:
        raise GaitnbError(
            f"{table.place} has a header of {named} names over rows of "
            f"{np.bincount(table.widths).argmax()} values. Give every column a name, and separate "
            "decimal commas by semicolons."
        )

    names = names[:named] if len(names) < width else names
    if len(rows) > 1 and [name.casefold() for name in names].count("x") > 1:
        markers = next(
            (row for row in rows[-6:] if "Name" in row[:2]), rows[-2]
        )  # Motive says which
        marker = ""
        padding = [""] * len(names)
        types = next((row for row in rows[-7:] if "Type" in row[:2]), [])
        stated = re.search(r"Length Units,(\w+)", ",".join(rows[0]))
        length = f" ({stated[1]})" if stated else ""
        for i, (over, kind) in enumerate(
            zip((markers + padding)[: len(names)], rows[-2] + padding, strict=False)
        ):
            marker = over or marker  # it may stand once, over its x, y and z
            if names[i].casefold() in ("x", "y", "z", "w"):
                name = _joint_of(marker) if types[i : i + 1] == ["Bone"] else marker
                names[i] = f"{name} {names[i]}" + {
                    "Rotation": " (rotation)",
                    "Position": length,
                }.get(kind, "")
            names[i] = names[i] or over
    elif len(rows) > 1 and len(rows[-2]) == len(names) and _repeats_axes(names):  # as pandas writes
        pairs = zip(rows[-2], names, strict=True)
        names = [f"{over} {name}" if AXIS.search(name) else name for over, name in pairs]
        names[0] = names[0] if _names_a_clock(names[:1]) or AXIS.search(names[0]) else ""
    return names


def _repeats_axes(names: list[str]) -> bool:
    axes = [name for name in names if AXIS.search(name)]
    return len(set(axes)) < len(axes)


def _joint_of(bone: str) -> str:
    """Motive places a bone at the joint from which it hangs."""
    limbs = "|".join(MOTIVE.keys() - {"Hip"})
    pattern = rf"(?:(?<=[LR])|(?<=Left)|(?<=Right))({limbs})$|(?<![LRt])Hip$"
    return re.sub(pattern, lambda match: MOTIVE[match[0]], bone)


def _split_unit(header: str) -> tuple[str, str]:
    """From ``Time (s)``, ``X[s]``, ``time in ms`` or ``acc_x_g``."""
    match = re.fullmatch(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]", header[:300])
    if match:
        if match[2].casefold() not in ("x", "y", "z"):
            return match[1], match[2].strip()
        return f"{match[1]} {match[2]}", ""

    for gap in re.finditer(r"_| in | ?/ ?| ", header[:300]):
        name = header[: gap.start()]
        unit = header[gap.end() :]
        sure = len(unit) > 1 or TIME.search(name) or re.search(r"(?i)[xyz]$", name)
        if name and sure and unit_of(unit) and unit.casefold() not in ("in", "mt", "min", "mg"):
            return name, unit
    return header, ""


def _implied_units(table: Table, names: list[str]) -> dict[str, str]:
    """The units of the columns that a known logger writes without one, by their names."""
    lower = [name.casefold() for name in names]
    implied = {"seconds_elapsed": "s", "seconds": "s", "ms": "ms", "millis": "ms"}
    if "packetcounter" in lower or "sampletimefine" in lower:
        if "sampletimefine" in lower:
            ticks = np.diff(table.numbers(lower.index("sampletimefine")))
        else:
            ticks = np.zeros(1)
        is_dot = (ticks > 1000).sum() > len(ticks) / 2  # it ticks in us, and the others in 100 us
        starts = XSENS | {"gyr_": "deg/s" if is_dot else "rad/s"}
        implied |= {n: unit for n in lower for start, unit in starts.items() if n.startswith(start)}
        implied["sampletimefine"] = "us" if is_dot else "100us"

    if any(row[0].upper() == "MARKER_NAMES" for row in table.above):  # Qualisys
        implied |= {name: "mm" for name in lower if name.endswith((" x", " y", " z"))}
    if "gfx" in lower:
        implied |= {start + axis: unit for start, unit in TOOLBOX.items() for axis in "xyz"}

    for row in table.above[:-1]:  # Delsys lists its channels above the table
        line = " ".join(row)[:1000]
        match = re.search(r"(?i)label: (.*?) +sampling frequency:.*? unit: (\S+)", line)
        if match:
            implied[match[1].casefold()] = match[2]
    return implied
