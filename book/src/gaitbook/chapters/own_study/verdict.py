"""The answer to this chapter's question: does the chosen method beat knowing nothing?"""

import re

import pandas as pd

from gaitbook.chapters.own_study.study import FOLDS
from gaitbook.run.headline import overall_scores
from gaitnb.errors import some
from gaitnb.evaluation import Results
from gaitnb.evaluation.comparison import gain as gain_over
from gaitnb.evaluation.metrics import balanced_accuracy
from gaitnb.evaluation.results import Row

NO_SIGNAL = ("commonest", "mean")  # for classes, and for a number
# At the end of a column's name, in brackets or after an underscore.
UNIT = re.compile(r"[(\[](.+)[)\]]$|_(m_s|km_h|kg|[mc]?m|m?s|min|deg|years|days|hz|percent)$")


def gain_row(answers: pd.DataFrame, always: pd.DataFrame) -> Row:
    """How much better one method is than the answers that it would ``always`` give with no signal.

    For a number that is the fall in the absolute error, person by person. For classes it is the
    rise in the balanced accuracy, which for any fixed answer is one over the number of classes.
    """
    about = {"method": answers["method"].iloc[0], "metric": "gain"}
    if answers["predicted"].dtype.kind == "f":
        return gain_over(always, answers) | about

    score = balanced_accuracy(answers)
    chance = 1 / answers["label"].nunique()
    ends = score["ci"] and [end - chance for end in score["ci"]]
    return about | {"value": score["value"] - chance, "ci": ends}


def is_sure(gain: Row) -> bool:
    """Whether the whole of its interval is above zero."""
    return bool(gain["ci"]) and gain["ci"][0] > 0


def column_gains(results: Results) -> list[Row]:
    return results.rows("gain", task="column")


def verdict(results: Results) -> list[str]:
    """The paragraphs that a report opens with. A run of an earlier release has none."""
    gain = results.find("chosen", "gain")
    if not gain:
        return []
    return [_target(results), _answer(results, gain), _how(results), _quoting(results)]


def _target(results: Results) -> str:
    given = results.content["parameters"]
    about = results.content["dataset"]
    target = given["target"] or "label"
    if "labels" in about:
        kind = f"with the classes {some(about['labels'])}"
    elif unit := UNIT.search(target):
        kind = f"a number in {(unit[1] or unit[2]).replace('_', '/')}"
    else:
        kind = "a number in the manifest's own unit"
    only = f" Only recordings with {given['only']} are used." if given["only"] else ""
    return f"The target is {target}, {kind}.{only}"


def _answer(results: Results, gain: Row) -> str:
    if is_sure(gain):
        answer = "Yes: the chosen method beats knowing nothing."
    else:
        answer = "No: this study does not show that the chosen method beats knowing nothing."
    scores = {figure.method: figure for figure in overall_scores(results)}
    chosen = scores["chosen"]
    is_number = "mean" in scores
    blind = scores[NO_SIGNAL[is_number]]
    own, theirs, _ = chosen.numbers(chosen.value, blind.value, gain["value"])
    rise, *ends = chosen.numbers(gain["value"], *gain["ci"] or (), sign=True)
    return (
        f"{answer} On held-out people its {chosen.name} is {own}{chosen.unit}, where always giving "
        f"the {'mean' if is_number else 'commonest answer'} has {theirs}{chosen.unit}. The gain is "
        f"{rise}{'' if is_number else ' points'} (95% interval {' to '.join(ends) or 'unknown'})."
    )


def _how(results: Results) -> str:
    sentences = []
    for row in results.rows("saved"):
        fate = "saved in the folder model, for gaitnb predict" if row["value"] else "not saved"
        sentences.append(f"Among all the people the choice is {row['of']}, which is {fate}.")
    tried = [row["method"].removesuffix("-only") for row in column_gains(results)]
    sentences.append(f"Columns tried as shortcuts: {', '.join(tried) or 'none'}.")
    return " ".join(sentences)


def _quoting(results: Results) -> str:
    given = results.content["parameters"]
    if results.content["dataset"]["simulated"]:
        return "Do not quote these scores as real: the data is simulated."
    if given["profile"] in ("smoke", "quick"):
        return f"Do not quote these scores: the profile is {given['profile']}. Use full."
    if (given["folds"] or FOLDS) < FOLDS:
        return "Do not quote these scores: only some of the folds were scored."
    with_warnings = " and the warnings on this page" if results.content["warnings"] else ""
    return (
        f"The score of chosen may be quoted, with its interval{with_warnings}. The best of the "
        "other methods has also had the most luck."
    )
