# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 6. Can a good sensor teach a poor one? A cascade of autoencoders

# %% [markdown]
# Motion capture sees a foot turn by a few degrees, and needs a laboratory. A depth camera or a few
# electrodes would fit in a home, and see far less. The second half of Gu and colleagues' paper [[1]](#References)
# asks whether the good sensor can *teach* the poor one. Record both together, learn to turn one
# into the other, and then send only the poor one home.
#
# Half of that works, and it is the half that you can watch: from a cheap camera's jittery legs, a network draws the
# whole body of a stranger, limp and all. The other half, that this helps to *name* the limp, did not hold up in our runs.
#
# **You will learn to**
#
# - use a signal that exists only at training time;
# - chain two autoencoders and train them end to end;
# - tell a convincing reconstruction from an informative one.
#
# **Time:** about 45 minutes to read, and just over a minute to run on two cores.
#
# **You need:** the two-encoder autoencoder of [the last chapter](05_cross_subject.ipynb).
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
dataset = "auto"  # auto, simulated-limps, simulated, jun-azure, schreiber, a folder
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
methods = "all"  # or some names: "linear,proposed-cs"
protocol = "subject"  # this paper holds people out too, so paper is the same
folds = None  # how many people to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd
import torch
from torch import Tensor, nn
from torch.nn.functional import mse_loss, relu

import gaitbook
from gaitbook import viz
from gaitbook.chapters.cross_modal import figures, gu_sensors
from gaitbook.chapters.cross_subject import gu
from gaitnb import evaluation
from gaitnb.models import disentangle as nets

run = gaitbook.start("cross_modal", globals())  # checks the parameters, loads the data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# Someone who is learning to walk again visits a gait laboratory perhaps twice a year. What happens
# in between? We would like to follow a limp at home, with a sensor that anyone can set up.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(),
    "Five limps as a laboratory sees them, each under the same walker's normal stride in green. A "
    "depth camera misplaces a joint by a few centimetres. Which of these would survive that?",
    source="simulated walkers",
)

# %% [markdown]
# A kind of measurement is called a **modality**. The paper pairs clean motion capture with two noisy
# ones. Its recordings are not public, so **nothing here is run on its data**.
#
# | `dataset` | Noisy signal | What is asked |
# |---|---|---|
# | `simulated-limps` | `rgbd`, 12 joints from a depth camera; and `emg`, the activity of 8 muscles | Normal walking or one of the five limps? We chose these because a rebuilt limp is plain to see. |
# | `simulated` | The same two | The paper's own design: four small faults of the foot, about as large as the camera's errors. |
# | `jun-azure`, real | `pressure`: footprints, with a Kinect as the clean signal | The same limps, acted. The chapter uses this set if you have fetched it. |
# | `schreiber`, real | `emg`, with joints from real markers as the clean signal | Which of two speeds? |

# %% [markdown]
# ## Two views of one stride

# %% [markdown]
# We cut both signals at the same moments, so that frame $t$ of one is frame $t$ of the other. The
# moments are the recording's own gait events, as a switch in the shoe would give. A footprint has
# no frames, so we describe it by 20 statistics, and pair it with its walk's mean cycle.

# %%
frames = run.profile.sizes["frames"]  # or any multiple of 8
cycles = nets.cut_cycles(run.data, frames=frames, paired=True)
noisy = [name for name in nets.modalities(run.data) if name != "clean"]
strangers = gu.last_people(cycles)
training = cycles.where(subject=[p for p in cycles.subjects if p not in strangers])
new = cycles.where(subject=strangers)

for name in ["clean", *noisy]:
    print(f"{name}: {len(cycles):,} cycles of shape {cycles[0][name].values.shape}")

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.views_figure(new, noisy[0]),
    "One stride, seen twice. Press Play. Can you still see the gait in the noisy view? A camera's head "
    "and shoulders, and all arms, are only drawn.",
    source=cycles.source,
)

# %% [markdown]
# ## The idea: a cascade

# %% [markdown]
# Why not run the last chapter's method on the noisy signal itself? Because its decoder would have
# to rebuild the noise, and the codes would fill up with it. Give the decoder the *clean* cycle as
# its target instead, and noise is no longer worth keeping.
#
# So the first autoencoder, the **generator**, goes from a noisy cycle to a **generated** clean one.
# A second, the **refiner**, splits that into who and how once more, and gives the **reconstructed**
# cycle.

# %% tags=["remove-input", "lesson", "slide"]
boxes = {
    "noisy cycle": (0, 0),
    "generator": (1, 0),
    "refiner": (2, 0),
    "reconstructed\ncycle": (3, 0),
    "pattern code c": (1, 1),
    "pattern code s": (2, 1),
}
viz.show(
    viz.flow_diagram(boxes, arrows=[(0, 1), (1, 2), (2, 3), (1, 4), (2, 5)]),
    "What passes from the generator to the refiner is the generated cycle. A classifier reads "
    "either pattern code, or both. The clean cycle appears only in the loss.",
)

# %% [markdown]
# One thing to hold on to: at test time everything is computed from the noisy cycle. No network can put back
# information that the sensor never had. What the clean signal can do is show, during training,
# *which* parts of it are worth keeping. With few people to learn from, that could be worth a lot.

# %% [markdown]
# ## The layers

# %% [markdown]
# Both stages are the last chapter's autoencoder. Its layers and its loss are in the next two cells,
# folded away because you have read them. Open them if you want to change something.

# %% tags=["from:gaitnb.models.disentangle.networks", "hide-input"]
PATTERN = (64, 96, 128)  # the channels of each layer, at a width of 1
SUBJECT = (32, 48, 64)
DECODER = (128, 64)
SLOPE = 0.2  # of the leaky ReLU, below zero
DROPOUT = 0.2


def scaled(sizes: tuple[int, ...], width: float) -> list[int]:
    return [max(1, round(size * width)) for size in sizes]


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


def decoder(code: int, channels: int, width: float) -> nn.Sequential:
    """Doubles the frames three times."""
    layers: list[nn.Module] = []
    for size in scaled(DECODER, width):
        layers += [nn.Upsample(scale_factor=2), nn.Conv1d(code, size, 7, padding=3)]
        layers += [nn.Dropout(DROPOUT), nn.LeakyReLU(SLOPE)]
        code = size
    layers += [nn.Upsample(scale_factor=2), nn.Conv1d(code, channels, 7, padding=3)]
    return nn.Sequential(*layers)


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


# %% tags=["from:gaitnb.models.disentangle.losses", "hide-input"]
PEOPLE, PATTERNS = 1, 2  # the axes of a batch along which each changes
MARGIN = 1.0
WEIGHTS = {"self": 1.0, "cross": 1.0, "triplet": 0.5}


def distance(first: Tensor, second: Tensor) -> Tensor:
    """The Euclidean distance between codes."""
    return torch.linalg.vector_norm(first - second, dim=(-2, -1))


def triplet(codes: Tensor, *, ignores: int, keeps: int) -> Tensor:
    """A code must move less along the axis it ``ignores`` than the one it ``keeps``."""
    near = distance(codes, codes.flip(ignores))
    far = distance(codes, codes.flip(keeps))
    return relu(near - far + MARGIN).mean()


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
# What is new is that the generator's input and output have different numbers of channels.


# %% tags=["from:gaitnb.models.disentangle.networks", "slide"]
def cascade_of(noisy: int, clean: int, width: float = 1.0) -> nn.ModuleDict:
    """Two autoencoders, for signals with these numbers of channels."""
    generator = TwoEncoderAutoencoder(noisy, clean, width)
    refiner = TwoEncoderAutoencoder(clean, clean, width)
    return nn.ModuleDict({"generator": generator, "refiner": refiner})


# %% [markdown]
# Follow a batch of eight noisy cycles through. The generator's decoder is where they change from
# one sensor's channels to the other's.

# %%
width = run.profile.sizes["width"]  # the paper's networks have 1.0

# %% tags=["lesson"]
channels = {name: cycles[0][name].values[0].size for name in ["clean", *noisy]}
network = cascade_of(channels[noisy[0]], channels["clean"], width)


def forward() -> None:
    batch = torch.randn(8, channels[noisy[0]], frames)
    for stage in network.values():
        batch = stage.decode(*stage.encode(batch))


viz.print_shapes(network, forward, depth=2)

# %% [markdown]
# ## The loss

# %% [markdown]
# Write $z_i^j$ for the noisy cycle of person $i$ in pattern $j$, and $x_i^j$ for its clean twin. The
# generator has the last chapter's two reconstruction losses, but it reads $z$ and must draw $x$:
#
# $$
# L_\text{self-gen} = \big\lVert x_i^j - D\big(E_s(z_i^j),\, E_p(z_i^j)\big) \big\rVert^2, \qquad
# L_\text{cross-gen} = \big\lVert x_i^l - D\big(E_s(z_i^j),\, E_p(z_k^l)\big) \big\rVert^2 .
# $$
#
# That is why `disentangling` takes its `targets` apart from its `cycles`. The refiner has the same
# losses, with the generated cycle in the place of $z$. Both stages keep their triplet losses, and
# all of it is one sum, so the refiner's errors train the generator too.


# %% tags=["from:gaitnb.models.disentangle.losses", "slide"]
def cascading(
    generator: TwoEncoderAutoencoder,
    refiner: TwoEncoderAutoencoder,
    noisy: Tensor,
    clean: Tensor,
    *,
    direct: bool = False,
) -> Tensor:
    """The loss of the whole cascade. A ``direct`` generator has only self-generation."""
    weights = {"self": 1.0, "cross": 0.0, "triplet": 0.0} if direct else WEIGHTS
    generating, generated = disentangling(generator, noisy, clean, weights)
    refining, _ = disentangling(refiner, generated, clean)
    return generating + refining


# %% [markdown]
# ## Train it

# %% [markdown]
# We train one cascade for each noisy signal, on everyone but the strangers.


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
cascade = nets.Cascade(network=cascade_of, loss=cascading, **settings)

# %% tags=["if:proposed-cs", "slide"]
cascades = {}
for name in noisy:
    caption = f"The cascade from {name}. An epoch is 20 steps."
    with viz.LiveCurve("loss", caption=caption, source=cycles.source) as curve:
        cascades[name] = replace(cascade, signal=name).fit(training, on_epoch=curve)

# %% [markdown]
# ## Watch it work

# %% [markdown]
# Now we give each cascade a stranger's noisy stride, and lay what it draws over what motion capture
# recorded at the same moment.

# %% tags=["hide-input", "if:proposed-cs", "report", "slide"]
figures.explore_generation(
    cascades,
    new,
    "A person whom the cascade has never seen, with the true cycle in green. It opens on the gait "
    "that is furthest from the mean cycle. Does the limp come through, and where does the drawing "
    "leave the green?",
)

# %% [markdown]
# A whole body that walks out of eight muscle signals looks like magic. Be careful: a decoder that
# ignored its input and drew the average stride would walk just as well. So we measure against that
# **mean training cycle**. A higher bar is **ridge regression**: one linear map from all the numbers
# of a noisy cycle to all those of the clean one, with a penalty on large weights.

# %% tags=["lesson"]
far = {}
for name in noisy:
    ridge = nets.RidgeGenerator(signal=name).fit(training)
    far[name] = evaluation.generation_errors(cascades[name], new, ridge)

viz.show(
    (1000 * pd.DataFrame(far)).map("{:.1f}".format),
    "The mean distance in mm from the strangers' true cycles. Which signals beat the first row?",
    source=cycles.source,
)

# %% tags=["remove-input", "lesson"]
drawn, blind = (
    1000 * far[noisy[0]][row] for row in ("reconstructed", "mean training cycle")
)
viz.say(
    f"From `{noisy[0]}`, the drawing of a stranger is **{drawn:.0f} mm** from the truth, where the "
    f"mean cycle is {blind:.0f} mm from it."
)

# %% [markdown]
# This is what works: a poor camera, once taught, gives a stride that a clinician could read. The teaching
# matters more than the network, since positions follow from a camera almost linearly, and the regression is
# hard to beat. Muscles are
# another matter: they say little about how long a stranger's legs are, and each electrode has a
# gain of its own. A drawing can then be *worse* than the mean, because it guesses boldly.

# %% [markdown]
# ## Score it on held-out people

# %% [markdown]
# The paper's aim is not the drawing, but to name the gait. So a small classifier reads the frozen
# pattern codes. The rival that matters is `sm-cs`, the same autoencoder with no teacher.

# %% tags=["remove-input", "lesson"]
gaitbook.show_methods(run)

# %% [markdown]
# Each fold trains a fresh copy of `cascade`, with your layers and your loss, on everyone but one person.


# %%
def candidates_for(signal: str) -> dict:
    shared = {"signal": signal, **settings}
    taught = replace(cascade, signal=signal)
    untaught = nets.Disentangler(
        network=TwoEncoderAutoencoder, loss=disentangling, weights=WEIGHTS, **shared
    )
    return {
        **gu.rivals(run, shared),
        "sm-cs": gu.classifier(run, untaught),
        "cm-dm": gu.classifier(run, replace(taught, direct=True), "c", "s"),
        "proposed-c": gu.classifier(run, taught, "c"),
        "proposed-s": gu.classifier(run, taught, "s"),
        "proposed-cs": gu.classifier(run, taught, "c", "s"),
    }


# %%
splits = evaluation.leave_one_subject_out(cycles)[: run.folds]
for name in noisy:
    run.evaluate(candidates_for(name), splits, data=cycles, modality=name)
run.record(gu.mean_over_modalities(run.results))

# %% tags=["remove-input", "report", "slide"]
viz.show(
    gu_sensors.accuracies({name: (run.results, name) for name in noisy}, run.methods),
    f"Accuracy in percent on {len(splits)} of the people, at the {run.parameters.profile} profile. Set the "
    "cascades against sm-cs, and all of them against linear.",
    source=cycles.source,
)

# %% [markdown]
# ### A visit to the laboratory

# %% [markdown]
# Electrodes sit differently on every leg, so a mapping learned on others may not fit you. Suppose
# that you visit the laboratory once. We [**fine-tune**](glossary.md#Fine-tuning) the generator on half of your trials, with
# their clean twins but without their labels, and score the other half.
#
# There is a trap here. The classifier stays as it was, and tuning moves the codes that it reads.
# The drawings may get better while the answers get worse. We take small steps, at the rate with
# which training ended, but that is no cure. Tuning can pay when the mapping fitted you badly to
# begin with, as with our simulated EMG. For the camera it does harm.

# %% tags=["hide-input", "report", "slide"]
gu_sensors.measure_cascades(run, candidates_for, noisy, cycles, splits)
gu_sensors.side_experiments(run, candidates_for)  # none at `quick`
run.save()  # writes metrics.json, if there is an output_dir

if "proposed-cs" in run.methods:
    viz.show(
        gu.cascade_table(dict.fromkeys(noisy, run.results)),
        "The held-out people: how far each drawing is from the truth, and what tuning changes.",
        source=cycles.source,
    )

# %% [markdown]
# ## The paper against this book

# %% [markdown]
# **The teacher does not help to name the gait.** The cascade does about as well as the same autoencoder with no
# teacher, and logistic regression on the noisy signal often does as well, or better. A classifier can already ignore noise, and no
# teacher can add what the sensor missed. More people help more.
#
# This table is from recorded `full` runs, on other data than the paper's. [The reproduction
# page](reproduction/gu_cascade.ipynb#When-does-the-teacher-help?) looks for the cases in which a teacher pays, and
# lists our departures.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    gu_sensors.in_short(gu_sensors.recorded_runs()),
    "Accuracy in percent on held-out people. In the paper the cascade is well ahead of sm-cs.",
    source="the paper's own, and recorded full runs on simulated or real data as each row says",
)

# %% [markdown]
# Was the cascade simply undertrained? It has two stages, and `full` gives it 400 steps. So we also recorded a run
# with the paper's width and five times the steps.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    gu_sensors.short_and_long(
        gaitbook.recorded("cross_modal_simulated_subject"),
        gaitbook.recorded("cross_modal_long"),
    ),
    "Accuracy in percent on held-out people. Compare the methods within a column: the short runs "
    "learn from 17 people, and the long ones from 12.",
    source="simulated walkers with small faults, recorded runs",
)

# %% [markdown]
# After 400 steps the refiner's code, `proposed-s`, is well behind the generator's for the camera, which is the reverse of
# the paper. After 2,000 the two are level, so that was undertraining. But the cascade still does not beat `sm-cs`.

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **A generated skeleton is not a measurement.** Much of it is the average training stride. Reading
# a joint angle off it would report the training people, with great confidence, as the patient.
#
# **Most of our EMG, and our camera, are simulated,** with faults of a size that we chose. How much a teacher can
# help depends on exactly those faults, so neither a win nor a loss here judges the paper's result.
#
# **Fine-tuning is a different promise.** It needs the person in a motion-capture laboratory,
# walking in every pattern, with the electrodes where they will stay.

# %% [markdown]
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Summary

# %% [markdown]
# - A signal that exists only during training can be a network's target, though never its input.
# - A cascade is two autoencoders under one loss. It draws a stranger's limp from a poor depth camera, and
#   so does a linear map.
# - A drawing that walks proves nothing. Measure it against the mean cycle.
# - A teacher cannot add what the sensor never had. In our runs it hardly helps to name the gait.
# - Fine-tuning one part of a model moves the ground under the next, so score the whole again.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** A generator ignores its EMG, and always draws the training people's mean stride. How does the
# animation look?
#
# <details><summary>Answer</summary>
#
# Like a perfectly good walk. That is why we measure every drawing against the mean cycle.
#
# </details>
#
# **2.** A camera cannot feel a fault at all. Can a motion-capture teacher make the cascade find it?
#
# <details><summary>Answer</summary>
#
# No. At test time everything is computed from the camera's signal, so whatever is not in that cannot
# be in the answer.
#
# </details>
#
# **3.** Somebody gives the classifier the code of the *clean* cycle, for training and for scoring. It
# does very well. What is wrong?
#
# <details><summary>Answer</summary>
#
# The clean cycle exists only in the laboratory. At home there is none, so this scores motion capture
# and not the cheap sensor.
#
# </details>
#
# **4.** After fine-tuning, the drawings are closer to the truth and the accuracy has fallen. How can
# that be?
#
# <details><summary>Answer</summary>
#
# Tuning moved the codes, and the frozen classifier still expects the old ones.
#
# </details>
#
# **5.** The cascade beats the same network with random weights. Does that show that the teacher
# helps?
#
# <details><summary>Answer</summary>
#
# No. The fair rival is the same autoencoder, trained just as long, with no teacher. Only the teacher
# should differ.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#Can-a-good-sensor-teach-a-poor-one?), which
# `gaitnb assign cross_modal --out .` writes as a notebook. These go further, in this one. We ran
# the first on simulated walkers, with the other settings left alone.
#
# 1. **A teacher that lies** (15 minutes). In `cascading`, begin with `clean = clean.roll(1, 0)`, so
#    that each noisy cycle gets the clean twin of another group. Run to the distances. Which row of
#    the table does the cascade now resemble, and why is that its best guess?
# 2. **Use the linear drawing** (25 minutes). Ridge regression draws better than the cascade. Name the
#    gait from its drawings with logistic regression. Is that better than `linear`? Predict it first.
# 3. **A cheaper fix for EMG** (20 minutes). Divide each electrode's envelope by that person's mean
#    for it. How much of the gain from fine-tuning does this give, with no laboratory?
# 4. **Think** (10 minutes). The refiner sees only the generator's output. How can its code be
#    better than the generator's, and what can it never contain?

# %% [markdown]
# ## References

# %% [markdown]
# 1. X. Gu, Y. Guo, F. Deligianni, B. Lo and G.-Z. Yang, "Cross-Subject and Cross-Modal Transfer for
#    Generalized Abnormal Gait Pattern Recognition", *IEEE Transactions on Neural Networks and
#    Learning Systems*, 2021.
