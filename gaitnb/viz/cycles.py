"""Curves over the gait cycle, and the errors of event detectors."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb
from plotly.subplots import make_subplots

from gaitnb.viz.theme import GREEN, GREY, ORANGE, SIDES, plain, styled


def cycles_figure(panels: Mapping[str, Mapping[str, np.ndarray]], *, unit: str) -> go.Figure:
    """For each panel and side, the mean of its (cycles, points) curves and a band of one SD."""
    figure = make_subplots(cols=len(panels), subplot_titles=[plain(title) for title in panels])
    for column, sides in enumerate(panels.values(), start=1):
        for side, curves in sides.items():
            table, place = pd.DataFrame(curves), {"row": 1, "col": column, "mode": "lines"}
            mean, sd = table.mean().to_numpy(), table.std().fillna(0).to_numpy()
            percent, colour = np.linspace(0, 100, len(mean)), SIDES.get(side, GREEN)
            figure.add_scatter(
                x=np.concatenate([percent, percent[::-1]]),
                y=np.concatenate([mean + sd, (mean - sd)[::-1]]),
                fill="toself",
                fillcolor="rgba({}, {}, {}, 0.2)".format(*hex_to_rgb(colour)),
                line_width=0,
                hoverinfo="skip",
                showlegend=False,
                **place,
            )
            name = f"{plain(side)} (cycles: {len(table)})"
            figure.add_scatter(
                x=percent, y=mean, line_color=colour, name=name, showlegend=column == 1, **place
            )
    figure.update_xaxes(title="gait cycle (%)", dtick=20).update_yaxes(title=plain(unit), col=1)
    return styled(figure.update_annotations(font_size=13)).update_layout(legend={"y": -0.42})


def errors_figure(matches: Mapping[str, pd.DataFrame]) -> go.Figure:
    """For each detector's ``match_events``, a dot for every event that it found."""
    figure = go.Figure()
    table = pd.concat(matches, names=["method", None]).reset_index().dropna(subset="error_s")
    for kind, colour in (("strike", GREEN), ("off", ORANGE)):
        rows = table[table["kind"] == kind]
        figure.add_box(
            x=1000 * rows["error_s"],
            y=rows["method"].map(plain),
            name=kind,
            marker={"color": colour, "size": 3},
        )
    figure.update_traces(orientation="h", boxpoints="all", pointpos=0, jitter=0.7, line_width=1.2)
    figure.add_vline(0, line={"color": GREY})
    figure.update_xaxes(title="detected minus labelled (ms)")
    figure.update_yaxes(title="detector", autorange="reversed")
    return styled(figure, height=130 + 90 * len(matches)).update_layout(boxmode="group")
