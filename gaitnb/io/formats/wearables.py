"""The files of the public data sets with several IMUs: dsads, voisard and truong."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.io.recording import Event, Recording, Side, Signal
from gaitnb.io.tabular.decoding import decode, read_bytes
from gaitnb.io.tabular.units import DEGREE, G

CHANNELS = tuple(f"{sensor}_{axis}" for sensor in ("acc", "gyr", "mag") for axis in "xyz")
UNITS = ("m/s^2",) * 3 + ("rad/s",) * 3 + ("counts",) * 3
DSADS_POSITIONS = ("torso", "right-arm", "left-arm", "right-leg", "left-leg")
VOISARD_POSITIONS = {"_lb.txt": "lower-back", "_lf.txt": "left-foot", "_rf.txt": "right-foot"}
FEET: dict[str, Side] = {"left-foot": "left", "right-foot": "right"}
VOISARD_HZ = 100.0
LONGEST_DROP_S = 0.13
TRUONG_HEADER = "LAV,LAX,LAY,LAZ,LRV,LRX,LRY,LRZ,RAV,RAX,RAY,RAZ,RRV,RRX,RRY,RRZ"
TRUONG_NUMBERS = {"age": "Age", "height_m": "Height", "mass_kg": "Weight"}
TRUONG_WORDS = {"sex": "Gender", "sensor": "Sensor", "label": "PathologyGroup"}


def read_dsads(paths: Mapping[str, Path]) -> dict[str, Recording]:
    """A five-second segment at each position. A row of zeros is no measurement, and becomes NaN."""
    values = numbers_in(paths["txt"], 9 * len(DSADS_POSITIONS), separator=",")
    values = values.reshape(len(values), -1, 9)
    values[~values.any(axis=2)] = np.nan
    return {name: _imu(values[:, i], 25.0) for i, name in enumerate(DSADS_POSITIONS)}


def read_voisard(paths: Mapping[str, Path]) -> dict[str, Recording]:
    """One walk at each position, with both feet's events. Both count packets, and not rows."""
    events = _swings(paths[".json"], "Events")
    recordings = {}
    for ending, position in VOISARD_POSITIONS.items():
        table = numbers_in(paths[ending], 10, skip=2)
        packets, rows = np.unique(table[:, 0], return_index=True)
        if not (packets[0] >= 0 and packets[-1] < 10 * len(packets)):
            raise GaitnbError(f"{paths[ending]} has a damaged PacketCounter. Copy it again.")
        times = np.arange(packets[-1] + 1) / VOISARD_HZ
        values = interpolate(packets / VOISARD_HZ, table[rows, 1:], times, max_gap_s=LONGEST_DROP_S)
        recordings[position] = _imu(values, VOISARD_HZ, events, FEET.get(position))
    return recordings


def read_truong(paths: Mapping[str, Path]) -> tuple[dict[str, Any], Recording]:
    """What is known of the person, and their walk."""
    facts, events = truong_facts(paths["json"])
    return facts, Recording(
        truong_feet(numbers_in(paths["csv"], 16, separator=",", skip=1)), events
    )


def is_truong(text: str) -> bool:
    return text.lstrip().startswith(TRUONG_HEADER)


def truong_feet(table: np.ndarray) -> dict[str, Signal]:
    """The left foot's sensor and the right's. Gravity has been removed, and the rest is in g."""
    channels = [f"{sensor}_{axis}" for sensor in ("acc", "gyr") for axis in "vxyz"]  # v is upward
    units = ("m/s^2",) * 4 + ("rad/s",) * 4
    factors = np.repeat([G, DEGREE], 4)
    feet = zip(("imu", "imu_2"), FEET.values(), np.split(table, 2, axis=1), strict=True)
    return {
        name: Signal(
            values=(values * factors).astype(np.float32),
            unit=units,
            channels=tuple(channels),
            rate_hz=100.0,
            side=side,
        )
        for name, side, values in feet
    }


def truong_facts(path: Path) -> tuple[dict[str, Any], tuple[Event, ...]]:
    """Columns for the index, in which the publishers' NC becomes a gap; and the events."""
    events = _swings(path, "Activity")
    about = json.loads(read_bytes(path))
    known = {key: value for key, value in about.items() if value != "NC"}
    words = {name: str(known.get(key, "")).lower() for name, key in TRUONG_WORDS.items()}
    return words | {name: known.get(key, np.nan) for name, key in TRUONG_NUMBERS.items()}, events


def _imu(
    values: np.ndarray, rate_hz: float, events: tuple[Event, ...] = (), side: Side | None = None
) -> Recording:
    imu = Signal(values=values.astype(np.float32), unit=UNITS, channels=CHANNELS, rate_hz=rate_hz)
    return Recording({"imu": replace(imu, side=side)}, events)


def _swings(path: Path, called: str) -> tuple[Event, ...]:
    """Both sets list each swing's first and last sample, at 100 Hz."""
    try:
        about = json.loads(read_bytes(path))
        events = [
            Event(packet / VOISARD_HZ, side, kind)  # type: ignore[arg-type]
            for side in FEET.values()
            for swing in about[f"{side.title()}Foot{called}"]
            for kind, packet in zip(("off", "strike"), swing, strict=True)
        ]
    except (ValueError, KeyError, TypeError):
        raise GaitnbError(f"{path} does not list both feet's events. Copy it again.") from None
    return tuple(sorted(events, key=lambda event: event.time_s))


def numbers_in(
    path: Path, columns: int, *, separator: str | None = None, skip: int = 0
) -> np.ndarray:
    """A published table that has nothing but so many columns of numbers."""
    lines = [line for line in decode(read_bytes(path)).splitlines() if line.strip()][skip:]
    try:
        values = np.loadtxt(lines, delimiter=separator, ndmin=2, comments=None) if lines else None
    except ValueError:
        values = None

    if values is None or values.shape[1] != columns:
        raise GaitnbError(
            f"{path} is not as published, with {columns} numbers in each row. Get an unchanged "
            "copy of it."
        )
    return values
