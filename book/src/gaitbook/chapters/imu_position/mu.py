"""The bookkeeping of the chapter on Mu et al.: settings, maps and tables."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from gaitbook import viz
from gaitbook.chapters.imu_position import REAL
from gaitbook.reporting.verdicts import published, source_of
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import percent
from gaitnb.datasets import Dataset
from gaitnb.datasets.dataset import natural_order
from gaitnb.evaluation import Results
from gaitnb.evaluation.papers.position_splits import PositionFold
from gaitnb.evaluation.results import FIGURES
from gaitnb.models import imu_position as nets
from gaitnb.models.imu_position import PHASES
from gaitnb.models.imu_position.examples import stacked
from gaitnb.models.imu_position.phases import from_labels

if TYPE_CHECKING:
    from gaitbook.run.runs import Run


PROTOCOLS = {"paper": "random split", "subject": "new people"}
PAPERS_EVENTS = ("left strike", "left off", "right strike", "right off")


def twins(examples: Dataset) -> list[str]:
    """The last left position that has a right one, and that right one; or nothing."""
    positions = list(dict.fromkeys(examples.index["position"]))
    pairs = [[name, name.replace("left", "right")] for name in positions if "left" in name]
    return next((pair for pair in reversed(pairs) if pair[1] in positions), [])


def some_of(examples: Dataset, count: int) -> Dataset:
    """As many examples as a map can show, at random."""
    return examples.take(np.sort(np.random.default_rng(0).permutation(len(examples))[:count]))


def views(models: Mapping[str, nets.PositionNetwork], sample: Dataset) -> dict[str, Any]:
    """The raw examples and each model's features; for phases, those of the middle frame."""
    features = {name: model.features(sample) for name, model in models.items()}
    middles = {name: f[:, f.shape[1] // 2] if f.ndim == 3 else f for name, f in features.items()}
    return {"raw": stacked(sample), **middles}


def classes(sample: Dataset, task: str) -> list[str]:
    """The pattern of each example, or the phase of its middle frame."""
    return [PHASES[int(label[64])] if task == "phase" else label for label in sample.labels]


def share_right(answers: np.ndarray, examples: Dataset, task: str) -> float:
    """The share of examples with the right pattern, or of frames with the right phase."""
    if task == "phase":
        return float(np.mean(from_labels(answers) == from_labels(examples.labels)))
    return float(np.mean(answers == examples.labels))


def show_maps(
    run: Run, models: Mapping[str, nets.PositionNetwork], examples: Dataset, fold: PositionFold
) -> None:
    """t-SNE of each model's features for the scored examples, by position and by class."""
    sample = some_of(fold.part_of(examples, *fold.test), run.profile.sizes["mapped"])
    features = views(models, sample)
    places = sample.index["position"]
    del features["raw"]
    task = next(iter(models.values())).task
    colourings = {
        "Coloured by position; the large marks are the target's. Do they mix in?": places,
        "The same maps, coloured by class. Adapting has worked if each large mark lies among small "
        "ones of its own colour.": classes(sample, task),
    }
    for caption, groups in colourings.items():
        unseen = (places == fold.target).to_numpy()
        maps = viz.code_maps({"": (features, list(groups))}, unseen=unseen)
        viz.show(maps, caption, source=examples.source)


def by_angle(results: Results) -> pd.DataFrame:
    """Accuracy in percent, with a row for each angle by which the sensor was moved."""
    rows = [row for row in results.rows("accuracy", moved_deg=...) if "seed" not in row]
    table = Results({"results": rows}).table("accuracy", "moved_deg", "method")
    return 100 * table.rename(index=float).rename_axis(index="angle", columns="method")


def by_seed(results: Results) -> pd.DataFrame:
    """The mean accuracy over the positions in percent, for each seed and for all."""
    table: dict[str, dict[str, float]] = {}
    for row in results.rows("accuracy"):
        if row.keys() - FIGURES == {"seed"}:
            table.setdefault(f"seed {row['seed']}", {})[row["method"]] = row["value"]
    table["mean"] = {method: results.value(method) for method in results.methods}
    return pd.DataFrame(table).map(percent)


def show_spread(live: Results) -> None:
    """This run's gain from each kind of critic, beside those of the recorded seeds."""
    book = Recorded().limps
    pairs = [("dann", "source-only"), ("ms-dann", "dann")]
    seeds = dict.fromkeys(row["seed"] for row in book.rows(seed=...))
    runs: dict[str, tuple[Results, dict]] = {"this run": (live, {})}
    runs |= {f"recorded, seed {s}": (book, {"seed": s}) for s in seeds}
    table = {
        f"{ahead} less {behind}": {
            name: f"{100 * (run.value(ahead, **tags) - run.value(behind, **tags)):+.1f}"
            for name, (run, tags) in runs.items()
            if {ahead, behind} <= set(run.methods)
        }
        for ahead, behind in pairs
    }
    viz.show(
        pd.DataFrame(table).reindex(list(runs)),
        "Points of accuracy, as a mean over the held-out positions.",
        source=f"this run's; and {source_of('simulated-limps')}",
    )
    several = book.value("ms-dann")
    one = book.value("dann")
    viz.say(
        f"The paper's own method, `ms-dann`, **{'loses to' if several < one else 'is ahead of'} "
        f"plain `dann`** over the recorded seeds, with {several:.1%} against {one:.1%}."
    )


def in_short(book: Recorded) -> pd.DataFrame:
    """F1 on patterns: the paper's, and ours for new people on three kinds of data."""
    theirs = published("mu")["patterns"]
    table = {"paper": {m: np.mean([v[2] for v in own.values()]) for m, own in theirs.items()}}
    for heading, run in {
        "limps, simulated": book.limps,
        "small faults, simulated": book.runs["pattern", "simulated", "subject"],
        "another limb, real": book.runs["pattern", "dsads", "subject"],
    }.items():
        table[heading] = {method: run.value(method, "f1") for method in run.methods}
    return pd.DataFrame(table).map("{:.2f}".format, na_action="ignore")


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
    """The ``full`` runs: each task on two data sets under each protocol, and the ``limps``."""

    def __init__(self) -> None:
        self.runs = {
            (task, data, protocol): recorded(f"imu_position_{task}_{data}_{protocol}")
            for task, real in REAL.items()
            for data in ("simulated", real)
            for protocol in PROTOCOLS
        }

    source_of = staticmethod(source_of)

    @property
    def limps(self) -> Results:
        return recorded("imu_position_pattern_simulated-limps_subject")

    def table_two(self) -> pd.DataFrame:
        """Recall, precision and F1: the paper's and ours, under its protocol."""
        ours = self.runs["pattern", "simulated", "paper"]
        table = {}
        for method, positions in published("mu")["patterns"].items():
            for i, heading in enumerate(("recall", "precision", "F1")):
                own = ours.per_fold(method, heading.lower())
                table[method, heading] = {
                    p: f"{v[i]:.2f} / {own[p]:.2f}" for p, v in positions.items()
                }
        return pd.DataFrame(table).T

    def table_one(self) -> pd.DataFrame:
        """Each event's shift in frames: the paper's and ours, under its protocol."""
        ours = self.runs["phase", "simulated", "paper"]
        table = {}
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
