"""The tables and figures of the chapter on patients, from a live or a recorded run alike."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from gaitbook import viz
from gaitbook.chapters.patients.figures import calibration_figure, evidence_figure, groups_figure
from gaitbook.chapters.patients.lesson import PLAIN, SCALES, to_compare
from gaitbook.reporting.verdicts import published
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import ENOUGH_FOR_AN_INTERVAL, Columns, by_row, percent, score_columns
from gaitnb import segment
from gaitnb.datasets import Dataset
from gaitnb.evaluation import Results, predictive_value
from gaitnb.evaluation.papers.patients import CONTROL
from gaitnb.segment.forces import is_one_stance

SPLITS: Columns = {
    "windows at random": {"split": "window"},
    "new people": {"split": "person"},
    "a new study": {"split": "study"},
}
RHYTHM = {
    "stride_time_s": "stride time (s)",
    "stride_variability": "its variability (%)",
    "swing_variability": "variability of the swing (%)",
    "swing_asymmetry": "asymmetry of the swing (%)",
}
PREVALENCE = 0.01
INTERVALS = "Brackets give 95% intervals over people."


def scores(
    results: Results,
    columns: Columns,
    metric: str = "balanced_accuracy",
    methods: Sequence[str] | None = None,
) -> pd.DataFrame:
    """Each method's score in percent, in those of these columns that the run has."""
    table = score_columns(results, columns, methods, metric=metric, people=ENOUGH_FOR_AN_INTERVAL)
    return table.where(table != "").dropna(how="all").dropna(how="all", axis=1)


def show_rhythm(data: Dataset) -> None:
    if is_one_stance(data[0]):
        viz.say("These recordings hold one stance each, and so no rhythm.")
        return
    people = pd.DataFrame([segment.rhythm(segment.force_strides(r)) for r in data.recordings])
    people[list(RHYTHM)[1:]] *= 100
    viz.show(
        groups_figure(people.assign(label=data.labels), RHYTHM),
        "A dot for each walk. Where the boxes differ, see how far the dots still overlap.",
        source=data.source,
    )


def show_splits(results: Results, source: str) -> None:
    viz.show(
        scores(results, SPLITS),
        "Balanced accuracy in percent. The first column counts windows, or trials on plates, of "
        f"people who were trained on. The others count people. {INTERVALS}",
        source=source,
    )


def show_speed(results: Results, source: str) -> None:
    columns = {"everyone": {"split": "person"}, "people of like speed": {"task": "like speed"}}
    table = scores(results, columns)
    if len(table.columns) > 1:
        pairs = results.value(table.index[0], "count", task="like speed", **{"class": CONTROL})
        viz.show(
            table,
            f"Balanced accuracy in percent: for everyone, and for {pairs:.0f} pairs of a patient "
            f"and a control of like speed. What stays above 50 there is not speed. {INTERVALS}",
            source=source,
        )


def show_use(results: Results, source: str) -> None:
    """Calibration, the worth of an alarm, and the scales of severity."""
    rows = pd.DataFrame(results.rows(bin=...))
    curves = {
        str(method): own.pivot_table("value", "bin", "metric").rename(columns=lambda c: c[4:])
        for method, own in rows.groupby("method", sort=False)
    }
    viz.show(
        calibration_figure({name: curves[name] for name in to_compare(list(curves))}),
        "Held-out people, in five bins of the probability that they were given. A larger mark has "
        "more people. On the dashed line, a probability means what it says.",
        source=source,
    )
    table = {method: _use_of(results, method) for method in curves}
    viz.show(
        by_row(table),
        f"What an alarm would be worth if {PREVALENCE:.0%} of those tested were patients. Any "
        "further column is the rank correlation, among patients, between the probability and that "
        "scale, with its 95% interval.",
        source=source,
    )


def _use_of(results: Results, method: str) -> dict[str, str]:
    tags = {"split": "person", "class": CONTROL}  # so that the two rates change places
    rates = (results.find(method, name, **tags) for name in ("specificity", "sensitivity"))
    found, cleared = (row["value"] if row else np.nan for row in rates)
    cells = {
        "patients found (%)": percent(found),
        "controls cleared (%)": percent(cleared),
        "alarms that are right (%)": percent(predictive_value(found, cleared, PREVALENCE)),
    }
    for scale in ("hoehn_yahr", "updrs_motor", "severity"):
        row = results.find(method, "rank_correlation", of=scale)
        if row:
            cells[SCALES[scale]] = "{:.2f} ({:.2f} to {:.2f})".format(row["value"], *row["ci"])
    return cells


def show_kinds(results: Results, source: str) -> None:
    """Every kind of patient apart, and the set that is matched for speed, if the run has them."""
    kinds = [name for name in PLAIN if results.find(name, "accuracy", task="kinds")]
    if kinds:
        viz.show(
            viz.confusion_figure({m: results.confusion(m, task="kinds") for m in kinds}),
            "Each kind of patient as a class of its own. Are patients mistaken for controls, or "
            "for each other? Accuracy: "
            + ", ".join(f"{m} {results.value(m, task='kinds'):.1%}" for m in kinds)
            + ".",
            source=source,
        )
    columns = {"everyone of these kinds": {"task": "before matching"}}
    table = scores(results, columns | {"matched for speed": {"task": "matched"}})
    if len(table):
        viz.show(
            table,
            "Balanced accuracy in percent, trained and scored within each set. The matched set is "
            f"also smaller, so speed need not be all of the difference. {INTERVALS}",
            source=source,
        )


def show_evidence(results: Results, source: str) -> None:
    if results.rows("stance_evidence"):
        curves = [
            pd.DataFrame(
                {row["of"]: list(row["per_fold"].values()) for row in results.rows(metric)}
            )
            for metric in ("stance_difference", "stance_evidence")
        ]
        viz.show(
            evidence_figure(*curves),
            "Patients less controls is the plain difference. Evidence is how much a moment moves a "
            "linear model's answer for held-out patients away from that for controls. Is the "
            "evidence where the difference is largest?",
            source=source,
        )


class Recorded:
    """The ``full`` runs on the two real data sets, and the check of ``BoneNet.unfamiliar``."""

    def __init__(self) -> None:
        self.parkinson = recorded("patients_gaitpdb_subject")
        self.injuries = recorded("patients_slijepcevic_subject")
        self.flags = recorded("unfamiliar_validation")
        self.published = published("patients")

    def in_short(self) -> pd.DataFrame:
        """Accuracy in percent: the published figure, and ours on held-out people."""
        methods = ("speed-only", "linear", "cnn", "cnn-adversary", "chosen")
        columns = {}
        for name, results in {"gaitpdb": self.parkinson, "slijepcevic": self.injuries}.items():
            ours = scores(results, {name: {}}, "accuracy", methods)[name]
            columns[name] = {"published": str(self.published[name]["accuracy"]), **ours}
        return pd.DataFrame(columns)

    def story(self) -> str:
        """What the recorded run on gaitpdb says, in a few sentences."""
        run = self.parkinson
        metric = "balanced_accuracy"

        def of(method: str, **tags: str) -> str:
            return f"{run.value(method, metric, **tags):.0%}"

        use = _use_of(run, "chosen")
        return (
            "On the real patients of `gaitpdb`, in balanced accuracy:\n\n"
            f"- **The leak.** `forest` has {of('forest', split='window')} on shuffled windows, "
            f"and {of('forest')} on new people. `cnn` has {of('cnn', split='window')} and "
            f"{of('cnn')}.\n"
            f"- **A new study.** There `cnn` has {of('cnn', split='study')}, and with the "
            f"adversary {of('cnn-adversary', split='study')}.\n"
            f"- **Speed and age.** Alone they give {of('speed-only')} and {of('age-only')}. Among "
            f"people of like speed, `chosen` goes from {of('chosen')} to "
            f"{of('chosen', task='like speed')}.\n"
            f"- **In a waiting room.** At a prevalence of {PREVALENCE:.0%}, "
            f"**{use['alarms that are right (%)']}%** of its alarms would be right.\n"
            "- **Severity.** Among patients, its probability and the motor part of the UPDRS have "
            f"a rank correlation of {use[SCALES['updrs_motor']]}."
        )

    def unfamiliar(self, *, by_gait: bool = False) -> pd.DataFrame:
        """The share of walks that is flagged in percent, for a model trained on each data set."""
        shares = 100 * self.flags.table("unfamiliar", ["task", "class"], "trained_on")
        shares = shares.drop("all", level=1) if by_gait else shares.xs("all", level=1)
        return shares.map("{:.0f}".format, na_action="ignore").add_prefix("trained on ")
