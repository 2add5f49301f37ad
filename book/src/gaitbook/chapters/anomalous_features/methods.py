"""This chapter's methods, in the order of its tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gaitbook.run.chapter import Entry
from gaitnb.models import anomalous_features as nets

if TYPE_CHECKING:
    from gaitbook.run.runs import Run
    from gaitnb.datasets import Dataset
    from gaitnb.models import Method


RECIPES = {
    "vae": {"batch_size": 64, "l2": 1e-3},
    "classifier": {"batch_size": 64, "l2": 1e-2},
    "nguyen": {"batch_size": 64, "l2": 1e-5},
}


def agfv(run: Run) -> Method:
    encoder = nets.GaitEncoder(
        hidden=run.profile.sizes["hidden"], **run.settings("vae", **RECIPES["vae"])
    )
    return nets.AGFV(encoder=encoder, **run.settings("classifier", **RECIPES["classifier"]))


def vectors(run: Run) -> Dataset:
    return nets.gait_vectors(run.data)


METHODS: dict[str, str | Entry] = {
    "linear": Entry(
        "Our baseline: logistic regression on the cosines, with equal classes, untuned.",
        make=lambda run: nets.LinearDetector(),
        examples=vectors,
    ),
    "nguyen": Entry(
        "The paper's baseline [3]. Autoencoders learn normal postures only, and whatever they "
        "rebuild badly is called abnormal.",
        make=lambda run: nets.Nguyen(**run.settings("nguyen", **RECIPES["nguyen"])),
        examples=vectors,
    ),
    "agfv": Entry(
        "The paper's method: sixteen VAEs, and a classifier with class weights.",
        make=agfv,
        examples=vectors,
    ),
    "agfv-unweighted": "The same, with the class weights taken away.",
    "agfv-one-vae": Entry(
        "One VAE from all 4,848 values to 256, which the paper tried and dropped.", variant=True
    ),
}
