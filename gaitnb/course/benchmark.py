"""The bookkeeping of the benchmark: its folds, its record and its tables."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gaitnb.course.chapters import ABLATIONS
from gaitnb.course.runs import Run, recorded
from gaitnb.course.verdicts import source_of
from gaitnb.datasets import Dataset
from gaitnb.evaluation import (
    Fold,
    Results,
    across_datasets,
    leave_one_subject_out,
    paired_tests,
    person_rows,
)
from gaitnb.evaluation.results import Row
from gaitnb.io import Recording
from gaitnb.models import Method
from gaitnb.models.bone_net.bones import RATE_HZ, STRIDE, bone_vectors
from gaitnb.models.bone_net.method import CROP
from gaitnb.viz.tables import ENOUGH_FOR_AN_INTERVAL, percent, score_table

__all__ = ["Contest", "Recorded", "cautions", "paired_rows", "paired_table", "ranking", "scored"]

OURS = "bone-net"
ABLATED = [f"{OURS}-{name}" for name in ABLATIONS]


@dataclass(eq=False)
class Contest:
    """One run's ``data`` and ``folds``, on which every method that enters is scored."""

    run: Run
    data: Dataset = field(init=False)
    folds: list[Fold] = field(init=False)

    def __post_init__(self) -> None:
        run, protocol = self.run, self.run.parameters.protocol
        if run.train_on is None:
            data, folds = run.data, leave_one_subject_out(run.data, protocol)[: run.folds]
        else:
            scored = run.data.where(subject=run.data.subjects[: run.folds])
            data, folds = across_datasets(run.train_on, scored, protocol)
        self.data, self.folds = data.map(lambda r: Recording({"skeleton": r["skeleton"]})), folds

    def enter(self, methods: Mapping[str, Method], *, repeats: int | None = None) -> None:
        """Score these methods, with so many seeds, and add their figures to the run's results."""
        predictions = self.run.predict(
            methods, self.folds, data=self.data, repeats=repeats, time_predictions=True
        )
        if len(predictions):
            self.run.record(person_rows(predictions))


def scored(results: Results, *, ablations: bool = False) -> list[str]:
    """The methods that have an accuracy, best first: the rivals, or ``bone-net`` and its parts."""
    names = [
        name
        for name in results.methods
        if results.find(name, "accuracy") and (name == OURS or (name in ABLATED) == ablations)
    ]
    return sorted(names, key=lambda name: -results.value(name))


def ranking(results: Results) -> pd.DataFrame:
    """Accuracy, worst person, size and speed, best first."""
    table = score_table(results, scored(results)).drop(columns="people scored")
    table.insert(0, "rank", [results.value(name) for name in table.index])
    return table.assign(
        rank=table["rank"].round(9).rank(method="min", ascending=False).astype(int),
        **{
            "one fit (s)": [f"{results.value(m, 'fit_seconds'):.1f}" for m in table.index],
            "one trial (ms)": [
                f"{1000 * results.value(m, 'prediction_seconds'):.1f}" for m in table.index
            ],
        },
    )


def paired_rows(results: Results) -> list[Row]:
    """The paired tests of every other method against the best, as rows of ``metrics.json``."""
    best, *others = scored(results)
    tests = paired_tests(results, best, others)
    return [
        {"method": method, "metric": metric, "against": best, "value": float(value)}
        for (method, metric), value in tests[["difference", "p", "p_holm"]].stack().items()
    ]


def paired_table(results: Results, *, ablations: bool = False) -> pd.DataFrame:
    """Each method against the best; or each ablation against ``bone-net``, from the same seed."""
    names = scored(results, ablations=ablations)
    against = OURS if ablations else names[0]
    if ablations and (row := results.find(OURS, "accuracy", seed=_first_seed(results))):
        same_seed = {key: value for key, value in row.items() if key != "seed"}
        results = Results({"results": [same_seed, *results.content["results"]]})
    tests = paired_tests(results, against, names)
    enough = len(results.per_fold(against)) >= ENOUGH_FOR_AN_INTERVAL
    return pd.DataFrame(
        {
            f"against {against} (points)": [
                f"{100 * t.difference:+.1f}"
                + (f" ({100 * t.low:+.1f} to {100 * t.high:+.1f})" if enough else "")
                for t in tests.itertuples()
            ],
            "p": tests["p"].map("{:.4f}".format),
            "p, for this many tests": tests["p_holm"].map("{:.3f}".format),
        },
        index=tests.index,
    )


def _first_seed(results: Results) -> str:
    return str(results.content["parameters"]["seed"])


def cautions(recording: Recording) -> list[str]:
    """The ways in which a reader's walk is unlike one straight pass over the ground."""
    pelvis = bone_vectors(recording).values[:, 0, :2]
    forward, found = pelvis[-1, 0] - pelvis[0, 0], list(recording.notes)
    if forward < 0.5:
        found.append(
            "The pelvis ends where it began, as on a treadmill or a walk there and back. The model "
            "reads the pelvis's travel, so cut the file down to one pass over the ground."
        )
    elif np.ptp(pelvis[:, 1]) > max(0.5, 0.2 * forward) or np.ptp(pelvis[:, 0]) > forward + 0.5:
        found.append("This walk turns. Cut the file down to one straight pass.")
    if len(pelvis) < CROP * STRIDE * 0.75:
        found.append(f"Only {len(pelvis) / RATE_HZ:.1f} s of walking has every bone tracked.")
    return found


class Recorded:
    """The ``full`` runs ``within`` jun-azure, and ``across`` from it to jun-kinect2."""

    def __init__(self) -> None:
        self.within = recorded("benchmark_jun-azure_subject")
        self.across = recorded("benchmark_jun-kinect2_subject")
        self.source = source_of("jun-azure")
        self.sample = self.across.content["dataset"]
        self.both = (
            f"jun-azure and {self.sample['recordings']} files of jun-kinect2 (real data), "
            "recorded full runs"
        )

    def seeds(self) -> pd.DataFrame:
        """``bone-net`` seed by seed, with the people who guided its design set apart."""
        rows = {}
        for row in self.within.content["results"]:
            if (row["method"], row["metric"]) == (OURS, "accuracy"):
                tags = {"seed": row["seed"]} if "seed" in row else {}
                people = pd.Series(row["per_fold"])
                other = self.across.per_fold(OURS, **tags)
                rows[f"seed {row['seed']}" if tags else "mean of the seeds"] = {
                    ("jun-azure", "all"): people.mean(),
                    ("jun-azure", "worst person"): people.min(),
                    ("jun-azure", "1 to 6 (seen)"): people[:6].mean(),
                    ("jun-azure", "7 to 12"): people[6:].mean(),
                    ("jun-kinect2", "1 (seen)"): other.iloc[0],
                    ("jun-kinect2", "the rest"): other[1:].mean(),
                }
        return pd.DataFrame.from_dict(rows, orient="index").sort_index().map(percent)

    def transfer(self) -> pd.DataFrame:
        """Every method on new people, and on a new camera."""
        runs = {"new person (%)": self.within, "new camera (%)": self.across}
        names = scored(self.within)
        table = {title: [run.value(name) for name in names] for title, run in runs.items()}
        return pd.DataFrame(table, names).map(percent)

    def ablation(self) -> pd.DataFrame:
        """Each part of the recipe taken away, beside the whole from the same seed."""
        rows = {}
        for name in (OURS, *ABLATED):
            tags = {"seed": _first_seed(self.within)} if name == OURS else {}
            people = self.within.per_fold(name, **tags)
            rows[name] = {
                "new person (%)": percent(people.mean()),
                "worst person (%)": percent(people.min()),
                "new camera (%)": percent(self.across.value(name, **tags)),
            }
        tests = paired_table(self.within, ablations=True).iloc[:, [0, 2]]
        return pd.DataFrame.from_dict(rows, orient="index").join(tests).fillna("")
