"""Simulated people: a build, a pace and habits that stay the same from walk to walk."""

from dataclasses import dataclass, field
from numbers import Integral

import numpy as np

from gaitnb.errors import GaitnbError, unknown
from gaitnb.simulate.style import Style

# Lengths as shares of height. `hip` and `shoulder` are half-widths; `ankle` is its height.
PROPORTIONS = {
    "thigh": 0.245,
    "shank": 0.246,
    "ankle": 0.039,
    "foot": 0.152,
    "hip": 0.051,
    "trunk": 0.300,
    "shoulder": 0.100,
    "neck": 0.075,
    "upper_arm": 0.165,
    "forearm": 0.140,
}


def stream(purpose: str, *seeds: int) -> np.random.Generator:
    """Random numbers for one purpose, so that adding a sensor never changes another's noise."""
    for seed in seeds:
        if not isinstance(seed, Integral) or seed < 0:
            raise GaitnbError(f"A seed cannot be {seed!r}. Give a whole number from 0 up.")
    return np.random.default_rng([*purpose.encode(), *seeds])


@dataclass(frozen=True, kw_only=True)
class Person:
    """The defaults are the average adult, with no habits; ``Person.random`` draws someone else.

    Attributes
    ----------
    speed_m_s, cadence_hz
        The pace that the person chooses, in metres and steps per second.
    seed
        Fixes what sensors get wrong about this person every time, such as marker placement.
    """

    height_m: float = 1.72
    mass_kg: float = 70.0
    speed_m_s: float = 1.25
    cadence_hz: float = 1.85
    proportions: dict[str, float] = field(default_factory=PROPORTIONS.copy, repr=False)
    habits: Style = field(default_factory=Style, repr=False)
    seed: int = 0

    def __post_init__(self) -> None:
        limits: dict[str, tuple[float, float]] = {"height_m": (1, 2.3), "mass_kg": (15, 250)}
        limits |= {"speed_m_s": (0.2, 2.2), "cadence_hz": (0.7, 3)}
        object.__setattr__(self, "proportions", PROPORTIONS | self.proportions)
        for part, share in self.proportions.items():
            if part not in PROPORTIONS:
                raise unknown("part of the body", part, PROPORTIONS)
            if not 0.75 <= share / PROPORTIONS[part] <= 1.25:
                raise GaitnbError(
                    f"The {part} cannot be {share} of the height. "
                    f"Keep within a quarter of {PROPORTIONS[part]}."
                )

        for name, (low, high) in limits.items():
            if not low <= getattr(self, name) <= high:
                raise GaitnbError(
                    f"{name} cannot be {getattr(self, name)}. Give a value from {low} to {high}."
                )

    @classmethod
    def random(cls, seed: int) -> "Person":
        """An adult; the same seed always gives the same one."""
        rng = stream("person", seed)
        tall, heavy, brisk, quick = rng.standard_normal(4).clip(-2.5, 2.5).tolist()
        size = 1 + 0.05 * tall
        pace = 1 + 0.08 * brisk
        return cls(
            height_m=cls.height_m * size,
            mass_kg=cls.mass_kg * size**2 * (1 + 0.12 * heavy),
            speed_m_s=cls.speed_m_s * size**0.5 * pace,  # legs swing like pendulums
            cadence_hz=cls.cadence_hz * size**-0.5 * pace**0.45 * (1 + 0.035 * quick),
            proportions={name: p * rng.normal(1, 0.025) for name, p in PROPORTIONS.items()},
            habits=Style().varied(rng, 1.0),
            seed=seed,
        )

    def length(self, part: str) -> float:
        """The length of a part of ``PROPORTIONS``, in metres."""
        return self.height_m * self.proportions[part]
