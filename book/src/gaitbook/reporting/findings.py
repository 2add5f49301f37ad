"""What a run that scored some methods found, as a report's table, sentences and figures."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import isclose

import pandas as pd
import plotly.graph_objects as go

from gaitbook import viz
from gaitbook.run.chapter import Chapter
from gaitbook.run.headline import ERROR, Figure
from gaitbook.viz.tables import ENOUGH_FOR_AN_INTERVAL
from gaitnb.errors import some
from gaitnb.evaluation import Results, interval
from gaitnb.models.levelling import LEVEL

# To a reference or a chapter, which a report lacks.
POINTER = re.compile(r" (\[\d+\]|\(ch\. \d+\))")
MOST_CLASSES = 12  # that a confusion matrix can show


@dataclass(frozen=True)
class Findings:
    chapter: Chapter
    results: Results

    @cached_property
    def scores(self) -> dict[str, Figure]:
        return {figure.method: figure for figure in self.chapter.headline(self.results)}

    @cached_property
    def ranked(self) -> list[Figure]:
        """The best first, of those that were scored on every fold.

        A ceiling is given labels that no method in use would have, so it cannot win.
        """
        figures = list(self.scores.values())
        figures = [f for f in figures if f.method != self.chapter.words.get("ceiling")] or figures
        most = max(figure.folds or 0 for figure in figures)
        return sorted((f for f in figures if f.folds in (most, None)), key=lambda f: -f.merit)

    @property
    def best(self) -> Figure:
        return self.ranked[0]

    @property
    def baseline(self) -> Figure | None:
        return self.scores.get(self.chapter.words["baseline"])

    @property
    def each(self) -> str:
        """What one of the scores behind a mean belongs to."""
        if "each" in self.chapter.words:
            return self.chapter.words["each"]
        if self.best.folds == self.results.content["dataset"]["people"]:
            return "person"
        return "fold"

    def rows(self) -> Iterator[dict[str, str]]:
        """The table of methods."""
        for method, figure in self.scores.items():
            about = POINTER.sub("", self.chapter.descriptions.get(method, ""))
            fall = self.results.find(method, "late_fall")
            if fall and fall["value"] >= LEVEL:
                about += "; it was still learning when its epochs ran out"
            own = self._per_fold(figure)
            yield {
                "method": f"{method} (baseline)" if figure is self.baseline else method,
                "about": about,
                "score": figure.text,
                "range": " to ".join(figure.numbers(own.min(), own.max())) if len(own) > 1 else "",
                "count": str(len(own) or ""),
            }

    @cached_property
    def verdict(self) -> list[str]:
        """A chapter's own answer to its question, if it gives one in place of ``sentences``."""
        words = self.chapter.words
        if "verdict" in words:
            return words["verdict"](self.results)
        return []

    def sentences(self) -> Iterator[str]:
        """The best score, against the baseline and against guessing."""
        best = self.best
        baseline = self.baseline
        rivals = [baseline.value, abs(best.value - baseline.value)] if baseline else []
        *others, value = best.numbers(*best.interval or (), *rivals, best.value)
        ends = others[:2] if best.interval else []
        most = f"{'lowest' if best.metric == ERROR else 'highest'} {best.name}"
        score = f"{value}{best.unit}{' (95% interval {} to {})'.format(*ends) if ends else ''}"
        ties = sum(isclose(figure.value, best.value) for figure in self.ranked[1:])
        if ties:
            yield f"{best.method} shares the {most} with {ties} more, at {score}."
        elif len(self.scores) > 1:
            yield f"{best.method} has the {most}, {score}."
        else:
            yield f"{best.method} has a mean {best.name.removeprefix('mean ')} of {score}."
        fewer = [m for m, f in self.scores.items() if 0 < (f.folds or 0) < (best.folds or 0)]
        if fewer:
            yield f"Scored on fewer folds, and so not ranked: {some(fewer, 3)}."
        if baseline is None:
            name = self.chapter.words["baseline"]
            yield f"The baseline, {name}, was not scored." if name else "No baseline is declared."
        elif baseline.merit < best.merit:
            yield self._against(best, baseline, *others[-2:])
        elif len(self.scores) > 1:
            nothing = "Nothing" if len(self.ranked) == len(self.scores) else "No ranked method"
            way = "better than" if best.metric == ERROR else "above"
            yield f"{nothing} scored {way} the baseline."
        if self.chance:
            yield f"Always giving the commonest answer would score {self.chance:.1%}."
        elif "mean" in self.scores and best.metric == ERROR:
            yield f"Always giving the mean would be {self.scores['mean'].short} off."
        if not ends:
            scored = "scored " + {"position": "positions"}.get(self.each, "people")
            yield f"There is no interval, since that needs {ENOUGH_FOR_AN_INTERVAL} {scored}."

    def _against(self, best: Figure, baseline: Figure, its_score: str, gap: str) -> str:
        way, sign = ("below", -1) if best.metric == ERROR else ("points above", 1)
        text = (
            f"That is {gap} {way} the baseline, {baseline.method}, which has {its_score}{best.unit}"
        )
        leads = sign * (self._per_person(best) - self._per_person(baseline)).dropna()
        if len(leads) < ENOUGH_FOR_AN_INTERVAL or not (ends := interval(leads)):
            return f"{text}."
        low, high = best.numbers(*ends, sign=True)
        tie = "" if float(low) > 0 else ", so it may be a tie"
        return f"{text}. The 95% interval of that lead is {low} to {high}{tie}."

    @property
    def chance(self) -> float:
        """The score of one constant answer; 0 if an older run does not say what its labels were."""
        counts = self._counts_of_labels()
        is_balanced = self.best.metric == "balanced_accuracy"
        if is_balanced and "chance" in self.chapter.words:
            return self.chapter.words["chance"]
        if counts.empty:
            return 0
        if is_balanced:
            return 1 / len(counts)
        return float(counts.max() / counts.sum())

    def answer(self) -> str:
        """A sentence on the reader's ``file``, if a model was asked about one."""
        if self.chapter.answer:
            return self.chapter.answer(self.results)
        return ""

    def figures(self) -> Iterator[tuple[go.Figure | pd.DataFrame, str]]:
        """Those that any run's ``metrics.json`` can give, with their captions."""
        if not self.scores or self.best.metric == ERROR:
            return
        best = self.best
        each = self.each
        names = [method for method, figure in self.scores.items() if figure.folds]
        if names:
            yield (
                viz.accuracy_figure(
                    self.results, names, chance=self.chance, metric=best.metric, each=each
                ),
                f"A dot for each {each}. Set their spread against the gaps between the methods.",
            )
        others = sorted(self.scores.values(), key=lambda f: (f is not self.baseline, -f.value))
        shown = list(dict.fromkeys(figure.method for figure in (best, *others)))[:2]
        matrices = {name: counts for name in shown if (counts := self._confusion(name)) is not None}
        if matrices and len(matrices[next(iter(matrices))]) <= MOST_CLASSES:
            yield (
                viz.confusion_figure(matrices),
                "Which labels are mistaken for which. Right answers lie on the diagonal.",
            )
        if best.method in matrices:
            yield viz.class_table(matrices[best.method]), f"{best.method}, label by label."

    def _per_fold(self, figure: Figure) -> pd.Series:
        row = self.results.find(figure.method, figure.metric) or {}
        return pd.Series(row.get("per_fold", {}), dtype=float)

    def _per_person(self, figure: Figure) -> pd.Series:
        """Nothing, if the folds held several people each and the run has not kept them apart."""
        if self.results.find(figure.method, f"person_{figure.metric}"):
            return self.results.per_person(figure.method, figure.metric)
        are_people = self.chapter.words.get("each", "person") == "person"
        if are_people:
            return self._per_fold(figure)
        return pd.Series(dtype=float)

    def _confusion(self, method: str) -> pd.DataFrame | None:
        counts = self.results.confusion(method) if self.results.find(method, "accuracy") else ()
        return counts if len(counts) else None

    def _counts_of_labels(self) -> pd.Series:
        """Among what was scored, if the run says; else in the whole data set."""
        counts = self._confusion(self.best.method)
        if counts is not None:
            return counts.sum(axis=1).loc[lambda count: count > 0]
        return pd.Series(self.results.content["dataset"].get("labels"), dtype=float)
