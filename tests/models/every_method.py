"""One of each of the book's methods, at a token size, and data that it can learn from."""

from functools import cache

import numpy as np

from gaitnb import models, simulate
from gaitnb.models import (
    Schedule,
    disentangle,
    imu_position,
    patients,
    phone_anomaly,
    skeleton_pressure,
)
from gaitnb.models import anomalous_features as features
from gaitnb.models.bone_net import Augmentation, BoneNet
from gaitnb.models.rivals import MiniRocket, SkeletonGraph

BRIEF = {"schedule": Schedule(epochs=1, batch_size=4), "progress": False}
THIN = {"width": 0.125, **BRIEF}


@cache
def data(kind):
    if kind == "walks":
        return simulate.cohort("jun", size="smoke").where(trial=1, label=["normal", "steppage"])
    if kind == "windows":
        return models.cut_windows(data("walks"))
    if kind == "vectors":
        return features.gait_vectors(data("walks"))
    if kind == "cycles":
        return disentangle.cut_cycles(data("walks"), frames=16, paired=True)
    if kind == "forces":
        return simulate.cohort("clinic", size="smoke").where(subject=range(3, 11))
    if kind == "phone":
        return phone_anomaly.phone_cycles(simulate.cohort("bonetto", size="smoke"))
    waist = simulate.cohort("mu", size="smoke").where(label=["normal", "asymmetric"], subject=1)
    return imu_position.cut_examples(waist, kind)


def coded(autoencoder, **more):
    return disentangle.CodeClassifier(autoencoder=autoencoder, **THIN, **more)


SINGLE = {
    "skeleton": skeleton_pressure.SkeletonClassifier(**BRIEF),
    "pressure": skeleton_pressure.PressureClassifier(**BRIEF),
}
METHODS = {
    "bone-net": ("walks", BoneNet(width=8, **BRIEF)),
    "force-net": ("forces", patients.ForceNet(width=4, strength=0.3, **BRIEF)),
    "force forest": ("forces", patients.ForceBaseline(trees=3)),
    "best of": (
        "forces",
        patients.BestOf(
            methods={"speed": patients.FromIndex(), "stance": patients.StanceBaseline()}
        ),
    ),
    "linear": ("walks", models.LinearBaseline()),
    "length": ("walks", models.TrialLength()),
    "nearest": ("windows", models.NearestWindow()),
    "gru": ("walks", skeleton_pressure.SkeletonClassifier(encoder="gru", **BRIEF)),
    "inception": ("walks", skeleton_pressure.SkeletonClassifier(encoder="inception", **BRIEF)),
    "graph": (
        "walks",
        skeleton_pressure.SkeletonClassifier(encoder=SkeletonGraph, scale_over="training", **BRIEF),
    ),
    "minirocket": ("walks", MiniRocket(thresholds=2)),
    "hybrid": ("walks", skeleton_pressure.HybridClassifier(**SINGLE, **BRIEF)),
    "per trial": ("walks", models.PerTrial(method=disentangle.FlatClassifier(model="svm"))),
    "agfv": ("vectors", features.AGFV(encoder=features.GaitEncoder(hidden=4, **BRIEF), **BRIEF)),
    "nguyen": ("vectors", features.Nguyen(**BRIEF)),
    "detector": ("vectors", features.LinearDetector()),
    "lstm": ("cycles", disentangle.LSTMClassifier(**THIN)),
    "ccsa": ("cycles", disentangle.CCSA(**THIN)),
    "epi-fcr": ("cycles", disentangle.EpiFCR(**THIN)),
    "proposed": ("cycles", coded(disentangle.Disentangler(**THIN))),
    "on bones": (
        "cycles",
        coded(disentangle.BoneDisentangler(augmentation=Augmentation(), all_bones=False, **THIN)),
    ),
    "cascade": ("cycles", coded(disentangle.Cascade(signal="pressure", **THIN), reads=("c", "s"))),
    "position": ("pattern", imu_position.PositionNetwork(**BRIEF)),
    "phase": ("phase", imu_position.PositionNetwork(task="phase", hidden=4, **BRIEF)),
    "dann": ("pattern", imu_position.PositionNetwork(adaptation="dann", **BRIEF)),
    "ms-dann": ("pattern", imu_position.PositionNetwork(adaptation="ms-dann", **BRIEF)),
    "trees": ("pattern", imu_position.InvariantTrees(trees=3)),
    "svm": ("phone", phone_anomaly.CycleSVM()),
    "one-class": ("phone", phone_anomaly.NearestNormal()),
    "pattern-only": ("cycles", coded(disentangle.PatternOnly(**THIN))),
    "next sample": (
        "phone",
        phone_anomaly.PredictionError(
            predictor=phone_anomaly.NextSample(hidden=4, peepholes=False, **BRIEF), **BRIEF
        ),
    ),
    "seq2seq": (
        "phone",
        phone_anomaly.Seq2SeqCNN(
            autoencoder=phone_anomaly.CycleAutoencoder(hidden=16, peepholes=False, **BRIEF), **BRIEF
        ),
    ),
}


def answers(method, examples):
    for name in ("predict_proba", "decision_function", "logits", "predict"):
        if hasattr(method, name):
            return np.asarray(getattr(method, name)(examples))
