"""How an IMU's signals depend on where it is worn."""

from collections.abc import Sequence

import ipywidgets as widgets
import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.animation import animation
from gaitbook.viz.controls import explore, steered
from gaitbook.viz.simulation import DURATION_S, SOURCE
from gaitbook.viz.theme import GREEN, INK, ORANGE, PURPLE, plain, styled
from gaitnb import simulate
from gaitnb.datasets import Dataset
from gaitnb.models.imu_position import upright

AXES = {"x": GREEN, "y": ORANGE, "z": PURPLE}
PANELS = ("acceleration<br>(m/s²)", "turning<br>(rad/s)", "level sway<br>(m/s²)")
PLACES = {0: "front", 45: "front left", 90: "left", 180: "back", 270: "right"}


def mounting_figure(walk: simulate.Walk, angles_deg: Sequence[float]) -> go.Figure:
    """A walker with a sensor's axes drawn on the belt, beside what it measures at each angle."""
    body = simulate.skeleton(walk, "stick-19", noise=0)
    beside = {}
    for angle in angles_deg:
        mount = simulate.Mount.on_waist(angle)
        imu = simulate.imu(walk, mount, rate_hz=50, noise=0)
        pose = mount.pose(walk)
        origin = (pose.origin - walk.segments["pelvis"].origin * [1, 1, 0]).mean(axis=0)
        traces: list = []
        for i, (axis, colour) in enumerate(AXES.items()):
            x, y, z = np.column_stack([origin, origin + 0.4 * pose.rotation[..., i].mean(axis=0)])
            look = {"mode": "lines+text", "name": f"sensor {axis}", "text": ["", f"<b>{axis}</b>"]}
            style = {
                "line": {"color": colour, "width": 12},
                "textfont": {"color": colour, "size": 18},
            }
            traces.append(go.Scatter3d(x=x, y=y, z=z, **look, **style))
            traces += [_line(imu.values[:, 3 * row + i], row + 1, colour) for row in range(2)]
        traces.append(_line(upright(imu.values)[:, 1], 3, INK))
        beside[f"{angle:g}° {PLACES.get(int(angle), '')}".strip()] = traces
    figure = animation(dict.fromkeys(beside, body), beside, panels=PANELS)
    figure.update_traces(showlegend=False, selector=lambda trace: "leg" in (trace.name or ""))
    figure.update_traces(opacity=0.45, selector={"name": "trunk"})  # so that no axis is hidden
    return figure.update_layout(legend={"x": 0.2})


def _line(values: np.ndarray, row: int, colour: str) -> go.Scatter:
    look = {"mode": "lines", "line": {"color": colour, "width": 1.8}, "showlegend": False}
    return go.Scatter(y=values.astype(np.float32), dx=1 / 50, yaxis=f"y{row}", **look)


def explore_mounting(caption: str) -> None:
    """Slide a sensor round a simulated waist. A page with no kernel gets five stops."""
    walk = simulate.walk(duration_s=DURATION_S)

    def widget() -> widgets.VBox:
        angle = widgets.IntSlider(0, description="Angle (°)", max=360, step=5)
        return steered(lambda degrees: mounting_figure(walk, [degrees]), angle)

    explore(widget, lambda: mounting_figure(walk, list(PLACES)), caption, SOURCE)


def examples_figure(examples: Dataset) -> go.Figure:
    """The first example of each position, on shared axes."""
    firsts = examples.index.drop_duplicates("position")["position"].head(5)
    titles = [plain(position) for position in firsts]
    figure = make_subplots(
        2,
        len(firsts),
        shared_xaxes=True,
        shared_yaxes=True,
        column_titles=titles,
        horizontal_spacing=0.02,
        vertical_spacing=0.06,
    )
    for column, row in enumerate(firsts.index, start=1):
        for i, values in enumerate(examples[row]["imu"].values.T[:6]):
            axis = "xyz"[i % 3]
            look = {
                "line": {"color": AXES[axis], "width": 1.3},
                "showlegend": column == 1 and i < 3,
            }
            figure.add_scatter(y=values, name=f"sensor {axis}", row=i // 3 + 1, col=column, **look)
    figure.update_xaxes(title="frame", row=2).update_annotations(font_size=13)
    for row, title in enumerate(PANELS[:2], start=1):
        figure.update_yaxes(title=title, row=row, col=1)
    return styled(figure, height=400).update_layout(legend_y=1.1, margin_t=70)
