# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Naming a gait from the swing of the bones
#
# A chapter of your own starts here. It runs as it is, so run it, and then change one thing at a
# time. `gaitnb report my_chapter.ipynb -p trees 50 --out report` makes a page of its result, and
# the guide's page "A chapter of your own" explains every word.
#
# The first cell is tagged `parameters`: a report or a grid can replace its values.

# %% tags=["parameters"]
dataset = "auto"  # auto, simulated, a fetched data set, or a folder with a manifest
profile = "auto"  # smoke, quick or full; auto is quick, or full for your study
trees = 100  # these two are this chapter's own
spread = "deviation"

# %% [markdown]
# Next, say what the chapter asks and what it offers. Mistakes are refused here, before any training.

# %%
import numpy as np
from sklearn.ensemble import RandomForestClassifier

import gaitbook
from gaitbook import viz
from gaitnb import evaluation, models
from gaitnb.datasets import Dataset
from gaitnb.models.bone_net import bone_vectors

run = gaitbook.start(
    "my_chapter",
    globals(),
    question="Do the posture and the swing of five bones name a new person's gait?",
    data="jun-azure",  # what `auto` means, if it has been fetched;
    cohort="jun",  # and the simulated people who stand in if not
    needs=["skeleton"],
    parameters={"trees": int, "spread": ["deviation", "range"]},
    methods={
        "linear": "Logistic regression on statistics of the joints.",
        "forest": "A random forest on each bone's mean and spread.",
    },
    baseline="linear",
    limits=["The forest sees no timing, so it cannot tell which movement came first."],
)
gaitbook.introduce(run)

# %% [markdown]
# A method is anything with `fit` and `predict`. Its finished folds are kept until you change its
# code or its settings, so give anything random a seed.


# %%
class SwingForest:
    def __init__(self, trees: int, spread: str, seed: int) -> None:
        self.trees, self.spread, self.seed = trees, spread, seed

    def describe(self, data: Dataset) -> np.ndarray:
        spread_of = np.std if self.spread == "deviation" else np.ptp
        walks = [
            bone_vectors(r).values[:, 1:] for r in data.recordings
        ]  # frames x 5 x 3
        return np.array(
            [np.ravel([w.mean(axis=0), spread_of(w, axis=0)]) for w in walks]
        )

    def fit(self, data: Dataset) -> None:
        self.forest = RandomForestClassifier(self.trees, random_state=self.seed)
        self.forest.fit(self.describe(data), data.labels)

    def predict(self, data: Dataset) -> np.ndarray:
        return self.forest.predict(self.describe(data))


# %%
given = run.parameters  # checked, and with every default filled in
candidates = {
    "linear": models.LinearBaseline(),
    "forest": SwingForest(given.trees, given.spread, given.seed),
}
run.evaluate(candidates, evaluation.leave_one_subject_out(run.data)[: run.folds])
run.save()  # writes metrics.json, if there is an output_dir

# %% [markdown]
# A report shows the scores by itself. It adds the cells that are tagged `report`, as this one is,
# and does not run those tagged `lesson`. JupyterLab has the tags under the cogs in its right margin.

# %% tags=["report"]
viz.show(
    viz.score_table(run.results),
    "Each person is held out in turn. Look at the worst of them, too.",
    source=run.data.source,
)
