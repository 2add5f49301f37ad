# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 11. A study of your own: any signal, any target

# %% [markdown]
# Sooner or later the data is yours: a folder of recordings, a spreadsheet about the people, and a
# supervisor who wants to know whether there is anything in it. This chapter goes from that folder to
# an honest answer and a model that you can use. It works with any sensor, and predicts a class or a
# number.
#
# **You will learn to**
#
# - describe a study in a manifest, and cut any signal into examples;
# - predict a number, and read its errors in a Bland-Altman plot;
# - find out whether something other than gait explains your score;
# - choose a method without flattering it, save it, and ask it about new files.
#
# **Time:** about 45 minutes to read, and half a minute to run on two cores.
#
# **You need:** [honest evaluation](02_honest_evaluation.ipynb) and [the primer](primer.ipynb).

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
dataset = "auto"  # auto, simulated, truong, or a folder with a manifest
target = "label"  # the column to predict, such as "age"
signal = None  # such as "emg", or "imu,imu_2"; None is the recordings' main signal
numeric = None  # True or False, if the target's values leave doubt
only = None  # which recordings to keep: exercise 2 has an example
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
methods = "all"  # or some names: "linear,cnn"
protocol = "subject"  # people are always held out here
folds = None  # how many of the five folds to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json and model/

# %%
import pandas as pd
import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy, smooth_l1_loss

import gaitbook
from gaitbook import viz
from gaitbook.chapters.own_study import lesson, recorded
from gaitbook.chapters.own_study.lesson import is_amount
from gaitnb import evaluation, models
from gaitnb.models.patients import FromIndex
from gaitnb.models.rivals import MiniRocket

run = gaitbook.start("own_study", globals())  # checks the parameters, loads the data
data = run.data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# A clinic straps a sensor to the foot of everybody who comes in. Some are healthy volunteers, some
# have a bad hip or knee, and some a disease of the brain or the nerves. Can the sensor tell which?
# And can it tell how old they are?
#
# The public data set `truong` [[1]](#References) is such a study, of 230 people. With no data fetched,
# a simulated one stands in. **We planted a shortcut in it,** like the one that the real study
# has. See whether you find it before the page does.

# %% [markdown]
# ## From a folder to a data set

# %% [markdown]
# A **manifest** is a table called `manifest.csv`, with a row for each file. It must say who walked.
# Put in everything else that you know too, since any of it may turn out to matter. Names, dates of
# birth and the like are [left out as the chapter loads it](guide/studies.md#Personal-details).
#
# ```text
# file,subject,label,age,sensor,rate_hz
# walks/anna.csv,P01,healthy,34,A,100
# walks/ben.csv,P02,neurological,71,B,100
# ```
#
# `gaitnb manifest FOLDER` drafts one from the files' names. If each file is one mean cycle, as
# clinics export their joint angles, add a column `cycle` that says `yes`. [The
# guide](guide/studies.md) has the other columns. Then set `dataset` above to your folder,
# or run this whole chapter as a page for your supervisor:
#
# ```bash
# gaitnb report own_study -p dataset FOLDER --out report
# gaitnb report own_study -p dataset FOLDER -p target age --out ages
# ```
#
# The `target` is the column to predict. It becomes the data set's label, and leaves the table, so
# that no method can read it while it answers.

# %% tags=["lesson"]
print(data.index.drop(columns="file", errors="ignore").head())

# %% [markdown]
# ## From any signal to examples

# %% [markdown]
# Recordings differ in length, and a model wants examples of one shape. If every recording has foot
# strikes, labelled or detected, an example is one gait cycle, stretched to 101 frames. Then frame 60
# is the same moment in everybody's stride. If not, an example is a window of two seconds. A `Cutter`
# makes that choice from the signals alone, and remembers it for the files that come later.

# %%
cutter = models.Cutter.of(data, signal)
examples = cutter(data)

print("examples x channels x frames:", examples.values.shape)
print("targets:", examples.targets[:3], "people:", examples.people[:3])

# %% [markdown]
# These are plain NumPy arrays, which any library can take. `models.from_arrays` goes the other way.
# Before you train anything, look at who is in the study, and at what the sensor saw.

# %% tags=["remove-input", "report", "slide"]
lesson.show_study(run, cutter)

# %% [markdown]
# ## The idea: one network for a class or a number

# %% [markdown]
# To name one of $k$ classes, a network has $k$ outputs, one score for each. To predict a number, which
# is called [**regression**](glossary.md#Regression), it has one output, and that output is the answer. Nothing else in it
# changes.

# %% tags=["remove-input", "lesson", "slide"]
boxes = {
    "an example:\nchannels x frames": (0, 0.5),
    "3 convolutions,\nmean over time": (1, 0.5),
    "a score for\neach class": (2, 0),
    "or one\nnumber": (2, 1),
}
viz.show(
    viz.flow_diagram(boxes, arrows=[(0, 1), (1, 2), (1, 3)]),
    "A recording's answer is the mean of the answers for its examples.",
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


# %% tags=["from:gaitnb.models.any_signal.networks", "slide"]
class SignalCNN(nn.Module):
    """Three convolutions over time, and their mean."""

    def __init__(self, channels: int, outputs: int, width: int = 32) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            time_block(channels, width, stride=2),
            time_block(width, width, stride=2),
            time_block(width, width, gap=2),
        )
        self.head = nn.Linear(width, outputs)

    def forward(self, examples: Tensor) -> Tensor:  # (batch, channels, frames)
        return self.head(self.layers(examples).mean(dim=2))  # (batch, outputs)


# %% tags=["lesson"]
batch = torch.as_tensor(examples.values[:4])
viz.print_shapes(SignalCNN(channels=batch.shape[1], outputs=1), batch, depth=2)

# %% [markdown]
# ## The loss

# %% [markdown]
# For classes it is the cross-entropy again. For a number, we first scale the target to a mean of 0 and
# a standard deviation of 1, and look at the error $e$ of the answer. Squaring it would let one
# mistyped age outweigh everybody else, so beyond 1 the loss grows only in a straight line:
#
# $$
# L = \begin{cases} e^2 / 2 & \text{if } |e| < 1 \\ |e| - 1/2 & \text{otherwise.} \end{cases}
# $$


# %% tags=["from:gaitnb.models.any_signal.networks", "slide"]
def target_loss(outputs: Tensor, targets: Tensor) -> Tensor:
    """For a number: the squared error, but only the plain error where that is large."""
    if targets.is_floating_point():
        return smooth_l1_loss(outputs[:, 0], targets)
    return cross_entropy(outputs, targets, label_smoothing=0.1)


# %% [markdown]
# ## Train it

# %% [markdown]
# We deal the people into five folds, so that each fold gets its share of every class, or of the
# number's whole range, and train the network on the first fold.
# The recipe has four parts that [the primer](primer.ipynb#What-the-chapters-add) explains: batches of 32, a learning rate that rises and
# falls in one cycle, the optimiser AdamW, and its penalty `l2`.

# %% tags=["from:gaitbook.chapters.own_study.methods"]
RECIPE = {
    "learning_rate": 5e-3,
    "one_cycle": True,
    "batch_size": 32,
    "optimiser": "adamw",
    "l2": 0.05,
}

# %%
settings = run.settings("cnn", **RECIPE)  # adds the seed, device and epochs
cnn = models.SignalNet(sensor=cutter, network=SignalCNN, loss=target_loss, **settings)
people = evaluation.folds_of_people(data, 5)[: run.folds]

# %% tags=["lesson", "slide"]
with viz.LiveCurve(caption="An epoch is 20 steps.", source=data.source) as curve:
    model = evaluation.fit_fold(cnn, data, people[0], keep=True, on_epoch=curve)

strangers = people[0].scored(data)
print(strangers.index[["subject", "label"]].assign(answer=model.predict(strangers))[:6])

# %% [markdown]
# ## Score it on held-out people

# %% [markdown]
# A study of your own will seldom have more than a hundred people, and with so few a network is not the
# favourite. It has two rivals that train in a moment: a linear model, and the fixed convolutions of
# MiniRocket [[2]](#References).

# %%
candidates = {
    "linear": models.LinearBaseline(sensor=cutter),
    "minirocket": MiniRocket(sensor=cutter, seed=run.parameters.seed),
    "cnn": cnn,
}
candidates = run.asked_for(candidates) or candidates  # as the parameter methods says

# %% [markdown]
# If you try three methods and quote the best, you quote some luck too. So choosing is itself scored as a
# method. In each fold, `BestOf` holds out some of the *training* people, and picks the candidate that does
# best on those. Only then does it meet the people who are scored.

# %% tags=["slide"]
parts = run.profile.sizes["inner"]  # into which the training people are dealt
chosen = models.BestOf(candidates, parts=parts, seed=run.parameters.seed)

answers = run.predict(candidates | {"chosen": chosen}, people)  # a row for each answer
lesson.record(run, answers, people)
print("the choice in each fold:", answers.groupby("fold")["choice"].last().tolist())

# %% [markdown]
# With 36 healthy people and 4 patients, calling everyone healthy is right 90% of the time. So for classes
# we use the **balanced accuracy**, which is the mean over the classes of the share that is named rightly.
# Any fixed answer gets 50% with two classes, however rare one of them is.

# %% tags=["remove-input", "lesson", "slide"]
if not data.numeric:
    lesson.show_accuracies(run)

# %% [markdown]
# A number has two usual scores. The **mean absolute error** (`mae`) is how far off an answer is on
# average, in the target's own unit. $R^2$ compares the squared errors with those of always answering
# the mean $\bar y$:
#
# $$
# R^2 = 1 - \frac{\sum (\hat y - y)^2}{\sum (\bar y - y)^2} ,
# $$
#
# where $y$ is the truth and $\hat y$ the answer. Neither says how wrong *one* answer may be, which is
# what a clinician asks. A **Bland-Altman plot** [[3]](#References) does. If your target is a class,
# we show these for the simulated people's age.

# %% tags=["remove-input", "report"]
if data.numeric:
    lesson.show_errors(run, answers)

# %% tags=["remove-input", "lesson", "slide"]
if not data.numeric:
    lesson.show_simulated_ages(run)

# %% [markdown]
# ## Could something else explain the score?

# %% [markdown]
# Groups seldom differ in the target alone. Patients are older, or were measured in another room, or
# with the newer sensor. If the signal shows any of that, a model will use it, and holding people out
# will not reveal it. The test is simple: give each other column of the manifest to a linear model that
# sees no signal at all. The sensor's side and its rate are tried too, if they vary.


# %% tags=["from:gaitbook.chapters.own_study.lesson", "slide"]
def from_column(name: str, column: pd.Series) -> models.Method:
    """A linear model that sees this column of the manifest, and no signal."""
    kinds = FromIndex([name], kinds=True, balanced=True)  # as the make of a sensor is
    amounts = FromIndex([name], balanced=True)  # as an age is
    if not is_amount(column):
        return kinds
    if column.nunique() > len(column) / 2:
        return amounts
    return models.BestOf({"amounts": amounts, "kinds": kinds})  # they may be codes


# %%
renamed, columns = lesson.other_columns(data)
blind = {name: from_column(name, column) for name, column in columns.items()}
print("methods that see no signal:", list(blind))

by_column = run.predict(blind, people, data=renamed, task="column")  # on the same folds
lesson.record_columns(run, by_column, people)

# %% tags=["remove-input", "report", "slide"]
lesson.show_columns(run)

# %% tags=["remove-input", "lesson"]
for warning in run.results.content["warnings"]:
    viz.say(f"**Warning.** {viz.literal(warning)}")

# %% [markdown]
# A column gets a warning if it is clearly better than knowing nothing, and gains at least half of what
# the signal gains. That does not prove that the model uses it. It shows that this study cannot tell.
# The cure is to score people who are alike in that column, with the parameter `only`; or better, to
# design the next study so that they are.

# %% [markdown]
# ## The real study

# %% [markdown]
# `truong` has the same trouble, and nobody planted it. Nearly all of its neurological patients wore one
# make of sensor, and nearly everybody else another.

# %% tags=["remove-input", "lesson", "slide"]
recorded.show_truong()

# %% [markdown]
# The signal gives the make of the sensor away more surely than the diagnosis. Keep one make and two
# groups, and the next shortcut appears: the patients are older than the volunteers. Age itself is
# there to be read, roughly. [The commands](reproduction/own_study.ipynb) for these runs are recorded.

# %% [markdown]
# ## Keep the model, and use it

# %% [markdown]
# The folds have told us what to expect. For use, we choose once more, among all of the people, and
# fit the winner on everybody. Nobody is left to score this last model, and nobody needs to be.

# %%
final = chosen.fit(data)
print("Its answer for the first recording:", final.predict(data[0]))

# %% tags=["remove-input", "report"]
lesson.save_model(run, final)
run.save()  # writes metrics.json, if there is an output_dir

# %% tags=["remove-input", "lesson", "slide"]
lesson.show_verdict(run)

# %% [markdown]
# A report opens with those lines, and leaves the model in the folder `model`. One command then answers for a new file, or for a whole
# folder of them. A file that cannot be read, or is plainly unlike the study's, gets its reason, and the others go on.
#
# ```bash
# gaitnb predict report/model NEW_FILE_OR_FOLDER --out answers.csv
# ```
#
# In Python that is `models.load("report/model").predict(gaitnb.read(file))`. If you have edited the
# network, pass it too, as `classes=[SignalCNN]`, since a saved model holds no code.

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **No warning is no proof.** Only what you wrote down can be tested. The floor, the shoes and the day are
# in the signal too.
#
# **A good score is not a cause.** A model that reads age from gait has found that the two go together
# among these people. It has not found what ageing does to one person.
#
# **The model answers more than it should.** It refuses noise, or a sensor that is turned round. But it cannot
# know that a new file is from another kind of patient. Its score holds only for people like the study's.

# %% [markdown]
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Summary

# %% [markdown]
# - Write down all that you know of each recording. A shortcut can be found only if it has a column.
# - Any signal becomes examples: cycles if it has strikes, and windows if not.
# - For a number, give the error in its own unit, beside that of the mean, and plot the errors.
# - Score each other column alone before you believe the signal.
# - Score the choice of a method, and not its winner. Then fit on everybody.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** A study has 36 healthy people and 4 patients. What does always answering *healthy* score, in
# accuracy and in balanced accuracy?
#
# <details><summary>Answer</summary>
#
# 90% and 50%. It gets all of one class right, and none of the other.
#
# </details>
#
# **2.** Can R² be below zero?
#
# <details><summary>Answer</summary>
#
# Yes. On held-out people a model can be worse than always answering their mean.
#
# </details>
#
# **3.** A model's ages have a mean error of zero. Yet its Bland-Altman plot slopes. What does it do?
#
# <details><summary>Answer</summary>
#
# It keeps too near the middle: the young are made older and the old younger, and the two errors
# cancel in the mean.
#
# </details>
#
# **4.** Three methods score 71%, 74% and 78%, and `chosen` scores 74%. Which do you quote?
#
# <details><summary>Answer</summary>
#
# 74%. Picking the 78% uses the scored people. `chosen` shows what picking a winner is worth on new
# ones.
#
# </details>
#
# **5.** The column `site` alone scores as well as the signal. Does that prove that the model reads
# the site?
#
# <details><summary>Answer</summary>
#
# No. It shows that this study cannot tell the two apart. Score people from one site to find out.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#A-study-of-your-own), which
# `gaitnb assign own_study --out .` writes as a notebook. These go further, in this one:
#
# 1. **Read the sensor** (5 minutes). Set `target = "sensor"`. Is the make easier to name than the group?
# 2. **Close the shortcut** (10 minutes). With the target `label` again, set
#    `only = "label=healthy,orthopaedic"`. Both groups wore mostly the same make. What is left? To keep one
#    make too, add `; sensor=A`.
# 3. **Bring your own model** (15 minutes). Add `models.OnArrays(RandomForestClassifier(), cutter)` to
#    the `candidates`, with the class from `sklearn.ensemble`. For a network of yours, see [the next page](own_network.ipynb).
#    Does it earn its place, or get chosen?
# 4. **Your study** (an afternoon). Write its manifest, and run the report. Before you open it, write
#    down which column you fear most.

# %% [markdown]
# ## References

# %% [markdown]
# 1. C. Truong et al., "A Data Set for the Study of Human Locomotion with Inertial Measurements Units",
#    *Image Processing On Line* 9, 2019.
# 2. A. Dempster, D. F. Schmidt and G. I. Webb, "MiniRocket: A Very Fast (Almost) Deterministic Transform
#    for Time Series Classification", *KDD*, 2021.
# 3. J. M. Bland and D. G. Altman, "Statistical methods for assessing agreement between two methods of
#    clinical measurement", *The Lancet* 327, 1986.
