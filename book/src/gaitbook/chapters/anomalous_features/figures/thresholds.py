"""Scores that need a threshold: their histograms, their ROC curves, and a threshold to move."""

from math import ceil

import ipywidgets as widgets
import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots
from scipy.special import expit
from sklearn.metrics import roc_curve

from gaitbook.viz.codes import COLOURS
from gaitbook.viz.controls import explore, steered
from gaitbook.viz.theme import GREY, INK, ORANGE, plain, styled
from gaitnb.evaluation import predictive_value

ACROSS = 3
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")


def _panels(answers: pd.DataFrame, x_title: str, y_title: str) -> tuple[go.Figure, dict]:
    """A figure with a panel for each feature, and the place of each."""
    features = list(answers["feature"].unique())
    rows = ceil(len(features) / ACROSS)
    titles = [plain(feature) for feature in features]
    figure = make_subplots(rows, ACROSS, subplot_titles=titles, vertical_spacing=0.42 / rows)
    figure.update_xaxes(title=x_title).update_yaxes(title=y_title, col=1)
    figure.update_layout(legend_y=1 + 0.14 / rows, margin_t=70).update_annotations(font_size=13)
    places = {f: {"row": i // ACROSS + 1, "col": i % ACROSS + 1} for i, f in enumerate(features)}
    return styled(figure, height=110 + 230 * rows), places


def _bars(answers: pd.DataFrame) -> list[go.Bar]:
    edges = np.histogram_bin_edges(answers["score"], 30)
    bars = []
    for has, name, colour in ((False, "without", GREY), (True, "with the feature", ORANGE)):
        counts, _ = np.histogram(answers["score"][answers["has"] == has], edges)
        shares = 100 * counts / max(counts.sum(), 1)
        middles = (edges[1:] + edges[:-1]) / 2
        bars.append(go.Bar(x=middles, y=shares, name=name, marker_color=colour, opacity=0.65))
    return bars


def score_histograms(answers: pd.DataFrame) -> go.Figure:
    """One method's ``feature_answers`` before the sigmoid, with a line where it gives 0.5."""
    figure, places = _panels(answers, "score (logit)", "cycles (% of group)")
    for number, (feature, place) in enumerate(places.items()):
        for bars in _bars(answers[answers["feature"] == feature]):
            figure.add_trace(bars.update(showlegend=number == 0), **place)
        figure.add_vline(0, line={"color": INK, "width": 1}, **place)
    return figure.update_layout(barmode="overlay", bargap=0)


def roc_figure(answers: pd.DataFrame) -> go.Figure:
    """Each method's ROC curve for each feature, with a dot at its own threshold."""
    figure, places = _panels(answers, "1 - specificity (%)", "sensitivity (%)")
    for i, (method, own) in enumerate(answers.groupby("method", sort=False)):
        line = {"color": COLOURS[i % 6], "dash": DASHES[i % 6]}
        look = {"name": plain(method), "legendgroup": plain(method), "line": line}
        both = [(f, rows) for f, rows in own.groupby("feature") if rows["has"].nunique() == 2]
        for number, (feature, rows) in enumerate(both):
            false, found, _ = roc_curve(rows["has"], rows["score"])
            x = 100 * false.astype(np.float32)
            y = 100 * found.astype(np.float32)
            figure.add_scatter(
                x=x, y=y, mode="lines", showlegend=number == 0, **look, **places[feature]
            )
            x, y = 100 * (rows["score"] >= 0).groupby(rows["has"]).mean()
            figure.add_scatter(
                x=[x],
                y=[y],
                mode="markers",
                marker_size=10,
                showlegend=False,
                **look,
                **places[feature],
            )
    return figure.update_xaxes(range=[-3, 103]).update_yaxes(range=[-3, 103])


def threshold_figure(
    answers: pd.DataFrame, feature: str, prevalence: float, at: float | None = None
) -> go.Figure:
    """One method's scores for a feature, with a threshold ``at`` a score; or else with a slider."""
    own = answers[answers["feature"] == feature]
    layouts = {}
    for cut in np.linspace(-_reach(own), _reach(own), 41) if at is None else [at]:
        yes = own["score"] >= cut
        found = yes[own["has"]].mean()
        quiet = (~yes)[~own["has"]].mean()
        text = (
            f"{plain(feature)}: sensitivity {found:.0%}, specificity {quiet:.0%}<br>"
            f"If {prevalence:.1%} of people have it, "
            f"{predictive_value(found, quiet, prevalence):.0%} of alarms are right"
        ).replace("nan%", "n/a")
        line = {"type": "line", "x0": cut, "x1": cut, "y0": 0, "y1": 1, "yref": "paper"}
        title = {"text": text, "font": {"size": 14}, "y": 0.95}
        layouts[f"{cut:z.2f} (sigmoid {expit(cut):.2f})"] = {"shapes": [line], "title": title}
    steps = [{"label": name, "method": "relayout", "args": [new]} for name, new in layouts.items()]
    slider = {"steps": steps, "active": 20, "pad": {"t": 55}, "ticklen": 0, "minorticklen": 0}
    slider |= {"font": {"color": "rgba(0,0,0,0)"}}
    slider |= {"currentvalue": {"prefix": "threshold: ", "font": {"color": INK}}}
    figure = go.Figure(_bars(own), list(layouts.values())[len(layouts) // 2])
    figure.update_layout(
        sliders=[slider] if at is None else [], barmode="overlay", bargap=0, margin_t=95
    )
    figure.update_xaxes(title="score (logit)").update_yaxes(title="cycles (% of group)")
    return styled(figure, height=460 if at is None else 400)


def _reach(answers: pd.DataFrame) -> float:
    return max(float(answers["score"].abs().quantile(0.99)), 0.1)


def explore_threshold(
    answers: pd.DataFrame, caption: str, *, prevalence: float, source: str
) -> None:
    """``threshold_figure`` for the rarest feature; with a kernel, for any and any prevalence."""
    counts = answers.groupby("feature", sort=False)["has"].sum()
    rarest = (counts[counts > 0] if counts.any() else counts).idxmin()

    def widget() -> widgets.VBox:
        reach = _reach(answers)
        return steered(
            lambda feature, percent, at: threshold_figure(answers, feature, percent / 100, at),
            widgets.Dropdown(description="Feature", options=list(counts.index), value=rarest),
            widgets.FloatSlider(
                100 * prevalence, description="Have it (%)", min=0.1, max=50, readout_format=".1f"
            ),
            widgets.FloatSlider(0, description="Threshold", min=-reach, max=reach, step=reach / 50),
        )

    explore(widget, lambda: threshold_figure(answers, rarest, prevalence), caption, source)
