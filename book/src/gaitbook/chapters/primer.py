"""The primer's knee curves and its figures. Nothing here learns: the page does all of that."""

from collections.abc import Mapping, Sequence

import ipywidgets as widgets
import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.animation import controls
from gaitbook.viz.controls import explore, steered
from gaitbook.viz.theme import GREEN, GREY, INK, ORANGE, PURPLE, SKY, plain, styled
from gaitnb import segment, simulate

SOURCE = "simulated walkers"
GAITS = {"normal": GREEN, "stiff knee": ORANGE}
NOISE_DEG = 3.0


def knee_curves(people: int) -> tuple[np.ndarray, np.ndarray]:
    """One stride of each person's knee in degrees, (people, 101); and 1 if that knee is stiff.

    The stiffness is mild, and the curves are as noisy as a cheap sensor's.
    """
    rng = np.random.default_rng(0)
    curves = []
    is_stiff = np.arange(people) % 2
    for number in range(people):
        severity = is_stiff[number] * rng.uniform(0.1, 0.35)
        pattern = simulate.Pattern("stiff-legged", severity=severity, side="right")
        walk = simulate.walk(simulate.Person.random(number), pattern, duration_s=3, seed=number)
        knee = walk.angles().select(["knee_right"])
        cycles = [c for c in segment.find_cycles(knee, walk.events) if c.side == "right"]
        curve = np.degrees(segment.normalise_cycles(knee, cycles[:1])[0, :, 0])
        curves.append(curve + rng.normal(0, NOISE_DEG, len(curve)))
    return np.array(curves), is_stiff.astype(float)


def curves_figure(curves: np.ndarray, labels: np.ndarray) -> go.Figure:
    """A line for each person, in the colour of their gait."""
    figure = go.Figure()
    for label, (name, colour) in enumerate(GAITS.items()):
        for number, curve in enumerate(curves[labels == label]):
            look = {"line": {"color": colour, "width": 1}, "showlegend": number == 0}
            figure.add_scatter(y=curve.round(1), mode="lines", name=name, **look)
    figure.update_xaxes(title="gait cycle (%)").update_yaxes(title="knee bend (degrees)")
    return styled(figure)


def boundary_figure(x: np.ndarray, labels: np.ndarray, path: Sequence[np.ndarray]) -> go.Figure:
    """The people as dots, and the line on which the score is 0 after each step of the ``path``."""
    steps = np.unique(np.geomspace(1, len(path), 30).astype(int)) - 1
    lines = []
    for first, second, bias in (path[step] for step in steps):
        across = np.array([first, second]) / np.hypot(first, second)
        nearest = -bias / np.hypot(first, second) * across
        ends = nearest + np.outer([-9, 9], [-across[1], across[0]])
        lines.append({"x": ends[:, 0].tolist(), "y": ends[:, 1].tolist()})
    figure = go.Figure(go.Scatter(**lines[-1], mode="lines", line_color=INK, name="boundary"))
    for label, (name, colour) in enumerate(GAITS.items()):
        marker = {"color": colour, "size": 9, "symbol": ("circle", "diamond")[label]}
        own = x[labels == label]
        figure.add_scatter(x=own[:, 0], y=own[:, 1], mode="markers", marker=marker, name=name)
    names = [str(step) for step in steps]
    figure.frames = [{"name": n, "data": [line]} for n, line in zip(names, lines, strict=True)]
    figure.update_xaxes(title="bend in swing (standardised)", range=[-3, 3])
    figure.update_yaxes(title="bend in stance (standardised)", range=[-3, 3])
    figure.update_layout(**controls(names, "step: ", ""))
    figure.layout.sliders[0].active = len(names) - 1
    return styled(figure, height=480)


def filter_figure(curve: np.ndarray, weights: np.ndarray, places: Sequence[int]) -> go.Figure:
    """A filter at the first of these places on a curve, above all that it gives along the way."""
    answers = np.correlate(curve, weights)
    half = len(weights) // 2

    def at(place: int) -> list[dict]:
        under = place - half + np.arange(len(weights))
        answer = answers[place - half]
        return [
            {"x": under.tolist(), "y": curve[under].tolist()},
            {"type": "bar", "x": under.tolist(), "y": weights.tolist()},
            {"x": [place], "y": [answer], "text": [f"{answer:.1f}"]},
        ]

    figure = make_subplots(3, shared_xaxes=True, vertical_spacing=0.05, row_heights=[3, 1.5, 3])
    covered, laid, answer = at(places[0])
    look = {"marker": {"color": PURPLE, "size": 9}, "col": 1}
    figure.add_scatter(**covered, mode="markers", name="under the filter", row=1, **look)
    figure.add_trace(laid | {"name": "the filter", "width": 0.8, "marker_color": GREEN}, 2, 1)
    words = {"mode": "markers+text", "textposition": "top center", "cliponaxis": False}
    figure.add_scatter(**answer, **words, showlegend=False, row=3, **look)
    thin = {"mode": "lines", "line": {"color": GREY, "width": 1.5}, "showlegend": False, "col": 1}
    figure.add_scatter(y=curve, row=1, **thin).add_scatter(y=answers, x0=half, row=3, **thin)
    for row, title in enumerate(("knee (degrees)", "weight", "filter's answer"), start=1):
        figure.update_yaxes(title=title, row=row)
    figure.update_xaxes(range=[0, 100]).update_xaxes(title="gait cycle (%)", row=3)
    if len(places) > 1:
        figure.frames = [{"name": str(place), "data": at(place)} for place in places]
        figure.update_layout(**controls([*map(str, places)], "place: ", "%"))
    return styled(figure, height=580 if len(places) > 1 else 480)


def explore_filter(curve: np.ndarray, filters: Mapping[str, np.ndarray], caption: str) -> None:
    """Slide any of these filters along the curve. A page with no kernel gets the first."""
    half = max(map(len, filters.values())) // 2
    first = next(iter(filters.values()))

    def widget() -> widgets.VBox:
        return steered(
            lambda name, place: filter_figure(curve, filters[name], [place]),
            widgets.Dropdown(description="Filter", options=list(filters)),
            widgets.IntSlider(55, description="Place (%)", min=half, max=100 - half),
        )

    explore(
        widget, lambda: filter_figure(curve, first, range(half, 101 - half, 2)), caption, SOURCE
    )


def losses_figure(histories: Mapping[str, pd.DataFrame], per: str = "step") -> go.Figure:
    """Each run's loss by step: dotted for its training people, and solid for those held out."""
    figure = go.Figure()
    for (name, history), colour in zip(
        histories.items(), (ORANGE, GREEN, PURPLE, SKY), strict=False
    ):
        for people, dash in (("held out", "solid"), ("training", "dot")):
            look = {"name": plain(f"{name}: {people}"), "line": {"color": colour, "dash": dash}}
            figure.add_scatter(y=history[people], mode="lines", legendgroup=name, **look)
    figure.update_xaxes(title=per).update_yaxes(title="cross-entropy", rangemode="tozero")
    return styled(figure, height=400)
