# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Machine learning for gait analysis

# %% tags=["remove-input"]
from gaitnb import simulate, viz
from gaitnb.course.scoreboard import show_scoreboard

gaits = ("normal", "steppage", "lurching", "stiff-legged")
walks = {gait: simulate.walk(patterns=gait, duration_s=4) for gait in gaits}
viz.show(
    viz.simulation_figure(walks),
    "One walker and three sensors. Choose another gait from the menu, or drag to look round.",
    source="simulated walkers",
    play=True,
)

# %% [markdown]
# How someone walks says a good deal about their joints, muscles and nerves. This book teaches how
# to read that from sensors, by rebuilding five published studies in notebooks that you can run and
# change. Nothing in it is a diagnostic tool: its abnormal gaits are simulated, or acted by healthy
# people.
#
# ## The scoreboard
#
# Each paper's claim stands above what we got from our rebuild of its method, a plain baseline on the
# same folds, and the command that runs both again.

# %% tags=["remove-input"]
show_scoreboard()

# %% [markdown]
# Only the first paper's recordings are public. For the others we use other data and smaller
# networks, so a lower figure does not refute them: compare it with its baseline. The protocol
# `subject` scores people or walks that had no part in any choice within the run, and `paper` splits
# the data as the paper did. The chapters and the reproduction pages give the intervals, and say
# where we departed.
#
# ## The chapters
#
# | Chapter | Question | Data |
# |---|---|---|
# | [What a walk looks like as data](01_gait_data.ipynb) | How does a file become steps, cycles and the numbers that a clinic uses? | Real: 18 people in a gait laboratory, or [your own file](guide/your_data.md) |
# | [A score too good to be true](02_honest_evaluation.ipynb) | Why does a model that only memorises score so well, and what should you ask of any score? | Real: 12 people imitating six gaits |
# | [Six gaits from a skeleton and two footprints](03_skeleton_pressure.ipynb) | Can a depth camera and a pressure plate name an abnormal gait, and does the plate help? | The same 12 people |
# | [Five questions about one stride](04_anomalous_features.ipynb) | Can one stride show several rare features at once, and what is an alarm worth? | 488 simulated people; the same 12 real ones |
# | [Who is walking, and how?](05_cross_subject.ipynb) | Can a network tell the walker from the walk, and give one person another's gait? | The same 12 people, and 18 simulated ones |
# | [From a noisy sensor to motion capture](06_cross_modal.ipynb) | Can a good sensor teach a poor one? | Simulated camera and EMG; real footprints |
# | [When the sensor moves](07_imu_position.ipynb) | Does a model survive when its IMU is worn somewhere else? | Real: sensors on the trunk, limbs and feet; and simulated ones round the waist |
# | [Is this your usual walk?](08_phone_anomaly.ipynb) | Can a phone notice a change that it was never shown? | One simulated person; real stairs and slopes; or your own phone |
# | [One benchmark, and a model of our own](09_benchmark.ipynb) | Which method wins on equal terms, and does it survive another camera? | The 12 people, a second camera, and your own file |
#
# You can read the chapters here, and their animations play. To change the code and use the widgets,
# [install the book](guide/install.md) and open it in JupyterLab. A chapter also runs as a
# [report](guide/reports.md), with the data and settings of your choice, and has
# [checked exercises](exercises/index.md).
#
# A chapter whose data you have not fetched runs on [simulated walkers](guide/simulator.ipynb), and
# says so.
