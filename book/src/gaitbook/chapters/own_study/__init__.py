"""Chapter 11: a reader's own study, with any signal and any target."""

from gaitbook.chapters.own_study.methods import METHODS
from gaitbook.chapters.own_study.study import prepare
from gaitbook.chapters.own_study.verdict import verdict
from gaitbook.run.declaring import Profile, declare

CHAPTER = declare(
    "own_study",
    data="truong",
    cohort="thesis",
    prepare=prepare,
    parameters={"target": str, "signal": str, "numeric": bool, "only": str},
    defaults={"target": "label", "signal": None, "numeric": None, "only": None},
    idle=["protocol"],
    methods=METHODS,
    profiles={  # an epoch is 20 steps
        "smoke": Profile(epochs={"cnn": 1}, folds=2, cohort_size="smoke", sizes={"inner": 2}),
        "quick": Profile(epochs={"cnn": 5}, cohort_size="quick", sizes={"inner": 2}),
        **dict.fromkeys(("full", "paper"), Profile(epochs={"cnn": 25}, sizes={"inner": 3})),
    },
    title="A study of your own",
    question="Does the signal tell the target of a new person, and could anything else?",
    verdict=verdict,
    baseline="linear",
    held_out="Whole people are held out. The place, the sensors and the way of recruiting are not.",
    limits=[
        "This is no diagnosis. The saved model refuses only a recording that is plainly unlike the "
        "study's, and not another kind of patient.",
        "A shortcut can be found only if it is in the manifest, or is the sensor's side or rate.",
    ],
    checklist={
        "apart": "Whole people are held out. Another clinic, or another make of sensor, is not.",
        "chosen": "Yes. The method chosen is picked again inside each fold's training people.",
        "baseline": ["linear"],
        "shortcut": "Any other column of the manifest. Each is scored alone.",
        "unit": "Recordings; for a number, people.",
        "sure": "Intervals are over people.",
    },
)
