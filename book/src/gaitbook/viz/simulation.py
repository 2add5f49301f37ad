"""The simulated walker beside its signals, and a widget to steer it."""

from collections.abc import Mapping

import ipywidgets as widgets
import numpy as np
import plotly.graph_objects as go

from gaitbook.viz.animation import animation
from gaitbook.viz.controls import explore, steered
from gaitbook.viz.theme import SIDES
from gaitnb import simulate
from gaitnb.io import Signal
from gaitnb.simulate.patterns import MAX_SEVERITY

SOURCE = "simulated walkers"
DURATION_S = 2.6
PANELS = ("knee bend<br>(degrees)", "tibialis<br>EMG (mV)", "waist, upward<br>(m/s²)")


def simulation_figure(walks: Mapping[str, simulate.Walk]) -> go.Figure:
    """Animate a walk beside its true knee angles, its EMG and an accelerometer on the back."""
    skeletons = {title: simulate.skeleton(w, "stick-19", noise=0) for title, w in walks.items()}
    return animation(skeletons, {title: _signals(w) for title, w in walks.items()}, panels=PANELS)


def explore_simulator(caption: str) -> None:
    """Choose a pattern, a severity and a speed. A page with no kernel gets a menu of patterns."""

    def figure() -> go.Figure:
        names = simulate.pattern_meanings()
        walks = {name: simulate.walk(patterns=name, duration_s=DURATION_S) for name in names}
        return simulation_figure(walks)

    explore(simulator_widget, figure, caption, SOURCE)


def simulator_widget() -> widgets.VBox:
    """The controls of ``explore_simulator``, the pattern's meaning, and the figure."""
    meanings = simulate.pattern_meanings()
    meaning = widgets.HTML()

    def draw(pattern: str, severity: float, speed: float) -> go.Figure:
        chosen = simulate.Pattern(pattern, severity=severity)
        meaning.value = meanings[pattern]
        walk = simulate.walk(patterns=chosen, speed_m_s=speed, duration_s=DURATION_S)
        return simulation_figure({pattern: walk})

    controls, picture = steered(
        draw,
        widgets.Dropdown(description="Pattern", options=list(meanings)),
        widgets.FloatSlider(1.0, description="Severity", max=MAX_SEVERITY, step=0.05),
        widgets.FloatSlider(1.0, description="Speed (m/s)", min=0.3, max=2.0, step=0.05),
    ).children
    return widgets.VBox([controls, meaning, picture])


def _signals(walk: simulate.Walk) -> list[go.Scatter]:
    angles = walk.angles()
    emg = simulate.emg(walk)
    traces = [_line(simulate.imu(walk), "acc_z", 1, side=None, row=3)]
    for side in ("left", "right"):
        traces.append(_line(angles, f"knee_{side}", np.degrees(1), side=side, row=1))
        traces.append(_line(emg, f"tibialis_{side}", 1000, side=side, row=2))
    return traces


def _line(signal: Signal, channel: str, scale: float, *, side: str | None, row: int) -> go.Scatter:
    assert signal.rate_hz
    even = signal.times_s is None
    return go.Scatter(
        **({"dx": 1 / signal.rate_hz} if even else {"x": signal.times().astype(np.float32)}),
        y=(scale * signal.select([channel]).values[:, 0]).astype(np.float32),
        yaxis=f"y{row}",
        name=channel,
        mode="lines",
        line={"color": SIDES[side], "width": 0.6 if row == 2 else 1.8},
        opacity=0.7 if row == 2 else 1,
        showlegend=False,
    )
