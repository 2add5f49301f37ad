# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Mu et al.
#
# This page sets the results of [the paper](../references.md#The-five-papers) beside our rebuild, which
# [chapter 7](../07_imu_position.ipynb) teaches. It trains nothing. It reads nine recorded `full` runs:
# one on the large simulated limps, and each of the paper's two tasks on simulated and on real data,
# under both protocols. **The data differ from the paper's.** These commands make them again:

# %% tags=["remove-input"]
from gaitbook import viz
from gaitbook.chapters.imu_position import mu
from gaitbook.reporting.verdicts import provenance
from gaitbook.viz.tables import percent

book = mu.Recorded()
viz.say(provenance(book.limps, *book.runs.values()))

# %% [markdown]
# ## The large limps
#
# We chose these gaits because the method works on them. Adversarial training is sensitive to its
# seed, so this run has three. Notice how much the gain depends on the seed. The other eight have one each: read little into a few points there.

# %% tags=["remove-input"]
viz.show(
    mu.by_seed(book.limps),
    "Accuracy in percent for new people, as a mean over the four held-out positions.",
    source=book.source_of("simulated-limps"),
)
viz.show(
    mu.by_position(book.limps),
    "The same by position, as a mean over the seeds. Each position has its own scored people.",
    source=book.source_of("simulated-limps"),
)
viz.show(
    mu.by_angle(book.limps).T.map("{:.1f}".format).rename(columns="{:g}°".format),
    "The chapter's curve in numbers: accuracy in percent when a model learns at the back alone, "
    "and the sensor then moves round the belt by these angles.",
    source=book.source_of("simulated-limps"),
)

# %% [markdown]
# ## Small faults, and other limbs
#
# The paper picks its scored examples at random, so the same people, and even the same walks, are on
# both sides. That is the protocol `paper`. In `dsads` we leave out the magnetometer, because each
# activity has its own place, and we cut every segment before the rows of zeros in which some stair
# files end. Either would give the answer away.

# %% tags=["remove-input"]
viz.show(
    book.table_two(),
    "The paper's Table II under its random split, by held-out position. Each cell is paper / ours.",
    source=f"the paper's own; {book.source_of('simulated')}",
)
walkers = book.runs["pattern", "simulated", "paper"]
viz.show(
    viz.confusion_figure({m: walkers.confusion(m) for m in ("source-only", "ms-dann")}),
    "As the paper's Fig. 4: which faults are mistaken for which, over all held-out positions.",
    source=book.source_of("simulated"),
)
viz.show(
    mu.by_person(walkers).map(percent).rename("person {}".format),
    "As the paper's Fig. 5: each person's accuracy in percent, under the random split.",
    source=book.source_of("simulated"),
)
dsads = book.runs["pattern", "dsads", "paper"]
viz.show(
    mu.by_position(dsads),
    "Accuracy in percent on real shifts, under the random split. Chance is 20%. Each limb has a "
    "twin among the sources, and the torso has none.",
    source=book.source_of("dsads"),
)
viz.show(
    book.protocols("pattern"),
    "Mean accuracy over the positions, with the same people on both sides and with new people.",
    source=book.source_of("simulated", "dsads"),
)
viz.say(
    f"On `dsads`, `invariant` reaches **{dsads.value('invariant'):.1%}** under the random split, "
    f"where `source-only` has {dsads.value('source-only'):.1%}, `dann` {dsads.value('dann'):.1%} "
    f"and `ms-dann` {dsads.value('ms-dann'):.1%}. We designed it on the first 70% of each "
    "person's segments, trying four versions. On the last 30%, which played no part in that, it "
    f"has **{dsads.value('invariant', experiment='in order'):.1%}**. For held-out people it has "
    f"{book.runs['pattern', 'dsads', 'subject'].value('invariant'):.1%}. That is not a blind test, "
    "since we had seen every person's data while designing it."
)
strangers = book.runs["pattern", "simulated", "subject"]
viz.say(
    f"The simulated faults of the foot are hard to see from the waist, and there the split matters more. "
    f"`invariant` has {walkers.value('invariant'):.1%} on random strides, but "
    f"{walkers.value('invariant', experiment='in order'):.1%} on the same people's last walks. So "
    "under the random split, much of its score comes from recognising the walk and not the gait. "
    f"For new people the best method has {max(map(strangers.value, strangers.methods)):.0%}, where "
    "chance is one in six. **We do not reproduce the paper's level:** its F1 rises from about 0.6 "
    f"to 0.85 with adaptation, and ours from {walkers.value('source-only', 'f1'):.2f} to "
    f"{walkers.value('dann', 'f1'):.2f} with `dann` and {walkers.value('ms-dann', 'f1'):.2f} with "
    "`ms-dann`. That may say more about our simulator than about the paper."
)

# %% [markdown]
# ## Phases and events
#
# A stride has four phases: both feet down, the right foot alone, both again, and the left alone.
# Each begins with a strike or an off, so a phase for every frame gives event times too. Their
# **shift** is the mean distance from the true event, in frames of 10 ms. We add the numbers of
# events that are **missed** and **extra**, which the paper does not give.

# %% tags=["remove-input"]
viz.show(
    book.table_one(),
    "The paper's Table I under its random split: shifts in frames, as paper / ours. Simulated "
    "steps are more regular than real ones, and only events that were found have a shift.",
    source=f"the paper's own; {book.source_of('simulated')}",
)
phases = book.runs["phase", "simulated", "paper"]
viz.show(
    viz.confusion_figure({m: phases.confusion(m) for m in ("source-only", "ms-dann")}),
    "As the paper's Fig. 3: which phases are mistaken for which, frame by frame.",
    source=book.source_of("simulated"),
)
voisard = book.runs["phase", "voisard", "paper"]
for name in ("simulated", "voisard"):
    viz.show(
        mu.figures(book.runs["phase", name, "paper"]),
        "Every method under the random split. A small shift beside many missed events is no success.",
        source=book.source_of(name),
    )
viz.show(
    mu.by_position(voisard),
    "The share of frames with the right phase, in percent: the lower back learnt from the feet, "
    "and each foot from the back and the other foot.",
    source=book.source_of("voisard"),
)
viz.show(
    book.protocols("phase"),
    "Mean accuracy over the positions, under both protocols.",
    source=book.source_of("simulated", "voisard"),
)

# %% [markdown]
# ## Turned axes, and right to left
#
# One experiment takes a position's real signals and turns them in software into four mountings, so
# that the axes change and nothing else does. The other learns on the right side alone, and scores
# the left.

# %% tags=["remove-input"]
viz.show(
    book.experiments(),
    "Accuracy under the random split. Turned is the torso's or the lower back's real signal, "
    "rotated in software, with the quarter turn held out; it is no real second mounting, and "
    "invariant cannot fail it. Right to left uses the legs, or the feet.",
    source=book.source_of("dsads", "voisard"),
)
pair = {
    m: voisard.value(m, experiment="right to left")
    for m in ("source-only", "dann", "invariant")
}
turn = {m: voisard.value(m, experiment="turned") for m in ("source-only", "dann")}
viz.say(
    f"When only the axes turn, the critic lifts the phases from {turn['source-only']:.0%} to "
    f"{turn['dann']:.0%}. "
    f"From the right foot to the left, guessing would get about a quarter of the frames. "
    f"`source-only` gets {pair['source-only']:.1%} and `dann` {pair['dann']:.1%}. With mirror "
    f"images, which say what the critic cannot, `invariant` gets {pair['invariant']:.1%}."
)

# %% [markdown]
# ## Where we depart from the paper
#
# `full` is shortened to fit a CPU. We have not run the `paper` profile.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Data | Seven people on a treadmill, for 30 s a trial. | Simulated walkers for 20 s (14 people for the limps), `dsads` and `voisard`. |
# | Channels | Nine. | Six, without the magnetometer. |
# | BiLSTM | Three layers of 128. | So in the `paper` profile; three of 48 in `full`. |
# | Other layers | Sizes not given. | 64 and 32 in the classifier and the critics, with leaky ReLUs. For phases a critic judges every frame. |
# | $\lambda$ | 1 throughout. | It rises from 0, as Ganin and Lempitsky have it: to 1 for phases and to 0.1 for patterns. A first try at 1 did worse on patterns than no adaptation. We chose among five settings, on other simulated people than the scored ones. |
# | MS-DANN's loss | Lost from our copy. | The mean over one critic per source. |
# | Schedule | Not given; 30% of the sources for validation. | `full`: 1,000 steps of Adam for patterns and 400 for phases. No epoch is chosen. |
# | Split | 70/30 at random. | So under `paper`, with each moment on the same side at all positions. |
# | Events | No rule for matching. | One to one within 20 frames. One that is left over within 5 frames of a window's edge is not counted. |
