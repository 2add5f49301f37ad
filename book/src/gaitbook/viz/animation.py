"""Walkers in 3-D, with play and scrub controls and a menu to choose among them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from gaitbook.viz.body import DRAWN, LIMBS, walker_of
from gaitbook.viz.portrait import xy
from gaitbook.viz.theme import GREY, PALE, plain, styled
from gaitnb.errors import GaitnbError
from gaitnb.io import Signal

Part = tuple[Any, np.ndarray | None]  # a trace, and its points in every frame if it moves
SHOWN_HZ = 15  # smooth enough to read a gait, and half the page weight of every frame
MOST_TILES = 2000  # a larger picture leaves out its empty cells
AHEAD_M = 0.8  # half the length of the floor that is shown
ASIDE_M = 0.45  # half its width
BOARD_M = 0.4  # one of its boards
# The corners of each side of a Walker's trunk, and the two triangles that each side is drawn as.
BOX = np.array([[0, 1, 6, 7], [4, 5, 2, 3], [0, 1, 5, 4], [7, 6, 2, 3], [1, 6, 2, 5], [0, 7, 3, 4]])
FACES = dict(zip("ijk", np.vstack([BOX[:, :3], BOX[:, [0, 2, 3]]]).T.tolist(), strict=True))


def animation(
    skeletons: Mapping[str, Signal],
    beside: Mapping[str, Sequence[Any]],
    *,
    panels: Sequence[str] = (),
) -> go.Figure:
    """Animate one walk at a time, with the traces that ``beside`` has under its title.

    ``panels`` are the titles of their y axes, if they are signals over time. A cursor then moves
    along them.
    """
    if not skeletons:
        raise GaitnbError("There is no walk to draw. Pass at least one, under a title.")
    shown = {title: _at_the_shown_rate(skeleton) for title, skeleton in skeletons.items()}
    times = [f"{i / SHOWN_HZ:.2f}" for i in range(max(len(s.values) for s in shown.values()))]
    figure = stage({title: (walk, beside.get(title, ())) for title, walk in shown.items()}, times)
    if panels:
        for frame in figure.frames:
            frame.layout = {"shapes": [_cursor(float(frame.name))]}
        time = {"domain": [0.68, 1], "title": "time (s)", "anchor": f"y{len(panels)}"}
        figure.update_layout(scene_domain_x=[0, 0.57], xaxis=time, shapes=[_cursor(0)])
    for row, title in enumerate(panels):
        low, high = (1 - 1.05 * edge / len(panels) for edge in (row + 1, row))
        figure.layout[f"yaxis{row + 1}"] = {"domain": [max(low + 0.05, 0), high], "title": title}
    return figure


def stage(
    scenes: Mapping[str, tuple[Signal, Sequence[Any]]], names: list[str], *words: str
) -> go.Figure:
    """Each scene's walker, then its other traces. ``names`` and ``words`` are for ``controls``."""
    parts: list[Part] = []
    owners: list[str] = []
    for title, (walk, others) in scenes.items():
        own = [*_walker(walk), *((trace, None) for trace in others)]
        parts += own
        owners += [title] * len(own)
    traces = [t.update(visible=o == owners[0]) for (t, _), o in zip(parts, owners, strict=True)]
    heads = [points for trace, points in parts if trace.name == "head" and points is not None]
    floor, scene = _floor_and_scene(
        float(np.nanmax(np.concatenate(heads)[..., 2], initial=1)) + 0.15
    )
    figure = styled(go.Figure([*traces, floor], frames=frames_of(parts, names)), height=560)
    margin = {"l": 10, "t": 45 if len(scenes) > 1 else 25}
    figure.update_layout(scene=scene, margin=margin, **controls(names, *words))
    figure.update_layout(legend={"x": 0.3, "xanchor": "left", "y": 1})
    if len(scenes) > 1:
        figure.layout.updatemenus += (menu_of(owners),)
    return figure


def frames_of(parts: Sequence[Part], names: Sequence[str]) -> list[dict[str, Any]]:
    """Every frame lists the still traces too, or else Plotly would drop their layers."""

    def placed(trace: Any, points: np.ndarray | None, frame: int) -> dict[str, Any]:
        if points is None:
            return {"type": trace.type}
        now = points[min(frame, len(points) - 1)]  # a walk that has ended holds its last pose
        return {"type": trace.type, **(xy(now) if now.shape[1] == 2 else _xyz(now))}

    return [
        {"name": name, "data": [placed(*part, frame) for part in parts]}
        for frame, name in enumerate(names)
    ]


def as_tiles(heat: go.Heatmap) -> go.Bar:
    """The same picture from bars, since a flat figure loses its heat maps while it plays."""
    z, x, y = (np.asarray(values, dtype=float) for values in (heat.z, heat.x, heat.y))
    row, column = np.nonzero(z if z.size > MOST_TILES else np.isfinite(z))
    colours = {"colorscale": heat.colorscale, "cmin": heat.zmin, "cmax": heat.zmax}
    return go.Bar(
        x=x[column].round(3),
        width=x[1] - x[0],
        offset=0,
        base=y[row].round(3),
        y=np.diff(y)[row].round(3),
        marker={"color": z[row, column].round(2), "line_width": 0, **colours},
        **{name: heat[name] for name in ("name", "opacity", "visible")},
        showlegend=False,
        hoverinfo="skip",
    )


def _walker(walk: Signal) -> list[Part]:
    """The camera follows the pelvis, so the floor's boards pass under a body that stays in view."""
    travel = walk.select(["pelvis"]).values[:, 0] * [1, 1, 0]
    body = walker_of(replace(walk, values=walk.values - travel[:, None]))
    colour = GREY if body.has_trunk else DRAWN
    quiet = {"hoverinfo": "skip", "showlegend": False}

    def line(name: str, points: np.ndarray, colour: str, width: int, **more: Any) -> Part:
        look = {"mode": "lines", "line": {"color": colour, "width": width}, **quiet, **more}
        return go.Scatter3d(name=name, **_xyz(points[0]), **look), points

    parts = [
        line(name, body.limbs[name], own, 18 if "leg" in name else 12, showlegend="leg" in name)
        for name, own in sorted(LIMBS.items(), key=lambda limb: "arm" in limb[0])
    ]
    head = {"size": [0, 38], "color": colour, "opacity": 1, "line_width": 0}
    light = {"flatshading": True, "lighting": {"ambient": 0.9, "diffuse": 0.3, "specular": 0}}
    trunk = go.Mesh3d(name="trunk", **_xyz(body.trunk[0]), **FACES, color=colour, **light, **quiet)
    places = np.arange(0, 2 * AHEAD_M - 1e-6, BOARD_M)
    along = (places - travel[:, :1]) % (2 * AHEAD_M) - AHEAD_M  # (frames, boards)
    ends = np.array([[0, -ASIDE_M, 0.003], [0, ASIDE_M, 0.003], [np.nan] * 3])
    boards = (along[..., None, None] * [1, 0, 0] + ends).reshape(len(along), -1, 3)
    return [
        *parts,
        (trunk, body.trunk),
        line("head", body.neck, colour, 12, mode="lines+markers", marker=head),
        line("floor", boards, GREY, 3),
    ]


def menu_of(owners: Sequence[str]) -> dict[str, Any]:
    """Shows the traces that have one of these titles, and the floor, which comes last."""
    choices = [
        {"label": plain(title), "args": [{"visible": [*(o == title for o in owners), True]}]}
        for title in dict.fromkeys(owners)
    ]
    return {"buttons": choices, "x": 0, "xanchor": "left", "y": 1.02, "yanchor": "bottom"}


def _at_the_shown_rate(skeleton: Signal) -> Signal:
    assert skeleton.rate_hz
    frames = np.arange(0, len(skeleton.values), skeleton.rate_hz / SHOWN_HZ).astype(int)
    return replace(skeleton, values=skeleton.values[frames], rate_hz=SHOWN_HZ)


def _cursor(time_s: float) -> dict[str, Any]:
    place = {"x0": time_s, "x1": time_s, "y0": 0, "y1": 1, "yref": "paper"}
    return {"type": "line", **place, "line": {"color": GREY, "width": 1}}


def _xyz(points: np.ndarray) -> dict[str, list]:
    return xy(points[:, :2]) | {"z": xy(points[:, 1:])["y"]}


def _floor_and_scene(top_m: float) -> tuple[go.Mesh3d, dict[str, Any]]:
    """A floor, and fixed axes on which a metre is the same length in every direction."""
    x = AHEAD_M * np.array([-1, 1, 1, -1])
    y = ASIDE_M * np.array([-1, -1, 1, 1])
    floor = go.Mesh3d(x=x, y=y, z=0 * x, color="#BBBBBB", opacity=0.35, hoverinfo="skip")
    ranges = {"x": [-AHEAD_M - 0.1, AHEAD_M + 0.1], "y": [-0.6, 0.6], "z": [-0.1, top_m]}
    scene: dict[str, Any] = {
        f"{a}axis": {"range": ends, "visible": False} for a, ends in ranges.items()
    }
    height = {"visible": True, "title": "", "ticksuffix": " m", "dtick": 0.5, "gridcolor": PALE}
    scene["zaxis"] |= height | {"zeroline": False, "showspikes": False, "tickfont": {"size": 11}}
    scene["aspectratio"] = {
        a: 1.9 * np.ptp(ends) / np.ptp(ranges["z"]) for a, ends in ranges.items()
    }
    scene["camera"] = {"eye": {"x": 1.1, "y": -2.65, "z": 0.25}, "center": {"z": -0.05}}
    return floor, scene | {"aspectmode": "manual"}


def controls(
    times: list[str], prefix: str = "time: ", suffix: str = " s", *, redraw: bool = True
) -> dict[str, Any]:
    """Play, Pause and a slider. Flat lines and bars play far faster without a ``redraw``."""

    def go_to(frames: Any, label: str, **options: Any) -> dict[str, Any]:
        timing = {
            "frame": {"duration": 1000 / SHOWN_HZ, "redraw": redraw},
            "transition": {"duration": 0},
        }
        arguments = [frames, {**timing, "mode": "immediate", **options}]
        return {"label": label, "method": "animate", "args": arguments}

    buttons = [go_to(None, "Play", fromcurrent=True), go_to([None], "Pause")]
    place = {"y": 0, "yanchor": "top", "xanchor": "left"}
    player = {"type": "buttons", "direction": "left", "buttons": buttons, "showactive": False}
    slider = {
        "steps": [go_to([time], time) for time in times],
        "currentvalue": {"prefix": prefix, "suffix": suffix},
        "ticklen": 3,
        "minorticklen": 0,
    }
    return {
        "updatemenus": [{**player, **place, "x": 0, "pad": {"t": 65}}],
        "sliders": [{**slider, **place, "x": 0.25, "len": 0.75, "pad": {"t": 45}}],
    }
