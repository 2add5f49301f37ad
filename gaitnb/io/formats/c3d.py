"""C3D files, through ezc3d."""

import struct
import tempfile
from dataclasses import replace
from itertools import count, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.labels import events_from
from gaitnb.io.bodies.points import marker_signals
from gaitnb.io.bodies.roles import find_roles, marker_names
from gaitnb.io.formats import worker
from gaitnb.io.formats.isolation import isolated
from gaitnb.io.formats.plates import plate_forces
from gaitnb.io.options import Reading, option
from gaitnb.io.recording import Recording
from gaitnb.io.tabular.channels import Channel
from gaitnb.io.tabular.decoding import check_size, read_bytes
from gaitnb.io.tabular.inertial import sensor_signals
from gaitnb.io.tabular.units import unit_of

MAX_BYTES = 500 * 10**6  # ezc3d needs about ten times a file's size in memory
NOT_POSITIONS = ("ANGLES", "FORCES", "MOMENTS", "POWERS", "SCALARS", "REACTIONS")
MOST_FRAMES = 2**16 - 1  # that a header can count
Parameters = dict[str, Any]


class Header(NamedTuple):
    first: int
    frames: int
    data_start: int
    frame_bytes: int
    points: int
    word: str  # how a coordinate is stored, for NumPy
    scale: float


def is_c3d(head: bytes) -> bool:
    return len(head) > 24 and 0 < head[0] < 32 and head[1] == 0x50 and b"\0" in head


def read_c3d(path: Path, reading: Reading) -> Recording:
    """Markers, analog channels and labelled events. Time 0 is the laboratory's first frame."""
    size = path.stat().st_size
    check_size(size, path, MAX_BYTES)
    header = _check_header(path, size)
    file = isolated(worker.c3d, path, size=size, what="a C3D file")
    first = header.first
    frames = header.frames
    if _follows_the_header(file, header, size):
        _read_by_header(file, header, path, reading)

    start = np.nan_to_num(_numbers(file["parameters"], "TRIAL:ACTUAL_START_FIELD")) % 2**16
    if first + frames == MOST_FRAMES:
        first, frames = _extent(header, file["parameters"], path)
        _read_on(file, header, frames, path)
    elif len(start) == 2 and start[0] == first + 1:  # the header has only the lower of two words
        first += int(start[1]) * 2**16

    parameters = file["parameters"]
    points = file["points"]
    analogs = file["analogs"]
    if points.size and len(points) < frames:
        raise GaitnbError(
            f"Only {len(points):,} of the {frames:,} frames of {path} could be read. "
            "Copy it again, or export it in shorter trials or as TRC."
        )

    rate_hz = reading.rate(float(f"{file['rate_hz']:.7g}"))
    if not 1e-3 < rate_hz < 1e6:
        raise GaitnbError(f"{path} gives no frame rate. Set {option('rate_hz')}.")

    signals = {}
    start_s = first / rate_hz
    prefixes = [p for key in parameters if "PREFIXES" in key for p in _texts(parameters, key)]
    if points.size:
        labels = _padded(_texts(parameters, "POINT:LABELS"), points.shape[1])
        outputs = {name for key in NOT_POSITIONS for name in _texts(parameters, f"POINT:{key}")}
        labels = [f"{label} angles" if label in outputs else label for label in labels]
        signals = marker_signals(
            points,
            labels,
            rate_hz=rate_hz,
            start_s=start_s,
            unit=unit_of("".join(_texts(parameters, "POINT:UNITS")[:1])),
            place=str(path),
            reading=reading,
            stated_prefixes=prefixes,
        )

    if analogs.size:
        analog_hz = rate_hz * max(1, round(len(analogs) / max(len(points), frames)))
        times = start_s + np.arange(len(analogs)) / analog_hz
        texts = (_texts(parameters, f"ANALOG:{key}") for key in ("LABELS", "UNITS", "DESCRIPTIONS"))
        described = zip(analogs.T, *(_padded(t, analogs.shape[1]) for t in texts), strict=True)
        channels = [
            Channel(
                _unprefixed(name, [reading.owner, *prefixes]), unit, values, times, analog_hz, about
            )
            for values, name, unit, about in described
        ]
        channels = _with_calibrated_plates(channels, file, reading)
        signals |= sensor_signals(channels, reading)

    if not signals and b"ROTATION" in read_bytes(path, header.data_start) and not header.points:
        raise GaitnbError(
            f"{path} has no markers. If it holds only the rotations of segments, as Theia3D's "
            "files do, export the joints' positions from Visual3D as C3D or TRC."
        )
    if not signals:
        raise GaitnbError(f"{path} holds no marker or channel that was ever seen. Export it again.")

    stretch = file["rate_hz"] / rate_hz if reading.rate_hz else 1  # events stay on their frames
    labelled = [(label, side, time * stretch) for label, side, time in _labelled(file, reading)]
    return Recording(signals, events_from(labelled, reading))


def _with_calibrated_plates(
    channels: list[Channel], file: dict[str, Any], reading: Reading
) -> list[Channel]:
    """Plates above type 3 store what their amplifiers gave, whatever unit they name."""
    parameters = file["parameters"]
    clock = channels[0]
    types = _numbers(parameters, "FORCE_PLATFORM:TYPE")
    wired = _numbers(parameters, "FORCE_PLATFORM:CHANNEL")
    raw = set()
    for kind, numbers in zip(types, np.array_split(wired, len(types) or 1), strict=False):
        raw |= set(numbers) if kind > 3 else set()

    for place, channel in enumerate(channels):
        if place + 1 in raw and channel.unit.lower().startswith("n"):
            channels[place] = replace(channel, unit="counts")

    plates = [plate for plate in file["plates"] if len(plate["force"]) == len(clock.values)]
    if not plates:
        if raw:
            reading.note("The force plates could not be calibrated, so their channels are raw.")
        return channels

    labels = _texts(parameters, "POINT:LABELS")[: file["points"].shape[1]]
    bare = [label.removeprefix(reading.owner) for label in labels]
    roles = find_roles(bare, marker_names(reading.marker_map))
    markers = {role: file["points"][:, place] for role, place in roles.items()}
    forces = plate_forces(plates, markers, clock.rate_hz, reading)
    for name, values in forces.items():
        channels.append(replace(clock, name=name, unit="N", values=values, about=""))
    return channels


def _follows_the_header(file: dict[str, Any], header: Header, size: int) -> bool:
    """Whether the parameters, which ezc3d believes, lay a frame out wrongly."""
    frames, points = file["points"].shape[:2]
    words = 4 * points + file["analogs"].size / max(frames, 1)
    stated = round(words) * np.dtype(header.word).itemsize
    spare = [
        size - header.data_start - header.frames * each for each in (header.frame_bytes, stated)
    ]
    return bool(points) and stated != header.frame_bytes and not 0 <= spare[1] < spare[0]


def _read_by_header(file: dict[str, Any], header: Header, path: Path, reading: Reading) -> None:
    """The markers alone, since nothing says what the other numbers of a frame are."""
    mismatch = "The header and POINT:USED or ANALOG:USED disagree on what a frame holds"
    if not header.scale:  # DEC's own kind of number
        raise GaitnbError(f"{path}: {mismatch}. Open it in its own program, and export it again.")

    length = header.frames * header.frame_bytes
    stored = np.frombuffer(read_bytes(path)[header.data_start :][:length], header.word)

    # A frame starts with four numbers for each point. The fourth is negative if it was not seen.
    frames = stored.reshape(header.frames, -1)
    points = frames[:, : 4 * header.points].reshape(header.frames, -1, 4)
    is_unseen = points[..., 3:] < 0
    positions = points[..., :3] * header.scale
    file["points"] = np.where(is_unseen, np.nan, positions)
    file["analogs"] = np.empty((0, 0))
    reading.note(
        f"{mismatch}. The markers follow the header, and any analog channels are left out."
    )


def _extent(header: Header, parameters: Parameters, path: Path) -> tuple[int, int]:
    """The first frame and the number of frames of a trial that is too long for its header."""
    ends = [_numbers(parameters, f"TRIAL:ACTUAL_{end}_FIELD") for end in ("START", "END")]
    stored = (path.stat().st_size - header.data_start) // max(header.frame_bytes, 1)
    if any(len(end) != 2 or not np.isfinite(end).all() for end in ends):
        padding = len(tail := read_bytes(path)[-1024:]) - len(tail.rstrip(b"\0"))
        return header.first, max(header.frames, stored - padding // max(header.frame_bytes, 1))
    first, last = (int(end % 2**16 @ [1, 2**16]) - 1 for end in ends)
    if not 0 < last - first + 1 <= stored:
        raise GaitnbError(f"{path} is cut short or damaged. Copy or export it again.")
    return first, last - first + 1


def _read_on(file: dict[str, Any], header: Header, frames: int, path: Path) -> None:
    """ezc3d stops where the header does, so give it the later frames behind the same header."""
    content = read_bytes(path)
    step = header.frames * header.frame_bytes
    parts = [file]
    wanted = frames * header.frame_bytes
    with tempfile.TemporaryDirectory() as scratch:
        for start in (
            range(header.data_start + step, header.data_start + wanted, step)
            if len(file["points"]) < frames and step
            else ()
        ):
            part = Path(scratch, path.name)
            part.write_bytes(
                content[: header.data_start] + content[start : start + step].ljust(step, b"\0")
            )
            parts.append(isolated(worker.c3d, part, size=step, what="a C3D file"))

    per_frame = round(len(file["analogs"]) / max(len(file["points"]), header.frames))
    for key, length in (("points", frames), ("analogs", frames * per_frame)):
        file[key] = np.concatenate([part[key] for part in parts])[:length]


def _check_header(path: Path, size: int) -> Header:
    """ezc3d would read a cut file without a word."""
    head = read_bytes(path, 512 * 256)
    processor = head[(head[0] - 1) * 512 + 3 :][:1] if is_c3d(head) else b""
    if processor not in (b"T", b"U", b"V"):  # Intel, DEC, MIPS
        raise GaitnbError(f"{path} is damaged, cut short or not a C3D file. Copy it again.")
    if processor == b"V":
        raise GaitnbError(
            f"{path} is a C3D file in the byte order of MIPS, which gaitnb does not read. Save it "
            "again for Intel, as Mokka does, or export it as TRC."
        )

    points, analogs, first, last, _, *scale, start = struct.unpack("<5H4BH", head[2:18])
    is_float = scale[{b"T": 3, b"U": 1}[processor]] >= 128  # the sign of the scale
    frames = last - first + 1
    frame_bytes = (4 * points + analogs) * (4 if is_float else 2)
    needed = 512 * (start - 1) + frames * frame_bytes
    if frames < 1 or size < needed:
        raise GaitnbError(
            f"{path} is cut short or damaged: its header promises {max(frames, 0):,} frames in "
            f"{needed:,} bytes, and it has {size:,} bytes. Copy or export it again."
        )

    factor = 1.0 if is_float else struct.unpack("<f", bytes(scale))[0]
    word = "<f4" if is_float else "<i2"
    factor = factor if processor == b"T" else 0
    return Header(max(first - 1, 0), frames, 512 * (start - 1), frame_bytes, points, word, factor)


def _texts(parameters: Parameters, key: str) -> list[str]:
    """A list of texts, which runs on in LABELS2, LABELS3 and so on after every 255."""
    texts: list[str] = []
    for number in count(1):
        part = parameters.get(f"{key}{number if number > 1 else ''}")
        if not isinstance(part, list):
            break
        texts += [_decoded(str(text).encode(errors="surrogateescape")) for text in part]
    return texts


def _decoded(raw: bytes) -> str:
    try:
        return raw.decode().strip(" \0")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace").strip(" \0")


def _numbers(parameters: Parameters, key: str) -> np.ndarray:
    """In the order of the file, whether or not ezc3d gave them a shape."""
    values = np.asarray(parameters.get(key, []))
    if values.dtype.kind in "fiu":
        return values.ravel(order="F").astype(float)
    return np.empty(0)


def _padded(texts: list[str], length: int) -> list[str]:
    return (texts + [""] * length)[:length]


def _unprefixed(label: str, prefixes: list[str]) -> str:
    for prefix in prefixes:
        label = label.removeprefix(prefix)
    return label


def _labelled(file: dict[str, Any], reading: Reading) -> list[tuple[str, str, float]]:
    """The EVENT group has minutes and seconds for each event; old files use the header instead."""
    parameters = file["parameters"]
    times = _numbers(parameters, "EVENT:TIMES")
    used = _numbers(parameters, "EVENT:USED")
    texts = (_texts(parameters, f"EVENT:{key}") for key in ("LABELS", "CONTEXTS", "SUBJECTS"))
    events = list(zip_longest(*texts, fillvalue=""))
    if len(times) != len(events) or len(times) == 2 * used[:1].sum():
        times = times[: len(times) // 2 * 2].reshape(-1, 2) @ [60, 1]

    kept = list(zip(events, times, strict=False))[: int(used[0]) if len(used) else None]
    if any(f"{person}:" == reading.owner for (_, _, person), _ in kept):
        kept = [(event, time) for event, time in kept if f"{event[2]}:" in (reading.owner, ":")]

    in_header = [(label, "", time) for label, time in file["events"] if label.strip(" \0")]
    return [(label, context, time) for (label, context, _), time in kept] or in_header
