# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 10. Real patients: what is left of these methods in a clinic

# %% [markdown]
# So far, healthy people have acted every limp, and our best network named nearly all of them. A
# patient does not act. Their signs are faint, they are older, and they walk more slowly for many
# reasons. This chapter takes what we have learnt to two public sets of real patients, and asks
# what a score on them is worth.
#
# **You will learn to**
#
# - find strides in the force under the feet, and measure how much they vary;
# - audit a data set for repeated recordings and repeated people;
# - find out what speed and age explain, and what is left without them;
# - say what a positive answer is worth in a waiting room, and when a model should give none.
#
# **Time:** about an hour to read, and about a minute to run on two cores.
#
# **You need:** [honest evaluation](02_honest_evaluation.ipynb) and [the CNN on
# bones](09_benchmark.ipynb). One section borrows the critic of [chapter 7](07_imu_position.ipynb).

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
dataset = "auto"  # auto, simulated, gaitpdb, slijepcevic, or a folder with a manifest
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
methods = "all"  # or some names: "linear,cnn"
protocol = "subject"  # the overall figure holds out people, or under paper windows
folds = None  # how many of the ten folds to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
from dataclasses import replace

import pandas as pd
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

import gaitbook
from gaitbook import viz
from gaitbook.chapters.patients import figures, patient_tables
from gaitbook.chapters.patients import lesson as patients
from gaitnb import datasets, evaluation, segment
from gaitnb.models import patients as nets
from gaitnb.models.imu_position import GradientReversal

run = gaitbook.start("patients", globals())  # checks the parameters, loads the data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# Parkinson's disease makes movements small. Steps shorten, the feet land flat, and the rhythm
# becomes less even. Could a pair of insoles tell?

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(["shuffling", "cautious"]),
    "A textbook shuffle, and the careful walk of many older people, each under the same walker's "
    "normal stride in green. Early in the disease the signs are far fainter than this.",
    source="simulated walkers",
)

# %% [markdown]
# The public data set `gaitpdb` [[1]](#References) has 93 patients and 72 **controls**, who are people of about
# their age without the disease. Each walked for about two minutes with eight force sensors under
# each foot. They come from three studies, which we will need to remember.
#
# The best-known paper on it, by El Maachi and colleagues [[2]](#References), reports an accuracy of 98.7%. Its
# authors did what many do not, and released their code. So we can see that it deals the *files*
# into ten folds, and many people have several files. Such a person is scored by a network that has
# trained on their other walks. That is the leak of [chapter 2](02_honest_evaluation.ipynb), and an
# easy one to miss. What is left when people are held out?
#
# With no data fetched, simulated people stand in, half of them with a mild shuffle. They show how
# the code works and say nothing about the disease. The real results, from recorded runs, are
# [near the end](#The-papers-against-this-book). To work on them yourself, run `gaitnb data fetch gaitpdb
# slijepcevic`.

# %% [markdown]
# ## See the signals

# %% [markdown]
# A heavy person presses harder, so we divide every force by the body's weight. Nobody needs
# scales for that: over a whole walk, the mean force on the floor *is* the weight.

# %% tags=["lesson"]
examples = run.data.take(run.data.index.drop_duplicates("label", keep="last").index)

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.force_figure(dict(zip(examples.labels, examples.recordings, strict=True))),
    "The sum of each foot's sensors, for one person of each group. A brisk stance has two humps, "
    "as the heel lands and as the toes push off. Could you tell which is the patient?",
    source=run.data.source,
)

# %% [markdown]
# Events are easier here than with markers: a foot is down while it carries load. `force_strides`
# puts a strike where the load rises through a tenth of its range, and an off where it falls back.
# It leaves out strides that are far from the usual length of time, which are turns and stops.
#
# With a hundred strides, we can ask how alike they are. The **variability** of a time $T$ is its
# standard deviation over its mean. The **asymmetry** compares the two legs' time in the air:
#
# $$
# \text{variability} = \frac{\operatorname{sd}(T)}{\operatorname{mean}(T)}, \qquad
# \text{asymmetry} = \left| \ln \frac{\text{swing}_\text{left}}{\text{swing}_\text{right}} \right| .
# $$

# %% tags=["lesson"]
if not segment.is_one_stance(examples[0]):  # force plates catch no rhythm
    strides = segment.force_strides(examples[0])
    print(strides.head(4).round(2), segment.rhythm(strides).round(3), sep="\n\n")

# %% [markdown]
# ## Audit the data first

# %% [markdown]
# Holding people out works only if we know who is who. Two checks take a second, and you can run
# them on any data set. The first looks for recordings with the same numbers. Loading does that too:
# it refuses a study of yours that has one under two people, and cleans a public set. The second looks for people who agree too well in what was written
# down about them, such as the time that they took to get up, walk and sit down again.

# %%
facts = {"same": ["label", "up_and_go_s"], "within": {"age": 1, "mass_kg": 5}}
has_facts = {"up_and_go_s", "age", "mass_kg"} <= set(run.data.index)
twins = datasets.lookalikes(run.data, **facts) if has_facts else []

data = datasets.as_one_person(datasets.without_repeats(run.data), twins)

# %% tags=["remove-input", "report", "slide"]
patients.show_audit(run, twins, data)

# %% [markdown]
# In `gaitpdb`, one file is both a patient and a control. We cannot know which is right, so loading leaves both out.
# Some people also seem to be in two studies, or in all three. That may be a coincidence, but counting
# two people as one costs little, and counting one as two is a leak. We planted one fault of each kind
# among the simulated people; any other match there is chance.

# %% tags=["remove-input", "report", "slide"]
patient_tables.show_rhythm(data)

# %% [markdown]
# ## The idea: `bone-net` for the feet

# %% [markdown]
# `bone-net` won by being small, and by being told what should not matter. The same recipe fits
# here. The network trains on random crops of three seconds. The feet change places in half of them,
# since the disease can begin on either side. And every sensor gets a random gain, because insoles
# wear and shoes differ, and a network would gladly learn to recognise the shoe.

# %% tags=["remove-input", "lesson", "slide"]
boxes = {
    "forces and\ntheir changes": (0, 0.5),
    "3 convolutions,\nmean over time": (1, 0.5),
    "classifier:\npatient?": (2, 0),
    "gradient\nreversal": (2, 1),
    "critic:\nwhich study?": (3, 1),
}
viz.show(
    viz.flow_diagram(boxes, arrows=[(0, 1), (1, 2), (1, 3), (3, 4)]),
    "The classifier alone is the method cnn. With the critic too, it is cnn-adversary.",
)

# %% [markdown]
# ## The layers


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


# %% tags=["from:gaitnb.models.patients.networks", "slide"]
class ForceCNN(nn.Module):
    """Three convolutions over time, and their mean."""

    def __init__(self, sensors: int, classes: int, width: int = 32) -> None:
        super().__init__()
        channels = 4 * sensors  # two feet; the forces and their changes
        self.layers = nn.Sequential(
            nn.BatchNorm1d(channels, affine=False),  # scales the inputs
            time_block(channels, width, stride=2),
            time_block(width, width, stride=2),
            time_block(width, width, gap=2),
        )
        self.classifier = nn.Linear(width, classes)

    def features(self, forces: Tensor) -> Tensor:  # (batch, frames, 2, sensors)
        x = forces.flatten(2)
        x = torch.cat([x[:, 1:], x.diff(dim=1)], dim=2)
        return self.layers(x.transpose(1, 2)).mean(dim=2)  # (batch, width)

    def forward(self, forces: Tensor) -> Tensor:
        return self.classifier(self.features(forces))  # (batch, classes)


# %% tags=["lesson"]
crops = nets.Crops(data.take([0]))(torch.zeros(4, dtype=torch.long))
batch = nets.augmented(crops, gain=0.15)
print("crops x frames x feet x sensors:", tuple(batch.shape))

viz.print_shapes(ForceCNN(sensors=batch.shape[3], classes=2), batch, depth=2)

# %% [markdown]
# ## The loss

# %% [markdown]
# Each study had its own corridor and its own way of finding volunteers. If patients are commoner in
# one of them, then recognising the study is a shortcut. Mu et al. met the same trouble with a
# sensor's position, and we borrow their cure. A critic $D$ tries to name the study $s$ from the
# features $f$, through a layer $R_\lambda$ that turns its gradient round:
#
# $$
# L = \operatorname{CE}\big(C(f),\, y\big) + \operatorname{CE}\big(D(R_\lambda f),\, s\big) .
# $$
#
# So the critic learns to tell the studies apart, while the convolutions learn to stop it, with the
# `strength` $\lambda$.


# %% tags=["from:gaitnb.models.patients.networks"]
def patient_loss(
    network: ForceCNN, critic: nn.Module, batch: dict, strength: float
) -> Tensor:
    """Name the label; and, with some ``strength``, hide the study from a critic."""
    features = network.features(batch["forces"])
    loss = cross_entropy(
        network.classifier(features), batch["label"], label_smoothing=0.1
    )
    if strength:
        guesses = critic(GradientReversal.apply(features, strength))
        loss = loss + cross_entropy(guesses, batch["study"])
    return loss


# %% [markdown]
# ## Train it

# %% tags=["from:gaitbook.chapters.patients.methods"]
RECIPE = {
    "learning_rate": 3e-3,
    "one_cycle": True,
    "batch_size": 64,
    "optimiser": "adamw",
    "l2": 0.05,
}

# %%
settings = run.settings("network", **RECIPE)  # adds the seed, device and epochs
cnn = nets.ForceNet(
    network=ForceCNN, loss=patient_loss, width=32, gain=0.15, **settings
)
people = patients.ten_folds(data)[: run.folds]

# %% tags=["lesson"]
caption = "An epoch is 20 steps. With smoothed labels, no fit has a loss of zero."
with viz.LiveCurve(caption=caption, source=data.source) as curve:
    model = evaluation.fit_fold(cnn, data, people[0], keep=True, on_epoch=curve)

strangers = people[0].scored(data)
shown = pd.DataFrame(model.predict_proba(strangers), strangers.labels, model.classes_)
print(shown.head(12).round(2).rename_axis(index="truth", columns="probability"))

# %% [markdown]
# ## Score it three ways

# %% [markdown]
# Two of the rivals see no signal at all: one gets a stopwatch, and the other a date of birth.

# %% tags=["remove-input", "lesson"]
gaitbook.show_methods(run)

# %% [markdown]
# We score each method under three splits. The first cuts the walks into windows of ten seconds and
# deals those at random. It leaks in the same way as dealing files, which we cannot repeat with one
# file for each person. The second holds out people, and gives each one answer. The third holds out a
# whole study, which is the nearest that we can come to another clinic.

# %%
candidates = {
    "speed-only": nets.FromIndex(["speed_m_s"]),
    "age-only": nets.FromIndex(["age"]),
    "linear": nets.ForceBaseline(),
    "forest": nets.ForceBaseline(trees=200, seed=run.parameters.seed),
    "cnn": cnn,
    "cnn-adversary": replace(cnn, strength=0.3),
}
candidates |= patients.more_methods(run, candidates)

# %%
answers = patients.score(run, candidates, data, people, split="person")

windows, parts = evaluation.k_fold(nets.force_windows(data), 5)
patients.score(run, candidates, windows, parts[:2], split="window")

if "study" in data.index:
    studies = evaluation.leave_one_study_out(data)
    patients.score(run, candidates, data, studies, split="study")

# %% tags=["remove-input", "report", "slide"]
patient_tables.show_splits(run.results, data.source)

# %% [markdown]
# **Balanced accuracy** is the mean of the share of patients found and the share of controls
# cleared, so a constant answer gets 50. The methods that can remember most gain most from the first
# column. Look at the width of the intervals too: with so few people, a few points are no difference.

# %% [markdown]
# ## What do speed and age explain?

# %% [markdown]
# Patients walk more slowly, and slow walking changes the whole curve of the force. A network may be
# only an expensive stopwatch. To find out, we pair each patient with a control who walks within
# 5 cm/s of their speed, and count the answers for those pairs alone. Among them, speed can say
# nothing.

# %%
if "speed_m_s" in answers:
    each = answers.drop_duplicates("subject").set_index("subject")
    speeds = pd.to_numeric(each["speed_m_s"], errors="coerce")
    alike = evaluation.matched_pairs(speeds, each["label"] != "control", within=0.05)
    paired = answers[answers["subject"].isin(alike)]
    run.record(evaluation.patient_rows(paired, task="like speed"))

# %% tags=["remove-input", "report", "slide"]
patient_tables.show_speed(run.results, data.source)

# %% [markdown]
# ## What is an answer worth?

# %% [markdown]
# A model is **calibrated** if, of the people to whom it gives 80%, about 80% are patients. That can
# hold only among people like those that it trained on, and a study has many more patients than a street has. Among older
# people, about one in a hundred has the disease. Suppose that a test finds the share $a$ of
# patients and clears the share $b$ of controls. At a prevalence $p$, the share of its alarms that are
# right is
#
# $$
# \frac{a\,p}{a\,p + (1 - b)(1 - p)} .
# $$
#
# We also ask whether a higher probability means a worse disease. Neurologists grade that by the
# stage of **Hoehn and Yahr**, from 1 to 5, and by the longer **UPDRS** questionnaire and
# examination. No method was shown either.

# %% tags=["hide-input", "report", "slide"]
patients.measure_use(run, answers)
patient_tables.show_use(run.results, data.source)

# %% [markdown]
# ## Where in the stance is the evidence?

# %% [markdown]
# Give a linear model the force at each percent of the stance. Its answer is a sum, with one term for
# each moment, so we can read off what each moment adds. Always set such a picture beside the plain
# difference between the groups. Neighbouring moments are nearly copies of each other, and a model may
# lean on any of them, or on a small difference between two.

# %% tags=["hide-input", "report", "slide"]
patients.measure_evidence(run, data, people)
patients.score_kinds(run, candidates, data)  # if there are several kinds of patient
run.save()  # writes metrics.json, if there is an output_dir

patient_tables.show_evidence(run.results, data.source)
patient_tables.show_kinds(run.results, data.source)

# %% [markdown]
# ## The papers against this book

# %% [markdown]
# This section reads recorded runs on the real patients, and stays the same whatever you chose above.
# [The reproduction page](reproduction/patients.ipynb) has every method and the commands. We tried
# several designs, and the best of several is partly lucky. So the figure to quote is `chosen`, which
# picks a design anew within each fold's training people.

# %% tags=["remove-input", "lesson", "slide"]
book = patient_tables.Recorded()
real = "gaitpdb (real patients), recorded full run"
viz.show(
    book.in_short(),
    "Accuracy in percent. Ours counts held-out people, with 95% intervals. The published figure "
    "for gaitpdb deals files, and that for slijepcevic holds out people and counts trials.",
    source="the papers' own; gaitpdb and slijepcevic (real patients), recorded full runs",
)
viz.say(book.story())

# %% [markdown]
# ### Injured legs

# %% [markdown]
# The second set, `slijepcevic` [[3]](#References), has 132 people with an injury or disorder of the ankle, knee or hip,
# and 62 controls. Each crossed force plates five times. A plate catches one stance, but it measures
# the force forward and sideways too. Its authors held people out, and their score stands up. They
# also offer a set of knee patients and controls who are matched for speed. With
# `dataset = "slijepcevic"`, the cells above run on it.

# %% tags=["remove-input", "lesson"]
real = "slijepcevic (real patients), recorded full run"
patient_tables.show_kinds(book.injuries, real)
patient_tables.show_evidence(book.injuries, real)

# %% [markdown]
# ## None of these

# %% [markdown]
# A classifier has to give one of its labels. Shown a real Parkinson's walk, `bone-net` will name one
# of six acted gaits. So `BoneNet.unfamiliar(data)` says whether a walk is unlike its training. It
# describes the walk by a few angles and its pace, and measures how far that lies from the training
# walks of the gait that was named. It draws its line by holding out each training person in turn.
# [Chapter 9](09_benchmark.ipynb#Keep-it,-and-use-it-on-a-file) asks it about any file of yours.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    book.unfamiliar(),
    "The percentage of walks that are flagged. New people, a new camera and markers show known "
    "gaits, and should be low. The other two rows should be high.",
    source="jun-azure, jun-kinect2 and schreiber (real data) and simulated walkers, recorded run",
)

# %% [markdown]
# It catches a bold new gait, and misses a mild one. Real people differ so much in how they act a
# limp that the region of the familiar has to be wide, and trained on them it lets most of the
# simulator's other gaits pass. A flag is a good reason to ignore the label,
# but no flag is no reason to trust it.

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **Telling patients from healthy volunteers is not diagnosing.** Everybody here already had a
# diagnosis, or plainly needed none. A doctor's hard cases are early ones, and other disorders that look
# the same. The data has neither.
#
# **A study is not a clinic.** The three studies of `gaitpdb` come from one group, with one kind of
# insole. Another make of sensor is a test that we could not run.
#
# **The affected foot is a clue.** `slijepcevic` lists it first, and `linear` relies on that. In use,
# nobody would have said which foot it is. The networks exchange the feet, and so do without.
#
# **Evidence is not cause.** The picture shows what one linear model uses, and not what the disease does.

# %% [markdown]
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Summary

# %% [markdown]
# - Audit before you split. A repeated file, or one person under two names, crosses any fold.
# - On real patients, holding people out costs far more than a better network gives back.
# - Score the stopwatch first, and then score people of like speed.
# - If you try several designs, choose among them inside the training folds.
# - At a prevalence of 1%, most alarms of a good test are false.
# - A model should be able to say "none of these". It cannot be relied on to.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** The *files* are dealt into ten folds, and most people have three. What does the score mostly
# measure?
#
# <details><summary>Answer</summary>
#
# Whether the network recognises people. A person's other files are in training, with the same
# diagnosis.
#
# </details>
#
# **2.** Patients walk more slowly, and a stopwatch alone scores 75%. Your network scores 78%. What do
# you do next?
#
# <details><summary>Answer</summary>
#
# Score patients and controls of like speed. If the network falls to chance there, it was a stopwatch
# too.
#
# </details>
#
# **3.** Why do we divide every force by the body's weight?
#
# <details><summary>Answer</summary>
#
# Or a model could read the weight, which tells people apart and may differ between the groups for no
# reason of gait.
#
# </details>
#
# **4.** Among a study's people, half of whom are patients, a model's 90% is right nine times in ten.
# Is it so in the street?
#
# <details><summary>Answer</summary>
#
# No. Where one in a hundred has the disease, the same evidence means only about 8%.
#
# </details>
#
# **5.** One recording is filed under two people. Does holding out people protect you?
#
# <details><summary>Answer</summary>
#
# No. The two names can fall on both sides of a fold, and then the model has seen the scored
# recording. Audit before you split.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#Real-patients), which
# `gaitnb assign patients --out .` writes as a notebook. These go further, in this one:
#
# 1. **Skip the audit** (10 minutes). Set `data = run.data`, and run again. Does the score move by more
#    than its interval? Would you have noticed the faults from the score?
# 2. **Trust the sensors** (15 minutes). Set `gain=0`. Compare what happens to the windows' column and
#    to the people's.
# 3. **People of like age** (15 minutes). Pair people by `age`, within two years. Which method loses most?
# 4. **Ask the critic** (30 minutes). Fit a logistic regression from `network_.features` to the study,
#    with and without the adversary. Was there anything to hide?

# %% [markdown]
# ## References

# %% [markdown]
# 1. J. M. Hausdorff, "Gait in Parkinson's Disease", version 1.0.0, PhysioNet,
#    [doi:10.13026/C24H3N](https://doi.org/10.13026/C24H3N).
# 2. I. El Maachi, G.-A. Bilodeau and W. Bouachir, "Deep 1D-Convnet for accurate Parkinson disease
#    detection and severity prediction from gait", *Expert Systems with Applications* 143, 2020,
#    [arXiv:1910.11509](https://arxiv.org/abs/1910.11509). The folds are made in `src/data_utils.py` of
#    [their code](https://github.com/imanneelmaachi/Parkinson-disease-detection-and-severity-prediction-from-gait).
# 3. D. Slijepcevic et al., "Explaining Machine Learning Models for Clinical Gait Analysis", *ACM
#    Transactions on Computing for Healthcare*, 2021, [doi:10.1145/3474121](https://doi.org/10.1145/3474121).
