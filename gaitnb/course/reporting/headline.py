"""The few figures of a run that a report leads with, and that a batch compares."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gaitnb.datasets.dataset import SIMULATED
from gaitnb.evaluation import Results
from gaitnb.evaluation.results import FIGURES
from gaitnb.viz.tables import ENOUGH_FOR_AN_INTERVAL

SCORES = ("balanced_accuracy", "accuracy")  # the first of these that a run has
SHARES = (*SCORES, "found", "false")
OF_GAIT_DATA = {
    "found": "found (%)",
    "false": "false (%)",
    "median_error_s": "median error (s)",
    "speed_m_s": "speed (m/s)",
    "cadence_steps_min": "cadence (steps/min)",
}


@dataclass(frozen=True)
class Figure:
    """One method's ``metric``, with its 95% interval if it has enough folds for one."""

    method: str
    metric: str
    of: str
    value: float
    interval: tuple[float, float] | None
    folds: int | None

    @property
    def scale(self) -> int:
        return 100 if self.metric in SHARES else 1

    @property
    def title(self) -> str:
        name = OF_GAIT_DATA.get(self.metric) or self.metric.replace("_", " ") + " (%)"
        return f"{self.of}: {name}" if self.of else name

    @property
    def text(self) -> str:
        form = ".1f" if self.metric in SHARES else ".3g"
        value, *ends = (format(self.scale * x, form) for x in (self.value, *(self.interval or ())))
        return f"{value} ({' to '.join(ends)})" if ends else value


def headline(results: Results) -> list[Figure]:
    """Each method's overall score; for the first chapter, its events, speed and cadence."""
    rows = results.content["results"]
    if results.content["chapter"] == "gait_data":
        sides = ("left", "right", "asymmetry")
        rows = [r for r in rows if r["metric"] in OF_GAIT_DATA and r.get("class") not in sides]
        rows = [row for row in rows if "label" not in row]
    else:
        overall = [row for row in rows if row.keys() <= FIGURES]
        metric = next((m for m in SCORES if any(row["metric"] == m for row in overall)), None)
        rows = [row for row in overall if row["metric"] == metric]
    figures = []
    for row in rows:
        folds = len(row.get("per_fold", ()))
        resampled = folds
        if results.content["chapter"] == "anomalous_features":  # a fold is a quarter of the people
            resampled = folds * results.content["dataset"]["people"] // 4
        ends = tuple(row["ci"]) if resampled >= ENOUGH_FOR_AN_INTERVAL and row.get("ci") else None
        figures.append(
            Figure(
                row["method"],
                row["metric"],
                row.get("class", ""),
                row["value"],
                ends,
                folds or None,
            )
        )
    return figures


def data_in_words(about: Mapping[str, Any]) -> str:
    """A ``dataset`` of ``metrics.json``, saying whether it is real."""
    kind = "simulated" if about["simulated"] else "real"
    name = SIMULATED.get(about["name"], f"{about['name']} ({kind} data)")
    return f"{name}, a partial copy" if about["partial"] else name
