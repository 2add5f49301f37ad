"""One walk with a phone, at each stage from the raw signal to the score."""

from collections.abc import Mapping
from functools import partial

import ipywidgets as widgets
import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.controls import explore, steered
from gaitbook.viz.frontends import widgets_work
from gaitbook.viz.theme import GREEN, GREY, INK, ORANGE, PURPLE, SKY, plain, styled
from gaitnb.datasets import Dataset
from gaitnb.io import Signal
from gaitnb.models.phone_anomaly import inertial_channels
from gaitnb.models.phone_anomaly.cycles import scaled, scaler_of, stacked
from gaitnb.segment import detect_contacts
from gaitnb.segment.contacts import wavelet
from gaitnb.segment.inertial import ACC, vertical_acceleration

STAGES = ("1 Raw", "2 Filtered", "3 Contacts", "4 Cycles", "5 Scaled", "6 Score")
COLOURS = (GREEN, ORANGE, PURPLE)
SHOWN_S = 4.0
Stage = tuple[list[go.Scatter], str, str]  # the traces, and the titles of x and y


def _line(x: np.ndarray, y: np.ndarray, name: str, colour: str, **look: object) -> go.Scatter:
    x = np.asarray(x, dtype=np.float32)
    y = np.asarray(y, dtype=np.float32)
    line = {"color": colour, "width": 1.5}
    return go.Scatter(x=x, y=y, name=name, line=line, **{"mode": "lines", **look})


def _acceleration(imu: Signal, span: tuple[float, float], **look: object) -> Stage:
    shown = (imu.times() >= span[0]) & (imu.times() <= span[1])
    lines = zip(imu.select(ACC).values[shown].T, ACC, COLOURS, strict=True)
    traces = [_line(imu.times()[shown], y, name, colour, **look) for y, name, colour in lines]
    return traces, "time (s)", "acceleration (m/s²)"


def _contacts(imu: Signal, span: tuple[float, float]) -> Stage:
    times = imu.times()
    upward = vertical_acceleration(imu)
    shown = (times >= span[0]) & (times <= span[1])
    traces = [_line(times[shown], upward[shown], "upward", GREY)]
    traces.append(_line(times[shown], wavelet(upward, 0.1, 0)[shown], "smoothed", GREEN))
    events = [
        event for event in detect_contacts(imu, uneven=False) if span[0] <= event.time_s <= span[1]
    ]
    for kind, symbol in (("strike", "triangle-down"), ("off", "triangle-up")):
        at = np.array([event.time_s for event in events if event.kind == kind])
        look = {"mode": "markers", "marker": {"symbol": symbol, "size": 12}}
        traces.append(_line(at, np.interp(at, times, upward), kind, INK, **look))
    return traces, "time (s)", "upward acceleration (m/s²)"


def _overlaid(cycles: np.ndarray, names: tuple[str, ...], y_title: str) -> Stage:
    """A few cycles of each channel, as one line that a NaN breaks."""
    broken = np.pad(cycles[:6], [(0, 0), (0, 1), (0, 0)], constant_values=np.nan)
    x = np.tile(np.linspace(0, 100.5, broken.shape[1]), len(broken))
    colours = (*COLOURS, SKY, INK, GREY, *COLOURS)
    traces = [
        _line(x, broken[..., i].ravel(), name, colours[i], opacity=0.7)
        for i, name in enumerate(names)
    ]
    for trace in traces[6:]:
        trace.line.dash = "dot"
    return traces, "cycle (%)", y_title


def stages_figure(
    data: Dataset, cycles: Dataset, predictions: pd.DataFrame, walk: str, stage: int = 0
) -> go.Figure:
    """A button for each stage of one ``walk`` of ``phone_cycles(data)``. It needs no kernel.

    ``predictions`` are one method's, from a fold that held this walk out.
    """
    recording = data[int(walk)]
    own = cycles.where(walk=walk)
    first_s = own[0]["cycle"].start_s
    (imu,) = [p for p in inertial_channels(recording) if p.start_s <= first_s <= p.times()[-1]]
    span = (first_s - 0.3, first_s + SHOWN_S)
    channels = own[0]["cycle"].channels
    scale = partial(scaled, scaler=scaler_of(cycles.where(subject=own.subjects, label="normal")))
    scores = predictions[predictions["walk"] == walk].drop_duplicates("cycle")
    at = scores["start_s"].to_numpy()
    stages = [
        _acceleration(recording["imu"], span, mode="markers", marker={"size": 4}),
        _acceleration(imu, span),
        _contacts(imu, span),
        _overlaid(stacked(own), ACC, "acceleration (m/s²)"),
        _overlaid(scale(own), channels, "deviations from the normal mean"),
        (
            [
                _line(at, scores["score"], "a cycle's score", GREEN, mode="markers", marker_size=9),
                _line(np.array([at.min() - 0.5, at.max() + 0.5]), np.zeros(2), "threshold", INK),
            ],
            "start of the cycle (s)",
            "score (above 0 is anomalous)",
        ),
    ]
    owners = [i for i, (traces, *_) in enumerate(stages) for _ in traces]
    figure = go.Figure([trace for traces, *_ in stages for trace in traces])
    for trace, owner in zip(figure.data, owners, strict=True):
        trace.visible = owner == stage
    buttons = [
        {
            "label": name,
            "method": "update",
            "args": [
                {"visible": [owner == i for owner in owners]},
                {"xaxis.title.text": x_title, "yaxis.title.text": y_title},
            ],
        }
        for i, (name, (_, x_title, y_title)) in enumerate(zip(STAGES, stages, strict=True))
    ]
    place = {"x": 0, "xanchor": "left", "y": 1.15, "yanchor": "bottom", "active": stage}
    menu = {"type": "buttons", "direction": "left", "buttons": buttons, **place}
    figure.update_layout(updatemenus=[menu], margin_t=95)
    figure.update_xaxes(title=stages[stage][1]).update_yaxes(title=stages[stage][2])
    return styled(figure, height=440)


def explore_stages(data: Dataset, cycles: Dataset, predictions: pd.DataFrame, caption: str) -> None:
    """Step through any scored walk. A page with no kernel gets the last one."""
    walks = predictions.drop_duplicates("walk")
    kinds = walks.get("pattern", walks["label"])
    names = "person " + walks["subject"] + ", " + kinds + ", walk " + walks["trial"]

    def draw(walk: str, stage: int = 0) -> go.Figure:
        return stages_figure(data, cycles, predictions, walk, stage)

    def widget() -> widgets.VBox:
        return steered(
            lambda walk, stage: draw(walk, STAGES.index(stage)).update_layout(
                updatemenus=[{"visible": False}], margin_t=45
            ),
            widgets.Dropdown(
                description="Walk", options=list(zip(names, walks["walk"], strict=True))
            ),
            widgets.ToggleButtons(options=STAGES, style={"button_width": "7em"}),
        )

    caption += "" if widgets_work() else f" This is {names.iloc[-1]}."
    explore(widget, lambda: draw(walks["walk"].iloc[-1]), caption, data.source)


def rotation_figure(video: Signal, rates: Mapping[str, Signal]) -> go.Figure:
    """A video's first frame, beside some signals of three rates of turning: roll, pitch and yaw."""
    places = [[{"rowspan": 3}, {}], [None, {}], [None, {}]]
    figure = make_subplots(3, 2, specs=places, column_widths=[0.3, 0.7], horizontal_spacing=0.11)
    figure.add_heatmap(z=video.values[0], colorscale="gray", showscale=False, hoverinfo="skip")
    figure.update_yaxes(autorange="reversed", scaleanchor="x", visible=False, col=1)
    figure.update_xaxes(title="the first frame (pixels)", constrain="domain", col=1)
    figure.update_yaxes(constrain="domain", col=1)
    for row, angle in enumerate(("roll", "pitch", "yaw"), start=1):
        for (name, signal), colour in zip(rates.items(), (GREY, GREEN, ORANGE), strict=False):
            values = signal.values[:, row - 1]
            trace = _line(signal.times(), values, plain(name), colour, showlegend=row == 1)
            figure.add_trace(trace, row=row, col=2)
        figure.update_yaxes(title=f"{angle}<br>(rad/s)", row=row, col=2)
    figure.update_xaxes(title="time on each one's own clock (s)", row=3, col=2)
    return styled(figure, height=440).update_layout(legend_x=0.38)
