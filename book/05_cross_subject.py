# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Who is walking, and how?
#
# You can recognise a friend by their walk. For a model that should find a foot turned inward, that
# is a nuisance: two people differ more than one person's good and bad days do. This chapter
# rebuilds a method by Gu and colleagues [1] that splits each stride into two codes, one for *who*
# and one for *how*. The test of the split is a party trick: put one person's body into another's
# walk.
#
# **You will learn to**
#
# - build an autoencoder with two encoders, and force them apart by swapping their codes;
# - retarget a gait on to a person whom the model has never seen, and measure the result;
# - check a claim of "disentanglement" with numbers as well as pictures.
#
# **Time:** about an hour to read, and under two minutes to run with the default settings.
#
# **You need:** [gait cycles](01_gait_data.ipynb), [held-out people](02_honest_evaluation.ipynb),
# and the encoders of [the skeleton chapter](03_skeleton_pressure.ipynb).

# %% tags=["parameters"]
dataset = "auto"  # auto, simulated, jun-azure, or a folder with a manifest
profile = "quick"  # smoke, quick, full or paper
methods = "all"  # or some names: "linear,proposed"
protocol = "subject"  # this paper holds people out too, so paper is the same
folds = None  # how many people to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
import numpy as np
import pandas as pd
from gaitnb import course, evaluation, viz
from gaitnb.course import gu
from gaitnb.models import disentangle as nets

run = course.start("cross_subject", globals())  # checks the parameters, loads the data
data = run.data

# %% tags=["remove-input"]
course.introduce(run)

# %% [markdown]
# ## The clinical question
#
# The paper asks about four small faults of the foot. In **toe-in** and **toe-out** it points
# inward or outward. In **pronation** and **supination** the ankle rolls inward or outward. Each
# moves a marker by a centimetre or a few, while one person's legs may be ten centimetres longer
# than another's. With data from only 18 people, a network can pass its training by learning the
# people. Can it be made to set them aside?
#
# The paper's recordings are not public, so **nothing here is run on its data**. We have two
# substitutes. The simulator has a cohort of the same design: 18 people, 16 markers, and five
# **patterns**: those four and normal. And `jun-azure` is real: 12 people walking normally and
# imitating five much larger abnormalities before a depth camera. The chapter uses the real one if you have fetched it.
#
# ## From walks to cycles
#
# To compare two walks frame by frame, everything that does not matter must go first.
#
# 1. **Cut** a cycle from one right foot off to the next, leaving out turns.
# 2. **Stretch** it to a fixed number of frames, with the left foot off exactly in the middle.
# 3. **Hold** the pelvis above the origin and turn the body to face along $x$.
# 4. **Scale** each coordinate to mean 0 and deviation 1. Each method does this itself, from its
#    training people alone.
#
# From here on, one example is one cycle. We set the last few people aside, as strangers.

# %%
cycles = nets.cut_cycles(data, frames=run.profile.sizes["frames"])
strangers = gu.last_people(cycles)
training = cycles.where(subject=[p for p in cycles.subjects if p not in strangers])
print(f"{len(cycles):,} cycles, each of shape {cycles[0]['clean'].values.shape}")

# %% tags=["remove-input"]
sample = gu.few_of_each(cycles)
unseen = sample.index["subject"].isin(strangers).to_numpy()
patterns, people = list(sample.labels), list(sample.index["subject"])
raw = {"": np.stack([cycle["clean"].values for cycle in sample.recordings])}
viz.show(
    viz.code_maps(
        {"by pattern": (raw, patterns), "by person": (raw, people)},
        unseen=unseen,
        across=True,
    ),
    "The same raw cycles, coloured two ways; the legend is the left one's, and the large marks are "
    "the strangers. t-SNE places similar cycles near each other, on axes with no unit. Does either "
    "colouring alone explain the islands?",
    source=data.source,
)

# %% [markdown]
# ## The idea: swap the codes
#
# An **autoencoder** squeezes its input into a code and is trained to rebuild the input from it.
# Ours has two encoders. Write $x_i^j$ for a cycle of person $i$ in pattern $j$. The subject encoder
# $E_s$ should keep only $i$, the pattern encoder $E_p$ only $j$, and the decoder $D$ needs both.

# %% tags=["remove-input"]
boxes = {
    "A: person i\npattern j": (0, 0),
    "subject encoder\nwho": (1, 0),
    "B: person k\npattern l": (0, 1),
    "pattern encoder\nhow": (1, 1),
    "decoder": (2, 0.5),
    "person i\npattern l": (3, 0.5),
}
viz.show(
    viz.flow_diagram(boxes, arrows=[(0, 1), (2, 3), (1, 4), (3, 4), (4, 5)]),
    "Cross-reconstruction. The answer is known, because person i has also walked pattern l.",
)
viz.show_source(nets.TwoEncoderAutoencoder)

# %% [markdown]
# Both encoders are three convolutions along time. The pattern code keeps a few time steps, since a
# pattern is something that *happens*. The subject code is a maximum over the whole cycle, so it
# cannot say when. But shape alone will not keep the person out of the pattern code. Three losses
# are meant to.
#
# **Self-reconstruction** makes the two codes together hold the whole cycle:
#
# $$
# L_\text{self} = \big\lVert x_i^j - D\big(E_s(x_i^j),\, E_p(x_i^j)\big) \big\rVert^2 .
# $$
#
# **Cross-reconstruction** takes the codes from two different cycles, and asks for a third:
#
# $$
# L_\text{cross} = \big\lVert x_i^l - D\big(E_s(x_i^j),\, E_p(x_k^l)\big) \big\rVert^2 .
# $$
#
# This is the paper's central idea. Anything about person $k$ that leaks through $E_p$ is useless for
# drawing person $i$, so the decoder learns to ignore it and the encoder has no reason to keep it.
# Notice that nothing forces the encoder to drop it, either.
#
# The **triplet loss** says the same more directly. One pattern walked by two people must give
# closer codes than two patterns walked by one, by a margin $\alpha = 1$:
#
# $$
# L_\text{triplet} = \max\Big(0,\ \lVert E_p(x_i^j) - E_p(x_k^j) \rVert - \lVert E_p(x_i^j) - E_p(x_i^l) \rVert + \alpha\Big),
# $$
#
# and likewise for $E_s$ with the roles exchanged. The total is
# $L_\text{self} + L_\text{cross} + \tfrac12 L_\text{triplet}$.
#
# All three need only two people and two patterns. So a batch is made of **groups of four** cycles,
# laid out as a two by two square:

# %%
square = nets.Groups(training).draw(1)[0]  # rows of the data set: people x patterns
about = training.index["subject"] + ", " + training.index["label"]
print(about.to_numpy()[square])

# %% [markdown]
# Flipping the square along one axis or the other now does all the bookkeeping.

# %% tags=["remove-input"]
viz.show_source(nets.disentangling, nets.triplet)

# %% [markdown]
# ## Train one model
#
# We train on everyone but the strangers, and keep the codes of a few cycles from each epoch so as
# to watch them move.

# %%
model = nets.Disentangler(**gu.settings(run, "shown"))
snapshots = []
with viz.LiveCurve("loss") as curve:

    def watch(history: pd.DataFrame) -> None:
        curve(history)
        snapshots.append(model.codes(sample))

    model.fit(training, on_epoch=watch)

# %% tags=["remove-input"]
moments = sorted({0, len(snapshots) // 5, len(snapshots) - 1})
maps = {
    f"{code} code, ": (
        {f"step {20 * (i + 1)}": snapshots[i][code] for i in moments},
        by,
    )
    for code, by in (("pattern", patterns), ("subject", people))
}
viz.show(
    viz.code_maps(maps, unseen=unseen),
    "The two codes as training goes on: above coloured by pattern, below by person. The large "
    "marks are the strangers. Do they join the right islands above, and form their own below?",
    source=data.source,
)

# %% [markdown]
# ## Retargeting, step by step
#
# Now the trick. Person A is a stranger. We take *who* from A and *how* from B, decode, and lay the
# result over a real recording of A in that pattern, which the model has never seen. Press the five
# steps in turn, and **Play** at any of them.

# %% tags=["hide-input"]
viz.explore_retargeting(
    model,
    cycles,
    strangers,
    "The strips are the codes, darker for larger numbers. At the last step the real walk is green, "
    "and the errors are mean distances to it. In JupyterLab you can also choose any two cycles, "
    "and slide from A's pattern to B's.",
)

# %% [markdown]
# It is easy to be charmed by a moving skeleton, so we will measure this below. The bar is low and
# fair: the decoded walk should be closer to the real one than either input already is.
#
# A decoder that has met few bodies can only draw a blend of them. The widget's **Keep A's detail**
# is our variation, not the paper's. It adds back what the decoder misses when it rebuilds A's own
# cycle, so that only the *change* of pattern comes from the network. That keeps A's build, but also
# the accidents of that one stride, so it can hurt as well as help.
#
# ### Are the codes really apart?
#
# t-SNE shows what dominates a code, and hides the rest. A sharper test is a **probe**: a linear
# model that tries to read each factor from each code, among the strangers. A perfect split would
# score chance wherever a code is asked about the other one's factor.

# %%
probed = evaluation.probes(model, cycles.where(subject=strangers))
run.record(
    {"method": "proposed", "metric": f"{factor}_probe", "of": code, "value": value}
    for (code, factor), value in probed.stack().items()
)

# %% tags=["remove-input"]
if len(probed):
    viz.show(
        probed.map("{:.0%}".format).add_prefix("reads the "),
        "Look at the person in the pattern code, and the pattern in the subject code. Whatever lies "
        "above chance has leaked.",
        source=data.source,
    )
else:
    viz.say("A probe needs at least two trials of each kind, and this run has fewer.")

# %% [markdown]
# ## Does it help to name the pattern?
#
# The paper's method, `proposed`, freezes the autoencoder and trains a small classifier on the
# pattern code. Its rivals each answer the problem of new people in their own way.
#
# | Method | Idea |
# |---|---|
# | `svm-angle`, `lstm-angle` | Remove body size by hand: use the angles of the bones, with a support vector machine or a recurrent network. |
# | `lstm-xyz` | Do nothing about it: a recurrent network on the positions. |
# | `pattern-only` | The same autoencoder with one encoder, and so no swap. |
# | `ccsa` [2] | Train a classifier, while pulling different people's codes of one pattern together. |
# | `epi-fcr` [3] | Train each half of a classifier to work with a partner that was fitted to somebody else. |
# | `linear` | Our addition: logistic regression on the whole cycle, untuned. |
#
# A **support vector machine** (SVM) draws the boundary that leaves the widest margin between the
# classes. An **LSTM** is a recurrent network, like the skeleton chapter's GRU.

# %%
shared = gu.settings(run)
candidates = {
    "linear": nets.FlatClassifier(),
    "svm-angle": nets.FlatClassifier(signal="angles", model="svm"),
    "lstm-angle": nets.LSTMClassifier(signal="angles", **shared),
    "lstm-xyz": nets.LSTMClassifier(**shared),
    "pattern-only": gu.classifier(run, nets.PatternOnly(**shared)),
    "ccsa": nets.CCSA(**shared),
    "epi-fcr": nets.EpiFCR(**shared),
    "proposed": gu.classifier(run, nets.Disentangler(**shared)),
}
splits = evaluation.leave_one_subject_out(cycles)[: run.folds]
run.evaluate(candidates, splits, data=cycles)

# %% [markdown]
# Each fold has trained an autoencoder that never met its test person, so we can measure
# retargeting for that person too, over 200 random pairs. The **ablation** then takes the losses
# away one at a time; `quick` skips it.

# %%
errors = {}
for fold in splits if "proposed" in run.methods else ():
    fitted = evaluation.fit_fold(candidates["proposed"], cycles, fold)  # from the cache
    if found := evaluation.retargeting_errors(fitted.autoencoder_, cycles, fold.test):
        errors[fold.name] = found
run.record(gu.rows_of("proposed", "retargeting_error_m", errors))

ablations = {
    f"proposed-no-{loss}": gu.classifier(run, nets.Disentangler(without=loss, **shared))
    for loss in ("self", "cross", "triplet")
}
run.evaluate(ablations, splits[: run.variant_folds], data=cycles)

# %% tags=["hide-input"]
results = run.results
viz.show(
    viz.score_table(results, run.methods),
    f"This run, at the {run.parameters.profile} profile, scored per cycle. Short profiles stop the "
    "networks long before their best.",
    source=data.source,
)
best = "proposed" if "proposed" in run.methods else run.methods[0]
viz.show(
    gu.class_scores(results, best),
    f"This run's {best}, pattern by pattern. Recall is another name for sensitivity, and F1 is the "
    "harmonic mean of it and precision.",
    source=data.source,
)
if errors:
    viz.show(
        pd.DataFrame(errors).mul(1000).map("{:.0f}".format).add_prefix("person "),
        "This run's retargeting: the mean distance in mm to a real cycle. The last row shows how "
        "much one person's strides differ anyway.",
        source=data.source,
    )

# %% [markdown]
# Two more experiments need many trainings, so `quick` leaves them out as well. **K-fold** deals the
# cycles into ten parts whoever they belong to, which lets a model meet its test people. And we
# train on fewer and fewer people, where the paper says its method stays ahead.

# %%
draws, total = run.profile.sizes["draws"], len(cycles.subjects)
few = {name: candidates[name] for name in ("proposed", "pattern-only", "linear")}
dealt, parts = evaluation.k_fold(cycles, min(10, len(cycles)))
run.evaluate(few, parts[:draws], data=dealt, task="k-fold")

held = min(4, total - 2)
counts = np.linspace(min(4, total - held), total - held, run.profile.sizes["sizes"])
for count in sorted({round(count) for count in counts}):
    drawn = evaluation.random_people(cycles, train=count, test=held, repeats=draws)
    run.evaluate(few, drawn, data=cycles, task="training people", people=str(count))
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# ## The paper against this book
#
# This section reads two recorded `full` runs, one on each of our data sets, and stays the same
# whatever you chose above. **The data differ from the paper's**, so compare the order of the
# methods and not their levels. Each run is one seed, and these commands make them again:

# %% tags=["remove-input"]
from gaitnb.course.verdicts import provenance, verdict

book = gu.Recorded("cross_subject")
viz.say(provenance(book.simulated, book.real))
viz.show(
    book.accuracies(
        {"markers": ("mocap", book.simulated, {}), "Kinect": (None, book.real, {})}
    ),
    "Accuracy in percent on held-out people: the paper's Table I beside ours. Brackets give 95% "
    "intervals from resampling people.",
    source=f"the paper's own; {book.source_of()}",
)
for name, recorded in book.runs.items():
    rivals = [m for m in candidates if m not in ("proposed", "linear", "pattern-only")]
    against = ["pattern-only", "linear", max(rivals, key=recorded.value)]
    lines = "\n".join(f"- {verdict(recorded, 'proposed', rival)}" for rival in against)
    viz.say(
        f"**On {name} data**, against one encoder, the baseline and the best rival:\n\n{lines}"
    )
    viz.show(
        gu.paired_boxes(recorded, against="proposed"),
        "A dot for each held-out person; the dashed line is the mean. Each p-value is a paired "
        "t-test against proposed, as in the paper: the chance of so large a gap between two equally "
        "good methods. With seven tests, one small p can be luck.",
        source=book.source_of(recorded),
    )
viz.show(
    book.classes("proposed", "mocap"),
    "The proposed method pattern by pattern, each cell as paper / ours. The paper's F1 for toe-in "
    "and toe-out is as printed, and a little below what its other two columns give.",
    source=f"the paper's own; {book.source_of(book.simulated)}",
)

# %% [markdown]
# ### Retargeting and the probes

# %% tags=["remove-input"]
far = {name: gu.figures_of(r, "retargeting_error_m") for name, r in book.runs.items()}
viz.show(
    pd.DataFrame(far)
    .map(lambda errors: f"{1000 * errors.mean():.1f}")
    .add_suffix(" (mm)"),
    "The mean distance to a real cycle of an unseen person in the borrowed pattern, over all folds.",
    source=book.source_of(),
)
for name, by_guess in far.items():
    nearer = np.minimum(by_guess["input A"], by_guess["input B"])
    wins = [(by_guess[guess] < nearer).sum() for guess in ("decoded", "detail kept")]
    viz.say(
        f"On {name} data the decoded walk is closer than both inputs for **{wins[0]} of "
        f"{len(nearer)}** people, and for **{wins[1]}** with A's detail kept."
    )
viz.show(
    book.probes(),
    "The probes, among the strangers of the model that each run trained by hand.",
    source=book.source_of(),
)

leak = book.real.value("proposed", "person_probe", of="pattern code")
viz.say(
    f"However tidy the maps looked, a probe that has seen some walks of the "
    f"three real strangers tells them apart from the *pattern* code **{leak:.0%}** of the time. "
    "Training changes what dominates that code. It does not remove the person."
)

# %% [markdown]
# Retargeting pays when the pattern moves the body by more than the decoder's own error. A limp
# does. A foot turned by ten degrees moves two markers of sixteen, and then a decoder that gets the
# rest of a new body slightly wrong loses more than it gains.
#
# ### The losses, the split and the number of people

# %% tags=["remove-input"]
viz.show(
    book.ablation(),
    "The ablation, on the first few people only: read little into a few points. The swap, which is the paper's central idea, hardly changes the accuracy here.",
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
# ### Where we depart from the paper
#
# `full` is shortened to fit a CPU, by the clock. We have not run the `paper` profile, which
# restores the sizes and the schedule.
#
# On people 1 to 4 of `jun-azure` we also tried a batch twice as large, and four ways of adding
# virtual people with shifted joints. None did clearly better, and we kept none.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Data | Its own 18 people. | Simulated walkers, and `jun-azure` with 15 joints, six of them above the pelvis. |
# | Cycles | Right foot off to right foot off. | Also a left cycle with its halves exchanged, where no right one overlaps it. |
# | Root | The middle of the two front pelvis markers. | The middle of the hips. |
# | Scaling | Each cycle by its own mean and deviation, which would erase a turned foot. | By those of the training people. |
# | Layers | In a supplement that we lack. | Those of the model that it adapts [4], at half the width in `full`. The classifier and the one-layer LSTM are our own. |
# | Losses | Plain norms; the triplet loss is printed without its $\max$. | The mean squared error; with the $\max$, and with the far code taken from the same group of four. |
# | Schedule | 128 frames, 1,000 steps, five repeats; 10% of the training data for validation. | `full`: 32 frames, 500 steps of 32 cycles, once. No validation, since no epoch is chosen. |
# | Side experiments | All people and methods; 4 to 14 training people, ten draws. | `full`: the ablation on four people; three methods on two of the ten parts, and on two draws at three sizes. |
# | Angles | From an earlier paper. | Each leg bone's lean in two planes. |
# | CCSA, Epi-FCR | Their authors' programs. | Written from their descriptions, on the pattern encoder, untuned. Epi-FCR trains two of its specialists in each step. |
#
# ## What the result does not mean
#
# **The swap needs everyone to walk every way.** Cross-reconstruction asks for person $i$ in
# pattern $l$. Volunteers can act that out. A patient has one gait, and no healthy twin.
#
# **A retargeted walk is not a prediction.** It shows how the training people changed when they
# imitated a pattern, laid on a new body. It does not say how that person would walk if they were ill.
#
# **The pattern code is not anonymous.** Whoever has a few labelled walks of some people may be
# able to tell them apart by it, as our probe tries to.
#
# **Simulated people are easy to split.** The simulator builds each walk from a person and a
# pattern, which is just what the method assumes. Give more weight to the real data.

# %% [markdown]
# ## The checklist
#
# How this run answers [the questions that we put to any score](02_honest_evaluation.ipynb#the-checklist).

# %% tags=["remove-input"]
course.show_checklist(run)

# %% [markdown]
# ## Exercises
#
# Start with [the checked tasks](exercises/index.md#who-is-walking-and-how), which
# `gaitnb assign cross_subject --out .` writes as a notebook. These go further, in this one:
#
# 1. **See the swap fail** (15 minutes). Train `model` with `without="cross"` and step through the
#    widget. Whose body does the decoded walk have? Run the probes again.
# 2. **The paper's scaling** (20 minutes). Use `cycles.map` to scale each cycle's `clean` points by
#    their own mean and deviation over time, adding 0.001 to the deviation since the pelvis
#    stands still. What does `linear` lose, and for which patterns?
# 3. **A plainer retargeting** (25 minutes). Add to A's cycle the training people's mean cycle of
#    B's pattern, minus their mean of A's. Use `evaluation.retargeting_pairs` to compare it with
#    the network.
# 4. **Past the end** (10 minutes). Call `model.retarget` with a `blend` of 2. Is it a more severe
#    gait, or no gait at all? Check the lengths of the bones.
# 5. **Think** (10 minutes). A hospital has one walk from each of 500 patients. Which of this
#    chapter's methods can it train, and why not the others?
#
# ## References
#
# 1. X. Gu, Y. Guo, F. Deligianni, B. Lo and G.-Z. Yang, "Cross-Subject and Cross-Modal Transfer for
#    Generalized Abnormal Gait Pattern Recognition", *IEEE Transactions on Neural Networks and
#    Learning Systems*, 2021.
# 2. S. Motiian et al., "Unified deep supervised domain adaptation and generalization", *ICCV*, 2017.
# 3. D. Li et al., "Episodic training for domain generalization", *ICCV*, 2019.
# 4. K. Aberman et al., "Learning character-agnostic motion for motion retargeting in 2D", *ACM
#    Transactions on Graphics* 38, 2019.
