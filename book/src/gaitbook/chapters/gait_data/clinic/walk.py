"""The report on one walk."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from gaitbook import viz
from gaitbook.chapters.gait_data import figures
from gaitbook.chapters.gait_data.clinic.figures import MARKS, QUANTITIES, angles_figure
from gaitbook.chapters.gait_data.clinic.reference import Reference, about_zeros, suited
from gaitbook.run.runs import Run
from gaitbook.viz.tables import by_row
from gaitnb.evaluation import match_events
from gaitnb.evaluation.results import Row
from gaitnb.io import Recording
from gaitnb.segment.measures import Gait, measure
from gaitnb.segment.motion import SIDES
from gaitnb.segment.parameters import means_of

Shown = tuple[go.Figure | pd.DataFrame, str]  # with its caption
FEW_STRIDES = 3
MOST_TIMES = 8


def show_walk(run: Run, reference: Reference | None) -> None:
    """Record and show the figures of the run's one recording, and nobody else's."""
    recording = run.data[0]
    gait = measure(run.data[0])
    reference, about_the_reference = suited(reference, [recording])
    for warning in warnings_about(recording, gait):
        run.warn(warning)
    viz.say(f"{_what(recording)} {_against_the_labels(recording, gait)}")
    if gait.means.empty:
        caption = "What the file holds. A stride runs from one strike of a foot to its next."
        viz.show(viz.signals_figure(recording), caption)
        return
    run.record(parameter_rows(gait.means, method_for([recording])))
    viz.say("## Gait parameters")
    viz.show(*parameter_table([gait], reference))
    viz.say(viz.literal(about_the_reference))
    for figure, caption in angle_figures([(recording, gait)], reference):
        viz.say("## Joint angles")
        viz.show(figure, caption)
    viz.say("## The walk and its events" if gait.events else "## The walk")
    if gait.has_sides:
        caption = "Up to four seconds, on the spot and timed from zero. On a screen, press Play."
        viz.show(moving_figure(recording, gait), caption)
    else:
        viz.show(viz.signals_figure(recording), "The busiest five seconds of each signal.")
    if gait.events:
        what = "lands and leaves" if any(e.kind == "off" for e in gait.events) else "lands"
        viz.show(_times(gait), f"When a foot {what}, in seconds on the file's clock.")


def method_for(recordings: Sequence[Recording]) -> str:
    """The name under which ``metrics.json`` has their gait parameters."""
    has_body = any("markers" in each or "skeleton" in each for each in recordings)
    return "sole-roll" if has_body else "worn-sensor"


def moving_figure(recording: Recording, gait: Gait) -> go.Figure:
    figure = figures.moving_figure(recording, gait.events).update_layout(height=470)
    figure.update_traces(marker_size=[0, 30], selector={"name": "head"})
    return figure.update_scenes(zaxis_showticklabels=recording["skeleton"].unit == "m")


def warnings_about(recording: Recording, gait: Gait) -> Iterator[str]:
    """The gravest first."""
    yield from reversed(gait.notes)
    if gait.has_sides:
        counts = [int((gait.strides["side"] == side).sum()) for side in SIDES]
        if min(counts) < FEW_STRIDES:
            yield (
                "Few whole strides were recorded: {} on the left and {} on the right. Spreads and "
                "asymmetries from so few are mostly noise."
            ).format(*counts)
    yield from recording.notes


def parameter_rows(parameters: pd.DataFrame, method: str = "sole-roll") -> list[Row]:
    """``gait_parameters`` as rows. Those for both sides together have no ``class``."""
    return [
        {
            "method": method,
            **({} if side == "both" else {"class": side}),
            "metric": name,
            "value": value,
        }
        for (name, side), value in parameters.stack().dropna().items()
    ]


def parameter_table(gaits: Sequence[Gait], reference: Reference | None) -> Shown:
    """The strides of these walks together. Those without sides count only if all are so."""
    gaits = [gait for gait in gaits if gait.has_sides] or gaits
    strides = pd.concat(gait.strides for gait in gaits)
    if gaits[0].has_sides:
        groups: dict[str, pd.DataFrame] = {side: strides[strides["side"] == side] for side in SIDES}
        means = means_of(strides)
    else:
        groups = {"both": strides}
        means = pd.concat(gait.means for gait in gaits).groupby(level=0).mean()
    about = "about " if strides["stride_time_s"].isna().any() else ""  # counted from the rhythm
    rows = {"whole strides": {side: f"{about}{len(own)}" for side, own in groups.items()}}
    for name in (name for name in QUANTITIES if name in means["both"].dropna()):
        ends = reference.range_of(name) if reference else None
        quantity = QUANTITIES[name].beside(ends, *means.loc[name].filter([*SIDES, "both"]))
        row = rows[quantity.title] = {side: quantity.text(means.loc[name, side]) for side in groups}
        for side, own in groups.items():
            if own[name].count() > 1:
                row[side] += f" ± {quantity.text(own[name].std())}"
        if gaits[0].has_sides:
            row["both"] = quantity.text(means.loc[name, "both"])
            asymmetry = means.loc[name, "asymmetry"]
            row["asymmetry (%)"] = "" if pd.isna(asymmetry) else f"{100 * asymmetry:+z.1f}"
        if reference and ends:
            row[f"range in {reference.data.name}"] = quantity.between(ends)
            for side in row.keys() & {*SIDES, "both"}:
                row[side] += quantity.mark(means.loc[name, side], ends)

    has_spread = any(own["stride_time_s"].count() > 1 for own in groups.values())
    caption = "The mean ± the standard deviation over strides." if has_spread else "The mean."
    if gaits[0].has_sides:
        caption += " Asymmetry is left less right, as a share of their mean."
    if reference:
        caption += MARKS
    lacking = defaultdict(list)
    for name, reason in gaits[0].missing.items():
        if QUANTITIES[name].title not in rows:
            lacking[reason].append(QUANTITIES[name].words)
    for reason, names in lacking.items():
        caption += f" Not measured, since {reason}: {', '.join(names)}."
    return by_row(rows).reindex(list(rows)), caption


def angle_figures(
    walks: Sequence[tuple[Recording, Gait]], reference: Reference | None
) -> Iterator[Shown]:
    """One figure of the strides of these walks together, or none if they have no angles."""
    found: dict[str, dict[str, list]] = defaultdict(lambda: defaultdict(list))
    for recording, gait in walks:
        for joint, sides in gait.angles(recording).items():
            for side, cycles in sides.items():
                found[joint][side].append(cycles)
    if not found:
        return
    curves = {j: {s: np.vstack(own) for s, own in sides.items()} for j, sides in found.items()}
    bodies = [recording for recording, gait in walks if gait.has_sides]
    yield (
        angles_figure(curves, reference.bands(*bodies) if reference else {}),
        "The mean stride from the side, from strike to strike, with one standard deviation."
        + about_zeros(curves, bodies, reference),
    )


def _what(recording: Recording) -> str:
    name, signal = next(iter(recording.signals.items()))
    if not signal.rate_hz:
        return f"The file holds one image of {name}."
    sensor = {"imu": "a worn sensor", "skeleton": "a skeleton", "emg": "EMG"}.get(name, name)
    return f"The file holds {np.ptp(signal.times()):.1f} s of {sensor} at {signal.rate_hz:.0f} Hz."


def _against_the_labels(recording: Recording, gait: Gait) -> str:
    if not (recording.events and gait.has_sides):
        return ""
    errors = match_events(recording.events, gait.events)["error_s"].dropna().abs()
    text = f"Of its own {len(recording.events)} labelled events, our detector found {len(errors)}"
    return text + (
        f", with a median error of {1000 * errors.median():.0f} ms." if len(errors) else "."
    )


def _times(gait: Gait) -> pd.DataFrame:
    times = defaultdict(list)
    for event in sorted(gait.events, key=lambda e: (e.side or "", e.kind == "off", e.time_s)):
        times[f"{event.side or 'either'} foot {event.kind}"].append(f"{event.time_s:.2f}")
    rows = {
        name: {
            "count": len(own),
            "times (s)": ", ".join(own[:MOST_TIMES]) + ", …" * bool(own[MOST_TIMES:]),
        }
        for name, own in times.items()
    }
    return by_row(rows)
