# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 6. From a noisy sensor to motion capture
#
# Motion capture sees a foot turn by a few degrees, and needs a laboratory. A depth camera or a few
# electrodes would fit in a home, and see far less. The second half of Gu and colleagues' paper [[1]](#References)
# asks whether the good sensor can *teach* the poor one. Record both together, learn to turn one
# into the other, and then send only the poor one home.
#
# **You will learn to**
#
# - use a signal that exists only at training time;
# - chain two autoencoders and train them end to end;
# - tell a convincing reconstruction from an informative one.
#
# **Time:** about 45 minutes to read, and under two minutes to run with the default settings.
#
# **You need:** the two-encoder autoencoder of [the last chapter](05_cross_subject.ipynb).

# %% tags=["parameters"]
dataset = "auto"  # auto, simulated, jun-azure, or a folder with a manifest
profile = "quick"  # smoke, quick, full or paper
methods = "all"  # or some names: "linear,proposed-cs"
protocol = "subject"  # this paper holds people out too, so paper is the same
folds = None  # how many people to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
import pandas as pd
import torch
from gaitnb import course, evaluation, viz
from gaitnb.course import gu
from gaitnb.models import disentangle as nets

run = course.start("cross_modal", globals())  # checks the parameters, loads the data
data = run.data

# %% tags=["remove-input"]
course.introduce(run)

# %% [markdown]
# ## Two views of one stride
#
# A kind of measurement is called a **modality**. The paper pairs markers with two noisy ones. Its
# recordings are not public, so **nothing here is run on its data**. The simulator gives both of its
# pairings, and `jun-azure` a real one of our own choosing. Once you have fetched that, it is the
# default; set `dataset = "simulated"` to see the camera and the EMG.
#
# | Data | Clean | Noisy | What the noisy one lacks |
# |---|---|---|---|
# | simulated | 16 markers | `rgbd`: 12 joints from a depth camera | Precision. Its errors are as large as the patterns. |
# | simulated | 16 markers | `emg`: the envelopes of 8 muscles | Positions. It shows effort, through a gain that differs for every electrode. |
# | `jun-azure`, real | Kinect skeleton | `pressure`: the footprints | Time, and everything above the sole. |
#
# Both views are cut at the same moments, so that frame $t$ of one is frame $t$ of the other. The
# paper takes those moments from the markers, which a home would not have. We use the recording's
# own events where it has them, as a switch in the shoe would give, and else detect them in the
# clean signal as the paper does.
#
# A pressure image has no frames, and belongs to a whole walk. We describe it by 20 statistics of
# the load and area under each foot, repeat them in every frame beside a clock hand that goes round
# once, and pair that with the walk's mean cycle.

# %%
cycles = nets.cut_cycles(data, frames=run.profile.sizes["frames"], paired=True)
noisy = [name for name in nets.modalities(data) if name != "clean"]
strangers = gu.last_people(cycles)
training = cycles.where(subject=[p for p in cycles.subjects if p not in strangers])
for name in ["clean", *noisy]:
    print(f"{name}: {len(cycles):,} cycles of shape {cycles[0][name].values.shape}")

# %% [markdown]
# ## The idea: a cascade
#
# Why not run the last chapter's method on the noisy signal itself? Because its decoder would have
# to rebuild the noise, and the codes would fill up with it. Give the decoder the *clean* cycle as
# its target instead, and noise is no longer worth keeping.
#
# Write $z_i^j$ for the noisy cycle of person $i$ in pattern $j$, and $x_i^j$ for its clean twin.
# The **generator** is a two-encoder autoencoder from $z$ to $x$, with the same swap as before:
#
# $$
# L_\text{self-gen} = \big\lVert x_i^j - D^c\big(E_s^c(z_i^j),\, E_p^c(z_i^j)\big) \big\rVert^2, \qquad
# L_\text{cross-gen} = \big\lVert x_i^l - D^c\big(E_s^c(z_i^j),\, E_p^c(z_k^l)\big) \big\rVert^2 .
# $$
#
# Its output $\hat{x}$ is the **generated** cycle. A second autoencoder, the **refiner**, takes
# $\hat{x}$ as its input, splits it again, and gives the **reconstructed** cycle $\tilde{x}$. Its
# target is also the true $x$. Both have their triplet losses, and all of it is one sum, so the
# refiner's errors train the generator too.

# %% tags=["remove-input"]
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
viz.show_source(nets.cascading)

# %% [markdown]
# One thing to hold on to: at test time everything is computed from $z$. No network can put back
# information that the sensor never had. What the clean signal can do is show, during training,
# *which* parts of $z$ are worth keeping. With few people to learn from, that could be worth a lot.
#
# ## Train a cascade, and look
#
# We train one cascade for each noisy modality, on everyone but the last few people.

# %%
cascades = {}
for name in noisy:
    cascade = nets.Cascade(signal=name, **gu.settings(run, "shown"))
    caption = f"The cascade from {name}. An epoch is 20 steps."
    with viz.LiveCurve("loss", caption=caption, source=run.data.source) as curve:
        cascades[name] = cascade.fit(training, on_epoch=curve)

# %% tags=["hide-input"]
viz.explore_generation(
    cascades,
    cycles.where(subject=strangers),
    "A person whom the cascade has never seen. The true cycle is green. Both outputs look like "
    "walking whatever the input; look instead at where they leave the green.",
)

# %% [markdown]
# That a skeleton walks out of eight muscle signals, or two footprints, looks like magic. Be careful:
# a decoder that ignored its input and drew the average stride would walk just as well. We will
# measure against exactly that.
#
# The codes tell more than the skeletons do. If the cascade works as the paper says, the patterns
# should stand further apart in the refiner's code than in the generator's.

# %% tags=["hide-input"]
sample = gu.few_of_each(cycles)
maps = {}
for name, cascade in cascades.items():
    codes = cascade.codes(sample)
    codes["cs"] = torch.cat([codes["c"], codes["s"]], dim=1)
    maps[f"{name}, code "] = (codes, list(sample.labels))
viz.show(
    viz.code_maps(maps, unseen=sample.index["subject"].isin(strangers).to_numpy()),
    "t-SNE of the pattern codes. The small marks are training people, who tend to look tidy. Judge "
    "by the large ones, who are new.",
    source=data.source,
)

# %% [markdown]
# ## Evaluate on held-out people
#
# The first six methods never see the clean signal. The other four use it in training only.
#
# | Method | What it is |
# |---|---|
# | `linear`, `lstm`, `pattern-only`, `ccsa`, `epi-fcr` | As in the last chapter, on the noisy signal. |
# | `sm-cs` | The last chapter's `proposed`, on the noisy signal: single-modal, cross-subject. |
# | `cm-dm` | A cascade whose generator maps directly, with no swap and no triplets: cross-modal, direct mapping. |
# | `proposed-c`, `proposed-s`, `proposed-cs` | One cascade, with a classifier on the generator's code, the refiner's, or both. |


# %%
def candidates_for(signal: str) -> dict:
    shared = {"signal": signal, **gu.settings(run)}

    return {
        "linear": nets.FlatClassifier(signal=signal),
        "lstm": nets.LSTMClassifier(**shared),
        "pattern-only": gu.classifier(run, nets.PatternOnly(**shared), "pattern"),
        "ccsa": nets.CCSA(**shared),
        "epi-fcr": nets.EpiFCR(**shared),
        "sm-cs": gu.classifier(run, nets.Disentangler(**shared), "pattern"),
        "cm-dm": gu.classifier(run, nets.Cascade(direct=True, **shared), "c", "s"),
        "proposed-c": gu.classifier(run, nets.Cascade(**shared), "c"),
        "proposed-s": gu.classifier(run, nets.Cascade(**shared), "s"),
        "proposed-cs": gu.classifier(run, nets.Cascade(**shared), "c", "s"),
    }


# %%
splits = evaluation.leave_one_subject_out(cycles)[: run.folds]
for name in noisy:
    run.evaluate(candidates_for(name), splits, data=cycles, modality=name)
run.record(gu.mean_over_modalities(run.results))

# %% [markdown]
# Apart from cutting the cycles, no prediction so far has read the test person's clean signal. Now we
# open it, for two purposes. The first is to measure how far
# the generated and reconstructed cycles are from it.
#
# The second is **fine-tuning**. Electrodes sit differently on every leg, so a mapping learned on
# others may not fit you. Suppose that you visit the laboratory once. We tune the generator on half
# of your trials, with their clean twins but without their labels, and score the other half. The
# classifier stays as it was. The paper does this for EMG, and we do it for every modality.

# %%
for name in noisy if "proposed-cs" in run.methods else ():
    errors, tuned = {}, {}
    for fold in splits:
        fitted = evaluation.fit_fold(candidates_for(name)["proposed-cs"], cycles, fold)
        person = cycles.where(subject=fold.test)
        errors[fold.name] = evaluation.generation_errors(fitted.autoencoder_, person)
        tuned[fold.name] = evaluation.fine_tuning(
            fitted, person, gu.schedule(run, "tuning")
        )
    run.record(gu.rows_of("proposed-cs", "distance_m", errors, modality=name))
    run.record(gu.rows_of("proposed-cs", "tuning_accuracy", tuned, modality=name))
run.save()  # writes metrics.json, if there is an output_dir

# %% tags=["hide-input"]
results = run.results
accuracy = {
    f"{name} (%)": {
        m: f"{100 * results.value(m, modality=name):.1f}" for m in run.methods
    }
    for name in noisy
}
viz.show(
    pd.DataFrame(accuracy),
    f"This run's accuracy, at the {run.parameters.profile} profile, over {len(splits)} of the "
    "people. Short profiles stop the networks long before their best, the cascades most of all.",
    source=data.source,
)
if "proposed-cs" in run.methods:
    viz.show(
        gu.cascade_table({name: results for name in noisy}),
        "This run's cascade: its distances from the true cycle, and what fine-tuning changes.",
        source=data.source,
    )

# %% [markdown]
# ## The paper against this book
#
# This section reads two recorded `full` runs, and stays the same whatever you chose above. **The
# data differ from the paper's**, so compare the order of the methods and not their levels. Each run
# is one seed, and these commands make them again:

# %% tags=["remove-input"]
from gaitnb.course.verdicts import gap, provenance, verdict

book = gu.Recorded("cross_modal")
runs = {"rgbd": book.simulated, "emg": book.simulated, "pressure": book.real}
viz.say(provenance(book.simulated, book.real))
viz.show(
    book.accuracies(
        {
            name: (
                None if recorded is book.real else name,
                recorded,
                {"modality": name},
            )
            for name, recorded in runs.items()
        }
    ),
    "Accuracy in percent on held-out people: the paper's Table II beside ours. Brackets give 95% "
    "intervals from resampling people. Chance is 20%, and 17% for pressure.",
    source=f"the paper's own; {book.source_of()}",
)

# %% [markdown]
# ### Does the clean signal help?
#
# For each modality we set the cascade against the same autoencoder without a teacher (`sm-cs`), and
# against the best of all the methods that have none. That best is picked after seeing the scores,
# which favours it a little. **In our runs the teacher did not win:** for every sensor, some method
# without one is ahead.

# %% tags=["remove-input"]
untaught = ["linear", "lstm", "pattern-only", "ccsa", "epi-fcr", "sm-cs"]
for name, recorded in runs.items():
    best = max(untaught, key=lambda method: recorded.value(method, modality=name))
    lines = [
        f"- {verdict(recorded, 'proposed-cs', rival, modality=name)}"
        for rival in dict.fromkeys(["sm-cs", best])
    ]
    kind = "real" if recorded is book.real else "simulated"
    viz.say("\n".join([f"**From {kind} {name}:**\n", *lines]))
    viz.show(
        gu.paired_boxes(recorded, against="proposed-cs", modality=name),
        "A dot for each held-out person, with the p-value of a paired t-test against proposed-cs.",
        source=book.source_of(recorded),
    )
viz.show(
    pd.concat({m: book.classes("proposed-cs", m, modality=m) for m in ("rgbd", "emg")}),
    "proposed-cs pattern by pattern, each cell as paper / ours.",
    source=f"the paper's own; {book.source_of(book.simulated)}",
)

# %% [markdown]
# ### How good are the skeletons, and what does a visit to the laboratory buy?

# %% tags=["remove-input"]
viz.show(
    gu.cascade_table(runs),
    "Distances from the true cycle, and accuracy before and after fine-tuning. Compare the two stages with "
    "each other, and then both with the guess that ignores its input.",
    source=f"{book.source_of()}; pressure is the real one",
)
tuned = gu.figures_of(book.simulated, "tuning_accuracy", modality="emg")
viz.say(
    f"In the paper, the refiner brings the cycle closer, and fine-tuning lifts EMG from "
    f"{gu.published()['accuracy']['emg']['proposed-cs']}% to {gu.published()['fine_tuned_emg']}%. "
    f"On our simulated EMG, fine-tuning is worth {gap(tuned['after'], tuned['before'])}."
)

# %% [markdown]
# ### Where we depart from the paper
#
# The [last chapter's departures](05_cross_subject.ipynb) hold here too, and we have not run the
# `paper` profile.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Cutting cycles | By the markers, for the test person too. | By the simulator's true events. In `jun-azure` the skeleton only decides whether a walk has a whole cycle; those without are left out. |
# | Schedule | 1,000 steps, and 16 people scored. | 400 steps in `full`. The recorded simulated run scores the first 6 of 18 people. |
# | Cross-generation | Printed with the subject encoder twice. | The second is the pattern encoder. |
# | The classifier of CM-DM | Not stated. | Reads both codes. |
# | Distance | Normalised. | In millimetres. |
# | Fine-tuning | No schedule stated. | 60 steps in `full`, on the generator; the halves share no trial. |
# | Pressure | Not studied. | As described above. |
#
# ## What the result does not mean
#
# **A generated skeleton is not a measurement.** Much of it is the average training stride. Reading
# a joint angle off it would report the training people, with great confidence, as the patient.
#
# **Our EMG and camera are simulated,** with faults of a size that we chose. How much a teacher can
# help depends on exactly those faults, so neither a win nor a loss here judges the paper's result.
#
# **Fine-tuning is a different promise.** It needs the person in a motion-capture laboratory,
# walking in every pattern, with the electrodes where they will stay.

# %% [markdown]
# ## The checklist
#
# How this run answers [the questions that we put to any score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input"]
course.show_checklist(run)

# %% [markdown]
# ## Exercises
#
# Start with [the checked tasks](exercises/index.md#From-a-noisy-sensor-to-motion-capture), which
# `gaitnb assign cross_modal --out .` writes as a notebook. These go further, in this one:
#
# 1. **A teacher that lies** (20 minutes). Shuffle the `clean` signals among the training cycles
#    and train a cascade. What do its skeletons look like, and what happens to `proposed-cs`?
# 2. **Turn down the noise** (25 minutes). Make `simulate.cohort("gu", noise=0.3)`, cut it, and
#    compare `sm-cs` with `proposed-cs` on one fold of `rgbd`. Predict the result first.
# 3. **A cheaper fix for EMG** (20 minutes). Divide each electrode's envelope by that person's mean
#    for it. How much of the gain from fine-tuning does this give, with no laboratory?
# 4. **Think** (10 minutes). The refiner sees only the generator's output. How can its code be
#    better than the generator's, and what can it never contain?
#
# ## References
#
# 1. X. Gu, Y. Guo, F. Deligianni, B. Lo and G.-Z. Yang, "Cross-Subject and Cross-Modal Transfer for
#    Generalized Abnormal Gait Pattern Recognition", *IEEE Transactions on Neural Networks and
#    Learning Systems*, 2021.
