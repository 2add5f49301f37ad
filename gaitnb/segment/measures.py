"""All that can be measured of one walk, whatever recorded it; and why the rest cannot."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Recording, Signal
from gaitnb.segment.angles import joint_angles
from gaitnb.segment.contacts import detect_contacts, unbroken_strides
from gaitnb.segment.cycles import Cycle, normalise_cycles
from gaitnb.segment.events import detect_events
from gaitnb.segment.inertial import ACC, GYR
from gaitnb.segment.parameters import PARAMETERS, means_of, stride_table

LIMB_RAD_S = 1.5  # a walking trunk turns at about a third of this on average
NO_STRIDE = "There is no whole, straight stride, and so no gait parameters."
LACKS = {  # why a body's strides may not give a parameter
    ("step_width_m", "foot_progression_deg"): "it needs the heel and the toes, both in view",
    ("stance_share", "double_support_share"): "no stride has exactly one off of each foot",
    ("step_time_s", "step_length_m"): "the other foot's strike was not seen",
}
Curves = dict[str, dict[str, np.ndarray]]  # by joint and by side: cycles x 101, in degrees


@dataclass(frozen=True, eq=False)
class Gait:
    """What ``measure`` found.

    ``strides`` has a row for each, and ``means`` is as ``gait_parameters`` returns it. Both are
    empty if nothing could be measured, and then the last of the ``notes`` says why.
    """

    events: tuple[Event, ...] = ()
    strides: pd.DataFrame = field(default_factory=pd.DataFrame)
    means: pd.DataFrame = field(default_factory=pd.DataFrame)
    notes: tuple[str, ...] = ()

    @property
    def has_sides(self) -> bool:
        return "side" in self.strides

    @property
    def missing(self) -> dict[str, str]:
        """The reason for each parameter that has no value."""
        if self.means.empty:
            return dict.fromkeys(PARAMETERS, self.notes[-1])
        absent = [name for name in PARAMETERS if name not in self.means["both"].dropna()]
        if not self.has_sides:
            return dict.fromkeys(absent, "one worn sensor gives only the rhythm")
        reasons = {name: reason for names, reason in LACKS.items() for name in names}
        return {name: reasons.get(name, "a foot was out of view") for name in absent}

    def angles(self, recording: Recording) -> Curves:
        """The joint angles of the ``recording`` that was measured, over each of its strides."""
        try:
            angles = joint_angles(recording)
        except GaitnbError:  # there is no body, or it has no knee
            return {}
        curves: Curves = {}
        for channel in angles.channels if self.has_sides else ():
            joint, side = channel.split("_")
            own = self.strides[self.strides["side"] == side]
            cycles = [Cycle(side, s.start_s, s.start_s + s.stride_time_s) for s in own.itertuples()]
            if cycles:
                stacked = normalise_cycles(angles.select([channel]), cycles)[..., 0]
                curves.setdefault(joint, {})[side] = np.degrees(stacked)
        return curves


def measure(recording: Recording) -> Gait:
    """Events and gait parameters, from markers or a skeleton, or else from an accelerometer."""
    try:
        if "markers" in recording or "skeleton" in recording:
            return _of_a_body(recording)
        if "imu" in recording and set(ACC) <= set(recording["imu"].channels):
            return _of_a_trunk(recording)
    except GaitnbError as error:
        return Gait(notes=(f"No events were looked for. {error}",))
    needs = "that needs markers, a skeleton or an accelerometer"
    return Gait(notes=(f"No events were looked for: {needs}.",))


def _of_a_body(recording: Recording) -> Gait:
    events = detect_events(recording)
    strides = stride_table(recording, events)
    if strides.empty:
        return Gait(events, notes=(NO_STRIDE,))
    return Gait(events, strides, means_of(strides))


def _of_a_trunk(recording: Recording) -> Gait:
    """What strikes with no side can say, without the pauses between walks."""
    if not (events := detect_contacts(recording)):
        return Gait(notes=("No walking was found in `imu`.",))
    found = "Events were found as if `imu` were on the waist or chest, and have no side."
    if _swings(recording["imu"], events):
        return Gait(events, notes=(found, "It turns as fast as a limb does, so distrust them."))
    steps = np.diff([event.time_s for event in events if event.kind == "strike"])
    times = (steps[1:] + steps[:-1])[unbroken_strides(steps)]
    if not len(times):
        return Gait(events, notes=(found, NO_STRIDE))
    means = pd.DataFrame({"both": _rhythm(times.mean())})
    return Gait(events, pd.DataFrame(_rhythm(times)), means, (found,))


def _rhythm(stride_s: np.ndarray) -> dict[str, np.ndarray]:
    return {
        "cadence_steps_min": 120 / stride_s,
        "stride_time_s": stride_s,
        "step_time_s": stride_s / 2,
    }


def _swings(imu: Signal, events: tuple[Event, ...]) -> bool:
    if not set(GYR) <= set(imu.channels) or "counts" in imu.select(GYR).unit:
        return False
    spin = np.linalg.norm(np.nan_to_num(imu.select(GYR).values), axis=1)
    around = np.add.outer([event.time_s for event in events], np.linspace(0, 0.5, 6))
    return bool(np.interp(around, imu.times(), spin).mean() > LIMB_RAD_S)
