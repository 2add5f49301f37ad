"""CSV files in which a user's text stays text."""

import csv
import io
import re
from collections.abc import Iterable

import pandas as pd

FORMULA_MARKS = ("=", "+", "-", "@")
NUMBER = re.compile(r"[-+]?[0-9]+([.,][0-9]+)?")


def csv_of(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with the mark by which Excel knows it, and no text that it would run as a formula."""
    file = io.StringIO()
    csv.writer(file).writerows(map(_inert, row) for row in rows)
    return file.getvalue().encode("utf-8-sig", errors="replace")


def csv_of_table(table: pd.DataFrame) -> bytes:
    """With its numbers to six digits, and its gaps empty."""
    cells = table.astype(object).where(table.notna(), "")
    cells = cells.map(lambda cell: float(f"{cell:.6g}") if isinstance(cell, float) else cell)
    return csv_of([table.columns, *cells.to_numpy().tolist()])


def _inert(value: object) -> object:
    is_formula = (
        isinstance(value, str) and value.lstrip().startswith(FORMULA_MARKS) and value != "-"
    )
    if is_formula and not NUMBER.fullmatch(str(value)):
        return f"'{value}"
    return value
