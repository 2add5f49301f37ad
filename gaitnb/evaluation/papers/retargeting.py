"""Measure what an autoencoder has learned: its retargeted and generated cycles, and its codes."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
from sklearn.linear_model import RidgeClassifier
from sklearn.model_selection import GroupKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError
from gaitnb.models import Schedule
from gaitnb.models.devices import one_thread
from gaitnb.models.disentangle import Animator, Cascade, CodeClassifier, RidgeGenerator
from gaitnb.models.disentangle.autoencoders import Retargeter
from gaitnb.models.disentangle.inputs import points_of, stacked


def error_m(points: np.ndarray, truth: np.ndarray) -> float:
    """The mean distance between matching points."""
    return float(np.linalg.norm(points - truth, axis=-1).mean())


def retargeting_pairs(cycles: Dataset, unseen: Sequence[str], *, count: int = 200) -> np.ndarray:
    """Random rows (count, 4): an unseen body, someone else's other pattern, and two real cycles.

    The real ones are of that body in that pattern, from two trials if there are two. They are
    the same row only if there is no other.
    """
    rng = np.random.default_rng(0)
    index = cycles.index
    cells = index.groupby(["subject", "label"]).indices
    trials = index["trial"].to_numpy()

    # A cell is a person and a pattern. The body's own cell in the donor's pattern is the truth.
    choices = []
    for (person, pattern), (donor, borrowed) in product(cells, cells):
        is_a_pair = person in unseen and donor not in unseen and borrowed != pattern
        if is_a_pair and (person, borrowed) in cells:
            choices.append(((person, pattern), (donor, borrowed), (person, borrowed)))

    if not choices:
        raise GaitnbError(
            f"Retargeting needs person {', '.join(unseen)} to walk two patterns, one of which "
            "someone else walks too. Use a study in which everyone walks several."
        )

    rows = []
    for choice in rng.choice(len(choices), count, replace=count > len(choices)):
        body, donor, real = (rng.choice(cells[cell]) for cell in choices[choice])
        same = cells[choices[choice][2]]
        again = same[trials[same] != trials[real]]
        if not len(again):
            again = same[same != real]
        rows.append([body, donor, real, rng.choice(again) if len(again) else real])
    return np.array(rows)


def retargeting_errors(
    model: Retargeter, cycles: Dataset, unseen: Sequence[str]
) -> dict[str, float]:
    """How far each guess is from a real cycle of an unseen person in the borrowed pattern.

    The ``animator`` is the baseline, fitted on everyone else. The answer is empty if the unseen
    people walk only one pattern, and lacks ``another real cycle`` if they have only one of each.
    """
    if len(set(cycles.where(subject=unseen).labels)) < 2:
        return {}
    pairs = retargeting_pairs(cycles, unseen)
    body, pattern, real = (cycles.take(rows) for rows in pairs.T[:3])
    training = cycles.where(subject=[person for person in cycles.subjects if person not in unseen])
    guesses = {
        "input A": points_of(body),
        "input B": points_of(pattern),
        "animator": Animator().fit(training).retarget(body, pattern),
        "decoded": model.retarget(body, pattern),
        "detail kept": model.retarget(body, pattern, keep_detail=True),
    }
    errors = {name: error_m(points, points_of(real)) for name, points in guesses.items()}
    two = pairs[pairs[:, 2] != pairs[:, 3]]
    if len(two):
        first, second = (points_of(cycles.take(rows)) for rows in two.T[2:])
        errors["another real cycle"] = error_m(first, second)
    return errors


def generation_errors(
    cascade: Cascade, cycles: Dataset, ridge: RidgeGenerator | None = None
) -> dict[str, float]:
    """How far each stage is from the clean cycles, beside a guess that ignores its input."""
    guesses = {"mean training cycle": cascade.mean_cycle_, **cascade.walks(cycles)}
    if ridge:
        guesses |= ridge.walks(cycles)
    return {name: error_m(points, points_of(cycles)) for name, points in guesses.items()}


def probes(model: Retargeter, cycles: Dataset) -> pd.DataFrame:
    """How well a linear model reads the person and the pattern from each code, and from the cycle.

    Whole trials are held out in up to four parts. With too few trials the table is empty.
    """
    features = {
        f"{name} code": code.flatten(1).cpu().numpy() for name, code in model.codes(cycles).items()
    }
    features["whole cycle"] = stacked(cycles, "clean").reshape(len(cycles), -1)
    trials = cycles.index["trial"]
    table = {}
    for factor, column in (("person", "subject"), ("pattern", "label")):
        truth = cycles.index[column].to_numpy(dtype=str)
        if len(set(truth)) > 1 and trials.groupby(truth).nunique().min() > 1:
            probe = make_pipeline(StandardScaler(), RidgeClassifier(alpha=10))
            parts = GroupKFold(min(4, trials.nunique()))
            table[factor] = {
                name: cross_val_score(probe, x, truth, groups=trials, cv=parts).mean()
                for name, x in features.items()
            }
            table[factor]["chance"] = pd.Series(truth).value_counts(normalize=True).max()
    return pd.DataFrame(table)


@one_thread()
def fine_tuning(
    method: CodeClassifier, person: Dataset, schedule: Schedule, *, decoder_only: bool = False
) -> dict[str, float]:
    """Tune a cascade on half of a person's trials and score the other half, both ways round.

    This alone trains on a scored person's clean signal. Their labels only help to deal each
    pattern's trials into both halves.
    """
    walks = person.index.groupby(["label", "trial"]).ngroup().to_numpy()
    halves = [person.take(np.flatnonzero(walks % 2 == half)) for half in (0, 1)]
    assert isinstance(method.autoencoder_, Cascade)
    before = float(np.mean(method.predict(person) == person.labels))
    if not all(map(len, halves)):
        return {"before": before, "after": np.nan}

    right = 0
    for tuning, scored in (halves, halves[::-1]):
        tuned = method.autoencoder_.fine_tuned(tuning, schedule, decoder_only=decoder_only)
        right += (method.using(tuned).predict(scored) == scored.labels).sum()
    return {"before": before, "after": right / len(person)}
