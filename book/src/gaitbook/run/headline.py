"""The few figures of a run that a report leads with, and that a batch compares."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from gaitbook.viz.numbers import written
from gaitbook.viz.tables import ENOUGH_FOR_AN_INTERVAL
from gaitnb.datasets.dataset import SIMULATED
from gaitnb.evaluation import Results
from gaitnb.evaluation.results import FIGURES, Row

SCORES = ("balanced_accuracy", "accuracy")  # the first of these that a run has
SHARES = (*SCORES, "found", "false")
ERROR = "mae"  # the score of a number, in its own unit


@dataclass(frozen=True)
class Figure:
    """One method's ``metric``, with its 95% interval if it has enough folds for one."""

    method: str
    metric: str
    of: str
    value: float
    interval: tuple[float, float] | None
    folds: int | None
    heading: str = ""  # for a metric that is no score

    @property
    def scale(self) -> int:
        return 100 if self.metric in SHARES else 1

    @property
    def merit(self) -> float:
        """The higher, the better."""
        return -self.value if self.metric == ERROR else self.value

    @property
    def name(self) -> str:
        if self.metric == ERROR:
            return "mean absolute error"
        return self.metric.replace("_", " ")

    @property
    def short(self) -> str:
        return self.numbers(self.value)[0] + self.unit

    @property
    def unit(self) -> str:
        return "%" if self.metric in SHARES else ""

    def numbers(self, *values: float, sign: bool = False) -> list[str]:
        """Values of this metric that are read together: shares in percent, or else three digits."""
        least = 1 if self.metric in SHARES else None
        return written([self.scale * value for value in values], least, sign=sign)

    @property
    def title(self) -> str:
        name = self.heading or (self.name if self.metric == ERROR else f"{self.name} (%)")
        return f"{self.of}: {name}" if self.of else name

    @property
    def text(self) -> str:
        value, *ends = self.numbers(self.value, *self.interval or ())
        return f"{value} ({' to '.join(ends)})" if ends else value


def figure_of(row: Row, *, heading: str = "", people: int = 0) -> Figure:
    """A row of ``metrics.json``, without an interval that rests on too few ``people``."""
    folds = len(row.get("per_fold", ()))
    is_sure = (people or folds) >= ENOUGH_FOR_AN_INTERVAL and row.get("ci")
    ends = tuple(row["ci"]) if is_sure else None
    of = row.get("class", "")
    return Figure(row["method"], row["metric"], of, row["value"], ends, folds or None, heading)


def overall_scores(results: Results, people_per_fold: float = 1) -> list[Figure]:
    """The usual headline: each method's overall score."""
    overall = [row for row in results.content["results"] if row.keys() <= FIGURES]
    metric = next((m for m in (*SCORES, ERROR) if any(row["metric"] == m for row in overall)), None)
    rows = [row for row in overall if row["metric"] == metric]
    figures = []
    for row in rows:
        scored = results.per_person(row["method"], row["metric"]) if "per_fold" in row else ()
        figures.append(figure_of(row, people=int(len(scored) * people_per_fold)))
    return figures


def data_in_words(about: Mapping[str, Any]) -> str:
    """A ``dataset`` of ``metrics.json``, saying whether it is real."""
    kind = "simulated" if about["simulated"] else "real"
    name = SIMULATED.get(about["name"], f"{about['name']} ({kind} data)")
    return f"{name}, a partial copy" if about["partial"] else name
