"""Imports point one way, within each package and from the book to the library."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from gaitbook.reporting.stamps import BOOKS_CODE
from gaitnb.files import PACKAGE

LAYERS = ["io", "segment", "datasets", "simulate", "models", "evaluation"]
THE_BOOKS = r"gaitbook|plotly|papermill|ipy\w+|jupy\w+|nb\w+|anywidget"


def code_of(paths):
    code = "".join(path.read_text(encoding="utf-8") for path in paths)
    return re.sub(r">>> .*", "", code)  # an example may use anything


def python(code):
    return subprocess.check_output([sys.executable, "-c", code], text=True).split()


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    code = code_of((PACKAGE / layer).rglob("*.py"))
    imported = set(re.findall(r"(?:from|import) gaitnb(?:\.| import )(\w+)", code))
    assert layer in imported
    assert not imported & {*LAYERS[LAYERS.index(layer) + 1 :]}


def test_only_the_command_leads_from_the_library_to_the_book():
    code = code_of(path for path in PACKAGE.rglob("*.py") if path.name != "__main__.py")
    assert not re.findall(rf"^\s*(?:from|import) ({THE_BOOKS})\b", code, re.M)


@pytest.mark.slow
def test_the_whole_library_loads_nothing_of_the_books():
    loaded = python(
        "import gaitnb, importlib, pkgutil, sys\n"
        "for found in pkgutil.walk_packages(gaitnb.__path__, 'gaitnb.'):\n"
        "    '__main__' in found.name or importlib.import_module(found.name)\n"
        "print(*sys.modules)"
    )
    assert "gaitnb.evaluation" in loaded
    assert not [name for name in loaded if re.fullmatch(f"{THE_BOOKS}|IPython", name)]


@pytest.mark.slow
def test_a_change_in_a_private_name_stops_no_import():
    assert python(
        "import plotly.graph_objects as go, sklearn.ensemble, sklearn.tree._tree as tree\n"
        "go.FigureWidget = None; del tree.NODE_DTYPE\n"
        "import gaitnb.models, gaitbook.viz, gaitbook.chapters.cross_subject.figures\n"
        "print('imported')"
    ) == ["imported"]


ROOMS = {"viz": 0, "run": 1, "reporting": 2, "chapters": 3, "teaching": 3, "site": 4, "cli": 4}


def imports_of(path):
    """The modules that a file imports as it runs, inside its functions too."""
    tree = ast.parse(path.read_bytes())
    tree.body = [n for n in tree.body if "TYPE_CHECKING" not in ast.dump(getattr(n, "test", n))]
    return {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}


def test_the_books_rooms_import_one_way_and_no_files_in_a_circle():
    graph = {}
    for root in (PACKAGE, BOOKS_CODE):
        for path in root.rglob("*.py"):
            name = ".".join(path.relative_to(root.parent).with_suffix("").parts)
            graph[name.removesuffix(".__init__")] = imports_of(path)
    for name, imported in graph.items():
        rooms = [re.match(r"gaitbook\.(\w+)|", each)[1] for each in (name, *imported)]
        own, others = rooms[0], set(rooms[1:]) & ROOMS.keys() - {rooms[0]}
        assert own not in ROOMS or all(ROOMS[other] < ROOMS[own] for other in others), name
    packages = {name for name in graph if any(other.startswith(f"{name}.") for other in graph)}
    TopologicalSorter({name: graph[name] - packages for name in graph}).prepare()
