"""Gait parameters and joint angles as a clinic would print them: in words, with units."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import NamedTuple

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.chapters.gait_data.figures import band, cycles_figure
from gaitbook.viz.codes import COLOURS
from gaitbook.viz.numbers import decimals_for
from gaitbook.viz.theme import GREY, INK, plain, styled


class Quantity(NamedTuple):
    """A parameter's name and unit, what its SI value is multiplied by, and its decimals."""

    words: str
    unit: str
    scale: float
    decimals: int

    @property
    def title(self) -> str:
        return f"{self.words} ({self.unit})"

    def text(self, value: float, sign: str = "") -> str:
        if pd.isna(value):
            return ""
        return f"{self.scale * value:{sign}z.{self.decimals}f}"

    def suited_to(self, *values: float) -> "Quantity":
        """With enough decimals for values that are read together."""
        scaled = [self.scale * value for value in values]
        return self._replace(decimals=decimals_for(scaled, self.decimals))

    def beside(self, ends: tuple[float, float] | None, *values: float) -> "Quantity":
        """With enough decimals to show on which side of a reference's ``ends`` each value lies."""
        marked = [value for value in values if self.mark(value, ends)]
        finer = [self.suited_to(value, *ends or ()) for value in marked]
        return max([self, *finer], key=lambda quantity: quantity.decimals)

    def between(self, ends: tuple[float, float], sign: str = "") -> str:
        return f"{self.text(ends[0], sign)} to {self.text(ends[1], sign)}"

    def mark(self, value: float, ends: tuple[float, float] | None) -> str:
        """A sign for a value outside a reference's range."""
        if ends and value < ends[0]:
            return " ▼"
        return " ▲" if ends and value > ends[1] else ""


MARKS = " ▲ is above the reference's range, and ▼ below it."
QUANTITIES = {
    "speed_m_s": Quantity("speed", "m/s", 1, 2),
    "cadence_steps_min": Quantity("cadence", "steps/min", 1, 1),
    "stride_time_s": Quantity("stride time", "s", 1, 2),
    "stride_length_m": Quantity("stride length", "m", 1, 2),
    "step_time_s": Quantity("step time", "s", 1, 2),
    "step_length_m": Quantity("step length", "m", 1, 2),
    "step_width_m": Quantity("step width", "cm", 100, 1),
    "stance_share": Quantity("stance", "% of cycle", 100, 1),
    "double_support_share": Quantity("double support", "% of cycle", 100, 1),
    "foot_progression_deg": Quantity("toes out", "degrees", 1, 1),
    "asymmetry_step_time_s": Quantity("asymmetry of step time", "%", 100, 1),
    "asymmetry_step_length_m": Quantity("asymmetry of step length", "%", 100, 1),
    "asymmetry_stance_share": Quantity("asymmetry of stance", "%", 100, 1),
}
MOTIONS = {"hip": "hip flexion", "knee": "knee flexion", "ankle": "ankle dorsiflexion"}


def angles_figure(
    curves: Mapping[str, Mapping[str, np.ndarray]],
    bands: Mapping[str, tuple[np.ndarray, np.ndarray]],
    *,
    counting: str = "strides",
) -> go.Figure:
    """``cycles_figure`` of each joint, over a grey band between a reference's low and high."""
    panels = {MOTIONS[joint]: groups for joint, groups in curves.items()}
    figure = cycles_figure(panels, unit="angle (degrees)", counting=counting)
    drawn = len(figure.data)
    for column, joint in enumerate(curves, start=1):
        if joint in bands:
            legend = {"name": "reference", "showlegend": len(figure.data) == drawn}
            figure.add_trace(band(*bands[joint], GREY).update(**legend), row=1, col=column)
    figure.data = figure.data[drawn:] + figure.data[:drawn]  # the bands go behind
    return figure.update_layout(height=300, margin_t=25, legend_y=-0.35, legend_yanchor="top")


class Stretch(NamedTuple):
    """A part of the cycle, in percent, in which a label's angle differs from the first's."""

    joint: str
    label: str
    start: int
    end: int


def shade_stretches(
    figure: go.Figure, stretches: Sequence[Stretch], joints: list[str], labels: list[str]
) -> go.Figure:
    """Shade an ``angles_figure``. Each label but the first has its share of the height."""
    colours = {line.legendgroup: line.line.color for line in figure.data}
    for stretch in stretches:
        place = labels.index(stretch.label)
        figure.add_vrect(
            stretch.start - 0.5,
            stretch.end + 0.5,
            y0=(place - 1) / (len(labels) - 1),
            y1=place / (len(labels) - 1),
            fillcolor=colours[stretch.label],
            opacity=0.18,
            line_width=0,
            layer="below",
            row=1,
            col=joints.index(stretch.joint) + 1,
        )
    return figure


def labels_figure(people: pd.DataFrame) -> go.Figure:
    """A panel for each column, and a dot for each (label, subject) of the index.

    A line joins the labels of one person.
    """
    labels = list(people.index.unique("label"))
    rows = ceil(len(people.columns) / 3)
    figure = make_subplots(rows, 3, horizontal_spacing=0.12, vertical_spacing=0.12 / rows)
    places = people.index.get_level_values("label").map(labels.index).to_numpy(float)
    persons, names = pd.factorize(people.index.get_level_values("subject"))
    beside = places + 0.3 * (persons / max(len(names) - 1, 1) - 0.5)  # so that ties can be seen
    order = np.lexsort((places, persons))
    breaks = np.flatnonzero(np.diff(persons[order])) + 1
    for number, (name, column) in enumerate(people.items()):
        quantity = QUANTITIES[str(name)]
        place = {"row": number // 3 + 1, "col": number % 3 + 1}
        values = quantity.scale * column.to_numpy(float)
        figure.add_scatter(
            x=np.insert(beside[order], breaks, np.nan),
            y=np.insert(values[order], breaks, np.nan),
            mode="lines",
            line={"color": "#CCCCCC", "width": 1},
            hoverinfo="skip",
            **place,
        )
        figure.add_scatter(
            x=beside,
            y=values,
            mode="markers",
            marker={"color": [COLOURS[int(p) % len(COLOURS)] for p in places], "size": 5},
            text=[f"person {plain(names[p])}" for p in persons],
            hoverinfo="text+y",
            **place,
        )
        means = pd.Series(values).groupby(places).mean()
        bar = {"symbol": "line-ew", "size": 22, "line": {"color": INK, "width": 2}}
        figure.add_scatter(x=means.index, y=means, mode="markers", marker=bar, **place)
        figure.update_yaxes(title=f"{quantity.words}<br>({quantity.unit})", **place)
        is_lowest = number + 3 >= len(people.columns)
        figure.update_xaxes(showticklabels=is_lowest, title="label" if is_lowest else "", **place)
    ticks = {"tickvals": list(range(len(labels))), "ticktext": [*map(plain, labels)]}
    figure.update_xaxes(range=[-0.5, len(labels) - 0.5], **ticks)
    figure.update_yaxes(title_font_size=11)
    return styled(figure, height=80 + 150 * rows).update_layout(showlegend=False, margin_t=10)
