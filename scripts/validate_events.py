"""Score the event detector against laboratories' own labels, and record the figures.

Usage: python -m scripts.validate_events FOLDER

FOLDER holds schreiber.tar.xz and lab-files.tar.xz, which book/guide/contributing.md describes.
"""

import hashlib
import sys
import tarfile
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from gaitbook.chapters.gait_data.event_tables import event_rows
from gaitnb import read, segment
from gaitnb.evaluation import match_events
from gaitnb.io import Recording
from scripts.recording import record

ARCHIVES = ("schreiber.tar.xz", "lab-files.tar.xz")
DETECTORS = {"zeni": {"heel_share": 0, "roll_share": 0}, "sole-roll": {}}
SOURCES = {  # by how a file's name starts
    "201": "Schreiber and Moissenet",
    "HC0": "biomechZoo samples, one with a turn",
    "fukuchi": "Fukuchi et al., treadmill",
    "figshare": "Parkinson's disease",
    "FunctionalWalk": "BTK sample",
    "QCMAS": "two clinical laboratories",
    "RCH": "two clinical laboratories",
}
# The rule and its two shares were chosen on these files and the first nine of Schreiber's people.
CHOSEN_ON = ("FunctionalWalk", "HC002D06", "fukuchi")
LAST_PERSON_CHOSEN_ON = "2014029"


def labelled_walks(folder: Path, archives: Sequence[str] = ARCHIVES) -> dict[str, Recording]:
    with tempfile.TemporaryDirectory() as scratch:
        for name in archives:
            with tarfile.open(folder / name) as archive:
                archive.extractall(scratch, filter="data")
        walks = {path.name: read(path) for path in sorted(Path(scratch).rglob("*.c3d"))}
    return {name: walk for name, walk in walks.items() if walk.events}


def matches_of(walks: dict[str, Recording], **settings: float) -> pd.DataFrame:
    tables = []
    for name, walk in walks.items():
        seen = name.startswith(CHOSEN_ON) or name[:7] <= LAST_PERSON_CHOSEN_ON
        source = next(source for start, source in SOURCES.items() if name.startswith(start))
        table = match_events(walk.events, segment.detect_events(walk, **settings))
        tables.append(table.assign(source=source, part="chosen on" if seen else "other people"))
    return pd.concat(tables)


def main(folder: Path) -> None:
    started, walks, rows = time.monotonic(), labelled_walks(folder), []
    for method, settings in DETECTORS.items():
        matches = matches_of(walks, **settings)
        rows += event_rows(method, matches, task="all", group="all")
        for task in ("part", "source"):
            for group, table in matches.groupby(task):
                rows += event_rows(method, table, task=task, group=str(group))
    digest = hashlib.sha256(b"".join((folder / name).read_bytes() for name in ARCHIVES))
    record(
        "event_validation",
        rows,
        chapter="gait_data",
        script="validate_events",
        started=started,
        data="schreiber and laboratory files",
        digest=digest.hexdigest(),
        recordings=len(walks),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
