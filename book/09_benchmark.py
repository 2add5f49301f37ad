# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 9. Which method wins? A benchmark, and a CNN on bones

# %% [markdown]
# Each paper in this book has its own data, its own split and its own idea of what to count, so
# their scores cannot be set side by side. Here every skeleton method meets the same people and
# names the same trials. We also enter a small network, `bone-net`, built from what the earlier
# chapters taught. Then you enter yours.
#
# **You will learn to**
#
# - build what should not matter into a model's inputs and its training;
# - rank methods with paired tests, and find out why one works by taking it apart;
# - save a model, apply it to a file of your own, and see what its answer rests on.
#
# **Time:** about an hour to read, and about a minute to run on two cores.
#
# **You need:** [honest evaluation](02_honest_evaluation.ipynb) and
# [the first networks](03_skeleton_pressure.ipynb). The two chapters after that explain most rivals.
#
# The network and the loss below are the ones that train. To try a change, edit its cell and choose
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
dataset = "auto"  # what is scored: auto, simulated, jun-azure, jun-kinect2, or a folder
train_on = None  # another data set to train on; None holds out one person at a time
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
methods = "all"  # or some names: "bone-net,linear"
protocol = "subject"  # subject (honest), or paper: the scored people pick the epoch
folds = None  # how many people to score; None leaves it to the profile
epochs = None
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json and the trained bone-net
file = None  # a skeleton or marker file of your own, for bone-net to read
rate_hz = None  # these six settle a file that does not say: see the guide
units = None
up = None
marker_map = None
person = None
height_m = None

# %%
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import torch
from torch import Tensor, nn
from torch.nn.functional import normalize

import gaitbook
from gaitbook import viz
from gaitbook.chapters.benchmark import contest as benchmark
from gaitbook.chapters.benchmark import entrants, figures
from gaitnb import evaluation, models
from gaitnb.models import bone_net as nets

run = gaitbook.start("benchmark", globals())  # checks the parameters, loads the data
contest = benchmark.Contest(run)  # the skeletons and the folds that every method gets
data, first = contest.data, contest.folds[0]
training = data.where(subject=[*first.train, *{*first.validation} - {*first.test}])

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# A clinic has a depth camera, though not the one in the paper, and wants one answer for each walk.
# Which method should it try first? The task is [chapter 3's](03_skeleton_pressure.ipynb): to tell
# normal walking and five limps apart.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(),
    "The five limps, each under the same walker's normal stride in green.",
    source="simulated walkers",
)

# %% [markdown]
# In the real data set `jun-azure` [[1]](#References), twelve healthy people act these out before a depth
# camera. A second, `jun-kinect2` [[2]](#References), has the same gaits from an older camera. With
# `train_on = "jun-azure"` and `dataset = "jun-kinect2"`, this chapter trains on one and scores the
# other. Here is what a method gets: one pass towards the camera, with all of the tracker's faults.

# %% tags=["remove-input", "lesson", "slide"]
firsts = data.take(data.index.drop_duplicates("label").index)
viz.show(
    viz.walk_figure(dict(zip(firsts.labels, firsts.recordings, strict=True))),
    "Choose a gait and press Play. Which parts of the body would you watch to name it?",
    source=data.source,
)

# %% [markdown]
# ## The idea: leave out what should not matter

# %% [markdown]
# Eleven training people are too few to teach a network that height, position, side and camera are
# beside the point. It will use any of them that happens to fit. So we tell it, in two ways. What
# can be computed away is removed from the input. What cannot is varied at random during training,
# until it is of no use.

# %% [markdown]
# ### Bones, not joints

# %% [markdown]
# A **bone** is the arrow from one joint to another, and like
# [Jeon, Lee and Koo](04_anomalous_features.ipynb) we keep only its direction:
#
# $$
# \mathbf{u}_t = \frac{\mathbf{p}^\text{end}_t - \mathbf{p}^\text{start}_t}
# {\lVert \mathbf{p}^\text{end}_t - \mathbf{p}^\text{start}_t \rVert} .
# $$
#
# The subtraction removes where the walker is, and the division how long their legs are. We use five
# bones: the trunk, the thighs and the shanks. Trackers disagree about where the spine bends and
# where a hip sits, and an older Kinect's feet flicker. Long bones suffer least, since a centimetre
# of error turns them least. The network also gets each direction's change from frame to frame,
# and the pelvis's.

# %% [markdown]
# ### Other walkers, other cameras

# %% [markdown]
# **Augmentation** changes a training example in a way that should leave its label alone.
#
# | Change | What it stands for |
# |---|---|
# | a random 2 s of the walk, mirrored half of the time | any moment, and a limp on either side |
# | played faster or slower, with larger or smaller swings | another walker |
# | turned, tilted, and with each joint moved by a fixed 2 cm or so | another camera |
# | a wobble, and now and then a bone that slips | a worse tracker |

# %%
augment = nets.Augmentation()

# %% tags=["lesson"]
walks = nets.Walks(training.take([0]))
rows = torch.zeros(2, dtype=torch.long)  # the same walk twice

torch.manual_seed(run.parameters.seed)
recorded = walks.crops(rows, frames=32, speed=torch.ones(2))[0]
changed = augment(torch.stack([recorded, recorded]), nets.BONES)

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.crops_figure(
        {"as recorded": recorded, "changed": changed[1], "and mirrored": changed[0]},
        nets.BONES,
    ),
    "One crop, and two things that training might make of it. Solid lines are the trunk and the "
    "thighs, and dotted ones the shanks. What do the three still have in common?",
    source=data.source,
)

# %% [markdown]
# ## The layers

# %% [markdown]
# The network is small: three convolutions along time, and a mean.

# %% tags=["remove-input", "lesson", "slide"]
boxes = {
    "5 bones, pelvis\n33 per frame": (0, 0),
    "3 convolutions\nover time": (1, 0),
    "mean over time\n64 numbers": (2, 0),
    "a probability\nfor each gait": (3, 0),
}
viz.show(
    viz.flow_diagram(boxes, arrows=[(0, 1), (1, 2), (2, 3)]),
    "Each output of the last convolution sees 1.7 s of walking, which is about one stride.",
)


# %% tags=["from:gaitnb.models.bone_net.networks"]
def time_block(
    inputs: int, outputs: int, stride: int = 1, gap: int = 1
) -> nn.Sequential:
    """A convolution over five frames that are ``gap`` apart."""
    return nn.Sequential(
        nn.Conv1d(inputs, outputs, 5, stride, 2 * gap, dilation=gap, bias=False),
        nn.BatchNorm1d(outputs),
        nn.ReLU(),
    )


# %% tags=["from:gaitnb.models.bone_net.networks", "slide"]
class BoneCNN(nn.Module):
    """Three convolutions over time, and their mean."""

    def __init__(
        self,
        bones: int,
        classes: int,
        width: int = 64,
        *,
        unit: bool = True,
        motion: bool = True,
    ) -> None:
        super().__init__()
        self.unit, self.motion = unit, motion
        channels = 6 * bones + 3 if motion else 3 * bones
        self.layers = nn.Sequential(
            nn.BatchNorm1d(channels, affine=False),  # scales the inputs
            time_block(channels, width),
            time_block(width, width, stride=2),
            time_block(width, width, gap=2),
        )
        self.classifier = nn.Linear(width, classes)

    def forward(self, vectors: Tensor) -> Tensor:  # (batch, frames, 1 + bones, 3)
        pelvis, bones = vectors[:, :, 0], vectors[:, :, 1:]
        x = (normalize(bones, dim=3) if self.unit else bones).flatten(2)
        if self.motion:  # add the change from each frame to the next
            x = torch.cat([x[:, 1:], x.diff(dim=1), pelvis.diff(dim=1)], dim=2)
        x = self.layers(x.transpose(1, 2))  # (batch, width, frames / 2)
        return self.classifier(x.mean(dim=2))  # (batch, classes)


# %% [markdown]
# Follow our two crops through it. The last axis is time, which the second block halves.

# %% tags=["lesson"]
viz.print_shapes(BoneCNN(bones=5, classes=6), changed, depth=2)

# %% [markdown]
# Time has gone before the classifier, and that mean matters twice. It makes a sign count the same
# wherever in the walk it comes, so no gait events are needed. And it accepts any length: we train
# on crops, but predict from the whole walk, and average the answer with that for its mirror image.

# %% [markdown]
# ## The loss

# %% [markdown]
# Plain cross-entropy rewards a network for growing ever surer of its training people. **Label
# smoothing** takes that reward away. For $K$ gaits, of which $c$ is the true one,
#
# $$
# L = -(1 - \varepsilon) \log \hat{y}_c - \frac{\varepsilon}{K} \sum_{k=1}^{K} \log \hat{y}_k .
# $$
#
# The first term is the usual loss. The second punishes a probability near zero for *any* gait.

# %% tags=["from:gaitnb.models.bone_net.networks", "slide"]
SMOOTHING = 0.1


def smoothed_loss(scores: Tensor, targets: Tensor) -> Tensor:
    """Cross-entropy, with a little of each label shared out among all the gaits."""
    surprise = -scores.log_softmax(dim=1)  # (batch, classes)
    at_the_truth = surprise.gather(1, targets[:, None]).mean()
    return (1 - SMOOTHING) * at_the_truth + SMOOTHING * surprise.mean()


# %% [markdown]
# ## Train it

# %% [markdown]
# One step cuts random crops, changes them, and takes the gradient of that loss. The learning rate
# rises and then falls to nearly zero (a **one-cycle schedule**), so the weights settle by
# themselves. There is no best epoch to choose, and so nobody to peek at.

# %% tags=["from:gaitbook.chapters.benchmark.methods"]
RECIPE = {
    "learning_rate": 3e-3,
    "one_cycle": True,
    "batch_size": 64,
    "optimiser": "adamw",
    "l2": 0.05,
}

# %% tags=["slide"]
settings = run.settings("bone-net", **RECIPE)  # adds the seed, device and epochs
bone_net = nets.BoneNet(
    network=BoneCNN, loss=smoothed_loss, augmentation=augment, width=64, **settings
)
caption = "An epoch is 20 steps. With smoothed labels, no fit has a loss of zero."
with viz.LiveCurve(caption=caption, source=data.source) as curve:
    model = evaluation.fit_fold(bone_net, data, first, keep=True, on_epoch=curve)

# %% [markdown]
# We left one person out. How does it do on them?

# %% tags=["lesson"]
stranger = first.scored(data)
right = model.predict(stranger) == stranger.labels
print(f"{model.n_parameters_:,} weights, and {right.sum()} of {len(right)} walks right")

# %% [markdown]
# ## The benchmark

# %% [markdown]
# One person proves little, and a score means nothing without rivals. Most of ours come from
# chapters 3 to 5. Those that read gait cycles answer for a trial by adding up their answers for its
# cycles. Two more are what a reader in this field would ask for.
#
# - A **graph network**, `st-gcn` [[3]](#References), mixes each joint only with those that a bone joins it to, and
#   then with its own past and future. A CNN on a table of joints has to treat the left foot and the
#   right hip as neighbours, because they happen to be listed together.
# - **MiniRocket** [[4]](#References) trains no convolution at all. It runs hundreds of fixed ones over the walk,
#   counts how often each lies above a few thresholds, and fits a ridge regression to the counts.
#
# A rival must have a fair chance. It is easy to beat a network that was stopped early, or that was
# given badly scaled numbers. So the networks on whole walks get centred, standardised joints, and
# **we rank a network only if its loss has levelled off**: the last fifth of its training may add no
# more than 5% to the loss's whole fall.

# %% tags=["report"]
rivals, left_out = entrants.entrants(run, data, contest.folds)
contest.enter({"bone-net": bone_net}, repeats=run.profile.sizes.get("own_seeds"))
contest.enter(rivals)

for name, reason in left_out.items():
    print(f"{name} is left out. {reason}")

# %% [markdown]
# ### Enter your own

# %% [markdown]
# A method needs `fit` and `predict`, and nothing else. This one describes a walk by how far each
# bone swings, and picks the gait with the nearest mean. Change it, enter it under a name of your
# own, and run this cell and the next again.


# %%
class NearestSwing:
    def describe(self, data: object) -> pd.DataFrame:
        bones = [nets.bone_vectors(r).values[:, 1:] for r in data.recordings]
        return pd.DataFrame([walk.std(axis=0).ravel() for walk in bones])

    def fit(self, data: object) -> None:
        self.means = self.describe(data).groupby(data.labels).mean()

    def predict(self, data: object) -> list[str]:
        swings = self.describe(data).to_numpy()
        return [((self.means - own) ** 2).sum(axis=1).idxmin() for own in swings]


contest.enter({"example": NearestSwing()})

# %% tags=["hide-input", "slide"]
ranked = benchmark.scored(run.results)
if ranked:
    viz.show(
        benchmark.ranking(run.results),
        f"This run, at the {run.parameters.profile} profile, scored per trial. An unfinished "
        "network needs more epochs than this profile gives it.",
        source=data.source,
        wrap=True,
    )
    viz.show(
        viz.accuracy_figure(run.results, ranked, chance=1 / len(set(training.labels))),
        "The same run, person by person. A patient cares about the leftmost dot.",
        source=data.source,
    )

# %% tags=["remove-input", "lesson"]
if absent := [m for m in ("skeleton-cnn", "st-gcn") if m not in run.methods]:
    whole = benchmark.Recorded()
    viz.show(
        benchmark.ranking(whole.within).loc[["bone-net", *absent, "linear"]],
        "The networks on whole walks cannot finish learning in a short run, so they are left out "
        "of it unless you name them in methods. Here they are in a long run, on other data.",
        source=whole.source,
        wrap=True,
    )

# %% [markdown]
# ### Is the winner really ahead?

# %% [markdown]
# Every method met the same people, so we subtract their scores person by person. If two methods
# were as good as each other, each difference could as well have had the other sign. A **paired
# permutation test** tries every way of flipping the signs, and $p$ is the share that gives a mean
# as far from zero as ours. With $n$ people it cannot go below $2/2^n$, so five people never reach
# 0.05. And among many tests some will be small by luck, which Holm's correction [[5]](#References) allows for.

# %% tags=["hide-input", "report", "slide"]
if len(ranked) > 1:
    run.record(benchmark.paired_rows(run.results))
    people = len(run.results.per_fold(ranked[0]))
    if people >= benchmark.ENOUGH_FOR_A_TEST:
        viz.show(
            benchmark.paired_table(run.results),
            "This run's methods against its winner. Read the last column.",
            source=data.source,
        )
    else:
        viz.say(
            f"This run scored {people} of the people, so no *p* could be below "
            f"{2 / 2**people:.2g} and we print none. A test needs six people or more."
        )

# %% tags=["remove-input", "lesson"]
book = benchmark.Recorded()
viz.show(
    benchmark.paired_table(book.within),
    "The test on twelve real people, each method against the winner. A last column under 0.05 "
    "means that luck is a poor explanation.",
    source=book.source,
)

# %% [markdown]
# ## Why does it work?

# %% [markdown]
# An [**ablation**](glossary.md#Ablation) takes one part away and trains again. `quick` skips these unless you name them in
# `methods`, so the recorded results follow the cell.

# %%
from_pelvis = [("pelvis", end) for _, end in nets.BONES]
nothing = replace(augment.same_walker().same_camera(), mirror=False)
changes = {
    "all-bones": {"bones": nets.ALL_BONES},  # 14, with the feet, spine and head
    "positions": {"bones": from_pelvis, "unit": False},  # joints, in metres
    "no-motion": {"motion": False},  # no frame differences
    "no-mirror": {"augmentation": replace(augment, mirror=False)},
    "one-walker": {"augmentation": augment.same_walker()},
    "one-camera": {"augmentation": augment.same_camera()},
    "plain": {"augmentation": nothing},  # random crops only
}
if not set(np.ravel(nets.ALL_BONES)) <= set(data[0]["skeleton"].channels):
    del changes["all-bones"]
    print("These skeletons lack a joint that bone-net-all-bones needs.")
contest.enter({f"bone-net-{k}": replace(bone_net, **v) for k, v in changes.items()})

# %% tags=["remove-input", "report", "slide"]
if set(parts := benchmark.scored(run.results, ablations=True)) - {"bone-net"}:
    viz.show(
        viz.score_table(run.results, parts), "This run's ablations.", source=data.source
    )

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    book.ablation(),
    "Each row lacks one part of the recipe. Compare the two kinds of stranger: a part that does "
    "little for a new person may do much for a new camera.",
    source=book.both,
)

# %% [markdown]
# ## Keep it, and use it on a file

# %% [markdown]
# `models.save` writes any of the book's trained methods into a folder: its numbers as safetensors,
# and the rest as JSON. Unlike a pickle, neither can hold code to run, so if you have edited
# `BoneCNN`, `load` needs your class back.

# %%
with TemporaryDirectory() as scratch:
    folder = models.save(model, Path(output_dir or scratch, "bone-net"))
    loaded = models.load(folder, device=device, classes=[BoneCNN])

walk = run.file or first.scored(data).take([-1])  # yours, or a held-out person's
probabilities = pd.Series(loaded.predict_proba(walk)[0], loaded.classes_)
strangeness = loaded.strangeness(walk)[0]  # over 1, loaded.unfamiliar(walk) is true
credit = nets.saliency(loaded, walk[0])  # (moments, joints)

# %% [markdown]
# Set `file` to a Kinect or marker recording of one straight pass, and that is the walk that is
# read. Markers must cover the legs, the pelvis, and the neck or both shoulders.
# For a model worth asking, also set `profile = "full"` and `methods = "bone-net"`. It also says if the
# walk is unlike any that it trained on; [chapter 10](10_patients.ipynb#None-of-these) measures how well.
#
# To see what the answer rests on we use **integrated gradients** [[6]](#References). Start from the walker's mean
# pose, held still, and let the movement grow to its true size. At every stage the gradient says
# which bone, at which moment, is raising the probability. Summed along the way, these credits add
# up to all that the movement changed.

# %% tags=["hide-input", "report"]
benchmark.show_answer(run, walk, probabilities, credit, strangeness)
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# ## Real people, and another camera

# %% [markdown]
# This table comes from two recorded `full` runs, and stays the same whatever you chose above. [The
# reproduction page](reproduction/benchmark.ipynb) has every table, the commands,
# and how much we peeked.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    book.leaderboard(),
    "Each of 12 people held out in turn; and then, trained on all of them, another laboratory's "
    "camera. Brackets give 95% intervals over people. An unfinished network was still "
    "learning when its epochs ran out. Does the order survive the move?",
    source=book.both,
    wrap=True,
)
viz.say(f"Look at the last column. {book.whole_set()}")

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **This is no diagnostic tool.** Healthy people imitated these gaits, boldly and by the book. A
# patient's signs are fainter and come mixed, and `bone-net` has never seen one. It will name one
# of its six gaits for anything, and flags only some of the walks that are none of them.
#
# **The rivals played away from home.** Jeon's and Gu's methods were made for other questions and
# finer sensors. Each rival had one try, with little or no augmentation, and `bone-net` had ten.
# The table ranks these recipes on this task, and not the ideas behind them.
#
# **Five bones are blind to the feet.** They cannot show a turned-in toe or a flat arch. For such
# labels, pass other `bones`.
#
# **A saliency map is not a reason.** It shows what this network is sensitive to, which need not be
# what a clinician should look at.

# %% [markdown]
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Summary

# %% [markdown]
# - With a dozen people, a network cannot learn what to ignore. Compute it away, as bone directions
#   do with size and place, or vary it at random.
# - A mean over time lets one small network read a walk of any length, with no gait events.
# - A benchmark is fair only if every method meets the same people, and every network has finished
#   learning.
# - Compare methods person by person, and allow for the number of comparisons.
# - A new person is an easier test than a new camera, and the order of the methods can change.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** A walker is made 10% taller, and moved two metres to the side. What happens to the directions
# of their bones?
#
# <details><summary>Answer</summary>
#
# Nothing. That is why a network that reads only directions need not learn to ignore size and place.
#
# </details>
#
# **2.** Why can a network that ends with a mean over time read a walk of any length?
#
# <details><summary>Answer</summary>
#
# Its filters slide along however many frames there are, and the mean turns them into one number for
# each channel.
#
# </details>
#
# **3.** You compare twenty equally good methods with one baseline that is just as good, each at p <
# 0.05. How many do you expect to differ from it?
#
# <details><summary>Answer</summary>
#
# About one, by luck. Allow for the number of comparisons, as Holm's method does.
#
# </details>
#
# **4.** Your network beats a rival whose loss was still falling when its epochs ran out. What have
# you shown?
#
# <details><summary>Answer</summary>
#
# Only that yours is better than an unfinished rival. Train both until they level off.
#
# </details>
#
# **5.** A saliency map lights up the hips for a fault of the knee. Is the map wrong?
#
# <details><summary>Answer</summary>
#
# Not necessarily. It shows what the network uses, and the hips may make up for the knee in a way that
# is easier to see.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#Which-method-wins?), which
# `gaitnb assign benchmark --out .` writes as a notebook. These go further, in this one:
#
# 1. **Beat the example** (20 minutes). Make `NearestSwing` indifferent to the side of a limp, and
#    enter it. What does that do within `jun-azure`, and with `train_on`?
# 2. **Lend the recipe** (30 minutes). Give the mended baseline from the skeleton chapter's
#    exercises a `fit` and a `predict`, and enter it with `train_on`. How much of `bone-net`'s lead is left?
# 3. **Check the map** (30 minutes). Hold the joint with the most credit still, relative to the
#    pelvis, and predict again. Then do the same to the one with the least.

# %% [markdown]
# ## References

# %% [markdown]
# 1. K. Jun, S. Lee, D.-W. Lee and M. S. Kim, "Deep Learning-Based Multimodal Abnormal Gait
#    Classification Using a 3D Skeleton and Plantar Foot Pressure", *IEEE Access* 9, 2021,
#    [doi:10.1109/ACCESS.2021.3131613](https://doi.org/10.1109/ACCESS.2021.3131613).
# 2. K. Jun, Y. Lee, S. Lee, D.-W. Lee and M. S. Kim, "Pathological Gait Classification Using Kinect
#    v2 and Gated Recurrent Neural Networks", *IEEE Access* 8, 2020,
#    [doi:10.1109/ACCESS.2020.3013029](https://doi.org/10.1109/ACCESS.2020.3013029).
# 3. S. Yan, Y. Xiong and D. Lin, "Spatial Temporal Graph Convolutional Networks for Skeleton-Based
#    Action Recognition", *AAAI*, 2018.
# 4. A. Dempster, D. F. Schmidt and G. I. Webb, "MiniRocket: A Very Fast (Almost) Deterministic
#    Transform for Time Series Classification", *KDD*, 2021.
# 5. S. Holm, "A Simple Sequentially Rejective Multiple Test Procedure", *Scandinavian Journal of
#    Statistics* 6, 1979.
# 6. M. Sundararajan, A. Taly and Q. Yan, "Axiomatic Attribution for Deep Networks", ICML, 2017.
