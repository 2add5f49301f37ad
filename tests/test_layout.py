"""The border between the library and the book, and the names that crossed it."""

import re
import subprocess
import sys
from importlib import import_module
from pkgutil import resolve_name

import pytest

from gaitnb.files import PACKAGE
from gaitnb.moved import MOVED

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
    assert not imported & {*LAYERS[LAYERS.index(layer) + 1 :], "course", "viz", "cli"}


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
        "import gaitnb.models, gaitnb.viz, gaitbook.chapters.cross_subject.figures\n"
        "print('imported')"
    ) == ["imported"]


def test_every_old_name_is_the_very_thing_that_has_the_new_one():
    for old, new in MOVED.items():
        home, _, name = old.rpartition(".")
        scope = {}
        exec(f"from {home} import {name}", scope)
        assert scope[name] is resolve_name(new), old


def test_a_module_inside_a_moved_package_is_not_loaded_twice():
    old = import_module("gaitnb.course.reporting.clinic.walk")
    assert old is import_module("gaitbook.chapters.gait_data.clinic.walk")
    with pytest.raises(ModuleNotFoundError, match="nothing"):
        import_module("gaitnb.course.nothing")
