"""The bookkeeping of the chapter on Mu et al.: settings, side experiments and tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import torch

from gaitnb.course.runs import Run, recorded
from gaitnb.course.verdicts import published, source_of
from gaitnb.datasets import Dataset
from gaitnb.datasets.dataset import natural_order
from gaitnb.evaluation import Results
from gaitnb.models.imu_position import PHASES, PositionNetwork
from gaitnb.models.imu_position.examples import stacked
from gaitnb.viz.tables import percent

__all__ = [
    "Recorded",
    "by_person",
    "by_position",
    "classes",
    "figures",
    "settings",
    "some_of",
    "twins",
    "views",
]

REAL = {"pattern": "dsads", "phase": "voisard"}
PROTOCOLS = {"paper": "random split", "subject": "new people"}
PAPERS_EVENTS = ("left strike", "left off", "right strike", "right off")


def settings(run: Run, task: str) -> dict[str, Any]:
    """The arguments that every network of a run shares. A small LSTM bears a higher rate."""
    sizes = run.profile.sizes
    rate = 5e-3 if task == "phase" and sizes["hidden"] < 128 else 1e-3
    shared = run.settings(
        task, batch_size=sizes["batch"][task], learning_rate=rate, halvings=2, l2=0
    )
    strength = 0.1 if task == "pattern" else 1.0
    return {"task": task, "hidden": sizes["hidden"], "strength": strength, **shared}


def twins(examples: Dataset) -> list[str]:
    """The last left position that has a right one, and that right one; or nothing."""
    positions = list(dict.fromkeys(examples.index["position"]))
    pairs = [[name, name.replace("left", "right")] for name in positions if "left" in name]
    return next((pair for pair in reversed(pairs) if pair[1] in positions), [])


def some_of(examples: Dataset, count: int) -> Dataset:
    """As many examples as a map can show, at random."""
    return examples.take(np.sort(np.random.default_rng(0).permutation(len(examples))[:count]))


def views(models: Mapping[str, PositionNetwork], sample: Dataset) -> dict[str, Any]:
    """The raw examples and each model's features; for phases, those of the middle frame."""
    features = {name: model.features(sample) for name, model in models.items()}
    middles = {name: f[:, f.shape[1] // 2] if f.ndim == 3 else f for name, f in features.items()}
    return {"raw": torch.as_tensor(stacked(sample)), **middles}


def classes(sample: Dataset, task: str) -> list[str]:
    """The pattern of each example, or the phase of its middle frame."""
    return [PHASES[int(label[64])] if task == "phase" else label for label in sample.labels]


def by_position(results: Results, metric: str = "accuracy") -> pd.DataFrame:
    """A share in percent, for each method and held-out position."""
    table = pd.DataFrame({method: results.per_fold(method, metric) for method in results.methods}).T
    return table.assign(mean=table.mean(axis=1)).map(percent)


def by_person(results: Results) -> pd.DataFrame:
    table = pd.DataFrame({m: results.per_fold(m, "person_accuracy") for m in results.methods})
    return table.loc[sorted(table.index, key=natural_order)]


def figures(results: Results) -> pd.DataFrame:
    """Each method's means over the positions, and its events if the task has any."""
    table: dict[str, dict[str, str]] = {}
    for method in results.methods:
        row = table[method] = {
            heading: f"{results.value(method, heading.lower()):.2f}"
            for heading in ("recall", "precision", "F1")
        }
        if results.find(method, "found_events"):
            shift = results.find(method, "shift_frames")
            row["shift (frames)"] = f"{shift['value']:.1f}" if shift else "n/a"
            for outcome in ("found", "missed", "extra"):
                row[f"events {outcome}"] = f"{results.value(method, f'{outcome}_events'):,}"
    return pd.DataFrame(table).T


def experiment(results: Results, name: str) -> pd.Series:
    """The accuracy of each method in a side experiment."""
    rows = {m: results.find(m, "accuracy", experiment=name) for m in results.methods}
    return pd.Series({method: percent(row["value"]) for method, row in rows.items() if row})


class Recorded:
    """The eight ``full`` runs: each task on simulated and real data, under each protocol."""

    def __init__(self) -> None:
        self.runs = {
            (task, data, protocol): recorded(f"imu_position_{task}_{data}_{protocol}")
            for task, real in REAL.items()
            for data in ("simulated", real)
            for protocol in PROTOCOLS
        }

    source_of = staticmethod(source_of)

    def table_two(self) -> pd.DataFrame:
        """Recall, precision and F1: the paper's and ours, under its protocol."""
        ours, table = self.runs["pattern", "simulated", "paper"], {}
        for method, positions in published("mu")["patterns"].items():
            for i, heading in enumerate(("recall", "precision", "F1")):
                own = ours.per_fold(method, heading.lower())
                table[method, heading] = {
                    p: f"{v[i]:.2f} / {own[p]:.2f}" for p, v in positions.items()
                }
        return pd.DataFrame(table).T

    def table_one(self) -> pd.DataFrame:
        """Each event's shift in frames: the paper's and ours, under its protocol."""
        ours, table = self.runs["phase", "simulated", "paper"], {}
        for method, positions in published("mu")["shift_frames"].items():
            for i, event in enumerate(PAPERS_EVENTS):
                own = ours.per_fold(method, "shift_frames", **{"class": event})
                table[method, event] = {
                    p: f"{v[i]:.1f} / " + (f"{own[p]:.1f}" if p in own else "n/a")
                    for p, v in positions.items()
                }
        return pd.DataFrame(table).T

    def protocols(self, task: str) -> pd.DataFrame:
        """The mean accuracy over the positions, under both protocols."""
        return pd.DataFrame(
            {
                (data, f"{PROTOCOLS[protocol]} (%)"): by_position(results)["mean"]
                for (its_task, data, protocol), results in self.runs.items()
                if its_task == task
            }
        )

    def experiments(self) -> pd.DataFrame:
        """The side experiments on real data, under the paper's protocol."""
        return pd.DataFrame(
            {
                (f"{data}, {task}", f"{name} (%)"): experiment(self.runs[task, data, "paper"], name)
                for task, data in REAL.items()
                for name in ("turned", "right to left")
            },
            index=["source-only", "dann", "ms-dann", "invariant"],
        )
