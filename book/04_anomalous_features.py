# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 4. Five questions about one stride: variational autoencoders

# %% [markdown]
# A doctor who watches you walk does not give one verdict. They run down a list: do the toes point
# out, are the feet flat, is the head carried forward? You may have none of these or several, and
# most are rare. This chapter rebuilds a method by Jeon, Lee and Koo [[1]](#References) that answers five such
# questions from one gait cycle. On the way it meets the main trap of screening: a test can find
# nearly every case and still be wrong most times that it speaks.
#
# **You will learn to**
#
# - describe a stride so that place, direction and body size drop out;
# - compress it with variational autoencoders, and train sixteen of them as one;
# - train and score a classifier on rare classes, and choose its threshold without peeking;
# - work out what an alarm is worth when few people have the condition.
#
# **Time:** about an hour to read, and half a minute to run on two cores.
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
dataset = "auto"  # auto, simulated, jun-azure, or a folder with a manifest
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
methods = "all"  # or some names: "linear,agfv"
protocol = "subject"  # paper reads the thresholds off the scored people
folds = None  # how many of the four folds to score; None leaves it to the profile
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
from torch.nn.functional import logsigmoid, mse_loss

import gaitbook
from gaitbook import viz
from gaitbook.chapters.anomalous_features import figures, jeon
from gaitnb import datasets, evaluation
from gaitnb.models import anomalous_features as nets

run = gaitbook.start("anomalous_features", globals())  # checks and loads
data = run.data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# The paper recorded 488 members of the public in a motion-capture laboratory. An orthopaedic doctor
# watched a video of each and noted five **features**. Here that word means a sign that the doctor sees, and not an
# input of a model:
#
# | Feature | What the doctor sees |
# |---|---|
# | toe-out | The feet point outwards. |
# | hindfoot valgus | The heel tilts outwards. |
# | pes planus | The arches are flat. |
# | genu varum | The legs bow. |
# | forward head | The head is carried in front of the shoulders. |

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.features_figure(),
    "Each feature as our model will see it: a few points of a stick figure, with the same walker's "
    "normal ones in green. Look at the scales. Some of these are a matter of a centimetre.",
    source="simulated walkers",
)

# %% [markdown]
# Could a program make the same notes, and so pick out who should see a doctor?
#
# Those recordings are not public, so **nothing here is run on the paper's data**. The simulator has
# a cohort of the same design: 488 people, each with any number of the five features. And
# `jun-azure` is real: 12 people who walk normally and imitate five pathological gaits before a
# depth camera. There we take the five gaits as the five outputs. **That is the paper's method on
# another task**, with larger signs, a poorer sensor, and never two features at once. Once you have
# fetched it, it is the default; set `dataset = "simulated"` to see features that are really rare.

# %% tags=["lesson"]
has = datasets.feature_table(data)  # a row per walk, and a column per feature
print((100 * has.mean()).round(1).rename("% of walks").to_frame())

# %% [markdown]
# Look at those shares. A model that always says no is right about each feature most of the time, so
# accuracy will be useless here. Testing many people who have no complaint, as here, is called [**screening**](glossary.md#Screening).

# %% [markdown]
# ## From a walk to 4,848 numbers

# %% [markdown]
# Every recording first becomes the same **stick figure** of 19 points, joined by 16 segments. Then:
#
# 1. **Cut** a cycle from one right heel strike to the next.
# 2. **Turn** it so that the pelvis travels along $x$.
# 3. **Stretch** it to 101 frames, one for each percent.
# 4. Keep only each segment's **direction**. For a segment from $a$ to $b$ that is
#
# $$
# u = \frac{b - a}{\lVert b - a \rVert}.
# $$
#
# The three parts of $u$ are the cosines of its angles to the axes, hence **direction cosines**.
# Subtracting removes where the person is, dividing removes how tall they are, and the turn has
# removed which way they went. The model cannot be distracted by what it is never shown.

# %%
cycles = nets.gait_vectors(data)
frames, segments, axes = cycles[0]["cosines"].values.shape
print(f"{len(cycles):,} cycles of {frames} frames x {segments} segments x {axes} axes")

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.gait_vector_figure(cycles),
    "One gait vector. In the first panel, left and right limbs swing in turn. A row that is blank "
    "in all three panels is a segment that the sensor did not measure, such as a Kinect's heel.",
    source=data.source,
)

# %% [markdown]
# Something is lost, too. A stick has no twist about its own length, and the stride's duration has
# gone. The arch itself is nowhere in these numbers: it shows only in what it does to the rest.

# %% [markdown]
# ## The idea: compress first, then classify

# %% [markdown]
# The paper has 19 people with a forward head, and 4,848 numbers for each stride. A classifier with
# so many inputs can tell any 19 people from the rest, for the wrong reasons. So the work is split.
# The large networks learn from *all* the strides, with no labels, to sum each one up in 256 numbers.
# Only a small network then meets the labels.

# %% tags=["remove-input", "lesson", "slide"]
boxes = {
    "gait vector\n4,848": (0, 1),
    "trunk\n303 to 16": (1, 0),
    "14 more\nencoders": (1, 1),
    "right foot\n303 to 16": (1, 2),
    "latent values\n256": (2, 1),
    "hidden layer\n64": (3, 1),
    "a score for\neach feature": (4, 1),
}
arrows = [(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (3, 4), (4, 5), (5, 6)]
viz.show(
    viz.flow_diagram(boxes, arrows),
    "Each segment has an encoder of its own. Its decoder is needed only while it trains.",
)

# %% [markdown]
# ## The layers

# %% [markdown]
# An [**autoencoder**](glossary.md#Autoencoder) is two networks. Its encoder squeezes the input $x$ into a short code $z$, whose numbers are
# called [**latent**](glossary.md#Latent-value) values, and its **decoder** rebuilds $x$ from that. It learns by comparing the two, so it needs no labels.
# A **variational** one (VAE) [[2]](#References) makes the code noisy. Its encoder gives a mean $\mu$ and a spread
# $\sigma$ for each latent value, and the decoder $D$ gets $z = \mu + \sigma\varepsilon$, with fresh
# noise $\varepsilon$ each time.
#
# We need sixteen of them, one for each segment. Networks of one shape need not be trained in turn.
# Stack their weights into a tensor of (16, inputs, outputs), and one **batched matrix product**
# computes a layer of all of them: `baddbmm` is that product plus the bias. `nn.Parameter` marks a tensor as
# weights to be learnt.


# %% tags=["from:gaitnb.models.anomalous_features.vae"]
class StackedLinear(nn.Module):
    """``count`` separate linear layers, as one batched matrix product."""

    def __init__(self, count: int, inputs: int, outputs: int) -> None:
        super().__init__()
        bound = inputs**-0.5  # as nn.Linear starts
        weight = torch.empty(count, inputs, outputs).uniform_(-bound, bound)
        self.weight = nn.Parameter(weight)
        self.bias = nn.Parameter(torch.empty(count * outputs).uniform_(-bound, bound))

    def forward(self, x: Tensor) -> Tensor:  # (count, batch, inputs)
        return torch.baddbmm(self.bias.view(len(x), 1, -1), x, self.weight)


# %% [markdown]
# An encoder is two such layers, and a decoder is two more. The encoder's output is twice as long as
# the code, since it holds both $\mu$ and $\log \sigma^2$.


# %% tags=["from:gaitnb.models.anomalous_features.vae", "slide"]
class StackedVAE(nn.Module):
    """``count`` VAEs, each from ``size`` numbers to ``latent`` and back."""

    def __init__(
        self, count: int = 16, size: int = 303, hidden: int = 128, latent: int = 16
    ) -> None:
        super().__init__()
        self.encoder = nn.Sequential(
            StackedLinear(count, size, hidden),
            nn.ReLU(),
            StackedLinear(count, hidden, 2 * latent),
        )
        self.decoder = nn.Sequential(
            StackedLinear(count, latent, hidden),
            nn.ReLU(),
            StackedLinear(count, hidden, size),
        )

    def encode(self, x: Tensor) -> tuple[Tensor, Tensor]:  # each (count, batch, latent)
        mean, log_variance = self.encoder(x).chunk(2, dim=-1)
        return mean, log_variance.clamp(max=4)  # or its exponential could overflow


# %% [markdown]
# Follow a batch of eight cycles through. The first axis is the segment, and it never mixes with
# another. Each segment is 101 frames of three cosines.

# %%
hidden = run.profile.sizes["hidden"]  # 64 at `quick`

# %% tags=["lesson"]
vae = StackedVAE(count=segments, size=frames * axes, hidden=hidden, latent=16)
batch = torch.randn(segments, 8, frames * axes)

viz.print_shapes(vae, lambda: vae.decoder(vae.encode(batch)[0]))

# %% [markdown]
# ## The loss

# %% [markdown]
# $$
# L = \underbrace{\tfrac12 \lVert x - D(z) \rVert^2}_\text{misfit} + \underbrace{\tfrac12 \sum_j \big(\mu_j^2 + \sigma_j^2 - \log \sigma_j^2 - 1\big)}_\text{divergence}.
# $$
#
# The first term wants an exact copy. The second, the Kullback-Leibler divergence, sums over the latent values $j$. It is zero only for
# $\mu = 0$ and $\sigma = 1$, a code that says nothing. So information has a price, and a latent
# value is used only if it buys a better copy. Nearby codes must decode alike too, since the noise
# confuses them. A loss made of natural logarithms, as this is, has the unit *nats*.


# %% tags=["from:gaitnb.models.anomalous_features.losses", "slide"]
def vae_loss(vae: Any, x: Tensor, noise: Tensor | None = None) -> Tensor:
    """The sum of the VAEs' losses, so each gets the gradient that it would get alone."""
    mean, log_variance = vae.encode(x)
    noise = torch.randn_like(mean) if noise is None else noise
    code = mean + noise * (log_variance / 2).exp()
    misfit = mse_loss(vae.decoder(code), x, reduction="none").sum(dim=-1) / 2
    divergence = (mean.square() + log_variance.exp() - log_variance - 1).sum(dim=-1) / 2
    return (misfit + divergence).mean(dim=1).sum()


# %% [markdown]
# ## Train it

# %% [markdown]
# The library runs chapter 3's loop for us, and from here on an epoch is simply 20 steps on random batches.
# We deal the people into four folds, and train the VAEs on all but the first. One step draws 64
# cycles and takes the gradient of that loss. No label is read.

# %% tags=["from:gaitbook.chapters.anomalous_features.methods"]
RECIPES = {
    "vae": {"batch_size": 64, "l2": 1e-3},
    "classifier": {"batch_size": 64, "l2": 1e-2},
    "nguyen": {"batch_size": 64, "l2": 1e-5},
}

# %%
splits = evaluation.folds_of_people(cycles, 4, protocol)
training = cycles.where(subject=splits[0].train)
strangers = cycles.where(subject=splits[0].test)

settings = run.settings("vae", **RECIPES["vae"])  # adds the profile's epochs
encoder = nets.GaitEncoder(network=StackedVAE, loss=vae_loss, hidden=hidden, **settings)

# %% tags=["lesson", "slide"]
caption = "The sum of the sixteen VAEs' losses. An epoch is 20 steps."
with viz.LiveCurve("loss (nats)", caption=caption, source=data.source) as curve:
    encoder.fit(training, on_epoch=curve)

# %% [markdown]
# Can 256 numbers hold a stride that the VAEs have never seen? We encode the strangers, decode them,
# and measure the angle between each segment and its copy. The guess to beat is the mean cycle.

# %% tags=["lesson"]
codes = encoder.transform(strangers)  # (cycles, 256)
print(f"the mean cycle: {encoder.error_deg(strangers, baseline=True):.1f} degrees off")
print(f"the rebuilt one: {encoder.error_deg(strangers):.1f} degrees off")
print(f"{(codes.std(axis=0) > 0.3).sum()} of the latent values are in use")

# %% tags=["remove-input", "lesson"]
viz.show(
    jeon.rebuilt_segments(encoder, strangers),
    "How far three of a stranger's segments point sideways, and the copy from 16 numbers each. The "
    "copy is a little jagged, because the decoder is never told which frames are neighbours.",
    source=data.source,
)

# %% [markdown]
# What does a latent value mean? Nobody told the network, so the only way to know is to change one
# and decode.

# %% tags=["hide-input", "lesson", "slide"]
figures.explore_latent(
    encoder,
    strangers,
    "One latent value of one segment is set, and the rest of the body is as measured. The curves "
    "show how that segment differs from the value 0. Is it a wider swing, a lean or a change of "
    "timing? "
    "In JupyterLab you can choose any segment, and values of lower rank, which vary less.",
)

# %% [markdown]
# ## A classifier for rare features

# %% [markdown]
# The classifier ends in one **sigmoid** for each feature, and not in a softmax, because the
# features do not exclude each other. The scores $p_k$, each from 0 to 1, are the paper's
# **anomalous gait feature vector** (AGFV).


# %% tags=["from:gaitnb.models.anomalous_features.networks"]
def feature_head(latent: int, features: int) -> nn.Sequential:
    """From the latent values to a score for each feature, before its sigmoid."""
    return nn.Sequential(nn.Linear(latent, 64), nn.ReLU(), nn.Linear(64, features))


# %% [markdown]
# With ordinary cross-entropy, a feature that 4% of people have is cheap to ignore. So each class is
# weighted by the other's share. With $y_k = 1$ for a person who has feature $k$, and $\gamma_k$ the
# share of training cycles that do not,
#
# $$
# L = -\sum_k \Big( \gamma_k\, y_k \log p_k + (1 - \gamma_k)(1 - y_k) \log (1 - p_k) \Big).
# $$
#
# At 4%, one miss now costs as much as 24 false alarms. The price is that $p_k$ is no longer the
# chance of having the feature. It is that chance in a world where half of all people do.


# %% tags=["from:gaitnb.models.anomalous_features.losses", "slide"]
def weighted_loss(logits: Tensor, has: Tensor, gamma: Tensor) -> Tensor:
    """``gamma`` is each feature's share of negatives, so its two classes weigh the same."""
    positives = gamma * has * logsigmoid(logits)
    negatives = (1 - gamma) * (1 - has) * logsigmoid(-logits)
    return -(positives + negatives).sum(dim=1).mean()


# %% [markdown]
# ## Score it on new people

# %% tags=["remove-input", "lesson"]
gaitbook.show_methods(run)

# %% [markdown]
# `replace` copies a method with some settings changed. The VAEs stay frozen while the classifier trains. Each fold fits its own copy of both, with your
# layers and your losses, so the scored people are new to the VAEs as well.

# %%
agfv = nets.AGFV(
    encoder=encoder,
    network=feature_head,
    loss=weighted_loss,
    **run.settings("classifier", **RECIPES["classifier"]),
)
candidates = {
    "linear": nets.LinearDetector(),
    "nguyen": nets.Nguyen(**run.settings("nguyen", **RECIPES["nguyen"])),
    "agfv": agfv,
    "agfv-unweighted": replace(agfv, weighted=False),
    "agfv-one-vae": replace(agfv, encoder=replace(encoder, count=1, hidden=4 * hidden)),
}
predictions = run.predict(candidates, splits[: run.folds], data=cycles)
answers = evaluation.feature_answers(predictions)  # a row per cycle and feature
run.record(evaluation.feature_rows(answers))

# %% [markdown]
# We ask two things of each feature. **Sensitivity** is the share of those who have it that are found, and
# **specificity** the share of the others that are left in peace. Their mean is the [**balanced
# accuracy**](glossary.md#Balanced-accuracy), which is 50% for any answer that ignores the walk, however rare the feature.

# %% tags=["hide-input", "report", "slide"]
best = "agfv" if "agfv" in run.methods else run.methods[0]
own = answers[answers["method"] == best]
viz.show(
    jeon.means(run.results, people=own["subject"].nunique()),
    f"This run, at the {run.parameters.profile} profile: means over the features, with a score of "
    "0.5 or more as a yes. With five people or more, brackets give a 95% interval.",
    source=data.source,
)
viz.show(
    figures.score_histograms(own),
    f"The scores of {best} before the sigmoid, where 0 becomes 0.5. Each group's bars add up to "
    "100%, however few its cycles are. Where the two overlap, no threshold is right.",
    source=data.source,
)

# %% tags=["hide-input", "lesson", "slide"]
figures.explore_people(
    cycles,
    own,
    f"A held-out person beside the mean of their {best} scores, from 0 in the middle to 1 at the "
    "rim. A star marks each feature that they have. Can you see it in the walk?",
)

# %% [markdown]
# ## Where to draw the line

# %% [markdown]
# Nothing obliges us to cut at 0.5. A lower threshold finds more cases and raises more false alarms.
# The [**ROC curve**](glossary.md#ROC-curve) traces that trade for every threshold. The area under it, the **AUC**, is the
# chance that a cycle with the feature outscores one without, so it judges the order of the scores
# and no threshold at all.

# %% tags=["hide-input", "report"]
viz.show(
    figures.roc_figure(answers),
    "The top left corner is perfect, and the diagonal is guessing. A dot marks a score of 0.5. Two "
    "methods on the same curve with different dots know the same, and differ only in caution.",
    source=data.source,
)

# %% tags=["hide-input", "lesson", "slide"]
figures.explore_threshold(
    own,
    "Drag the threshold, and watch the second line of the title. In JupyterLab you can change the "
    "feature and the prevalence too.",
    prevalence=0.039,
    source=data.source,
)

# %% [markdown]
# The paper names two **operating points**: the threshold that finds 95% of cases, for a first
# screening, and the one of **equal error**, where sensitivity and specificity meet. It reads both
# off the ROC curve of the scored people. A clinic cannot do that, since it must set its threshold
# before the patient arrives.
#
# So our methods choose on their training people. A network is too sure of those that it has
# learnt from, so each method deals them into three groups and scores each group with a classifier
# trained on the other two. The thresholds come from those scores. Set `protocol` to `paper` to peek
# instead.
#
# Last, a person walks more than one stride, and their cycles can **vote**. The paper asks for three
# of four, and we for more than half.

# %% tags=["hide-input", "report"]
viz.show(
    jeon.operating_points({"this run": run.results}, best),
    f"Means over the features for {best}. Does the threshold that was meant to find 95% of cases "
    "do so? Under the paper's protocol it must, since it is read off these same people.",
    source=data.source,
)
for name in {"agfv", "agfv-one-vae"}.intersection(run.methods):
    fitted = evaluation.fit_fold(candidates[name].encoder, cycles, splits[0])  # cached
    error = fitted.error_deg(strangers)
    run.record([{"method": name, "metric": "reconstruction_error_deg", "value": error}])
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# ## What is an alarm worth?

# %% [markdown]
# Sensitivity and specificity describe the test. A person who has been flagged asks something else:
# how likely is it that *I* have this? That is the **positive predictive value**, and it depends on
# the [**prevalence**](glossary.md#Prevalence) $\pi$, the share of people who have the feature:
#
# $$
# \text{PPV} = \frac{\text{sensitivity} \cdot \pi}{\text{sensitivity} \cdot \pi + (1 - \text{specificity})(1 - \pi)}.
# $$
#
# The paper does not report it, but its tables give all that we need.

# %% tags=["remove-input", "lesson", "slide"]
worth = jeon.papers_predictive_values()
viz.show(
    worth.map("{:.1%}".format),
    "The first three columns are the paper's. The last follows from them.",
    source="the paper's own",
)
found, quiet, share, right = worth.loc["forward-head"]
viz.say(
    f"Take its best result, the forward head. Of 1,000 people, {1000 * share:.0f} have one, and "
    f"the test finds {1000 * share * found:.0f}. But it also flags "
    f"{1000 * (1 - share) * (1 - quiet):.0f} of the others. So only **{right:.0%}** of its alarms "
    "are right. That can still be useful, if a second look is cheap and the first frightens nobody."
)

# %% [markdown]
# ## The paper against this book

# %% [markdown]
# This table comes from two recorded `full` runs, and stays the same whatever you chose above. Our
# data differ from the paper's, so compare the order of the methods and not their levels. [The
# reproduction page](reproduction/jeon.ipynb) has every table, the commands, and where we depart
# from the paper.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    jeon.in_short(),
    "Balanced accuracy in percent on held-out people, as a mean over the features. Brackets give "
    "95% intervals over people.",
    source="the paper's own; simulated walkers and jun-azure (real data), recorded full runs",
)

# %% [markdown]
# The contest with `nguyen` was never even. It learns from normal walks only, and has one score for
# all five questions, so a person with bow legs counts against it when the question is about flat
# feet. `linear` is the rival that says whether the VAEs earn their keep.

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **A simulated feature is not a real one.** The simulator either gives a person a feature
# or does not. In life, feet turn out by every amount, and a doctor draws a line that another doctor
# would draw elsewhere. How large our features are was our choice, so a score near the paper's is no
# replication.
#
# **Twelve actors are not a population.** In `jun-azure` everyone performs every gait, so each is a
# sixth of the walks. Its precision would not survive a waiting room.
#
# **A score is not a severity.** 0.9 means that the classifier is surer, and not that the foot is
# flatter. Nor is it a probability, for the reason given above.
#
# **A feature is not a disease.** The paper's volunteers were healthy. This is no diagnostic tool.

# %% [markdown]
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Summary

# %% [markdown]
# - Direction cosines describe a stride with no trace of where the walker was, or how tall.
# - A VAE pays for every bit in its code. It needs no labels, so it can learn from everyone, and
#   leave only a small network for the few labelled cases.
# - For a rare feature, accuracy is useless. Report sensitivity and specificity, and weight the loss.
# - A threshold is a choice like any other: make it on the training people.
# - What an alarm is worth depends on the prevalence, and for a rare feature most alarms are false.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** 3% of people have a feature. A classifier has an accuracy of 97%. Is it any good?
#
# <details><summary>Answer</summary>
#
# You cannot tell: always answering no scores the same. Ask for its sensitivity and its specificity.
#
# </details>
#
# **2.** A test finds 90% of those with a feature, and clears 90% of the others. One person in a
# hundred has it. What share of the alarms is right?
#
# <details><summary>Answer</summary>
#
# About 8%. Of 1,000 people it flags 9 of the 10 who have it, and 99 of the 990 who do not.
#
# </details>
#
# **3.** You lower the threshold. What happens to the sensitivity, the specificity and the area under
# the ROC curve?
#
# <details><summary>Answer</summary>
#
# The sensitivity can only rise, and the specificity only fall. The area stays, since it already
# covers every threshold.
#
# </details>
#
# **4.** You give the VAE's divergence term an enormous weight. What do its rebuilt strides look like?
#
# <details><summary>Answer</summary>
#
# All like the mean stride. Any information in the code now costs more than it saves, so the code goes
# empty.
#
# </details>
#
# **5.** A VAE needs no labels. So may it be trained on the people who are scored?
#
# <details><summary>Answer</summary>
#
# Not if the score is to speak for new people. The encoder would have been fitted to those very
# bodies, as it cannot be to a future patient's.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#Five-questions-about-one-stride), which
# `gaitnb assign anomalous_features --out .` writes as a notebook. These go further, in this one. We ran
# the first two on simulated walkers, with the other settings left alone.
#
# 1. **The price of information** (15 minutes). In `vae_loss`, multiply `divergence` by 20. What
#    happens to the number of latent values in use, and to the error in degrees? Then try 0.
# 2. **The wrong weights** (10 minutes). In `weighted_loss`, replace `gamma` by `1 - gamma`. Which
#    moves more, the sensitivity or the AUC, and why?
# 3. **Invariance** (15 minutes). Use `data.map` to double every skeleton and turn it by a right
#    angle. Check that `gait_vectors` gives the same cosines. Which change to a walk does alter them?
# 4. **Who knows what?** (20 minutes). Fit a logistic regression to one segment's 16 latent values at
#    a time. Which segment knows most about each feature, and would a doctor look there?
# 5. **Think** (10 minutes). A school wants to screen 2,000 children for a feature that 1% have, and
#    can examine 100 of them. What specificity does it need?

# %% [markdown]
# ## References

# %% [markdown]
# 1. S. Jeon, K. M. Lee and S. Koo, "Anomalous Gait Feature Classification From 3-D Motion Capture
#    Data", *IEEE Journal of Biomedical and Health Informatics*, 2022,
#    doi:10.1109/JBHI.2021.3101549.
# 2. D. P. Kingma and M. Welling, "Auto-Encoding Variational Bayes", arXiv:1312.6114, 2013.
# 3. T. N. Nguyen, H. H. Huynh and J. Meunier, "Estimating skeleton-based gait abnormality index by
#    sparse deep auto-encoder", *IEEE ICCE*, 2018.
