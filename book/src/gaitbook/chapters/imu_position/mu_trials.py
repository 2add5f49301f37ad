"""Scoring in the chapter on Mu et al., and the side experiments that ask where adapting stops."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from gaitbook.chapters.imu_position.mu import twins
from gaitbook.run.runs import Run
from gaitnb.datasets import Dataset
from gaitnb.evaluation import leave_one_position_out, position_rows
from gaitnb.evaluation.papers.position_splits import PositionFold
from gaitnb.io import Recording, Signal
from gaitnb.models.imu_position import cut_examples, remounted
from gaitnb.simulate import Mount, Walk, cohort, imu

ANGLES_DEG = (0, 20, 45, 70, 90, 135, 180)
BACK_DEG = 180
FEW = ("source-only", "dann", "invariant")


def score(
    run: Run,
    methods: Mapping[str, Any],
    folds: Sequence[PositionFold],
    examples: Dataset,
    **tags: Any,
) -> None:
    """Evaluate the methods and record their figures. With several seeds, each has its rows too."""
    several = run.data.name == "simulated-limps" and "experiment" not in tags
    repeats = run.profile.sizes.get("limps_seeds") if several else None
    predictions = run.predict(methods, folds, data=examples, repeats=repeats, **tags)
    run.record(position_rows(predictions, _task(run), **tags))
    if repeats and len(predictions):
        for seed, own in predictions.groupby("seed"):
            rows = position_rows(own, _task(run), **tags, seed=str(seed))
            run.record(row for row in rows if row["metric"] == "accuracy")


def side_experiments(run: Run, methods: Mapping[str, Any], examples: Dataset) -> None:
    """As far as the profile allows: turned axes, right to left, later walks, and the angles."""
    if run.profile.variant_folds == 0:
        return
    protocol = run.parameters.protocol
    few = {name: methods[name] for name in FEW}
    turned = remounted(examples.where(position=examples.index["position"].iloc[0]))
    folds = leave_one_position_out(turned, protocol)[: run.variant_folds]
    score(run, methods, folds, turned, experiment="turned")

    pair = twins(examples)
    if pair:
        both = examples.where(position=pair)
        folds = [fold for fold in leave_one_position_out(both, protocol) if fold.target == pair[0]]
        score(run, few, folds, both, experiment="right to left")

    if (_task(run), protocol) == ("pattern", "paper"):
        folds = leave_one_position_out(examples, "paper", in_order=True)[: run.folds]
        score(run, {"invariant": methods["invariant"]}, folds, examples, experiment="in order")

    if (_task(run), run.data.name) == ("pattern", "simulated-limps"):
        _slide_round_the_belt(run, few)


def _slide_round_the_belt(run: Run, methods: Mapping[str, Any]) -> None:
    """Learn at the back alone, and score the same new people with the sensor moved by an angle."""
    for angle in ANGLES_DEG[-1:] if run.parameters.profile == "smoke" else ANGLES_DEG:
        examples = cut_examples(moved_by(angle, run.profile.cohort_size))
        fold = leave_one_position_out(examples, run.parameters.protocol)[0]
        score(run, methods, [fold], examples, moved_deg=str(angle))


def moved_by(angle_deg: float, size: str = "quick") -> Dataset:
    """The simulated limps from a sensor at the ``back``, and one ``moved`` round the belt."""

    def second_sensor(walk: Walk) -> dict[str, Signal]:
        return {"moved": imu(walk, Mount.on_waist(BACK_DEG + angle_deg))}

    back = cohort("mu-limps", size=size, extra=second_sensor).where(position="back")
    recordings = [
        Recording({"imu": walk[signal]}, walk.events)
        for signal in ("moved", "imu")
        for walk in back.recordings
    ]
    index = pd.concat([back.index.assign(position="moved"), back.index])
    return replace(back, index=index, recordings=recordings)


def _task(run: Run) -> str:
    return vars(run.parameters)["task"]
