"""A 9-axis inertial sensor, fixed to a segment of the body."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation

from gaitnb.errors import GaitnbError, unknown
from gaitnb.io import Signal
from gaitnb.io.formats.wearables import CHANNELS
from gaitnb.simulate.geometry import Segment
from gaitnb.simulate.walker import Walk, check_range

GRAVITY = np.array([0, 0, -9.81])  # m/s^2
EARTH_FIELD = np.array([20e-6, 0, -44e-6])  # tesla, with north along x
UNITS = ("m/s^2",) * 3 + ("rad/s",) * 3 + ("T",) * 3
BIAS = np.repeat([0.06, 0.006, 1.5e-6], 3)
HISS = np.repeat([0.03, 0.004, 4e-7], 3)


@dataclass(frozen=True)
class Mount:
    """Where and how a sensor is worn.

    Attributes
    ----------
    segment
        A name from ``Walk.segments``.
    offset_m
        Forward, left and up from that segment's origin.
    angles_deg
        Yaw, then pitch, then roll, from the segment's axes to the sensor's.
    """

    segment: str
    offset_m: tuple[float, float, float] = (0.0, 0.0, 0.0)
    angles_deg: tuple[float, float, float] = (0.0, 0.0, 0.0)

    def __post_init__(self) -> None:
        for name, limit in (("offset_m", 1), ("angles_deg", 360)):
            if np.shape(getattr(self, name)) != (3,):
                raise GaitnbError(f"{name} cannot be {getattr(self, name)!r}. Give three numbers.")
            for value in getattr(self, name):
                check_range(name, value, -limit, limit)

    @classmethod
    def on_waist(cls, angle_deg: float) -> "Mount":
        """On a belt, with x pointing outwards: 0 is the front, 90 the left and 180 the back."""
        angle = np.radians(angle_deg)
        offset = (0.11 * np.cos(angle) - 0.02, 0.15 * np.sin(angle), 0.1)
        return cls("pelvis", offset, (angle_deg, 0.0, 0.0))

    def pose(self, walk: Walk) -> Segment:
        """The sensor's true ``origin`` and ``rotation`` in each frame of the walk."""
        if self.segment not in walk.segments:
            raise unknown("segment", self.segment, walk.segments)
        segment = walk.segments[self.segment]
        turned = Rotation.from_euler("ZYX", self.angles_deg, degrees=True).as_matrix()
        return Segment(segment.point(self.offset_m), segment.rotation @ turned)


MOUNTS = {
    "front": Mount.on_waist(0),
    "left": Mount.on_waist(90),
    "back": Mount.on_waist(180),
    "right": Mount.on_waist(-90),
    "chest": Mount("trunk", (0.13, 0.0, 0.35)),
    "foot_left": Mount("foot_left", (0.08, 0.0, 0.0)),
    "foot_right": Mount("foot_right", (0.08, 0.0, 0.0)),
}


def mount_of(mount: str | Mount) -> Mount:
    """A ``Mount``, or the one of ``MOUNTS`` with that name."""
    if isinstance(mount, Mount):
        return mount
    if mount not in list(MOUNTS):
        raise unknown("mount", mount, MOUNTS)
    return MOUNTS[mount]


def imu(
    walk: Walk, mount: str | Mount = "back", *, rate_hz: float = 100.0, noise: float = 1.0
) -> Signal:
    """Accelerometer, gyroscope and magnetometer, in the sensor's own axes.

    At rest, the upward axis reads +9.81 m/s^2. Faults: a strap that sits a few degrees askew, a
    bias, hiss, and samples that come early, late or not at all. ``times()`` of the result says when
    each was taken.

    Parameters
    ----------
    walk
        From ``simulate.walk``.
    mount
        A ``Mount``, or one of ``front``, ``left``, ``back``, ``right`` (on the waist), ``chest``,
        ``foot_left`` and ``foot_right``.
    rate_hz
        Samples per second.
    noise
        Scales the faults; 0 measures perfectly.

    Returns
    -------
    Signal
        Of shape (samples, 9): three axes of each of the three sensors, in SI units.

    Examples
    --------
    >>> import numpy as np
    >>> from gaitnb import simulate
    >>> sensor = simulate.imu(simulate.walk(stand_s=2), noise=0)
    >>> print(np.linalg.norm(sensor.values[0, :3]).round(2))  # gravity, while standing
    9.81
    """
    check_range("noise", noise, 0, 10)
    check_range("rate_hz", rate_hz, 10, 2000)
    mount = mount_of(mount)
    pose = mount.pose(walk)
    whereabouts = np.round(mount.offset_m, 3).tolist()
    personal, now = walk._chance(f"imu {mount.segment} {whereabouts}")

    # 1. The samples come a little early or late, and a few are lost.
    times = np.arange(0, walk.times_s[-1] + 1e-9, 1 / rate_hz)
    jitter = now.uniform(-0.25, 0.25, len(times) - 2)  # of a frame
    times[1:-1] += min(noise, 1.5) * jitter / rate_hz
    times = times[(now.random(len(times)) >= 0.003 * noise) | (times == 0)]

    # 2. What the sensor feels, on its own axes.
    askew = Rotation.from_rotvec(noise * (personal.normal(0, 3, 3) + now.normal(0, 1, 3)), True)
    turning = CubicSpline(walk.times_s, pose.rotation @ askew.as_matrix())
    to_sensor = turning(times).swapaxes(1, 2)
    force = CubicSpline(walk.times_s, pose.origin)(times, 2) - GRAVITY
    spin = to_sensor @ turning(times, 1)  # the skew-symmetric matrix of the angular velocity
    values = np.hstack(
        [
            np.einsum("nij,nj->ni", to_sensor, force),
            spin[:, [2, 0, 1], [1, 2, 0]],
            to_sensor @ EARTH_FIELD,
        ]
    )
    values += noise * (now.normal(0, BIAS) + now.normal(0, HISS, values.shape))
    return Signal(values=values, unit=UNITS, channels=CHANNELS, rate_hz=rate_hz, times_s=times)
