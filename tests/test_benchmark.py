"""`python -m scripts.benchmark gpu`, where there is no real card."""

import os

import pytest

from gaitnb.evaluation import Results
from gaitnb.files import shipped
from scripts.benchmark import gpu


def test_with_no_card_it_says_so():
    assert "no NVIDIA card" in gpu.prove()


def test_every_chapter_that_trains_is_checked():
    assert gpu.checks("scratch").keys() >= {"doctor", "skeleton_pressure", "own_study", "patients"}


@pytest.mark.slow
def test_on_the_stand_in_it_rehearses_everything_and_keeps_no_time(card, monkeypatch, tmp_path):
    recorded = {path: path.read_bytes() for path in shipped("data", "results").glob("gpu*")}
    checks = {"sound": ["-c", "import torch; torch.ones(1).cuda()"], "faulty": ["-c", "1 / 0"]}
    monkeypatch.setattr(gpu, "checks", lambda _: checks)
    monkeypatch.setattr(gpu, "SETUPS", [("cuda", 1, 2)])
    monkeypatch.setattr(gpu, "forecasts", lambda _: [("an LSTM", 1.0, 1.0)])
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.chdir(tmp_path)

    assert gpu.prove() == "These failed: faulty."
    kept = Results.read("reports/gpu_stand_in.json")
    assert {row["metric"] for row in kept.content["results"]} == {"passed"}
    assert (kept.value("sound", "passed"), kept.value("faulty", "passed")) == (1, 0)
    assert "seconds" not in kept.content and "stand-in" in kept.content["hardware"]
    assert recorded == {p: p.read_bytes() for p in shipped("data", "results").glob("gpu*")}
