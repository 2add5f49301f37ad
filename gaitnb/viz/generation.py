"""A noisy input beside the cycles that a cascade makes from it, and the true one."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import ipywidgets as widgets
import plotly.graph_objects as go
from IPython.display import display

from gaitnb.datasets import Dataset
from gaitnb.evaluation.retargeting import error_m
from gaitnb.models.disentangle import Cascade
from gaitnb.viz.controls import steered
from gaitnb.viz.display import is_live, show, show_caption
from gaitnb.viz.stage import Actor, label, stage, top_of
from gaitnb.viz.theme import AMOUNT, plain


def _scene(cascade: Cascade, cycle: Dataset) -> tuple[list[Actor], list[Any]]:
    truth, noisy = cycle[0]["clean"], cycle[0][cascade.signal]
    actors, others, top = [], list[Any](), top_of(truth)
    for place, (name, made) in enumerate(cascade.walks(cycle).items()):
        actors += [Actor(replace(truth, values=made[0]), place), Actor(truth, place, truth=True)]
        others.append(
            label(f"{name}\n{1000 * error_m(made[0], truth.values):.0f} mm off", place, top)
        )
    if noisy.values.ndim == 3:
        return [*actors, Actor(noisy, -1)], [*others, label("input", -1, top_of(noisy))]
    image = (
        {"z": cycle[0]["footprints"].values.T}
        if "footprints" in cycle[0]
        else {
            "z": (noisy.values / noisy.values.max(axis=0).clip(1e-12)).T,
            "y": [plain(name) for name in noisy.channels],
        }
    )
    return actors, [
        *others,
        go.Heatmap(**image, colorscale=AMOUNT, showscale=False, hoverinfo="skip"),
    ]


def generation_figure(cascade: Cascade, cycles: Dataset) -> go.Figure:
    """The input, generated, reconstructed and true cycles, with a menu if there are several."""
    about = cycles.index[["subject", "label"]].to_numpy()
    figure = stage(
        {
            f"{gait}, person {who}": _scene(cascade, cycles.take([i]))
            for i, (who, gait) in enumerate(about)
        }
    )
    if cycles[0][cascade.signal].values.ndim == 2:
        image = "footprints" in cycles[0]
        along = "input: forward (cells)" if image else "input: frame of the cycle"
        figure.update_layout(
            scene_domain_x=[0.36, 1],
            xaxis={"domain": [0.04, 0.36], "title": along, "showline": True, "mirror": True},
            yaxis={
                "domain": [0.35, 0.8],
                "title": "left (cells)" if image else None,
                "showline": True,
                "mirror": True,
                "tickfont_size": 10,
            },
        )
    return figure


def explore_generation(cascades: Mapping[str, Cascade], cycles: Dataset, caption: str) -> None:
    """Choose a sensor and a cycle. A page with no kernel gets one person's, sensor by sensor."""
    firsts = cycles.take(cycles.index.drop_duplicates(["subject", "label"]).index)
    if not is_live():
        for name, cascade in cascades.items():
            figure = generation_figure(cascade, firsts.where(subject=firsts.subjects[0]))
            show(figure, f"From {name}. {caption}", source=cycles.source)
        return
    names = [f"person {who}, {gait}" for who, gait in firsts.index[["subject", "label"]].to_numpy()]
    sensor = widgets.Dropdown(description="Sensor", options=list(cascades))
    cycle = widgets.Dropdown(description="Cycle", options=[(n, i) for i, n in enumerate(names)])
    display(steered(lambda s, i: generation_figure(cascades[s], firsts.take([i])), sensor, cycle))
    show_caption(caption, cycles.source)
