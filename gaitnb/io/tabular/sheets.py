"""A table of words that somebody typed or exported, such as a manifest or a class list."""

import csv
import re
from collections.abc import Callable, Sequence
from typing import Any

from gaitnb.errors import GaitnbError
from gaitnb.io.tabular.text import cells_of

SEPARATORS = ",;\t|"
MOST_LINES_ABOVE = 200


def find_header(lines: Sequence[str], merit: Callable[[list[str]], Any]) -> tuple[int, str]:
    """The header's place among the lines, and its separator. Titles may stand above it.

    It is the first line whose cells have the highest ``merit``.
    """

    def merit_of(place: int, separator: str) -> Any:
        return merit(cells_of(lines[place], separator))

    places = range(min(len(lines), MOST_LINES_ABOVE))
    place = max(places, key=lambda at: max(merit_of(at, each) for each in SEPARATORS))
    return place, max(
        SEPARATORS, key=lambda each: (merit_of(place, each), lines[place].count(each))
    )


def read_rows(
    text: str, place: object, merit: Callable[[list[str]], Any]
) -> tuple[list[str], dict[int, list[str]]]:
    """The header, and by line number each row that is not empty, with a cell for every column."""
    lines = re.split(r"\r\n|\r|\n", text)
    start, separator = find_header(lines, merit)
    body = (line + "\n" for line in lines[start:])
    reader = csv.reader(body, delimiter=separator, skipinitialspace=True)
    rows = {}
    try:
        header = next(reader)
        for cells in reader:
            line = start + reader.line_num
            if any(map(str.strip, cells[len(header) :])):
                raise GaitnbError(
                    f"{place}, line {line}, has more cells than the header. Put quotation marks "
                    f"round any cell that holds {separator!r}."
                )
            if any(map(str.strip, cells)):
                rows[line] = (cells + [""] * len(header))[: len(header)]
    except csv.Error as error:
        raise GaitnbError(f"{place} is damaged ({error}). Save it again as CSV.") from None
    return header, rows
