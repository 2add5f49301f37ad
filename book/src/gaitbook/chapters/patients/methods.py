"""This chapter's methods, in the order of its tables."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gaitbook.run.chapter import Entry
from gaitnb.models import patients as nets

if TYPE_CHECKING:
    pass


RECIPE = {
    "learning_rate": 3e-3,
    "one_cycle": True,
    "batch_size": 64,
    "optimiser": "adamw",
    "l2": 0.05,
}
METHODS: dict[str, str | Entry] = {
    "speed-only": Entry("Logistic regression on the walking speed alone.", needs=("speed_m_s",)),
    "age-only": Entry("Logistic regression on the age alone.", needs=("age",)),
    "linear": (
        "Logistic regression on the rhythm and each sensor's load; on plates, on the whole stance."
    ),
    "forest": Entry(
        "A forest of decision trees on the same numbers.",
        make=lambda run: nets.ForceBaseline(trees=200),
    ),
    "cnn": "A small CNN on the forces.",
    "cnn-adversary": Entry(
        "The CNN, with a critic that tries to name the study.",
        needs=("force", "study"),
        make=lambda run: nets.ForceNet(strength=0.3, **run.settings("network", **RECIPE)),
    ),
    "together": "The mean probability of cnn, linear and, where there is a speed, speed-only.",
    "cnn-wide": Entry("The CNN twice as wide, trained for twice as long.", variant=True),
    "together-wide": Entry("The mean with that CNN in place of the small one.", variant=True),
    "chosen": Entry(
        "Whichever of the designs that read the forces does best within the training people.",
        variant=True,
    ),
}
