"""The numbers by which clinicians describe a walk."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Recording, Signal
from gaitnb.io.bodies.body import LAYOUT
from gaitnb.io.bodies.pictures import UNIT as PICTURE
from gaitnb.segment.cycles import Cycle, find_cycles
from gaitnb.segment.events import detect_events
from gaitnb.segment.feet import detect_swings
from gaitnb.segment.motion import SIDES, Body, has_points

PARAMETERS = (
    *("cadence_steps_min", "speed_m_s", "stride_time_s", "stride_length_m"),
    *("step_time_s", "step_length_m", "step_width_m"),
    *("stance_share", "double_support_share", "foot_progression_deg"),
)
LEAST_DRIFT = 0.12  # of the walker's own speed in the picture
COMPARED = ("step_time_s", "step_length_m", "stance_share")  # between the two sides


Source = Recording | Signal | Iterable[Event] | None


def stride_table(source: Source = None, events: Iterable[Event] | None = None) -> pd.DataFrame:
    """A row of parameters for each of ``find_cycles``' strides, from strike to strike.

    Lengths run from heel to heel along the stride, with a treadmill's travel added. A side's step
    is the one that ends on that foot. A positive foot progression angle is toes out. What lacks
    an event or a joint is NaN, so events alone give the times and no lengths. Nothing is
    checked or withheld here: ``gait_parameters`` does that.
    """
    if not isinstance(source, Recording | Signal):
        events = source if events is None else events
        source = Recording({})
    body = Body(source) if has_points(source) else None
    if events is None and body is None:
        events = getattr(source, "events", ()) or detect_swings(source)
        if not events:
            raise GaitnbError(
                "This has no points, no events and no gyroscope on a foot. Pass markers, a "
                "skeleton, or the strikes and offs."
            )
    events = tuple(detect_events(source) if events is None else events)
    if events and body is None and not any(event.side for event in events):
        raise GaitnbError("These events have no side, so they may be steps or strides. Add sides.")
    times = {
        (side, kind): np.array([e.time_s for e in events if (e.side, e.kind) == (side, kind)])
        for side in SIDES
        for kind in ("strike", "off")
    }
    cycles = find_cycles(body.skeleton if body else source, events)
    rows = [_times(cycle, times) for cycle in cycles]
    if body:
        rows = [
            row | _lengths(body, c, row["step_time_s"]) for c, row in zip(cycles, rows, strict=True)
        ]
    return pd.DataFrame(rows, columns=["side", "start_s", *PARAMETERS])


def means_of(strides: pd.DataFrame) -> pd.DataFrame:
    """``gait_parameters`` from the rows of ``stride_table``."""
    values = strides[list(PARAMETERS)].astype(float)
    table = pd.DataFrame({side: values[strides["side"] == side].mean() for side in SIDES})
    both = table.mean(axis=1)
    # One leg's stance and step are not the walk's. Two steps make a stride, however they differ.
    halves = {
        "step_time_s": both["stride_time_s"] / 2,
        "step_length_m": both["stride_length_m"] / 2,
    }
    for name in COMPARED:
        if table.loc[name].isna().any():
            both[name] = halves.get(name, np.nan)
    asymmetry = ((table["left"] - table["right"]) / both)[list(COMPARED)]
    return table.assign(both=both, asymmetry=asymmetry)


def _times(cycle: Cycle, times: dict[tuple, np.ndarray]) -> dict[str, Any]:
    side, start, end = cycle.side, cycle.start_s, cycle.end_s
    other, duration = "left" if side == "right" else "right", end - start

    def within(foot: str, kind: str) -> float:
        found = times[foot, kind][(times[foot, kind] > start) & (times[foot, kind] < end)]
        return float(found[0]) if len(found) == 1 else np.nan

    off, other_off = within(side, "off"), within(other, "off")
    other_strike = within(other, "strike")
    both_down = max(off - other_strike, 0) + (
        other_off - start if other_off < off else 0 * other_off
    )
    return {
        "side": side,
        "start_s": start,
        "cadence_steps_min": 120 / duration,
        "stride_time_s": duration,
        "step_time_s": end - other_strike,
        "stance_share": (off - start) / duration,
        "double_support_share": both_down / duration,
    }


def _lengths(body: Body, cycle: Cycle, step_s: float) -> dict[str, float]:
    side, start, end = cycle.side, cycle.start_s, cycle.end_s
    other, other_strike = "left" if side == "right" else "right", end - step_s

    def on_floor(points: np.ndarray, time_s: float) -> complex:
        """A place as x + iy, which dividing by a direction turns into (along, to the left)."""
        return complex(*body.at(points, time_s)[:2])

    heel, duration = body.heel(side), end - start
    early, late = start + 0.15 * duration, start + 0.3 * duration  # the foot is flat
    belt = (on_floor(heel, late) - on_floor(heel, early)) / (late - early)
    travel = on_floor(heel, end) - on_floor(heel, start)
    # On the ground, a standing foot only seems to move; unless it is the camera that drifts.
    if abs(belt) * duration < (LEAST_DRIFT if body.is_side_view else 1) * abs(travel):
        belt = 0
    stride = travel - belt * duration
    direction = stride / abs(stride) if stride else complex(np.nan)
    step = (
        on_floor(heel, end) - on_floor(body.heel(other), other_strike) - belt * step_s
    ) / direction
    toes = body.joints.get(f"foot_{side}", heel)
    sole = (
        sum(on_floor(toes, t) - on_floor(heel, t) for t in np.linspace(early, late, 5)) / direction
    )
    outward = 1.0 if side == "left" else -1.0
    if f"heel_{side}" not in body.joints and body.skeleton.layout == LAYOUT:
        outward = np.nan  # an ankle marker sits on the outside, which falsifies width and angle
    if body.is_side_view:
        outward = np.nan
    if body.skeleton.unit == PICTURE:
        stride = step = complex(np.nan)
    return {
        "speed_m_s": abs(stride) / duration,
        "stride_length_m": abs(stride),
        "step_length_m": step.real,
        "step_width_m": outward * step.imag,
        "foot_progression_deg": outward * np.degrees(np.angle(sole)) if sole else np.nan,
    }
