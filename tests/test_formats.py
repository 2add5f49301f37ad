"""What a release stored still opens. Samples that one module reads are tested beside it."""

import json
import shutil
import tarfile

import jupytext
import numpy as np
import pytest

import gaitnb
from gaitbook import report
from gaitbook.inspection import summarise
from gaitbook.teaching import marking
from gaitbook.teaching.cells import digest, is_check, name_of
from gaitbook.teaching.exercise import read_exercise
from gaitnb import models, simulate
from gaitnb.datasets import load, with_target
from gaitnb.evaluation import Results
from gaitnb.files import shipped
from tests.models.every_method import METHODS, answers

FORMATS = shipped("tests", "formats")
# Saved by the commit 1513f66. A network's larger tensors were first thinned, so that they compress.
EVERY_METHOD = FORMATS / "model-2" / "every-method.tar.xz"
with tarfile.open(EVERY_METHOD) as archive:
    SAVED = [member.name for member in archive if member.isdir()]


@pytest.fixture(scope="module")
def every_method(tmp_path_factory):
    shutil.unpack_archive(EVERY_METHOD, folder := tmp_path_factory.mktemp("saved"), filter="data")
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("name", SAVED)
def test_every_saved_method_gives_the_answers_that_it_gave(name, every_method):
    given = json.loads((every_method / name / "answers.json").read_text())
    method, examples = models.load(every_method / name), METHODS[given["examples"]][0]()
    if name.startswith("age-"):
        found = method.predict(with_target(examples, "age"))[given["rows"]]
    else:
        found = answers(method, examples)[given["rows"]]
    if found.dtype.kind == "f":
        np.testing.assert_allclose(found, given["answers"], rtol=1e-3, atol=1e-4)
    else:
        assert found.tolist() == given["answers"]


def test_a_saved_forest_gives_the_answers_that_it_gave():
    forest = models.load(FORMATS / "model-2" / "forest")
    given = np.loadtxt(FORMATS / "model-2" / "forest" / "probabilities.txt")
    found = forest.predict_proba(simulate.cohort("clinic", size="smoke"))
    np.testing.assert_allclose(found, given, atol=1e-4)


def test_a_manifest_still_lists_its_study(tmp_path):
    study = shutil.copytree(shipped("data", "samples"), tmp_path / "study")
    shutil.copy(FORMATS / "manifest-1.csv", study / "manifest.csv")
    data = load(study)
    assert (data.subjects, len(data), data.simulated) == (["001", "002", "003"], 6, True)


def test_an_inspection_has_every_key_that_it_had():
    def keys(content, above=()):
        inner = content.items() if isinstance(content, dict) else ()
        return {above}.union(*(keys(value, (*above, key)) for key, value in inner))

    now = summarise(gaitnb.read(shipped("data", "samples", "simulated_phone.csv")))
    assert keys(json.loads((FORMATS / "inspect-1.json").read_text())) <= keys(now)


@pytest.mark.slow
def test_a_readers_report_opens_and_is_replaced_by_the_next(tmp_path):
    out = shutil.copytree(FORMATS / "report-1", tmp_path / "report")
    earlier = Results.read(out / "metrics.json")
    assert earlier.methods == ["linear", "forest"] and earlier.content["parameters"]["trees"] == 3
    notebook = shutil.copy(shipped("book", "template", "my_chapter.ipynb"), tmp_path)
    paths = report(notebook, {"profile": "smoke", "trees": 3}, out=out)
    assert set(out.iterdir()) == {*paths, out / "predictions.csv"}
    later = Results.read(out / "metrics.json")
    assert later.content["parameters"] == earlier.content["parameters"]
    assert later.value("linear") == earlier.value("linear")


@pytest.mark.parametrize("handout", sorted(FORMATS.glob("handouts-*/*")), ids=lambda p: p.stem)
def test_the_grader_knows_every_check_of_a_released_handout(handout):
    exercise = read_exercise(handout.stem.removesuffix("_exercises"))
    now = {name_of(cell): cell for task in exercise.tasks for cell in task.cells}
    checks = list(filter(is_check, jupytext.read(handout).cells))
    assert checks
    for check in checks:
        assert digest(check.source) in marking._handed_out(now[name_of(check)]), name_of(check)
