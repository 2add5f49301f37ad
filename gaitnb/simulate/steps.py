"""Plan a walk before any joint moves: when and where each foot lands."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator
from scipy.signal import lfilter

from gaitnb.io import Event
from gaitnb.simulate.geometry import ease
from gaitnb.simulate.people import Person
from gaitnb.simulate.shapes import OFF, STRIDE
from gaitnb.simulate.style import SIDES, Style

SLOWEST_M_S = 0.2
FASTEST_M_S = 2.2
LONGEST_STEP = 0.5  # as a share of height
SPARE_STEPS = 6  # planned before and after the recording, so that curves have no loose ends


@dataclass(frozen=True, kw_only=True, eq=False)
class Steps:
    """One entry per step. Even steps end with the left foot's strike, odd ones with the right's."""

    strike_s: np.ndarray
    off_s: np.ndarray  # when the foot leaves the footprint that this step made
    along_m: np.ndarray  # the place of the ankle above the footprint, along the path
    across_m: np.ndarray  # and to the left of it
    toe_out_deg: np.ndarray
    lift: np.ndarray  # a factor on the clearance of the swing that follows
    posture: np.ndarray  # (steps, 5): how the upper body happens to sit, in standard deviations
    first: int  # steps before this one are not taken: the person stands
    speed_m_s: float
    stride_m: float
    vigour: float  # the stride relative to an average one; it scales most movements

    def phase(self, side: int, times: np.ndarray) -> np.ndarray:
        """Cycles of one leg: a whole number at each strike, plus 0.5 at the other foot's."""
        own = self.strike_s[side:-1:2]
        other = self.strike_s[side + 1 :: 2]
        off = self.off_s[side::2]
        moments = np.column_stack([own, other, off[: len(own)]])
        phases = np.arange(len(own))[:, None] + np.array([0, 0.5, OFF])
        return PchipInterpolator(moments.ravel(), phases.ravel())(times)

    def middle(self, times: np.ndarray) -> np.ndarray:
        """A smooth path, (frames, 2), that is midway between the feet whenever both are down."""
        both_down = (self.strike_s[1:] + self.off_s) / 2
        places = np.column_stack([self.along_m, self.across_m])
        return PchipInterpolator(both_down, (places[1:] + places[:-1]) / 2)(times)

    def wander(self, times: np.ndarray) -> np.ndarray:
        """``posture`` as five smooth curves."""
        return CubicSpline(self.strike_s, self.posture)(times).T

    def moving(self, times: np.ndarray) -> np.ndarray:
        """0 while the person stands, rising to 1 over the first step and a half."""
        if self.first == 0:
            return np.ones_like(times)
        start, end = self.strike_s[self.first - 1 : self.first + 1]
        return ease((times - start) / (1.5 * (end - start)))

    def events(self, duration_s: float) -> tuple[Event, ...]:
        """Every strike and off within the recording, in order."""
        strikes = [Event(t, SIDES[k % 2], "strike") for k, t in enumerate(self.strike_s.tolist())]
        offs = [Event(t, SIDES[k % 2], "off") for k, t in enumerate(self.off_s.tolist())]
        taken = strikes[self.first :] + offs[max(0, self.first - 2) :]
        within = (event for event in taken if 0 <= event.time_s <= duration_s)
        return tuple(sorted(within, key=lambda event: event.time_s))


def chosen_speed(person: Person, style: Style) -> float:
    """The person's own speed, as the patterns in ``style`` slow it."""
    return float(np.clip(person.speed_m_s * np.exp(style.speed), SLOWEST_M_S, FASTEST_M_S))


def plan_steps(
    person: Person,
    style: Style,
    *,
    speed_m_s: float,
    duration_s: float,
    stand_s: float,
    rng: np.random.Generator,
) -> Steps:
    """People go faster about half by quicker steps and half by longer ones."""
    cadence = person.cadence_hz * (speed_m_s / person.speed_m_s) ** 0.45 * np.exp(style.cadence)
    cadence = max(np.clip(cadence, 0.7, 3), speed_m_s / (LONGEST_STEP * person.height_m))
    count = 2 * (int(0.6 * duration_s * cadence) + SPARE_STEPS + 1)
    sides = np.arange(count) % 2
    start = rng.uniform(0, 2) / cadence
    leading = int(rng.integers(2))

    # Each step resembles the last, so the pace drifts and does not just jitter.
    white = rng.standard_normal((count, 10))
    noise = lfilter([0.8], [1, -0.6], white, axis=0).clip(-3, 3).T
    slow, long, wide, out, lift, *posture = noise * np.exp(min(style.variability, 1.2))

    def shares(trait: str) -> np.ndarray:
        both = np.exp(np.clip([getattr(leg, trait) for leg in style.legs], -0.4, 0.4))
        return (both / both.mean())[sides]

    durations = shares("step_time") / cadence * (1 + 0.018 * slow)
    lengths = shares("step_length") * speed_m_s / cadence * (1 + 0.018 * long)
    lengths = lengths.clip(max=1.08 * LONGEST_STEP * person.height_m)
    strikes = np.cumsum(durations)
    both_down = OFF - 0.5 + style.double_support - 0.05 * np.log(speed_m_s / Person.speed_m_s)
    both_down = np.clip(2 * both_down / cadence, 0.1 * durations.min(), 0.6 * durations.min())

    first = 0
    if stand_s:
        first = SPARE_STEPS + 2 * int(0.6 * stand_s * cadence) + leading
        lengths[:first] = wide[:first] = out[:first] = 0
        lengths[first] *= 0.8
        strikes += stand_s - strikes[first - 1]
    else:
        strikes -= strikes[SPARE_STEPS - 2] + start

    half_width = max(0.085 * person.height_m + style.step_width_m, 0.04) / 2
    half_width += np.clip([leg.foot_out_m for leg in style.legs], -0.015, 0.12)[sides]
    return Steps(
        strike_s=strikes,
        off_s=strikes[1:] + both_down,
        along_m=np.cumsum(lengths),
        across_m=(1 - 2 * sides) * half_width + 0.012 * wide,
        toe_out_deg=7 + np.array([leg.toe_out_deg for leg in style.legs])[sides] + 1.5 * out,
        lift=np.exp(0.1 * lift),
        posture=np.transpose(posture),
        first=first,
        speed_m_s=speed_m_s,
        stride_m=2 * speed_m_s / cadence,
        vigour=2 * speed_m_s / cadence / (STRIDE * person.height_m),
    )
