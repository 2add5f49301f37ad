"""One recording in several tables: the folder, zip or workbook that a phone app exports."""

import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path, PurePosixPath

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.formats import worker
from gaitnb.io.formats.isolation import isolated
from gaitnb.io.options import Reading
from gaitnb.io.tabular.channels import Channel
from gaitnb.io.tabular.columns import channels_of
from gaitnb.io.tabular.decoding import check_size, decode, read_bytes
from gaitnb.io.tabular.tables import Table, table_of
from gaitnb.io.tabular.text import lines_of

Bundle = Mapping[str, Callable[[], str]]  # each member's name, and how to get its text
MAX_MEMBERS = 200_000  # an hour of OpenPose's frames
DAMAGED = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)
# The tables that hold motion, with Sensor Logger's unit for each. Others, such as the location,
# are never opened.
SENSOR_TABLES = {
    "totalacceleration": "m/s^2",
    "accelerometer": "m/s^2",
    "accelerationwithoutg": "",
    "accelerationwithg": "",
    "acceleration": "",
    "acc": "",
    "linearacceleration": "",
    "linearaccelerometer": "",
    "accelerometeruncalibrated": "",  # g on iOS, m/s^2 on Android
    "gravity": "m/s^2",
    "gyroscope": "rad/s",
    "gyro": "",
    "gyroscopeuncalibrated": "rad/s",
    "magnetometer": "uT",
    "magnetometeruncalibrated": "uT",
    "rawdata": "",
}


def table_name(member: str) -> str:
    """``export/Linear Acceleration.csv`` is ``linearacceleration``."""
    return re.sub("[^a-z]", "", PurePosixPath(member.replace("\\", "/")).stem.casefold())


def _is_table(member: str) -> bool:
    hidden = any(part.startswith((".", "__MACOSX")) for part in PurePosixPath(member).parts)
    is_text = member.lower().endswith((".csv", ".tsv", ".txt", ".trc")) or is_frame(member)
    return is_text and not hidden


def is_frame(member: str) -> bool:
    """Whether it is named as OpenPose names each frame of a video."""
    return bool(re.search(r"(?i)\d(_keypoints)?\.json$", member))


def text_of(path: Path) -> str:
    return decode(read_bytes(path))


def folder_bundle(folder: Path) -> Bundle:
    paths = {p.relative_to(folder).as_posix(): p for p in islice(folder.rglob("*"), MAX_MEMBERS)}
    return {name: partial(text_of, paths[name]) for name in sorted(paths) if _is_table(name)}


def packed_bundle(path: Path) -> Bundle:
    """The tables of a zip or the sheets of a workbook. Nothing is unpacked to disk."""

    def opened(use: Callable[[zipfile.ZipFile], list]) -> list:
        try:
            with zipfile.ZipFile(path) as archive:
                return use(archive)
        except DAMAGED:
            raise GaitnbError(
                f"{path} is cut short, damaged or locked by a password. Copy or export it again."
            ) from None

    size = path.stat().st_size
    if read_bytes(path, 2) == b"PK":
        members = opened(zipfile.ZipFile.infolist)
        if not any(m.filename.startswith("xl/") or m.filename == "content.xml" for m in members):
            tables = [member for member in members if _is_table(member.filename)]
            check_size(sum(member.file_size for member in tables), path)
            return {
                m.filename: partial(lambda m: decode(opened(lambda z: [z.read(m)])[0]), m)
                for m in tables
            }
        check_size(size := sum(member.file_size for member in members), path)

    sheets = isolated(worker.workbook, path, size=size, what="a workbook")
    return {f"{name}.sheet": partial(str, text) for name, text in sheets.items() if text.strip()}


def sensor_channels(bundle: Bundle, place: str, reading: Reading) -> list[Channel]:
    """The channels of the tables that are named after a motion sensor; there may be none."""
    found: dict[str, str] = {}
    for member in bundle:
        name = table_name(member)
        if name in SENSOR_TABLES and found.setdefault(name, member) != member:
            raise GaitnbError(f"{place} holds several recordings. Give the folder of one of them.")

    if "totalacceleration" in found or {"accelerometer", "gravity"} <= found.keys():
        found.pop("accelerometeruncalibrated", None)
    for sensor in ("gyroscope", "magnetometer"):
        if sensor in found:
            found.pop(f"{sensor}uncalibrated", None)

    channels = []
    for name in sorted(found, key=list(SENSOR_TABLES).index):
        text = bundle[found[name]]()
        where = f"{place} ({name})"
        if len(text) < 1000 and not re.search(r"\d[.,]\d", text):
            reading.note(f"The table of the {name} is empty, and was left out.")
        else:
            table = table_of(lines_of(text, where), where)
            channels += logger_channels(table, name, bundle, reading)

    if channels and (
        others := sum("meta" not in m.lower() for m in bundle if m not in found.values())
    ):
        reading.note(
            f"Tables that are not the phone's main motion sensors were left out: {others}."
        )
    return with_pauses(channels, bundle, reading) if channels else []


def logger_channels(table: Table, name: str, beside: Bundle, reading: Reading) -> list[Channel]:
    """One table's channels. Sensor Logger's say only x, y and z, so the ``name`` tells the rest."""
    is_sensor_logger = "seconds_elapsed" in "".join(map("".join, table.above[-1:])).casefold()
    name = next((n for n in sorted(SENSOR_TABLES, key=len, reverse=True) if n in name), name)
    linear = name == "accelerationwithoutg" or (is_sensor_logger and name == "accelerometer")
    about = "linear acceleration" if linear else name
    unit = SENSOR_TABLES.get(name, "") if is_sensor_logger else ""
    sign = 1
    if is_sensor_logger and re.search("acc|gravity", name) and _has_apples_signs(beside):
        reading.note("An iPhone's acceleration has the opposite sign to others'. It is reversed.")
        sign = -1

    channels = []
    for channel in channels_of(table, reading, about):
        if len(channel.name) == 1:
            channel = replace(channel, unit=channel.unit or unit, values=sign * channel.values)
        channels.append(channel)
    return channels


def _has_apples_signs(bundle: Bundle) -> bool:
    """Sensor Logger keeps those on iOS, unless its setting to standardise them is on."""
    for member in bundle:
        if table_name(member) == "metadata":
            words = set(re.split(r"[\s,;\"]+", bundle[member]().lower()))
            return "ios" in words and not {"standardisation", "true"} <= words
    return False


def with_pauses(channels: list[Channel], bundle: Bundle, reading: Reading) -> list[Channel]:
    """phyphox stops its clock during a pause, which would join two unrelated moments."""
    member = next((m for m in bundle if table_name(m) in ("time", "metadatatime")), None)
    if member is None or reading.rate_hz:
        return channels

    number = r"(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)"
    starts = re.findall(rf"(?im)^\W*start\W+{number}\W+?{number}", bundle[member]())
    own, wall = (
        np.array([[float(n.replace(",", ".")) for n in row] for row in starts]).reshape(-1, 2).T
    )
    paused = wall - own - (wall - own)[:1]
    inside = (own > channels[0].times_s[0]) & (own < channels[0].times_s[-1])
    if not inside.any() or (np.diff(own) < 0).any() or not (np.diff(paused) >= 0).all():
        return channels

    reading.note(f"Pauses in the recording are kept as gaps in time: {inside.sum()}.")
    return [
        replace(c, times_s=c.times_s + paused[(np.searchsorted(own, c.times_s) - 1).clip(0)])
        for c in channels
    ]
