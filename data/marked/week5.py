# %% [markdown]
# # Homework 5: a sensor that has moved
#
# `week5.npz`, which goes beside this notebook, holds **simulated** recordings that nobody else has. So a
# friend's answers will not fit yours. Allow about an hour.
#
# Chapters 7 and 8 have the ideas. You may use a network, but try something plain first. You may use gaitnb, and add any cells. A check tests only the
# form of your answer. Your teacher runs this notebook with the same file and no other, and no cell may
# take over two minutes. An answer that is no better than a lucky guess earns nothing.

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false}
import numpy as np
import plotly.express as px

from gaitbook import viz
from gaitbook.teaching import project

data = project.load_arrays("week5.npz")
for name, values in vars(data).items():
    print(name, np.shape(values))

# %%
figure = px.line(
    data.walks[0, :150, :3],
    labels={"index": "sample", "value": "acceleration (m/s²)", "variable": "axis"},
)
viz.show(
    figure,
    f"A sensor at {data.angles[0]:.0f} degrees round the belt.",
    source="simulated walkers",
)

# %% [markdown]
# ## Where on the belt? (5 points)
#
# Each recording is (350 samples, 6) at 50 Hz: three axes of acceleration in m/s², and three of turning in rad/s. The sensor's $x$
# points away from the body, and its $z$ roughly up. `data.walks` has 80 people, and `data.angles` says where each wore it: 0 degrees is
# the front, 90 the left and 180 the back.
#
# Set `angles` to the place of the sensor in each of the 20 walks of `data.moved`. One counts if it is within 20 degrees, and 17 earn
# all the points. Remember that 359 degrees is next to 0. How does the forward acceleration go with the upward one, and with its change?

# %% nbgrader={"grade": false, "grade_id": "where-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "where", "locked": true, "points": 5, "schema_version": 3, "solution": false}
project.hand_in("where", angles, (20,))

# %% [markdown]
# ## Which walks are unusual? (5 points)
#
# One person wore the sensor on their back for the 30 walks of `data.usual`. In the 30 walks of `data.later` it sat anywhere on the belt,
# and in between 12 and 18 of them the person limped. Set `is_unusual` to true or false for each later walk. 27 right answers earn all
# the points.
#
# A detector that notices the move will call everything unusual. Plot your score for each walk before you choose its threshold.

# %% nbgrader={"grade": false, "grade_id": "unusual-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "unusual", "locked": true, "points": 5, "schema_version": 3, "solution": false}
project.hand_in("unusual", is_unusual, (30,), [False, True])
