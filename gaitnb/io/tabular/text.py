"""How a text lays out a table: its lines, separator and decimal mark, and its first values."""

import csv
import re
from collections import Counter

from gaitnb.errors import GaitnbError

Lines = list[tuple[int, str]]  # each with its number in the file

MAX_LINE = 10**6
MAX_ROWS = 20 * 10**6
HEADER = 10**4
MISSING = re.compile(r"|-|[-+]?(nan(\(\w+\))?|inf(inity)?|1\.#\w+)|#?n/?a|null|none", re.I)
NUMBER = re.compile(r"[-+\u2212]?(?=[.,]?\d)[\d.,'\u2019\xa0\u202f]*\d\.?(e[-+]?\d+)?", re.I)
DAY = r"\d[\w./, -]{4,18}?|[a-z]{3,9}\.? \d[\d, ]{4,8}"
STAMP = re.compile(rf"(({DAY})[ T_]+)?\d{{1,2}}:\d\d[-\d:.,]* ?([ap]m|z|(utc)?[-+][\d:]+)?", re.I)
PADDED = re.compile(r"(?m)^([A-Za-z][^\0\n]*)\0+(?= *\r?$)")
GROUPED = {mark: rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+" for mark in ".,"}  # as in 1,234


def lines_of(text: str, place: str) -> Lines:
    """The lines that hold anything."""
    if "\0" in text[:HEADER]:  # GENEActiv pads the fields of its header with these
        text = PADDED.sub(r"\1", text[:HEADER]) + text[HEADER:]
    if re.search(r"[\0-\x08]", text[:4096]) or "\0" in text:
        raise GaitnbError(
            f"{place} is damaged, or neither text, C3D, a workbook nor a zip. "
            "Copy it again, or export it as CSV."
        )

    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_ROWS:
        raise GaitnbError(f"{place} has over {MAX_ROWS:,} rows. Split it into trials.")

    numbered = enumerate(text.split("\n"), start=1)
    lines = [(number, line) for number, line in numbered if line.strip(' \t;,|"\xa0\x1a')]
    if not lines:
        raise GaitnbError(f"{place} is empty. Export or copy it again.")
    if max(len(line) for _, line in lines) > MAX_LINE:
        raise GaitnbError(
            f"{place} has a line of over {MAX_LINE:,} characters. Give a row a frame."
        )
    return lines


def cells_of(line: str, separator: str) -> list[str]:
    """The trimmed cells of a line. The separator ``" "`` is any run of spaces."""
    if separator == " ":
        line = " ".join(line.split())
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip() for cell in cells]


def separator_of(lines: Lines) -> str:
    """Judge by rows from the middle, since titles and footers follow no rule."""
    sample = [re.sub(r'"[^"]*"', "0", line).strip() for line in sample_of(lines)]
    for separator in ("\t", ";", "|"):
        if 2 * sum(separator in line for line in sample) > len(sample):
            return separator
    found = {s: sum(count_values(cells_of(line, s)) for line in sample) for s in (",", " ")}
    if found[" "] > found[","] and not any("," in s and ", " in s for s in sample):
        return " "
    return ","


def sample_of(lines: Lines) -> list[str]:
    """Rows from the second half: 25 short ones, or 5 long ones."""
    later = lines[len(lines) // 2 :]
    wanted = 25 if later and len(later[0][1]) < 90 else 5
    return [line for _, line in later[:: max(1, len(later) // wanted)]]


def is_value(cell: str) -> bool:
    return len(cell) < 60 and bool(NUMBER.fullmatch(cell) or STAMP.fullmatch(cell))


def count_values(cells: list[str]) -> int:
    return sum(map(is_value, cells))


def first_row_of_values(lines: Lines, separator: str, sample: list[list[str]]) -> int:
    """The first row with values where the later rows have them."""
    places = Counter(i for row in sample for i, cell in enumerate(row) if is_value(cell))
    usual = sorted(i for i, count in places.items() if 2 * count >= len(sample))
    for start, (_, line) in enumerate(lines[:5000] if usual else []):
        cells = cells_of(line, separator)
        there = [cells[i] for i in usual if i < len(cells) and not MISSING.fullmatch(cells[i])]
        may_count = start == 0 and len(cells) > 3  # as a header that numbers its columns does
        counting = may_count and cells[1:] == [str(number) for number in range(len(cells) - 1)]
        value_count = count_values(there)
        enough = value_count >= min(2, len(usual)) and 2 * value_count > len(there)
        enough &= value_count == len(there) or len(there) > len(usual) / 2  # no title
        if (
            enough
            and not counting
            and not _header_follows(lines[start + 1 : start + 4], separator, len(usual))
        ):
            return start
        if len(there) == count_values(there) == 1 and len(cells) > usual[-1] and cells[usual[0]]:
            above = cells_of(lines[start - 1][1], separator) if start else []
            if max(sum(map(bool, row)) for row in (above, cells)) > len(usual) / 2 + 0.5:
                return start  # a first frame with a time and nothing seen, not a title
    return len(lines)


def _header_follows(lines: Lines, separator: str, columns: int) -> bool:
    """If so, the numbers before it were details, such as someone's age and weight."""
    rows = [
        [c for c in cells_of(line, separator) if not MISSING.fullmatch(c)] for _, line in lines[:-1]
    ]
    return any(len(row) >= max(columns, 2) and not count_values(row) for row in rows)


def decimal_mark(cells: list[str], separator: str) -> str:
    """A cell such as 1,234 could be read either way, so the others decide."""
    if not any("," in cell for cell in cells):
        return "."
    numbers = [cell for cell in cells if len(cell) < 60 and NUMBER.fullmatch(cell)]
    clear = [cell for cell in numbers if not any(re.fullmatch(g, cell) for g in GROUPED.values())]
    for voters in (clear, [] if separator == "," else numbers):
        votes = Counter(marks[-1] for cell in voters if (marks := re.findall("[.,]", cell)))
        if votes:
            return votes.most_common(1)[0][0]
    return "."
