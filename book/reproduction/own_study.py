# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A study of your own: the runs on `truong`
#
# [Chapter 11](../11_own_study.ipynb) rebuilds no paper. This page has its recorded runs on real data,
# and the check of its detector for a gyroscope on a foot.

# %% tags=["remove-input"]
import pandas as pd

from gaitbook import recorded, viz
from gaitbook.chapters.gait_data.event_tables import event_table
from gaitbook.chapters.own_study.recorded import runs, show_truong
from gaitbook.reporting.verdicts import provenance

show_truong(("linear", "minirocket", "cnn", "chosen"))
viz.say(provenance(*runs().values()))

# %% [markdown]
# Each method was written once and then scored: no setting was changed after a score on `truong` had been
# seen. The cycles are cut at the publishers' labels. One person's age is not known, and they are left out
# of that run.
#
# ## Strikes and offs from a foot
#
# `segment.detect_swings` looks for the moments at which the toes leave the floor and the heel lands.
# `voisard` labels those. `truong` labels a longer stretch, from the heel's rising until the sole lies flat,
# so that no rule can be close to both. With `flat=True` the detector looks for those moments instead.
#
# The settings were chosen on every second person of each set. The others are held out.

# %% tags=["remove-input"]
feet = recorded("feet_validation")
viz.show(
    event_table(feet, by="group"),
    "A label is found if an event of its foot and kind is within 150 ms of it.",
    source="voisard and truong (real data), a recorded run",
)
viz.say(f"```text\n{feet.content['command']}\n```")

# %% [markdown]
# Most of what is missed on `voisard` is the steps of a turn, in which the foot swivels and hardly tips. On
# `truong` the labels themselves wander along the slow start of a step. Both sets' labels were made from these same sensors, so this is agreement, and not accuracy.

# %% [markdown]
# ## Files that get no answer
#
# A method keeps the range of a few plain figures over its training examples: each channel's size, mean and
# skew, the signal's roughness, and the shape of its cycle. For a skeleton, the figures ignore directions. It
# refuses a recording that lies far outside one of those ranges.

# %% tags=["remove-input"]
answers = recorded("answer_validation")
answered = pd.DataFrame(answers.content["results"]).pivot_table(
    "value", "task", "group", sort=False
)
viz.show(
    answered.map("{:.1%}".format, na_action="ignore")
    .fillna("")
    .rename_axis(index=None, columns=None),
    "The share of held-out walks that the linear baseline answers, as they were recorded and after we "
    "spoilt them. Only the first row should be high.",
    source=f"truong and jun-azure (real data), recorded by {answers.content['command']}",
)
