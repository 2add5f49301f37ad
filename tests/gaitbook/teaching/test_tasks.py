"""Every task's check, run in this process. test_grading.py takes them through real kernels."""

import re
from functools import cache
from textwrap import indent

import nbformat
import numpy as np
import pytest
import torch

from gaitbook import assign, viz
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.teaching import aims, walks
from gaitbook.teaching.cells import is_check, mark, released
from gaitbook.teaching.checks import SEED, CheckFailed, check, expect_close
from gaitbook.teaching.exercise import read_exercise, shipped_exercises
from tests.gaitbook.teaching.mistakes import MISTAKES
from tests.gaitbook.teaching.shortcuts import OTHER_WAYS, SHORTCUTS

pytestmark = pytest.mark.xdist_group("studies")  # so that only one worker simulates them

EXERCISES = {name: read_exercise(name) for name in (*CHAPTERS, "primer")}
TASKS = {t.name: (e, t) for e in EXERCISES.values() for t in e.tasks if is_check(t.cells[-1])}
PROJECTS = [name for name in TASKS if name.startswith("project-")]
STUDIES = {n: cache(getattr(walks, n)) for n in walks.__all__ if n not in ("Study", "write_walk")}
each_task = pytest.mark.parametrize("name", TASKS)


@pytest.fixture(autouse=True)
def repeatable(monkeypatch):
    monkeypatch.setenv(SEED, "0")
    torch.manual_seed(0)
    for name, simulated_once in STUDIES.items():
        monkeypatch.setattr(walks, name, simulated_once)


def attempt(name, answer):
    exercise, task = TASKS[name]
    variables = {"__name__": "__main__"}
    for code in (exercise.opening[-1]["source"], answer, task.cells[-1]["source"]):
        exec(code, variables)


def answer_of(task):
    return next(cell for cell in task.cells if mark(cell, "solution"))


def solution(name):
    return answer_of(TASKS[name][1])["source"]


def with_body(name, body):
    blank = released(answer_of(TASKS[name][1]))
    return blank.replace("raise NotImplementedError()", indent(body, "    ").lstrip())


@each_task
def test_the_solution_passes(name, monkeypatch, capsys):
    seeds = "0" if name in PROJECTS else "012"
    for seed in seeds:
        monkeypatch.setenv(SEED, seed)
        attempt(name, solution(name))
    assert capsys.readouterr().out == "Passed.\n" * len(seeds)


@each_task
def test_the_blank_and_constants_fail(name):
    blank = released(answer_of(TASKS[name][1]))
    with pytest.raises(CheckFailed, match="no answer yet"):
        attempt(name, blank)
    for constant in ("None", "0", "0.5", "[]", "np.nan", "np.zeros(101)", "(0.4, 0.6)"):
        with pytest.raises(CheckFailed, match="Hint: "):
            attempt(name, blank.replace("raise NotImplementedError()", f"return {constant}"))


@each_task
def test_a_plausible_mistake_fails_with_a_hint_of_its_own(name):
    for right, wrong in MISTAKES[name]:
        assert right in solution(name)
        with pytest.raises(CheckFailed, match=r"Hint: (?!Call it|Compare its type)"):
            attempt(name, solution(name).replace(right, wrong))


@each_task
def test_a_shortcut_fails(name):
    assert SHORTCUTS[name]
    for body in SHORTCUTS[name]:
        with pytest.raises(CheckFailed, match=r"Hint: (?!Call it|Compare its type)"):
            attempt(name, with_body(name, body))


@pytest.mark.parametrize("name", OTHER_WAYS)
def test_another_way_passes(name, capsys):
    attempt(name, with_body(name, OTHER_WAYS[name]))
    assert capsys.readouterr().out == "Passed.\n"


@pytest.mark.parametrize("name", ["two_sensors", "subtle_gaits", "one_owner"])
def test_the_order_and_the_events_of_a_study_give_nothing_away(name):
    first, second = (STUDIES[name](seed) for seed in (0, 1))
    assert list(first.truth) != list(second.truth)
    assert not any(getattr(example, "events", ()) for example in first.test)
    assert name == "one_owner" or not set(first.subjects) & set(first.test_subjects)


@pytest.mark.parametrize(
    "answer",
    [
        "reverse_gradient = GradientReversal.apply",
        "def reverse_gradient(x, strength): return GradientReversal.apply(x, strength)",
        "class Mine(GradientReversal): pass\nreverse_gradient = Mine.apply",
    ],
)
def test_the_packages_own_version_fails(answer):
    borrowed = f"from gaitnb.models.imu_position import GradientReversal\n{answer}"
    with pytest.raises(CheckFailed, match=r"calls gaitnb\.models\.imu_position"):
        attempt("gradient-reversal", borrowed)


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        (
            "gradient-reversal",
            "class R(torch.autograd.Function):\n"
            "    @staticmethod\n    def forward(c, x, s): c.s = s; return x.clone()\n"
            "    @staticmethod\n    def backward(c, g): return -c.s * g, None\n"
            "reverse_gradient = R.apply",
        ),
        (
            "envelope",
            "def envelope(emg, hz):\n    emg -= np.median(emg)\n"
            "    rms = ndimage.uniform_filter1d(emg**2, hz // 10) ** 0.5\n"
            "    return rms / rms.max()",
        ),
        (
            "encoder",
            "make_encoder = lambda c, n: nn.Sequential(nn.Conv1d(c, n, 7, 2), nn.BatchNorm1d(n), "
            "nn.GELU(), nn.Dropout(), nn.AdaptiveMaxPool1d(1), nn.Flatten())",
        ),
        (
            "phone-steps",
            "def find_steps(t, acc):\n    hz = len(t) / t[-1]\n"
            "    size = signal.filtfilt(*signal.butter(2, 3, fs=hz), np.linalg.norm(acc, axis=1))\n"
            "    return list(t[signal.find_peaks(size, height=size.mean())[0]])",
        ),
    ],
    ids=lambda text: text[:12],
)
def test_another_right_answer_passes(name, answer, capsys):
    attempt(name, answer)
    assert capsys.readouterr().out == "Passed.\n"


def test_a_check_tells_a_wrong_shape_from_a_wrong_value_and_accepts_no_nan():
    with pytest.raises(CheckFailed, match=r"x has the shape \(\), but should have \(2,\)"):
        expect_close(1, [1, 1], "x", hint="")
    with pytest.raises(CheckFailed, match=r"x is nan at \[1\], but should be 2"):
        expect_close(torch.tensor([1, np.nan]), [1, 2], "x", hint="")
    with pytest.raises(CheckFailed, match=r"raised ZeroDivisionError.*\nThe line was: .*1 / 0"):
        check(lambda: 1 / 0)(lambda answer, rng: answer())


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_has_three_tasks_of_rising_length_a_project_and_two_questions(chapter):
    exercise = EXERCISES[chapter]
    assert shipped_exercises()[chapter].name == CHAPTERS[chapter].notebook.name
    minutes = [int(re.search(r"\((\d+) minutes", t.cells[0]["source"])[1]) for t in exercise.tasks]
    assert exercise.tasks[3].name in PROJECTS
    assert len(exercise.points) >= 4 and len(exercise.questions) >= 2
    assert minutes[0] < minutes[1] < minutes[2] < minutes[3]


def secrets_of(exercise):
    """The lines of the solutions and the model answers that are long enough to be telling."""
    answers = [answer_of(task) for task in exercise.tasks]
    lines = {line.strip() for c in answers for line in c["source"].splitlines()}
    lines -= {line.strip() for c in answers for line in released(c).splitlines()}
    return {line for line in lines if len(line) > 30 and "torch.no_grad" not in line}


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_no_solution_reaches_the_student(chapter, tmp_path):
    path = assign(chapter, out=tmp_path)
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    text = path.read_text() + "".join(cell.source for cell in notebook.cells)
    assert len(secrets := secrets_of(EXERCISES[chapter])) > 8
    assert not [line for line in [*secrets, "SOLUTION", "jupytext"] if line in text]
    assert list(tmp_path.iterdir()) == [path]


def test_checks_are_folded_and_five_tasks_show_their_picture(tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr(viz, "show", lambda figure, *_, **__: shown.append(figure))
    for name in EXERCISES:
        for cell in nbformat.read(assign(name, out=tmp_path), as_version=4).cells:
            is_folded = cell.metadata.get("jupyter", {}).get("source_hidden", False)
            assert is_folded or not is_check(cell)
            assert not (is_folded and mark(cell, "solution"))
            if cell.source.startswith("aims."):
                exec(cell.source, {"aims": aims})
    assert len(shown) == 5 and all(np.ptp(figure.data[-1].y) > 0 for figure in shown)
