"""Fit any data set to what a chapter needs, or name what it lacks before anything trains."""

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gaitnb.course.chapters import Chapter
from gaitnb.course.parameters import FileParameters
from gaitnb.datasets import Dataset
from gaitnb.datasets.audit import name_of
from gaitnb.datasets.manifest import some
from gaitnb.datasets.registry import registry
from gaitnb.errors import GaitnbError
from gaitnb.evaluation.transfer_splits import check_apart
from gaitnb.io import Signal
from gaitnb.io.body import LAYOUT
from gaitnb.io.detect import read_with
from gaitnb.io.joints import twin_of
from gaitnb.io.options import OPTIONS, Reading
from gaitnb.models.bone_net.bones import BONES, bone_vectors, joints_of
from gaitnb.models.disentangle import own_stride
from gaitnb.models.method import classes_of
from gaitnb.segment import keep_walking, remove_heading, resample
from gaitnb.segment.motion import check_depth

SHORTEST_WALK_S = 0.3


def one_file(parameters: FileParameters) -> Dataset:
    """The reader's file as a data set of one. Only its name can say that it is simulated."""
    path = Path(str(parameters.file))
    reading = Reading.with_options(**{name: getattr(parameters, name) for name in OPTIONS})
    index = pd.DataFrame([{"subject": "1", "trial": "1", "label": "unknown"}])
    name = path.absolute().name
    return Dataset(
        index, [read_with(path, reading)], name=name, simulated="simulated" in name.lower()
    )


def check_body(file: Dataset, methods: str | tuple[str, ...]) -> None:
    """Refuse a reader's file that no gait could be moved on to."""
    if methods != "all" and "proposed" not in methods:
        raise GaitnbError("The gaits are moved on to a file by proposed. Add that to methods.")
    own_stride(file[0], 32, file.name)


def check_walk(file: Dataset) -> None:
    """Refuse a reader's file that ``bone-net`` could not read."""
    if "skeleton" not in file[0]:
        raise GaitnbError(
            f"{file.name} has no skeleton, and no markers with known names. Give a Kinect's or a "
            "laboratory's file, or map its markers with the parameter marker_map."
        )
    check_depth(file[0]["skeleton"], file.name)
    bone_vectors(file[0])  # which names any joint that is missing
    check_walking(remove_heading(file[0]["skeleton"].select(joints_of(BONES))), file.name)


def fitted_to(chapter: Chapter, data: Dataset) -> Dataset:
    """Skeletons with the same joints, and at one rate if the chapter needs that."""
    if lacking := [name_of(data, i) for i, r in enumerate(data.recordings) if "skeleton" not in r]:
        raise GaitnbError(
            f"{chapter.name} needs a skeleton, or markers with known names, in every recording. "
            f"There is none in {some(lacking)}. Remove those, or map their names in markers.yml."
        )
    skeletons = [recording["skeleton"] for recording in data.recordings]
    for i, skeleton in enumerate(skeletons):
        check_depth(skeleton, name_of(data, i))
    absent = {
        i: [j for j in chapter.joints if j not in s.channels] for i, s in enumerate(skeletons)
    }
    if lacking := [
        f"{name_of(data, i)} lacks {some(joints)}" for i, joints in absent.items() if joints
    ]:
        raise GaitnbError(
            f"{chapter.name} needs joints that are missing: {'; '.join(lacking[:5])}"
            f"{f'; and {len(lacking) - 5} more files' if lacking[5:] else ''}. Remove those "
            "recordings, or map their markers in markers.yml. The spine needs a marker on the "
            "neck or the shoulders."
        )
    shared = set.intersection(*(_well_tracked(s, chapter.joints) for s in skeletons))
    joints = [joint for joint in skeletons[0].channels if {joint, twin_of(joint)} <= shared]
    recordings = []
    for i, (recording, skeleton) in enumerate(zip(data.recordings, skeletons, strict=True)):
        skeleton = skeleton.select(joints) if list(skeleton.channels) != joints else skeleton
        signals = {**recording.signals, "skeleton": skeleton}
        if chapter.skeleton_hz:
            signals = {"skeleton": _one_pass(skeleton, chapter.skeleton_hz)}
            if data.name not in registry() or "file" in data.index:  # nobody can mend the others
                check_walking(signals["skeleton"], name_of(data, i))
            signals |= {"pressure": recording["pressure"]} if "pressure" in recording else {}
        recordings.append(replace(recording, signals=signals))
    return replace(data, recordings=recordings)


def with_known_labels(data: Dataset, training: Dataset) -> Dataset:
    """No method can give an answer that it was never taught, so such recordings are not scored."""
    check_apart(training, data)
    classes_of(training)
    if strange := sorted(set(data.labels) - set(training.labels)):
        warnings.warn(
            f"Not scored, since {training.source} has no such label: {some(strange)}.", stacklevel=2
        )
    return data.where(label=set(training.labels))


def _one_pass(skeleton: Signal, rate_hz: float) -> Signal:
    """A walk along x at the rate in which a network counts its window."""
    if skeleton.layout == LAYOUT and np.isfinite(skeleton.values).all(axis=(1, 2)).any():
        skeleton = remove_heading(skeleton)
    return resample(skeleton, rate_hz)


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
