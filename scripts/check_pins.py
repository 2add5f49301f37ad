"""Ask the package index whether every pin in constraints.txt has a wheel for each named system.

Usage: python -m scripts.check_pins

It installs and runs nothing, and cannot see a dependency that only another system has.
"""

import os
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import requests
from packaging import tags
from packaging.specifiers import SpecifierSet
from packaging.utils import InvalidWheelFilename, canonicalize_name, parse_wheel_filename
from packaging.version import Version

from gaitnb.files import shipped

INDEX = os.environ.get("PIP_INDEX_URL", "https://pypi.org/simple").rstrip("/")
PYTHONS = [(3, 11), (3, 12), (3, 13)]


def linux(machine: str, glibc: int) -> list[str]:
    names = ["manylinux1", "manylinux2010", "manylinux2014"]
    names += [f"manylinux_2_{minor}" for minor in range(5, glibc + 1)]
    return [f"{name}_{machine}" for name in names]


SYSTEMS = {
    "Linux, x86-64": linux("x86_64", glibc=28),
    "macOS 14, Apple Silicon": list(tags.mac_platforms((14, 0), "arm64")),
    "Windows, x86-64": ["win_amd64"],
}


def wheels_of(pin: str) -> Iterator[tuple[frozenset[tags.Tag], SpecifierSet]]:
    """The tags of each of a release's wheels, and the Pythons that it asks for."""
    name, version = pin.split("==")
    answer = requests.get(f"{INDEX}/{canonicalize_name(name)}/", timeout=60)
    answer.raise_for_status()
    for attributes, file in re.findall(r"<a ([^>]*)>\s*([^<\s]+\.whl)", answer.text):
        with suppress(InvalidWheelFilename):
            _, own, _, marks = parse_wheel_filename(file)
            if own == Version(version):
                needs = re.search(r'data-requires-python="([^"]*)"', attributes)
                text = needs[1].replace("&gt;", ">").replace("&lt;", "<") if needs else ""
                yield marks, SpecifierSet(text)


def gaps(pin: str) -> list[str]:
    wheels, found = list(wheels_of(pin)), []
    for system, platforms in SYSTEMS.items():
        for python in PYTHONS:
            abi, number = "cp{}{}".format(*python), "{}.{}".format(*python)
            usable = {*tags.cpython_tags(python, [abi], platforms)}
            usable |= {*tags.compatible_tags(python, abi, platforms)}
            if not any(marks & usable and f"{number}.9" in needs for marks, needs in wheels):
                found.append(f"{pin} has no wheel for {system} with Python {number}")
    return found


if __name__ == "__main__":
    pins = re.findall(r"^[\w.-]+==\S+", shipped("constraints.txt").read_text(), re.M)
    with ThreadPoolExecutor(8) as pool:
        missing = [gap for found in pool.map(gaps, pins) for gap in found]
    print(*missing, f"{len(pins)} pins, {len(missing)} gaps", sep="\n")
    sys.exit(bool(missing))
