"""A table of values in a text file, however it was saved."""

import io
import re
import warnings
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.io.tabular.decoding import decode, read_bytes
from gaitnb.io.tabular.text import (
    GROUPED,
    MISSING,
    NUMBER,
    Lines,
    cells_of,
    count_values,
    decimal_mark,
    first_row_of_values,
    lines_of,
    sample_of,
    separator_of,
)

MAX_COLUMNS = 20_000
MAX_CELLS = 200 * 10**6


@dataclass(frozen=True, kw_only=True, eq=False)
class Table:
    """Rows of values, and the titles and headers ``above`` them.

    No message quotes a cell or a title, which could hold someone's name.
    """

    place: str
    above: list[list[str]]
    cells: pd.DataFrame
    lines: np.ndarray
    widths: np.ndarray  # the cells in each row
    decimal: str

    @cached_property
    def width(self) -> int:
        """The number of columns, without empty ones at the right."""
        return next((i + 1 for i in self.cells.columns[::-1] if self.cells[i].count()), 0)

    @property
    def has_header(self) -> bool:
        return bool(self.above) and sum(map(bool, self.above[-1])) > self.width / 2

    def share(self, column: int, pattern: re.Pattern[str]) -> float:
        """How many of a column's filled cells match ``pattern``."""
        if self.cells[column].dtype.kind in "fiu":
            return float(pattern is NUMBER)
        filled = self.cells[column].dropna()
        sample = [str(cell).strip() for cell in filled.iloc[:: max(1, len(filled) // 200)]]
        fits = [
            bool(pattern.fullmatch(cell[:60])) for cell in sample if not MISSING.fullmatch(cell)
        ]
        return float(np.mean(fits)) if fits else float(pattern is NUMBER)

    def numbers(self, column: int) -> np.ndarray:
        """A column as floats, with NaN for its empty cells."""
        if column not in self.cells:
            return np.full(len(self.cells), np.nan)
        cells = self.cells[column]
        if cells.dtype.kind not in "fiu":
            cells = self._parsed(cells.fillna("").astype(str).str.strip(), column)
        values = cells.to_numpy(dtype=float)
        return np.where(np.abs(values) < 1e30, values, np.nan)  # some loggers write 1e38 for a gap

    def _parsed(self, text: pd.Series, column: int) -> pd.Series:
        """The slow way, for a column with stray spaces, thousands marks or mistakes."""
        text = text.mask(text.str.fullmatch(MISSING), "").str.replace("\u2212", "-")
        text = text.str.replace("(?<=\\d)['\u2019\xa0\u202f ](?=\\d{3})", "", regex=True)
        other = "," if self.decimal == "." else "."
        grouped = text.str.fullmatch(GROUPED[other] + rf"(\{self.decimal}\d*)?")
        if grouped[text.str.contains(other, regex=False)].all():
            text = text.str.replace(other, "")

        values = pd.to_numeric(text.str.replace(",", "."), errors="coerce")
        bad = np.flatnonzero(values.isna() & (text != ""))
        if len(bad):
            raise GaitnbError(
                f"{self.place}, line {self.lines[bad[0]]}, column {column + 1}, is not a number. "
                "Correct or empty that cell, or remove the row if it is not a frame."
            )
        return values

    def grid(self, columns: int, *, what: str, stamped: bool = False) -> np.ndarray:
        """Exactly so many columns of numbers, after one of time stamps if ``stamped``."""
        width = columns + stamped
        if self.width > width or self.widths.max() < width:
            raise GaitnbError(
                f"{self.place} has {self.width} columns, but {what} has "
                f"{'a time and ' if stamped else ''}{columns} numbers in each row. Check the file."
            )

        self.check_rows_are_whole()
        if stamped and len(
            bad := np.flatnonzero(
                self.cells[0].astype(str).str.fullmatch(r"\D+") & self.cells[0].notna()
            )
        ):
            raise GaitnbError(
                f"{self.place}, line {self.lines[bad[0]]}, does not start with a time. "
                "Remove rows that are not frames, such as totals."
            )

        block = self.cells.iloc[:, int(stamped) : width]
        if all(kind.kind in "fiu" for kind in block.dtypes):
            return np.where(np.abs(values := block.to_numpy(dtype=float)) < 1e30, values, np.nan)
        return np.column_stack([self.numbers(column) for column in block])

    def check_rows_are_whole(self, *, last_only: bool = False) -> None:
        """Refuse a short row. Some formats may leave out the empty cells at a row's end."""
        counts = np.bincount(self.widths)
        usual = min(np.flatnonzero(counts == counts.max())[-1], self.width)
        needed = min(usual, min(self.widths[:-1], default=0)) if last_only else usual
        short = np.flatnonzero(self.widths < needed)
        if len(short):
            raise GaitnbError(
                f"{self.place}, line {self.lines[short[0]]}, has {self.widths[short[0]]} of "
                f"{usual} values. The file is cut short or damaged: copy it again, or remove "
                "that line."
            )


def read_table(path: Path) -> Table:
    return table_of(lines_of(decode(read_bytes(path)), str(path)), str(path))


def table_of(lines: Lines, place: str, *, start: int | None = None, separator: str = "") -> Table:
    """Parse ``lines``. The values begin at ``start``, or else at the first row that has some."""
    separator = separator or separator_of(lines)
    sample = [cells_of(line, separator) for line in sample_of(lines[start:])]
    if start is None:
        start = first_row_of_values(lines, separator, sample)

    end = len(lines)
    while end > start and not count_values(cells_of(lines[end - 1][1], separator)[:MAX_COLUMNS]):
        end -= 1  # a footer of words alone

    if end == start or len(lines) - end > 100:
        raise GaitnbError(
            f"{place} has no table of numbers. Give a recording with a row for each frame; "
            "the guide page 'Your own data' lists the formats."
        )

    body = [line for _, line in lines[start:end]]
    if separator == " ":
        body = [" ".join(line.split()) for line in body]

    widths = np.array(
        [len(cells_of(row, separator)) if '"' in row else row.count(separator) + 1 for row in body]
    )
    if widths.max() > MAX_COLUMNS or widths.max() * len(body) > MAX_CELLS:
        raise GaitnbError(
            f"{place} has over {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. Give a row for "
            "each frame, and split the file into trials."
        )

    decimal = decimal_mark([cell for row in sample for cell in row], separator)
    return Table(
        place=place,
        above=[cells_of(line, separator) for _, line in lines[:start]],
        cells=_parse(body, separator, decimal, int(widths.max()), place),
        lines=np.array([number for number, _ in lines[start:end]]),
        widths=widths,
        decimal=decimal,
    )


def _parse(body: list[str], separator: str, decimal: str, width: int, place: str) -> pd.DataFrame:
    """The cells of these lines, with exactly one row for each."""
    try:
        with warnings.catch_warnings(action="ignore", category=pd.errors.DtypeWarning):
            cells = pd.read_csv(
                io.BytesIO("\n".join(body).encode(errors="replace")),
                sep=separator,
                decimal="." if decimal == separator else decimal,
                names=range(width),
                index_col=False,
                skipinitialspace=True,
                skip_blank_lines=False,
            )
        if len(cells) == len(body):
            return cells
    except (ValueError, OverflowError):
        pass
    raise GaitnbError(f"{place} is damaged, perhaps by a stray quotation mark. Export it again.")
