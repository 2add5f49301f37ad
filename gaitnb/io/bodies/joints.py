"""Skeleton layouts, read from ``data/joints.yml``."""

from collections.abc import Sequence
from functools import cache

import yaml

from gaitnb.errors import GaitnbError, unknown
from gaitnb.files import shipped


@cache
def parents(layout: str) -> dict[str, str | None]:
    """Map each joint of a layout, in file order, to the joint that it hangs from."""
    layouts = yaml.safe_load(shipped("data", "joints.yml").read_text(encoding="utf-8"))
    if layout not in layouts:
        raise unknown("skeleton layout", layout, layouts)
    return layouts[layout]


def side_of(joint: str) -> str | None:
    """``"left"``, ``"right"``, or ``None`` for a joint on the midline."""
    ending = joint.rpartition("_")[2]
    return ending if ending in ("left", "right") else None


def twin_of(joint: str) -> str:
    """The same joint on the other side. One on the midline is its own twin."""
    side = side_of(joint)
    if side:
        return joint.removesuffix(side) + ("right" if side == "left" else "left")
    return joint


def opposite_order(joints: Sequence[str]) -> list[int]:
    """For each joint, the position of its twin on the other side of the body."""
    order = []
    for joint in joints:
        twin = twin_of(joint)
        if twin not in joints:
            raise GaitnbError(f"A mirror image needs both sides: add {twin} to go with {joint}.")
        order.append(joints.index(twin))
    return order
