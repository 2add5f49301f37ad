"""Write everything in book/ that is made from something else. `make notebooks` runs this.

1. A cell tagged `from:MODULE` gets the package's source for each name that it defines.
   The cell tagged `install` is written for the repository that _config.yml names.
2. Each page's .ipynb is written from its .py, without outputs and with its hidden cells collapsed.
   A chapter gets a cell for each heading, and the marks that make it a deck of slides.
3. The students' exercise notebooks, and the page that lists them, are written from the solutions.
4. The reference's tables of profiles are written from the package.
"""

import ast
import inspect
import re
import subprocess
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import jupytext
import nbformat
from jupytext.combine import combine_inputs_with_outputs

from gaitbook.reporting.publishing import Repository
from gaitbook.teaching.listing import listing, student_notebooks
from scripts.profile_tables import with_tables
from scripts.slides import add_slideshow, with_headings_apart

BOOK = Path(__file__).resolve().parent.parent / "book"
FROM = re.compile(r'(# %% tags=\["from:([\w.]+)"(?:, "[\w-]+")*\]\n)(.*?)(?=^# %%)', re.S | re.M)
INSTALL = re.compile(r'(# %% tags=\["install", "remove-cell"\]\n).*?(?=^# %%)', re.S | re.M)
HIDDEN = {"hide-input", "remove-input", "remove-cell"}
LISTING = "<!-- `make notebooks` writes the rest. -->\n"


def definitions(source: str) -> dict[str, ast.stmt]:
    """A module's or a cell's top-level functions, classes and constants."""
    found: dict[str, ast.stmt] = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            found[node.name] = node
        elif isinstance(node, ast.Assign):
            found[ast.unparse(node.targets[0])] = node
        elif isinstance(node, ast.AnnAssign):
            found[ast.unparse(node.target)] = node
    return found


def with_definitions(script: str) -> str:
    """The script with its `from:` cells filled in, and formatted for the book's narrow column."""

    def fill(cell: re.Match) -> str:
        source = inspect.getsource(import_module(cell[2]))
        nodes = [definitions(source)[name] for name in definitions(cell[3])]
        lines = source.splitlines(keepends=True)
        parts = ["".join(lines[node.lineno - 1 : node.end_lineno]) for node in nodes]
        return f"{cell[1]}{''.join(parts)}\n"

    if not FROM.search(script):
        return script
    ruff = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(BOOK / "page.py")]
    return subprocess.check_output(ruff, input=FROM.sub(fill, script), encoding="utf-8")


def with_first_cell(script: Path) -> str:
    cell = Repository.of(BOOK.parent).first_cell(says_device=script.parent == BOOK)
    return INSTALL.sub(lambda old: f"{old[1]}{cell}\n", script.read_text(encoding="utf-8"))


def is_a_chapter(script: Path) -> bool:
    return script.parent == BOOK and (script.stem[0].isdigit() or script.stem == "primer")


def notebook_of(script: Path) -> str:
    """Cells keep the ids that they have, so that an unchanged page gives an unchanged file."""
    notebook, path = jupytext.read(script), script.with_suffix(".ipynb")
    if path.exists():
        notebook = combine_inputs_with_outputs(notebook, nbformat.read(path, 4))
    notebook.metadata = {"kernelspec": notebook.metadata["kernelspec"]}
    for cell in notebook.cells:
        cell.metadata = {k: v for k, v in cell.metadata.items() if k in ("tags", "nbgrader")}
        if HIDDEN & set(cell.metadata.get("tags", ())):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    if is_a_chapter(script):
        add_slideshow(notebook.cells)
    return nbformat.writes(notebook) + "\n"


def generated() -> Iterator[tuple[Path, str]]:
    """Each file and what it should hold. A later one is made from the earlier ones on disk."""
    for script in sorted(BOOK.glob("*.py")) + sorted(BOOK.glob("[!.]*/*.py")):
        if not script.stem.endswith("_exercises"):  # Jupytext pairs a student's notebook too
            text = with_definitions(with_first_cell(script))
            yield script, with_headings_apart(text) if is_a_chapter(script) else text
            yield script.with_suffix(".ipynb"), notebook_of(script)
    for name, content in student_notebooks().items():
        yield BOOK / "exercises" / name, content.decode()
    guide = BOOK / "reference" / "chapters.md"
    yield guide, with_tables(guide.read_text(encoding="utf-8"))
    index = BOOK / "exercises" / "index.md"
    yield (
        index,
        f"{index.read_text(encoding='utf-8').partition(LISTING)[0]}{LISTING}\n{listing()}\n",
    )


if __name__ == "__main__":
    for path, content in generated():
        if not path.exists() or path.read_text(encoding="utf-8") != content:
            path.write_text(content, encoding="utf-8", newline="\n")
            print(f"Wrote {path.relative_to(BOOK.parent)}")
        if path.suffix == ".ipynb" and path.with_suffix(".py").exists():
            path.with_suffix(".py").touch()  # Jupytext refuses a notebook newer than its script
