# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 7. When the sensor moves
#
# A patient takes a motion sensor home. On Monday they clip it to the back of their belt, as they
# were shown, and on Tuesday to the side. The walk is the same, the numbers are not, and a model
# trained on Monday is lost. This chapter rebuilds a remedy by Mu and colleagues [[1]](#References) that needs
# recordings from the new position but no labels for them. Then it tries that remedy on harder, real
# shifts, against one that uses a little physics.
#
# **You will learn to**
#
# - write a gradient reversal layer, and train a network against its own critic;
# - keep a target's labels out of training, and score a held-out position;
# - turn gait phases into events, and count the ones that are missed or made up;
# - say when aligning two distributions can help, and when it cannot.
#
# **Time:** about an hour to read, and under two minutes to run with the default settings.
#
# **You need:** [gait events and cycles](01_gait_data.ipynb), and the networks of
# [the skeleton chapter](03_skeleton_pressure.ipynb).

# %% tags=["parameters"]
task = "pattern"  # pattern (how is this person walking?) or phase (which foot is down?)
dataset = "auto"  # auto, simulated, dsads, voisard, or a folder with a manifest
profile = "quick"  # smoke, quick, full or paper
methods = "all"  # or some names: "source-only,dann"
protocol = "subject"  # subject (new people too) or paper (a random split)
folds = None  # how many positions to hold out; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
from dataclasses import replace

from gaitnb import course, evaluation, viz
from gaitnb.course import mu
from gaitnb.models import imu_position as nets

run = course.start("imu_position", globals())  # checks the parameters, loads the data
data = run.data

# %% tags=["remove-input"]
course.introduce(run)

# %% [markdown]
# ## One walk, many signals
#
# An **inertial measurement unit** (IMU) measures acceleration and the rate of turning, along three
# axes of *its own*. Move it round the waist and two things change. Its axes turn, so that what was
# forward becomes sideways. And it sits on another spot, which swings along another path.

# %% tags=["hide-input"]
viz.explore_mounting(
    "Move the sensor round the belt. Its z stays upward, while x and y trade places and signs. "
    "The bottom panel, the size of the level acceleration, changes far less. Keep that in mind."
)

# %% [markdown]
# The positions that we have labels for are the **sources**, and the new one is the **target**. The
# paper has seven people on a treadmill with four sensors round the waist, and two tasks.
#
# | `task` | Question | An example | Real data here |
# |---|---|---|---|
# | `pattern` | Which of six gaits is this: normal, toe-in, toe-out, pronation, supination or asymmetric? | One stride, stretched to 128 frames. | `dsads`: five ways of walking, such as stairs, with sensors on the torso, arms and legs. It has no events, so an example is four seconds. |
# | `phase` | In each frame, which feet are on the floor? | 128 frames, or 1.28 s. | `voisard`: sensors on the lower back and on both feet. |
#
# The paper's recordings are not public, so **nothing here is run on its data**. The simulator has a
# cohort of its design. The real sets move the sensor much further, to another limb.

# %%
examples = nets.cut_examples(data, task)
print(f"{len(examples):,} examples, each of shape {examples[0]['imu'].values.shape}")

# %% tags=["remove-input"]
viz.show(
    viz.examples_figure(examples),
    "The first example from each position. Look for gravity, the line that stays far from zero, "
    "and at how much larger some positions' swings are.",
    source=data.source,
)

# %% [markdown]
# We leave out the magnetometer. It measures the room as well as the walker, and in `dsads` each
# activity has its own place. Some stair files there also end in rows of zeros, which would give the
# answer away, so every segment is cut before those rows.
#
# ## The idea: features that fool a critic
#
# Split a network into an **encoder** $F$, which makes features, and a **classifier** $C$, which
# reads them. If the target's features looked just like the sources', $C$ might work on both. So we
# add a **critic** $D$, which tries to tell from the features where the sensor was. That needs no
# gait labels, only the position. The encoder is trained to make the critic *fail*.

# %% tags=["remove-input"]
boxes = {
    "source\nexamples": (0, 0),
    "target\nexamples": (0, 1),
    "encoder F": (1, 0.5),
    "classifier C": (2, 0),
    "gradient\nreversal": (2, 1),
    "which gait?\n(sources only)": (3, 0),
    "critic D:\nthe target?": (3, 1),
}
viz.show(
    viz.flow_diagram(boxes, [(0, 2), (1, 2), (2, 3), (2, 4), (3, 5), (4, 6)]),
    "A domain-adversarial neural network (DANN). After training, the lower branch is thrown away.",
)

# %% [markdown]
# With $L_C$ the classifier's cross-entropy and $L_D$ the critic's, the game is
#
# $$
# \min_{F,\,C}\ \max_D\ \big(L_C - \lambda L_D\big).
# $$
#
# An optimiser can only go downhill, so how do we get a maximum? Ganin and Lempitsky's trick [[2]](#References) is
# a layer that lies about its gradient. Everything minimises $L_C + L_D$. But between critic and
# encoder the gradient is multiplied by $-\lambda$, so the encoder climbs the slope that the critic
# descends.

# %% tags=["remove-input"]
viz.show_source(nets.GradientReversal, nets.domain_loss)

# %% [markdown]
# DANN lumps the sources together, though they differ from each other as much as from the target.
# The paper's **multi-source** version, MS-DANN, has a critic $D_k$ for each of the $K$ sources,
# which tells that one from the target:
#
# $$
# L_D = \frac1K \sum_{k=1}^K L_{D_k}.
# $$
#
# Only the encoder depends on the task. Patterns use convolutions. Phases need an answer in every
# frame, and use a **bidirectional LSTM**, which reads the window forward and backward. So its
# answer for a frame can come up to 1.28 s late.

# %% tags=["remove-input"]
viz.show_source(nets.PatternEncoder, nets.PhaseEncoder)

# %% [markdown]
# ## Train one model
#
# A fold holds out one position, and scores 30% of it. The paper picks those examples at random, so
# the same people, and even the same walks, are on both sides. The protocol `subject` holds out 30%
# of the people instead. Either way, the fold takes the labels off the target before a method sees it.

# %%
splits = evaluation.leave_one_position_out(examples, run.parameters.protocol)
source, target = splits[0].training(examples)
print("sources:", source.index["position"].value_counts().to_dict())
print("target: ", target.index["position"].value_counts().to_dict())
print("the target's labels:", set(target.index["label"]))

shared = mu.settings(run, task)
model = nets.PositionNetwork(adaptation="dann", **shared)
caption = "The sum of the two losses. An epoch is 20 steps."
with viz.LiveCurve(
    "classifier's and critic's loss (nats)", caption=caption, source=run.data.source
) as curve:
    model.fit(source, target=target, on_epoch=curve)

# %% [markdown]
# Do not expect this loss to reach zero. A critic that is perfectly fooled answers 50%, and pays
# $\log 2 \approx 0.69$ for it. A loss near zero means that the critic has won.
#
# ## Another idea: leave out what changes
#
# DANN has to discover that the axes have turned. We know it already, and the sensor tells us which
# way is up: over a stride the body's pushes cancel, and the mean acceleration is gravity.
# (On a swinging limb that is only roughly so, but the mean still turns with the sensor.) Split both
# vectors into an upward part and a level part, and keep only lengths, and products of one with the
# other. No rotation of the sensor can change those.

# %% tags=["remove-input"]
viz.show_source(nets.upright)

# %% [markdown]
# A left leg is not a turned right leg but its **mirror image**. A mirror flips the sign of two of
# these six channels, so we also train on every example mirrored, with its left and right phases
# exchanged. That is our method, `invariant`. For phases it is the same LSTM on these channels. For
# patterns it is a forest of trees on their summaries, such as spread, skew and spectrum. It uses
# nothing from the target at all.
#
# ## Score every position
#
# Two more methods set the scale. `source-only` is the network with no critic. `target-labels` is
# the same network trained on the target's own labels: the ceiling for what adapting it could give.
# It still has to cope with new people, from one position's data, so other methods can pass it.

# %%
candidates = {
    "source-only": nets.PositionNetwork(**shared),
    "dann": nets.PositionNetwork(adaptation="dann", **shared),
    "ms-dann": nets.PositionNetwork(adaptation="ms-dann", **shared),
    "invariant": nets.InvariantTrees(seed=run.parameters.seed),
}
if task == "phase":
    candidates["invariant"] = nets.PositionNetwork(invariant=True, **shared)


def score(methods: dict, folds: list, examples: object, **tags: str) -> None:
    predictions = run.predict(methods, folds, data=examples)
    run.record(evaluation.position_rows(predictions, task, **tags))


score(candidates, splits[: run.folds], examples)
revealed = [replace(fold, ceiling=True) for fold in splits[: run.folds]]
score({"target-labels": nets.PositionNetwork(**shared)}, revealed, examples)

# %% [markdown]
# For patterns, **recall** is the share of a gait's examples that are found, **precision** the share
# of the answers naming it that are right, and **F1** their harmonic mean. Each is averaged over the
# gaits.
#
# Phases are scored in the same way, frame by frame. There are four: both feet down, the right foot
# alone, both again, and the left alone. Each begins with an **event**, a strike or an off, so the
# answers also give event times. Their **shift** is the mean distance from the true event, in frames
# of 10 ms. A shift can be measured only for an event that was found, so read it together with the
# numbers **missed** and **extra**, which the paper does not give.

# %% tags=["hide-input"]
results = run.results
viz.show(
    mu.by_position(results),
    f"This run, at the {run.parameters.profile} profile: accuracy in percent at each held-out "
    "position. Under the protocol subject each position has other people, so compare within a "
    "column and not along a row.",
    source=data.source,
)
viz.show(
    mu.figures(results), "The same, as means over the positions.", source=data.source
)
viz.show(
    viz.confusion_figure({name: results.confusion(name) for name in run.methods[:4]}),
    "All held-out positions together. A dark cell off the diagonal is a class that has been "
    "mistaken for another as a whole.",
    source=data.source,
)
viz.show(
    viz.people_figure(mu.by_person(results)),
    "Each scored person. Does the order of the methods hold for everyone?",
    source=data.source,
)

# %% [markdown]
# ## Did the features line up?
#
# The paper ends with maps of the features, coloured by position, in which the target mixes with the
# sources. That shows that the critic was fooled. To see whether the *right* things were mixed, we
# colour the same maps by class as well.

# %% tags=["hide-input"]
fitted = {
    name: evaluation.fit_fold(candidates[name], examples, splits[0])  # from the cache
    for name in ("source-only", "dann", "ms-dann")
    if name in run.methods
}
sample = mu.some_of(
    splits[0].part_of(examples, *splits[0].test), run.profile.sizes["mapped"]
)
views, places = mu.views(fitted, sample), sample.index["position"]
for name, groups in {
    "position": list(places),
    "class": mu.classes(sample, task),
}.items():
    viz.show(
        viz.code_maps(
            {"": (views, groups)}, unseen=(places == splits[0].target).to_numpy()
        ),
        f"t-SNE of the scored examples at every position, coloured by {name}. The large marks are "
        "the target's. Adaptation has worked only if they lie among small marks of their own class.",
        source=data.source,
    )

# %% [markdown]
# ## When alignment cannot help
#
# The critic sees a cloud of source features and a cloud of target features, and is content once
# they overlap. It never learns which point should lie on which. If toe-in at the target lands on
# toe-out at the source, and the other way round, the clouds overlap perfectly.
#
# Feet are the clearest case. A sensor on the left foot records much what one on the right does,
# half a stride later. Over many windows the two clouds are nearly the *same*, so the critic has
# little to complain of. Yet a model from the right foot says "the right foot is swinging" whenever
# its own foot swings. On the left foot that is exactly wrong, and no amount of aligning will say so.
#
# So adaptation can help when the shift moves the cloud but keeps its classes in the same
# arrangement, so that the nearest match is the right one. It cannot when a symmetry swaps them.
# Two experiments test this; `quick` skips them. One learns on the right side alone and scores the
# left. The other takes one position's signals and **turns them in software** into four mountings, so
# that the axes change and nothing else does.

# %%
count = run.variant_folds if run.profile.variant_folds != 0 else 0
if count:
    turned = nets.remounted(examples.where(position=splits[0].target))
    folds_turned = evaluation.leave_one_position_out(turned, run.parameters.protocol)
    score(candidates, folds_turned[:count], turned, experiment="turned")
if count and (pair := mu.twins(examples)):
    both = examples.where(position=pair)
    sides = evaluation.leave_one_position_out(both, run.parameters.protocol)
    few = {name: candidates[name] for name in ("source-only", "dann", "invariant")}
    score(
        few, [f for f in sides if f.target == pair[0]], both, experiment="right to left"
    )

# %% [markdown]
# A random split has a fault of its own: neighbouring strides of one walk land on both sides. To see
# what that is worth, we also score the *last* 30% of each person's walking.

# %%
if count and (task, run.parameters.protocol) == ("pattern", "paper"):
    later = evaluation.leave_one_position_out(examples, "paper", in_order=True)
    score(
        {"invariant": candidates["invariant"]},
        later[: run.folds],
        examples,
        experiment="in order",
    )
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# ## The paper against this book
#
# This section reads eight recorded `full` runs, and stays the same whatever you chose above. **The
# data differ from the paper's.** Each run is one seed, and adversarial training is sensitive to its
# seed, so read little into a few points. These commands make them again:

# %% tags=["remove-input"]
from gaitnb.course.verdicts import provenance

book = mu.Recorded()
viz.say(provenance(*book.runs.values()))

# %% [markdown]
# ### Patterns

# %% tags=["remove-input"]
viz.show(
    book.table_two(),
    "The paper's Table II under its random split, by held-out position. Each cell is paper / ours.",
    source=f"the paper's own; {book.source_of('simulated')}",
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
    f"has **{dsads.value('invariant', experiment='in order'):.1%}**. For new people it has "
    f"{book.runs['pattern', 'dsads', 'subject'].value('invariant'):.1%}, and even they were among "
    "those that it was designed on."
)
walkers, strangers = (
    book.runs["pattern", "simulated", p] for p in ("paper", "subject")
)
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
# ### Phases and events

# %% tags=["remove-input"]
viz.show(
    book.table_one(),
    "The paper's Table I under its random split: shifts in frames, as paper / ours. Simulated "
    "steps are more regular than real ones, and only events that were found have a shift.",
    source=f"the paper's own; {book.source_of('simulated')}",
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
# ### The two experiments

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
# ### Where we depart from the paper
#
# `full` is shortened to fit a CPU. We have not run the `paper` profile.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Data | Seven people on a treadmill, for 30 s a trial. | Simulated walkers for 20 s, `dsads` and `voisard`. |
# | Channels | Nine. | Six, without the magnetometer. |
# | BiLSTM | Three layers of 128. | So in the `paper` profile; three of 48 in `full`. |
# | Other layers | Sizes not given. | 64 and 32 in the classifier and the critics, with leaky ReLUs. For phases a critic judges every frame. |
# | $\lambda$ | 1 throughout. | It rises from 0, as in [[2]](#References): to 1 for phases and to 0.1 for patterns. A first try at 1 did worse on patterns than no adaptation. We chose among five settings, on other simulated people than the scored ones. |
# | MS-DANN's loss | Lost from our copy. | The mean over one critic per source. |
# | Schedule | Not given; 30% of the sources for validation. | `full`: 1,000 steps of Adam for patterns and 400 for phases. No epoch is chosen. |
# | Split | 70/30 at random. | So under `paper`, with each moment on the same side at all positions. |
# | Events | No rule for matching. | One to one within 20 frames. One that is left over within 5 frames of a window's edge is not counted. |
#
# ## What the result does not mean
#
# **No labels is not no data.** DANN needs recordings from the new position before it is used, with
# the same mix of gaits as the sources. A patient who walks in one way only does not supply that.
#
# **You cannot tell that it has failed.** We can score the target because we hid its labels. Someone
# who has none sees a fooled critic and a well-mixed map, whether the match is right or wrong.
#
# **Invariance has a price.** `upright` discards how the sensor is tilted, and with it a stoop. The
# mirror images discard which side is the bad one.
#
# **Stairs are not a disease,** and the events of `voisard` were derived from its own sensors and
# then checked by its authors. They are no independent reference.

# %% [markdown]
# ## The checklist
#
# How this run answers [the questions that we put to any score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input"]
course.show_checklist(run)

# %% [markdown]
# ## Exercises
#
# Start with [the checked tasks](exercises/index.md#When-the-sensor-moves), which
# `gaitnb assign imu_position --out .` writes as a notebook. These go further, in this one:
#
# 1. **Turn the dial** (20 minutes). Train `model` with a `strength` of 0.01, 1 and 10. Could you
#    have picked the best from the loss alone, as you would have to without labels?
# 2. **Both at once** (15 minutes). Score `PositionNetwork(invariant=True, adaptation="dann",
#    **shared)`. Is there anything left for the critic to do?
# 3. **A leak** (20 minutes). Give `cut_examples` all nine `channels` of `dsads`, and score
#    `target-labels` on the torso. Then try the magnetometer's mean alone. What has been learnt?
# 4. **Think** (10 minutes). Your target recordings are 90% normal walking, and your sources 20%.
#    What must the encoder do to fool the critic?
#
# ## References
#
# 1. F. Mu, X. Gu, Y. Guo and B. Lo, "Unsupervised Domain Adaptation for Position-Independent IMU
#    Based Gait Analysis", *IEEE Sensors*, 2020.
# 2. Y. Ganin and V. Lempitsky, "Unsupervised Domain Adaptation by Backpropagation", *ICML*, 2015.
