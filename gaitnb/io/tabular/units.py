"""Units as people spell them, and the factors that turn them into SI."""

import math
import re
import unicodedata
from typing import NamedTuple

G = 9.80665  # m/s^2
DEGREE = math.pi / 180
SPELLINGS = {
    "m": {
        1: "m meter meters metre metres",
        1e-2: "cm centimeters centimetres",
        1e-3: "mm millimeter millimeters millimetre millimetres",
        0.0254: "in inch inches",
    },
    "s": {
        1: "s sec secs second seconds",
        86_400: "day days",
        60: "min minutes",
        1e-3: "ms msec millis millisecond milliseconds",
        1e-4: "100us",
        1e-6: "us μs micros microseconds",
        1e-9: "ns nanos nanoseconds",
    },
    "m/s^2": {1: "m/s2 m/s/s ms2 ms-2 mps2 m/sec2", G: "g", G / 1000: "mg", 1e-3: "mm/s2"},
    "rad/s": {1: "rad/s rad/sec rads rads-1 radians/s", DEGREE: "deg/s deg/sec degrees/s dps °/s"},
    "rad": {1: "rad radian radians", DEGREE: "deg degree degrees °"},
    "T": {1: "t tesla", 1e-3: "mt", 1e-4: "gauss", 1e-6: "ut μt microtesla"},
    "V": {1: "v volt volts", 1e-3: "mv millivolts", 1e-6: "uv μv microvolts"},
    "N": {1: "n nt newton newtons", 1e3: "kn"},
    "N m": {1: "nm n-m ntm", 1e-3: "nmm n-mm ntmm"},
    "m/s": {1: "m/s", 1e-3: "mm/s"},
}


class Unit(NamedTuple):
    """Multiply by ``factor`` to get the unit ``si``."""

    si: str
    factor: float


UNITS = {
    spelling: Unit(si, factor)
    for si, factors in SPELLINGS.items()
    for factor, spellings in factors.items()
    for spelling in spellings.split()
}
NANOTESLA = Unit("T", 1e-9)


def unit_of(text: str) -> Unit | None:
    """The unit that ``text`` spells in any letter case, as ``m/s²``, ``[deg/s]`` or ``µV``."""
    if text.strip(" ()[]") == "nT":  # in any other case it is a force plate's newton
        return NANOTESLA
    text = text.replace("º", "°").replace("\N{RING ABOVE}", "°").replace("_", "/")
    plain = unicodedata.normalize("NFKC", text).casefold().replace("\N{MINUS SIGN}", "-")
    return UNITS.get(re.sub(r"[\s^*.·()\[\]]", "", plain))
