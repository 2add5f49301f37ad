"""All that can be measured of one walk, whatever recorded it; and why the rest cannot."""

import warnings
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Recording, Signal
from gaitnb.segment import guards
from gaitnb.segment.angles import joint_angles
from gaitnb.segment.contacts import detect_contacts, unbroken_strides
from gaitnb.segment.cycles import Cycle, normalise_cycles
from gaitnb.segment.doubts import TRUST, Doubt, doubts, is_noise, unlike_a_walk
from gaitnb.segment.events import detect_events
from gaitnb.segment.feet import swings_of_feet
from gaitnb.segment.inertial import ACC
from gaitnb.segment.motion import SIDES, Body, has_points
from gaitnb.segment.parameters import PARAMETERS, Source, means_of, stride_table
from gaitnb.segment.phases import pieced_times
from gaitnb.segment.worn import PLACES, place_of, stride_rhythm

RHYTHM = ("cadence_steps_min", "stride_time_s", "step_time_s")
SHARES = ("stance_share", "double_support_share")
TIMES = (*RHYTHM, *SHARES)
NO_STRIDE = "There is no whole, straight stride, and so no gait parameters."
NO_TRAVEL = "the points are measured from the pelvis"
PIECED = "A gap breaks every stride, so the times of one are pieced together from single steps."
ON_A_FOOT = "The sensor seems to be on a foot. Its events are from the gyroscope."
LABELLED = "No events were looked for. The times are from those that came with the recording."
NO_TOES = (
    "No toes were found, and a heel or an ankle rises before its foot is off. So the offs are "
    "early, and no stance or double support is given. If the file has toe markers, name them with "
    "the option marker_map (--marker-map)."
)
SHORT_STANCE = "by these events a foot is down for under half of the stride, which is no walk"
LACKS = {  # why a body's strides may not give a parameter
    ("step_width_m", "foot_progression_deg"): "it needs the heel and the toes, both in view",
    SHARES: "it needs a whole stride of each leg, with one off of each foot",
    ("step_time_s", "step_length_m"): "the other foot's strike was not seen",
}
Curves = dict[str, dict[str, np.ndarray]]  # by joint and by side: cycles x 101, in degrees


@dataclass(frozen=True, eq=False)
class Gait:
    """What ``measure`` found.

    ``strides`` has a row for each, and ``means`` is as ``gait_parameters`` returns it. Both are
    empty if nothing could be measured, and then the last of the ``notes`` says why. If
    the kind of recording rules some parameters out, ``lacks`` says so, and ``withheld`` has the
    reason for any others.
    """

    events: tuple[Event, ...] = ()
    strides: pd.DataFrame = field(default_factory=pd.DataFrame)
    means: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: tuple[str, ...] = ()
    lacks: str = ""
    withheld: dict[str, str] = field(default_factory=dict)

    @property
    def has_sides(self) -> bool:
        return "side" in self.strides

    @property
    def is_a_walk(self) -> bool:
        """Whether its figures may join others' in a mean: not if it is running, or is doubted."""
        return not (self.means.empty or self.is_doubted or guards.RUNNING in self.notes)

    @property
    def is_doubted(self) -> bool:
        """Whether it may not be walking at all."""
        return any(isinstance(note, Doubt) for note in self.notes)

    @property
    def missing(self) -> dict[str, str]:
        """The reason for each parameter that has no value."""
        if self.means.empty:
            return dict.fromkeys(PARAMETERS, self.notes[-1])
        absent = [name for name in PARAMETERS if name not in self.means["both"].dropna()]
        if self.lacks:
            return dict.fromkeys(absent, self.lacks) | self.withheld
        reasons = {name: reason for names, reason in LACKS.items() for name in names}
        reasons |= self.withheld
        return {name: reasons.get(name, "a foot was out of view") for name in absent}

    def angles(self, recording: Recording) -> Curves:
        """The joint angles of the ``recording`` that was measured, over each of its strides."""
        try:
            angles = joint_angles(recording)
        except GaitnbError:  # there is no body, or it has no knee
            return {}

        curves: Curves = {}
        if self.has_sides:
            for channel in angles.channels:
                joint, side = channel.split("_")
                own = self.strides[self.strides["side"] == side]
                cycles = [
                    Cycle(side, s.start_s, s.start_s + s.stride_time_s) for s in own.itertuples()
                ]
                if cycles:
                    stacked = normalise_cycles(angles.select([channel]), cycles)[..., 0]
                    curves.setdefault(joint, {})[side] = np.degrees(stacked)
        return curves


def gait_parameters(source: Source = None, events: Iterable[Event] | None = None) -> pd.DataFrame:
    """The mean of each parameter over the ``left``, the ``right`` and ``both`` sides' strides.

    These are the figures of ``gaitnb inspect``. One that cannot be trusted is NaN, and the table's
    ``attrs["missing"]`` says why. ``asymmetry`` is left minus right, as a share of their mean.

    Parameters
    ----------
    source
        Markers or a skeleton, of shape (frames, points, 3), or a worn sensor; or a recording that
        has one. Events alone give just the times.
    events
        Strikes and offs, such as ``recording.events``. By default they are detected.

    Returns
    -------
    DataFrame
        With a row for each parameter, whose name has its unit, and those four columns.

    Examples
    --------
    >>> from gaitnb import segment, simulate
    >>> table = segment.gait_parameters(simulate.skeleton(simulate.walk(speed_m_s=1.2)))
    >>> print(table.loc["speed_m_s", "both"].round(1))
    1.2
    """
    if isinstance(source, Signal):
        source = Recording({"markers" if has_points(source) else "imu": source})
    elif not isinstance(source, Recording):
        events = source if events is None else events
        source = Recording({})

    gait = measure(source, None if events is None else tuple(events))
    table = gait.means.reindex(index=PARAMETERS, columns=[*SIDES, "both", "asymmetry"])
    table.attrs["missing"] = gait.missing
    if gait.means.empty or gait.is_doubted:
        warnings.warn(gait.notes[-1], stacklevel=2)
    return table.astype(float)


def measure(recording: Recording, events: tuple[Event, ...] | None = None) -> Gait:
    """Events and gait parameters, from markers or a skeleton, or else from an accelerometer.

    What cannot be a body or a gait is withheld, with the reason. Any ``events`` are taken as given.
    """
    has_body = "markers" in recording or "skeleton" in recording
    if events is not None and not has_body:
        return _of_labels(events)

    try:
        if has_body:
            return _of_a_body(recording, events)
        swings = swings_of_feet(recording)
        if swings and len((gait := _of_feet(swings)).means):
            return gait
        if "imu" in recording and set(ACC) <= set(recording["imu"].channels):
            return _of_a_sensor(recording["imu"])
        if any(event.side for event in recording.events):
            return _of_labels(recording.events)
    except GaitnbError as error:
        return Gait(notes=(f"No events were looked for. {error}",))

    needs = "that needs markers, a skeleton, an accelerometer or a foot's gyroscope"
    return Gait(notes=(f"No events were looked for: {needs}.",))


def _of_a_body(recording: Recording, labels: tuple[Event, ...] | None) -> Gait:
    """Measure markers or a skeleton. Each step may withhold some figures, or all."""
    # 1. Is it an upright body, with whole strides?
    events = labels or detect_events(recording)
    body = Body(recording)
    fault = guards.body_fault(body)
    if fault:
        return Gait(notes=(f"No gait parameters are given. {fault}",))

    strides = stride_table(recording, events)
    if strides.empty:
        return _of_steps(body, events)

    # 2. Leave out the strides that are impossible.
    faults = guards.stride_faults(body, strides)
    why = " or ".join(faults.dropna().unique())
    left_out = f"In {faults.count()} of {len(strides)} strides {why}."
    if faults.count() > len(strides) / 2:
        return Gait(events, notes=(f"No gait parameters are given. {left_out}",))

    notes: tuple[str, ...] = (f"{left_out} Those are left out.",) if faults.count() else ()
    strides = strides[faults.isna()]

    # 3. Is what remains a walk?
    if guards.is_running(body, strides):
        strides = _only(RHYTHM, strides)
        return Gait((), strides, means_of(strides), (*notes, guards.RUNNING), "it is running")

    means = means_of(strides)
    fault = guards.gait_fault(means["both"], guards.leg_length(body))
    if fault:
        return Gait(events, notes=(*notes, f"No gait parameters are given. {fault}"))

    # 4. Withhold whatever this sensor, or this view, is known to get wrong.
    withheld = {}
    has_toes = all(f"foot_{side}" in body.joints for side in SIDES)
    if not has_toes and (not labels or labels == detect_events(recording)):
        notes = (NO_TOES, *notes)
        withheld = dict.fromkeys(SHARES, "no toes were found")
        strides = strides.assign(**dict.fromkeys(SHARES, np.nan))

    lacks = "the points are from a picture" if body.is_side_view else ""
    if guards.is_pinned(body) and not body.is_side_view:
        strides = _only(TIMES, strides)
        notes = (*notes, guards.PINNED)
        lacks = NO_TRAVEL
    elif means.loc["speed_m_s"].notna().any() and guards.is_askew(body):
        strides = _only(TIMES, strides)
        notes = (*notes, guards.ASKEW)
        lacks = "the view is askew"
    return Gait(events, strides, means_of(strides), notes, lacks, withheld)


def _only(kept: tuple[str, ...], strides: pd.DataFrame) -> pd.DataFrame:
    """The strides with NaN for every parameter but those that are ``kept``."""
    return strides.assign(**{name: np.nan for name in PARAMETERS if name not in kept})


def _of_steps(body: Body, events: tuple[Event, ...]) -> Gait:
    """With no whole stride, the times may still be pieced together from steps."""
    times = pieced_times(body, events)
    if not times:
        return Gait(events, notes=(NO_STRIDE,))
    stride = _rhythm(times["stride_time_s"]) | times
    means = pd.DataFrame({"both": stride})
    if guards.gait_fault(means["both"].reindex(PARAMETERS), guards.leg_length(body)):
        return Gait(events, notes=(NO_STRIDE,))
    return Gait(events, pd.DataFrame([stride]), means, (PIECED,), "a gap breaks every stride")


def _of_labels(events: tuple[Event, ...]) -> Gait:
    """The times, from events that came with a recording."""
    strides = stride_table(events)
    if strides.empty:
        return Gait(notes=(NO_STRIDE,))
    withheld = {}
    if strides["stance_share"].median() < guards.SHORTEST_STANCE:
        strides = _only(RHYTHM, strides)
        withheld = dict.fromkeys(SHARES, SHORT_STANCE)
    means = means_of(strides).loc[list(TIMES)]
    return Gait((), strides, means, (LABELLED,), "events give only the times", withheld)


def _of_feet(events: tuple[Event, ...]) -> Gait:
    """The rhythm, without turns and halts. A gyroscope's events are too rough for any more."""
    strikes = pd.DataFrame([event for event in events if event.kind == "strike"])
    times = strikes.groupby("side", dropna=False)["time_s"].diff().dropna()
    if times.empty:
        return Gait(events, notes=(NO_STRIDE,))

    is_odd = (times / times.quantile(0.5, interpolation="lower") - 1).abs() > 0.25
    notes = [ON_A_FOOT]
    if is_odd.any():
        notes.append(
            f"{is_odd.sum()} of {len(times)} strides are a quarter slower or quicker than is "
            "usual, as in a turn, and are left out."
        )

    times = times[~is_odd]
    means = pd.DataFrame({"both": _rhythm(times.mean())})
    lacks = "a sensor on a foot gives only the rhythm, as its events may be 30 ms off or far more"
    return Gait(events, pd.DataFrame(_rhythm(times)), means, tuple(notes), lacks)


def _of_a_sensor(imu: Signal) -> Gait:
    """Its rhythm, wherever it is; and strikes with no side, if that is the trunk."""
    # 1. Two independent ways lead to the stride: the whole signal's rhythm, and single steps.
    rhythm = stride_rhythm(imu)
    place = place_of(imu)
    if place == "arm" and rhythm is None:  # a trunk that bends and turns looks so too
        place = "trunk"

    events = detect_contacts(imu) if place == "trunk" else ()
    steps = np.diff([event.time_s for event in events if event.kind == "strike"])
    times = (steps[1:] + steps[:-1])[unbroken_strides(steps)]

    # 2. Steps count only if they agree with the rhythm, or at least are no noise.
    if rhythm and not (len(times) and 0.7 < times.mean() / rhythm.stride_s < 1.4):
        events = ()  # they are not steps, or there are none
        times = np.full(max(1, round(rhythm.walking_s / rhythm.stride_s)), np.nan)

    if not rhythm and len(times) and is_noise(imu, times.mean()):
        events = ()
        times = times[:0]

    if not len(times):
        return Gait(events, notes=(NO_STRIDE if events else "No walking was found in `imu`.",))

    # 3. Other things than walking have a rhythm too.
    reason = rhythm and unlike_a_walk(imu, rhythm.stride_s)
    if reason and place not in ("arm", "unknown"):  # a walker's arm can swing as smoothly
        return Gait(notes=(f"{reason} So no gait parameters are given.",))

    gives = "Its events have no side." if events else "That gives the rhythm, but no events."
    note = f"The sensor seems to be {PLACES[place]}. {gives}"
    stride_s, seconds = astuple(rhythm) if rhythm else (times.mean(), times.sum() / 2)
    notes = (note, *doubts(imu, stride_s, seconds, repeats=bool(rhythm)))
    if reason:
        notes += (Doubt(f"{reason} {TRUST}"),)

    means = pd.DataFrame({"both": _rhythm(stride_s)})
    lacks = "one worn sensor gives only the rhythm"
    return Gait(events, pd.DataFrame(_rhythm(times)), means, notes, lacks)


def _rhythm(stride_s: Any) -> dict[str, Any]:
    """The three parameters that follow from a stride's time, or from an array of them."""
    return dict(zip(RHYTHM, (120 / stride_s, stride_s, stride_s / 2), strict=True))
