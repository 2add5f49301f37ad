"""The homework of weeks 1 to 5, as the teacher holds it.

Every truth is planted as the recordings are simulated, and none is worked out from them. So this
file holds no way to an answer.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.stats import norm

from gaitbook.teaching.walks import random_person, random_walk, without_gaps
from gaitnb import segment, simulate
from gaitnb.io import Signal
from gaitnb.simulate import Mount, Pattern, Walk
from gaitnb.simulate.style import SIDES

Rng = np.random.Generator
PERCENT = np.arange(101)
LIMPS = ("antalgic", "steppage", "stiff-legged", "trendelenburg")


@dataclass(frozen=True)
class Key:
    """How one task is marked.

    ``merit`` holds the truth as its first argument. For the student's answer, it gives a share for
    each part of it. A mean of ``luck``, which guessing seldom passes, earns no points; and one of
    ``enough`` earns all.
    """

    merit: partial
    luck: float
    enough: float
    words: str = "{:.0%} of your answers are right."


@dataclass(frozen=True)
class Marked:
    """For each task, the share of its points and the reason."""

    shares: dict[str, float]
    reasons: dict[str, str]


@dataclass(frozen=True)
class Homework:
    """The arrays that a student is ``given``, and the ``keys`` of the tasks."""

    given: dict[str, Any]
    keys: dict[str, Key]

    def score(self, saved: Mapping[str, Any], handout: str) -> Marked:
        marked = Marked({}, {})
        for name, key in self.keys.items():
            if f"{name}.json" in saved:
                merit = np.mean(key.merit(np.array(saved[f"{name}.json"])))
                marked.shares[name] = float(np.interp(merit, [key.luck, key.enough], [0, 1]))
                marked.reasons[name] = key.words.format(merit)
        return marked


def is_near(truth: np.ndarray, within: Any, answer: np.ndarray) -> np.ndarray:
    return np.abs(answer - truth) <= within


def is_near_on_a_circle(truth_deg: np.ndarray, answer_deg: np.ndarray) -> np.ndarray:
    return np.abs((answer_deg - truth_deg + 180) % 360 - 180) <= 20


def share_closed(truth: np.ndarray, start: np.ndarray, answer: np.ndarray) -> np.ndarray:
    """How much of the way from the ``start`` to the true points an answer has come."""
    left = np.linalg.norm(answer - truth, axis=-1).mean()
    return 1 - left / np.linalg.norm(start - truth, axis=-1).mean()


def mean_stride(walk: Walk, signal: Signal) -> np.ndarray:
    """The mean of the cycles from one right strike to the next: (101, ...)."""
    cycles = [cycle for cycle in segment.find_cycles(signal, walk.events) if cycle.side == "right"]
    return segment.normalise_cycles(signal, cycles).mean(axis=0)


def leg_angles(rng: Rng, patterns: Sequence[Pattern] = (), *, noise_deg: float) -> np.ndarray:
    """A new person's hip, knee and ankle in degrees, the left leg's first: (6, 101)."""
    walk = random_walk(rng, random_person(rng), patterns, duration_s=4.5)
    curves = np.degrees(mean_stride(walk, walk.angles())).T
    return curves + rng.normal(0, noise_deg, curves.shape)


def steps_and_leaks(rng: Rng) -> Homework:
    """Twenty people with a sore leg; and ten papers, of whose three splits one leaks."""
    sides = rng.choice(SIDES, 20)
    names = ["RPSI", "LHEE", "LTOE", "RHEE", "RTOE"]
    points = []
    cadences = []
    for side in sides.tolist():
        sore = Pattern("antalgic", severity=rng.uniform(0.7, 1.1), side=side)
        speed = rng.uniform(0.6, 1.6)
        walk = random_walk(rng, random_person(rng), [sore], speed_m_s=speed, duration_s=10)
        points.append(
            without_gaps(segment.resample(simulate.markers(walk), 100).select(names).values)
        )
        strikes = [e.time_s for e in walk.events if (e.side, e.kind) == ("left", "strike")]
        cadences.append(120 / np.diff(strikes).mean())

    # Five people were entered under two names, so a split that keeps names apart may still leak.
    people = np.r_[np.arange(30), np.arange(5)][rng.permutation(35)]
    bodies = np.array([leg_angles(rng, noise_deg=0) for _ in range(30)])
    whose = rng.permutation(np.repeat(np.arange(35), 4))
    strides = bodies[people[whose]] + rng.normal(0, 0.5, (len(whose), 6, 101))
    leaky = rng.integers(3, size=10)
    splits = [[_split(rng, people, leaks=n == own)[whose] for n in range(3)] for own in leaky]

    given = {"points": np.array(points), "markers": names, "rate_hz": 100}
    given |= {"strides": strides, "names": whose, "is_tested": np.array(splits)}
    truth = np.array(cadences)
    keys = {
        "cadence": Key(partial(is_near, truth, 0.02 * truth), luck=0.3, enough=0.9),
        "sore-leg": Key(partial(np.equal, sides), luck=0.7, enough=0.95),
        "leaks": Key(partial(np.equal, leaky), luck=0.6, enough=0.9),
    }
    return Homework(given, keys)


def _split(rng: Rng, people: np.ndarray, *, leaks: bool) -> np.ndarray:
    """Which names are tested. If it ``leaks``, one person has a name on each side."""
    is_tested = np.isin(people, rng.choice(30, 9, replace=False))
    if leaks:
        twins = np.flatnonzero(people == rng.integers(5))
        is_tested[twins] = rng.permutation([True, False])
    return is_tested


def three_faults(rng: Rng) -> Homework:
    """Each joint of the right leg has a fault at a place of its own, and a column that tells it."""
    curves = np.array([leg_angles(rng, noise_deg=3)[3:] for _ in range(300)])
    has = rng.random((len(curves), 3)) < 0.5
    places = rng.uniform(8, 92, 3)
    bumps = rng.choice([-9, 9], (3, 1)) * np.exp(-(((PERCENT - places[:, None]) / 4) ** 2))
    curves += has[..., None] * bumps

    notes = rng.normal(size=(200, 12))
    shortcuts = rng.choice(12, 3, replace=False)
    notes[:, shortcuts] += 1.5 * has[:200] * rng.choice([-1, 1], 3)
    notes = (notes - notes.mean(axis=0)) / notes.std(axis=0)
    notes = notes * rng.uniform(0.5, 20, 12) + rng.uniform(0, 100, 12)

    given = {"curves": curves[:200], "has": has[:200], "notes": notes, "new_curves": curves[200:]}
    keys = {
        "faults": Key(partial(np.equal, has[200:]), luck=0.6, enough=0.9),
        "places": Key(partial(is_near, places, 3), luck=1 / 3, enough=1),
        "shortcuts": Key(partial(np.equal, shortcuts), luck=1 / 3, enough=1),
    }
    return Homework(given, keys)


def other_side_and_thresholds(rng: Rng) -> Homework:
    """Limps that were all on one side in the laboratory; and six screening tests with costs."""

    def people(count: int, side: str) -> tuple[np.ndarray, np.ndarray]:
        gaits = rng.choice(LIMPS, count)
        limps = [
            Pattern(gait, severity=rng.uniform(0.7, 1.2), side=side) for gait in gaits.tolist()
        ]
        walks = [random_walk(rng, random_person(rng), [limp], duration_s=3) for limp in limps]
        skeletons = [simulate.skeleton(walk, "rgbd-12") for walk in walks]
        joints[:] = skeletons[0].channels
        return np.array([without_gaps(each.values) for each in skeletons]), gaits

    joints: list[str] = []
    first, second = rng.permutation(SIDES).tolist()
    points, gaits = people(120, first)
    new_points, new_gaits = people(60, second)

    # A test's reading is normal about `usual`. With the feature it is `apart` spreads higher.
    usual, spread, apart = rng.uniform([0, 1, 2], [100, 9, 3], (6, 3)).T
    prevalence = rng.choice([0.01, 0.02, 0.05], 6)
    miss_cost = rng.choice([3, 5, 8], 6)
    has = rng.permutation(6000) < 3000
    readings = usual + spread * (rng.normal(size=(len(has), 6)) + apart * has[:, None])

    def cost(thresholds: np.ndarray) -> np.ndarray:
        level = (thresholds - usual) / spread
        return prevalence * miss_cost * norm.cdf(level - apart) + (1 - prevalence) * norm.sf(level)

    def is_cheap(best: np.ndarray, answer: np.ndarray) -> np.ndarray:
        return cost(answer) <= 1.06 * cost(best)

    levels = np.linspace(0, 6, 601)
    best = usual + spread * levels[cost(usual + spread * levels[:, None]).argmin(axis=0)]
    given = {"points": points, "gaits": gaits, "joints": joints, "new_points": new_points}
    given |= {"readings": readings, "has": has, "prevalence": prevalence, "miss_cost": miss_cost}
    keys = {
        "other-side": Key(partial(np.equal, new_gaits), luck=0.6, enough=0.9),
        "thresholds": Key(partial(is_cheap, best), luck=1 / 6, enough=5 / 6),
    }
    return Homework(given, keys)


def who_and_how(rng: Rng) -> Homework:
    """Everybody walks normally, and in a gait that is mixed anew for each student."""
    gait = []
    for name in rng.choice(LIMPS, 2, replace=False).tolist():
        gait.append(Pattern(name, severity=rng.uniform(0.6, 0.9), side=SIDES[rng.integers(2)]))

    def both_gaits() -> list[np.ndarray]:
        person = random_person(rng)
        strides = []
        for patterns in ([], gait):
            walk = random_walk(rng, person, patterns, duration_s=6)
            markers = simulate.markers(walk, noise=0)
            stride = mean_stride(walk, markers)[::5]
            hips = np.isin(markers.channels, ["LASI", "RASI"])
            strides.append(stride - stride[:, hips].mean(axis=1, keepdims=True) * [1, 1, 0])
        return strides

    normal, changed = np.array([both_gaits() for _ in range(80)]).swapaxes(0, 1)
    order = rng.permutation(15)
    closed = partial(share_closed, changed[50:65], normal[50:65])
    given = {"normal": normal[:50], "changed": changed[:50], "strangers": normal[50:65]}
    given |= {"visitors": normal[65:], "unnamed": changed[65:][order]}
    keys = {
        "retarget": Key(
            closed, 0.55, 0.75, "Your strides have come {:.0%} of the way to the true ones."
        ),
        "who": Key(partial(np.equal, order), luck=0.25, enough=0.85),
    }
    return Homework(given, keys)


def round_the_belt(rng: Rng) -> Homework:
    """A sensor at known and unknown places on a belt; and one owner's usual and unusual walks."""

    def worn(walk: Walk, angle_deg: float) -> np.ndarray:
        sensor = simulate.imu(walk, Mount.on_waist(angle_deg))
        even = segment.resample(sensor.select(sensor.channels[:6]), 50)
        return without_gaps(even.values[:350])

    angles = rng.uniform(0, 360, 100)
    walks = [worn(random_walk(rng, random_person(rng), duration_s=8), angle) for angle in angles]

    owner = random_person(rng)
    usual = [worn(random_walk(rng, owner, duration_s=8), 180) for _ in range(30)]
    is_unusual = rng.permutation(30) < rng.integers(12, 19)
    later = []
    for is_changed in is_unusual:
        change = Pattern(str(rng.choice(LIMPS)), severity=is_changed * rng.uniform(0.8, 1.2))
        later.append(worn(random_walk(rng, owner, [change], duration_s=8), rng.uniform(0, 360)))

    given = {"walks": walks[:80], "angles": angles[:80], "moved": walks[80:]}
    given |= {"usual": usual, "later": later}
    keys = {
        "where": Key(partial(is_near_on_a_circle, angles[80:]), luck=0.3, enough=0.85),
        "unusual": Key(partial(np.equal, is_unusual), luck=0.67, enough=0.9),
    }
    return Homework(given, keys)


WEEKS = {
    "week1": steps_and_leaks,
    "week2": three_faults,
    "week3": other_side_and_thresholds,
    "week4": who_and_how,
    "week5": round_the_belt,
}
