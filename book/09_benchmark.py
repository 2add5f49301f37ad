# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 9. One benchmark, and a model of our own
#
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
# **Time:** about an hour to read, and a few minutes to run with the default settings.
#
# **You need:** [honest evaluation](02_honest_evaluation.ipynb) and
# [the first networks](03_skeleton_pressure.ipynb). The two chapters after that explain the other rivals.

# %% tags=["parameters"]
dataset = "auto"  # what is scored: auto, simulated, jun-azure, jun-kinect2, or a folder
train_on = None  # another data set to train on; None holds out one person at a time
profile = "quick"  # smoke, quick, full or paper
methods = "all"  # or some names: "bone-net,linear"
protocol = "subject"  # subject (honest), or paper: the scored people pick the epoch
folds = None  # how many people to score; None leaves it to the profile
epochs = None
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json and the trained bone-net
file = None  # a skeleton or marker file of your own, for bone-net to read
rate_hz = None  # these five settle a file that does not say: see the guide
units = None
up = None
marker_map = None
person = None

# %%
from dataclasses import replace

import numpy as np
import pandas as pd
import torch
from gaitnb import course, models, viz
from gaitnb.course import benchmark, entrants
from gaitnb.models import bone_net as nets

run = course.start("benchmark", globals())  # checks the parameters, loads the data
contest = benchmark.Contest(run)  # the skeletons and the folds that every method gets
data, first = contest.data, contest.folds[0]
training = data.where(subject=[*first.train, *{*first.validation} - {*first.test}])

# %% tags=["remove-input"]
course.introduce(run)

# %% [markdown]
# ## The clinical question
#
# A clinic has a depth camera, though not the one in the paper, and wants one answer for each walk.
# Which method should it try first? The task is that of
# [Barbiero and Zane](03_skeleton_pressure.ipynb): twelve healthy people *imitating* six gaits [[1]](#References).
# A second data set, `jun-kinect2` [[2]](#References), has the same gaits from an older camera. With
# `train_on = "jun-azure"` and `dataset = "jun-kinect2"`, this chapter trains on one and scores the
# other. Joints are matched by name, and those that either lacks are dropped.
#
# ## The idea: leave out what should not matter
#
# Eleven training people are too few to teach a network that height, position, side and camera are
# beside the point. It will use any of them that happens to fit. So we tell it, in two ways. What
# can be computed away is removed from the input. What cannot is varied at random during training,
# until it is of no use.
#
# ### Bones, not joints
#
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
#
# ### Other walkers, other cameras
#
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
walks = nets.Walks(training.take([0]))
rows = torch.zeros(2, dtype=torch.long)  # the same walk twice

torch.manual_seed(run.parameters.seed)
recorded = walks.crops(rows, frames=32, speed=torch.ones(2))[0]
changed = augment(torch.stack([recorded, recorded]), nets.BONES)

# %% tags=["remove-input"]
viz.show(
    viz.crops_figure(
        {"as recorded": recorded, "changed": changed[1], "and mirrored": changed[0]},
        nets.BONES,
    ),
    "One crop, and two things that training might make of it. Solid lines are the trunk and the "
    "thighs, and dotted ones the shanks. What do the three still have in common?",
    source=data.source,
)

# %% [markdown]
# ### The network and its loss

# %% tags=["remove-input"]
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
viz.show_source(nets.BoneNetwork)

# %% [markdown]
# The mean over time matters twice. It makes a sign count the same wherever in the walk it comes,
# so no gait events are needed. And it accepts any length: we train on crops, but predict from the
# whole walk, and average the answer with that for its mirror image.
#
# The loss is cross-entropy with **label smoothing**. For $K$ gaits, of which $c$ is the true one,
#
# $$
# L = -(1 - \varepsilon) \log \hat{y}_c - \frac{\varepsilon}{K} \sum_{k=1}^{K} \log \hat{y}_k ,
# \qquad \varepsilon = 0.1 ,
# $$
#
# so that nothing is gained by growing ever surer of the training people. The learning rate rises
# and then falls to nearly zero (a **one-cycle schedule**), and the weights settle by themselves. There is no
# best epoch to choose, and so nobody to peek at.
#
# ## Train it

# %%
bone_net = nets.BoneNet(
    schedule=nets.one_cycle(run.schedule("bone-net").epochs),  # of 20 steps each
    seed=run.parameters.seed,
    device=run.parameters.device,
)
caption = (
    "The first fold. With smoothed labels, even a perfect fit has a loss above zero."
)
with viz.LiveCurve(caption=caption, source=data.source) as curve:
    model = replace(bone_net).fit(training, on_epoch=curve)
print(f"{model.n_parameters_:,} parameters")

# %% [markdown]
# ## The benchmark
#
# The rivals come with the settings that their own chapters give them at this profile, except that
# `full` cuts the two slowest short.
#
# | From | Methods | One answer for a trial |
# |---|---|---|
# | [Barbiero and Zane](03_skeleton_pressure.ipynb) | `skeleton-cnn`, `skeleton-gru`, `skeleton-inception`, `linear` | as in that chapter |
# | [Jeon, Lee and Koo](04_anomalous_features.ipynb) | `agfv`, `nguyen`, `linear-cosines` | the gait with the highest score over its cycles, or `normal` if none is above its threshold |
# | [Gu et al.](05_cross_subject.ipynb) | `proposed`, `pattern-only`, `ccsa`, `epi-fcr`, `lstm-xyz`, `lstm-angle`, `svm-angle`, `linear-cycle` | the sum of its cycles' probabilities, or their votes |
#
# `models.PerTrial` does the cutting and adding for the last two rows. A trial in which it finds no
# whole cycle counts as wrong: a clinic would have no answer either.

# %%
rivals, left_out = entrants.entrants(run, data, contest.folds)
contest.enter({"bone-net": bone_net}, repeats=run.profile.sizes.get("own_seeds"))
contest.enter(rivals)

for name, reason in left_out.items():
    print(f"{name} is left out. {reason}")

# %% [markdown]
# ### Enter your own
#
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

# %% tags=["hide-input"]
ranked = benchmark.scored(run.results)
if ranked:
    viz.show(
        benchmark.ranking(run.results),
        f"This run, at the {run.parameters.profile} profile, scored per trial. Short profiles stop "
        "the networks long before their best. Times are medians, on one thread.",
        source=data.source,
    )
    viz.show(
        viz.accuracy_figure(run.results, ranked, chance=1 / len(set(training.labels))),
        "The same run, person by person. A patient cares about the leftmost dot.",
        source=data.source,
    )

# %% [markdown]
# ### Is the winner really ahead?
#
# Every method met the same people, so we subtract their scores person by person. If two methods
# were as good as each other, each difference could as well have had the other sign. A **paired
# permutation test** tries every way of flipping the signs, and $p$ is the share that gives a mean
# as far from zero as ours. With $n$ people it cannot go below $2/2^n$, so five people never reach
# 0.05. And among many tests some will be small by luck, which Holm's correction [[3]](#References) allows for.

# %% tags=["hide-input"]
if len(ranked) > 1:
    run.record(benchmark.paired_rows(run.results))
    viz.show(
        benchmark.paired_table(run.results),
        "This run's methods against its winner. Read the last column. With two people, as in quick, p cannot go below 0.5; the recorded run has twelve.",
        source=data.source,
    )

# %% [markdown]
# ## Why does it work?
#
# An **ablation** takes one part away and trains again. `quick` skips these unless you name them in
# `methods`; the recorded results are further down.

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

# %% tags=["remove-input"]
if set(parts := benchmark.scored(run.results, ablations=True)) - {"bone-net"}:
    viz.show(
        viz.score_table(run.results, parts), "This run's ablations.", source=data.source
    )

# %% [markdown]
# ## Keep it, and use it on a file
#
# `models.save` writes any of the book's trained methods into a folder: its numbers as safetensors,
# and the rest as JSON. Unlike a pickle, neither can hold code to run.

# %%
from pathlib import Path
from tempfile import TemporaryDirectory

with TemporaryDirectory() as scratch:
    folder = models.save(model, Path(run.parameters.output_dir or scratch, "bone-net"))
    loaded = models.load(folder, device=run.parameters.device)

walk = run.file or first.scored(data).take([-1])  # yours, or else a held-out person's
probabilities = pd.Series(loaded.predict_proba(walk)[0], loaded.classes_)
credit = nets.saliency(loaded, walk[0])  # (moments, joints)

# %% [markdown]
# Set `file` to a Kinect or marker recording of one straight pass, and that is the walk that is
# read. Markers must cover the legs, the pelvis, and the neck or both shoulders.
# For a model worth asking, also set `profile = "full"` and `methods = "bone-net"`.
#
# To see what the answer rests on we use **integrated gradients** [[4]](#References). Start from the walker's mean
# pose, held still, and let the movement grow to its true size. At every stage the gradient says
# which bone, at which moment, is raising the probability. Summed along the way, these credits add
# up to all that the movement changed.

# %% tags=["hide-input"]
answer = probabilities.idxmax()
if run.file:
    about = {"method": "bone-net", "metric": "probability", "task": "file"}
    run.record({**about, "class": c, "value": p} for c, p in probabilities.items())
truth = "" if run.file else f" Its label is {viz.literal(walk.labels[0])}."
viz.say(
    f"Of the {len(probabilities)} labels that it knows, the model finds this walk most like "
    f"**{viz.literal(answer)}** ({probabilities.max():.0%}).{truth} The joint with the most credit "
    f"is `{credit.sum().idxmax()}`, and the moment with the most is at "
    f"{credit.sum(axis=1).idxmax():.1f} s. **This is no diagnosis:** the model learnt from "
    f"{viz.literal((run.train_on or run.data).source)}, and has no way to say 'none of these'."
    + "".join(f"\n\n- {viz.literal(note)}" for note in benchmark.cautions(walk[0]))
)
viz.show(
    probabilities.map("{:.0%}".format).to_frame("probability").T,
    "The model's answer. Label smoothing keeps it from 100%, and it is no measure of risk.",
    source=(run.file or run.data).source,
)
viz.show(
    viz.saliency_figure(walk[0]["skeleton"], credit),
    "Green speaks for the answer and purple against. Each joint stands for the bone that ends "
    "there, and the pelvis for the body's travel. Press Play: what is the walker doing as the "
    "cursor crosses the green? A posture that never changes gets no credit here.",
    source=(run.file or run.data).source,
)
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# ## The recorded benchmark
#
# This section reads two `full` runs on real data, and stays the same whatever you chose above.

# %% tags=["remove-input"]
from gaitnb.course.verdicts import provenance, published, verdict

book = benchmark.Recorded()
viz.say(provenance(book.within, book.across))
viz.show(
    benchmark.ranking(book.within),
    "Each of 12 people held out in turn. bone-net is the mean of three seeds, and the others have "
    "one. Brackets give 95% intervals from resampling people.",
    source=book.source,
)
viz.show(
    benchmark.paired_table(book.within),
    "The same people, paired. With 12 of them, no p can be below 0.0005.",
    source=book.source,
)
rival = next(m for m in benchmark.scored(book.within) if m != "bone-net")
theirs = published("barbiero_zane")
viz.say(
    f"{verdict(book.within, 'bone-net', rival)} On the same data, Barbiero and Zane report "
    f"{theirs['table_5']['hybrid-3step']['accuracy']}% with footprints as well, and quote "
    f"{theirs['quoted_for_jun']}% for the data's authors."
)

# %% [markdown]
# ### Another camera

# %% tags=["remove-input"]
viz.show(
    book.transfer(),
    "Trained on jun-azure alone. Does the order within one laboratory survive the move?",
    source=book.both,
)
viz.say(
    f"Read the last column loosely. Our copy of `jun-kinect2` has {book.sample['recordings']} of "
    f"its 7,200 files: {book.sample['recordings'] // 6} walks by {book.sample['people']} people, "
    "each seen by six cameras. That is too few people for an interval, and the whole set may "
    "well score lower. The same group recorded both sets, and we cannot tell whether anyone is "
    "in both."
)

# %% [markdown]
# ### The ablation

# %% tags=["remove-input"]
viz.show(
    book.ablation(),
    "One seed each. The last two columns compare the new-person scores. A part can be idle within "
    "one laboratory and still be needed in another.",
    source=book.both,
)

# %% [markdown]
# **Augmentation is what travels.** With none, the network loses a few points on new people and about
# a third of its answers on the new camera. Mirroring and the camera's faults matter most there. The
# first has a plain reason: the stiff knee is the left one in `jun-azure`, and the right one in
# `jun-kinect2`. Frame differences help mainly within the laboratory.
#
# **Two of our ideas earn little.** Joint positions in metres do as well as unit bones, and varying
# the walker adds about a point at most. Using few, long bones seems to count for more than how they
# are written down. We kept both, since dropping them now would be one more choice made on these
# people. And no single difference on new people survives the correction for seven tests.
#
# ### How much did we peek?
#
# Choosing a design is [peeking too](02_honest_evaluation.ipynb#What-does-a-peek-buy?). We began with
# a recipe that had already been scored on all twelve people: 14 bones, shorter crops, and only
# mirroring, turning and offsets. Counting it, **we trained ten variants**. Eight were scored on
# people 1 to 6 and on one person of `jun-kinect2`, and we combined the two best into a ninth. That
# one, the starting recipe and a tenth were then scored on the remaining people, and we kept the
# ninth. Before any of this we had looked at how the two cameras' bones differ, in all the files.
# The ablation came afterwards, and changed nothing.

# %% tags=["remove-input"]
viz.show(
    book.seeds(),
    "bone-net's accuracy in percent, with the people who guided its design set apart. The others "
    "were used less, so they are the fairer test, though not a blind one.",
    source=book.both,
)

# %% [markdown]
# ## What the result does not mean
#
# **This is no diagnostic tool.** Healthy people imitated these gaits, boldly and by the book. A
# patient's signs are fainter and come mixed, and `bone-net` has never seen one. It will name one
# of its six gaits for anything that you give it.
#
# **The rivals played away from home.** Jeon's and Gu's methods were made for other questions and
# finer sensors, and nobody tuned them for this one. The GRU and the Inception network, which are
# slow on a CPU, got 8 epochs to the CNN's 30. `bone-net` alone had ten tries. The table ranks these
# recipes on this task, and not the ideas behind them.
#
# **Five bones are blind to the feet.** They cannot show a turned-in toe or a flat arch. For such
# labels, pass other `bones`.
#
# **A saliency map is not a reason.** It shows what this network is sensitive to, which need not be
# what a clinician should look at.

# %% [markdown]
# ## The checklist
#
# How this run answers [the questions that we put to any score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input"]
course.show_checklist(run)

# %% [markdown]
# ## Exercises
#
# Start with [the checked tasks](exercises/index.md#One-benchmark,-and-a-model-of-our-own), which
# `gaitnb assign benchmark --out .` writes as a notebook. These go further, in this one:
#
# 1. **Beat the example** (20 minutes). Make `NearestSwing` indifferent to the side of a limp, and
#    enter it. What does that do within `jun-azure`, and with `train_on`?
# 2. **Lend the recipe** (30 minutes). Give the mended baseline from the skeleton chapter's
#    exercises a `fit` and a `predict`, and enter it with `train_on`. How much of `bone-net`'s lead is left?
# 3. **Check the map** (30 minutes). Hold the joint with the most credit still, relative to the
#    pelvis, and predict again. Then do the same to the one with the least.
#
# ## References
#
# 1. K. Jun, S. Lee, D.-W. Lee and M. S. Kim, "Deep Learning-Based Multimodal Abnormal Gait
#    Classification Using a 3D Skeleton and Plantar Foot Pressure", *IEEE Access* 9, 2021,
#    [doi:10.1109/ACCESS.2021.3131613](https://doi.org/10.1109/ACCESS.2021.3131613).
# 2. K. Jun, Y. Lee, S. Lee, D.-W. Lee and M. S. Kim, "Pathological Gait Classification Using Kinect
#    v2 and Gated Recurrent Neural Networks", *IEEE Access* 8, 2020,
#    [doi:10.1109/ACCESS.2020.3013029](https://doi.org/10.1109/ACCESS.2020.3013029).
# 3. S. Holm, "A Simple Sequentially Rejective Multiple Test Procedure", *Scandinavian Journal of
#    Statistics* 6, 1979.
# 4. M. Sundararajan, A. Taly and Q. Yan, "Axiomatic Attribution for Deep Networks", ICML, 2017.
