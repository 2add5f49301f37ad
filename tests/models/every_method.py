"""One of each of the book's methods, at a token size, and data that it can learn from."""

from copy import deepcopy
from dataclasses import replace
from functools import cache, partial

import numpy as np

from gaitbook.run.trials import networks_in, recipes
from gaitnb import models, simulate
from gaitnb.models import Schedule, disentangle, imu_position, patients
from gaitnb.models.base import Trained
from gaitnb.models.bone_net import BoneNet
from gaitnb.models.rivals import MiniRocket

BRIEF = {"schedule": Schedule(epochs=1, batch_size=4), "progress": False}
TOKEN = {
    BoneNet: {"width": 8},
    patients.ForceNet: {"width": 4},
    patients.ForceBaseline: {"trees": 3},
    imu_position.InvariantTrees: {"trees": 3},
    imu_position.PositionNetwork: {"strength": imu_position.PositionNetwork.strength},
    models.SignalNet: {"width": 4},
    MiniRocket: {"thresholds": 2},
}
FEW = {"imu_position": "waist", "phone_anomaly": "phone", "patients": "forces", "own_study": "foot"}


@cache
def data(kind):
    if kind == "walks":
        return simulate.cohort("jun", size="smoke").where(trial=1, label=["normal", "steppage"])
    if kind == "forces":
        return simulate.cohort("clinic", size="smoke").where(subject=range(3, 11))
    if kind == "foot":
        return simulate.cohort("thesis", size="smoke").where(subject=range(1, 7))
    if kind == "phone":
        return simulate.cohort("bonetto", size="smoke")
    return simulate.cohort("mu", size="smoke").where(label=["normal", "asymmetric"], subject=1)


def at_a_token_size(method):
    for network in networks_in(method):
        network.set_params(**BRIEF)
    return method.set_params(**TOKEN.get(type(method), {}))


def _specimens():
    """What each chapter's records make, and then what only wraps other methods."""
    for name, run, entry in recipes("smoke"):
        few = replace(run, data=data(FEW.get(run.chapter.name, "walks")))
        yield name, (cache(partial(entry.examples, few)), at_a_token_size(entry.make(few)))
    best = patients.BestOf(
        methods={"speed": patients.FromIndex(), "stance": patients.StanceBaseline()}
    )
    yield "best of", (partial(data, "forces"), best)
    per_trial = models.PerTrial(method=disentangle.FlatClassifier(model="svm"))
    yield "per trial", (partial(data, "walks"), per_trial)


METHODS = dict(_specimens())  # for each: a function that gives its examples, and the method
NETWORKS = [name for name, (_, method) in METHODS.items() if isinstance(method, Trained)]


def fitted(name, **settings):
    examples, method = METHODS[name]
    target = {"target": examples()} if "dann" in name else {}
    return deepcopy(method).set_params(**settings).fit(examples(), **target), examples()


def answers(method, examples):
    for name in ("predict_proba", "decision_function", "logits", "predict"):
        if hasattr(method, name):
            return np.asarray(getattr(method, name)(examples))
