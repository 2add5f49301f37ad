"""Figures from the table that ``evaluate`` returns."""

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError
from gaitnb.evaluation.intervals import pooled


def accuracy_by_fold(predictions: pd.DataFrame) -> pd.DataFrame:
    """The share of right answers, with a row per method and a column per fold.

    Parameters
    ----------
    predictions
        The table that ``evaluate`` returns.

    Examples
    --------
    >>> import pandas as pd
    >>> from gaitnb import evaluation
    >>> answers = pd.DataFrame({"fold": [1, 1, 2], "predicted": ["limp", "normal", "limp"]})
    >>> evaluation.accuracy_by_fold(answers.assign(method="mine", label="limp")).to_numpy()
    array([[0.5, 1. ]])
    """
    right = predictions.assign(right=predictions["label"] == predictions["predicted"])
    return right.pivot_table(index="method", columns="fold", values="right", sort=False)


def accuracy_by_person(predictions: pd.DataFrame) -> pd.DataFrame:
    """The same with a column per person, however the folds were drawn. An interval needs this."""
    return accuracy_by_fold(predictions.assign(fold=predictions["subject"]))


def confusion(predictions: pd.DataFrame) -> pd.DataFrame:
    """Counts of one method's answers, with a row per true label and a column per answer."""
    from sklearn.metrics import confusion_matrix  # which a page of recorded runs need not import

    if "method" in predictions and predictions["method"].nunique() > 1:
        raise GaitnbError(
            "These predictions come from several methods. Choose one first, as in "
            """`predictions[predictions["method"] == "linear"]`."""
        )

    labels = sorted({*predictions["label"], *predictions["predicted"]})
    counts = confusion_matrix(predictions["label"], predictions["predicted"], labels=labels)
    return pd.DataFrame(counts, pd.Index(labels, name="label"), pd.Index(labels, name="predicted"))


def per_class(counts: pd.DataFrame) -> pd.DataFrame:
    """Score each class of a confusion matrix against all the others together.

    A share of nothing, such as the precision of a class that is never the answer, is NaN.
    """
    total = counts.to_numpy().sum()
    true_positive = pd.Series(np.diag(counts), index=counts.index)
    actual = counts.sum(axis=1)
    answered = counts.sum(axis=0)
    true_negative = total - actual - answered + true_positive
    return pd.DataFrame(
        {
            "one_vs_rest_accuracy": (true_positive + true_negative) / total,
            "sensitivity": true_positive / actual,
            "specificity": true_negative / (total - actual),
            "precision": true_positive / answered,
        }
    )


def balanced_accuracy(answers: pd.DataFrame) -> dict:
    """One method's mean, over the labels, of the share that is right."""
    return share_right(answers, by=answers["label"])


def share_right(answers: pd.DataFrame, by: pd.Series) -> dict:
    """The mean, over the groups of ``by``, of the share that is right; and that in each fold."""
    right = answers["label"] == answers["predicted"]
    groups = right.groupby([answers["fold"], by], sort=False).mean()
    folds = groups.groupby(level=0, sort=False).mean()
    overall = pooled(mean_share, counts_by_person(answers, by), share=True)
    return overall | {"per_fold": folds.to_dict()}


def counts_by_person(answers: pd.DataFrame, by: pd.Series) -> pd.DataFrame:
    """How many of each person's answers are right (``sum``), of how many (``size``), by group."""
    right = answers["label"] == answers["predicted"]
    return right.groupby([answers["subject"], by]).agg(["sum", "size"]).unstack(fill_value=0)


def mean_share(counts: pd.DataFrame) -> pd.Series:
    """For each row of such counts, the mean of its groups' shares."""
    return (counts["sum"] / counts["size"]).mean(axis=1)
