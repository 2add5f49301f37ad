"""Pictures for the exercises to aim for. They are drawn by the library, and hold no solution."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from gaitbook import viz
from gaitbook.viz.theme import GREEN, GREY, PURPLE, styled
from gaitnb import segment, simulate
from gaitnb.simulate import Walk


def _show(
    times: np.ndarray,
    given: np.ndarray | None,
    wanted: Mapping[str, np.ndarray],
    titles: tuple[str, str],
    strikes: Sequence[float] = (),
) -> None:
    """What a function is ``given`` in grey, under the curves or the ``strikes`` that it returns."""
    figure = go.Figure()
    if given is not None:
        figure.add_scatter(x=times, y=given, name="what you are given", line_color=GREY)
    for (name, values), colour in zip(wanted.items(), (GREEN, PURPLE), strict=False):
        figure.add_scatter(x=times, y=values, name=name, line_color=colour)
    if given is not None and len(strikes):
        marks = {"mode": "markers", "marker": {"color": GREEN, "size": 11, "symbol": "triangle-up"}}
        figure.add_scatter(
            x=strikes, y=np.interp(strikes, times, given), name="your times", **marks
        )
    figure.update_layout(xaxis_title=titles[0], yaxis_title=titles[1], showlegend=True)
    caption = "A right answer, plotted, looks like this."
    viz.show(styled(figure, height=280), caption, source="a simulated walker")


def _strikes(walk: Walk, *sides: str) -> list[float]:
    return [e.time_s for e in walk.events if e.kind == "strike" and e.side in sides]


def cycle() -> None:
    walk = simulate.walk()
    knee = walk.angles().select(["knee_left"])
    cycles = [cycle for cycle in segment.find_cycles(knee, walk.events) if cycle.side == "left"]
    curve = np.degrees(segment.normalise_cycles(knee, cycles)[0, :, 0])
    _show(np.arange(101), None, {"one cycle": curve}, ("gait cycle (%)", "knee (degrees)"))


def strikes() -> None:
    walk = simulate.walk()
    heel = simulate.markers(walk).select(["LHEE"])
    titles = ("time (s)", "the heel's height (m)")
    _show(heel.times(), heel.values[:, 0, 2], {}, titles, _strikes(walk, "left"))


def envelope() -> None:
    emg = simulate.emg(simulate.walk(duration_s=3))
    smooth = segment.emg_envelope(emg)
    curve = np.interp(emg.times(), smooth.times(), smooth.values[:, 0])
    raw = emg.values[:, 0] / np.abs(emg.values[:, 0]).max()
    _show(emg.times(), raw, {"its envelope": curve / curve.max()}, ("time (s)", "EMG (scaled)"))


def upright() -> None:
    walk = simulate.walk(duration_s=3)
    level = simulate.imu(walk, noise=0)  # worn straight, so its own axes are nearly the answer
    forward, sideways, upward = level.values[:, :3].T
    wanted = {"upward": upward - upward.mean(), "horizontal": np.hypot(forward, sideways)}
    _show(level.times(), None, wanted, ("time (s)", "acceleration (m/s²)"))


def steps() -> None:
    walk = simulate.walk()
    phone = simulate.imu(walk)
    size = np.linalg.norm(phone.values[:, :3], axis=1)
    titles = ("time (s)", "size of the acceleration (m/s²)")
    _show(phone.times(), size, {}, titles, _strikes(walk, "left", "right"))
