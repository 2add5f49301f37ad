# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 8. Is this your usual walk? Anomaly detection with an LSTM

# %% [markdown]
# Every chapter so far has asked what is true of people in general. A phone can ask something
# easier: is its *owner* walking as they did last month? An old injury is then part of normal, and
# nobody else's data is needed. This chapter rebuilds a detector by Bonetto and colleagues [[1]](#References), from
# a phone's raw sensors and video to a verdict on each stride. The paper reports 100%. We will ask
# what that number was measured on, and what is left of it when the anomaly is a new one.
#
# **You will learn to**
#
# - find steps in an accelerometer that is worn any way up;
# - measure a camera's turning from its pictures, and line its clock up with a gyroscope's;
# - use the state of an LSTM autoencoder as features;
# - test a detector on new walks, and on a kind of anomaly that it has never met.
#
# **Time:** about an hour to read, half a minute to run on two cores, and half an hour for the lab.
#
# **You need:** [gait events](01_gait_data.ipynb), [sensitivity and specificity](04_anomalous_features.ipynb),
# and [what an IMU measures](07_imu_position.ipynb).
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
dataset = "auto"  # auto, simulated, dsads, or a folder with a manifest
profile = "auto"  # smoke, quick, full or paper; auto is quick, or full for your study
methods = "all"  # or some names: "svm,one-class"
protocol = "subject"  # subject (held-out walks) or paper (shuffled cycles)
folds = None  # how many quarters of the walks to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
import torch
from torch import Tensor, nn
from torch.nn.functional import mse_loss

import gaitbook
from gaitbook import viz
from gaitbook.chapters.phone_anomaly import bonetto, figures
from gaitnb import evaluation, segment, simulate
from gaitnb.models import phone_anomaly as nets
from gaitnb.models.phone_anomaly import PeepholeLSTM, image_shape
from gaitnb.models.phone_anomaly.detector import divide

run = gaitbook.start(
    "phone_anomaly", globals()
)  # checks the parameters, loads the data
data = run.data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# Parkinson's disease, a small stroke or early dementia can change a walk before anyone remarks on
# it. For the paper, one healthy young man strapped a phone to his chest, walked normally 141 times,
# and acted out such changes 61 times.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(["shuffling", "hemiplegic", "cautious", "trunk-posture"]),
    "Four changes, each under the same walker's normal stride in green. A phone on the chest feels "
    "only what they do to the trunk.",
    source="simulated walkers",
)

# %% [markdown]
# **Nothing here is run on his recordings.** The simulator has one person with the same numbers of
# walks, and four anomalies. As a real stand-in we take the torso sensor of each person in `dsads`,
# and call level walking normal, and stairs and an inclined treadmill anomalous. **That is a change
# of terrain, not an illness.** Its "walks" are five-second segments of one long recording per
# activity, with no video. The third source is you: see the lab at the end.

# %% tags=["lesson"]
print(data.index.groupby(["label", "pattern"]).size().rename("walks").to_frame())

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.signals_figure(data[0]),
    "Five seconds of the first walk. Each step jolts the phone once: can you count them?",
    source=data.source,
)

# %% [markdown]
# ## From raw samples to steps

# %% [markdown]
# A phone delivers its samples when it gets round to it, so the times are uneven. We interpolate to
# 200 Hz, and remove everything above 40 Hz, which is mostly noise.
#
# Each step then pushes the trunk upward once. To find "upward" in a phone that may be worn upside
# down, take the slow part of the acceleration, which is gravity, and project on to it. The paper's
# **wavelet method** [[2]](#References) smooths that signal until one hump per step is left, and calls the top of
# each hump a foot strike.
#
# But the top of the hump is where the leg pushes hardest, some time *after* the heel has landed, so
# we put the strike 50 ms before it. Let us try that on a simulated walk, where we know the truth.

# %% tags=["lesson"]
walk = simulate.walk(duration_s=run.profile.sizes["clip_s"])
chest = simulate.imu(walk, "chest")

for name, events in (("true", walk.events), ("found", segment.detect_contacts(chest))):
    print(f"{name:<6}", [round(e.time_s, 2) for e in events if e.kind == "strike"])

# %% tags=["remove-input", "lesson"]
checks = gaitbook.recorded("phone_validation")
tags = {"group": "voisard", "class": "strike"}
viz.say(
    "These come a little early, because the lead was set on real people, and not on the simulator. "
    "On the real lower backs of `voisard`, in a recorded check, it finds "
    f"{checks.value('ours', 'found', **tags):.0%} of the strikes, with a median error of "
    f"{1000 * checks.value('ours', 'median_error_s', **tags):.0f} ms. We chose its settings on those "
    "people, so that is a little flattering. They walk evenly, too: "
    "[with pauses and turns](guide/phone.ipynb#Uneven-steps) it finds fewer."
)

# %% [markdown]
# ## The camera as a second gyroscope

# %% [markdown]
# The phone's camera faces forward, and the picture shakes as the chest turns. Three steps recover
# that turning from two neighbouring frames.
#
# 1. **SIFT** picks spots that are distinct enough to follow.
# 2. **Optical flow**, by Farneback's method, says where each has moved to.
# 3. If the camera has turned by $R$ and moved by $t$, each spot's two directions $p$ and $p'$ lie in
#    one plane with $t$. That is one equation for the **essential matrix** $E$:
#
# $$
# p'^\top E\, p = 0, \qquad E = [t]_\times R .
# $$
#
# Five spots are enough to solve it. Some spots are tracked wrongly, so **RANSAC** tries many sets of
# five and keeps the answer that most of the others agree with. $R$ then gives roll, pitch and yaw.
#
# A blank wall gives no spots. The answer there is NaN, a gap, because zero would claim that the
# camera stood still. And the video's clock is not the sensors', so we slide one signal along the
# other until they match best. We film the same simulated walk.

# %% tags=["lesson"]
clip = simulate.video(walk)
rotation = segment.camera_rotation(clip)
delay_s, match = segment.video_delay(rotation, chest, most_s=0.5)
print(
    f"The video's clock is {1000 * clip.start_s:.0f} ms ahead. We find {1000 * delay_s:.0f} ms."
)

# %% tags=["remove-input", "lesson", "slide"]
gyroscope = chest.select(["gyr_x", "gyr_y", "gyr_z"])
viz.show(
    figures.rotation_figure(clip, {"gyroscope": gyroscope, "from the video": rotation}),
    "The same turning, felt and seen. The green curves lie a little to the right: that is the delay.",
    source="simulated walkers",
)
agree = {
    group: "{:.2f} in roll, {:.2f} in pitch and {:.2f} in yaw".format(
        *(
            checks.value("camera", "correlation", group=group, of=a)
            for a in rotation.channels
        )
    )
    for group in ("simulated", "real")
}
viz.say(
    f"In a recorded check, the camera and the gyroscope correlate at {agree['simulated']} on a "
    f"simulated walk. On 36 **real** frames filmed from a car [3], they reach {agree['real']}. A "
    "real lens and a moving street are harder than a simulated room. The delay was fitted on the "
    "same second of film, so take those figures as rough."
)

# %% [markdown]
# ## Cycles

# %% [markdown]
# A cycle runs from one strike to the next but one, and is stretched to 200 frames. With video it
# has nine channels. The camera's rates lose their spikes and are summed into angles. A sum
# drifts, so each angle then loses the straight line that fits it best within the cycle. Without video, the six
# inertial channels do. Last, each method scales the channels by its own training cycles.
#
# The trunk does not tell us which foot struck, so every strike starts a cycle. **Each cycle shares
# half of its samples with the next.** Remember that.

# %%
cycles = nets.phone_cycles(data)
frames, channels = cycles[0]["cycle"].values.shape
print(f"{len(cycles):,} cycles of {channels} channels x {frames} frames,")
print(f"from {cycles.index['walk'].nunique()} of the {len(data)} walks")

# %% [markdown]
# ## The idea: learn normal, and read the memory

# %% [markdown]
# Normal walks are plentiful and anomalous ones are not. So the large network trains on normal
# cycles alone, as an autoencoder. It is an **LSTM**: a network that reads one frame at a time, and
# carries a memory from each to the next, with learned gates that say what to keep and what to forget.
# When it has read a cycle, that memory is its **state**. A small CNN then learns from labelled
# cycles to tell the state of a normal one from that of an anomalous one.

# %% tags=["remove-input", "lesson", "slide"]
boxes = {
    "cycle\n200 x 9": (0, 0.5),
    "two LSTM layers,\nboth directions": (1, 0.5),
    "linear decoder": (2, 0),
    "last state\n32 x 16 x 8": (2, 1),
    "the cycle again\n(normal only)": (3, 0),
    "CNN: normal\nor anomalous": (3, 1),
}
viz.show(
    viz.flow_diagram(boxes, [(0, 1), (1, 2), (1, 3), (2, 4), (3, 5)]),
    "The LSTM and its decoder train first. The sizes are the paper's.",
)

# %% [markdown]
# ## The layers

# %% [markdown]
# The paper's LSTM has 512 cells with **peepholes**, which let the gates see the memory. To run on a
# CPU we use fewer cells of PyTorch's own, and the `paper` profile restores the rest.

# %% tags=["from:gaitnb.models.phone_anomaly.networks"]
DROPOUT = 0.2


def two_layers(inputs: int, hidden: int, peepholes: bool) -> nn.Module:
    """PyTorch's own LSTM has no peepholes, but is many times faster."""
    if peepholes:
        return PeepholeLSTM(inputs, hidden)
    return nn.LSTM(inputs, hidden, num_layers=2, dropout=DROPOUT, batch_first=True)


# %% [markdown]
# One stack of two layers reads the cycle forward, and another backward. Each layer ends with two
# vectors, its output and its memory, which makes eight in the state.


# %% tags=["from:gaitnb.models.phone_anomaly.networks", "slide"]
class Seq2Seq(nn.Module):
    """Reads a cycle forward and backward, and rebuilds each frame from both."""

    def __init__(
        self, channels: int, hidden: int = 512, peepholes: bool = True
    ) -> None:
        super().__init__()
        self.onward = two_layers(channels, hidden, peepholes)
        self.backward = two_layers(channels, hidden, peepholes)
        self.decoder = nn.Sequential(
            nn.Dropout(DROPOUT), nn.Linear(2 * hidden, channels)
        )

    def forward(self, x: Tensor) -> tuple[Tensor, Tensor]:  # (batch, 200, C)
        onward, onward_state = self.onward(x)
        backward, backward_state = self.backward(x.flip(1))
        rebuilt = self.decoder(torch.cat([onward, backward.flip(1)], dim=2))
        state = torch.cat([*onward_state, *backward_state])  # (8, batch, hidden)
        return rebuilt, state.transpose(0, 1)


# %% [markdown]
# The classifier folds each of the eight into a small image, and reads those as its colours.


# %% tags=["from:gaitnb.models.phone_anomaly.networks"]
def state_classifier(hidden: int = 512) -> nn.Sequential:
    """Folds each of the 8 state vectors into an image. The shapes are for 512 cells."""
    return nn.Sequential(
        nn.Unflatten(2, image_shape(hidden)),  # (batch, 8, 32, 16)
        nn.Conv2d(8, 16, (10, 6), stride=2, padding=(4, 2)),  # (batch, 16, 16, 8)
        nn.ReLU(),
        nn.MaxPool2d(4, stride=2, padding=1),  # (batch, 16, 8, 4)
        nn.Flatten(),
        nn.Linear(hidden, 2),
    )


# %% [markdown]
# Follow a batch of four cycles through both. An LSTM returns its output in every frame, and then
# its last state.

# %%
lstm = bonetto.settings(run, "lstm")  # the seed, the device and the profile's sizes

# %% tags=["lesson"]
network = Seq2Seq(channels, lstm["hidden"], peepholes=False)
batch = torch.randn(4, frames, channels)

viz.print_shapes(network, batch)
viz.print_shapes(state_classifier(lstm["hidden"]), network(batch)[1])

# %% [markdown]
# ## The loss

# %% [markdown]
# The autoencoder pays for the squared error in each of the 200 frames and $C$ channels:
#
# $$
# L = \frac{1}{200\,C} \sum_{t=1}^{200} \sum_{c=1}^{C} \big(x_{t,c} - \hat x_{t,c}\big)^2 .
# $$
#
# Each channel has a variance of 1, so a network that always answered zero would pay 1. The CNN has
# the cross-entropy of chapter 3, on batches that are half normal and half anomalous.


# %% tags=["from:gaitnb.models.phone_anomaly.networks", "slide"]
def rebuilding_loss(rebuilt: Tensor, cycles: Tensor) -> Tensor:
    """The mean squared error, over every frame and channel."""
    return mse_loss(rebuilt, cycles)


# %% [markdown]
# ## Train it

# %% [markdown]
# The autoencoder will know its own training cycles too well. If the CNN saw them, it could learn
# "familiar or not", and would then flag every new normal walk. So the two stages get **separate
# normal walks**. We train the first stage now, on the first person.

# %%
walks = evaluation.held_out_walks(cycles, folds=run.folds)
print(lstm["schedule"])
autoencoder = nets.CycleAutoencoder(network=Seq2Seq, loss=rebuilding_loss, **lstm)

# %% tags=["lesson", "slide"]
usual, others = divide(walks[0].part_of(cycles, *walks[0].train))
caption = "The autoencoder's error on usual cycles. An epoch is 20 steps."
with viz.LiveCurve("mean squared error", caption=caption, source=data.source) as curve:
    autoencoder.fit(usual, on_epoch=curve)

# %% [markdown]
# The paper hopes that a network which knows only normal cycles will be unable to rebuild an anomaly.
# Let us see, on walks that it has not met.

# %% tags=["lesson"]
errors = others.index.assign(error=autoencoder.errors(others))
print(errors.groupby(["label", "pattern"])["error"].mean().round(3).to_string())

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    bonetto.rebuilt_cycles(autoencoder, others),
    "A new normal cycle, and the kinds of anomaly that are rebuilt best and worst, each in the "
    "channel that it gets most wrong. Where does the copy leave the recording?",
    source=data.source,
)

# %% [markdown]
# A large change, such as a stoop, takes the signal where the network has never been, and the copy
# fails. But see how well it follows a gentle one. Look at the code again: the decoder reads the LSTM's
# output in every frame, just after the LSTM has read that same frame. There is no bottleneck, and with
# enough training it can copy anything of a familiar size. So the CNN reads the state, and not the error.

# %% [markdown]
# ## Three ways to hold out

# %% tags=["remove-input", "lesson"]
gaitbook.show_methods(run)

# %% [markdown]
# The paper **shuffles the cycles** and scores a tenth. Nearly every scored cycle then has an
# overlapping neighbour in the training set, from the same walk, with the strap in the same place.
# **Holding out walks** is the least that we should ask. And since nobody can act out their future
# illness, the real test is a kind of **anomaly that is never seen** in training.

# %%
classifier = bonetto.settings(run, "classifier")
candidates = {
    "svm": nets.CycleSVM(),
    "seq2seq-cnn": nets.Seq2SeqCNN(
        autoencoder=autoencoder, network=state_classifier, **classifier
    ),
    "prediction-error": nets.PredictionError(
        predictor=nets.NextSample(**lstm), **classifier
    ),
    "one-class": nets.NearestNormal(),
}
splits = {"subject": walks, "paper": evaluation.shuffled_cycles(cycles)}
answers = {
    name: run.predict(candidates, own, data=cycles) for name, own in splits.items()
}
for name, predictions in answers.items():
    tags = {} if name == run.parameters.protocol else {"protocol": name}
    run.record(evaluation.anomaly_rows(predictions, **tags))

by_kind = evaluation.unseen_anomalies(cycles)
unseen = run.predict(candidates, by_kind, data=cycles, task="unseen anomaly")
run.record(evaluation.anomaly_rows(unseen, task="unseen anomaly"))

# %% [markdown]
# The paper's test set is half anomalous and ours is not, so the figure to set beside its accuracy is
# the balanced accuracy.

# %% tags=["hide-input", "report", "slide"]
filmed = bonetto.score_the_camera(run, candidates, cycles)  # if any walks were filmed
run.save()  # writes metrics.json, if there is an output_dir

viz.show(
    bonetto.figures(run.results),
    f"This run, at the {run.parameters.profile} profile, on "
    f"{bonetto.SPLITS[run.parameters.protocol]}. Sensitivity is the share of anomalous cycles that "
    "are flagged, and specificity the share of normal ones that are not.",
    source=data.source,
)
viz.show(
    bonetto.splits(run.results),
    "Balanced accuracy under each split. Which methods lose most from left to right?",
    source=data.source,
)
if filmed:
    viz.show(
        bonetto.channels(run.results), "The filmed walks alone.", source=data.source
    )
best = "seq2seq-cnn" if "seq2seq-cnn" in run.methods else run.methods[0]
figures.explore_stages(
    data,
    cycles,
    answers["subject"].query("method == @best"),
    f"One held-out walk at every stage, ending in the scores of {best}. Press the stages in turn. "
    "In JupyterLab you can choose the walk.",
)

# %% [markdown]
# ## The paper against this book

# %% [markdown]
# This table comes from two recorded `full` runs, and stays the same whatever you chose above. [The
# reproduction page](reproduction/bonetto.ipynb) has each kind of anomaly, the camera, the commands,
# and where we depart from the paper.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    bonetto.in_short(),
    "Balanced accuracy. The paper's column is on its own data and shuffled cycles. Any brackets "
    "give a 95% interval over people.",
    source="the paper's own; simulated walkers and dsads (real data), recorded full runs",
)

# %% [markdown]
# **We do not reproduce the paper's 100%, nor its network's lead over the SVM.** Our LSTM has a
# sixteenth of its cells, which may be why. The shuffled split, which looks so suspect, gains little
# here, because one person's walks on one day are much alike. The large fall comes with a new anomaly.
#
# A classifier draws its boundary between normal and the anomalies that it was shown. A new anomaly
# may lie on the other side of normal altogether, and then it passes. A one-class detector has no
# favoured direction, but it pays in false alarms at anything new, illness or not. `prediction-error`
# does best of all on new anomalies: its SVM reads only how surprising a cycle is, which has no
# direction either.

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **Anomalous is not ill.** New shoes, a heavy bag, ice, or the phone in another pocket all change
# the signal. On `dsads` that is exactly what we detect.
#
# **Held-out walks are not held-out days.** The segments of `dsads` were recorded minutes apart, and
# the simulated person never ages. A detector for slow decline has to stay quiet for months.
#
# **Small rates add up.** Someone who takes 3,000 strides a day gets 30 false alarms from a
# specificity of 99%. A usable detector must pool many cycles.

# %% [markdown]
# Here is how this run answers [the questions that we put to any
# score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input", "lesson"]
gaitbook.show_checklist(run)

# %% [markdown]
# ## Lab: record your own walk

# %% [markdown]
# All that you need is a phone and a corridor. [The lab sheet](guide/phone_lab.md) takes you from twelve short walks to this
# chapter's report on them. `quick` takes only a study's first person, so use `-p profile full` for a whole class.
# [The guide](guide/studies.md) says how to add video.

# %% [markdown]
# ## Summary

# %% [markdown]
# - A detector for one person needs nobody else's data, and an old injury is part of its normal.
# - An LSTM's last state sums up a cycle, and a small classifier can read it.
# - An autoencoder with no bottleneck can copy what it has never seen, if it is of a familiar size.
# - Overlapping cycles must stay on one side of a split. Hold out whole walks.
# - A classifier knows only the anomalies that it was shown. Test it on a kind that it was not.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** Neighbouring cycles overlap, and you shuffle the cycles into folds. What happens to the
# score?
#
# <details><summary>Answer</summary>
#
# It rises, falsely. A scored cycle shares samples with one in training. Hold out whole walks.
#
# </details>
#
# **2.** An autoencoder rebuilds unusual walks as well as usual ones. Is that a success?
#
# <details><summary>Answer</summary>
#
# Not for a detector that goes by the error. It has learnt to copy, and so its error no longer says
# what is unfamiliar.
#
# </details>
#
# **3.** A classifier finds a stoop and a shuffle perfectly. What do you expect for a limp that it
# never saw?
#
# <details><summary>Answer</summary>
#
# Anything. It learnt what separates *those* from normal walking, and a new kind may lie on either
# side.
#
# </details>
#
# **4.** The specificity is 99% for each stride, and the owner takes 5,000 strides a day. How many
# false alarms is that?
#
# <details><summary>Answer</summary>
#
# About 50 a day. Pool many strides before you sound an alarm.
#
# </details>
#
# **5.** You recorded all usual walks on Monday, and all unusual ones on Tuesday. The score is
# perfect. What else could explain it?
#
# <details><summary>Answer</summary>
#
# Anything that changed overnight, such as how the phone was fixed, or the shoes. Mix the order, and
# refit the phone between walks.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#Is-this-your-usual-walk?), which
# `gaitnb assign phone_anomaly --out .` writes as a notebook. These go further, in this one:
#
# 1. **Upside down** (10 minutes). Negate two axes of `chest`, and check that `detect_contacts` finds
#    the same strikes. Would the detectors survive the same change?
# 2. **No learning** (20 minutes). Score `seq2seq-cnn` with an autoencoder whose schedule has one
#    epoch and a learning rate of 1e-9. How much did its training matter?
# 3. **A verdict per walk** (15 minutes). Flag a walk in `answers["subject"]` if most of its cycles
#    are flagged. What happens to the false alarms?
# 4. **Lights off** (15 minutes). Set ten frames of `clip.values` to zero and find the rotation
#    again. Which cycles would be lost?
# 5. **Think** (10 minutes). A disease changes a walk by 1% a month, and the detector is retrained
#    every week on its owner's latest walks. When does it raise the alarm?

# %% [markdown]
# ## References

# %% [markdown]
# 1. R. Bonetto, M. Soldan et al., "Seq2Seq RNN based Gait Anomaly Detection from Smartphone Acquired
#    Multimodal Motion Data", arXiv:1911.08608, 2019.
# 2. J. McCamley et al., "An enhanced estimate of initial contact and final contact instants of time
#    using lower trunk inertial sensor data", *Gait & Posture* 36, 2012.
# 3. Li Haipeng, `gyro-video-stabilization`, GitHub `lhaippp`, MIT licence.
