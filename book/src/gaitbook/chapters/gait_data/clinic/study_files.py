"""What a study's report leaves beside itself: ``recordings.csv``, and a page for each person."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from plotly.offline import get_plotlyjs

from gaitbook.chapters.gait_data import CHAPTER as GAIT_DATA
from gaitbook.chapters.gait_data.clinic.reference import Reference, suited
from gaitbook.chapters.gait_data.clinic.walk import angle_figures, parameter_table, warnings_about
from gaitbook.reporting.pages import csv_of, page_of
from gaitbook.viz.display import html_of
from gaitnb.datasets import Dataset
from gaitnb.datasets.audit import name_of
from gaitnb.errors import some
from gaitnb.files import write_atomically
from gaitnb.segment.measures import Gait
from gaitnb.segment.motion import SIDES
from gaitnb.segment.parameters import COMPARED, PARAMETERS

COLUMNS = {  # where each is in a Gait's `means`
    **{name: (name, "both") for name in PARAMETERS},
    **{f"{side}_{name}": (name, side) for side in SIDES for name in PARAMETERS},
    **{f"asymmetry_{name}": (name, "asymmetry") for name in COMPARED},
}


def measurements(gaits: Sequence[Gait]) -> pd.DataFrame:
    """A row for each recording, and all of ``COLUMNS``."""
    means: list[dict] = [{} if gait.means.empty else gait.means.stack().to_dict() for gait in gaits]
    rows = [[own.get(place) for place in COLUMNS.values()] for own in means]
    return pd.DataFrame(rows, columns=list(COLUMNS), dtype=float)


def write_recordings(data: Dataset, gaits: Sequence[Gait], folder: Path) -> None:
    """A column of the manifest that has the name of one of ours gets ``manifest_`` before it."""
    ours = measurements(gaits).map(lambda value: float(f"{value:.6g}"))
    ours.insert(0, "strides", [len(gait.strides) for gait in gaits])
    ours["missing"] = [why_missing(data, row, gait) for row, gait in enumerate(gaits)]
    ours["notes"] = [
        " ".join((*(() if gait.means.empty else gait.notes), *r.notes)) if r.signals else ""
        for r, gait in zip(data.recordings, gaits, strict=True)
    ]
    ours["data"] = data.source
    first = ["subject", "label"]
    theirs = data.index[[*first, *data.index.columns.drop(first)]]
    theirs = theirs.rename(columns={name: f"manifest_{name}" for name in ours})
    table = pd.concat([theirs, ours], axis=1).astype(object)
    cells = table.where(table.notna(), "").to_numpy().tolist()
    write_atomically(folder / "recordings.csv", csv_of([table.columns, *cells]))


def why_missing(data: Dataset, row: int, gait: Gait) -> str:
    if not data[row].signals:
        return f"The file was not read. {' '.join(data[row].notes)}"
    if gait.means.empty:
        return " ".join(gait.notes)
    names = defaultdict(list)
    for name, reason in gait.missing.items():
        names[reason].append(name)
    if gait.has_sides:
        for side in SIDES:
            lacks = gait.means[side].isna() & gait.means["both"].notna()
            for name in gait.means.index[lacks]:
                names[f"no whole {side} stride gives it"].append(f"{side}_{name}")
    return " ".join(f"{', '.join(own)}: {reason}." for reason, own in names.items())


def write_people(
    data: Dataset, gaits: Sequence[Gait], reference: Reference | None, folder: Path
) -> dict[str, str]:
    """Returns each person's page, as a path from ``folder``. They share one copy of Plotly."""
    write_atomically(folder / "people" / "plotly.min.js", get_plotlyjs().encode())
    pages = {}
    for number, person in enumerate(data.subjects, start=1):
        safe = re.sub(r"[^A-Za-z0-9]+", "-", person)[:40].strip("-")
        pages[person] = f"people/{number}-{safe or 'person'}.html"
        own = data.index[data.index["subject"] == person]
        write_atomically(folder / pages[person], _page(data, gaits, own, reference))
    return pages


def _page(
    data: Dataset, gaits: Sequence[Gait], own: pd.DataFrame, reference: Reference | None
) -> bytes:
    measured = [data[row] for row in own.index if not gaits[row].means.empty]
    reference, about_the_reference = suited(reference, measured)
    sections = {}
    for label, rows in own.groupby("label", sort=False).groups.items():
        walks = [(data[row], gaits[row]) for row in rows if gaits[row].is_a_walk]
        if walks:
            table = parameter_table([gait for _, gait in walks], reference)
            shown = [html_of(*each) for each in (table, *angle_figures(walks, reference))]
            sections[f"{label} (recordings: {len(walks)})"] = shown
    noted = defaultdict(list)
    for row in own.index:
        for note in warnings_about(data[row], gaits[row]) if data[row].signals else data[row].notes:
            noted[note].append(name_of(data, row))
    return page_of(
        "person",
        person=own["subject"].iloc[0],
        source=data.source,
        warnings=[f"{note} ({some(names, 3)})" for note, names in noted.items()],
        sections=sections,
        limits=[about_the_reference, *GAIT_DATA.words["limits"]],
    )
