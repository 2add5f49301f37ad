"""Sort named channels into signals: IMUs, EMG, forces and the rest."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gaitnb.io.bodies.points import distinct
from gaitnb.io.options import Reading
from gaitnb.io.recording import Signal
from gaitnb.io.tabular.units import Unit, unit_of

MUSCLE = re.compile(
    r"emg|tib\w*[\W_]*(ant|post)|ant\w*[\W_]*tib|gast|sol(eus|\b)|(?<![a-z])[lr]?rec(t|\b)|vast"
    r"|v ?(med|lat)|hams|quad|bicep|semi|glut|peron|fibular|adduct|erector|tensor"
    r"|(?<![a-z])[lr]?(ta|gm|gl|mg|lg|rf|bf|vl|vm|st)(?![a-z])",
    re.I,
)
LEAST_EMG_HZ = 200
JOINT_ANGLE = "joint angle"  # the description of a channel of the signal `angles`


@dataclass(frozen=True, eq=False)
class Channel:
    """One column of a file, in the unit that the file names. ``about`` is its description."""

    name: str
    unit: str
    values: np.ndarray
    times_s: np.ndarray
    rate_hz: float
    about: str = ""


def timed(values: np.ndarray, names: Sequence[str], units: Sequence[str], clock: Channel) -> Signal:
    """A signal on a channel's clock. It keeps the times only if they are uneven."""
    times = clock.times_s
    rate_hz = clock.rate_hz
    in_frames = (times - times[0]) * rate_hz
    strays = np.abs(in_frames - np.arange(len(times)))
    even = strays.max() < 0.01
    return Signal(
        values=np.where(np.abs(values) < 1e30, values, np.nan).astype(np.float32),
        unit=units[0] if len(set(units)) == 1 else tuple(units),
        channels=distinct(re.sub(r"^.*:(?=\S)", "", name) for name in names),  # Person:LKneeAngle
        rate_hz=rate_hz,
        start_s=float(times[0]),
        times_s=None if even else times,
    )


def numbered(name: str, signals: dict[str, Signal]) -> str:
    """``imu``, then ``imu_2`` and so on."""
    return distinct([*signals, name])[-1]


def _is_emg(channel: Channel, unit: Unit | None, *, beside_emg: bool = False) -> bool:
    """A muscle's name is not enough: it needs volts, the word EMG, or a trace that swings.

    ``beside_emg``, any name will do for a few millivolts that swing, in bursts.
    """
    text = f"{channel.name} {channel.about}"
    if not MUSCLE.search(text):
        return beside_emg and unit is not None and unit.si == "V" and _bursts(channel, unit)
    if unit:
        return unit.si == "V"
    if "emg" in channel.name.lower():
        return True

    values = channel.values[np.isfinite(channel.values)]
    if channel.unit or len(values) < 3:
        return False

    crossings_hz = np.diff(values > np.median(values)).mean() * channel.rate_hz
    return "emg" in text.lower() or (channel.rate_hz >= LEAST_EMG_HZ and crossings_hz > 40)


def _bursts(channel: Channel, unit: Unit) -> bool:
    """An unused input hisses evenly, and a plate's amplifier is slow."""
    values = np.nan_to_num(channel.values) * unit.factor
    crossings_hz = np.diff(values > np.median(values)).mean() * channel.rate_hz
    quiet, loud = np.percentile(np.abs(values - np.median(values)), [50, 99])
    return crossings_hz > 40 and 0 < 5 * quiet < loud < 0.02


def signals_of(channels: Sequence[Channel], reading: Reading) -> dict[str, Signal]:
    """``emg``, ``force``, ``angles`` and ``channels``, in SI units, one signal for each clock."""
    groups: dict[tuple, list[tuple[Channel, str, float]]] = defaultdict(list)
    has_emg = any(_is_emg(channel, unit_of(channel.unit)) for channel in channels)
    for channel in channels:
        unit = unit_of(channel.unit)
        if _is_emg(channel, unit, beside_emg=has_emg):
            if unit and reading.units.get("V", unit) != unit:
                reading.overrule("The file names another unit for the EMG", "units")
            kind = "emg"
            unit = reading.units.get("V", unit)
        elif unit and unit.si == "rad" and channel.about == JOINT_ANGLE:
            kind = "angles"
        else:
            kind = "force" if unit and unit.si in ("N", "N m") else "channels"
        if unit is None and not channel.unit:
            reading.note("Channels with the unit `unknown` name none, and are left as they are.")
        si, factor = unit or (distinct([channel.unit or "unknown"])[0], 1.0)
        clock = (len(channel.times_s), channel.times_s[0], channel.times_s[-1])
        groups[kind, clock].append((channel, si, factor))

    signals: dict[str, Signal] = {}
    for (kind, _), group in groups.items():
        values = np.column_stack([channel.values * factor for channel, _, factor in group])
        names = [channel.name for channel, _, _ in group]
        units = [si for _, si, _ in group]
        signals[numbered(kind, signals)] = timed(values, names, units, group[0][0])
    return signals
