"""Prove that the book trains on an NVIDIA card, and measure what the card gains.

The checks run side by side, and then each timing runs alone. On the stand-in for a card all of it
is rehearsed at the `smoke` profile, and no time is kept.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from copy import deepcopy
from pathlib import Path
from typing import Any

import joblib
import torch

import gaitbook
from gaitbook.run.catalogue import CHAPTERS
from gaitbook.run.provenance import environment
from gaitbook.run.trials import forecasts
from gaitbook.run.waits import wait_for
from gaitnb.datasets import Dataset
from gaitnb.evaluation import Fold, Results, accuracy_by_fold, leave_one_subject_out
from gaitnb.evaluation.results import FORMAT, Row
from gaitnb.files import shipped
from gaitnb.models.devices import folds_at_once
from scripts.benchmark import plain_folds

CARD = torch.device("cuda")
TIMED = {  # each chapter's main method, and the plain loop for it
    ("skeleton_pressure", "hybrid-3step"): plain_folds.fusion,
    ("cross_subject", "proposed"): plain_folds.autoencoders,
    ("cross_modal", "proposed-cs"): plain_folds.autoencoders,
}
# The device, the folds at once, and the folds in all. The slow ones get few, to end in ten minutes.
SETUPS = [("cpu", 4, 4), ("cuda", 1, 4), ("cuda", 4, 8), ("cuda", 8, 8)]
PLAIN_FOLDS = 2  # which every setup has, and on which their accuracies are compared


def is_a_real_card() -> bool:
    """A stand-in makes its tensors without ever starting CUDA."""
    if torch.cuda.is_available():
        torch.ones(1, device=CARD)
    return torch.cuda.is_initialized()


def prove() -> str | None:
    """Record each row as it comes. Returns what went wrong, if anything did."""
    if not torch.cuda.is_available():
        return "PyTorch finds no NVIDIA card here. `gaitnb doctor` says more."
    is_real = is_a_real_card()
    path = shipped("data/results/gpu.json") if is_real else Path("reports/gpu_stand_in.json")
    if not is_real:
        folders = [str(shipped("tests", "stand_in")), os.environ.get("PYTHONPATH", "")]
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, folders))

    started, rows = time.monotonic(), []
    about = {"format": FORMAT, "command": "python -m scripts.benchmark gpu", **environment("cuda")}
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["GAITNB_DATA"] = os.environ["GAITNB_CACHE"] = scratch
        for row in findings(scratch, "full" if is_real else "smoke"):
            if is_real or row["metric"] == "passed":
                rows.append(row)
                print(f"{time.monotonic() - started:4.0f} s", *row.values(), flush=True)
                taken = {"seconds": round(time.monotonic() - started, 1)} if is_real else {}
                Results({**about, **taken, "results": rows}).write(path)
    print(f"Recorded in {path}.")
    failed = [row["method"] for row in rows if row["metric"] == "passed" and not row["value"]]
    return f"These failed: {', '.join(failed)}." if failed else None


def findings(scratch: str, profile: str) -> Iterator[Row]:
    with ThreadPoolExecutor(folds_at_once(CARD, joblib.cpu_count())) as pool:
        running = [pool.submit(check, name, words) for name, words in checks(scratch).items()]
        prepared = {timed: prepare(*timed, profile) for timed in TIMED}  # in the meantime
        for finished in as_completed(running):
            yield finished.result()
    yield from timings(prepared)


def checks(scratch: str) -> dict[str, list[str]]:
    """Python's arguments for doctor, the tests that need a card, and every chapter that trains."""
    tests = ["-m", "pytest", "--gpu", "tests/test_gpu.py", "-q", "-p", "no:cacheprovider", "-k"]
    commands = {
        "doctor": ["-m", "gaitnb", "doctor", "--device", "cuda"],
        "the tests that need a card": [*tests, "not one_seed"],
        "two fits with one seed agree": [*tests, "one_seed"],
    }
    for name, chapter in CHAPTERS.items():
        if "device" not in chapter.idle:
            settings = ["-p", "profile", "smoke", "-p", "device", "cuda", "--lesson"]
            out = str(Path(scratch, name))
            commands[name] = ["-m", "gaitnb", "report", name, *settings, "--out", out]
    return commands


def check(name: str, words: list[str]) -> Row:
    done = subprocess.run(
        [sys.executable, *words],
        cwd=shipped(),
        env=os.environ | {"OMP_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
    )
    print(f"--- {name}\n{done.stdout}{done.stderr}", file=sys.stderr, flush=True)
    return {"method": name, "metric": "passed", "value": int(done.returncode == 0)}


def prepare(chapter: str, name: str, profile: str) -> tuple[Any, Dataset, list[Fold]]:
    """A method at the profile's size, its simulated examples, and their folds."""
    run = gaitbook.start(chapter, {"dataset": "simulated", "profile": profile})
    entry = run.chapter.entries[name]
    data = entry.examples(run)
    return entry.make(run), data, leave_one_subject_out(data)


def timings(prepared: dict[tuple[str, str], tuple]) -> Iterator[Row]:
    """The seconds that a fold costs in each setup, and the accuracy, which should hardly differ."""
    for device, jobs, count in SETUPS:  # outermost, since other jobs mean new workers
        if jobs > folds_at_once(torch.device(device), jobs):
            continue
        for (chapter, name), (method, data, folds) in prepared.items():
            placed = deepcopy(method).set_params(device=device)
            wait = wait_for(placed, data, folds[:count], jobs)
            accuracy = accuracy_by_fold(wait.predictions).iloc[0, :PLAIN_FOLDS].mean()
            about = {"method": f"{chapter}: {name}", "on": f"{device} x {jobs}"}
            yield about | {"metric": "fold_s", "value": wait.seconds / len(folds[:count])}
            yield about | {"metric": "accuracy", "value": accuracy}

    for (chapter, name), (method, data, folds) in prepared.items():
        train = TIMED[chapter, name](method, data)
        torch.manual_seed(0)
        started = time.perf_counter()
        accuracy = sum(map(train, folds[:PLAIN_FOLDS])) / PLAIN_FOLDS
        about = {"method": f"{chapter}: {name}", "on": "plain"}
        yield about | {"metric": "fold_s", "value": (time.perf_counter() - started) / PLAIN_FOLDS}
        yield about | {"metric": "accuracy", "value": accuracy}

    for device in ("cpu", "cuda"):
        for name, seconds, _ in forecasts(device):
            yield {"method": name, "on": device, "metric": "step_s", "value": seconds}
