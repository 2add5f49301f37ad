"""How a chapter says what it is running on, and which methods it scores."""

import pandas as pd

from gaitnb import viz
from gaitnb.course.parameters import defaults
from gaitnb.course.runs import Run
from gaitnb.datasets.dataset import SIMULATED


def introduce(run: Run) -> None:
    """Show a run's data and settings, and how to get the real data if it has none."""
    data, given = run.data, run.parameters
    people = f"{len(data.subjects)} people" if len(data.subjects) > 1 else "one person"
    what = f"{len(data):,} recordings of {people}" if len(data) > 1 else "one recording"
    task = getattr(given, "task", "")
    text = (
        f"**This run** uses {what} from {viz.literal(data.source)}, with the `{given.profile}` "
        f"profile and the `{given.protocol}` protocol{f', for the `{task}` task' if task else ''}."
    )
    if run.train_on is not None:
        text += f" It trains on {viz.literal(run.train_on.source)}."
    if given.dataset == "auto" and data.name in SIMULATED:
        real = run.chapter.tasks.get(task, run.chapter.dataset)
        text += f" For real data, run `gaitnb data fetch {real}` and start again."
    for name in run.chapter.idle:
        if getattr(given, name) != getattr(defaults(run.chapter), name):
            text += f" The parameter `{name}` changes nothing in this chapter."
    viz.say(text)


def show_methods(run: Run) -> None:
    """Show what each of the chapter's methods is, and whether this run scores it."""
    chapter = run.chapter
    rows = {
        name: {"what it is": about, "in this run": "yes" if name in run.methods else "no"}
        for name, about in chapter.descriptions.items()
        if name in chapter.methods or name in run.methods
    }
    viz.show(
        pd.DataFrame.from_dict(rows, orient="index"),
        "A short profile may leave a method out. To score it, name it in the parameter methods.",
        wrap=True,
    )
