"""From walks to a data set of gait cycles, as in section IV-B of Gu et al.

Each step looks at one trial only, so cutting before the folds are drawn leaks nothing.
"""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Recording, Signal, skeleton_from_markers
from gaitnb.io.bodies.body import LAYOUT, MAX_GAP_S
from gaitnb.io.bodies.gaps import fill_short_gaps, interpolate
from gaitnb.models.cutting import check_nobody_lost
from gaitnb.progress import progress_bar
from gaitnb.segment import detect_events, emg_envelope, find_cycles
from gaitnb.segment.cycles import turned_about
from gaitnb.segment.transforms import widest_step_s

LEGS = tuple(f"{j}_{side}" for side in ("left", "right") for j in ("hip", "knee", "ankle", "foot"))
TRUNK = ("spine_mid", "spine_top", "neck", "head", "shoulder_left", "shoulder_right")
JOINTS = ("pelvis", *LEGS, "heel_left", "heel_right", *TRUNK)  # arms say little about the legs


def modalities(data: Dataset) -> dict[str, str]:
    """Which signal is the ``clean`` one, and which others can be mapped to it."""

    def alike(name: str) -> bool:
        return data.has(name) and len({r[name].channels for r in data.recordings}) == 1

    camera = alike("markers") and data[0]["skeleton"].layout != LAYOUT
    found = {"clean": "markers", "rgbd": "skeleton"} if camera else {"clean": "skeleton"}
    if alike("emg"):
        found |= {"emg": "emg"}

    if len(found) == 1 and alike("pressure"):  # it pairs with whole trials, so it goes alone
        found["pressure"] = "pressure"
    return found


def cut_cycles(data: Dataset, *, frames: int = 128, paired: bool = False) -> Dataset:
    """One recording for each gait cycle, of ``frames`` frames from a right foot off.

    The left foot off is moved to the middle. The ``clean`` points lose their travel and their
    heading, and ``angles`` has their bones' angles. A cycle between two left offs is used too,
    with its halves exchanged, if no right one overlaps it: short trials often have no other.

    With ``paired``, a cycle has the noisy signals of ``modalities`` instead of angles, and is cut
    at the recording's own events if it has any, so that its timing need not come from the clean
    signal. A pressure image belongs to a whole trial, so it is paired with the trial's mean cycle.

    Parameters
    ----------
    data
        Walks with a skeleton or markers.
    frames, paired
        The length of a cycle, and whether to keep the other sensors.

    Returns
    -------
    Dataset
        With a row for each cycle. Its ``clean`` points are (frames, joints, 3), in metres.

    Examples
    --------
    >>> from gaitnb import datasets
    >>> from gaitnb.models.disentangle import cut_cycles
    >>> cycles = cut_cycles(datasets.load("data/samples"), frames=32)
    >>> len(cycles[0]["clean"].values), len(cycles.subjects)
    (32, 3)
    """
    if frames < 16 or frames % 8:
        raise GaitnbError(f"frames cannot be {frames}. Give a multiple of 8, from 16 up.")
    names = {k: v for k, v in modalities(data).items() if paired or k == "clean"}
    if paired and len(names) == 1:
        raise GaitnbError(
            f"{data.source} has no second sensor in every recording. Use a data set with EMG "
            "(the same channels in each) or pressure beside its skeletons, such as jun-azure."
        )

    walks = progress_bar(data.recordings, "Cutting", delay=2)
    cycles = data.expanded([cycles_of(walk, frames, names) for walk in walks])
    check_nobody_lost(data, cycles, "subject")
    return cycles


def cycles_of(
    recording: Recording, frames: int, names: dict[str, str] | None = None
) -> list[Recording]:
    """What ``cut_cycles`` takes from one walk: the ``modalities`` named, or else its skeleton."""
    names = names or {"clean": "skeleton"}
    signals = {name: _prepared(recording[source], name) for name, source in names.items()}
    paired = len(names) > 1
    own = paired and any(event.kind == "off" for event in recording.events)
    events = recording.events if own else detect_events(signals["clean"])
    cut = [_cycle(signals, moments) for moments in _moments(signals["clean"], events, frames)]
    cut = [c for c in cut if all(np.isfinite(s.values).all() for s in c.values())]
    if cut and "pressure" in names:
        mean = replace(cut[0]["clean"], values=np.mean([c["clean"].values for c in cut], axis=0))
        cut = [cut[0] | {"clean": mean, "footprints": signals["pressure"]}]
    return [Recording(c if paired else c | {"angles": bone_angles(c["clean"])}) for c in cut]


def form_of(cycles: Dataset, signal: str) -> tuple[int, tuple[str, ...]]:
    """The frames and the channels that a method learns from."""
    return len(cycles[0][signal].values), cycles[0][signal].channels


def examples_of(method: Any, walk: Recording) -> list[Recording]:
    """One walk's cycles, in the form that a method has learnt from."""
    frames, channels = method.form_
    names = modalities(Dataset.of([walk]))
    names = {"clean": names["clean"]} if method.signal in ("clean", "angles") else names
    found = [cycle[method.signal] for cycle in cycles_of(walk, frames, names)]
    return [Recording({method.signal: own.select(channels or own.channels)}) for own in found]


def _prepared(signal: Signal, name: str) -> Signal:
    """A signal as a cycle is cut from it: EMG as its envelope, and points with no short gaps."""
    if name in ("emg", "pressure"):
        return emg_envelope(signal) if name == "emg" else signal
    if signal.layout:
        signal = signal.select([joint for joint in JOINTS if joint in signal.channels])
    return replace(signal, values=fill_short_gaps(signal.values, signal.rate_hz or 1, MAX_GAP_S))


def _moments(body: Signal, events: tuple[Event, ...], frames: int) -> list[np.ndarray]:
    """The time of each frame of each cycle."""
    found = []
    cycles = find_cycles(body, events, kind="off")
    for cycle in cycles:
        start = cycle.start_s
        end = cycle.end_s
        between = [e.time_s for e in events if e.kind == "off" and start < e.time_s < end]
        if len(between) != 1:
            continue

        # The other foot's off goes to the middle, so each half has half of the frames.
        times = np.interp(np.arange(frames) / frames, [0, 0.5, 1], [start, *between, end])
        if cycle.side == "right":
            found.append(times)
        elif not any(c.side == "right" and c.start_s < end and c.end_s > start for c in cycles):
            found.append(np.roll(times, frames // 2))
    return found


def _cycle(signals: dict[str, Signal], moments: np.ndarray) -> dict[str, Signal]:
    """Every signal at these moments, with its points held on the spot."""
    cycle = {}
    for name, signal in signals.items():
        if name == "pressure":
            cycle[name] = _as_sequence(signal, len(moments))
            continue
        values = interpolate(
            signal.times(), signal.values, moments, max_gap_s=widest_step_s(signal)
        )
        part = replace(signal, values=values, rate_hz=len(moments), start_s=0, times_s=None)
        part = _on_the_spot(part) if values.ndim == 3 else part
        cycle[name] = replace(part, values=part.values.astype(np.float32))
    return cycle


def _on_the_spot(points: Signal) -> Signal:
    """Put the pelvis above the origin in every frame, and face its mean direction along x."""
    body = as_skeleton(points)
    if not {"pelvis", "hip_left", "hip_right"} <= set(body.channels):  # never seen in this cycle
        return replace(points, values=points.values * np.nan)
    # A place on the floor is the complex number x + iy, so its angle is its direction.
    pelvis, left, right = (
        body.select(["pelvis", "hip_left", "hip_right"]).values[..., :2] @ [1, 1j]
    ).T
    heading = np.angle((left - right).mean() / 1j)  # a quarter turn from the line of the hips
    return replace(points, values=turned_about(points.values, pelvis[:, None], -heading))


def _as_sequence(pressure: Signal, frames: int) -> Signal:
    """An image has no time. Each frame gets its statistics, and a clock hand for the phase."""
    from gaitnb.models.linear import pressure_statistics  # drawing a cycle needs no PyTorch

    phase = 2 * np.pi * np.arange(frames) / frames
    values = np.column_stack(
        [np.tile(pressure_statistics(pressure), (frames, 1)), np.sin(phase), np.cos(phase)]
    )
    statistic_names = [f"statistic {i + 1}" for i in range(values.shape[1] - 2)]
    names = (*statistic_names, "sine", "cosine")
    return Signal(values=values.astype(np.float32), unit="counts", channels=names, rate_hz=frames)


def as_skeleton(points: Signal) -> Signal:
    """Joints, whether the points are joints or markers."""
    return points if points.layout else skeleton_from_markers(points)


def bone_angles(points: Signal) -> Signal:
    """Each leg bone's lean in two planes, in radians: what is left of a walk without its size."""
    body = as_skeleton(points)
    angles = {}
    for side in ("left", "right"):
        for upper, lower in (
            ("hip", "knee"),
            ("knee", "ankle"),
            ("ankle", "heel"),
            ("heel", "foot"),
            ("ankle", "foot"),
        ):
            with suppress(GaitnbError):  # a Kinect has no heels
                ends = body.select([f"{upper}_{side}", f"{lower}_{side}"]).values
                x, y, z = (ends[:, 1] - ends[:, 0]).T
                if lower != "foot":
                    angles[f"{upper}-{lower}_{side} forward"] = np.arctan2(x, -z)
                else:
                    angles[f"{upper}-{lower}_{side} forward"] = np.arctan2(z, x)
                angles[f"{upper}-{lower}_{side} sideways"] = np.arctan2(y, np.hypot(x, z))

    values = np.column_stack(list(angles.values())).astype(np.float32)
    return Signal(values=values, unit="rad", channels=tuple(angles), rate_hz=points.rate_hz)
