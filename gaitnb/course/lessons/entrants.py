"""The benchmark's rivals: the other chapters' skeleton methods, and two from elsewhere."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gaitnb.course.chapters import ANOMALOUS_FEATURES, CROSS_SUBJECT
from gaitnb.course.lessons import gu, jeon
from gaitnb.course.runs import Run
from gaitnb.datasets import Dataset
from gaitnb.datasets.features import check_features
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Fold
from gaitnb.models import LinearBaseline, Method, PerTrial, disentangle
from gaitnb.models import anomalous_features as features
from gaitnb.models.rivals import MiniRocket, SkeletonGraph
from gaitnb.models.skeleton_pressure import SkeletonClassifier

__all__ = ["entrants"]

ENCODERS: dict[str, Any] = {
    "skeleton-cnn": "cnn",
    "skeleton-gru": "gru",
    "skeleton-inception": "inception",
    "st-gcn": SkeletonGraph,
}


def entrants(
    run: Run, data: Dataset, folds: list[Fold]
) -> tuple[dict[str, Method], dict[str, str]]:
    """The methods that can learn from these folds, and for any other the reason why not."""
    methods = {**_on_walks(run), **_jeon(run), **_gu(run)}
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


def _on_walks(run: Run) -> dict[str, Method]:
    """The four networks share one recipe, so that only their layers differ."""
    recipe = {"learning_rate": 2e-3, "one_cycle": True, "clip_norm": 1}
    networks = {
        name: SkeletonClassifier(
            encoder=encoder, scale_over="training", **run.settings(name, **recipe)
        )
        for name, encoder in ENCODERS.items()
    }
    rocket = MiniRocket(seed=run.parameters.seed)
    return {"linear": LinearBaseline(), "minirocket": rocket, **networks}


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
    methods = gu.rivals(own, shared)
    methods["linear-cycle"] = methods.pop("linear")
    methods["proposed"] = gu.classifier(own, disentangle.Disentangler(**shared))
    frames, seed = own.profile.sizes["frames"], run.parameters.seed
    return {name: PerTrial(method=m, frames=frames, seed=seed) for name, m in methods.items()}
