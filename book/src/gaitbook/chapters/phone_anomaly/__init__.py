"""Chapter 8: Bonetto et al.'s detector of one person's unusual strides."""

from gaitbook.chapters.phone_anomaly.methods import METHODS
from gaitbook.chapters.phone_anomaly.walks import prepare
from gaitbook.run.declaring import Profile, declare

CHAPTER = declare(
    "phone_anomaly",
    data="dsads",
    cohort="bonetto",
    needs=["imu"],
    prepare=prepare,
    methods=METHODS,
    profiles={  # an epoch is 20 steps, and one simulated walk in `film_every` is filmed
        "smoke": Profile(
            epochs={"lstm": 1, "classifier": 1},
            folds=1,
            trials=4,
            cohort_size="smoke",
            sizes={"hidden": 16, "people": 1, "clip_s": 1.5},
        ),
        "quick": Profile(
            epochs={"lstm": 6, "classifier": 15},
            learning_rate=5e-3,
            folds=1,
            cohort_size="quick",
            sizes={"hidden": 16, "people": 1, "clip_s": 4},
        ),
        "full": Profile(
            epochs={"lstm": 20, "classifier": 50},
            learning_rate=5e-3,
            sizes={"hidden": 32, "clip_s": 6, "film_every": 5},
        ),
        "paper": Profile(
            epochs={"lstm": 294, "classifier": 177},
            learning_rate=1e-2,
            sizes={"hidden": 512, "peepholes": True, "clip_s": 6, "film_every": 1},
        ),
    },
    title="Finding one person's unusual strides",
    question="Can a model of one person's usual walk tell which of their strides are unusual?",
    paper="Bonetto et al. (2019)",
    baseline="svm",
    each="person",
    chance=0.5,
    counts="Balanced accuracy is the mean of sensitivity and specificity, and counts gait cycles.",
    held_out={
        "subject": (
            "Each person has a model of their own. Whole walks are held out, but not whole days."
        ),
        "paper": (
            "Cycles of one walk are on both sides, as in Bonetto et al.'s paper. That flatters "
            "every method."
        ),
    },
    limits=[
        "Unusual is not ill. New shoes, a bag or another pocket change the signal too.",
        "At 3,000 strides a day, a specificity of 99% still gives 30 false alarms.",
    ],
    checklist={
        "apart": {
            "subject": (
                "Yes. A model is for one person, so whole walks are held out, and then whole "
                "anomalies."
            ),
            "paper": "No. Cycles of one walk are on both sides, as in the paper.",
        },
        "chosen": (
            "For the classifiers, yes. The contact detector was chosen on the walks that score it."
        ),
        "baseline": ["svm", "one-class"],
        "shortcut": "Other cycles of the same walk, which shuffling lets through.",
        "unit": "Gait cycles.",
        "sure": "Intervals are over people. With one person there is none.",
    },
)
