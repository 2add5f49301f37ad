"""Check a chapter's parameters, whether typed in a cell, at a shell or for papermill."""

import ast
import math
import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, make_dataclass, replace
from numbers import Integral
from pathlib import Path
from typing import Any

from gaitnb.course.chapters import Chapter
from gaitnb.datasets.dataset import SIMULATED
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import find_study
from gaitnb.errors import GaitnbError, unknown
from gaitnb.io.options import OPTIONS, Reading

DATA = {"dataset", "train_on", "reference"}  # each is a name, or the path of a study
PATHS = {*DATA, "output_dir", "file", "marker_map"}
KINDS = {kind.__name__: kind for kind in (int, float, bool, str, Path)}  # of a reader's parameter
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
    height_m: float | str | None = None


@dataclass(frozen=True, kw_only=True)
class WalkParameters(FileParameters):
    """Those of a chapter that shows walks against a band of other people's."""

    reference: str | None = "auto"


@dataclass(frozen=True, kw_only=True)
class TransferParameters(FileParameters):
    """Those of a chapter that can train on another data set than the one that it scores."""

    train_on: str | None = None


@dataclass(frozen=True, kw_only=True)
class TaskParameters(Parameters):
    """Those of a chapter that has several tasks."""

    task: str


def defaults(chapter: Chapter) -> Parameters:
    """A chapter's parameters as they are if none is given."""
    if chapter.tasks:
        usual: Parameters = TaskParameters(task=next(iter(chapter.tasks)))
    elif chapter.transfers:
        usual = TransferParameters()
    elif chapter.measures:
        usual = WalkParameters()
    elif chapter.takes_file:
        usual = FileParameters()
    elif not chapter.own_parameters:
        usual = Parameters()
    else:
        own = [(name, Any, None) for name in chapter.own_parameters]
        usual = make_dataclass("Parameters", own, bases=(Parameters,), frozen=True)()
    return replace(usual, **chapter.preset)


def check(chapter: Chapter, given: Mapping[str, Any]) -> Parameters:
    """Return ``given`` with its defaults and proper types, or refuse it with the choices."""
    values = vars(defaults(chapter)).copy()
    for name in given:
        if name not in values:
            raise unknown("parameter", name, values)
    values |= given
    for name in values.keys() & paths_of(chapter):
        values[name] = _path(name, values[name])
    if values["dataset"] not in ("auto", *chapter.cohorts, *registry()):
        find_study(values["dataset"] or "", also=("auto", *chapter.cohorts))
    if str(values.get("train_on", "")).lower() == "none":
        values["train_on"] = None
    if values.get("train_on") not in (None, "simulated", *registry()):
        find_study(values["train_on"], also=("simulated",))
    if chapter.measures:
        values["reference"] = _reference(values["reference"])
    for name, kind in chapter.own_parameters.items():
        values[name] = _own(name, values[name], kind)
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


def paths_of(chapter: Chapter) -> set[str]:
    """The parameters whose value may be a path."""
    return PATHS | {name for name, kind in chapter.own_parameters.items() if kind is Path}


def is_path(chapter: Chapter, name: str, value: Any) -> bool:
    """Whether this value is a path, and not the name of a data set."""
    named = name in DATA and str(value).lower() in ("auto", "none", *SIMULATED, *registry())
    given = isinstance(value, str | os.PathLike) and value != ""
    return name in paths_of(chapter) and given and not named


def anchored(chapter: Chapter, values: Mapping[str, Any], start: Path) -> dict[str, Any]:
    """With whole paths for those that count from ``start``, if a kernel will run elsewhere.

    A reader's notebook runs in its own folder, as it does in JupyterLab.
    """
    if not chapter.typed or chapter.notebook.parent == Path.cwd():
        return dict(values)
    return {
        name: str(start / Path(value).expanduser()) if is_path(chapter, name, value) else value
        for name, value in values.items()
    }


def _reference(value: str | None) -> str | None:
    if value is None or value.lower() == "none":
        return None
    if value not in ("auto", "simulated", *registry()):
        find_study(value, also=("auto", "none", "simulated"))
    return value


def _own(name: str, value: Any, kind: Any) -> Any:
    """A value of one of ``KINDS`` or of a list of choices, which may have been typed as text."""
    if kind is Path or value is None:
        return value
    if kind is str:
        return str(value)
    if kind in (int, float):
        with suppress(ValueError):
            if math.isfinite(number := kind(str(value))):
                return number
        raise GaitnbError(f"{name} cannot be {value!r}. Give a {'whole ' * (kind is int)}number.")
    choices = [True, False] if kind is bool else kind
    for choice in choices:
        if value == choice or str(value).lower() == str(choice).lower():
            return choice
    raise unknown(name, value, map(str, choices))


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
