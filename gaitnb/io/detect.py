"""``read``: tell a file's format from its content, and hand it to that format's reader."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.points import marker_signals, on_even_frames, prefixes_of
from gaitnb.io.bodies.roles import find_roles, marker_names
from gaitnb.io.formats import bundles, c3d, kinect, lab_text, pose_files, pressure, wearables
from gaitnb.io.formats.c3d import is_c3d, read_c3d
from gaitnb.io.formats.foreign import refuse_if_foreign
from gaitnb.io.formats.opensim import with_opensim_units
from gaitnb.io.formats.video import is_video, read_video
from gaitnb.io.options import Reading, is_guess
from gaitnb.io.recording import Recording, Signal
from gaitnb.io.tabular.channels import JOINT_ANGLE, Channel, signals_of
from gaitnb.io.tabular.clocks import Clock
from gaitnb.io.tabular.columns import cycle_in
from gaitnb.io.tabular.decoding import check_size, decodings, read_bytes
from gaitnb.io.tabular.inertial import imu_signals, triples_of, with_unnamed_accelerometer
from gaitnb.io.tabular.tables import table_of
from gaitnb.io.tabular.text import lines_of
from gaitnb.io.tabular.units import unit_of

ORDER = ("markers", "skeleton", "emg", "imu", "force", "pressure", "angles", "channels", "video")
PACKED = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")  # zip and xlsx; an empty zip; xls


def read(
    path: str | Path,
    *,
    rate_hz: float | None = None,
    units: str | Sequence[str] | None = None,
    up: str | None = None,
    marker_map: str | Path | None = None,
    person: int | None = None,
    height_m: float | None = None,
    cycle: bool = False,
) -> Recording:
    """Read one trial from a laboratory, a depth camera, a pose tracker or a phone, into SI units.

    ``book/guide/your_data.md`` lists the formats. What had to be assumed is in the recording's
    ``notes``, and a guess that an option could overrule is also given as a warning.

    Parameters
    ----------
    path
        A file, or the folder or zip that a phone app or OpenPose wrote.
    rate_hz
        Frames per second. It replaces the file's own rate and time stamps.
    units
        The file's units, as in ``"mm"`` or ``"ms, g, deg/s"``. They replace those that it names.
    up
        The file's upward axis for points: ``x``, ``y``, ``z``, ``-x``, ``-y`` or ``-z``.
    marker_map
        A YAML file with more marker names, in the form of ``data/markers.yml``.
    person
        Which of several people in the file to read, counted from 1.
    height_m
        The person's height, which gives a size to points that were found in a picture.
    cycle
        The table is one normalised gait cycle, with a column for each curve, and has no rate.

    Returns
    -------
    Recording
        With a signal for each sensor in the file. Points are (frames, points, 3), in metres.

    Examples
    --------
    >>> import gaitnb
    >>> recording = gaitnb.read("data/samples/simulated_markers.c3d")
    >>> markers = recording["markers"]
    >>> len(markers.values), markers.rate_hz, markers.unit
    (361, 120.0, 'm')
    """
    options = {"rate_hz": rate_hz, "units": units, "up": up, "marker_map": marker_map}
    recording = read_with(
        Path(path), Reading.with_options(**options, person=person, height_m=height_m, cycle=cycle)
    )
    for note in filter(is_guess, recording.notes):
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return recording


def check_file_size(path: Path) -> None:
    """Refuse a file that is over its format's limit, without reading it."""
    if path.is_file() and is_c3d(read_bytes(path, 512)):  # which checks the limit for any file
        check_size(path.stat().st_size, path, c3d.MAX_BYTES)


def read_with(path: Path, reading: Reading) -> Recording:
    """``read`` without the warnings, for callers that show the notes."""
    path = path.expanduser()
    head = b"" if path.is_dir() else read_bytes(path, 512)
    refuse_if_foreign(path, head)
    with np.errstate(all="ignore"):  # a damaged file may hold any number
        if path.is_dir():
            recording = _from_bundle(bundles.folder_bundle(path), str(path), reading)
        elif pose_files.is_array(path, head):
            recording = Recording(pose_files.read_array(path, reading))
        elif head.startswith(PACKED):
            recording = _from_bundle(bundles.packed_bundle(path), str(path), reading)
        elif is_video(head):
            recording = Recording({"video": read_video(path, reading)})
        elif is_c3d(head) or path.suffix.lower() == ".c3d":
            recording = read_c3d(path, reading)
        else:
            recording = _from_text_file(path, reading)

    if not recording.signals:
        raise GaitnbError(f"{path} has no marker or channel with a value. Export it again.")
    names = sorted(recording.signals, key=lambda name: ORDER.index(name.split("_")[0]))
    return Recording({n: recording[n] for n in names}, recording.events, tuple(reading.notes))


def _from_text_file(path: Path, reading: Reading) -> Recording:
    """A tracker's JSON or a table, with what a logger left in the files beside it."""
    encoding, text = decodings(read_bytes(path))[0]
    if re.match(r'\s*(\[\s*)?\{\s*"', text):
        return Recording(pose_files.read_json({path.name: text}, str(path), reading))
    about = [path.parent / "meta" / "time.csv", path.parent / "Metadata.csv"]
    beside = {file.name: partial(bundles.text_of, file) for file in about if file.is_file()}
    recording = _from_text(text, path.name, str(path), reading, beside)
    if wearables.is_truong(text) and path.with_suffix(".json").is_file():
        recording = replace(recording, events=wearables.truong_facts(path.with_suffix(".json"))[1])
    if encoding == "cp1252":
        reading.note("The file is not in UTF-8, and its names were read as Windows-1252.")
    return recording


def _from_bundle(bundle: bundles.Bundle, place: str, reading: Reading) -> Recording:
    """One recording from a folder, a zip or a workbook."""
    frames = {name: text() for name, text in bundle.items() if bundles.is_frame(name)}
    if frames:
        return Recording(pose_files.read_json(frames, place, reading))

    channels = bundles.sensor_channels(bundle, place, reading)
    if channels:
        return Recording(_signals(channels, place, reading))

    members = list(bundle)
    if len(members) > 1 and members[0].endswith(".sheet"):
        numbers = {member: len(re.findall(r"\d+", bundle[member]())) for member in members}
        members = [max(numbers, key=numbers.__getitem__)]
        tables = sum(count > min(200, numbers[members[0]] / 4) for count in numbers.values())
        if tables > 1:
            raise GaitnbError(
                f"{place} has {tables} sheets of numbers, which may be several sensors or several "
                "trials. Put one trial's columns side by side, or save each sheet as its own file."
            )
        reading.note(
            f"Of {len(bundle)} sheets, number {list(bundle).index(members[0]) + 1} was read. The "
            "others have too few numbers to be a recording."
        )

    if len(members) != 1 and sorted(map(bundles.table_name, members)) != ["pressure", "skeleton"]:
        raise GaitnbError(
            f"{place} is not the export of one recording: it holds {len(members)} tables, and no "
            "sensor's such as Accelerometer.csv. Give one file, unpacked; a folder with a "
            "manifest.csv is a data set."
        )

    parts = [_from_text(bundle[member](), member, place, reading, {}) for member in members]
    return Recording({k: v for part in parts for k, v in part.signals.items()}, parts[0].events)


def _from_text(
    text: str, name: str, place: str, reading: Reading, beside: bundles.Bundle
) -> Recording:
    """Try the formats that have a sign of their own, and else read a logger's columns."""
    lines = lines_of(text, place)
    if lab_text.is_trc(lines):
        return lab_text.read_trc(lines, place, reading)
    if lab_text.is_nexus(lines):
        return lab_text.read_nexus(lines, place, reading)

    table = table_of(lines, place)
    if reading.cycle:
        return Recording({"channels": cycle_in(table, reading)})
    if wearables.is_truong(text):
        return Recording(wearables.truong_feet(table.grid(16, what="a walk of truong")))

    skeleton = kinect.skeleton_in(table, reading)
    if skeleton:
        return Recording({"skeleton": skeleton})
    if pressure.is_image(table):
        return Recording({"pressure": pressure.image_in(table)})

    poses = pose_files.poses_in(table, reading)
    if poses:
        return Recording(poses)

    channels = bundles.logger_channels(table, bundles.table_name(name), beside, reading)
    if channels:
        channels = with_opensim_units(bundles.with_pauses(channels, beside, reading), lines)

    if all(re.fullmatch(r"column \d+", channel.name) for channel in channels):
        channels = with_unnamed_accelerometer(channels, reading)
    return Recording(_signals(channels, place, reading), lab_text.qualisys_events(table, reading))


def _signals(channels: list[Channel], place: str, reading: Reading) -> dict[str, Signal]:
    """Sort a table's channels into worn sensors, a body's points and the rest."""
    imus, channels = imu_signals(channels, reading)
    names = marker_names(reading.marker_map)
    triples = triples_of(channels)
    stems = [triple.stem for triple in triples]
    bare = [s.removeprefix(p) for s, p in zip(stems, prefixes_of(stems, names), strict=True)]
    units = [unit_of(triple.channels[0].unit) for triple in triples]
    is_body = len(find_roles(bare, names)) >= 2
    points = [t for t, u in zip(triples, units, strict=True) if (u.si == "m" if u else is_body)]
    points = [t for t in points if t.channels[0].unit == points[0].channels[0].unit]
    points = [t for t in points if len(t.values) == len(points[0].values)]
    markers = {}
    if points and (is_body or len(points) > 2):
        first = points[0].channels[0]
        clock = Clock(
            rows=np.arange(len(first.values)), times_s=first.times_s, rate_hz=first.rate_hz
        )
        markers = marker_signals(
            on_even_frames(np.stack([triple.values for triple in points], axis=1), clock, place),
            [triple.stem for triple in points],
            rate_hz=first.rate_hz,
            start_s=float(first.times_s[0]),
            unit=unit_of(first.unit),
            place=place,
            reading=reading,
        )
        used = {channel for triple in points for channel in triple.channels}
        channels = [channel for channel in channels if channel not in used]

    rest = [c if c.about == JOINT_ANGLE else replace(c, about="") for c in channels]
    return markers | imus | signals_of(rest, reading)
