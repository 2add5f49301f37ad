"""A data set: an index table with the recordings behind it."""

import hashlib
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from gaitnb.errors import GaitnbError, unknown
from gaitnb.io import Recording

# The data sets that the simulator makes for a chapter, and the words for each.
SIMULATED = {"simulated": "simulated walkers", "simulated-limps": "simulated walkers with limps"}


def natural_order(text: str) -> list[str | int]:
    """A sort key that puts ``2`` before ``10``."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"([0-9]+)", text))]


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """Recordings, and a table with one row for each.

    Attributes
    ----------
    index
        Has the text columns ``subject``, ``trial`` and ``label``, and may have more.
    recordings
        In the order of the rows.
    name, simulated, partial
        Where the data came from, and whether only part of the published set is on disk.
    numeric
        Whether each label is a measured number, and not the name of a class. See ``with_target``.
    is_settled
        Whether that has been decided, so that labels which look measured may still be classes.

    Examples
    --------
    >>> from gaitnb import simulate
    >>> data = simulate.cohort("jun", size="smoke")
    >>> limps = data.where(subject=1, label="steppage")
    >>> limps.index.loc[0, ["subject", "label"]].tolist()
    ['1', 'steppage']
    >>> limps[0]["pressure"].values.shape  # the first row's recording
    (128, 48)
    """

    index: pd.DataFrame
    recordings: Sequence[Recording]
    name: str = "unnamed"
    simulated: bool = False
    partial: bool = False
    numeric: bool = False
    is_settled: bool = False

    @classmethod
    def of(cls, recordings: Sequence[Recording], name: str = "the recording") -> "Dataset":
        """Recordings of one unknown person, with no labels."""
        index = pd.DataFrame({"subject": "1", "trial": "1", "label": ["unknown"] * len(recordings)})
        return cls(index, recordings, name=name)

    def __post_init__(self) -> None:
        required = ["subject", "trial", "label"]
        missing = [column for column in required if column not in self.index]
        if missing:
            raise GaitnbError(f"The index lacks {', '.join(missing)}. Add a column for each.")
        if len(self.index) != len(self.recordings):
            raise GaitnbError(
                f"The index has {len(self.index)} rows for {len(self.recordings)} recordings. "
                "Give one row for each recording."
            )
        if self.index[required].isna().any(axis=None):
            raise GaitnbError("The index has an empty subject, trial or label. Fill it in.")

        index = self.index.astype(dict.fromkeys(required, str)).reset_index(drop=True)
        object.__setattr__(self, "index", index)

    def __len__(self) -> int:
        return len(self.recordings)

    def __getitem__(self, row: int) -> Recording:
        return self.recordings[row]

    def __repr__(self) -> str:
        return f"<Dataset {self.source}: {len(self)} recordings of {len(self.subjects)} people>"

    @property
    def source(self) -> str:
        """The words that say, under a figure, what it was made from."""
        if self.simulated and self.name in SIMULATED:
            return SIMULATED[self.name]
        kind = "simulated" if self.simulated else "real"
        return f"{self.name} ({kind} data{', partial copy' if self.partial else ''})"

    @property
    def subjects(self) -> list[str]:
        """The people, in natural order."""
        return sorted(set(self.index["subject"]), key=natural_order)

    @property
    def labels(self) -> np.ndarray:
        """The label of each recording."""
        return self.index["label"].to_numpy(dtype=str)

    @property
    def targets(self) -> np.ndarray:
        """What a method should answer for each recording: its label, or that as a number."""
        return self.labels.astype(float) if self.numeric else self.labels

    def has(self, signal: str) -> bool:
        """Whether every recording holds this signal."""
        return all(signal in recording for recording in self.recordings)

    def take(self, rows: Iterable[int]) -> "Dataset":
        """The recordings at these positions."""
        rows = list(rows)
        return replace(self, index=self.index.iloc[rows], recordings=[self[row] for row in rows])

    def where(self, **wanted: object) -> "Dataset":
        """The rows that match a value or list in each column: ``where(subject=["1", "2"])``."""
        keep = np.ones(len(self), dtype=bool)
        for column, value in wanted.items():
            if column not in self.index:
                raise unknown("column", column, self.index.columns)
            if isinstance(value, Iterable) and not isinstance(value, str):
                values = value
            else:
                values = [value]
            keep &= self.index[column].astype(str).isin([str(v) for v in values]).to_numpy()
        return self.take(np.flatnonzero(keep))

    def map(self, change: Callable[[Recording], Recording]) -> "Dataset":
        """A data set with ``change`` applied to every recording."""
        return replace(self, recordings=[change(recording) for recording in self.recordings])

    def expanded(self, parts: Sequence[Sequence[Recording]]) -> "Dataset":
        """Each recording replaced by its ``parts``, such as its cycles, which all get its row."""
        rows = np.repeat(np.arange(len(self)), [len(own) for own in parts])
        return replace(self, index=self.index.iloc[rows], recordings=list(chain(*parts)))

    def join(self, other: "Dataset") -> "Dataset":
        """These recordings followed by another set's. Equal ``subject`` means the same person."""
        return Dataset(
            pd.concat([self.index, other.index]),
            [*self.recordings, *other.recordings],
            name=self.name if self.name == other.name else f"{self.name} and {other.name}",
            simulated=self.simulated or other.simulated,
            partial=self.partial or other.partial,
            numeric=self.numeric and other.numeric,
            is_settled=self.is_settled and other.is_settled,
        )

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the index and every value, so that no cache confuses two data sets."""
        digest = hashlib.sha256(self.index.to_csv(index=False, lineterminator="\n").encode())
        digest.update(b"numeric" * self.numeric)
        for recording in self.recordings:
            _add_to(digest, recording)
        return digest.hexdigest()


def content_of(recording: Recording) -> str:
    """SHA-256 of one recording's events and values."""
    digest = hashlib.sha256()
    _add_to(digest, recording)
    return digest.hexdigest()


def _add_to(digest: Any, recording: Recording) -> None:
    """Feed a recording's events and signals to a running SHA-256."""
    digest.update(repr(recording.events).encode())
    for name, signal in sorted(recording.signals.items()):
        values = np.ascontiguousarray(signal.values)
        about = f"{name}{signal}{values.shape}{values.dtype}{signal.side or ''}{signal.device}"
        digest.update(about.encode())
        digest.update(values.data)
        if signal.times_s is not None:
            digest.update(signal.times_s.tobytes())
