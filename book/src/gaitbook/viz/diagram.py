"""Boxes and arrows, drawn with Plotly so that a report needs no image files."""

from collections.abc import Iterable, Mapping

import plotly.graph_objects as go

from gaitbook.viz.theme import GREEN, GREY, plain, styled

HALF_WIDTH = 0.39
HALF_HEIGHT = 0.38


def flow_diagram(
    boxes: Mapping[str, tuple[float, float]], arrows: Iterable[tuple[int, int]]
) -> go.Figure:
    """Draw each text in a box at its (column, row); an arrow joins two boxes by their order."""
    arrows = list(arrows)
    turned = {text: (y, x) for text, (x, y) in boxes.items()}
    narrow = _drawn(turned, arrows, downward=True).layout.to_plotly_json()  # for a phone
    del narrow["template"]
    return _drawn(boxes, arrows, downward=False).update_layout(meta={"narrow": narrow})


def _drawn(
    boxes: Mapping[str, tuple[float, float]], arrows: list[tuple[int, int]], *, downward: bool
) -> go.Figure:
    figure = go.Figure()
    places = list(boxes.values())
    for text, (x, y) in boxes.items():
        corners = {"x0": x - HALF_WIDTH, "x1": x + HALF_WIDTH}
        corners |= {"y0": y - HALF_HEIGHT, "y1": y + HALF_HEIGHT}
        figure.add_shape(type="rect", **corners, line_color=GREEN, fillcolor="#E5F5F1")
        figure.add_annotation(x=x, y=y, text=plain(text).replace("\n", "<br>"), showarrow=False)
    for start, end in arrows:
        (x0, y0) = places[start]
        (x1, y1) = places[end]
        if x0 == x1 or (downward and y0 != y1):  # down, or up
            edge = HALF_HEIGHT if y1 > y0 else -HALF_HEIGHT
            ends = {"ax": x0, "ay": y0 + edge, "x": x1, "y": y1 - edge}
        else:
            edge = HALF_WIDTH if x1 > x0 else -HALF_WIDTH
            ends = {"ax": x0 + edge, "ay": y0, "x": x1 - edge, "y": y1}
        figure.add_annotation(**ends, axref="x", ayref="y", text="", arrowhead=2, arrowcolor=GREY)
    columns, rows = (max(values) for values in zip(*places, strict=True))
    figure.update_xaxes(visible=False, fixedrange=True, range=[-0.5, columns + 0.5])
    figure.update_yaxes(visible=False, fixedrange=True, range=[rows + 0.5, -0.5])
    figure.update_layout(margin=dict.fromkeys("lrtb", 5))
    return styled(figure, height=int((80 if downward else 105) * (rows + 1)))
