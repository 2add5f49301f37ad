"""Which marker is the left heel: names mapped to roles by ``data/markers.yml``."""

import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from gaitnb.errors import GaitnbError, unknown
from gaitnb.files import shipped
from gaitnb.io.tabular.decoding import decode, read_bytes

SIDE_WORDS = {"left": ("l", "left", "lt"), "right": ("r", "right", "rt")}
Names = dict[str, list[str]]  # for each role, its names in order of preference


def find_roles(markers: Sequence[str], names: Names) -> dict[str, int]:
    """The position among ``markers`` of each role that one of them plays."""
    places: dict[str, int] = {}
    for place, marker in enumerate(markers):
        plain = re.sub(r"(?i)^\d+[-:.)\s]+|positions?$", "", marker)  # as in `8 - L_Hip`
        places.setdefault(_bare(marker), place)
        places.setdefault(_bare(plain), place)

    found = {role: [places[name] for name in names[role] if name in places] for role in names}
    roles: dict[str, int] = {}
    for role, candidates in found.items():  # a marker plays one role
        free = [place for place in candidates if place not in roles.values()]
        if free:
            roles[role] = free[0]
    return roles


def marker_names(marker_map: Path | None = None) -> Names:
    """The names that gaitnb knows, after those of the reader's own ``marker_map``."""
    known = _shipped_names()
    if marker_map is None:
        return known

    try:
        text = decode(read_bytes(marker_map, limit=10**6)).expandtabs(2).replace("\xa0", " ")
        own = _expanded(yaml.load(text, yaml.BaseLoader), known)  # every name stays text
    except (yaml.YAMLError, AttributeError, TypeError, RecursionError):
        raise GaitnbError(
            f"{marker_map} is not a marker map. Write one role on each line, as in "
            "`heel: [HEE, Ferse]` or `heel_left: M7`."
        ) from None

    taken = {name for names in own.values() for name in names}
    return {r: own.get(r, []) + [n for n in names if n not in taken] for r, names in known.items()}


@cache
def _shipped_names() -> Names:
    groups = yaml.load(shipped("data", "markers.yml").read_bytes(), yaml.BaseLoader)
    sided = [f"{role}_{side}" for role in groups["sided"] for side in SIDE_WORDS]
    return _expanded(groups, {role: [] for role in [*groups["middle"], *sided]})


def _expanded(listed: dict[str, Any], roles: Names) -> Names:
    """The names for each role, with those of a sided role spelt out for the left and the right."""
    names: Names = {}
    for key, given in listed.items():
        role = key.strip().lower()
        if role in ("middle", "sided"):
            names |= _expanded(given, roles)
            continue
        typed = given.split(",") if isinstance(given, str) else given
        if role in roles:
            names[role] = [_bare(name) for name in typed]
        elif f"{role}_left" in roles:
            for side, words in SIDE_WORDS.items():
                spelt = [s for name in typed for word in words for s in _with_side(name, word)]
                names.setdefault(f"{role}_{side}", []).extend(spelt)
        else:
            raise unknown("marker role", key, roles)
    return names


def _with_side(name: str, side: str) -> list[str]:
    """LEL is L and EL, not LE and L: a letter may follow only a longer name."""
    if "*" in name:
        return [_bare(name.replace("*", side))]
    name = _bare(name)
    return [side + name] + [name + side] * (len(name + side) > 3)


@cache
def _bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
