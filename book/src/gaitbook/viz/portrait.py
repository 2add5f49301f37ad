"""A body drawn flat, as a person: seen from the side, the front or any angle between."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import plotly.graph_objects as go

from gaitbook.viz.body import DRAWN, HEAD_M, LIMBS, Walker, walker_of
from gaitbook.viz.theme import GREEN
from gaitnb.io import Signal

SIDE_DEG = 0
FRONT_DEG = 90


@dataclass(frozen=True)
class Portrait:
    """A cycle of points, ``turn_deg`` from its right side to its front, at ``place_m`` in a row."""

    points: Signal
    turn_deg: float = SIDE_DEG
    place_m: float = 0.0

    def solid(self, colour: str) -> list[tuple[dict[str, Any], np.ndarray]]:
        """From back to front, each part's look and its line in every frame: (frames, ends, 2)."""
        body = walker_of(self.points)
        colour = colour if body.has_trunk else DRAWN
        parts = [
            (
                {"name": name, **_stroke(own, 9 if "leg" in name else 6)},
                self._flat(body.limbs[name]),
            )
            for name, own in LIMBS.items()
        ]
        trunk = {"name": "trunk", "fill": "toself", "fillcolor": colour, **_stroke(colour, 7)}
        return [*parts[:2], (trunk, self._joined(*self._upper(body))), *parts[2:]]

    def outline(self) -> tuple[dict[str, Any], np.ndarray]:
        """The thin green figure that is laid over another."""
        body = walker_of(self.points)
        parts = [self._flat(body.limbs[f"{side} leg"]) for side in ("left", "right")]
        if body.has_trunk:
            parts += self._upper(body)
        return {"mode": "lines", "line": {"color": GREEN, "width": 2.5}}, self._joined(*parts)

    def _flat(self, points: np.ndarray) -> np.ndarray:
        turn = np.radians(self.turn_deg)
        across = points[..., 0] * np.cos(turn) + points[..., 1] * np.sin(turn)
        return np.stack([self.place_m + across, points[..., 2]], axis=-1)

    def _upper(self, body: Walker) -> list[np.ndarray]:
        """The trunk, the neck and a round head."""
        neck = self._flat(body.neck)
        turn = np.linspace(0, 2 * np.pi, 21) - np.pi / 2
        head = neck[:, 1:] + HEAD_M * np.stack([0.85 * np.cos(turn), np.sin(turn)], 1)
        return [self._flat(body.trunk[:, [0, 1, 2, 3, 0]]), neck, head]

    def _joined(self, *lines: np.ndarray) -> np.ndarray:
        gap = np.full((len(self.points.values), 1, 2), np.nan)
        return np.concatenate([part for line in lines for part in (line, gap)], axis=1)


def at_frames(points: Signal, frames: Sequence[int] | np.ndarray) -> Signal:
    return replace(points, values=points.values[list(frames)])


def drawn(look: dict[str, Any], line: np.ndarray, **more: Any) -> go.Scatter:
    """One frame's ``line`` as a trace."""
    return go.Scatter(**(look | xy(line) | more), hoverinfo="skip", showlegend=False)


def xy(line: np.ndarray) -> dict[str, list]:
    """To the millimetre, with ``None`` for a break: short in a page, and safe in a widget."""
    x, y = ([None if np.isnan(v) else round(v, 3) for v in axis] for axis in line.T.tolist())
    return {"x": x, "y": y}


def _stroke(colour: str, width: int) -> dict[str, Any]:
    return {"mode": "lines", "line": {"color": colour, "width": width, "simplify": False}}
