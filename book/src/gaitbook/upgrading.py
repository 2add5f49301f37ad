"""All that opens the handouts and the reports of an earlier release."""

import re
from collections.abc import Iterable
from functools import cache

import yaml

from gaitnb.files import shipped


def with_present_imports(code: str) -> str:
    """A cell of any handout. The first ones import their checks from ``gaitnb.course``."""
    return re.sub(r"\bgaitnb\.course(\.teaching)?\b", "gaitbook.teaching", code)


def earlier_digests(check: str) -> list[str]:
    """The digests of a check of this name, as earlier releases handed it out."""
    return _earlier_checks().get(check, [])


@cache
def _earlier_checks() -> dict[str, list[str]]:
    return yaml.safe_load(shipped("data", "earlier_checks.yml").read_bytes())


def unlisted_files(names: Iterable[str]) -> list[str]:
    """Those of a report's files that the first release wrote without listing: a saved model's."""
    return [name for name in names if name.endswith(("/model.json", "/weights.safetensors"))]
