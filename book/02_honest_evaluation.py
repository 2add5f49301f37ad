# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 2. A score too good to be true: leakage and held-out people

# %% [markdown]
# In the next few minutes you will build a [**classifier**](glossary.md#Classifier), a program that gives each walk a **label** such
# as "normal". It will be almost never wrong. It only memorises, and much of its score is not about gait. This chapter is the search for
# where that came from. It ends with the questions that we put to every later result in the book, our own included.
#
# **You will learn to**
#
# - choose what to hold out, by asking what will be new when the model is used;
# - see how picking the best of many models inflates a score;
# - test whether something other than the gait gives the label away;
# - put an interval on a score from a handful of people.
#
# **Time:** about 40 minutes to read, and half a minute to run.
#
# **You need:** [the first chapter](01_gait_data.ipynb). The tables are from pandas: read
# `table["name"]` as one column, and `groupby` as "for each value of this column".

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
methods = "all"  # which to keep in metrics.json: "nearest-window,trial-length"
protocol = "subject"  # the overall figure is split by person, or under paper by window
folds = None  # how many people to hold out in turn; None is all
epochs = None  # nothing here has epochs
seed = 0
device = "auto"  # nor needs a GPU
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
from functools import partial

import numpy as np
import pandas as pd

import gaitbook
from gaitbook import viz
from gaitbook.chapters.honest_evaluation import figures, honesty
from gaitnb import GaitnbError, evaluation, models

run = gaitbook.start("honest_evaluation", globals())  # checks the parameters
data = run.data
chance = 1 / len(set(data.labels))
evaluate = partial(evaluation.evaluate, jobs=run.jobs, cache=False)

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)
viz.say(
    f"With {len(set(data.labels))} labels, a blind guess is right {chance:.0%} of the time."
)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# A clinic is offered software that names a patient's gait from a depth camera. "How often will it
# be right?" has a precise meaning there: for a person it has never met, in a room it has never
# seen. A test score answers that question only if the test is as new to the model as the patient
# will be.
#
# In the real data set that we call `jun-azure` [[1]](#References), twelve healthy people each walked in six ways,
# 20 times over, in front of one Azure Kinect camera. If you have not fetched it, simulated walkers
# of the same design stand in.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(),
    "The six labels: normal walking, in green, and five limps.",
    source="simulated walkers",
)

# %% tags=["hide-input", "lesson", "slide"]
person, label = data.subjects[0], data.labels[0]
repeats = data.where(subject=person, label=label).recordings[:2]
others = data.where(subject=data.subjects[1:], label=label).recordings[:1]
walks = {f"person {person}, {label}, walk {i + 1}": r for i, r in enumerate(repeats)}
walks |= {f"someone else, {label}": recording for recording in others}
viz.show(
    viz.walk_figure(walks),
    "Play one walk, then choose the others. How alike are two walks of one person, and two people?",
    source=data.source,
)

# %% [markdown]
# ## A wonderful score

# %% [markdown]
# Learning wants many examples, so it is usual to cut each recording into short, overlapping
# **windows**. Ours last one second and start a sixth of a second apart. The classifier is the
# simplest there is. We show it some windows with their labels, which is called **training**, and **test** it
# on others. Its [**accuracy**](glossary.md#Accuracy) is the share that it gets right. It remembers every training window $\mathbf{x}_i$ with its label $y_i$, and
# answers with the label of the one whose joints lie nearest:
#
# $$
# \hat{y}(\mathbf{x}) = y_{i^*}, \qquad i^* = \arg\min_i \lVert \mathbf{x} - \mathbf{x}_i \rVert .
# $$
#
# The hat marks an answer, $\lVert \cdot \rVert$ is a distance, and $\arg\min_i$ is the $i$ for which that is least.
#
# We shuffle the windows into five parts and score each part with a model of the other four. Each such turn is
# a [**fold**](glossary.md#Fold). That is **five-fold cross-validation**, just as the textbooks have it. No window is ever both
# remembered and scored.

# %%
windows = models.cut_windows(data, frames=30, step=5)
nearest = {"nearest-window": models.NearestWindow()}

shuffled, parts = evaluation.k_fold(windows, 5)
answers = {"window": evaluate(nearest, shuffled, parts)}

right = answers["window"]["predicted"] == answers["window"]["label"]
print(f"{right.mean():.1%} of {len(windows):,} windows of {data.source}")

# %% [markdown]
# Before reading on, decide whether you would sell this to the clinic.

# %% [markdown]
# ## Where did it come from?

# %% [markdown]
# This model can be asked for its evidence. For each scored window, which training window did it
# copy the answer from?


# %% tags=["slide"]
def neighbours(examples: object, fold: evaluation.Fold) -> pd.Series:
    model, test = models.NearestWindow(), fold.scored(examples)
    fold.fit(model, examples)
    same = model.nearest(test)[["walk", "subject"]] == test.index[["walk", "subject"]]
    kinds = ["the same walk", "the same person", "another person"]
    found = np.select([same["walk"], same["subject"]], kinds[:2], kinds[2])
    return pd.Series(found).value_counts(normalize=True).reindex(kinds, fill_value=0)


evidence = {"by window": neighbours(shuffled, parts[0])}
print(evidence["by window"].round(3).to_string())

# %% [markdown]
# Hardly ever from another person. You may have suspected the overlap, since two windows in a row
# share five sixths of their frames. But the model has an even better source: the same moment in
# another walk by the same person. Either way, the test window was new in name only. Information
# that reaches a model in a test but would not reach it in use is called [**leakage**](glossary.md#Leakage).
#
# The usual repair is to keep each walk's windows together. Predict what that will do. Then we keep
# each person's together.

# %%
walks_apart = min(5, windows.index["walk"].nunique())
dealt, trials = evaluation.k_fold(windows, walks_apart, together=["walk"])
people = evaluation.leave_one_subject_out(windows)[: run.folds]

answers["trial"] = evaluate(nearest, dealt, trials)
answers["person"] = evaluate(nearest, windows, people)
evidence["by trial"] = neighbours(dealt, trials[0])
evidence["by person"] = neighbours(windows, people[0])

# %% tags=["remove-input", "report", "slide"]
viz.show(
    figures.shares_figure(
        pd.DataFrame(evidence).T, x_title="scored windows (%)", y_title="split"
    ),
    "Where the nearest training window came from, in the first fold of each split. Keeping walks "
    "together closes one leak, and leaves that from the same person.",
    source=data.source,
)

# %% [markdown]
# Somebody who limps down a walkway twenty times does it much the same way each time, on the same
# legs. Holding out one of those walks asks "have I seen this person do this before?" Only holding
# out the person, known as **leave-one-subject-out**, asks about the gait.
#
# One thing is still shared: the laboratory, with its camera, its tracking software and its
# instructions. The last split trains on this data set and scores another. For `jun-azure` that is
# `jun-kinect2` [[2]](#References), the same six gaits seen by an older camera. For simulated
# walkers it is other simulated people, before a camera that we tilt and make noisier.

# %%
second = honesty.second_dataset(run)
if second is not None:
    both, across = evaluation.across_datasets(data, second)  # keeps the shared joints
    answers["data set"] = evaluate(nearest, models.cut_windows(both), across)

scores = {
    split: honesty.by_person(table)["nearest-window"]
    for split, table in answers.items()
}

# %% tags=["remove-input", "report", "slide"]
overall = scores["person" if run.parameters.protocol == "subject" else "window"]
findings = [honesty.row_of("nearest-window", overall)]
findings += [honesty.row_of("nearest-window", s, split=by) for by, s in scores.items()]
viz.show(
    viz.box_figure(
        {f"by {split}": 100 * own for split, own in scores.items()},
        title="accuracy (%)",
    ),
    "One method under each split, with a dot for each scored person. Nothing changes from row to "
    "row but the question. "
    + (
        "No second data set has these labels, so the last split is left out."
        if second is None
        else f"The last row scores {second.source}."
    ),
    source=data.source,
)

# %% [markdown]
# None of these is the one true accuracy. Each answers its own question:
#
# | Held out | The question that it answers |
# |---|---|
# | windows | Can the model recognise a moment next to one that it was shown? |
# | trials | Will it work for a person who has already given labelled walks? |
# | people | Will it work for a new person in this laboratory? |
# | a data set | Will it work somewhere else? |
#
# The second can be the right one: [a later chapter](08_phone_anomaly.ipynb) fits a model to one
# person's own phone. The mistake is to measure one and promise another. It is easily made, so our
# evaluator will not put a person on both sides by accident.

# %% tags=["lesson"]
try:
    evaluation.Fold(name="leaky", train=("1", "2", "3"), validation=(), test=("3",))
except GaitnbError as refusal:
    print(refusal)

# %% [markdown]
# How did our shuffled windows get past that check? A fold has a **protocol**. The usual one,
# `subject`, keeps people apart. `k_fold` asks for the other, `paper`, which allows a leak and marks
# every prediction with its name. The book uses it to repeat a study as it was published.

# %% [markdown]
# ## What does a peek buy?

# %% [markdown]
# A test person can leak without ever being trained on. Say we wonder which joints to use. We try
# some sets of three, and keep the one that scores best. Best on whom?
#
# Each fold below holds out *two* people, and scores every candidate on both. One is the **test**
# person. The other is the [**validation**](glossary.md#Validation) person, who is there to be peeked at. To keep it fast we
# take one window of each walk.

# %%
middles = models.cut_windows(data, most=1)
sets = honesty.joint_sets(data, run.profile.sizes["candidates"], run.parameters.seed)
candidates = {"+".join(joints): models.NearestWindow(joints=joints) for joints in sets}

on_test, on_validation = [], []  # each will be (folds, candidates)
for fold in people:
    training = middles.where(subject=fold.train)
    fitted = [candidate.fit(training) for candidate in candidates.values()]
    for found, group in ((on_test, fold.test), (on_validation, fold.validation)):
        own = middles.where(subject=group or fold.train)
        found.append([np.mean(model.predict(own) == own.labels) for model in fitted])
on_test, on_validation = np.array(on_test), np.array(on_validation)

# %% [markdown]
# Now draw $n$ of the candidates, let one of the two people choose among them, and report the test
# person's score. Averaging over many draws smooths the curves.

# %%
rng = np.random.default_rng(run.parameters.seed)


def reported(chooser: np.ndarray, n: int) -> pd.Series:
    draws = [rng.permutation(len(sets))[:n] for _ in range(200)]
    best = [drawn[chooser[:, drawn].argmax(axis=1)] for drawn in draws]
    mean = on_test[np.arange(len(people)), np.array(best)].mean(axis=0)
    return pd.Series(mean, [fold.name for fold in people])


choosers = {"test person": on_test, "validation person": on_validation}
counts = sorted({min(n, len(sets)) for n in (1, 2, 4, 8, 16, 32)})
curves = {
    f"the {who} chooses": {n: 100 * reported(chooser, n).mean() for n in counts}
    for who, chooser in choosers.items()
}

# %% tags=["remove-input", "report", "slide"]
findings += [
    honesty.row_of("nearest-window", reported(chooser, len(sets)), chosen_by=who)
    for who, chooser in choosers.items()
]
viz.show(
    viz.lines_figure(
        pd.DataFrame(curves),
        x_title="candidates tried",
        y_title="reported accuracy (%)",
    ),
    "The lower curve is what trying more candidates really gains. The gap above it is luck, "
    "and no new person will get it.",
    source=data.source,
)

# %% [markdown]
# A score is skill plus luck, and the best of many scores has collected the most luck. It does not
# matter what the candidates are: joints, lengths of training, random starts, or ideas that you tried
# on a Tuesday and dropped. If you saw the test score before you chose, you peeked. The remedy is to
# choose on other people; and where you could not, to say how many things you tried.

# %% [markdown]
# ## What else gives the label away?

# %% [markdown]
# Here is a classifier that never looks at a joint. It times the recording, and answers with the
# label whose recordings last about as long. The split is the honest one.

# %%
stopwatch = {"trial-length": models.TrialLength()}
timed = evaluate(stopwatch, data, people)
by_length = honesty.by_person(timed)["trial-length"]
print(f"{by_length.mean():.1%}, where chance is {chance:.1%}")

# %% tags=["remove-input", "report", "slide"]
findings.append(honesty.row_of("trial-length", by_length))
durations = pd.Series([np.ptp(r["skeleton"].times()) for r in data.recordings])
typical = durations.groupby([data.index["label"], data.index["subject"]]).median()
viz.show(
    viz.box_figure(
        {label: typical[label] for label in sorted(set(data.labels))},
        title="duration of a recording (s)",
    ),
    "Each person's median duration for each label. Any difference between the rows is a clue that "
    "needs no skeleton.",
    source=data.source,
)

# %% [markdown]
# People slow down when they act out a limp, and the walkway has one length. A network that is fed
# whole recordings, padded to one size, can read this clue from the padding. It would then call any
# slow walker, or any recording that was stopped late, abnormal. Such a [**shortcut**](glossary.md#Shortcut) survives every
# split within the data set, so no split will find it for you. You have to think of it and test it:
# give a model the suspect and nothing else. Whatever it scores is the floor for the others.

# %% [markdown]
# ## How sure can twelve people make us?

# %% [markdown]
# The [**bootstrap**](glossary.md#Bootstrap) [[3]](#References) asks how the score would move if the study were run again. It draws a new
# sample from the one we have, with replacement, thousands of times, and takes the middle 95% of
# the scores. Everything depends on what is drawn. A new study would not recruit new windows. It
# would recruit new people.


# %% tags=["slide"]
def bootstrap(table: pd.DataFrame, unit: object) -> tuple[float, float, float]:
    units = (table["predicted"] == table["label"]).groupby(unit).agg(["sum", "size"])
    hits, sizes = units.to_numpy().T
    draws = (rng.integers(len(units), size=len(units)) for _ in range(2000))
    resampled = [hits[drawn].sum() / sizes[drawn].sum() for drawn in draws]
    return hits.sum() / sizes.sum(), *np.percentile(resampled, [2.5, 97.5])


held_out = answers["person"]
units = {
    "windows": held_out.index,
    "trials": held_out["walk"],
    "people": held_out["subject"],
}
intervals = {name: bootstrap(held_out, unit) for name, unit in units.items()}

# %% tags=["remove-input", "report", "slide"]
findings += [
    {"method": "nearest-window", "metric": "interval_width", "of": of, "value": b - a}
    for of, (_, a, b) in intervals.items()
]
run.record(row for row in findings if row["method"] in run.methods)
for split, table in answers.items():
    run.keep_answers(table, windows, split=split)
run.save()
viz.show(
    figures.intervals_figure(intervals, y_title="resampled"),
    "Three 95% intervals for the same predictions on held-out people. Only the last one allows for "
    "who happened to be recruited.",
    source=data.source,
)

# %% [markdown]
# With few people, even the last of these is too narrow. The bootstrap takes the spread of the people
# that it has for the true one, and a handful often look more alike than they are.
# [Student's interval](glossary.md#Student's-interval) allows for that. If the scores of $n$ people have the mean $\bar{a}$ and the standard
# deviation $s$, it is
#
# $$
# \bar{a} \pm t\, s / \sqrt{n},
# $$
#
# where $t$ is 2.78 for five people, 2.20 for twelve, and 1.96 for very many. A 95% interval promises to
# hold the truth in 95 studies of 100, and we can check that. Let us run a thousand imaginary studies of
# five people, whose true mean score is 80%.

# %% tags=["lesson"]
luck = np.random.default_rng(0)
held = {"the bootstrap": 0, "Student's interval": 0}
for scores in luck.normal(80, 8, size=(1000, 5)):
    means = luck.choice(scores, size=(1000, 5)).mean(axis=1)
    low, high = np.percentile(means, [2.5, 97.5])
    held["the bootstrap"] += low <= 80 <= high
    low, high = evaluation.interval(scores)
    held["Student's interval"] += low <= 80 <= high

for name, count in held.items():
    print(f"{name} holds the truth in {count / 1000:.0%} of the studies")

# %% [markdown]
# So the rest of the book uses Student's, which `evaluation.interval` computes. The number of windows is
# nowhere in it. Halving the interval takes four times the people; recording each of them for longer
# hardly helps. It still leaves out the luck of a network's random start.
#
# Two methods can still be told apart when their intervals overlap, because a person who is hard
# for one tends to be hard for the other. Subtract their scores person by person, and put the
# interval on that difference. Chapter 3 does so, and [the benchmark](09_benchmark.ipynb)
# adds a test.

# %% [markdown]
# ## The recorded run

# %% [markdown]
# These figures are from a `full` run on the real data, whatever you chose above.

# %% tags=["remove-input", "lesson", "slide"]
from gaitbook.reporting.verdicts import gap

book, ours = gaitbook.recorded("honest_evaluation_jun-azure_subject"), "nearest-window"
viz.show(
    honesty.split_table(book),
    "Brackets give 95% intervals over people. The last row scores a sample of "
    "jun-kinect2, with too few people for one.",
    source="jun-azure and jun-kinect2 (real data), recorded full run",
)
peek = [book.per_fold(ours, chosen_by=who) for who in choosers]
widths = {of: 100 * book.value(ours, "interval_width", of=of) for of in units}
viz.say(
    f"- Letting the test person choose among {run.chapter.profiles['full'].sizes['candidates']} "
    f"candidates adds {gap(*peek)}.\n"
    f"- The length of a trial alone scores {book.value('trial-length'):.1%}; chance is {1 / 6:.1%}.\n"
    f"- The interval is {widths['windows']:.1f} points wide if windows are resampled, "
    f"{widths['trials']:.1f} if trials are, and **{widths['people']:.1f}** if people are.\n\n"
    f"```text\n{book.content['command']}\n```"
)

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **Other models leak too, but by other amounts.** A nearest neighbour is pure memory, which is why
# we chose it. A linear model can remember less, and a large network as much.
#
# **A clean test is not a clinical one.** These gaits were acted by healthy people. No way of
# splitting them says how a model does on patients.

# %% [markdown]
# ## The checklist

# %% [markdown]
# Ask these of any score. Each later chapter ends with its own answers, and not all are yes.

# %% tags=["remove-input", "lesson"]
from gaitbook.run.checklist import questions

advice = [
    "Hold out people, or whole walks if the model is for one person. Fit any scaling inside the fold.",
    "When to stop training, thresholds, settings and the design itself. If not, say how many you tried.",
    "Ours is logistic regression, which the primer builds next. A network has to beat it.",
    "Duration, side, sensor, room. Score the suspect alone.",
    "Windows, cycles, trials and people give different figures for one model.",
    "Put an interval over people, give the worst one, and compare methods person by person.",
    "Real or simulated, patients or actors, and how many.",
]
viz.say(
    "\n".join(
        f"{i + 1}. **{q}** {a}"
        for i, (q, a) in enumerate(zip(questions(), advice, strict=True))
    )
)

# %% [markdown]
# ## Summary

# %% [markdown]
# - A test answers for whatever was held out. For a new patient, hold out people.
# - The best of many scores has collected the most luck. Choose on other people than those you report.
# - A shortcut, such as the length of a recording, survives every split. Score the suspect alone.
# - The interval depends on the number of people, and hardly on the number of windows.
# - To compare two methods, subtract their scores person by person.
#
# If you have never trained a network, read [the primer](primer.ipynb) next.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** You cut overlapping windows, shuffle them into folds, and give the labels to the *people* at
# random. What does a nearest neighbour score?
#
# <details><summary>Answer</summary>
#
# Nearly 100%. Each scored window has a near twin from the same person in training, with the same
# label. The score measures memory.
#
# </details>
#
# **2.** You have 12 people, and record ten times as many strides of each. What happens to the
# interval?
#
# <details><summary>Answer</summary>
#
# It hardly shrinks. Each person's score gets more exact, but the people differ as much as before, and
# there are still 12.
#
# </details>
#
# **3.** A colleague holds people out, tries 50 settings, and reports the best held-out score. What is
# wrong?
#
# <details><summary>Answer</summary>
#
# The scored people chose the setting, so the score includes the best of 50 lucky draws. Choose on
# other people than those you report.
#
# </details>
#
# **4.** Every patient was recorded for 20 s and every volunteer for 10 s. Will holding people out
# expose a model that reads the length?
#
# <details><summary>Answer</summary>
#
# No. The shortcut holds for new people of the same study too. Score the length alone, or cut all
# recordings to one length.
#
# </details>
#
# **5.** Two methods score 80% and 83%, and their intervals overlap widely. Can the second still be
# clearly better?
#
# <details><summary>Answer</summary>
#
# Yes, if it is ahead for nearly every person. Easy and hard people widen both intervals, and cancel
# when you subtract person by person.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#A-score-too-good-to-be-true), which
# `gaitnb assign honest_evaluation --out .` writes as a notebook. These go further, in this one:
#
# 1. **No overlap** (10 minutes). Cut the windows with `step=30`. Does the split by window stop
#    leaking? Use `neighbours` to say why.
# 2. **Who is this?** (15 minutes). Replace each window's label with its subject, and score
#    `NearestWindow` split by trial. What does that say about sharing "anonymous" skeletons?
# 3. **Noise** (20 minutes). Fill `on_test` and `on_validation` with the scores of candidates that
#    guess, and draw the two curves again.

# %% [markdown]
# ## References

# %% [markdown]
# 1. K. Jun, S. Lee, D.-W. Lee and M. S. Kim, "Deep Learning-Based Multimodal Abnormal Gait
#    Classification Using a 3D Skeleton and Plantar Foot Pressure", *IEEE Access* 9, 2021,
#    [doi:10.1109/ACCESS.2021.3131613](https://doi.org/10.1109/ACCESS.2021.3131613).
# 2. K. Jun, Y. Lee, S. Lee, D.-W. Lee and M. S. Kim, "Pathological Gait Classification Using Kinect
#    v2 and Gated Recurrent Neural Networks", *IEEE Access* 8, 2020,
#    [doi:10.1109/ACCESS.2020.3013029](https://doi.org/10.1109/ACCESS.2020.3013029).
# 3. B. Efron, "Bootstrap Methods: Another Look at the Jackknife", *The Annals of Statistics* 7, 1979.
