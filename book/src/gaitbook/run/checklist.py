"""The questions to ask of any score, with a chapter's answers."""

import pandas as pd

from gaitbook import viz
from gaitbook.run.runs import Run
from gaitnb.errors import GaitnbError

QUESTIONS = {
    "apart": "Is what will be new in use also new in the test?",
    "chosen": "Was every choice made without the scored data?",
    "baseline": "Is there a plain baseline on the same folds?",
    "shortcut": "What could give the label away?",
    "unit": "What does one score count?",
    "sure": "How sure is it?",
}
ORIGIN = "Where is the data from?"  # which the run itself answers


def questions() -> list[str]:
    return [*QUESTIONS.values(), ORIGIN]


def show_checklist(run: Run) -> None:
    """Show how this run answers the checklist of the chapter on honest evaluation."""
    given = run.chapter.words.get("checklist", {})
    missing = [key for key in QUESTIONS if key not in given]
    if missing:
        raise GaitnbError(
            f"{run.chapter.name} does not answer {', '.join(missing)}. Give gaitbook.start a "
            "dictionary `checklist` with those keys."
        )
    written = [given[key] for key in QUESTIONS]
    answers = [a[run.parameters.protocol] if isinstance(a, dict) else a for a in written]
    answers[list(QUESTIONS).index("baseline")] = _baselines(run, given["baseline"])
    answers.append(f"{run.data.source}; people: {len(run.data.subjects)}.")
    viz.show(
        pd.DataFrame({"This run": answers}, index=questions()),
        "An answer other than yes is a reason to trust the score less.",
        wrap=True,
    )


def _baselines(run: Run, written: str | list[str] | dict[str, str]) -> str:
    """From a list of methods, those that this run scores. A sentence holds if its baseline ran."""
    names = written if isinstance(written, list) else [run.chapter.words["baseline"]]
    scored = [name for name in names if name in run.methods]
    if all(names) and not scored:
        return f"No. This run leaves out {' and '.join(names)}."
    if isinstance(written, list):
        return f"Yes: {', '.join(scored)}."
    if isinstance(written, dict):
        return written[run.parameters.protocol]
    return written
