"""The bookkeeping of the chapter on Barbiero and Zane, and their tables beside our runs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd

from gaitbook.chapters.skeleton_pressure.methods import CODE_SIZES
from gaitbook.reporting.verdicts import published, source_of
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import by_row, class_table, percent, score_text
from gaitnb.evaluation import Fold, leave_one_subject_out

if TYPE_CHECKING:
    from gaitbook.run.runs import Run


def scored_folds(run: Run) -> list[Fold]:
    """A fold for each person, but the paper's own protocol keeps the last for a final test."""
    return [fold for fold in _folds(run) if not _is_final(fold, run)]


def side_experiments(run: Run, methods: Mapping[str, Any]) -> None:
    """As far as the run allows: the final test, other encoders and sizes, the other protocol."""
    final = [fold for fold in _folds(run) if _is_final(fold, run)]
    run.evaluate(methods, final, task="final test")

    skeleton = methods["skeleton-cnn"]
    pressure = methods["pressure-cnn"]
    variants = {"skeleton-cnn-all-joints": replace(skeleton, all_joints=True)}
    for encoder in ("gru", "inception"):
        variants[f"skeleton-{encoder}"] = other = replace(skeleton, encoder=encoder)
        variants[f"skeleton-{encoder}-all-joints"] = replace(other, all_joints=True)
    for size in CODE_SIZES:
        variants[f"pressure-cnn-{size}"] = replace(pressure, size=size)
    run.evaluate(variants, scored_folds(run)[: run.variant_folds])

    # The same training, with someone else to pick the epoch.
    if run.profile.variant_folds != 0 or run.parameters.methods != "all":
        protocol = "paper" if run.parameters.protocol == "subject" else "subject"
        paired = leave_one_subject_out(run.data, protocol)[:-1][: run.folds]
        run.evaluate({"skeleton-cnn": skeleton}, paired, protocol=protocol)


def _folds(run: Run) -> list[Fold]:
    return leave_one_subject_out(run.data, run.parameters.protocol)[: run.folds]


def _is_final(fold: Fold, run: Run) -> bool:
    return fold.protocol == "paper" and fold.name == run.data.subjects[-1]


class Comparison:
    """The published figures, and our ``full`` runs under the ``paper`` and ``honest`` protocols."""

    def __init__(self) -> None:
        self.paper = recorded("skeleton_pressure_jun-azure_paper")
        self.honest = recorded("skeleton_pressure_jun-azure_subject")
        self.source = source_of("jun-azure")
        self.published = published("barbiero_zane")

    def encoders(self, table: int) -> pd.DataFrame:
        """Table 1 or 2. Variants ran on fewer people, so one column keeps to those for all."""
        theirs = self.published[f"table_{table}"]
        scores = pd.DataFrame([self.paper.per_fold(method) for method in theirs])
        shared = scores.dropna(axis=1)
        few = f"ours, people {shared.columns[0]} to {shared.columns[-1]}"
        rows = {
            method: {
                ("parameters", "paper"): f"{figures['parameters']}k",
                ("parameters", "ours"): f"{self.paper.value(method, 'parameters') / 1000:.0f}k",
                ("accuracy (%)", "paper"): f"{figures['accuracy']:.1f}",
                ("accuracy (%)", few): percent(shared.loc[method].mean()),
                ("accuracy (%)", f"ours, all {scores.shape[1]}"): (
                    percent(scores.loc[method].mean()) if scores.loc[method].notna().all() else ""
                ),
            }
            for method, figures in theirs.items()
        }
        return by_row(rows)

    def fusion(self) -> pd.DataFrame:
        """Table 5, with the baselines and the honest protocol added."""
        theirs = self.published["table_5"]
        rows = {}
        for method in ["linear", "linear-pressure", *theirs]:
            figures = theirs.get(method)
            rows[method] = {
                ("paper", "loss"): f"{figures['loss']:.2f}" if figures else "",
                ("paper", "accuracy (%)"): f"{figures['accuracy']:.1f}" if figures else "",
                ("ours, paper protocol", "loss"): f"{self.paper.value(method, 'loss'):.2f}",
                ("ours, paper protocol", "accuracy (%)"): score_text(self.paper, method),
                ("ours, honest protocol", "accuracy (%)"): score_text(self.honest, method),
            }
        return by_row(rows)

    def in_short(self) -> pd.DataFrame:
        """The accuracies of ``fusion``, for the baseline, each sensor and the best hybrid."""
        table = self.fusion().xs("accuracy (%)", axis=1, level=1)
        return table.loc[["linear", "skeleton-cnn", "pressure-cnn", "hybrid-3step"]]

    def classes(self) -> pd.DataFrame:
        """Tables 3, 4 and 6, each cell as "paper / ours"."""
        tables = {}
        for method, theirs in self.published["per_class"].items():
            ours = class_table(self.paper.confusion(method))
            printed = pd.DataFrame(theirs, index=ours.columns).T.map("{:.1f}".format)
            tables[method] = printed + " / " + ours
        return pd.concat(tables)

    def peek(self, method: str) -> tuple[pd.Series, pd.Series]:
        """A method's accuracy for each person under the paper's protocol and the honest one.

        Both come from one run where it has both, so that only the choice of epoch differs.
        """
        if self.paper.find(method, "accuracy", protocol="subject"):
            return self.paper.per_fold(method), self.paper.per_fold(method, protocol="subject")
        return self.paper.per_fold(method), self.honest.per_fold(method)
