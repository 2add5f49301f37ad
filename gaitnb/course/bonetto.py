"""The bookkeeping of the chapter on Bonetto et al.: settings and tables."""

from dataclasses import replace
from typing import Any

import pandas as pd

from gaitnb.course.runs import Run
from gaitnb.course.verdicts import published
from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Results
from gaitnb.evaluation.walk_splits import check_walks
from gaitnb.models.phone_anomaly.cycles import is_filmed
from gaitnb.models.phone_anomaly.methods import paper_schedule
from gaitnb.viz.tables import percent, with_interval

__all__ = [
    "SPLITS",
    "channels",
    "contacts",
    "figures",
    "filmed_walks",
    "kinds",
    "settings",
    "splits",
]

SPLITS = {"paper": "shuffled cycles", "subject": "held-out walks"}


def settings(run: Run, stage: str) -> dict[str, Any]:
    """Arguments for the ``lstm`` or the ``classifier``. Only the paper's own LSTM gets its SGD."""
    sizes = run.profile.sizes
    shared = run.settings(stage, batch_size=16, l2=0, clip_norm=5, halvings=2)
    if peepholes := sizes.get("peepholes", False):
        shared["schedule"] = replace(paper_schedule(), epochs=shared["schedule"].epochs)
    return shared | ({"hidden": sizes["hidden"], "peepholes": peepholes} if stage == "lstm" else {})


def filmed_walks(data: Dataset) -> Dataset | None:
    """The walks with a video, if they are enough to compare nine channels with six."""
    filmed = data.take(i for i, recording in enumerate(data.recordings) if is_filmed(recording))
    try:
        check_walks(filmed)
    except GaitnbError:
        return None
    return filmed if len(filmed) else None


def cell(results: Results, method: str, metric: str = "balanced_accuracy", **tags: str) -> str:
    """A share in percent, with its interval over people if there are enough; else n/a."""
    if (row := results.find(method, metric, **tags)) is None:
        return "n/a"
    return with_interval(row) if metric == "balanced_accuracy" else percent(row["value"])


def figures(results: Results) -> pd.DataFrame:
    """Each method under the run's own protocol."""
    names = ("balanced accuracy", "sensitivity", "specificity", "AUC")
    return pd.DataFrame(
        {
            f"{name} (%)": {
                m: cell(results, m, name.lower().replace(" ", "_")) for m in results.methods
            }
            for name in names
        }
    )


def splits(results: Results, *, paper: bool = False) -> pd.DataFrame:
    """Balanced accuracy under each way of holding cycles out."""
    own = results.content["parameters"]["protocol"]
    tags = {name: {} if key == own else {"protocol": key} for key, name in SPLITS.items()}
    tags["unseen anomaly"] = {"task": "unseen anomaly"}
    table = {name: {m: cell(results, m, **t) for m in results.methods} for name, t in tags.items()}
    if paper:
        theirs = published("bonetto")["accuracy"]
        table = {
            "paper": {m: f"{theirs[m]:g}" if m in theirs else "" for m in results.methods}
        } | table
    return pd.DataFrame(table).add_suffix(" (%)")


def kinds(results: Results) -> pd.DataFrame:
    """The share of each kind of anomaly that is found: when trained on it, and when not."""
    rows = results.content["results"]
    unseen = {"task": "unseen anomaly"}
    names = dict.fromkeys(r["class"] for r in rows if "class" in r and unseen.items() <= r.items())
    return pd.DataFrame(
        {
            name: {
                m: " / ".join(
                    cell(results, m, "recall", **t, **{"class": name}) for t in ({}, unseen)
                )
                for m in results.methods
            }
            for name in names
            if name != "normal" and not name.startswith("level-")
        }
    )


def channels(results: Results) -> pd.DataFrame:
    """Balanced accuracy on the filmed walks, without and with the camera."""
    return pd.DataFrame(
        {
            f"{count} channels (%)": {
                m: cell(results, m, task="filmed", channels=count) for m in results.methods
            }
            for count in "69"
        }
    )


def contacts(validation: Results) -> pd.DataFrame:
    """The recorded checks of the contact detector."""
    table: dict[tuple, dict[str, str]] = {}
    headings = {"labels": "labels", "found": "found (%)", "found_closely": "within 0.1 s (%)"}
    headings |= {"false": "false (%)", "bias_s": "bias (ms)", "median_error_s": "median error (ms)"}
    for row in validation.content["results"]:
        if (metric := row["metric"]) in headings and "class" in row:
            scale = {"labels": 1, "bias_s": 1000, "median_error_s": 1000}.get(metric)
            text = f"{scale * row['value']:z,.0f}" if scale else percent(row["value"])
            table.setdefault((row["group"], row["method"], row["class"]), {})[headings[metric]] = (
                text
            )
    return pd.DataFrame(table).T[list(headings.values())]
