"""What this chapter takes from a study, and what it refuses before anything trains."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd

from gaitbook.run.data import Design, Request
from gaitnb import models
from gaitnb.datasets import Dataset, with_target
from gaitnb.datasets.manifest import READING, UNKNOWN
from gaitnb.datasets.registry import registry
from gaitnb.datasets.targets import as_column
from gaitnb.errors import GaitnbError, some, unknown

FOLDS = 5
NO_FACTS = ("file", "subject", "label", "simulated", "events", "event_columns", "marker_map")


def prepare(request: Request) -> Design:
    """The recordings that ``only`` keeps, with the ``target`` as their label."""
    given = vars(request.parameters)
    only = given["only"] or ""
    target = given["target"] or "label"
    asked_for = [as_column(target), *(part.partition("=")[0].strip() for part in only.split(";"))]
    data = _only(request.load(keep=asked_for), only)
    if target == "label" and set(data.labels) == {UNKNOWN}:
        others = some(name for name in facts_of(data) if name not in READING)
        raise GaitnbError(
            f"{data.source} has no labels. Fill in its column label, or give another column as the "
            f"parameter target{f': {others}' if others else ''}."
        )
    is_public = given["dataset"] in ("auto", *registry())  # whose gaps nobody can fill
    if is_public and target in data.index and (gaps := data.index[target].isna()).any():
        warnings.warn(f"Recordings left out for having no {target}: {gaps.sum()}.", stacklevel=2)
        data = data.take(np.flatnonzero(~gaps))
    data = with_target(data, target, numeric=given["numeric"])
    _check_people(data, target)
    cutter = models.Cutter.of(data, given["signal"])
    cutter(data)
    return Design(_with_what_the_files_say(data, cutter), FOLDS, "a fifth of the people")


def facts_of(data: Dataset) -> list[str]:
    """The columns that say something about a recording, and are not the same for all."""
    return [name for name in data.index if name not in NO_FACTS and data.index[name].nunique() > 1]


def _with_what_the_files_say(data: Dataset, cutter: "models.Cutter") -> Dataset:
    """The sensor's side and rate can be shortcuts too, and a manifest seldom lists them."""
    sides = []
    rates = []
    for recording in data.recordings:
        signal = recording.signals.get(cutter.signals[0]) or recording["skeleton"]
        feet = sorted({event.side for event in recording.events if event.side})
        sides.append(signal.side or " and ".join(feet))
        rates.append(str(round(signal.rate_hz or 0)))
    found = pd.DataFrame({"recorded_side": sides, "recorded_rate_hz": rates})
    return replace(data, index=data.index.assign(**found.loc[:, found.nunique() > 1]))


def _only(data: Dataset, wanted: str) -> Dataset:
    """From words such as ``sensor=A; label=healthy,orthopaedic``."""
    for part in filter(str.strip, wanted.split(";")):
        column, _, listed = (text.strip() for text in part.partition("="))
        if column not in data.index:
            raise GaitnbError(f"{unknown('column', column, data.index)} Write only as `site=A,B`.")
        values = [value.strip() for value in listed.split(",")]
        known = set(map(str, data.index[column]))
        strangers = sorted(set(values) - known)
        if strangers:
            raise unknown(column, strangers[0], sorted(known)[:20])
        data = data.where(**{column: values})
    return data


def _check_people(data: Dataset, target: str) -> None:
    if len(data.subjects) < FOLDS:
        raise GaitnbError(
            f"{data.source} has too few people: {len(data.subjects)}. Holding out a fifth "
            f"at a time needs {FOLDS}, and a score means little with under twenty. Add people."
        )
    people = data.index.groupby("label")["subject"].nunique()
    if len(people) < 2:
        raise GaitnbError(
            f"Every recording has the same {target}, {people.index[0]}, so there is nothing to "
            "learn. Give another column as the parameter target."
        )
    if not data.numeric and len(rare := people.index[people < 2]):
        raise GaitnbError(
            f"Only one person has the {target} {some(rare, 5)}, so it cannot be both learnt and "
            "scored. Add a second, merge it with another, or leave it out with the parameter only."
        )
