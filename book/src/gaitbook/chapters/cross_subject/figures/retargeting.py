"""Step through retargeting: with widgets on the live model, or with buttons on a page."""

from collections.abc import Sequence
from html import escape
from textwrap import wrap
from typing import Any

import ipywidgets as widgets
import numpy as np
import plotly.graph_objects as go

from gaitbook.chapters.cross_subject.figures.swap import FRAMES, STEPS, Part, Swap, stage_for
from gaitbook.viz.animation import as_tiles, controls, frames_of
from gaitbook.viz.controls import explore
from gaitbook.viz.display import CONFIG
from gaitbook.viz.portrait import FRONT_DEG, SIDE_DEG, xy
from gaitbook.viz.theme import plain
from gaitnb.datasets import Dataset
from gaitnb.evaluation.papers.retargeting import error_m, retargeting_pairs
from gaitnb.models.disentangle.autoencoders import Retargeter

VIEWS = {
    "the best side": None,
    "the side": SIDE_DEG,
    "half way round": 45,
    "the front": FRONT_DEG,
}


def retargeting_figure(model: Retargeter, cycles: Dataset, pairs: np.ndarray) -> go.Figure:
    """A menu of ``retargeting_pairs`` and a button for each step. It needs no kernel."""
    swaps = [Swap(model, cycles, list(rows[:3])) for rows in pairs]
    for swap in swaps:
        swap.parts += [_sentence(text, step) for step, text in enumerate(swap.sentences())]
    figure = stage_for(swaps, height=620)
    parts = [(swap, part) for swap in swaps for part in swap.parts]
    for trace, (swap, part) in zip(figure.data, parts, strict=True):
        trace.update(visible=swap is swaps[0], opacity=part.opacity[0])
        trace.update({} if part.frames is None else xy(part.frames[swaps[0].frame]))

    names = [f"{100 * frame / FRAMES:.0f}" for frame in range(FRAMES)]
    traces = [as_tiles(trace) if trace.type == "heatmap" else trace for trace in figure.data]
    moving = [(trace, part.frames) for trace, (_, part) in zip(traces, parts, strict=True)]
    figure = go.Figure(traces, figure.layout, frames_of(moving, names))
    steps = [
        {"label": step, "args": [{"opacity": [part.opacity[i] for _, part in parts]}]}
        for i, step in enumerate(STEPS)
    ]
    choices = [
        {
            "label": plain(f"Person {swap.people['A']}, made {swap.gaits['B']}"),
            "args": [{"visible": [owner is swap for owner, _ in parts]}],
        }
        for swap in swaps
    ]
    figure.update_layout(
        **controls(names, "cycle: ", "%", redraw=False), margin_t=110, barmode="overlay"
    )
    figure.layout.meta = {"printed": steps[-1]["args"][0]}
    figure.layout.sliders[0].active = swaps[0].frame
    place = {"y": 1.2, "yanchor": "bottom"}
    figure.layout.updatemenus += (
        {"type": "buttons", "direction": "left", "buttons": steps, "x": -0.07, "xanchor": "left"}
        | place,
        {"buttons": choices, "x": 1, "xanchor": "right"} | place,
    )
    return figure


def _sentence(text: str, step: int) -> Part:
    """Above the bodies, at one step only. Plotly does not wrap lines, nor draw beyond its axes."""
    words = go.Scatter(
        x=[0.48],
        y=[1],
        text=["<br>".join(map(plain, wrap(text, 90))) + "<br> "],
        mode="text",
        textposition="top center",
        textfont_size=14,
        cliponaxis=False,
        xaxis="x4",
        yaxis="y4",
        name="sentence",
        showlegend=False,
    )
    return Part(words, tuple(float(i == step) for i in range(len(STEPS))))


def plain_pairs(cycles: Dataset, unseen: Sequence[str], count: int) -> np.ndarray:
    """``retargeting_pairs`` for the gaits that change a body most, from a normal walk if any."""
    pairs = retargeting_pairs(cycles, unseen)
    labels = cycles.labels[pairs]
    normal = labels[:, 0] == "normal"
    if normal.any():
        pairs = pairs[normal]
        labels = labels[normal]
    firsts = pairs[np.unique(labels[:, 1], return_index=True)[1]]
    change = [error_m(*(cycles[row]["clean"].values for row in rows[[0, 2]])) for rows in firsts]
    return firsts[np.argsort(change)[::-1][:count]]


class RetargetingWidget(widgets.VBox):
    """Changes the figure's data in place, so that it can play while the menus are used."""

    def __init__(self, model: Retargeter, cycles: Dataset, unseen: Sequence[str]) -> None:
        self._model = model
        self._cycles = cycles
        self._cells = cycles.index.groupby(["subject", "label"]).indices
        people = [
            (f"person {p} ({'a stranger' if p in unseen else 'trained on'})", p)
            for p in cycles.subjects
        ]
        gaits = sorted(set(cycles.index["label"]))
        a, b = cycles.index[["subject", "label"]].to_numpy()[plain_pairs(cycles, unseen, 1)[0, :2]]
        self.body = _menu("Take the body of", people, a[0], 9, 22)
        self.own = _menu("whose gait is", gaits, a[1], 7, 17)
        self.donor = _menu("Take the gait of", people, b[0], 9, 22)
        self.pattern = _menu("when it is", gaits, b[1], 7, 17)
        self.view = _menu("Look from", list(VIEWS), next(iter(VIEWS)), 9, 20)
        self.blend = widgets.FloatSlider(
            1.0,
            description="Share of B's gait",
            max=1,
            step=0.05,
            **_look(9, 22),
        )
        self.keep_detail = widgets.Checkbox(
            description="Keep A's detail", indent=False, layout={"width": "10em"}
        )
        self.step = widgets.ToggleButtons(options=STEPS, style={"button_width": "7.8em"})
        self.frame = widgets.IntSlider(max=FRAMES - 1, readout=False, layout={"width": "8em"})
        play = widgets.Play(max=FRAMES - 1, interval=80, repeat=True, show_repeat=False)
        play.layout.width = "6em"
        widgets.jslink((self.frame, "value"), (play, "value"))
        self.message = widgets.HTML(layout={"min_height": "3em"})

        self._swap = self._chosen()
        # Here, since it leans on names that are Plotly's own, and takes a second to import.
        from gaitbook.chapters.cross_subject.figures.patient import PatientFigure

        self.figure = PatientFigure(stage_for([self._swap], height=420))
        self.figure._config = {**self.figure._config, **CONFIG}
        self.frame.value = self._swap.frame
        self._move()
        self._show_step()
        self.figure.send_whole()
        menus = [[self.body, self.own, self.view], [self.donor, self.pattern, self.blend]]
        for control in [*menus[0], *menus[1], self.keep_detail]:
            control.observe(self._redraw, "value")
        self.step.observe(self._show_step, "value")
        self.frame.observe(self._move, "value")
        rows = [*menus, [self.step, play, self.frame, self.keep_detail]]
        boxes = [widgets.HBox(row, layout={"flex_flow": "row wrap"}) for row in rows]
        super().__init__([*boxes, self.message, self.figure])

    def _chosen(self) -> Swap:
        wanted = [(self.body, self.own), (self.donor, self.pattern), (self.body, self.pattern)]
        a, b, real = (self._cells[person.value, gait.value] for person, gait in wanted)
        return Swap(
            self._model,
            self._cycles,
            [a[0], b[0], real[-1]],
            blend=self.blend.value,
            keep_detail=self.keep_detail.value,
            turn_deg=VIEWS[self.view.value],
        )

    def _redraw(self, change: Any = None) -> None:
        try:
            self._swap = self._chosen()
        except KeyError as cell:
            self._say("Person {} has no stride that is {}. Choose again.".format(*cell.args[0]))
            return
        traces = dict(enumerate(part.trace for part in self._swap.parts))
        still = [i for i, part in enumerate(self._swap.parts) if part.frames is None]
        for keys in (("x", "y"), ("z", "colorscale"), ("text",)):
            having = [i for i in still if keys[0] in traces[i] and traces[i][keys[0]]]
            self._restyle({i: {key: list(traces[i][key]) for key in keys} for i in having})
        if change and change["owner"] in (self.own, self.pattern):
            self.frame.value = self._swap.frame
        self._move()
        self._show_step()

    def _move(self, _: object = None) -> None:
        parts = enumerate(self._swap.parts)
        frame = self.frame.value
        self._restyle({i: xy(part.frames[frame]) for i, part in parts if part.frames is not None})

    def _show_step(self, _: object = None) -> None:
        parts = enumerate(self._swap.parts)
        step = self.step.index
        self._restyle({i: {"opacity": part.opacity[step]} for i, part in parts})
        self._say(self._swap.sentences()[step])

    def _say(self, text: str) -> None:
        style = "font-size: 1.1em; line-height: 1.3; margin: 0.2em 0 0"
        self.message.value = f'<p class="mathjax_ignore" style="{style}">{escape(text)}</p>'

    def _restyle(self, changes: dict[int, dict[str, Any]]) -> None:
        """Every trace gets the same keys: in a mixed update, the browser blanks the others."""
        keys = next(iter(changes.values()))
        values = {key: [change[key] for change in changes.values()] for key in keys}
        self.figure.plotly_restyle(values, list(changes))


def _look(words_em: int, width_em: int) -> dict[str, Any]:
    return {"style": {"description_width": f"{words_em}em"}, "layout": {"width": f"{width_em}em"}}


def _menu(words: str, options: list, value: Any, *widths_em: int) -> widgets.Dropdown:
    return widgets.Dropdown(description=words, options=options, value=value, **_look(*widths_em))


def explore_retargeting(
    model: Retargeter, cycles: Dataset, unseen: Sequence[str], caption: str
) -> None:
    """The widget; or, on a page with no kernel, the same steps for three pairs."""
    explore(
        lambda: RetargetingWidget(model, cycles, unseen),
        lambda: retargeting_figure(model, cycles, plain_pairs(cycles, unseen, 3)),
        caption,
        cycles.source,
        third_party=True,
    )
