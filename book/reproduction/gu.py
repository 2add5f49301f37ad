# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Gu et al.: across people
#
# This page sets the cross-subject results of [the paper](../references.md#The-five-papers) beside our
# rebuild, which [chapter 5](../05_cross_subject.ipynb) teaches. Its cross-modal results have
# [a page of their own](gu_cascade.ipynb). The page trains nothing. It reads
# two recorded `full` runs: on simulated walkers with the paper's small faults of the foot, and on
# the large limps of the real `jun-azure`. **The data differ from the paper's**, so compare the order
# of the methods and not their levels. Each run is one seed, and these commands make them again:

# %% tags=["remove-input"]
import pandas as pd

from gaitbook import viz
from gaitbook.chapters.cross_subject import gu, gu_subjects
from gaitbook.reporting.verdicts import WORDING, provenance, verdict
from gaitbook.run.catalogue import CHAPTERS

book = gu.Recorded("cross_subject")
viz.say(provenance(book.simulated, book.real))

# %% [markdown]
# ## Naming the pattern
#
# The chapter trains three of these methods. With `methods = "all"` it trains them all. `proposed-augmented`
# is our repair with mirrored, shifted and noisy cycles, whose encoder reads only the legs and spine.

# %% tags=["remove-input"]
chapter = CHAPTERS["cross_subject"]
viz.show(
    pd.DataFrame(
        {"what it is": {name: chapter.descriptions[name] for name in chapter.methods}}
    ),
    "The methods. CCSA is from Motiian et al. (ICCV, 2017), and Epi-FCR from Li et al. (ICCV, 2019).",
    wrap=True,
)
viz.show(
    book.accuracies(
        {"markers": ("mocap", book.simulated, {}), "Kinect": (None, book.real, {})}
    ),
    "Accuracy in percent on held-out people: the paper's Table I beside ours. Brackets give 95% "
    "intervals over people.",
    source=f"the paper's own; {book.source_of()}",
)
viz.say(WORDING)
for name, recorded in book.runs.items():
    rivals = ["svm-angle", "lstm-angle", "lstm-xyz", "ccsa", "epi-fcr"]
    against = [
        "pattern-only",
        "linear",
        max(rivals, key=recorded.value),
        "proposed-augmented",
    ]
    lines = "\n".join(f"- {verdict(recorded, 'proposed', rival)}" for rival in against)
    viz.say(
        f"**On {name} data**, against one encoder, the baseline, the best rival and our variant:\n\n{lines}"
    )
    viz.show(
        gu.paired_boxes(recorded, against="proposed"),
        "A dot for each held-out person; the dashed line is the mean. Each p-value is a paired "
        "t-test against proposed, as in the paper: the chance of so large a gap between two equally "
        "good methods. With so many tests, one small p can be luck.",
        source=book.source_of(recorded),
    )
viz.show(
    book.classes("proposed", "mocap"),
    "The proposed method pattern by pattern, each cell as paper / ours. The paper's F1 for toe-in "
    "and toe-out is as printed, and a little below what its other two columns give.",
    source=f"the paper's own; {book.source_of(book.simulated)}",
)

# %% [markdown]
# ## Retargeting and the probes
#
# The simulated set has markers and no joints. There the animator and our variants take their
# "bones" from links between markers that keep their distance, which is a rougher model of a body.

# %% tags=["remove-input"]
viz.show(
    pd.concat(
        {name: gu_subjects.retargeting_table(run) for name, run in book.runs.items()},
        axis=1,
    ),
    "The mean distance to a real cycle of an unseen person in the borrowed pattern, over all folds. "
    "The animator puts the bone directions of the training people's mean cycle on A's own lengths.",
    source=book.source_of(),
)
for name, recorded in book.runs.items():
    far = gu_subjects.retargeting_by_person(recorded)
    nearer = far.loc[["input A", "input B"]].min()
    viz.say(
        f"On {name} data the paper's network is closer than both inputs for "
        f"**{(far.loc['proposed'] < nearer).sum()} of {len(nearer)}** people."
    )
viz.show(
    book.probes(),
    "The probes, among the strangers of the model that each run trained by hand.",
    source=book.source_of(),
)

leak = book.real.value("proposed", "person_probe", of="pattern code")
viz.say(
    f"However tidy the chapter's maps look, a probe that has seen some walks of the "
    f"three real strangers tells them apart from the *pattern* code **{leak:.0%}** of the time. "
    "Training changes what dominates that code. It does not remove the person."
)

# %% [markdown]
# ## How our variants were chosen
#
# We tried 20 designs, and chose among them by their scores on people 1 to 6 of `jun-azure`, held
# out in turn. So the figures for those six are optimistic. People 7 to 12 chose nothing, though we
# did score one earlier pair of designs on them before trying the last three. The simulated set
# had no part in it.

# %% tags=["remove-input"]
names = ["linear", "proposed", "proposed-bones", "proposed-augmented"]
tables = {
    "accuracy (%)": 100 * pd.DataFrame([book.real.per_fold(name) for name in names]),
    "retargeting (mm)": gu_subjects.retargeting_by_person(book.real).loc[
        ["animator", *names[1:]]
    ],
}
halves = {
    (figure, people): table.iloc[:, half].mean(axis=1).map("{:.1f}".format)
    for figure, table in tables.items()
    for people, half in (("1 to 6", slice(6)), ("7 to 12", slice(6, None)))
}
viz.show(
    pd.DataFrame(halves).loc[["animator", *names]],
    "The people who guided the design, and the others. A gain that shows in both is the one to trust.",
    source=book.source_of(book.real),
)

# %% [markdown]
# | We tried | On people 1 to 6 |
# |---|---|
# | A learned subject code beside the measured one | Retargeting was worse than the animator's. |
# | Mirroring, and virtual people with shifted joints | Mirroring helped to name the pattern. Both made retargeting worse, which is why there are two variants. |
# | More noise, and a less certain start of the cycle | Helped to name the pattern. |
# | Hiding the feet, hips, shoulders and head from the pattern encoder | Helped to name the pattern. |
# | Up to three times as much training | No gain. |
# | With no network: medians for the animator's means, and a fitted share of A's posture | The second beat the animator a little, but not `proposed-bones`. |
#
# ## The losses, the split and the number of people
#
# The **ablation** takes the losses away one at a time. **K-fold** deals the cycles into ten parts
# whoever they belong to, which lets a model meet its test people. And we train on fewer and fewer
# people, where the paper says that its method stays ahead.

# %% tags=["remove-input"]
viz.show(
    book.ablation(),
    "The ablation, on the first few people only: read little into a few points. The swap, which is "
    "the paper's central idea, hardly changes the accuracy here.",
    source=book.source_of(),
)
viz.show(
    book.k_fold(),
    "The same methods with cycles dealt at random (two of the ten parts scored), and with people "
    "held out. The paper warns against the first column too.",
    source=book.source_of(),
)
viz.show(
    viz.lines_figure(
        book.by_people(), x_title="training people", y_title="accuracy (%)"
    ),
    "Each point is the mean of two random draws of four test people. Set the gain from more "
    "people against the gaps between methods.",
    source=book.source_of(),
)

# %% [markdown]
# ## Where we depart from the paper
#
# `full` has smaller networks and fewer steps than the paper, so that it runs on a CPU. We have not
# run the `paper` profile, which restores the sizes and the schedule.
#
# On people 1 to 4 of `jun-azure` we also tried the paper's network with a batch twice as large, and four ways of adding
# virtual people with shifted joints. None did clearly better, and we kept none.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Data | Its own 18 people. | Simulated walkers, and `jun-azure` with 15 joints, six of them above the pelvis. |
# | Cycles | Right foot off to right foot off. | Also a left cycle with its halves exchanged, where no right one overlaps it. |
# | Root | The middle of the two front pelvis markers. | The middle of the hips. |
# | Scaling | Each cycle by its own mean and deviation, which would erase a turned foot. | By those of the training people. |
# | Layers | In a supplement that we lack. | Those of the model that it adapts (K. Aberman et al., *ACM Transactions on Graphics* 38, 2019), at half the width in `full`. They pad with zeros, where that model pads by reflection; we have not measured what this changes. The classifier and the one-layer LSTM are our own. |
# | Losses | Plain norms; the triplet loss is printed without its $\max$. | The mean squared error; with the $\max$, and with the far code taken from the same group of four. |
# | Schedule | 128 frames, 1,000 steps, five repeats; 10% of the training data for validation. | `full`: 32 frames, 500 steps of 32 cycles, once. No validation, since no epoch is chosen. |
# | Side experiments | All people and methods; 4 to 14 training people, ten draws. | `full`: the ablation on four people; three methods on two of the ten parts, and on two draws at three sizes. |
# | Angles | From an earlier paper. | Each leg bone's lean in two planes. |
# | CCSA, Epi-FCR | Their authors' programs. | Written from their descriptions, on the pattern encoder, untuned. Epi-FCR trains two of its specialists in each step. |
