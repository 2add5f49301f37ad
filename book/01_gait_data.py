# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 1. What a walk looks like as data: gait events and cycles

# %% [markdown]
# Before a model can learn anything from walking, someone has to turn a file into steps. This
# chapter does that once, slowly. We read a recording, find the moments at which each foot lands
# and leaves, cut the walk into cycles, and end with the table that a gait clinic would print. You
# can run all of it on a file of your own.
#
# **You will learn to**
#
# - name the parts of the gait cycle, and say what each common sensor sees of it;
# - write a detector of foot strikes, and check it against a laboratory's labels;
# - average cycles, and compute speed, cadence, step length and symmetry.
#
# **Time:** about 45 minutes to read, and a quarter of a minute to run.
#
# **You need:** Python and a little NumPy. No anatomy, and no machine learning yet. [The
# glossary](glossary.md) has the words. Run the cells in order, with Shift and Enter; the first few only
# set things up.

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
file = None  # a walk of your own: C3D, TRC, CSV, a phone's export, or a pose tracker's
dataset = "auto"  # with no file: auto, simulated, schreiber or a study's folder
reference = "auto"  # whose walks a report shows yours against: a data set, or none
profile = "auto"  # smoke scores two people; the others score all
methods = "all"  # or some of: "zeni,heel-speed,sole-roll"
folds = None  # how many people to score
output_dir = None  # where to write metrics.json
# Options for reading the file. Set one only if a note or an error asks for it.
rate_hz = None
units = None
up = None
marker_map = None
person = None
height_m = None  # yours, for lengths from a video
# Every chapter takes these. Nothing is trained here, so they change nothing.
protocol = "subject"
epochs = None
seed = 0
device = "auto"
jobs = None

# %%
import warnings
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy.signal import find_peaks

import gaitbook
import gaitnb
from gaitbook import viz
from gaitbook.chapters.gait_data import figures
from gaitbook.chapters.gait_data import lesson as gait_data
from gaitnb import evaluation, segment, simulate
from gaitnb.io import Event, Recording, Signal

run = gaitbook.start("gait_data", globals())  # checks the parameters, loads the data
data = run.data

# %% tags=["remove-input", "lesson"]
gaitbook.introduce(run)

# %% [markdown]
# ## The clinical question

# %% [markdown]
# A patient says that their right leg hurts when they walk. A practised eye sees it at once. But is
# it better than last month, and by how much? To answer that, we have to turn a walk into numbers.

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.limps_figure(),
    "Five limps that we will meet throughout the book, each under the same walker's normal stride "
    "in green. The left leg is always blue, and the right one orange. The first, antalgic, is the "
    "walk of a sore leg.",
    source="simulated walkers",
)

# %% [markdown]
# ## The gait cycle

# %% [markdown]
# Walking repeats itself, and that is what makes it easy to measure. Follow one foot. It lands,
# usually heel first: a [**foot strike**](glossary.md#Foot-strike). It carries the body for a while, which is [**stance**](glossary.md#Stance). It
# leaves the floor, toes last: a [**foot off**](glossary.md#Foot-off). It travels forward through the air, which is
# [**swing**](glossary.md#Swing), and lands again. From one strike to the next strike of the same foot is one [**gait
# cycle**](glossary.md#Gait-cycle), or **stride**, and it takes about a second. It holds two [**steps**](glossary.md#Step), each from one foot's
# strike to the other's.
#
# We start with a [simulated walker](guide/simulator.ipynb), because for it these moments are known
# exactly.

# %% tags=["lesson"]
walker = simulate.walk(simulate.Person.random(1), duration_s=4)
for event in walker.events[:4]:
    print(f"{event.time_s:.2f} s: {event.side} {event.kind}")

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.phases_figure(walker.events),
    "Each foot is down for about 60% of its cycle. Look where the two stances overlap.",
    source="simulated walkers",
)

# %% [markdown]
# Twice in each cycle both feet are down, and the weight passes from one to the other. This is
# [**double support**](glossary.md#Double-support). It grows when someone slows down or feels unsteady, and running has none.
# Much of clinical gait analysis is in this one picture: a painful leg gets a short stance, and a
# fear of falling gives long overlaps.

# %% [markdown]
# ## Five sensors, one walk

# %% [markdown]
# No sensor measures gait. Each measures something that gait causes.
#
# | Sensor | What it measures | Good at | Weak at |
# |---|---|---|---|
# | [**Markers**](glossary.md#Markers) | Where reflective balls on the skin are, by several cameras | Positions to a millimetre | Needs a laboratory; a hidden marker leaves a gap |
# | [**Depth camera**](glossary.md#Depth-camera) | A picture of distances, in which software finds joints | Nothing to wear | Errors of centimetres, worst at the feet |
# | [**EMG**](glossary.md#EMG) (electromyography) | The voltage on the skin over a working muscle | Shows effort, which positions cannot | Its size depends on the skin and the electrode |
# | [**IMU**](glossary.md#IMU) (inertial measurement unit) | Acceleration and rate of turn, as in a phone | Works anywhere, all day | Knows no position; its axes turn with it |
# | **Pressure** or **force plate** | The load under the foot | The surest sign of contact | Set in a floor, it catches one or two steps |
#
# Whatever the sensors, gaitnb holds one trial as a **recording**: a signal for each, with its own
# rate, in SI units such as metres and seconds. A signal has a row for each moment, or **frame**, and a
# column for each thing that it measures, or [**channel**](glossary.md#Channel).

# %% tags=["lesson"]
sensors = Recording(
    {
        "markers": simulate.markers(walker),
        "skeleton": simulate.skeleton(walker),  # a depth camera
        "emg": simulate.emg(walker),
        "imu": simulate.imu(walker),  # on the lower back
        "pressure": simulate.pressure(walker),
    }
)

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    viz.signals_figure(sensors),
    "The same four seconds, five ways. A foot rises once in each cycle, but the IMU on the back "
    "bounces twice, once for each step. Its upward channel, acc_z, hovers near 9.8 m/s² because "
    "an accelerometer feels gravity.",
    source="simulated walkers",
)

# %% [markdown]
# ## Read a recording

# %% [markdown]
# Files are less tidy. One laboratory measures in millimetres with $y$ up, and the next in metres
# with $z$ up. The left heel may be called `LHEE`, `L_FCC` or `L.Heel`. A phone may count
# acceleration in multiples of gravity and not say so. `gaitnb.read(path)` settles these things
# from the file itself, and notes what it had to guess. Points come out in metres, with $z$ up,
# $x$ the laboratory's axis nearest to forward, and $y$ to the left. From
# markers it also builds a [**skeleton**](glossary.md#Skeleton) of joints with fixed names, and nothing after that needs to
# know the laboratory.
#
# Our real data, `schreiber`, is 18 healthy adults at a comfortable and a fast pace, recorded and
# labelled by Schreiber and Moissenet [[1]](#References). If you have not fetched it (`gaitnb data fetch
# schreiber`), simulated walkers stand in. To use a walk of your own, set `file` in the first cell;
# [the guide](guide/your_data.md) lists the formats.

# %% tags=["lesson"]
recording = data[0]  # for a file, the same as gaitnb.read(file)

# %% tags=["remove-input", "lesson"]
viz.show(
    figures.signal_table(recording),
    "What was read. Points have the shape frames x points x 3.",
    source=data.source,
)
if recording.notes:
    notes = "\n".join(f"- {viz.literal(note)}" for note in recording.notes)
    viz.say(f"**Notes on the file**\n\n{notes}")
else:
    viz.say("Nothing had to be guessed about this recording, so it has no notes.")
viz.show(
    viz.signals_figure(recording),
    "A few channels of each signal. Look for a rhythm of about one second, and for gaps.",
    source=data.source,
)

# %% [markdown]
# A file from outside often leaves something unsaid. Here is a small one that we make up: an
# accelerometer lying on a table, with no word about its units. `read` warns of
# each guess, and keeps it as a note. We silence the warning and print the note.

# %% tags=["lesson"]
with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
    resting = pd.DataFrame({"time": np.arange(500) / 100, "acc_x": 0.02, "acc_y": 0.01})
    resting.assign(acc_z=1.0).to_csv(f"{folder}/phone.csv", index=False)
    phone = gaitnb.read(f"{folder}/phone.csv")

print("the first sample:", phone["imu"].values[0].round(2))
print("notes:", *phone.notes, sep="\n- ")

# %% [markdown]
# Always read such notes. A wrong unit does not crash a model; it only makes the answers wrong.
# Gaps deserve the same care. The skeleton fills those of up to 0.1 s, in which a limb can do
# nothing surprising. Longer ones stay empty, since a smooth line through them would invent a step.
#
# The rest of the chapter needs legs: markers or a skeleton, through at least one whole stride.

# %% tags=["lesson"]
walk, source = gait_data.walk_to_study(data)
body = walk["skeleton"]
print("frames x joints x axes:", body.values.shape)

# %% tags=["remove-input", "lesson"]
if source == gait_data.STAND_IN:
    viz.say(
        f"There is no such stride in {viz.literal(data.source)}, so **a simulated walker stands "
        "in from here on**."
    )

# %% [markdown]
# ## Write your own detector

# %% [markdown]
# When does a foot land? The obvious rule is that it is down when it is low. That works badly: a
# swinging foot clears the floor by only a centimetre or two.
#
# Take a few steps, and watch your own feet. Each reaches forward, and lands at about the moment when it is
# furthest ahead of your [**pelvis**](glossary.md#Pelvis), the bone between the hips. That is a rule, and it fits in ten lines.
# `find_peaks` gives the frames at which a curve is at a top; `prominence` makes it skip any top that stands
# less than 10 cm above its surroundings. This cell is yours: change it, and run it again.


# %% tags=["lesson", "slide"]
def my_strikes(body: Signal, side: str) -> list[Event]:
    foot = f"heel_{side}" if f"heel_{side}" in body.channels else f"ankle_{side}"
    points = body.select([foot, "pelvis"]).values  # frames x 2 points x 3 axes
    ahead = points[:, 0, 0] - points[:, 1, 0]  # axis 0 is forward
    frames, _ = find_peaks(ahead, prominence=0.1)
    return [Event(time_s, side, "strike") for time_s in body.times()[frames]]


mine = my_strikes(body, "left") + my_strikes(body, "right")
print("the first left strikes:", [f"{event.time_s:.2f} s" for event in mine[:3]])

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.moving_figure(walk, mine, marked=True),
    "Your strikes are the triangles. Press Play, or drag the slider to one of them. Has that heel "
    "landed? See too that its knee is then nearly straight.",
    source=source,
)

# %% [markdown]
# It looks right, but how right? We need the truth, or something near it. Laboratories [**label**](glossary.md#Label) events,
# from force plates or by eye, and the simulator knows its own. We pair each label with at most one of
# your strikes, of the same foot and within 0.1 s. A label left over is **missed**, and a strike left
# over is **false**.

# %% tags=["lesson"]
labels = [event for event in walk.events if event.kind == "strike"]
pairs = evaluation.match_events(labels, mine)  # a table, with a row for each event
missed = pairs["detected_s"].isna().sum()
false = pairs["labelled_s"].isna().sum()

print(f"{len(labels)} labelled strikes: {missed} missed, and {false} of yours false")
print("your mistakes in all:", missed + false)
if not false:  # among many guesses, one is always near
    print(
        "yours less the label, in ms:",
        (1000 * pairs["error_s"]).dropna().round().tolist(),
    )

# %% [markdown]
# Both kinds of mistake count, or calling every frame a strike would be perfect. So get them to zero
# first, and then look at the timing. A negative error means that you were early. If most are, the rule has a **bias**. Can you mend it
# before you read on? (A file of your own may have no labels, and then there is nothing to score.)

# %% [markdown]
# ## Find the events

# %% [markdown]
# Your rule is that of Zeni and colleagues [[2]](#References). Seen from the pelvis, a
# foot in the air moves forward, while the floor, and any foot on it, slides backward. So the foot is furthest
# ahead where its speed changes sign. Let
# $\mathbf{p}$ be a position and $\mathbf{f}$ the direction that the body faces. A dot product with
# $\mathbf{f}$ keeps the forward part of a velocity, so the heel's forward speed is
#
# $$
# v_\text{heel}(t) = \mathbf{f}(t) \cdot \frac{d}{dt}\big(\mathbf{p}_\text{heel}(t) - \mathbf{p}_\text{pelvis}(t)\big),
# $$
#
# and likewise for the toes. Their rule puts the strike where $v_\text{heel}$ turns negative, and
# the off where $v_\text{toes}$ turns positive. It needs no floor, and works on a treadmill too. Our
# library's detector starts from the same idea.

# %% tags=["lesson"]
events = segment.detect_events(walk)

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.events_figure(walk, events),
    "Triangles are our detector's events. Grey vertical lines are the labelled ones, if the "
    "recording has any. A strike comes a little after the heel's curve has crossed zero.",
    source=source,
)

# %% [markdown]
# Why after? People pull the heel back just before it lands, so that it meets the floor without
# skidding. It reverses in the air, and the plain rule is early. There are two ways to wait.
#
# - **Heel speed.** Wait until the heel goes backward at 70% of the speed at which the floor does
#   (`heel_share`).
# - **Sole roll.** Once the heel takes weight, the rest of the foot tips down fast. Wait also until
#   it tips at 80% of the fastest rate of that landing (`roll_share`). A foot that lands flat, or
#   toes first, skips this test.
#
# To choose among them we score each as we scored yours, but on every walk, and on the offs too.
# Laboratories label only part of a trial, so detections before a foot's first label or after its
# last go unjudged. No detector is shown the labels.

# %%
detectors = {
    "zeni": {"heel_share": 0, "roll_share": 0},
    "heel-speed": {"heel_share": 0.7, "roll_share": 0},
    "sole-roll": {"heel_share": 0.7, "roll_share": 0.8},  # the default
}
people = data.where(subject=data.subjects[: run.folds])
labelled = [r for r in people.recordings if r.events and gait_data.has_feet(r)]
matches = {}
for name in run.methods if labelled else ():
    found = [segment.detect_events(r, **detectors[name]) for r in labelled]
    pairs = zip(labelled, found, strict=True)
    matches[name] = pd.concat(evaluation.match_events(r.events, f) for r, f in pairs)
    run.record(gait_data.event_rows(name, matches[name]))

# %% tags=["remove-input", "lesson", "slide"]
if matches:
    viz.show(
        figures.errors_figure(matches),
        "A dot for each event; left of the line is early. The three detectors share their offs.",
        source=data.source,
    )
    viz.show(
        gait_data.event_table(run.results),
        "This run in numbers. Bias is the median error with its sign; the last two columns are "
        "errors without it. An early rule also misses strikes by placing them before a trial starts.",
        source=data.source,
    )
    if data.simulated:
        viz.say(
            "Offs come late on simulated walkers. Their rigid feet leave the floor from rest, "
            "while a real foot bends at the toes and is already moving. The detector was set on "
            "real people, and we did not bend it to suit the simulator."
        )
else:
    viz.say(
        "There are no labelled events on a body here, so this run has nothing to score."
    )

# %% [markdown]
# ### Does it hold in other laboratories?

# %% [markdown]
# A rule that was shaped on one laboratory's walks may have learned that laboratory. So here is a
# recorded run on real walks from several, with their own marker sets, rates and habits of
# labelling. It stays the same whatever you chose above.

# %% tags=["remove-input", "lesson"]
checked = gaitbook.recorded("event_validation")
where = "real laboratory recordings, recorded run"
tables = [
    gait_data.event_table(checked, "group", method="sole-roll", task=task)
    for task in ("all", "part", "source")
]
viz.show(
    pd.concat(tables),
    f"The sole-roll detector on {checked.content['dataset']['recordings']} walks: all of them, "
    "then split by whether the rule was chosen on them, then by source.",
    source=where,
)


def strike_error(method: str) -> str:
    tags = {"task": "all", "group": "all", "class": "strike"}
    return f"{1000 * checked.value(method, 'median_error_s', **tags):.0f} ms"


viz.say(
    f"Over all of them, the median error of a strike is {strike_error('zeni')} with the plain rule "
    f"and **{strike_error('sole-roll')}** with ours. The command is "
    f"`{checked.content['command']}`."
)

# %% [markdown]
# We chose the rule and its two percentages on the walks in the rows "chosen on", and only then
# scored the "other people". At first the detector missed a few percent of their events. We looked at
# those misses, and mended how it treats tiny steps, hidden markers and the ends of a trial. That
# hardly changed the timing errors. But it means that the share found is no longer a blind test, and
# in your own laboratory it may be lower.
#
# The biases also differ from source to source, by a few frames. Part of that is not the
# detector's: laboratories do not agree on the moment at which a foot has left the floor. We tried
# other signs of the off, such as the heel's fastest rise and the foot's steepest tilt. With every one
# of them, the laboratories' biases still lay several frames apart, so we kept the simplest.

# %% [markdown]
# ## From events to cycles

# %% [markdown]
# No two strides last equally long, so their curves cannot be averaged frame by frame. We
# **normalise** time instead. For a cycle from $t_0$ to $t_1$, a signal $s$ becomes
#
# $$
# c(k) = s\Big(t_0 + \frac{k}{100}\,(t_1 - t_0)\Big), \qquad k = 0, 1, \dots, 100,
# $$
#
# so that $k$ is a percentage of the cycle. Every cycle now has the same shape of array, which is
# also what a neural network wants. `find_cycles` leaves out those with a turn, a pause, or a gap
# in the pelvis or that heel.
#
# Positions depend on where someone walks and how tall they are, so clinics plot **joint angles**.
# Seen from the side, hip [**flexion**](glossary.md#Flexion) brings the thigh forward, knee flexion bends the knee, and
# ankle [**dorsiflexion**](glossary.md#Dorsiflexion) lifts the toes towards the shin. Zero is about as in standing, and a
# negative angle goes the other way.

# %% tags=["lesson"]
cycles = segment.find_cycles(walk, events)
angles = segment.joint_angles(walk)  # hip_left, knee_left, ... in radians
curves = {}
for channel in angles.channels:
    joint, side = channel.split("_")
    own = [cycle for cycle in cycles if cycle.side == side]
    stacked = segment.normalise_cycles(angles.select([channel]), own)
    curves.setdefault(joint, {})[side] = np.degrees(stacked[..., 0])  # cycles x 101

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    figures.cycles_figure(curves, unit="flexion (degrees)"),
    "The mean cycle, in a band of one standard deviation; a single cycle has no band. In healthy "
    "walking the knee bends twice: a little to take the weight, and a lot to clear the floor. "
    "With a depth camera, which has no heel, the ankle reads tens of degrees low.",
    source=source,
)

# %% [markdown]
# ### Muscles, and many people

# %% [markdown]
# Raw EMG swings about zero hundreds of times a second, so its average is nothing. What matters is
# how wide it swings. The [**envelope**](glossary.md#Envelope) measures that: filter out the slow wobble of skin and cable,
# take the absolute value, and smooth. Its size in volts says more about the electrode than the
# muscle, so we divide each cycle by its own mean.
#
# Two muscles take turns at the ankle. The **tibialis anterior**, on the shin, holds the toes up in
# swing and lowers them after the strike. The **gastrocnemius**, in the calf, pushes off. This time
# we pool the cycles of everyone in this run, so the band includes any differences between them.

# %% tags=["lesson"]
activity = {}
for r in filter(gait_data.has_feet, people.recordings):
    for muscle, side, channel in gait_data.ankle_muscles(r):
        own = [cycle for cycle in segment.find_cycles(r) if cycle.side == side]
        envelope = segment.emg_envelope(r["emg"].select([channel]))
        for curve in segment.normalise_cycles(envelope, own)[..., 0]:
            if curve.mean() > 0:  # not so for a gap or a dead electrode
                shapes = activity.setdefault(muscle, {}).setdefault(side, [])
                shapes.append(curve / curve.mean())

# %% tags=["remove-input", "lesson", "slide"]
if activity:
    viz.show(
        figures.cycles_figure(activity, unit="envelope (mean = 1)"),
        "The foot leaves the floor at about 60%. Look for the calf's burst before that, and the "
        "shin's on either side of the strike.",
        source=data.source,
    )
else:
    viz.say(
        f"This needs channels named after these muscles, and feet by which to cut the cycles. "
        f"They are not both in {viz.literal(data.source)}."
    )

# %% [markdown]
# ## The table that a clinic prints

# %% [markdown]
# With the events known, the usual [**gait parameters**](glossary.md#Gait-parameters) are differences of times and of heel
# positions.
#
# | Parameter | Meaning |
# |---|---|
# | [cadence](glossary.md#Cadence) | Steps per minute. |
# | stride time, stride length | From a strike to the next strike of the same foot. Speed is length over time. |
# | step time, step length | The time from the other foot's strike to this foot's, and the distance between the two heels along the line of walking. |
# | step width | The same two heels, across that line. It widens when balance is poor. |
# | stance, double support | The shares of the cycle with this foot down, and with both. |
# | foot progression | How far the foot points outward from the line of walking. |
#
# A healthy walk is nearly symmetric, so a person's other side is a ready control. The
# [**asymmetry**](glossary.md#Asymmetry) of a parameter is $(L - R) \,/\, \tfrac{1}{2}(L + R)$: 0.1 means that the left
# exceeds the right by a tenth of their mean.

# %% tags=["lesson"]
parameters = segment.gait_parameters(walk, events)

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    parameters.map("{:.3g}".format, na_action="ignore"),
    "The means over this walk's cycles. Each name ends in its unit, and shares are fractions.",
    source=source,
)
if source == gait_data.STAND_IN or data.simulated:
    viz.say(
        "Detected offs are late on a simulated walker, which lengthens its stance here."
    )

# %% [markdown]
# Can such a table see a limp? Here the simulator earns its keep, since we can give one person a
# sore right leg and change nothing else. The name for that gait is [*antalgic*](glossary.md#Antalgic-gait).

# %% tags=["lesson"]
stance = {}
for severity in (0, 0.5, 1):
    sore = simulate.Pattern("antalgic", severity=severity, side="right")
    limp = simulate.walk(walker.person, sore, duration_s=8)
    table = segment.gait_parameters(simulate.markers(limp), limp.events)  # true events
    stance[f"severity {severity}"] = table.loc["stance_share"]

# %% tags=["remove-input", "lesson", "slide"]
viz.show(
    pd.DataFrame(stance).T.map("{:.3f}".format),
    "The share of the cycle in stance. The walker hurries off the sore leg, and the asymmetry "
    "grows with the pain.",
    source="simulated walkers",
)

# %% [markdown]
# ## A report on your own walk

# %% [markdown]
# Set `file` to a walk, or `dataset` to a folder of them, and the next cell prints what a clinic
# would: the parameters in words, beside the range of a `reference` group, or a comparison of your
# study's labels. `gaitnb report gait_data -p file walk.c3d --out report` writes that alone, as
# [a page to hand over](guide/walks.md).

# %% tags=["report"]
if file or output_dir or "file" in data.index:  # a study's index lists its files
    gait_data.show_report(run)

# %% [markdown]
# ## What the result does not mean

# %% [markdown]
# **A few strides are a small sample.** Strides vary, and an event that is off by one frame at
# 100 Hz moves a stance share by about a hundredth. An asymmetry of a few percent in one short
# trial is noise, and with a depth camera so is one of ten.
#
# **Labels are not the truth.** They are another measurement, with errors of its own. An error
# against them tells you how well two methods agree.
#
# **The detector was checked on markers, and mostly on healthy walking.** We had no labelled
# walks from a depth camera, from people who walk on their toes, or with sticks or frames. Plot the
# events before you trust them there.
#
# **These angles are a side view.** Laboratories compute them in three dimensions, and take
# their zeros from a recording of the person standing. Expect the same shapes, shifted by several
# degrees for markers and by more for a depth camera.

# %% tags=["remove-input"]
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# ## Summary

# %% [markdown]
# - A gait cycle runs from one strike of a foot to its next, through stance and then swing.
# - Each sensor sees something different of it. A recording holds them all, in SI units.
# - Seen from the pelvis, a foot moves forward in the air and backward on the floor. That finds the
#   events, and a laboratory's labels tell us how well.
# - Once cycles are stretched to one length, they can be averaged, compared, or given to a network.
# - Gait parameters were chosen by people, and they throw most of the signal away. The rest of the
#   book asks whether a model can learn better ones, and how you would know.

# %% [markdown]
# ## Check yourself

# %% [markdown]
# Decide on your answer before you open ours.
#
# **1.** A person takes 1.2 s from one left strike to the next. What is their cadence?
#
# <details><summary>Answer</summary>
#
# 100 steps a minute. That time is a *stride*, which is two steps. Forgetting the two gives 50.
#
# </details>
#
# **2.** Your detector finds every labelled strike, within 5 ms. Why might it still be useless?
#
# <details><summary>Answer</summary>
#
# It may also call many other frames strikes. Among enough guesses one is always near, so count the
# false ones too.
#
# </details>
#
# **3.** Somebody averages ten knee curves frame by frame, each from its own strike. The mean's peak
# in swing is lower than any single curve's. Why?
#
# <details><summary>Answer</summary>
#
# The strides differ in length, so their peaks fall on different frames and blur. Stretch each to 0 to
# 100% first.
#
# </details>
#
# **4.** You look for strikes at the peaks of the heel's forward position in the *room*. What happens
# on a walk down a corridor?
#
# <details><summary>Answer</summary>
#
# You find almost none, since the heel never goes backward there. It swings to and fro only as seen
# from the pelvis.
#
# </details>
#
# **5.** A camera at 30 Hz gives stances of 61% and 63% for the two legs, from one stride of 1 s. Is
# the person limping?
#
# <details><summary>Answer</summary>
#
# You cannot tell. One frame is over 3% of that stride, which is more than the difference.
#
# </details>

# %% [markdown]
# ## Exercises

# %% [markdown]
# Start with [the checked tasks](exercises/index.md#What-a-walk-looks-like-as-data), which
# `gaitnb assign gait_data --out .` writes as a notebook. These go further, in this one:
#
# 1. **The obvious rule** (20 minutes). Change `my_strikes` to call it a strike when the heel
#    comes within 1 cm of its lowest point; axis 2 is up. How much does the result depend on that centimetre?
# 2. **A slower camera** (15 minutes). Bring the skeleton to 30 and to 15 frames per second with
#    `segment.resample`. How many events are missed, and how can an error be less than a frame?
# 3. **Two ways to go faster** (20 minutes). Compute `segment.gait_parameters` for each person of
#    the data set at both paces; `data.index` says which is which. Do people lengthen their strides, or take more?
# 4. **Your own walk** (30 minutes). Record yourself with a phone in your pocket, using an app such
#    as phyphox, and run the chapter with `file`. Count your cadence from the plot, and compare the
#    report's. Does it guess where the phone was? [The guide](guide/phone.ipynb) also covers a video.
# 5. **Think** (10 minutes). Normalising time makes a slow and a fast cycle look alike. Name a
#    question for which that helps, and one for which it destroys the answer.

# %% [markdown]
# ## References

# %% [markdown]
# 1. C. Schreiber and F. Moissenet, "A multimodal dataset of human gait at different walking speeds
#    established on injury-free adult participants", *Scientific Data* 6:111, 2019, with data at
#    [doi:10.6084/m9.figshare.7734767](https://doi.org/10.6084/m9.figshare.7734767).
# 2. J. A. Zeni, J. G. Richards and J. S. Higginson, "Two simple methods for determining gait events
#    during treadmill and overground walking using kinematic data", *Gait & Posture* 27, 2008,
#    [doi:10.1016/j.gaitpost.2007.07.007](https://doi.org/10.1016/j.gaitpost.2007.07.007).
