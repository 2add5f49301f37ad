# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 5. Who is walking, and how? Disentangling autoencoders

# %% [markdown]
# You can recognise a friend by their walk. For a model that should find a limp, that is a
# nuisance: two people can differ more than one person's good and bad days do. This chapter
# rebuilds a method by Gu and colleagues [[1]](#References) that splits each stride into two codes,
# one for *who* and one for *how*. The test of the split is a party trick: put one person's body
# into another's walk.
#
# **You will learn to**
#
# - build an autoencoder with two encoders, and force them apart by swapping their codes;
# - retarget a gait on to a person whom the model has never seen, and measure the result;
# - measure how far the split gets, and repair its weakest part.
#
# **Time:** about 45 minutes to read, and under a minute to run on two cores.
#
# **You need:** [gait cycles](01_gait_data.ipynb), [held-out people](02_honest_evaluation.ipynb),
# and the training loop of [chapter 3](03_skeleton_pressure.ipynb#The-training-loop).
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
dataset = "auto"  # auto, simulated-limps, simulated, jun-azure, or a study's folder
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
methods = "linear,proposed,proposed-bones"  # or "all", with the paper's rivals
protocol = "subject"  # this paper holds people out too, so paper is the same
folds = None  # how many people to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json
file = None  # a walk of your own in 3-D, to move the gaits on to
rate_hz = None  # these six settle a file that does not say: see the guide
units = None
up = None
marker_map = None
person = None
height_m = None

# %%
from collections.abc import Mapping

import torch
from torch import Tensor, nn
from torch.nn.functional import mse_loss, relu

import gaitbook
from gaitbook import viz
from gaitbook.chapters.cross_subject import figures, gu, gu_subjects
from gaitnb import evaluation
from gaitnb.datasets import Dataset
from gaitnb.models import disentangle as nets

run = gaitbook.start(
    "cross_subject", globals()
)  # checks the parameters, loads the data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# Many studies of gait have fewer than twenty people. With so few, a network can pass its training
# by learning the people, and then fail on the first new patient. Can it be made to set the person
# aside, and keep only the **pattern**: the way in which they walk?

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(),
    "Five patterns, each under the same walker's normal stride in green. The left leg is blue "
    "and the right one orange. Everything else about this body is the person.",
    source="simulated walkers",
)

# %% [markdown]
# The paper's recordings are not public, so **nothing here is run on its data**. We use these six
# gaits, on 18 simulated people. We chose them because they are large, and the method's effect on them is plain to
# see. If you have fetched `jun-azure`, in which 12 real people act the same gaits before a depth
# camera, the chapter uses that instead.

# %% [markdown]
# ## From walks to cycles

# %% [markdown]
# To compare two walks frame by frame, everything that does not matter must go first.
#
# 1. **Cut** a cycle from one lift of the right foot to the next, leaving out turns.
# 2. **Stretch** it to a fixed number of frames, with the left foot lifting exactly in the middle.
# 3. **Hold** the pelvis above the origin, and turn the body to face along $x$.
# 4. **Scale** each coordinate to mean 0 and deviation 1. Each method does this itself, from its
#    training people alone.
#
# From here on, one example is one cycle. We set the last few people aside, as strangers.
# To see thousands of numbers at a glance we use [**t-SNE**](glossary.md#t-SNE), which draws each example as a dot, near those that are like it.

# %%
frames = run.profile.sizes["frames"]  # or any multiple of 8
cycles = nets.cut_cycles(run.data, frames=frames)
strangers = gu.last_people(cycles)
training = cycles.where(subject=[p for p in cycles.subjects if p not in strangers])

_, points, _ = cycles[0]["clean"].values.shape
print(f"{len(cycles):,} cycles of {frames} frames and {points} points")

# %% tags=["remove-input", "lesson", "slide"]
gu_subjects.show_maps(
    cycles,
    strangers,
    "The same cycles, coloured in two ways; the legend is that of the map by pattern, and the large marks are "
    "the strangers. t-SNE places similar cycles near each other, on axes with no unit. Does either "
    "colouring alone explain the islands?",
)

# %% [markdown]
# ## The split: who and how

# %% [markdown]
# An **autoencoder** squeezes its input into a code and is trained to rebuild the input from it.
# Ours has two encoders. Write $x_i^j$ for a cycle of person $i$ in pattern $j$. The subject encoder
# $E_s$ should keep only $i$, and the pattern encoder $E_p$ only $j$. If they do, the decoder $D$
# can draw a cycle that it was never given:
#
# $$
# D\big(E_s(x_i^j),\, E_p(x_k^l)\big) \approx x_i^l .
# $$

# %% tags=["remove-input", "lesson", "slide"]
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
    "The swap. We know the right answer, because person i has also walked pattern l.",
)

# %% [markdown]
# ## The layers

# %% [markdown]
# A cycle goes in as a table with one **channel** for each coordinate of each point, and one
# column for each frame. All three networks are convolutions along time. Here are their sizes,
# which one number, the `width`, shrinks or grows together. A *leaky* ReLU shrinks negative numbers where the
# plain one sets them to 0.

# %% tags=["from:gaitnb.models.disentangle.networks"]
PATTERN = (64, 96, 128)  # the channels of each layer, at a width of 1
SUBJECT = (32, 48, 64)
DECODER = (128, 64)
SLOPE = 0.2  # of the leaky ReLU, below zero
DROPOUT = 0.2


def scaled(sizes: tuple[int, ...], width: float) -> list[int]:
    return [max(1, round(size * width)) for size in sizes]


# %% [markdown]
# The two encoders differ in what they do with time. A pattern is something that *happens*, so its
# code keeps a few time steps. A person's build is the same all through the stride, so the subject
# encoder keeps only the largest value of each channel.


# %% tags=["from:gaitnb.models.disentangle.networks"]
def pattern_encoder(channels: int, width: float) -> nn.Sequential:
    """Halves the frames three times, and so keeps a coarse time axis."""
    layers: list[nn.Module] = []
    for size in scaled(PATTERN, width):
        layers += [nn.Conv1d(channels, size, 8, stride=2, padding=3)]
        layers += [nn.LeakyReLU(SLOPE)]
        channels = size
    return nn.Sequential(*layers)


def subject_encoder(channels: int, width: float) -> nn.Sequential:
    """Ends with a maximum over time, so it cannot say *when* anything happened."""
    layers: list[nn.Module] = []
    for size in scaled(SUBJECT, width):
        layers += [nn.Conv1d(channels, size, 7, padding=3)]
        layers += [nn.LeakyReLU(SLOPE), nn.MaxPool1d(2)]
        channels = size
    return nn.Sequential(*layers, nn.AdaptiveMaxPool1d(1))


# %% [markdown]
# The decoder runs the pattern encoder's path backwards, with `Upsample` to repeat each frame. It reads both codes, with the subject
# code repeated at every time step.


# %% tags=["from:gaitnb.models.disentangle.networks"]
def decoder(code: int, channels: int, width: float) -> nn.Sequential:
    """Doubles the frames three times."""
    layers: list[nn.Module] = []
    for size in scaled(DECODER, width):
        layers += [nn.Upsample(scale_factor=2), nn.Conv1d(code, size, 7, padding=3)]
        layers += [nn.Dropout(DROPOUT), nn.LeakyReLU(SLOPE)]
        code = size
    layers += [nn.Upsample(scale_factor=2), nn.Conv1d(code, channels, 7, padding=3)]
    return nn.Sequential(*layers)


# %% tags=["from:gaitnb.models.disentangle.networks", "slide"]
def over_batch(network: nn.Module, cycles: Tensor) -> Tensor:
    """Apply a network whatever axes stand before the channels and frames."""
    return network(cycles.flatten(0, -3)).unflatten(0, cycles.shape[:-2])


class TwoEncoderAutoencoder(nn.Module):
    """Splits a cycle into who and how, and builds a cycle from any two such codes."""

    def __init__(self, inputs: int, outputs: int, width: float = 1.0) -> None:
        super().__init__()
        self.subject = subject_encoder(inputs, width)
        self.pattern = pattern_encoder(inputs, width)
        code = scaled(SUBJECT, width)[-1] + scaled(PATTERN, width)[-1]
        self.decoder = decoder(code, outputs, width)

    def encode(self, cycles: Tensor) -> tuple[Tensor, Tensor]:
        return over_batch(self.subject, cycles), over_batch(self.pattern, cycles)

    def decode(self, subject: Tensor, pattern: Tensor) -> Tensor:
        at_every_moment = subject.expand(*subject.shape[:-1], pattern.shape[-1])
        both = torch.cat([at_every_moment, pattern], dim=-2)
        return over_batch(self.decoder, both)


# %% [markdown]
# Follow a batch of eight cycles through. Watch the last axis, which is time: it shrinks to one
# step for *who* and to a few for *how*, and the decoder brings it back.

# %%
width = run.profile.sizes["width"]  # the paper's networks have 1.0

# %% tags=["lesson"]
network = TwoEncoderAutoencoder(3 * points, 3 * points, width)
batch = torch.randn(8, 3 * points, frames)
print("cycles x channels x frames:", tuple(batch.shape))

viz.print_shapes(network, lambda: network.decode(*network.encode(batch)))

# %% [markdown]
# ## The loss: swap the codes

# %% [markdown]
# Shape alone will not keep the person out of the pattern code. Three losses are meant to, and
# together they need just two people and two patterns. So a batch is made of **groups of four**
# cycles, each laid out as a square:

# %% tags=["lesson"]
square = nets.Groups(training).draw(1)[0]  # rows of the data set: people x patterns
about = "person " + training.index["subject"] + ", " + training.index["label"]
print(about.to_numpy()[square])

# %% [markdown]
# Flip the square from top to bottom, and each place holds the *other person* in the same pattern.
# Flip it from left to right, and each holds the same person in the *other pattern*. Those two
# flips do all our bookkeeping.
#
# The **triplet loss** compares three codes. One pattern walked by two people must give closer
# pattern codes than two patterns walked by one person, by a margin $\alpha$:
#
# $$
# L_\text{triplet} = \max\Big(0,\ \underbrace{\lVert E_p(x_i^j) - E_p(x_k^j) \rVert}_\text{near} - \underbrace{\lVert E_p(x_i^j) - E_p(x_i^l) \rVert}_\text{far} + \alpha\Big).
# $$
#
# The same holds for the subject codes, with the roles exchanged.

# %% tags=["from:gaitnb.models.disentangle.losses", "slide"]
PEOPLE, PATTERNS = 1, 2  # the axes of a batch along which each changes
MARGIN = 1.0


def distance(first: Tensor, second: Tensor) -> Tensor:
    """The Euclidean distance between codes."""
    return torch.linalg.vector_norm(first - second, dim=(-2, -1))


def triplet(codes: Tensor, *, ignores: int, keeps: int) -> Tensor:
    """A code must move less along the axis it ``ignores`` than the one it ``keeps``."""
    near = distance(codes, codes.flip(ignores))
    far = distance(codes, codes.flip(keeps))
    return relu(near - far + MARGIN).mean()


# %% [markdown]
# **Self-reconstruction** makes the two codes together hold the whole cycle:
#
# $$
# L_\text{self} = \big\lVert x_i^j - D\big(E_s(x_i^j),\, E_p(x_i^j)\big) \big\rVert^2 .
# $$
#
# **Cross-reconstruction** is the swap. It takes the codes from two cycles, and asks for a third:
#
# $$
# L_\text{cross} = \big\lVert x_i^l - D\big(E_s(x_i^j),\, E_p(x_k^l)\big) \big\rVert^2 .
# $$
#
# This is the paper's central idea. Anything about person $k$ that leaks through $E_p$ is useless
# for drawing person $i$, so the decoder learns to ignore it. The total is a weighted sum of the
# three, in which `mse_loss` is the mean squared difference. Its `targets` are simply the `cycles` here; the next chapter will tell them apart.

# %% tags=["from:gaitnb.models.disentangle.losses", "slide"]
WEIGHTS = {"self": 1.0, "cross": 1.0, "triplet": 0.5}


def disentangling(
    network: TwoEncoderAutoencoder,
    cycles: Tensor,
    targets: Tensor,
    weights: Mapping[str, float] = WEIGHTS,
) -> tuple[Tensor, Tensor]:
    """The weighted loss, and the rebuilt cycles."""
    subject, pattern = network.encode(cycles)
    rebuilt = network.decode(subject, pattern)
    loss = weights["self"] * mse_loss(rebuilt, targets)
    if weights["cross"]:  # who from my other walk, and how from the other person
        swapped = network.decode(subject.flip(PATTERNS), pattern.flip(PEOPLE))
        loss = loss + weights["cross"] * mse_loss(swapped, targets)
    who = triplet(subject, ignores=PATTERNS, keeps=PEOPLE)
    how = triplet(pattern, ignores=PEOPLE, keeps=PATTERNS)
    return loss + weights["triplet"] * (who + how), rebuilt


# %% [markdown]
# ## Train it

# %% [markdown]
# One step draws some groups of four and takes the gradient of that loss. The loop around the step
# is chapter 3's, so we hand our network and loss to `Disentangler`, which runs it for us. It
# trains on everyone but the strangers.


# %% tags=["from:gaitbook.chapters.cross_subject.methods"]
def autoencoder_settings(run: gaitbook.Run) -> dict:
    short = run.parameters.profile == "quick"  # half the epochs, and so a bolder rate
    settings = run.settings(  # adds the seed, the device and the profile's epochs
        "autoencoder",
        learning_rate=4e-3 if short else 2e-3,
        one_cycle=short,  # the rate rises to that, and then falls to nearly nothing
        halvings=4,  # or else it halves at even intervals, as in the paper
        batch_size=run.profile.sizes["batch"],
        l2=0,
    )
    return {"width": run.profile.sizes["width"], **settings}


# %%
settings = autoencoder_settings(run)
model = nets.Disentangler(
    network=TwoEncoderAutoencoder,
    loss=disentangling,
    weights=WEIGHTS,
    **settings,
)

# %% tags=["if:proposed", "slide"]
caption = "The sum of the three losses. An epoch is 20 steps."
with viz.LiveCurve("loss", caption=caption, source=cycles.source) as curve:
    model.fit(training, on_epoch=curve)

# %% tags=["remove-input", "lesson", "slide"]
gu_subjects.show_maps(
    cycles,
    strangers,
    "The two codes after training. Compare the maps of the cycles themselves: each colouring should now "
    "explain its islands. Among the pattern codes, does each stranger join their own gait?",
    model,
)

# %% [markdown]
# ## Retargeting, step by step

# %% [markdown]
# Now the trick. Person A is a stranger. We take *who* from A and *how* from B, decode, and lay the
# result over a recording of A in that pattern, which the model has never seen. Press the five
# steps in turn, and play the stride at any of them.

# %% tags=["hide-input", "if:proposed", "report", "slide"]
figures.explore_retargeting(
    model,
    cycles,
    strangers,
    "It opens on the gait that changes A most. In the small panels A is grey, B purple, the decoded "
    "stride black (or white, in a dark theme) and the recorded one green. The pale arms are only drawn: a cycle has none. In "
    "JupyterLab you can also choose any two strides, and slide from A's gait to B's.",
)

# %% [markdown]
# ## How far does it get?

# %% [markdown]
# It is easy to be charmed by a moving skeleton, so we measure the mean distance from each decoded
# point to the recorded one, over 200 random pairs. There are two bars to clear. The low one is the
# **nearer input**: a decoder that does no better than handing back A or B has done nothing.
#
# The high one is what an **animator** would do, with no network. Take the training people's
# mean stride in B's pattern, keep the direction of each bone, and give those bones A's own lengths.
# And there is a floor, since no two strides of one person are alike.

# %% tags=["lesson"]
errors = evaluation.retargeting_errors(model, cycles, strangers)
for guess, metres in errors.items():
    print(f"{guess:<20}{1000 * metres:5.1f} mm")

# %% tags=["remove-input", "lesson"]
if errors:
    nearer = min(errors["input A"], errors["input B"])
    viz.say(
        f"On {viz.literal(cycles.source)}, the decoded stride is "
        f"**{errors['decoded'] / nearer:.2f}** times as far from the recorded one as the nearer "
        f"input is, and **{errors['decoded'] / errors['animator']:.2f}** times as far as the "
        "animator's."
    )

# %% [markdown]
# The animator is hard to beat, because it *measures* A's bones. A decoder that has met a dozen bodies can
# only draw a blend of them. The row `detail kept` adds back what the decoder misses when it rebuilds A's
# own cycle. That restores A's build, but also the accidents of that one stride.
#
# And are the codes really apart? t-SNE shows what dominates a code, and hides the rest. A sharper test is a
# [**probe**](glossary.md#Probe): a linear model that tries to read the person and the pattern from each code. After a perfect
# split, it could only guess the person from the pattern code.

# %% tags=["hide-input", "if:proposed", "report", "slide"]
probed = evaluation.probes(model, cycles.where(subject=strangers))
run.record(
    {"method": "proposed", "metric": f"{factor}_probe", "of": code, "value": value}
    for (code, factor), value in probed.stack().items()
)
if len(probed):
    viz.show(
        probed.map("{:.0%}".format).add_prefix("reads the "),
        "Look at the person in the pattern code, and the pattern in the subject code. Whatever lies "
        "above chance has leaked. No loss forbids that: the decoder only has to ignore it.",
        source=cycles.source,
    )
else:
    viz.say("A probe needs at least two trials of each kind, and this run has fewer.")

# %% [markdown]
# ## The repair: measure the body

# %% [markdown]
# The weak part is the subject code, which has to learn all bodies from a dozen. Why make a network guess
# what we can measure? Our repair, `proposed-bones`, is **not in the paper**. It keeps the pattern encoder and the
# swap, and changes three things.
#
# - The subject code is measured: A's bone lengths, and how A's bones lean on average.
# - The decoder gives only the *direction* of each bone, so the body that it draws has exactly A's lengths.
# - The loss is the swap's distance in metres, plus the cross-entropy of naming the pattern.


# %% tags=["from:gaitbook.chapters.cross_subject.methods"]
def bone_settings(run: gaitbook.Run) -> dict:
    settings = run.settings(
        "bones",
        learning_rate=6e-3 if run.parameters.profile == "quick" else 3e-3,
        one_cycle=True,
        batch_size=run.profile.sizes["batch"],
        optimiser="adamw",
        l2=0.05,
    )
    return {"width": run.profile.sizes["width"], **settings}


# %%
on_bones = nets.BoneDisentangler(**bone_settings(run))

# %% [markdown]
# ## Score both on held-out people

# %% [markdown]
# Each fold holds one person out, and trains fresh copies of both autoencoders on the rest. We ask two
# things of them. How well do they retarget that person? And does the pattern code help to *name* the
# gait? For that, the paper freezes the autoencoder and trains a small classifier on the code. The baseline,
# `linear`, is logistic regression on the whole cycle.

# %%
head = run.settings(
    "classifier", l2=0, halvings=2, batch_size=run.profile.sizes["batch"]
)
candidates = {
    "linear": nets.FlatClassifier(),
    "proposed": nets.CodeClassifier(autoencoder=model, width=width, **head),
    "proposed-bones": nets.CodeClassifier(autoencoder=on_bones, width=width, **head),
}
splits = evaluation.leave_one_subject_out(cycles)[: run.folds]
run.evaluate(candidates, splits, data=cycles)

# %% tags=["hide-input"]
candidates |= gu.other_rivals(run)  # which train only if the parameter methods asks
run.evaluate(gu.other_rivals(run), splits, data=cycles)
gu_subjects.side_experiments(run, candidates, cycles, splits)
gu_subjects.measure_retargeting(run, candidates, cycles, splits)
run.save()  # writes metrics.json, if there is an output_dir

# %% tags=["hide-input", "report", "slide"]
if len(gu_subjects.retargeting_by_person(run.results)):
    viz.show(
        gu_subjects.retargeting_table(run.results),
        "Retargeting on to the held-out people. Set proposed and proposed-bones against the animator.",
        source=cycles.source,
    )

# %% tags=["remove-input", "lesson"]
viz.show(
    viz.score_table(run.results, run.methods),
    f"Naming the pattern of each cycle, at the {run.parameters.profile} profile. Gaits that are plain enough to "
    "watch are also easy to name, so look at the baseline before you admire a network.",
    source=cycles.source,
)

# %% [markdown]
# ## On your own body

# %% [markdown]
# Set `file` to a walk of yours in 3-D, from markers or [a video](guide/phone.ipynb). Your sensor puts
# the joints in other places than the model's did, so we do not decode your stride outright. The
# decoder draws your subject code twice, walking normally and in a gait. We add the difference to
# your own stride, and give each bone its length back. With no `file`, a simulated walker stands in.


# %%
def try_on(walk: Dataset) -> None:
    stride = nets.own_stride(walk[0], frames)  # the mean of its cycles
    gu_subjects.show_on_body(walk, stride, nets.gaits_on(stride, model, training), run)


# %% tags=["if:proposed", "report"]
if run.file:
    try_on(run.file)

# %% tags=["lesson"]
if not run.file:
    try_on(gu_subjects.sample_walk())

# %% [markdown]
# ## The paper against this book

# %% [markdown]
# The paper asks about much smaller faults, such as a foot that points inward. `dataset = "simulated"` has
# that design. These tables come from recorded `full` runs on it, and on the real people of `jun-azure`. Our data
# differ from the paper's, so compare the order of the methods and not their levels. [The reproduction
# page](reproduction/gu.ipynb) has the paper's rivals, our commands, and where we depart from it.

# %% tags=["remove-input", "lesson", "slide"]
book = gu.Recorded("cross_subject")
viz.show(
    gu_subjects.in_short(book),
    "Accuracy in percent on held-out people. Brackets give 95% intervals over people.",
    source=f"the paper's own; {book.source_of()}",
)
far = {
    "small faults, simulated": gu_subjects.retargeting_by_person(book.simulated),
    "large limps, real": gu_subjects.retargeting_by_person(book.real),
}
viz.show(
    gu_subjects.mean_distances(far),
    "Retargeting: the mean distance in mm to a recorded cycle of a held-out person. In the first "
    "column, compare the paper's network with simply handing back input A.",
    source=book.source_of(),
)

# %% [markdown]
# Retargeting pays when the pattern moves the body by more than the decoder's own error. A limp
# does. A foot turned by ten degrees moves two markers of sixteen, and then a decoder that gets the
# rest of a new body slightly wrong loses more than it gains. Measuring the bones removes much of that error.

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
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
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Summary

# %% [markdown]
# - Two encoders can share a stride between them: a code with a time axis for *how*, and one
#   without for *who*.
# - What the losses split is the *use* of the codes: the decoder takes the body from one and the gait from the
#   other. They do not split what the codes *hold*, and a probe still reads the person from the pattern code.
# - The swap and the triplet loss both need people who have each walked in several ways.
# - Retargeting tests the split on a new person. Judge it against the nearer input and against a
#   method with no network.
# - What can be measured, such as the length of a bone, is better measured than learned from a dozen people.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** You train with self-reconstruction alone, and then swap the codes. Why may the result keep
# B's body?
#
# <details><summary>Answer</summary>
#
# Nothing has told the encoders which should hold what. The larger pattern code can carry the whole
# cycle, and the decoder may ignore the other.
#
# </details>
#
# **2.** Why can the subject code not say in which part of the cycle a foot drags?
#
# <details><summary>Answer</summary>
#
# It ends with a maximum over time. That keeps how strongly each filter answered, and drops when.
#
# </details>
#
# **3.** Every pattern code is the same vector. What is the triplet loss of those codes?
#
# <details><summary>Answer</summary>
#
# The margin. Near and far are both 0, so collapsing the codes does not get the loss to zero.
#
# </details>
#
# **4.** A decoded stride is 30 mm from the recorded one. Is that good?
#
# <details><summary>Answer</summary>
#
# Not if handing back input A is 20 mm from it. A distance means something only beside the nearer
# input and a method with no network.
#
# </details>
#
# **5.** The map of the pattern codes shows clean islands, one for each gait. Is the person gone from
# that code?
#
# <details><summary>Answer</summary>
#
# Not necessarily. A map shows what dominates. A probe can still read the person from small
# differences inside each island.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#Who-is-walking,-and-how?), which
# `gaitnb assign cross_subject --out .` writes as a notebook. These go further, in this one. We ran
# them on simulated walkers, with the other settings left alone.
#
# 1. **See the swap fail** (15 minutes). In `WEIGHTS`, set both `cross` and `triplet` to 0. Run
#    from there to the measured distances, and step through the widget. Whose body does the decoded
#    walk have? Now put back one loss at a time. Either alone mends most of the damage: why?
# 2. **A narrow code** (15 minutes). Make the last size in `PATTERN` 2, so that the pattern code is
#    one channel. What happens to the distances, and to the probe that reads the person from it?
# 3. **The paper's scaling** (20 minutes). Set `dataset = "simulated"`. Use `cycles.map` to scale
#    each cycle's `clean` points by their own mean and deviation over time, adding 0.001 to the
#    deviation. What does `linear` lose, and for which patterns?
# 4. **Past the end** (10 minutes). Call `model.retarget` with a `blend` of 2. Is it a more severe
#    gait, or no gait at all? Measure the length of a shank in each frame. Then fit `on_bones` on
#    `training` and do the same.
# 5. **Think** (10 minutes). A hospital has one walk from each of 500 patients. Which of this
#    chapter's methods can it train, and why not the others?

# %% [markdown]
# ## References

# %% [markdown]
# 1. X. Gu, Y. Guo, F. Deligianni, B. Lo and G.-Z. Yang, "Cross-Subject and Cross-Modal Transfer for
#    Generalized Abnormal Gait Pattern Recognition", *IEEE Transactions on Neural Networks and
#    Learning Systems*, 2021.
