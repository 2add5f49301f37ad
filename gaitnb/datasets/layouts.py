"""How each public data set names its files, and what the names mean."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gaitnb.io import Recording, Signal, read, read_azure_kinect, read_kinect_v2, read_pressure
from gaitnb.io.formats.patients import Found, read_gaitpdb, read_slijepcevic
from gaitnb.io.formats.wearables import (
    DSADS_POSITIONS,
    VOISARD_POSITIONS,
    read_dsads,
    read_truong,
    read_voisard,
)
from gaitnb.progress import progress_bar

ALIASES = {"lurch": "lurching", "stiff_legged": "stiff-legged"}  # one name per gait in every set
ALIASES |= {"C4": "comfortable", "C5": "fast"}
ALIASES |= {"a05": "stairs-up", "a06": "stairs-down", "a09": "level-outdoors"}
ALIASES |= {"a10": "level-treadmill", "a11": "inclined-treadmill"}


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A data set's files.

    The named groups of ``pattern`` become the columns of the index, except ``signal``, which
    picks one of ``readers``. Files that agree in all other groups are one recording. If there
    are ``members``, no other file counts.
    """

    pattern: str
    example: str
    readers: Mapping[str, Callable[[Path], Signal | Recording]] = field(default_factory=dict)
    members: Sequence[str] = ()

    def relative_name(self, path: str) -> str | None:
        """The end of ``path`` that names a data file, whatever folders it was packed in."""
        match = re.search(f"(?:^|/)({self.pattern})$", path)
        if match and (not self.members or match[1] in self.members):
            return match[1]
        return None

    def describe(self, name: str) -> tuple[dict[str, str], str]:
        """The index row of a data file, and which signal it holds."""
        match = re.fullmatch(self.pattern, name)
        assert match, name
        row = match.groupdict()
        signal = row.pop("signal").lower()
        label = row.get("label", "normal")
        row["label"] = ALIASES.get(label, label)
        return row, signal

    @property
    def signals(self) -> set[str]:
        """A trial has a file for each of these."""
        return set(self.readers)

    def unused(self, files: int, recordings: int) -> int:
        """How many of so many files belong to none of these recordings."""
        return files - recordings * len(self.signals)

    def read(self, paths: Mapping[str, Path], progress: bool) -> Found:
        """Every recording that has all of its files among these, which are by relative name."""
        trials: dict[tuple, dict[str, Path]] = defaultdict(dict)
        for name, path in paths.items():
            row, signal = self.describe(name)
            trials[tuple(row.items())][signal] = path

        whole = [(dict(row), own) for row, own in trials.items() if own.keys() == self.signals]
        for row, own in progress_bar(
            whole, "Parsing", unit="trial", leave=True, disable=not progress
        ):
            for more, recording in self.recordings(own):
                yield row | more, recording

    def recordings(self, paths: Mapping[str, Path]) -> list[tuple[dict[str, str], Recording]]:
        """Read a trial's files into recordings, each with any more columns for its index row."""
        signals = {}
        for name, reader in self.readers.items():
            content = reader(paths[name])
            if isinstance(content, Recording):
                return [({}, content)]
            signals[name] = content
        return [({}, Recording(signals))]


@dataclass(frozen=True, kw_only=True)
class WornLayout(Layout):
    """A data set with a sensor at each of several positions. Each becomes a recording."""

    files: Sequence[str]
    positions: int
    reader: Callable[[Mapping[str, Path]], dict[str, Recording]]

    @property
    def signals(self) -> set[str]:
        return set(self.files)

    def unused(self, files: int, recordings: int) -> int:
        return super().unused(files, recordings // self.positions)

    def recordings(self, paths: Mapping[str, Path]) -> list[tuple[dict[str, str], Recording]]:
        return [({"position": name}, worn) for name, worn in self.reader(paths).items()]


@dataclass(frozen=True, kw_only=True)
class DescribedLayout(Layout):
    """A data set in which a file about the person goes with each recording."""

    files: Sequence[str]
    reader: Callable[[Mapping[str, Path]], tuple[dict, Recording]]

    @property
    def signals(self) -> set[str]:
        return set(self.files)

    def recordings(self, paths: Mapping[str, Path]) -> list[tuple[dict[str, str], Recording]]:
        return [self.reader(paths)]


@dataclass(frozen=True, kw_only=True)
class SharedLayout(Layout):
    """A data set in which one file speaks of many people, so that all are read together."""

    reader: Callable[[Mapping[str, Path]], Found]

    def unused(self, files: int, recordings: int) -> int:
        return 0

    def read(self, paths: Mapping[str, Path], progress: bool) -> Found:
        return self.reader(paths)


LAYOUTS = {
    "jun-azure": Layout(
        pattern=r"subject(?P<subject>[0-9]+)"
        r"/(?P<label>antalgic|lurching|normal|steppage|stiff-legged|trendelenburg)"
        r"/trial(?P<trial>[0-9]+)/(?P<signal>skeleton|pressure)\.csv",
        example="subject1/normal/trial1/skeleton.csv, with pressure.csv beside it",
        readers={"skeleton": read_azure_kinect, "pressure": read_pressure},
    ),
    "jun-kinect2": Layout(
        pattern=r"human(?P<subject>[0-9]+)"
        r"_(?P<label>antalgic|lurch|normal|steppage|stiff_legged|trendelenburg)(?P<trial>[0-9]+)"
        r"/human(?P=subject)_(?P=label)(?P=trial)_(?P<signal>Skeleton)Data(?P<camera>[1-6])\.csv",
        example="human1_normal1/human1_normal1_SkeletonData1.csv",
        readers={"skeleton": read_kinect_v2},
    ),
    "schreiber": Layout(
        pattern=r"(?P<subject>[0-9]{7})_(?P<label>C4|C5)_(?P<trial>[0-9]+)\.(?P<signal>c3d)",
        example="2014001_C4_05.c3d",
        readers={"c3d": read},
    ),
    "dsads": WornLayout(
        pattern=r"(?P<label>a05|a06|a09|a10|a11)/p(?P<subject>[1-8])"
        r"/s0?(?P<trial>[0-9]+)\.(?P<signal>txt)",
        example="a05/p1/s01.txt",
        files=["txt"],
        positions=len(DSADS_POSITIONS),
        reader=read_dsads,
    ),
    "voisard": WornLayout(
        pattern=r"GaitData/(?P<subject>[0-9]+)-(?P<trial>[0-9]+)"
        r"(?P<signal>_lb\.txt|_lf\.txt|_rf\.txt|\.json)",
        example="GaitData/1-1.json, with 1-1_lb.txt, 1-1_lf.txt and 1-1_rf.txt beside it",
        files=[*VOISARD_POSITIONS, ".json"],
        positions=len(VOISARD_POSITIONS),
        reader=read_voisard,
    ),
    "gaitpdb": SharedLayout(
        pattern=r"(?:(?:Ga|Ju|Si)(?:Co|Pt)[0-9]{2}_01|demographics)\.(?P<signal>txt)",
        example="GaCo01_01.txt, and demographics.txt",
        reader=read_gaitpdb,
    ),
    "slijepcevic": SharedLayout(
        pattern=r"2021_acm_small_dataset_v3_[\w-]+\.(?P<signal>mat)",
        example="2021_acm_small_dataset_v3_aff-unaff-nonorm_1-2_.mat",
        reader=read_slijepcevic,
    ),
    "truong": DescribedLayout(
        pattern=r"(?P<subject>[0-9]+)-(?P<trial>1)\.(?P<signal>csv|json)",
        example="2-1.csv, with 2-1.json beside it",
        files=["csv", "json"],
        reader=read_truong,
    ),
}
