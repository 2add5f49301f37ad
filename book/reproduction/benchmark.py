# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The benchmark
#
# This page holds the recorded runs behind [chapter 9](../09_benchmark.ipynb), and trains nothing. The
# first holds out each person of `jun-azure` in turn. The second trains on all of them, and scores
# our sample of `jun-kinect2`. The third does that for `bone-net` alone, on the whole set. These
# commands make them again:

# %% tags=["remove-input"]
from gaitbook import viz
from gaitbook.chapters.benchmark import contest as benchmark
from gaitbook.chapters.benchmark import figures
from gaitbook.reporting.verdicts import WORDING, provenance, published, verdict

book = benchmark.Recorded()
viz.say(provenance(book.within, book.across, book.whole))

# %% [markdown]
# ## New people

# %% tags=["remove-input"]
viz.show(
    benchmark.ranking(book.within),
    "Each of 12 people held out in turn. bone-net is the mean of three seeds, and the others have "
    "one. Brackets give 95% intervals over people.",
    source=book.source,
    wrap=True,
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
    f"{theirs['quoted_for_jun']}% for the data's authors. {WORDING}"
)

# %% [markdown]
# ## Did every rival finish?
#
# The four networks on whole walks share one recipe, which we tried once, for 12 epochs, on the
# training people and the validation person of one fold. That person is scored in another fold, so
# the rivals had a small peek too. Each joint is taken from the pelvis, and standardised by the training
# people. Adam's rate rises to 0.002 and falls again over 25 epochs, or 20 for the GRU, which is
# much the slowest. The validation person picks the epoch. The methods on cycles keep the schedules
# of their own chapters.
#
# The GRU's loss was still falling when its epochs ran out, so it has a score and no rank. With
# more of them it might do better.

# %% tags=["remove-input"]
viz.show(
    figures.curves_figure(benchmark.loss_curves(book.within)),
    "The training loss in a typical fold. For a method with two networks, it is that of the less "
    "finished one. A falling learning rate flattens any curve, so level does not mean that a "
    "longer schedule could gain nothing.",
    source=book.source,
)
viz.show(
    benchmark.costs(book.within),
    "Size and speed, as medians on one thread. The late fall is the share of the loss's whole fall "
    "that came in the last 20% of the epochs. Above 5%, a network gets no rank.",
    source=book.source,
)

# %% [markdown]
# ## Another camera

# %% tags=["remove-input"]
viz.show(
    book.transfer(),
    "Trained on jun-azure alone. Does the order within one laboratory survive the move?",
    source=book.both,
)
viz.say(
    f"{book.whole_set()} The same group recorded both sets, and we cannot tell whether anyone is "
    "in both."
)

# %% [markdown]
# Standardised joints suit one laboratory and travel badly: several networks that read them fall to
# chance here. The likely reason is that the two cameras place some joints differently, by many times
# the spread that the training people showed.
#
# ## The ablation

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
# ## How much did we peek?
#
# Choosing a design is [peeking too](../02_honest_evaluation.ipynb#What-does-a-peek-buy?). We began with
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
# ## Where the two new rivals depart from their papers
#
# | Method | Its paper | This book |
# |---|---|---|
# | `st-gcn` | Nine blocks of up to 256 channels, and a mean over time and joints. | Three blocks of up to 64 channels on 12 joints. The mean is over time alone, and chapter 3's classifier follows. |
# | `minirocket` | Dilations fitted to one length; half of the convolutions padded; thresholds from one example each. | Dilations of 1 to 6; all padded; 20 thresholds from eight walks together. It learns mirror images too. |
