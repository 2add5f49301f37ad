"""Simulated studies for the exercises' projects. Another seed gives other people.

The rows are shuffled, and a recording holds its signals alone, so that nothing in ``test`` gives
``truth`` away.

>>> study = two_sensors(seed=0)  # doctest: +SKIP
>>> named = my_classifier(study.train, study.labels, study.test)  # doctest: +SKIP
>>> (named == study.truth).mean()  # doctest: +SKIP
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial.transform import Rotation

from gaitnb import simulate
from gaitnb.io import Recording, Signal
from gaitnb.simulate import Mount, Pattern, Person, Walk

__all__ = [
    "Study",
    "ages_from_a_foot",
    "clinic",
    "moved_sensor",
    "muscles_and_knee",
    "new_camera",
    "one_owner",
    "screening",
    "slight_limps",
    "subtle_gaits",
    "two_sensors",
    "write_walk",
]

Row = tuple[Any, Any, int]  # an example, its label, and the number of its person


@dataclass(frozen=True, eq=False)
class Study:
    """Examples to learn from, and others to be scored on.

    Attributes
    ----------
    train, labels, subjects
        The examples to learn from, the right answer for each, and whose each is.
    test, truth, test_subjects
        The same for the examples that are scored.
    """

    train: Any
    labels: np.ndarray
    subjects: np.ndarray
    test: Any
    truth: np.ndarray
    test_subjects: np.ndarray


def write_walk(path: str | Path, seed: int = 0) -> tuple[float, float]:
    """Write a CSV file of markers, and return the true mean stride time and length, in s and m."""
    rng = np.random.default_rng(seed)
    speed = rng.uniform(0.7, 1.6)
    heading = rng.uniform(-180, 180)
    walk = random_walk(
        rng, random_person(rng), speed_m_s=speed, heading_deg=heading, duration_s=12, stand_s=3
    )
    markers = simulate.markers(walk)
    unit, per_metre = [("mm", 1000), ("cm", 100), ("m", 1)][rng.integers(3)]
    order = rng.permutation(len(markers.channels))
    step = rng.integers(1, 3)
    names = [f"{markers.channels[i]}_{axis} ({unit})" for i in order for axis in "xyz"]
    values = per_metre * markers.values[:, order].reshape(-1, len(names))
    table = np.column_stack([markers.times(), values])[::step]
    np.savetxt(path, table, "%.5f", ",", header=",".join(["time (s)", *names]), comments="")

    strikes = _left_strikes(walk)
    heel = walk.soles()[np.searchsorted(walk.times_s, strikes), 0, 0, :2]
    lengths = np.linalg.norm(np.diff(heel, axis=0), axis=1)
    return float(np.diff(strikes).mean()), float(lengths.mean())


def slight_limps(seed: int = 0, *, severity: float = 0.2) -> Study:
    """Rows of joint angles, one for each stride. Half of the people limp, and have the label 1."""
    rng = np.random.default_rng(seed)

    def rows(people: range) -> Iterator[Row]:
        for number in people:
            limps = number % 2
            pattern = Pattern("antalgic", severity=severity * limps)
            walk = random_walk(rng, random_person(rng), [pattern], duration_s=12)
            # As many for everybody: a limp changes the cadence, and so the number of strides.
            for stride in _strides(walk, walk.angles())[:7]:
                yield stride.ravel(), limps, number

    return _study(rng, rows(range(60)), rows(range(60, 120)))


def two_sensors(seed: int = 0) -> Study:
    """A ``skeleton`` and a ``pressure`` image each: a stoop, flat feet, both or neither."""
    rng = np.random.default_rng(seed)
    kinds = {"normal": [], "stoop": ["trunk-posture"], "flat": ["pes-planus"]}
    kinds["both"] = kinds["stoop"] + kinds["flat"]

    def rows(people: range) -> Iterator[Row]:
        for number in people:
            label = list(kinds)[number % 4]
            walk = random_walk(
                rng, random_person(rng), _acted(rng, kinds[label], 1.1, 1.5), duration_s=3
            )
            signals = {"skeleton": simulate.skeleton(walk), "pressure": simulate.pressure(walk)}
            yield Recording(signals), label, number

    return _study(rng, rows(range(120)), rows(range(120, 220)))


def screening(seed: int = 0) -> Study:
    """A ``skeleton`` each. The labels' columns are toes out, bow legs and a forward head."""
    rng = np.random.default_rng(seed)
    features = np.array(["toe-out", "genu-varum", "forward-head"])

    def rows(people: range) -> Iterator[Row]:
        has = [rng.permutation(len(people)) < share * len(people) for share in (0.3, 0.2, 0.15)]
        for number, own in zip(people, np.transpose(has), strict=True):
            patterns = _acted(rng, features[own].tolist(), 0.9, 1.4)
            walk = random_walk(rng, random_person(rng), patterns, duration_s=2.5)
            yield Recording({"skeleton": simulate.skeleton(walk, "stick-19")}), own, number

    return _study(rng, rows(range(160)), rows(range(160, 320)))


def subtle_gaits(seed: int = 0) -> Study:
    """Cycles of 16 markers, seen from the pelvis. Everybody walks five gaits, all of them mild."""
    rng = np.random.default_rng(seed)

    def rows(people: range) -> Iterator[Row]:
        for number in people:
            person = random_person(rng)
            for gait in ("normal", "toe-in", "toe-out", "supination", "pronation"):
                walk = random_walk(rng, person, _acted(rng, [gait], 0.5, 0.6), duration_s=4)
                markers = simulate.markers(walk)
                pelvis = markers.select(["LASI", "RASI", "LPSI", "RPSI"]).values
                centred = markers.values - pelvis.mean(axis=1, keepdims=True)
                for cycle in _strides(walk, replace(markers, values=centred))[:2]:
                    yield cycle, gait, number

    return _study(rng, rows(range(20)), rows(range(20, 50)))


def muscles_and_knee(seed: int = 0) -> Study:
    """Raw ``emg``. The label is the left knee's bend in degrees, at every 20th sample of it."""
    rng = np.random.default_rng(seed)

    def rows(people: range) -> Iterator[Row]:
        for number in people:
            walk = random_walk(rng, random_person(rng), duration_s=8)
            emg = simulate.emg(walk)
            knee = walk.angles().select(["knee_left"]).values[::2, 0]
            start = rng.integers(120)  # in frames of the knee, so that a walk begins anywhere
            emg = replace(emg, values=emg.values[20 * start : 20 * (start + 360)])
            yield Recording({"emg": emg}), np.degrees(knee[start : start + 360]), number

    return _study(rng, rows(range(30)), rows(range(30, 50)))


def moved_sensor(seed: int = 0) -> Study:
    """An ``imu`` on the lower back to learn from; anywhere on the belt, at any angle, to test."""
    rng = np.random.default_rng(seed)

    def rows(people: range, *, moved: bool) -> Iterator[Row]:
        for number in people:
            gait = ("normal", "antalgic", "stiff-legged", "trendelenburg")[number % 4]
            walk = random_walk(rng, random_person(rng), _acted(rng, [gait], 0.9, 1.3), duration_s=8)
            mount = Mount.on_waist(180)
            if moved:
                yaw, pitch, roll = Rotation.random(rng=rng).as_euler("ZYX", degrees=True)
                mount = Mount.on_waist(rng.uniform(0, 360))
                mount = replace(mount, angles_deg=(yaw, pitch, roll))
            yield Recording({"imu": simulate.imu(walk, mount)}), gait, number

    return _study(rng, rows(range(120), moved=False), rows(range(120, 220), moved=True))


def one_owner(seed: int = 0) -> Study:
    """One person's ``imu`` on the chest. Only ``test`` has unusual walks, whose label is true."""
    rng = np.random.default_rng(seed)
    person = random_person(rng)

    def rows(gaits: Sequence[str]) -> Iterator[Row]:
        for gait in gaits:
            patterns = _acted(rng, [gait], 0.7, 1.2)
            heading = rng.uniform(-180, 180)
            walk = random_walk(rng, person, patterns, duration_s=8, heading_deg=heading)
            yield Recording({"imu": simulate.imu(walk, "chest")}), gait != "normal", 0

    unusual = rng.choice(["shuffling", "hemiplegic", "cautious", "lurching"], rng.integers(8, 25))
    later = [*unusual.tolist(), *["normal"] * (32 - len(unusual))]
    return _study(rng, rows(["normal"] * 30), rows(later))


def new_camera(seed: int = 0) -> Study:
    """A ``skeleton`` that walks along x to learn from; another camera and any heading to test."""
    rng = np.random.default_rng(seed)
    gaits = ("normal", "antalgic", "lurching", "steppage", "stiff-legged", "trendelenburg")

    def rows(people: range, layout: str, turn_deg: float) -> Iterator[Row]:
        for number in people:
            gait = gaits[number % 6]
            heading = rng.uniform(-turn_deg, turn_deg)
            patterns = _acted(rng, [gait], 0.8, 1.2)
            walk = random_walk(rng, random_person(rng), patterns, duration_s=4, heading_deg=heading)
            skeleton = simulate.skeleton(walk, layout, camera_deg=heading)
            yield Recording({"skeleton": skeleton}), gait, number

    return _study(rng, rows(range(120), "azure-kinect", 0), rows(range(120, 210), "kinect-v2", 180))


def clinic(seed: int = 0) -> Study:
    """Pairs of a recording of ``force`` and a speed in m/s. A patient's label is true.

    The patients of ``train`` tend to be slower. In ``test``, each has a control of the same speed.
    """
    rng = np.random.default_rng(seed)

    def rows(people: range, slower_m_s: float) -> Iterator[Row]:
        for first in people[::2]:
            usual = rng.uniform(0.9, 1.4)
            for is_patient in (False, True):
                speed = usual - slower_m_s * is_patient
                patterns = _acted(rng, ["shuffling", "asymmetric"] * is_patient, 0.3, 0.6)
                walk = random_walk(
                    rng, random_person(rng), patterns, speed_m_s=speed, duration_s=15
                )
                recording = Recording({"force": simulate.insoles(walk)})
                yield (recording, speed), is_patient, first + is_patient

    return _study(rng, rows(range(80), 0.3), rows(range(80, 160), 0))


def ages_from_a_foot(seed: int = 0) -> Study:
    """Recordings of an ``imu`` on the right foot, whose labels are ages. The old are cautious."""
    rng = np.random.default_rng(seed)

    def rows(people: range) -> Iterator[Row]:
        for person, age in zip(people, rng.integers(20, 86, len(people)), strict=True):
            careful = [Pattern("cautious", severity=(age - 20) / 65)]
            imu = simulate.imu(
                random_walk(rng, random_person(rng), careful, duration_s=5), "foot_right"
            )
            yield Recording({"imu": imu.select(imu.channels[:6])}), age, person

    return _study(rng, rows(range(50)), rows(range(50, 100)))


def random_person(rng: np.random.Generator) -> Person:
    return Person.random(int(rng.integers(2**62)))


def _acted(
    rng: np.random.Generator, names: Sequence[str], least: float, most: float
) -> list[Pattern]:
    return [Pattern(name, severity=rng.uniform(least, most)) for name in names]


def random_walk(
    rng: np.random.Generator, person: Person, patterns: Sequence[Pattern] = (), **settings: Any
) -> Walk:
    return simulate.walk(person, patterns, seed=int(rng.integers(2**62)), **settings)


def without_gaps(values: np.ndarray) -> np.ndarray:
    """With each gap along the first axis filled by a straight line."""
    frames = pd.DataFrame(values.reshape(len(values), -1))
    return frames.interpolate(limit_direction="both").to_numpy().reshape(values.shape)


def _left_strikes(walk: Walk) -> list[float]:
    return [e.time_s for e in walk.events if (e.side, e.kind) == ("left", "strike")]


def _strides(walk: Walk, signal: Signal) -> np.ndarray:
    """Each stride of the left leg at 21 even moments."""
    strikes = _left_strikes(walk)
    moments = np.linspace(strikes[:-1], strikes[1:], 21, axis=1)
    return signal.values[np.searchsorted(signal.times(), moments)]


def _study(rng: np.random.Generator, train: Iterator[Row], test: Iterator[Row]) -> Study:
    """Shuffle each side, and number its people anew, since a number may follow the label."""
    parts: list[Any] = []
    names = rng.permutation(1000)
    for side in (list(train), list(test)):
        shuffled = [side[i] for i in rng.permutation(len(side))]
        examples, labels, people = zip(*shuffled, strict=True)
        are_arrays = isinstance(examples[0], np.ndarray)
        parts.append(np.array(examples) if are_arrays else list(examples))
        parts += [np.array(labels), names[list(people)]]
    return Study(*parts)
