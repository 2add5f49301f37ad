"""The bookkeeping of the benchmark: its folds, its record and its tables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from gaitbook import viz
from gaitbook.chapters.benchmark import CHAPTER as BENCHMARK
from gaitbook.chapters.benchmark import figures
from gaitbook.reporting.verdicts import source_of
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import ENOUGH_FOR_AN_INTERVAL, by_row, percent, score_table, score_text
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
from gaitnb.models.levelling import LEVEL

if TYPE_CHECKING:
    from gaitbook.run.runs import Run


OURS = "bone-net"
ABLATED = [name for name in BENCHMARK.variants if name.startswith(OURS)]
UNFAMILIAR = "None of these: the walk is unlike those that the model trained on. Ignore its label."
FAMILIAR = (
    "The walk is not flagged as unfamiliar, though a mild gait of another kind would pass too."
)
ENOUGH_FOR_A_TEST = 6  # with fewer people, no flipping of signs can give a p below 0.05


@dataclass(eq=False)
class Contest:
    """One run's ``data`` and ``folds``, on which every method that enters is scored."""

    run: Run
    data: Dataset = field(init=False)
    folds: list[Fold] = field(init=False)

    def __post_init__(self) -> None:
        run = self.run
        protocol = self.run.parameters.protocol
        if run.train_on is None:
            data = run.data
            folds = leave_one_subject_out(run.data, protocol)[: run.folds]
        else:
            scored = run.data.where(subject=run.data.subjects[: run.folds])
            data, folds = across_datasets(run.train_on, scored, protocol)
        self.data = data.map(lambda r: Recording({"skeleton": r["skeleton"]}))
        self.folds = folds

    def enter(self, methods: Mapping[str, Method], *, repeats: int | None = None) -> None:
        """Score these methods, with so many seeds, and add their figures to the run's results."""
        predictions = self.run.predict(
            methods, self.folds, data=self.data, repeats=repeats, time_predictions=True, curves=True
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
    """Best first. A network whose loss has not levelled off comes last, and has no rank."""
    names = sorted(scored(results), key=lambda name: not is_level(results, name))
    finished = pd.Series({m: results.value(m) for m in names if is_level(results, m)}, dtype=float)
    ranks = finished.round(9).rank(method="min", ascending=False)
    about = {
        "what it is": [BENCHMARK.descriptions.get(name, "") for name in names],
        "rank": [f"{ranks[name]:.0f}" if name in ranks else "unfinished" for name in names],
    }
    scores = score_table(results, names)[["accuracy (%)", "worst person (%)"]]
    return pd.DataFrame(about, names).join(scores)


def is_level(results: Results, method: str) -> bool:
    """A method with no epochs has nothing left to learn."""
    row = results.find(method, "late_fall")
    return row is None or row["value"] < LEVEL


def loss_curves(results: Results) -> dict[str, pd.Series]:
    """The loss by epoch of each method that has one."""
    names = [name for name in scored(results) if results.find(name, "training_loss")]
    return {name: results.per_fold(name, "training_loss") for name in names}


def costs(results: Results) -> pd.DataFrame:
    """Each method's size and speed, and how near its training had come to its end."""
    table = score_table(results, scored(results))[["parameters"]]
    for name in table.index:
        table.loc[name, "one fit (s)"] = f"{results.value(name, 'fit_seconds'):.1f}"
        table.loc[name, "one trial (ms)"] = (
            f"{1000 * results.value(name, 'prediction_seconds'):.1f}"
        )
        fall = results.find(name, "late_fall")
        if fall:
            table.loc[name, "late fall (%)"] = percent(fall["value"])
    return table.fillna("")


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
    points = (100 * tests[["difference", "low", "high"]]).map("{:+.1f}".format)
    lead = points["difference"]
    if len(results.per_fold(against)) >= ENOUGH_FOR_AN_INTERVAL:
        lead += " (" + points["low"] + " to " + points["high"] + ")"
    table = pd.DataFrame(
        {
            f"against {against} (points)": lead,
            "p": tests["p"].map("{:.4f}".format),
            "p, for this many tests": tests["p_holm"].map("{:.3f}".format),
        }
    )
    return table.rename(
        index=lambda name: name if is_level(results, name) else f"{name} (unfinished)"
    )


def _first_seed(results: Results) -> str:
    return str(results.content["parameters"]["seed"])


def cautions(recording: Recording) -> list[str]:
    """The ways in which a reader's walk is unlike one straight pass over the ground."""
    from gaitnb.models.bone_net.bones import RATE_HZ, STRIDE, bone_vectors
    from gaitnb.models.bone_net.method import CROP

    pelvis = bone_vectors(recording).values[:, 0, :2]
    forward = pelvis[-1, 0] - pelvis[0, 0]
    found = list(recording.notes)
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


def show_answer(
    run: Run,
    walk: Dataset,
    probabilities: pd.Series,
    credit: pd.DataFrame,
    strangeness: float,
) -> None:
    """What ``bone-net`` makes of one walk, and why. For a reader's file, record that too."""

    verdict = UNFAMILIAR if strangeness > 1 else FAMILIAR
    if run.file:
        run.record([{"method": OURS, "metric": "strangeness", "of": "file", "value": strangeness}])
        if verdict == UNFAMILIAR:
            run.warn(f"{walk.name}: {verdict}")
        about = {"method": OURS, "metric": "probability", "task": "file"}
        run.record({**about, "class": c, "value": p} for c, p in probabilities.items())
        for caution in cautions(walk[0]):
            run.warn(f"{walk.name}: {caution}")
    truth = "" if run.file else f" Its label is {viz.literal(walk.labels[0])}."
    viz.say(
        f"**{verdict}** "
        f"Of the {len(probabilities)} labels that it knows, the model finds this walk most like "
        f"**{viz.literal(probabilities.idxmax())}** ({probabilities.max():.0%}).{truth} The joint "
        f"with the most credit is `{credit.sum().idxmax()}`, and the moment with the most is at "
        f"{credit.sum(axis=1).idxmax():.1f} s. **This is no diagnosis:** the model learnt from "
        f"{viz.literal((run.train_on or run.data).source)}."
        + "".join(f"\n\n- {viz.literal(note)}" for note in cautions(walk[0]))
    )
    source = (run.file or run.data).source
    viz.show(
        probabilities.map("{:.0%}".format).to_frame("probability").T,
        "The model's answer. Label smoothing keeps it from 100%, and it is no measure of risk.",
        source=source,
    )
    viz.show(
        figures.saliency_figure(walk[0]["skeleton"], credit),
        "Green speaks for the answer and purple against. Each joint stands for the bone that ends "
        "there, and the pelvis for the body's travel. Press Play: what is the walker doing as the "
        "cursor crosses the green? A posture that never changes gets no credit here.",
        source=source,
    )


class Recorded:
    """The ``full`` runs ``within`` jun-azure, and ``across`` from it to jun-kinect2.

    ``across`` has a sample of that set. ``whole`` has all of it, for ``bone-net`` alone.
    """

    def __init__(self) -> None:
        self.within = recorded("benchmark_jun-azure_subject")
        self.across = recorded("benchmark_jun-kinect2_subject")
        self.whole = recorded("benchmark_jun-kinect2_whole")
        self.source = source_of("jun-azure")
        self.sample = self.across.content["dataset"]
        self.both = (
            f"jun-azure and {self.sample['recordings']} files of jun-kinect2 (real data), "
            "recorded full runs"
        )

    def seeds(self) -> pd.DataFrame:
        """``bone-net`` seed by seed, with the people who guided its design set apart."""
        rows = {}
        for row in self.within.rows("accuracy", method=OURS):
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
        return by_row(rows).sort_index().map(percent)

    def transfer(self) -> pd.DataFrame:
        """Every method on new people, and on a new camera."""
        runs = {"new person (%)": self.within, "new camera (%)": self.across}
        names = scored(self.within)
        table = {title: [run.value(name) for name in names] for title, run in runs.items()}
        return pd.DataFrame(table, names).map(percent)

    def leaderboard(self) -> pd.DataFrame:
        """The ranking on new people, beside the score on a new camera."""
        table = ranking(self.within).drop(columns="worst person (%)")
        camera = self.transfer()["new camera (%)"]
        return table.rename(columns={"accuracy (%)": "new person (%)"}).join(camera)

    def whole_set(self) -> str:
        """A sentence that sets the run on all of jun-kinect2 beside that on the sample."""
        whole = self.whole
        return (
            f"That column has only {self.sample['recordings']} files, of {self.sample['people']} "
            f"people, and `bone-net` scores {self.across.value(OURS):.1%} on them. One run on "
            f"**all {whole.content['dataset']['recordings']:,} files** of `jun-kinect2` gave it "
            f"**{score_text(whole, OURS)} percent**, and the worst of the "
            f"{len(whole.per_fold(OURS))} people {whole.value(OURS, 'worst_person'):.0%}. "
            "Quote that figure."
        )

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
        tests.index = tests.index.str.removesuffix(" (unfinished)")
        return by_row(rows).join(tests).fillna("")
