"""What this chapter takes from a data set: one sensor's walks, usual and unusual."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from itertools import count

import numpy as np

from gaitbook.run.data import Design, Request
from gaitbook.run.studies import check_imus
from gaitnb.datasets import Dataset
from gaitnb.datasets.audit import name_of
from gaitnb.errors import GaitnbError
from gaitnb.evaluation.papers.walk_splits import PARTS, check_walks
from gaitnb.io import Recording, Signal
from gaitnb.models.phone_anomaly.cycles import camera_rates
from gaitnb.segment import camera_rotation
from gaitnb.simulate import Walk, video

TRUNK = ("chest", "torso", "lower-back", "back", "front")
LEVEL_WALKING = ("normal", "level-outdoors", "level-treadmill")  # the last two are from dsads


def prepare(request: Request) -> Design:
    """The trunk's walks as ``normal`` or ``anomalous``, with their kind as the ``pattern``."""
    chapter = request.chapter
    sizes = request.profile.sizes
    data = request.load(extra=filming(sizes.get("film_every")))
    positions = set(data.index.get("position", []))
    if len(positions) > 1:
        trunk = [name for name in TRUNK if name in positions]
        if not trunk:
            raise GaitnbError(
                f"{chapter.name} needs one sensor, on the trunk. Keep one `position` in "
                f"{data.source}, or call one of them {' or '.join(TRUNK[:3])}."
            )
        data = data.where(position=trunk[0])
    check_imus(chapter, data)
    labels = data.index["label"]
    normal = labels.str.lower().isin(LEVEL_WALKING)
    kinds = data.index.get("pattern", labels).replace("", np.nan).fillna(labels)
    index = data.index.assign(label=np.where(normal, "normal", "anomalous"), pattern=kinds)
    people = data.subjects[: sizes.get("people")]
    if "file" in index and len(people) < len(data.subjects):
        warnings.warn("This profile takes the first person only; `full` takes all.", stacklevel=2)
    data = replace(data, index=index).where(subject=people)
    check_walks(data)
    data = replace(data, recordings=[_tracked(data, row) for row in range(len(data))])
    return Design(data, PARTS, "a quarter of each person's walks")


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
