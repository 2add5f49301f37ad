"""``gaitnb compare``: is any method worse than it was, on the same people?"""

import csv
import json
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

import pandas as pd

from gaitbook.reporting.pooling import has_people, mean_scores
from gaitbook.run.headline import ERROR, Figure, data_in_words, overall_scores
from gaitbook.viz.numbers import with_interval, written
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Results, interval

FORMAT = 1
POOLED = ("seed", "jobs", "output_dir")  # parameters in which one setting's runs may differ
QUESTION = ("protocol", "task", "target", "only")  # and those that say what is asked of the data
Runs = list[Results]


@dataclass(frozen=True)
class Change:
    """One method's score in one setting of a batch. The ``difference`` is new less old."""

    setting: str
    method: str
    metric: str
    old: float
    new: float
    difference: float
    ci: tuple[float, float]
    pairs: int
    verdict: str


@dataclass
class Comparison:
    """The ``changes``, and ``notes`` on the runs. ``is_whole`` unless one has failed."""

    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    is_whole: bool = True

    @property
    def status(self) -> int:
        if any(change.verdict == "worse" for change in self.changes):
            return 1
        return 0 if self.is_whole else 2

    def as_json(self) -> str:
        return json.dumps({"format": FORMAT, "status": self.status, **asdict(self)}, indent=1)

    def as_text(self) -> str:
        rows = []
        for change in self.changes:
            least = None if change.metric == ERROR else 3
            old, new = written([change.old, change.new], least)
            gap = with_interval(change.difference, change.ci, least, sign=True)
            row = asdict(change) | {"old": old, "new": new, "difference": gap}
            rows.append({name: text for name, text in row.items() if name != "ci" and text})
        table = pd.DataFrame(rows).rename(columns={"difference": "new - old (95% interval)"})
        return "\n".join([table.to_string(index=False), *self.notes])


def compare(old: str | Path, new: str | Path, *, tolerance: float = 0) -> Comparison:
    """Compare two reports' folders, or two batches'.

    Each person's score is averaged over the seeds, and subtracted from their own. A method is worse
    if the whole 95% interval of that difference is worse than the ``tolerance``, which is a
    fraction or in the target's unit. Runs that cannot be compared raise a ``GaitnbError``.
    """
    if not 0 <= tolerance < math.inf:
        raise GaitnbError(f"--tolerance cannot be {tolerance}. Give a number from 0 up.")
    comparison = Comparison()
    sides = [_runs_in(Path(place).expanduser(), comparison) for place in (old, new)]
    varied = _varied(sides[0]) | _varied(sides[1])
    before, after = (_by_setting(runs, varied) for runs in sides)

    for setting in before | after:
        if setting in before and setting in after:
            _check_comparable([*before[setting], *after[setting]])
            _add_changes(comparison, setting, before[setting], after[setting], tolerance)
        else:
            comparison.notes.append(f"Only one of the two has the setting {setting}.")
    if not comparison.changes:
        raise GaitnbError(
            " ".join(["No method was scored on two or more people in both.", *comparison.notes])
        )

    warnings = [text for run in sides[1] for text in run.content.get("warnings", ())]
    comparison.notes += [f"Data: {data_in_words(run.content['dataset'])}." for run in sides[1]]
    comparison.notes = list(dict.fromkeys([*comparison.notes, *warnings]))
    return comparison


def _runs_in(place: Path, comparison: Comparison) -> Runs:
    """A batch's summary lists its runs. Its folder may also hold some of an earlier grid."""
    if not (place / "summary.csv").is_file():
        return [_read(place / "metrics.json" if place.is_dir() else place)]

    runs = []
    with (place / "summary.csv").open(encoding="utf-8-sig", errors="replace", newline="") as file:
        states = {row.get("run"): row.get("status") for row in csv.DictReader(file)}
    if None in states:
        raise GaitnbError(f"The summary.csv of {place} has been changed. Run its batch again.")
    for name, status in states.items():
        if status == "finished":
            runs.append(_read(place / "runs" / str(name) / "metrics.json"))
        else:
            comparison.notes.append(f"The run {name} of {place} has failed.")
            comparison.is_whole = False
    return runs


def _read(path: Path) -> Results:
    results = Results.read(path)
    if not {"chapter", "parameters", "dataset"} <= results.content.keys():
        raise GaitnbError(f"{path} is not from a chapter's run. Give a report's folder.")
    return results


def _varied(runs: Runs) -> set[str]:
    """The parameters in which a batch's settings differ."""
    table = pd.DataFrame([run.content["parameters"] for run in runs]).map(repr)
    return {name for name in table if table[name].nunique() > 1 and name not in POOLED}


def _by_setting(runs: Runs, varied: set[str]) -> dict[str, Runs]:
    settings = defaultdict(list)
    for run in runs:
        given = run.content["parameters"]
        settings[", ".join(f"{name} {given.get(name)}" for name in sorted(varied))].append(run)
    return settings


def _check_comparable(runs: Runs) -> None:
    first, *others = (dict(_what_is_asked(run)) for run in runs)
    for other in others:
        for name, value in first.items():
            if other[name] != value:
                raise GaitnbError(
                    f"These runs cannot be compared. One has the {name} {value}, and another "
                    f"{other[name]}."
                )


def _what_is_asked(run: Results) -> Iterator[tuple[str, object]]:
    """All that must be equal, from the plainest to the finest."""
    yield "chapter", run.content["chapter"]
    for name in QUESTION:
        yield name, run.content["parameters"].get(name)
    for key in ("dataset", "train_on"):
        about = run.content.get(key, {})
        yield key, data_in_words(about) if about else None
        yield f"number of recordings in its {key}", about.get("recordings")
        yield f"{key}'s digest", about.get("digest")


def _add_changes(
    comparison: Comparison, setting: str, old: Runs, new: Runs, tolerance: float
) -> None:
    figures = {figure.method: figure for run in (*old, *new) for figure in overall_scores(run)}
    for method, figure in figures.items():
        change = _change(setting, figure, old, new, tolerance)
        if change:
            comparison.changes.append(change)
        else:
            where = f" with {setting}" if setting else ""
            comparison.notes.append(
                f"{method}{where} was not scored on two or more people in both."
            )


def _change(
    setting: str, figure: Figure, old: Sequence[Results], new: Sequence[Results], tolerance: float
) -> Change | None:
    if figure.metric != ERROR and tolerance >= 1:
        raise GaitnbError("--tolerance is a fraction here. For two points of accuracy, give 0.02.")
    by_person = has_people([*old, *new], figure)
    sides = [mean_scores(runs, figure, by_person=by_person) for runs in (old, new)]
    before, after = sides[0].align(sides[1], join="inner")
    changes = (after - before).round(12)  # which drops the dust of a mean over seeds
    ends = interval(changes)
    if not ends:
        return None

    least_gain, most_gain = sorted(-end if figure.metric == ERROR else end for end in ends)
    verdict = "no clear change"
    if most_gain < 0:
        verdict = "worse" if most_gain < -tolerance else "within the tolerance"
    elif least_gain > 0:
        verdict = "better"
    means = before.mean(), after.mean(), changes.mean()
    return Change(setting, figure.method, figure.metric, *means, ends, len(changes), verdict)
