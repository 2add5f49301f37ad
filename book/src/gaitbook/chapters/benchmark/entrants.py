"""The benchmark's rivals: the other chapters' skeleton methods, and two from elsewhere."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gaitbook.chapters.anomalous_features import CHAPTER as ANOMALOUS_FEATURES
from gaitbook.chapters.benchmark.contest import OURS
from gaitbook.chapters.cross_subject import CHAPTER as CROSS_SUBJECT
from gaitbook.run.runs import Run
from gaitnb.datasets import Dataset
from gaitnb.datasets.features import check_features
from gaitnb.errors import GaitnbError
from gaitnb.evaluation import Fold
from gaitnb.models import LinearBaseline, Method, PerTrial, disentangle

# The name here of each method that is borrowed from a chapter on cycles, and its name there.
JEON = {"linear-cosines": "linear", "nguyen": "nguyen", "agfv": "agfv"}
GU = {"linear-cycle": "linear"} | {
    name: name
    for name in (
        "svm-angle",
        "lstm-angle",
        "lstm-xyz",
        "pattern-only",
        "ccsa",
        "epi-fcr",
        "proposed",
    )
}


def entrants(
    run: Run, data: Dataset, folds: list[Fold]
) -> tuple[dict[str, Method], dict[str, str]]:
    """The methods that can learn from these folds, and for any other the reason why not."""
    methods = _rivals(run)
    needs: list[tuple[Callable[[Dataset], Any], tuple[str, ...]]] = [
        (check_features, tuple(JEON)),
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


def _made(run: Run) -> dict[str, Method]:
    """Each method that the run's chapter has a recipe for."""
    return {name: entry.make(run) for name, entry in run.chapter.entries.items() if entry.make}


def _rivals(run: Run) -> dict[str, Method]:
    """A borrowed method follows its own chapter's profile, and votes over a trial's cycles."""
    methods = {"linear": LinearBaseline(), **_made(run)}
    del methods[OURS]
    for chapter, names in ((ANOMALOUS_FEATURES, JEON), (CROSS_SUBJECT, GU)):
        own = replace(run, chapter=chapter)
        frames = {"frames": own.profile.sizes["frames"]} if "frames" in own.profile.sizes else {}
        theirs = _made(own)
        for here, there in names.items():
            methods[here] = PerTrial(method=theirs[there], seed=run.parameters.seed, **frames)
    return methods
