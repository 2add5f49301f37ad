# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 8. Is this your usual walk?
#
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
# **Time:** about an hour to read, under two minutes to run, and half an hour for the lab.
#
# **You need:** [gait events](01_gait_data.ipynb), [sensitivity and specificity](04_anomalous_features.ipynb),
# and [what an IMU measures](07_imu_position.ipynb).

# %% tags=["parameters"]
dataset = "auto"  # auto, simulated, dsads, or a folder with a manifest
profile = "quick"  # smoke, quick, full or paper
methods = "all"  # or some names: "svm,one-class"
protocol = "subject"  # subject (held-out walks) or paper (shuffled cycles)
folds = None  # how many quarters of the walks to score; None leaves it to the profile
epochs = None  # an epoch is 20 steps here
seed = 0
device = "auto"  # auto, cpu, cuda or mps
jobs = None  # how many folds to run at once
output_dir = None  # where to write metrics.json

# %%
from gaitnb import course, evaluation, segment, simulate, viz
from gaitnb.course import bonetto
from gaitnb.models import phone_anomaly as nets

run = course.start("phone_anomaly", globals())  # checks the parameters, loads the data
data = run.data
print(data.index.groupby(["label", "pattern"]).size().rename("walks").to_frame())

# %% tags=["remove-input"]
course.introduce(run)

# %% [markdown]
# ## The clinical question
#
# Parkinson's disease, a small stroke or early dementia can change a walk before anyone remarks on
# it. For the paper, one healthy young man strapped a phone to his chest, walked normally 141 times,
# and acted out such changes 61 times.
#
# **Nothing here is run on his recordings.** The simulator has one person with the same numbers of
# walks, and four anomalies. As a real stand-in we take the torso sensor of each person in `dsads`,
# and call level walking normal, and stairs and an inclined treadmill anomalous. **That is a change
# of terrain, not an illness.** Its "walks" are five-second segments of one long recording per
# activity, with no video. The third source is you: see the lab at the end.
#
# ## From raw samples to steps
#
# A phone delivers its samples when it gets round to it, so the times are uneven. We interpolate to
# 200 Hz, and remove everything above 40 Hz, which is mostly noise.
#
# Each step then pushes the trunk upward once. To find "upward" in a phone that may be worn upside
# down, take the slow part of the acceleration, which is gravity, and project on to it. The paper's
# **wavelet method** [[2]](#References) smooths that signal until one hump per step is left, and calls the top of
# each hump a foot strike.
#
# But the top of the hump is where the leg pushes hardest, some time *after* the heel has landed. We
# first tried to find the jolt of the heel itself. That was excellent on half of our people, and too
# early for those who land softly. A plain fixed lead did better on the whole.

# %% tags=["remove-input"]
viz.show_source(segment.detect_contacts)

# %% tags=["remove-input"]
checks = course.recorded("phone_validation")
viz.show(
    bonetto.contacts(checks),
    "Our detector, and the same at the paper's scale with no lead (wavelet). A label is found if a detection lies "
    "within 0.25 s, and a positive bias is late. The labels of voisard come from sensors on the "
    "feet, and include the turn and the closing step. For eight short walks from other "
    "laboratories, we made the sensor from the markers on the pelvis. Our settings were chosen after "
    "seeing both, so these figures are a little flattering.",
    source=f"voisard and laboratory files (real data), recorded by {checks.content['command']}",
)
standing_s, events = (
    checks.value("ours", metric, group="voisard")
    for metric in ("standing_s", "events_while_standing")
)
viz.say(
    f"By the sensors on their feet, the people of `voisard` also stand still for "
    f"{standing_s / 60:.0f} minutes in all, in which ours finds {events} events. Trust its offs "
    "less than its strikes: a foot leaves the floor without a jolt."
)

# %% [markdown]
# ## The camera as a second gyroscope
#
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

# %% tags=["remove-input"]
from gaitnb.segment.camera import turn_between

viz.show_source(turn_between)

# %% [markdown]
# A blank wall gives no spots. The answer there is NaN, a gap, because zero would claim that the
# camera stood still. And the video's clock is not the sensors', so we slide one signal along the
# other until they match best. Let us try it on a simulated walk, where we know the truth.

# %%
walk = simulate.walk(duration_s=run.profile.sizes["clip_s"])
clip, chest = simulate.video(walk), simulate.imu(walk, "chest")
rotation = segment.camera_rotation(clip)
delay_s, match = segment.video_delay(rotation, chest, most_s=0.5)
print(
    f"The video's clock is {1000 * clip.start_s:.0f} ms ahead. We find {1000 * delay_s:.0f} ms."
)

# %% tags=["remove-input"]
gyroscope = chest.select(["gyr_x", "gyr_y", "gyr_z"])
viz.show(
    viz.rotation_figure(clip, {"gyroscope": gyroscope, "from the video": rotation}),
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
#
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
#
# Normal walks are plentiful and anomalous ones are not. So the large network trains on normal
# cycles alone, as an autoencoder: two LSTM layers read the cycle in each direction, and a linear
# layer rebuilds every frame, with the loss
#
# $$
# L = \frac{1}{200\,C} \sum_{t=1}^{200} \sum_{c=1}^{C} \big(x_{t,c} - \hat x_{t,c}\big)^2
# $$
#
# over the $C$ channels. When it has read a cycle, the LSTM's **state** is its memory of it. That
# state is folded into small images, and a CNN learns from labelled cycles to classify those.

# %% tags=["remove-input"]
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
    "The upper branch trains first. The sizes are the paper's.",
)
viz.show_source(nets.Seq2Seq, nets.state_classifier)

# %% [markdown]
# The autoencoder knows its own training cycles too well. If the CNN saw them, it could learn
# "familiar or not", and would then flag every new normal walk. So the two stages get **separate
# normal walks**. We train the first stage by hand, on the first person.

# %%
from gaitnb.models.phone_anomaly.detector import divide

walks = evaluation.held_out_walks(cycles, folds=run.folds)
usual, others = divide(walks[0].part_of(cycles, *walks[0].train))
autoencoder = nets.CycleAutoencoder(**bonetto.settings(run, "lstm"))
caption = "The autoencoder's error on usual cycles. An epoch is 20 steps."
with viz.LiveCurve(
    "mean squared error", caption=caption, source=run.data.source
) as curve:
    autoencoder.fit(usual, on_epoch=curve)

errors = others.index.assign(error=autoencoder.errors(others))
print(errors.groupby(["label", "pattern"])["error"].mean().round(3))

# %% [markdown]
# Those errors are shares of the normal cycles' variance. The paper hopes that the network will be
# unable to rebuild an anomaly. But look at the code again: the decoder reads the LSTM's output in
# *every* frame, just after the LSTM has read that same frame. There is no bottleneck, and with
# enough training it can copy anything of a familiar size. What helps the CNN is that the state
# describes the cycle, not that the autoencoder fails.
#
# ## Three ways to hold out
#
# | Method | Idea | Needs anomalous walks |
# |---|---|---|
# | `seq2seq-cnn` | The paper's method. | yes |
# | `svm` | Its baseline: a support vector machine with a Gaussian kernel, on the whole cycle. | yes |
# | `prediction-error` | Its first attempt. An LSTM guesses each next sample, and an SVM reads the size and spread of its errors. | yes |
# | `one-class` | Our addition: the distance to the five nearest normal cycles. The threshold lets 5% of other normal cycles raise an alarm. | no |
#
# The paper **shuffles the cycles** and scores a tenth. Nearly every scored cycle then has an
# overlapping neighbour in the training set, from the same walk, with the strap in the same place.
# **Holding out walks** is the least that we should ask. And since nobody can act out their future
# illness, the real test is a kind of **anomaly that is never seen** in training.

# %%
lstm = bonetto.settings(run, "lstm")
candidates = {
    "svm": nets.CycleSVM(),
    "seq2seq-cnn": nets.Seq2SeqCNN(
        autoencoder=autoencoder, **bonetto.settings(run, "classifier")
    ),
    "prediction-error": nets.PredictionError(
        predictor=nets.NextSample(**lstm), seed=lstm["seed"], device=lstm["device"]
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

unseen = run.predict(candidates, evaluation.unseen_anomalies(cycles), data=cycles)
run.record(evaluation.anomaly_rows(unseen, task="unseen anomaly"))

# %% [markdown]
# The paper's test set is half anomalous and ours is not, so the figure to set beside its accuracy is
# the balanced accuracy. If some walks were filmed, we also ask what the camera adds on those.

# %%
if filmed := bonetto.filmed_walks(data):
    for camera, count in ((False, "6"), (True, "9")):
        own = (
            cycles
            if camera and channels == 9
            else nets.phone_cycles(filmed, camera=camera)
        )
        predictions = run.predict(
            candidates, evaluation.held_out_walks(own, folds=run.folds), data=own
        )
        run.record(evaluation.anomaly_rows(predictions, task="filmed", channels=count))
run.save()  # writes metrics.json, if there is an output_dir

# %% tags=["hide-input"]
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
viz.explore_stages(
    data,
    cycles,
    answers["subject"].query("method == @best"),
    f"One held-out walk at every stage, ending in the scores of {best}. Press the stages in turn. "
    "In JupyterLab you can choose the walk.",
)

# %% [markdown]
# ## The paper against this book
#
# This section reads two recorded `full` runs, and stays the same whatever you chose above. **The
# data differ from the paper's.** Each run is one seed, and these commands make them again:

# %% tags=["remove-input"]
from gaitnb.course.verdicts import provenance

recorded = {
    "simulated walkers": course.recorded("phone_anomaly_simulated_subject"),
    "dsads (real data)": course.recorded("phone_anomaly_dsads_subject"),
}
viz.say(provenance(*recorded.values()))
for name, results in recorded.items():
    viz.show(
        bonetto.splits(results, paper=True),
        "Balanced accuracy with six channels. The paper's column is on shuffled cycles. Any "
        "brackets give a 95% interval from resampling people.",
        source=f"the paper's own; {name}, recorded full run",
    )
    viz.show(
        bonetto.kinds(results),
        "The share of each anomaly that is flagged, in percent: when it was among the training "
        "walks / when it was not.",
        source=f"{name}, recorded full run",
    )
    score = [
        results.value("seq2seq-cnn", "balanced_accuracy", **tags)
        for tags in ({"protocol": "paper"}, {}, {"task": "unseen anomaly"})
    ]
    plain = results.value("one-class", "balanced_accuracy", task="unseen anomaly")
    viz.say(
        f"On {name}, `seq2seq-cnn` has {score[0]:.1%} on shuffled cycles, {score[1]:.1%} on new "
        f"walks and **{score[2]:.1%}** on a new kind of anomaly. There `one-class`, which has "
        f"never seen any, has **{plain:.1%}**. On the paper's own split the plain `svm` has "
        f"{results.value('svm', 'balanced_accuracy', protocol='paper'):.1%}."
    )
viz.show(
    bonetto.channels(recorded["simulated walkers"]),
    "What the camera adds, on held-out walks among the one in five that were filmed. It sees the "
    "turning that the gyroscope already feels, so there is little for it to add.",
    source="simulated walkers, recorded full run",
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
#
# ### Where we depart from the paper
#
# `full` is shortened to fit a CPU. We have not run the `paper` profile beyond a few steps.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Video | Every walk. | `full` films one simulated walk in five, and `paper` all. `dsads` has none. |
# | Strikes | The top of each hump. | 50 ms before it, at a finer scale, and with gentle steps added. |
# | Camera | Plain RANSAC; angles from each pair of frames. | RANSAC that refines its best answer. Spikes are removed before the rates are summed. |
# | Scaling | By all cycles. | By the training cycles. |
# | LSTM | 512 cells with peepholes, which let the gates see the cell. | So in `paper`. `full` has 32 cells of PyTorch's fused LSTM, with no peepholes. |
# | Schedule | SGD for 21 and 11 passes, halving every 1,000 steps. | As many steps of the same in `paper`. `full` has 400 and 1,000 steps of Adam. |
# | Second stage | Its program goes on training the LSTM. | The LSTM is frozen, as its text implies. Batches are half normal, in place of a balanced set. |
# | `prediction-error` | Sizes not given. | The same two layers, forward only; logarithms of the errors' summaries. |
#
# ## What the result does not mean
#
# **Anomalous is not ill.** New shoes, a heavy bag, ice, or the phone in another pocket all change
# the signal. On `dsads` that is exactly what we detect.
#
# **Held-out walks are not held-out days.** The segments of `dsads` were recorded minutes apart, and
# the simulated person never ages. A detector for slow decline has to stay quiet for months.
#
# **Small rates add up.** Someone who takes 3,000 strides a day gets 30 false alarms from a
# specificity of 99%. A usable detector must pool many cycles.
#
# ## Lab: record your own walk
#
# You need the free app [phyphox](https://phyphox.org), and a level corridor with nothing to trip on.
#
# 1. In phyphox, add a simple experiment with the **accelerometer** (with g) and the **gyroscope**,
#    at 100 Hz or more.
# 2. Fix the phone firmly to your chest or waist, the same way every time.
# 3. Start, walk for 30 seconds, stop, and export as CSV. Clear the data before the next walk.
# 4. Record eight usual walks, and two each of two safe changes, such as short steps and a stoop.
#    Take the phone off between walks, and mix the order.
# 5. Put the exported zips in a folder with a `manifest.csv`, and run the command below.
#
# ```text
# file,subject,label
# walk01.zip,me,normal
# walk02.zip,me,short steps
# ```
#
# ```bash
# gaitnb inspect my_walks/walk01.zip    # are the strikes there?
# gaitnb report phone_anomaly -p dataset my_walks -p folds 4 --out reports/me
# ```
#
# `quick` takes only a study's first person, so use `-p profile full` for a whole class.
# [The guide](guide/your_data.md#A-study) says how to add video.

# %% [markdown]
# ## The checklist
#
# How this run answers [the questions that we put to any score](02_honest_evaluation.ipynb#The-checklist).

# %% tags=["remove-input"]
course.show_checklist(run)

# %% [markdown]
# ## Exercises
#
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
#
# ## References
#
# 1. R. Bonetto, M. Soldan et al., "Seq2Seq RNN based Gait Anomaly Detection from Smartphone Acquired
#    Multimodal Motion Data", arXiv:1911.08608, 2019.
# 2. J. McCamley et al., "An enhanced estimate of initial contact and final contact instants of time
#    using lower trunk inertial sensor data", *Gait & Posture* 36, 2012.
# 3. Li Haipeng, `gyro-video-stabilization`, GitHub `lhaippp`, MIT licence.
