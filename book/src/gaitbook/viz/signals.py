"""A recording's signals, its events and its skeleton, over time."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.theme import AMOUNT, GREEN, ORANGE, PURPLE, SIDES, plain, styled
from gaitnb.io import Recording, Signal
from gaitnb.io.bodies.joints import side_of
from gaitnb.io.bodies.roles import find_roles, marker_names
from gaitnb.io.formats.video import brightness
from gaitnb.segment.transforms import widest_step_s

SHOWN_S = 5.0
MOST_PANELS = 6
Span = tuple[float, float]


def signals_figure(recording: Recording) -> go.Figure:
    """A panel for each signal, with a few of its channels over the busiest five seconds."""
    signals = dict(list(recording.signals.items())[:MOST_PANELS])
    if "video" in signals:
        signals |= {"video": brightness(signals["video"])}
    timed = [signal for signal in signals.values() if signal.rate_hz]
    span = _busiest(timed[0]) if timed else (0, 0)
    figure = make_subplots(len(signals), vertical_spacing=0.42 / len(signals))
    for row, (name, signal) in enumerate(signals.items(), start=1):
        place = {"row": row, "col": 1}
        legend = f"legend{row + 1}"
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
            trace = line_of(chosen, values, span, name=plain(channel), colour=colour)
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
    if isinstance(signal.unit, str):
        alike = spread
    else:
        alike = spread[np.array(signal.unit) == signal.unit[0]]
    sides = {channel: side_of(channel) for channel in alike.nlargest(2).index}
    return sides if len(set(sides.values())) > 1 else dict.fromkeys(sides)


def _busiest(signal: Signal) -> Span:
    times = signal.times()
    if len(times) > 1:
        change = np.nansum(
            np.abs(np.diff(signal.values, axis=0)).reshape(len(times) - 1, -1), axis=1
        )
    else:
        change = np.zeros(0)
    total = np.concatenate([[0], np.cumsum(change)])
    start = times[np.argmax(total[np.searchsorted(times, times + SHOWN_S, "right") - 1] - total)]
    return float(start), float(min(start + SHOWN_S, max(times[-1], start + 0.01)))


def line_of(
    signal: Signal, values: np.ndarray, span: Span, *, name: str, colour: str
) -> go.Scatter:
    """The line breaks at a gap, also at one in the time stamps."""
    times = signal.times()
    shown = (times >= span[0]) & (times <= span[1])
    times = times[shown]
    values = values[shown].astype(np.float32)
    gaps = np.flatnonzero(np.diff(times) > widest_step_s(signal)) + 1
    x = np.insert(times, gaps, times[gaps])
    y = np.insert(values, gaps, np.nan)
    line = {"color": colour, "width": 0.8 if (signal.rate_hz or 0) > 500 else 1.8}
    return go.Scatter(x=x.astype(np.float32), y=y, name=name, mode="lines", line=line)
