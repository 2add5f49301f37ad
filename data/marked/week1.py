# %% [markdown]
# # Homework 1: steps, a sore leg and a leak
#
# `week1.npz`, which goes beside this notebook, holds **simulated** recordings that nobody else has. So a
# friend's answers will not fit yours. Allow about an hour.
#
# Chapters 1 and 2 have what you need. You may use gaitnb, and add any cells. A check tests only the
# form of your answer. Your teacher runs this notebook with the same file and no other, and no cell may
# take over two minutes. An answer that is no better than a lucky guess earns nothing.

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false}
import numpy as np
import plotly.express as px

from gaitbook import viz
from gaitbook.teaching import project

data = project.load_arrays("week1.npz")
for name, values in vars(data).items():
    print(name, np.shape(values))

# %%
pelvis, left_heel, _, right_heel, _ = data.points[0, :, :, 0].T
ahead = {"left heel": left_heel - pelvis, "right heel": right_heel - pelvis}
figure = px.line(
    ahead, labels={"index": "frame", "value": "ahead of the pelvis (m)", "variable": ""}
)
viz.show(
    figure, "The first walk. Where does each foot land?", source="simulated walkers"
)

# %% [markdown]
# ## The cadence (3 points)
#
# `data.points` has 20 walks, as (walks, frames, markers, 3) in metres at 100 Hz. They go along $x$, with $z$
# up. The markers are the back of the pelvis, the left heel and toes, and the right heel and toes.
#
# Set `cadences` to each walk's steps per minute. One counts if it is within 2%, and 18 earn all the points.

# %% nbgrader={"grade": false, "grade_id": "cadence-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "cadence", "locked": true, "points": 3, "schema_version": 3, "solution": false}
project.hand_in("cadence", cadences, (20,))

# %% [markdown]
# ## Which leg hurts? (3 points)
#
# Each of these people has one sore leg, and spends as little time on it as they can. Set `sides` to `"left"` or
# `"right"` for each walk. 19 right answers earn all the points. Plot the figure that you decide by: are there two
# clear groups?

# %% nbgrader={"grade": false, "grade_id": "sore-leg-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "sore-leg", "locked": true, "points": 3, "schema_version": 3, "solution": false}
project.hand_in("sore-leg", sides, (20,), ["left", "right"])

# %% [markdown]
# ## Which score leaked? (4 points)
#
# `data.strides` has 140 strides, as (strides, angles, 101) in degrees, and `data.names` says under which name each
# was filed. Ten papers have each reported three scores on these strides. `data.is_tested[paper, score]` says which
# strides a score was tested on; it trained on the others.
#
# Every split keeps the *names* apart. But a clerk has filed some people under two names, and so one score of each
# paper tests a person whom it also trained on. Find those people from their strides. Then set `leaky` to that score's
# number, 0, 1 or 2, for each paper. Nine right answers earn all the points.

# %% nbgrader={"grade": false, "grade_id": "leaks-answer", "locked": false, "schema_version": 3, "solution": true}
raise NotImplementedError()

# %% nbgrader={"grade": true, "grade_id": "leaks", "locked": true, "points": 4, "schema_version": 3, "solution": false}
project.hand_in("leaks", leaky, (10,), range(3))
