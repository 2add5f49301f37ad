"""The book's look. Colours are Okabe and Ito's, which colour-blind readers can tell apart."""

from html import escape

import plotly.graph_objects as go

LEFT = "#0072B2"  # these two are never used for anything else
RIGHT = "#D55E00"
GREEN = "#009E73"
ORANGE = "#E69F00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
INK = "#222222"
GREY = "#888888"
PALE = "#E6E6E6"
SIDES = {"left": LEFT, "right": RIGHT, None: INK}
AMOUNT = [[0, "#FFFFFF"], [0.5, GREEN], [1, "#00301F"]]  # from none to much

AXIS: dict = {"gridcolor": PALE, "zeroline": False, "automargin": True, "linecolor": GREY}
AXIS["title"] = {"standoff": 8, "font": {"size": 13}}
TEMPLATE = go.layout.Template(
    layout={
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": INK},
        "colorway": [GREEN, ORANGE, PURPLE, SKY, INK],
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 60, "r": 20, "t": 45, "b": 50},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "xaxis": AXIS,
        "yaxis": AXIS,
    }
)


def styled(figure: go.Figure, *, height: int = 360) -> go.Figure:
    """Give a figure the book's look."""
    return figure.update_layout(template=TEMPLATE, height=height)


def plain(text: object) -> str:
    """Keep a label from being read as Plotly's markup."""
    return escape(str(text), quote=False)
