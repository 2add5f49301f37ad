"""A table that a platform exported, or that a teacher saved from a spreadsheet."""

from collections.abc import Collection
from pathlib import Path

from gaitnb.errors import GaitnbError
from gaitnb.io.tabular.decoding import decode, read_bytes
from gaitnb.io.tabular.sheets import read_rows

Row = dict[str, str]
LARGEST = 20 * 10**6


def read_sheet(path: Path, titles: Collection[str] = ()) -> list[Row]:
    """Its rows as text. The header is the line with most of the ``titles``, in lower case.

    It may use commas, semicolons or tabs, and have a title or comments above the header.
    """
    text = decode(read_bytes(path, limit=LARGEST), None).lstrip()
    if "\0" in text or text.startswith("PK\x03"):
        raise GaitnbError(f"{path} is not a table in text. Save it as CSV.")

    def merit(cells: list[str]) -> tuple[int, bool]:
        """With no known title, as in another language, the first line of several cells will do."""
        known = sum(cell.casefold() in titles for cell in cells)
        is_wide = sum(map(bool, cells)) > 2 and not cells[0].startswith("#")
        return known, bool(known) or is_wide

    header, rows = read_rows(text, path, merit)
    names = [name.strip() for name in header]
    return [dict(zip(names, cells, strict=True)) for cells in rows.values()]


def column_of(row: Row, *names: str) -> str | None:
    """The first of these columns that the row has, in any letter case."""
    own = {name.casefold(): name for name in row}
    return next((own[name] for name in names if name in own), None)


def value_of(row: Row, *names: str) -> str:
    """From the first of these columns that is filled in."""
    values = (row[column].strip() for name in names if (column := column_of(row, name)))
    return next(filter(None, values), "")
