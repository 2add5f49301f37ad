"""The shape of an average step: the few numbers that were fitted to published norms.

``scripts/calibrate_walker.py`` fits them so that the walker's hip, knee and ankle follow the adult
means of Bovi et al., Gait & Posture 33, 2011. Phase runs from 0 at one strike of a foot to 1 at
its next, and is stretched so that the foot always leaves the ground at ``OFF``.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

OFF = 0.6
FLAT = (0.1, 0.26)  # the phases between which the whole sole is down
STRIDE = 0.785  # of an average person at their own pace, as a share of height


@dataclass(frozen=True, kw_only=True)
class Shapes:
    """Values at the phases that the methods below name."""

    pitch_deg: tuple[float, ...] = (-8.37, -26.345, -56.762, -75.036, -29.319, 15.072, 10.463)
    knee_deg: tuple[float, ...] = (9.613, 15.221, 4.626, 3.22, 9.127)
    rise: tuple[float, ...] = (0.274, -0.18, 0.061)
    advance: tuple[float, ...] = (-0.105, -0.089, 0.134)
    pelvis_ahead: float = 0.107  # of the middle of the footprints, as a share of the stride

    def pitch(self, phase: np.ndarray) -> np.ndarray:
        """How far the toes point up, in degrees."""
        from_heel_rise = (phase - FLAT[1]) % 1 + FLAT[1]
        return self._pitch(np.minimum(from_heel_rise, 1 + FLAT[0]))

    def knee(self, phase: np.ndarray) -> np.ndarray:
        """The least bend that the knee wants, which sets the height of the pelvis."""
        return self._knee(phase % 1)

    def swing(self, u: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The ankle's detour from the plainest path through the air, as ``u`` goes from 0 to 1.

        It is forward as a share of the stride, and upward as a share of the person's height.
        """
        early = (1 - u) ** 2
        middle = 2 * u * (1 - u)
        late = u**2
        basis = 4 * middle**2 * np.array([early, middle, late])
        return np.dot(self.advance, basis), np.dot(self.rise, basis)

    @cached_property
    def _pitch(self) -> CubicSpline:
        phases = (FLAT[1], 0.42, 0.52, OFF, 0.67, 0.8, 0.93, 1, 1 + FLAT[0])
        return CubicSpline(phases, (0, *self.pitch_deg, 0), bc_type="clamped")

    @cached_property
    def _knee(self) -> PchipInterpolator:
        phases = (-0.1, 0, 0.12, 0.3, 0.4, 0.5, 0.9, 1, 1.12)
        return PchipInterpolator(phases, (4, *self.knee_deg, 4, *self.knee_deg[:2]))


AVERAGE = Shapes()
