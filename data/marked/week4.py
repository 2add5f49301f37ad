# %% [markdown]
# # Homework 4: who walks, and how
#
# `week4.npz`, which goes beside this notebook, holds **simulated** recordings that nobody else has. So a
# friend's answers will not fit yours. Allow about an hour.
#
# Chapters 5 and 6 have the ideas. You may use a network, but try something plain first. You may use gaitnb, and add any cells. A check tests only the
# form of your answer. Your teacher runs this notebook with the same file and no other, and no cell may
# take over two minutes. An answer that is no better than a lucky guess earns nothing.

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false}
import numpy as np
import plotly.express as px

from gaitbook import viz
from gaitbook.teaching import project

data = project.load_arrays("week4.npz")
for name, values in vars(data).items():
    print(name, np.shape(values))

# %%
heights = {
    "normal": data.normal[0, :, :, 2].mean(axis=1),
    "changed": data.changed[0, :, :, 2].mean(axis=1),
}
figure = px.line(
    heights,
    labels={
        "index": "frame",
        "value": "mean height of the markers (m)",
        "variable": "",
    },
)
viz.show(
    figure,
    "One person in both gaits. Try single markers, and the other axes.",
    source="simulated walkers",
)

# %% [markdown]
# ## Move the gait on to a stranger (5 points)
#
# Fifty people have each walked normally and in one changed gait, which is yours alone. `data.normal` and `data.changed` have
# their strides, as (people, 21 frames, markers, 3) in metres, with the pelvis held above the origin.
#
# Of 15 others you have only the normal stride, `data.strangers`. Set `drawn` to their strides in the changed gait. We measure the
# mean distance from each marker to its true place. Handing the normal stride back leaves all of that distance. Removing 75% of it
# earns all the points, and 55% none. Hold out some of the fifty, and plot a marker's drawn path over its true one.

# %% nbgrader={"grade": false, "grade_id": "retarget-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "retarget", "locked": true, "points": 5, "schema_version": 3, "solution": false}
project.hand_in("retarget", drawn, data.strangers.shape)

# %% [markdown]
# ## Who is this? (5 points)
#
# `data.visitors` has the normal strides of 15 more people. `data.unnamed` has their strides in the changed gait, in another order.
# Set `whose` to the row of `visitors` that belongs to each row of `unnamed`. 13 right answers earn all the points.
#
# The gait moves the markers more than the person does, so the nearest stride may be somebody else's. What stays the same about a
# person, however they walk?

# %% nbgrader={"grade": false, "grade_id": "who-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "who", "locked": true, "points": 5, "schema_version": 3, "solution": false}
project.hand_in("who", whose, (15,), range(15))
