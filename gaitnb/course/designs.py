"""For each way of holding data out: what a chapter takes from a data set, or why it cannot."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from itertools import count

import numpy as np

from gaitnb.course.chapters import Chapter
from gaitnb.course.parameters import Parameters
from gaitnb.datasets import Dataset
from gaitnb.datasets.audit import name_of
from gaitnb.datasets.features import check_features
from gaitnb.datasets.manifest import some
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import leave_one_subject_out
from gaitnb.evaluation.patients import CONTROL
from gaitnb.evaluation.walk_splits import PARTS, check_walks
from gaitnb.io import Recording, Signal
from gaitnb.models.phone_anomaly.cycles import camera_rates
from gaitnb.segment import camera_rotation
from gaitnb.segment.forces import foot_forces, force_strides, is_one_stance
from gaitnb.segment.inertial import ACC, GYR
from gaitnb.simulate import Walk, video

TRUNK = ("chest", "torso", "lower-back", "back", "front")
CONTROLS = (CONTROL, "controls", "healthy", "normal")
LEVEL_WALKING = ("normal", "level-outdoors", "level-treadmill")  # the last two are from dsads


def _each_person(chapter: Chapter, data: Dataset, parameters: Parameters) -> tuple[Dataset, int]:
    """Every fold of a chapter that trains must have at least two labels to learn from."""
    protocol = parameters.protocol
    for fold in leave_one_subject_out(data, protocol) if chapter.joints else ():
        if len(labels := set(data.where(subject=fold.train).labels)) < 2:
            raise GaitnbError(
                f"{data.source} has too few people for the protocol `{protocol}`: with person "
                f"{fold.name} scored, training is left with the label {labels.pop()!s} alone. Add "
                "people, so that two labels have at least three each."
            )
    return data, len(data.subjects)


def _quarters(chapter: Chapter, data: Dataset, parameters: Parameters) -> tuple[Dataset, int]:
    check_features(data, people=4)
    return data, 4


def _positions(chapter: Chapter, data: Dataset, parameters: Parameters) -> tuple[Dataset, int]:
    _check_imus(chapter, data)
    positions = set(data.index.get("position", []))
    if len(positions) < 2 or "" in positions:
        raise GaitnbError(
            f"{chapter.name} needs IMUs at two or more positions, which {data.source} does not "
            "name. Use dsads or voisard, or give every row of the manifest a `position`."
        )
    if getattr(parameters, "task", "") == "pattern" and len(set(data.labels)) < 2:
        raise GaitnbError(
            f"{data.source} has one label, and so no patterns to tell apart. Add recordings with "
            "another; or, if they have labelled events, set task to phase."
        )
    return data, len(positions)


def _own_walks(chapter: Chapter, data: Dataset, parameters: Parameters) -> tuple[Dataset, int]:
    """The trunk's walks as ``normal`` or ``anomalous``, with their kind as the ``pattern``."""
    positions = set(data.index.get("position", []))
    if len(positions) > 1:
        if not (trunk := [name for name in TRUNK if name in positions]):
            raise GaitnbError(
                f"{chapter.name} needs one sensor, on the trunk. Keep one `position` in "
                f"{data.source}, or call one of them {' or '.join(TRUNK[:3])}."
            )
        data = data.where(position=trunk[0])
    _check_imus(chapter, data)
    labels = data.index["label"]
    normal = labels.str.lower().isin(LEVEL_WALKING)
    kinds = data.index.get("pattern", labels).replace("", np.nan).fillna(labels)
    index = data.index.assign(label=np.where(normal, "normal", "anomalous"), pattern=kinds)
    people = data.subjects[: chapter.profiles[parameters.profile].sizes.get("people")]
    if "file" in index and len(people) < len(data.subjects):
        warnings.warn("This profile takes the first person only; `full` takes all.", stacklevel=2)
    data = replace(data, index=index).where(subject=people)
    check_walks(data)
    return replace(data, recordings=[_tracked(data, row) for row in range(len(data))]), PARTS


def _patients(chapter: Chapter, data: Dataset, parameters: Parameters) -> tuple[Dataset, int]:
    """Labelled ``control`` or else alike, with any kinds of patient as the ``pattern``."""
    sensors = set()
    for row, recording in enumerate(data.recordings):
        try:
            sensors.add(foot_forces(recording).shape[2])
            if not is_one_stance(recording):
                force_strides(recording)
        except GaitnbError as error:
            raise GaitnbError(
                f"{chapter.name} needs the force under each foot. In {name_of(data, row)}: {error}"
            ) from None
    if len(sensors) > 1:
        raise GaitnbError(f"{data.source} mixes insoles with {sensors} sensors. Keep one kind.")
    index = data.index.replace("", np.nan).dropna(axis=1, how="all")
    is_control = index["label"].str.lower().isin(CONTROLS)
    index["label"] = index["label"].mask(is_control, CONTROL)
    if index["label"].nunique() > 2:
        index = index.assign(pattern=index["label"], label=np.where(is_control, CONTROL, "patient"))
    people = index.groupby("label")["subject"].nunique()
    if CONTROL not in people or len(people) < 2 or people.min() < 3:
        raise GaitnbError(
            f"{chapter.name} needs three people labelled `control`, and three with another label. "
            f"{data.source} has {some(f'{count} {label}' for label, count in people.items())}."
        )
    if "study" in index:
        index["study"] = index["study"].fillna("unknown")
    return replace(data, index=index), min(10, len(data.subjects))


def _tracked(data: Dataset, row: int) -> Recording:
    """With the camera's turning in place of any video, so that a bad one is met before training."""
    signals = dict(data[row].signals)
    if "video" not in signals:
        return data[row]
    try:
        signals["camera"] = camera_rotation(signals.pop("video"))
        camera_rates(tracked := replace(data[row], signals=signals))
    except GaitnbError as error:
        raise GaitnbError(f"The video that goes with {name_of(data, row)}: {error}") from None
    return tracked


def filming(every: int | None) -> Callable[[Walk], dict[str, Signal]] | None:
    """A cohort's ``extra`` that films one walk in so many, and keeps only the camera's turning."""
    if every is None:
        return None
    walks = count()
    return lambda walk: {} if next(walks) % every else {"camera": camera_rotation(video(walk))}


def _check_imus(chapter: Chapter, data: Dataset) -> None:
    if not any("imu" in recording for recording in data.recordings):
        raise GaitnbError(
            f"{chapter.name} needs an accelerometer and a gyroscope, and {data.source} has no IMU. "
            f"Use {chapter.dataset}, or a study of your own."
        )
    if lacking := [
        name_of(data, i)
        for i, recording in enumerate(data.recordings)
        if "imu" not in recording
        or not {*ACC, *GYR} <= set(recording["imu"].channels)
        or not np.nan_to_num(recording["imu"].select(GYR).values).any()
    ]:
        raise GaitnbError(
            f"{chapter.name} needs an accelerometer and a gyroscope in every recording. One or "
            f"both are missing from {some(lacking, 3)}. Remove those. A video goes with a "
            "sensor's file by having the same subject, label and trial in the manifest."
        )


# For each kind of fold: the part of a data set that such a chapter uses, and its number of folds.
DESIGNS = {
    "one person": _each_person,
    "a quarter of the people": _quarters,
    "one position": _positions,
    "a quarter of each person's walks": _own_walks,
    "a tenth of the people": _patients,
}
