"""Sentences about recorded runs, whose wording follows from the numbers."""

from functools import cache
from typing import Any

import pandas as pd
import yaml
from scipy.stats import ttest_1samp

from gaitbook.viz.numbers import written
from gaitnb.datasets.dataset import SIMULATED
from gaitnb.evaluation import Results, interval
from gaitnb.evaluation.comparison import sign_flips
from gaitnb.files import shipped

WORDING = (
    "We say that one method *beats* another if a paired test over the people gives p < 0.05. If it "
    "only *is ahead*, these people cannot tell the two from a tie."
)


@cache
def published(paper: str) -> dict[str, Any]:
    """A paper's own figures, from ``data/papers/``."""
    return yaml.safe_load(shipped("data", "papers", f"{paper}.yml").read_bytes())


def gap(first: pd.Series, second: pd.Series) -> str:
    """The mean of ``first - second`` over the people in both, in points, with its interval."""
    difference = 100 * (first - second).dropna()
    mean, *ends = written([difference.mean(), *(interval(difference) or ())], 1, sign=True)
    if ends:
        return f"{mean} points (95% interval {' to '.join(ends)})"
    return f"{mean} points"


def verdict(results: Results, method: str, rival: str, **tags: str) -> str:
    """A sentence on which of two methods did better on the same people.

    One *beats* the other only if both of the book's paired tests give p < 0.05, so that the word
    agrees with whichever stands beside it. Otherwise it *is ahead*.
    """
    means = {name: results.value(name, **tags) for name in (method, rival)}
    ahead, behind = sorted(means, key=lambda name: -means[name])
    first = results.per_person(ahead, **tags)
    second = results.per_person(behind, **tags)
    lead = (first - second).dropna()
    clear = sign_flips(lead.to_numpy()) < 0.05
    clear = clear and (lead.std() < 1e-12 or ttest_1samp(lead, 0).pvalue < 0.05)
    return (
        f"`{ahead}` ({means[ahead]:.1%}) {'beats' if clear else 'is ahead of'} `{behind}` "
        f"({means[behind]:.1%}) by {gap(first, second).removeprefix('+')}."
    )


def source_of(*datasets: str) -> str:
    """The words under a figure that was made from the recorded runs on these data sets."""
    said = [SIMULATED.get(name, f"{name} (real data)") for name in datasets]
    return f"{' and '.join(said)}, recorded full run{'s' * (len(said) > 1)}"


def provenance(*recorded: Results) -> str:
    """How to make some runs again, and what they took."""
    runs = [results.content for results in recorded]
    commands = "\n".join(run["command"] for run in runs)
    *others, last = (f"{run['seconds'] / 60:.0f}" for run in runs)
    minutes = f"{', '.join(others)} and {last}" if others else last
    return (
        f"```text\n{commands}\n```\nThat took {minutes} minutes, with other work sharing the "
        f"processor ({runs[0]['hardware']})."
    )
