"""Choose a ridge regression's penalty by leaving out one person at a time."""

import numpy as np
import pandas as pd


def best_penalty(
    features: np.ndarray, targets: np.ndarray, people: np.ndarray, penalties: np.ndarray
) -> float:
    """The one of ``penalties`` with the least squared error on people who were left out.

    Leaving out a single recording would reward a model that recognises its person from the
    others. Nothing is fitted again: the answers are ``hat @ targets`` for a matrix ``hat``, and a
    left-out person's errors follow from their own block of it.
    """
    directions, strengths = _principal_directions(features - features.mean(axis=0))
    centred = (targets - targets.mean(axis=0)).reshape(len(targets), -1)
    groups = list(pd.Series(people).groupby(people).indices.values())
    if len(groups) == 1:  # so there is nobody else to learn from
        groups = [[row] for row in range(len(people))]

    errors = []
    for penalty in penalties:
        shrunk = directions * strengths / (strengths + penalty)
        residuals = centred - shrunk @ (directions.T @ centred)
        error = 0.0
        for rows in groups:
            hat = shrunk[rows] @ directions[rows].T + 1 / len(features)  # the last is the mean's
            left_out = np.linalg.solve(np.eye(len(rows)) - hat, residuals[rows])
            error += np.square(left_out).sum()
        errors.append(error)
    return float(penalties[np.argmin(errors)])


def _principal_directions(features: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The left singular vectors and the squared singular values, by the quicker way."""
    if len(features) > features.shape[1]:
        directions, sizes, _ = np.linalg.svd(features, full_matrices=False)
        strengths = sizes**2
    else:
        strengths, directions = np.linalg.eigh(features @ features.T)
    is_real = strengths > 1e-10 * strengths.max()  # the others are rounding
    return directions[:, is_real], strengths[is_real]
