"""Fit any data set to what a chapter needs, or name what it lacks before anything trains."""

import filecmp
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gaitbook.run.chapter import Chapter
from gaitbook.run.data import Design, Request
from gaitnb.datasets import Dataset
from gaitnb.datasets.audit import name_of
from gaitnb.datasets.registry import registry
from gaitnb.errors import GaitnbError, some
from gaitnb.evaluation import leave_one_subject_out
from gaitnb.files import shipped
from gaitnb.io import Signal
from gaitnb.io.bodies.joints import twin_of
from gaitnb.io.detect import read_with
from gaitnb.io.options import OPTIONS, Reading
from gaitnb.segment import keep_walking
from gaitnb.segment.inertial import ACC, GYR
from gaitnb.segment.motion import check_depth
from gaitnb.segment.walking import one_pass

SHORTEST_WALK_S = 0.3


def one_file(parameters: Mapping[str, Any]) -> Dataset:
    """The parameter ``file`` as a data set of one. It is real, unless it is a sample of ours."""
    path = Path(parameters["file"])
    reading = Reading.with_options(**{name: parameters.get(name) for name in OPTIONS})
    name = path.absolute().name
    data = Dataset.of([read_with(path, reading)], name)
    samples = shipped("data", "samples").glob("simulated_*")
    is_ours = any(filecmp.cmp(path.expanduser(), sample, shallow=False) for sample in samples)
    return replace(data, simulated=is_ours)


def each_person(request: Request, data: Dataset) -> Design:
    """One person is held out at a time, and the others must leave two labels to learn from."""
    protocol = request.parameters.protocol
    for fold in leave_one_subject_out(data, protocol):
        labels = set(data.where(subject=fold.train).labels)
        if len(labels) < 2:
            raise GaitnbError(
                f"{data.source} has too few people for the protocol `{protocol}`: with person "
                f"{fold.name} scored, training is left with the label {labels.pop()!s} alone. Add "
                "people, so that two labels have at least three each."
            )
    return Design(data, len(data.subjects))


def skeletons_for(
    chapter: Chapter, data: Dataset, needed: tuple[str, ...], rate_hz: float | None = None
) -> Dataset:
    """Skeletons that all have the ``needed`` joints, at one rate if a network counts frames."""
    lacking = [name_of(data, i) for i, r in enumerate(data.recordings) if "skeleton" not in r]
    if lacking:
        has_markers = any("markers" in recording for recording in data.recordings)
        remedy = ", or map their names in markers.yml" if has_markers else ""
        raise GaitnbError(
            f"{chapter.name} needs a skeleton, or markers with known names, in every recording. "
            f"There is none in {some(lacking)}. Remove those{remedy}."
        )
    skeletons = [recording["skeleton"] for recording in data.recordings]
    for i, skeleton in enumerate(skeletons):
        check_depth(skeleton, name_of(data, i))
    absent = {i: [j for j in needed if j not in s.channels] for i, s in enumerate(skeletons)}
    lacking = [f"{name_of(data, i)} lacks {some(joints)}" for i, joints in absent.items() if joints]
    if lacking:
        raise GaitnbError(
            f"{chapter.name} needs joints that are missing: {'; '.join(lacking[:5])}"
            f"{f'; and {len(lacking) - 5} more files' if lacking[5:] else ''}. Remove those "
            "recordings, or map their markers in markers.yml. The spine needs a marker on the "
            "neck or the shoulders."
        )
    shared = set.intersection(*(_well_tracked(s, needed) for s in skeletons))
    joints = [joint for joint in skeletons[0].channels if {joint, twin_of(joint)} <= shared]
    recordings = []
    for i, (recording, skeleton) in enumerate(zip(data.recordings, skeletons, strict=True)):
        skeleton = skeleton.select(joints) if list(skeleton.channels) != joints else skeleton
        signals = {**recording.signals, "skeleton": skeleton}
        if rate_hz:
            signals = {"skeleton": one_pass(skeleton, rate_hz)}
            if data.name not in registry() or "file" in data.index:  # nobody can mend the others
                check_walking(signals["skeleton"], name_of(data, i))
            if "pressure" in recording:
                signals |= {"pressure": recording["pressure"]}
        recordings.append(replace(recording, signals=signals))
    return replace(data, recordings=recordings)


def check_walking(skeleton: Signal, name: str) -> None:
    rate_hz = skeleton.rate_hz or 1
    tracked = np.isfinite(skeleton.values).all(axis=(1, 2)).any()
    if not tracked or len(keep_walking(skeleton).values) < SHORTEST_WALK_S * rate_hz:
        raise GaitnbError(
            f"{name} has under {SHORTEST_WALK_S} s of walking with every joint tracked. "
            "Fill its gaps, or remove it."
        )


def _well_tracked(skeleton: Signal, needed: tuple[str, ...]) -> set[str]:
    """A joint that is often lost would cost frames in which all the needed ones are seen."""
    seen = np.isfinite(skeleton.values[..., 0])
    usable = seen[:, [skeleton.channels.index(joint) for joint in needed]].all(axis=1)
    enough = seen[usable].sum(axis=0) >= 0.8 * usable.sum()
    return {joint for joint, keep in zip(skeleton.channels, enough, strict=True) if keep}


def check_imus(chapter: Chapter, data: Dataset) -> None:
    if not any("imu" in recording for recording in data.recordings):
        raise GaitnbError(
            f"{chapter.name} needs an accelerometer and a gyroscope, and {data.source} has no IMU. "
            f"Use {chapter.dataset}, or a study of your own."
        )
    lacking = [
        name_of(data, i)
        for i, recording in enumerate(data.recordings)
        if "imu" not in recording
        or not {*ACC, *GYR} <= set(recording["imu"].channels)
        or not np.nan_to_num(recording["imu"].select(GYR).values).any()
    ]
    if lacking:
        raise GaitnbError(
            f"{chapter.name} needs an accelerometer and a gyroscope in every recording. One or "
            f"both are missing from {some(lacking, 3)}. Remove those. A video goes with a "
            "sensor's file by having the same subject, label and trial in the manifest."
        )
