# %% [markdown]
# # Homework 2: three faults, and their shortcuts
#
# `week2.npz`, which goes beside this notebook, holds **simulated** recordings that nobody else has. So a
# friend's answers will not fit yours. Allow about an hour.
#
# The primer has what you need. You may use gaitnb, and add any cells. A check tests only the
# form of your answer. Your teacher runs this notebook with the same file and no other, and no cell may
# take over two minutes. An answer that is no better than a lucky guess earns nothing.

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false}
import numpy as np
import plotly.express as px

from gaitbook import viz
from gaitbook.teaching import project

data = project.load_arrays("week2.npz")
for name, values in vars(data).items():
    print(name, np.shape(values))

# %%
knees = data.curves[:12, 1].T
figure = px.line(
    knees,
    labels={"index": "gait cycle (%)", "value": "knee (degrees)", "variable": "person"},
)
viz.show(
    figure,
    "Twelve knees, of which about half have a fault. Can you see it?",
    source="simulated walkers",
)

# %% [markdown]
# ## Find the faults (5 points)
#
# `data.curves` has one stride of each of 200 people, as (people, joints, 101) in degrees. The joints are the hip, the knee
# and the ankle. Each joint may have a small fault, and `data.has` (people, joints) says which do.
#
# Train a model for each joint, and set `found` to true or false for each joint of the 100 people in `data.new_curves`.
# 90% right earns all the points. Hold some people out to see where you stand, and mind the overfitting.

# %% nbgrader={"grade": false, "grade_id": "faults-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "faults", "locked": true, "points": 5, "schema_version": 3, "solution": false}
project.hand_in("faults", found, (100, 3), [False, True])

# %% [markdown]
# ## Where are they? (3 points)
#
# Each fault is a bump at one place in the cycle. Set `places` to the percentage at which it is largest, for the hip, the
# knee and the ankle. One counts if it is within 3. Plot your model's weights, or whatever else shows it.

# %% nbgrader={"grade": false, "grade_id": "places-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "places", "locked": true, "points": 3, "schema_version": 3, "solution": false}
project.hand_in("places", places, (3,))

# %% [markdown]
# ## Which column gives it away? (2 points)
#
# The clinic also noted twelve numbers about each visit, such as the hour and the warmth of the room: `data.notes` (people,
# columns). For each joint, one column tells much about the fault, though it has nothing to do with gait. Set `shortcuts` to
# those three columns' numbers, from 0, in the order of the joints. The columns have very different units.

# %% nbgrader={"grade": false, "grade_id": "shortcuts-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "shortcuts", "locked": true, "points": 2, "schema_version": 3, "solution": false}
project.hand_in("shortcuts", shortcuts, (3,), range(12))
