"""Find the accelerometers, gyroscopes and magnetometers among channels, and join them into IMUs."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.io.options import Reading, option
from gaitnb.io.recording import Side, Signal
from gaitnb.io.tabular.channels import Channel, numbered, signals_of, timed
from gaitnb.io.tabular.clocks import GAP_S
from gaitnb.io.tabular.units import DEGREE, NANOTESLA, G, Unit, unit_of

ACC = r"acc[eé]?l?\w*?(?=[\W\d_]|$)|beschleunigung|aceleraci\w+"
# Each sensor's words and SI unit, in the order of trying. `lin` has had gravity taken out.
SENSORS = {
    "lin": (rf"(lin|user|free)[a-z]*[\W_]*({ACC})|({ACC})[\W_]*(lin[a-z]*|without g)", "m/s^2"),
    "gravity": (r"gravity", "m/s^2"),
    "gyr": (
        r"gyr[a-z]*|ang[a-z]*[\W_]*(vel|rate)[a-z]*|rotation[\W_]*rate|omega|\b[wg]\b(?! ?f)",
        "rad/s",
    ),
    "acc": (rf"(total[\W_]*)?({ACC})|g[\W_]?force|^g ?f$|\ba\b", "m/s^2"),
    "mag": (r"mag(n[a-z]*)?([\W_]*field)?(?![a-z])|\b[bm]\b", "T"),
}
SIDES: dict[Side, str] = {
    "left": r"left|(?<![a-z])l[ft]?(?![a-z])",
    "right": r"(?<!up)right|(?<![a-z])r[ft]?(?![a-z])",
}


@dataclass(frozen=True, eq=False)
class Triple:
    """The x, y and z channels that share the ``stem`` of their names."""

    stem: str
    channels: tuple[Channel, ...]

    @property
    def values(self) -> np.ndarray:
        return np.column_stack([channel.values for channel in self.channels])


def triples_of(channels: Sequence[Channel]) -> list[Triple]:
    """Names such as ``acc_x``, ``gFx``, ``ACC.X 10`` and ``X-axis``, if y and z are there too."""
    found: dict[tuple, dict[str, list[Channel]]] = defaultdict(lambda: defaultdict(list))
    stems = {}
    for channel in channels:
        name = re.sub(r"(?i)[\W_]?axis", "", channel.name)
        alone = list(re.finditer(r"(?i)(?<![a-z])[xyz](?![a-z])", name))
        axis = alone[-1] if alone else re.search(r"(?i)[xyz](?=[\W\d_]*$|_)|^[xyz]", name)
        if axis:
            stem = f"{name[: axis.start()]} {name[axis.end() :]}".strip(" _.-:")
            key = (stem.casefold(), channel.unit.casefold(), len(channel.values))
            found[key][axis[0].lower()].append(channel)
            stems[key] = stem

    # With a fourth column w, they are a quaternion and no vector.
    fourths = [channel.name for channel in channels if channel.name.endswith(("w", "W"))]
    turning = {name[:-1].strip(" _.-:").casefold() for name in fourths}
    return [
        Triple(stems[key], xyz)
        for key, axes in found.items()
        if key[1] != "rotation" and (key[1] or key[0] not in turning)  # with a w, a quaternion
        for xyz in zip(axes["x"], axes["y"], axes["z"], strict=False)
    ]


def sensor_named(text: str) -> tuple[str, str] | None:
    """The sensor that a name speaks of, and the rest of the name, which tells devices apart."""
    text = text.casefold().replace("_", " ")
    for sensor, (words, _) in SENSORS.items():
        if re.search(words, text):
            return sensor, re.sub(r"\W+", " ", re.sub(words, "", text)).strip()
    return None


def _identify(triple: Triple, reading: Reading) -> tuple[str, str] | None:
    """By its name, or else by its unit or by gravity. A unit of another kind rules a sensor out."""
    unit = unit_of(triple.channels[0].unit)
    named = sensor_named(triple.stem or triple.channels[0].about)
    if named and named[0] == "mag" and unit in (unit_of("g"), unit_of("nt")):  # gauss; nanotesla
        unit = None

    if named and (unit is None or unit.si == SENSORS[named[0]][1]):
        return named[0], named[1] if triple.stem else ""
    given = [si for si in ("m/s^2", "rad/s", "T") if si in reading.units and not triple.stem]
    si = unit.si if unit else given[0] if len(given) == 1 else None
    if si is None and not triple.stem:
        if _size_of_gravity(triple):
            si = "m/s^2"
            reading.assume("The columns x, y and z look like an accelerometer's.", "units")
        else:
            reading.note(f"Nothing says what x, y and z measure. Set {option('units')} to say.")

    sensor = {"m/s^2": "acc", "rad/s": "gyr", "T": "mag"}.get(str(si))
    if sensor == "mag" and triple.stem and not _is_earths_field(triple, unit):
        return None
    if sensor:
        return (sensor, named[1] if named else triple.stem)
    return None


def _is_earths_field(triple: Triple, unit: Unit | None) -> bool:
    """T may also stand for time or temperature, so the unit alone makes no magnetometer."""
    sizes = np.linalg.norm(np.nan_to_num(triple.values), axis=1)
    return unit is not None and 1e-5 < np.median(sizes) * unit.factor < 3e-4


def with_unnamed_accelerometer(channels: Sequence[Channel], reading: Reading) -> list[Channel]:
    """In a table with no header, the first three columns in a row that together feel gravity."""
    named = list(channels)
    for first in range(len(channels) - 2):
        triple = Triple("", tuple(channels[first : first + 3]))
        size = _size_of_gravity(triple) or 0
        is_alive = (np.nan_to_num(triple.values).std(axis=0) > 1e-3 * size).all()
        sizes = np.linalg.norm(np.nan_to_num(triple.values), axis=1)
        is_rough = np.abs(np.diff(sizes, 2)).mean() > 0.02 * sizes.std()  # as no marker's path is
        fits = any(0.85 < size / g < 1.35 for g in (1, G, 1000)) and is_alive and is_rough
        if fits or (len(channels) == 3 and "m/s^2" in reading.units):
            for i, axis in enumerate("xyz", start=first):
                named[i] = replace(channels[i], name=f"acc_{axis}")
            columns = ", ".join(channel.name for channel in triple.channels)
            reading.note(f"These look like an accelerometer's axes, and are read so: {columns}.")
            break
    return named


def imu_signals(
    channels: Sequence[Channel], reading: Reading
) -> tuple[dict[str, Signal], list[Channel]]:
    """A signal for each device, ``imu``, ``imu_2`` and so on, and the channels that are left."""
    devices: dict[tuple[str, int], dict[str, Triple]] = defaultdict(dict)
    found = [(t, *named) for t in triples_of(channels) if (named := _identify(t, reading))]
    if all(sensor == "mag" and len(triple.stem) == 1 for triple, sensor, _ in found):
        found = [entry for entry in found if entry[0].stem.lower() != "m"]  # a plate's moments

    for triple, sensor, device in found:
        beside = {s for t, s, d in found if d == device and t is not triple}
        without_gravity = sensor == "acc" and not _size_of_gravity(triple)
        if sensor == "acc" and (
            ("acc" in beside and triple.stem.lower() == "a")
            or ("gravity" in beside and without_gravity)
        ):
            sensor = "lin"  # as ax beside Physics Toolbox's gFx
        again = sum(name == device and sensor in has for (name, _), has in devices.items())
        devices[device, again][sensor] = triple

    if len({sensor for has in devices.values() for sensor in has}) == sum(
        map(len, devices.values())
    ):
        devices = {("", 0): {s: t for has in devices.values() for s, t in has.items()}}

    signals: dict[str, Signal] = {}
    for sensors in filter(None, devices.values()):
        name = numbered("imu", signals)
        stem = next(iter(sensors.values())).stem
        sides = [side for side in SIDES if re.search(SIDES[side], stem, re.I)]
        side = sides[0] if len(sides) == 1 else None
        _, device = sensor_named(stem) or ("", stem)
        signals[name] = replace(_imu(sensors, reading), side=side, device=device)
        if len(devices) > 1:
            first = next(iter(sensors.values())).channels[0].name
            reading.note(f"`{name}` is the sensor with the column {first!a}.")

    used = {c for has in devices.values() for triple in has.values() for c in triple.channels}
    return signals, [channel for channel in channels if channel not in used]


def sensor_signals(channels: Sequence[Channel], reading: Reading) -> dict[str, Signal]:
    """The IMUs among a laboratory's analog channels, and signals for the rest."""
    imus, rest = imu_signals(channels, reading)
    return imus | signals_of(rest, reading)


def _imu(sensors: dict[str, Triple], reading: Reading) -> Signal:
    """One device's sensors as one signal, in SI units and on the first sensor's clock."""
    order = [sensor for sensor in ("acc", "lin", "gyr", "mag", "gravity") if sensor in sensors]
    clock = sensors[order[0]].channels[0]
    shared = "gravity" in sensors and "lin" in sensors and not sensors["lin"].channels[0].unit
    values = {}
    units = {}
    for sensor in order:
        triple = sensors[sensor]
        like = "gravity" if shared and sensor == "lin" else sensor
        units[sensor], factor = _unit(like, sensors[like], sensors.get("acc"), reading)
        values[sensor] = triple.values * factor
        own = triple.channels[0]
        if not np.array_equal(own.times_s, clock.times_s):
            gap_s = max(GAP_S, 3 / own.rate_hz)
            values[sensor] = interpolate(
                own.times_s, values[sensor], clock.times_s, max_gap_s=gap_s
            )
            reading.note("The sensors have clocks of their own, and are interpolated to the first.")

    if "acc" not in values and "lin" in values:
        values = {"acc": values.pop("lin") + values.pop("gravity", 0), **values}
        units["acc"] = units["lin"]

    if "acc" in values and not _size_of_gravity(sensors[order[0]], values["acc"]):
        reading.note("The acceleration holds no gravity, so it cannot show which way is up.")
    names = [f"{sensor}_{axis}" for sensor in values for axis in "xyz"]
    each = [units[sensor] for sensor in values for _ in "xyz"]
    return timed(np.hstack(list(values.values())), names, each, clock)


def _size_of_gravity(triple: Triple, values: np.ndarray | None = None) -> float | None:
    """The usual size of an acceleration, if most of it is as steady as gravity."""
    values = triple.values if values is None else values
    values = values[np.isfinite(values).all(axis=1) & values.any(axis=1)]
    if not len(values):
        return None

    second = int(np.clip(triple.channels[0].rate_hz, 1, len(values)))
    steady = values[: len(values) // second * second].reshape(-1, second, 3).mean(axis=1)
    low, size, high = np.percentile(np.linalg.norm(values, axis=1), [10, 50, 95]).tolist()
    # With gravity taken out, a foot rests near zero and swings far above what is left over.
    if low < 0.7 * size and high > 5 * size:
        return None
    if np.median(np.linalg.norm(steady, axis=1)) > 0.5 * size > 0.3:
        return size
    return None


def _unit(sensor: str, triple: Triple, acc: Triple | None, reading: Reading) -> Unit:
    """A sensor's unit: the option's, the file's if the values fit it, or else one that they fit."""
    si = SENSORS[sensor][1]
    written = triple.channels[0].unit
    stated = unit_of(written)
    if si in reading.units and not (stated and sensor == "lin"):
        unit = reading.units[si]
        size = _size_of_gravity(triple) if sensor == "acc" else None
        if size and not 0.5 < size * unit.factor / G < 3:
            reading.overrule(f"Gravity comes to {size * unit.factor:.3g} m/s^2", "units")
        elif stated and stated.si == si and stated != unit:
            reading.overrule(f"The file names another unit for {sensor}", "units")
        return unit

    if sensor == "mag":  # Xsens and others scale the field to no fixed unit
        spelt = {"g": Unit("T", 1e-4), "nt": NANOTESLA}
        return spelt.get(written.lower()) or stated or Unit("counts", 1)

    # A gyroscope is judged by how fast it says that it turns.
    if sensor == "gyr":
        speeds = np.linalg.norm(np.nan_to_num(triple.values), axis=1)
        fastest = np.percentile(speeds, 99)
        if stated and fastest * stated.factor < 70:  # twice what a gyroscope can measure
            return stated
        if fastest > 4000:
            return _counts("angular velocity", reading)
        name, factor = ("deg/s", DEGREE) if _is_in_degrees(triple, fastest, acc) else ("rad/s", 1)
        reading.assume(f"The angular velocity {_doubt(stated)}; its size fits {name}.", "units")
        return Unit(si, factor)

    # An accelerometer is judged by the size of gravity, if it holds that.
    size = None if sensor == "lin" else _size_of_gravity(triple)
    if stated and (size is None or 0.5 < size * stated.factor / G < 3):
        return stated
    if size is None:
        reading.assume("The acceleration names no unit, and is taken as m/s^2.", "units")
        return Unit(si, 1)

    for name, factor in (("m/s^2", 1), ("g", G), ("mg", G / 1000)):
        if 0.6 < size * factor / G < 1.9:
            reading.assume(f"The acceleration {_doubt(stated)}; gravity fits {name}.", "units")
            return Unit(si, factor)
    return stated or _counts("acceleration", reading)


def _is_in_degrees(gyroscope: Triple, fastest: float, acc: Triple | None) -> bool:
    """A foot reaches 15 rad/s, and a calm trunk 15 deg/s. Gravity tells which it is.

    It seems to turn as the sensor tips. Degrees that are read as radians would tip it far more
    than the accelerometer shows.
    """
    if not 3 < fastest < 25:
        return fastest >= 25
    if acc and _size_of_gravity(acc) and len(acc.values) == len(gyroscope.values):
        rate_hz = gyroscope.channels[0].rate_hz
        felt = np.nan_to_num(acc.values)
        gravity = gaussian_filter1d(felt, rate_hz, axis=0)
        turned = np.cumsum(np.nan_to_num(gyroscope.values), axis=0) / rate_hz
        turned -= gaussian_filter1d(turned, rate_hz / 2, axis=0)  # without its drift
        expected, seen = (
            np.linalg.norm(x, axis=1) for x in (np.cross(turned, gravity), felt - gravity)
        )
        if not 2 < (ratio := np.mean(expected) / max(np.mean(seen), 1e-9)) < 3:
            return bool(ratio >= 3)

    raise GaitnbError(
        f"The angular velocity names no unit, and its peak of {fastest:.0f} fits deg/s on a trunk "
        f"as well as rad/s on a leg. Set {option('units')} to one of those."
    )


def _doubt(stated: Unit | None) -> str:
    if stated:
        return "does not fit the unit that it names"
    return "names no unit"


def _counts(what: str, reading: Reading) -> Unit:
    reading.assume(f"The {what} fits no unit, and is left as the sensor's counts.", "units")
    return Unit("counts", 1)
