"""This chapter's methods, in the order of its tables."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from gaitbook.run.chapter import Entry
from gaitnb import models
from gaitnb.models import disentangle as nets

if TYPE_CHECKING:
    from gaitbook.run.runs import Run
    from gaitnb.datasets import Dataset
    from gaitnb.models import Method


def settings(run: Run, stage: str = "network") -> dict[str, Any]:
    """The arguments that every network of a run shares."""
    halvings, batch = 2 if stage == "classifier" else 4, int(run.profile.sizes["batch"])
    shared = run.settings(stage, l2=0, halvings=halvings, batch_size=batch)
    if stage == "autoencoder" and run.parameters.profile == "quick":
        shared["schedule"] = replace(shared["schedule"], learning_rate=4e-3, one_cycle=True)
    return {"width": run.profile.sizes["width"], **shared}


def classifier(run: Run, autoencoder: Any, *reads: str) -> nets.CodeClassifier:
    """A classifier that ``reads`` some of an autoencoder's codes: by default, the pattern's."""
    head = settings(run, "classifier")
    return nets.CodeClassifier(autoencoder=autoencoder, reads=reads or ("pattern",), **head)


def rivals(run: Run, shared: Mapping[str, Any]) -> dict[str, Any]:
    """The paper's rivals and our baseline. The networks among them get the ``shared`` settings."""
    signal = shared.get("signal", "clean")
    methods = {
        "linear": nets.FlatClassifier(signal=signal),
        "svm-angle": nets.FlatClassifier(signal="angles", model="svm"),
        "lstm-angle": nets.LSTMClassifier(**{**shared, "signal": "angles"}),
        "lstm-xyz" if signal == "clean" else "lstm": nets.LSTMClassifier(**shared),
        "pattern-only": classifier(run, nets.PatternOnly(**shared)),
        "ccsa": nets.CCSA(**shared),
        "epi-fcr": nets.EpiFCR(**shared),
    }
    return {name: method for name, method in methods.items() if name in run.chapter.methods}


def cycles(run: Run) -> Dataset:
    return nets.cut_cycles(run.data, frames=run.profile.sizes["frames"])


def rival(name: str, about: str) -> dict[str, Entry]:
    return {
        name: Entry(
            about, make=lambda run: rivals(run, settings(run, "autoencoder"))[name], examples=cycles
        )
    }


def proposed(run: Run) -> Method:
    return classifier(run, nets.Disentangler(**settings(run, "autoencoder")))


def augmented(run: Run) -> Method:
    faults = models.bone_net.Augmentation()
    autoencoder = nets.BoneDisentangler(augmentation=faults, all_bones=False, **settings(run))
    return classifier(run, autoencoder)


METHODS: dict[str, str | Entry] = {
    **rival("linear", "Our baseline: logistic regression on the whole cycle, untuned."),
    **rival(
        "svm-angle",
        "Remove body size by hand. A support vector machine reads the angles of the bones.",
    ),
    **rival("lstm-angle", "A recurrent network on the same angles."),
    **rival("lstm-xyz", "Do nothing about it: a recurrent network on the positions."),
    **rival("pattern-only", "The autoencoder with one encoder, and so no swap."),
    **rival(
        "ccsa",
        "Train a classifier, while pulling different people's codes of one pattern together [2].",
    ),
    **rival(
        "epi-fcr",
        "Train each half of a classifier to work with a partner fitted to somebody else [3].",
    ),
    "proposed": Entry(
        "The paper's method: a small classifier on the frozen pattern code.",
        make=proposed,
        examples=cycles,
        is_raced=True,
    ),
    "proposed-bones": "Our variant, with a measured subject code.",
    "proposed-augmented": Entry(
        "The same, trained on mirrored, shifted and noisy cycles.", make=augmented, examples=cycles
    ),
    "proposed-no-self": Entry("The paper's method without self-reconstruction.", variant=True),
    "proposed-no-cross": Entry("The paper's method without the swap.", variant=True),
    "proposed-no-triplet": Entry("The paper's method without the triplet loss.", variant=True),
}
