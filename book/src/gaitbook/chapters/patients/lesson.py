"""The bookkeeping of the chapter on patients: what it scores and records."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.stats import spearmanr

from gaitbook import viz
from gaitnb import evaluation
from gaitnb.datasets import Dataset, repeated_recordings
from gaitnb.datasets.audit import name_of
from gaitnb.datasets.cells import numbers_of
from gaitnb.errors import GaitnbError, some
from gaitnb.evaluation import Fold
from gaitnb.evaluation.papers.patients import CONTROL
from gaitnb.models import patients as nets
from gaitnb.segment.forces import is_one_stance

if TYPE_CHECKING:
    from gaitbook.run.runs import Run


SCALES = {
    "hoehn_yahr": "Hoehn and Yahr stage",
    "updrs": "UPDRS",
    "updrs_motor": "UPDRS, motor part",
    "severity": "severity",
}
PLAIN = ("linear", "cnn")  # the methods that the side experiments have time for


def show_audit(run: Run, twins: Sequence[Sequence[str]], data: Dataset) -> None:
    """Say what the audit found in the run's data, and what is left. A report leads with it."""
    found = []
    for rows in repeated_recordings(run.data):
        names = " and ".join(f"({name_of(run.data, row)})" for row in rows)
        kept = "One was kept" if len(set(run.data.labels[rows])) == 1 else "We left them out"
        found.append(f"The recordings {names} hold the very same numbers. {kept}.")
    if twins:
        groups = some(" = ".join(group) for group in twins)
        found.append(f"These may be one person each, and are counted as one: {groups}.")
    for sentence in found:
        run.warn(sentence)
    people = data.index.groupby("label")["subject"].nunique()
    if len(people) < 2 or people.min() < 3:
        raise GaitnbError(
            f"Without its repeated recordings, {data.source} has under three controls or under "
            "three patients. Add people, each with recordings of their own."
        )
    viz.say(
        "".join(f"- {viz.literal(sentence)}\n" for sentence in found or ["Nothing was found."])
        + f"\nThe audit leaves {len(data):,} recordings of {len(data.subjects)} people: "
        + viz.literal(", ".join(f"{count} labelled {label}" for label, count in people.items()))
        + "."
    )


def ten_folds(data: Dataset) -> list[Fold]:
    """Of people, with the labels shared out evenly. Fewer than ten people get one each."""
    return evaluation.folds_of_people(data, min(10, len(data.subjects)))


def more_methods(run: Run, methods: Mapping[str, Any]) -> dict[str, Any]:
    """Every other design that we tried, and the choice among all of them."""
    cnn = methods["cnn"]
    seed = run.parameters.seed
    wide = replace(
        cnn, width=64, schedule=replace(cnn.schedule, epochs=run.schedule("wide").epochs)
    )
    plain = {"linear": methods["linear"]}
    if "speed_m_s" in run.data.index:
        plain |= {"speed": nets.FromIndex()}
    more = {
        "together": nets.Together(methods={"cnn": cnn, **plain}, seed=seed),
        "cnn-wide": wide,
        "together-wide": nets.Together(methods={"cnn": wide, **plain}, seed=seed),
    }
    designs = ["linear", "forest", "cnn", *(["cnn-adversary"] if "study" in run.data.index else [])]
    tried = {name: methods[name] for name in designs} | more
    return more | {"chosen": nets.BestOf(methods=tried, seed=seed)}


def score(
    run: Run, methods: Mapping[str, Any], data: Dataset, folds: Sequence[Fold], split: str
) -> pd.DataFrame:
    """Record one split's figures, and return its answers: one for each person, or each window.

    The protocol says which split also gives the overall figures.
    """
    is_overall = split == ("window" if run.parameters.protocol == "paper" else "person")
    if not is_overall and split != "person":  # `chosen` takes as long as all the others together
        methods = {name: method for name, method in methods.items() if name != "chosen"}
    answers = predictions = run.predict(methods, folds, data=data, split=split)
    if predictions.empty:
        return predictions
    if split == "study":  # somebody who is in two is scored once in each
        predictions = predictions[predictions["study"] == predictions["fold"]]
    if split != "window":
        answers = evaluation.person_answers(predictions)
    run.record(evaluation.patient_rows(answers, split=split))
    if is_overall:
        run.record(evaluation.patient_rows(answers))
    if split == "person":
        run.record(evaluation.patient_rows(predictions, split=split, unit="recording"))
        choices = predictions.drop_duplicates(["method", "fold"]).get("choice", pd.Series())
        about = {"method": "chosen", "metric": "folds_chosen"}
        run.record(about | {"of": k, "value": n} for k, n in choices.value_counts().items())
    return answers


def to_compare(methods: Sequence[str]) -> list[str]:
    """Those that a figure has room for."""
    return [name for name in methods if name in (*PLAIN, "together")] or list(methods[:3])


def measure_use(run: Run, answers: pd.DataFrame) -> None:
    """Record each method's calibration, and how its probability follows each scale of severity."""
    for method, own in answers.groupby("method", sort=False):
        for place, figures in evaluation.calibration(own).iterrows():
            about = {"method": method, "bin": str(place)}
            run.record(about | {"metric": f"bin_{k}", "value": v} for k, v in figures.items())
        for scale in (name for name in SCALES if name in own):
            known = own.assign(grade=numbers_of(own[scale]))
            known = known[known["label"] != CONTROL].dropna(subset="grade")
            if len(known) > 3 and known[["risk", "grade"]].nunique().min() > 1:
                rho = float(np.clip(spearmanr(known["risk"], known["grade"])[0], -0.999, 0.999))
                margin = 1.96 * np.sqrt(1.06 / (len(known) - 3))  # Fieller's, on Fisher's scale
                ends = np.tanh(np.arctanh(rho) + np.array([-margin, margin])).tolist()
                about = {"method": method, "metric": "rank_correlation", "of": scale}
                run.record([about | {"value": rho, "ci": ends}])


def score_kinds(run: Run, methods: Mapping[str, Any], data: Dataset) -> None:
    """Where the index allows: every kind of patient apart; and the people matched for speed."""
    tasks = {}
    if "pattern" in data.index and data.index["pattern"].nunique() > 2:
        tasks["kinds"] = replace(data, index=data.index.assign(label=data.index["pattern"]))
    if {"matched", "pattern"} <= set(data.index) and len(matched := data.where(matched="yes")):
        tasks["before matching"] = data.where(pattern=set(matched.index["pattern"]))
        tasks["matched"] = matched
    for task, own in tasks.items():
        plain = {name: methods[name] for name in PLAIN}
        found = run.predict(plain, ten_folds(own)[: run.folds], data=own, task=task)
        if len(found):
            run.record(evaluation.patient_rows(evaluation.person_answers(found), task=task))
            run.record(evaluation.patient_rows(found, task=task, unit="recording"))


def measure_evidence(run: Run, data: Dataset, folds: Sequence[Fold]) -> None:
    """Record how held-out groups differ over the stance, and what each moment counts for."""
    if "linear" not in run.methods:
        return
    curves = []
    credits = []
    has = []
    for fold in folds:
        model = evaluation.fit_fold(nets.StanceBaseline(), data, fold)
        scored = fold.scored(data)
        towards_patients = 1 if model.classes_[0] == CONTROL else -1
        curves += list(model.curves(scored))
        credits += list(towards_patients * model.evidence(scored))
        has += list(scored.labels != CONTROL)
    if all(has) or not any(has):
        return
    names = data[0]["force"].channels if is_one_stance(data[0]) else ["vertical"]
    for metric, values in {"stance_difference": curves, "stance_evidence": credits}.items():
        means = [np.mean(values, axis=0, where=(np.array(has) == x)[:, None, None]) for x in (1, 0)]
        for name, curve in zip(names, (means[0] - means[1]).T.tolist(), strict=True):
            by_moment = {str(moment): round(value, 5) for moment, value in enumerate(curve)}
            about = {"method": "linear", "metric": metric, "of": name}
            run.record([about | {"value": sum(curve), "per_fold": by_moment}])
