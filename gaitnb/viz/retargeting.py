"""Step through retargeting: with widgets on the live model, or with buttons on a page."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import ipywidgets as widgets
import numpy as np
import plotly.graph_objects as go
import torch

from gaitnb.datasets import Dataset
from gaitnb.evaluation.retargeting import error_m, retargeting_pairs
from gaitnb.models.disentangle import Disentangler
from gaitnb.viz.controls import explore
from gaitnb.viz.stage import FRAMES, Actor, label, pose, stage, top_of
from gaitnb.viz.theme import AMOUNT

STEPS = ("1 Cycles", "2 Codes", "3 Swap", "4 Decode", "5 Compare")
STRIPS = ("who, of A", "how, of A", "who, of B", "how, of B")
# The opacity of each trace of a scene at each step.
A_AND_B, USED, UNUSED = (1, 1, 1, 0.35, 0.35), (0, 1, 1, 1, 1), (0, 1, 0.12, 0.12, 0.12)
DECODED, REAL, ALWAYS = (0, 0, 0, 1, 1), (0, 0, 0, 0, 1), (1, 1, 1, 1, 1)
OPACITY = (
    A_AND_B,
    A_AND_B,
    DECODED,
    REAL,
    ALWAYS,
    ALWAYS,
    (0, 0, 0, 1, 0),
    REAL,
    USED,
    UNUSED,
    UNUSED,
    USED,
)


def _scene(
    model: Disentangler,
    cycles: Dataset,
    rows: Sequence[int],
    *,
    blend: float = 1.0,
    keep_detail: bool = False,
) -> tuple[list[Actor], list[Any]]:
    """``rows`` are the cycles of the body, of the pattern, and of that body in that pattern."""
    body, pattern, real = (cycles[row]["clean"] for row in rows)
    first, second = cycles.take(rows[:1]), cycles.take(rows[1:2])
    made = replace(
        body, values=model.retarget(first, second, blend=blend, keep_detail=keep_detail)[0]
    )
    who, how = (cycles.index[column].iloc[list(rows)].tolist() for column in ("subject", "label"))
    errors = [1000 * error_m(points.values, real.values) for points in (made, body, pattern)]
    top = max(map(top_of, (body, pattern)))
    others: list[Any] = [
        label(f"A: person {who[0]}\n{how[0]}", -1, top),
        label(f"B: person {who[1]}\n{how[1]}", 1, top),
        label("decoded", 0, top),
        label("{:.0f} mm from the real walk\n(A: {:.0f}, B: {:.0f})".format(*errors), 0, top),
    ]
    codes = model.codes(cycles.take(rows[:2]))
    codes["pattern"][1] = torch.lerp(codes["pattern"][0], codes["pattern"][1], blend)
    for row, (cycle, code) in enumerate(product((0, 1), codes)):
        numbers = codes[code][cycle].flatten().cpu().numpy()
        others.append(
            go.Heatmap(
                z=numbers[None],
                x=np.linspace(0, 1, len(numbers) + 1),
                y=[row - 0.42, row + 0.42],
                colorscale=AMOUNT,
                zmin=0,
                zmax=float(codes[code].max()),
                showscale=False,
                hoverinfo="skip",
            )
        )
    return [Actor(body, -1), Actor(pattern, 1), Actor(made, 0), Actor(real, 0, truth=True)], others


def _figure(scenes: dict[str, tuple[list[Actor], list[Any]]], *, animated: bool) -> go.Figure:
    figure = stage(scenes, animated=animated)
    strips = {
        "domain": [0, 0.16],
        "tickvals": [0, 1, 2, 3],
        "ticktext": STRIPS,
        "range": [3.5, -0.5],
        "showgrid": False,
        "showline": False,
    }
    along = {"domain": [0.15, 0.95], "visible": False}
    return figure.update_layout(scene_domain_y=[0.17, 1], yaxis=strips, xaxis=along)


def retargeting_figure(model: Disentangler, cycles: Dataset, pairs: np.ndarray) -> go.Figure:
    """A menu of ``retargeting_pairs`` and a button for each step. It needs no kernel."""
    names = cycles.index[["subject", "label"]].to_numpy()
    titles = [f"{names[a][0]} as {names[b][0]}, {names[b][1]}" for a, b, *_ in pairs]
    figure = _figure(
        {t: _scene(model, cycles, rows[:3]) for t, rows in zip(titles, pairs, strict=True)},
        animated=True,
    )
    each = [[trace[step] for trace in OPACITY] * len(set(titles)) for step in range(len(STEPS))]
    for trace, opacity in zip(figure.data, each[0], strict=False):
        trace.opacity = opacity
    buttons = [
        {"label": step, "args": [{"opacity": o}, list(range(len(o)))]}
        for step, o in zip(STEPS, each, strict=True)
    ]
    place = {"x": 1, "xanchor": "right", "y": 1.02, "yanchor": "bottom"}
    figure.layout.updatemenus += (
        {"type": "buttons", "direction": "left", "buttons": buttons, **place},
    )
    return figure


class RetargetingWidget(widgets.VBox):
    """Changes the figure's data in place, which is quick and leaves the camera where it is."""

    def __init__(self, model: Disentangler, cycles: Dataset, unseen: Sequence[str]) -> None:
        self._model, self._cycles = model, cycles
        self._cells = cycles.index.groupby(["subject", "label"]).indices
        people = [(f"{p} (unseen)" if p in unseen else p, p) for p in cycles.subjects]
        (a, b, *_), narrow = retargeting_pairs(cycles, unseen, count=1)[0], {"width": "17em"}
        about = cycles.index[["subject", "label"]].to_numpy()
        self.body = widgets.Dropdown(
            description="Body (A)", options=people, value=about[a][0], layout=narrow
        )
        self.donor = widgets.Dropdown(
            description="From (B)", options=people, value=about[b][0], layout=narrow
        )
        labels = sorted(set(cycles.index["label"]))
        self.own = widgets.Dropdown(
            description="A walks", options=labels, value=about[a][1], layout=narrow
        )
        self.pattern = widgets.Dropdown(
            description="B walks", options=labels, value=about[b][1], layout=narrow
        )
        self.blend = widgets.FloatSlider(1.0, description="A to B", max=1, step=0.05)
        self.keep_detail = widgets.Checkbox(description="Keep A's detail")
        self.step = widgets.ToggleButtons(options=STEPS, style={"button_width": "7em"})
        self.frame = widgets.IntSlider(description="Frame", max=FRAMES - 1)
        self.message, play = widgets.Label(), widgets.Play(max=FRAMES - 1, interval=70, repeat=True)
        widgets.jslink((play, "value"), (self.frame, "value"))
        self.figure = go.FigureWidget(_figure({"": self._chosen()}, animated=False))
        self._redraw()
        for control in (
            self.body,
            self.donor,
            self.own,
            self.pattern,
            self.blend,
            self.keep_detail,
        ):
            control.observe(self._redraw, "value")
        for control in (self.step, self.frame):
            control.observe(self._move, "value")
        rows = [
            [self.body, self.own, self.keep_detail],
            [self.donor, self.pattern, self.blend],
            [self.step, play, self.frame],
        ]
        boxes = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows]
        super().__init__([*boxes, self.message, self.figure])

    def _chosen(self) -> tuple[list[Actor], list[Any]]:
        wanted = [(self.body, self.own), (self.donor, self.pattern), (self.body, self.pattern)]
        rows = [
            self._cells[person.value, gait.value][i]
            for (person, gait), i in zip(wanted, (0, 0, -1), strict=True)
        ]
        return _scene(
            self._model,
            self._cycles,
            rows,
            blend=self.blend.value,
            keep_detail=self.keep_detail.value,
        )

    def _redraw(self, _: object = None) -> None:
        try:
            actors, others = self._chosen()
        except KeyError as cell:
            self.message.value = "Person {} has no cycle of {}. Choose again.".format(*cell.args[0])
            return
        self.message.value, self._lines = "", [actor.lines()[0] for actor in actors]
        with self.figure.batch_update():
            for shown, new in zip(self.figure.data[len(actors) :], others, strict=False):
                shown.update({key: new[key] for key in ("z", "text", "zmax") if key in new})
            self._move()

    def _move(self, _: object = None) -> None:
        with self.figure.batch_update():
            for trace, lines in zip(self.figure.data, self._lines, strict=False):
                trace.update(pose(lines, self.frame.value))
            for trace, opacity in zip(self.figure.data, OPACITY, strict=False):
                trace.opacity = opacity[self.step.index]


def explore_retargeting(
    model: Disentangler, cycles: Dataset, unseen: Sequence[str], caption: str
) -> None:
    """The widget; or, on a page with no kernel, the same steps for three pairs."""
    explore(
        lambda: RetargetingWidget(model, cycles, unseen),
        lambda: retargeting_figure(model, cycles, retargeting_pairs(cycles, unseen, count=3)),
        caption,
        cycles.source,
    )
