# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 4. Five questions about one stride
#
# A doctor who watches you walk does not give one verdict. They run down a list: do the toes point
# out, are the feet flat, is the head carried forward? You may have none of these or several, and
# most are rare. This chapter rebuilds a method by Jeon, Lee and Koo [[1]](#References) that answers five such
# questions from one gait cycle. On the way it meets the main trap of screening: a test can find
# nearly every case and still be wrong most times that it speaks.
#
# **You will learn to**
#
# - describe a stride so that place, direction and body size drop out;
# - compress it with variational autoencoders, and train sixteen of them as one;
# - train and score a classifier on rare classes, and choose its threshold without peeking;
# - work out what an alarm is worth when few people have the condition.
#
# **Time:** about an hour to read, and under two minutes to run with the default settings.
#
# **You need:** [gait cycles](01_gait_data.ipynb), [held-out people](02_honest_evaluation.ipynb),
# and the networks of [the skeleton chapter](03_skeleton_pressure.ipynb).

# %% tags=["parameters"]
dataset = "auto"  # auto, simulated, jun-azure, or a folder with a manifest
profile = "quick"  # smoke, quick, full or paper
methods = "all"  # or some names: "linear,agfv"
protocol = "subject"  # paper reads the thresholds off the scored people
folds = None  # how many of the four folds to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
from gaitnb import course, datasets, evaluation, viz
from gaitnb.course import jeon
from gaitnb.models import anomalous_features as nets

run = course.start("anomalous_features", globals())  # checks and loads
data = run.data

# %% tags=["remove-input"]
course.introduce(run)

# %% [markdown]
# ## The clinical question
#
# The paper recorded 488 members of the public in a motion-capture laboratory. An orthopaedic doctor
# watched a video of each and noted five **features**:
#
# | Feature | What the doctor sees |
# |---|---|
# | toe-out | The feet point outwards. |
# | hindfoot valgus | The heel tilts outwards. |
# | pes planus | The arches are flat. |
# | genu varum | The legs bow. |
# | forward head | The head is carried in front of the shoulders. |
#
# Could a program make the same notes, and so pick out who should see a doctor?
#
# Those recordings are not public, so **nothing here is run on the paper's data**. The simulator has
# a cohort of the same design: 488 people, each with any number of the five features. And
# `jun-azure` is real: 12 people who walk normally and imitate five pathological gaits before a
# depth camera. There we take the five gaits as the five outputs. **That is the paper's method on
# another task**, with larger signs, a poorer sensor, and never two features at once. Once you have
# fetched it, it is the default; set `dataset = "simulated"` to see features that are really rare.

# %%
has = datasets.feature_table(data)  # a row per walk, and a column per feature
print((100 * has.mean()).round(1).rename("% of walks").to_frame())

# %% [markdown]
# Look at those shares. A model that always says no is right about each feature most of the time, so
# accuracy will be useless here.
#
# ## From a walk to 4,848 numbers
#
# Every recording first becomes the same **stick figure** of 19 points, joined by 16 segments. Then:
#
# 1. **Cut** a cycle from one right heel strike to the next.
# 2. **Turn** it so that the pelvis travels along $x$.
# 3. **Stretch** it to 101 frames, one for each percent.
# 4. Keep only each segment's **direction**. For a segment from $a$ to $b$ that is
#
# $$
# u = \frac{b - a}{\lVert b - a \rVert}.
# $$
#
# The three parts of $u$ are the cosines of its angles to the axes, hence **direction cosines**.
# Subtracting removes where the person is, dividing removes how tall they are, and the turn has
# removed which way they went. The model cannot be distracted by what it is never shown.

# %%
cycles = nets.gait_vectors(data)
frames, segments, axes = cycles[0]["cosines"].values.shape
print(
    f"{len(cycles):,} cycles of {frames} x {segments} x {axes} = {frames * segments * axes:,} values"
)

# %% tags=["remove-input"]
viz.show(
    viz.gait_vector_figure(cycles),
    "One gait vector. In the first panel, left and right limbs swing in turn. A row that is white "
    "in all three panels is a segment that the sensor did not measure, such as a Kinect's heel.",
    source=data.source,
)

# %% [markdown]
# Something is lost, too. A stick has no twist about its own length, and the stride's duration has
# gone. A flat arch is nowhere in these numbers: it can show only through what it does to the rest.
#
# ## The idea: compress first, then classify
#
# The paper has 19 people with a forward head, and 4,848 numbers for each stride. A classifier with
# so many inputs can tell any 19 people from the rest, for the wrong reasons. So the work is split.
# The large networks learn from *all* the strides, with no labels, to sum each one up in 256 numbers.
# Only a small network then meets the labels.

# %% tags=["remove-input"]
boxes = {
    "gait vector\n4,848": (0, 1),
    "trunk\n303 to 16": (1, 0),
    "14 more\nencoders": (1, 1),
    "right foot\n303 to 16": (1, 2),
    "latent values\n256": (2, 1),
    "hidden layer\n64": (3, 1),
    "a score for\neach feature": (4, 1),
}
arrows = [(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (3, 4), (4, 5), (5, 6)]
viz.show(
    viz.flow_diagram(boxes, arrows),
    "Each segment has an encoder of its own. Its decoder is needed only while it trains.",
)

# %% [markdown]
# ### A variational autoencoder
#
# An autoencoder squeezes its input $x$ into a short code $z$, and learns by rebuilding $x$ from it.
# A **variational** one (VAE) [[2]](#References) makes the code noisy. Its encoder gives a mean $\mu$ and a spread
# $\sigma$ for each latent value, and the decoder $D$ gets $z = \mu + \sigma\varepsilon$, with fresh
# noise $\varepsilon$ each time. The loss is
#
# $$
# L = \tfrac12 \lVert x - D(z) \rVert^2 + \tfrac12 \sum_j \big(\mu_j^2 + \sigma_j^2 - \log \sigma_j^2 - 1\big).
# $$
#
# The first term wants an exact copy. The second, the Kullback-Leibler divergence, is zero only for
# $\mu = 0$ and $\sigma = 1$, a code that says nothing. So information has a price, and a latent
# value is used only if it buys a better copy. Nearby codes must decode alike too, since the noise
# confuses them.

# %% tags=["remove-input"]
viz.show_source(nets.StackedVAE, nets.vae_loss)

# %% [markdown]
# ### Sixteen for the price of one loop
#
# Sixteen networks of one shape need not be trained in turn. Stack their weights into a tensor of
# (16, inputs, outputs), and one **batched matrix product** computes a layer of all of them. They
# share no weight and their losses are added, so each gets exactly the gradient that it would get
# alone.

# %% tags=["remove-input"]
viz.show_source(nets.StackedLinear)

# %% [markdown]
# We deal the people into four folds, and train the VAEs on all but the first.

# %%
splits = evaluation.folds_of_people(cycles, 4, run.parameters.protocol)
training, strangers = (
    cycles.where(subject=p) for p in (splits[0].train, splits[0].test)
)
encoder = nets.GaitEncoder(**jeon.settings(run, "vae"))
caption = "The VAEs' loss. An epoch is 20 steps."
with viz.LiveCurve("loss (nats)", caption=caption, source=run.data.source) as curve:
    encoder.fit(training, on_epoch=curve)

used = (encoder.transform(training).std(axis=0) > 0.3).sum()
print(f"{used} of the 256 latent values vary by more than 0.3 between cycles.")
print(
    f"A stranger's segments are rebuilt to within {encoder.error_deg(strangers):.1f} degrees."
)

# %% [markdown]
# What does a latent value mean? Nobody told the network, so the only way to know is to change one
# and decode.

# %% tags=["hide-input"]
viz.explore_latent(
    encoder,
    strangers,
    "One latent value of one segment is set, and the rest of the body is as measured. The curves "
    "show how that segment differs from the value 0. Is it a wider swing, a lean or a change of "
    "timing? They are jagged because the decoder is never told which frames are neighbours. "
    "In JupyterLab you can choose any segment, and values of lower rank, which vary less.",
)

# %% [markdown]
# ## A loss for rare features
#
# The classifier ends in one **sigmoid** for each feature, and not in a softmax, because the
# features do not exclude each other. The scores $p_k$, each from 0 to 1, are the paper's
# **anomalous gait feature vector** (AGFV).
#
# With ordinary cross-entropy, a feature that 4% of people have is cheap to ignore. So each class is
# weighted by the other's share. With $y_k = 1$ for a person who has feature $k$, and $\gamma_k$ the
# share of training cycles that do not,
#
# $$
# L = -\sum_k \Big( \gamma_k\, y_k \log p_k + (1 - \gamma_k)(1 - y_k) \log (1 - p_k) \Big).
# $$
#
# At 4%, one miss now costs as much as 24 false alarms. The price is that $p_k$ is no longer the
# chance of having the feature. It is that chance in a world where half of all people do.

# %% tags=["remove-input"]
viz.show_source(nets.weighted_loss)

# %% [markdown]
# ## Score it on new people
#
# | Method | Idea |
# |---|---|
# | `agfv` | The paper's method. |
# | `agfv-unweighted` | The same encoder, with the class weights taken away. |
# | `agfv-one-vae` | One VAE from all 4,848 values to 256, which the paper tried and dropped. `quick` skips it. |
# | `nguyen` [[3]](#References) | The paper's baseline. Autoencoders learn normal postures only, and whatever they rebuild badly is called abnormal. |
# | `linear` | Our addition: logistic regression on the cosines, with equal classes, untuned. |

# %%
from dataclasses import replace

head = jeon.settings(run, "classifier")
candidates = {
    "linear": nets.LinearDetector(),
    "nguyen": nets.Nguyen(**jeon.settings(run, "nguyen")),
    "agfv": nets.AGFV(encoder=encoder, **head),
    "agfv-unweighted": nets.AGFV(encoder=encoder, weighted=False, **head),
    "agfv-one-vae": nets.AGFV(
        encoder=replace(encoder, count=1, hidden=4 * encoder.hidden), **head
    ),
}
predictions = run.predict(candidates, splits[: run.folds], data=cycles)
answers = evaluation.feature_answers(predictions)  # a row per cycle and feature
run.record(evaluation.feature_rows(answers))

# %% [markdown]
# Each fold fits its own encoder, so the scored people are new to the VAEs as well. We ask two
# things of each feature. **Sensitivity** is the share of those who have it that are found, and
# **specificity** the share of the others that are left in peace. Their mean is the **balanced
# accuracy**, which is 50% for any answer that ignores the walk, however rare the feature.

# %% tags=["hide-input"]
best = "agfv" if "agfv" in run.methods else run.methods[0]
own = answers[answers["method"] == best]
viz.show(
    jeon.means(run.results),
    f"This run, at the {run.parameters.profile} profile: means over the features, with a score of "
    "0.5 or more as a yes. Brackets give a 95% interval from resampling people.",
    source=data.source,
)
viz.show(
    viz.score_histograms(own),
    f"The scores of {best} before the sigmoid, where 0 becomes 0.5. Each group's bars add up to "
    "100%, which hides how few the orange cycles are. Where the two overlap, no threshold is right.",
    source=data.source,
)
viz.explore_people(
    cycles,
    own,
    f"A held-out person beside the mean of their {best} scores, from 0 in the middle to 1 at the "
    "rim. A star marks each feature that they have. Can you see it in the walk?",
)

# %% [markdown]
# ## Where to draw the line
#
# Nothing obliges us to cut at 0.5. A lower threshold finds more cases and raises more false alarms.
# The **ROC curve** traces that trade for every threshold. The area under it, the **AUC**, is the
# chance that a cycle with the feature outscores one without, so it judges the order of the scores
# and no threshold at all.

# %% tags=["hide-input"]
viz.show(
    viz.roc_figure(answers),
    "The top left corner is perfect, and the diagonal is guessing. A dot marks a score of 0.5. Two "
    "methods on the same curve with different dots know the same, and differ only in caution.",
    source=data.source,
)
viz.explore_threshold(
    own,
    "Drag the threshold, and watch the second line of the title. In JupyterLab you can change the "
    "feature and the prevalence too.",
    prevalence=0.039,
    source=data.source,
)

# %% [markdown]
# The paper names two **operating points**: the threshold that finds 95% of cases, for a first
# screening, and the one of **equal error**, where sensitivity and specificity meet. It reads both
# off the ROC curve of the scored people. A clinic cannot do that, since it must set its threshold
# before the patient arrives.
#
# So our methods choose on their training people. A network is too sure of those that it has
# learnt from, so each method deals them into three groups and scores each group with a classifier
# trained on the other two. The thresholds come from those scores. Set `protocol` to `paper` to peek
# instead.
#
# Last, a person walks more than one stride, and their cycles can **vote**. The paper asks for three
# of four, and we for more than half.

# %% tags=["hide-input"]
viz.show(
    jeon.operating_points({"this run": run.results}, best),
    f"Means over the features for {best}. Does the threshold that was meant to find 95% of cases "
    "do so? Under the paper's protocol it must, since it is read off these same people.",
    source=data.source,
)
for name in {"agfv", "agfv-one-vae"}.intersection(run.methods):
    fitted = evaluation.fit_fold(candidates[name].encoder, cycles, splits[0])  # cached
    error = fitted.error_deg(strangers)
    run.record([{"method": name, "metric": "reconstruction_error_deg", "value": error}])
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# ## What is an alarm worth?
#
# Sensitivity and specificity describe the test. A person who has been flagged asks something else:
# how likely is it that *I* have this? That is the **positive predictive value**, and it depends on
# the **prevalence** $\pi$, the share of people who have the feature:
#
# $$
# \text{PPV} = \frac{\text{sensitivity} \cdot \pi}{\text{sensitivity} \cdot \pi + (1 - \text{specificity})(1 - \pi)}.
# $$
#
# The paper does not report it, but its tables give all that we need.

# %% tags=["remove-input"]
worth = jeon.papers_predictive_values()
viz.show(
    worth.map("{:.1%}".format),
    "The first three columns are the paper's. The last follows from them.",
    source="the paper's own",
)
found, quiet, share, right = worth.loc["forward-head"]
viz.say(
    f"Take its best result, the forward head. Of 1,000 people, {1000 * share:.0f} have one, and "
    f"the test finds {1000 * share * found:.0f}. But it also flags "
    f"{1000 * (1 - share) * (1 - quiet):.0f} of the others. So only **{right:.0%}** of its alarms "
    "are right. That can still be useful, if a second look is cheap and the first frightens nobody."
)

# %% [markdown]
# ## The paper against this book
#
# This section reads two recorded `full` runs, and stays the same whatever you chose above. **The
# data differ from the paper's**, so compare the order of the methods and not their levels. Each
# run is one seed, and these commands make them again:

# %% tags=["remove-input"]
from gaitnb.course.verdicts import provenance

simulated = course.recorded("anomalous_features_simulated_subject")
real = course.recorded("anomalous_features_jun-azure_subject")
runs = {"simulated": simulated, "real": real}
on_simulated = "simulated walkers, recorded full run"
on_real = "jun-azure (real data), recorded full run"
viz.say(provenance(simulated, real))
for method in ("agfv", "nguyen"):
    viz.show(
        jeon.table_two(simulated, method),
        f"The paper's Table II for {method}, each cell as paper / ours.",
        source=f"the paper's own; {on_simulated}",
    )
viz.show(
    jeon.means(simulated),
    "Every method, as means over the features.",
    source=on_simulated,
)
viz.show(jeon.means(real), "The same on the other task.", source=on_real)
viz.show(
    jeon.by_feature(real, "agfv"), "The paper's method, gait by gait.", source=on_real
)
for name, recorded in runs.items():
    score = {m: recorded.value(m, "balanced_accuracy") for m in candidates}
    error = {
        m: recorded.value(m, "reconstruction_error_deg")
        for m in ("agfv", "agfv-one-vae")
    }
    viz.say(
        f"**On {name} data** `agfv` reaches {score['agfv']:.1%}, `linear` {score['linear']:.1%} "
        f"and `nguyen` {score['nguyen']:.1%}. Sixteen VAEs rebuild the first fold's strangers to "
        f"within {error['agfv']:.1f} degrees, and one large VAE to within "
        f"{error['agfv-one-vae']:.1f}; with that one the classifier reaches "
        f"{score['agfv-one-vae']:.1%}."
    )

# %% [markdown]
# The contest with `nguyen` was never even. It learns from normal walks only, and our version of it has one
# score for all five questions, so a person with bow legs counts against it when the question is about flat feet.
# `linear` is the rival that says whether the VAEs earn their keep.
#
# ### The weights and the thresholds

# %% tags=["remove-input"]
viz.show(
    jeon.weights(simulated),
    "With and without the class weights. The features run from the commonest to the rarest.",
    source=on_simulated,
)
for name, recorded in runs.items():
    gain = {
        metric: recorded.value("agfv", metric)
        - recorded.value("agfv-unweighted", metric)
        for metric in ("sensitivity", "specificity", "auc")
    }
    viz.say(
        f"**On {name} data** the weights change sensitivity by {100 * gain['sensitivity']:+.1f} "
        f"points, specificity by {100 * gain['specificity']:+.1f}, and the AUC by "
        f"{gain['auc']:+.3f}."
    )
viz.show(
    jeon.operating_points(runs, "agfv", paper=True),
    "Means over the features for agfv. The paper's thresholds come from its scored people, which "
    "makes its first row true by construction. Ours come from the training people.",
    source=f"the paper's own; {on_simulated}; {on_real}",
)

# %% [markdown]
# Weights mostly slide a model along its ROC curve, as a lower threshold would. They add no
# information, so expect little of them in the AUC. (They also make a rare feature's loss smaller
# beside the weight penalty, so the two models are not regularised quite alike.)
#
# ### Where we depart from the paper
#
# We chose the classifier's schedule among four, on simulated people other than the scored ones.
# Nothing was tuned on `jun-azure`. We have not run the `paper` profile.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Data | 488 people and a doctor's labels. | Simulated walkers, and `jun-azure` as another task. |
# | Points and segments | Named only in a figure that our copy lacks. | Our choice. A point that a sensor lacks lies on its neighbour, and that segment's cosines are 0. |
# | Cycles | Two right cycles from each of two walks. | Up to two from each walk; a left cycle, started at its right strike, if there is no right one. |
# | VAE | Layer sizes and scaling not given. | One hidden layer of 128 (512 for the large one). Each segment and axis is scaled by the training people's spread. |
# | Loss | Printed with label and score exchanged. | The label multiplies the logarithm. |
# | Schedule | Up to 100,000 steps. | `full`: 1,500 for the VAEs and 2,000 for the classifier, in batches of 64, with a small weight penalty. |
# | Folds | Four, by person; means over folds. | Dealt so that each has its share of the rare features; figures over all four together. |
# | `nguyen` | Its authors' program; no threshold given. | Written from their description. One model serves all features; the paper may have trained one for each. Each axis's error is divided by its mean on normal gait. Its "0.5" is the training people's equal error. |
#
# ## What the result does not mean
#
# **A simulated feature is not a real one.** The simulator either gives a person a feature
# or does not. In life, feet turn out by every amount, and a doctor draws a line that another doctor
# would draw elsewhere. How large our features are was our choice, so a score near the paper's is no
# replication.
#
# **Twelve actors are not a population.** In `jun-azure` everyone performs every gait, so each is a
# sixth of the walks. Its precision would not survive a waiting room.
#
# **A score is not a severity.** 0.9 means that the classifier is surer, and not that the foot is
# flatter. Nor is it a probability, for the reason given above.
#
# **A feature is not a disease.** The paper's volunteers were healthy. This is no diagnostic tool.

# %% [markdown]
# ## The checklist
#
# How this run answers [the questions that we put to any score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input"]
course.show_checklist(run)

# %% [markdown]
# ## Exercises
#
# Start with [the checked tasks](exercises/index.md#Five-questions-about-one-stride), which
# `gaitnb assign anomalous_features --out .` writes as a notebook. These go further, in this one:
#
# 1. **Invariance** (15 minutes). Use `data.map` to double every skeleton and turn it by a right
#    angle. Check that `gait_vectors` gives the same cosines. Which change to a walk does alter them?
# 2. **Undo the weights** (20 minutes). Add $\log((1 - \gamma_k) / \gamma_k)$ to the `score` of `agfv`
#    in `answers`, and call `evaluation.feature_scores`. How close is that to `agfv-unweighted`?
# 3. **A linear encoder** (25 minutes). Replace each VAE by 16 principal components. Compare the
#    error in degrees, and then the balanced accuracy.
# 4. **Who knows what?** (20 minutes). Fit a logistic regression to one segment's 16 latent values at
#    a time. Which segment knows most about each feature, and would a doctor look there?
# 5. **Think** (10 minutes). A school wants to screen 2,000 children for a feature that 1% have, and
#    can examine 100 of them. What specificity does it need?
#
# ## References
#
# 1. S. Jeon, K. M. Lee and S. Koo, "Anomalous Gait Feature Classification From 3-D Motion Capture
#    Data", *IEEE Journal of Biomedical and Health Informatics*, 2022,
#    doi:10.1109/JBHI.2021.3101549.
# 2. D. P. Kingma and M. Welling, "Auto-Encoding Variational Bayes", arXiv:1312.6114, 2013.
# 3. T. N. Nguyen, H. H. Huynh and J. Meunier, "Estimating skeleton-based gait abnormality index by
#    sparse deep auto-encoder", *IEEE ICCE*, 2018.
