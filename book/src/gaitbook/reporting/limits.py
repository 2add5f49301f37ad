"""The limits that apply to one run, and no others."""

from collections.abc import Iterator

from gaitbook.run.chapter import Chapter
from gaitnb.datasets.registry import registry
from gaitnb.evaluation import Results

NO_DIAGNOSIS = (
    "This is no diagnosis. A model must answer with one of these labels, whatever it sees."
)


def limits_of(chapter: Chapter, results: Results) -> list[str]:
    """Those of the data, then of the settings, then of the chapter's method."""
    own = list(_of_the_settings(chapter, results)) if chapter.ranks_methods else []
    return [*_of_the_data(chapter, results), *own, *chapter.words["limits"]]


def _of_the_data(chapter: Chapter, results: Results) -> Iterator[str]:
    sets = [results.content[key] for key in ("dataset", "train_on") if key in results.content]
    if any(about["simulated"] for about in sets):
        yield "The data is simulated, so it says nothing about real people."
    for about in sets:
        name = about["name"]
        if not about.get("registered", name in registry()):  # a study may have a public set's name
            continue
        yield f"{name} is {registry()[name].summary}. {registry()[name].limit}".strip()
        if name in chapter.words.get("designed_on", {}):
            yield chapter.words["designed_on"][name]


def _of_the_settings(chapter: Chapter, results: Results) -> Iterator[str]:
    given = results.content["parameters"]
    profile = chapter.profiles[given["profile"]]
    most = profile.trials
    if most:
        recordings = "one recording" if most == 1 else f"{most} recordings"
        yield f"This profile uses at most {recordings} of each kind from a person."
    held_out = chapter.words.get("held_out")
    if held_out:
        yield held_out[given["protocol"]] if isinstance(held_out, dict) else held_out
    count = len(chapter.headline(results))
    if count > 2:
        yield f"The best of {count} methods has also had the most luck."
