"""Small HTML pages, in which a user's text stays text."""

import re
from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

TEMPLATES = Path(__file__).with_name("templates")
FLAG = re.compile(r"(the option (\w+)) \(--[\w-]+\)")


def page_of(template: str, **values: Any) -> bytes:
    """Fill in one of ``templates/``, escaping every value."""
    templates = Environment(
        loader=FileSystemLoader(TEMPLATES), autoescape=True, undefined=StrictUndefined
    )
    templates.filters["for_a_report"] = for_a_report
    templates.globals["today"] = date.today().isoformat()
    templates.filters["number"] = "{:g}".format
    return templates.get_template(f"{template}.html.j2").render(values).encode(errors="replace")


def for_a_report(text: str) -> str:
    """The readers advise the flags of ``gaitnb inspect``, which a report does not take."""
    return FLAG.sub(r"\1" if "In a manifest" in text else r"\1 (-p \2)", text)
