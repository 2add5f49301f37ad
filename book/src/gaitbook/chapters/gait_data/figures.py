"""Curves over the gait cycle, and the errors of event detectors."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb
from plotly.subplots import make_subplots

from gaitbook.viz.animation import animation
from gaitbook.viz.signals import SHOWN_S, Span, line_of
from gaitbook.viz.tables import by_row
from gaitbook.viz.theme import GREEN, GREY, INK, ORANGE, PURPLE, SIDES, SKY, plain, styled
from gaitnb.io import Event, Recording
from gaitnb.io.bodies.gaps import stretches
from gaitnb.io.bodies.joints import side_of
from gaitnb.segment import joint_angles, remove_heading
from gaitnb.segment.events import foot_motion
from gaitnb.segment.motion import Body

OTHERS = (GREEN, ORANGE, PURPLE, SKY, INK)  # the colours of groups that are no side


def cycles_figure(
    panels: Mapping[str, Mapping[str, np.ndarray]], *, unit: str, counting: str = "cycles"
) -> go.Figure:
    """For each panel and side or other group, the mean of its curves and a band of one SD."""
    figure = make_subplots(cols=len(panels), subplot_titles=[plain(title) for title in panels])
    groups = list(dict.fromkeys(group for own in panels.values() for group in own))
    for column, own in enumerate(panels.values(), start=1):
        for group, curves in own.items():
            table = pd.DataFrame(curves)
            place = {"row": 1, "col": column}
            mean = table.mean().to_numpy()
            sd = table.std().fillna(0).to_numpy()
            round_of, number = divmod(groups.index(group), len(OTHERS))
            colour = SIDES.get(group, OTHERS[number])
            figure.add_trace(band(mean - sd, mean + sd, colour), **place)
            figure.add_scatter(
                x=np.linspace(0, 100, len(mean)),
                y=mean,
                mode="lines",
                line={"color": colour, "dash": "dot" if round_of else "solid"},
                name=f"{plain(group)} ({counting}: {len(table)})",
                showlegend=column == 1,
                legendgroup=group,
                **place,
            )
    figure.update_xaxes(title="gait cycle (%)", dtick=20).update_yaxes(title=plain(unit), col=1)
    return styled(figure.update_annotations(font_size=13)).update_layout(legend={"y": -0.42})


def band(low: np.ndarray, high: np.ndarray, colour: str) -> go.Scatter:
    """A pale area between two curves over the gait cycle."""
    percent = np.linspace(0, 100, len(low))
    return go.Scatter(
        x=np.concatenate([percent, percent[::-1]]),
        y=np.concatenate([high, low[::-1]]),
        mode="lines",
        fill="toself",
        fillcolor="rgba({}, {}, {}, 0.2)".format(*hex_to_rgb(colour)),
        line_width=0,
        hoverinfo="skip",
        showlegend=False,
    )


def errors_figure(matches: Mapping[str, pd.DataFrame]) -> go.Figure:
    """For each detector's ``match_events``, a dot for every event that it found."""
    figure = go.Figure()
    table = pd.concat(matches, names=["method", None]).reset_index().dropna(subset="error_s")
    for kind, colour in (("strike", GREEN), ("off", ORANGE)):
        rows = table[table["kind"] == kind]
        figure.add_box(
            x=1000 * rows["error_s"],
            y=rows["method"].map(plain),
            name=kind,
            marker={"color": colour, "size": 3},
        )
    figure.update_traces(orientation="h", boxpoints="all", pointpos=0, jitter=0.7, line_width=1.2)
    figure.add_vline(0, line={"color": GREY})
    figure.update_xaxes(title="detected minus labelled (ms)")
    figure.update_yaxes(title="detector", autorange="reversed")
    return styled(figure, height=130 + 90 * len(matches)).update_layout(boxmode="group")


def signal_table(recording: Recording) -> pd.DataFrame:
    """The size, rate, units and gaps of each signal."""
    rows = {}
    for name, signal in recording.signals.items():
        units = [signal.unit] if isinstance(signal.unit, str) else dict.fromkeys(signal.unit)
        rows[name] = {
            "shape": " x ".join(f"{size:,}" for size in signal.values.shape),
            "rate (Hz)": f"{signal.rate_hz:g}" if signal.rate_hz else "",
            "units": ", ".join(units),
            "missing (%)": f"{100 * np.isnan(signal.values).mean():.1f}",
            "first channel": ", ".join(signal.channels[:1]),
        }
    return by_row(rows)


def _walking_span(body: Body, events: Sequence[Event], length_s: float) -> Span:
    """The time with the most events in which the pelvis is never lost."""
    times = np.array([event.time_s for event in events])
    best = -1
    span = (0.0, 0.0)
    for seen in stretches(np.isfinite(body.first_of("pelvis")[:, 0])):
        first, last = body.times_s[[seen.start, seen.stop - 1]]
        for start in [first, *(t - 0.2 for t in times if first + 0.2 < t < last)]:
            end = min(start + length_s, last)
            count = int(np.sum((times >= start) & (times <= end)))
            if count > best:
                best = count
                span = (float(start), float(end))
    return span


def moving_figure(
    recording: Recording, events: Sequence[Event], *, marked: bool = False
) -> go.Figure:
    """Animate a few strides on the spot, beside the heels' heights and the knees' angles.

    The strikes can be ``marked`` on the heels' curves.
    """
    body = Body(recording)
    start, end = _walking_span(body, events, 4.0)
    shown = (body.times_s >= start) & (body.times_s <= end)
    skeleton = remove_heading(replace(body.skeleton, values=body.skeleton.values[shown], start_s=0))
    floor = [0, 0, np.nanpercentile(skeleton.values[..., 2], 1) - 0.02]
    skeleton = replace(skeleton, values=skeleton.values - floor)
    heels = {side: Body(skeleton).heel(side)[:, 2] for side in ("left", "right")}
    panels = {f"heel height<br>({skeleton.unit})": heels}
    if {"hip_left", "knee_left", "ankle_left", "hip_right", "knee_right", "ankle_right"} <= set(
        skeleton.channels
    ):
        angles = joint_angles(skeleton)
        knees = {
            c: np.degrees(angles.select([c]).values[:, 0]) for c in angles.channels if "knee" in c
        }
        panels["knee bend<br>(degrees)"] = {str(side_of(c)): v for c, v in knees.items()}
    traces = [
        line_of(skeleton, values, (0, end - start), name=side, colour=SIDES[side]).update(
            yaxis=f"y{row}", showlegend=False
        )
        for row, sides in enumerate(panels.values(), start=1)
        for side, values in sides.items()
    ]
    if marked:
        for side in heels:
            times = [e.time_s - start for e in events if (e.side, e.kind) == (side, "strike")]
            times = [time_s for time_s in times if 0 <= time_s <= end - start]
            marker = {"symbol": "triangle-down", "size": 12, "color": SIDES[side]}
            heights = np.interp(times, skeleton.times(), heels[side])
            traces.append(
                go.Scatter(x=times, y=heights, mode="markers", marker=marker, showlegend=False)
            )
    return animation({"walk": skeleton}, {"walk": traces}, panels=list(panels))


def phases_figure(events: Sequence[Event]) -> go.Figure:
    """When each foot is on the floor, over the first five seconds of the events."""
    figure = go.Figure()
    until = min((e.time_s for e in events), default=0) + SHOWN_S
    for side in ("right", "left"):
        own = [event for event in events if event.side == side and event.time_s <= until]
        for first, second in pairwise(own):
            if first.kind != second.kind:
                stance = first.kind == "strike"
                figure.add_bar(
                    y=[side],
                    base=[first.time_s],
                    x=[second.time_s - first.time_s],
                    text="stance" if stance else "swing",
                    marker={
                        "color": SIDES[side] if stance else "white",
                        "line_color": SIDES[side],
                        "line_width": 1.5,
                    },
                )
    figure.update_traces(
        orientation="h", insidetextanchor="middle", textposition="inside", hoverinfo="skip"
    )
    figure.update_layout(barmode="overlay", showlegend=False, margin_t=10)
    figure.update_xaxes(title="time (s)").update_yaxes(title="foot")
    return styled(figure, height=190)


def events_figure(recording: Recording, detected: Sequence[Event]) -> go.Figure:
    """Each foot's speed relative to the pelvis, with its detected and labelled events."""
    body = Body(recording)
    span = _walking_span(body, recording.events or detected, 3.0)
    figure = make_subplots(2, shared_xaxes=True, vertical_spacing=0.06)
    for row, side in enumerate(("left", "right"), start=1):
        foot = foot_motion(body, side)
        place = {"row": row, "col": 1}
        for kind, part, symbol in (
            ("strike", "heel", "triangle-down"),
            ("off", "toes", "triangle-up"),
        ):
            speed = getattr(foot, part)
            trace = line_of(body.skeleton, speed, span, name=part, colour=SIDES[side])
            figure.add_trace(
                trace.update(line_dash="solid" if part == "heel" else "dot", showlegend=row == 1),
                **place,
            )
            times = [
                e.time_s
                for e in detected
                if (e.side, e.kind) == (side, kind) and span[0] <= e.time_s <= span[1]
            ]
            figure.add_scatter(
                x=times,
                y=[body.at(speed, time_s) for time_s in times],
                mode="markers",
                marker={"symbol": symbol, "size": 12, "color": INK},
                name=f"detected {kind}",
                showlegend=row == 1,
                **place,
            )
        for event in recording.events:
            if event.side in (side, None) and span[0] <= event.time_s <= span[1]:
                figure.add_vline(event.time_s, line={"color": GREY, "width": 1.5}, **place)
        figure.update_yaxes(
            title=f"{side} foot,<br>forward (m/s)", zeroline=True, zerolinecolor=GREY, **place
        )
    figure.update_xaxes(showgrid=False, range=span).update_xaxes(title="time (s)", row=2)
    return styled(figure, height=440)
