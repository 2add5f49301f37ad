"""A simulated cohort for a run: made once, by all of the workers, and then read from the cache."""

from dataclasses import replace

import pandas as pd
from joblib import effective_n_jobs

from gaitnb import simulate
from gaitnb.datasets import Dataset
from gaitnb.datasets.parsed import read_parsed, write_parsed
from gaitnb.evaluation.workers import spread
from gaitnb.files import cache_home
from gaitnb.simulate.cohorts import title_of


def cached_cohort(name: str, size: str, jobs: int = 1) -> Dataset:
    """The key is of the code in memory, so a change to the simulator makes the cohort anew."""
    from gaitnb.models.cache.keys import key_of  # which imports PyTorch

    key = key_of(simulate.cohort).whole
    path = cache_home() / "cohorts" / f"{name}-{size}"
    found = read_parsed(path, key)
    if found:
        return Dataset(*found, name=title_of(name), simulated=True)
    count = effective_n_jobs(jobs) if size == "full" else 1
    parts = dict(spread(_part, (name, size, count), range(count), jobs=count))
    index = pd.concat([parts[place].index for place in range(count)], ignore_index=True)
    recordings = [r for place in range(count) for r in parts[place].recordings]
    write_parsed(path, key, index, recordings)
    return replace(parts[0], index=index, recordings=recordings)


def _part(cohort: tuple[str, str, int], place: int) -> Dataset:
    name, size, count = cohort
    return simulate.cohort(name, size=size, part=(place, count))
