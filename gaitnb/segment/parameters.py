"""The numbers by which clinicians describe a walk."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Recording, Signal
from gaitnb.io.bodies.body import LAYOUT
from gaitnb.io.bodies.pictures import UNIT as PICTURE
from gaitnb.segment.cycles import Cycle, find_cycles, times_of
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

    moments = {(s, kind): times_of(events, s, kind) for s in SIDES for kind in ("strike", "off")}
    rows = []
    for cycle in find_cycles(body.skeleton if body else source, events):
        row = _times(cycle, moments)
        if body:
            row |= _lengths(body, cycle, row["step_time_s"])
        rows.append(row)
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


def _times(cycle: Cycle, moments: dict[tuple, np.ndarray]) -> dict[str, Any]:
    """The parameters of one stride that need only the ``moments`` of each side's events."""
    side = cycle.side
    start = cycle.start_s
    end = cycle.end_s
    other = "left" if side == "right" else "right"
    duration = end - start

    def within(foot: str, kind: str) -> float:
        """The time of this event in the stride; NaN unless there is exactly one."""
        times = moments[foot, kind]
        found = times[(times > start) & (times < end)]
        return float(found[0]) if len(found) == 1 else np.nan

    off = within(side, "off")
    other_off = within(other, "off")
    other_strike = within(other, "strike")

    # Both feet are down twice: as this foot lands, and as it is about to leave.
    if np.isnan(other_off):
        landing_s = np.nan
    elif other_off < off:
        landing_s = other_off - start
    else:  # the other foot had left already, as in running
        landing_s = 0

    leaving_s = max(off - other_strike, 0)
    both_down = leaving_s + landing_s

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
    """The parameters of one stride that need to know where the feet are."""
    side = cycle.side
    start = cycle.start_s
    end = cycle.end_s
    other = "left" if side == "right" else "right"
    other_strike = end - step_s

    def on_floor(points: np.ndarray, time_s: float) -> complex:
        """A place as x + iy, which dividing by a direction turns into (along, to the left)."""
        return complex(*body.at(points, time_s)[:2])

    heel = body.heel(side)
    duration = end - start

    # 1. While the foot is flat, it moves with the floor: not at all, or with a treadmill's belt.
    early = start + 0.15 * duration
    late = start + 0.3 * duration
    belt = (on_floor(heel, late) - on_floor(heel, early)) / (late - early)
    travel = on_floor(heel, end) - on_floor(heel, start)
    # On the ground, a standing foot only seems to move; unless it is the camera that drifts.
    if abs(belt) * duration < (LEAST_DRIFT if body.is_side_view else 1) * abs(travel):
        belt = 0

    # 2. The stride runs from this heel to itself, over that floor.
    stride = travel - belt * duration
    direction = stride / abs(stride) if stride else complex(np.nan)

    # 3. The step runs from the other heel to this one. Along the stride it has a length, and across
    # it a width.
    other_heel = on_floor(body.heel(other), other_strike)
    step = (on_floor(heel, end) - other_heel - belt * step_s) / direction

    # 4. The sole points from the heel to the toes, while the foot is flat.
    toes = body.joints.get(f"foot_{side}", heel)
    soles = [on_floor(toes, t) - on_floor(heel, t) for t in np.linspace(early, late, 5)]
    sole = sum(soles) / direction

    # 5. What this sensor cannot show becomes NaN.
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
