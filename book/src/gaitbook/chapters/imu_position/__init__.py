"""Chapter 7: Mu et al.'s critics, for a sensor that is worn in a new position."""

from gaitbook.chapters.imu_position.methods import METHODS
from gaitbook.run.declaring import Design, Profile, Request, declare
from gaitbook.run.studies import check_imus
from gaitnb.errors import GaitnbError

REAL = {"pattern": "dsads", "phase": "voisard"}  # the data set for each task


def prepare(request: Request) -> Design:
    chapter = request.chapter
    data = request.load()
    check_imus(chapter, data)
    positions = set(data.index.get("position", []))
    if len(positions) < 2 or "" in positions:
        raise GaitnbError(
            f"{chapter.name} needs IMUs at two or more positions, which {data.source} does not "
            "name. Use dsads or voisard, or give every row of the manifest a `position`."
        )
    if vars(request.parameters)["task"] == "pattern" and len(set(data.labels)) < 2:
        raise GaitnbError(
            f"{data.source} has one label, and so no patterns to tell apart. Add recordings with "
            "another; or, if they have labelled events, set task to phase."
        )
    return Design(data, len(positions), "one position")


CHAPTER = declare(
    "imu_position",
    data=lambda parameters: REAL[parameters["task"]],
    cohort="mu",
    limps="mu-limps",
    needs=["imu"],
    prepare=prepare,
    parameters={"task": list(REAL)},
    defaults={"task": "pattern"},
    methods=METHODS,
    profiles={  # an epoch is 20 steps
        "smoke": Profile(
            epochs={"pattern": 1, "phase": 1},
            folds=1,
            trials=1,
            cohort_size="smoke",
            sizes={"hidden": 4, "batch": {"pattern": 12, "phase": 6}, "mapped": 40},
        ),
        "quick": Profile(
            epochs={"pattern": 30, "phase": 8},
            folds=4,
            variant_folds=0,
            trials=12,
            cohort_size="quick",
            sizes={"hidden": 24, "batch": {"pattern": 36, "phase": 12}, "mapped": 300},
        ),
        "full": Profile(
            epochs={"pattern": 50, "phase": 20},
            variant_folds=1,
            sizes={
                "hidden": 48,
                "batch": {"pattern": 48, "phase": 12},
                "mapped": 400,
                "limps_seeds": 3,
            },
        ),
        "paper": Profile(
            epochs={"pattern": 500, "phase": 250},
            sizes={"hidden": 128, "batch": {"pattern": 96, "phase": 96}, "mapped": 800},
        ),
    },
    title="A sensor in a new position",
    question=(
        "How well does a model do with a sensor worn where it has no labels, and does adapting to "
        "that position help?"
    ),
    paper="Mu et al. (2020)",
    baseline="source-only",
    ceiling="target-labels",
    each="position",
    counts="A score counts short stretches of a walk, or frames for the task phase.",
    held_out={
        "subject": "Both a position and some people are held out.",
        "paper": (
            "Only the position is held out. The same people are on both sides, as in Mu et al.'s "
            "paper."
        ),
    },
    designed_on={
        "dsads": "The channels of invariant were designed on part of this data set.",
    },
    limits=[
        "Adapting needs unlabelled recordings from the new position, with the same mix of labels.",
        "Without labels at a position, nobody can tell whether adapting to it has failed.",
        "A few positions say little about the next one.",
    ],
    checklist={
        "apart": {
            "subject": "Yes, both a position and some people are held out.",
            "paper": "Only the position. The same people are on both sides, as in the paper.",
        },
        "chosen": (
            "Within a run, yes. But the invariant channels were designed on part of dsads, and "
            "the simulated limps were chosen because the method works on them."
        ),
        "baseline": ["source-only"],
        "shortcut": "In dsads, the magnetometer and rows of zeros. Neither reaches a method.",
        "unit": "Short stretches of a walk, or frames for the phase.",
        "sure": "A fold is a position, and a few positions say little about the spread.",
    },
)
