# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 7. When the sensor moves: adversarial domain adaptation

# %% [markdown]
# A patient takes a motion sensor home. On Monday they clip it to the back of their belt, as they
# were shown, and on Tuesday to the side. The walk is the same, the numbers are not, and a model
# trained on Monday is lost. This chapter rebuilds a remedy by Mu and colleagues [[1]](#References) that needs
# recordings from the new position, but no labels for them.
#
# **You will learn to**
#
# - write a gradient reversal layer, and train a network against its own critic;
# - keep a target's labels out of training, and score a held-out position;
# - say when aligning two distributions can help, and when a little physics helps more.
#
# **Time:** about an hour to read, and about a minute to run on two cores.
#
# **You need:** [gait events and cycles](01_gait_data.ipynb), and the training loop of
# [chapter 3](03_skeleton_pressure.ipynb#The-training-loop).
#
# The networks and losses below are the ones that train. To try a change, edit its cell and choose
# **Run Selected Cell and All Below** from the Run menu.

# %% tags=["install", "remove-cell"]
# Install gaitnb if it is missing, as on Colab, and say which device there is.
import importlib.util
import subprocess
import sys
from pathlib import Path

if not getattr(importlib.util.find_spec("gaitnb"), "origin", None):
    wheels = Path().glob("gaitnb-*.whl")
    if not (source := max(wheels, key=lambda path: path.stat().st_mtime, default=None)):
        raise RuntimeError(
            "gaitnb is not installed. Download its wheel from the book's Install page, "
            "upload it beside this notebook, and run this cell again."
        )
    pip = [sys.executable, "-m", "pip", "install", "--quiet", str(source)]
    if (done := subprocess.run(pip, capture_output=True, text=True)).returncode:
        raise RuntimeError(f"pip could not install gaitnb:\n{done.stderr}")
    importlib.invalidate_caches()

from gaitbook import say_device

say_device()

# %% tags=["parameters"]
task = "pattern"  # pattern (how is this person walking?) or phase (which foot is down?)
dataset = "auto"  # auto, simulated-limps, simulated, dsads, voisard, or a folder
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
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
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, softplus

import gaitbook
from gaitbook import viz
from gaitbook.chapters.imu_position import figures, mu, mu_trials
from gaitnb import evaluation
from gaitnb.models import imu_position as nets

run = gaitbook.start("imu_position", globals())  # checks the parameters, loads the data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# A sensor on a belt is cheap, and can follow someone through their day. It never sees the legs, but
# a limp shakes the whole body: the pelvis drops, the trunk lurches, or one step lands harder than
# the other. Can it name the limp, *wherever on the belt it happens to be*?

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(),
    "Five limps, each under the same walker's normal stride in green. Look at the pelvis and the "
    "trunk, which are all that a sensor on the belt can feel.",
    source="simulated walkers",
)

# %% [markdown]
# ## One walk, many signals

# %% [markdown]
# An **inertial measurement unit** (IMU) measures acceleration and the rate of turning, along three
# axes of *its own*. Move it round the waist and two things change. Its axes turn, so that what was
# forward becomes sideways. And it sits on another spot, which swings along another path.

# %% tags=["hide-input", "lesson", "slide"]
figures.explore_mounting(
    "Move the sensor round the belt. Its z stays upward, while x and y trade places and signs. "
    "The bottom panel, the size of the level acceleration, changes far less. Keep that in mind."
)

# %% [markdown]
# The positions that we have labels for are the **sources**, and the new one is the **target**. The
# paper's recordings are not public, so **nothing here is run on its data**. We have four substitutes.
#
# | `dataset` | Sensors | What is asked |
# |---|---|---|
# | `simulated-limps` | Four round the waist, on 14 simulated people | Normal walking or one of the five limps? We chose these because the method's effect on them is plain to see. |
# | `simulated` | The same four, on 7 simulated people | The paper's own design: mostly small faults of the foot, such as toe-in. |
# | `dsads` | Torso, arms and legs of 8 real people | Which of five ways of walking, such as up stairs? The chapter uses this set if you have fetched it. |
# | `voisard` | Lower back and feet of 19 real people | Which feet are on the floor? That is the paper's second task, `task = "phase"`. |
#
# One example is one stride, stretched to 128 frames, with three channels of acceleration and three
# of turning. (`dsads` has no gait events, so there it is four seconds.)

# %%
examples = nets.cut_examples(run.data, task)
print(f"{len(examples):,} examples, each of shape {examples[0]['imu'].values.shape}")

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.examples_figure(examples),
    "The first example from each position. Look for gravity, the line that stays far from zero, "
    "and at how the other lines trade places.",
    source=run.data.source,
)

# %% [markdown]
# ## The idea: features that fool a critic

# %% [markdown]
# Split a network into an **encoder** $F$, which makes features, and a **classifier** $C$, which
# reads them. If the target's features looked just like the sources', $C$ might work on both. So we
# add a **critic** $D$, which tries to tell from the features where the sensor was. That needs no
# gait labels, only the position. The encoder is trained to make the critic *fail*.

# %% tags=["remove-input", "lesson", "slide"]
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
    "A domain-adversarial neural network (DANN). After training, the critic is thrown away.",
)

# %% [markdown]
# ## The layers

# %% [markdown]
# The encoder is four convolutions along time. Each halves the frames and widens the channels.


# %% tags=["from:gaitnb.models.imu_position.networks"]
class PatternEncoder(nn.Module):
    """Four convolutions, each of which halves the frames."""

    def __init__(self, channels: int) -> None:
        super().__init__()
        self.layers, frames = nn.Sequential(), 128
        for outputs in (18, 36, 72, 144):
            self.layers.append(nn.Conv1d(channels, outputs, 3, stride=2, padding=1))
            self.layers.append(nn.LeakyReLU(0.1))
            channels, frames = outputs, frames // 2
        self.size = channels * frames

    def forward(self, x: Tensor) -> Tensor:  # (batch, 128, channels)
        return self.layers(x.transpose(1, 2)).flatten(1)  # (batch, size)


# %% [markdown]
# The task `phase` needs an answer in every frame. Its encoder is a **bidirectional LSTM**, which
# reads the window forward and backward, so its answer for a frame can come a second late.


# %% tags=["from:gaitnb.models.imu_position.networks"]
class PhaseEncoder(nn.Module):
    """Three LSTM layers that read the window in both directions."""

    def __init__(self, channels: int, hidden: int = 128) -> None:
        super().__init__()
        self.lstm = nn.LSTM(
            channels, hidden, num_layers=3, bidirectional=True, batch_first=True
        )
        self.size = 2 * hidden

    def forward(self, x: Tensor) -> Tensor:  # (batch, 128, channels)
        return self.lstm(x)[0]  # (batch, 128, size): features for every frame


# %% [markdown]
# The classifier and the critic have the same three layers. One ends in a score for each gait, and
# the other in a single score for "this came from the target".


# %% tags=["from:gaitnb.models.imu_position.networks"]
def three_layers(inputs: int, outputs: int, hidden: int = 64) -> nn.Sequential:
    """The classifier, and each critic."""
    return nn.Sequential(
        nn.Linear(inputs, hidden),
        nn.LeakyReLU(0.1),
        nn.Linear(hidden, hidden // 2),
        nn.LeakyReLU(0.1),
        nn.Linear(hidden // 2, outputs),
    )


def with_critics(encoder: Any, classes: int, critics: int) -> nn.ModuleDict:
    """An encoder, the classifier that reads its features, and so many critics."""
    classifier = three_layers(encoder.size, classes)
    judges = nn.ModuleList(three_layers(encoder.size, 1) for _ in range(critics))
    return nn.ModuleDict(
        {"encoder": encoder, "classifier": classifier, "critics": judges}
    )


# %% [markdown]
# Follow a batch of eight strides through the encoder, and then into both heads.

# %% tags=["lesson"]
network = with_critics(PatternEncoder(channels=6), classes=6, critics=1)


def forward() -> None:
    features = network["encoder"](torch.randn(8, 128, 6))
    network["classifier"](features)
    network["critics"][0](features)


viz.print_shapes(network, forward)

# %% [markdown]
# ## The loss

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


# %% tags=["from:gaitnb.models.imu_position.networks", "slide"]
class GradientReversal(torch.autograd.Function):
    """Changes nothing on the way forward, and turns the gradient round."""

    @staticmethod
    def forward(context: Any, features: Tensor, strength: float) -> Tensor:
        context.strength = strength
        return features.view_as(features)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, None]:
        return -context.strength * gradient, None


# %% [markdown]
# Try it on one number. The slope of $3x$ is 3, but behind the layer it arrives reversed and scaled.

# %% tags=["lesson"]
x = torch.tensor(1.0, requires_grad=True)
(3 * GradientReversal.apply(x, 0.5)).backward()
print(x.grad)

# %% [markdown]
# A critic gives the probability $p$ that some features came from the target, and pays for being
# wrong on either side:
#
# $$
# L_{D_k} = \tfrac12 \Big( \underbrace{-\log(1 - p_\text{source})}_\text{a false yes}\ \underbrace{-\log p_\text{target}}_\text{a false no} \Big),
# \qquad L_D = \frac1K \sum_{k=1}^K L_{D_k}.
# $$
#
# DANN has $K = 1$ critic, and lumps the sources together. But they differ from each other as much as
# from the target. So the paper's **multi-source** version, MS-DANN, has a critic for each source.


# %% tags=["from:gaitnb.models.imu_position.networks", "slide"]
def domain_loss(
    critics: nn.ModuleList, source: Tensor, target: Tensor, strength: float
) -> Tensor:
    """The cross-entropy of critics that should say yes to the target's features."""
    source = GradientReversal.apply(source, strength)
    target = GradientReversal.apply(target, strength)
    shares = source.chunk(len(critics))  # a batch lists its positions one after another
    losses = []
    for critic, own in zip(critics, shares, strict=True):
        false_yes = softplus(critic(own)).mean()  # -log(1 - p)
        false_no = softplus(-critic(target)).mean()  # -log(p)
        losses.append((false_yes + false_no) / 2)
    return torch.stack(losses).mean()


# %% [markdown]
# One step puts a batch of sources and a batch of the target through the same encoder. Notice that
# the target arrives with no labels.


# %% tags=["from:gaitnb.models.imu_position.networks"]
def adversarial_loss(
    network: Any, source: Tensor, labels: Tensor, target: Tensor | None, strength: float
) -> Tensor:
    """The classifier's loss on the sources, plus the critics' if there is a target."""
    both = source if target is None else torch.cat([source, target])
    features = network["encoder"](both)
    known, unknown = features[: len(source)], features[len(source) :]
    scores = network["classifier"](known)
    loss = cross_entropy(scores.flatten(0, -2), labels.flatten())
    if target is None:
        return loss
    return loss + domain_loss(network["critics"], known, unknown, strength)


# %% [markdown]
# ## Train it

# %% [markdown]
# A fold holds out one position, and 30% of the people. The others give labelled strides at the
# sources, and unlabelled ones at the target. So the model is scored on new people in a new place.

# %%
splits = evaluation.leave_one_position_out(examples, protocol)[: run.folds]
source, target = splits[0].training(examples)
print("sources:", source.index["position"].value_counts().to_dict())
print("target: ", target.index["position"].value_counts().to_dict())
print("the target's labels:", set(target.index["label"]))

# %% [markdown]
# At first the features mean nothing, and a critic's opinion of them is noise. So $\lambda$ rises
# from 0 to `strength` as training goes on.


# %% tags=["from:gaitbook.chapters.imu_position.methods"]
def settings(run: gaitbook.Run, task: str) -> dict:
    sizes = run.profile.sizes
    is_small_lstm = task == "phase" and sizes["hidden"] < 128
    shared = run.settings(  # adds the seed, the device and the profile's epochs
        task,
        learning_rate=5e-3 if is_small_lstm else 1e-3,
        halvings=2,
        batch_size=sizes["batch"][task],
        l2=0,
    )
    strength = 0.1 if task == "pattern" else 1.0
    return {"task": task, "hidden": sizes["hidden"], "strength": strength, **shared}


# %%
plain = nets.PositionNetwork(
    encoder=PatternEncoder if task == "pattern" else PhaseEncoder,
    network=with_critics,
    loss=adversarial_loss,
    **settings(run, task),
)
dann = replace(plain, adaptation="dann")

# %% tags=["lesson", "slide"]
caption = "The classifier's loss plus the critic's. An epoch is 20 steps."
with viz.LiveCurve("loss (nats)", caption=caption, source=examples.source) as curve:
    # dann.fit(source, target=target), kept so that scoring need not repeat it
    adapted = evaluation.fit_fold(dann, examples, splits[0], keep=True, on_epoch=curve)

# %% [markdown]
# This is the curve of a game, so it need not fall smoothly: a spike is a round that the encoder won.
# A critic that is perfectly fooled answers 50%, and pays $\log 2 \approx 0.69$. If the loss ends far
# below that, the critic is still ahead. The features may have moved a useful way all the same, and
# the curve cannot tell us.
#
# Did it help? We train the same network with no critic, and show both the held-out strides.

# %% tags=["lesson"]
unadapted = evaluation.fit_fold(plain, examples, splits[0], keep=True)
fitted = {"source-only": unadapted, "dann": adapted}
held_out = splits[0].scored(examples)
for name, model in fitted.items():
    right = mu.share_right(model.predict(held_out), held_out, task)
    print(f"{name:<12}{right:.0%} right at the position {splits[0].target!r}")

# %% [markdown]
# To see why, we map each network's features with t-SNE. The paper colours such maps by position,
# which shows that the critic was fooled. To learn whether the *right* things were mixed, we colour
# them by class as well.

# %% tags=["remove-input", "lesson", "slide"]
mu.show_maps(run, fitted, examples, splits[0])

# %% [markdown]
# ## Another idea: leave out what changes

# %% [markdown]
# DANN has to discover that the axes have turned. We know it already, and the sensor tells us which
# way is up: over a stride the body's pushes cancel, and the mean acceleration is gravity.
# (On a swinging limb that is only roughly so, but the mean still turns with the sensor.) Split both
# vectors into an upward part and a level part, and keep only lengths, and products of one with the
# other. No rotation of the sensor can change those.

# %% tags=["remove-input", "lesson"]
viz.show_source(nets.upright)

# %% [markdown]
# A left leg is not a turned right leg but its **mirror image**. A mirror flips the sign of two of
# these six channels, so we also train on every example mirrored. That is our method, `invariant`.
# For patterns it is a forest of trees on summaries of the channels, such as their spread and
# spectrum. For phases it is the same LSTM.

# %% [markdown]
# ## Score every position

# %% tags=["remove-input", "lesson"]
gaitbook.show_methods(run)

# %% [markdown]
# Each fold trains fresh copies of these, with your layers and your loss.

# %%
candidates = {
    "source-only": plain,
    "dann": dann,
    "ms-dann": replace(plain, adaptation="ms-dann"),
    "invariant": nets.InvariantTrees(seed=run.parameters.seed),
}
if task == "phase":
    candidates["invariant"] = replace(plain, invariant=True)
revealed = [replace(fold, ceiling=True) for fold in splits]  # with the target's labels

mu_trials.score(run, candidates, splits, examples)
mu_trials.score(run, {"target-labels": plain}, revealed, examples)

# %% tags=["hide-input", "report", "slide"]
mu_trials.side_experiments(run, candidates, examples)  # none at `quick`
run.save()  # writes metrics.json, if there is an output_dir

results = run.results
viz.show(
    mu.by_position(results),
    f"This run, at the {run.parameters.profile} profile: accuracy in percent at each held-out position. Each "
    "position has its own scored people, so compare within a column and not along a row.",
    source=examples.source,
)

# %% [markdown]
# That is one seed, and a game between two networks depends on its start more than plain training does. Before
# you quote a gain, see how far it moves.

# %% tags=["remove-input", "lesson"]
mu.show_spread(results)

# %% tags=["hide-input", "lesson", "slide"]
viz.show(
    viz.confusion_figure({name: results.confusion(name) for name in run.methods[:2]}),
    "All held-out positions together. A strong cell off the diagonal is a class that has been "
    "mistaken for another as a whole.",
    source=examples.source,
)

# %% tags=["hide-input", "report"]
if task == "phase":
    viz.show(
        mu.figures(results),
        "Each phase begins with a strike or an off, so the answers give event times too. The shift "
        "is their mean error in frames of 10 ms. Only an event that was found has one, so read it "
        "beside the numbers missed and extra.",
        source=examples.source,
    )

# %% [markdown]
# ## Where alignment stops

# %% [markdown]
# The critic sees a cloud of source features and a cloud of target features, and is content once
# they overlap. It never learns which point should lie on which. So adapting helps when the
# *nearest* way to make them overlap is the right one, and that is likelier after a small move.
#
# In this recorded experiment a model learns at the back of the belt alone. Then the sensor slides
# round, a little further each time.

# %% tags=["remove-input", "lesson", "slide"]
book = mu.Recorded()
viz.show(
    viz.lines_figure(
        mu.by_angle(book.limps),
        x_title="angle by which the sensor has moved (degrees)",
        y_title="accuracy (%)",
    ),
    "The same four new people at every angle, and the mean of three seeds. At 180 degrees the "
    "sensor is at the front. Where does the critic help most, and where does it give up?",
    source=book.source_of("simulated-limps"),
)

# %% [markdown]
# From one source, the critic mends a moderate move and not a large one. It did better above because
# three sources surrounded the target. The channels that ignore rotation hardly notice the move.
#
# The worst case is a symmetry. A sensor on the left foot records much what one on the right does,
# half a stride later. The two clouds are nearly the *same*, so the critic has nothing to complain
# of. Yet a model from the right foot says "the right foot is swinging" whenever its own foot swings.

# %% tags=["remove-input", "lesson"]
feet = book.runs["phase", "voisard", "paper"]
pair = {m: feet.value(m, experiment="right to left") for m in ("dann", "invariant")}
viz.say(
    "On the real feet of `voisard`, guessing would get the phase of about a quarter of the frames. "
    f"From the right foot to the left, `dann` gets **{pair['dann']:.1%}**. With mirror images, "
    f"which say what the critic cannot, `invariant` gets **{pair['invariant']:.1%}**."
)

# %% [markdown]
# ## The paper against this book

# %% [markdown]
# This table comes from recorded `full` runs, and stays the same whatever you chose above. Its
# measure is the paper's, **F1**: the harmonic mean of how many of a gait's strides are found, and
# how many of the answers naming it are right. [The reproduction page](reproduction/mu.ipynb) has
# every table, the phases, the three seeds, and where we depart from the paper.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    mu.in_short(book),
    "F1, as a mean over the gaits and the held-out positions. The paper scores random strides of "
    "people whom it trained on, and we score new people. Compare the rows within a column.",
    source=f"the paper's own; {book.source_of('simulated-limps', 'simulated', 'dsads')}",
)

# %% [markdown]
# The method works where the waist can feel the fault. A foot that turns in hardly moves a simulated
# pelvis, so there even `target-labels` fails, and no adapting could help. That may say more about
# our simulator than about the paper. And an arm does not move like a turned torso: in `dsads` the
# signals differ in kind, and the critic gains little.

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **No labels is not no data.** DANN needs recordings from the new position before it is used, with
# the same mix of gaits as the sources. A patient who walks in one way only does not supply that.
#
# **You cannot tell that it has failed.** We can score the target because we hid its labels. Someone
# who has none sees only a loss curve and a map, whether the match is right or wrong.
#
# **Invariance has a price.** `upright` discards how the sensor is tilted, and with it a stoop. The
# mirror images discard which side is the bad one.
#
# **Stairs are not a disease,** and the events of `voisard` were derived from its own sensors and
# then checked by its authors. They are no independent reference.

# %% [markdown]
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Summary

# %% [markdown]
# - A sensor measures along its own axes, so moving it changes every number, though the walk is the same.
# - A critic learns to tell the positions apart from the features. A reversed gradient teaches the
#   encoder to defeat it, with no labels from the target.
# - The gain varies a lot from seed to seed, and a critic for each source did no better than one.
# - A fooled critic proves that two clouds overlap, and not that the right points do. Look at the classes too.
# - Adapting cannot find a sign that the sensor does not feel, nor undo a symmetry.
# - When you know how the signal changes, as with a rotation, compute the change away.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** A sensor is turned about its upright axis, and stays in its place. Which stays the same: each
# axis's acceleration, or the length of the whole vector?
#
# <details><summary>Answer</summary>
#
# The length, and the upright axis. The two level axes mix into each other.
#
# </details>
#
# **2.** You forget the minus sign in the gradient reversal. What does the encoder learn?
#
# <details><summary>Answer</summary>
#
# To *help* the critic. It makes the positions easier to tell apart, which is the opposite of the aim.
#
# </details>
#
# **3.** The critic ends up guessing: it is right half of the time. Has the adaptation worked?
#
# <details><summary>Answer</summary>
#
# Perhaps not. The two clouds overlap, but one gait at the new position may lie on another gait at the
# old.
#
# </details>
#
# **4.** The sources have six gaits in equal numbers. The target is one patient, with one gait. What
# does a fooled critic force?
#
# <details><summary>Answer</summary>
#
# That this one gait is spread over all six clusters. The clouds can match only if most of the
# patient's strides are put in the wrong place.
#
# </details>
#
# **5.** You pick the critic's strength by the accuracy at the new position. Why is that unfair?
#
# <details><summary>Answer</summary>
#
# It uses the new position's labels, and the method's whole claim is that it needs none.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#When-the-sensor-moves), which
# `gaitnb assign imu_position --out .` writes as a notebook. These go further, in this one. We ran
# the first on simulated walkers, with the other settings left alone.
#
# 1. **Tell the truth** (10 minutes). Take the minus sign out of `GradientReversal.backward`, and
#    run to the maps. The encoder now helps the critic. What happens to the loss, and to the target?
# 2. **Turn the dial** (20 minutes). Try a `strength` of 0.01, 1 and 10. Could you have picked the
#    best from the loss alone, as you would have to without labels?
# 3. **Both at once** (15 minutes). Fit `replace(dann, invariant=True)`. Is there anything left for
#    the critic to do?
# 4. **A leak** (20 minutes, with `dsads`). Give `cut_examples` all nine `channels`, and score
#    `target-labels` on the torso. Then try the magnetometer's mean alone. What has been learnt?
# 5. **Think** (10 minutes). Your target recordings are 90% normal walking, and your sources 20%.
#    What must the encoder do to fool the critic?

# %% [markdown]
# ## References

# %% [markdown]
# 1. F. Mu, X. Gu, Y. Guo and B. Lo, "Unsupervised Domain Adaptation for Position-Independent IMU
#    Based Gait Analysis", *IEEE SENSORS* (the conference), 2020.
# 2. Y. Ganin and V. Lempitsky, "Unsupervised Domain Adaptation by Backpropagation", *ICML*, 2015.
