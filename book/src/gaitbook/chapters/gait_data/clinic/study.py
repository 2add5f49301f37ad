"""The report on a study: how its labels differ, with the person as the unit."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import ndimage

from gaitbook import viz
from gaitbook.chapters.gait_data.clinic.figures import (
    MARKS,
    MOTIONS,
    QUANTITIES,
    Quantity,
    Stretch,
    angles_figure,
    labels_figure,
    shade_stretches,
)
from gaitbook.chapters.gait_data.clinic.reference import (
    ORDINARY,
    Reference,
    about_zeros,
    sensor_of,
    suited,
)
from gaitbook.chapters.gait_data.clinic.study_files import (
    COLUMNS,
    measurements,
    write_people,
    write_recordings,
)
from gaitbook.chapters.gait_data.clinic.walk import method_for
from gaitbook.run.runs import Run
from gaitbook.run.suiting import other_chapters
from gaitnb.datasets import Dataset
from gaitnb.datasets.audit import name_of
from gaitnb.errors import some
from gaitnb.evaluation.groups import Difference, difference, differing_frames
from gaitnb.evaluation.intervals import Interval, interval
from gaitnb.evaluation.results import Row
from gaitnb.progress import progress_bar
from gaitnb.segment.guards import RUNNING
from gaitnb.segment.measures import PIECED, Gait, measure

FIRST = (
    *ORDINARY,
    "baseline",
    "before",
    "pre",
    "preop",
    "hc",
    "t0",
)  # labels that the others are set against
LABELS_ACROSS = 3  # in one table, which then fits a printed page
SHADING = (
    " Upright shading in a label's colour marks where it differs from {}, by a permutation test "
    "over people. Luck alone would shade some part of one curve in twenty."
)
DESIGNS = {
    "paired": " A paired difference compares people with themselves, and leaves out those who "
    "have only one of the two labels.",
    "two groups": " A difference of so many against so many compares two groups by Welch's "
    "method, and leaves out anyone who has both labels.",
}


def show_study(run: Run, reference: Reference | None) -> None:
    """Record and show the comparison, and write the study's files if there is an ``output_dir``."""
    data = run.data
    gaits = [measure(r) for r in progress_bar(data.recordings, "Measuring", unit="walk")]
    for warning in _warnings(data, gaits):
        run.warn(warning)
    if all(gait.means.empty for gait in gaits):
        others = other_chapters(run.chapter, run.parameters.dataset)
        run.warn(f"This chapter found no stride to measure.{others}")
    counted = [gait if gait.is_a_walk else Gait() for gait in gaits]
    walks = [data[row] for row, gait in enumerate(gaits) if gait.is_a_walk]
    shown, about_the_reference = suited(reference, walks)
    table = measurements(counted).set_index([data.index["label"], data.index["subject"]])
    people = _by_person(table)
    counts = data.index.groupby("label", sort=False)["subject"].nunique()
    labels = some(f"{label} ({_people(count)})" for label, count in counts.items())
    viz.say(
        f"## Data\n\n{len(data):,} recordings of {_people(len(data.subjects))}, from "
        f"{viz.literal(data.source)}. {sum(not gait.means.empty for gait in gaits):,} gave gait "
        f"parameters. Labels: {viz.literal(labels)}."
    )
    if not people.empty:
        method = method_for(data.recordings)
        run.record({"method": method, **row} for row in _rows(table, people))
        _show_labels(people, data.source, shown)
        _show_angles(data, counted, list(people.index.unique("label")), shown)
        own = " They are this study's own people." if shown and shown.is_of(data) else ""
        viz.say(viz.literal(about_the_reference + own))
    if run.parameters.output_dir:
        folder = Path(run.parameters.output_dir).expanduser()
        write_recordings(data, gaits, folder)
        pages = write_people(data, gaits, reference, folder)
        links = ", ".join(f"[{viz.literal(person)}]({page})" for person, page in pages.items())
        viz.say(
            "## Each person and recording\n\n[recordings.csv](recordings.csv) has every "
            f"recording's figures, and why any is missing. Each person has a page: {links}."
        )


def _warnings(data: Dataset, gaits: Sequence[Gait]) -> Iterator[str]:
    empty = [row for row, gait in enumerate(gaits) if gait.means.empty]
    for fault, rows in {
        "could not be read": [row for row in empty if not data[row].signals],
        "gave no gait parameters": [row for row in empty if data[row].signals],
    }.items():
        if rows:
            yield (
                f"{len(rows)} of the {len(data)} recordings {fault}, and the comparison is without "
                f"them: {some((name_of(data, row) for row in rows), 5)}. recordings.csv says why."
            )
    names = [name_of(data, row) for row, gait in enumerate(gaits) if PIECED in gait.notes]
    if names:
        yield f"{some(names, 5)}: {PIECED} They count in the comparison."
    running = [row for row, gait in enumerate(gaits) if RUNNING in gait.notes]
    doubted = [row for row, gait in enumerate(gaits) if gait.is_doubted]
    for what, rows in {"are of running": running, "may not be walking": doubted}.items():
        names = [name_of(data, row) for row in rows if row not in empty]
        if names:
            yield f"These {what}, and are left out of the comparison: {some(names)}."
    measured = [r for r, gait in zip(data.recordings, gaits, strict=True) if not gait.means.empty]
    if len({sensor_of(recording) for recording in measured}) > 1:
        yield "The recordings are from several kinds of sensor. That alone can make a difference."


def _by_person(table: pd.DataFrame) -> pd.DataFrame:
    """One row for each label and person. An asymmetry counts whichever side it is to."""
    values = table[list(QUANTITIES)]
    values = values.assign(**values.filter(like="asymmetry").abs())
    people = values.groupby(level=["label", "subject"], sort=False).mean()
    people = people.dropna(how="all").dropna(how="all", axis=1)
    return people.loc[sorted(people.index.unique("label"), key=_rank)]


def _rank(label: str) -> tuple[bool, bool]:
    """``pre`` comes before ``pre-op``, and that before any other label."""
    return label.lower() not in FIRST, re.split(r"[\W_]", label.lower())[0] not in FIRST


def _differences(people: pd.DataFrame) -> dict[str, dict[str, Difference]]:
    """For each label but the first, and each parameter."""
    base, *others = people.index.unique("label")
    return {
        label: {
            name: found
            for name in people
            if (found := difference(people.loc[label, name], people.loc[base, name]))
        }
        for label in others
    }


def _rows(table: pd.DataFrame, people: pd.DataFrame) -> Iterator[Row]:
    """For ``metrics.json``: means over everyone, means for each label, and the differences."""

    def mean_of(values: pd.Series) -> Row:
        own = values.dropna()
        return {"value": own.mean(), "ci": interval(own), "per_fold": own.to_dict()}

    def named(column: str) -> Row:
        name, side = COLUMNS[column]
        return {"metric": name} | ({} if side == "both" else {"class": side})

    everyone = table.groupby(level=["label", "subject"]).mean().groupby(level="subject").mean()
    for column in everyone:
        yield named(column) | mean_of(everyone[column])
    base, *_ = labels = people.index.unique("label")
    for label in labels:
        for column in people:
            yield named(column) | {"label": label} | mean_of(people.loc[label, column])
    for label, own in _differences(people).items():
        for column, found in own.items():
            tags = {"label": label, "against": base, "design": _design(found)}
            yield named(column) | tags | {"value": found.value, "ci": found.interval}


def _design(found: Difference) -> str:
    return "paired" if found.paired else "two groups"


def _show_labels(people: pd.DataFrame, source: str, reference: Reference | None) -> None:
    base, *_ = labels = list(people.index.unique("label"))
    differences = _differences(people)
    viz.say("## Result\n\n" + "\n".join(_finding(k, base, own) for k, own in differences.items()))

    columns = {}
    ranges = {name: ends for name in people if reference and (ends := reference.range_of(name))}
    means = people.groupby(level="label").mean()
    quantities = {name: QUANTITIES[name].beside(ranges.get(name), *means[name]) for name in people}
    usual = {
        quantities[name].title: quantities[name].between(ends) for name, ends in ranges.items()
    }
    for label in labels:
        cells = columns[label, "mean"] = {"people": str(len(people.loc[label]))}
        for name, values in people.loc[label].items():
            quantity = quantities[name]
            own = values.dropna()
            cells[quantity.title] = _text(quantity, own.mean(), interval(own))
            cells[quantity.title] += quantity.mark(own.mean(), ranges.get(name))
            if 0 < len(own) < len(values):
                cells[quantity.title] += f", {_people(len(own))}"
        found = differences.get(label)
        if found:
            first = next(iter(found.values()))
            cells = {"people": _counted(first)}
            for name, gap in found.items():
                cells[QUANTITIES[name].title] = _text(
                    QUANTITIES[name], gap.value, gap.interval, "+"
                )
                if (gap.paired, gap.people) != (first.paired, first.people):
                    cells[QUANTITIES[name].title] += f", {_counted(gap)}"
            columns[label, f"difference from {base}"] = cells
    tables = [list(columns)[:LABELS_ACROSS]]
    tables += [[key for key in columns if key[0] == label] for label in labels[2:]]
    designs = {_design(gap) for own in differences.values() for gap in own.values()}
    for keys in tables:
        viz.show(
            pd.DataFrame(
                {key: columns[key] for key in keys}
                | ({("range in", reference.data.name): usual} if reference and usual else {})
            ),
            "Each person counts once, with the mean of their recordings. Brackets give 95% "
            "intervals, by Student's t. An asymmetry counts whichever side it is to."
            + "".join(DESIGNS[design] for design in sorted(designs))
            + MARKS * bool(usual),
            source=source,
            wrap=True,
        )
    viz.show(
        labels_figure(people),
        "A dot for each person, a bar at the mean, and a line between one person's labels.",
        source=source,
    )


def _finding(label: str, base: str, differences: dict[str, Difference]) -> str:
    """A line on one label: the differences whose interval leaves out zero."""
    start = f"- **{viz.literal(label)}** against **{viz.literal(base)}**"
    sure = {name: gap for name, gap in differences.items() if gap.interval}
    if not sure:
        return f"{start}: there are too few people for an interval, so nothing can be concluded."
    start += f" ({_counted(next(iter(sure.values())))})"
    sides = defaultdict(list)
    for name, gap in sure.items():
        if gap.interval and np.prod(gap.interval) > 0:
            sides["higher" if gap.value > 0 else "lower"].append(QUANTITIES[name].words)
    if not sides:
        return f"{start}: every interval includes zero. That does not show that they are alike."
    listed = "; ".join(f"{side} {', '.join(names)}" for side, names in sorted(sides.items()))
    return (
        f"{start}: {listed}. Those are the intervals, of {len(sure)}, that leave out zero; one in "
        "twenty would by luck."
    )


def _text(quantity: Quantity, value: float, ends: Interval, sign: str = "") -> str:
    if not ends:
        return quantity.suited_to(value).text(value, sign)
    quantity = quantity.suited_to(value, *ends)
    return f"{quantity.text(value, sign)} ({quantity.between(ends, sign)})"


def _counted(found: Difference) -> str:
    if found.paired:
        return f"{found.people[0]} paired"
    return "{} against {}".format(*found.people)


def _people(count: int) -> str:
    return "one person" if count == 1 else f"{count:,} people"


def _show_angles(
    data: Dataset, gaits: Sequence[Gait], labels: list[str], reference: Reference | None
) -> None:
    rows = {}
    for about, gait in zip(data.index.itertuples(), gaits, strict=True):
        for joint, sides in gait.angles(data[about.Index]).items():
            strides = pd.DataFrame(np.vstack([*sides.values()]))
            rows[joint, about.label, about.subject, about.Index] = strides.mean()
    if not rows:
        return
    people = pd.DataFrame(rows).T.groupby(level=[0, 1, 2], sort=False).mean()
    curves = {
        joint: {x: own.xs(x, level=1).to_numpy() for x in labels if x in own.index.unique(1)}
        for joint, own in people.groupby(level=0, sort=False)
    }
    bodies = [r for r, gait in zip(data.recordings, gaits, strict=True) if gait.has_sides]
    stretches = _differing_stretches(people, labels)
    figure = angles_figure(curves, reference.bands(*bodies) if reference else {}, counting="people")
    viz.say("## Joint angles")
    viz.show(
        shade_stretches(figure, stretches, list(curves), labels),
        "Each label's mean stride over both legs, with one standard deviation between people."
        + about_zeros(curves, bodies, reference)
        + (SHADING.format(labels[0]) if len(labels) > 1 else ""),
        source=data.source,
    )
    for label in labels[1:]:
        places = [
            f"{MOTIONS[s.joint]} at {s.start} to {s.end}%" for s in stretches if s.label == label
        ]
        found = "; ".join(places) or "nowhere, which does not show that they are alike"
        viz.say(f"**{viz.literal(label)}** differs from **{viz.literal(labels[0])}**: {found}.")


def _differing_stretches(people: pd.DataFrame, labels: list[str]) -> list[Stretch]:
    """Where each label differs from the first. A row is a joint of a label and person."""
    stretches = []
    for (joint, label), own in people.groupby(level=[0, 1], sort=False):
        if label != labels[0] and (joint, labels[0]) in people.index.droplevel(2):
            base = people.xs(joint).xs(labels[0])
            differs = differing_frames(own.droplevel([0, 1]), base)
            for (frames,) in ndimage.find_objects(ndimage.label(differs)[0]):
                stretches.append(Stretch(joint, label, frames.start, frames.stop - 1))
    return stretches
