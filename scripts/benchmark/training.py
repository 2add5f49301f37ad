"""The book's training against plain PyTorch, at equal steps, with every core open to both."""

import time

import numpy as np

from gaitnb import datasets, evaluation
from gaitnb.models import Schedule
from gaitnb.models import anomalous_features as features
from gaitnb.models.anomalous_features.vae import paper_schedule
from gaitnb.models.base import STEPS_PER_EPOCH
from gaitnb.models.skeleton_pressure import SkeletonClassifier
from scripts.benchmark import plain
from scripts.benchmark.timing import medians


def skeleton_cnn(epochs: int = 30) -> dict[str, float]:
    """All 12 folds of jun-azure, at the `full` profile. Our time includes starting the workers."""
    data, schedule = datasets.load("jun-azure"), Schedule(epochs=epochs)
    folds = evaluation.leave_one_subject_out(data)
    cnn = SkeletonClassifier(schedule=schedule, device="cpu")
    started = time.perf_counter()
    predictions = evaluation.evaluate({"cnn": cnn}, data, folds, jobs=-1, cache=False)
    between = time.perf_counter()
    theirs = np.array(plain.leave_one_out(data, folds, schedule))
    ours_s, plain_s = between - started, time.perf_counter() - between
    ours = evaluation.accuracy_by_fold(predictions).to_numpy()[0]
    return {
        **{"ours_s": ours_s, "plain_s": plain_s, "ratio": plain_s / ours_s, "epochs": epochs},
        **{"accuracy": ours.mean(), "plain_accuracy": theirs.mean()},
    }


def vaes(epochs: int = 25) -> dict[str, float]:
    """The paper's sizes, on the cycles of four people. Our time includes scaling them."""
    cycles = features.gait_vectors(datasets.load("jun-azure").where(subject=[1, 2, 3, 4]))
    encoder = features.GaitEncoder(schedule=paper_schedule(epochs), device="cpu", progress=False)
    x, steps = encoder.fit(cycles)._inputs(cycles), epochs * STEPS_PER_EPOCH
    times = medians(
        {
            "ours_s": lambda: encoder.fit(cycles),
            "plain_s": lambda: plain.vaes_in_a_loop(x, steps, encoder.schedule.batch_size),
        },
        rounds=3,
    )
    return times | {"ratio": times["plain_s"] / times["ours_s"], "steps": steps}
