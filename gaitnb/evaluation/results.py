"""``metrics.json``: what a chapter run found, in the form that ``data/results/`` keeps too."""

import json
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.evaluation.intervals import interval, pooled
from gaitnb.evaluation.metrics import confusion, per_class
from gaitnb.files import write_atomically

FORMAT = 1
FIGURES = {"method", "metric", "value", "ci", "per_fold", "predicted"}  # other keys are tags
SHARES = {"accuracy", "balanced_accuracy", "sensitivity", "specificity", "recall", "auc"}
SHARES |= {"tuning_accuracy", "tuning_trial"}

Row = dict[str, Any]


def result_rows(predictions: pd.DataFrame, **tags: str) -> list[Row]:
    """Summarise predictions as rows of ``metrics.json``, each carrying ``tags``."""
    rows: list[Row] = []
    for method, table in predictions.groupby("method", sort=False):
        fits = table.drop_duplicates(["fold", "seed"])
        is_numeric = table["predicted"].dtype.kind == "f"
        found = list(_number_rows(table) if is_numeric else _class_rows(table))
        found.append({"metric": "parameters", "value": float(fits["parameters"].max())})
        found.append({"metric": "training_seconds", "value": fits["seconds"].sum()})
        rows += [{"method": method, **tags, **row} for row in found if math.isfinite(row["value"])]
    return rows


def _class_rows(table: pd.DataFrame) -> Iterator[Row]:
    """One method's accuracy and loss, and then its figures for each class."""
    right = table["label"] == table["predicted"]
    counts = confusion(table)
    yield _over_people("accuracy", right, table)
    yield _over_people("loss", table["loss"], table)
    if not _has_a_fold_each(table):
        yield by_person("accuracy", right, table["subject"])

    for label, scores in per_class(counts).iterrows():
        answers = counts.loc[label].to_dict()
        count = {"metric": "count", "value": sum(answers.values()), "predicted": answers}
        yield {"class": label, **count}
        for metric, value in scores.items():
            yield {"class": label, "metric": metric, "value": value}


def _number_rows(table: pd.DataFrame) -> Iterator[Row]:
    """One method's errors on a number, over all folds together.

    Every person counts alike, and the intervals are over them.
    """
    truth = table["label"].astype(float)
    error = table["predicted"] - truth
    centred = truth - truth.mean()
    parts = {"bias": error, "mae": error.abs(), "error2": error**2, "y": centred, "y2": centred**2}
    people = pd.DataFrame(parts).groupby(table["subject"], sort=False).mean()
    yield mean_of_folds("mae", people["mae"])
    yield mean_of_folds("bias", people["bias"])
    yield {"metric": "r2", **pooled(_explained, people.assign(count=1))}


def _explained(sums: pd.DataFrame) -> pd.Series:
    """R²: one, less the squared error as a share of the target's own spread."""
    spread = sums["y2"] - sums["y"] ** 2 / sums["count"]
    return 1 - sums["error2"] / spread.where(spread > 1e-9 * sums["y2"])


def _has_a_fold_each(table: pd.DataFrame) -> bool:
    """Whether the folds are the people: one in each, and nobody in two."""
    pairs = table[["fold", "subject"]].drop_duplicates() if "subject" in table else table[[]]
    return all(pairs[column].is_unique for column in pairs)


def _over_people(metric: str, scores: pd.Series, table: pd.DataFrame) -> Row:
    """The mean of the folds' means. Its interval is over people, however they were dealt."""
    folds = scores.groupby(table["fold"], sort=False)
    row = mean_of_folds(metric, folds.mean())
    if scores.notna().all() and not _has_a_fold_each(table):
        weights = 1 / folds.transform("size")  # so that every fold counts alike, as in the mean
        parts = pd.DataFrame({"scores": weights * scores, "weights": weights})
        people = parts.groupby(table["subject"]).sum()
        row |= pooled(lambda sums: sums["scores"] / sums["weights"], people, share=metric in SHARES)
    return row


def by_person(metric: str, scores: pd.Series, people: pd.Series) -> Row:
    """The row that ``Results.per_person`` reads, for a run whose folds are not its people."""
    own = scores.groupby(people, sort=False).mean()
    return {"metric": f"person_{metric}", "value": own.mean(), "per_fold": own.to_dict()}


def mean_of_folds(metric: str, scores: pd.Series) -> Row:
    """A row for one score for each person."""
    ci = interval(scores, share=metric in SHARES)
    return {"metric": metric, "value": scores.mean(), "ci": ci, "per_fold": scores.to_dict()}


@dataclass(frozen=True)
class Results:
    """The content of a ``metrics.json``, with ways to look things up.

    A lookup takes tags such as ``task="final test"``. With none, it finds the overall figure.
    """

    content: Mapping[str, Any]

    @classmethod
    def read(cls, path: str | Path) -> "Results":
        """Open a ``metrics.json`` of this release or an earlier one."""
        try:
            content = json.loads(Path(path).read_bytes())
            if content["format"] <= FORMAT:
                rows = content["results"]
                if not (isinstance(rows, list) and all(map(_is_row, rows))):
                    raise ValueError("a row is malformed")
                return cls(content)
        except (OSError, ValueError, KeyError, TypeError, RecursionError) as error:
            raise GaitnbError(
                f"{path} is missing, damaged or not a metrics.json. Give the file that a report "
                "wrote, or run the report again."
            ) from error
        raise GaitnbError(f"{path} is not in format {FORMAT} or earlier. Upgrade gaitnb.")

    def write(self, path: str | Path) -> None:
        """Write JSON with one line per row, which keeps a recorded run's changes readable."""
        head = [f' "{k}": {_json(v)},\n' for k, v in self.content.items() if k != "results"]
        rows = ",\n".join(f"  {_json(row)}" for row in self.content["results"])
        write_atomically(Path(path), f'{{\n{"".join(head)} "results": [\n{rows}\n ]\n}}\n'.encode())

    @property
    def methods(self) -> list[str]:
        """The methods that were scored, in order."""
        return list(dict.fromkeys(row["method"] for row in self.content["results"]))

    def find(self, method: str, metric: str, **tags: str) -> Row | None:
        """The row with exactly these tags, if there is one."""
        for row in self.content["results"]:
            its_tags = {key: value for key, value in row.items() if key not in FIGURES}
            if (row["method"], row["metric"], its_tags) == (method, metric, tags):
                return row
        return None

    def rows(self, metric: str | None = None, **tags: Any) -> list[Row]:
        """The rows that have this metric and these tags, and perhaps more. ``...`` is any value."""
        wanted = tags | {"metric": metric or ...}
        return [
            row
            for row in self.content["results"]
            if all(key in row and value in (..., row[key]) for key, value in wanted.items())
        ]

    def table(self, metric: str | None, index: Any, columns: Any, **tags: Any) -> pd.DataFrame:
        """The values of those ``rows``, laid out by two of their keys, or by lists of keys."""
        rows = pd.DataFrame(self.rows(metric, **tags))
        table = rows.pivot_table("value", index, columns, sort=False)
        return table.rename_axis(
            index=[None] * table.index.nlevels, columns=[None] * table.columns.nlevels
        )

    def value(self, method: str, metric: str = "accuracy", **tags: str) -> float:
        """One figure."""
        return self._row(method, metric, tags)["value"]

    def per_fold(self, method: str, metric: str = "accuracy", **tags: str) -> pd.Series:
        """One figure for each fold."""
        return pd.Series(self._row(method, metric, tags)["per_fold"], name=method)

    def per_person(self, method: str, metric: str = "accuracy", **tags: str) -> pd.Series:
        """One figure for each person, even if a fold held several. Paired tests use these."""
        is_apart = self.find(method, f"person_{metric}", **tags) is not None
        return self.per_fold(method, f"person_{metric}" if is_apart else metric, **tags)

    def confusion(self, method: str, **tags: str) -> pd.DataFrame:
        """Counts with a row per true label and a column per answer."""
        self._row(method, "accuracy", tags)
        labels = sorted({row["class"] for row in self.rows() if "class" in row})
        rows = [self.find(method, "count", **tags, **{"class": label}) for label in labels]
        counts = pd.DataFrame({row["class"]: row["predicted"] for row in rows if row}).T
        return counts.rename_axis(index="label", columns="predicted")

    def _row(self, method: str, metric: str, tags: Mapping[str, str]) -> Row:
        """``find``, which refuses if there is no such row."""
        row = self.find(method, metric, **tags)
        if row is None:
            raise GaitnbError(
                f"These results have no {metric} for {method}{f' with {tags}' if tags else ''}. "
                f"They cover: {', '.join(self.methods)}."
            )
        return row


def _is_row(row: Any) -> bool:
    """Whether it names its method and metric, and has numbers wherever we look for them."""
    if not isinstance(row, dict):
        return False
    tables = [row.get(key, {}) for key in ("per_fold", "predicted")]
    ends = row.get("ci") or [0, 0]
    if not (all(isinstance(t, dict) for t in tables) and isinstance(ends, list) and len(ends) == 2):
        return False
    numbers = [row.get("value"), *ends, *(n for table in tables for n in table.values())]
    is_named = all(isinstance(row.get(key), str) for key in ("method", "metric"))
    return is_named and all(isinstance(number, int | float) for number in numbers)


def _json(value: object) -> str:
    return json.dumps(value, allow_nan=False)
