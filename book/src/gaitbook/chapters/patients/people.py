"""What this chapter takes from a data set: the forces of patients and of controls."""

from dataclasses import replace

import numpy as np

from gaitbook.run.data import Design, Request
from gaitnb.datasets.audit import name_of
from gaitnb.errors import GaitnbError, some
from gaitnb.evaluation.papers.patients import CONTROL
from gaitnb.segment.forces import foot_forces, force_strides, is_one_stance

CONTROLS = (CONTROL, "controls", "healthy", "normal")


def prepare(request: Request) -> Design:
    """Labelled ``control`` or else alike, with any kinds of patient as the ``pattern``."""
    chapter = request.chapter
    data = request.load()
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
    return Design(replace(data, index=index), min(10, len(data.subjects)), "a tenth of the people")
