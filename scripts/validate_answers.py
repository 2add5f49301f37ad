"""Measure how often a model answers held-out people, and how often it answers spoilt files.

Usage: python -m scripts.validate_answers

The data sets truong and jun-azure must have been fetched.
"""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gaitnb import GaitnbError, datasets, evaluation, models
from gaitnb.io import Recording, Signal
from scripts.recording import record

RNG = np.random.default_rng(0)


def turned(signal: Signal) -> np.ndarray:
    """By half a turn about the sensor's upright axis."""
    return signal.values * [-1 if name[-1] in "xy" else 1 for name in signal.channels]


SPOILT: dict[str, Callable[[Signal], np.ndarray]] = {
    "as recorded": lambda signal: signal.values,
    "noise": lambda s: RNG.normal(np.nanmean(s.values, 0), np.nanstd(s.values, 0), s.values.shape),
    "zeros": lambda signal: 0 * signal.values,
    "57 times too small": lambda signal: np.radians(signal.values),
    "turned round": turned,
}


def is_answered(model: models.Method, walk: Recording, spoil: Callable) -> bool:
    signals = {name: replace(s, values=spoil(s)) for name, s in walk.signals.items()}
    try:
        model.predict(replace(walk, signals=signals))
    except GaitnbError:
        return False
    return True


def main() -> None:
    started, rows = time.monotonic(), []
    for name, data in {
        "truong": datasets.load("truong"),
        "jun-azure": datasets.load("jun-azure").where(trial=[1, 6, 11, 16]),
    }.items():
        answered: dict[str, list[bool]] = {}
        for fold in evaluation.folds_of_people(data, 5):
            model = evaluation.fit_fold(models.LinearBaseline(), data, fold)
            for task, spoil in SPOILT.items():
                if name == "truong" or spoil is not turned:  # a skeleton is turned along its path
                    own = [is_answered(model, walk, spoil) for walk in fold.scored(data).recordings]
                    answered.setdefault(task, []).extend(own)
        for task, own in answered.items():
            about = {"method": "linear", "group": name, "task": task}
            rows.append(about | {"metric": "answered", "value": float(np.mean(own))})
    about = {"chapter": "own_study", "script": "validate_answers", "data": "truong and jun-azure"}
    record("answer_validation", rows, started=started, takes_a_folder=False, **about)


if __name__ == "__main__":
    main()
