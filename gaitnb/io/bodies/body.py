"""A skeleton from markers, so that everything later need not know the marker set."""

from dataclasses import replace

import numpy as np

from gaitnb.io.bodies.gaps import fill_short_gaps
from gaitnb.io.bodies.joints import parents
from gaitnb.io.bodies.roles import Names, find_roles, marker_names
from gaitnb.io.recording import Signal

LAYOUT = "from-markers"
MAX_GAP_S = 0.1
Parts = dict[str, np.ndarray]  # (frames, 3) for each role


def skeleton_from_markers(markers: Signal, names: Names | None = None) -> Signal:
    """The joints of the layout ``from-markers`` that these markers can place; there may be none.

    1. Gaps of up to 0.1 s are filled. A hidden pelvis marker is placed from the other three.
    2. The hip joints come from the size of the pelvis, by the regression of Harrington et al.
       (J. Biomech. 40, 2007); without pelvis markers, the hip markers stand in.
    3. A knee or ankle lies between its two markers, or on the outer one if that is all there is.
       The ``foot`` is the head of the second metatarsal, or lies between the first and fifth.
    4. The spine is a straight line from the pelvis to the neck.
    """
    assert markers.rate_hz
    seen = np.flatnonzero(np.isfinite(markers.values).any(axis=(0, 2)))
    roles = find_roles([markers.channels[i] for i in seen], names or marker_names())
    points = markers.values[:, seen[list(roles.values())]].astype(float)
    points = fill_short_gaps(points, markers.rate_hz, MAX_GAP_S)
    parts = dict(zip(roles, points.swapaxes(0, 1), strict=True))

    _complete_pelvis(parts)
    _place(parts, "sacrum", ("psis_left", "psis_right"), ("sacrum",))
    has_width = np.nan_to_num(points[..., 1]).any()  # a side view has none
    if has_width and {"asis_left", "asis_right", "sacrum"} <= parts.keys():
        _place_hips(parts)

    _place(
        parts,
        "pelvis",
        ("hip_left", "hip_right"),
        ("pelvis",),
        ("asis_left", "asis_right"),
        ("sacrum",),
    )
    _place(parts, "neck", ("neck",), ("shoulder_left", "shoulder_right"))
    _place(parts, "head", ("forehead_left", "forehead_right"), ("head",))
    _place(parts, "spine_mid", ("pelvis", "pelvis", "neck"))
    _place(parts, "spine_top", ("pelvis", "neck", "neck"))
    for side in ("left", "right"):
        for joint in ("knee", "ankle"):
            outer = f"{joint}_{side}"
            _place(parts, outer, (outer, f"{joint}_inner_{side}"), (outer,))
        toe, inner, outer, tip = (f"toe{part}_{side}" for part in ("", "_inner", "_outer", "_tip"))
        _place(parts, f"foot_{side}", (toe,), (inner, outer), (tip,), (inner,), (outer,))

    joints = tuple(j for j in parents(LAYOUT) if j in parts and np.isfinite(parts[j]).any())
    values = np.empty((len(points), len(joints), 3), dtype=np.float32)
    for column, joint in enumerate(joints):
        values[:, column] = parts[joint]
    return replace(markers, values=values, channels=joints, layout=LAYOUT)


def _place(parts: Parts, joint: str, *choices: tuple[str, ...]) -> None:
    """Put a joint at the mean of the first choice of roles that is seen nearly as much as any.

    One choice holds for the whole trial: changing over would make the joint jump.
    """
    means = [np.mean([parts[r] for r in c], axis=0) for c in choices if set(c) <= parts.keys()]
    seen = [np.isfinite(mean[:, 0]).sum() for mean in means]
    if means:
        often_enough = 0.9 * max(seen)
        parts[joint] = next(m for m, n in zip(means, seen, strict=True) if n >= often_enough)


def _axes(left: np.ndarray, right: np.ndarray, behind: np.ndarray) -> np.ndarray:
    """Forward, left and up for a triangle of markers: (frames, 3 axes, 3)."""
    across = left - right
    up = np.cross((left + right) / 2 - behind, across)
    axes = np.stack([np.cross(across, up), across, up], axis=1)
    lengths = np.linalg.norm(axes, axis=2, keepdims=True)
    return axes / np.where(lengths > 0, lengths, np.nan)


def _complete_pelvis(parts: Parts) -> None:
    """The pelvis is rigid, so three of its markers fix the fourth. Arms often hide one."""
    corners = ["asis_left", "asis_right", "psis_left", "psis_right"]
    if not set(corners) <= parts.keys():
        return

    for hidden in (corner for corner in corners if np.isnan(parts[corner]).any()):
        others = [parts[corner] for corner in corners if corner != hidden]
        axes = _axes(*others)
        local = np.einsum("nij,nj->ni", axes, parts[hidden] - others[0])
        if np.isfinite(local).any():
            placed = others[0] + np.nanmedian(local, axis=0) @ axes
            parts[hidden] = np.where(np.isnan(parts[hidden]), placed, parts[hidden])


def _place_hips(parts: Parts) -> None:
    """Add each hip's centre to the ``parts``, from the pelvis's width and depth."""
    left = parts["asis_left"]
    right = parts["asis_right"]
    sacrum = parts["sacrum"]
    front = (left + right) / 2
    axes = _axes(left, right, sacrum)
    if not np.isfinite(axes).all(axis=(1, 2)).any():
        return

    width = np.nanmedian(np.linalg.norm(left - right, axis=1))
    depth = np.nanmedian(np.linalg.norm(front - sacrum, axis=1))
    for side, sign in (("left", 1), ("right", -1)):
        offset = [-0.24 * depth - 0.0099, sign * (0.33 * width + 0.0073), -0.30 * width - 0.0109]
        parts[f"hip_{side}"] = front + np.array(offset) @ axes
