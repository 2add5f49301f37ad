"""Chapter 5: Gu et al.'s autoencoder, which tells the gait from the person."""

from collections.abc import Mapping

from gaitbook.chapters.cross_subject.methods import METHODS
from gaitbook.reporting.limits import NO_DIAGNOSIS
from gaitbook.run.declaring import Design, Profile, Request, declare
from gaitbook.run.studies import each_person, skeletons_for
from gaitnb.errors import GaitnbError
from gaitnb.io import Recording
from gaitnb.models import disentangle
from gaitnb.models.disentangle.cycles import LEGS


def prepare(request: Request) -> Design:
    """A reader's ``file`` is read beside the data, whose gaits are moved on to that body."""
    if request.file:
        methods = request.parameters.methods
        if methods != "all" and "proposed" not in methods:
            raise GaitnbError("The gaits are moved on to a file by proposed. Add that to methods.")
        disentangle.own_stride(request.file[0], request.profile.sizes["frames"], request.file.name)
    return each_person(request, skeletons_for(request.chapter, request.load(), ("pelvis", *LEGS)))


def gu_profiles(
    *,
    quick: Mapping[str, int],
    quick_folds: int,
    full: int,
    leaves_out: tuple[str, ...] = (),
    variant_folds: int | None = None,
) -> dict[str, Profile]:
    """An epoch is 20 steps. ``quick`` names the autoencoders' stages, with their epochs there."""
    small = {"frames": 32, "width": 0.5, "batch": 32}
    return {
        "smoke": Profile(
            epochs=dict.fromkeys((*quick, "classifier", "tuning"), 1),
            learning_rate=2e-3,
            folds=1,
            trials=2,
            cohort_size="smoke",
            sizes={"frames": 16, "width": 0.125, "batch": 8, "draws": 1, "sizes": 1},
        ),
        "quick": Profile(
            epochs={**quick, "classifier": 15, "tuning": 3},
            learning_rate=2e-3,
            folds=quick_folds,
            variant_folds=0,
            leaves_out=leaves_out,
            trials=8,
            cohort_size="quick",
            sizes=small | {"draws": 0, "sizes": 0},
        ),
        "full": Profile(
            epochs=dict.fromkeys(quick, full) | {"classifier": 15, "tuning": 3},
            learning_rate=2e-3,
            variant_folds=variant_folds,
            sizes=small | {"draws": 2, "sizes": 3},
        ),
        "paper": Profile(
            epochs=dict.fromkeys(quick, 50) | {"classifier": 15, "tuning": 5},
            learning_rate=2e-3,
            seeds=5,
            sizes={"frames": 128, "width": 1.0, "batch": 64, "draws": 10, "sizes": 11},
            heavy=True,
        ),
    }


CHAPTER = declare(
    "cross_subject",
    data="jun-azure",
    cohort="gu",
    limps="gu-limps",
    needs=["skeleton"],
    prepare=prepare,
    parameters={"file": Recording},
    defaults={"methods": "linear,proposed,proposed-bones"},
    idle=["protocol"],
    methods=METHODS,
    profiles=gu_profiles(
        quick={"autoencoder": 12, "bones": 10},
        quick_folds=3,
        full=25,
        variant_folds=4,
    ),
    title="Telling the gait from the person",
    question=(
        "Does separating who walks from how they walk help to name a new person's gait, and can a "
        "gait be moved on to their body?"
    ),
    paper="Gu et al. (2021)",
    baseline="linear",
    each="person",
    counts="A score is the share of a person's gait cycles that get the right label.",
    held_out="Whole people are held out, but the room and the sensors are not.",
    designed_on={
        "jun-azure": (
            "proposed-bones and proposed-augmented are the best of 20 designs on people 1 to 6 of "
            "this data set."
        ),
    },
    limits=[
        NO_DIAGNOSIS,
        "A retargeted walk shows how the training people changed. It does not predict how "
        "this person would walk if they were ill.",
        "The pattern code is not anonymous. It may still tell people apart.",
    ],
    checklist={
        "apart": "Yes, whole people are held out. The k-fold figures leak, on purpose.",
        "chosen": (
            "Within a run, yes. But our two variants are the best of 20 designs on people 1 to 6 "
            "of jun-azure."
        ),
        "baseline": ["linear"],
        "shortcut": "The walker's identity, which the probes measure.",
        "unit": "Gait cycles.",
        "sure": "Intervals are over people, and methods are compared person by person.",
    },
)
