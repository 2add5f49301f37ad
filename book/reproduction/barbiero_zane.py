# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Barbiero and Zane
#
# This page sets each table of [the paper](../references.md#The-five-papers) beside our rebuild of
# it, which [chapter 3](../03_skeleton_pressure.ipynb) teaches. It trains nothing. It reads two
# recorded `full` runs on all 1,440 real trials of `jun-azure`, one under each protocol. Each run is
# one seed, and these commands make them again:

# %% tags=["remove-input"]
import pandas as pd

import gaitbook
from gaitbook import viz
from gaitbook.chapters.skeleton_pressure import figures
from gaitbook.chapters.skeleton_pressure.barbiero_zane import Comparison
from gaitbook.reporting.verdicts import WORDING, gap, provenance, verdict

book = Comparison()
viz.say(provenance(book.paper, book.honest))

# %% [markdown]
# ## Fusion, the baseline and the peek
#
# Under the paper's protocol the scored person also picks the epoch, which is [a
# peek](../02_honest_evaluation.ipynb#What-does-a-peek-buy?). Our two protocols train on the same
# people from the same seed, so a network passes through the same weights under both, and only the
# choice of epoch differs.

# %% tags=["remove-input"]
viz.show(
    book.fusion(),
    "The paper's Table 5 beside ours. Its protocol scores people 1 to 11 and the honest one all "
    "12. Brackets give 95% intervals over people. The paper's figures for one sensor "
    "differ a little between this table and its Tables 1 and 2.",
    source=book.source,
)
claimed = book.published["table_5"]["hybrid-3step"]["accuracy"]
viz.say(
    f"Under the paper's protocol our 3-step model, with "
    f"{book.paper.value('hybrid-3step', 'parameters'):,.0f} parameters, scores "
    f"**{book.paper.value('hybrid-3step'):.1%}**; the paper reports {claimed}%. Under the honest "
    f"protocol it scores **{book.honest.value('hybrid-3step'):.1%}**, and that is the figure to "
    "expect for a new person in this laboratory. Three questions, on the honest runs:\n\n"
    f"- **Does the network beat the baseline?** {verdict(book.honest, 'hybrid-3step', 'linear')}\n"
    f"- **Does pressure add to the skeleton?** "
    f"{verdict(book.honest, 'hybrid-3step', 'skeleton-cnn')}\n"
    f"- **Is a CNN the way to read footprints?** "
    f"{verdict(book.honest, 'pressure-cnn', 'linear-pressure')}\n\n{WORDING}"
)
viz.show(
    figures.protocol_figure(*book.peek("hybrid-3step")),
    "The 3-step model, person by person. Each line joins two models trained on the same people "
    "from the same seed.",
    source=book.source,
)
viz.say(
    f"The peek is worth {gap(*book.peek('skeleton-cnn'))} to the skeleton CNN, "
    f"{gap(*book.peek('pressure-cnn'))} to the pressure CNN and "
    f"{gap(*book.peek('hybrid-3step'))} to the 3-step model, which peeks in each of its three "
    "stages. Only the first of these is an exact pair. The other two compare runs on different "
    "machines, which round differently, so they include as much luck as a change of seed. "
    "Set all that against the gain that the paper credits to fusion: "
    f"{claimed - book.published['table_5']['skeleton-cnn']['accuracy']:.1f} points."
)

# %% [markdown]
# ## Encoders and their sizes
#
# Beside the chapter's CNN, the paper tries two other ways to read a skeleton. `SkeletonGRU` goes
# through the window one frame at a time with four recurrent layers, and keeps their last state.
# `SkeletonInception` answers a weakness of the picture: the left and right knees are four columns
# apart, too far for one small filter. Its layers run three filters side by side, with their cells
# 1, 2 and 3 apart.
#
# These rows follow the paper's protocol. To save time, the variants were scored
# on a few people only, so compare along the column that every row fills, and read little into
# gaps of a few points. The parameter counts are a firmer test, of whether we built the same
# networks.

# %% tags=["remove-input"]
viz.show(
    book.encoders(table=1),
    "The paper's Table 1 beside ours: three skeleton encoders, on all 32 joints and on 12.",
    source=book.source,
)
viz.show(
    book.encoders(table=2),
    "The paper's Table 2 beside ours: the size of the pressure code, which is 100 in pressure-cnn.",
    source=book.source,
)

# %% [markdown]
# ## Gait by gait, and the subject 12 test

# %% tags=["remove-input"]
viz.show(
    book.classes(),
    "The paper's Tables 3, 4 and 6 under its protocol, each cell as paper / ours. The first "
    "column looks good even for pressure; sensitivity shows how it really does.",
    source=book.source,
)
matrices = {
    m: book.paper.confusion(m) for m in ("skeleton-cnn", "pressure-cnn", "hybrid-3step")
}
matrices["hybrid-3step, subject 12"] = book.paper.confusion(
    "hybrid-3step", task="final test"
)
viz.show(
    viz.confusion_figure(matrices),
    "Our version of the paper's Figure 4, under its protocol. Look for gaits that the skeleton "
    "confuses and the footprints do not: only there can fusion help.",
    source=book.source,
)
people = book.honest.per_fold("hybrid-3step")
viz.say(
    f"The paper ends by training on people 1 to 11 and scoring {book.published['subject_12']}% on "
    f"person 12. We get {book.paper.value('hybrid-3step', task='final test'):.1%} when person 12 "
    f"picks the epoch and {people['12']:.1%} when person 11 picks it and so is left out of "
    "training. But that honest test gives anything "
    f"from {people.min():.1%} (person {people.idxmin()}) to {people.max():.1%} (person "
    f"{people.idxmax()}). A test on one person says as much about the person as about the model."
)

# %% [markdown]
# ## The short recipe, on everyone
#
# The chapter's default run differs from `full` in four ways. It has a lighter pressure encoder, for speed.
# That and its number of epochs were chosen with the default run's own scores in view, and then
# checked on other simulated people. Those scores were in view too when we decided against a still shorter
# schedule for the skeleton. The default also scales each joint on its own, its
# learning rate rises and then falls, and it trains for fewer epochs, gently when fusing. We chose those three on four other
# simulated people (the `jun` cohort with seed 1), among about twenty trials of scalings and schedules. The
# network was further behind the baseline on those four than it is here. The
# default scores four people, so here is the same recipe on all twelve, simulated and real.

# %% tags=["remove-input"]
short = {
    f"{words} (%)": gaitbook.recorded(f"skeleton_pressure_{name}_subject_quick")
    for words, name in (("simulated", "simulated"), ("real", "jun-azure"))
}
viz.say(provenance(*short.values()))
viz.show(
    pd.DataFrame({k: viz.score_table(run)["accuracy (%)"] for k, run in short.items()}),
    "The quick profile under the honest protocol. Set the real column against the first table.",
    source="simulated walkers and jun-azure (real data), recorded quick runs",
)
viz.say(
    "\n".join(
        f"- On {words.removesuffix(' (%)')} people, {verdict(run, 'hybrid-3step', 'linear')}"
        for words, run in short.items()
    )
)

# %% [markdown]
# ## Where we depart from the paper
#
# The paper leaves several choices open. Its schedule is too long for a CPU, so `full` trains for
# fewer epochs, which we chose by how long they take and not by their scores. Any of these may
# explain a gap between its figures and ours. We have not run the `paper` profile, which restores
# the schedule.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Cleaning | Removes the idle start; gives no rule. | Keeps what follows the last moment at which the pelvis is within 0.2 m of its rearmost point. |
# | Scaling | To between 0 and 1; does not say over what. | Each axis of each walk, and each image, on its own. `quick` scales each joint. |
# | Flip | Reverses the sideways axis. | Also swaps left and right joints. |
# | Window when predicting | Not stated. | The middle 50 frames. |
# | Skeleton code | Size not stated. | 200, which gives its parameter counts. |
# | Inception | Strides of 1, 2 and 3, whose outputs differ in size and cannot be stacked. | Kernels of 3 by 3 with dilations of 1, 2 and 3, and ReLUs; a pooling after each layer, which gives its parameter counts. |
# | Schedule | Adam at $10^{-4}$, up to 200 epochs; no patience or $\lambda$ stated. | Adam at $10^{-3}$. `full` trains 30 epochs for skeletons and 1-step, 12 for pressure, and 8 to fuse trained encoders. It runs them all and keeps the best. |
# | Choice of epoch | On the scored person; not stated for subject 12. | The same, subject 12 included, under `paper`; on another person under `subject`. |
# | Baseline | None. | Logistic regression. It needs no validation person, so under `subject` it trains on that person too. |
