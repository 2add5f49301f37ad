"""Chapter 6: Gu et al.'s cascade, in which a good sensor teaches a poor one."""

from gaitbook.chapters import cross_subject
from gaitbook.chapters.cross_modal.methods import METHODS
from gaitbook.reporting.limits import NO_DIAGNOSIS
from gaitbook.run.declaring import declare

CHAPTER = declare(
    "cross_modal",
    data="jun-azure",
    cohort="gu",
    limps="gu-limps",
    needs=["skeleton"],
    prepare=cross_subject.prepare,
    idle=["protocol"],
    methods=METHODS,
    profiles=cross_subject.gu_profiles(
        quick={"autoencoder": 10},
        quick_folds=2,
        full=20,
        leaves_out=("lstm", "pattern-only", "ccsa", "epi-fcr", "cm-dm"),
    ),
    title="A good sensor teaching a poor one",
    question="Is a gait named better from a noisy sensor if a clean one was there in training?",
    paper="Gu et al. (2021)",
    baseline="linear",
    each="person",
    counts=(
        "A score is the share of a person's gait cycles, or footprints, that get the right label, "
        "averaged over the noisy sensors."
    ),
    held_out=(
        "Whole people are held out, except in fine-tuning. The timing of the cycles comes from "
        "labelled events or the clean sensor."
    ),
    limits=[
        NO_DIAGNOSIS,
        "A generated skeleton is no measurement. Much of it is the average training stride.",
    ],
    checklist={
        "apart": "Yes, whole people are held out, except in fine-tuning.",
        "chosen": (
            "Within a run, yes. The networks' settings are those of the last chapter, and the "
            "rate of fine-tuning was chosen on simulated people."
        ),
        "baseline": ["linear"],
        "shortcut": (
            "The cycles' timing, which comes from labelled events or from the clean signal."
        ),
        "unit": "Gait cycles, or trials for footprints.",
        "sure": "Intervals are over people.",
    },
)
