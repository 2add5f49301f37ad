"""A noisy input beside the cycles that a cascade makes from it, and the true one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import ipywidgets as widgets
import numpy as np
import plotly.graph_objects as go

from gaitbook.viz.animation import Part, as_tiles, controls, frames_of, menu_of
from gaitbook.viz.controls import explore, steered
from gaitbook.viz.display import show
from gaitbook.viz.faults import VIEWS
from gaitbook.viz.frontends import widgets_work
from gaitbook.viz.portrait import FRONT_DEG, SIDE_DEG, Portrait, at_frames, drawn, xy
from gaitbook.viz.theme import AMOUNT, GREY, plain, styled
from gaitnb.datasets import Dataset
from gaitnb.evaluation.papers.retargeting import error_m
from gaitnb.io import Recording, Signal
from gaitnb.models.disentangle import Cascade
from gaitnb.models.disentangle.inputs import points_of

FRAMES = 32
SPACING_M = 1.4
TOP_M = 1.95


def views_figure(cycles: Dataset, signal: str) -> go.Figure:
    """A cycle of each gait, as the noisy ``signal`` and as the clean one."""
    scenes = {}
    for gait, cycle in _one_of_each(cycles).items():
        turn = VIEWS.get(gait, SIDE_DEG)
        clean = _body(cycle[0]["clean"], "the clean signal", 1, turn)
        scenes[gait] = [*_input(cycle[0], signal, turn), *clean]
    return _flipbook(scenes, _muscles(cycles[0], signal), places=2)


def generation_figure(
    cascade: Cascade, cycles: Dataset, *, turn_deg: float | None = None
) -> go.Figure:
    """The input, generated, reconstructed and true cycles, with a menu if there are several.

    With no ``turn_deg``, each is seen from the side on which its gait shows.
    """
    scenes = {}
    for row, (who, gait) in enumerate(cycles.index[["subject", "label"]].to_numpy()):
        truth = cycles[row]["clean"]
        turn = VIEWS.get(gait, SIDE_DEG) if turn_deg is None else turn_deg
        parts = _input(cycles[row], cascade.signal, turn)
        for place, (name, made) in enumerate(cascade.walks(cycles.take([row])).items(), start=1):
            title = f"{name}\n{1000 * error_m(made[0], truth.values):.0f} mm off"
            parts += _body(replace(truth, values=made[0]), title, place, turn)
            look, lines = _portrait(truth, place, turn).outline()
            parts.append((drawn(look | {"name": "truth"}, lines[0]), lines))
        scenes[f"{gait}, person {who}"] = parts
    return _flipbook(scenes, _muscles(cycles[0], cascade.signal), places=3)


def explore_generation(cascades: Mapping[str, Cascade], cycles: Dataset, caption: str) -> None:
    """Choose a sensor and a cycle. A page with no kernel gets one person's, sensor by sensor."""
    firsts = cycles.take(cycles.index.drop_duplicates(["subject", "label"]).index)
    firsts = firsts.take(_most_unusual_first(firsts))
    one_person = firsts.where(subject=firsts.index["subject"][0])
    if not widgets_work():
        for name, cascade in cascades.items():
            figure = generation_figure(cascade, one_person)
            show(figure, f"From {name}. {caption}", source=cycles.source)
        return
    names = [f"person {who}, {gait}" for who, gait in firsts.index[["subject", "label"]].to_numpy()]
    views = {"the best side": None, "the side": SIDE_DEG, "the front": FRONT_DEG}

    def draw(sensor: str, row: int, view: str) -> go.Figure:
        return generation_figure(cascades[sensor], firsts.take([row]), turn_deg=views[view])

    menus = [
        widgets.Dropdown(description="Sensor", options=list(cascades), layout={"width": "14em"}),
        widgets.Dropdown(description="Cycle", options=[(n, i) for i, n in enumerate(names)]),
        widgets.Dropdown(description="Look from", options=list(views), layout={"width": "18em"}),
    ]
    plain_form = partial(generation_figure, next(iter(cascades.values())), one_person)
    explore(partial(steered, draw, *menus), plain_form, caption, cycles.source)


def _most_unusual_first(cycles: Dataset) -> np.ndarray:
    """The rows, by how far their gait's mean cycle is from the mean of all."""
    points = points_of(cycles)
    labels = cycles.labels
    far = [error_m(points[labels == label].mean(axis=0), points.mean(axis=0)) for label in labels]
    return np.argsort(-np.array(far), kind="stable")


def _one_of_each(cycles: Dataset) -> dict[str, Dataset]:
    ordered = cycles.take(_most_unusual_first(cycles))
    rows = ordered.index.drop_duplicates("label").index
    return {str(ordered.labels[row]): ordered.take([row]) for row in rows}


def _portrait(points: Signal, place: int, turn: float) -> Portrait:
    shown = at_frames(points, np.arange(FRAMES) * len(points.values) // FRAMES)
    return Portrait(shown, turn, place * SPACING_M)


def _body(points: Signal, title: str, place: int, turn: float) -> list[Part]:
    parts = _portrait(points, place, turn).solid(GREY)
    return [*((drawn(look, lines[0]), lines) for look, lines in parts), _title(title, place)]


def _title(text: str, place: int) -> Part:
    words = "<br>".join(map(plain, text.split("\n")))
    spot = {"x": [place * SPACING_M], "y": [TOP_M], "textposition": "top center"}
    return go.Scatter(**spot, text=[words], mode="text", hoverinfo="skip", cliponaxis=False), None


def _muscles(cycle: Recording, name: str) -> tuple[str, ...]:
    """Their names, if the noisy signal is EMG."""
    is_emg = cycle[name].values.ndim == 2 and "footprints" not in cycle
    return cycle[name].channels if is_emg else ()


def _input(cycle: Recording, name: str, turn: float) -> list[Part]:
    """A body; footprints, which stand where a body would; or muscles, on axes of their own."""
    signal = cycle[name]
    if _muscles(cycle, name):
        image = (signal.values / signal.values.max(axis=0).clip(1e-12)).T
        x = np.linspace(0, 100, image.shape[1] + 1)
        heat = go.Heatmap(x=x, y=np.arange(len(image) + 1) - 0.5, z=image, colorscale=AMOUNT)
        return [(as_tiles(heat).update(xaxis="x2", yaxis="y2"), None)]
    if signal.values.ndim == 3:
        return _body(signal, f"the input: {name}", 0, turn)

    image = cycle["footprints"].values
    x = np.linspace(-0.32, 0.32, image.shape[1] + 1)
    y = np.linspace(0, 1.7, len(image) + 1)
    picture = as_tiles(go.Heatmap(x=x, y=y, z=image, colorscale=AMOUNT))
    return [(picture, None), _title("the input: footprints", 0)]


def _add_muscle_axes(figure: go.Figure, muscles: Sequence[str]) -> None:
    names = [plain(name).replace("_", " ") for name in muscles]
    rows = {"tickvals": list(range(len(names))), "ticktext": names, "showgrid": False}
    figure.update_layout(
        xaxis_domain=[0.36, 1],
        xaxis2={"domain": [0, 0.24], "anchor": "y2", "title": "gait cycle (%)", "range": [0, 100]},
        yaxis2={"domain": [0.1, 0.85], "anchor": "x2", "range": [-0.5, len(names) - 0.5], **rows},
    )
    above = {"xref": "paper", "yref": "paper", "yanchor": "bottom", "xanchor": "center"}
    figure.add_annotation(x=0.12, y=0.85, text="the input: emg", showarrow=False, **above)


def _flipbook(scenes: Mapping[str, list[Part]], muscles: Sequence[str], places: int) -> go.Figure:
    """Each scene's parts in a row, going through the cycle together; a menu chooses the scene."""
    owners = [title for title, parts in scenes.items() for _ in parts]
    parts = [part for own in scenes.values() for part in own]
    traces = [t.update(visible=o == owners[0]) for (t, _), o in zip(parts, owners, strict=True)]
    ends = [(SPACING_M if muscles else 0) - 0.75, places * SPACING_M - 0.65]
    floor = go.Scatter(x=ends, y=[0, 0], mode="lines", line_color=GREY, hoverinfo="skip")
    moving = {i: lines for i, (_, lines) in enumerate(parts) if lines is not None}
    names = [f"{100 * frame / FRAMES:.0f}" for frame in range(FRAMES)]
    legs = [moving[i][..., 0] for i in moving if "leg" in traces[i].name and owners[i] == owners[0]]
    widest = int(np.ptp(np.hstack(legs[-2:]), axis=1).argmax())  # where a limp tends to show
    for i, lines in moving.items():
        traces[i].update(xy(lines[widest]))
    figure = styled(go.Figure([*traces, floor], frames=frames_of(parts, names)), height=540)
    figure.update_xaxes(visible=False, range=ends, constrain="domain")
    figure.update_yaxes(title="height (m)", range=[-0.05, TOP_M + 0.3], scaleanchor="x")
    figure.update_layout(showlegend=False, yaxis_constrain="domain", yaxis_showgrid=False)
    figure.update_layout(**controls(names, "cycle: ", "%", redraw=False), barmode="overlay")
    figure.layout.sliders[0].active = widest
    if muscles:
        _add_muscle_axes(figure, muscles)
    if len(scenes) > 1:
        figure.layout.updatemenus += (menu_of(owners),)
    return figure
