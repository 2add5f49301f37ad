"""Score methods on people they have not seen."""

from typing import TYPE_CHECKING

from gaitnb.on_demand import on_demand

if TYPE_CHECKING:
    from gaitnb.evaluation.anomalies import anomaly_rows
    from gaitnb.evaluation.comparison import paired_tests, person_rows
    from gaitnb.evaluation.events import event_scores, match_events
    from gaitnb.evaluation.features import (
        feature_answers,
        feature_rows,
        feature_scores,
        predictive_value,
    )
    from gaitnb.evaluation.intervals import interval
    from gaitnb.evaluation.metrics import accuracy_by_fold, accuracy_by_person, confusion, per_class
    from gaitnb.evaluation.patients import (
        calibration,
        leave_one_study_out,
        matched_pairs,
        patient_rows,
        person_answers,
    )
    from gaitnb.evaluation.position_splits import PositionFold, leave_one_position_out
    from gaitnb.evaluation.positions import frame_shifts, position_rows
    from gaitnb.evaluation.results import Results, result_rows
    from gaitnb.evaluation.retargeting import (
        fine_tuning,
        generation_errors,
        probes,
        retargeting_errors,
        retargeting_pairs,
    )
    from gaitnb.evaluation.run import evaluate, fit_fold
    from gaitnb.evaluation.splits import (
        Fold,
        folds_of_people,
        k_fold,
        leave_one_subject_out,
        random_people,
    )
    from gaitnb.evaluation.transfer_splits import across_datasets
    from gaitnb.evaluation.walk_splits import (
        WalkFold,
        held_out_walks,
        shuffled_cycles,
        unseen_anomalies,
    )
else:
    __getattr__, __dir__ = on_demand(__name__)

__all__ = [
    "Fold",
    "PositionFold",
    "Results",
    "WalkFold",
    "accuracy_by_fold",
    "accuracy_by_person",
    "across_datasets",
    "anomaly_rows",
    "calibration",
    "confusion",
    "evaluate",
    "event_scores",
    "feature_answers",
    "feature_rows",
    "feature_scores",
    "fine_tuning",
    "fit_fold",
    "folds_of_people",
    "frame_shifts",
    "generation_errors",
    "held_out_walks",
    "interval",
    "k_fold",
    "leave_one_position_out",
    "leave_one_study_out",
    "leave_one_subject_out",
    "match_events",
    "matched_pairs",
    "paired_tests",
    "patient_rows",
    "per_class",
    "person_answers",
    "person_rows",
    "position_rows",
    "predictive_value",
    "probes",
    "random_people",
    "result_rows",
    "retargeting_errors",
    "retargeting_pairs",
    "shuffled_cycles",
    "unseen_anomalies",
]
