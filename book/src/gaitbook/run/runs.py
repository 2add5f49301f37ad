"""One run of a chapter: its checked settings, its data, and the record of what it found."""

import math
import sys
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd
import torch

from gaitbook.run.chapter import Chapter, Profile
from gaitbook.run.data import Request
from gaitbook.run.declaring import declared
from gaitbook.run.parameters import (
    Parameters,
    check,
    check_not_set_again,
    given_to,
    jobs_of,
    takes_file,
)
from gaitbook.run.provenance import check_same_data, command_of, described, environment
from gaitbook.run.spreadsheets import csv_of_table
from gaitbook.run.studies import one_file
from gaitbook.run.suiting import check_signals, other_chapters
from gaitbook.run.warned import HEARD, first_of_a_new_run, of_the_profile
from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown
from gaitnb.evaluation import Fold, Results, evaluate
from gaitnb.evaluation.results import FIGURES, FORMAT, Row, result_rows
from gaitnb.files import check_writable, write_atomically
from gaitnb.io import Recording
from gaitnb.models import Method, Schedule, pick_device
from gaitnb.models.devices import device_of, leave_cores_free

PREDICTIONS = "predictions.csv"
OUR_HEADER = "\ufeffmethod,".encode()  # how that file starts
NAMING = ["file", "subject", "trial", "position", "label"]  # the columns that say which recording
BOOKKEEPING = ["loss", "parameters", "seconds", "prediction_seconds", "curve"]


@dataclass(kw_only=True, eq=False)
class Run:
    """What ``start`` gives a chapter.

    Attributes
    ----------
    data
        The data set, cut down if the profile asks for that.
    methods
        The names of the chapter's methods that this run scores.
    folds, variant_folds
        How many folds the main methods and their variants are scored on.
    train_on, file
        For a chapter that has these parameters beside ``dataset``: what they name, if anything.
    """

    chapter: Chapter = field(repr=False)
    parameters: Parameters
    data: Dataset
    methods: tuple[str, ...]
    folds: int
    variant_folds: int
    train_on: Dataset | None = None
    file: Dataset | None = None
    _started: float = field(repr=False)
    _rows: dict[tuple, list[Row]] = field(default_factory=dict, repr=False)
    _warnings: list[str] = field(default_factory=list, repr=False)
    _first_heard: int = field(default=0, repr=False)
    _answers: dict[tuple, pd.DataFrame] = field(default_factory=dict, repr=False)
    _notebook: Mapping[str, Any] = field(default_factory=dict, repr=False)

    @property
    def profile(self) -> Profile:
        return self.chapter.profiles[self.parameters.profile]

    @property
    def device(self) -> torch.device:
        """What the parameter ``device`` turned out to be."""
        return pick_device(self.parameters.device, heavy=self.profile.heavy)

    def schedule(self, stage: str) -> Schedule:
        """The profile's schedule for a stage of training, with ``epochs`` if that was given."""
        profile = self.profile
        if stage not in profile.epochs:
            raise unknown("stage", stage, profile.epochs)
        return Schedule(
            epochs=self.parameters.epochs or profile.epochs[stage],
            learning_rate=profile.learning_rate,
            patience=profile.patience,
        )

    def evaluate(
        self,
        methods: Mapping[str, Method],
        folds: Sequence[Fold],
        *,
        data: Dataset | None = None,
        **tags: Any,
    ) -> None:
        """Evaluate ``methods``, and add their figures to ``results`` under ``tags``.

        Those of the chapter's own methods that the ``methods`` parameter leaves out are skipped.
        ``data`` replaces the run's own, for a chapter that scores cycles.
        """
        predictions = self.predict(methods, folds, data=data, **tags)
        for name, table in predictions.groupby("method", sort=False):
            self._rows[name, *sorted(tags.items())] = result_rows(table, **tags)

    def predict(
        self,
        methods: Mapping[str, Method],
        folds: Sequence[Fold],
        *,
        data: Dataset | None = None,
        repeats: int | None = None,
        time_predictions: bool = False,
        curves: bool = False,
        **tags: str,
    ) -> pd.DataFrame:
        """``evaluate``'s table of predictions, for a chapter that has its own ways to score it.

        ``repeats`` replaces the profile's number of seeds. In ``predictions.csv``, each of the
        ``tags`` is a column.
        """
        chosen = self.asked_for(methods)
        if not (chosen and folds):
            return pd.DataFrame({"method": []})
        first = self.parameters.seed
        count = repeats or self.profile.seeds
        seeds = range(first, first + count) if count > 1 else None
        scored = self.data if data is None else data
        extras: dict[str, Any] = {"time_predictions": time_predictions, "curves": curves}
        if not self.chapter.in_the_book:
            extras["cache"] = "all"
        tables = []
        for jobs, group in groupby(chosen.items(), key=lambda item: self.jobs_for(item[1])):
            tables.append(evaluate(dict(group), scored, folds, seeds=seeds, jobs=jobs, **extras))
        predictions = pd.concat(tables, ignore_index=True)
        self.keep_answers(predictions, scored, **tags)
        return predictions

    def keep_answers(self, predictions: pd.DataFrame, data: Dataset, **tags: str) -> None:
        """Add what ``evaluation.evaluate`` gave for some ``data`` to ``predictions.csv``."""
        facts = data.index.columns.difference(NAMING)
        table = predictions.drop(columns=[*facts, *BOOKKEEPING], errors="ignore").assign(**tags)
        for fit, own in table.groupby(["method", "protocol", "fold"], sort=False):
            scored = frozenset(own["subject"])
            self._answers[*fit, scored, data.digest, *sorted(tags.items())] = own

    def asked_for(self, methods: Mapping[str, Method]) -> dict[str, Method]:
        """Without those of the chapter's own methods that the parameter ``methods`` leaves out."""
        left_out = self.chapter.needs.keys() - self.methods
        return {name: method for name, method in methods.items() if name not in left_out}

    def settings(self, stage: str, **changes: Any) -> dict[str, Any]:
        """A network's ``seed``, ``device`` and ``schedule``, with ``changes`` to the last."""
        schedule = replace(self.schedule(stage), **changes)
        # A method's own `auto` never takes MPS, since it cannot know the profile.
        device = "mps" if self.device.type == "mps" else self.parameters.device
        return {"schedule": schedule, "seed": self.parameters.seed, "device": device}

    def record(self, rows: Iterable[Row]) -> None:
        """Add other figures than ``evaluate``'s to ``results``, in place of any they repeat."""
        for row in rows:
            if math.isfinite(row["value"]):
                tags = sorted((key, value) for key, value in row.items() if key not in FIGURES)
                self._rows[row["method"], row["metric"], *tags] = [row]

    def warn(self, text: str) -> None:
        """Add a sentence to those that a report puts before its result."""
        self._warnings.append(text)

    @property
    def results(self) -> Results:
        """Everything evaluated so far."""
        settings = {k: v for k, v in vars(self.parameters).items() if k != "output_dir"}
        sets = {"dataset": described(self.data, self._dataset)}
        if self.train_on is not None:
            sets["train_on"] = described(self.train_on, settings["train_on"])
        content = {
            "format": FORMAT,
            "chapter": self.chapter.name,
            "command": command_of(self.chapter, settings | {"dataset": self._dataset}),
            "parameters": settings,
            **sets,
            **environment(str(self.device)),
            "seconds": round(time.monotonic() - self._started, 1),
            "warnings": list(dict.fromkeys([*self._warnings, *HEARD[self._first_heard :]])),
            "results": [row for rows in self._rows.values() for row in rows],
        }
        return Results(content)

    def save(self) -> None:
        """Write ``metrics.json`` and ``predictions.csv``, if the run has an ``output_dir``."""
        if not self.chapter.in_the_book:
            check_not_set_again(self._notebook, self.chapter.parameters)
        if not self.parameters.output_dir:
            return

        folder = Path(self.parameters.output_dir).expanduser()
        if self._answers:
            table = pd.concat(self._answers.values())
            table.insert(0, "method", table.pop("method"))
            write_atomically(folder / predictions_name(folder), csv_of_table(table))
        self.results.write(folder / "metrics.json")

    @property
    def _dataset(self) -> str:
        """What ``auto`` turned out to be. A file stands in the place of any data set."""
        if self.data is self.file:
            return "auto"
        if self.parameters.dataset == "auto" and not isinstance(self.chapter.data, Dataset):
            return self.data.name
        return self.parameters.dataset

    @property
    def jobs(self) -> int:
        """How many folds run at once on the CPU."""
        return jobs_of(self.parameters)

    def jobs_for(self, method: Method) -> int:
        """How many folds of a method run at once: by default, on a GPU they take turns."""
        return self.parameters.jobs or (self.jobs if device_of(method).type == "cpu" else 1)


def predictions_name(folder: Path) -> str:
    """``predictions.csv``, or a longer name if a reader's own table already has that one."""
    path = folder / PREDICTIONS
    if path.is_file() and not path.read_bytes().startswith(OUR_HEADER):
        return f"gaitnb_{PREDICTIONS}"
    return PREDICTIONS


def start(chapter: str, notebook: Mapping[str, Any] | None = None, **declaration: Any) -> Run:
    """Check the parameters among a notebook's ``globals()`` and load the data.

    Every mistake that can be found before training is refused here.

    Parameters
    ----------
    chapter
        Its name as a report, such as ``skeleton_pressure``; or any other for one of your own.
    notebook
        Its variables, by default the caller's. Those that are no parameter are ignored, and a
        missing one has its default.
    declaration
        For a chapter of your own: its ``question``, ``data``, ``methods`` and so on. The guide's
        page on that explains them.

    Returns
    -------
    Run
        With the data, the profile's settings, and the results as they come.

    Examples
    --------
    >>> import gaitbook
    >>> run = gaitbook.start("skeleton_pressure", {"dataset": "simulated", "profile": "smoke"})
    >>> run.data.source, run.folds
    ('simulated walkers', 2)
    """
    started = time.monotonic()
    first_heard = first_of_a_new_run()
    spec = declared(chapter, declaration)
    notebook = sys._getframe(1).f_globals if notebook is None else notebook
    plain = [name for name, kind in spec.parameters.items() if kind not in (Recording, Dataset)]
    unset = [name for name in plain if name not in notebook and name not in spec.preset]
    if unset:
        raise GaitnbError(f"The parameter {unset[0]} has no value. Set it in the parameters cell.")
    parameters = check(spec, given_to(spec, notebook))
    check_not_set_again(notebook, vars(parameters))
    profile = spec.profiles[parameters.profile]
    pick_device(parameters.device)
    leave_cores_free()

    file = one_file(vars(parameters)) if takes_file(spec) and vars(parameters)["file"] else None
    try:
        design = spec.prepare(Request(spec, parameters, file))
        check_signals(spec, design.data)
    except GaitnbError as error:
        raise GaitnbError(
            f"{error}{'' if file else other_chapters(spec, parameters.dataset)}"
        ) from None
    data = _capped(design.data, profile.trials)
    most = design.folds
    if design.train_on is not None:
        profile = replace(profile, folds=None)
    if parameters.folds and parameters.folds > most:
        raise GaitnbError(
            f"folds cannot be {parameters.folds}: each fold scores {design.each}, and "
            f"{data.source} has {most}. Give a number from 1 to {most}."
        )
    methods = _methods(spec, profile, parameters, data)
    folds = min(parameters.folds or profile.folds or most, most)
    named = parameters.methods != "all"  # variants that are asked for by name get every fold
    variant_folds = folds if named else min(profile.variant_folds or folds, folds)
    run = Run(
        chapter=spec,
        parameters=parameters,
        data=data,
        methods=methods,
        folds=folds,
        variant_folds=variant_folds,
        train_on=design.train_on and _capped(design.train_on, profile.trials),
        file=file,
        _started=started,
        _warnings=of_the_profile(spec, parameters.profile),
        _first_heard=first_heard,
        _notebook=notebook,
    )
    if parameters.output_dir:
        folder = Path(parameters.output_dir).expanduser()
        check_writable(folder)
        check_same_data(folder / "metrics.json", run.results)
    return run


def _capped(data: Dataset, trials: int | None) -> Dataset:
    kinds = [c for c in ("subject", "label", "position", "pattern") if c in data.index]
    if trials:
        return data.take(data.index.groupby(kinds).head(trials).index)
    return data


def _methods(
    chapter: Chapter, profile: Profile, parameters: Parameters, data: Dataset
) -> tuple[str, ...]:
    possible = [
        name
        for name, needs in chapter.needs.items()
        if all(data.has(need) or need in data.index for need in needs)
    ]
    if parameters.methods == "all":
        usual = (m for m in possible if m in chapter.methods or profile.variant_folds != 0)
        return tuple(method for method in usual if method not in profile.leaves_out)
    for name in parameters.methods:
        if name not in possible:
            raise GaitnbError(
                f"{name} needs {' and '.join(chapter.needs[name])} data, which {data.source} does "
                f"not all have. Choose from: {', '.join(possible)}."
            )
    always = [name for name, entry in chapter.entries.items() if entry.always]
    return tuple(dict.fromkeys([*parameters.methods, *always]))
