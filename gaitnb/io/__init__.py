"""Recordings, and the readers that make them from files.

``detect.read`` tells the format. Text goes through ``decoding``, ``text``, ``tables``, ``columns``
and ``clocks``; binary files through ``isolation``. Whatever the format, markers end in
``points``, motion sensors in ``inertial`` and all else in ``channels``.
"""

from gaitnb.io.body import skeleton_from_markers
from gaitnb.io.detect import read
from gaitnb.io.kinect import read_azure_kinect, read_kinect_v2
from gaitnb.io.pressure import read_pressure
from gaitnb.io.recording import Event, Recording, Signal

__all__ = [
    "Event",
    "Recording",
    "Signal",
    "read",
    "read_azure_kinect",
    "read_kinect_v2",
    "read_pressure",
    "skeleton_from_markers",
]
