"""What the evaluator asks of a method."""

from typing import Any, Protocol

import numpy as np

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError


class Method(Protocol):
    """Anything with ``fit`` and ``predict``, which does its own preprocessing.

    Optional extras, which the evaluator uses when it finds them:

    - ``fit(data, validation=...)`` to receive people on whom to choose an epoch;
    - ``predict_proba`` and ``classes_``, as in scikit-learn, to have a loss reported;
    - ``fit(data, target=...)`` to receive unlabelled recordings from a held-out sensor position;
    - ``predict_details``, a table with a row per recording, whose columns join the predictions;
    - ``n_parameters_``, and an attribute ``seed``.
    """

    def fit(self, data: Dataset) -> Any:
        """Learn from the recordings and labels of ``data``."""

    def predict(self, data: Dataset) -> np.ndarray:
        """Return a label for each recording."""


def check_not_empty(data: Dataset) -> None:
    """Refuse a data set with no recordings, which a mistaken ``where`` gives."""
    if not len(data):
        raise GaitnbError("The data set is empty. Check the values given to `where`.")


def classes_of(data: Dataset) -> np.ndarray:
    """The sorted labels of a training set, which must have at least two."""
    classes = np.unique(data.labels)
    if len(classes) < 2:
        raise GaitnbError(
            f"A classifier needs at least two labels to tell apart, but the training people have "
            f"{', '.join(classes) or 'no recordings'}. Add recordings with another label, "
            "from at least two people."
        )
    return classes
