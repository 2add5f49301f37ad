"""The questions to ask of any score, with a chapter's answers."""

from typing import Any

import pandas as pd
import yaml

from gaitnb import viz
from gaitnb.course.runs import Run
from gaitnb.errors import GaitnbError
from gaitnb.files import shipped

__all__ = ["questions"]

ORIGIN = "Where is the data from?"


def _content() -> dict[str, Any]:
    return yaml.safe_load(shipped("data", "checklist.yml").read_bytes())


def questions() -> list[str]:
    return [*_content()["questions"].values(), ORIGIN]


def show_checklist(run: Run) -> None:
    """Show how this run answers the checklist of the chapter on honest evaluation."""
    content = _content()
    if run.chapter.own_words is not None:
        raise GaitnbError("Only the book's chapters have answers. Put yours in `limits`.")
    written = [content[run.chapter.name][key] for key in content["questions"]]
    answers = [a[run.parameters.protocol] if isinstance(a, dict) else a for a in written]
    answers.append(f"{run.data.source}; people: {len(run.data.subjects)}.")
    viz.show(
        pd.DataFrame({"This run": answers}, index=questions()),
        "An answer other than yes is a reason to trust the score less.",
        wrap=True,
    )
