"""Check a chapter's parameters, whether typed in a cell, at a shell or for papermill."""

import ast
import math
import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, make_dataclass, replace
from functools import cache
from numbers import Integral
from pathlib import Path
from typing import Any

import joblib

from gaitbook.run.chapter import Chapter
from gaitnb.datasets.dataset import SIMULATED, Dataset
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import find_study
from gaitnb.errors import GaitnbError, unknown
from gaitnb.io import Recording
from gaitnb.io.options import OPTIONS, Reading
from gaitnb.models.device_names import check_device_name
from gaitnb.progress import is_live

PATHS = {"output_dir", "file", "marker_map"}
# What a chapter's own parameter may be. A Recording is the parameter `file`, and brings the options
# of `gaitnb.read` with it. A Dataset is the name of one, or the path of a study.
KINDS = {kind.__name__: kind for kind in (int, float, bool, str, Path, Recording, Dataset)}
MOST_JOBS = 4  # unless asked for more: each holds its own copy of PyTorch and the data
LEFT_TO_THE_PROFILE = ("", "none", "auto")


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The parameters of every chapter, with their defaults. The book's Reference explains them."""

    dataset: str = "auto"
    profile: str = "auto"
    methods: str | tuple[str, ...] = "all"
    protocol: str = "subject"
    folds: int | None = None
    epochs: int | None = None
    seed: int = 0
    device: str = "auto"
    jobs: int | None = None
    output_dir: str | None = None


def defaults(chapter: Chapter) -> Parameters:
    """A chapter's parameters as they are if none is given."""
    names: list[str] = []
    for name, kind in chapter.parameters.items():
        names += [name, *OPTIONS] if kind is Recording else [name]
    return _with_fields(*names)(**chapter.preset)


@cache
def _with_fields(*names: str) -> type[Parameters]:
    fields = [(name, Any, None) for name in names]
    return make_dataclass("Parameters", fields, bases=(Parameters,), frozen=True, kw_only=True)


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
    for name, kind in chapter.parameters.items():
        if kind is Dataset:
            values[name] = _data_name(values[name], chapter.preset.get(name))
        elif kind is Recording:
            Reading.with_options(**{option: values[option] for option in OPTIONS})
        else:
            values[name] = _own(name, values[name], kind)
    check_device_name(values["device"])
    values["profile"] = profile_of(chapter, values)
    choices = {"profile": list(chapter.profiles), "protocol": ["subject", "paper"]}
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


def profile_of(chapter: Chapter, values: Mapping[str, Any]) -> str:
    """``auto`` is ``full`` for a reader's study, whose scores they will quote; else ``quick``."""
    if values["profile"] != "auto":
        return values["profile"]
    if is_path(chapter, "dataset", values["dataset"]):
        return "full"
    return "quick"


def given_to(chapter: Chapter, notebook: Mapping[str, Any]) -> dict[str, Any]:
    """The parameters among a running notebook's variables, with any that papermill added.

    papermill only warns about a misspelt name, and ``check`` refuses it.
    """
    names = [name for name in vars(defaults(chapter)) if name in notebook]
    return {name: notebook.get(name) for name in [*names, *_injected(notebook)]}


def _injected(notebook: Mapping[str, Any]) -> dict[str, str]:
    """Each value that papermill set, as its ``repr``. Its cell is in IPython's history."""
    found: dict[str, str] = {}
    for cell in notebook.get("In", []):
        if cell.startswith("# Parameters\n"):
            assignments = [line for line in ast.parse(cell).body if isinstance(line, ast.Assign)]
            found |= {ast.unparse(a.targets[0]): ast.unparse(a.value) for a in assignments}
    return {name: code for name, code in found.items() if not name.startswith("PAPERMILL_")}


def check_not_set_again(notebook: Mapping[str, Any], names: Iterable[str]) -> None:
    """Refuse a run in which a later cell has overruled what papermill was given."""
    if is_live():  # then somebody is trying things out in a notebook that once ran so
        return
    for name, code in _injected(notebook).items():
        if name in names and repr(notebook.get(name)) != code:
            raise GaitnbError(
                f"{name} was given as {code}, but a later cell sets it again. Set every "
                "parameter in one cell, tagged parameters, above gaitbook.start."
            )


def jobs_of(parameters: Parameters) -> int:
    """How many processes share the work. At ``smoke`` it is over before they would have started."""
    usual = 1 if parameters.profile == "smoke" else min(joblib.cpu_count(), MOST_JOBS)
    return parameters.jobs or usual


def takes_file(chapter: Chapter) -> bool:
    return Recording in chapter.parameters.values()


def data_of(chapter: Chapter) -> set[str]:
    """The parameters that name a data set."""
    return {"dataset"} | {name for name, kind in chapter.parameters.items() if kind is Dataset}


def paths_of(chapter: Chapter) -> set[str]:
    """The parameters whose value may be a path."""
    own = {name for name, kind in chapter.parameters.items() if kind is Path}
    return PATHS | data_of(chapter) | own


def is_path(chapter: Chapter, name: str, value: Any) -> bool:
    """Whether this value is a path, and not the name of a data set."""
    named = name in data_of(chapter) and str(value).lower() in (
        "auto",
        "none",
        *SIMULATED,
        *registry(),
    )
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


def _data_name(value: str | None, default: str | None) -> str | None:
    """Only a parameter whose default is ``auto`` has a meaning for that."""
    if value is None or value.lower() == "none":
        return None
    words = ("auto", "none", "simulated") if default == "auto" else ("simulated",)
    if value not in (*words, *registry()):
        find_study(value, also=words)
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
