"""How each public data set names its files, and what the names mean."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from gaitnb.io import Recording, Signal, read, read_azure_kinect, read_kinect_v2, read_pressure

ALIASES = {"lurch": "lurching", "stiff_legged": "stiff-legged"}  # one name per gait in every set
ALIASES |= {"C4": "comfortable", "C5": "fast"}


@dataclass(frozen=True, kw_only=True)
class Layout:
    """A data set's files.

    The named groups of ``pattern`` become the columns of the index, except ``signal``, which
    picks one of ``readers``. Files that agree in all other groups are one recording. If there
    are ``members``, no other file counts.
    """

    pattern: str
    example: str
    readers: Mapping[str, Callable[[Path], Signal | Recording]]
    members: Sequence[str] = ()

    def relative_name(self, path: str) -> str | None:
        """The end of ``path`` that names a data file, whatever folders it was packed in."""
        match = re.search(f"(?:^|/)({self.pattern})$", path)
        return match[1] if match and (not self.members or match[1] in self.members) else None

    def describe(self, name: str) -> tuple[dict[str, str], str]:
        """The index row of a data file, and which signal it holds."""
        match = re.fullmatch(self.pattern, name)
        assert match, name
        row = match.groupdict()
        signal = row.pop("signal").lower()
        row["label"] = ALIASES.get(row["label"], row["label"])
        return row, signal

    def recording(self, paths: Mapping[str, Path]) -> Recording:
        """Read one file for each reader. A file that holds several signals is the recording."""
        signals = {}
        for name, reader in self.readers.items():
            if isinstance(content := reader(paths[name]), Recording):
                return content
            signals[name] = content
        return Recording(signals)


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
}
