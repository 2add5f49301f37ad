"""Score methods on people they have not seen."""

from gaitnb.evaluation.metrics import accuracy_by_fold, confusion, interval, per_class
from gaitnb.evaluation.results import Results
from gaitnb.evaluation.run import evaluate
from gaitnb.evaluation.splits import Fold, leave_one_subject_out

__all__ = [
    "Fold",
    "Results",
    "accuracy_by_fold",
    "confusion",
    "evaluate",
    "interval",
    "leave_one_subject_out",
    "per_class",
]
