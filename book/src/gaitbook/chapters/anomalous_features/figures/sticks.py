"""Stick figures beside what a model makes of them: a radar chart, or one segment's latent code."""

from collections.abc import Sequence

import ipywidgets as widgets
import numpy as np
import pandas as pd
import plotly.graph_objects as go
from scipy.special import expit

from gaitbook.chapters.anomalous_features.figures.stage import stage
from gaitbook.viz.controls import explore, steered
from gaitbook.viz.theme import GREEN, GREY, INK, ORANGE, PALE, PURPLE, plain, styled
from gaitnb.datasets import Dataset
from gaitnb.errors import GaitnbError, unknown
from gaitnb.models.anomalous_features import SEGMENTS, GaitEncoder, posed

AXES = {"forward": GREEN, "left": ORANGE, "up": PURPLE}


def gait_vector_figure(cycles: Dataset, row: int = 0) -> go.Figure:
    """All 4,848 values of one cycle, as a panel for each axis."""
    cosines = cycles[row]["cosines"]
    figure = go.Figure()
    for i, axis in enumerate(AXES):
        names = [name.replace("_", " ") for name in cosines.channels]
        figure.add_heatmap(
            z=cosines.values[..., i].T, y=names, coloraxis="coloraxis", xaxis=f"x{i + 1}"
        )
        across = {"domain": [0.345 * i, 0.345 * i + 0.31], "title": f"{axis}: cycle (%)"}
        figure.layout[f"xaxis{i + 1}"] = {**across, "anchor": "y", "dtick": 50}
    scale = [[0, PURPLE], [0.5, "#FFFFFF"], [1, GREEN]]
    bar = {"title": {"text": "direction cosine", "side": "right"}, "thickness": 10}
    figure.update_layout(coloraxis={"colorscale": scale, "cmin": -1, "cmax": 1, "colorbar": bar})
    figure.update_layout(yaxis={"autorange": "reversed", "dtick": 1}, margin_t=10)
    return styled(figure, height=390)


def radar_figure(
    cycles: Dataset, answers: pd.DataFrame, walkers: Sequence[tuple[str, str]]
) -> go.Figure:
    """For each (person, label): a cycle, and the mean of one method's ``feature_answers``."""
    scenes = {}
    for person, label in walkers:
        own = answers[(answers["subject"] == person) & (answers["label"] == label)]
        mean = own.assign(score=expit(own["score"])).groupby("feature", sort=False)
        scores = mean["score"].mean()
        has = mean["has"].any()
        angles = 360 * np.arange(len(scores)) / len(scores)
        chart = go.Scatterpolar(
            r=[*scores, scores.iloc[0]], theta=[*angles, 0], fill="toself", line_color=GREEN
        )
        marks = go.Scatterpolar(
            r=[1] * int(has.sum()),
            theta=angles[has],
            mode="markers",
            marker={"symbol": "star", "size": 15, "color": INK},
            cliponaxis=False,
        )
        stick = cycles.where(subject=person, label=label)[0]["stick"]
        scenes[f"person {person}, {label}"] = (stick, [chart, marks])
    spokes = {"tickvals": angles, "rotation": 90}
    spokes |= {
        "ticktext": [plain(name).replace("-", "-<br>") for name in scores.index],
        "gridcolor": PALE,
    }
    polar = {
        "domain": {"x": [0.62, 0.92]},
        "bgcolor": "white",
        "angularaxis": {**spokes, "linecolor": GREY},
        "radialaxis": {
            "range": [0, 1],
            "tickvals": [0.5, 1],
            "gridcolor": GREY,
            "angle": 54,
            "tickangle": 54,
            "showline": False,
        },
    }
    return stage(scenes).update_layout(polar=polar)


def explore_people(cycles: Dataset, answers: pd.DataFrame, caption: str) -> None:
    """Choose any scored person. A page with no kernel gets six with different labels."""
    walkers = answers[["subject", "label"]].drop_duplicates()
    most = (
        answers.groupby(["subject", "label"])["has"]
        .mean()
        .sort_values(ascending=False, kind="stable")
    )
    some = list({label: (person, label) for person, label in most.index}.values())
    some = some[:5] + some[5:][-1:]

    def widget() -> widgets.VBox:
        options = [(f"{p}, {label}", (p, label)) for p, label in walkers.to_numpy()]
        menu = widgets.Dropdown(description="Person", options=options)
        return steered(lambda walker: radar_figure(cycles, answers, [walker]), menu)

    explore(widget, lambda: radar_figure(cycles, answers, some), caption, cycles.source)


def latent_figure(
    encoder: GaitEncoder, cycles: Dataset, segment: str, rank: int, amounts: Sequence[float]
) -> go.Figure:
    """The first cycle, with its ``segment``'s latent value of this ``rank`` set to each amount.

    Rank 1 is the value that varies most over ``cycles``.
    """
    if segment not in SEGMENTS:
        raise unknown("segment", segment, SEGMENTS)
    if encoder.count != len(SEGMENTS) or not 1 <= rank <= 16:
        raise GaitnbError("Pass an encoder with one VAE per segment, and a rank from 1 to 16.")
    number = list(SEGMENTS).index(segment)
    codes = encoder.transform(cycles)
    column = 16 * number + np.argsort(-codes[:, 16 * number :][:, :16].std(axis=0))[rank - 1]
    stick = cycles[0]["stick"]
    measured = cycles[0]["cosines"].values
    moved = np.repeat(codes[:1], 2 + len(amounts), axis=0)
    moved[:, column] = [0, 3, *amounts]
    middle, far, *decoded = encoder.inverse_transform(moved)[:, :, number]
    scenes = {}
    reach = 1.3 * float(np.abs(far - middle).max())
    for amount, own in zip(amounts, decoded, strict=True):
        cosines = measured.copy()
        cosines[:, number] = own
        curves = [
            go.Scatter(y=(own - middle)[:, i], name=axis, line_color=colour)
            for i, (axis, colour) in enumerate(AXES.items())
        ]
        scenes[f"{segment}, latent value {amount:+g}"] = (posed(stick, cosines), curves)
    figure = stage(scenes).update_traces(showlegend=False, selector={"type": "scatter3d"})
    return figure.update_layout(
        xaxis={"domain": [0.66, 1], "title": "cycle (%)"},
        yaxis={
            "domain": [0.1, 0.9],
            "title": "change in direction cosine",
            "range": [-reach, reach],
        },
        showlegend=True,
        legend={"x": 0.66, "y": 0.92},
    )


def explore_latent(encoder: GaitEncoder, cycles: Dataset, caption: str) -> None:
    """Slide along one latent value. A page with no kernel gets five stops for the right thigh."""

    def widget() -> widgets.VBox:
        return steered(
            lambda segment, rank, amount: latent_figure(encoder, cycles, segment, rank, [amount]),
            widgets.Dropdown(description="Segment", options=list(SEGMENTS), value="thigh_right"),
            widgets.Dropdown(description="Rank", options=range(1, 17)),
            widgets.FloatSlider(3, description="Value", min=-3, max=3, step=0.25),
        )

    def figure() -> go.Figure:
        return latent_figure(encoder, cycles, "thigh_right", 1, [3, 1.5, 0, -1.5, -3])

    explore(widget, figure, caption, cycles.source)
