"""The data files of a teacher's own task: those beside it that its cells name."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from gaitbook.teaching.cells import Cell, mark, released
from gaitnb.errors import GaitnbError

MOST_MB = 200
QUOTED = re.compile(r""""([^"\n]+)"|'([^'\n]+)'|`([^`\n]+)`""")
FILE_NAME = re.compile(r"[\w./-]{1,200}\.\w{1,8}")
HIDDEN = re.compile(r"(?is)BEGIN[ _]+HIDDEN TESTS.*?END[ _]+HIDDEN TESTS")


def attached(cells: Iterable[Cell], notebook: Path, *, secrets: bool) -> dict[str, bytes]:
    """By their paths from the notebook's folder.

    Without ``secrets``, only those that a student can see named: by their own name, or by a folder
    or a pattern, unless a hidden test names them.
    """
    cells = list(cells)
    if secrets:
        named, covered = _named_in([cell["source"] for cell in cells], notebook)
    else:
        named, covered = _named_in(map(released, cells), notebook)
        checks = [cell["source"] for cell in cells if mark(cell, "grade")]
        covered -= _named_in(HIDDEN.findall("\n".join(checks)), notebook)[0]
    paths = sorted(named | covered)
    if sum(path.stat().st_size for path in paths) > MOST_MB * 10**6:
        raise GaitnbError(
            f"The files that {notebook} names hold over {MOST_MB} MB. Keep the task in a folder "
            "with only its own data."
        )
    return {path.relative_to(notebook.parent).as_posix(): path.read_bytes() for path in paths}


def _named_in(texts: Iterable[str], notebook: Path) -> tuple[set[Path], set[Path]]:
    """The files that are named outright, and those that a folder or a pattern covers."""
    text = "\n".join(texts)
    named = set()
    covered = set()
    for word in {*map("".join, QUOTED.findall(text)), *FILE_NAME.findall(text)}:
        pattern = re.sub(r"\{.*?\}", "*", word.replace("\\", "/"))  # as in f"walk{n}.csv"
        if not re.search(r"\w", pattern) or ".." in pattern or Path(pattern).is_absolute():
            continue
        with suppress(OSError, ValueError, NotImplementedError):  # most text is no path
            if (notebook.parent / pattern).is_file():
                named.add(notebook.parent / pattern)
            elif "*" not in pattern or re.search(r"\.\w+$|\w/", pattern):
                for path in notebook.parent.glob(pattern):
                    covered |= {path, *path.rglob("*")}

    def is_data(path: Path) -> bool:
        is_hidden = any(part.startswith(".") for part in path.relative_to(notebook.parent).parts)
        return path.is_file() and path != notebook and path.suffix != ".ipynb" and not is_hidden

    return set(filter(is_data, named)), set(filter(is_data, covered))
