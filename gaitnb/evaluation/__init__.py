"""Score methods on people they have not seen."""

from gaitnb.evaluation.events import event_scores, match_events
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
    "event_scores",
    "interval",
    "leave_one_subject_out",
    "match_events",
    "per_class",
]
