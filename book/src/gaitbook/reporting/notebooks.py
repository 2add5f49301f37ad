"""Read from a notebook's text what it declares, so that a mistake is refused before it runs."""

import ast
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.inputtransformer2 import TransformerManager

from gaitbook.run.catalogue import CHAPTERS, check_name
from gaitbook.run.chapter import Chapter
from gaitbook.run.declaring import EXAMPLE, FUNCTIONS, declared
from gaitbook.run.parameters import KINDS, anchored, defaults
from gaitnb.errors import GaitnbError

START = re.compile(r"([\w.]+\.)?start\(['\"]")  # a call that begins with a name in quotes


def find_chapter(name: str | Path) -> Chapter:
    """What ``gaitnb report`` was given: the name of a chapter, or the path of a notebook."""
    check_name(name)
    return CHAPTERS.get(str(name)) or _from_notebook(Path(name).expanduser())


def read_notebook(path: Path) -> Any:
    try:
        return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
    except OSError as error:
        raise GaitnbError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise GaitnbError(f"{path} is damaged, or is no notebook. Save it again.") from None


def start_of(cells: Sequence[Any]) -> tuple[int, str, ast.Call] | None:
    """The cell that has ``run = gaitbook.start(...)``, the variable's name, and the call."""
    for number, cell in enumerate(cells):
        for name, value in _assignments(cell):
            if isinstance(value, ast.Call) and START.match(ast.unparse(value)):
                return number, name, value
    return None


def _from_notebook(path: Path) -> Chapter:
    """It may also be an edited copy of one of the book's."""
    cells = read_notebook(path).cells
    found = start_of(cells)
    if not found:
        raise GaitnbError(f'{path} has no line run = gaitbook.start("name", globals()). {EXAMPLE}')
    call = found[2]
    words = {str(k.arg): _plain(k.value, path) for k in call.keywords if _is_declared(k)}
    chapter = declared(str(_plain(call.args[0], path)), words)
    if not chapter.in_the_book:
        prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        title = re.search(r"^# (.+)", prose, re.M)
        words = {"title": title[1] if title else path.stem, **chapter.words}
        chapter = replace(chapter, name=path.stem, words=words)
    chapter = replace(chapter, file=str(path.absolute().with_suffix("")), typed=str(path))

    preset = dict(chapter.preset)
    tagged = [cell for cell in cells if "parameters" in cell.metadata.get("tags", ())]
    if len(tagged) > 1:
        raise GaitnbError(
            f"{path} has {len(tagged)} cells tagged parameters, and the later would overrule what "
            "you give. Join them into one cell, above gaitbook.start."
        )
    for cell in tagged:
        for name, value in _assignments(cell):
            if name not in vars(defaults(chapter)):
                raise GaitnbError(
                    f"The parameters cell of {path} sets {name}, which is not declared. Move it "
                    f'to another cell, or give gaitbook.start parameters={{"{name}": str}} or the '
                    "like."
                )
            preset[name] = _plain(value, path)
    return replace(chapter, preset=anchored(chapter, preset, chapter.notebook.parent))


def _is_declared(keyword: ast.keyword) -> bool:
    """A data set or a function that the notebook makes does not exist until it runs."""
    made = keyword.arg == "data" and not isinstance(keyword.value, ast.Constant)
    return keyword.arg not in ("notebook", *FUNCTIONS) and not made


def _assignments(cell: Any) -> Iterator[tuple[str, ast.expr]]:
    with suppress(SyntaxError):  # which the kernel will report, with its line
        code = TransformerManager().transform_cell(cell.source) if cell.cell_type == "code" else ""
        for line in ast.parse(code).body:
            if isinstance(line, ast.Assign):
                yield ast.unparse(line.targets[0]), line.value
            elif isinstance(line, ast.AnnAssign) and line.value:
                yield ast.unparse(line.target), line.value


def _plain(node: ast.expr, path: Path) -> Any:
    """A value that is written out, or the name of a kind of parameter. Nothing is run."""
    if isinstance(node, ast.Dict) and all(node.keys):
        pairs = zip(node.keys, node.values, strict=True)
        return {_plain(key, path): _plain(value, path) for key, value in pairs if key}
    text = ast.unparse(node)
    if text in KINDS:
        return KINDS[text]
    try:
        return ast.literal_eval(node)
    except (ValueError, TypeError):
        raise GaitnbError(
            f"In {path}, write out the value of `{text}`. The parameters cell and the call of "
            "gaitbook.start are read before anything runs, so they can hold only plain values."
        ) from None
