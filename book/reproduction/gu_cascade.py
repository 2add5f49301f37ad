# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Gu et al.: across sensors
#
# This page sets the cross-modal results of [the paper](../references.md#The-five-papers) beside our
# rebuild, which [chapter 6](../06_cross_modal.ipynb) teaches. It trains nothing. It reads four
# recorded `full` runs, each of which holds out every person in turn. **The data differ from the
# paper's**, so compare the order of the methods and not their levels. Each run is one seed, and
# these commands make them again. The first and the third found some folds in the cache, and take
# up to twice as long without them.

# %% tags=["remove-input"]
import pandas as pd

import gaitbook
from gaitbook import viz
from gaitbook.chapters.cross_modal import gu_sensors
from gaitbook.chapters.cross_subject import gu
from gaitbook.reporting.verdicts import WORDING, gap, provenance, verdict

runs, book = gu_sensors.recorded_runs(), gu.Recorded("cross_modal")
(limps, _), (muscles, _) = runs["EMG, simulated limps"], runs["EMG, two real speeds"]
viz.say(provenance(limps, book.simulated, book.real, muscles))
every_run = "recorded full runs, on simulated or real data as each row says"

# %% [markdown]
# ## Naming the pattern

# %% tags=["remove-input"]
columns = {name: (name, book.simulated, {"modality": name}) for name in ("rgbd", "emg")}
viz.show(
    book.accuracies(
        columns | {"pressure": (None, book.real, {"modality": "pressure"})}
    ),
    "Accuracy in percent on held-out people: the paper's Table II beside ours on its small faults, "
    "and on real footprints. Brackets give 95% intervals over people. Chance is 20%, and "
    "17% for pressure.",
    source=f"the paper's own; {book.source_of()}",
)
viz.show(
    pd.concat({m: book.classes("proposed-cs", m, modality=m) for m in ("rgbd", "emg")}),
    "proposed-cs pattern by pattern, each cell as paper / ours.",
    source=f"the paper's own; {book.source_of(book.simulated)}",
)

# %% [markdown]
# ## With longer training
#
# In the paper the refiner's code, `proposed-s`, names the gait better than the generator's, `proposed-c`. For the
# camera, the table above has it the other way round. But `full` trains networks of half the width for only 400 steps. This
# run has the full width and 2,000 steps, which is twice the paper's number. It holds out a third of the people at a
# time, and has one seed.

# %% tags=["remove-input"]
long = gaitbook.recorded("cross_modal_long")
viz.say(provenance(long))
viz.show(
    gu_sensors.short_and_long(book.simulated, long),
    "Accuracy in percent on held-out people. Compare the methods within a column: the short runs "
    "learn from 17 people, and the long ones from 12.",
    source="simulated walkers with small faults, recorded runs",
)
for sensor, name in (("the camera", "rgbd"), ("EMG", "emg")):
    pairs = [
        ("proposed-s", "proposed-c"),
        ("proposed-cs", "sm-cs"),
        ("proposed-cs", "linear"),
    ]
    lines = [f"- {verdict(long, *pair, modality=name)}" for pair in pairs]
    viz.say("\n".join([f"**From {sensor}, after 2,000 steps:**\n", *lines]))

# %% [markdown]
# So the short training explains the reversal: with enough steps the two codes cannot be told apart. It does not explain
# the missing gain. The refiner's code does not pull ahead, and for the camera the cascade ends a little behind the autoencoder
# with no teacher. The sections below rest on the short runs.
#
# ## Does the clean signal help?
#
# We set the cascade against the same autoencoder with no teacher, `sm-cs`, and against `linear`.

# %% tags=["remove-input"]
viz.say(WORDING)
for heading, (recorded, name) in runs.items():
    lines = [
        f"- {verdict(recorded, 'proposed-cs', rival, modality=name)}"
        for rival in ("sm-cs", "linear")
    ]
    viz.say("\n".join([f"**From {heading}:**\n", *lines]))
viz.show(
    gu.paired_boxes(book.simulated, against="proposed-cs", modality="rgbd"),
    "Every method on the camera and the small faults. A dot is a held-out person, and each p-value "
    "is a paired t-test against proposed-cs, as in the paper.",
    source=book.source_of(book.simulated),
)

# %% [markdown]
# ## When does the teacher help?
#
# A teacher ought to matter most when the sensor is poor and the people are few. The simulator lets
# us test that: in this recorded experiment the walks and the teacher stay the same, while we scale
# the sensor's faults and change the number of training people. All 18 people are scored in each row.

# %% tags=["remove-input"]
limps, _ = runs["camera, simulated limps"]
viz.show(
    gu_sensors.teacher_table(limps),
    "The last column is the cascade less sm-cs, person by person, with its 95% interval. Look for "
    "intervals that leave out zero, and remember that one in twenty will by luck.",
    source="simulated walkers with large limps, recorded full run",
)

# %% [markdown]
# The teacher helps in a narrow band, if at all. With a good camera there is little noise to set
# aside. With a very bad one the gait is no longer in the signal, and the teacher may even do harm. In
# between it may add a few points, though only one interval says so, and plain logistic regression is ahead even there. For EMG it adds
# nothing that we can measure. Nine more people are worth more than the teacher in every case.
#
# ## How good are the drawings?
#
# The last row is the only real EMG in the book: eight muscles of the 18 people of `schreiber`, mapped
# to the joints that their markers give. Each person has just one short walk at each of two speeds.

# %% tags=["remove-input"]
viz.show(
    gu_sensors.distances(runs),
    "The mean distance in mm from the true cycle of a held-out person. In the paper the refiner "
    "brings the cycle closer. Compare the two stages with each other, and then with both baselines.",
    source=every_run,
)

# %% [markdown]
# ## What fine-tuning breaks

# %% tags=["remove-input"]
gains = []
for heading, (recorded, name) in runs.items():
    tuned = gu.figures_of(recorded, "tuning_accuracy", modality=name)
    gains.append(f"- From {heading}: {gap(tuned['after'], tuned['before'])}.")
viz.say(
    f"In the paper, fine-tuning lifts EMG from {gu.published()['accuracy']['emg']['proposed-cs']}% "
    f"to {gu.published()['fine_tuned_emg']}%. This is what it changes in our runs:\n\n"
    + "\n".join(gains)
)

# %% [markdown]
# Why can it do harm? Tuning asks only for a better drawing. Nothing in its loss holds the pattern
# codes still, and the frozen classifier reads those. To test that, we tuned in three ways: from the
# rate with which training began; the same with the generator's encoders frozen; and from the rate
# with which training ended, as the chapter does. We did so for a finished cascade, and for one that
# had trained for hardly longer than it was tuned.

# %% tags=["remove-input"]
viz.show(
    gu_sensors.tuning_table(book.simulated),
    "Accuracy in percent for six new people, on the small faults. Chance is 20%.",
    source=book.source_of(book.simulated),
)

# %% [markdown]
# For the unfinished cascades, freezing the encoders takes most of the harm away, which points to the
# moving code. For the finished ones it helps little or not at all. The likely reason is that the
# refiner's code still follows the decoder, which goes on moving. A low rate is no cure either: it
# turns a loss into a gain for the finished EMG cascade, and does nothing for the camera. Six people
# are few, so trust the direction of these changes more than their size.
#
# ## Where we depart from the paper
#
# The [departures across people](gu.ipynb#Where-we-depart-from-the-paper) hold here too, and we have
# not run the `paper` profile.
#
# | Topic | The paper | This book |
# |---|---|---|
# | Cutting cycles | By the markers, for the test person too. | By the simulator's true events, or the laboratory's labels. In `jun-azure` the skeleton only decides whether a walk has a whole cycle; those without are left out. |
# | Fig. 19 | t-SNE maps of the five methods' pattern codes. | Left out: the recorded runs keep no codes. The table of accuracies asks the same question in numbers. |
# | Schedule | 1,000 steps, and 16 people scored. | 400 steps in `full`, and everyone scored. |
# | Cross-generation | Printed with the subject encoder twice. | The second is the pattern encoder. |
# | The classifier of CM-DM | Not stated. | Reads both codes. |
# | Distance | Normalised. | In millimetres, beside the mean cycle and ridge regression. The regression's penalty is chosen among five, on halves of the training people. |
# | Fine-tuning | No schedule stated. | 60 steps in `full`, on the generator, from a sixteenth of the first rate. We chose that rate of two, on a few simulated people. The halves share no trial. |
# | Pressure | Not studied. | 20 statistics of the load and area under each foot, repeated in every frame beside a clock hand that goes round once. |
