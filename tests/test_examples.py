"""The definitions that a student meets explain their parameters, with an example that runs."""

import doctest
import inspect
import pkgutil
import re
import shutil

import pytest

from gaitnb.files import PACKAGE, shipped

MET = {
    "io": "read Signal Recording",
    "datasets": "Dataset load",
    "simulate": "walk cohort skeleton imu",
    "segment": "detect_events find_cycles normalise_cycles joint_angles gait_parameters",
    "models": "Schedule train pick_device LinearBaseline save load",
    "models.skeleton_pressure": "SkeletonClassifier",
    "models.bone_net": "BoneNet",
    "models.disentangle": "cut_cycles Disentangler",
    "evaluation": "leave_one_subject_out evaluate fit_fold accuracy_by_fold interval",
}
NAMES = [f"gaitnb.{module}:{name}" for module, names in MET.items() for name in names.split()]
NAMES += ["gaitbook.viz:show", "gaitbook.viz:print_shapes", "gaitbook:start"]


@pytest.mark.parametrize("name", NAMES)
def test_it_lists_its_parameters_and_its_example_runs(name, tmp_path, monkeypatch):
    thing = pkgutil.resolve_name(name)
    text = inspect.getdoc(thing)
    section = re.search(r"(?:Parameters|Attributes)\n-+\n(.*?)\n\n", text, re.S)[1]
    listed = {word for line in re.findall(r"^\w.*", section, re.M) for word in line.split(", ")}
    assert listed == set(inspect.signature(thing).parameters)

    shutil.copytree(shipped("data/samples"), tmp_path / "data/samples")  # as `gaitnb init` does
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(example)
    assert outcome.attempted and not outcome.failed


def test_the_reference_has_every_package_that_offers_names():
    pages = "".join(page.read_text() for page in shipped("book/reference").glob("*.md"))
    stubs = [stub.relative_to(PACKAGE.parent) for stub in PACKAGE.rglob("__init__.pyi")]
    packages = {".".join(stub.parent.parts) for stub in stubs}
    assert len(packages) > 10 and packages <= set(re.findall(r"automodule:: (\S+)", pages))
