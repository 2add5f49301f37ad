# %% [markdown]
# # Homework 3: the other leg, and the price of an alarm
#
# `week3.npz`, which goes beside this notebook, holds **simulated** recordings that nobody else has. So a
# friend's answers will not fit yours. Allow about an hour.
#
# Chapters 3 and 4 have what you need. You may use gaitnb, and add any cells. A check tests only the
# form of your answer. Your teacher runs this notebook with the same file and no other, and no cell may
# take over two minutes. An answer that is no better than a lucky guess earns nothing.

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false}
import numpy as np
import plotly.express as px

from gaitbook import viz
from gaitbook.teaching import project

data = project.load_arrays("week3.npz")
for name, values in vars(data).items():
    print(name, np.shape(values))

# %%
figure = px.histogram(
    x=data.readings[:, 0],
    color=data.has,
    barmode="overlay",
    labels={"x": "reading", "color": "has it"},
)
viz.show(
    figure,
    "The first screening test. Where would you draw the line?",
    source="simulated readings",
)

# %% [markdown]
# ## A limp on the other side (6 points)
#
# `data.points` has 120 walks before a depth camera, as (walks, frames, joints, 3) in metres at 30 Hz. They go along $x$, with $y$
# to the left and $z$ up. `data.joints` names the joints, and `data.gaits` each walk's limp.
#
# Set `named` to the limp of each of the 60 walks in `data.new_points`. 90% right earns all the points, and 60% none. Look at
# the new people first: everybody in the laboratory limped on one side, and they all limp on the other.

# %% nbgrader={"grade": false, "grade_id": "other-side-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "other-side", "locked": true, "points": 6, "schema_version": 3, "solution": false}
project.hand_in("other-side", named, (60,), data.gaits)

# %% [markdown]
# ## Six thresholds (4 points)
#
# Six screening tests were tried on 6,000 simulated people: `data.readings` (people, tests). A high reading suggests the
# feature, and `data.has` says who has it. The trial chose half of its people for having it.
#
# A school will use the tests. There, only the share `data.prevalence[test]` of children have the feature. A false alarm costs 1,
# and a missed child costs `data.miss_cost[test]`. Set `thresholds` to the reading above which each test should sound its alarm, so
# that the school's mean cost is least. One counts if its cost is within 6% of the least, and five earn all the points. Plot the
# cost against the threshold: the curve is bumpy, but the true one is smooth.

# %% nbgrader={"grade": false, "grade_id": "thresholds-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "thresholds", "locked": true, "points": 4, "schema_version": 3, "solution": false}
project.hand_in("thresholds", thresholds, (6,))
