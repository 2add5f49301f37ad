"""Chapter 9: every method on skeletons, on the same folds, beside a network of our own."""

from gaitbook.chapters.benchmark.inputs import answer, prepare
from gaitbook.chapters.benchmark.methods import METHODS, Network
from gaitbook.reporting.limits import NO_DIAGNOSIS
from gaitbook.run.declaring import Profile, declare
from gaitnb.datasets import Dataset
from gaitnb.io import Recording

CHOSEN = "bone-net is the best of ten designs"


def epochs(own: int, rivals: int, gru: int) -> dict[str, int]:
    """An epoch is 20 steps for ``bone-net``, and a pass over the walks for the others."""
    networks = [name for name, entry in METHODS.items() if isinstance(entry, Network)]
    return {"bone-net": own} | dict.fromkeys(networks, rivals) | {"skeleton-gru": gru}


CHAPTER = declare(
    "benchmark",
    data="jun-azure",
    cohort="jun",
    needs=["skeleton"],
    prepare=prepare,
    answer=answer,
    parameters={"file": Recording, "train_on": Dataset},
    methods=METHODS,
    profiles={  # the methods on cycles follow their own chapters' profiles
        "smoke": Profile(epochs=epochs(1, 1, 1), folds=1, trials=1, cohort_size="smoke"),
        "quick": Profile(
            epochs=epochs(20, 25, 25),
            folds=4,
            variant_folds=0,
            leaves_out=(
                "skeleton-cnn",
                "st-gcn",
                "nguyen",
                "agfv",
                "lstm-angle",
                "pattern-only",
                "ccsa",
                "epi-fcr",
            ),
            trials=5,
            cohort_size="quick",
        ),
        "full": Profile(epochs=epochs(40, 25, 20), sizes={"own_seeds": 3}),
        "paper": Profile(epochs=epochs(40, 60, 60), seeds=3),
    },
    title="Which method names these gaits best",
    question="Which method best names the label of a walk by someone it has never seen?",
    baseline="linear",
    each="person",
    counts="A score is the share of a person's recordings that get the right label.",
    held_out={
        "subject": "Whole people are held out.",
        "paper": (
            "For the rival networks on whole walks, the scored people pick the epoch. That "
            "flatters them."
        ),
    },
    designed_on=dict.fromkeys(("jun-azure", "jun-kinect2"), f"{CHOSEN}, tried on this data set."),
    limits=[
        NO_DIAGNOSIS,
        "Each rival had one try, with little or no augmentation. The table ranks recipes, and "
        "not the ideas behind them.",
        "bone-net reads the trunk, thighs and shanks, and is blind to the feet.",
    ],
    checklist={
        "apart": (
            "Yes, whole people. With train_on the camera too, though the two Kinect sets may "
            "share people."
        ),
        "chosen": {
            "subject": f"Within a run, yes. But {CHOSEN}, three of them scored on everyone.",
            "paper": "No. For the rival networks on whole walks, the scored people pick the epoch.",
        },
        "baseline": ["linear", "minirocket"],
        "shortcut": (
            "The side of a limp and the walking speed. bone-net's training blunts both; most "
            "rivals' does not."
        ),
        "unit": "Trials, for every method.",
        "sure": (
            "Intervals are over people, and tests pair them. Fewer than five people give no "
            "interval."
        ),
    },
)
