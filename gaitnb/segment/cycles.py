"""Cut a walk into gait cycles, and bring cycles onto one scale of time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from gaitnb.errors import GaitnbError, unknown
from gaitnb.io import Event, Recording, Signal
from gaitnb.io.bodies.gaps import interpolate
from gaitnb.segment.events import detect_events
from gaitnb.segment.motion import SIDES, Body, has_points
from gaitnb.segment.transforms import widest_step_s

SHORTEST_S = 0.4
LONGEST_S = 4.0


@dataclass(frozen=True)
class Cycle:
    """From an event of one foot to the next event of the same kind."""

    side: str
    start_s: float
    end_s: float


def find_cycles(
    source: Recording | Signal,
    events: Iterable[Event] | None = None,
    *,
    kind: str = "strike",
    max_turn_deg: float = 20.0,
) -> list[Cycle]:
    """The cycles of straight, unbroken walking, from ``events`` or else from detected ones.

    A cycle starts at a ``kind`` of event, ``strike`` or ``off``, and lasts 0.4 to 4 s. It is left
    out if the other foot has such events but not exactly one within it; if it lasts 1.7 times the
    walk's lower quartile, which means a pause; if it turns by more than ``max_turn_deg``; or if
    the pelvis or its own heel has a gap.

    Parameters
    ----------
    source
        Markers or a skeleton, of shape (frames, points, 3); or a recording that has one.
    events
        Strikes and offs, such as ``recording.events``.
    kind, max_turn_deg
        Where a cycle starts, and how far it may turn.

    Returns
    -------
    list of Cycle
        Of both feet, each with its ``side``, ``start_s`` and ``end_s``.

    Examples
    --------
    >>> from gaitnb import segment, simulate
    >>> first = segment.find_cycles(simulate.skeleton(simulate.walk()))[0]
    >>> round(first.end_s - first.start_s)  # a stride takes about a second
    1
    """
    if kind not in ("strike", "off"):
        raise unknown("kind of event", kind, ("strike", "off"))
    if events is None:
        events = detect_events(source)

    events = sorted(events, key=lambda event: event.time_s)
    left, right = (times_of(events, side, kind) for side in SIDES)

    cycles = []
    for side, own, other in (("left", left, right), ("right", right, left)):
        for start, end in pairwise(own):
            between = np.sum((other > start) & (other < end))
            feet_take_turns = between == 1 or not len(other)
            if feet_take_turns and SHORTEST_S <= end - start <= LONGEST_S:
                cycles.append(Cycle(side, float(start), float(end)))

    # A cycle that is far longer than the quicker ones holds a pause.
    durations = sorted(cycle.end_s - cycle.start_s for cycle in cycles)
    cycles = [c for c in cycles if c.end_s - c.start_s < 1.7 * durations[len(durations) // 4]]

    if has_points(source):
        body = Body(source)
        heading = np.degrees(body.heading())
        cycles = [cycle for cycle in cycles if _is_straight(body, heading, cycle, max_turn_deg)]
    return sorted(cycles, key=lambda cycle: cycle.start_s)


def times_of(events: Iterable[Event], side: str, kind: str) -> np.ndarray:
    """The times of one foot's strikes, or of its offs."""
    return np.array([event.time_s for event in events if (event.side, event.kind) == (side, kind)])


def _is_straight(body: Body, heading: np.ndarray, cycle: Cycle, max_turn_deg: float) -> bool:
    """Whether the body is seen all through a cycle, and keeps its heading."""
    first = round(body.frame_of(cycle.start_s))
    last = round(body.frame_of(cycle.end_s))
    if first < 0 or last >= len(heading):
        return False
    frames = slice(first, last + 1)
    tracked = body.first_of("pelvis")[frames] + body.heel(cycle.side)[frames]
    return bool(np.isfinite(tracked).all() and np.ptp(heading[frames]) <= max_turn_deg)


def normalise_cycles(signal: Signal, cycles: Sequence[Cycle], *, points: int = 101) -> np.ndarray:
    """Each cycle at ``points`` even moments from 0 to 100%: (cycles, points, channels, ...).

    Gaps stay NaN, as do moments outside the signal.

    Parameters
    ----------
    signal
        Of shape (frames, channels), or (frames, channels, 3).
    cycles
        From ``find_cycles``.
    points
        The length that each is stretched to.

    Examples
    --------
    >>> from gaitnb import segment, simulate
    >>> joints = simulate.skeleton(simulate.walk())
    >>> segment.normalise_cycles(joints, segment.find_cycles(joints)[:2]).shape
    (2, 101, 32, 3)
    """
    if points < 2:
        raise GaitnbError(f"points cannot be {points}. Give 2 or more.")
    times = signal.times()
    moments = np.ravel([np.linspace(cycle.start_s, cycle.end_s, points) for cycle in cycles])
    values = interpolate(times, signal.values, moments, max_gap_s=widest_step_s(signal))
    return values.reshape(len(cycles), points, *signal.values.shape[1:])


def remove_heading(points: Signal, cycle: Cycle | None = None) -> Signal:
    """Turn and shift a walk so that it, or one ``cycle`` of it, starts above the origin along x.

    The line is the one that the pelvis travels; on a treadmill, the one that it faces.
    """
    body = Body(points)
    pelvis = body.first_of("pelvis")
    within = np.isfinite(pelvis[:, 0])
    if cycle:
        within &= (body.times_s >= cycle.start_s) & (body.times_s <= cycle.end_s)

    if not within.any():
        raise GaitnbError("The pelvis is never seen in this time. Pass a cycle of this walk.")

    # A place on the floor is the complex number x + iy, so its angle is its direction.
    path = pelvis[within] @ [1, 1j, 0]
    line = path[-1] - path[0]
    least_m = max(0.3, 0.25 * len(path) / body.rate_hz)
    if not abs(line) > least_m:  # a treadmill
        line = np.exp(1j * body.heading()[within]).mean()

    values = turned_about(points.values, path[0], -np.angle(line))
    return replace(points, values=values.astype(points.values.dtype))


def turned_about(points: np.ndarray, origin: Any, angle: float) -> np.ndarray:
    """Points as seen from an ``origin`` on the floor, x + iy, and turned about the upright."""
    level = (points[..., :2] @ [1, 1j] - origin) * np.exp(1j * angle)
    return np.stack([level.real, level.imag, points[..., 2]], axis=-1)
