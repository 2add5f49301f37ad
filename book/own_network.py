# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Your own network: from a data set to the figures of a thesis
#
# The chapters hand you a network. Here you write one, with its training loop, in plain PyTorch. The
# library then does the part that is easy to get wrong: it holds people out, and turns the answers
# into the tables that an examiner asks for. Copy this page, and change whatever you like.
#
# **You will learn to**
#
# - feed gait cycles to your own loop through a `DataLoader`;
# - tune a setting without looking at the people who are scored;
# - report scores with intervals, a learning curve, and what the network looks at;
# - save the model, and ask it about a new file.
#
# **Time:** about half an hour to read, and twenty seconds to run.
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

# %% [markdown]
# ## A data set
#
# Simulated people walk with a sensor on one foot. Each is healthy, or has a faint orthopaedic or
# neurological limp. For 230 real people, run `gaitnb data fetch truong` and set `dataset` to that
# name. The path of [your own study](11_own_study.ipynb#From-a-folder-to-a-data-set) works too.

# %% tags=["parameters"]
dataset = "simulated"

# %%
import tempfile
from functools import partial
from pathlib import Path

import pandas as pd
from torch import Tensor, nn, optim
from torch.utils.data import DataLoader, RandomSampler

from gaitbook import viz
from gaitnb import datasets, evaluation, models, simulate

study = simulate.cohort("thesis") if dataset == "simulated" else datasets.load(dataset)
*people, newcomer = study.subjects  # we keep one person for the last section
data = study.where(subject=people)
print(data)

# %% [markdown]
# A `Cutter` turns each recording into gait cycles of one length. These examples go straight into a
# `DataLoader`, which deals them into batches. A target is the class's place in `examples.classes`.
# Train only on channels that a new file will have: `truong` adds an upward axis `v` to x, y and z, so
# we leave that out.

# %%
cutter = models.Cutter.of(data).without("_v")
examples = cutter(data)
values, targets = next(iter(DataLoader(examples, batch_size=8, shuffle=True)))

print("batch x channels x frames:", tuple(values.shape))
print("targets:", targets.tolist(), "among", examples.classes)

# %% [markdown]
# ## Your network and your loop
#
# The network is built from two numbers, its input channels and its outputs. Any other setting needs
# a default.


# %%
class MyNetwork(nn.Module):
    def __init__(self, channels: int, outputs: int, width: int = 16) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            nn.Conv1d(channels, width, kernel_size=7, stride=3),
            nn.ReLU(),
            nn.Conv1d(width, width, kernel_size=5, stride=2),
            nn.ReLU(),
            nn.AdaptiveAvgPool1d(4),  # the mean over each quarter of the cycle
            nn.Flatten(),
            nn.Linear(4 * width, outputs),
        )

    def forward(self, cycles: Tensor) -> Tensor:  # (batch, channels, frames)
        return self.layers(cycles)  # (batch, outputs)


# %% [markdown]
# The loop gets a new network and the training examples. This one counts steps and not epochs, so that
# a small study gets as much training as a large one. For a target that is a number, use
# `nn.MSELoss`.


# %%
def my_loop(network: nn.Module, examples: models.Examples, steps: int = 80) -> None:
    draws = RandomSampler(examples, num_samples=32 * steps)
    optimiser = optim.AdamW(network.parameters(), lr=0.01)
    loss_of = nn.CrossEntropyLoss()
    for values, targets in DataLoader(examples, batch_size=32, sampler=draws):
        loss = loss_of(network(values), targets)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()


# %% [markdown]
# `OwnNetwork` joins the two into a **method**, with `fit` and `predict`. Each fit scales the channels
# by its own training people, and starts from new weights. Its answer for a recording is the mean over
# that recording's cycles.

# %%
mine = models.OwnNetwork(MyNetwork, my_loop, cutter)

# %% [markdown]
# ## Tune a setting
#
# How wide should the network be? If you try several widths and quote the best, the scored people have
# chosen it, and the score is too good. `BestOf` chooses inside each fit, on *training* people whom it
# holds out in turn. So it is a method like any other, and its score needs no discount.

# %%
widths = {
    f"width {width}": models.OwnNetwork(
        partial(MyNetwork, width=width), my_loop, cutter
    )
    for width in (2, 16)
}
tuned = models.BestOf(widths, parts=2)

# %% [markdown]
# ## The table of scores
#
# `evaluate` fits every method on every fold, and gives a row for each held-out recording. `summary`
# makes the table. Any estimator that follows scikit-learn's conventions can join the methods as it is.

# %%
linear = models.LinearBaseline(sensor=cutter)
folds = evaluation.folds_of_people(data, 3)
predictions = evaluation.evaluate(
    {"linear": linear, "mine": mine, "tuned": tuned}, data, folds
)
scores = evaluation.summary(predictions, baseline="linear")

# %% tags=["hide-input"]
viz.show(
    viz.summary_table(scores),
    "Shares from 0 to 1 on held-out people, with 95% intervals over people. The difference is the "
    "balanced accuracy less that of linear, on the same people.",
    source=data.source,
)

# %% [markdown]
# The [**balanced accuracy**](glossary.md#Balanced-accuracy) counts every class alike, however rare. The **AUC** is the chance that
# a recording of a class gets a higher probability for it than another recording does, so 0.5 is
# guessing. Read the last column first. If its interval includes zero, you have not shown that your
# network is any better than the baseline, or any worse. `evaluation.paired_tests(predictions)` gives
# p-values, if you are asked for them.
#
# ## Would more people help?
#
# A **learning curve** trains on fewer people, and scores the same ones as before. If it still rises at
# its end, more recordings may be worth more than a better network.

# %%
most = min(len(fold.train) for fold in folds)
sizes = [most // 8 + 2, most // 3 + 1, most]
curve = evaluation.learning_curve({"linear": linear, "mine": mine}, data, folds, sizes)

# %% tags=["hide-input"]
viz.show(
    viz.people_figure(curve),
    "The bars are 95% intervals over the scored people. With few training people, much also depends "
    "on who was drawn, and the bars do not show that.",
    source=data.source,
)

# %% [markdown]
# ## What does it look at?
#
# Hide one thing from the trained network, by putting a random training person's in its place.
# The more that its answers suffer, the more it relied on that thing. `importance` does so for each
# channel, and for each fifth of the cycle. It needs only `predict`, and so works with any method.

# %%
costs = evaluation.importance(mine, data, folds)

# %% tags=["hide-input"]
viz.show(
    viz.importance_figure(costs),
    "How far the probability of the true class falls when each thing is hidden, with 95% intervals "
    "over people. The cycle starts as the foot lands.",
    source=data.source,
)

# %% [markdown]
# This says what the *network* uses, and that need not be the disease. In both of our studies one group
# mostly wore another make of sensor: [chapter 11](11_own_study.ipynb#Could-something-else-explain-the-score?) shows how to find such a shortcut. And two
# channels that say the same can each be hidden at no cost.
#
# Before you trust such a picture, try it where you know the answer. We plant a fault in half of the
# people: a bump in the second channel, from 65% to 75% of the cycle.

# %%
planted = examples.values.copy()
has_fault = pd.factorize(examples.people)[0] % 2 == 1
planted[has_fault, 1, 65:75] += 3 * planted[:, 1].std()
check = models.from_arrays(planted, has_fault, examples.people)

found = evaluation.importance(
    models.OwnNetwork(MyNetwork, my_loop),
    check,
    evaluation.folds_of_people(check, 3)[:1],
)
print(found["cost"].nlargest(3).round(2))

# %% [markdown]
# ## Save it, and ask it about a new file
#
# The folds have told us what to expect. For use, we tune once more and train on everybody. A saved model
# holds weights and no code, so `load` needs your class again.

# %%
folder = Path(tempfile.mkdtemp())  # choose a lasting one for your own model
final = tuned.fit(data)
models.save(final, folder / "model")
loaded = models.load(folder / "model", classes=[MyNetwork])
print("chosen:", loaded.choice_)

# %% [markdown]
# The newcomer has had no part in any of this. We write their walk as a CSV file, as a sensor's own
# software would. `answers_for` takes a file or a whole folder. If a file is plainly unlike the training
# ones, it gives the reason and no answer.

# %% tags=["hide-input"]
from gaitnb.segment.channels import channels_in

walks = study.where(subject=newcomer)
signal = channels_in(walks[0], cutter.signals).select(cutter.channels)
side = f"{signal.side} " if signal.side else ""
headers = [
    f"{side}{name} ({unit})"
    for name, unit in zip(signal.channels, signal.unit, strict=True)
]
table = pd.DataFrame(signal.values, pd.Index(signal.times(), name="time (s)"), headers)
table.to_csv(folder / "walk.csv")
print("The truth:", walks.labels[0])

# %%
print(models.answers_for(loaded, folder / "walk.csv").iloc[0].dropna())

# %% [markdown]
# Was it right? The simulated newcomer is healthy, but wears the make of sensor that nearly all the
# neurological patients wore. A model that calls them a patient has learnt the sensor, and its
# probability gives no hint of that. Good scores on held-out people did not reveal it either.
#
# ## Summary
#
# - Write a network and a loop. `OwnNetwork` makes them a method.
# - Tune with `BestOf`, so that the scored people choose nothing.
# - Quote `summary`: an interval beside every score, and the paired difference from a baseline.
# - A learning curve says whether more people would help, and hiding says what a method relies on.
# - Check an explanation on a fault whose place you know.
