"""What a batch leaves beside its runs: ``index.html`` and ``summary.csv``."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import wrap
from typing import Any

import numpy as np
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from gaitbook.reporting.pages import page_of
from gaitbook.reporting.pooling import pooled_figure
from gaitbook.run.chapter import Chapter
from gaitbook.run.headline import ERROR, Figure, data_in_words
from gaitbook.run.spreadsheets import csv_of
from gaitbook.viz.display import figure_html
from gaitbook.viz.theme import plain, styled
from gaitnb.evaluation import Results
from gaitnb.files import write_atomically

COLUMNS: tuple[str, ...] = (
    "status",
    "data",
    "method",
    "metric",
    "class",
    "value",
    "ci_low",
    "ci_high",
    "error",
)
COLUMNS += ("folds_scored", "warnings")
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
        """A measurement is headed as such, and an error by its target, since units differ."""
        figures = []
        for figure in self.figures:
            if self.results and figure.metric == ERROR:
                target = self.results.content["parameters"].get("target") or "label"
                figure = replace(figure, of=f"{target} in {self.data}")
            elif not (self.chapter.ranks_methods or figure.of):
                figure = replace(figure, method="measured")
            figures.append(figure)
        return figures

    @property
    def data(self) -> str:
        if self.results:
            return data_in_words(self.results.content["dataset"])
        return ""

    def settings(self, names: Iterable[str]) -> str:
        return ", ".join(f"{name} {_typed(self.parameters[name]) or 'none'}" for name in names)


@dataclass(frozen=True)
class Line:
    """A method's figure in one setting: in some ``runs`` that differ only in their seed."""

    setting: str
    runs: list[BatchRun]
    figure: Figure
    has_fewer_folds: bool


def lines_of(runs: list[BatchRun]) -> Iterator[Line]:
    settings = defaultdict(list)
    for run in runs:
        if run.results:
            words = run.settings(name for name in run.varied if name != "seed")
            settings[words, run.results.content["dataset"].get("digest")].append(run)

    for (words, _), alike in settings.items():
        results = [run.results for run in alike if run.results]
        by_method = zip(*(run.shown for run in alike), strict=False)
        figures = [pooled_figure(results, own) for own in by_method]
        most = max((figure.folds or 0 for figure in figures), default=0)
        setting = alike[0].label if len(alike) == 1 else f"{words}, {len(alike)} seeds".strip(", ")
        for figure in figures:
            is_short = alike[0].chapter.ranks_methods and 0 < (figure.folds or 0) < most
            yield Line(setting, alike, figure, is_short)


def write_summary(chapter: str, runs: list[BatchRun], out: Path) -> list[Path]:
    """Neither file holds a time, so a batch that was resumed writes what an unbroken one would."""
    sections = defaultdict(list)
    for line in sorted(lines_of(runs), key=lambda line: bool(line.figure.of)):  # gait before events
        sections[line.figure.title].append(line)
    plots: dict[str, str] = {}
    for title, lines in sections.items():
        plots[title] = figure_html(_plot(title, lines), name=f"plot-{len(plots)}")

    warned = defaultdict(list)
    for run in runs:
        for warning in run.results.content.get("warnings", ()) if run.results else ():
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
        sections=sections,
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
    warnings = " ".join(run.results.content.get("warnings", ())) if run.results else ""
    for f in run.figures:
        ends = f.interval or ("", "")
        yield [*start, f.method, f.metric, f.of, f.value, *ends, "", f.folds, warnings]
    if not run.figures:
        yield [*start, *[""] * 6, run.error, "", warnings]


def _plot(title: str, lines: list[Line]) -> go.Figure:
    """A row for each setting, and in it a dot for each method. It is hollow for fewer folds."""
    settings = list(dict.fromkeys(line.setting for line in lines))
    methods = list(dict.fromkeys(line.figure.method for line in lines))
    figure = go.Figure()
    for number, method in enumerate(methods):
        own = [line for line in lines if line.figure.method == method]
        scale = own[0].figure.scale
        values = scale * np.array([line.figure.value for line in own])
        low, high = scale * np.transpose([line.figure.interval or (np.nan, np.nan) for line in own])
        offset = 0.6 * ((number + 0.5) / len(methods) - 0.5)
        symbol = SYMBOLS[number // 5 % len(SYMBOLS)]
        symbols = [f"{symbol}-open" if line.has_fewer_folds else symbol for line in own]
        figure.add_scatter(
            x=values,
            y=[settings.index(line.setting) + offset for line in own],
            error_x={"array": high - values, "arrayminus": values - low, "width": 0},
            name=plain(method),
            mode="markers",
            marker={"size": 9, "symbol": symbols},
            hoverinfo="x+name",
        )
    rows = {
        "tickvals": list(range(len(settings))),
        "ticktext": ["<br>".join(map(plain, wrap(setting, 30))) for setting in settings],
        "range": [len(settings) - 0.5, -0.5],
    }
    figure.update_layout(xaxis_title=plain(title), yaxis=rows, showlegend=True)
    return styled(figure, height=150 + len(settings) * max(50, 12 * len(methods)))
