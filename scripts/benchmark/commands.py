"""Whole commands, timed from outside as a user meets them."""

import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from gaitbook import assign
from gaitbook.teaching.exercise import read_exercise
from scripts.benchmark.timing import medians, seconds

LOADING = """import time; from gaitnb.datasets import load
start = time.perf_counter(); load("jun-azure"); print(time.perf_counter() - start)"""
MISHAPS = (
    "while True: pass",
    "import os; os._exit(1)",
    "hog = [b'x' * 10**7 for _ in range(300)]; import time; time.sleep(9)",
)


def python(*words: object) -> bytes:
    return subprocess.check_output([sys.executable, *map(str, words)])


def starting() -> dict[str, float]:
    """Each in a new process. The load is timed after the import of NumPy and pandas."""
    commands = {"import_s": ("-c", "import gaitnb"), "help_s": ("-m", "gaitnb", "--help")}
    times = medians({name: partial(python, *words) for name, words in commands.items()})
    mistyped = [sys.executable, "-m", "gaitnb", "report", "skeleton_presure", "--out", "none"]
    times |= medians({"mistyped_s": partial(subprocess.run, mistyped, capture_output=True)})
    return times | {"load_s": median(float(python("-c", LOADING)) for _ in range(5))}


def grading(chapter: str = "imu_position") -> dict[str, float]:
    """30 notebooks that import PyTorch, of which three loop, three crash and three hog memory."""
    with tempfile.TemporaryDirectory() as scratch:
        notebook = json.loads(assign(chapter, out=scratch).read_bytes())
        (folder := Path(scratch, "class")).mkdir()
        for student in range(30):
            for cell, solved in zip(notebook["cells"], read_exercise(chapter), strict=True):
                if cell["metadata"].get("editable"):
                    cell["source"] = solved["source"]
            if student < 9:
                first = next(c for c in notebook["cells"] if c["metadata"].get("editable"))
                first["source"] = MISHAPS[student % 3]
            (folder / f"{student}.ipynb").write_text(json.dumps(notebook))
        taken = seconds(lambda: python("-m", "gaitnb", "grade", chapter, folder, "--out", scratch))
        rows = Path(scratch, "grades.csv").read_text(encoding="utf-8-sig").splitlines()[1:]
    assert sorted(row.split(",")[1] for row in rows) == ["11"] * 9 + ["13"] * 21, rows
    return {"thirty_s": taken}


def busy(chapter: str = "cross_subject") -> dict[str, float]:
    """A default run with no data and an empty cache: alone, and beside one busy process."""

    def run() -> None:
        with tempfile.TemporaryDirectory() as scratch:
            settings = os.environ | {"GAITNB_DATA": scratch, "GAITNB_CACHE": scratch}
            settings.pop("OMP_NUM_THREADS", None)  # so that the chapter chooses
            command = [sys.executable, "-m", "gaitnb", "report", chapter, "--lesson"]
            command += ["--out", scratch]
            subprocess.run(command, env=settings, check=True, capture_output=True)

    idle_s = seconds(run)
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as neighbour:
        try:
            busy_s = seconds(run)
        finally:
            neighbour.kill()
    return {"idle_s": idle_s, "busy_s": busy_s, "ratio": busy_s / idle_s}
