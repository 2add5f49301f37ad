"""The band of other people's walks against which a walk is shown."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gaitnb import simulate
from gaitnb.datasets import Dataset, load
from gaitnb.datasets.manifest import load_study
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import find_study, receipt_of
from gaitnb.errors import GaitnbError, some
from gaitnb.io import Recording
from gaitnb.segment.measures import measure
from gaitnb.segment.motion import is_flat

USUAL = "schreiber"
ORDINARY = ("normal", "comfortable", "control", "controls", "healthy", "usual")
LEAST_PEOPLE = 3
ZEROS = {"hip": {"sacrum", "asis_left", "asis_right"}, "ankle": {"heel_left", "heel_right"}}
NONE = (
    "There is no reference band. For one, run 'gaitnb data fetch schreiber', or name a data set "
    "in the parameter reference."
)


@dataclass(frozen=True, eq=False)
class Reference:
    """Each person's mean ``parameters``, and for each joint their mean ``curves``."""

    data: Dataset
    parameters: pd.DataFrame
    curves: dict[str, pd.DataFrame]

    def range_of(self, name: str) -> tuple[float, float] | None:
        values = self.parameters.get(name, pd.Series()).dropna()
        if len(values) >= LEAST_PEOPLE:
            return _two_deviations(values)
        return None

    def bands(self, *walks: Recording) -> dict[str, tuple[np.ndarray, np.ndarray]]:
        """For the joints whose zero is found in the same way for all these walks."""
        return {
            joint: _two_deviations(people)
            for joint, people in self.curves.items()
            if len(people) >= LEAST_PEOPLE and _one_zero([*walks, *self.data.recordings], joint)
        }

    def is_of(self, study: Dataset) -> bool:
        return study.name == self.data.name and set(self.data.subjects) <= set(study.subjects)

    @property
    def who(self) -> str:
        data = self.data
        is_public = data.name in registry() and "file" not in data.index
        about = f" They are {registry()[data.name].who}." if is_public else ""
        return (
            f"The reference is {len(self.parameters)} people of {data.source}, labelled "
            f"{some(dict.fromkeys(data.labels), 6)}.{about} The range is their mean and two "
            "standard deviations either side. It is not matched for age, height or speed, "
            "so a value outside it is no diagnosis."
        )


def sensor_of(recording: Recording) -> str:
    """Each of these kinds has its own errors, which may be as large as the range between people."""
    if "skeleton" not in recording:
        return "a worn sensor"
    if is_flat(recording["skeleton"]):
        return "a picture"
    # Markers on the skin give the pelvis's corners. A camera or a tracker gives joints.
    is_on_skin = {"asis_left", "asis_right"} <= set(recording["skeleton"].channels)
    return "markers" if is_on_skin else "a depth camera or a pose tracker"


def suited(reference: Reference | None, walks: Sequence[Recording]) -> tuple[Reference | None, str]:
    """The reference if its sensor is of the same kind as these walks', and what to say of it."""
    if reference is None:
        return None, NONE
    theirs = {*map(sensor_of, reference.data.recordings)}
    ours = {*map(sensor_of, walks)}
    if len(theirs | ours) == 1:
        return reference, reference.who
    return None, (
        f"There is no reference range, since {reference.data.name} is from "
        f"{' and '.join(sorted(theirs))}, and this is from {' and '.join(sorted(ours))}. Name a "
        "data set from the same kind of sensor in the parameter reference."
    )


def reference_for(name: str | None) -> Reference | None:
    """From a data set's ordinary walks, if its labels say which those are; else from all."""
    if name == "auto":
        name = USUAL if receipt_of(USUAL) else None
    if name is None:
        return None
    if name == "simulated":
        data = simulate.cohort(USUAL)
    else:
        data = load(name) if name in registry() else load_study(find_study(name), keep_unread=True)
    data = data.where(label=[x for x in data.labels if x.lower() in ORDINARY] or data.labels)
    rows = []
    measured = []
    curves = defaultdict(list)
    for row, (person, walk) in enumerate(zip(data.index["subject"], data.recordings, strict=True)):
        gait = measure(walk)
        if gait.is_a_walk:
            measured.append(row)
            rows.append(gait.means["both"].rename(person))
            for joint, sides in gait.angles(walk).items():
                curves[joint].append(
                    pd.DataFrame(np.vstack([*sides.values()])).mean().rename(person)
                )
    people = _by_person(rows)
    if len(people) < LEAST_PEOPLE:
        raise GaitnbError(
            f"A reference needs whole strides of at least {LEAST_PEOPLE} people, and {data.source} "
            f"has those of {len(people)}. Name another data set, or set reference to none."
        )
    return Reference(data.take(measured), people, {j: _by_person(c) for j, c in curves.items()})


def _by_person(rows: list[pd.Series]) -> pd.DataFrame:
    return pd.DataFrame(rows).groupby(level=0).mean()


def _two_deviations(people: pd.Series | pd.DataFrame) -> tuple:
    mean = np.asarray(people.mean())
    deviation = np.asarray(people.std())
    return mean - 2 * deviation, mean + 2 * deviation


def about_zeros(
    joints: Collection[str], walks: Sequence[Recording], reference: Reference | None
) -> str:
    """For a caption: the joints that have no band, and those whose curves cannot be compared."""
    text = ""
    bands = reference.bands(*walks) if reference else {}
    mixed = [joint for joint in joints if not _one_zero(walks, joint)]
    if mixed:
        text += (
            f" These recordings' sensors put the zero of the {' and '.join(mixed)} in different "
            "places, which shifts those curves."
        )
    if reference and (lacking := [joint for joint in joints if joint not in bands]):
        text += (
            f" There is no reference band for the {' or '.join(lacking)}: the reference lacks that "
            "angle, or its sensor puts the zero elsewhere."
        )
    return text


def _one_zero(walks: Sequence[Recording], joint: str) -> bool:
    """Whether all or none have the points from which ``joint_angles`` prefers to measure it."""
    bodies = [walk["skeleton"] for walk in walks if "skeleton" in walk]
    return len({ZEROS.get(joint, set()) <= set(body.channels) for body in bodies}) <= 1
