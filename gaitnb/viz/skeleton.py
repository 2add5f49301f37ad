"""Walking skeletons in 3-D, beside their footprints."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import plotly.graph_objects as go

from gaitnb.errors import GaitnbError
from gaitnb.io import Recording, Signal
from gaitnb.io.joints import parents, side_of
from gaitnb.segment import keep_walking
from gaitnb.viz.theme import AMOUNT, PALE, SIDES, plain, styled

AXIS_3D = {"gridcolor": PALE, "zeroline": False, "dtick": 1, "showspikes": False}
SHOWN_HZ = 15  # smooth enough to read a gait, and half the page weight of every frame


def walk_figure(walks: Mapping[str, Recording]) -> go.Figure:
    """Animate a walk with play and scrub controls; given several, add a menu to choose one."""
    if not walks:
        raise GaitnbError("There is no walk to draw. Pass at least one, as {title: recording}.")
    skeletons = [_as_shown(recording["skeleton"]) for recording in walks.values()]
    lines = [(_bones(skeleton, side), side) for skeleton in skeletons for side in SIDES]
    traces = [
        go.Scatter3d(
            **_frame(bones, 0),
            mode="lines",
            line={"color": SIDES[side], "width": 7},
            name=side or "trunk",
            hoverinfo="skip",
        )
        for bones, side in lines
    ]
    owners = [title for title in walks for _ in SIDES]
    for title, recording in walks.items():
        if "pressure" in recording:
            traces.append(_footprints(recording["pressure"]))
            owners.append(title)
    for trace, owner in zip(traces, owners, strict=True):
        trace.visible = owner == owners[0]

    times = [f"{i / SHOWN_HZ:.2f}" for i in range(max(len(bones) for bones, _ in lines))]
    frames = [
        {"name": time, "data": [{"type": "scatter3d", **_frame(b, i)} for b, _ in lines]}
        for i, time in enumerate(times)
    ]
    points = np.concatenate([skeleton.values.reshape(-1, 3) for skeleton in skeletons])
    floor, scene = _stage(points)
    figure = styled(go.Figure([*traces, floor], frames=frames), height=540)
    figure.update_layout(scene=scene, margin={"l": 10, "t": 55}, **_controls(times))
    figure.update_layout(legend={"x": 0.35, "xanchor": "left"})
    if len(traces) > len(lines):
        figure.update_layout(
            scene_domain_x=[0, 0.8],
            xaxis={"domain": [0.87, 1], "title": "left (cells)", "autorange": "reversed"},
            yaxis={"title": "forward (cells)", "scaleanchor": "x"},
        )
        figure.update_xaxes(dtick=20, tickangle=0, constrain="domain", showline=True, mirror=True)
        figure.update_yaxes(constrain="domain", showline=True, mirror=True)
    if len(walks) > 1:
        choices = [
            {"label": plain(title), "args": [{"visible": [*(o == title for o in owners), True]}]}
            for title in walks
        ]
        menu = {"buttons": choices, "x": 0, "xanchor": "left", "y": 1.02, "yanchor": "bottom"}
        figure.layout.updatemenus += (menu,)
    return figure


def _as_shown(skeleton: Signal) -> Signal:
    """The walk at the animation's rate, starting from the origin so that walks share a stage."""
    walk = keep_walking(skeleton)
    assert walk.rate_hz
    frames = np.arange(0, len(walk.values), walk.rate_hz / SHOWN_HZ).astype(int)
    origin = walk.select(["pelvis"]).values[0, 0] * [1, 1, 0]
    values = (walk.values[frames] - origin).astype(np.float32)
    return Signal(values=values, unit=walk.unit, channels=walk.channels, layout=walk.layout)


def _bones(skeleton: Signal, side: str | None) -> np.ndarray:
    """One side's bones as (frames, points, 3): a line that a NaN breaks after each bone."""
    gap = np.full((len(skeleton.values), 1, 3), np.nan, dtype=np.float32)
    parts = [gap]
    for joint, parent in parents(str(skeleton.layout)).items():
        if side_of(joint) == side and parent and {joint, parent} <= set(skeleton.channels):
            parts += [skeleton.select([parent, joint]).values, gap]
    return np.concatenate(parts, axis=1)


def _frame(bones: np.ndarray, index: int) -> dict[str, np.ndarray]:
    """A walk that has ended holds its last pose."""
    return dict(zip("xyz", bones[min(index, len(bones) - 1)].T, strict=True))


def _footprints(pressure: Signal) -> go.Heatmap:
    return go.Heatmap(
        z=pressure.values,
        colorscale=AMOUNT,
        hovertemplate="%{z}<extra></extra>",
        colorbar={
            "title": {"text": f"pressure ({pressure.unit})", "side": "right"},
            "thickness": 10,
            "len": 0.6,
        },
    )


def _stage(points: np.ndarray) -> tuple[go.Mesh3d, dict[str, Any]]:
    """A floor, and fixed axes on which a metre is the same length in every direction."""
    low = np.minimum(points.min(axis=0) - [0.1, 0.1, 0], [0, -0.5, 0])
    high = np.maximum(points.max(axis=0) + 0.1, [1, 0.5, 1.8])
    floor = go.Mesh3d(
        x=[low[0], high[0], high[0], low[0]],
        y=[low[1], low[1], high[1], high[1]],
        z=[0, 0, 0, 0],
        color="#BBBBBB",
        opacity=0.35,
        hoverinfo="skip",
    )
    scene: dict[str, Any] = {
        f"{axis}axis": {**AXIS_3D, "title": f"<br><br>{word} (m)", "range": [a, b]}
        for axis, word, a, b in zip("xyz", ("forward", "left", "up"), low, high, strict=True)
    }
    ratios = 2.1 * (high - low) / (high - low).max()
    scene["aspectmode"], scene["aspectratio"] = "manual", dict(zip("xyz", ratios, strict=True))
    scene["camera"] = {
        "eye": {"x": 1.3, "y": -1.7, "z": 0.4},
        "center": {"z": -0.12},
        "projection": {"type": "orthographic"},  # so the walker keeps one size
    }
    return floor, scene


def _controls(times: list[str]) -> dict[str, Any]:
    def go_to(frames: Any, label: str, **options: Any) -> dict[str, Any]:
        timing = {"frame": {"duration": 1000 / SHOWN_HZ}, "transition": {"duration": 0}}
        arguments = [frames, {**timing, "mode": "immediate", **options}]
        return {"label": label, "method": "animate", "args": arguments}

    buttons = [go_to(None, "Play", fromcurrent=True), go_to([None], "Pause")]
    place = {"y": 0, "yanchor": "top", "xanchor": "left"}
    player = {"type": "buttons", "direction": "left", "buttons": buttons, "showactive": False}
    slider = {
        "steps": [go_to([time], time) for time in times],
        "currentvalue": {"prefix": "time: ", "suffix": " s"},
        "minorticklen": 0,
    }
    return {
        "updatemenus": [{**player, **place, "x": 0, "pad": {"t": 65}}],
        "sliders": [{**slider, **place, "x": 0.25, "len": 0.75, "pad": {"t": 45}}],
    }
