"""The bookkeeping of the chapter on Bonetto et al.: settings and tables."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gaitbook import viz
from gaitbook.reporting.verdicts import published
from gaitbook.run.recorded import recorded
from gaitbook.viz.tables import percent
from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Results, anomaly_rows, held_out_walks
from gaitnb.evaluation.papers.walk_splits import check_walks
from gaitnb.models import phone_anomaly as nets
from gaitnb.models.phone_anomaly import phone_cycles
from gaitnb.models.phone_anomaly.cycles import is_filmed

if TYPE_CHECKING:
    from gaitbook.run.runs import Run

import math

from gaitbook.chapters.phone_anomaly.methods import settings as settings
from gaitbook.viz.tables import Columns, score_columns

SPLITS = {"paper": "shuffled cycles", "subject": "held-out walks"}


def filmed_walks(data: Dataset) -> Dataset | None:
    """The walks with a video, if they are enough to compare nine channels with six."""
    filmed = data.take(i for i, recording in enumerate(data.recordings) if is_filmed(recording))
    try:
        check_walks(filmed)
    except GaitnbError:
        return None
    return filmed if len(filmed) else None


def score_the_camera(run: Run, methods: Mapping[str, Any], cycles: Dataset) -> bool:
    """Score the filmed walks without and with the camera. Returns whether there were enough."""
    filmed = filmed_walks(run.data)
    if filmed is None:
        return False
    all_filmed = cycles[0]["cycle"].values.shape[1] == 9
    for camera, count in ((False, "6"), (True, "9")):
        own = cycles if camera and all_filmed else phone_cycles(filmed, camera=camera)
        folds = held_out_walks(own, folds=run.folds)
        predictions = run.predict(methods, folds, data=own, task="filmed", channels=count)
        run.record(anomaly_rows(predictions, task="filmed", channels=count))
    return True


def rebuilt_cycles(autoencoder: nets.CycleAutoencoder, cycles: Dataset) -> go.Figure:
    """A cycle of median error for normal walking, and for the easiest and the hardest anomaly."""
    table = cycles.index.assign(error=autoencoder.errors(cycles)).sort_values("error")
    normal = table[table["label"] == "normal"]
    ranked = table.drop(normal.index).groupby("pattern")["error"].mean().sort_values().index
    shown = {"normal": normal} | {
        k: table[table["pattern"] == k] for k in [*ranked[:1], *ranked[-1:]]
    }
    pairs = {}
    for kind, own in shown.items():
        cycle = cycles.take([own.index[len(own) // 2]])
        (true,), (made,) = autoencoder.rebuild(cycle)
        worst = int(np.square(true - made).mean(axis=0).argmax())
        pairs[f"{kind}: {cycle[0]['cycle'].channels[worst]}"] = true[:, worst], made[:, worst]
    return viz.rebuilt_figure(pairs, "signal (standard deviations)")


def in_short() -> pd.DataFrame:
    """``splits`` of the two recorded runs, beside the paper's figures."""
    runs = {"simulated": "simulated", "real": "dsads"}
    return pd.concat(
        {
            kind: splits(recorded(f"phone_anomaly_{data}_subject"), paper=True)
            for kind, data in runs.items()
        }
    )


def _scores(results: Results, columns: Columns) -> pd.DataFrame:
    table = score_columns(results, columns, metric="balanced_accuracy")
    return table.replace("", "n/a").add_suffix(" (%)")


def _share(results: Results, method: str, metric: str, **tags: str) -> str:
    row = results.find(method, metric, **tags)
    return percent(row["value"] if row else math.nan)


def figures(results: Results) -> pd.DataFrame:
    """Each method under the run's own protocol."""
    table = _scores(results, {"balanced accuracy": {}})
    for name in ("sensitivity", "specificity", "AUC"):
        table[f"{name} (%)"] = [_share(results, method, name.lower()) for method in table.index]
    return table


def splits(results: Results, *, paper: bool = False) -> pd.DataFrame:
    """Balanced accuracy under each way of holding cycles out."""
    own = results.content["parameters"]["protocol"]
    tags = {name: {} if key == own else {"protocol": key} for key, name in SPLITS.items()}
    tags["unseen anomaly"] = {"task": "unseen anomaly"}
    table = _scores(results, tags)
    if paper:
        theirs = pd.Series(published("bonetto")["accuracy"]).map("{:g}".format)
        table.insert(0, "paper (%)", theirs)
    return table.fillna("")


def table_four(runs: Mapping[str, Results]) -> pd.DataFrame:
    """The share of each truth that the SVM calls anomalous on shuffled cycles, in percent."""
    printed = pd.DataFrame(published("bonetto")["svm_confusion"])
    table = {"the paper": printed.loc["anomalous"] / printed.sum()}
    for name, results in runs.items():
        table[name] = {
            "normal": 1 - results.value("svm", "specificity", protocol="paper"),
            "anomalous": results.value("svm", "sensitivity", protocol="paper"),
        }
    return pd.DataFrame(table).map(percent).rename("{} cycles flagged (%)".format)


def kinds(results: Results) -> pd.DataFrame:
    """The share of each kind of anomaly that is found: when trained on it, and when not."""
    unseen = {"task": "unseen anomaly"}
    table: dict[str, dict[str, str]] = {}
    for row in results.rows("recall", **unseen):
        kind = row["class"]
        method = row["method"]
        if kind != "normal" and not kind.startswith("level-"):
            when_trained = _share(results, method, "recall", **{"class": kind})
            table.setdefault(kind, {})[method] = f"{when_trained} / {percent(row['value'])}"
    return pd.DataFrame(table)


def channels(results: Results) -> pd.DataFrame:
    """Balanced accuracy on the filmed walks, without and with the camera."""
    columns = {f"{count} channels": {"task": "filmed", "channels": count} for count in "69"}
    return _scores(results, columns)
