"""Chapter 10: patients and controls, from the force under their feet."""

from gaitbook.chapters.patients.methods import METHODS
from gaitbook.chapters.patients.people import prepare
from gaitbook.run.declaring import Profile, declare

CHAPTER = declare(
    "patients",
    data="gaitpdb",
    cohort="clinic",
    needs=["force"],
    prepare=prepare,
    methods=METHODS,
    profiles={  # an epoch is 20 steps
        "smoke": Profile(epochs={"network": 1, "wide": 1}, folds=1, cohort_size="smoke"),
        "quick": Profile(epochs={"network": 5, "wide": 20}, variant_folds=0, cohort_size="quick"),
        **dict.fromkeys(("full", "paper"), Profile(epochs={"network": 20, "wide": 40})),
    },
    title="Patients and controls",
    question=(
        "Does the force under the feet tell a new patient from a control, and how much of that is "
        "their speed?"
    ),
    baseline="linear",
    each="tenth of the people",
    counts=(
        "Balanced accuracy is the mean of the share of patients found and the share of controls "
        "cleared."
    ),
    held_out={
        "subject": (
            "Whole people are held out, and each gets one answer. The sensors are not held out."
        ),
        "paper": (
            "The result deals windows of one walk to both sides. It overstates what a new person "
            "would get."
        ),
    },
    limits=[
        "This is no diagnosis. Telling known patients from healthy controls is easier than a "
        "doctor's task.",
        "The probabilities hold only where patients are as common as in this data.",
    ],
    checklist={
        "apart": {
            "subject": (
                "Yes, whole people, after an audit for repeats; and then whole studies. The "
                "insoles are not."
            ),
            "paper": "No. Windows of one walk are on both sides. The other splits are run too.",
        },
        "chosen": (
            "For the method chosen, yes. Each other method is one fixed design of seven, so the "
            "best of them is partly lucky."
        ),
        "baseline": ["linear", "speed-only", "age-only"],
        "shortcut": "Speed, age and the study. Each is scored alone or held out.",
        "unit": "People; or windows, where they are dealt at random.",
        "sure": "Intervals are over people.",
    },
)
