"""How a chapter is declared: one of the book's in its folder, a reader's in ``gaitbook.start``."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from inspect import signature
from typing import Any

from gaitbook.run.catalogue import CHAPTERS, chapter_of, page_of
from gaitbook.run.chapter import Chapter, Entry, Profile
from gaitbook.run.data import Design, Request, as_it_is
from gaitbook.run.headline import Figure, overall_scores
from gaitbook.run.parameters import KINDS, Parameters
from gaitnb.datasets import Dataset
from gaitnb.datasets.registry import entry_of
from gaitnb.errors import GaitnbError, unknown
from gaitnb.evaluation import Results
from gaitnb.io import Recording
from gaitnb.simulate.cohorts import DESIGNS

__all__ = ["Design", "Entry", "Profile", "Request", "declare"]

EXAMPLE = "my_chapter.ipynb, which `gaitnb init` writes, is an example."
FUNCTIONS = ("prepare", "headline", "answer", "verdict")
# What a report says. Each sentence must hold for anybody's data.
WORDS = (
    "title",
    "paper",  # whose methods these are
    "verdict",  # a function of the results: the paragraphs that replace a ranking of the methods
    "ceiling",  # a method that is given more than the others, and so cannot be the best
    "each",  # what one of the scores behind a mean belongs to
    "counts",  # what a score counts
    "chance",  # the balanced accuracy of guessing, if the labels do not give it
    "held_out",  # a limit; or one for each protocol
    "designed_on",  # a limit for each registered data set that it holds for
    "checklist",  # an answer to each of `checklist.QUESTIONS`; or one for each protocol
)


def declare(
    name: str,
    *,
    question: str = "",
    data: str | Dataset | Callable[[Mapping[str, Any]], str] = "",
    cohort: str = "jun",
    limps: str | None = None,
    needs: Sequence[str] = (),
    parameters: Mapping[str, Any] | None = None,
    defaults: Mapping[str, Any] | None = None,
    idle: Sequence[str] = (),
    methods: Mapping[str, str | Entry] | None = None,
    baseline: str | None = "",
    epochs: Mapping[str, int] | None = None,
    profiles: Mapping[str, Profile | Mapping[str, Any]] | None = None,
    limits: Sequence[str] = (),
    prepare: Callable[[Request], Design] = as_it_is,
    headline: Callable[[Results], list[Figure]] = overall_scores,
    answer: Callable[[Results], str] | None = None,
    **words: Any,
) -> Chapter:
    """Check a chapter's declaration. The guide's "A chapter of your own" explains each word."""
    strangers = [word for word in words if word not in WORDS]
    if strangers:
        known = [word for word in signature(declare).parameters if word not in ("name", "words")]
        raise unknown("argument of gaitbook.start", strangers[0], [*known, *WORDS])
    methods = _mapping("methods", methods)
    for each in filter(None, (cohort, limps)):
        if each not in DESIGNS:
            raise unknown("cohort", each, DESIGNS)
    if baseline and baseline not in methods:
        raise unknown("baseline", baseline, methods)
    return Chapter(
        name=name,
        file=page_of(name) if name in CHAPTERS else name,
        typed="" if name in CHAPTERS else f"{name}.ipynb",
        in_the_book=name in CHAPTERS,
        data=entry_of(data).name if isinstance(data, str) and data else data,
        cohort=cohort,
        limps=limps,
        signals=_texts(needs),
        parameters=_kinds(_mapping("parameters", parameters)),
        preset=_mapping("defaults", defaults),
        idle=_texts(idle),
        entries={n: m if isinstance(m, Entry) else Entry(str(m)) for n, m in methods.items()},
        profiles=_profiles(_mapping("epochs", epochs), _mapping("profiles", profiles)),
        words={"question": question, "baseline": baseline, "limits": _texts(limits), **words},
        prepare=prepare,
        headline=headline,
        answer=answer,
    )


def _mapping(word: str, value: object) -> dict:
    if value is not None and not isinstance(value, Mapping):
        raise GaitnbError(f"In gaitbook.start, {word} must be a dictionary. {EXAMPLE}")
    return dict(value or {})


def _texts(value: str | Sequence[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)


def _kinds(parameters: dict[str, Any]) -> dict[str, Any]:
    for word, kind in parameters.items():
        if word in vars(Parameters()) or not str(word).isidentifier():
            raise GaitnbError(f"A parameter of your own cannot be called {word!r}. Rename it.")
        if not (kind and isinstance(kind, list | tuple)) and kind not in KINDS.values():
            raise GaitnbError(
                f"Give the parameter {word} a list of choices, or one of {', '.join(KINDS)}, not "
                f"{kind!r}. Its value goes in the cell tagged parameters."
            )
        if kind is Recording and word != "file":
            raise GaitnbError(f"A parameter that is a Recording is called file. Rename {word}.")
    return parameters


def _profiles(epochs: dict[str, int], given: dict[str, Any]) -> dict[str, Profile]:
    """The four profiles. Those that are not ``given`` are made from ``epochs``."""
    full = Profile(epochs=epochs)
    profiles = {
        "smoke": Profile(epochs=dict.fromkeys(epochs, 1), folds=2, cohort_size="smoke"),
        "quick": replace(full, cohort_size="quick"),
        "full": full,
        "paper": full,
    }
    for name, profile in given.items():
        if name not in profiles:
            raise unknown("profile", name, profiles)
        if not isinstance(profile, Profile):  # a notebook writes out only what it changes
            changes = _mapping(f"the profile {name}", profile)
            strangers = sorted(changes.keys() - vars(full).keys())
            if strangers:
                raise unknown("setting of a profile", strangers[0], vars(full))
            profile = replace(profiles[name], **changes)
        profiles[name] = profile
    return profiles


def declared(name: str, declaration: Mapping[str, Any]) -> Chapter:
    """One of the book's chapters, or else the reader's. A slip in one of our names is refused."""
    if not declaration and get_close_matches(name, list(CHAPTERS), cutoff=0.8):
        return chapter_of(name)
    if name in CHAPTERS:
        raise GaitnbError(f"{name} is a chapter of the book. Give your own another name.")
    return declare(name, **declaration)
