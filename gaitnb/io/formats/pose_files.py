"""The files that pose trackers write: JSON, NumPy arrays, and tables of landmarks."""

import io
import json
import re
import zipfile
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.people import followed
from gaitnb.io.bodies.points import on_even_frames
from gaitnb.io.bodies.poses import layouts, pose_signals, with_confidence
from gaitnb.io.bodies.roles import find_roles, marker_names
from gaitnb.io.options import Reading
from gaitnb.io.recording import Signal
from gaitnb.io.tabular.clocks import counted, rate_of_stamps, stamped
from gaitnb.io.tabular.decoding import check_size, read_bytes
from gaitnb.io.tabular.headers import TIME, Column, columns_of
from gaitnb.io.tabular.tables import Table
from gaitnb.io.tabular.text import NUMBER
from gaitnb.io.tabular.units import unit_of

Signals = dict[str, Signal]
SURE = r"v|vis|visibility|c|conf|confidence|score|likelihood"
AXIS = rf"(?P<axis>[xyz]|{SURE})"
NAMED = (  # as in left_hip_x, or x_23
    re.compile(rf"(?P<point>.+?)(?:[\W_]+|(?<=\d)){AXIS}", re.I),
    re.compile(rf"{AXIS}(?:[\W_]+|(?=\d))(?P<point>.+)", re.I),
)
WHICH = re.compile(
    r"(landmark|keypoint|joint|point)[\W_]*(id|index|idx|name|number)?|id|name", re.I
)
WHO = re.compile(r"(person|track(ing|er)?|body|instance)[\W_]*(id|index|idx|number|no)?", re.I)
MOST_FRAMES = 10**6


def read_json(texts: Mapping[str, str], place: str, reading: Reading) -> Signals:
    """OpenPose's file for each frame; or one list of detections, as COCO's tools write it."""
    frames: dict[int, list[np.ndarray]] = defaultdict(list)
    try:
        if len({re.sub(r"\d+(?=\D*$)", "", name) for name in texts}) > 1:
            raise GaitnbError(f"{place} holds the frames of several videos. Give those of one.")
        for name, text in texts.items():
            for frame, numbers in _detections(json.loads(text), name):
                people = frames[int(re.findall(r"\d+", f"0 {frame}")[-1])]
                if numbers:
                    people.append(with_confidence(np.reshape(numbers, (-1, 3))))
        counts = {len(pose) for people in frames.values() for pose in people}
        if len(frames) < 2 or len(counts) > 1 or max(frames) - min(frames) > MOST_FRAMES:
            raise ValueError
    except GaitnbError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise GaitnbError(
            f"{place} is JSON, but not the points of a video. Give OpenPose's whole folder, or a "
            "list of detections that each have an image_id and keypoints; or export a table."
        ) from None

    listed = [frames.get(number, []) for number in range(min(frames), max(frames) + 1)]
    return pose_signals(
        followed(listed, place, reading), None, rate_hz=None, place=place, reading=reading
    )


def _detections(content: Any, name: str) -> list[tuple[object, list]]:
    if isinstance(content, dict):
        people = [p.get("pose_keypoints_2d") or p.get("pose_keypoints") for p in content["people"]]
        return [(name, numbers) for numbers in people or [[]]]
    return [(each["image_id"], each["keypoints"]) for each in content]


def is_array(path: Path, head: bytes) -> bool:
    return head.startswith(b"\x93NUMPY") or (head.startswith(b"PK") and b".npy" in head[30:130])


def read_array(path: Path, reading: Reading) -> Signals:
    """An .npy, or an .npz with one array of frames, perhaps people, points, and 2 to 5 numbers."""
    try:
        if read_bytes(path, 2) == b"PK":
            with zipfile.ZipFile(path) as archive:
                check_size(sum(member.file_size for member in archive.infolist()), path)
        stored = np.load(io.BytesIO(read_bytes(path)), allow_pickle=False)
        arrays = [stored] if isinstance(stored, np.ndarray) else list(stored.values())
        (values,) = [a for a in arrays if a.ndim in (3, 4) and 2 <= a.shape[-1] <= 5 and a.size]
        values = with_confidence(values)
    except GaitnbError:
        raise
    except (
        Exception
    ):  # NumPy parses a header as Python, and a damaged one can raise nearly anything
        raise GaitnbError(
            f"{path} is a NumPy file, but not one array of frames x points x coordinates. Save "
            "plain numbers in that shape, or export a table with a header."
        ) from None

    if values.ndim == 4:  # the longer of the first two axes is time
        by_frame = values if len(values) >= values.shape[1] else values.swapaxes(0, 1)
        values = followed([list(people) for people in by_frame], str(path), reading)
    return pose_signals(values, None, rate_hz=None, place=str(path), reading=reading)


def poses_in(table: Table, reading: Reading) -> Signals | None:
    """A tracker's table: one with confidences, with no depth, or with numbers for names."""
    if not table.has_header:
        return None
    columns = columns_of(table, Reading())
    found = _by_row(table, columns) or _by_column(table, columns, reading)
    if found is None:
        return None

    values, names, rows = found
    time = next((i for i, c in enumerate(columns) if TIME.search(c.name)), None)
    counter = next((i for i, c in enumerate(columns) if c.name.lower().startswith("frame")), None)
    when = time if counter is None else counter
    if when is not None and any(WHO.fullmatch(column.name) for column in columns):
        # A row for each person. Trackers number them anew as they come and go, so we follow them.
        frames = table.cells[when].iloc[rows].reset_index(drop=True)
        groups = list(frames.groupby(frames, sort=frames.dtype.kind in "fiu").indices.values())
        if len(groups) < len(rows):
            values = followed([list(values[group]) for group in groups], table.place, reading)
            rows = rows[[group[0] for group in groups]]

    firsts = replace(table, cells=table.cells.iloc[rows], lines=table.lines[rows])
    if time is not None and not reading.rate_hz:
        clock = stamped(firsts, time, unit_of(columns[time].unit), reading)
    elif reading.rate_hz:
        numbers = np.arange(float(len(rows))) if counter is None else firsts.numbers(counter)
        clock = counted(numbers, reading.rate_hz, firsts, reading)
        if time is not None:
            reading.rate(rate_of_stamps(firsts, time, unit_of(columns[time].unit)))
    else:
        return pose_signals(values, names, rate_hz=None, place=table.place, reading=reading)

    return pose_signals(
        on_even_frames(values, clock, table.place),
        names,
        rate_hz=clock.rate_hz,
        start_s=float(clock.times_s[0]),
        unit=next((unit for c in columns if (unit := unit_of(c.unit)) and unit.si == "m"), None),
        place=table.place,
        reading=reading,
    )


Found = tuple[np.ndarray, list[str] | None, np.ndarray]  # points, their names, and each frame's row


def _by_column(table: Table, columns: Sequence[Column], reading: Reading) -> Found | None:
    """A tracker's points in a table with a column for each coordinate, if this is one."""
    places: dict[str, dict[str, int]] = defaultdict(dict)
    for i, column in enumerate(columns):
        match = NAMED[0].fullmatch(column.name) or NAMED[1].fullmatch(column.name)
        if match:
            axis = match["axis"].lower()
            places[match["point"]].setdefault(axis if axis in "xyz" else "sure", i)

    places = {point: axes for point, axes in places.items() if {"x", "y"} <= axes.keys()}
    names: list[str] | None = list(places)
    if _are_numbered(list(places)):
        places = dict(sorted(places.items(), key=lambda item: int(re.sub(r"\D", "", item[0]))))
        names = None
    elif len(find_roles(list(places), marker_names(reading.marker_map))) < 4:
        return None  # they are no body
    elif all(axes.keys() == set("xyz") for axes in places.values()):
        return None  # they are a laboratory's markers

    return _gathered(table, list(places.values())), names, np.arange(len(table.cells))


def _by_row(table: Table, columns: Sequence[Column]) -> Found | None:
    """A row for each landmark in each frame."""
    names = [column.name.lower() for column in columns]
    which = next((i for i, name in enumerate(names) if WHICH.fullmatch(name)), None)
    when = next((i for i, n in enumerate(names) if n.startswith("frame") or TIME.search(n)), None)
    if which is None or when is None or not {"x", "y"} <= set(names):
        return None

    axes = {n if n in "xyz" else "sure": i for i, n in enumerate(names) if re.fullmatch(AXIS, n)}
    is_numbered = table.share(which, NUMBER) > 0.5
    points, labels = pd.factorize(table.cells[which], sort=is_numbered)
    keys = [when, *(i for i, name in enumerate(names) if WHO.fullmatch(name))]
    frames = table.cells.groupby(keys, sort=False).ngroup().fillna(-1).to_numpy(int)
    listed = [str(label) for label in labels]
    is_body = _are_numbered(listed) if is_numbered else len(find_roles(listed, marker_names())) > 3
    if (
        not is_body
        or min(*points, *frames) < 0
        or pd.Index(frames * len(labels) + points).has_duplicates
    ):
        return None

    values = np.full((frames.max() + 1, len(labels), 4), np.nan)
    values[frames, points] = _gathered(table, [axes])[:, 0]
    return values, None if is_numbered else listed, np.unique(frames, return_index=True)[1]


def _are_numbered(points: list[str]) -> bool:
    """As many as a tracker has, and called nothing that a laboratory would call its markers."""
    pattern = r"(?i)(pose|landmarks?|lm|keypoints?|kp|kpt|joint|point|[\W_])*\d+"
    is_whole = len(points) in map(len, layouts().values())
    return is_whole and all(re.fullmatch(pattern, point) for point in points)


def _gathered(table: Table, points: list[dict[str, int]]) -> np.ndarray:
    """(rows, points, 4). With no column for it, z is 0 and the confidence 1."""

    def column(axes: dict[str, int], name: str) -> np.ndarray:
        otherwise = np.full(len(table.cells), float(name == "sure"))
        return table.numbers(axes[name]) if name in axes else otherwise

    values = [[column(axes, name) for name in ("x", "y", "z", "sure")] for axes in points]
    return np.transpose(values, (2, 0, 1))
