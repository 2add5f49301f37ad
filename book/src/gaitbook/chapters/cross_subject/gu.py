"""The bookkeeping of the two chapters on Gu et al.: sizes, and their tables beside our runs."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd
import plotly.graph_objects as go
from scipy.stats import ttest_rel

from gaitbook import viz
from gaitbook.chapters.cross_subject.methods import classifier as classifier
from gaitbook.chapters.cross_subject.methods import other_rivals as other_rivals
from gaitbook.chapters.cross_subject.methods import rivals as rivals
from gaitbook.reporting import verdicts
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import percent, score_text
from gaitnb import models
from gaitnb.datasets import Dataset
from gaitnb.evaluation import Results, per_class
from gaitnb.evaluation.results import FIGURES, Row, mean_of_folds

if TYPE_CHECKING:
    from gaitbook.run.runs import Run


def tuning_schedule(run: Run) -> models.Schedule:
    """Fine-tuning starts at the rate at which the paper's training ends, after four halvings."""
    rate = run.profile.learning_rate / 2**4
    batch = run.profile.sizes["batch"]
    return run.settings("tuning", learning_rate=rate, halvings=4, batch_size=batch, l2=0)[
        "schedule"
    ]


def last_people(data: Dataset) -> list[str]:
    """Four of 18, as the paper holds out for its pictures, and fewer of fewer."""
    return data.subjects[-max(1, round(len(data.subjects) * 2 / 9)) :]


def few_of_each(cycles: Dataset, most: int = 300) -> Dataset:
    """About as many cycles as a map can show, evenly from each person and pattern."""
    cells = cycles.index.groupby(["subject", "label"])
    each = max(1, most // cells.ngroups)
    kept = []
    for rows in cells.indices.values():
        step = math.ceil(len(rows) / each)
        kept += list(rows[::step])
    return cycles.take(kept)


def rows_of(
    method: str, metric: str, by_fold: Mapping[str, Mapping[str, float]], **tags: str
) -> list[Row]:
    """Rows for several figures that each fold gave. A figure's name is its ``of``."""
    table = pd.DataFrame(by_fold).dropna(axis=1)
    return [
        {"method": method, **tags, "of": name, **mean_of_folds(metric, values)}
        for name, values in table.iterrows()
    ]


def figures_of(results: Results, metric: str, **tags: str) -> dict[str, pd.Series]:
    """What ``rows_of`` stored, for the ``method`` among the tags or else the first that has any."""
    rows = results.rows(metric, **tags)
    return {r["of"]: pd.Series(r["per_fold"]) for r in rows if r["method"] == rows[0]["method"]}


def mean_over_modalities(results: Results) -> list[Row]:
    """An overall accuracy for each method that was scored on some modalities."""
    rows = [row for row in results.rows("accuracy") if row.keys() - FIGURES == {"modality"}]
    return [
        {"method": method, **mean_of_folds("accuracy", pd.DataFrame(scores).mean())}
        for method in results.methods
        if (scores := [row["per_fold"] for row in rows if row["method"] == method])
    ]


def cascade_table(runs: Mapping[str, Results]) -> pd.DataFrame:
    """For each modality, the cascade's distances and its accuracy before and after fine-tuning."""
    table: dict[str, dict[str, str]] = {}
    for name, run in runs.items():
        far = figures_of(run, "distance_m", modality=name)
        tuned = figures_of(run, "tuning_accuracy", modality=name)
        table[name] = {f"{of} (mm)": f"{1000 * values.mean():.1f}" for of, values in far.items()}
        table[name] |= {f"{of} fine-tuning (%)": percent(v.mean()) for of, v in tuned.items()}
    return pd.DataFrame(table)


def paired_boxes(results: Results, against: str, **tags: str) -> go.Figure:
    """Each method's accuracy by person, with the p-value of a paired t-test ``against`` one."""
    found = {m: results.find(m, "accuracy", **tags) for m in results.methods}
    scores = {
        m: 100 * results.per_person(m, **tags)
        for m, row in found.items()
        if row and "-no-" not in m
    }
    notes = {}
    if against in scores:
        for method, own in scores.items():
            if len(own) >= 5 and (own - scores[against]).std() > 0:
                p = ttest_rel(own, scores[against][own.index]).pvalue
                notes[method] = "p < 0.001" if p < 0.001 else f"p = {p:.2g}"
    return viz.box_figure(scores, title="accuracy (%)", notes=notes)


def class_scores(results: Results, method: str, **tags: str) -> pd.DataFrame:
    """Precision, recall and F1 of each pattern, in percent."""
    scores = per_class(results.confusion(method, **tags))
    precision = scores["precision"]
    recall = scores["sensitivity"]
    f1 = (2 * precision * recall / (precision + recall)).fillna(0)
    return pd.DataFrame({"precision (%)": precision, "recall (%)": recall, "F1 (%)": f1}).map(
        percent
    )


def published() -> dict[str, Any]:
    """The paper's figures, in percent."""
    return verdicts.published("gu")


class Recorded:
    """A chapter's ``full`` runs, ``simulated`` and ``real``."""

    def __init__(self, chapter: str) -> None:
        self.simulated = recorded(f"{chapter}_simulated_subject")
        self.real = recorded(f"{chapter}_jun-azure_subject")
        self.runs = {"simulated": self.simulated, "real": self.real}

    def source_of(self, *runs: Results) -> str:
        names = (run.content["dataset"]["name"] for run in runs or self.runs.values())
        return verdicts.source_of(*names)

    def accuracies(
        self, columns: Mapping[str, tuple[str | None, Results, dict[str, Any]]]
    ) -> pd.DataFrame:
        """For each heading: the paper's accuracy on one of its modalities, if any, and ours."""
        table: dict[tuple, dict[str, str]] = {}
        for heading, (theirs, ours, tags) in columns.items():
            methods = [method for method in ours.methods if "-no-" not in method]
            if theirs:
                printed = published()["accuracy"][theirs]
                table[heading, "paper"] = {
                    m: f"{printed[m]:.2f}" if m in printed else "" for m in methods
                }
            kind = "simulated" if ours.content["dataset"]["simulated"] else "real"
            table[heading, f"ours, {kind}"] = {m: score_text(ours, m, **tags) for m in methods}
        return pd.DataFrame(table)

    def classes(self, method: str, theirs: str, **tags: str) -> pd.DataFrame:
        """Each cell as the paper's figure and ours on simulated walkers."""
        ours = class_scores(self.simulated, method, **tags)
        return (
            pd.DataFrame(published()["per_class"][theirs], index=ours.columns).T.map(
                "{:.1f}".format
            )
            + " / "
            + ours
        )

    def ablation(self) -> pd.DataFrame:
        """``proposed`` without each loss, on the people that all of these were scored on."""
        table = {}
        for name, run in self.runs.items():
            scores = pd.DataFrame(
                {m: run.per_fold(m) for m in run.methods if m == "proposed" or "-no-" in m}
            ).dropna()
            table[f"{name}, {len(scores)} people (%)"] = scores.mean().map(percent)
        return pd.DataFrame(table)

    def probes(self) -> pd.DataFrame:
        """How well a linear model reads the person and the pattern from each code."""
        table = {}
        for name, run in self.runs.items():
            for factor in ("person", "pattern"):
                rows = run.rows(f"{factor}_probe")
                table[name, f"reads the {factor} (%)"] = {row["of"]: row["value"] for row in rows}
        return pd.DataFrame(table).map(percent)

    def k_fold(self) -> pd.DataFrame:
        """The accuracy on cycles that were dealt at random, beside that on new people."""
        methods = ("proposed", "pattern-only", "linear")
        table = {}
        for name, run in self.runs.items():
            table[name, "K-fold (%)"] = {m: run.value(m, task="k-fold") for m in methods}
            table[name, "new people (%)"] = {m: run.value(m) for m in methods}
        return pd.DataFrame(table).map(percent)

    def by_people(self) -> pd.DataFrame:
        """Accuracy in percent against the number of training people."""
        tables = [
            run.table("accuracy", "people", "method").add_suffix(f", {name}")
            for name, run in self.runs.items()
        ]
        return 100 * pd.concat(tables, axis=1).rename(index=int).rename_axis("people")
