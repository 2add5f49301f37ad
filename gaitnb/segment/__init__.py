"""From a raw recording to its events and cycles, and to the part that a model should see."""

from gaitnb.segment.angles import joint_angles
from gaitnb.segment.camera import camera_rotation, remove_spikes, video_delay
from gaitnb.segment.contacts import detect_contacts
from gaitnb.segment.cycles import Cycle, find_cycles, normalise_cycles, remove_heading
from gaitnb.segment.events import detect_events
from gaitnb.segment.feet import detect_swings
from gaitnb.segment.forces import (
    foot_forces,
    force_events,
    force_strides,
    is_one_stance,
    mean_stance,
    rhythm,
)
from gaitnb.segment.inertial import low_pass
from gaitnb.segment.measures import gait_parameters
from gaitnb.segment.muscles import emg_envelope
from gaitnb.segment.parameters import stride_table
from gaitnb.segment.transforms import centre_pressure, mirror, resample, scale_to_unit
from gaitnb.segment.walking import keep_walking

__all__ = [
    "Cycle",
    "camera_rotation",
    "centre_pressure",
    "detect_contacts",
    "detect_events",
    "detect_swings",
    "emg_envelope",
    "find_cycles",
    "foot_forces",
    "force_events",
    "force_strides",
    "gait_parameters",
    "is_one_stance",
    "joint_angles",
    "keep_walking",
    "low_pass",
    "mean_stance",
    "mirror",
    "normalise_cycles",
    "remove_heading",
    "remove_spikes",
    "resample",
    "rhythm",
    "scale_to_unit",
    "stride_table",
    "video_delay",
]
