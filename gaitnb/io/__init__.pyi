from .bodies.body import skeleton_from_markers as skeleton_from_markers
from .detect import read as read
from .formats.kinect import read_azure_kinect as read_azure_kinect
from .formats.kinect import read_kinect_v2 as read_kinect_v2
from .formats.pressure import read_pressure as read_pressure
from .recording import Event as Event
from .recording import Recording as Recording
from .recording import Signal as Signal
