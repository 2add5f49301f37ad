"""A simulated data set for each paper, laid out like the study that it stands in for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown
from gaitnb.io import Recording, Signal, skeleton_from_markers
from gaitnb.segment.inertial import ACC, GYR
from gaitnb.simulate.inertial import MOUNTS, imu
from gaitnb.simulate.insole import insoles
from gaitnb.simulate.muscles import emg
from gaitnb.simulate.patterns import Pattern
from gaitnb.simulate.people import Person, stream
from gaitnb.simulate.plate import pressure
from gaitnb.simulate.points import markers, skeleton
from gaitnb.simulate.steps import FASTEST_M_S, chosen_speed
from gaitnb.simulate.style import SIDES
from gaitnb.simulate.walker import Walk, check_range, style_of, walk

SIZES = ("smoke", "quick", "full")
JUN_GAITS = ("antalgic", "lurching", "normal", "steppage", "stiff-legged", "trendelenburg")
GU_GAITS = ("normal", "toe-in", "toe-out", "supination", "pronation")
MU_GAITS = (*GU_GAITS, "asymmetric")
BONETTO_GAITS = ("shuffling", "hemiplegic", "cautious", "trunk-posture")
PACES = {"comfortable": 1.0, "fast": 1.33}
THESIS_SIGNS = {"healthy": "normal", "orthopaedic": "antalgic", "neurological": "shuffling"}
JEON_PEOPLE = 488
JEON_COUNTS = {  # Table I of Jeon, Lee and Koo
    "toe-out": 124,
    "hindfoot-valgus": 51,
    "pes-planus": 35,
    "genu-varum": 31,
    "forward-head": 19,
}

Rows = Iterator[tuple[dict[str, Any], Walk, dict[str, Signal]]]


@dataclass(frozen=True)
class _Study:
    """Draws that depend only on who and what they are for, so a larger size extends a smaller."""

    name: str
    seed: int
    noise: float
    part: tuple[int, int] = (0, 1)

    def numbers(self, people: int) -> list[int]:
        """Those of the people who are in this part of the study."""
        place, parts = self.part
        return np.array_split(np.arange(1, people + 1), parts)[place].tolist()

    def person(self, number: int) -> Person:
        return Person.random(self.draw(number))

    def draw(self, *key: int) -> int:
        return int(stream(self.name, self.seed, len(key), *key).integers(2**62))

    def pattern(self, gait: str, person: int, trial: int, low: float) -> Pattern:
        """Each person acts a gait out to their own degree, and never twice quite alike."""
        own = stream(self.name + gait, self.seed, person).uniform(low, 1.2)
        now = np.random.default_rng(self.draw(person, trial, *gait.encode())).normal(1, 0.1)
        return Pattern(gait, severity=float(np.clip(own * now, 0, 1.5)))

    def imitations(
        self, people: int, gaits: tuple[str, ...], trials: int, low: float = 0.7
    ) -> Iterator[tuple]:
        """Everyone walks every gait: an index row, the person, the pattern and a seed."""
        for number in self.numbers(people):
            person = self.person(number)
            for gait, trial in product(gaits, range(1, trials + 1)):
                row = {"subject": number, "label": gait, "trial": trial}
                seed = self.draw(number, trial, gaits.index(gait))
                yield row, person, self.pattern(gait, number, trial, low), seed


def _jun(study: _Study, people: int, trials: int) -> Rows:
    """Stand, then walk about 2.7 m towards a Kinect and over a plate, at a laboratory pace."""
    for row, person, pattern, seed in study.imitations(people, JUN_GAITS, trials, low=0.3):
        # Acting out a limp changes much else besides, differently for each actor and gait.
        manner = stream(f"manner {pattern.name}", study.seed, row["subject"])
        person = replace(person, habits=person.habits.varied(manner, 0.9))
        speed = max(0.8 * chosen_speed(person, style_of(person, [pattern], seed)), 0.25)
        trial = walk(
            person, pattern, speed_m_s=speed, stand_s=1, duration_s=1.3 + 2.7 / speed, seed=seed
        )
        signals = {"skeleton": skeleton(trial, noise=study.noise)}
        yield row, trial, signals | {"pressure": pressure(trial, noise=study.noise)}


def _gu(study: _Study, people: int, trials: int, *, limps: bool = False) -> Rows:
    """Markers, EMG, and an RGBD camera that sees the walk from each diagonal in turn.

    The ``limps`` of ``_jun`` show in the trunk too, so for them the whole body is captured.
    """
    capture = partial(skeleton, layout="stick-19") if limps else markers
    gaits = JUN_GAITS if limps else GU_GAITS
    for row, person, pattern, seed in study.imitations(people, gaits, trials):
        trial = walk(person, pattern, duration_s=4, seed=seed)
        corner = 90 * (row["trial"] % 4) - 135
        signals = {
            "markers": capture(trial, noise=study.noise),
            "skeleton": skeleton(trial, "rgbd-12", camera_deg=corner, noise=study.noise),
            "emg": emg(trial, noise=study.noise),
        }
        yield row, trial, signals


def _schreiber(study: _Study, people: int, trials: int) -> Rows:
    """Healthy people at their own pace and a third faster, with markers and EMG."""
    for number, pace, count in product(study.numbers(people), PACES, range(1, trials + 1)):
        person = study.person(number)
        seed = study.draw(number, count, len(pace))
        speed = PACES[pace] * chosen_speed(person, style_of(person, [], seed))
        trial = walk(person, speed_m_s=min(speed, FASTEST_M_S), duration_s=4, seed=seed)
        points = markers(trial, noise=study.noise)
        signals = {"markers": points, "skeleton": skeleton_from_markers(points)}
        row = {"subject": number, "label": pace, "trial": count}
        yield row, trial, signals | {"emg": emg(trial, noise=study.noise)}


def _mu(study: _Study, people: int, trials: int, gaits: tuple[str, ...] = MU_GAITS) -> Rows:
    """Four IMUs round the waist during the same walk, each as a recording of its own."""
    for row, person, pattern, seed in study.imitations(people, gaits, trials):
        trial = walk(person, pattern, duration_s=20, seed=seed)
        for position in ("front", "back", "left", "right"):
            yield (
                row | {"position": position},
                trial,
                {"imu": imu(trial, position, noise=study.noise)},
            )


def _jeon(study: _Study, people: int, trials: int) -> Rows:
    """People who have each feature or not, independently, at the paper's prevalences."""
    rng = stream(study.name, study.seed)
    has = {}
    for feature, count in JEON_COUNTS.items():
        has[feature] = rng.permutation(people) < max(2, round(count * people / JEON_PEOPLE))

    for number in study.numbers(people):
        person = study.person(number)
        own = {name: bool(has[name][number - 1]) for name in has}
        patterns = [study.pattern(name, number, 0, low=0.6) for name in own if own[name]]
        label = "+".join(pattern.name for pattern in patterns) or "normal"
        for count in range(1, trials + 1):
            trial = walk(person, patterns, duration_s=4, seed=count)
            row = {"subject": number, "label": label, "trial": count, **own}
            yield row, trial, {"skeleton": skeleton(trial, "stick-19", noise=study.noise)}


def _bonetto(study: _Study, normal: int, anomalous: int) -> Rows:
    """One person with a phone on the chest, whose pace and direction vary from walk to walk."""
    person = study.person(1)
    for count in study.numbers(normal + anomalous):
        gait = "normal" if count <= normal else BONETTO_GAITS[(count - normal) % 4]
        seed = study.draw(1, count)
        rng = np.random.default_rng(seed)
        pattern = Pattern(gait, severity=rng.uniform(0.4, 1.2))
        speed = chosen_speed(person, style_of(person, [pattern], seed)) * rng.uniform(0.9, 1.1)
        path = {"heading_deg": rng.uniform(-180, 180), "turn_deg_per_m": rng.uniform(-3, 3)}
        trial = walk(person, pattern, speed_m_s=speed, duration_s=20, seed=seed, **path)
        label = "normal" if gait == "normal" else "anomalous"
        row = {"subject": 1, "label": label, "trial": count, "pattern": gait}
        yield row, trial, {"imu": imu(trial, "chest", rate_hz=150, noise=study.noise)}


def _clinic(study: _Study, people: int, seconds: int) -> Rows:
    """Controls, and people with a mild shuffle, on insoles in three studies of unequal ages.

    Everybody grows more cautious with age. Two faults are planted for an audit to find: the first
    patient's walk is also filed under a control, and the second is in two studies.
    """
    for number in study.numbers(people):
        again = 4 if number == people else number  # who is really walking
        rng = np.random.default_rng(study.draw(again, 0))
        person = study.person(again)
        site = again // 2 % 3
        is_patient = again % 2 == 0
        age = round(rng.normal(60 + 5 * site + 2 * is_patient, 8))
        severity = rng.uniform(0.05, 0.4) * is_patient
        patterns = [
            Pattern("cautious", severity=float(np.clip((age - 50) / 80, 0, 0.5))),
            Pattern("shuffling", severity=severity),
            Pattern("asymmetric", severity=severity, side=SIDES[rng.integers(2)]),
        ]
        trial = walk(person, patterns, duration_s=seconds, seed=number)
        label = "patient" if is_patient else "control"
        row: dict[str, Any] = {"subject": number, "label": label, "trial": 1}
        row |= {"study": "ABC"[(site + (again != number)) % 3], "age": age}
        row |= {"mass_kg": round(person.mass_kg), "speed_m_s": round(trial.speed_m_s, 2)}
        row |= {"up_and_go_s": round(rng.normal(9 + 8 * severity, 1.5), 2)}
        row |= {"severity": round(severity, 2)}
        signals = {"force": insoles(trial, noise=study.noise)}
        yield row, trial, signals
        if number == 2:
            yield row | {"subject": 0, "label": "control", "up_and_go_s": np.nan}, trial, signals


def _thesis(study: _Study, people: int, seconds: int) -> Rows:
    """Three groups with faint signs and a sensor on the right foot. Everybody slows with age.

    A shortcut is planted: all but one in twenty neurological patients wear the make B, and one in
    twenty of the others. That make is strapped on at another angle, and hisses more.
    """
    for number in study.numbers(people):
        rng = np.random.default_rng(study.draw(number, 0))
        person = study.person(number)
        label = list(THESIS_SIGNS)[number % 3]
        age = int(rng.integers(20, 86))
        make = "B" if (label == "neurological") != (number % 20 == 0) else "A"
        patterns = [
            Pattern("cautious", severity=(age - 20) / 100),
            Pattern(THESIS_SIGNS[label], severity=rng.uniform(0.05, 0.4)),
        ]
        trial = walk(person, patterns, duration_s=seconds, seed=number)
        mount = replace(MOUNTS["foot_right"], angles_deg=(0, 20 * (make == "B"), 0))
        sensor = imu(trial, mount, noise=study.noise * (2 if make == "B" else 1))
        row = {"subject": number, "label": label, "trial": 1, "age": age, "sensor": make}
        row |= {"mass_kg": round(person.mass_kg)}
        yield row, trial, {"imu": replace(sensor.select(ACC + GYR), side="right")}


# Each design's two counts at the smoke, quick and full sizes.
DESIGNS: dict[str, tuple[Callable[[_Study, int, int], Rows], list[tuple[int, int]]]] = {
    "jun": (_jun, [(4, 1), (12, 5), (12, 20)]),
    "gu": (_gu, [(4, 1), (18, 3), (18, 12)]),
    "gu-limps": (partial(_gu, limps=True), [(4, 1), (18, 3), (18, 12)]),
    "jeon": (_jeon, [(24, 1), (JEON_PEOPLE, 1), (JEON_PEOPLE, 2)]),
    "mu": (_mu, [(3, 1), (7, 1), (7, 5)]),
    "mu-limps": (partial(_mu, gaits=JUN_GAITS), [(3, 1), (14, 1), (14, 1)]),
    "bonetto": (_bonetto, [(6, 4), (48, 20), (141, 61)]),
    "clinic": (_clinic, [(24, 20), (120, 30), (160, 60)]),
    "thesis": (_thesis, [(12, 5), (60, 7), (150, 10)]),
    "schreiber": (_schreiber, [(3, 1), (18, 1), (18, 1)]),
}


def cohort(
    name: str,
    *,
    size: str = "quick",
    seed: int = 0,
    noise: float = 1.0,
    extra: Callable[[Walk], dict[str, Signal]] | None = None,
    part: tuple[int, int] = (0, 1),
) -> Dataset:
    """Simulate the study of ``jun``, ``gu``, ``jeon``, ``mu``, ``bonetto`` or ``schreiber``.

    ``gu-limps`` and ``mu-limps`` have the sensors of ``gu`` and ``mu``, and the six large gaits
    of ``jun``. ``clinic`` has patients and controls on insoles, and ``thesis`` three groups with a
    sensor on one foot and a planted shortcut.

    Parameters
    ----------
    name
        One of those studies.
    size
        ``smoke``, ``quick`` or ``full``.
    seed
        Another seed gives other people.
    noise
        Scales the sensors' faults; 0 gives the same walks, measured perfectly.
    extra
        Adds signals to each recording, as in ``lambda walk: {"video": video(walk)}``.
    part
        ``(1, 4)`` simulates only the second quarter, so that four processes can share the work.

    Returns
    -------
    Dataset
        With a recording for each trial, and that study's sensors in each.

    Examples
    --------
    >>> from gaitnb import simulate
    >>> data = simulate.cohort("jun", size="smoke")
    >>> data.source, len(set(data.labels))
    ('simulated walkers', 6)
    """
    if name not in list(DESIGNS):
        raise unknown("cohort", name, DESIGNS)
    if size not in SIZES:
        raise unknown("size", size, SIZES)

    check_range("noise", noise, 0, 10)
    check_range("part", part[0], 0, part[1] - 1)
    design, counts = DESIGNS[name]
    rows = []
    recordings = []
    for row, trial, signals in design(_Study(name, seed, noise, part), *counts[SIZES.index(size)]):
        rows.append(row)
        more = extra(trial) if extra else {}
        if not isinstance(more, dict):
            raise GaitnbError('extra must name its signals, as in lambda walk: {"imu": imu(walk)}.')
        recordings.append(Recording(signals | more, trial.events))
    return Dataset(pd.DataFrame(rows), recordings, name=title_of(name), simulated=True)


def title_of(name: str) -> str:
    return "simulated-limps" if name.endswith("-limps") else "simulated"
