"""Chapter 3: Barbiero and Zane's networks on a skeleton and a footprint."""

from gaitbook.chapters.skeleton_pressure.methods import METHODS
from gaitbook.reporting.limits import NO_DIAGNOSIS
from gaitbook.run.declaring import Design, Profile, Request, declare
from gaitbook.run.studies import each_person, skeletons_for
from gaitnb.models import skeleton_pressure as nets
from gaitnb.segment.walking import KINECT_HZ


def prepare(request: Request) -> Design:
    data = skeletons_for(request.chapter, request.load(), nets.LEGS_AND_SPINE, KINECT_HZ)
    return each_person(request, data)


CHAPTER = declare(
    "skeleton_pressure",
    data="jun-azure",
    cohort="jun",
    needs=["skeleton"],
    prepare=prepare,
    methods=METHODS,
    profiles={
        "smoke": Profile(
            epochs={
                "by hand": 2,
                "skeleton": 2,
                "footprints": 1,
                "together": 1,
                "fusion": 1,
            },
            folds=2,
            variant_folds=1,
            trials=1,
            cohort_size="smoke",
        ),
        "quick": Profile(
            epochs={
                "by hand": 8,
                "skeleton": 25,
                "footprints": 8,
                "together": 12,
                "fusion": 4,
            },
            folds=4,
            variant_folds=0,
            leaves_out=("hybrid-0step", "hybrid-1step"),
        ),
        "full": Profile(
            epochs={
                "by hand": 30,
                "skeleton": 30,
                "footprints": 12,
                "together": 30,
                "fusion": 8,
            },
            variant_folds=3,
        ),
        "paper": Profile(
            epochs=dict.fromkeys(("by hand", "skeleton", "footprints", "together", "fusion"), 200),
            learning_rate=1e-4,
            patience=30,
        ),
    },
    title="Naming the gait of a new person",
    question=(
        "Can a network name the label of a walk by someone it has never seen, and does it beat a "
        "linear model?"
    ),
    paper="Barbiero and Zane",
    baseline="linear",
    each="person",
    counts="A score is the share of a person's recordings that get the right label.",
    held_out={
        "subject": "Whole people are held out, but the room and the sensors are not.",
        "paper": (
            "The scored person picks the epoch, as in Barbiero and Zane's paper. That flatters "
            "the networks."
        ),
    },
    limits=[
        NO_DIAGNOSIS,
        "If a fault is always on the same side, a model may learn the side. The networks "
        "train on mirror images too; the baseline does not.",
    ],
    checklist={
        "apart": "Yes, whole people are held out. The room and the camera are not.",
        "chosen": {
            "subject": (
                "Yes. Another person picks the epoch, and the short recipe was chosen or checked "
                "on other simulated people."
            ),
            "paper": "No. The scored person picks the epoch, as in the paper.",
        },
        "baseline": ["linear", "linear-pressure"],
        "shortcut": (
            "The side of a limp, which the mirror test exposes. A fixed window hides a trial's "
            "length."
        ),
        "unit": "Trials.",
        "sure": "Intervals are over people.",
    },
)
