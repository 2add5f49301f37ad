"""The front page's scoreboard: each paper's claim beside our recorded runs."""

from dataclasses import dataclass, field
from statistics import mean

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gaitbook import viz
from gaitbook.reporting.verdicts import published
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import by_row
from gaitbook.viz.theme import GREEN, INK, ORANGE, plain, styled


@dataclass(frozen=True)
class Entry:
    """A ``claim`` in percent, and the recorded ``runs`` in which ``method`` tests it.

    Each run has the words for its task.
    """

    who: str
    claim: float
    method: str
    runs: dict[str, str]
    metric: str = "accuracy"
    baseline: str = "linear"
    tags: dict[str, str] = field(default_factory=dict)

    def rows(self) -> dict[str, dict[str, float]]:
        """The figures of each run, under a title that says whether its data is real."""
        rows = {}
        for name, task in self.runs.items():
            run = recorded(name)
            kind = "simulated" if run.content["dataset"]["simulated"] else "real"
            ours, plain = (
                100 * run.value(method, self.metric, **self.tags)
                for method in (self.method, self.baseline)
            )
            title = f"{self.who}\n{task}, {kind}"
            rows[title] = {"paper": self.claim, "ours": ours, "baseline": plain}
        return rows


def entries() -> list[Entry]:
    """The five papers, of which one makes two claims, and the book's own model."""
    gu = published("gu")["accuracy"]
    mu = published("mu")["patterns"]["ms-dann"]
    return [
        Entry(
            "3. Barbiero and Zane",
            published("barbiero_zane")["table_5"]["hybrid-3step"]["accuracy"],
            "hybrid-3step",
            {"skeleton_pressure_jun-azure_subject": "limps"},
        ),
        Entry(
            "4. Jeon, Lee and Koo",
            mean(published("jeon")["agfv"]["balanced_accuracy"]),
            "agfv",
            {
                "anomalous_features_simulated_subject": "rare features",
                "anomalous_features_jun-azure_subject": "limps",
            },
            metric="balanced_accuracy",
        ),
        Entry(
            "5. Gu et al., new people",
            gu["mocap"]["proposed"],
            "proposed",
            {
                "cross_subject_simulated_subject": "small faults",
                "cross_subject_jun-azure_subject": "limps",
            },
        ),
        Entry(
            "6. Gu et al., a depth camera",
            gu["rgbd"]["proposed-cs"],
            "proposed-cs",
            {
                "cross_modal_simulated-limps_subject": "limps",
                "cross_modal_simulated_subject": "small faults",
            },
            tags={"modality": "rgbd"},
        ),
        Entry(
            "7. Mu et al.",
            100 * mean(scores[2] for scores in mu.values()),
            "ms-dann",
            {
                "imu_position_pattern_simulated-limps_subject": "limps",
                "imu_position_pattern_simulated_subject": "small faults",
                "imu_position_pattern_dsads_subject": "another limb",
            },
            metric="f1",
            baseline="source-only",
        ),
        Entry(
            "8. Bonetto et al.",
            published("bonetto")["accuracy"]["seq2seq-cnn"],
            "seq2seq-cnn",
            {
                "phone_anomaly_simulated_subject": "changed gaits",
                "phone_anomaly_dsads_subject": "stairs and slopes",
            },
            metric="balanced_accuracy",
            baseline="svm",
        ),
        Entry("9. Our own bone-net", np.nan, "bone-net", {"benchmark_jun-azure_subject": "limps"}),
    ]


def scores() -> pd.DataFrame:
    """A row for each run of each entry."""
    rows = {title: row for entry in entries() for title, row in entry.rows().items()}
    return by_row(rows)


def show_scoreboard() -> None:
    """Show each claim beside our figures for it."""
    viz.show(
        scoreboard_figure(scores()),
        "Is the dot to the right of the bar? The measure is accuracy; but balanced accuracy in "
        "chapters 4 and 8, and F1 in chapter 7. The baseline is logistic regression; but the "
        "network with no critic in chapter 7, and an SVM in chapter 8. We score held-out "
        "people, or in chapter 8 held-out walks. We chose the simulated limps because the methods "
        "work on them.",
        source="the papers' own, and recorded full runs on simulated or real data as each row says",
    )


def scoreboard_figure(scores: pd.DataFrame) -> go.Figure:
    """A row for each claim, with the columns ``paper``, ``ours`` and ``baseline`` in percent."""
    figure = go.Figure()
    rows = ["<br>".join(map(plain, r.split("\n"))) for r in scores.index]
    marks = {
        "paper": ("the paper's claim", {"symbol": "diamond", "color": ORANGE, "size": 13}),
        "ours": ("this book", {"symbol": "circle", "color": GREEN, "size": 13}),
        "baseline": ("a plain baseline", {"symbol": "line-ns", "size": 16, "line_width": 2.5}),
    }
    for column, (name, marker) in marks.items():
        hover = f"{name}: %{{x:.1f}}%<extra></extra>"
        dots = {"mode": "markers", "marker": marker, "hovertemplate": hover}
        figure.add_scatter(x=scores[column], y=rows, name=name, **dots)
    figure.update_traces(marker_line_color=INK, selector={"name": "a plain baseline"})
    figure.update_xaxes(title="the paper's own measure (%)", range=[0, 103])
    figure.update_yaxes(autorange="reversed", tickfont_size=12)
    return styled(figure, height=110 + 44 * len(scores)).update_layout(
        legend={"x": 1, "xanchor": "right"}
    )
