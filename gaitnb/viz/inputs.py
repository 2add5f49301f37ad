"""What preprocessing keeps, and what a network is then shown."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go
from plotly.subplots import make_subplots
from torch import Tensor

from gaitnb.io import Signal
from gaitnb.io.joints import side_of
from gaitnb.viz.theme import AMOUNT, GREEN, SIDES, styled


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


def inputs_figure(batch: Mapping[str, Tensor], joints: Sequence[str]) -> go.Figure:
    """A batch of two, one as recorded and one flipped: the ankles from above, and footprints."""
    states = ("as recorded", "flipped")
    titles = [f"{sensor},<br>{state}" for sensor in batch for state in states]
    figure = make_subplots(cols=len(titles), subplot_titles=titles, horizontal_spacing=0.1)
    for column, points in enumerate(batch["skeleton"].cpu().numpy(), start=1):
        for side in ("left", "right"):
            forward, left, _ = points[:, joints.index(f"ankle_{side}")].T
            figure.add_scatter(
                x=left,
                y=forward,
                mode="lines+markers",
                marker={"color": SIDES[side], "size": 4},
                name=f"{side} ankle",
                showlegend=column == 1,
                row=1,
                col=column,
            )
        figure.update_xaxes(title="left (0 to 1)", range=[1, 0], col=column)
    figure.update_yaxes(title="forward (0 to 1)", col=1)
    if "pressure" in batch:
        for column, image in enumerate(batch["pressure"].cpu().numpy(), start=3):
            figure.add_heatmap(z=image, colorscale=AMOUNT, showscale=False, row=1, col=column)
            figure.update_xaxes(title="left (cells)", autorange="reversed", col=column)
        figure.update_yaxes(title={"text": "forward (cells)", "standoff": 2}, col=3)
    figure.update_annotations(font_size=13).update_xaxes(showline=True, mirror=True)
    figure.update_yaxes(showline=True, mirror=True)
    return styled(figure, height=430).update_layout(legend={"y": -0.28}, margin_t=55)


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
