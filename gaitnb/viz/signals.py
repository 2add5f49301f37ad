"""A recording's signals, its events and its skeleton, over time."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitnb.io import Event, Recording, Signal
from gaitnb.io.gaps import stretches
from gaitnb.io.joints import side_of
from gaitnb.io.roles import find_roles, marker_names
from gaitnb.io.video import brightness
from gaitnb.segment import joint_angles, remove_heading
from gaitnb.segment.events import foot_motion
from gaitnb.segment.motion import Body
from gaitnb.segment.transforms import widest_step_s
from gaitnb.viz.animation import animation
from gaitnb.viz.theme import AMOUNT, GREEN, GREY, INK, ORANGE, PURPLE, SIDES, plain, styled

SHOWN_S, MOST_PANELS = 5.0, 6
Span = tuple[float, float]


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
    return pd.DataFrame.from_dict(rows, orient="index")


def signals_figure(recording: Recording) -> go.Figure:
    """A panel for each signal, with a few of its channels over the busiest five seconds."""
    signals = dict(list(recording.signals.items())[:MOST_PANELS])
    signals |= {"video": brightness(signals["video"])} if "video" in signals else {}
    timed = [signal for signal in signals.values() if signal.rate_hz]
    span = _busiest(timed[0]) if timed else (0, 0)
    figure = make_subplots(len(signals), vertical_spacing=0.42 / len(signals))
    for row, (name, signal) in enumerate(signals.items(), start=1):
        place, legend = {"row": row, "col": 1}, f"legend{row + 1}"
        if not signal.rate_hz:
            figure.add_heatmap(z=signal.values.T, colorscale=AMOUNT, showscale=False, **place)
            place |= {"showline": True, "mirror": True}
            figure.update_xaxes(title="forward (cells)", constrain="domain", **place)
            figure.update_yaxes(title=f"{name}<br>left (cells)", scaleanchor=f"x{row}", **place)
            continue
        sides = _telling_channels(signal)
        chosen = signal.select(list(sides))
        for i, (channel, side) in enumerate(sides.items()):
            values = chosen.values[:, i, 2] if chosen.values.ndim == 3 else chosen.values[:, i]
            colour = SIDES[side] if side else (GREEN, ORANGE, PURPLE)[i]
            trace = _line(chosen, values, span, name=plain(channel), colour=colour)
            figure.add_trace(trace.update(legend=legend), **place)
        unit = chosen.unit if isinstance(chosen.unit, str) else chosen.unit[0]
        what = "height " if chosen.values.ndim == 3 else ""
        figure.update_yaxes(
            title=f"{name}<br>{what}({plain(unit)})", exponentformat="power", **place
        )
        figure.update_xaxes(title="time (s)", range=span, **place)
        top = figure.get_subplot(row, 1).yaxis.domain[1]
        figure.layout[legend] = {"x": 0, "y": top, "yanchor": "bottom", "orientation": "h"}
    return styled(figure, height=80 + 190 * len(signals))


def _telling_channels(signal: Signal) -> dict[str, str | None]:
    """The heels or ankles of a body, else the liveliest channels in one unit; with their sides."""
    roles = find_roles(signal.channels, marker_names()) if signal.values.ndim == 3 else {}
    for joint in ("heel", "ankle"):
        if {f"{joint}_left", f"{joint}_right"} <= roles.keys():
            return {signal.channels[roles[f"{joint}_{side}"]]: side for side in ("left", "right")}
    if signal.channels[0].endswith("_x"):
        return dict.fromkeys(signal.channels[:3])
    values = signal.values[..., 2] if signal.values.ndim == 3 else signal.values
    spread = pd.DataFrame(values, columns=signal.channels).std().fillna(0)
    alike = (
        spread if isinstance(signal.unit, str) else spread[np.array(signal.unit) == signal.unit[0]]
    )
    sides = {channel: side_of(channel) for channel in alike.nlargest(2).index}
    return sides if len(set(sides.values())) > 1 else dict.fromkeys(sides)


def _busiest(signal: Signal) -> Span:
    times = signal.times()
    change = (
        np.nansum(np.abs(np.diff(signal.values, axis=0)).reshape(len(times) - 1, -1), axis=1)
        if len(times) > 1
        else np.zeros(0)
    )
    total = np.concatenate([[0], np.cumsum(change)])
    start = times[np.argmax(total[np.searchsorted(times, times + SHOWN_S, "right") - 1] - total)]
    return float(start), float(min(start + SHOWN_S, max(times[-1], start + 0.01)))


def _line(signal: Signal, values: np.ndarray, span: Span, *, name: str, colour: str) -> go.Scatter:
    """The line breaks at a gap, also at one in the time stamps."""
    times = signal.times()
    shown = (times >= span[0]) & (times <= span[1])
    times, values = times[shown], values[shown].astype(np.float32)
    gaps = np.flatnonzero(np.diff(times) > widest_step_s(signal)) + 1
    x, y = np.insert(times, gaps, times[gaps]), np.insert(values, gaps, np.nan)
    line = {"color": colour, "width": 0.8 if (signal.rate_hz or 0) > 500 else 1.8}
    return go.Scatter(x=x.astype(np.float32), y=y, name=name, mode="lines", line=line)


def _walking_span(body: Body, events: Sequence[Event], length_s: float) -> Span:
    """The time with the most events in which the pelvis is never lost."""
    times, best, span = np.array([event.time_s for event in events]), -1, (0.0, 0.0)
    for seen in stretches(np.isfinite(body.first_of("pelvis")[:, 0])):
        first, last = body.times_s[[seen.start, seen.stop - 1]]
        for start in [first, *(t - 0.2 for t in times if first + 0.2 < t < last)]:
            end = min(start + length_s, last)
            if (count := int(np.sum((times >= start) & (times <= end)))) > best:
                best, span = count, (float(start), float(end))
    return span


def moving_figure(recording: Recording, events: Sequence[Event]) -> go.Figure:
    """Animate a few strides on the spot, beside the heels' heights and the knees' angles."""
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
        _line(skeleton, values, (0, end - start), name=side, colour=SIDES[side]).update(
            yaxis=f"y{row}", showlegend=False
        )
        for row, sides in enumerate(panels.values(), start=1)
        for side, values in sides.items()
    ]
    return animation({"walk": skeleton}, {"walk": traces}, panels=list(panels))


def phases_figure(events: Sequence[Event]) -> go.Figure:
    """When each foot is on the floor, over the first five seconds of the events."""
    figure, until = go.Figure(), min((e.time_s for e in events), default=0) + SHOWN_S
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
        foot, place = foot_motion(body, side), {"row": row, "col": 1}
        for kind, part, symbol in (
            ("strike", "heel", "triangle-down"),
            ("off", "toes", "triangle-up"),
        ):
            speed = getattr(foot, part)
            trace = _line(body.skeleton, speed, span, name=part, colour=SIDES[side])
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
