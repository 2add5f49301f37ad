"""Chapter 4: Jeon, Lee and Koo's autoencoders, which find features of a gait."""

from gaitbook.chapters.anomalous_features.methods import METHODS
from gaitbook.run.declaring import Design, Profile, Request, declare
from gaitbook.run.headline import overall_scores
from gaitbook.run.studies import skeletons_for
from gaitnb.datasets.features import check_features
from gaitnb.models.disentangle.cycles import LEGS

FOLDS = 4


def prepare(request: Request) -> Design:
    data = skeletons_for(request.chapter, request.load(), ("pelvis", *LEGS))
    check_features(data, people=FOLDS)
    return Design(data, FOLDS, "a quarter of the people")


CHAPTER = declare(
    "anomalous_features",
    data="jun-azure",
    cohort="jeon",
    needs=["skeleton"],
    prepare=prepare,
    headline=lambda results: overall_scores(results, results.content["dataset"]["people"] / FOLDS),
    methods=METHODS,
    profiles={  # an epoch is 20 steps
        "smoke": Profile(
            epochs={"vae": 1, "classifier": 1, "nguyen": 1},
            folds=1,
            trials=1,
            cohort_size="smoke",
            sizes={"hidden": 8},
        ),
        "quick": Profile(
            epochs={"vae": 15, "classifier": 25, "nguyen": 15},
            learning_rate=2e-3,
            folds=2,
            variant_folds=0,
            trials=8,
            cohort_size="quick",
            sizes={"hidden": 64},
        ),
        "full": Profile(
            epochs={"vae": 75, "classifier": 100, "nguyen": 100},
            learning_rate=5e-4,
            sizes={"hidden": 128},
        ),
        "paper": Profile(
            epochs=dict.fromkeys(("vae", "classifier", "nguyen"), 5000),
            learning_rate=5e-4,
            sizes={"hidden": 128},
        ),
    },
    title="Finding features of gait in a new person",
    question="From one stride, can each feature be found in people whom the model has never seen?",
    paper="Jeon, Lee and Koo (2022)",
    baseline="linear",
    each="quarter of the people",
    chance=0.5,
    counts=(
        "Balanced accuracy is the mean of sensitivity and specificity. It counts gait cycles, and "
        "is averaged over the features."
    ),
    held_out={
        "subject": (
            "Whole people are held out, from the autoencoders too, and thresholds come from the "
            "training people."
        ),
        "paper": (
            "The two operating points are read off the scored people, as in Jeon et al.'s paper. "
            "That flatters them."
        ),
    },
    limits=[
        "Precision depends on how common a feature is, and falls where it is rarer than here.",
        "A score is neither a severity nor a probability, and a feature is not a disease.",
    ],
    checklist={
        "apart": "Yes, a quarter of the people at a time, from the VAEs too.",
        "chosen": {
            "subject": (
                "Yes. Thresholds come from training people, and the schedule from other simulated "
                "ones."
            ),
            "paper": (
                "No. The two operating points are read off the scored people, as in the paper."
            ),
        },
        "baseline": ["linear"],
        "shortcut": 'Rarity, since "no" is nearly always right. So we report balanced accuracy.',
        "unit": "Gait cycles; or, in a vote, one person in one gait.",
        "sure": "Intervals are over people.",
    },
)
