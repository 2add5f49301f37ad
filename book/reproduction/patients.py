# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Real patients
#
# This page has every figure behind [chapter 10](../10_patients.ipynb). It trains nothing, and reads
# recorded `full` runs on the two real data sets. Each is one seed, and these commands make them again:

# %% tags=["remove-input"]
from gaitbook import viz
from gaitbook.chapters.patients import patient_tables
from gaitbook.reporting.verdicts import provenance

book = patient_tables.Recorded()
viz.say(provenance(book.parkinson, book.injuries))

# %% [markdown]
# ## What was tried
#
# Seven designs read the forces: `linear`, `forest`, `cnn`, `cnn-adversary`, `cnn-wide`, `together` and
# `together-wide`. Those are all that we ran, and each has one set of settings. The CNN's come from
# `bone-net`, and from one earlier trial of such a network on `gaitpdb`. We added the wide ones, the means and the
# forest after seeing the scores of `linear` and `cnn` on these same folds, so the best row of a table is
# partly lucky. `chosen` holds out three parts of each fold's training people, and takes the design whose
# probabilities are best there.

# %% tags=["remove-input"]
runs = {"gaitpdb": book.parkinson, "slijepcevic": book.injuries}
for name, results in runs.items():
    columns = {
        "each person": {},
        "each recording": {"split": "person", "unit": "recording"},
    }
    picked = [
        row for row in results.content["results"] if row["metric"] == "folds_chosen"
    ]
    viz.show(
        patient_tables.scores(results, columns, "accuracy"),
        "Accuracy in percent over ten folds of people, with 95% intervals over people. "
        "The folds chose "
        + ", ".join(f"{row['of']} ({row['value']})" for row in picked)
        + ".",
        source=f"{name} (real patients), recorded full run",
    )
stored = book.published["slijepcevic"]
viz.say(
    f"The repository of Slijepcevic et al. stores {stored['SVM']}% for an SVM, {stored['MLP']}% for a "
    f"perceptron and {stored['CNN']}% for a CNN, for each recording and with people held out. Set those "
    "against the last column. We have not seen the paper's own table."
)

# %% [markdown]
# ## Parkinson's disease

# %% tags=["remove-input"]
source = "gaitpdb (real patients), recorded full run"
viz.say(
    "The audit:\n\n"
    + "\n".join(f"- {text}" for text in book.parkinson.content["warnings"])
)
patient_tables.show_splits(book.parkinson, source)
patient_tables.show_speed(book.parkinson, source)
patient_tables.show_use(book.parkinson, source)
patient_tables.show_evidence(book.parkinson, source)

# %% [markdown]
# ## Injured legs
#
# The chapter has the four classes, the matched set and the evidence.

# %% tags=["remove-input"]
source = "slijepcevic (real patients), recorded full run"
patient_tables.show_splits(book.injuries, source)
patient_tables.show_use(book.injuries, source)

# %% [markdown]
# ## Where we depart from the papers
#
# | Topic | The paper | This book |
# |---|---|---|
# | Walks of `gaitpdb` | All 306, with a second task in some. | Each person's usual walk, less the repeated one. So we cannot run their split by file, and deal windows instead, of which two parts in five are scored. |
# | Its network | 18 parallel CNNs, one for each signal. | One small CNN. We did not rebuild theirs, so the gap to 98.7% may not all be the split. |
# | People | Each name is a person. | Those of one label and timed test, within a year and 5 kg of each other, are one. |
# | Forces of `slijepcevic` | The first is called fore-aft. | We call the second so, since it is the one that brakes and pushes. |
# | Its explanations | Relevance propagated back through the layers. | The terms of a linear model. |
#
# ## "None of these"
#
# A useful flag would catch 75% of the walks in a gait that the model never saw, and at most 10% of those
# in a known one. **Ours raises few enough false alarms, but catches too few new gaits.** A third of the people are held out at a time. For the new camera
# (`jun-kinect2`), the markers (`schreiber`) and the other simulated gaits, the model trains on everybody.

# %% tags=["remove-input"]
viz.show(
    book.unfamiliar(by_gait=True),
    "The percentage of walks that are flagged. Which new gaits pass for known ones?",
    source="jun-azure, jun-kinect2 and schreiber (real data) and simulated walkers, recorded by "
    + book.flags.content["command"],
)

# %% [markdown]
# Normal walking lies among the mild forms of every limp, so a model that has never seen it still finds it
# familiar. And the region that twelve actors need is wide enough for most of the simulator's other gaits.
#
# We tried about 130 variants of five kinds of rule on these same data: the network's confidence, distances
# among its inputs and its features, its nearest neighbours, a second network that is trained on distorted
# walks, and distances among plain angles. The rules on the network's features took another camera for
# another gait. We kept the last kind, and set its margin so that the new camera and the markers stay under
# 10%. So those two figures are no blind test.
