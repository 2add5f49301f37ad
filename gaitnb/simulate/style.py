"""A way of walking, as departures from the average one. Habits and patterns both add to it."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal, Self

import numpy as np

SIDES: tuple[Literal["left", "right"], ...] = ("left", "right")
SIGN = (1, -1)  # of y, for each side


def _trait(spread: float = 0.0) -> Any:
    """A field that is 0 for the average walker, with its standard deviation between people."""
    return field(default=0.0, metadata={"spread": spread})


@dataclass(frozen=True, kw_only=True)
class _Traits:
    def plus(self, changes: dict[str, float], times: float = 1.0) -> Self:
        """Add ``times`` each change to its field."""
        moved = {name: getattr(self, name) + times * by for name, by in changes.items()}
        return type(self)(**{**vars(self), **moved})

    @classmethod
    def draw(cls, rng: np.random.Generator) -> dict[str, float]:
        """One random value for each field, with the spread that people have."""
        traits = [f for f in fields(cls) if f.metadata.get("spread")]
        values = rng.standard_normal(len(traits)).clip(-2.5, 2.5)
        return {f.name: f.metadata["spread"] * z for f, z in zip(traits, values, strict=True)}


@dataclass(frozen=True, kw_only=True)
class Leg(_Traits):
    """One side. A field with no unit is a logarithm of a ratio: -0.1 is about a tenth less."""

    step_length: float = _trait(0.03)  # of the step that ends with this foot
    step_time: float = _trait(0.025)
    foot_out_m: float = _trait(0.004)  # how far to the side it lands
    toe_out_deg: float = _trait(4.5)
    knee_out_deg: float = _trait(3.5)  # where the kneecap points
    inversion_deg: float = _trait(2.5)  # standing on the foot's outer edge
    varus_deg: float = _trait(2.0)  # bowing of the knee
    arch: float = _trait(0.25)  # -1 is flat
    knee_deg: float = _trait(2.5)  # bend while bearing weight
    stiffness: float = _trait()  # 1 keeps the knee as straight as the floor allows
    roll_over: float = _trait(0.08)  # how far the foot rocks from heel to toe
    foot_drop_deg: float = _trait(2.0)
    clearance: float = _trait(0.15)
    lift_m: float = _trait(0.005)  # these four peak in the middle of the swing
    reach_m: float = _trait(0.01)
    circumduction_m: float = _trait(0.008)
    hip_hike_deg: float = _trait(1.5)
    hip_shift_m: float = _trait(0.005)  # these three peak while the leg bears weight
    lurch_back_deg: float = _trait(1.0)
    lurch_side_deg: float = _trait(1.2)
    trunk_tilt_deg: float = _trait(2.0)  # towards this side, all the time
    load: float = _trait(0.05)
    arm_swing: float = _trait(0.3)
    arm_out_deg: float = _trait(3.5)
    arm_across: float = _trait(0.25)  # the share of its swing that crosses the body
    elbow_deg: float = _trait(7.0)
    tibialis: float = _trait(0.15)  # muscle activity
    peroneus: float = _trait(0.15)
    gastrocnemius: float = _trait(0.15)
    rectus: float = _trait(0.15)


@dataclass(frozen=True, kw_only=True)
class Style(_Traits):
    """The whole body, with units as in ``Leg``."""

    speed: float = _trait()
    cadence: float = _trait()  # beyond what the speed explains
    double_support: float = _trait(0.005)  # as a share of the stride, for each foot
    step_width_m: float = _trait(0.022)
    pelvis_tilt_deg: float = _trait(4.0)
    pelvis_motion: float = _trait(0.25)
    trunk_lean_deg: float = _trait(2.5)
    neck_forward_deg: float = _trait(5.0)
    variability: float = _trait(0.2)  # from step to step
    legs: tuple[Leg, Leg] = (Leg(), Leg())

    def with_legs(self, left: dict[str, float], right: dict[str, float], times: float) -> "Style":
        """Add ``times`` each change to the fields of each leg."""
        legs = (self.legs[0].plus(left, times), self.legs[1].plus(right, times))
        return Style(**{**vars(self), "legs": legs})

    def varied(self, rng: np.random.Generator, amount: float) -> "Style":
        """Add random habits: mostly shared by the two sides, partly each side's own."""
        shared = Leg.draw(rng)
        style = self.plus(Style.draw(rng), amount).with_legs(shared, shared, 0.9 * amount)
        return style.with_legs(Leg.draw(rng), Leg.draw(rng), 0.45 * amount)
