# %% [markdown]
# # Final project: name the gait of people whom you have never met
#
# `study.npz`, which goes beside this notebook, is a study of **simulated** people that nobody else has.
# Each walks normally or with one mild limp, on either side, along $x$ before a depth camera. You have
# the labels of 100 people, with three walks each. Those of 200 more people, with one walk each, are withheld.
#
# Hand in this notebook, with a method, an estimate of its score, and a page. Your teacher runs it with
# the same study and no other file. You may use gaitnb, but no cell may take over two minutes.

# %% nbgrader={"grade": false, "grade_id": "setup", "locked": true, "schema_version": 3, "solution": false}
import numpy as np

from gaitbook.teaching import project

train, test = project.load_study()
print("walks x frames x joints x 3:", train.points.shape)
print("joints:", *train.joints)
print("labels:", *np.unique(train.labels))
print("whose the first walks are:", *train.people[:7])

# %% [markdown]
# ## Your method (6 points)
#
# Learn from `train`, and return a label for each walk of `test`. Both have `points` in metres at 30 Hz,
# `joints` and `people`, and `take(rows)` gives a part of either.
#
# `project.baseline(train, test)` is the method to beat. Guessing earns nothing, and neither do the
# baseline's own answers, or nearly all of them. A method of yours that scores as well earns 2 points, and
# one with a third fewer errors earns all 6. The check tests only the form of your answers.


# %% nbgrader={"grade": false, "grade_id": "project-method-answer", "locked": false, "schema_version": 3, "solution": true}
def method(train: project.Walks, test: project.Walks) -> np.ndarray:
    ### BEGIN SOLUTION
    raise NotImplementedError()  # no solution is published
    ### END SOLUTION


# %% nbgrader={"grade": true, "grade_id": "project-method", "locked": true, "points": 6, "schema_version": 3, "solution": false}
project.check_method(method)

# %% [markdown]
# ## Your estimate (4 points)
#
# Set `estimate` to the accuracy, from 0 to 1, that you expect on the withheld people. A miss of up to
# 0.10 either way earns all 4 points, and one of 0.25 earns none. The method has to beat guessing.

# %% nbgrader={"grade": false, "grade_id": "project-estimate-answer", "locked": false, "schema_version": 3, "solution": true}
### BEGIN SOLUTION
raise NotImplementedError()
### END SOLUTION

# %% nbgrader={"grade": true, "grade_id": "project-estimate", "locked": true, "points": 4, "schema_version": 3, "solution": false}
project.check_estimate(estimate)

# %% [markdown]
# ## Your page (10 points)
#
# In about 400 words: what does your method look at, and why? How did you reach your estimate, and how
# far could it be off? List every variant that you tried. End with what your score does not show.

# %% [markdown] nbgrader={"grade": true, "grade_id": "page", "locked": false, "points": 10, "schema_version": 3, "solution": true}
# Give 3 points for a method whose inputs follow from the gaits and allow for either side. Give 3 for an
# estimate that holds out people and has an interval, 2 for counting the variants and allowing for the
# choice among them, and 2 for the limits: the people are simulated, and there are only four labels.
