"""Recordings, and the readers that make them from files."""

from gaitnb.io.kinect import read_azure_kinect, read_kinect_v2
from gaitnb.io.pressure import read_pressure
from gaitnb.io.recording import Event, Recording, Signal

__all__ = ["Event", "Recording", "Signal", "read_azure_kinect", "read_kinect_v2", "read_pressure"]
