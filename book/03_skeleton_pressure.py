# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 3. Six gaits from a skeleton and two footprints: fusing two CNNs

# %% [markdown]
# A depth camera sees how a body moves. A pressure plate feels how it loads the floor. This
# chapter rebuilds a study by Barbiero and Zane [[1]](#References) that gives each sensor a small
# network and joins the two to name a person's gait. We write those networks and their training
# loop ourselves, and test them on people they have never seen, against a baseline that trains in
# a second.
#
# **You will learn to**
#
# - turn a skeleton and a pressure image into inputs for a network, and mirror them correctly;
# - write an encoder for each sensor, a loss and a training loop;
# - fuse the two encoders, and score the result on held-out people.
#
# **Time:** about an hour to read, and under two minutes to run on two cores.
#
# **You need:** [honest evaluation](02_honest_evaluation.ipynb), and what [the primer](primer.ipynb)
# teaches: gradient descent, PyTorch and convolutions.
#
# The [**profile**](glossary.md#Profile) in the first cell says how much work a run does: `quick` is for reading along, and `full` is what
# our recorded results used. The networks, the loss and the loop below are the ones that train. To try a change, edit its cell
# and choose **Run Selected Cell and All Below** from the Run menu.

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
dataset = "auto"  # auto, simulated, jun-azure, jun-kinect2, or a folder with a manifest
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
methods = "all"  # or some names: "linear,skeleton-cnn"
protocol = "subject"  # subject (honest) or paper (as published)
folds = None  # how many people to score; None leaves it to the profile
epochs = None
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
from collections.abc import Callable, Iterable, Iterator, Mapping
from math import ceil
from typing import Any

import pandas as pd
import torch
from torch import Tensor, nn

import gaitbook
from gaitbook import viz
from gaitbook.chapters.skeleton_pressure import barbiero_zane as paper
from gaitbook.chapters.skeleton_pressure import figures
from gaitnb import evaluation, models, segment
from gaitnb.models import skeleton_pressure as nets
from gaitnb.models.skeleton_pressure import FRAMES  # in a window: 50

run = gaitbook.start(
    "skeleton_pressure", globals()
)  # checks parameters, loads the data
data = run.data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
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

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(),
    "The five abnormal gaits, each under the same walker's normal stride in green. The left leg "
    "is blue and the right one orange.",
    source="simulated walkers",
)

# %% [markdown]
# The paper's data, `jun-azure`, was recorded by Jun and colleagues [[2]](#References). Twelve healthy men
# *imitated* each of these gaits 20 times along a 4 m walkway. An Azure Kinect camera tracked 32
# joints at 30 frames per second, and a plate halfway along gave one 128 by 48 image of the mean
# pressure during each walk. If you have not fetched it (`gaitnb data fetch jun-azure`), the chapter
# runs on simulated walkers of the same design. Every caption says which you are looking at.

# %% [markdown]
# ## See the data move

# %% [markdown]
# Watch before you model. Choose a gait, press **Play**, and try to find the sign from the table.

# %% tags=["hide-input", "lesson", "slide"]
figures.browse_gaits(
    data,
    "Compare the left leg (blue) with the right (orange). Then try to name the gait from the "
    "footprints alone, where the data set has them: it is much harder.",
)

# %% [markdown]
# ## From a recording to an input

# %% [markdown]
# The camera starts before the walker does, so about half of a `jun-azure` recording shows someone
# standing or stepping back. A window cut from there would carry the label "steppage" and show no steps.
# We keep what follows the last moment at which the pelvis is within 0.2 m of its rearmost point.

# %% tags=["lesson"]
example = data.take([0])
raw = example[0]["skeleton"]
walk = segment.keep_walking(raw)

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.cleaning_figure(raw, walk),
    f"Cleaning keeps {len(walk.values)} of this recording's {len(raw.values)} frames. "
    "An ankle's line is flat while that foot is on the ground.",
    source=data.source,
)

# %% [markdown]
# Four more steps give every trial the same shape and range.
#
# 1. **Choose joints:** the 12 of the legs and spine. Hands and ears add many numbers and little
#    about the legs.
# 2. **Scale** the coordinates to run from 0 to 1.
# 3. **Crop** a window of 50 frames, which is 1.7 s. Training draws a new window each time it meets
#    a walk; prediction takes the middle one.
# 4. **Centre** the pressure image on its centre of pressure and scale its peak to 1. Where someone
#    happened to tread on the plate says nothing about their gait.
#
# Each step looks at one trial only, so none can carry information from one person to another.
#
# The paper does not say what to scale *over*, and it matters. If a whole walk shares one range,
# the travel across the room fills it, and a limp is a ripple of a few percent. A network then
# needs many epochs just to find that ripple. So the short profiles take the travel away and give
# each joint a range of its own. The long ones, whose runs we set against the paper, scale the
# whole walk.
#
# A limp on the left is as much a limp as one on the right, so training also **flips** half of its
# examples. Changing examples at random like this is called [**augmentation**](glossary.md#Augmentation). There are two ways to get this wrong. Reversing the sideways axis alone leaves the
# joint called "left ankle" on the right of the body, so the joints must swap names too. And one
# coin must decide for both sensors, or the skeleton limps on one leg and the footprints on the
# other.

# %%
scale_over = "joint" if run.parameters.profile in ("smoke", "quick") else "walk"

# %% tags=["lesson"]
sensors = [sensor for sensor in ("skeleton", "pressure") if data.has(sensor)]

batch = nets.Inputs(example, sensors, scale_over=scale_over).cut(
    rows=torch.tensor([0, 0]),  # the same walk twice,
    position=torch.tensor([0.5, 0.5]),  # cut in the middle,
    flip=torch.tensor([False, True]),  # and mirrored the second time
)

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.window_figure(batch, nets.LEGS_AND_SPINE),
    "What the networks are given, as recorded and flipped. A skeleton window is a picture: this is "
    "its forward coordinate, and each stripe is a step. In the flip the two legs change places, "
    "and so do the footprints.",
    source=data.source,
)

# %% [markdown]
# ## The idea: one encoder for each sensor

# %% [markdown]
# A movement and a picture cannot simply be stacked. So each gets an [**encoder**](glossary.md#Encoder) $E$, a network
# that ends in a linear layer and boils its input down to a short vector, the **code**. For a
# skeleton window $\mathbf{s}$ and a pressure image $\mathbf{p}$, a **classifier** $C$ reads the
# two codes laid end to end and gives a probability for each gait:
#
# $$
# \hat{\mathbf{y}} = \operatorname{softmax}\Big(C\big(\,[\,E_s(\mathbf{s}),\ E_p(\mathbf{p})\,]\,\big)\Big).
# $$

# %% tags=["remove-input", "lesson", "slide"]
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
# ## The layers

# %% [markdown]
# The paper's best skeleton encoder treats the window as a picture with 50 rows of time, 12
# columns of joints and three colours, $x$, $y$ and $z$. A small filter then sees a few
# neighbouring joints over a few frames: a knee bending, a foot lifting. Both encoders are built
# in PyTorch from one kind of block. It is the primer's convolution, pooling and ReLU, in two dimensions.
# One layer is new: [**batch normalisation**](glossary.md#Batch-normalisation) standardises each channel over the batch, which keeps training steady.


# %% tags=["from:gaitnb.models.skeleton_pressure.networks"]
def conv_block(
    inputs: int, outputs: int, kernel: int, padding: str = "same"
) -> nn.Sequential:
    """Find local patterns, normalise them, and halve the picture's height and width."""
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, kernel, padding=padding),
        nn.BatchNorm2d(outputs),
        nn.MaxPool2d(2, ceil_mode=True),
        nn.ReLU(),  # cheaper after the pooling than before it, and the same
    )


# %% [markdown]
# Each block halves the picture, so later filters see more of the body for longer. After four of
# them, a linear layer gives the code. In the comments, `B` is the number of walks in a batch.
# `permute` reorders a tensor's axes, and `flatten(1)` lays all but the first end to end.


# %% tags=["from:gaitnb.models.skeleton_pressure.networks", "slide"]
class SkeletonCNN(nn.Module):
    """Reads a walk as a picture of frames by joints, with x, y and z as its colours."""

    def __init__(self, joints: int = 12, size: int = 200) -> None:
        super().__init__()
        self.size = size
        self.blocks = nn.Sequential(
            conv_block(3, 16, kernel=3),  # (B, 16, 25, 6)
            conv_block(16, 32, kernel=3),  # (B, 32, 13, 3)
            conv_block(32, 64, kernel=5),  # (B, 64, 7, 2)
            conv_block(64, 128, kernel=5),  # (B, 128, 4, 1)
        )
        rows, columns = ceil(FRAMES / 16), ceil(joints / 16)  # after four halvings
        self.code = nn.Linear(128 * rows * columns, size)

    def forward(self, points: Tensor) -> Tensor:  # (B, 50, 12, 3)
        picture = points.permute(0, 3, 1, 2)  # (B, 3, 50, 12)
        return self.code(self.blocks(picture).flatten(1))  # (B, 200)


# %% [markdown]
# Pass our batch of two through it. The picture shrinks as its channels grow: the network trades
# *where* something happened for *what* happened.

# %% tags=["lesson"]
viz.print_shapes(SkeletonCNN(), batch["skeleton"])

# %% [markdown]
# The pressure encoder is the same idea on a real picture. Its blocks add no border, so each one
# trims the edges as well.


# %% tags=["from:gaitnb.models.skeleton_pressure.networks"]
class PressureCNN(nn.Module):
    """Reads the footprints as a grey picture."""

    def __init__(self, size: int = 100) -> None:
        super().__init__()
        self.size = size
        self.blocks = nn.Sequential(
            conv_block(1, 16, kernel=3, padding="valid"),  # (B, 16, 63, 23)
            conv_block(16, 32, kernel=3, padding="valid"),  # (B, 32, 31, 11)
            conv_block(32, 64, kernel=3, padding="valid"),  # (B, 64, 15, 5)
            conv_block(64, 128, kernel=5, padding="valid"),  # (B, 128, 6, 1)
        )
        self.code = nn.Linear(128 * 6, size)

    def forward(self, image: Tensor) -> Tensor:  # (B, 128, 48)
        picture = image[..., None].permute(0, 3, 1, 2)  # (B, 1, 128, 48)
        return self.code(self.blocks(picture).flatten(1))  # (B, 100)


# %% [markdown]
# That is the paper's encoder, and most of its work goes on the large first picture. A footprint has
# little fine detail, so the `quick` profile trains a lighter one, whose step takes a quarter of the time.
# At `quick`, this is the one to edit.


# %% tags=["from:gaitnb.models.skeleton_pressure.networks"]
class SmallPressureCNN(nn.Module):
    """Not the paper's: half the picture, three blocks, and pooling before normalising."""

    def __init__(self, size: int = 100) -> None:
        super().__init__()
        self.size = size
        self.blocks = nn.Sequential(nn.AvgPool2d(2))  # (B, 1, 64, 24)
        for inputs, outputs in ((1, 16), (16, 32), (32, 64)):
            self.blocks += nn.Sequential(
                nn.Conv2d(inputs, outputs, 3),
                nn.MaxPool2d(2, ceil_mode=True),
                nn.BatchNorm2d(outputs),
                nn.ReLU(),
            )
        self.code = nn.Linear(64 * 7 * 2, size)

    def forward(self, image: Tensor) -> Tensor:  # (B, 128, 48)
        picture = image[..., None].permute(0, 3, 1, 2)  # (B, 1, 128, 48)
        return self.code(self.blocks(picture).flatten(1))  # (B, 100)


# %%
is_quick = run.parameters.profile == "quick"
pressure_encoder = SmallPressureCNN if is_quick else PressureCNN

# %% tags=["lesson"]
viz.print_shapes(pressure_encoder(), torch.rand(2, 128, 48), depth=2)

# %% [markdown]
# One class puts a classifier on top of one encoder or two. [**Dropout**](glossary.md#Dropout) hides half of the code at
# each step of training, so that the classifier cannot lean on any single number.


# %% tags=["from:gaitnb.models.skeleton_pressure.networks", "slide"]
class GaitNetwork(nn.Module):
    """One encoder per sensor, their codes side by side, and a classifier on top."""

    def __init__(self, encoders: Mapping[str, Any], classes: int = 6) -> None:
        super().__init__()
        self.encoders = nn.ModuleDict(encoders)
        size = sum(encoder.size for encoder in encoders.values())
        self.classifier = nn.Sequential(
            nn.Dropout(0.5),
            nn.BatchNorm1d(size),
            nn.Linear(size, 128),
            nn.ReLU(),
            nn.Linear(128, 64),
            nn.ReLU(),
            nn.Linear(64, 32),
            nn.ReLU(),
            nn.Linear(32, classes),
        )

    def forward(self, batch: Mapping[str, Tensor]) -> Tensor:
        codes = [encoder(batch[sensor]) for sensor, encoder in self.encoders.items()]
        return self.classifier(torch.cat(codes, dim=1))  # (B, classes)


# %% [markdown]
# ## The loss

# %% [markdown]
# The network gives a score for each gait, and the softmax turns those into probabilities
# $\hat{y}$. For a batch of $B$ walks with true gaits $c_1, \dots, c_B$, training minimises
#
# $$
# L = \underbrace{-\frac{1}{B} \sum_{i=1}^{B} \log \hat{y}_{i, c_i}}_\text{cross-entropy} + \underbrace{\frac{\lambda}{2} \lVert W \rVert^2}_\text{penalty} .
# $$
#
# The cross-entropy is zero for a sure, right answer, and $\log 6 \approx 1.79$ for a guess among
# six. Read its three lines against the equation, from the inside out; `gather` picks one column from each row.


# %% tags=["from:gaitnb.models.skeleton_pressure.learning", "slide"]
def gait_loss(scores: Tensor, targets: Tensor) -> Tensor:
    """The cross-entropy of (B, classes) scores, given the number of each true gait."""
    log_probabilities = scores.log_softmax(dim=1)  # of every gait
    of_the_truth = log_probabilities.gather(1, targets[:, None])  # of the true one
    return -of_the_truth.mean()


# %% [markdown]
# The penalty keeps the weights $W$ small. It needs no code of ours, because the optimiser adds it
# as `weight_decay`. Its strength $\lambda$ is `l2` among our settings. The number of **epochs**,
# or passes through the training walks, comes from the profile, or from `epochs` at the top.


# %% tags=["from:gaitbook.chapters.skeleton_pressure.methods"]
def recipe(profile: str) -> dict:
    return {
        "learning_rate": 1e-4 if profile == "paper" else 1e-3,
        "one_cycle": profile == "quick",  # the rate rises, then falls to nearly nothing
        "batch_size": 30,
        "l2": 1e-4,
    }


def fusion_recipe(profile: str) -> dict:
    if profile == "quick":  # gentler, since the encoders are trained already
        return recipe(profile) | {"learning_rate": 5e-4}
    return recipe(profile)


# %%
settings = recipe(run.parameters.profile)

# %% [markdown]
# ## The training loop

# %% [markdown]
# These are the primer's four lines, now once for each batch. Later chapters leave them to the library.


# %% tags=["from:gaitnb.models.skeleton_pressure.learning", "slide"]
def train_epoch(
    network: nn.Module,
    batches: Iterable,
    loss: Callable,
    optimiser: torch.optim.Optimizer,
) -> float:
    """Take one step downhill for each batch, and return the mean loss."""
    network.train()  # turns dropout on
    seen = []
    for batch, targets in batches:
        error = loss(network(batch), targets)  # 1. answer, and measure how wrong
        optimiser.zero_grad()  # 2. forget the last batch's gradient
        error.backward()  # 3. find how each weight moves the loss
        optimiser.step()  # 4. move each a little the other way
        seen.append(error.detach())
    return torch.stack(seen).mean().item()


# %% [markdown]
# It needs batches. We [split by person](02_honest_evaluation.ipynb#Where-did-it-come-from?), with
# a **fold** for each person who will be scored, and take the first fold here. Its *training*
# people set the weights. Its *validation* person is checked after every epoch, to see how a
# stranger fares. Its *test* person waits until the end.

# %%
splits = paper.scored_folds(run)
fold, place = splits[0], run.device
gaits = pd.Index(sorted(set(data.labels)))  # a gait's number is its place in this list


def prepare(people: tuple[str, ...]) -> tuple[nets.Inputs, Tensor]:
    walks = data.where(subject=people)
    inputs = nets.Inputs(walks, ["skeleton"], device=place, scale_over=scale_over)
    return inputs, torch.tensor(gaits.get_indexer(walks.labels), device=place)


def batches(inputs: nets.Inputs, targets: Tensor) -> Iterator:
    count = max(1, len(targets) // settings["batch_size"])
    for rows in torch.randperm(len(targets), device=place).tensor_split(count):
        yield inputs.augmented(rows), targets[rows]  # a random window, and a coin flip


# %% [markdown]
# Checking a network is like training it, without the last three lines: no dropout, no gradient
# and no step.


# %% tags=["lesson"]
@torch.no_grad()
def check(network: nn.Module, inputs: nets.Inputs, targets: Tensor) -> dict:
    network.eval()  # turns dropout off
    scores = network(inputs.middle(torch.arange(len(targets), device=place)))
    return {
        "validation_loss": gait_loss(scores, targets).item(),
        "validation_accuracy": (scores.argmax(dim=1) == targets).float().mean().item(),
    }


# %% [markdown]
# Now train the skeleton network, and watch. Here it has only a few epochs at a fixed learning rate.
# The whole schedule, with `one_cycle`, comes in when we score it below.

# %% tags=["lesson", "slide"]
torch.manual_seed(run.parameters.seed)
training, stranger = prepare(fold.train), prepare(fold.validation or fold.test)
network = GaitNetwork({"skeleton": SkeletonCNN()}, len(gaits)).to(place)
optimiser = torch.optim.Adam(
    network.parameters(), settings["learning_rate"], weight_decay=settings["l2"]
)

history = []
caption = (
    "The training loss falls steadily. See how much more the stranger's curves jump."
)
with viz.LiveCurve(caption=caption, source=data.source) as curve:
    for epoch in range(1, run.schedule("by hand").epochs + 1):
        loss = train_epoch(network, batches(*training), gait_loss, optimiser)
        history.append({"epoch": epoch, "loss": loss, **check(network, *stranger)})
        curve(pd.DataFrame(history))

# %% tags=["remove-input", "lesson"]
best = max(history, key=lambda row: row["validation_accuracy"])
viz.say(
    f"A guess would get {1 / len(gaits):.0%} of the stranger's walks right. The network ends at "
    f"**{history[-1]['validation_accuracy']:.0%}**, and was at its best in epoch {best['epoch']}, "
    f"with {best['validation_accuracy']:.0%}."
)

# %% [markdown]
# Since the epochs differ, it is usual to keep the best one. But whoever picks the epoch can no
# longer score the result fairly: that would be [a
# peek](02_honest_evaluation.ipynb#What-does-a-peek-buy?). The paper lets the scored person pick, and
# so does our protocol `paper`. The default protocol, `subject`, leaves it to the validation person.

# %% [markdown]
# ## Score it on held-out people

# %% [markdown]
# One fold is an anecdote. To repeat it, we wrap what we have written as a **method**: a network
# with its preprocessing, behind `fit` and `predict`. The wrapper makes the batches, calls our
# loop once an epoch, and keeps the best epoch. `run.evaluate` trains a fresh copy on every fold.
# It remembers finished folds, and knows when you have changed the code.
#
# We also add the comparison that the paper lacks. `linear` is logistic regression on plain
# statistics: each joint's mean position, spread, extremes and speed. `linear-pressure` does the
# same with the load and area under each foot. A network that cannot beat them has not earned its
# weights.
#
# In the next cell, `**` passes the entries of a dictionary as named arguments.

# %%
ours = {"network": GaitNetwork, "loss": gait_loss, "loop": train_epoch}
skeleton = nets.SkeletonClassifier(
    encoder=SkeletonCNN,
    scale_over=scale_over,
    **ours,
    **run.settings("skeleton", **settings),
)
pressure = nets.PressureClassifier(
    encoder=pressure_encoder, **ours, **run.settings("footprints", **settings)
)
singles = {
    "linear": models.LinearBaseline(sensor="skeleton"),
    "linear-pressure": models.LinearBaseline(sensor="pressure"),
    "skeleton-cnn": skeleton,
    "pressure-cnn": pressure,
}
run.evaluate(singles, splits)

# %% [markdown]
# ### Three ways to fuse

# %% [markdown]
# The two encoders learn at different speeds, and a classifier may settle for whichever helps
# first. So the order of training could matter, and the paper compares three orders.
#
# A **frozen** encoder keeps its weights as they are.
#
# | Method | Encoders start | Encoders while the new classifier trains |
# |---|---|---|
# | `hybrid-1step` | random | learn |
# | `hybrid-0step` | trained, each in a network of its own | are frozen |
# | `hybrid-3step` | trained, each in a network of its own | go on learning |
#
# The last is the paper's best. To train it well in a few minutes, the `quick` profile leaves out
# the other two unless you name them in `methods`.

# %%
parts = {"skeleton": skeleton, "pressure": pressure, **ours}
together = run.settings("together", **settings)
fusion = run.settings("fusion", **fusion_recipe(run.parameters.profile))
hybrids = {
    "hybrid-1step": nets.HybridClassifier(steps=1, **parts, **together),
    "hybrid-0step": nets.HybridClassifier(steps=0, **parts, **fusion),
    "hybrid-3step": nets.HybridClassifier(steps=3, **parts, **fusion),
}
run.evaluate(hybrids, splits)

# %% tags=["hide-input", "slide"]
paper.side_experiments(
    run, singles | hybrids
)  # other encoders and sizes; none at `quick`
run.save()  # writes metrics.json, if there is an output_dir

results = run.results
viz.show(
    viz.accuracy_figure(results, results.methods, chance=1 / len(gaits)),
    f"This run, at the {run.parameters.profile} profile. Set the spread between people against the gaps between "
    "methods.",
    source=data.source,
)
viz.show(
    viz.score_table(results),
    "The same run in numbers. With five people or more, brackets give a 95% interval "
    "over people.",
    source=data.source,
)
for name in results.methods:
    if row := results.find(name, "accuracy", task="final test"):
        viz.say(f"Final test on the last person: `{name}` scores {row['value']:.1%}.")

# %% [markdown]
# Accuracy hides *which* gaits go wrong. A [**confusion matrix**](glossary.md#Confusion-matrix) shows that, and gives four figures
# for each gait. [**Sensitivity**](glossary.md#Sensitivity) is the share of its walks that were found, and [**precision**](glossary.md#Precision) the
# share of walks given its name that deserved it. [**Specificity**](glossary.md#Specificity) is the share of other walks that
# were not given its name. **Accuracy against the rest** counts every right yes and no. It
# flatters: with six equally common gaits, always answering "no" scores 5/6, or 83%.

# %% tags=["hide-input", "lesson", "slide"]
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
# ## The paper against this book

# %% [markdown]
# A short run on a few people cannot settle anything. This table comes from two recorded `full` runs
# on all 1,440 real trials of `jun-azure`, and stays the same whatever you chose above. [The
# reproduction page](reproduction/barbiero_zane.ipynb) has every table of the paper, the commands,
# the short recipe on all twelve people, and where we depart from the paper.

# %% tags=["remove-input", "lesson", "slide"]
from gaitbook.reporting.verdicts import WORDING, verdict

book = paper.Comparison()
short = gaitbook.recorded("skeleton_pressure_jun-azure_subject_quick")
viz.show(
    book.in_short(),
    "Accuracy in percent, with 95% intervals over people. The last column is what to "
    "expect for a new person in this laboratory.",
    source=f"the paper's own; {book.source}",
)
viz.say(
    f"- **Does the network beat the baseline?** {verdict(book.honest, 'hybrid-3step', 'linear')}\n"
    f"- **Does pressure add to the skeleton?** "
    f"{verdict(book.honest, 'hybrid-3step', 'skeleton-cnn')}\n"
    f"- **And with this chapter's short recipe, which scales each joint?** "
    f"{verdict(short, 'hybrid-3step', 'linear')}\n\n{WORDING}"
)

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **It is not a diagnosis.** The real walkers are twelve healthy men acting out instructions, in one room,
# before one camera. Patients have milder signs, several at once, and gaits that are on no list.
# The model must answer with one of its six names whatever it sees.
#
# **A held-out person is not a held-out habit.** If every actor limps on the same side, a model
# can learn "something is odd about that leg" and pass every fold. Mirroring the test person
# exposes such a shortcut, since a mirrored gait keeps its name. The CNN met flipped walks in
# training. The baseline never did, so whatever lead it has may rest on that shortcut.

# %% tags=["lesson"]
test = data.where(subject=fold.test)
print(f"Person {fold.name} of {data.source}, {run.parameters.profile} profile")
for name in sorted({"linear", "skeleton-cnn"} & set(run.methods)):
    method = evaluation.fit_fold(singles[name], data, fold)  # as it was scored
    plain = (method.predict(test) == test.labels).mean()
    flipped = (method.predict(test.map(segment.mirror)) == test.labels).mean()
    print(f"{name}: {plain:.1%} as recorded, {flipped:.1%} in the mirror")

# %% [markdown]
# **Twelve people are few.** The 1,440 trials are 12 pieces of evidence about new people, which is
# why the intervals are wide. They also leave out the luck of the seed.

# %% [markdown]
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Summary

# %% [markdown]
# - A window of a skeleton can be read as a picture, by the same blocks that read a footprint.
# - Preprocessing is part of the model. What you scale over decides what is easy to see, and a
#   mirror image must swap the joints' names as well as their places.
# - Training is four lines: measure the loss, clear the gradient, compute it anew, and take a step.
# - Sensors are fused by laying their codes side by side. A weak second sensor need not help.
# - Score on people who had no part in any choice, beside a plain baseline. Here it is hard to beat.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** To mirror a skeleton, somebody only changes the sign of every sideways position. What is
# wrong with the result?
#
# <details><summary>Answer</summary>
#
# The joint called the left knee is now on the body's right. No real walk looks so. The names must be
# swapped too.
#
# </details>
#
# **2.** You scale each joint by its own mean and deviation within each walk. Which faults become hard
# to see?
#
# <details><summary>Answer</summary>
#
# Those of posture or of size, such as a constant lean or a knee that swings half as far. The scaling
# removes just that mean and that spread.
#
# </details>
#
# **3.** A network with six classes starts training. About what should its first cross-entropy be?
#
# <details><summary>Answer</summary>
#
# About 1.8, the logarithm of 6, since it gives each class about a sixth. A far larger value suggests
# that the inputs were not scaled.
#
# </details>
#
# **4.** Each sensor alone scores 80%. Must the two together score more?
#
# <details><summary>Answer</summary>
#
# No. If they fail on the same walks, the second adds nothing, and its extra weights give more room to
# overfit.
#
# </details>
#
# **5.** A model scores well on held-out people, and badly on the same people in a mirror. What has it
# learnt?
#
# <details><summary>Answer</summary>
#
# Which *side* is odd. Everybody acted each limp on the same leg, so the side gave the label away, and
# no split of people shows that.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#Six-gaits-from-a-skeleton-and-two-footprints), which
# `gaitnb assign skeleton_pressure --out .` writes as a notebook. These go further, in this one. Set
# `methods = "linear,skeleton-cnn"` to make them quicker. We ran them on simulated walkers, with the
# other settings left alone.
#
# 1. **Break the loop** (10 minutes). Delete `optimiser.zero_grad()` from `train_epoch`, and train by
#    hand again. What happens to the loss, and what is each step now following?
# 2. **Hide the limp** (15 minutes). Set `scale_over = "walk"`. Look at the window again, and then
#    at the score of `skeleton-cnn`. Why does it fall, when no information was lost?
# 3. **A smaller network** (20 minutes). In `SkeletonCNN`, make every kernel 3. How many weights
#    does that save, and does the score notice? Try another `seed` before you decide. Keep your
#    network with `models.save(evaluation.fit_fold(skeleton, data, fold), "mine")`, and get it back
#    with `models.load("mine", classes=[SkeletonCNN, GaitNetwork])`.
# 4. **Mend the baseline** (20 minutes). Fit `models.LinearBaseline()` on the first fold's training
#    people joined with their mirror images: `walks.join(walks.map(segment.mirror))`. Repeat the
#    mirror test. What does it gain in the mirror, and does it lose anything as recorded?
# 5. **Think** (10 minutes). A clinic can afford one of the two sensors. Which would you advise,
#    and what would you want to measure first?

# %% [markdown]
# ## References

# %% [markdown]
# 1. L. Barbiero and F. Zane, "Compact Hybrid Neural Network for Pathological Gait Detection Using
#    Skeleton and Pressure Data", course report, University of Padova.
# 2. K. Jun, S. Lee, D.-W. Lee and M. S. Kim, "Deep Learning-Based Multimodal Abnormal Gait
#    Classification Using a 3D Skeleton and Plantar Foot Pressure", *IEEE Access* 9, 2021,
#    [doi:10.1109/ACCESS.2021.3131613](https://doi.org/10.1109/ACCESS.2021.3131613).
