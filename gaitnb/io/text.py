"""Tables of numbers in text files, however they were saved."""

import codecs
import csv
import re
from pathlib import Path

import numpy as np

from gaitnb.errors import GaitnbError

MAX_BYTES = 200_000_000  # an hour of Azure Kinect skeletons is about 100 MB
SEPARATORS = ("\t", ";", ",", "|", " ")
MISSING = re.compile(r"|n/?a|#n/a|[-+]?(nan\(\w+\)|1\.#\w+)", re.IGNORECASE)  # as C++ prints NaN


def read_text(path: Path) -> str:
    """Decode a file whose meaningful characters are ASCII, whatever encoding it was saved in."""
    try:
        if path.stat().st_size > MAX_BYTES:
            raise GaitnbError(f"{path} is over {MAX_BYTES // 10**6} MB. Split it into trials.")
        raw = path.read_bytes()
    except OSError as error:
        raise GaitnbError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    return raw.decode(encoding, errors="replace")


def read_numbers(path: Path, *, columns: int, what: str, stamped: bool = False) -> np.ndarray:
    """Read a table of ``columns`` numbers per row, after a time stamp if ``stamped``.

    Empty rows, and titles or headers above the first row of numbers, are passed over. Below it,
    every row must fit: dropping one would shift all later frames without anyone noticing.
    """
    lines = [
        (number, line)
        for number, line in enumerate(read_text(path).splitlines(), start=1)
        if line.strip(' \t;,|"\xa0\x1a')
    ]
    expected = f"{what} has {'a time and ' if stamped else ''}{columns} numbers in each row"
    start = next((i for i, (_, line) in enumerate(lines) if _is_mostly_numbers(line)), None)
    if start is None:
        raise GaitnbError(f"{path} has no rows of numbers, but {expected}. Check the file.")

    width = columns + stamped
    first = lines[start][1]
    separator = next(
        (s for s in SEPARATORS if len(_cells(first, s, width)) == width),
        max(SEPARATORS, key=first.count),
    )
    table = np.empty((len(lines) - start, columns))
    for row, (number, line) in zip(table, lines[start:], strict=True):
        cells = _cells(line, separator, width)
        if len(cells) != width:
            raise GaitnbError(
                f"{path}, line {number}, has {len(cells)} values, but {expected}. "
                "The file is cut short or of another kind: export or copy it again."
            )
        if stamped and cells[0].strip()[:1].isalpha() and not re.search(r"\d", cells[0]):
            raise GaitnbError(
                f"{path}, line {number}, starts with {cells[0][:40]!r}, not with a time. "
                "Remove rows that are not frames, such as totals."
            )
        try:
            row[:] = cells[stamped:]
        except ValueError:
            row[:] = [_number(cell, f"{path}, line {number}") for cell in cells[stamped:]]
    return table


def _is_mostly_numbers(line: str) -> bool:
    """Tell a row of data, even a damaged one, from a title or a header."""
    words = re.findall(r'[^\s;,|"]+', line)
    numbers = sum(bool(re.fullmatch(r"[-+]?([\d.]+(e[-+]?\d+)?|nan|inf)", w, re.I)) for w in words)
    return numbers >= 8 and 2 * numbers > len(words)


def _cells(line: str, separator: str, width: int) -> list[str]:
    """Split a row, dropping the empty cells that a trailing separator leaves."""
    if separator == " ":
        cells = line.split()
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    while len(cells) > width and not cells[-1].strip():
        cells.pop()
    return cells


def _number(cell: str, place: str) -> float:
    cell = cell.strip()
    if MISSING.fullmatch(cell):
        return np.nan
    try:
        return float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        raise GaitnbError(
            f"{place}: {cell[:40]!r} is not a number. Correct it, or export the file again."
        ) from None
