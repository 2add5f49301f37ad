"""How far the hip, knee and ankle are bent, as seen from the side."""

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.segment.motion import SIDES, Body


def joint_angles(source: Recording | Signal) -> Signal:
    """Hip and knee flexion and ankle dorsiflexion in radians, as in ``knee_left``.

    Each bone is projected on the upright plane through the heading. A joint whose bones the body
    lacks is left out. Two zeros depend on the sensor:

    - The hip is measured from the pelvis if there are markers on it, as laboratories do, and else
      from the vertical, which reads about 10 degrees less.
    - The foot runs from the heel to the toes. With no heel it runs from the ankle, and so points
      down when it stands flat.

    Parameters
    ----------
    source
        Markers or a skeleton, of shape (frames, points, 3); or a recording that has one.

    Returns
    -------
    Signal
        Of shape (frames, angles).

    Examples
    --------
    >>> import numpy as np
    >>> from gaitnb import segment, simulate
    >>> angles = segment.joint_angles(simulate.skeleton(simulate.walk(), noise=0))
    >>> knee = np.degrees(angles.select(["knee_left"]).values)
    >>> print(50 < knee.max() < 70)  # its bend in the swing
    True
    """
    body = Body(source)
    joints = body.joints
    forward = body.forward()

    def slope(*ends: str) -> np.ndarray:
        """From straight down (0) towards forward (90 degrees), for the bone between two joints."""
        if not set(ends) <= joints.keys():
            return np.full(len(forward), np.nan)
        bone = joints[ends[1]] - joints[ends[0]]
        return np.arctan2(np.vecdot(bone, forward), -bone[:, 2])

    # The pelvis tilts forward by the slope of the line from its back to its two front corners.
    tilt = np.zeros(len(forward))
    if {"sacrum", "asis_left", "asis_right"} <= joints.keys():
        joints["asis"] = (joints["asis_left"] + joints["asis_right"]) / 2
        tilt = np.pi / 2 - slope("sacrum", "asis")

    angles: dict[str, np.ndarray] = {}
    for side in SIDES:
        hip = f"hip_{side}"
        knee = f"knee_{side}"
        ankle = f"ankle_{side}"
        rearmost = f"heel_{side}" if f"heel_{side}" in joints else ankle
        thigh = slope(hip, knee)
        shank = slope(knee, ankle)
        sole = slope(rearmost, f"foot_{side}")

        # A joint's angle is the difference between the slopes of the two bones that meet there.
        angles[hip] = thigh + tilt
        angles[knee] = thigh - shank
        angles[ankle] = sole - shank - np.pi / 2  # a right angle counts as 0

    angles = {name: angle for name, angle in angles.items() if np.isfinite(angle).any()}
    if not angles:
        raise GaitnbError("Joint angles need at least a hip and a knee. Pass a body with legs.")

    return Signal(
        values=np.column_stack(list(angles.values())),
        unit="rad",
        channels=tuple(angles),
        rate_hz=body.rate_hz,
        start_s=body.skeleton.start_s,
    )
