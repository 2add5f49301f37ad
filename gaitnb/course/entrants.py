"""The other chapters' skeleton methods, each with the settings that its own chapter gives it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gaitnb.course import gu, jeon
from gaitnb.course.chapters import ANOMALOUS_FEATURES, CROSS_SUBJECT, SKELETON_PRESSURE
from gaitnb.course.runs import Run
from gaitnb.datasets import Dataset
from gaitnb.datasets.features import check_features
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Fold
from gaitnb.models import LinearBaseline, Method, PerTrial, disentangle
from gaitnb.models import anomalous_features as features
from gaitnb.models.skeleton_pressure import SkeletonClassifier

__all__ = ["entrants"]


def entrants(
    run: Run, data: Dataset, folds: list[Fold]
) -> tuple[dict[str, Method], dict[str, str]]:
    """The methods that can learn from these folds, and for any other the reason why not."""
    methods = {**_barbiero_zane(run), **_jeon(run), **_gu(run)}
    needs: list[tuple[Callable[[Dataset], Any], tuple[str, ...]]] = [
        (check_features, ("linear-cosines", "nguyen", "agfv")),
        (disentangle.Groups, ("pattern-only", "ccsa", "proposed")),
    ]
    left_out: dict[str, str] = {}
    for check, names in needs:
        try:
            for fold in folds:
                check(data.where(subject=fold.train))
        except GaitnbError as error:
            left_out |= {name: str(error) for name in names if name in run.methods}
    if left_out and run.parameters.methods != "all":
        name, reason = next(iter(left_out.items()))
        raise GaitnbError(f"{name} cannot learn from this data. {reason}")
    return {name: m for name, m in methods.items() if name not in left_out}, left_out


def _barbiero_zane(run: Run) -> dict[str, Method]:
    own = replace(run, chapter=SKELETON_PRESSURE)
    fewer = run.parameters.epochs or run.profile.sizes.get("slow_epochs")
    slow = own.settings("skeleton", **({"epochs": fewer} if fewer else {}))
    return {
        "linear": LinearBaseline(),
        "skeleton-cnn": SkeletonClassifier(**own.settings("skeleton")),
        "skeleton-gru": SkeletonClassifier(encoder="gru", **slow),
        "skeleton-inception": SkeletonClassifier(encoder="inception", **slow),
    }


def _jeon(run: Run) -> dict[str, Method]:
    own = replace(run, chapter=ANOMALOUS_FEATURES)
    encoder = features.GaitEncoder(**jeon.settings(own, "vae"))
    methods = {
        "linear-cosines": features.LinearDetector(),
        "nguyen": features.Nguyen(**jeon.settings(own, "nguyen")),
        "agfv": features.AGFV(encoder=encoder, **jeon.settings(own, "classifier")),
    }
    return {name: PerTrial(method=m, seed=run.parameters.seed) for name, m in methods.items()}


def _gu(run: Run) -> dict[str, Method]:
    own = replace(run, chapter=CROSS_SUBJECT)
    shared = gu.settings(own)
    methods = {
        "linear-cycle": disentangle.FlatClassifier(),
        "svm-angle": disentangle.FlatClassifier(signal="angles", model="svm"),
        "lstm-angle": disentangle.LSTMClassifier(signal="angles", **shared),
        "lstm-xyz": disentangle.LSTMClassifier(**shared),
        "pattern-only": gu.classifier(own, disentangle.PatternOnly(**shared)),
        "ccsa": disentangle.CCSA(**shared),
        "epi-fcr": disentangle.EpiFCR(**shared),
        "proposed": gu.classifier(own, disentangle.Disentangler(**shared)),
    }
    frames, seed = own.profile.sizes["frames"], run.parameters.seed
    return {name: PerTrial(method=m, frames=frames, seed=seed) for name, m in methods.items()}
