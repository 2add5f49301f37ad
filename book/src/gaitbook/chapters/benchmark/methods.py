"""The benchmark's methods, each in few enough words for a leaderboard."""

from __future__ import annotations

from pkgutil import resolve_name
from typing import TYPE_CHECKING

from gaitbook.run.chapter import Entry
from gaitnb import models
from gaitnb.models import rivals, skeleton_pressure

if TYPE_CHECKING:
    from gaitbook.run.runs import Run
    from gaitnb.models import Method


class Network(Entry):
    """A rival that is trained in epochs. Its name is also that of its stage in a profile."""


def on_walks(name: str, about: str, encoder: str, *, variant: bool = False) -> dict[str, Entry]:
    """These networks share one recipe, so that only their layers differ.

    The ``encoder`` is one of chapter 3's, or the name of a class in ``gaitnb.models``.
    """

    def make(run: Run) -> Method:
        layers = resolve_name(f"gaitnb.models.{encoder}") if "." in encoder else encoder
        recipe = run.settings(name, learning_rate=2e-3, one_cycle=True, clip_norm=1)
        return skeleton_pressure.SkeletonClassifier(encoder=layers, scale_over="training", **recipe)

    return {name: Network(about, variant=variant, make=make)}


RECIPE = {
    "learning_rate": 3e-3,
    "one_cycle": True,
    "batch_size": 64,
    "optimiser": "adamw",
    "l2": 0.05,
}
# One with no `make` is built in the chapter's cells, or borrowed by `entrants`.
METHODS: dict[str, str | Entry] = {
    "bone-net": Entry(
        "CNN on five bones (ours)",
        make=lambda run: models.bone_net.BoneNet(**run.settings("bone-net", **RECIPE)),
    ),
    "example": "nearest mean swing (yours)",
    "linear": "regression on joint statistics (ch. 3)",
    **on_walks("skeleton-cnn", "CNN on joints (ch. 3)", "cnn"),
    "linear-cosines": "regression on bone directions (ch. 4)",
    "nguyen": "errors of a normal-only model (ch. 4)",
    "agfv": "sixteen VAEs (ch. 4)",
    "linear-cycle": "regression on cycles (ch. 5)",
    "svm-angle": "SVM on angles (ch. 5)",
    "lstm-angle": "LSTM on angles (ch. 5)",
    "lstm-xyz": "LSTM on joints (ch. 5)",
    "pattern-only": "one-encoder autoencoder (ch. 5)",
    "ccsa": "CNN with aligned people (ch. 5)",
    "epi-fcr": "CNN trained in episodes (ch. 5)",
    "proposed": "two-encoder autoencoder (ch. 5)",
    **on_walks("st-gcn", "graph network on joints", "rivals.SkeletonGraph"),
    "minirocket": Entry(
        "random kernels and ridge", make=lambda run: rivals.MiniRocket(seed=run.parameters.seed)
    ),
    **on_walks("skeleton-gru", "GRU on joints (ch. 3)", "gru", variant=True),
    **on_walks(
        "skeleton-inception", "Inception network on joints (ch. 3)", "inception", variant=True
    ),
    "bone-net-all-bones": Entry("14 bones, with the feet, spine and head", variant=True),
    "bone-net-positions": Entry("joints in metres", variant=True),
    "bone-net-no-motion": Entry("no frame differences", variant=True),
    "bone-net-no-mirror": Entry("no mirror images", variant=True),
    "bone-net-one-walker": Entry("no change of tempo or swing", variant=True),
    "bone-net-one-camera": Entry("no faults of camera or tracker", variant=True),
    "bone-net-plain": Entry("random crops only", variant=True),
}
