"""What a batch leaves beside its runs: ``index.html`` and ``summary.csv``."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import wrap
from typing import Any

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from gaitbook.reporting.limits import PROFILES, limits_of
from gaitbook.reporting.pages import csv_of, page_of
from gaitbook.run.chapter import Chapter
from gaitbook.run.headline import Figure, data_in_words
from gaitbook.viz.display import figure_html
from gaitbook.viz.theme import plain, styled
from gaitnb.evaluation import Results
from gaitnb.files import write_atomically

COLUMNS = ("status", "data", "method", "metric", "class", "value", "ci_low", "ci_high", "error")
SYMBOLS = ("circle", "square", "diamond", "x")  # for when the five colours have been used


@dataclass
class BatchRun:
    """One combination, which ends with ``results`` or an ``error``."""

    chapter: Chapter
    parameters: dict[str, Any]
    varied: list[str]
    folder: Path
    stamp: str
    results: Results | None = None
    error: str = ""

    @property
    def label(self) -> str:
        return self.settings(self.varied) or "the one run"

    @property
    def figures(self) -> list[Figure]:
        return self.chapter.headline(self.results) if self.results else []

    @property
    def shown(self) -> list[Figure]:
        """A measurement is headed as such, and not by the rule that found its events."""
        is_scored = self.chapter.ranks_methods
        return [f if is_scored or f.of else replace(f, method="measured") for f in self.figures]

    @property
    def warnings(self) -> list[str]:
        """What the run's own page says of the figures that the batch repeats."""
        if not self.results:
            return []
        of_a_profile = [x for x in limits_of(self.chapter, self.results) if x in PROFILES.values()]
        return [*self.results.content.get("warnings", ()), *of_a_profile]

    @property
    def data(self) -> str:
        if self.results:
            return data_in_words(self.results.content["dataset"])
        return ""

    def settings(self, names: Iterable[str]) -> str:
        return ", ".join(f"{name} {_typed(self.parameters[name]) or 'none'}" for name in names)


def write_summary(chapter: str, runs: list[BatchRun], out: Path) -> list[Path]:
    """Neither file holds a time, so a batch that was resumed writes what an unbroken one would."""
    figures = [figure for run in runs for figure in run.figures]
    figures.sort(key=lambda figure: bool(figure.of))  # a walk's gait comes before its events
    titles = dict.fromkeys(figure.title for figure in figures)
    plots = {t: figure_html(_plot(t, runs), name=f"plot-{i}") for i, t in enumerate(titles)}
    warned = defaultdict(list)
    for run in runs:
        for warning in run.warnings:
            warned[warning].append(run.label)
    warnings = {
        w: "every run" if len(own) == len(runs) else "; ".join(own) for w, own in warned.items()
    }
    fixed = runs[0].settings(name for name in runs[0].parameters if name not in runs[0].varied)
    page = page_of(
        "batch",
        chapter=chapter,
        runs=runs,
        fixed=fixed,
        warnings=warnings,
        plots=plots,
        plotly=get_plotlyjs(),
    )
    rows = (row for run in runs for row in _rows(run))
    write_atomically(out / "index.html", page)
    write_atomically(out / "summary.csv", csv_of([["run", *runs[0].parameters, *COLUMNS], *rows]))
    return [out / "index.html", out / "summary.csv"]


def _typed(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(value)
    return "" if value is None else str(value)


def _rows(run: BatchRun) -> Iterator[list[object]]:
    given = [v if isinstance(v, int) else _typed(v) for v in run.parameters.values()]
    start = [run.folder.name, *given, "failed" if run.error else "finished", run.data]
    for f in run.figures:
        yield [*start, f.method, f.metric, f.of, f.value, *(f.interval or ("", "")), ""]
    if not run.figures:
        yield [*start, *[""] * 6, run.error]


def _plot(title: str, runs: list[BatchRun]) -> go.Figure:
    """A row for each run, and in it a dot for each method."""
    runs = [run for run in runs if run.results]
    dots = [(i, f) for i, run in enumerate(runs) for f in run.shown if f.title == title]
    methods = list(dict.fromkeys(f.method for _, f in dots))
    figure = go.Figure()
    for number, method in enumerate(methods):
        own = [(i, f, f.interval or (f.value, f.value)) for i, f in dots if f.method == method]
        figure.add_scatter(
            x=[f.scale * f.value for _, f, _ in own],
            y=[i + 0.6 * ((number + 0.5) / len(methods) - 0.5) for i, _, _ in own],
            error_x={
                "array": [f.scale * (high - f.value) for _, f, (_, high) in own],
                "arrayminus": [f.scale * (f.value - low) for _, f, (low, _) in own],
                "width": 0,
            },
            name=plain(method),
            mode="markers",
            marker={"size": 9, "symbol": SYMBOLS[number // 5 % len(SYMBOLS)]},
            hoverinfo="x+name",
        )
    labels = ["<br>".join(map(plain, wrap(run.label, 30))) for run in runs]
    rows = {
        "tickvals": list(range(len(runs))),
        "ticktext": labels,
        "range": [len(runs) - 0.5, -0.5],
    }
    figure.update_layout(xaxis_title=plain(title), yaxis=rows, showlegend=True)
    return styled(figure, height=150 + len(runs) * max(50, 9 * len(methods)))
