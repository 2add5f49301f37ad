"""The tables of the chapter on Jeon, Lee and Koo."""

from __future__ import annotations

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gaitbook import viz
from gaitbook.reporting.verdicts import published
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import ENOUGH_FOR_AN_INTERVAL, percent, score_columns, score_text
from gaitnb.datasets import Dataset
from gaitnb.evaluation import Results, predictive_value
from gaitnb.models import anomalous_features as nets
from gaitnb.models.anomalous_features import SEGMENTS

HEADINGS = {
    "sensitivity": "sensitivity (%)",
    "specificity": "specificity (%)",
    "balanced_accuracy": "balanced accuracy (%)",
    "auc": "AUC",
}
POINTS = {
    "95% sensitivity: sensitivity": ("sensitivity", {"threshold": "95% sensitivity"}, None),
    "95% sensitivity: specificity": (
        "specificity",
        {"threshold": "95% sensitivity"},
        "specificity_at_95",
    ),
    "equal error: balanced accuracy": (
        "balanced_accuracy",
        {"threshold": "equal error"},
        "equal_error",
    ),
    "0.5, by cycle: balanced accuracy": ("balanced_accuracy", {}, None),
    "0.5, by vote: balanced accuracy": ("balanced_accuracy", {"task": "vote"}, "vote"),
}


def _text(metric: str, value: float) -> str:
    return f"{value:.2f}" if metric == "auc" else percent(value)


def _cell(results: Results, method: str, metric: str, **tags: str) -> str:
    return score_text(results, method, metric, people=ENOUGH_FOR_AN_INTERVAL, **tags) or "n/a"


def _theirs(method: str, metric: str) -> pd.Series:
    paper = published("jeon")
    return pd.Series(paper[method][metric], paper["features"]) / (1 if metric == "auc" else 100)


def means(results: Results, people: int = ENOUGH_FOR_AN_INTERVAL) -> pd.DataFrame:
    """Each method's figures, as means over the features: with intervals, given enough people."""
    columns = {heading: {"metric": metric} for metric, heading in HEADINGS.items()}
    return score_columns(results, columns, people=people).replace("", "n/a")


def in_short() -> pd.DataFrame:
    """Each method's balanced accuracy in the paper and in the two recorded runs."""
    metric = "balanced_accuracy"
    table = {"paper": {m: percent(_theirs(m, metric).mean()) for m in ("nguyen", "agfv")}}
    for heading, data in (("rare features, simulated", "simulated"), ("limps, real", "jun-azure")):
        run = recorded(f"anomalous_features_{data}_subject")
        table[heading] = {method: _cell(run, method, metric) for method in run.methods}
    return pd.DataFrame(table)


def rebuilt_segments(encoder: nets.GaitEncoder, cycles: Dataset) -> go.Figure:
    """The sideways cosine of the first cycle's right leg, beside the VAEs' copy."""
    true = cycles[0]["cosines"].values
    made = encoder.inverse_transform(encoder.transform(cycles.take([0])))[0]
    places = {part: list(SEGMENTS).index(f"{part}_right") for part in ("thigh", "shank", "foot")}
    pairs = {f"right {part}": (true[:, i, 1], made[:, i, 1]) for part, i in places.items()}
    return viz.rebuilt_figure(pairs, "direction cosine, to the left")


def by_feature(results: Results, method: str) -> pd.DataFrame:
    """One method's figures for each feature."""
    names = dict.fromkeys(row["class"] for row in results.rows() if "class" in row)
    return pd.DataFrame(
        {
            heading: {name: _cell(results, method, metric, **{"class": name}) for name in names}
            for metric, heading in HEADINGS.items()
        }
    )


def table_two(simulated: Results, method: str) -> pd.DataFrame:
    """Each cell as the paper's figure and ours."""
    ours = pd.concat(
        [by_feature(simulated, method), means(simulated).loc[[method]].set_axis(["mean"])]
    )
    table = {}
    for metric, heading in HEADINGS.items():
        theirs = _theirs(method, metric)
        theirs["mean"] = theirs.mean()
        table[heading] = {n: f"{_text(metric, v)} / {ours[heading][n]}" for n, v in theirs.items()}
    return pd.DataFrame(table)


def operating_points(runs: dict[str, Results], method: str, *, paper: bool = False) -> pd.DataFrame:
    """Means over the features at each threshold, in percent."""
    table = {
        name: {
            row: _cell(run, method, m, **tags).split()[0] for row, (m, tags, _) in POINTS.items()
        }
        for name, run in runs.items()
    }
    if paper:
        theirs = [np.mean(published("jeon")[key]) if key else 95.0 for *_, key in POINTS.values()]
        theirs[3] = 100 * _theirs("agfv", "balanced_accuracy").mean()
        table = {"paper": {row: f"{v:.1f}" for row, v in zip(POINTS, theirs, strict=True)}} | table
    return pd.DataFrame(table).add_suffix(" (%)")


def weights(simulated: Results) -> pd.DataFrame:
    """Sensitivity and specificity with and without the class weights."""
    return pd.concat(
        {
            heading: by_feature(simulated, method).iloc[:, :2]
            for heading, method in (("weighted", "agfv"), ("unweighted", "agfv-unweighted"))
        },
        axis=1,
    )


def papers_predictive_values() -> pd.DataFrame:
    """What the paper's own sensitivities and specificities imply at its prevalences."""
    table = pd.DataFrame({m: _theirs("agfv", m) for m in ("sensitivity", "specificity")})
    table["prevalence"] = np.array(published("jeon")["prevalence"]) / 100
    table["alarms that are right"] = [predictive_value(*row) for row in table.to_numpy()]
    return table
