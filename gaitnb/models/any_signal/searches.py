"""Give an estimator's inner search the people.

A search that deals cycles at random finds a person's other cycles among those that it trains on. It
then picks the setting that remembers best, and not the one that suits a stranger.
"""

from typing import Any

from sklearn.compose import TransformedTargetRegressor
from sklearn.ensemble import VotingClassifier, VotingRegressor
from sklearn.model_selection import GroupKFold, StratifiedGroupKFold
from sklearn.pipeline import FeatureUnion, Pipeline

from gaitnb.errors import GaitnbError
from gaitnb.models.examples import Examples

# These hand every example to their parts, and so a part can be told the rows of each person.
KEEP_ROWS = (Pipeline, FeatureUnion, VotingClassifier, VotingRegressor, TransformedTargetRegressor)
USUAL_PARTS = 5


def hold_out_people(estimator: Any, examples: Examples) -> None:
    """Set every ``cv`` in an estimator to splits that keep each person on one side."""
    settings = estimator.get_params()
    for name, cv in settings.items():
        *path, last = name.split("__")
        if last != "cv":
            continue

        owners = [settings["__".join(path[:depth])] for depth in range(1, len(path) + 1)]
        *outer, search = estimator, *owners
        for owner in outer:
            if not isinstance(owner, KEEP_ROWS):
                raise GaitnbError(
                    f"{type(search).__name__} cannot hold out whole people inside a "
                    f"{type(owner).__name__}. Use one search, or models.BestOf."
                )
        search.set_params(cv=_splits(cv, examples))


def _splits(cv: Any, examples: Examples) -> list:
    """The rows to train on and to score, in as many parts as ``cv`` asked for."""
    people = len(set(examples.people))
    if people < 2:
        raise GaitnbError("A search needs at least two training people. Add people.")

    asked = cv if isinstance(cv, int) else getattr(cv, "n_splits", USUAL_PARTS)
    splitter = StratifiedGroupKFold if examples.classes else GroupKFold
    parts = min(max(asked, 2), people)
    return list(splitter(parts).split(examples.values, examples.targets, examples.people))
