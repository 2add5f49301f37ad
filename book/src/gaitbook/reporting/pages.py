"""Small HTML pages and CSV files, in which a user's text stays text."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

TEMPLATES = Path(__file__).with_name("templates")
FORMULA_MARKS = ("=", "+", "-", "@")
FLAG = re.compile(r"(the option (\w+)) \(--[\w-]+\)")
NUMBER = re.compile(r"[-+]?[0-9]+([.,][0-9]+)?")


def page_of(template: str, **values: Any) -> bytes:
    """Fill in one of ``templates/``, escaping every value."""
    templates = Environment(
        loader=FileSystemLoader(TEMPLATES), autoescape=True, undefined=StrictUndefined
    )
    templates.filters["for_a_report"] = for_a_report
    templates.globals["today"] = date.today().isoformat()
    templates.filters["number"] = "{:g}".format
    return templates.get_template(f"{template}.html.j2").render(values).encode(errors="replace")


def csv_of(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with the mark by which Excel knows it, and no text that it would run as a formula."""
    file = io.StringIO()
    csv.writer(file).writerows(map(_inert, row) for row in rows)
    return file.getvalue().encode("utf-8-sig", errors="replace")


def _inert(value: object) -> object:
    is_formula = (
        isinstance(value, str) and value.lstrip().startswith(FORMULA_MARKS) and value != "-"
    )
    if is_formula and not NUMBER.fullmatch(str(value)):
        return f"'{value}"
    return value


def for_a_report(text: str) -> str:
    """The readers advise the flags of ``gaitnb inspect``, which a report does not take."""
    return FLAG.sub(r"\1" if "In a manifest" in text else r"\1 (-p \2)", text)
