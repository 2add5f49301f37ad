"""Curves over the gait cycle, and the errors of event detectors."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb
from plotly.subplots import make_subplots

from gaitnb.viz.theme import GREEN, GREY, INK, ORANGE, PURPLE, SIDES, SKY, plain, styled

OTHERS = (GREEN, ORANGE, PURPLE, SKY, INK)  # the colours of groups that are no side


def cycles_figure(
    panels: Mapping[str, Mapping[str, np.ndarray]], *, unit: str, counting: str = "cycles"
) -> go.Figure:
    """For each panel and side or other group, the mean of its curves and a band of one SD."""
    figure = make_subplots(cols=len(panels), subplot_titles=[plain(title) for title in panels])
    groups = list(dict.fromkeys(group for own in panels.values() for group in own))
    for column, own in enumerate(panels.values(), start=1):
        for group, curves in own.items():
            table, place = pd.DataFrame(curves), {"row": 1, "col": column}
            mean, sd = table.mean().to_numpy(), table.std().fillna(0).to_numpy()
            round_of, number = divmod(groups.index(group), len(OTHERS))
            colour = SIDES.get(group, OTHERS[number])
            figure.add_trace(band(mean - sd, mean + sd, colour), **place)
            figure.add_scatter(
                x=np.linspace(0, 100, len(mean)),
                y=mean,
                mode="lines",
                line={"color": colour, "dash": "dot" if round_of else "solid"},
                name=f"{plain(group)} ({counting}: {len(table)})",
                showlegend=column == 1,
                **place,
            )
    figure.update_xaxes(title="gait cycle (%)", dtick=20).update_yaxes(title=plain(unit), col=1)
    return styled(figure.update_annotations(font_size=13)).update_layout(legend={"y": -0.42})


def band(low: np.ndarray, high: np.ndarray, colour: str) -> go.Scatter:
    """A pale area between two curves over the gait cycle."""
    percent = np.linspace(0, 100, len(low))
    return go.Scatter(
        x=np.concatenate([percent, percent[::-1]]),
        y=np.concatenate([high, low[::-1]]),
        mode="lines",
        fill="toself",
        fillcolor="rgba({}, {}, {}, 0.2)".format(*hex_to_rgb(colour)),
        line_width=0,
        hoverinfo="skip",
        showlegend=False,
    )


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
