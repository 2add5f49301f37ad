"""This chapter's methods, in the order of its tables."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import gaitbook
from gaitbook.run.chapter import Entry
from gaitnb import models
from gaitnb.models import disentangle as nets

if TYPE_CHECKING:
    from gaitbook.run.runs import Run
    from gaitnb.datasets import Dataset
    from gaitnb.models import Method


def autoencoder_settings(run: gaitbook.Run) -> dict:
    short = run.parameters.profile == "quick"  # half the epochs, and so a bolder rate
    settings = run.settings(  # adds the seed, the device and the profile's epochs
        "autoencoder",
        learning_rate=4e-3 if short else 2e-3,
        one_cycle=short,  # the rate rises to that, and then falls to nearly nothing
        halvings=4,  # or else it halves at even intervals, as in the paper
        batch_size=run.profile.sizes["batch"],
        l2=0,
    )
    return {"width": run.profile.sizes["width"], **settings}


def bone_settings(run: gaitbook.Run) -> dict:
    settings = run.settings(
        "bones",
        learning_rate=6e-3 if run.parameters.profile == "quick" else 3e-3,
        one_cycle=True,
        batch_size=run.profile.sizes["batch"],
        optimiser="adamw",
        l2=0.05,
    )
    return {"width": run.profile.sizes["width"], **settings}


def classifier(run: Run, autoencoder: Any, *reads: str) -> nets.CodeClassifier:
    """A classifier that ``reads`` some of an autoencoder's codes: by default, the pattern's."""
    sizes = run.profile.sizes
    head = run.settings("classifier", l2=0, halvings=2, batch_size=sizes["batch"])
    return nets.CodeClassifier(
        autoencoder=autoencoder, reads=reads or ("pattern",), width=sizes["width"], **head
    )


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
            about, make=lambda run: rivals(run, autoencoder_settings(run))[name], examples=cycles
        )
    }


def proposed(run: Run) -> Method:
    return classifier(run, nets.Disentangler(**autoencoder_settings(run)))


def augmented(run: Run) -> Method:
    faults = models.bone_net.Augmentation(noise=0.15, turn_rad=0.05, offset_m=0.01)
    autoencoder = nets.BoneDisentangler(augmentation=faults, all_bones=False, **bone_settings(run))
    return classifier(run, autoencoder)


def other_rivals(run: Run) -> dict[str, Any]:
    """All that chapter 5 can score besides the three methods that it teaches."""
    others = rivals(run, autoencoder_settings(run)) | {"proposed-augmented": augmented(run)}
    return {name: method for name, method in others.items() if name != "linear"}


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
        "Train a classifier, while pulling different people's codes of one pattern together.",
    ),
    **rival(
        "epi-fcr",
        "Train each half of a classifier to work with a partner fitted to somebody else.",
    ),
    "proposed": Entry(
        "The paper's method: a small classifier on the frozen pattern code.",
        make=proposed,
        examples=cycles,
        is_raced=True,
    ),
    "proposed-bones": "Our repair: the same, with a subject code that is measured.",
    "proposed-augmented": Entry(
        "The same, trained on mirrored, shifted and noisy cycles.", make=augmented, examples=cycles
    ),
    "proposed-no-self": Entry("The paper's method without self-reconstruction.", variant=True),
    "proposed-no-cross": Entry("The paper's method without the swap.", variant=True),
    "proposed-no-triplet": Entry("The paper's method without the triplet loss.", variant=True),
}
