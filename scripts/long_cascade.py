"""Train chapter 6's cascade at the paper's width for 2,000 steps, and record its accuracies.

Usage: python -m scripts.long_cascade

The profile `full` has 400 steps, which leave the refiner unfinished. To pay for the longer
training, this holds out a third of the people at a time, and scores only the nearest rivals.
"""

import time
from dataclasses import replace
from typing import Any

import gaitbook
from gaitbook.chapters.cross_subject.methods import autoencoder_settings, classifier
from gaitnb import evaluation
from gaitnb.models import disentangle as nets
from scripts.recording import record

EPOCHS = 100  # of 20 steps
WIDTH = 1.0


def candidates(run: gaitbook.Run, signal: str) -> dict[str, Any]:
    """The chapter's methods, with only their autoencoders wider and trained for longer."""
    settings = autoencoder_settings(run)
    settings["width"] = WIDTH
    settings["schedule"] = replace(settings["schedule"], epochs=EPOCHS)
    cascade = nets.Cascade(signal=signal, **settings)
    return {
        "linear": nets.FlatClassifier(signal=signal),
        "sm-cs": classifier(run, nets.Disentangler(signal=signal, **settings)),
        "proposed-c": classifier(run, cascade, "c"),
        "proposed-s": classifier(run, cascade, "s"),
        "proposed-cs": classifier(run, cascade, "c", "s"),
    }


def main() -> None:
    started = time.monotonic()
    run = gaitbook.start("cross_modal", {"dataset": "simulated", "profile": "full"})
    cycles = nets.cut_cycles(run.data, frames=run.profile.sizes["frames"], paired=True)
    folds = evaluation.folds_of_people(cycles, 3)
    rows = []
    for signal in ("rgbd", "emg"):
        answers = evaluation.evaluate(candidates(run, signal), cycles, folds, curves=True)
        found = evaluation.person_rows(answers, modality=signal)
        rows += [row for row in found if "class" not in row]

    record(
        "cross_modal_long",
        rows,
        chapter="cross_modal",
        script="long_cascade",
        started=started,
        takes_a_folder=False,
        data="simulated",
        simulated=True,
        people=len(cycles.subjects),
    )


if __name__ == "__main__":
    main()
