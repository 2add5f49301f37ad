"""The bookkeeping of the chapter on who walks and how: its retargeting and side experiments."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from gaitbook import viz
from gaitbook.chapters.cross_subject import figures
from gaitbook.chapters.cross_subject.gu import Recorded, few_of_each, figures_of, rows_of
from gaitbook.run.studies import one_file
from gaitnb import evaluation
from gaitnb.datasets import Dataset
from gaitnb.evaluation import Fold, Results, k_fold, random_people
from gaitnb.files import shipped
from gaitnb.io import Signal
from gaitnb.io.options import is_guess

if TYPE_CHECKING:
    from gaitbook.run.runs import Run


RETARGETERS = ("proposed", "proposed-bones", "proposed-augmented")


def measure_retargeting(
    run: Run, methods: Mapping[str, Any], cycles: Dataset, folds: Sequence[Fold]
) -> None:
    """Record how well each fold's autoencoder retargets the person whom it never met."""
    for name in (name for name in RETARGETERS if name in run.methods):
        errors = {}
        for fold in folds:
            fitted = evaluation.fit_fold(methods[name], cycles, fold).autoencoder_  # from the cache
            found = evaluation.retargeting_errors(fitted, cycles, fold.test)
            if found:
                errors[fold.name] = found
        every = pd.DataFrame(errors).dropna().to_dict()  # the floor, only if everyone has one
        run.record(rows_of(name, "retargeting_error_m", every))


def retargeting_by_person(results: Results) -> pd.DataFrame:
    """Distances in mm to a real cycle, with a row for each guess and a column for each person."""
    far = {name: figures_of(results, "retargeting_error_m", method=name) for name in RETARGETERS}
    far = {name: own for name, own in far.items() if own}
    if not far:
        return pd.DataFrame()
    shared = next(iter(far.values()))  # every method is measured on the same pairs
    rows = {name: shared[name] for name in ("input A", "input B", "animator")}
    rows |= {name: own["decoded"] for name, own in far.items()}
    if "proposed" in far:
        rows["proposed, A's detail kept"] = far["proposed"]["detail kept"]
    if "another real cycle" in shared:
        rows["another recorded cycle"] = shared["another real cycle"]
    return 1000 * pd.DataFrame(rows).T


def retargeting_table(results: Results) -> pd.DataFrame:
    """Each guess's mean distance, and for how many people it is closer than the animator's."""
    far = retargeting_by_person(results)
    wins = (far < far.loc["animator"]).sum(axis=1).map(f"{{}} of {far.shape[1]} people".format)
    table = {"distance (mm)": far.mean(axis=1).map("{:.1f}".format)}
    return pd.DataFrame(table | {"beats the animator for": wins.drop("animator")}, index=far.index)


def mean_distances(runs: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The chapter's rows of several ``retargeting_by_person`` tables, with a column for each."""
    table = pd.DataFrame({name: far.mean(axis=1) for name, far in runs.items()})
    return table.loc[["input A", "animator", "proposed", "proposed-bones"]].map("{:.1f}".format)


def sample_walk() -> Dataset:
    """What stands in for a reader's own file."""
    return one_file({"file": shipped("data", "samples", "simulated_markers.c3d")})


def show_on_body(walk: Dataset, stride: Signal, gaits: Mapping[str, Signal], run: Run) -> None:
    for note in filter(is_guess, walk[0].notes):
        run.warn(f"{walk.name}: {note}")
    viz.show(
        figures.retargeted_figure(stride, gaits),
        "The body in this file, in each gait that the model learnt. Its own mean stride is green. "
        "Nobody recorded this person so: it is the model's guess, and no prediction of an illness.",
        source=f"{walk.source}, with the gaits of {run.data.source}",
    )


def side_experiments(
    run: Run, methods: Mapping[str, Any], cycles: Dataset, folds: Sequence[Fold]
) -> None:
    """Each loss left out, cycles dealt at random, and fewer people; as far as the profile allows.

    The last two are run only beside ``pattern-only``, since they ask what the split adds to that.
    """
    proposed = methods["proposed"]
    ablations = {
        f"proposed-no-{loss}": replace(
            proposed, autoencoder=replace(proposed.autoencoder, without=loss)
        )
        for loss in ("self", "cross", "triplet")
    }
    run.evaluate(ablations, folds[: run.variant_folds], data=cycles)

    if "pattern-only" not in run.methods:
        return
    draws = run.profile.sizes["draws"]
    total = len(cycles.subjects)
    few = {name: methods[name] for name in ("proposed", "pattern-only", "linear")}
    dealt, parts = k_fold(cycles, min(10, len(cycles)))
    run.evaluate(few, parts[:draws], data=dealt, task="k-fold")

    held = min(4, total - 2)
    counts = np.linspace(min(4, total - held), total - held, run.profile.sizes["sizes"])
    for count in sorted({round(count) for count in counts}):
        drawn = random_people(cycles, train=count, test=held, repeats=draws)
        run.evaluate(few, drawn, data=cycles, task="training people", people=str(count))


def show_maps(cycles: Dataset, strangers: Sequence[str], caption: str, model: Any = None) -> None:
    """Two t-SNE maps, coloured by pattern and by person: of a model's codes, or of the cycles."""
    sample = few_of_each(cycles)
    points = np.stack([cycle["clean"].values for cycle in sample.recordings])
    codes = model.codes(sample) if model else dict.fromkeys(("pattern", "subject"), points)
    panels = {
        f"{f'{code} codes' if model else 'cycles'}, by {word}": ({"": codes[code]}, groups)
        for code, word, groups in (
            ("pattern", "pattern", list(sample.labels)),
            ("subject", "person", list(sample.index["subject"])),
        )
    }
    unseen = sample.index["subject"].isin(strangers).to_numpy()
    viz.show(viz.code_maps(panels, unseen=unseen, across=True), caption, source=cycles.source)


def in_short(book: Recorded) -> pd.DataFrame:
    """The main methods' accuracy in the paper and in the recorded runs."""
    table = book.accuracies(
        {"small faults": ("mocap", book.simulated, {}), "large limps": (None, book.real, {})}
    )
    return table.loc[["linear", "proposed", "proposed-bones"]]
