"""One walk of one person: the truth from which every simulated sensor is derived."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from numbers import Real

import numpy as np

from gaitnb.errors import GaitnbError
from gaitnb.io import Event, Signal
from gaitnb.simulate.body import RATE_HZ, Body
from gaitnb.simulate.geometry import Segment, ease
from gaitnb.simulate.patterns import Pattern
from gaitnb.simulate.people import Person, stream
from gaitnb.simulate.shapes import AVERAGE, OFF, Shapes
from gaitnb.simulate.steps import FASTEST_M_S, SLOWEST_M_S, chosen_speed, plan_steps
from gaitnb.simulate.style import SIDES, Style

DAY_TO_DAY = 0.3  # how much habits differ between two walks, against between two people
MARGIN = 40  # frames worked out beyond each end, so that smoothing has no edge


@dataclass(frozen=True, kw_only=True, eq=False)
class Walk:
    """The true motion, at 120 frames per second from time 0.

    Attributes
    ----------
    segments
        ``pelvis``, ``trunk``, ``neck`` and ``head``, and ``thigh``, ``shank``, ``foot``,
        ``upper_arm`` and ``forearm`` with ``_left`` or ``_right``. Each has an ``origin`` and a
        ``rotation`` for every frame.
    events
        The exact moments at which each foot strikes and leaves the floor.
    speed_m_s, stride_m
        What the person aimed for; single steps vary around it.
    """

    person: Person
    patterns: tuple[Pattern, ...]
    seed: int
    speed_m_s: float
    stride_m: float
    times_s: np.ndarray = field(repr=False)
    segments: dict[str, Segment] = field(repr=False)
    events: tuple[Event, ...] = field(repr=False)
    _style: Style = field(repr=False)
    _phase: np.ndarray = field(repr=False)  # (2, frames): cycles of the left and right leg
    _moving: np.ndarray = field(repr=False)  # 0 while standing
    _sole: np.ndarray = field(repr=False)  # (2, 2, 3): each side's heel and toes, from the ankle

    def _chance(self, sensor: str) -> tuple[np.random.Generator, np.random.Generator]:
        """Random numbers for a sensor's faults: those of this person, and those of this walk."""
        return stream(sensor, self.person.seed), stream(
            f"{sensor} now", self.person.seed, self.seed
        )

    def soles(self) -> np.ndarray:
        """The points that touch the floor: (frames, left and right, heel and toes, 3)."""
        feet = zip(SIDES, self._sole, strict=True)
        points = [[self.segments[f"foot_{side}"].point(p) for p in sole] for side, sole in feet]
        return np.moveaxis(np.array(points), 2, 0)

    def support(self) -> np.ndarray:
        """The share of the body's weight on each foot: (frames, left and right)."""
        phase = self._phase % 1
        down = ease(phase / (OFF - 0.5)) * ease((OFF - phase) / (OFF - 0.5))
        first_off = min((e.time_s for e in self.events if e.kind == "off"), default=np.inf)
        starting = self._moving[0] < 1
        evenly = 1 - ease((self.times_s - first_off + 0.1) / 0.1) if starting else 0
        return (evenly * 0.5 + (1 - evenly) * down / down.sum(axis=0)).T

    def angles(self) -> Signal:
        """Hip and knee flexion and ankle dorsiflexion, in radians, as in ``knee_left``."""
        angles = {}
        for side in SIDES:
            chain = ["pelvis", f"thigh_{side}", f"shank_{side}", f"foot_{side}"]
            for i, (joint, sign) in enumerate([("hip", -1), ("knee", 1), ("ankle", -1)]):
                above, below = (self.segments[name].rotation for name in chain[i : i + 2])
                forward = np.einsum("nji,nj->ni", above, below[..., 0])  # in the upper part's axes
                pitched = np.arctan2(-forward[:, 2], forward[:, 0])
                angles[f"{joint}_{side}"] = sign * pitched
        values = np.column_stack(list(angles.values()))
        return Signal(values=values, unit="rad", channels=tuple(angles), rate_hz=RATE_HZ)


def walk(
    person: Person | None = None,
    patterns: str | Pattern | Iterable[str | Pattern] = (),
    *,
    speed_m_s: float | None = None,
    duration_s: float = 5.0,
    stand_s: float = 0.0,
    heading_deg: float = 0.0,
    turn_deg_per_m: float = 0.0,
    seed: int = 0,
) -> Walk:
    """Simulate a walk that starts at the origin.

    Parameters
    ----------
    person
        By default the average adult.
    patterns
        Names or ``Pattern`` objects. Their changes add up, within what a body can do.
    speed_m_s
        By default the person's own, which most patterns lower.
    duration_s, stand_s
        The length of the recording, and how much of it passes before the person sets off.
        With no standing, it begins in mid-walk.
    heading_deg, turn_deg_per_m
        The direction at the start, to the left of x, and how sharply the path bends left.
    seed
        Another seed is another walk by the same person.

    Returns
    -------
    Walk
        The true movement and its events. Give it to a sensor, such as ``skeleton`` or ``imu``.

    Examples
    --------
    >>> from gaitnb import simulate
    >>> limp = simulate.walk(patterns="steppage", duration_s=4)
    >>> sorted({event.kind for event in limp.events})
    ['off', 'strike']
    """
    person = Person() if person is None else person
    if not isinstance(person, Person):
        raise GaitnbError(f"{person!r} is not a Person. Name a pattern with `patterns=`.")

    listed = [patterns] if isinstance(patterns, str | Pattern) else patterns or ()
    chosen = tuple(p if isinstance(p, Pattern) else Pattern(p) for p in listed)
    style = style_of(person, chosen, seed)
    speed_m_s = chosen_speed(person, style) if speed_m_s is None else speed_m_s
    check_range("speed_m_s", speed_m_s, SLOWEST_M_S, FASTEST_M_S)
    check_range("duration_s", duration_s, 0.5, 3600)
    check_range("stand_s", stand_s, 0, duration_s)
    check_range("heading_deg", heading_deg, -360, 360)
    check_range("turn_deg_per_m", turn_deg_per_m, -30, 30)
    path = {"heading_deg": heading_deg, "turn_deg_per_m": turn_deg_per_m}
    return perform(person, chosen, style, AVERAGE, speed_m_s, duration_s, stand_s, seed, path)


def style_of(person: Person, patterns: Iterable[Pattern], seed: int) -> Style:
    """The person's habits on this occasion, with the patterns added."""
    rng = stream("occasion", person.seed, seed)
    style = person.habits.varied(rng, DAY_TO_DAY).plus({"speed": rng.normal(0, 0.03)})
    for pattern in patterns:
        style = pattern.applied_to(style)
    return style


def perform(
    person: Person,
    patterns: tuple[Pattern, ...],
    style: Style,
    shapes: Shapes,
    speed_m_s: float,
    duration_s: float,
    stand_s: float,
    seed: int,
    path: dict[str, float],
) -> Walk:
    """Plan the steps and move the body through them."""
    rng = stream("steps", person.seed, seed)
    steps = plan_steps(
        person, style, speed_m_s=speed_m_s, duration_s=duration_s, stand_s=stand_s, rng=rng
    )
    times = np.arange(-MARGIN, round(duration_s * RATE_HZ) + 1 + MARGIN) / RATE_HZ
    body = Body(person=person, style=style, steps=steps, shapes=shapes, times=times, **path)
    kept = slice(MARGIN, -MARGIN)
    return Walk(
        person=person,
        patterns=patterns,
        seed=seed,
        speed_m_s=speed_m_s,
        stride_m=steps.stride_m,
        times_s=times[kept],
        segments={n: Segment(s.origin[kept], s.rotation[kept]) for n, s in body.segments().items()},
        events=steps.events(times[kept][-1]),
        _style=style,
        _phase=np.array(body.phases)[:, kept],
        _moving=body.moving[kept],
        _sole=np.array([body.sole(0), body.sole(1)]),
    )


def check_range(name: str, value: float, low: float, high: float) -> None:
    """Refuse anything but a number from ``low`` to ``high``."""
    if not (isinstance(value, Real) and low <= value <= high):
        raise GaitnbError(f"{name} cannot be {value!r}. Give a number from {low:g} to {high:g}.")
