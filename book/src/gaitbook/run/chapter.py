"""What a chapter offers: its data, its methods and the size of each profile."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gaitnb.files import shipped

if TYPE_CHECKING:
    from gaitbook.run.data import Design, Request
    from gaitbook.run.headline import Figure
    from gaitbook.run.runs import Run
    from gaitnb.datasets import Dataset
    from gaitnb.evaluation import Results


@dataclass(frozen=True, kw_only=True)
class Profile:
    """How much work a run does.

    Attributes
    ----------
    epochs
        For each stage of training that the chapter names.
    folds, variant_folds
        How many folds are scored by the main methods and by their variants; ``None`` is
        all. With no variant folds, ``methods="all"`` leaves the variants out.
    leaves_out
        Methods that ``methods="all"`` has no time for.
    trials
        How many recordings to keep of each person and label; ``None`` is all of them.
    cohort_size, seeds, sizes
        The size of the simulated cohort, how many seeds each fold is run with, and any other
        numbers that the chapter names.
    heavy
        Whether a training step is large enough for ``auto`` to take a Mac's GPU.
    """

    epochs: Mapping[str, int]
    learning_rate: float = 1e-3
    patience: int | None = None
    folds: int | None = None
    variant_folds: int | None = None
    leaves_out: tuple[str, ...] = ()
    trials: int | None = None
    cohort_size: str = "full"
    seeds: int = 1
    sizes: Mapping[str, Any] = field(default_factory=dict)
    heavy: bool = False


@dataclass(frozen=True)
class Entry:
    """The record of one of a chapter's methods.

    Attributes
    ----------
    about
        A sentence on what it is.
    needs
        The signals, or the columns of the index, that it needs, if not the chapter's usual ones.
    variant
        Whether short profiles score it on fewer people, or not at all.
    always
        Whether it is scored even if the parameter ``methods`` does not name it.
    make, examples
        How the package builds it for a run, and what it then learns from. With ``make``, it is
        tried by ``gaitnb doctor`` and by the tests that every method must pass.
    is_slow
        Whether ``gaitnb doctor`` should also say how long one fit takes at the profile ``paper``.
    is_raced
        Whether it should time all of the method's folds, on a GPU and on the CPU.
    """

    about: str
    needs: tuple[str, ...] | None = None
    variant: bool = False
    always: bool = False
    make: Callable[[Run], Any] | None = None
    examples: Callable[[Run], Dataset] = attrgetter("data")
    is_slow: bool = False
    is_raced: bool = False


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """What ``declare`` makes of a chapter's words, which it explains.

    ``file`` is its notebook, without the ending. For a reader's notebook, ``typed`` is the path as
    they gave it. ``preset`` holds the defaults of its parameters.
    """

    name: str
    file: str
    typed: str
    in_the_book: bool
    data: str | Dataset | Callable[[Any], str]
    cohort: str
    limps: str | None
    signals: tuple[str, ...]
    parameters: Mapping[str, Any]
    preset: Mapping[str, Any]
    idle: tuple[str, ...]
    entries: Mapping[str, Entry]
    profiles: Mapping[str, Profile]
    words: Mapping[str, Any]
    prepare: Callable[[Request], Design]
    headline: Callable[[Results], list[Figure]]
    answer: Callable[[Results], str] | None

    @property
    def notebook(self) -> Path:
        return shipped("book", f"{self.file}.ipynb")

    def real_data(self, values: Mapping[str, Any]) -> str:
        """The registered data set that ``auto`` means with these parameters, if there is one."""
        name = self.data({**self.preset, **values}) if callable(self.data) else self.data
        return name if isinstance(name, str) else ""

    @property
    def dataset(self) -> str:
        return self.real_data({})

    @property
    def cohorts(self) -> dict[str, str]:
        """The simulator's cohort for each value of ``dataset`` that means one."""
        return {"simulated": self.cohort} | ({"simulated-limps": self.limps} if self.limps else {})

    @property
    def fallback(self) -> str:
        """What ``auto`` means if the real data has not been fetched."""
        return "simulated-limps" if self.limps else "simulated"

    @property
    def ranks_methods(self) -> bool:
        """Whether its report compares methods. One with ``baseline=None`` only measures."""
        return self.words["baseline"] is not None

    @property
    def needs(self) -> dict[str, tuple[str, ...]]:
        """The signals, or the columns of the index, that each method or variant needs."""
        return {name: entry.needs or self.signals for name, entry in self.entries.items()}

    @property
    def variants(self) -> dict[str, tuple[str, ...]]:
        return {name: needs for name, needs in self.needs.items() if self.entries[name].variant}

    @property
    def methods(self) -> dict[str, tuple[str, ...]]:
        return {name: needs for name, needs in self.needs.items() if name not in self.variants}

    @property
    def descriptions(self) -> dict[str, str]:
        return {name: entry.about for name, entry in self.entries.items()}
