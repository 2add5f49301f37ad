"""The bookkeeping of the chapter on Gu et al.'s cascade: its measurements and side experiments."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from gaitbook.chapters.cross_subject import gu
from gaitbook.reporting.verdicts import gap
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import percent, score_text
from gaitnb import evaluation
from gaitnb.datasets import Dataset
from gaitnb.evaluation import Fold, Results, person_rows
from gaitnb.models import disentangle as nets
from gaitnb.simulate import cohort

if TYPE_CHECKING:
    from gaitbook.run.runs import Run


Candidates = Callable[[str], Mapping[str, Any]]  # the methods for a noisy signal
Runs = Mapping[str, tuple[Results, str]]  # under each heading, a run and one of its modalities
CASCADE = "proposed-cs"
UNTAUGHT = ("linear", "sm-cs")
NOISE = {"rgbd": (1, 3, 6), "emg": (0.3, 1, 3)}  # times the simulator's usual faults
PEOPLE = (3, 12)
UNFINISHED = 4  # epochs


def measure_cascades(
    run: Run, candidates: Candidates, noisy: Sequence[str], cycles: Dataset, folds: Sequence[Fold]
) -> None:
    """Record how far each fold's cycles are from the truth, and what fine-tuning changes."""
    if CASCADE in run.methods:
        for name in noisy:
            cascade = candidates(name)[CASCADE]
            errors = {}
            tuned = {}
            for fold in folds:
                fitted = evaluation.fit_fold(cascade, cycles, fold)  # from the cache
                ridge = evaluation.fit_fold(nets.RidgeGenerator(signal=name), cycles, fold)
                person = fold.scored(cycles)
                errors[fold.name] = evaluation.generation_errors(fitted.autoencoder_, person, ridge)
                tuned[fold.name] = evaluation.fine_tuning(fitted, person, gu.tuning_schedule(run))
            run.record(gu.rows_of(CASCADE, "distance_m", errors, modality=name))
            run.record(gu.rows_of(CASCADE, "tuning_accuracy", tuned, modality=name))


def side_experiments(run: Run, candidates: Candidates) -> None:
    """On simulated walkers at ``full`` or ``paper``: one experiment for each of the two cohorts."""
    if run.parameters.profile in ("full", "paper") and CASCADE in run.methods:
        if run.data.name == "simulated-limps":
            vary_noise_and_people(run, candidates)
        elif run.data.name == "simulated":
            vary_tuning(run, candidates)


def vary_noise_and_people(run: Run, candidates: Candidates, size: str = "quick") -> None:
    """The same walks and the same teacher, with a better or worse sensor and few or many people."""
    teacher = cohort("gu-limps", size=size)
    for noise in sorted({level for levels in NOISE.values() for level in levels}):
        sensed = cohort("gu-limps", size=size, noise=noise)
        walks = [
            replace(own, signals={**own.signals, "markers": clean["markers"]})
            for own, clean in zip(sensed.recordings, teacher.recordings, strict=True)
        ]
        cycles = nets.cut_cycles(
            replace(sensed, recordings=walks), frames=run.profile.sizes["frames"], paired=True
        )
        for name in (name for name, levels in NOISE.items() if noise in levels):
            methods = {m: candidates(name)[m] for m in (*UNTAUGHT, CASCADE)}
            for people in PEOPLE:
                tags: dict = {"modality": name, "noise": f"{noise}", "people": f"{people}"}
                predictions = run.predict(methods, _thirds(cycles, people), data=cycles, **tags)
                rows = person_rows(predictions, **tags)
                run.record(row for row in rows if row["metric"] == "accuracy")


def vary_tuning(run: Run, candidates: Candidates, size: str = "quick") -> None:
    """Tune a finished and an unfinished cascade in three ways, for a third of the people."""
    cycles = nets.cut_cycles(
        cohort("gu", size=size), frames=run.profile.sizes["frames"], paired=True
    )
    fold = _thirds(cycles, max(PEOPLE))[0]
    gentle = gu.tuning_schedule(run)
    for name in NOISE:
        method = candidates(name)[CASCADE]
        usual = method.autoencoder.schedule
        restart = replace(gentle, learning_rate=usual.learning_rate)
        ways = {
            "first rate": (restart, False),
            "first rate, decoder only": (restart, True),
            "last rate": (gentle, False),
        }
        for epochs in (UNFINISHED, usual.epochs):
            cascade = replace(method.autoencoder, schedule=replace(usual, epochs=epochs))
            fitted = evaluation.fit_fold(replace(method, autoencoder=cascade), cycles, fold)
            scores: dict[str, dict[str, float]] = {}
            for person in fold.test:
                own = cycles.where(subject=person)
                scores[person] = {}
                for way, (schedule, frozen) in ways.items():
                    tuned = evaluation.fine_tuning(fitted, own, schedule, decoder_only=frozen)
                    scores[person] |= {"not tuned": tuned["before"], way: tuned["after"]}
            tags = {"modality": name, "steps": f"{20 * epochs}"}
            run.record(gu.rows_of(CASCADE, "tuning_trial", scores, **tags))


def _thirds(cycles: Dataset, training: int) -> list[Fold]:
    """Three folds that score everyone once, and train on so many of the people who follow."""
    folds = []
    people = cycles.subjects
    for scored in np.array_split(np.arange(len(people)), 3):
        others = [*people[scored[-1] + 1 :], *people[: scored[0]]]
        test = tuple(people[i] for i in scored)
        train = tuple(others[:training])
        folds.append(Fold(name=test[0], train=train, validation=(), test=test, protocol="subject"))
    return folds


def recorded_runs() -> dict[str, tuple[Results, str]]:
    """The six pairs of a recorded ``full`` run and a noisy signal."""
    limps, faults, prints, muscles = (
        recorded(f"cross_modal_{data}_subject")
        for data in ("simulated-limps", "simulated", "jun-azure", "schreiber")
    )
    return {
        "camera, simulated limps": (limps, "rgbd"),
        "EMG, simulated limps": (limps, "emg"),
        "camera, simulated small faults": (faults, "rgbd"),
        "EMG, simulated small faults": (faults, "emg"),
        "footprints, real limps": (prints, "pressure"),
        "EMG, two real speeds": (muscles, "emg"),
    }


def accuracies(runs: Runs, methods: Sequence[str]) -> pd.DataFrame:
    """Accuracy in percent, with a column for each of the ``runs``."""
    return pd.DataFrame(
        {
            heading: {method: score_text(run, method, modality=name) for method in methods}
            for heading, (run, name) in runs.items()
        }
    )


def in_short(runs: Runs) -> pd.DataFrame:
    """The cascade and its two plainest rivals, in the paper and in each of the ``runs``."""
    methods = [*UNTAUGHT, CASCADE]
    printed = gu.published()["accuracy"]
    theirs = {
        f"{sensor}, the paper": {m: f"{printed[name][m]:.1f}" for m in methods[1:]}
        for sensor, name in (("camera", "rgbd"), ("EMG", "emg"))
    }
    return pd.concat([pd.DataFrame(theirs), accuracies(runs, methods)], axis=1).T[methods]


def short_and_long(short: Results, long: Results) -> pd.DataFrame:
    """The accuracies on the small faults, after the steps of ``full`` and five times as many."""
    runs = {}
    for sensor, name in (("camera", "rgbd"), ("EMG", "emg")):
        runs[f"{sensor}, 400 steps"] = short, name
        runs[f"{sensor}, 2,000 steps"] = long, name
    return accuracies(runs, long.methods)


def distances(runs: Runs) -> pd.DataFrame:
    """Each guess's mean distance from the true cycle in mm, with a row for each of the ``runs``."""
    table = {
        heading: pd.DataFrame(gu.figures_of(run, "distance_m", modality=name)).mean()
        for heading, (run, name) in runs.items()
    }
    return (1000 * pd.DataFrame(table).T).map("{:.1f}".format)


def teacher_table(results: Results) -> pd.DataFrame:
    """What ``vary_noise_and_people`` found, with the cascade's paired lead over ``sm-cs``."""
    table = {}
    for name, levels in NOISE.items():
        for noise in levels:
            for people in PEOPLE:
                tags = {"modality": name, "noise": f"{noise}", "people": f"{people}"}
                scores = {m: results.per_fold(m, **tags) for m in (*UNTAUGHT, CASCADE)}
                row = {f"{method} (%)": percent(own.mean()) for method, own in scores.items()}
                lead = gap(scores[CASCADE], scores["sm-cs"]).replace(" points", "")
                row["the teacher adds (points)"] = lead.replace("95% interval ", "")
                table[name, f"noise x {noise}", f"{people} people"] = row
    return pd.DataFrame(table).T


def tuning_table(results: Results) -> pd.DataFrame:
    """What ``vary_tuning`` found, in percent."""
    table = results.table("tuning_trial", ["modality", "steps"], "of")
    return table.rename(index="{} steps".format, level=1).map(percent)
