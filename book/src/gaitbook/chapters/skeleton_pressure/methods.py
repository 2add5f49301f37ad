"""This chapter's methods, in the order of its tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gaitbook.run.chapter import Entry
from gaitnb import models
from gaitnb.models import skeleton_pressure as nets

if TYPE_CHECKING:
    from gaitbook.run.runs import Run
    from gaitnb.models import Method


def recipe(profile: str) -> dict:
    return {
        "learning_rate": 1e-4 if profile == "paper" else 1e-3,
        "one_cycle": profile == "quick",  # the rate rises, then falls to nearly nothing
        "batch_size": 30,
        "l2": 1e-4,
    }


def fusion_recipe(profile: str) -> dict:
    if profile == "quick":  # gentler, since the encoders are trained already
        return recipe(profile) | {"learning_rate": 5e-4}
    return recipe(profile)


def hybrid(run: Run) -> Method:
    profile = run.parameters.profile
    skeleton = nets.SkeletonClassifier(
        scale_over="joint" if profile in ("smoke", "quick") else "walk",
        **run.settings("skeleton", **recipe(profile)),
    )
    pressure = nets.PressureClassifier(
        encoder=nets.SmallPressureCNN if profile == "quick" else nets.PressureCNN,
        **run.settings("footprints", **recipe(profile)),
    )
    fusion = run.settings("fusion", **fusion_recipe(profile))
    return nets.HybridClassifier(skeleton=skeleton, pressure=pressure, **fusion)


OTHER_CODE = Entry("The pressure CNN with a code of this size.", needs=("pressure",), variant=True)
CODE_SIZES = (10, 50, 200, 500, 1000, 1500)

METHODS: dict[str, str | Entry] = {
    "linear": Entry(
        "Logistic regression on statistics of the joints.", make=lambda run: models.LinearBaseline()
    ),
    "linear-pressure": Entry(
        "Logistic regression on statistics of the footprints.", needs=("pressure",)
    ),
    "skeleton-cnn": "A CNN on the skeleton.",
    "pressure-cnn": Entry("A CNN on the footprints.", needs=("pressure",)),
    "hybrid-0step": Entry(
        "Both CNNs, trained apart and then frozen.", needs=("skeleton", "pressure")
    ),
    "hybrid-1step": Entry("Both CNNs, trained together.", needs=("skeleton", "pressure")),
    "hybrid-3step": Entry(
        "Both CNNs, trained apart and then together.", needs=("skeleton", "pressure"), make=hybrid
    ),
    "skeleton-cnn-all-joints": Entry("The CNN on every joint.", variant=True),
    "skeleton-gru": Entry("A recurrent network on the skeleton.", variant=True),
    "skeleton-gru-all-joints": Entry("The same on every joint.", variant=True),
    "skeleton-inception": Entry("An Inception network on the skeleton.", variant=True),
    "skeleton-inception-all-joints": Entry("The same on every joint.", variant=True),
    **{f"pressure-cnn-{size}": OTHER_CODE for size in CODE_SIZES},
}
