"""A run's data: what a chapter's ``prepare`` is asked, and what it answers."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from gaitbook.run.chapter import Chapter, Profile
from gaitbook.run.cohorts import cached_cohort
from gaitbook.run.parameters import Parameters, jobs_of
from gaitnb.datasets import Dataset, load
from gaitnb.datasets.privacy import read_privately
from gaitnb.datasets.registry import registry
from gaitnb.datasets.store import receipt_of
from gaitnb.io import Signal
from gaitnb.simulate import Walk, cohort


@dataclass(frozen=True)
class Request:
    """A chapter, its checked ``parameters``, and the reader's ``file`` if they gave one."""

    chapter: Chapter
    parameters: Parameters
    file: Dataset | None = None

    @property
    def profile(self) -> Profile:
        return self.chapter.profiles[self.parameters.profile]

    def load(
        self,
        name: str = "",
        *,
        read: Callable[[str], Dataset] = load,
        extra: Callable[[Walk], dict[str, Signal]] | None = None,
        keep: Collection[str] = (),
    ) -> Dataset:
        """The data set of that ``name``, by default the parameter ``dataset``.

        Only ``auto`` falls back to the simulator, whose people do not change with ``seed``, and
        whose walks get any ``extra`` signals. Real data is opened by ``read``. In the book's
        chapters, a reader's study loses its personal details, except the columns to ``keep``.
        """
        chapter = self.chapter
        name = name or self.parameters.dataset
        if name == "auto":
            if isinstance(chapter.data, Dataset):
                return chapter.data
            real = chapter.real_data(vars(self.parameters))
            name = real if real and receipt_of(real) else chapter.fallback
        if name not in chapter.cohorts:
            is_private = chapter.in_the_book and name not in registry()
            if is_private:
                return read_privately(lambda: read(name), keep=keep)
            return read(name)
        study = chapter.cohorts[name]
        size = self.profile.cohort_size
        if extra:
            return cohort(study, size=size, extra=extra)
        return cached_cohort(study, size, jobs_of(self.parameters))


@dataclass(frozen=True)
class Design:
    """The ``data`` that a run scores, in at most so many ``folds``, and what ``each`` holds out.

    With another data set to ``train_on``, one fit serves every fold, so all are scored.
    """

    data: Dataset
    folds: int
    each: str = "one person"
    train_on: Dataset | None = None


def as_it_is(request: Request) -> Design:
    """The usual ``prepare``: the whole data set, with one person held out at a time."""
    data = request.load()
    return Design(data, len(data.subjects))
