"""What a study's report leaves beside itself: ``recordings.csv``, and a page for each person."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gaitbook.chapters.gait_data import CHAPTER as GAIT_DATA
from gaitbook.chapters.gait_data.clinic.reference import Reference, suited
from gaitbook.chapters.gait_data.clinic.walk import angle_figures, parameter_table, warnings_about
from gaitbook.reporting.pages import page_of
from gaitbook.run.spreadsheets import csv_of_table
from gaitbook.viz.display import caption_html, html_of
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
    ours = measurements(gaits)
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
    write_atomically(folder / "recordings.csv", csv_of_table(pd.concat([theirs, ours], axis=1)))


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
    """Returns each person's page, as a path from ``folder``."""
    pages = {}
    for number, person in enumerate(data.subjects, start=1):
        safe = re.sub(r"[^A-Za-z0-9]+", "-", person)[:40].strip("-")
        pages[person] = f"people/{number}-{safe or 'person'}.html"
        own = data.index[data.index["subject"] == person]
        write_atomically(folder / pages[person], _page(data, gaits, own, reference))
    return pages


def still_of(figure: go.Figure) -> str:
    """An ``angles_figure`` as plain SVG. A page is sent alone, and Plotly would add 5 MB."""
    panels = []
    for number, title in enumerate(figure.layout.annotations, start=1):
        traces = list(figure.select_traces(row=1, col=number))
        angles = np.concatenate([trace.y for trace in traces]).astype(float)
        low = 10 * np.floor(np.nanmin(angles) / 10)
        high = 10 * np.floor(np.nanmax(angles) / 10) + 10
        ticks = np.arange(low, high + 1, 10 * np.ceil((high - low) / 60))
        outlines = []
        for trace in traces:
            points = np.c_[trace.x, 100 * (high - np.array(trace.y, float)) / (high - low)]
            outlines.append((trace, points[np.isfinite(points[:, 1])].round(1).ravel()))
        heights = {f"{tick:zg}": 100 * (high - tick) / (high - low) for tick in ticks}
        panels.append({"title": title.text, "outlines": outlines, "ticks": heights})
    named = [trace for trace in figure.data if trace.showlegend]
    return page_of("curves", panels=panels, named=named).decode()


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
            shown = [html_of(*table)]
            for figure, caption in angle_figures(walks, reference):
                shown.append(still_of(figure) + caption_html(caption))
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
