"""The bookkeeping of the chapter on a reader's own study: what it scores, shows and saves."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from gaitbook import viz
from gaitbook.chapters.own_study import figures
from gaitbook.chapters.own_study.study import FOLDS, facts_of
from gaitbook.chapters.own_study.verdict import NO_SIGNAL, column_gains, gain_row, is_sure, verdict
from gaitbook.run.headline import figure_of, overall_scores
from gaitbook.run.runs import Run, start
from gaitbook.viz.tables import by_row, score_text
from gaitnb import evaluation, models
from gaitnb.datasets import Dataset
from gaitnb.datasets.cells import numbers_of
from gaitnb.datasets.targets import MOST_GRADES
from gaitnb.errors import GaitnbError, some
from gaitnb.evaluation import Fold
from gaitnb.evaluation.results import Row
from gaitnb.models.answering import remember_reading
from gaitnb.models.examples import CYCLES, WHOLE, Cutter
from gaitnb.models.patients import FromIndex

CLOSE = 0.5  # the share of the signal's gain over no signal at which a column gets a warning


def show_study(run: Run, cutter: Cutter) -> None:
    """What is predicted from what, who is in each group, and the groups' mean curves."""
    data = run.data
    examples = cutter(run.data)
    target = viz.literal(vars(run.parameters)["target"])
    cut = {WHOLE: "whole cycles", CYCLES: "gait cycles, cut at the strikes"}.get(
        cutter.kind, f"windows of {cutter.window_s:g} s, since some recording has no whole cycle"
    )
    viz.say(
        f"The target is **{target}**, taken as {'a number' if data.numeric else 'classes'}. "
        f"The methods read {len(cutter.channels)} channels of "
        f"{viz.literal(' and '.join(cutter.signals))}, as {len(examples.values):,} {cut}."
    )
    groups = _groups(data)
    viz.show(
        _who(data, groups),
        "Who is in each group. A number is a mean, with its standard deviation. Look for anything "
        "but the target in which the groups differ.",
        source=data.source,
        wrap=True,
    )
    viz.show(
        *figures.curves(examples, groups.to_numpy()[examples.rows], cutter), source=data.source
    )


def _groups(data: Dataset) -> pd.Series:
    """The labels; or for a number, its thirds."""
    if not data.numeric:
        return data.index["label"]
    values = pd.Series(data.targets)
    thirds = values.groupby(np.ceil(3 * values.rank(pct=True)))
    return thirds.transform("min").map("{:g} to ".format) + thirds.transform("max").map(
        "{:g}".format
    )


def is_amount(column: pd.Series) -> bool:
    """A few different numbers are more likely to be codes."""
    numbers = pd.Series(numbers_of(column))
    return numbers.nunique() > MOST_GRADES / 2 and numbers.count() > (column != "").sum() / 2


def _who(data: Dataset, groups: pd.Series) -> pd.DataFrame:
    table = {}
    for group, rows in data.index.groupby(groups):
        cells = table[group] = {
            "people": str(rows["subject"].nunique()),
            "recordings": str(len(rows)),
        }
        for name in (name for name in facts_of(data) if name != "trial"):
            people = rows.drop_duplicates(["subject", name])[name]
            if is_amount(data.index[name]):
                numbers = pd.Series(numbers_of(people))
                if numbers.count() > 2:
                    cells[name] = f"{numbers.mean():.3g} ({numbers.std():.2g})"
                else:
                    cells[name] = ""
            else:
                counts = people.replace("", "not given").value_counts().items()
                cells[name] = some((f"{value}: {count}" for value, count in counts), 4)
    return pd.DataFrame(table)


def record(run: Run, answers: pd.DataFrame, folds: Sequence[Fold]) -> None:
    """Record every method's figures, beside those of knowing nothing."""
    always = _with_no_signal(run, folds)
    run.record(_rows(pd.concat([always, answers], ignore_index=True)))
    run.record([gain_row(answers[answers["method"] == "chosen"], always)])


def _with_no_signal(run: Run, folds: Sequence[Fold]) -> pd.DataFrame:
    blind = {NO_SIGNAL[run.data.numeric]: models.NoSignal()}
    always = evaluation.evaluate(blind, run.data, folds, cache=False, progress=False)
    if not run.data.numeric:  # one answer in all folds, so that it has one score
        always["predicted"] = always["label"].mode()[0]
    return always


def _rows(answers: pd.DataFrame, **tags: str) -> list[Row]:
    """For classes, the balanced accuracy too: naming only the commonest cannot raise it."""
    rows = evaluation.result_rows(answers, **tags)
    if answers["predicted"].dtype.kind != "f":
        rows += [r for r in evaluation.patient_rows(answers, **tags) if "balanced" in r["metric"]]
    return rows


def other_columns(data: Dataset) -> tuple[Dataset, pd.DataFrame]:
    """The data with its facts under names such as ``age-only``, and a table of just those.

    They get new names since a column called ``pattern`` is hidden from a method that answers.
    """
    facts = data.index[facts_of(data)].add_suffix("-only")
    index = data.index[["subject", "trial", "label"]].join(facts)
    return replace(data, index=index), facts


def record_columns(run: Run, answers: pd.DataFrame, folds: Sequence[Fold]) -> None:
    """Record what each column alone scores, and how much that gains over knowing nothing."""
    always = _with_no_signal(run, folds)
    for _, own in answers.groupby("method", sort=False):
        run.record([*_rows(own, task="column"), gain_row(own, always) | {"task": "column"}])


def from_column(name: str, column: pd.Series) -> models.Method:
    """A linear model that sees this column of the manifest, and no signal."""
    kinds = FromIndex([name], kinds=True, balanced=True)  # as the make of a sensor is
    amounts = FromIndex([name], balanced=True)  # as an age is
    if not is_amount(column):
        return kinds
    if column.nunique() > len(column) / 2:
        return amounts
    return models.BestOf({"amounts": amounts, "kinds": kinds})  # they may be codes


def show_columns(run: Run) -> None:
    """Each column beside the chosen method, and a warning for any that comes close to it."""
    results = run.results
    target = vars(run.parameters)["target"]
    scores = {figure.method: figure for figure in overall_scores(results)}
    signal = scores["chosen"]
    blind = scores[NO_SIGNAL[run.data.numeric]]
    gains = sorted(column_gains(results), key=lambda row: -row["value"])
    if not gains:
        viz.say("The manifest has no other column that varies, so no shortcut could be looked for.")
        return
    table = {"the signal (chosen)": signal.text, f"nothing ({blind.method})": blind.text}
    for gain in gains:
        column = gain["method"].removesuffix("-only")
        row = results.find(gain["method"], signal.metric, task="column")
        assert row
        figure = figure_of(row, people=len(run.data.subjects))
        table[f"the column {column}"] = figure.text
        if is_sure(gain) and gain["value"] >= CLOSE * results.value("chosen", "gain"):
            run.warn(
                f"A possible shortcut: the column {column} alone scores {figure.short}, where the "
                f"signal scores {signal.short} and knowing nothing {blind.short}. A model may have "
                f"learnt {column} in place of {target}. Score people who are alike in {column} "
                "before you conclude anything."
            )
    viz.show(
        pd.DataFrame({signal.title: table}),
        "What each source of information is worth by itself, on the same held-out people. Brackets "
        "give 95% intervals.",
        source=run.data.source,
    )


def show_accuracies(run: Run) -> None:
    """For classes: each method's balanced accuracy, beside its plain one."""
    table = {}
    for figure in overall_scores(run.results):
        plain = score_text(run.results, figure.method)
        table[figure.method] = {figure.title: figure.text, "accuracy (%)": plain}
    viz.show(
        by_row(table),
        "commonest sees no signal. Brackets give 95% intervals over people.",
        source=run.data.source,
    )


def show_errors(run: Run, answers: pd.DataFrame) -> None:
    """For a number: each method's errors, and the Bland-Altman plot of the one that is saved."""
    headings = {"mae": "mean absolute error", "r2": "R²", "bias": "mean error"}
    results = run.results
    methods = [figure.method for figure in overall_scores(results)]
    table = {
        heading: {
            method: figure_of(row, people=answers["subject"].nunique()).text
            for method in methods
            if (row := results.find(method, metric))
        }
        for metric, heading in headings.items()
    }
    viz.show(
        pd.DataFrame(table),
        "Errors are in the target's own unit. R² is 1 for perfect answers, and 0 for the mean. "
        "Brackets give 95% intervals over people.",
        source=run.data.source,
    )
    viz.show(
        figures.agreement(answers[answers["method"] == "chosen"], vars(run.parameters)["target"]),
        "A Bland-Altman plot of chosen, with a dot for each held-out recording. 95% of "
        "the errors lie between the dashed lines. A slope means that the answers keep too near the "
        "middle.",
        source=run.data.source,
    )


def show_simulated_ages(run: Run) -> None:
    """The same figures for the simulated people's age, if the run's own target is a class."""
    given = {"dataset": "simulated", "target": "age", "methods": "linear"}
    ages = start("own_study", given | {"profile": run.parameters.profile, "jobs": run.jobs})
    folds = evaluation.folds_of_people(ages.data, FOLDS)
    answers = ages.predict({"chosen": models.LinearBaseline()}, folds)
    record(ages, answers, folds)
    show_errors(ages, answers)


def save_model(run: Run, model: models.BestOf) -> None:
    """Record which method was chosen, and write it as ``model/`` if there is an ``output_dir``."""
    saved = 0
    if run.parameters.output_dir:
        try:
            remember_reading(model.fitted_, run.data)
            models.save(model.fitted_, Path(run.parameters.output_dir, "model"))
            saved = 1
        except GaitnbError as error:
            run.warn(f"{model.choice_} was chosen, and is not saved. {error}")
    run.record([{"method": "chosen", "metric": "saved", "of": model.choice_, "value": saved}])


def show_verdict(run: Run) -> None:
    """What a report says first."""
    viz.say("\n\n".join(map(viz.literal, verdict(run.results))))
