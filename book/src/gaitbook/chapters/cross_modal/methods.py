"""This chapter's methods, in the order of its tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gaitbook.chapters.cross_subject.methods import autoencoder_settings, classifier
from gaitbook.run.chapter import Entry
from gaitnb.models import disentangle as nets

if TYPE_CHECKING:
    from gaitbook.run.runs import Run
    from gaitnb.datasets import Dataset
    from gaitnb.models import Method


def cycles(run: Run) -> Dataset:
    return nets.cut_cycles(run.data, frames=run.profile.sizes["frames"], paired=True)


def cascade(run: Run) -> Method:
    noisy = next(name for name in nets.modalities(run.data) if name != "clean")
    return classifier(run, nets.Cascade(signal=noisy, **autoencoder_settings(run)), "c", "s")


METHODS: dict[str, str | Entry] = {
    "linear": "No teacher. Logistic regression on the noisy cycle, untuned.",
    "lstm": "No teacher. A recurrent network.",
    "pattern-only": "No teacher. An autoencoder with one encoder.",
    "ccsa": "No teacher. A classifier that pulls different people's codes together.",
    "epi-fcr": "No teacher. A classifier trained with partners that do not suit it.",
    "sm-cs": "No teacher. The two-encoder autoencoder, from the noisy cycle to itself.",
    "cm-dm": "A cascade whose generator maps directly, with no swap and no triplets.",
    "proposed-c": "The cascade, with a classifier on the generator's pattern code.",
    "proposed-s": "The cascade, with a classifier on the refiner's.",
    "proposed-cs": Entry(
        "The cascade, with a classifier on both. This is the paper's method.",
        make=cascade,
        examples=cycles,
    ),
}
