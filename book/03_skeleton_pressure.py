# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Six gaits from a skeleton and two footprints
#
# A depth camera sees how a body moves. A pressure plate feels how it loads the floor. This
# chapter rebuilds a study by Barbiero and Zane [1] that gives each sensor a small network and
# joins the two to name a person's gait. We test it on people it has never seen, against a
# baseline that trains in a second.
#
# **You will learn to**
#
# - turn a skeleton and a pressure image into inputs for a network, and mirror them correctly;
# - build an encoder for each sensor and fuse them in three ways;
# - score a model on held-out people, and measure what a peek at those people is worth.
#
# **Time:** about an hour to read, and under two minutes to run with the default settings.
#
# **You need:** [honest evaluation](02_honest_evaluation.ipynb), NumPy, and a first idea of
# convolutions and gradient descent.

# %% tags=["parameters"]
dataset = "auto"  # auto, simulated, jun-azure, jun-kinect2, or a folder with a manifest
profile = "quick"  # smoke, quick, full or paper
methods = "all"  # or some names: "linear,skeleton-cnn"
protocol = "subject"  # subject (honest) or paper (as published)
folds = None  # how many people to score; None leaves it to the profile
epochs = None
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
import torch
from gaitnb import course, segment, viz
from gaitnb.evaluation import leave_one_subject_out
from gaitnb.models import LinearBaseline
from gaitnb.models import skeleton_pressure as nets

run = course.start(
    "skeleton_pressure", globals()
)  # checks the parameters, loads the data
data, settings = run.data, run.parameters

# %% tags=["remove-input"]
course.introduce(run)

# %% [markdown]
# ## The clinical question
#
# When one part of a leg hurts or is weak, the rest of the body works around it, and each
# workaround has a look of its own. A clinician who recognises the look knows where to examine
# first. Could two sensors that nobody has to wear do the same?
#
# | Gait | Usual cause | What to look for |
# |---|---|---|
# | normal | | The two sides mirror each other. |
# | antalgic | pain in a foot, knee or hip | The walker hurries off the sore leg. |
# | lurching | a weak hip extensor (gluteus maximus) | The trunk is thrown backwards. |
# | steppage | a weak muscle on the shin (tibialis anterior) | The knee lifts high to clear a hanging foot. |
# | stiff-legged | a knee that will not bend | The straight leg swings out in an arc. |
# | Trendelenburg | a weak hip abductor (gluteus medius) | The pelvis drops, and the trunk leans to make up for it. |
#
# The paper's data, `jun-azure`, was recorded by Jun and colleagues [2]. Twelve healthy men
# *imitated* each of these gaits 20 times along a 4 m walkway. An Azure Kinect camera tracked 32
# joints at 30 frames per second, and a plate halfway along gave one 128 by 48 image of the mean
# pressure during each walk. If you have not fetched it (`gaitnb data fetch jun-azure`), the chapter
# runs on simulated walkers of the same design. Every caption says which you are looking at.
#
# ## See the data move
#
# Watch before you model. Choose a gait, press **Play**, and try to find the sign from the table.

# %% tags=["hide-input"]
viz.browse_gaits(
    data,
    "Compare the left leg (blue) with the right (orange). Then try to name the gait from the "
    "footprints alone, where the data set has them: it is much harder.",
)

# %% [markdown]
# ## From a recording to an input
#
# The camera starts before the walker does, so about half of a `jun-azure` recording shows someone
# standing or stepping back. A window cut from there would carry the label "steppage" and show no steps.
# We keep what follows the last moment at which the pelvis is within 0.2 m of its rearmost point.

# %%
example = data.take([0])
raw = example[0]["skeleton"]
walk = segment.keep_walking(raw)

# %% tags=["remove-input"]
viz.show(
    viz.cleaning_figure(raw, walk),
    f"Cleaning keeps {len(walk.values)} of this recording's {len(raw.values)} frames. "
    "An ankle's line is flat while that foot is on the ground.",
    source=data.source,
)

# %% [markdown]
# Four more steps give every trial the same shape and range.
#
# 1. **Choose joints:** all of them, or the 12 of the legs and spine. Hands and ears add many
#    numbers and little about the legs.
# 2. **Scale** each axis of the walk to run from 0 to 1.
# 3. **Crop** a window of 50 frames, which is 1.7 s. Training draws a new window each time it meets
#    a walk; prediction takes the middle one.
# 4. **Centre** the pressure image on its centre of pressure and scale its peak to 1. Where someone
#    happened to tread on the plate says nothing about their gait.
#
# Each step looks at one trial only, so none can carry information from one person to another.
#
# A limp on the left is as much a limp as one on the right, so training also **flips** half of its
# examples. There are two ways to get this wrong. Reversing the sideways axis alone leaves the
# joint called "left ankle" on the right of the body, so the joints must swap names too. And one
# coin must decide for both sensors, or the skeleton limps on one leg and the footprints on the
# other.

# %%
sensors = [sensor for sensor in ("skeleton", "pressure") if data.has(sensor)]
inputs = nets.Inputs(example, sensors, joints=nets.LEGS_AND_SPINE)
batch = inputs.cut(
    rows=torch.tensor([0, 0]),  # the same walk twice,
    position=torch.tensor([0.5, 0.5]),  # cut in the middle,
    flip=torch.tensor([False, True]),  # and mirrored the second time
)

# %% tags=["remove-input"]
viz.show(
    viz.inputs_figure(batch, nets.LEGS_AND_SPINE),
    "One window seen from above, and its flip. The left ankle is still on the left, "
    "but it now moves as the right one did.",
    source=data.source,
)

# %% [markdown]
# ## The idea: one encoder for each sensor
#
# A movement and a picture cannot simply be stacked. So each gets an **encoder** $E$, a network
# that ends in a linear layer and boils its input down to a short vector, the **code**. For a
# skeleton window $\mathbf{s}$ and a pressure image $\mathbf{p}$, a **classifier** $C$ reads the
# two codes laid end to end and gives a probability for each gait:
#
# $$
# \hat{\mathbf{y}} = \operatorname{softmax}\Big(C\big(\,[\,E_s(\mathbf{s}),\ E_p(\mathbf{p})\,]\,\big)\Big).
# $$

# %% tags=["remove-input"]
boxes = {
    "skeleton\n50 x 12 x 3": (0, 0),
    "skeleton encoder\ncode of 200": (1, 0),
    "pressure\n128 x 48": (0, 1),
    "pressure encoder\ncode of 100": (1, 1),
    "classifier\n300, 128, 64, 32, 6": (2, 0.5),
    "a probability\nfor each gait": (3, 0.5),
}
viz.show(
    viz.flow_diagram(boxes, arrows=[(0, 1), (2, 3), (1, 4), (3, 4), (4, 5)]),
    "The sensors meet only at the classifier. Take either branch away and what remains is a "
    "network for one sensor.",
)

# %% [markdown]
# ### Encoders
#
# The paper's best skeleton encoder treats the window as a picture with 50 rows of time, 12
# columns of joints and three colours, $x$, $y$ and $z$. A small filter then sees a few
# neighbouring joints over a few frames: a knee bending, a foot lifting. Each of four blocks
# halves the picture, so later filters see more of the body for longer.

# %% tags=["remove-input"]
viz.show_source(nets.conv_block, nets.SkeletonCNN)

# %% [markdown]
# The pressure encoder, `PressureCNN`, is four such blocks applied to a real picture. The paper
# also tries two other ways to read the skeleton:
#
# - `SkeletonGRU` goes through the window one frame at a time with four recurrent layers, and
#   keeps their last state. Whatever happened early must survive 50 updates.
# - `SkeletonInception` answers a weakness of the picture: the left and right knees are four
#   columns apart, too far for one small filter. Its layers run three filters side by side, with
#   their cells 1, 2 and 3 apart.
#
# ### The classifier and the loss
#
# One class serves for one sensor or two. Dropout hides half of the code at each step, so that the
# classifier cannot lean on any single number.

# %% tags=["remove-input"]
viz.show_source(nets.GaitNetwork)

# %% [markdown]
# For a batch of $B$ walks with true gaits $c_1, \dots, c_B$, training minimises
#
# $$
# L = -\frac{1}{B} \sum_{i=1}^{B} \log \hat{y}_{i, c_i} + \frac{\lambda}{2} \lVert W \rVert^2 .
# $$
#
# The first term is PyTorch's `cross_entropy`. It is zero for a sure, right answer and
# $\log 6 \approx 1.79$ for a guess among six. The second keeps the weights $W$ small, and is what
# Adam's `weight_decay` adds; we use $\lambda = 10^{-4}$.
#
# ### Three ways to fuse
#
# The two encoders learn at different speeds, and a classifier may settle for whichever helps
# first. So the order of training could matter, and the paper compares three orders.
#
# | Method | Encoders start | Encoders while the new classifier trains |
# |---|---|---|
# | `hybrid-1step` | random | learn |
# | `hybrid-0step` | trained, each in a network of its own | are frozen |
# | `hybrid-3step` | trained, each in a network of its own | go on learning |
#
# A **method** is a network together with its preprocessing, behind `fit` and `predict`. We also
# add the comparison that the paper lacks. `linear` is logistic regression on plain statistics:
# each joint's mean position, spread, extremes and speed. `linear-pressure` does the same with the
# load and area under each foot. Neither is tuned. A network that cannot beat them has not earned
# its parameters.


# %%
skeleton = nets.SkeletonClassifier(**run.settings("skeleton"))
pressure = nets.PressureClassifier(**run.settings("pressure"))
parts = {"skeleton": skeleton, "pressure": pressure}
candidates = {
    "linear": LinearBaseline(sensor="skeleton"),
    "linear-pressure": LinearBaseline(sensor="pressure"),
    "skeleton-cnn": skeleton,
    "pressure-cnn": pressure,
    "hybrid-1step": nets.HybridClassifier(steps=1, **parts, **run.settings("together")),
    "hybrid-0step": nets.HybridClassifier(steps=0, **parts, **run.settings("fusion")),
    "hybrid-3step": nets.HybridClassifier(steps=3, **parts, **run.settings("fusion")),
}

# %% [markdown]
# ## Train one network
#
# We [split by person](02_honest_evaluation.ipynb#where-did-it-come-from), with a fold for each test
# person. The *training* people set the weights. The *validation* person is checked after every
# **epoch**, or pass through the training walks, and we keep the epoch that does best there. The
# *test* person is scored once, at the end.
#
# The paper has only two roles: the person being scored also picks the epoch. That is the
# `paper` protocol. The honest one, `subject`, gives that choice to somebody else. Here is the
# first fold, by hand.

# %%
splits = leave_one_subject_out(data, settings.protocol)[: run.folds]
fold = splits[0]
training, test = data.where(subject=fold.train), data.where(subject=fold.test)
validation = data.where(subject=fold.validation) if fold.validation else None

with viz.LiveCurve() as curve:
    skeleton.fit(training, validation=validation, on_epoch=curve)

# %% tags=["remove-input"]
viz.show(
    viz.learning_curve(skeleton.history_),
    f"The skeleton CNN learning from people {', '.join(fold.train)}. Look at how steadily the "
    "training loss falls, against the curves of the validation person if there is one. "
    "The dashed epoch is kept.",
    source=data.source,
)

# %% [markdown]
# ## Evaluate on held-out people
#
# One fold is an anecdote. `run.evaluate` repeats it with a fresh copy of every method for every
# fold, and keeps each finished fold on disk, so an interrupted run picks up where it stopped.
# Under its own protocol, the paper sets its last person aside for a final test. So do we, in a run
# under that protocol with every fold.

# %%
final = [f for f in splits if f.protocol == "paper" and f.name == data.subjects[-1]]
scored = [f for f in splits if f not in final]
run.evaluate(candidates, scored)
run.evaluate(candidates, final, task="final test")

# %% [markdown]
# The variants of the two encoders come next. They cost much of the time, so `quick` skips them
# unless you name them in `methods`, and `full` scores them on the first few people.

# %%
variants = {}
for encoder in ("cnn", "gru", "inception"):
    for suffix, all_joints in (("", False), ("-all-joints", True)):
        variants[f"skeleton-{encoder}{suffix}"] = nets.SkeletonClassifier(
            encoder=encoder, all_joints=all_joints, **run.settings("skeleton")
        )
for size in (10, 50, 200, 500, 1000, 1500):
    variants[f"pressure-cnn-{size}"] = nets.PressureClassifier(
        size=size, **run.settings("pressure")
    )
del variants["skeleton-cnn"]  # already scored
run.evaluate(variants, scored[: run.variant_folds])
results = run.results

# %% tags=["hide-input"]
viz.show(
    viz.accuracy_figure(results, results.methods, chance=1 / len(set(data.labels))),
    f"This run, at the {settings.profile} profile. Set the spread between people against the "
    "gaps between methods. Short profiles stop the networks long before their best.",
    source=data.source,
)
viz.show(
    viz.score_table(results),
    "The same run in numbers. With five people or more, brackets give a 95% interval from "
    "resampling people.",
    source=data.source,
)
for name in results.methods:
    if row := results.find(name, "accuracy", task="final test"):
        viz.say(f"Final test on the last person: `{name}` scores {row['value']:.1%}.")

# %% [markdown]
# Accuracy hides *which* gaits go wrong. A **confusion matrix** shows that, and gives four figures
# for each gait. **Sensitivity** is the share of its walks that were found, and **precision** the
# share of walks given its name that deserved it. **Specificity** is the share of other walks that
# were not given its name. **Accuracy against the rest** counts every right yes and no. It
# flatters: with six equally common gaits, always answering "no" scores 5/6, or 83%.

# %% tags=["hide-input"]
shown = [m for m in ("hybrid-3step", "linear", "skeleton-cnn") if m in results.methods]
matrices = {
    method: results.confusion(method) for method in (shown or results.methods)[:2]
}
viz.show(
    viz.confusion_figure(matrices),
    "This run. Right answers lie on the diagonal. The rest of the column 'normal' holds the "
    "costly mistakes: an abnormal gait that was missed.",
    source=data.source,
)
method, counts = next(iter(matrices.items()))
viz.show(
    viz.class_table(counts), f"This run's {method}, gait by gait.", source=data.source
)

# %% [markdown]
# ## What is a peek worth?
#
# Validation accuracy jumps about from epoch to epoch. So letting the scored person pick the epoch is
# [a peek](02_honest_evaluation.ipynb#what-does-a-peek-buy), although no gradient touches their data.
#
# We can measure this. Our two protocols train on the same people from the same seed, so the
# skeleton CNN passes through exactly the same weights under both. Only the choice of epoch
# differs.

# %%
other = "paper" if settings.protocol == "subject" else "subject"
paired = leave_one_subject_out(data, other)[:-1]  # all but the final test
paired = paired[: run.folds]
run.evaluate({"skeleton-cnn": skeleton}, paired, protocol=other)

# %% tags=["remove-input"]
if "skeleton-cnn" in run.methods:
    scores = {
        settings.protocol: run.results.per_fold("skeleton-cnn")
        .iloc[: len(paired)]
        .mean(),
        other: run.results.value("skeleton-cnn", protocol=other),
    }
    viz.say(
        f"In this run on {viz.literal(data.source)}, the skeleton CNN scores "
        f"**{scores['paper']:.1%}** with the peek and **{scores['subject']:.1%}** without it."
    )
else:
    viz.say(
        "This run leaves out `skeleton-cnn`. The next section has the recorded answer."
    )

# %% [markdown]
# ## The paper against this book
#
# A short run cannot settle anything, so this section reads two recorded `full` runs on all 1,440
# real trials of `jun-azure`, one under each protocol. It stays the same whatever parameters you
# chose above. Each run is one seed, and these commands make them again:

# %% tags=["remove-input"]
from gaitnb.course.barbiero_zane import Comparison
from gaitnb.course.verdicts import gap, provenance, verdict

book = Comparison()
viz.say(provenance(book.paper, book.honest))

# %% [markdown]
# ### Fusion, the baseline and the peek

# %% tags=["remove-input"]
viz.show(
    book.fusion(),
    "The paper's Table 5 beside ours. Its protocol scores people 1 to 11 and the honest one all "
    "12. Brackets give 95% intervals from resampling people. The paper's figures for one sensor "
    "differ a little between this table and its Tables 1 and 2.",
    source=book.source,
)
claimed = book.published["table_5"]["hybrid-3step"]["accuracy"]
viz.say(
    f"Under the paper's protocol our 3-step model, with "
    f"{book.paper.value('hybrid-3step', 'parameters'):,.0f} parameters, scores "
    f"**{book.paper.value('hybrid-3step'):.1%}**; the paper reports {claimed}%. Under the honest "
    f"protocol it scores **{book.honest.value('hybrid-3step'):.1%}**, and that is the figure to "
    "expect for a new person in this laboratory. Three questions, on the honest runs:\n\n"
    f"- **Does the network beat the baseline?** {verdict(book.honest, 'hybrid-3step', 'linear')}\n"
    f"- **Does pressure add to the skeleton?** "
    f"{verdict(book.honest, 'hybrid-3step', 'skeleton-cnn')}\n"
    f"- **Is a CNN the way to read footprints?** "
    f"{verdict(book.honest, 'pressure-cnn', 'linear-pressure')}"
)
viz.show(
    viz.protocol_figure(*book.peek("hybrid-3step")),
    "The 3-step model, person by person. Each line joins two models trained on the same people "
    "from the same seed.",
    source=book.source,
)
viz.say(
    f"The peek is worth {gap(*book.peek('skeleton-cnn'))} to the skeleton CNN, "
    f"{gap(*book.peek('pressure-cnn'))} to the pressure CNN and "
    f"{gap(*book.peek('hybrid-3step'))} to the 3-step model, which peeks in each of its three "
    "stages. Only the first of these is an exact pair. The other two compare runs on different "
    "machines, which round differently, so they include as much luck as a change of seed. "
    "Set all that against the gain that the paper credits to fusion: "
    f"{claimed - book.published['table_5']['skeleton-cnn']['accuracy']:.1f} points."
)

# %% [markdown]
# ### Encoders and their sizes
#
# These rows follow the paper's protocol. To save time, the variants were scored
# on a few people only, so compare along the column that every row fills, and read little into
# gaps of a few points. The parameter counts are a firmer test, of whether we built the same
# networks.

# %% tags=["remove-input"]
viz.show(
    book.encoders(table=1),
    "The paper's Table 1 beside ours: three skeleton encoders, on all 32 joints and on 12.",
    source=book.source,
)
viz.show(
    book.encoders(table=2),
    "The paper's Table 2 beside ours: the size of the pressure code, which is 100 in pressure-cnn.",
    source=book.source,
)

# %% [markdown]
# ### Gait by gait, and the subject 12 test

# %% tags=["remove-input"]
viz.show(
    book.classes(),
    "The paper's Tables 3, 4 and 6 under its protocol, each cell as paper / ours. The first "
    "column looks good even for pressure; sensitivity shows how it really does.",
    source=book.source,
)
matrices = {
    m: book.paper.confusion(m) for m in ("skeleton-cnn", "pressure-cnn", "hybrid-3step")
}
matrices["hybrid-3step, subject 12"] = book.paper.confusion(
    "hybrid-3step", task="final test"
)
viz.show(
    viz.confusion_figure(matrices),
    "Our version of the paper's Figure 4, under its protocol. Look for gaits that the skeleton "
    "confuses and the footprints do not: only there can fusion help.",
    source=book.source,
)
people = book.honest.per_fold("hybrid-3step")
viz.say(
    f"The paper ends by training on people 1 to 11 and scoring {book.published['subject_12']}% on "
    f"person 12. We get {book.paper.value('hybrid-3step', task='final test'):.1%} when person 12 "
    f"picks the epoch and {people['12']:.1%} when person 11 picks it and so is left out of "
    "training. But that honest test gives anything "
    f"from {people.min():.1%} (person {people.idxmin()}) to {people.max():.1%} (person "
    f"{people.idxmax()}). A test on one person says as much about the person as about the model."
)

# %% [markdown]
# ### Where we depart from the paper
#
# The paper leaves several choices open, and we shorten its schedule to fit a CPU, by the clock
# and without tuning. Any of these may explain a gap between its figures and ours; we have not run
# the `paper` profile, which restores the schedule.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Cleaning | Removes the idle start; gives no rule. | The 0.2 m rule above. |
# | Scaling | To between 0 and 1; does not say over what. | Each axis of each walk, and each image, on its own. |
# | Flip | Reverses the sideways axis. | Also swaps left and right joints. |
# | Window when predicting | Not stated. | The middle 50 frames. |
# | Skeleton code | Size not stated. | 200, which gives its parameter counts. |
# | Inception | Strides of 1, 2 and 3, whose outputs differ in size and cannot be stacked. | Kernels of 3 by 3 with dilations of 1, 2 and 3, and ReLUs; a pooling after each layer, which gives its parameter counts. |
# | Schedule | Adam at $10^{-4}$, up to 200 epochs; no patience or $\lambda$ stated. | Adam at $10^{-3}$. `full` trains 30 epochs for skeletons and 1-step, 12 for pressure, and 8 to fuse trained encoders. It runs them all and keeps the best. |
# | Choice of epoch | On the scored person; not stated for subject 12. | The same, subject 12 included, under `paper`; on another person under `subject`. |
# | Baseline | None. | Logistic regression. It needs no validation person, so under `subject` it trains on that person too. |
#
# ## What the result does not mean
#
# **It is not a diagnosis.** The real walkers are twelve healthy men acting out instructions, in one room,
# before one camera. Patients have milder signs, several at once, and gaits that are on no list.
# The model must answer with one of its six names whatever it sees.
#
# **A held-out person is not a held-out habit.** If every actor limps on the same side, a model
# can learn "something is odd about that leg" and pass every fold. Mirroring the test person
# exposes such a shortcut, since a mirrored gait keeps its name. The CNN met flipped walks in
# training. The baseline never did, so whatever lead it has may rest on that shortcut.

# %%
mirrored = test.map(segment.mirror)
fitted = {"linear": LinearBaseline().fit(training), "skeleton-cnn": skeleton}
print(f"Person {fold.name} of {data.source}, {settings.profile} profile")
for name, model in fitted.items():
    plain = (model.predict(test) == test.labels).mean()
    flipped = (model.predict(mirrored) == test.labels).mean()
    print(f"{name}: {plain:.1%} as recorded, {flipped:.1%} in the mirror")

# %% [markdown]
# **Twelve people are few.** The 1,440 trials are 12 pieces of evidence about new people, which is
# why the intervals are wide. They also leave out the luck of the seed. So a score should never
# travel alone: the last cell stores this run's figures with their data, settings and versions.

# %%
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# ## The checklist
#
# How this run answers [the questions that we put to any score](02_honest_evaluation.ipynb#the-checklist).

# %% tags=["remove-input"]
course.show_checklist(run)

# %% [markdown]
# ## Exercises
#
# Start with [the checked tasks](exercises/index.md#six-gaits-from-a-skeleton-and-two-footprints), which
# `gaitnb assign skeleton_pressure --out .` writes as a notebook. These go further, in this one:
#
# 1. **Break the flip** (15 minutes). Subclass `Inputs` so that it reverses the sideways axis but
#    does not swap the joints, and draw the result with `viz.inputs_figure`. How could a network
#    tell these examples from real ones?
# 2. **Mend the baseline** (20 minutes). Write a class with `fit` and `predict` that trains
#    `LinearBaseline` on `data.join(data.map(segment.mirror))`. Call
#    `run.evaluate({"mine": Mine()}, scored)` and read `run.results.value("mine")`. What does it
#    lose as recorded? Add it to `fitted` above: what does it gain in the mirror?
# 3. **The luck of the seed** (20 minutes). Run the chapter with `methods = "skeleton-cnn"` and
#    three seeds. Is the spread smaller than the gain that the paper credits to fusion?
# 4. **Late fusion** (30 minutes). Fit `pressure` on the first fold, as we did `skeleton`. Multiply
#    their `predict_proba(test)` and take the largest. How does that compare with `hybrid-3step` on
#    the same person?
# 5. **Think** (10 minutes). A clinic can afford one of the two sensors. Which would you advise,
#    and what would you want to measure first?
#
# ## References
#
# 1. L. Barbiero and F. Zane, "Compact Hybrid Neural Network for Pathological Gait Detection Using
#    Skeleton and Pressure Data", course report, University of Padova.
# 2. K. Jun, S. Lee, D.-W. Lee and M. S. Kim, "Deep Learning-Based Multimodal Abnormal Gait
#    Classification Using a 3D Skeleton and Plantar Foot Pressure", *IEEE Access* 9, 2021,
#    [doi:10.1109/ACCESS.2021.3131613](https://doi.org/10.1109/ACCESS.2021.3131613).
