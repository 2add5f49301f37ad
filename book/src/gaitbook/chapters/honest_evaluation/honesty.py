"""The bookkeeping of the chapter on honest evaluation."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.spatial.transform import Rotation

from gaitbook.chapters.honest_evaluation import usable
from gaitbook.run.runs import Run
from gaitbook.viz.tables import by_row, percent, score_text
from gaitnb.datasets import Dataset, load
from gaitnb.datasets.dataset import SIMULATED
from gaitnb.datasets.store import receipt_of
from gaitnb.evaluation import Results, accuracy_by_person
from gaitnb.evaluation.results import Row, mean_of_folds
from gaitnb.io import Recording
from gaitnb.simulate import cohort

TWINS = {"jun-azure": "jun-kinect2", "jun-kinect2": "jun-azure"}
SPLITS = ("window", "trial", "person", "data set")
TILT = Rotation.from_euler("xy", [5, 5], degrees=True).as_matrix().astype(np.float32)


def second_dataset(run: Run) -> Dataset | None:
    """The same gaits from another camera, if there is any such data.

    That is the other real set if it is on disk. For the simulator's cohort it is other simulated
    people, before a camera with twice the noise that leans by 5 degrees about each level axis.
    """
    twin = TWINS.get(run.data.name)
    if twin and receipt_of(twin):
        other = load(twin)
        other = other.take(other.index.groupby(["subject", "label"]).head(12).index)
    elif run.data.name not in SIMULATED or "file" in run.data.index:
        return None
    else:
        size = "smoke" if run.parameters.profile == "smoke" else "quick"
        other = cohort("jun", size=size, seed=1, noise=2).map(_tilted)
        other = replace(other, name="a second, tilted camera")
    other = other.where(label=set(run.data.labels))
    return usable(other) if len(set(other.labels)) > 1 else None


def _tilted(recording: Recording) -> Recording:
    skeleton = recording["skeleton"]
    return Recording({"skeleton": replace(skeleton, values=skeleton.values @ TILT)})


def by_person(predictions: pd.DataFrame) -> pd.DataFrame:
    """The share of right answers, with a row for each person and a column for each method."""
    return accuracy_by_person(predictions).T


def row_of(method: str, scores: pd.Series, **tags: str) -> Row:
    return {"method": method, **tags, **mean_of_folds("accuracy", scores)}


def joint_sets(data: Dataset, count: int, seed: int) -> list[tuple[str, ...]]:
    """So many different sets of three joints, drawn at random."""
    every = list(combinations([j for j in data[0]["skeleton"].channels if j != "pelvis"], 3))
    return [every[i] for i in np.random.default_rng(seed).permutation(len(every))[:count]]


def split_table(results: Results) -> pd.DataFrame:
    """The four splits' scores, as far as they were run."""
    rows = {}
    for split in SPLITS:
        row = results.find("nearest-window", "accuracy", split=split)
        if row:
            rows[f"by {split}"] = {
                "accuracy (%)": score_text(results, "nearest-window", split=split),
                "worst person (%)": percent(min(row["per_fold"].values())),
                "people scored": len(row["per_fold"]),
            }
    return by_row(rows)
