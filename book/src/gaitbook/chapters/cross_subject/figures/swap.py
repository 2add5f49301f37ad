"""What each step of one retargeting shows: three bodies, their codes, their feet and a curve."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import plotly.graph_objects as go
import torch

from gaitbook.viz.portrait import FRONT_DEG, SIDE_DEG, Portrait, at_frames, drawn
from gaitbook.viz.theme import GREEN, GREY, INK, PURPLE, plain, styled
from gaitnb.datasets import Dataset
from gaitnb.evaluation.papers.retargeting import error_m
from gaitnb.io import Signal
from gaitnb.io.bodies.joints import side_of
from gaitnb.models.disentangle.autoencoders import Retargeter
from gaitnb.models.disentangle.cycles import as_skeleton

STEPS = ("1 Cycles", "2 Codes", "3 Swap", "4 Decode", "5 Compare")
FRAMES = 32
PLACES_M = {"A": -1.25, "decoded": 0.0, "B": 1.25}
COLOURS = {"A": GREY, "B": PURPLE, "decoded": INK, "real": GREEN}
ROWS_M = {"who": -0.15, "how": -0.33}  # the codes lie under the floor
STRIP_M = 0.33  # half of a code's width
DIRECTIONS = ("forward", "to the left", "up")
FEET = {"xaxis": "x2", "yaxis": "y2"}
CURVE = {"xaxis": "x3", "yaxis": "y3"}

# How opaque a thing is at each of the five steps.
Opacity = tuple[float, ...]
ALWAYS: Opacity = (1, 1, 1, 1, 1)
NEVER = (0, 0, 0, 0, 0)
CODED = (0, 1, 1, 1, 1)
UNUSED = (0, 1, 0.15, 0.15, 0.15)
SWAPPED = (0, 0, 1, 1, 1)
WALKS: dict[str, Opacity] = {
    "A": (1, 1, 1, 0.4, 0.4),
    "B": (1, 1, 1, 0.4, 0.4),
    "decoded": (0, 0, 0, 1, 1),
    "real": (0, 0, 0, 0, 1),
}


@dataclass(frozen=True)
class Part:
    """A trace, when it shows, and if it moves, its line in every frame."""

    trace: Any
    opacity: Opacity
    frames: np.ndarray | None = None


class Swap:
    """``rows`` are the cycles of the body, of the pattern, and of that body in that pattern.

    Every swap has the same ``parts`` in the same order, and a sentence for each step. Its
    ``frame`` is the one in which the gait shows most.
    """

    def __init__(
        self,
        model: Retargeter,
        cycles: Dataset,
        rows: Sequence[int],
        *,
        blend: float = 1.0,
        keep_detail: bool = False,
        turn_deg: float | None = None,
    ) -> None:
        a, b, real = (cycles[row]["clean"] for row in rows)
        first = cycles.take(rows[:1])
        second = cycles.take(rows[1:2])
        made = model.retarget(first, second, blend=blend, keep_detail=keep_detail)[0]
        walks = {"A": a, "B": b, "decoded": replace(a, values=made), "real": real}
        self.errors_mm = {k: 1000 * error_m(walk.values, real.values) for k, walk in walks.items()}
        shown = np.arange(FRAMES) * len(a.values) // FRAMES
        self.walks = {name: as_skeleton(at_frames(walk, shown)) for name, walk in walks.items()}
        self.people = dict(zip("AB", cycles.index["subject"].iloc[list(rows)], strict=False))
        self.gaits = dict(zip("AB", cycles.index["label"].iloc[list(rows)], strict=False))
        partly = f"{blend:.0%} of B's gait" if blend else "A's own gait"
        self.gait = "B's gait" if blend == 1 else partly
        self.top_m = max(float(np.nanmax(walk.values[..., 2])) for walk in (a, b)) + 0.14

        codes = model.codes(cycles.take(rows[:2]))
        self.frame, joint, axis = _greatest_change(self.walks["A"], self.walks["real"])
        if turn_deg is None:
            turn_deg = FRONT_DEG if axis == 1 else SIDE_DEG
        self.parts = [*self._bodies(turn_deg), *self._labels(), *_codes(codes, blend)]
        self.parts += [*self._feet(), *self._curves(joint, axis)]

    def sentences(self) -> list[str]:
        """What to look at in each step."""
        who = self.people
        how = self.gaits
        off = self.errors_mm
        nearer = min("AB", key=lambda name: off[name])
        gain = round(off[nearer]) - round(off["decoded"])  # as the sentence gives them
        verdict = "closer than" if gain > 0 else "further than" if gain else "as far as"
        return [
            f"Two recorded strides. A is person {who['A']} ({how['A']}) and B is person "
            f"{who['B']} ({how['B']}). How would A look with B's gait?",
            "The two encoders turn each stride into two codes: who is walking, and how. Each strip "
            "is one code, in a stronger colour for larger numbers.",
            f"We take who from A, and for how we take {self.gait}. The rest is thrown away.",
            f"The decoder draws a stride from that pair. Look for A's build with {self.gait}.",
            f"Green is a recorded stride of A in B's gait. The decoded one is {off['decoded']:.0f} "
            f"mm from it on average, {verdict} the nearer input ({nearer}, {off[nearer]:.0f} mm).",
        ]

    def _bodies(self, turn_deg: float) -> list[Part]:
        parts = []
        for name, place in PLACES_M.items():
            for look, lines in Portrait(self.walks[name], turn_deg, place).solid(COLOURS[name]):
                parts.append(_moving(look, lines, WALKS[name], name=f"{name}: {look['name']}"))
        look, lines = Portrait(self.walks["real"], turn_deg).outline()
        return [*parts, _moving(look, lines, WALKS["real"], name="real: body")]

    def _labels(self) -> list[Part]:
        parts = []
        top = self.top_m + 0.13
        for name in "AB":
            text = f"<b>{name}</b>: person {plain(self.people[name])}<br>{plain(self.gaits[name])}"
            parts.append(_words(text, PLACES_M[name], top, ALWAYS))
        error = f"<b>decoded</b> and true<br>{self.errors_mm['decoded']:.0f} mm"
        return [
            *parts,
            _words("?", 0, top / 2, (1, 1, 1, 0, 0), textfont={"size": 60, "color": "#CCCCCC"}),
            _words(f"<b>decoded</b>: A's body,<br>{self.gait}", 0, top, (0, 0, 0, 1, 0)),
            _words(f"{error} apart", 0, top, WALKS["real"]),
        ]

    def _feet(self) -> list[Part]:
        """From above: the path of each ankle, and each foot where it is now."""
        parts = []
        gap = np.full((FRAMES, 1, 2), np.nan)
        for name, walk in self.walks.items():
            left, right = (
                walk.select([f"ankle_{side}", f"foot_{side}"]).values[..., :2]
                for side in ("left", "right")
            )
            paths = np.concatenate([left[:, 0], left[:1, 0], gap[0], right[:, 0], right[:1, 0]])
            thin = _line(name, 1.3) | FEET
            thick = _line(name, 6) | FEET
            parts.append(Part(drawn(thin, paths, name=f"{name}: paths"), WALKS[name]))
            feet = np.concatenate([left, gap, right], axis=1)
            parts.append(_moving(thick, feet, WALKS[name], name=f"{name}: feet"))
        everywhere = np.concatenate(
            [p.frames.reshape(-1, 2) for p in parts if p.frames is not None]
        )
        corners = np.array(
            [np.nanmin(everywhere, axis=0) - 0.03, np.nanmax(everywhere, axis=0) + 0.03]
        )
        room = drawn(_line("A", 1) | FEET, corners, name="room")  # unseen, it holds the axes still
        return [*parts, Part(room, NEVER)]

    def _curves(self, joint: int, axis: int) -> list[Part]:
        percent = 100 * np.arange(FRAMES) / FRAMES
        curves = {name: walk.values[:, joint, axis] for name, walk in self.walks.items()}
        parts = [
            Part(
                drawn(_line(name, 2.5) | CURVE, np.c_[percent, curve], name=f"{name}: curve"),
                WALKS[name],
            )
            for name, curve in curves.items()
        ]
        ends = np.array([np.nanmin(list(curves.values())), np.nanmax(list(curves.values()))])
        cursor = np.array([np.c_[[moment, moment], ends] for moment in percent])
        title = f"Differs most:<br>{plain(_in_words(self.walks['A'], joint))}, {DIRECTIONS[axis]}"
        return [
            *parts,
            _moving(_line("A", 1) | CURVE, cursor, ALWAYS, name="now"),
            _words("The feet from above", 0.88, 0.965, ALWAYS, xaxis="x4", yaxis="y4"),
            _words(title, 0.88, 0.415, ALWAYS, xaxis="x4", yaxis="y4"),
        ]


def stage_for(swaps: Sequence[Swap], *, height: int) -> go.Figure:
    """All the parts of these swaps on their axes. The fourth pair spans the figure, for words."""
    figure = styled(go.Figure([part.trace for s in swaps for part in s.parts]), height=height)
    # With automargin, or unless the domain gives way, a range grows a little at every redrawing.
    fixed = {"fixedrange": True, "automargin": False, "constrain": "domain"}
    still = fixed | {"showgrid": False}
    boxed = fixed | {"showline": True, "mirror": True}
    top = max(swap.top_m for swap in swaps) + 0.33
    right = [0.76, 1]
    return figure.update_layout(
        xaxis={**still, "domain": [0, 0.67], "range": [-1.9, 1.9], "visible": False},
        yaxis={
            **still,
            "range": [-0.43, top],
            "scaleanchor": "x",
            "title": "height (m)",
            "tickvals": [0, 0.5, 1, 1.5],
            "zeroline": True,
            "zerolinecolor": GREY,
        },
        xaxis2={**boxed, "domain": right, "anchor": "y2", "title": "forward (m)"},
        yaxis2={**boxed, "domain": [0.65, 0.93], "anchor": "x2", "title": "left (m)"}
        | {"scaleanchor": "x2"},
        xaxis3={**boxed, "domain": right, "anchor": "y3", "title": "gait cycle (%)"}
        | {"range": [0, 100], "dtick": 25},
        yaxis3={**boxed, "domain": [0, 0.36], "anchor": "x3", "title": "position (m)"},
        xaxis4={**still, "range": [0, 1], "visible": False, "anchor": "y4"},
        yaxis4={**still, "range": [0, 1], "visible": False, "anchor": "x4"},
        plot_bgcolor="rgba(0, 0, 0, 0)",
        margin={"l": 55, "r": 10, "t": 5, "b": 45},
        hovermode=False,
    )


def _greatest_change(own: Signal, other: Signal) -> tuple[int, int, int]:
    """The frame, joint and axis that differ most, for how far that joint swings anyway."""
    change = np.abs(other.values - own.values) / (np.ptp(own.values, axis=0) + 0.1)
    frame, joint, axis = np.unravel_index(np.nanargmax(change), change.shape)
    return int(frame), int(joint), int(axis)


def _codes(codes: dict[str, torch.Tensor], blend: float) -> list[Part]:
    """Four strips under the inputs, and the chosen two again in the middle."""
    who = codes["subject"]
    how = codes["pattern"]
    is_used = {"A": blend < 1, "B": blend > 0}  # whose how
    strips = [
        ("A", "who", "A", who[0], CODED),
        ("A", "how", "A", how[0], CODED if is_used["A"] else UNUSED),
        ("B", "who", "B", who[1], UNUSED),
        ("B", "how", "B", how[1], CODED if is_used["B"] else UNUSED),
        ("decoded", "who", "A", who[0], SWAPPED),
        ("decoded", "how", "B" if blend else "A", torch.lerp(how[0], how[1], blend), SWAPPED),
    ]
    parts = []
    for under, kind, owner, code, opacity in strips:
        numbers = code.flatten().cpu().numpy().astype(float)
        x = PLACES_M[under]
        y = ROWS_M[kind]
        strip = go.Heatmap(
            z=[numbers.round(2).tolist()],
            x=np.linspace(x - STRIP_M, x + STRIP_M, len(numbers) + 1).round(4).tolist(),
            y=[y - 0.07, y + 0.07],
            colorscale=[[0, "#F2F2F2"], [1, "#444444" if owner == "A" else "#A3417A"]],
            showscale=False,
            name=f"{under}: {kind}",
        )
        parts.append(Part(strip, opacity))
        if under != "decoded":
            parts.append(_words(kind, x + np.sign(x) * (STRIP_M + 0.16), y, opacity))
    for owner, kind in (("A", "who"), ("A", "how"), ("B", "how")):
        head = "triangle-right" if owner == "A" else "triangle-left"
        way = np.sign(PLACES_M[owner])
        ends = np.c_[[PLACES_M[owner] - way * (STRIP_M + 0.06), way * (STRIP_M + 0.1)], [0, 0]]
        tip = {"mode": "lines+markers", "marker": {"symbol": head, "size": [0, 14], "opacity": 1}}
        ends[:, 1] = ROWS_M[kind]
        arrow = drawn(_line(owner, 3) | tip, ends, name=f"{kind} from {owner}")
        parts.append(Part(arrow, SWAPPED if kind == "who" or is_used[owner] else NEVER))
    return parts


def _moving(look: dict[str, Any], lines: np.ndarray, opacity: Opacity, *, name: str) -> Part:
    return Part(drawn(look, lines[0], name=name), opacity, lines)


def _line(walk: str, width: float) -> dict[str, Any]:
    return {"mode": "lines", "line": {"color": COLOURS[walk], "width": width, "simplify": False}}


def _words(text: str, x: float, y: float, opacity: Opacity, **look: Any) -> Part:
    look |= {"mode": "text", "text": [text], "cliponaxis": False, "name": "words"}
    return Part(drawn(look, np.array([[x, y]])), opacity)


def _in_words(walk: Signal, joint: int) -> str:
    """``knee_left`` as ``left knee``."""
    name = walk.channels[joint]
    side = side_of(name)
    if side:
        return f"{side} {name.removesuffix(f'_{side}')}"
    return name.replace("_", " ")
