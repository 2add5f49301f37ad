"""A grid: a YAML file that maps parameters to lists of values."""

import glob
import math
from collections.abc import Mapping
from itertools import product
from pathlib import Path
from typing import Any

import yaml

from gaitbook.run.chapter import Chapter
from gaitbook.run.parameters import anchored, check, data_of, is_path
from gaitnb import models
from gaitnb.datasets.dataset import natural_order
from gaitnb.datasets.manifest import manifest_in
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import receipt_of
from gaitnb.errors import GaitnbError

FORMAT = "1"
MOST_RUNS = 10_000
EXAMPLE = "Write a line for each parameter, such as `seed: [0, 1, 2]` or `file: '*.c3d'`."


def read_grid(path: Path) -> dict[str, list[Any]]:
    """Values stay as typed, where YAML would turn ``010`` into 8 and ``no`` into False."""
    try:
        root = yaml.compose(path.read_bytes(), yaml.SafeLoader)
    except OSError as error:
        raise GaitnbError(
            f"Cannot read the grid {path}: {error.strerror}. Check the path."
        ) from None
    except (yaml.YAMLError, RecursionError) as error:
        place = getattr(error, "problem_mark", None)
        fault = f"is not YAML near line {place.line + 1}" if place else "is not text in UTF-8"
        raise GaitnbError(f"The grid {path} {fault}. {EXAMPLE}") from None
    if not isinstance(root, yaml.MappingNode) or not root.value:
        raise GaitnbError(f"The grid {path} names no parameters. {EXAMPLE}")
    grid: dict[str, list[Any]] = {}
    for key, node in root.value:
        name = str(_text(key, path))
        if name in grid:
            raise GaitnbError(f"The grid {path} has {name} twice. Put its values in one list.")
        grid[name] = [
            [_text(part, path) for part in value.value] if _is_list(value) else _text(value, path)
            for value in (node.value if _is_list(node) else [node])
        ]
    if grid.pop("format", [FORMAT]) != [FORMAT]:
        raise GaitnbError(f"The grid {path} is not in format {FORMAT}. Upgrade gaitnb.")
    return grid


def _is_list(node: yaml.Node) -> bool:
    return isinstance(node, yaml.SequenceNode)


def _text(node: yaml.Node, path: Path) -> str | None:
    if not isinstance(node, yaml.ScalarNode):
        line = node.start_mark.line + 1
        raise GaitnbError(f"The grid {path} is nested too deeply on line {line}. {EXAMPLE}")
    return None if node.tag.endswith(":null") else node.value


def combinations(
    chapter: Chapter, grid: Mapping[str, Any], fixed: Mapping[str, Any], *, here: bool = True
) -> list[dict[str, Any]]:
    """Each distinct run's checked parameters; or one error with all that is wrong with them.

    Unless the runs are ``here``, this machine need not have their device.
    """
    twice = sorted(grid.keys() & fixed.keys())
    if twice:
        raise GaitnbError(f"{twice[0]} is both in the grid and after -p. Keep one of them.")
    if "output_dir" in (*grid, *fixed):
        raise GaitnbError("Each run gets its own output_dir, inside --out. Leave that out.")
    lists = {k: list(v) if isinstance(v, list | tuple | range) else [v] for k, v in grid.items()}
    empty = [name for name, values in lists.items() if not values]
    if empty:
        raise GaitnbError(f"The grid has no values for {empty[0]}. Give some, or remove its line.")
    lists = {name: _matched(chapter, name, values) for name, values in lists.items()}
    count = math.prod(map(len, lists.values()))
    if count > MOST_RUNS:
        raise GaitnbError(f"The grid has {count:,} runs. Split it into grids of {MOST_RUNS:,}.")
    runs = {}
    faults = []
    for values in product(*lists.values()):
        given = {**fixed, **dict(zip(lists, values, strict=True))}
        try:
            checked = vars(check(chapter, anchored(chapter, given, Path.cwd())))
            _check_present(chapter, checked, here)
            runs[repr(checked)] = {name: checked[name] for name in given}
        except GaitnbError as error:
            faults.append(str(error))
    if faults:
        listed = "".join(f"\n- {fault}" for fault in dict.fromkeys(faults))
        raise GaitnbError(f"Nothing was run, because the grid has mistakes.{listed}")
    return list(runs.values())


def _matched(chapter: Chapter, name: str, values: list[Any]) -> list[Any]:
    """With the paths that each pattern matches. A file's own name may look like a pattern."""
    found = []
    for value in values:
        path = Path(value).expanduser() if is_path(chapter, name, value) else Path()
        if path.exists() or not set("*?[") & set(str(path)):
            found.append(value)
            continue
        paths = glob.glob(str(path), recursive=True)  # noqa: PTH207  (it skips hidden files)
        if name in data_of(chapter):
            paths = [each for each in paths if manifest_in(Path(each))]
        if not paths:
            raise GaitnbError(f"No {name} matches {value}. Patterns count from the current folder.")
        found += sorted(paths, key=natural_order)
    return found


def _check_present(chapter: Chapter, parameters: Mapping[str, Any], here: bool) -> None:
    for name in map(parameters.get, sorted(data_of(chapter))):
        if name in registry() and not receipt_of(name):
            raise GaitnbError(f"{name} is not on disk. Run `gaitnb data fetch {name}`.")
    file = parameters.get("file")
    if file and not Path(file).expanduser().exists():
        raise GaitnbError(f"There is no file {file}. Give its path from the current folder.")
    if here and parameters["device"] not in ("auto", "cpu"):
        models.pick_device(parameters["device"])
