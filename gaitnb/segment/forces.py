"""Strides, and how much they vary, from the force under each foot."""

import re
from itertools import pairwise

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Recording
from gaitnb.io.bodies.gaps import stretches
from gaitnb.io.formats.patients import STANCE
from gaitnb.segment.motion import SIDES

FEET = (  # how a channel's name says which foot it is under
    re.compile(r"left|(?<![a-z])(affected|l)(?![a-z])", re.I),
    re.compile(r"right|(?<![a-z])(unaffected|r)(?![a-z])", re.I),
)
DOWN = 0.1  # the share of its usual load above which a foot is on the floor
SHORTEST_S = 0.1  # of a stance or a swing
USUAL = 0.3  # a stride that is further than this share from the median is a turn or a stop


def is_one_stance(recording: Recording) -> bool:
    """Whether its force is one stance of each foot from a plate, and not a walk on insoles."""
    return recording["force"].layout == STANCE


def foot_forces(recording: Recording) -> np.ndarray:
    """The force on each sensor in body weights, as (frames, two feet, sensors).

    Over a walk the floor carries the body, so the mean of all the sensors' sum is its weight.
    Dividing by that also takes out the insoles' overall gain. A plate catches only some stances,
    and each of those carries the body for the time of one step.
    """
    force = recording["force"]
    if _is_from_plates(recording):
        weight = _weight_on_plates(recording)
        return force.select(["vertical_left", "vertical_right"]).values[..., None] / weight

    feet = [[name for name in force.channels if foot.search(name)] for foot in FEET]
    if not feet[0] or len(feet[0]) != len(feet[1]) or set(feet[0]) & set(feet[1]):
        raise GaitnbError(
            f"The force channels ({', '.join(force.channels[:4])}, ...) do not name the same "
            "sensors under each foot. Call them as in `heel_left (N)` and `heel_right (N)`."
        )

    values = np.stack([force.select(names).values for names in feet], axis=1)
    if np.isnan(values).any():
        raise GaitnbError("The force has gaps. Fill them, or cut the file down to a whole part.")
    if is_one_stance(recording):
        return values

    weight = values.sum(axis=(1, 2)).mean()
    if not weight > 0:
        raise GaitnbError("The feet carry no weight. Give upward forces as positive numbers.")
    return values / weight


def _is_from_plates(recording: Recording) -> bool:
    return "plate1_x" in recording["force"].channels


def _weight_on_plates(recording: Recording) -> float:
    """The body's weight in newtons: a stance's impulse, spread over the time of one step."""
    force = recording["force"]
    stances = _stances(recording).sort_values("start_s")
    steps_s = stances["start_s"].diff()
    steps_s = steps_s[steps_s < stances["stance_time_s"].shift()]  # begun before the last ended
    if steps_s.empty:
        raise GaitnbError(
            "The plates caught no two steps in a row, so they do not show the body's weight. The "
            "channels vertical_left and vertical_right have the forces in newtons."
        )

    impulse = force.select(["vertical_left", "vertical_right"]).values.sum() / (force.rate_hz or 1)
    return impulse / len(stances) / steps_s.mean()


def force_events(recording: Recording) -> tuple[Event, ...]:
    """A strike where a foot's load rises through a tenth of its range; an off where it falls.

    On a force plate that level is 20 N.
    """
    times = recording["force"].times()
    events = []
    if _is_from_plates(recording):
        for side, start_s, stance_s in _stances(recording).itertuples(index=False):
            events += [Event(start_s, side, "strike"), Event(start_s + stance_s, side, "off")]
        return tuple(sorted(events, key=lambda event: event.time_s))

    for side, load in zip(SIDES, foot_forces(recording).sum(axis=2).T, strict=True):
        low, high = np.percentile(load, [5, 95])  # an insole presses a little even in the air
        level = low + DOWN * (high - low)
        down = load > level
        for state in (False, True):  # bridge the brief lifts, and then drop the brief touches
            for part in stretches(down == state):
                if times[part.stop - 1] - times[part.start] < SHORTEST_S:
                    down[part] = not state

        # The load crosses the level somewhere between two frames.
        for frame in np.flatnonzero(np.diff(down)):
            share = (level - load[frame]) / (load[frame + 1] - load[frame])
            time_s = float(times[frame] + share * (times[frame + 1] - times[frame]))
            events.append(Event(time_s, side, "strike" if down[frame + 1] else "off"))
    return tuple(sorted(events, key=lambda event: event.time_s))


def force_strides(recording: Recording) -> pd.DataFrame:
    """A row for each stride of steady walking: its ``side``, start, stance, swing and time."""
    events = force_events(recording)
    rows = []
    for side in SIDES:
        own = [event for event in events if event.side == side]
        strikes = [number for number, event in enumerate(own) if event.kind == "strike"]
        for first, last in pairwise(strikes):
            start = own[first].time_s
            off = own[first + 1].time_s
            end = own[last].time_s
            rows.append((side, start, off - start, end - off, end - start))

    columns = ["side", "start_s", "stance_time_s", "swing_time_s", "stride_time_s"]
    strides = pd.DataFrame(rows, columns=columns)
    times = strides["stride_time_s"]
    steady = strides[(times / times.median() - 1).abs() < USUAL]
    if (steady["side"].value_counts().reindex(SIDES, fill_value=0) < 2).any():
        raise GaitnbError("The force shows under two steady strides of a foot. Use a longer walk.")
    return steady.reset_index(drop=True)


def rhythm(strides: pd.DataFrame) -> pd.Series:
    """From ``force_strides``: the pace, and how much it varies and differs between the feet.

    A variability is the standard deviation over the mean, and an asymmetry is the size of the
    logarithm of left over right. Both are shares.
    """
    sides = strides.groupby("side")[["stride_time_s", "swing_time_s"]]
    means = sides.mean()
    spread = (sides.std() / sides.mean()).mean()
    return pd.Series(
        {
            "stride_time_s": means["stride_time_s"].mean(),
            "swing_share": (means["swing_time_s"] / means["stride_time_s"]).mean(),
            "stride_variability": spread["stride_time_s"],
            "swing_variability": spread["swing_time_s"],
            "swing_asymmetry": abs(np.log(means["swing_time_s"]).diff().iloc[-1]),
        }
    )


def mean_stance(recording: Recording, strides: pd.DataFrame | None = None) -> np.ndarray:
    """Each sensor from the strike to the off, over the steady strides: (101, two feet, sensors)."""
    forces = foot_forces(recording)
    if is_one_stance(recording):
        return forces

    if strides is None:
        strides = _stances(recording) if _is_from_plates(recording) else force_strides(recording)
    times = recording["force"].times()
    feet = []
    for foot, side in enumerate(SIDES):
        own = strides[strides["side"] == side]
        moments = np.linspace(own["start_s"], own["start_s"] + own["stance_time_s"], 101)
        feet.append([np.interp(moments, times, load).mean(axis=1) for load in forces[:, foot].T])
    return np.transpose(feet, (2, 0, 1))


def _stances(recording: Recording) -> pd.DataFrame:
    """The side, the start and the length of each contact with a plate.

    Plates seldom catch a whole stride, so there is no more to know.
    """
    force = recording["force"]
    rows = []
    if "vertical_left" not in force.channels:
        raise GaitnbError("No foot stood wholly and alone on a plate, so no force is a foot's.")
    for side in SIDES:
        for part in stretches(force.select([f"vertical_{side}"]).values[:, 0] > 0):
            times = force.times()[part]
            rows.append((side, times[0], times[-1] - times[0]))
    return pd.DataFrame(rows, columns=["side", "start_s", "stance_time_s"])
