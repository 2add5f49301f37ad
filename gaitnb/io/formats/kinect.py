"""Kinect skeletons, in the two layouts that Jun and colleagues published."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io.bodies.axes import to_book_axes
from gaitnb.io.bodies.joints import parents
from gaitnb.io.bodies.mending import mended
from gaitnb.io.bodies.points import on_even_frames
from gaitnb.io.options import Reading
from gaitnb.io.recording import Signal
from gaitnb.io.tabular.clocks import Clock, counted, stamped
from gaitnb.io.tabular.tables import Table, read_table
from gaitnb.io.tabular.text import NUMBER, STAMP
from gaitnb.io.tabular.units import Unit

RATE_HZ = 30.0  # the files' time stamps come in bursts and wrap, so frames are counted instead
MAX_RANGE_M = 20.0  # well past the reach of either camera
FROM_CAMERA = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])  # x right, y forward, z up, to ours


def read_azure_kinect(path: str | Path) -> Signal:
    """Read rows of a time stamp and 32 x (x, y, z), in metres with x right, y forward, z up."""
    return _skeleton(_azure(read_table(Path(path))) @ FROM_CAMERA, "azure-kinect", path)


def read_kinect_v2(path: str | Path) -> Signal:
    """Read rows of a time and 25 x (joint number, x, y, z), on the same axes as Azure Kinect."""
    return _skeleton(_v2(read_table(Path(path))) @ FROM_CAMERA, "kinect-v2", path)


def skeleton_in(table: Table, reading: Reading) -> Signal | None:
    """The skeleton in a table that has one of the two layouts, on any axes and in any unit."""
    width = next((w for w in (97, 101) if 0.7 * w < table.width <= w <= table.widths.max()), 0)
    layout = {97: "azure-kinect", 101: "kinect-v2"}.get(width)  # its last joints may be empty
    if layout is None or min(table.share(i, NUMBER) for i in range(1, width)) < 0.5:
        return None
    if layout == "kinect-v2" and np.mean(table.numbers(5) == 1) < 0.5:
        return None

    points = _azure(table) if layout == "azure-kinect" else _v2(table)
    joints = dict(zip(parents(layout), points.swapaxes(0, 1), strict=True))
    if _has_legs(joints):
        turn = to_book_axes(joints, Unit("m", 1), table.place, reading)
    elif layout == "azure-kinect" and (table.has_header or table.share(0, STAMP) < 0.5):
        return None  # some other table that happens to be as wide
    else:
        turn = FROM_CAMERA
        reading.note("The legs change in length, so the axes and the unit could not be checked.")

    skeleton = _skeleton(points @ turn, layout, table.place)
    lost = np.isnan(skeleton.values[:, 0, 0]).sum()
    if lost:
        reading.note(f"Frames with impossible positions are now gaps: {lost}.")

    absent = np.isnan(skeleton.values).all(axis=(0, 2)).sum()
    if absent:
        reading.note(f"Joints that are never seen: {absent}.")

    clock = _good_clock(table)
    values = skeleton.values
    rate_hz = reading.rate(clock.rate_hz if clock else RATE_HZ)
    if clock and not reading.rate_hz:
        values = on_even_frames(values, clock, table.place)
        rate_hz = clock.rate_hz
        dropped = len(values) - len(clock.rows)
        if dropped:
            reading.note(f"The times show that frames were dropped: {dropped}.")
    elif not reading.rate_hz:
        reading.note("These time stamps are unreliable, so frames are counted at 30 Hz.")

    roles = {joint: place for place, joint in enumerate(skeleton.channels)}
    values = mended(values, roles, rate_hz, reading).astype(np.float32)
    return replace(skeleton, values=values, rate_hz=rate_hz)


def _good_clock(table: Table) -> Clock | None:
    """The first column's, if its steps are whole numbers of frames, as stamps in bursts are not."""
    try:
        if table.share(0, NUMBER) > 0.5 and np.median(np.diff(table.numbers(0))) == 1:
            return counted(table.numbers(0), RATE_HZ, table, Reading())
        clock = stamped(table, 0, None, Reading())
    except GaitnbError:
        return None

    steps = np.diff(clock.times_s)
    frames = steps / np.median(steps[steps < 1.3 * np.percentile(steps, 10)])
    is_whole = (np.abs(frames - frames.round()) < 0.2) & (frames > 0.5)
    rate_hz = frames.round().sum() / steps.sum()
    if len(clock.rows) < len(table.cells) or is_whole.mean() < 0.95 or not 4 < rate_hz < 65:
        return None
    return replace(clock, rate_hz=float(f"{rate_hz:.4g}"))


def _has_legs(joints: dict[str, np.ndarray]) -> bool:
    """Whether the columns that should be thighs and shanks keep about one length, as bones do."""
    ends = [(f"knee_{s}", f"{j}_{s}") for s in ("left", "right") for j in ("hip", "ankle")]
    vectors = [joints[a] - joints[b] for a, b in ends]
    lengths = np.array([np.linalg.norm(vector, axis=1) for vector in vectors])
    return bool(np.mean(lengths.max(axis=0) < 1.6 * lengths.min(axis=0)) > 0.5)


def _azure(table: Table) -> np.ndarray:
    return table.grid(96, what="an Azure Kinect skeleton", stamped=True).reshape(-1, 32, 3)


def _v2(table: Table) -> np.ndarray:
    """The joints as (frames, 25, 3). A row that numbers them wrongly becomes a gap."""
    cells = table.grid(100, what="a Kinect v2 skeleton", stamped=True).reshape(-1, 25, 4)
    is_absent = np.isnan(cells[..., 0]).all(axis=0)
    in_order = (cells[..., 0] == np.arange(25))[:, ~is_absent].all(axis=1)
    if not in_order.any():
        raise GaitnbError(
            f"{table.place} does not number its joints 0 to 24. A Kinect v2 row is a time, then "
            "(joint number, x, y, z) for each joint in that order: check the export."
        )

    cells[~in_order] = np.nan
    return cells[..., 1:]


def _skeleton(points: np.ndarray, layout: str, place: str | Path) -> Signal:
    """Turn frames of garbage into gaps.

    When it loses the walker, the recorder writes whatever was in memory: NaN, huge numbers,
    zeros or numbers like 1e-310. The rest of such a frame may look fine but cannot be trusted.
    """
    # A joint that is never seen spoils no frame.
    is_absent = ~np.nan_to_num(points).any(axis=(0, 2))
    points = np.where(is_absent[:, None], np.nan, points)
    size = np.abs(points[:, ~is_absent] if is_absent.mean() < 0.3 else points)
    impossible = ~(size < MAX_RANGE_M) | ((size > 0) & (size < 1e-30))
    garbage = impossible.any(axis=(1, 2)) | (size == 0).all(axis=2).any(axis=1)
    if garbage.all():
        raise GaitnbError(
            f"{place} has no frame with every joint tracked within {MAX_RANGE_M:.0f} m. "
            "Check that no column is empty and that positions are in metres."
        )

    return Signal(
        values=np.where(garbage[:, None, None], np.nan, points).astype(np.float32),
        unit="m",
        channels=tuple(parents(layout)),
        rate_hz=RATE_HZ,
        layout=layout,
    )
