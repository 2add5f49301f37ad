"""What preprocessing keeps, and what a network is then shown."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import ipywidgets as widgets
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.controls import explore
from gaitbook.viz.display import draw_in
from gaitbook.viz.skeleton import walk_figure
from gaitbook.viz.theme import AMOUNT, GREEN, GREY, ORANGE, SIDES, plain, styled
from gaitnb.datasets import Dataset
from gaitnb.io import Signal
from gaitnb.io.bodies.joints import side_of

if TYPE_CHECKING:
    from torch import Tensor


def cleaning_figure(raw: Signal, kept: Signal) -> go.Figure:
    """The forward position of the pelvis and ankles, with the stretch that was kept shaded."""
    figure = go.Figure()
    for joint in ("pelvis", "ankle_left", "ankle_right"):
        figure.add_scatter(
            x=raw.times(),
            y=raw.select([joint]).values[:, 0, 0],
            name=" ".join(reversed(joint.split("_"))),
            mode="lines",
            line_color=SIDES[side_of(joint)],
        )
    start, end = kept.times()[[0, -1]]
    figure.add_vrect(start, end, fillcolor=GREEN, opacity=0.12, line_width=0)
    figure.add_annotation(x=start, y=1, yref="paper", xanchor="left", text="kept", showarrow=False)
    return styled(figure).update_layout(xaxis_title="time (s)", yaxis_title="forward (m)")


def window_figure(batch: Mapping[str, Tensor], joints: Sequence[str]) -> go.Figure:
    """The same batch of two as pictures: each joint's forward coordinate, and the footprints."""
    titles = [f"{sensor},<br>{state}" for sensor in batch for state in ("as recorded", "flipped")]
    widths = [2, 2, 1, 1][: len(titles)]
    figure = make_subplots(
        cols=len(titles), subplot_titles=titles, column_widths=widths, horizontal_spacing=0.06
    )
    names = [" ".join(reversed(j.split("_"))) if side_of(j) else j for j in joints]
    for column, points in enumerate(batch["skeleton"].cpu().numpy(), start=1):
        figure.add_heatmap(z=points[..., 0].T, y=names, coloraxis="coloraxis", row=1, col=column)
        figure.update_xaxes(title="frame", col=column)
        figure.update_yaxes(autorange="reversed", showticklabels=column == 1, col=column)
    if "pressure" in batch:
        for column, image in enumerate(batch["pressure"].cpu().numpy(), start=3):
            figure.add_heatmap(z=image, coloraxis="coloraxis", row=1, col=column)
            figure.update_xaxes(title="left (cells)", autorange="reversed", col=column)
            figure.update_yaxes(showticklabels=False, col=column)
        figure.update_yaxes(title={"text": "forward", "standoff": 2}, col=3)
    bar = {"title": {"text": "scaled value", "side": "right"}, "thickness": 10}
    figure.update_layout(coloraxis={"colorscale": AMOUNT, "cmin": 0, "cmax": 1, "colorbar": bar})
    figure.update_annotations(font_size=13).update_xaxes(showline=True, mirror=True)
    figure.update_yaxes(showline=True, mirror=True)
    return styled(figure, height=360).update_layout(margin_t=55)


def protocol_figure(paper: pd.Series, honest: pd.Series) -> go.Figure:
    """Each person's accuracy under the two protocols, joined by a line."""
    both = 100 * pd.concat({"paper": paper, "subject": honest}, axis=1, join="inner")
    people = [plain(name) for name in both.index]
    figure = go.Figure()
    for person, pair in zip(people, both.to_numpy(), strict=True):
        figure.add_scatter(x=[person] * 2, y=pair, mode="lines", line_color=GREY, showlegend=False)
    for protocol, name, marker in [
        (
            "paper",
            "paper: the scored person picks the epoch",
            {"color": ORANGE, "symbol": "diamond"},
        ),
        ("subject", "subject: someone else does", {"color": GREEN}),
    ]:
        figure.add_scatter(
            x=people, y=both[protocol], mode="markers", name=name, marker={**marker, "size": 11}
        )
    figure.update_xaxes(title="scored person", type="category")
    return styled(figure.update_yaxes(title="accuracy (%)"))


def browse_gaits(data: Dataset, caption: str) -> None:
    """Show animated walks. A page with no kernel gets the first walk of each label."""
    firsts = data.index.drop_duplicates("label")
    walks = {
        f"{first.label}, person {first.subject}": data[row] for row, first in firsts.iterrows()
    }
    explore(lambda: gait_widget(data), lambda: walk_figure(walks), caption, data.source)


def gait_widget(data: Dataset) -> widgets.VBox:
    """Menus for the gait, the person and the walk. Each offers only what the data set has."""
    gait, person, walk = (
        widgets.Dropdown(description=name, layout={"width": "17em"})
        for name in ("Gait", "Person", "Walk")
    )
    picture = widgets.Output()
    updating = False

    def offer(menu: widgets.Dropdown, options: list) -> None:
        chosen = menu.value
        menu.options = options
        menu.value = chosen if chosen in options else options[0]

    def update(_: object = None) -> None:
        nonlocal updating
        if updating:  # filling one menu must not count as the reader's choice
            return
        updating = True
        try:
            offer(gait, sorted(set(data.index["label"])))
            offer(person, data.where(label=gait.value).subjects)
            walks = data.where(label=gait.value, subject=person.value)
            offer(walk, list(range(1, len(walks) + 1)))
            draw_in(picture, walk_figure({gait.value: walks[walk.value - 1]}))
        finally:
            updating = False

    update()
    for menu in (gait, person, walk):
        menu.observe(update, "value")
    return widgets.VBox([widgets.HBox([gait, person, walk]), picture])
