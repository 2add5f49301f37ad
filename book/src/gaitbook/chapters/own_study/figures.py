"""The groups' mean curves, and the errors in a predicted number."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from gaitbook.viz.codes import COLOURS
from gaitbook.viz.theme import GREEN, INK, plain, styled
from gaitnb.models.examples import WINDOWS, Cutter, Examples

MOST_PANELS = 6
IN_DEGREES = {"rad": "deg", "rad/s": "deg/s"}


def curves(examples: Examples, groups: np.ndarray, cutter: Cutter) -> tuple[go.Figure, str]:
    """A panel for each channel, or for those in which the groups differ most; and its caption."""
    values = examples.values
    x = np.linspace(0, 100, cutter.frames)
    title = "gait cycle (%)"
    caption = "Each group's mean curve, with one standard deviation between its people."
    if cutter.kind == WINDOWS:
        values = 2 * np.abs(np.fft.rfft(values))[..., 1:] / cutter.frames
        x = np.arange(1, values.shape[2] + 1) / cutter.window_s
        title = "frequency (Hz)"
        caption += " Windows start anywhere in a stride, so the curve is their spectrum."
    people = pd.DataFrame(values.reshape(len(values), -1)).groupby([groups, examples.people]).mean()
    means, spreads = (
        table.fillna(0).to_numpy().reshape(-1, *values.shape[1:])
        for table in (people.groupby(level=0).mean(), people.groupby(level=0).std())
    )
    contrast = means.var(axis=0).mean(axis=1) / (spreads**2).mean(axis=(0, 2)).clip(1e-30)
    shown = np.sort(np.argsort(-contrast)[:MOST_PANELS])
    if len(shown) < len(cutter.channels):
        caption += " These are the channels in which the groups differ most."

    columns = min(2, len(shown))
    rows = (len(shown) + 1) // 2
    titles = [plain(cutter.channels[channel]) for channel in shown]
    figure = make_subplots(rows, columns, subplot_titles=titles, horizontal_spacing=0.13)
    for panel, channel in enumerate(shown):
        place = {"row": panel // 2 + 1, "col": panel % 2 + 1}
        unit = cutter.units[channel]
        scale = np.degrees(1) if unit in IN_DEGREES else 1
        for i, group in enumerate(people.index.unique(0)):
            mean = scale * means[i, channel]
            spread = scale * spreads[i, channel]
            own = {"name": plain(group), "legendgroup": i, "line_color": COLOURS[i % 6], **place}
            band = {"fill": "toself", "opacity": 0.3, "line_width": 0, "showlegend": False}
            edges = np.r_[mean + spread, (mean - spread)[::-1]]
            figure.add_scatter(x=np.r_[x, x[::-1]], y=edges, mode="lines", **band, **own)
            figure.add_scatter(x=x, y=mean, mode="lines", showlegend=panel == 0, **own)
        said = "unit not given" if unit == "unknown" else IN_DEGREES.get(unit, unit)
        figure.update_yaxes(title=plain(said), **place)
    figure.update_xaxes(title=title, row=rows).update_annotations(font_size=13)
    figure.update_layout(legend_y=1 + 0.14 / rows, margin_t=70)
    return styled(figure, height=120 + 190 * rows), caption


def agreement(answers: pd.DataFrame, target: str) -> go.Figure:
    """Bland and Altman's plot: the answer less the truth, against the mean of the two."""
    both = answers[["label", "predicted"]].astype(float)
    error = both["predicted"] - both["label"]
    figure = go.Figure()
    dots = {"mode": "markers", "marker": {"color": GREEN, "size": 7, "opacity": 0.7}}
    figure.add_scatter(x=both.mean(axis=1), y=error, text=[*map(plain, answers["subject"])], **dots)
    # Errors with long tails need more than the usual 1.96 deviations to hold 95% of them.
    most = (error - error.mean()).abs().quantile(0.95, interpolation="higher")
    margin = np.fmax(1.96 * error.std(), most)
    for side in (-1, 0, 1):
        level = error.mean() + side * margin
        line = {"color": INK, "width": 1, "dash": "dash" if side else "solid"}
        figure.add_hline(level, line=line, annotation_text=f"{level:+.3g}")
    figure.update_xaxes(title=f"mean of the answer and the true {plain(target)}")
    return styled(figure.update_yaxes(title=f"answer less true {plain(target)}"))
