"""This chapter's methods, in the order of its tables."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import gaitbook
from gaitbook.run.chapter import Entry
from gaitnb.models import imu_position as nets

if TYPE_CHECKING:
    from gaitbook.run.runs import Run
    from gaitnb.datasets import Dataset
    from gaitnb.models import Method


def settings(run: gaitbook.Run, task: str) -> dict:
    sizes = run.profile.sizes
    is_small_lstm = task == "phase" and sizes["hidden"] < 128
    shared = run.settings(  # adds the seed, the device and the profile's epochs
        task,
        learning_rate=5e-3 if is_small_lstm else 1e-3,
        halvings=2,
        batch_size=sizes["batch"][task],
        l2=0,
    )
    strength = 0.1 if task == "pattern" else 1.0
    return {"task": task, "hidden": sizes["hidden"], "strength": strength, **shared}


def examples(run: Run) -> Dataset:
    return nets.cut_examples(run.data, vars(run.parameters)["task"])


def network(about: str, **changes: Any) -> Entry:
    def make(run: Run) -> Method:
        return nets.PositionNetwork(**settings(run, vars(run.parameters)["task"]) | changes)

    return Entry(about, make=make, examples=examples)


METHODS: dict[str, str | Entry] = {
    "source-only": network(
        "The network with no critic. It learns at the other positions, and hopes."
    ),
    "dann": network("One critic, for all the sources together.", adaptation="dann"),
    "ms-dann": network("The paper's method: a critic for each source.", adaptation="ms-dann"),
    "invariant": Entry(
        "Ours: channels that no turn of the sensor changes. It uses nothing from the target.",
        make=lambda run: nets.InvariantTrees(),
        examples=examples,
    ),
    "target-labels": (
        "The network trained on the target's own labels. It shows what adapting could give, but "
        "it has only one position's data, so others can pass it."
    ),
}
