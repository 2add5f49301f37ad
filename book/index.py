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
from gaitbook import viz
from gaitbook.reporting.scoreboard import show_scoreboard
from gaitnb import simulate

gaits = ("normal", "steppage", "lurching", "stiff-legged")
walks = {gait: simulate.walk(patterns=gait, duration_s=4) for gait in gaits}
viz.show(
    viz.simulation_figure(walks),
    "One walker and three sensors. Choose another gait from the menu, or drag to look round.",
    source="simulated walkers",
    play=True,
)

# %% [markdown]
# How someone walks says a good deal about their joints, muscles and nerves. This book teaches you
# to read that from sensors, by rebuilding five published studies in notebooks that you can run and
# change. You need Python and a little NumPy, but no anatomy, no machine learning, no data and no GPU.
#
# **You will learn to**
#
# - turn markers, a depth camera or a phone into steps, cycles and the numbers that a clinic uses;
# - build and train convolutional, recurrent, adversarial and autoencoding networks, layer by layer;
# - give one person another's gait, and carry a model to a new sensor;
# - tell an honest score from one that will not survive a new patient.
#
# ## The chapters
#
# | | Chapter | Technique |
# |---|---|---|
# | 1 | [What a walk looks like as data](01_gait_data.ipynb) | Gait events and cycles |
# | 2 | [A score too good to be true](02_honest_evaluation.ipynb) | Leakage and held-out people |
# | | [Primer: how a model learns](primer.ipynb) | Gradient descent, PyTorch, convolutions and overfitting |
# | 3 | [Six gaits from a skeleton and two footprints](03_skeleton_pressure.ipynb) | Convolutional networks |
# | 4 | [Five questions about one stride](04_anomalous_features.ipynb) | Variational autoencoders, and rare classes |
# | 5 | [Who is walking, and how?](05_cross_subject.ipynb) | Disentangling autoencoders |
# | 6 | [Can a good sensor teach a poor one?](06_cross_modal.ipynb) | A cascade of autoencoders |
# | 7 | [When the sensor moves](07_imu_position.ipynb) | Adversarial domain adaptation |
# | 8 | [Is this your usual walk?](08_phone_anomaly.ipynb) | Anomaly detection with an LSTM |
# | 9 | [Which method wins?](09_benchmark.ipynb) | A benchmark, and a CNN on bones |
# | 10 | [Real patients](10_patients.ipynb) | Auditing data, confounds and calibration |
# | 11 | [A study of your own](11_own_study.ipynb) | Any signal, regression and shortcuts |
# | | [Your own network](own_network.ipynb) | From a `DataLoader` to the figures of a thesis |
#
# You can read the chapters here, and their animations play. To change the code and use the widgets,
# [install the book](guide/install.md) and open it in JupyterLab. Each chapter has [checked
# exercises](exercises/index.md), and also runs as a [report](guide/reports.md) on data of your own.
#
# Until you [fetch the real recordings](guide/datasets.md), a chapter runs on [simulated
# walkers](guide/simulator.ipynb) like the one above, and says so. Nothing in the book is a diagnostic
# tool. The abnormal gaits of chapters 2 to 9 are simulated, or acted by healthy people; chapters 10
# and 11 show what is left of the methods on real patients.

# %% [markdown]
# ## The scoreboard
#
# How well do the five papers' methods hold up? Each row has a paper's claim, our rebuild of its
# method, and a plain baseline on the same people or walks.

# %% tags=["remove-input"]
show_scoreboard()

# %% [markdown]
# Only the first paper's recordings are public. For the others we use other data and smaller
# networks, so a lower figure does not refute them: compare it with its baseline.
#
# The tables, the intervals and the commands are on the reproduction pages, for [Barbiero and
# Zane](reproduction/barbiero_zane.ipynb), [Jeon, Lee and Koo](reproduction/jeon.ipynb), Gu et al.
# [across people](reproduction/gu.ipynb) and [across sensors](reproduction/gu_cascade.ipynb), [Mu et
# al.](reproduction/mu.ipynb), [Bonetto et al.](reproduction/bonetto.ipynb), [the
# benchmark](reproduction/benchmark.ipynb), [the patients](reproduction/patients.ipynb) and [the study of
# chapter 11](reproduction/own_study.ipynb).
