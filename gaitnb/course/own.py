"""A chapter of the reader's own, which declares itself in its call of ``course.start``."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from inspect import signature
from typing import Any

from gaitnb.course.chapters import CHAPTERS, Chapter, Profile, chapter_of
from gaitnb.course.parameters import KINDS, Parameters
from gaitnb.datasets import Dataset
from gaitnb.datasets.registry import entry_of
from gaitnb.errors import GaitnbError, unknown
from gaitnb.simulate.cohorts import DESIGNS

EXAMPLE = "my_chapter.ipynb, which `gaitnb init` writes, is an example."


def own_chapter(
    name: str,
    *,
    question: str = "",
    data: str | Dataset = "",
    cohort: str = "jun",
    needs: Sequence[str] = (),
    parameters: Mapping[str, Any] | None = None,
    methods: Mapping[str, str] | None = None,
    baseline: str = "",
    epochs: Mapping[str, int] | None = None,
    limits: Sequence[str] = (),
) -> Chapter:
    """The chapter that a notebook declares. ``book/guide/own_chapter.md`` explains each word."""
    parameters, methods, epochs = (
        _mapping(word, value)
        for word, value in {"parameters": parameters, "methods": methods, "epochs": epochs}.items()
    )
    if cohort not in DESIGNS:
        raise unknown("cohort", cohort, DESIGNS)
    if baseline and baseline not in methods:
        raise unknown("baseline", baseline, methods)
    for word, kind in parameters.items():
        if word in (*vars(Parameters()), "train_on") or not str(word).isidentifier():
            raise GaitnbError(f"A parameter of your own cannot be called {word!r}. Rename it.")
        if not (kind and isinstance(kind, list | tuple)) and kind not in KINDS.values():
            raise GaitnbError(
                f"Give the parameter {word} a list of choices, or one of {', '.join(KINDS)}, not "
                f"{kind!r}. Its value goes in the cell tagged parameters."
            )
    usual = Profile(epochs=epochs)
    smoke = Profile(epochs=dict.fromkeys(epochs, 1), folds=2, cohort_size="smoke")
    return Chapter(
        name=name,
        file=name,
        typed=f"{name}.ipynb",
        dataset=entry_of(data).name if isinstance(data, str) and data else "",
        cohort=cohort,
        signals=_texts(needs),
        profiles={"smoke": smoke, "quick": replace(usual, cohort_size="quick")}
        | dict.fromkeys(("full", "paper"), usual),
        own_parameters=parameters,
        own_methods={method: {"is": str(about)} for method, about in methods.items()},
        own_words={"question": question, "baseline": baseline, "limits": _texts(limits)},
    )


def _mapping(word: str, value: object) -> dict:
    if value is not None and not isinstance(value, Mapping):
        raise GaitnbError(f"In course.start, {word} must be a dictionary. {EXAMPLE}")
    return dict(value or {})


def _texts(value: str | Sequence[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)


def declared(name: str, declaration: Mapping[str, Any]) -> Chapter:
    """One of the book's chapters, or else the reader's. A slip in one of our names is refused."""
    if not declaration and get_close_matches(name, CHAPTERS, cutoff=0.8):
        return chapter_of(name)
    if name in CHAPTERS:
        raise GaitnbError(f"{name} is a chapter of the book. Give your own another name.")
    known = [word for word in signature(own_chapter).parameters if word != "name"]
    if strangers := [word for word in declaration if word not in known]:
        raise unknown("argument of course.start", strangers[0], known)
    return own_chapter(name, **declaration)
