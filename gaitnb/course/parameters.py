"""Check a chapter's parameters, whether typed in a cell, at a shell or for papermill."""

import ast
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

from gaitnb.course.chapters import Chapter
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import find_study
from gaitnb.errors import GaitnbError, unknown
from gaitnb.io.options import OPTIONS, Reading

PATHS = {"dataset", "train_on", "output_dir", "file", "marker_map"}
LEFT_TO_THE_PROFILE = ("", "none", "auto")


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The parameters of every chapter, with their defaults. ``book/guide/reports.md`` explains."""

    dataset: str = "auto"
    profile: str = "quick"
    methods: str | tuple[str, ...] = "all"
    protocol: str = "subject"
    folds: int | None = None
    epochs: int | None = None
    seed: int = 0
    device: str = "auto"
    jobs: int | None = None
    output_dir: str | None = None


@dataclass(frozen=True, kw_only=True)
class FileParameters(Parameters):
    """Those of a chapter that also takes a ``file``, with the options of ``gaitnb.read``."""

    file: str | None = None
    rate_hz: float | str | None = None
    units: str | None = None
    up: str | None = None
    marker_map: str | None = None
    person: int | str | None = None


@dataclass(frozen=True, kw_only=True)
class TransferParameters(FileParameters):
    """Those of a chapter that can train on another data set than the one that it scores."""

    train_on: str | None = None


@dataclass(frozen=True, kw_only=True)
class TaskParameters(Parameters):
    """Those of a chapter that has several tasks."""

    task: str


def defaults(chapter: Chapter) -> Parameters:
    if chapter.tasks:
        return TaskParameters(task=next(iter(chapter.tasks)))
    if chapter.transfers:
        return TransferParameters()
    return FileParameters() if chapter.takes_file else Parameters()


def check(chapter: Chapter, given: Mapping[str, Any]) -> Parameters:
    """Return ``given`` with its defaults and proper types, or refuse it with the choices."""
    values = vars(defaults(chapter)).copy()
    for name in given:
        if name not in values:
            raise unknown("parameter", name, values)
    values |= given
    for name in values.keys() & PATHS:
        values[name] = _path(name, values[name])
    if values["dataset"] not in ("auto", *chapter.cohorts, *registry()):
        find_study(values["dataset"] or "", also=("auto", *chapter.cohorts))
    if str(values.get("train_on", "")).lower() == "none":
        values["train_on"] = None
    if values.get("train_on") not in (None, "simulated", *registry()):
        find_study(values["train_on"], also=("simulated",))
    if chapter.takes_file:
        Reading.with_options(**{name: values[name] for name in OPTIONS})
    choices = {
        "profile": list(chapter.profiles),
        "protocol": ["subject", "paper"],
        "device": ["auto", "cpu", "cuda", "mps"],
    }
    choices |= {"task": list(chapter.tasks)} if chapter.tasks else {}
    for name, allowed in choices.items():
        if values[name] not in allowed:
            raise unknown(name, values[name], allowed)
    for name in ("folds", "epochs", "jobs"):
        if str(values[name]).strip().lower() in LEFT_TO_THE_PROFILE:
            values[name] = None
        elif name == "jobs" and str(values[name]) == "-1":
            values[name] = -1
        else:
            values[name] = _whole_number(name, values[name], least=1)
    values["seed"] = _whole_number("seed", values["seed"], least=0)
    values["methods"] = _methods(chapter, values["methods"])
    return replace(defaults(chapter), **values)


def given_to(chapter: Chapter, notebook: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters among a running notebook's variables, with any that papermill added.

    papermill only warns about a misspelt name. The cell that it injects is in IPython's history,
    so we read the names from there, and ``check`` refuses the ones it does not know.
    """
    names = [name for name in vars(defaults(chapter)) if name in notebook]
    for cell in notebook.get("In", []):
        if cell.startswith("# Parameters\n"):
            assignments = [line for line in ast.parse(cell).body if isinstance(line, ast.Assign)]
            names += [ast.unparse(assignment.targets[0]) for assignment in assignments]
    return {name: notebook.get(name) for name in names if not name.startswith("PAPERMILL_")}


def _whole_number(name: str, value: Any, *, least: int) -> int:
    is_text = isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,10}\s*", value)
    is_number = isinstance(value, Integral) and not isinstance(value, bool)
    if (is_text or is_number) and least <= int(value) < 2**32:
        return int(value)
    also = ", or -1 for one per core" if name == "jobs" else ""
    raise GaitnbError(f"{name} cannot be {value!r}. Give a whole number from {least} up{also}.")


def _methods(chapter: Chapter, value: Any) -> str | tuple[str, ...]:
    if isinstance(value, str):
        value = value.strip("[] ").split(",")
    listed = value if isinstance(value, Iterable) else [value]
    names = [name for item in listed if (name := str(item).strip("'\" "))]
    for name in names or [""]:
        if name != "all" and name not in chapter.needs:
            raise unknown("method", name, ["all", *chapter.needs])
    if "all" not in names:
        return tuple(dict.fromkeys(names))
    if len(names) > 1:
        raise GaitnbError("methods mixes `all` with names. Give either `all` or a list of names.")
    return "all"


def _path(name: str, value: Any) -> str | None:
    if value is None or value == "":
        return None
    if not isinstance(value, str | os.PathLike):
        raise GaitnbError(
            f"{name} arrived as {value!r}, not as text. papermill's -p turns 001 into 1: "
            "pass the path with -r instead."
        )
    return str(value)
