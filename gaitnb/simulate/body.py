"""Move a body through planned steps.

The feet come first, rocking on their footprints, so they cannot slip. The pelvis then rides as
high as the legs allow, and each knee bends to join the two, so no bone can change its length.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d, maximum_filter1d

from gaitnb.simulate.geometry import Segment, axes_along, bump, ease, turn, wave
from gaitnb.simulate.people import Person
from gaitnb.simulate.shapes import OFF, Shapes
from gaitnb.simulate.steps import Steps
from gaitnb.simulate.style import SIDES, SIGN, Style

RATE_HZ = 120.0
HEEL = -0.2  # where the sole rocks, ahead of the ankle, as a share of the foot's length
TOES = 0.7
PELVIS_TILT_DEG = 9.0
STRAIGHTEST_KNEE_DEG = 3.0


@dataclass(kw_only=True, eq=False)
class Body:
    """Everything that decides the motion. ``segments`` works it out."""

    person: Person
    style: Style
    steps: Steps
    shapes: Shapes
    times: np.ndarray
    heading_deg: float
    turn_deg_per_m: float

    def __post_init__(self) -> None:
        self.phases = [self.steps.phase(side, self.times) for side in (0, 1)]
        self.moving = self.steps.moving(self.times)
        self.path = self.steps.middle(self.times)
        self.start_m = float(np.interp(0, self.times, self.path[:, 0]))
        self.wander = self.moving * self.steps.wander(self.times)  # lean, tilt, twist, each arm
        self.swinging = [self.moving * bump(phase, 0.8, 0.3) for phase in self.phases]
        self.bearing = [self.moving * bump(phase, 0.3, 0.4) for phase in self.phases]

    def segments(self) -> dict[str, Segment]:
        """Every part of the body, in every frame."""
        feet = [self._foot(side) for side in (0, 1)]
        pelvis, facing = self._pelvis(feet)
        parts = {"pelvis": pelvis, **self._upper_body(pelvis, facing)}
        for side, foot in enumerate(feet):
            thigh, shank = self._leg(side, pelvis, foot, facing)
            limbs = {
                "thigh": thigh,
                "shank": shank,
                "foot": foot,
                **self._arm(side, parts["trunk"]),
            }
            parts |= {f"{name}_{SIDES[side]}": segment for name, segment in limbs.items()}
        return parts

    def sole(self, side: int) -> np.ndarray:
        """The two points on which a foot rocks, heel and toes, from its ankle."""
        arch = max(self.style.legs[side].arch, -2)
        height = self.person.length("ankle") * (1 + 0.15 * arch)
        return np.array([[x * self.person.length("foot"), 0, -height] for x in (HEEL, TOES)])

    def _place(self, along: np.ndarray, across: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From places on the path, which may be an arc, to the floor of the room and a heading."""
        along = along - self.start_m
        turned = np.radians(self.turn_deg_per_m * along)
        chord = along * np.sinc(turned / (2 * np.pi)) * np.exp(0.5j * turned)
        spot = (chord + 1j * across * np.exp(1j * turned)) * np.exp(
            1j * np.radians(self.heading_deg)
        )
        position = np.column_stack([spot.real, spot.imag, np.zeros(len(spot))])
        return position, self.heading_deg + np.degrees(turned)

    def _foot(self, side: int) -> Segment:
        """One foot, which rocks on a footprint and then swings to the next."""
        leg = self.style.legs[side]
        sign = SIGN[side]
        phase = self.phases[side]
        steps = self.steps
        last = side + 2 * phase.astype(int)  # the step that made this foot's latest footprint
        u = ((phase % 1 - OFF) / (1 - OFF)).clip(0)  # 0 on the ground, rising to 1 through the air
        advance, rise = self.shapes.swing(u)
        in_air = self.moving * np.sin(np.pi * u) ** 2

        def between_footprints(values: np.ndarray) -> np.ndarray:
            return values[last] + (ease(u) + advance) * (values[last + 2] - values[last])

        # 1. Its place on the floor.
        ground, heading = self._place(
            between_footprints(steps.along_m) + leg.reach_m * in_air,
            between_footprints(steps.across_m) + sign * min(leg.circumduction_m, 0.35) * in_air,
        )

        # 2. The ankle above that place, high enough for the sole to clear the floor.
        pitch = self._pitch(side, phase)
        forward, up = self._ankle_path(side, u)
        up += (
            self.moving * rise * self.person.height_m * self._rocking(side) ** 2 * steps.lift[last]
        )
        up += (min(leg.lift_m, 0.3) + 0.02 * leg.clearance - 0.03 * leg.stiffness) * in_air
        lowest = self._rock(side, pitch)[1] + 0.004 * in_air
        up = (up + lowest + np.hypot(up - lowest, 0.012 * in_air)) / 2  # a maximum with no corner

        # 3. Its roll on to an edge, and the way that it points.
        roll = np.clip(leg.inversion_deg, -25, 25)
        leaning = np.sin(np.radians(roll))
        up += 0.12 * self.person.length("foot") * abs(leaning)  # onto the edge of the sole
        ankle = np.column_stack(
            [forward, np.full_like(up, -sign * self.sole(side)[0, 2] * leaning), up]
        )
        yaw = turn("z", heading + sign * between_footprints(steps.toe_out_deg))
        rotation = yaw @ turn("y", -pitch) @ turn("x", -sign * roll)
        return Segment(ground + np.einsum("nij,nj->ni", yaw, ankle), rotation)

    def _rocking(self, side: int) -> float:
        """How much of the average heel-to-toe roll this foot makes."""
        leg = self.style.legs[side]
        suppleness = 1 - 0.6 * min(leg.stiffness, 1)
        amount = self.steps.vigour**0.8 * np.exp(leg.roll_over) * suppleness
        return min(amount, 1.1)

    def _pitch(self, side: int, phase: np.ndarray) -> np.ndarray:
        """The degrees by which the toes point up. A dropped foot hangs late in its swing."""
        hanging = bump(phase, 0.91, 0.2) * min(self.style.legs[side].foot_drop_deg, 45)
        return self.moving * (self.shapes.pitch(phase) * self._rocking(side) - hanging)

    def _rock(self, side: int, pitch_deg: np.ndarray) -> np.ndarray:
        """How far forward and up the ankle is when the foot rests on its heel or its toes."""
        (heel, _, sole), (toes, _, _) = self.sole(side)
        sole *= np.cos(np.radians(np.clip(self.style.legs[side].inversion_deg, -25, 25)))
        pivot = np.where(pitch_deg > 0, heel, toes)
        pitch = np.radians(pitch_deg)
        sin = np.sin(pitch)
        cos = np.cos(pitch)
        forward = pivot * (1 - cos) + sole * sin
        up = -pivot * sin - sole * cos
        return np.array([forward, up])

    def _ankle_path(self, side: int, u: np.ndarray) -> np.ndarray:
        """Rocking on the ground; in the air, a cubic that leaves and rejoins it smoothly."""
        step = 1e-4
        ends = np.array([[OFF], [OFF + step], [1], [1 + step]])
        rocked = self._rock(side, self._pitch(side, ends))
        start, after_start, end, after_end = rocked.swapaxes(0, 1)

        slopes = (after_start - start) * (1 - u) - (after_end - end) * u
        eased = start + (end - start) * ease(u)
        flying = eased + slopes * u * (1 - u) * (1 - OFF) / step
        return np.where(u > 0, flying, self._rock(side, self._pitch(side, self.phases[side])))

    def _pelvis(self, feet: list[Segment]) -> tuple[Segment, np.ndarray]:
        """The pelvis, which sways and turns with each step; and the way that the walker faces."""
        steps = self.steps
        legs = self.style.legs
        along, across = self.path.T.copy()
        along += self.shapes.pelvis_ahead * steps.stride_m * self.moving
        yaw, roll = np.zeros((2, len(self.times)))
        size = self.moving * steps.vigour * np.exp(self.style.pelvis_motion)
        for side, (leg, sign, phase) in enumerate(zip(legs, SIGN, self.phases, strict=True)):
            along += 0.003 * steps.stride_m * self.moving * wave(phase, 0.16, per_cycle=2)
            sway = (0.034 + leg.hip_shift_m + 0.3 * self.style.step_width_m) * self.bearing[side]
            across += sign * 0.6 * sway
            yaw -= sign * 2 * size * wave(phase, 0.08)
            roll += sign * 4 * size * bump(phase, 0.14, 0.2)
            roll += sign * np.clip(leg.hip_hike_deg, -15, 15) * self.swinging[side]

        ground, heading = self._place(along, across)
        tilt = PELVIS_TILT_DEG + self.style.pelvis_tilt_deg + 0.3 * self._trunk_lean()
        rotation = turn("z", heading + yaw) @ turn("x", roll) @ turn("y", tilt)
        ground[:, 2] = self._pelvis_height(Segment(ground, rotation), feet)
        return Segment(ground, rotation), turn("z", heading)

    def _pelvis_height(self, on_floor: Segment, feet: list[Segment]) -> np.ndarray:
        """As high as the knees' usual bend allows, and never out of either leg's reach."""
        wanted: list[np.ndarray] = []
        highest: list[np.ndarray] = []
        for side, (leg, foot) in enumerate(zip(self.style.legs, feet, strict=True)):
            to_ankle = foot.origin - self._hip(side, on_floor)
            level = (to_ankle[:, :2] ** 2).sum(axis=1)
            bend = (self.shapes.knee(self.phases[side]) - 6) * min(self.steps.vigour, 1.2)
            bend = (
                6 + np.clip(leg.knee_deg, -3, 30) + self.moving * bend * (1 - min(leg.stiffness, 1))
            )
            for heights, knee in ((wanted, bend), (highest, STRAIGHTEST_KNEE_DEG)):
                above_ankle = np.sqrt(self._reach(side, knee) ** 2 - level)
                heights.append(to_ankle[:, 2] + above_ankle)

        height = gaussian_filter1d(np.minimum(*wanted), 0.04 * RATE_HZ, mode="nearest")
        # Smoothing may lift the pelvis out of a leg's reach. Lower it again, smoothly and enough.
        radius = int(0.1 * RATE_HZ)
        excess = maximum_filter1d((height - np.minimum(*highest)).clip(0), 2 * radius + 1)
        return height - gaussian_filter1d(excess, radius / 2.5, radius=radius, mode="nearest")

    def _hip(self, side: int, pelvis: Segment) -> np.ndarray:
        return pelvis.point([0, SIGN[side] * self.person.length("hip"), 0])

    def _varus_deg(self, side: int) -> float:
        return float(np.clip(self.style.legs[side].varus_deg, -20, 20))

    def _reach(self, side: int, knee_deg: np.ndarray | float) -> np.ndarray:
        """From hip to ankle, by the law of cosines."""
        a = self.person.length("thigh")
        b = self.person.length("shank")
        cosine = np.cos(np.radians(knee_deg)) * np.cos(np.radians(self._varus_deg(side)))
        return np.sqrt(a * a + b * b + 2 * a * b * cosine)

    def _leg(
        self, side: int, pelvis: Segment, foot: Segment, facing: np.ndarray
    ) -> tuple[Segment, Segment]:
        """The thigh and the shank that join a hip to its foot."""
        a = self.person.length("thigh")
        b = self.person.length("shank")
        hip = self._hip(side, pelvis)
        varus = self._varus_deg(side)
        up = hip - foot.origin

        # The law of cosines gives the bend at which the leg is as long as that.
        squared = (up**2).sum(axis=1)
        bowing = np.cos(np.radians(varus))
        cosine = (squared - a * a - b * b) / (2 * a * b * bowing)
        bend_deg = np.degrees(np.arccos(cosine.clip(-1, 1)))
        knee = turn("y", bend_deg) @ turn("x", -SIGN[side] * varus)

        # Bend a leg that hangs straight down, then swing it so that its ankle meets the foot's.
        to_hip = np.array([0, 0, a]) + b * knee[..., 2]
        hanging = axes_along(to_hip, np.array([0.0, 1, 0]))
        knee_axis = facing @ turn("z", SIGN[side] * self.style.legs[side].knee_out_deg)[:, 1]
        thigh = Segment(hip, axes_along(up, knee_axis) @ hanging.swapaxes(1, 2))
        return thigh, Segment(thigh.point([0, 0, -a]), thigh.rotation @ knee)

    def _trunk_lean(self) -> np.ndarray:
        """The degrees by which the trunk leans forward in each frame."""
        lean = 1 + self.style.trunk_lean_deg + 1.5 * self.wander[0]
        for leg, phase in zip(self.style.legs, self.phases, strict=True):
            lean += self.moving * 0.4 * wave(phase, 0.4, per_cycle=2)
            lean -= self.moving * leg.lurch_back_deg * (bump(phase, 0.28, 0.45) - 0.2)
        return lean

    def _upper_body(self, pelvis: Segment, facing: np.ndarray) -> dict[str, Segment]:
        """The trunk, the neck and the head, each standing on the one before."""
        tilt = 0.7 * self.wander[1]
        twist = 2 * self.wander[2]
        for side, (leg, sign) in enumerate(zip(self.style.legs, SIGN, strict=True)):
            twist += sign * 2 * self.steps.vigour * self.moving * wave(self.phases[side], 0.02)
            tilt -= sign * (leg.trunk_tilt_deg + (1 + leg.lurch_side_deg) * self.bearing[side])

        lean = self._trunk_lean()
        trunk = Segment(
            pelvis.origin, facing @ turn("x", tilt) @ turn("y", lean) @ turn("z", twist)
        )
        neck = Segment(
            trunk.point([0, 0, self.person.length("trunk")]),
            trunk.rotation @ turn("y", 10 + self.style.neck_forward_deg),
        )
        gaze = facing @ turn("x", 0.4 * tilt) @ turn("y", 0.4 * lean)  # the eyes stay nearly level
        head = Segment(neck.point([0, 0, self.person.length("neck")]), gaze)
        return {"trunk": trunk, "neck": neck, "head": head}

    def _arm(self, side: int, trunk: Segment) -> dict[str, Segment]:
        """The upper arm and the forearm. The elbow bends more as the arm comes forward."""
        leg = self.style.legs[side]
        sign = SIGN[side]
        length = self.person.length
        size = self.moving * self.steps.vigour * np.exp(leg.arm_swing)
        forward = 11 * size * wave(self.phases[side], 0.5)  # with the opposite leg
        at_rest = 13 + leg.arm_out_deg + 2 * self.wander[3 + side]
        out = at_rest - (0.25 + leg.arm_across) * forward
        upper = Segment(
            trunk.point([0, sign * length("shoulder"), 0.9 * length("trunk")]),
            trunk.rotation @ turn("x", sign * out) @ turn("y", 7 - forward),
        )
        resting_deg = np.clip(24 + leg.elbow_deg, 5, 120)
        elbow_deg = resting_deg + 16 * size * ease(0.5 + forward / 30)
        forearm = Segment(
            upper.point([0, 0, -length("upper_arm")]), upper.rotation @ turn("y", -elbow_deg)
        )
        return {"upper_arm": upper, "forearm": forearm}
