"""Score methods on people they have not seen."""

from gaitnb.evaluation.events import event_scores, match_events
from gaitnb.evaluation.metrics import accuracy_by_fold, confusion, interval, per_class
from gaitnb.evaluation.results import Results
from gaitnb.evaluation.retargeting import (
    fine_tuning,
    generation_errors,
    probes,
    retargeting_errors,
    retargeting_pairs,
)
from gaitnb.evaluation.run import evaluate, fit_fold
from gaitnb.evaluation.splits import Fold, k_fold, leave_one_subject_out, random_people

__all__ = [
    "Fold",
    "Results",
    "accuracy_by_fold",
    "confusion",
    "evaluate",
    "event_scores",
    "fine_tuning",
    "fit_fold",
    "generation_errors",
    "interval",
    "k_fold",
    "leave_one_subject_out",
    "match_events",
    "per_class",
    "probes",
    "random_people",
    "retargeting_errors",
    "retargeting_pairs",
]
