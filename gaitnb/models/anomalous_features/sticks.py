"""From any skeleton to the paper's gait vector: 101 frames x 16 segments x 3 cosines."""

from dataclasses import replace

import numpy as np

from gaitnb.datasets import Dataset
from gaitnb.datasets.features import features_in
from gaitnb.io import Event, Recording, Signal
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.io.bodies.joints import parents
from gaitnb.models.cutting import check_nobody_lost, stacked_signal, warn_of_lost_files
from gaitnb.progress import progress_bar
from gaitnb.segment import Cycle, detect_events, find_cycles, remove_heading
from gaitnb.segment.motion import SIDES, Body
from gaitnb.segment.transforms import widest_step_s

LAYOUT = "stick-19"
FRAMES = 101
LIMBS = {
    "upper_arm": ("shoulder", "elbow"),
    "forearm": ("elbow", "wrist"),
    "thigh": ("hip", "knee"),
    "shank": ("knee", "ankle"),
    "hindfoot": ("ankle", "heel"),
    "foot": ("heel", "foot"),
}
ACROSS = {"shoulders": ("shoulder_right", "shoulder_left"), "hips": ("hip_right", "hip_left")}
SEGMENTS = {"trunk": ("pelvis", "neck"), "head": ("neck", "head"), **ACROSS} | {
    f"{limb}_{side}": (f"{upper}_{side}", f"{lower}_{side}")
    for limb, (upper, lower) in LIMBS.items()
    for side in SIDES
}


def stick_figure(source: Recording | Signal) -> Signal:
    """The 19 points, from markers or a skeleton with at least a pelvis.

    A point that was not measured, such as a Kinect's heel, lies on the point that it hangs from.
    """
    body = Body(source)
    points = {"pelvis": body.first_of("pelvis")}
    for point, parent in parents(LAYOUT).items():
        if parent:
            points[point] = body.joints.get(point, points[parent])
    values = np.stack(list(points.values()), axis=1)
    return replace(body.skeleton, values=values, channels=tuple(points), layout=LAYOUT)


def direction_cosines(stick: Signal) -> Signal:
    """Each segment as a unit vector; one with no length is 0, and so says nothing."""
    starts, ends = zip(*SEGMENTS.values(), strict=True)
    segments = stick.select(ends).values - stick.select(starts).values  # (frames, 16, 3)
    lengths = np.linalg.norm(segments, axis=-1, keepdims=True)
    cosines = segments / np.where(lengths > 0, lengths, 1)
    return replace(stick, values=cosines, unit="1", channels=tuple(SEGMENTS), layout=None)


def posed(stick: Signal, cosines: np.ndarray) -> Signal:
    """The same body with its segments turned to point along other ``cosines``."""
    old = dict(zip(stick.channels, stick.values.swapaxes(0, 1), strict=True))
    new = dict(old)
    for name, along in zip(SEGMENTS, cosines.swapaxes(0, 1), strict=True):
        start, end = SEGMENTS[name]
        length = np.linalg.norm(old[end] - old[start], axis=1, keepdims=True)
        segment = length * along / np.linalg.norm(along, axis=1, keepdims=True).clip(1e-9)
        if name in ACROSS:  # it turns about its middle
            centre = str(parents(LAYOUT)[start])
            turned_start = (old[start] + old[end] - segment) / 2
            new[start] = turned_start + new[centre] - old[centre]
        new[end] = new[start] + segment
    return replace(stick, values=np.stack(list(new.values()), axis=1))


def gait_vectors(data: Dataset, *, per_walk: int = 2) -> Dataset:
    """One recording for each gait cycle, with its ``stick`` figure and its ``cosines``.

    1. Take up to ``per_walk`` cycles from the middle of each walk, from right heel strike to right
       heel strike. A recording's own events come before detected ones.
    2. Turn each so that the pelvis travels along x, and hold the pelvis above the origin.
    3. Resample it to 101 frames.

    A walk with no right cycle gives a left one, started at the right strike in its middle.
    """
    walks = progress_bar(data.recordings, "Cutting", delay=2)
    cycles = data.expanded([cycles_of(walk, per_walk) for walk in walks])
    check_nobody_lost(data, cycles, "subject")
    check_nobody_lost(data, cycles, "label")
    warn_of_lost_files(data, cycles)
    answers = set().union(*map(features_in, data.labels)) - {"subject", "label", "trial"}
    return replace(cycles, index=cycles.index.drop(columns=list(answers), errors="ignore"))


def cycles_of(recording: Recording, per_walk: int = 2) -> list[Recording]:
    """What ``gait_vectors`` takes from one walk."""
    stick = stick_figure(recording)
    found = _cycles(stick, recording.events) if recording.events else []
    found = found or _cycles(stick, detect_events(recording))
    middle = max(0, len(found) - per_walk) // 2
    return [
        Recording({"stick": cycle, "cosines": direction_cosines(cycle)})
        for cycle in found[middle : middle + per_walk]
    ]


def _cycles(stick: Signal, events: tuple[Event, ...]) -> list[Signal]:
    """The whole cycles of the right foot, or else of the left, each from a right strike."""
    strikes = [e.time_s for e in events if (e.side, e.kind) == ("right", "strike")]
    found: dict[str, list[Signal]] = {side: [] for side in SIDES}
    for cycle in find_cycles(stick, events):
        firsts = [time_s for time_s in strikes if cycle.start_s <= time_s < cycle.end_s]
        if firsts:
            points = _resampled(remove_heading(stick, cycle), cycle, min(firsts))
            if np.isfinite(points.values).all():
                found[cycle.side].append(points)
    return found["right"] or found["left"]


def _resampled(stick: Signal, cycle: Cycle, first_s: float) -> Signal:
    """One cycle in 101 frames from ``first_s``, going round, with the pelvis above the origin."""
    duration_s = cycle.end_s - cycle.start_s
    moments = first_s + np.linspace(0, duration_s, FRAMES)
    moments[moments > cycle.end_s + 1e-9] -= duration_s
    values = interpolate(stick.times(), stick.values, moments, max_gap_s=widest_step_s(stick))
    values -= values[:, :1] * [1, 1, 0]
    return replace(stick, values=values.astype(np.float32), rate_hz=100, start_s=0, times_s=None)


def stacked(cycles: Dataset, signal: str) -> np.ndarray:
    """The ``stick`` or the ``cosines`` of every cycle: (cycles, 101, points or segments, 3)."""
    return stacked_signal(cycles, signal, made_by="gait_vectors")
